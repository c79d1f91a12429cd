"""Patterns with three or more classes of twins, which a plain count of `search` takes at once."""

import random

import networkx as nx
import pytest

import planarcount as pc
from planarcount._methods.search.program import Compiler

from hosts import apollonian, triangular


def leafy_pattern(rng):
    """A small core, with twins at its vertices or at pairs of them."""
    pattern = rng.choice([nx.path_graph(3), nx.path_graph(4), nx.cycle_graph(3), nx.cycle_graph(4), nx.star_graph(3)])
    core = list(pattern)
    for v in core:
        parents = [v] if rng.random() < 0.85 else rng.sample(core, 2)
        for _ in range(rng.choice([1, 1, 1, 2])):
            pattern.add_edges_from([(len(pattern), parent) for parent in parents])
    return pattern


@pytest.mark.parametrize("seed", range(30))
def test_counts_equal_those_with_every_leaf_placed(seed, monkeypatch):
    rng = random.Random(seed)
    pattern = leafy_pattern(rng)
    host = rng.choice([each for each in (apollonian(2), triangular(5), triangular(6)) if len(each) >= len(pattern)])
    host.remove_edges_from(rng.sample(list(host.edges), 4))
    options = {"method": "search", "embeddings": seed % 2 == 0}
    if seed % 3 == 0:
        options["vertex_label"] = "tag"
        for graph in (host, pattern):
            nx.set_node_attributes(graph, {v: int(rng.random() < 0.15) for v in graph}, "tag")
    if seed % 5 == 0:
        options["pin"] = {0: 3}
    counted = pc.count(host, pattern, **options)
    monkeypatch.setattr(Compiler, "only_counting", lambda _, program: program)
    assert counted == pc.count(host, pattern, **options)


def test_leaves_at_three_hubs_are_not_listed():
    def caterpillar(*leaves):
        graph = nx.path_graph(len(leaves))
        graph.add_edges_from((v, f"{v} {i}") for v, number in enumerate(leaves) for i in range(number))
        return graph

    pairs = 1000 * 999 // 2
    assert pc.count(caterpillar(1000, 1000, 1000), caterpillar(2, 2, 2), method="search") == pairs**3
