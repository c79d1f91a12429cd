"""Facts about the host that rule out sizes of a pattern. Each is a proof, and says its reason.

Most weigh a demand against a supply. A copy's components are disjoint, so their demands add up.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from planarcount._arrays import Bools, ints
from planarcount._finding.chain_facts import ChainFacts, may_outgrow_matching
from planarcount._finding.events import (
    VISIT_SECONDS,
    Bound,
    Means,
    Proofs,
    at_least,
    at_most,
    common,
    none,
    pass_over,
    so_many,
)
from planarcount._finding.matchings import matching_number, mates_within
from planarcount._finding.refinement import MOST_ROUNDS, is_as_large, refined
from planarcount._finding.site import is_unrestricted, slots_for, vertices_for, within
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._graph.planarity import is_planar
from planarcount._graph.structure import blocks, core, strong_components, two_colouring
from planarcount._job import Run
from planarcount._pattern.family import Union, chain_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

_PLANARITY_PASSES = 12
_SHAPE_VISITS = 3  # for each vertex of a component, to turn it into arrays
_MOST_DEGREES = 12  # that are compared, the highest and the lowest


def proofs(query: Query, means: Means, all_or_none: bool = False) -> Proofs:
    """Every bound that holds, the cheapest first, and before each its work.

    With `all_or_none`, a dear one is left out if it could rule out only a chain's larger sizes.
    """
    if not query.family.sizes:
        return
    yield from _by_numbers(query)
    if query.family.chain:
        yield from ChainFacts(query, query.family.chain, means).proofs(all_or_none)
    elif query.family.union and query.family.union.parts and query.host.n:
        yield from _UnionFacts(query, query.family.union, means).proofs()


def refuted(query: Query, run: Run, seconds: float) -> str | None:
    """Why there is no copy, if the facts that take no longer than this say so."""
    sizes, allowance = query.family.sizes, seconds / VISIT_SECONDS
    for event in proofs(query, Means(run), all_or_none=True):
        if isinstance(event, int):
            allowance -= event
            if allowance < 0:
                break
        elif not (sizes := common(sizes, event.sizes)):
            return event.reason
    return None


def _with_vertices(query: Query, most: int, reason: str) -> Bound:
    family = query.family
    if family.vertices(family.sizes[-1]) <= most:
        return at_most(family.sizes[-1], reason)
    return none(reason) if family.vertices(family.sizes[0]) > most else at_most(family.size_of(most), reason)


def _by_numbers(query: Query) -> Iterator[Bound]:
    n, family = query.host.n, query.family
    yield _with_vertices(query, n, f"the host has only {so_many(n, 'vertex')}")
    for region, (low, high) in enumerate(zip(query.regions.low, query.regions.high, strict=True)):
        inside = len(query.region_vertices(region))
        if low > min(inside, family.vertices(family.sizes[-1])):
            yield none("a monitor asks for more vertices than it has, or than the pattern has")
        elif low > family.vertices(family.sizes[0]):
            yield at_least(family.size_of(low - 1) + 1, f"a monitor asks for {so_many(low, 'vertex')}")
        most = n - inside + high
        yield _with_vertices(query, most, f"a monitor leaves only {so_many(most, 'vertex')}")


class _Shape:
    """One type of component, as arrays."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        rows = [sorted(row.items()) for row in pattern.adjacent]
        target, self.kind = ints([slot for row in rows for slot in row]).reshape(-1, 2).T
        self.graph = Csr(ints(np.cumsum([0, *map(len, rows)])), ints(target))

    def arcs(self, direction: int) -> Csr:
        return self.graph.keeping(self.kind & direction == direction)


def _largest_strong_component(arcs: Csr) -> int:
    return int(np.bincount(strong_components(arcs)).max())


def _smaller_sides(graph: Csr, side: Bools) -> int:
    """The vertices on the smaller side of each component, in all."""
    sizes = np.bincount(2 * graph.components() + side, minlength=2 * graph.n)
    return int(sizes.reshape(-1, 2).min(axis=1).sum())


class _UnionFacts:
    def __init__(self, query: Query, union: Union, means: Means) -> None:
        self._query, self._union, self._means = query, union, means
        self._host = "the host" if is_unrestricted(query) else "the part of the host that the pattern may use"

    @cached_property
    def _shapes(self) -> list[_Shape]:
        return [_Shape(part.shape) for part in self._union.parts]

    @cached_property
    def _colours(self) -> list[int]:
        return sorted({colour for part in self._union.parts for colour in part.shape.colour})

    @cached_property
    def _graph(self) -> Csr:
        """The edges on which some edge of the pattern may land."""
        query, host = self._query, self._query.host
        slots = np.zeros(len(host.target), bool)
        for kind in {kind for shape in self._shapes for kind in shape.kind.tolist()}:
            slots |= slots_for(query, kind)
        usable = np.any([vertices_for(query, colour) for colour in self._colours], axis=0)
        return within(host if slots.all() else host.keeping(slots), usable)

    def _weighed(self, demands: list[int], supply: int, reason: str) -> Bound:
        """`demands` has that of one component of each type."""
        each, *others = demands
        left = supply - sum(part.count * own for part, own in zip(self._union.parts[1:], others, strict=True))
        if left < 0:
            return none(reason)
        return at_most(left // each if each else self._union.sizes[-1], reason)

    def _barred(self, is_barred: Callable[[_Shape], bool], reason: str) -> Bound:
        return self._weighed([int(is_barred(shape)) for shape in self._shapes], 0, reason)

    def proofs(self) -> Proofs:
        one_pass = pass_over(self._query.host)
        yield one_pass + _SHAPE_VISITS * sum(part.shape.n for part in self._union.parts)
        yield from self._by_labels()
        if any(shape.graph.m for shape in self._shapes):
            yield from self._by_degrees()
        # For edges alone, a largest matching says all that these would.
        if any(shape.graph.n > 2 for shape in self._shapes):
            yield from self._by_cores(one_pass)
            yield from self._by_refinement(one_pass)
            yield 4 * one_pass
            yield from self._by_components()
            yield from self._by_sides()
            yield from self._by_cycles(one_pass)
            yield from self._by_planarity(one_pass)
            yield from self._by_chains()
        if any(shape.graph.m for shape in self._shapes):
            yield from self._by_matching()

    def _by_labels(self) -> Proofs:
        for colour in self._colours:
            supply = int(vertices_for(self._query, colour).sum())
            reason = (
                f"only {so_many(supply, 'vertex')} can take a label or a pin, or keep to the monitors; more are needed"
            )
            yield self._weighed([shape.pattern.colour.count(colour) for shape in self._shapes], supply, reason)

    def _by_degrees(self) -> Proofs:
        host, graph = self._query.host, self._graph
        yield self._weighed(
            [shape.graph.m for shape in self._shapes], graph.m, f"{self._host} has only {so_many(graph.m, 'edge')}"
        )
        yield from self._compared(graph, 0, "neighbours")
        if len(host.kind) and (host.kind & BOTH != BOTH).any():
            yield from self._compared(host.keeping(host.kind & OUT > 0), OUT, "arcs out")
            yield from self._compared(host.keeping(host.kind & IN > 0), IN, "arcs in")

    def _compared(self, graph: Csr, direction: int, noun: str) -> Proofs:
        own = {shape: shape.arcs(direction).degrees() for shape in self._shapes}
        degrees, present = sorted({d for each in own.values() for d in each.tolist()} - {0}), graph.degrees()
        for least in {*degrees[: _MOST_DEGREES // 2], *degrees[-_MOST_DEGREES // 2 :]}:
            supply = int((present >= least).sum())
            amount = f"only {so_many(supply, 'vertex')}" if supply else "no vertices"
            reason = f"{self._host} has {amount} with {least} or more {noun}, and the pattern has more"
            yield self._weighed([int((own[shape] >= least).sum()) for shape in self._shapes], supply, reason)

    def _by_components(self) -> Proofs:
        sizes = np.bincount(self._graph.components())
        for least in {shape.graph.n for shape in self._shapes} - {1}:
            supply = int((sizes // least).sum())
            reason = f"the components of {self._host} have room for {supply:,} of {so_many(least, 'vertex')}"
            yield self._weighed([shape.graph.n // least for shape in self._shapes], supply, reason)

    def _by_sides(self) -> Proofs:
        if (side := two_colouring(self._graph)) is None:
            return
        lead, sides = f"{self._host} is bipartite, and", {shape: two_colouring(shape.graph) for shape in self._shapes}
        yield self._barred(lambda shape: sides[shape] is None, f"{lead} the pattern has an odd cycle")
        supply = _smaller_sides(self._graph, side)

        def demand(shape: _Shape) -> int:
            return 0 if (own := sides[shape]) is None else _smaller_sides(shape.graph, own)

        yield self._weighed(
            list(map(demand, self._shapes)),
            supply,
            f"{lead} the {so_many(supply, 'vertex')} of its smaller side are too few",
        )

    def _by_cycles(self, one_pass: int) -> Proofs:
        if all(shape.graph.m < shape.graph.n for shape in self._shapes):
            return
        yield 4 * one_pass
        host, graph = self._query.host, self._graph
        if len(host.kind):
            most = _largest_strong_component(host.keeping(host.kind & OUT > 0))
            reason = (
                f"the host's strong components have at most {so_many(most, 'vertex')}"
                if most > 1
                else "the host is acyclic"
            )
            yield self._barred(lambda shape: _largest_strong_component(shape.arcs(OUT)) > most, reason)
        largest = int(blocks(graph).vertices().max(initial=0))
        reason = f"the largest biconnected block of {self._host} has {so_many(largest, 'vertex')}, and is too small"
        yield self._barred(lambda shape: int(blocks(shape.graph).vertices().max(initial=0)) > largest, reason)

    def _by_refinement(self, one_pass: int) -> Proofs:
        host = self._query.host
        for shape in self._shapes:
            if is_as_large(shape.pattern, host):
                yield 2 * MOST_ROUNDS * one_pass
                if not np.array_equal(np.sort(refined(shape.graph)), np.sort(refined(host))):
                    reason = "a copy would be the whole host, and the degrees around the vertices differ"
                    yield self._barred({shape}.__contains__, reason)

    def _by_cores(self, one_pass: int) -> Proofs:
        graph, k = self._graph, 2
        while any(core(shape.graph, k).any() for shape in self._shapes):
            yield one_pass
            supply = int(core(graph, k).sum())
            reason = f"the {k}-core of {self._host} has {so_many(supply, 'vertex')}, and the pattern's has more"
            yield self._weighed([int(core(shape.graph, k).sum()) for shape in self._shapes], supply, reason)
            k += 1

    def _by_matching(self) -> Proofs:
        if may_outgrow_matching(self._graph, self._union.vertices(self._union.sizes[-1]) // 2):
            mate = yield from mates_within(self._query, self._matchable(), self._means)
            supply, control = int((mate >= 0).sum()) // 2, self._means.run.control
            reason = f"a largest matching of {self._host} has {so_many(supply, 'edge')}"
            yield self._weighed([matching_number(shape.graph, control) for shape in self._shapes], supply, reason)

    def _matchable(self) -> Csr:
        """If the pattern is a matching, only the edges whose two ends suit one of its edges together."""
        query, host = self._query, self._query.host
        if not len(host.colour) or any(shape.graph.n > 2 for shape in self._shapes):
            return self._graph
        slots = np.zeros(len(host.target), bool)
        for edge in (shape.pattern for shape in self._shapes if shape.graph.m):
            tails, heads = (vertices_for(query, colour) for colour in edge.colour)
            slots |= slots_for(query, edge.adjacent[0][1]) & tails[host.sources()] & heads[host.target]
        return Csr.from_edges(host.n, host.sources()[slots], host.target[slots])

    def _by_planarity(self, one_pass: int) -> Proofs:
        crossed = {shape for shape in self._shapes if not is_planar(shape.graph)}
        if crossed:
            yield _PLANARITY_PASSES * one_pass
            if is_planar(self._graph):
                yield self._barred(crossed.__contains__, f"{self._host} is planar, and the pattern is not")

    def _by_chains(self) -> Proofs:
        for shape in self._shapes:
            if shape.graph.n > 2 and (found := chain_of(shape.pattern)):
                for event in ChainFacts(self._query, found[0], self._means).proofs():
                    if isinstance(event, int):
                        yield event
                    elif shape.graph.n not in event.sizes:
                        yield self._barred({shape}.__contains__, event.reason)
