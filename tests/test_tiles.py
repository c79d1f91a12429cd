"""Lattices as signed sums of their distinct windows."""

import random
from collections import Counter
from math import inf
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount._goals import TOTAL
from planarcount._methods.search import alike
from planarcount._methods.search import planning as search
from planarcount._methods.search.passes import Pass
from planarcount._methods.tiles import choosing, tiling
from planarcount._native import Control
from planarcount._question.question import Question

import oracle
from cases import named_graph
from routes import taking

KINDS = ["grid", "triangular", "honeycomb", "cylinder", "torus"]


def lattice(name, rng, removed_edges=0, removed_vertices=0, added_edges=0):
    """Numbered at random. An added edge joins two vertices that are two or three steps apart."""
    graph = nx.Graph(list(pc.Graph(name).edges))
    graph.remove_edges_from(rng.sample(list(graph.edges), removed_edges))
    graph.remove_nodes_from(rng.sample(list(graph), removed_vertices))
    for u in rng.sample(list(graph), added_edges):
        near = nx.single_source_shortest_path_length(graph, u, 3)
        graph.add_edge(u, rng.choice([v for v in near if near[v] > 1] or [u]))
    number = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    shuffled = nx.Graph()
    shuffled.add_nodes_from(range(len(graph)))
    shuffled.add_edges_from((number[u], number[v]) for u, v in graph.edges if u != v)
    return shuffled


def flawed(seed, least, most):
    rng = random.Random(seed)
    name = f"{KINDS[seed % 5]}:{rng.randint(least, most)}x{rng.randint(least, most)}"
    return rng, lattice(name, rng, *(rng.choice([0, 0, 1, 2]) for _ in range(3)))


@pytest.fixture
def eager():
    with taking("tiles eager"):
        yield


def pieces_of(host, pattern):
    (query,) = Question(host, pattern, {}, TOTAL).queries
    return tiling.Tiling(query.host, query.family.span(query.rules.induced), Control(), inf).pieces()


@pytest.mark.parametrize("seed", range(10))
def test_small_lattices_agree_with_the_oracle(eager, seed):
    rng, host = flawed(seed, 5, 7)
    kind, size = [("path", 3), ("cycle", 4), ("independent-set", 2)][seed % 3]
    induced = kind == "independent-set" or rng.random() < 0.3
    expected = oracle.count(host, named_graph(kind, size, False), induced=induced)
    assert pc.count(host, f"{kind}:{size}", induced=induced, method="tiles") == expected


CONNECTED = ["path:4", "path:2-5", "cycle:3-8", "cycle:6", "star:3"]
PATTERNS = [*CONNECTED, "independent-set:3", "matching:3", "matching:1-2", "2*path:2+path:3"]


@pytest.mark.parametrize("seed", [*range(30), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(30, 900))])
def test_every_option_agrees_with_the_whole_host(eager, seed):
    rng, host = flawed(seed, 8, 16)
    pattern = PATTERNS[seed % len(PATTERNS)]
    options = {"induced": rng.random() < 0.3, "embeddings": rng.random() < 0.2}
    if rng.random() < 0.3:
        options["pin"] = {0: rng.choice(list(host))}
    if rng.random() < 0.25:
        options["monitors"] = [pc.Monitor(rng.sample(list(host), 2), rng.randint(0, 1), 1)]
    if rng.random() < 0.25:
        host = host.to_directed()
        host.remove_edges_from(rng.sample(list(host.edges), 2))
        options["directed"] = True
    whole = "search" if pattern in CONNECTED else "clusters"
    function = pc.count if "+" in pattern or seed % 2 else pc.count_by_size
    assert function(host, pattern, method="tiles", **options) == function(host, pattern, method=whole, **options)


@pytest.mark.parametrize("seed", range(5))
def test_labels_that_repeat_and_one_that_does_not(eager, seed):
    rng = random.Random(seed)
    host = nx.Graph(list(pc.Graph(f"{KINDS[seed]}:12x12").edges))
    nx.set_node_attributes(host, {v: "aab"[v % 3] for v in host}, "tag")
    nx.set_edge_attributes(host, {(u, v): "xy"[abs(u - v) == 1] for u, v in host.edges}, "tag")
    host.nodes[rng.randrange(0, 144, 3)]["tag"] = "b"
    host.edges[65, 66]["tag"] = "x"
    pattern = nx.Graph([(0, 1, {"tag": "y"}), (1, 2), *[(3, 4)] * (seed % 2)])
    pattern.nodes[0]["tag"] = "b"
    options = {"vertex_label": "tag", "edge_label": "tag"}
    assert pc.count(host, pattern, method="tiles", **options) == pc.count(host, pattern, method="search", **options) > 0


@pytest.mark.parametrize("seed", range(20))
def test_the_pieces_hold_each_vertex_and_edge_once_in_any_graph(eager, seed):
    rng = random.Random(seed)
    if seed % 2:
        host = nx.random_regular_graph(rng.choice([3, 4, 6]), 60, seed)
    else:
        host = nx.disjoint_union(flawed(seed, 4, 30)[1], flawed(seed + 1, 3, 9)[1])
    totals = Counter()
    (query,) = Question(host, "path:3", {}, TOTAL).queries
    for piece in pieces_of(host, "path:3"):
        part = query.host.induced(piece.vertices)
        totals.update(vertices=part.n * piece.times, edges=part.m * piece.times)
    assert totals == {"vertices": len(host), "edges": host.size()}


@pytest.mark.parametrize("kind", KINDS)
def test_the_pieces_do_not_grow_with_the_host(kind):
    def size(side, **defects):
        host = lattice(f"{kind}:{side}x{side}", random.Random(side), **defects)
        return sum(len(piece.vertices) for piece in pieces_of(host, "independent-set:6"))

    assert max(size(40), size(70)) < 500
    assert size(70, removed_edges=1, removed_vertices=1) < 1500


@pytest.mark.parametrize("seed", [*range(20), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(20, 400))])
def test_search_counts_each_distinct_middle_once(seed):
    rng, host = flawed(seed, 9, 16)
    pattern = rng.choice(["path:5", "path:6", "path:6", "path:8", "path:3-7"])
    options = {"induced": rng.random() < 0.3}
    if rng.random() < 0.3:
        host = host.to_directed()
        host.remove_edges_from(rng.sample(list(host.edges), 3))
        options["directed"] = True
    elif rng.random() < 0.3:
        nx.set_node_attributes(host, {v: "ab"[rng.random() < 0.03] for v in host}, "tag")
        pattern = nx.path_graph(6)
        nx.set_node_attributes(pattern, "a", "tag")
        options["vertex_label"] = "tag"
    with taking("search backtracking") as method:
        expected = pc.count(host, pattern, method=method, **options)
    eagerly = patch.multiple(alike, _LEAST_REGULAR=0, _COMPARING_SHARE=inf, _TURNING_SHARE=inf)
    always = patch.multiple(search, _WORTH_TUNING=0, _EDGE_BY_EDGE_COST=0.5, _HALVES_GOOD_ENOUGH=inf)
    always_cheap = patch.object(alike, "comparing_seconds", lambda *_: 1e-12)
    with (
        eagerly,
        always,
        always_cheap,
        patch.object(Pass, "count_middles", autospec=True, side_effect=Pass.count_middles) as merged,
    ):
        assert pc.count(host, pattern, method="search", **options) == expected
        function = pc.count_by_edge if seed % 3 else pc.count_by_vertex
        found = function(host, pattern, method="search", **options)
    with taking("search backtracking") as method:
        assert found == function(host, pattern, method=method, **options)
    assert merged.called or "directed" in options or pattern not in ("path:6", "path:8")


@pytest.mark.parametrize(("kind", "pattern"), [("grid", "independent-set:5"), ("triangular", "matching:4")])
def test_windows_take_the_plan_of_ranks_for_the_largest(kind, pattern):
    host = lattice(f"{kind}:26x26", random.Random(2), removed_edges=1)
    with patch.object(choosing, "_asks", lambda _: [choosing._Ask(choosing._RANKS, 0.0)]):
        assert pc.plan(host, pattern, method="tiles").method == "ranks"
        found = pc.count_by_vertex(host, pattern, method="tiles")
    assert found == pc.count_by_vertex(host, pattern, method="clusters")


def test_a_host_without_repeats_is_refused():
    host = lattice("grid:40x40", random.Random(1), removed_vertices=80)
    with pytest.raises(pc.InputError, match="tiles cannot find enough windows"):
        pc.count(host, "matching:6", method="tiles")


def test_a_checkpoint_holds_the_pieces(tmp_path):
    expected = pc.count("triangular:30x30", "matching:4", method="clusters")
    for _ in range(2):
        assert pc.count("triangular:30x30", "matching:4", method="tiles", checkpoint=tmp_path / "run") == expected


def test_users_are_told_the_method_that_counts_the_windows(monkeypatch):
    monkeypatch.undo()
    plan = pc.plan("triangular:150x150", "cycle:12")
    assert plan.method == "search"
    assert plan.methods["search"]["windows"] > 0
    assert "tiles" not in plan.methods
    assert "distinct windows" in str(plan)
    with pytest.raises(pc.InputError, match="there is no method 'tiles'"):
        pc.count("triangular:30x30", "cycle:6", method="tiles")
