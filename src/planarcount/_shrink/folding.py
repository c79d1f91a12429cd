"""A path or cycle takes all of a run of vertices of degree 2, or none. So the run is as good as one edge, which has
the sum of its weights and the product of its factors. If sizes matter, they become weights.
"""

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, Wholes, ints, offsets
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, HEAVIEST, LIGHTEST, Counted
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH
from planarcount._host import NO_NUMBERS, Host
from planarcount._pattern.family import Chain
from planarcount._query import Query
from planarcount._samplers import Copy


class _Runs(NamedTuple):
    """Row i has the vertices of a run, in order from its neighbour `tails[i]` to its neighbour `heads[i]`."""

    rows: Csr
    tails: Ints
    heads: Ints


def _runs(host: Host, inside: Bools) -> _Runs:
    """The longest paths among these vertices of degree 2. A cycle of nothing else is left out."""
    members = ints(np.flatnonzero(inside))
    graph = host.induced_slots(members)[0]
    order, place = graph.breadth_first(ints(np.flatnonzero(graph.degrees() < 2)))
    rows = Csr(ints(np.append(np.flatnonzero(place[order] == 0), len(order))), members[order])
    first, last = host.start[rows.target[rows.start[:-1]]], host.start[rows.target[rows.start[1:] - 1]] + 1
    # A run of one vertex has both neighbours outside, so its two ends look at different slots first.
    return _Runs(rows, host.target[first + inside[host.target[first]]], host.target[last - inside[host.target[last]]])


def has_lengths(query: Query) -> bool:
    """Whether the sizes of its chains matter."""
    chain = _chain(query)
    return query.sized or chain.sizes[0] > 2 + chain.closed or chain.sizes[-1] < query.host.n


def _chain(query: Query) -> Chain:
    assert query.family.chain is not None
    return query.family.chain


def may_fold(query: Query) -> bool:
    chain = query.family.chain
    if chain is None or query.embeddings or query.scale or len(query.regions):
        return False
    if query.directed and chain.forward & BOTH == BOTH:  # each edge would bring its run's vertices in twice
        return False
    has_weights = query.weight_range is not None or query.goal in (BY_WEIGHT, LIGHTEST, HEAVIEST)
    return not (has_weights and has_lengths(query))


def _passed_through(query: Query) -> Bools:
    """The vertices that a chain has only with both their edges."""
    chain = _chain(query)
    passed: Bools = query.host.degrees() == 2
    for colour in () if chain.turning else chain.ends[: 1 if chain.closed else 2]:
        passed[query.domain(colour)] = False
    return passed


def foldable(query: Query) -> Ints:
    """The vertices that can be folded into edges, so that the host stays simple and the copies stay one to one."""
    if not may_fold(query):
        return ints([])
    host, inside = query.host, np.zeros(query.host.n, bool)
    inside[query.domain(_chain(query).inner)] = True
    inside &= _passed_through(query)
    if len(host.kind):  # the edge must have one kind all along
        first, incoming = host.start[:-1][inside], host.kind[host.opposite]
        inside[inside] = (incoming[first] == host.kind[first + 1]) & (incoming[first + 1] == host.kind[first])
    rows, tails, heads = _runs(host, inside)
    # A run keeps one vertex if its ends are joined already, and two if they are the same.
    pairs = np.concatenate((_pairs(host.sources(), host.target), _pairs(tails, heads)))
    is_first = np.zeros(len(pairs), bool)
    is_first[np.unique(pairs, return_index=True)[1]] = True
    # One also stays to keep the edge from being a chord, or to be counted for the others.
    keeps_one = query.rules.induced or query.goal == BY_VERTEX
    staying = np.where(tails == heads, 2, ~is_first[len(host.target) :] | keeps_one)
    place = np.arange(len(rows.target)) - np.repeat(rows.start[:-1], rows.degrees())
    return ints(np.sort(rows.target[place >= np.repeat(staying, rows.degrees())]))


def _pairs(tails: Ints, heads: Ints) -> Longs:
    pairs: Longs = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    return pairs


class Folded:
    """`query` is `unfolded` with each run of these vertices as one edge. Stored checkpoints fix how."""

    def __init__(self, unfolded: Query, vertices: Ints) -> None:
        host, chain = unfolded.host, _chain(unfolded)
        inside = np.zeros(host.n, bool)
        inside[vertices] = True
        self._unfolded, self._runs, self._closed = unfolded, _runs(host, inside), chain.closed
        self._staying, self._number = ints(np.flatnonzero(~inside)), offsets(~inside)
        rest = host.induced(self._staying)
        tails = np.concatenate((rest.sources(), self._number[self._runs.tails]))
        heads = np.concatenate((rest.target, self._number[self._runs.heads]))
        self._graph = Csr.from_edges(rest.n, tails, heads)
        folded = self._marked(rest)
        # The forced edges of one run are now one.
        merged = int(host.forced.sum() - folded.forced.sum()) // (1 if unfolded.directed else 2)
        family = replace(chain, sizes=range(min(chain.sizes.start, 2 + chain.closed), rest.n + 1))
        self.query = replace(unfolded, host=folded, family=family, forced=unfolded.forced - merged, largest=False)
        if has_lengths(unfolded):
            self.query = self._with_lengths(self.query)

    @cached_property
    def _slot_of(self) -> Longs:
        """For each slot before, the one that it is part of."""
        host, (rows, tails, heads) = self._unfolded.host, self._runs
        starts, stops = host.sources(), host.target.copy()
        before = np.insert(rows.target, rows.start[:-1], tails)
        after = np.insert(rows.target, rows.start[1:], heads)
        tails, heads = (np.repeat(ends, rows.degrees() + 1) for ends in (tails, heads))
        onward, back = host.slots(before, after), host.slots(after, before)
        starts[onward], stops[onward] = tails, heads
        starts[back], stops[back] = heads, tails
        return self._graph.slots(self._number[starts], self._number[stops])

    def _gathered(self, by_slot: Wholes, by_vertex: Wholes, merge: np.ufunc) -> Wholes:
        """The marks of each slot's run, with those of the vertices inside it."""
        given = [marks for marks in (by_slot, by_vertex) if len(marks)]
        if not given:
            return by_slot
        gathered = np.full(len(self._graph.target), merge.identity, np.result_type(*given))
        if len(by_slot):
            merge.at(gathered, self._slot_of, by_slot)
        if len(by_vertex):
            inside = self._runs.rows.target
            for side in range(2):
                merge.at(gathered, self._slot_of[self._unfolded.host.start[inside] + side], by_vertex[inside])
        return gathered

    def _marked(self, rest: Host) -> Host:
        host, kind = self._unfolded.host, rest.kind
        if len(host.kind):
            kind = np.zeros(len(self._graph.target), host.kind.dtype)
            kind[self._slot_of] = host.kind
        return replace(
            rest,
            start=self._graph.start,
            target=self._graph.target,
            kind=kind,
            slot_weight=self._gathered(host.slot_weight, host.vertex_weight, np.add),
            slot_factor=self._gathered(host.slot_factor, host.vertex_factor, np.multiply),
            forced=self._gathered(host.forced.astype(np.int64), NO_NUMBERS, np.add) > 0,
        )

    def _with_lengths(self, query: Query) -> Query:
        """A copy's weight is the number of its edges before."""
        sizes, ends = self._unfolded.family.sizes, int(not self._closed)
        lengths = np.bincount(self._slot_of, minlength=len(self._graph.target)).astype(np.int64)
        return replace(
            query,
            host=replace(query.host, vertex_weight=NO_NUMBERS, slot_weight=lengths),
            goal=BY_WEIGHT if query.goal == BY_SIZE else query.goal,
            weight_range=(sizes[0] - ends, sizes[-1] - ends),
        )

    def answer(self, answer: Any) -> Any:
        """That for the unfolded query. Copies have `unfold`."""
        goal = self._unfolded.goal
        if goal == BY_SIZE:
            return Counted({(edges + (not self._closed), ()): copies for edges, copies in answer.items()})
        if goal == BY_EDGE:
            return answer[self._slot_of]
        if goal == BY_VERTEX:
            rows, tails, heads = self._runs
            like = np.arange(self._unfolded.host.n)
            like[rows.target] = np.repeat(
                np.where(_passed_through(self._unfolded)[tails], tails, heads), rows.degrees()
            )
            return answer[self._number[like]]
        return answer

    def unfold(self, copy: Copy) -> Copy:
        stops, images = self._staying[copy[1]].tolist(), []
        for v, following in zip(stops, [*stops[1:], stops[0] if self._closed else -1], strict=True):
            images += [v, *self._between.get((v, following), ())]
        return len(images), images

    @cached_property
    def _between(self) -> dict[tuple[int, int], list[int]]:
        rows, tails, heads = self._runs
        ends = zip(tails.tolist(), heads.tolist(), strict=True)
        between = {pair: rows.row(i).tolist() for i, pair in enumerate(ends)}
        return between | {(head, tail): run[::-1] for (tail, head), run in between.items()}
