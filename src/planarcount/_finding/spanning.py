"""A best spanning tree, or spanning connected subgraph, by Kruskal's rule."""

import numpy as np

from planarcount._finding.site import slots_for
from planarcount._graph.graph import BOTH
from planarcount._native import Control
from planarcount._query import Query
from planarcount._samplers import Copy, subgraph_copy

_EDGES_A_CHECK = 10_000  # a few milliseconds


def is_greedy(query: Query) -> bool:
    """Whether its copies are all those on the host's vertices that have the forced edges and none that is barred."""
    family = query.family
    spans = family.piece is not None and family.sizes == range(query.host.n, query.host.n + 1)
    return spans and not query.rules.induced and not query.regions and query.weight_range is None


def best_spanning(query: Query, heaviest: bool, control: Control) -> Copy | None:
    """For a query that `is_greedy`. None if there is no copy."""
    host, family = query.host, query.family.piece
    assert family is not None
    tails, usable = host.sources(), slots_for(query, BOTH)
    forced = host.forced if len(host.forced) else np.zeros(len(tails), bool)
    weights = host.slot_weight * (-1 if heaviest else 1) if len(host.slot_weight) else np.zeros(len(tails), np.int64)
    if (forced & ~usable).any():
        return None
    slots = np.flatnonzero(usable & (tails < host.target))
    slots = slots[np.argsort(weights[slots], kind="stable")]
    slots = np.concatenate((slots[forced[slots]], slots[~forced[slots]]))
    wanted = forced if family.acyclic else forced | (weights < 0)  # even if they close a cycle
    leader, edges, parts = list(range(host.n)), [], host.n

    def leader_of(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    rows = zip(tails[slots].tolist(), host.target[slots].tolist(), wanted[slots].tolist(), strict=True)
    for place, (u, v, is_wanted) in enumerate(rows):
        if not place % _EDGES_A_CHECK:
            control.check()
        first, second = leader_of(u), leader_of(v)
        if first != second or is_wanted:
            leader[first] = second
            parts -= first != second
            edges.append((u, v))
    if parts > 1 or (family.acyclic and len(edges) >= host.n):
        return None
    return subgraph_copy(host.n, range(host.n), edges)
