"""The quick route for one call: equal to the oracle and the ordinary route, with the same warnings and limits."""

import pickle
import random
from collections import Counter
from contextlib import nullcontext
from itertools import product

import networkx as nx
import pytest
from quick_route import is_quick, outcome, sweeping, switched

import planarcount as pc
from planarcount._batches import kernel, single

import oracle
from cases import random_case

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 1)) for block in range(40)]
COUNTS = (pc.count, pc.count_by_size, pc.count_by_vertex, pc.count_by_edge)
NAMES = """
    path path:0-3 path:4 path:3-7 cycle cycle:3 cycle:6 cycle:4-8 matching matching:0 matching:1 matching:3 matching:2-7
    triangles triangles:2 independent-set independent-set:3 independent-set:2-14 star:3 star:0-3 clique:1-4 grid:2x3
    2*path:3 3*cycle:4 0*cycle:4 cycle:3+path:2 path:2+independent-set:2 any*cycle:4 any*path:3 2*honeycomb:3x1
    tree tree:4 connected connected:4 connected:1-5 tree:2-5
"""


def without_places(case):
    """The quick route takes no option that names a vertex."""
    case.options = {name: value for name, value in case.options.items() if name != "between"}
    case.options |= {"pin": {}, "monitors": []}
    case.meaning["monitors"] = []
    return case


@pytest.mark.parametrize("block", BLOCKS)
def test_it_equals_the_oracle(block):
    quick = 0
    for seed in range(20 * block, 20 * (block + 1)):
        case = without_places(random_case(seed))
        arguments, options, maps = (case.host, case.pattern), case.options, case.all_maps()
        directed = options["directed"]
        edges = Counter()
        for f in maps:
            member = next(graph for graph in case.members.values() if len(graph) == len(f))
            edges.update(oracle.edges_of(f, member, directed))
        quick += is_quick(pc.count, *arguments, **options)
        with sweeping() if seed % 2 else nullcontext():
            assert pc.count(*arguments, **options) == len(maps), seed
            assert pc.count_by_vertex(*arguments, **options) == oracle.by_vertex(maps, case.host), seed
            by_edge = pc.count_by_edge(*arguments, **options)
            found = pc.find(*arguments, **options)
        assert {(tuple if directed else frozenset)(edge): n for edge, n in by_edge.items() if n} == edges, seed
        assert frozenset(found.items()) in case.valid_maps() if maps else found is None, seed
    assert quick > 10


@pytest.mark.parametrize("block", BLOCKS)
def test_trees_and_connected_graphs_equal_the_oracle(block):
    rng = random.Random(block)
    for kind, induced in product(("tree", "connected"), (False, True)):
        host, least = nx.gnm_random_graph(6, rng.randint(5, 8), rng), rng.randint(1, 4)
        sizes = range(least, rng.randint(least, 7) + 1)
        found = list(oracle.subgraphs(host, [([1], kind, sizes)], induced))
        arguments = host, f"{kind}:{sizes[0]}-{sizes[-1]}"
        assert is_quick(pc.count, *arguments, induced=induced)
        by_size, by_vertex, by_edge = (function(*arguments, induced=induced) for function in COUNTS[1:])
        assert by_size == {size: sum(len(vertices) == size for vertices, _, _ in found) for size in sizes}
        assert by_vertex == {v: sum(v in vertices for vertices, _, _ in found) for v in host}
        assert by_edge == {edge: sum(frozenset(edge) in edges for _, edges, _ in found) for edge in host.edges}


def check_found(host, pattern, options):
    found = pc.find(host, pattern, **options)
    with switched(False):
        known = pc.find(host, pattern, **options)
        assert (found is None) == (known is None)
        if found and not pattern.startswith(("tree", "connected")):
            (same,) = (copy for copy in pc.matches(host, pattern, pin=dict(found), **options) if copy == found)
            assert set(map(frozenset, found.edges)) == set(map(frozenset, same.edges))
            assert found.weight == known.weight or len(found) != len(known)
            assert len(found) == len(known) or not options.get("only")


@pytest.mark.parametrize("block", BLOCKS)
def test_it_equals_the_ordinary_route(block):
    rng, quick = random.Random(block), 0
    for pattern in NAMES.split()[block % 2 :: 2]:
        n = rng.randint(0, 6 if pattern.startswith("connected") else 9)
        host = pc.Graph(nx.gnm_random_graph(n, rng.randint(n // 2, 2 * n), rng.randrange(10**6)))
        options = {name: True for name in ("induced", "embeddings", "spanning", "directed") if rng.random() < 0.2}
        options["only"] = rng.choice([None, None, None, "max", "min"])
        for function in COUNTS:
            with switched(False):
                expected = outcome(function, host, pattern, **options)
            for steering in nullcontext(), sweeping():
                with steering:
                    assert outcome(function, host, pattern, **options) == expected, (host.edges, pattern, options)
        if not isinstance(outcome(pc.count, host, pattern, **options)[0], str):
            quick += is_quick(pc.count, host, pattern, **options)
            with sweeping() if rng.random() < 0.5 else nullcontext():
                check_found(host, pattern, options | {"embeddings": False})
    assert quick > len(NAMES.split()) / 4


@pytest.mark.parametrize(
    ("host", "pattern", "options"),
    [
        ("grid:6x6", "cycle", {}),
        ("grid:4x9", "path", {}),
        ("grid:6x8", "cycle", {"spanning": True}),
        ("honeycomb:6x12", "matching", {}),
        ("honeycomb:8x16", "matching", {"spanning": True}),
        ("triangular:5x13", "independent-set", {"only": "max"}),
        ("grid:8x8", "cycle:4-8", {"induced": True}),
        ("cylinder:5x13", "path:5", {}),
        ("grid:16x32", "grid:2x3", {}),
    ],
)
def test_larger_hosts_however_numbered(host, pattern, options):
    edges = pc.Graph(host).edges
    random.Random(0).shuffle(edges)
    graph = pc.Graph(nx.Graph(edges[1:]))
    for function in pc.count, pc.count_by_edge:
        assert is_quick(function, graph, pattern, **options) or function is not pc.count
        found = function(graph, pattern, **options)
        with switched(False):
            assert found == function(graph, pattern, **options)


def test_what_is_too_hard_or_too_large_goes_the_ordinary_way():
    fibonacci = [1, 2]
    while len(fibonacci) <= 93:
        fibonacci.append(sum(fibonacci[-2:]))
    assert [pc.count(f"path:{n}", "independent-set") for n in range(88, 94)] == fibonacci[88:]
    assert is_quick(pc.count, "path:90", "independent-set")
    assert pc.count("path:25", "independent-set:13", embeddings=True) == 6_227_020_800
    assert pc.count("independent-set:21", "independent-set:21", embeddings=True) == 51_090_942_171_709_440_000
    assert not is_quick(pc.count, "grid:10x10", "cycle:20")
    assert pc.count("grid:10x10", "cycle:20") == pc.count("grid:10x10", "cycle:20", method="tables")


def test_a_pattern_that_changes_is_prepared_anew():
    host, pattern = pc.Graph("triangular:3x3"), nx.path_graph(3)
    assert pc.count(host, pattern) == 47
    pattern.add_edge(0, 2)
    assert pc.count(host, pattern) == 8
    nx.relabel_nodes(pattern, {0: "a"}, copy=False)
    assert pc.find(host, pattern).keys() == {"a", 1, 2}
    labelled = pc.Graph(nx.Graph([(0, 1, {"a": 1, "b": 2}), (1, 2, {"a": 1, "b": 3})]))
    edge, names = pc.Graph(nx.Graph([(0, 1, {"a": 1, "b": 2})])), ["a"]
    assert pc.count(labelled, edge, edge_label=names) == 2
    names.append("b")
    assert pc.count(labelled, edge, edge_label=names) == 1


def test_a_new_file_wins_over_a_remembered_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    host = pc.Graph("grid:3x3")
    assert pc.count(host, "cycle:4") == 4
    (tmp_path / "cycle:4").write_text("0 1\n")
    assert pc.count(host, "cycle:4") == 12


@pytest.mark.parametrize(
    ("present", "wanted"),
    [(2, 2.0), (2, "2"), (2.5, "2.5"), (True, 1), (1.0, "1"), ([1], [1]), (float("nan"), "x"), (1, None)],
)
def test_labels_of_other_types(present, wanted):
    host, pattern = nx.path_graph(3), nx.path_graph(2)
    host.nodes[0]["tag"], host.nodes[1]["tag"], pattern.nodes[0]["tag"] = True, present, wanted
    found = outcome(pc.count, host, pattern, vertex_label="tag")
    with switched(False):
        assert found == outcome(pc.count, host, pattern, vertex_label="tag")


def test_inputs_are_read_once_and_warn_once():
    for pattern in "cycle:3", "cycle":
        number, said = outcome(pc.count, iter([(0, 1), (1, 2), (2, 0), (0, 0)]), pattern, directed=True)
        assert (number, len(said)) == (1, 1)
    host = pc.Graph(nx.DiGraph([(0, 1), (1, 2)]))
    assert [len(outcome(pc.count, host, "path:3")[1]) for _ in range(2)] == [1, 1]
    assert [len(outcome(pc.count, host, "path:4", directed=False)[1]) for _ in range(2)] == [1, 1]


def test_options_are_checked_on_a_repeated_call():
    host = pc.Graph("grid:3x3")
    assert is_quick(pc.count, host, "cycle:4", workers=1, time_limit=1)
    with pytest.raises(pc.InputError, match="workers"):
        pc.count(host, "cycle:4", workers=True, time_limit=1)
    with pytest.raises(pc.LimitReached):
        pc.count(host, "cycle:4", time_limit=1e-9)
    with pytest.raises(TypeError, match="induced"):
        pc.count(host, "cycle:4", inducd=None)


def test_what_is_remembered_is_bounded_and_not_part_of_a_graph(monkeypatch):
    monkeypatch.setattr(single, "REMEMBERED", 10)
    host = pc.Graph("cycle:30")
    assert [pc.count(host, f"path:{k}") for k in range(2, 30)] == [30] * 28
    assert len(single._calls) <= 10
    assert pc.count(pickle.loads(pickle.dumps(host)), "path:3") == 30
    assert pickle.loads(pickle.dumps(pc.find(host, "path:2"))).edges == [(0, 1)]
    monkeypatch.setattr(single, "_MOST_KEPT", 5)
    assert pc.count(host, "path:30") == 30 and len(host._stored.kept.counted) <= 5


@pytest.mark.parametrize("budget", [1, 30, 300, 1000])
def test_a_budget_that_ends_midway_leaves_no_trace(budget, monkeypatch):
    asked = [(f, pattern) for f in COUNTS for pattern in ("cycle", "matching", "matching:2", "star:2", "tree:4")]
    expected = [function("grid:3x4", pattern) for function, pattern in asked]
    monkeypatch.setattr(kernel, "BUDGET", budget)
    assert [function("grid:3x4", pattern) for function, pattern in asked] == expected
