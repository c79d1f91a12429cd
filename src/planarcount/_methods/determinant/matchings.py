"""A query for perfect matchings, as a graph with a factor for each edge."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._goals import ByEdge
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._job import Run
from planarcount._methods.base import Unsuited
from planarcount._methods.determinant.kasteleyn import Oriented, some_matching
from planarcount._methods.determinant.matrix import Form
from planarcount._methods.determinant.model import Model, slots_for, vertex_product
from planarcount._native import Control
from planarcount._pattern.components import Part
from planarcount._query import Query
from planarcount._samplers import Copy, draw_places


class _Placings(NamedTuple):
    """The ways to place one type of pattern edge: on each of these slots, with its first vertex in the slot's row."""

    kind: int
    slots: Ints
    factors: Wholes


@dataclass(eq=False)
class Matchings(Model):
    """An edge's factor is the sum over its placings. `slots` has the host's slot for each of the graph's."""

    query: Query
    placings: list[_Placings]
    twin: Ints
    slots: Ints
    oriented: Oriented
    constant: int

    @property
    def form(self) -> Form:
        return self.oriented.form

    def derivatives(self, count: int, recovered: Callable[[Ints], list[int]]) -> Wholes:
        """The copies of the edges at a vertex add up to the count, so a spanning forest's follow from the rest."""
        graph, edge, values = self.oriented.graph, self.oriented.edge_of_slot, self.form.values
        if not values.all():
            return super().derivatives(count, recovered)
        outward, distance = graph.breadth_first()
        tails, heads = graph.sources(), graph.target
        inward = np.flatnonzero(distance[heads] < distance[tails])
        to_parent = np.zeros(graph.n, np.int64)
        to_parent[tails[inward]] = inward
        in_forest = to_parent[outward[distance[outward] > 0]][::-1]
        others = np.flatnonzero((tails < heads) & ~np.isin(edge, edge[in_forest]))
        derivatives, left = np.zeros(len(values), object), [count] * graph.n
        derivatives[edge[others]] = np.array(recovered(edge[others]), object)
        slots = np.append(others, in_forest)
        ends = zip(
            edge[slots].tolist(),
            tails[slots].tolist(),
            heads[slots].tolist(),
            values[edge[slots]].tolist(),
            strict=True,
        )
        for place, (own, u, v, value) in enumerate(ends):
            if place >= len(others):
                derivatives[own] = left[u] if value == 1 else left[u] // value
            copies = derivatives[own] if value == 1 else derivatives[own] * value
            left[u] -= copies
            left[v] -= copies
        return derivatives

    def by_slot(self, count: int, derivatives: Wholes) -> ByEdge:
        edge = np.zeros(len(self.twin), np.int32)
        edge[self.slots] = self.oriented.edge_of_slot
        counts = np.zeros(len(self.twin), object)
        for kind, slots, factors in self.placings:
            copies, arcs = derivatives[edge[slots]] * factors, kind if self.query.directed else BOTH
            if arcs & OUT:
                counts[slots] += copies
            if arcs & IN:
                counts[self.twin[slots]] += copies
        return counts

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        from planarcount._methods.determinant.matching_sampler import draw_matchings

        host = self.query.host
        ways: list[list[tuple[int, int, int]]] = [[] for _ in range(host.m)]
        tails, edge = host.sources(), np.zeros(len(self.twin), np.int32)
        edge[self.slots] = self.oriented.edge_of_slot
        for part, (_, slots, factors) in enumerate(self.placings):
            for own, slot, factor in zip(edge[slots].tolist(), slots.tolist(), factors.tolist(), strict=True):
                ways[own].append((part, slot, factor))

        def placed(options: list[tuple[int, int, int]]) -> tuple[int, int, int]:
            return options[draw_places(rng, [factor for *_, factor in options], 1)[0] if len(options) > 1 else 0]

        copies = []
        for taken in draw_matchings(self.oriented, run, rng, number):
            chosen = sorted(placed(ways[own]) for own in self.oriented.edge_of_slot[taken].tolist())
            slots = ints([slot for _, slot, _ in chosen])
            images = np.column_stack((tails[slots], host.target[slots]))
            copies.append((self.query.family.sizes[0], images.ravel().tolist()))
        return copies


def matchings_of(query: Query, control: Control) -> Matchings | None:
    """None if there is no copy, or each counts as 0."""
    host, union = query.host, query.family.as_union()
    twin, due = _native.twin_slots(host), _forced_at(query)
    if due is not None and due.sum() < 2 * query.forced:
        return None
    counts = union.counts(union.sizes[0])
    placings = [_placings(query, part, due, count > 0) for part, count in zip(union.parts, counts, strict=True)]
    factor = np.zeros(len(twin), np.result_type(*(each.factors for each in placings)))
    usable = np.zeros(len(twin), bool)
    for _, slots, factors in placings:
        for ends in (slots, twin[slots]):
            factor[ends] += factors
            usable[ends] = True
    graph = host if usable.all() else host.keeping(usable)
    mate, constant = some_matching(graph, control), vertex_product(query)
    if mate.min() < 0 or not constant:
        return None
    _check_counts_follow(query, placings, counts)
    sign = _native.kasteleyn_signs(control, graph)
    if not len(sign):
        raise Unsuited("take the matchings of a host that is not planar")
    return Matchings(
        query, placings, twin, ints(np.flatnonzero(usable)), Oriented(graph, sign, factor[usable], mate), constant
    )


def _forced_at(query: Query) -> Wholes | None:
    """For each vertex, how many of the forced edges, or arcs, it has."""
    if not query.forced:
        return None
    host = query.host
    slots = np.flatnonzero(host.forced)
    leaving = np.bincount(host.sources()[slots], minlength=host.n)
    return leaving + np.bincount(host.target[slots], minlength=host.n) if query.directed else leaving


def _placings(query: Query, part: Part, due: Wholes | None, is_used: bool) -> _Placings:
    host, (first, second), kind = query.host, part.shape.colour, part.shape.adjacent[0][1]
    tails, heads = host.sources(), host.target
    fits = slots_for(query, kind) & is_used
    if len(host.colour):
        fits &= _vertices_for(query, first)[tails] & _vertices_for(query, second)[heads]
    if first == second and kind == part.shape.adjacent[1][0]:
        fits &= tails < heads
    if due is not None:
        met = query.edges_forced(kind)
        fits &= (met == due[tails]) & (met == due[heads])
    factors = query.edge_factors(kind)
    if len(factors):
        fits &= factors != 0
    slots = ints(np.flatnonzero(fits))
    return _Placings(kind, slots, factors[slots] if len(factors) else np.ones(len(slots), np.int64))


def _vertices_for(query: Query, colour: int) -> Bools:
    fitting: Bools = query.rules.vertex[colour][query.host.colour]
    return fitting


def _check_counts_follow(query: Query, placings: list[_Placings], counts: list[int]) -> None:
    """A Pfaffian cannot tell how often each type is placed, so that must be the same in every perfect matching.

    It is for a type whose first ends, or second, are as many as its edges and are reached in no other way, as with a
    pin. One type may lack that, as it takes the rest.
    """
    if len(placings) == 1:
        return
    host, tails = query.host, query.host.sources()
    reached = [(np.unique(tails[each.slots]), np.unique(host.target[each.slots])) for each in placings]
    ways = np.bincount(np.concatenate([ends for pair in reached for ends in pair]), minlength=host.n)
    settled = [
        any(len(ends) == count and (ways[ends] == 1).all() for ends in pair)
        for pair, count in zip(reached, counts, strict=True)
    ]
    if settled.count(False) > 1:
        raise Unsuited("tell apart edges of several labels in one matching")
