"""Shrinking keeps every copy, drops what each rule promises, and leaves checkpoints and grids as they are."""

import random
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from itertools import pairwise

import networkx as nx
import pytest

import planarcount as pc
from planarcount import _planner
from planarcount._goals import TOTAL
from planarcount._question.question import Question
from planarcount._shrink import rules, shrink, shrunk_if_worth_it

import oracle
from cases import labelled, random_case

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def left(host, pattern, **options):
    """The vertices and edges that shrinking leaves to any of the queries, by their names."""
    question, graph = Question(host, pattern, options, TOTAL), nx.Graph()
    for shrunk in map(shrink, question.queries):
        names, small = [question.host.names[v] for v in shrunk.vertices], shrunk.query.host
        graph.add_nodes_from(names)
        graph.add_edges_from((names[u], names[v]) for u, v in zip(small.sources(), small.target, strict=True))
    return graph


@pytest.mark.parametrize("seeds", [range(100), pytest.param(range(100, 3000), marks=pytest.mark.slow)])
def test_every_copy_is_left(seeds):
    dropped = 0
    for seed in seeds:
        case = random_case(seed)
        graph, host = left(case.host, case.pattern, **case.options), nx.Graph(case.host)
        for member in case.members.values():
            for f in case.maps(member):
                assert all(v in graph for v in f.values()), seed
                assert all(graph.has_edge(f[p], f[q]) for p, q in member.edges()), seed
        if case.meaning["induced"] and not str(case.pattern).startswith("star"):
            assert len(case.members) > 1 or nx.utils.edges_equal(graph.edges, host.subgraph(graph).edges), seed
        dropped += len(graph) < len(host)
    assert dropped > len(seeds) / 4


# Two squares and a triangle in a row, joined by a bridge and at a vertex, with a tail; and an edge apart.
BEADS = nx.Graph(map(tuple, ["ab", "bc", "cd", "da", "de", "ef", "fg", "gh", "he", "gi", "ij", "jg", "jk", "kl", "xy"]))


@pytest.mark.parametrize(
    ("pattern", "options", "vertices", "edges"),
    [
        ("cycle", {}, "abcdefghij", 11),
        ("cycle", {"induced": True}, "abcdefghij", 12),
        ("cycle:4", {}, "abcdefgh", 8),
        ("cycle:3", {}, "gij", 3),
        ("cycle:5", {}, "", 0),
        ("cycle", {"pin": {0: "g"}}, "efghij", 7),
        ("cycle:4", {"monitors": [pc.Monitor(["a"], 0, 0)]}, "efgh", 4),
        ("cycle:4", {"monitors": [pc.Monitor(["a", "l"], 2, 2)]}, "", 0),
        ("clique:4", {}, "", 0),
        ("2*cycle:3", {}, "", 0),
        ("cycle:3+path:1", {}, "abcdefghijklxy", 3),
        ("path:3", {}, "abcdefghijkl", 14),
        ("path", {"between": ("d", "i")}, "defghij", 8),
        ("path:2-5", {"between": ("d", "i")}, "defghi", 6),
        ("path:3", {"pin": {0: "l"}}, "jkl", 2),
        ("path:3", {"pin": {1: "e"}}, "defh", 3),
        ("star:4", {}, "fghij", 4),
    ],
)
def test_what_each_rule_leaves(pattern, options, vertices, edges):
    graph = left(BEADS, pattern, **options)
    assert ("".join(sorted(graph)), len(graph.edges)) == (vertices, edges)


def test_direction_and_labels():
    host = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (2, 4), (4, 5)])
    assert set(left(host, "cycle", directed=True)) == {0, 1, 2}
    assert set(left(host, "path", between=(3, 0), directed=True)) == set()
    nx.set_node_attributes(host, dict(enumerate("aababb")), "tag")
    pattern = nx.path_graph(2)
    nx.set_node_attributes(pattern, "b", "tag")
    assert set(left(host, pattern, vertex_label="tag", directed=False)) == {2, 4, 5}


@pytest.mark.parametrize("method", ["search", "tables", "ranks"])
def test_answers_come_back_in_the_whole_host(method):
    assert pc.plan(BEADS, "cycle:4", method=method).methods[method]["vertices_left"] == 8
    assert pc.count_by_size(BEADS, "cycle:6", method=method) == {3: 1, 4: 2, 5: 0, 6: 0}
    assert pc.count_by_vertex(BEADS, "cycle:4", method=method) == {v: int(v in "abcdefgh") for v in BEADS}


@pytest.mark.parametrize("method", ["search", "tables"])
def test_copies_and_regions_come_back_too(method):
    squares = {frozenset("abcd"), frozenset("efgh")}
    assert {frozenset(f.values()) for f in pc.sample(BEADS, "cycle:4", 40, seed=0, method=method)} == squares
    listed = Counter(frozenset(f.values()) for f in pc.matches(BEADS, "cycle:4", embeddings=True, method=method))
    assert listed == dict.fromkeys(squares, 8)
    assert pc.count_by_region(BEADS, "cycle:3-4", [[*"akl"], [*"gx"]], method=method) == {(0, 1): 2, (1, 0): 1}


@pytest.mark.parametrize("method", ["search", "tables", "ranks"])
def test_a_monitor_that_wants_a_dropped_vertex_leaves_no_copy(method):
    assert pc.count(BEADS, "cycle:4", monitors=[pc.Monitor([*"al"], 2, 2)], method=method) == 0


def test_a_checkpoint_keeps_its_part_of_the_host_when_the_rules_change(tmp_path, monkeypatch):
    host, path = nx.gnm_random_graph(40, 50, seed=1), tmp_path / "run"
    expected = oracle.by_vertex(oracle.copies(host, nx.cycle_graph(6)), host)
    assert any(expected.values()) and len(left(host, "cycle:6")) < 30
    assert pc.count_by_vertex(host, "cycle:6", method="search", checkpoint=path) == expected
    monkeypatch.setattr(rules, "kept_for", None)
    for _ in ("from its results", "from its recipe"):
        assert pc.count_by_vertex(host, "cycle:6", method="search", checkpoint=path) == expected
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("DELETE FROM results")


def test_a_checkpoint_of_the_whole_host_stays_one(tmp_path, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(_planner, "shrunk_if_worth_it", lambda *_: None)
        counts = pc.count_by_vertex(BEADS, "cycle:4", method="search", checkpoint=tmp_path / "run")
    assert pc.count_by_vertex(BEADS, "cycle:4", method="search", checkpoint=tmp_path / "run") == counts


def test_a_grid_stays_perfect_unless_much_of_it_goes():
    assert len(left("grid:12x12", "star:4")) < 144
    assert "vertices_left" not in pc.plan("grid:12x12", "star:4", method="tables").methods["tables"]
    assert pc.plan("grid:80x80", "cycle:10", pin={0: 0}, method="tables").methods["tables"]["vertices_left"] == 19
    assert pc.count("grid:60x60", "cycle:1001") == 0


def test_a_quick_count_does_not_load_the_rules():
    script = "import sys, planarcount; planarcount.count('star:9', 'cycle:4'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "planarcount._planner" in loaded and "planarcount._shrink.rules" not in loaded


def subdivided(rng):
    """A small multigraph with loops, whose edges are paths."""
    graph, n = nx.Graph(), rng.randint(1, 4)
    graph.add_nodes_from(range(n))
    for _ in range(rng.randint(2, 5)):
        u, v = rng.randrange(n), rng.randrange(n)
        inner = range(len(graph), len(graph) + rng.randint(2 * (u == v), 3))
        nx.add_path(graph, [u, *inner, v])
    return nx.Graph(rng.sample(list(graph.edges), len(graph.edges)))


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 400), marks=pytest.mark.slow)])
def test_paths_and_cycles_of_any_length_are_folded_and_unfolded(seeds):
    folded = 0
    for seed in seeds:
        rng = random.Random(seed)
        host = subdivided(rng)
        s, t = rng.sample(list(host), 2)
        pattern, options = rng.choice([("cycle", {}), ("cycle", {"pin": {0: s}}), ("path", {"between": (s, t)})])
        build = getattr(nx, f"{pattern}_graph")
        expected = Counter()
        for k in range(2 + (pattern == "cycle"), len(host) + 1):
            pin = {0: s, k - 1: t} if pattern == "path" else options.get("pin")
            expected.update(oracle.copy_of(f, build(k), pin=pin) for f in oracle.copies(host, build(k), pin=pin))
        options["method"] = rng.choice(["search", "tables"])

        def identity(f, build=build, options=options):
            pin = dict(zip((0, len(f) - 1), options.get("between", ()), strict=False)) | options.get("pin", {})
            assert all(f[p] == v for p, v in pin.items())
            return oracle.copy_of(f, build(len(f)), pin=pin)

        assert pc.count(host, pattern, **options) == len(expected), seed
        assert Counter(map(identity, pc.matches(host, pattern, **options))) == expected, seed
        assert set(map(identity, pc.sample(host, pattern, 5, seed=seed, **options))) <= set(expected), seed
        (query,) = Question(host, pattern, options, TOTAL).queries
        shrunk = shrunk_if_worth_it(query, 1.0)
        folded += shrunk is not None and "folded" in shrunk.kept
    assert folded > len(seeds) / 3


def test_a_checkpoint_keeps_its_folds(tmp_path, monkeypatch):
    host, options = nx.Graph(pairwise("abcdeafgd")), {"checkpoint": tmp_path / "run"}
    assert pc.plan(host, "cycle", method="tables").methods["tables"]["vertices_left"] == 4
    assert pc.count(host, "cycle", method="tables", **options) == 3
    monkeypatch.setattr(rules, "kept_for", None)
    assert pc.count(host, "cycle", method="tables", **options) == 3


@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 1500), marks=pytest.mark.slow)])
def test_a_sparse_host_gives_the_same_counts_shrunk_and_whole(seeds, monkeypatch):
    """Each pattern is cut from its host, so that it has a copy, and larger than the oracle can afford."""
    for seed in seeds:
        rng = random.Random(seed)
        directed = rng.random() < 0.3
        host = labelled(rng, nx.gnm_random_graph(30, rng.randint(35, 55), seed, directed), "aaab")
        ball = list(nx.bfs_tree(host.to_undirected(), max(host, key=host.degree)))[: rng.randint(3, 16)]
        pattern = nx.k_core(host.subgraph(ball), 2) or host.subgraph(ball[:7])
        options = {"directed": directed, "induced": rng.random() < 0.3, "method": "search"}
        options["pin"] = {v: v for v in rng.sample(list(pattern), rng.randint(0, 2))}
        options |= {name: "tag" for name in ("vertex_label", "edge_label") if rng.random() < 0.25}
        counts = pc.count_by_vertex(host, pattern, **options)
        with monkeypatch.context() as patched:
            patched.setattr(_planner, "shrunk_if_worth_it", lambda *_: None)
            assert pc.count_by_vertex(host, pattern, **options) == counts and any(counts.values()), seed
