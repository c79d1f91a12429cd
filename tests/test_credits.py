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


PACKINGS = ["independent-set:9", "matching:7", "triangles:6", "4*path:3", "matching:1-5", "3*cycle:4", "matching:2"]


@pytest.mark.parametrize("seed", seeds(14, 700))
def test_packings_by_a_backward_pass(seed):
    rng = random.Random(seed)
    host, pattern = shuffled(streets(4, 8, seed, 0.05, 0.7), seed), PACKINGS[seed % len(PACKINGS)]
    options = {"induced": rng.random() < 0.3, "embeddings": rng.random() < 0.2}
    if rng.random() < 0.2:
        host, options["directed"] = one_way(rng, host), True
    if seed >= len(PACKINGS) and rng.random() < 0.5:
        # The last have credits that pass a word, and the middle ones only a bound that does.
        values = rng.choice([range(-2, 3), range(3), range(1, 9), range(5, 40), [1, 10**9]])
        nx.set_node_attributes(host, {v: rng.choice(values) for v in host}, "f")
        options["vertex_factor"] = "f"
    function = pc.count_by_vertex if "set" in pattern or seed % 3 == 2 else pc.count_by_edge
    route = rng.choice(["clusters", "clusters", "clusters conflicts"])
    with taking(route), patch.object(clusters, "crediting_seconds", lambda *_: 0.0):
        found = function(host, pattern, method="clusters", **options)
    assert found == function(host, pattern, method="tables", **options)


@pytest.mark.parametrize("size", [25, 36])
@pytest.mark.parametrize("pattern", ["matching", "independent-set"])
def test_credits_that_may_pass_a_word_are_checked(pattern, size):
    """On a cycle, they grow four times with each order. The chord makes their bound far larger."""
    host = nx.cycle_graph(100)
    host.add_edge(0, 2)
    for function in (pc.count_by_vertex, pc.count_by_edge):
        with patch.object(clusters, "crediting_seconds", lambda *_: 0.0):
            found = function(host, f"{pattern}:{size}", method="clusters")
        assert found == function(host, f"{pattern}:{size}", method="tables")
