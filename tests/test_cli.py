"""The command line's output forms and exit statuses."""

import json
import subprocess
import sys

import pytest

from planarcount._cli.main import run


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert run(line.split()) == status
        out, err = capsys.readouterr()
        return out.splitlines(), err.splitlines()

    return call


def test_count_prints_the_integer_alone(command):
    out, (summary,) = command("count grid:2x4 matching:4 --embeddings")
    assert out == ["1920"]
    assert "non-induced embeddings of matching:4 by " in summary
    assert command("count grid:2x4 matching:4 --quiet") == (["5"], [])


def test_a_count_of_thousands_of_digits(command):
    a, b = 1, 2
    for _ in range(21_000):
        a, b = b, a + b
    (line,), _ = command("count path:21000 independent-set")
    assert len(line) > 4300
    assert int(line) == a


def test_tables_of_counts(command):
    assert command("count cycle:4 matching --by-size")[0] == ["0\t1", "1\t4", "2\t2"]
    assert command("count path:3 path:2 --by-vertex")[0] == ["0\t1", "1\t2", "2\t1"]


def test_json_counts_are_text(command):
    (line,), _ = command("count cycle:4 matching --by-size --json --method tables")
    assert json.loads(line) == {"count": "7", "method": "tables", "by_size": {"0": "1", "1": "4", "2": "2"}}
    (line,), _ = command("count grid:3x3 cycle:4 --json --method nederlof --thresholds small")
    assert json.loads(line)["count"] == "4"
    assert len(json.loads(line)["reductions"]) == 8


def test_copies_name_their_vertices(command, tmp_path):
    (tmp_path / "host.csv").write_text('source,target\n007,"New York"\n"New York",NA\n')
    assert command("find host.csv path:3 --pin 0=007")[0] == ['0=007 1="New York" 2=NA']
    (line,), _ = command("list host.csv path --between NA 007 --json")
    assert json.loads(line) == {"0": "NA", "1": "New York", "2": "007"}


def test_list_and_sample(command):
    assert len(set(command("list grid:4x4 cycle")[0])) == 213
    assert len(command("list grid:40x40 cycle:12 --limit 100")[0]) == 100
    first, second = (command("sample grid:6x6 path --between 0 35 -n 4 --seed 5")[0] for _ in range(2))
    assert first == second
    assert len(set(first)) == 4


def test_none_is_status_one(command):
    assert command("find grid:4x4 cycle:5", 1)[0] == []
    assert command("sample grid:4x4 cycle:5", 1)[0] == []


@pytest.mark.parametrize("text", ["0\n1\n2\n", "0 1 2", "\ufeff# top row\r\n0, 1\r\n\r\n2;\r\n"])
def test_monitor_files(command, tmp_path, text):
    (tmp_path / "top").write_bytes(text.encode())
    assert command("count grid:3x3 path:2 --monitor top 1 1")[0] == ["3"]


def test_an_empty_monitor_file_is_refused(command, tmp_path):
    (tmp_path / "top").write_text("# nothing\n")
    assert "names no vertex" in command("count grid:3x3 path:2 --monitor top 1 1", 2)[1][0]


def test_each_graph_of_a_file_gets_its_result(command, tmp_path):
    (tmp_path / "three.g6").write_text("C~\nCr\nBw\n")
    assert command("count three.g6 cycle:3")[0] == ["4", "0", "1"]
    assert [line.count("=") for line in command("find three.g6 cycle:4 --induced")[0]] == [0, 4, 0]


def test_plan(command):
    out, _ = command("plan grid:50x50 matching:15")
    assert [line.split()[0] for line in out] == ["method", "time", "memory"]
    assert out[0].startswith("method  tables, which")
    verbose, _ = command("plan grid:50x50 matching:15 --verbose")
    assert verbose[:3] == out and "width" in verbose[4] and "sigma(1)" in verbose[-1]
    (line,), _ = command("plan grid:50x50 matching:15 --json")
    assert json.loads(line)["methods"]["tables"]["width"] >= 8 and json.loads(line)["sigma"]


def test_plan_computes_only_what_it_shows(command, monkeypatch):
    monkeypatch.setattr("planarcount._api.plan._sigma", None)
    monkeypatch.setattr("planarcount._planner.Planner.compare", None)
    assert len(command("plan grid:9x9 cycle:8")[0]) == 3


@pytest.mark.parametrize(
    ("line", "said", "unsaid"),
    [
        ("grid:60x60 cycle", ["would be refused", "a size for the pattern"], ["--memory-limit", "--workers", "--pin"]),
        ("grid:17x17 cycle --memory-limit 50M --method tables", ["would be refused", "--memory-limit"], ["--workers"]),
        ("grid:40x40 path:30 --method search", ["the method auto", "--workers", "--checkpoint", "--pin"], ["refused"]),
        ("grid:80x80 path:8 --pin 0=0 --method search", ["cut down to 36 vertices", "under 0.1 s"], ["try"]),
        ("grid:40x40 cycle:99", ["known at once"], ["time"]),
    ],
)
def test_plan_advises_only_what_can_help(command, line, said, unsaid):
    text = "\n".join(command(f"plan {line}")[0])
    assert [words for words in said if words not in text] == [words for words in unsaid if words in text] == []


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("count missing.edges cycle:4", 2, "missing.edges"),
        ("count grid:3x3 cycel:4", 2, "did you mean cycle:4"),
        ("count grid:3 cycle:4", 2, "grid:4x5"),
        ("count grid:3x3", 2, "PATTERN"),
        ("cuont grid:3x3 cycle:4", 2, "did you mean count"),
        ("count grid:3x3 cycle:4 --inducd", 2, "--induced"),
        ("count grid:3x3 cycle:4 --pin 0", 2, "0=17"),
        ("count grid:3x3 cycle:4 --by-size --by-vertex", 2, "choose one"),
        ("count grid:3x3 cycle:4 --monitor missing 0 1", 2, "missing"),
        ("count grid:3x3 cycle:4 --workers 0", 2, "workers"),
        ("count grid:9999999x9999999 cycle:4", 2, "limit"),
        ("list grid:3x3 matching:2 --method clusters", 2, "cannot list"),
        ("count grid:40x40 cycle", 3, "memory"),
    ],
)
def test_a_failure_is_one_line(command, line, status, cause):
    out, (message,) = command(line, status)
    assert out == []
    assert cause in message


@pytest.mark.parametrize("name", ["", "count", "find", "list", "sample", "census", "plan", "draw", "info"])
def test_help_has_an_example(command, name):
    assert any(line.strip().startswith(f"planarcount {name}".strip()) for line in command(f"{name} --help")[0])


def test_list_ends_quietly_when_its_reader_leaves():
    arguments = [sys.executable, "-m", "planarcount", "list", "grid:50x50", "independent-set:10"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().count(b"=") == 10
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
