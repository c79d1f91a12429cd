"""Counts by vertex and by edge from the backward passes of `search` and `clusters`, against `tables`."""

import random
from math import inf
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount._methods.search import planning as search

from hosts import shuffled, streets

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def seeds(quick, slow):
    return [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= quick)) for seed in range(slow)]


def one_way(rng, host):
    host = host.to_directed()
    host.remove_edges_from([(u, v) for u, v in host.edges if u < v and rng.random() < 0.2])
    return host


@pytest.mark.parametrize("seed", seeds(16, 400))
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
