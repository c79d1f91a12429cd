"""The two gadgets of the Main Theorem (thm:main), which leave only induced counting in undirected graphs.

Each replaces the edges of host and pattern alike. The only triangles are then in gadgets, so gadgets land on gadgets,
and the pattern's own vertices on the host's, provided that they have an edge.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import perm
from typing import NamedTuple

import numpy as np

from planarcount._arrays import ints
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH, OUT
from planarcount._host import Host, Rules
from planarcount._methods.base import Unsuited
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

Edge = tuple[int, int]

INDUCED = Rules(np.ones((1, 1), bool), np.ones((BOTH + 1, BOTH + 1), bool), induced=True)


class Gadget(NamedTuple):
    """What replaces an edge from vertex 0 to vertex 1. `symmetries` counts its automorphisms that fix both."""

    new_vertices: int
    edges: tuple[Edge, ...]
    symmetries: int
    directed: bool

    def replaces(self, tail: int, head: int, kind: int) -> bool:
        """Whether this slot gets a gadget: there is one for each arc, or one for each edge."""
        return bool(kind & OUT) if self.directed else tail < head

    def replace(self, n: int, edges: Sequence[Edge]) -> tuple[int, list[Edge]]:
        replaced = []
        for edge in edges:
            names = (*edge, *range(n, n := n + self.new_vertices))
            replaced += [(names[a], names[b]) for a, b in self.edges]
        return n, replaced


# A new vertex on the edge, with a triangle at it. The edge's ends are no longer adjacent, so every copy is induced.
SUBGRAPH = Gadget(3, ((0, 2), (1, 2), (2, 3), (2, 4), (3, 4)), symmetries=2, directed=False)
# Two triangles on one edge. The tail hangs from a vertex of both, and the head from a vertex of one.
ARC = Gadget(4, ((0, 2), (4, 1), (2, 3), (2, 4), (3, 4), (2, 5), (3, 5)), symmetries=1, directed=True)


def gadget_for(query: Query) -> Gadget | None:
    """The gadget that this query needs; None if it is induced and undirected already."""
    host, pattern, rules = query.host, query.pattern, query.rules
    colours = ints(np.unique(host.colour) if len(host.colour) else [0])
    if len(query.regions) or not rules.vertex[np.ix_(ints(pattern.colour), colours)].all():
        raise Unsuited("use its gadgets together with labels, pins or monitors")
    wanted = {kind for row in pattern.adjacent for kind in row.values()}
    found = set(host.kind.tolist()) if len(host.kind) else {BOTH}
    directed = any(kind & BOTH != BOTH for kind in wanted | found)
    if directed and rules.induced:
        raise Unsuited("use its gadgets for induced copies of directed graphs")
    if any(rules.edge[a, b] != (a & b & BOTH == a & BOTH) for a in wanted for b in found):
        raise Unsuited("use its gadgets together with labels, pins or monitors")
    return ARC if directed else None if rules.induced else SUBGRAPH


def rewrite_host(host: Host, gadget: Gadget) -> Host:
    kinds = host.kind.tolist() if len(host.kind) else [BOTH] * len(host.target)
    slots = zip(host.sources().tolist(), host.target.tolist(), kinds, strict=True)
    n, edges = gadget.replace(host.n, [(u, v) for u, v, kind in slots if gadget.replaces(u, v, kind)])
    return Host.plain(Csr.from_edges(n, ints([u for u, _ in edges]), ints([v for _, v in edges])))


def rewrite_pattern(pattern: Pattern, gadget: Gadget, host_size: int) -> tuple[Pattern, Fraction]:
    """The new pattern, and the factor that turns its induced embeddings into embeddings of the old one."""
    # An isolated vertex could land inside a gadget. It needs no search: any unused vertex of the host will do.
    core = pattern.induced([p for p in range(pattern.n) if pattern.adjacent[p]])
    ways = perm(max(host_size - core.n, 0), pattern.n - core.n)
    edges = [(p, q) for p, row in enumerate(core.adjacent) for q, kind in row.items() if gadget.replaces(p, q, kind)]
    return Pattern.plain(*gadget.replace(core.n, edges)), Fraction(ways, gadget.symmetries ** len(edges))
