"""Weights, factors and edges in `search` and `clusters`: that their kernels answer, and on hosts too large to list."""

import random
from collections import Counter
from contextlib import contextmanager
from unittest.mock import patch

import networkx as nx
import pytest
from scipy.stats import chisquare

import planarcount as pc
from planarcount._methods.search import routing, weighed_planning, weighing

from hosts import streets
from routes import taking

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def marked(seed, rows=4, columns=5, directed=False):
    rng, host = random.Random(seed), streets(rows, columns, seed, missing=0.05)
    if directed:
        host = host.to_directed()
        host.remove_edges_from([arc for arc in host.edges if rng.random() < 0.15])
    for data in [*host.nodes.values(), *host.edges.values()]:
        data.update(w=rng.randrange(9), signed=rng.randrange(-3, 6), f=rng.randrange(4), real=rng.random())
        data.update(long=rng.randrange(-(1 << 70), 1 << 70))
    return host


def by_listing(function, *arguments, **options):
    """The slow way, which weighs each copy from the definition. The oracle checks it where weights are long."""
    listing = {offer.goal: offer for offer in weighing.offers()}
    with patch.object(routing, "_offer", lambda way, query: listing[query.goal] if way == "weighing" else None):
        return function(*arguments, method="search", **options)


@contextmanager
def kernels_only(tasks=1, endings=0):
    with (
        patch.object(weighing, "offers", side_effect=AssertionError("it fell back on listing")),
        patch.object(weighed_planning, "task_count", lambda *_: tasks),
        patch.object(weighed_planning, "_SPREAD_A_TASK", 2),
        patch.object(weighed_planning, "_best_endings", lambda search, _: (1.0, endings * search.may_list_endings)),
    ):
        yield


def chain_question(seed):
    rng = random.Random(seed)
    host = marked(seed, 4, 4, directed=seed % 4 == 3)
    pattern, options = [
        ("cycle", {"pin": {0: 5}}),
        ("path", {"between": (1, 14)}),
        ("cycle", {}),
        ("path:5", {}),
        ("cycle:8", {}),
    ][seed % 5]
    options |= {"directed": host.is_directed(), "edge_weight": rng.choice(["w", "w", "w", "signed"])}
    further = {
        "vertex_weight": "w",
        "edge_factor": rng.choice(["f", "signed", "long"]),
        "vertex_factor": 2,
        "with_edges": [rng.choice(list(host.edges))],
        "induced": True,
        "embeddings": True,
    }
    options |= {name: value for name, value in further.items() if rng.random() < 0.2}
    return host, pattern, options | {"weight_range": (rng.randrange(30), rng.randrange(30, 70))}


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 20)) for seed in range(400)])
def test_trails_in_shares_and_with_endings(seed):
    host, pattern, options = chain_question(seed)
    for function in (pc.count, (pc.count_by_vertex, pc.count_by_edge, pc.count_by_weight)[seed % 3]):
        expected = by_listing(function, host, pattern, **options)
        for tasks, endings in (1, 0), (3, 25), (1, 10_000):
            with kernels_only(tasks, endings):
                assert function(host, pattern, method="search", **options) == expected, (tasks, endings)


@pytest.mark.parametrize("only", ["min", "max"])
@pytest.mark.parametrize("pattern", ["cycle", "path:6", "star:3", "matching:2"])
def test_the_best_weight(pattern, only):
    host, options = marked(1, 4, 4), {"edge_weight": "signed", "vertex_weight": "w", "only": only}
    with kernels_only(tasks=3):
        found = pc.count_by_weight(host, pattern, method="search", **options)
    assert found == by_listing(pc.count_by_weight, host, pattern, **options)


def test_samples_from_shares_and_endings_are_in_proportion():
    host, options = marked(2, 3, 4), {"pin": {0: 5}, "edge_weight": "w", "weight_range": (15, 40)}
    chances = {frozenset(map(frozenset, copy.edges)): 2 ** len(copy) for copy in pc.matches(host, "cycle", **options)}
    with kernels_only(tasks=2, endings=20):
        copies = pc.sample(host, "cycle", 2000, seed=1, method="search", vertex_factor=2, **options)
    drawn = Counter(frozenset(map(frozenset, copy.edges)) for copy in copies)
    expected = [len(copies) * chance / sum(chances.values()) for chance in chances.values()]
    assert len(chances) > 10
    assert chisquare([drawn[each] for each in chances], expected).pvalue > 1e-4


def test_a_long_loop_is_found_by_the_distance_still_to_go():
    host, options = marked(3, 40, 40), {"pin": {0: 820}, "edge_weight": "w", "weight_range": (600, 601)}
    copy = pc.find(host, "cycle", method="search", **options)
    assert sum(host.edges[edge]["w"] for edge in copy.edges) in (600, 601)


def test_the_lightest_path_is_a_shortest_one():
    host = marked(4, 30, 30)
    found = pc.count_by_weight(host, "path", between=(31, 868), edge_weight="w", only="min", method="search")
    assert list(found) == [nx.dijkstra_path_length(host, 31, 868, "w")]


DOUBLE_STAR = nx.Graph([(0, 1), (0, 2), (0, 3), (1, 4), (1, 5)])


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("pattern", ["cycle:6", "cycle:7", "path:5", "path:6", "star:3", DOUBLE_STAR])
def test_counts_by_edge_from_halves_and_tails(pattern, directed):
    host = marked(5, directed=directed)
    pattern = nx.DiGraph(list(pattern.edges)) if directed and pattern is DOUBLE_STAR else pattern
    with kernels_only():
        found = pc.count_by_edge(host, pattern, method="search", directed=directed)
    assert found == by_listing(pc.count_by_edge, host, pattern, directed=directed)


@pytest.mark.parametrize("factor", ["f", "signed", "long", "real"])
@pytest.mark.parametrize("pattern", ["independent-set:5", "matching:4", "path:3+matching:2"])
def test_clusters_multiply_factors(pattern, factor):
    host, options = marked(6, 4, 4), {"vertex_factor": factor, "edge_factor": factor}
    for function in pc.count, pc.count_by_vertex, pc.count_by_edge:
        with kernels_only():
            expected = function(host, pattern, method="search", **options)
        assert function(host, pattern, method="clusters", **options) == expected


@pytest.mark.parametrize("route", ["clusters", "clusters by-counts"])
def test_clusters_draw_in_proportion(route):
    host = nx.path_graph(5)
    nx.set_edge_attributes(host, {(0, 1): 1, (1, 2): 2, (2, 3): 3, (3, 4): 4}, "f")
    with taking(route) as method:
        copies = pc.sample(host, "matching:2", 300, edge_factor="f", seed=1, method=method)
    drawn = Counter(sum(set(range(5)) - set(copy.values())) for copy in copies)
    assert chisquare([drawn[4], drawn[2], drawn[0]], [60, 80, 160]).pvalue > 1e-4
