"""Files of many graphs: the same output as one by one, in order, promptly, and with errors in their place."""

import io
import random
import re
import subprocess
import sys
from unittest.mock import patch

import networkx as nx
import pytest
from quick_route import switched

import planarcount as pc
from planarcount._batches import kernel
from planarcount._cli.main import run
from planarcount._formats import bundles

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def some_graphs(seed, number, orders=range(9)):
    rng = random.Random(seed)
    return [nx.gnm_random_graph(n, rng.randint(0, 2 * n), rng) for n in rng.choices(orders, k=number)]


def six_bit_lines(graphs):
    """Both kinds in turn, and some with a banner."""
    writers = nx.to_graph6_bytes, nx.to_sparse6_bytes
    return [writers[i % 2](graph, header=i % 7 == 3) for i, graph in enumerate(graphs)]


def planar_code(graphs):
    lists = ([len(graph), *(u for v in graph for u in (*(u + 1 for u in graph[v]), 0))] for graph in graphs)
    return b">>planar_code<<" + b"".join(map(bytes, lists))


def read_so_far(data, format):
    graphs = []
    try:
        for graph in pc.read_all(io.BytesIO(data), format=format):
            graphs.append((graph.vertices, graph.edges, graph._stored.listing.source))
    except pc.InputError as error:
        graphs.append(str(error))
    return graphs


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * bool(seed)) for seed in range(10)])
@pytest.mark.parametrize("format", ["graph6", "planar_code"])
def test_bundles_read_as_single_graphs_do_even_if_damaged(format, seed):
    rng = random.Random(seed)
    graphs = some_graphs(seed, 24, [1, 2, 3, 4, 5, 8, 8, 16, 17, 62, 63, 70])
    whole = planar_code(graphs) if format == "planar_code" else b"".join(six_bit_lines(graphs))
    assert [len(edges) for _, edges, _ in read_so_far(whole, format)] == [len(graph.edges) for graph in graphs]
    for _ in range(20):
        at = rng.randrange(len(whole))
        data = whole[:at] + rng.choice([b"", b"\0", b"\3", b"?", b"~", b"\n", b"\r\n", b":"]) + whole[at + 1 :]
        with patch.object(bundles, "FEWEST_GRAPHS", 10**9):
            expected = read_so_far(data, format)
        assert read_so_far(data, format) == expected, data


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs = some_graphs(1, 9)
    loop = nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 2)]), header=False)
    (tmp_path / "many.g6").write_bytes(b"".join([*six_bit_lines(graphs[:5]), loop, *six_bit_lines(graphs[5:])]))
    (tmp_path / "many.pc").write_bytes(planar_code(some_graphs(2, 6, range(1, 8))))
    (tmp_path / "named.edges").write_text("a b\nb c\nc a\nc 7\n")
    (tmp_path / "sized.csv").write_text("from,to,w\na,b,1.5\nb,c,2\nc,a,1\nc,7,1e-7\n")
    (tmp_path / "arcs.d6").write_text("&DI?AO?\n&BP_\n")

    def call(line):
        """The method and the time are left out, as they depend on the route."""
        status = run(line.split())
        out, err = capsys.readouterr()
        return (
            status,
            re.sub(r'"method": "\w+"', "M", out),
            sorted(re.sub(r"( by \w+)? in [\d.]+ s.*", "", err).splitlines()),
        )

    return call


@pytest.mark.parametrize(
    "line",
    [
        "many.g6 cycle:3-5",
        "many.g6 matching --by-size --json",
        "many.g6 cycle --by-size",
        "many.g6 path:3 --induced --by-vertex --json",
        "many.g6 matching --spanning --by-edge",
        "many.g6 cycle:3 --directed --by-edge --json",
        "many.g6 independent-set --max --by-vertex --workers 3",
        "many.g6 named.edges --embeddings --time-limit 60",
        "many.pc path --by-vertex",
        "many.pc star:2 --by-edge",
        "many.pc path:2 --vertex-label element",
        "arcs.d6 path:3 --directed --by-edge",
        "arcs.d6 path:3",
        "named.edges path:2 --by-edge",
        "many.g6 matching --edge-factor 0.5 --by-size --json",
        "sized.csv path --edge-weight w --by-weight --json",
        "sized.csv path --edge-weight w --max --edge-factor w --by-edge",
        "sized.csv cycle --edge-factor w --by-vertex",
        "sized.csv cycle --edge-factor v",
    ],
)
def test_count_prints_what_the_ordinary_route_does(command, line):
    with switched(False):
        expected = command(f"count {line}")
    assert command(f"count {line}") == expected
    with patch.object(kernel, "BUDGET", 20):
        assert command(f"count {line}") == expected


def test_find_has_a_line_for_each_graph(command):
    hosts = list(pc.read_all("many.g6"))
    for pattern, flags in ("cycle:4", ""), ("clique:8", ""), ("named.edges", "--induced"):
        status, out, _ = command(f"find many.g6 {pattern} {flags}")
        copies = [pc.find(host, pattern, induced=bool(flags)) or {} for host in hosts]
        assert out.splitlines() == [" ".join(f"{p}={v}" for p, v in copy.items()) for copy in copies]
        assert status == (not any(copies))
    assert command("find many.g6 clique:8 --json")[1] == "null\n" * len(hosts)
    assert command("find path:3 cycle:3 -q")[:2] == (1, "")


@pytest.mark.parametrize("line", ["many.g6 cycle --edges", "many.pc named.edges --json --edges", "many.g6 path:0"])
def test_list_has_the_copies_of_the_ordinary_route(command, line):
    def numbers(status, out, err):
        return status, sorted(sorted(re.findall(r"\d+", row)) for row in out.splitlines()), err

    with switched(False):
        expected = numbers(*command(f"list {line}"))
    assert numbers(*command(f"list {line}")) == expected


def test_list_has_a_limit_for_each_graph(command):
    hosts = list(pc.read_all("many.g6"))
    for limit in 0, 2:
        assert command(f"list many.g6 path:3 --limit {limit}")[1].splitlines() == [
            " ".join(f"{p}={v}" for p, v in copy.items())
            for host in hosts
            for copy in list(pc.matches(host, "path:3"))[:limit]
        ]


def test_molecules_with_labels(command, tmp_path):
    pytest.importorskip("rdkit")
    (tmp_path / "some.smi").write_text("CCO\nc1ccccc1O\nOCC(O)CO\nC\nCC(=O)O\n")
    assert command("count some.smi smiles:CO --vertex-label element")[1].split() == ["1", "1", "3", "0", "2"]
    assert command("count some.smi smiles:C=O --vertex-label element --edge-label order")[1].split() == [*"00001"]
    assert command("count some.smi matching --spanning --edge-factor order")[1].split() == [*"00100"]
    assert command("count some.smi cycle --edge-factor order")[1].split() == ["0", "11.390625", "0", "0", "0"]


def test_an_error_names_its_graph_and_follows_the_results_before_it(command, tmp_path):
    (tmp_path / "cut.g6").write_text("C~\n" * 9 + "C\nC~\n")
    status, out, (error,) = command("count cut.g6 cycle:3 -q")
    assert (status, out) == (2, "4\n" * 9) and "cut.g6, line 10" in error
    (tmp_path / "hard.g6").write_bytes(b"C~\n" * 5 + nx.to_graph6_bytes(nx.complete_graph(40), header=False))
    status, out, (error,) = command("count hard.g6 cycle --time-limit 0.2 -q")
    assert (status, out) == (3, "7\n" * 5) and "hard.g6, line 6" in error
    (tmp_path / "short.g6").write_text("C~\nA_\n")
    assert "short.g6, line 2" in command("list short.g6 path:2 --pin 0=3 -q")[2][0]


def test_threads_keep_the_order(command, tmp_path):
    graphs = some_graphs(3, 50, range(12, 18))
    (tmp_path / "long.g6").write_bytes(b"".join(six_bit_lines(graphs)) * 5)
    expected = [str(pc.count(graph, "path")) for graph in graphs] * 5
    assert command("count long.g6 path --workers 4 -q")[1].split() == expected


def test_a_slow_pipe_gets_each_answer_before_the_next_graph():
    arguments = [sys.executable, "-m", "planarcount", "count", "-", "cycle:3"]
    with subprocess.Popen(arguments, stdin=-1, stdout=-1, stderr=subprocess.STDOUT, bufsize=0) as process:
        for lines, counts in (b"C~\n", [4]), (b"Bw\n" * 6 + b"C", [1] * 6), (b"r\n", [0]):
            process.stdin.write(lines)
            for count in counts:
                assert int(process.stdout.readline()) == count
                assert process.stdout.readline().startswith(b"counted non-induced copies of cycle:3 by search in ")
        process.stdin.close()
        assert process.wait() == 0


def test_a_tiny_command_loads_no_planner():
    script = (
        "import sys; from planarcount._cli.main import run; run(['count', 'grid:4x4', 'cycle:4']); print(*sys.modules)"
    )
    count, *loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert count == "9"
    assert not {"planarcount._planner", "planarcount._query", "planarcount._methods"} & set(loaded)
