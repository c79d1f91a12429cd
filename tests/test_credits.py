"""Counts by vertex and by edge from the backward passes of `search` and `clusters`, against `tables`."""

import random
from math import inf
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount._methods.clusters import planning as clusters
from planarcount._methods.search import planning as search

from hosts import shuffled, streets
from routes import taking

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def seeds(quick, slow):
    return [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= quick)) for seed in range(slow)]


def one_way(rng, host):
    host = host.to_directed()
    host.remove_edges_from([(u, v) for u, v in host.edges if u < v and rng.random() < 0.2])
    return host


@pytest.mark.parametrize("seed", seeds(12, 400))
def test_paths_on_tries(seed):
    """The longer ones have several blocks of columns, and so skip subtrees."""
    rng = random.Random(seed)
    host = shuffled(streets(4, 7, seed, 0.05, 0.9), seed)
    pattern = ["path:5", "path:8", "path:13", "path:14", "path:3-12", "path:9-14", "path:11", "path:2-7"][seed % 8]
    options = {"induced": rng.random() < 0.2, "embeddings": rng.random() < 0.2}
    if rng.random() < 0.4:
        host, options["directed"] = one_way(rng, host), True
    ends = rng.sample(list(host), 2)
    options |= rng.choice([{}, {"between": tuple(ends)}, {"pin": {0: ends[0]}}])
    function = pc.count_by_edge if seed % 3 else pc.count_by_vertex
    with patch.multiple(search, _HALVES_GOOD_ENOUGH=inf, _WORTH_LEANING=0):
        found = function(host, pattern, method="search", **options)
    assert found == function(host, pattern, method="tables", **options)


def test_paths_on_tries_in_a_dense_host():
    host = nx.complete_graph(10)
    paths = pc.count(host, "path:9", method="search")
    assert set(pc.count_by_edge(host, "path:9", method="search").values()) == {paths * 8 // 45}
    by_vertex = pc.count_by_vertex(host, "path:5-10", pin={0: 0}, method="search")
    by_size = pc.count_by_size(host, "path:5-10", pin={0: 0}, method="search")
    others = sum(copies * (size - 1) for size, copies in by_size.items()) // 9
    assert by_vertex == {0: sum(by_size.values())} | dict.fromkeys(range(1, 10), others)


def _always_backward():
    return patch.object(clusters, "crediting_seconds", lambda *_: -1.0)


PACKINGS = ["independent-set:9", "matching:7", "triangles:6", "4*path:3", "matching:1-5", "3*cycle:4", "matching:2"]
PACKINGS += ["2*cycle:3+2*path:2", "3*path:2+path:3+path:1"]


@pytest.mark.parametrize("seed", seeds(18, 700))
def test_packings_by_a_backward_pass(seed):
    rng = random.Random(seed)
    host, pattern = shuffled(streets(4, 6, seed, 0.05, 0.7), seed), PACKINGS[seed % len(PACKINGS)]
    options = {"induced": rng.random() < 0.3, "embeddings": rng.random() < 0.2}
    if rng.random() < 0.2:
        host, options["directed"] = one_way(rng, host), True
    if seed >= len(PACKINGS) and rng.random() < 0.5:
        # From one limb to several, and from twigs of every order to none.
        values = rng.choice(
            [range(-2, 3), range(3), range(5, 40), range(-900, 900), range(900), [1, 10**9], [-1, 3**50]]
        )
        nx.set_node_attributes(host, {v: rng.choice(values) for v in host}, "f")
        options["vertex_factor"] = "f"
    if rng.random() < 0.25:
        options["monitors"] = [pc.Monitor(rng.sample(list(host), rng.choice([2, 9])), rng.randint(0, 1), 2)]
    if rng.random() < 0.2 and "-5" not in pattern:
        options["pin"] = {0: rng.choice(list(host))}
    function = pc.count_by_vertex if "set" in pattern or seed % 3 == 2 else pc.count_by_edge
    route = rng.choice(["clusters", "clusters", "clusters conflicts"])
    with taking(route), _always_backward():
        found = function(host, pattern, method="clusters", **options)
    assert found == function(host, pattern, method="tables", **options)


def _backward_agrees_with_tables(host, pattern, **options):
    for function in (pc.count_by_vertex, pc.count_by_edge):
        with _always_backward():
            found = function(host, pattern, method="clusters", **options)
        assert found == function(host, pattern, method="tables", **options)


@pytest.mark.parametrize("size", [25, 36, pytest.param(70, marks=pytest.mark.slow)])
@pytest.mark.parametrize("pattern", ["matching", "independent-set"])
def test_credits_of_several_words(pattern, size):
    """On a cycle, they grow four times with each order. The chord makes their bound far larger."""
    host = nx.cycle_graph(2 * size + 10)
    host.add_edge(0, 2)
    _backward_agrees_with_tables(host, f"{pattern}:{size}")


@pytest.mark.parametrize("pattern", ["matching:4", "independent-set:5", "3*path:3"])
def test_credits_around_hubs(pattern):
    """Their rows are too long for the padding, and their tallies fill up."""
    _backward_agrees_with_tables(nx.dorogovtsev_goltsev_mendes_graph(3 if "path" in pattern else 5), pattern)


@pytest.mark.parametrize("pattern", ["matching:3", "independent-set:4", "2*path:2+path:3"])
def test_each_vertex_is_weighed_where_a_backward_pass_would_lose(pattern):
    host = shuffled(streets(4, 5, 1, 0.05, 0.7), 1)
    for function in (pc.count_by_vertex, pc.count_by_edge):
        with patch.object(clusters, "crediting_seconds", lambda *_: 1e9):
            found = function(host, pattern, method="clusters")
        assert found == function(host, pattern, method="tables")


@pytest.mark.slow
def test_credits_of_a_root_that_is_too_long_for_the_tape():
    host = nx.Graph(list(pc.Graph("triangular:4x4").edges))
    _backward_agrees_with_tables(host, "2*path:2+3*path:3")
    nx.set_node_attributes(host, {v: 3**45 if v else 1 for v in host}, "f")
    _backward_agrees_with_tables(host, "5*path:3", vertex_factor="f")
