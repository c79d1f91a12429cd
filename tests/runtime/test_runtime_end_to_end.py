"""The runtime under the public functions and the command, for every method."""

import multiprocessing
import os
import pty
import random
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from children import child, stored
from toy_jobs import PATIENCE, wait_for

import planarcount as pc
from planarcount._cli.main import run

QUICK = {
    "search": ("grid:30x30", "path:11"),
    "clusters": ("grid:30x30", "matching:7"),
    "tables": ("grid:30x30", "cycle:10"),
    "ranks": ("grid:12x12", "matching:40"),
    "nederlof": ("grid:5x5", "independent-set:3"),
}
ENDLESS = {
    "search": ("grid:40x40", "5*cycle:4"),
    "clusters": ("grid:40x40", "independent-set:24"),
    "tables": ("grid:16x16", "cycle"),
    "ranks": ("grid:20x20", "cycle:44"),
    "nederlof": ("grid:30x30", "cycle:14"),
}


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes:
        yield processes


@pytest.mark.parametrize("method", QUICK)
def test_run_options_never_change_a_count(method, pool, tmp_path):
    kept = {"checkpoint": tmp_path / "kept"}
    ways = [{"workers": 1}, {"workers": 3}, {"executor": pool, **kept}, {"workers": 2, **kept}]
    assert len({pc.count(*QUICK[method], method=method, **way) for way in ways}) == 1
    assert stored(tmp_path / "kept")


@pytest.mark.parametrize("method", ["search", "clusters", "tables"])
def test_other_questions_run_on_an_executor_and_resume(method, pool, tmp_path):
    questions = [
        lambda **way: pc.count_by_size("grid:5x6", "matching:3", **way),
        lambda **way: pc.count_by_vertex("grid:5x6", "2*cycle:4", **way),
        lambda **way: pc.count_by_region("grid:5x6", "2*cycle:4", [range(9)], **way),
    ]
    for number, ask in enumerate(questions):
        kept = {"method": method, "checkpoint": tmp_path / str(number)}
        assert ask(method=method, workers=1) == ask(executor=pool, **kept) == ask(**kept)
    samples = [pc.sample("grid:5x6", "2*cycle:4", 5, seed=1, method=method, executor=on) for on in (None, pool)]
    assert samples[0] == samples[1]


def test_calls_from_several_threads_share_a_graph():
    host = pc.Graph("grid:12x12")
    patterns = ["cycle:8", "matching:4", "path:7", "independent-set:9"] * 3
    with ThreadPoolExecutor(4) as callers:
        together = list(callers.map(lambda pattern: pc.count(host, pattern), patterns))
    assert together == [pc.count("grid:12x12", pattern) for pattern in patterns[:4]] * 3


@pytest.mark.parametrize("method", ENDLESS)
def test_the_time_limit_ends_every_method(method, capsys):
    assert run(["count", *ENDLESS[method], "--method", method, "--time-limit", "0.3"]) == 3
    output, errors = capsys.readouterr()
    assert output == "" and "time limit of 0.3 s" in errors and errors.count("\n") == 1


def test_the_memory_limit_ends_a_large_table():
    with child("-m", "planarcount", "count", "grid:17x17", "cycle", "--memory-limit", "100M") as process:
        output, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, output) == (3, "") and "memory" in errors and errors.count("\n") == 1


@pytest.mark.parametrize("method", ["search", "nederlof"])
def test_a_terminal_shows_the_bar_and_ctrl_c_ends_the_command(method):
    screen, terminal = pty.openpty()
    command = ("-m", "planarcount", "count", *ENDLESS[method], "--method", method, "--workers", 1)
    with child(*command, stderr=terminal, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        os.close(terminal)
        shown = b""
        while b"so far" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=PATIENCE)[0], process.returncode) == ("", 130)
    assert b"Traceback" not in os.read(screen, 1 << 16)
    os.close(screen)


def test_a_command_killed_at_random_moments_gives_the_same_count(tmp_path):
    path, draw = tmp_path / "kept", random.Random(3)
    command = ("-m", "planarcount", "count", "grid:40x40", "cycle:20", "--method", "search", "--checkpoint", path)
    for _ in range(3):
        before = stored(path)
        with child(*command, "--workers", draw.randint(1, 2)) as process:
            wait_for(lambda before=before, process=process: stored(path) > before or process.poll() is not None)
            time.sleep(draw.uniform(0, 0.1))
    with child(*command) as process:
        assert int(process.communicate(timeout=PATIENCE)[0]) == pc.count("grid:40x40", "cycle:20", method="tables")


def test_a_checkpoint_refuses_another_query_and_holds_several_graphs(tmp_path, capsys):
    (tmp_path / "two.g6").write_text("Bw\nC~\n")
    command = ["count", str(tmp_path / "two.g6"), "path:3", "--checkpoint", str(tmp_path / "kept")]
    assert (run(command), run(command), capsys.readouterr().out) == (0, 0, "3\n12\n" * 2)
    for change in ("--induced", "--embeddings", "--by-vertex", "--pin=0=0"):
        assert run([*command, change]) == 2
        assert "another query" in capsys.readouterr().err
