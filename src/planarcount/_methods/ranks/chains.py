"""Paths and cycles as a network, and a bound on their number."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, ints
from planarcount._extras import Extra
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._methods.ranks.chain_rules import AWAY, BACK, FIRST, INNER, LAST, oriented_rule, plane_rule
from planarcount._methods.ranks.network import Credits, Factors, Model, Network, largest, monitored
from planarcount._methods.ranks.rules import At, Marks
from planarcount._pattern.family import Chain
from planarcount._query import Query

# A sum of fewer than 2^31 floats is off by less than this share, so adding it keeps a bound a bound.
_ROUNDING = 2.0**-20
_QUICK_SLOT_STEPS = 1_500_000  # a quick bound follows the walks for so many steps, over all slots: about 50 ms


class Chains(Model):
    def __init__(self, query: Query, chain: Chain) -> None:
        host, rules = query.host, query.rules
        self._query, self._chain = query, chain
        vertex_class = np.zeros(host.n, np.int32)
        for part, colour in ((INNER, chain.inner), (FIRST, chain.ends[0]), (LAST, chain.ends[1])):
            vertex_class[query.domain(colour)] |= part
        kinds = host.kind if len(host.kind) else np.full(len(host.target), BOTH)
        edge_class = ints(AWAY * rules.edge[chain.forward][kinds] + BACK * rules.edge[chain.backward][kinds])
        crossed_rule = oriented_rule(chain, rules.induced)
        rule = plane_rule(chain, rules.induced) if chain.forward == chain.backward else crossed_rule
        banned, required = monitored(query)
        owners = np.arange(host.n, dtype=np.int32)
        whole = Network(host, owners, vertex_class, edge_class, required, rule, crossed_rule, chain.span(rules.induced))
        if Extra.FACTORS in query.extras:
            away, back = query.edge_factors(chain.forward), query.edge_factors(chain.backward)
            whole = replace(whole, factors=Factors.of(host, host.vertex_factor, away, back))
        usable = (vertex_class > 0) & ~banned & _within_reach(query, chain)
        self.network = whole.pruned(usable, (edge_class > 0) | rules.induced)

    def by_vertex(self) -> Credits:
        return self._tolled(Credits.of_owners(self.network, Marks()), Marks(At.VERTICES))

    def by_edge(self) -> Credits:
        host = self._query.host
        ways = self._chain.forward & BOTH if self._query.directed else OUT
        slots = self.network.host_slots(host)
        arcs = [each for way, each in ((OUT, slots), (IN, host.opposite[slots])) if ways & way]
        at = At.ARCS if self._query.directed and ways != BOTH else At.EDGES
        credits = Credits.of_edges(self.network, Marks(at, pays=False, paid_beyond=(1, 1)), arcs)
        return self._tolled(credits, Marks(at, paid_beyond=(1, 0)))

    def _tolled(self, credits: Credits, marks: Marks) -> Credits:
        """A chain then pays for its edges, and a path has one vertex more."""
        return credits.tolled(replace(marks, pays=not self._chain.closed, tolled=True), self._chain.sizes[-1])

    def largest_product(self) -> int:
        factors = self.network.factors
        return int((largest(factors.vertex) * largest(factors.edge)) ** self._chain.sizes[-1]) if factors else 1

    def bound(self) -> int:
        return self._bound(self._chain.sizes[-1])

    def quick_bound(self) -> int:
        return self._bound(_QUICK_SLOT_STEPS // max(len(self.network.edge_class), 1))

    def _bound(self, steps: int) -> int:
        """A chain is a walk that never turns back, from a vertex that can be its first. A cycle has one from each."""
        chain = self._chain
        by_size = zip(range(2, chain.sizes[-1] + 1), _walks(self.network, steps), strict=False)
        return max(
            (ceil(walks / chain.automorphisms(size)) for size, walks in by_size if size in chain.sizes), default=0
        )


def _walks(network: Network, steps: int) -> Iterator[Fraction]:
    """Bounds on the walks of 1, 2, ... edges. They are followed for so many steps, and then by their growth alone."""
    tails, twin = network.graph.sources(), _native.twin_slots(network.graph)
    runs = network.edge_class & AWAY > 0
    walks = 1.0 * (runs & (network.vertex_class[tails] & FIRST > 0))  # by their last slot, over `unit`
    unit = Fraction(1)
    for _ in range(steps + 1):
        total = walks.sum() * (1 + _ROUNDING)
        if not total:
            return
        yield unit * Fraction(total)
        # Scaling by a power of two is exact, and the floor keeps what is tiny from being rounded to nothing.
        exponent = int(np.frexp(total)[1])
        before = np.ldexp(walks, -exponent) + _ROUNDING**10
        unit *= Fraction(2) ** exponent
        arriving = np.bincount(network.graph.target, before, network.graph.n) * (1 + _ROUNDING)
        walks = (arriving[tails] - before[twin]) * runs
    # A step is a non-negative matrix. So if one multiplies no slot's walks by more than this, no later one does.
    each_slot = float((walks / before).max()) * (1 + _ROUNDING)
    growth = Fraction(min(each_slot, int(network.graph.degrees().max()) - 1))
    bound = unit * Fraction(before.sum() * (1 + _ROUNDING))
    while True:
        bound *= growth
        yield bound


def _within_reach(query: Query, chain: Chain) -> Bools:
    """The vertices that are near enough to the pinned ends. A cycle comes back to its anchor."""
    edges = chain.sizes[-1] - (not chain.closed)
    needed = np.zeros(query.host.n, np.int64)
    for colour in (chain.ends[0], chain.ends[0 if chain.closed else 1]):
        if len(domain := query.domain(colour)) == 1:
            distance = query.host.breadth_first(domain)[1]
            needed += np.where(distance < 0, edges + 1, distance)
    return needed <= edges
