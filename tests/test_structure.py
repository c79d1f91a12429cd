"""Blocks, cores, strong components, distances and sides, against networkx."""

import random

import networkx as nx
import numpy as np
import pytest

from planarcount._arrays import ints
from planarcount._graph import structure
from planarcount._graph.csr import Csr


def csr_of(graph):
    return Csr.from_edges(len(graph), ints([u for u, _ in graph.edges]), ints([v for _, v in graph.edges]))


def slots_of(csr):
    return list(zip(csr.sources().tolist(), csr.target.tolist(), strict=True))


def groups(items, numbers):
    return {
        frozenset(item for item, own in zip(items, numbers, strict=True) if own == number) for number in set(numbers)
    }


@pytest.fixture(scope="module")
def graphs():
    rng = random.Random(0)
    return [nx.gnm_random_graph(n := rng.randint(0, 24), rng.randint(0, 2 * n), seed) for seed in range(150)]


def test_blocks(graphs):
    for graph in graphs:
        csr = csr_of(graph)
        found, edges = structure.blocks(csr), list(map(frozenset, slots_of(csr)))
        expected = {frozenset(map(frozenset, block)) for block in nx.biconnected_component_edges(graph)}
        assert groups(edges, found.of_slot.tolist()) == expected and len(found) == len(expected)
        even = np.arange(csr.n) % 2 == 0
        for number, facts in enumerate(zip(found.vertices(), found.vertices(even), found.bipartite(), strict=True)):
            block = nx.Graph(tuple(edges[slot]) for slot in np.flatnonzero(found.of_slot == number))
            assert facts == (len(block), sum(even[v] for v in block), nx.is_bipartite(block))


def test_cores_and_sides(graphs):
    for graph in graphs:
        csr = csr_of(graph)
        for k in range(4):
            assert set(np.flatnonzero(structure.core(csr, k))) == set(nx.k_core(graph, k))
        side = structure.two_colouring(csr)
        assert (side is not None) == nx.is_bipartite(graph)
        assert side is None or all(side[u] != side[v] for u, v in graph.edges)


def test_strong_components_and_distances(graphs):
    rng = np.random.default_rng(0)
    for graph in filter(len, graphs):
        csr = csr_of(graph)
        arcs = csr.keeping(rng.random(len(csr.target)) < 0.6)
        directed = nx.DiGraph(slots_of(arcs))
        directed.add_nodes_from(graph)
        expected = set(map(frozenset, nx.strongly_connected_components(directed)))
        assert groups(range(csr.n), structure.strong_components(arcs).tolist()) == expected
        near = nx.multi_source_dijkstra_path_length(directed, {0, csr.n // 2}, cutoff=3)
        assert structure.distances(arcs, ints([0, csr.n // 2]), 3).tolist() == [near.get(v, 4) for v in range(csr.n)]


def test_a_long_cycle_needs_no_deep_stack():
    n = 500_000
    cycle = Csr.from_edges(n, ints(np.arange(n)), ints((np.arange(n) + 1) % n))
    assert structure.blocks(cycle).vertices().tolist() == [n]
    assert not structure.strong_components(cycle).any()
