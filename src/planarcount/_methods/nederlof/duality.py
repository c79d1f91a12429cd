"""Nearly disjoint paths or a chain of small separators, by min-cost flow (lem:duality, after Fomin et al.).

A vertex carries its first unit of flow for nothing, and each further unit at cost 1. A cheap flow is a set of paths
that share few vertices. The potentials of a dear one rise many times between the ends, and each rise is a separator.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import networkx as nx

from planarcount._methods.nederlof.triangulation import Dart

_IN, _OUT = 0, 1
_SOURCE, _SINK = (-1, _OUT), (-2, _IN)


class Separators(NamedTuple):
    """p disjoint separators of at most 2q vertices each, in order from the sources to the sinks."""

    chain: list[frozenset[int]]


class Flow(NamedTuple):
    """2q units without a cycle. However they are split into paths, q of those have at most 4p public vertices."""

    amount: dict[Dart, int]


def duality(
    arcs: Iterable[Dart], sources: Collection[int], sinks: Collection[int], p: int, q: int
) -> Separators | Flow | None:
    """One of the two structures, or None if no path leads from a source to a sink.

    Sources and sinks stand for the lemma's s and t: paths have them only as ends, and separators not at all.
    """
    network = nx.MultiDiGraph()
    network.add_node(_SOURCE, demand=-2 * q)
    network.add_node(_SINK, demand=2 * q)
    network.add_edges_from(((_SOURCE, (v, _OUT)) for v in sources), weight=0)
    network.add_edges_from((((v, _IN), _SINK) for v in sinks), weight=0)
    arcs = [(u, v) for u, v in arcs if u not in sinks and v not in sources]
    network.add_edges_from((((u, _OUT), (v, _IN)) for u, v in arcs), weight=0)
    inner = sorted({v for arc in arcs for v in arc}.difference(sources, sinks))
    network.add_edges_from((((v, _IN), (v, _OUT)) for v in inner), weight=0, capacity=1)
    network.add_edges_from((((v, _IN), (v, _OUT)) for v in inner), weight=1)
    if not nx.has_path(network, _SOURCE, _SINK):
        return None
    cost, flow = nx.network_simplex(network)
    if cost <= 2 * p * q:
        return Flow(_without_cycles({(u, v): flow[u, _OUT][v, _IN][0] for u, v in arcs}))

    residual = nx.MultiDiGraph()
    for a, b, key, arc in network.edges(keys=True, data=True):
        if flow[a][b][key] != arc.get("capacity"):
            residual.add_edge(a, b, weight=arc["weight"])
        if flow[a][b][key]:
            residual.add_edge(b, a, weight=-arc["weight"])
    distance = nx.single_source_bellman_ford_path_length(residual, _SOURCE)
    rise = {v: (distance.get((v, _IN)), distance.get((v, _OUT))) for v in inner}
    return Separators([frozenset(v for v in inner if rise[v] == (j, j + 1)) for j in range(p)])


def _without_cycles(amount: dict[Dart, int]) -> dict[Dart, int]:
    support = nx.DiGraph(dart for dart, units in amount.items() if units)
    while not nx.is_directed_acyclic_graph(support):
        cycle = nx.find_cycle(support)
        least = min(amount[dart] for dart in cycle)
        for dart in cycle:
            amount[dart] -= least
        support.remove_edges_from(dart for dart in cycle if not amount[dart])
    return {dart: units for dart, units in amount.items() if units}
