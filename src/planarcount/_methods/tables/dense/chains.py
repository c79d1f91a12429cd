"""Dense tables for paths and cycles, along a sweep."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Bools, Floats, Ints, Wholes
from planarcount._graph.graph import BOTH
from planarcount._host import Host, Rules
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base, frontier
from planarcount._methods.tables.dense.base import DenseCost
from planarcount._methods.tables.dense.passes import Effort, Step, Stepped, within_reach
from planarcount._methods.tables.dense.tolls import Taken, Tolls, coded
from planarcount._native import Control, DenseTable, DenseWiring
from planarcount._pattern.family import Chain

_DOUBLE_FACTOR = 4 / 3  # more states for each frontier vertex that the chain may already have passed through
_VALUE_BITS_A_CYCLE = 0.8  # what each independent cycle of the swept part adds to the length of a count
_TAILS_WIRING = 2  # the automata of a path also keep track of its finished ends
_DIRECTIONS = 2  # of a strand, if all edges may be taken both ways
_DIRECTED_WIRING = 4  # the automata then tell which strands can have which direction
_PINNED_TAIL_FACTOR = 1.7  # more states for a strand to a pin; exact if the pin is on the outer face


class ChainRule(NamedTuple):
    """See native/dense/machines.hpp."""

    layers: int
    left: int
    own: int
    neighbours: int
    usable_in: int
    usable_out: int
    forced: int
    edge_tolls: list[int]
    used_toll: int
    directed: bool
    closed: bool
    induced: bool
    may_leave_out: bool
    may_be_inner: bool
    may_start: bool
    may_finish: bool
    used_shift: int
    first: bool
    last: bool


class _Powers(NamedTuple):
    """What the series counts: the chain's vertices among the `counted`. A chain with p of them has the size
    `stride` * p + `offset`.
    """

    counted: Bools
    stride: int
    offset: int


@cache
def _pairings(width: int, tails: int, directions: float) -> float:
    """The ways for strands that do not cross to end on a frontier, with up to so many that lead to a path's end."""
    ways = sum(comb(width, 2 * j) * comb(2 * j, j) // (j + 1) * directions**j for j in range(width // 2 + 1))
    return ways + (width * _pairings(width - 1, tails - 1, directions) / tails if tails and width else 0)


@dataclass(frozen=True, eq=False)
class DenseChains(Stepped):
    """The size is the number of the chain's vertices, and no plain count has more than `value_bits`.

    If `oriented`, a chain and its reverse are different copies.
    """

    host: Host
    rules: Rules
    chain: Chain
    counters: Counters
    value_bits: float
    tolls: Tolls | None = None
    oriented: bool = False

    @property
    def _counters(self) -> Counters:
        return self.tolls.counters if self.tolls else self.counters

    @cached_property
    def _usable(self) -> tuple[Bools, Bools]:
        """The slots by which the chain may come into their rows, and those by which it may leave."""
        host, chain = self.host, self.chain
        kinds = host.kind if len(host.kind) else np.full(len(host.target), BOTH)
        inward, outward = self.rules.edge[chain.backward][kinds], self.rules.edge[chain.forward][kinds]
        if self.tolls and self.tolls.forces:
            between, met = self.tolls.forced
            meets_all = met.reshape(2, -1) == between
            return inward & meets_all[0], outward & meets_all[1]
        return inward, outward

    @cached_property
    def _ways(self) -> int | None:
        """If direction can be left out, the copies that each chain without it stands for."""
        if not self.oriented:
            return 1
        tolls, n, slots = self.tolls, self.host.n, len(self.host.target)
        if not np.array_equal(*self._usable):
            return None
        if tolls and tolls.edge_factors and tolls.factors[n : n + slots] != tolls.factors[n + slots :]:
            return None
        first, last = map(self._takes, self.chain.ends)
        if self.chain.closed or np.array_equal(first, last):
            return 2
        # One end that can be nothing else fixes the way, though it does not tell which way an edge is taken.
        certain = self._by_vertex(self.counters.required) & ~self._takes(self.chain.inner)
        is_fixed = any(end.sum() == 1 and certain[end].all() for end in (first, last))
        return 1 if is_fixed and not (tolls and tolls.by_edge) else None

    @cached_property
    def _rows(self) -> list[list[int]]:
        return frontier.rows_of(self.host)

    @cached_property
    def _spans(self) -> bool:
        return self._counters.sized and self._counters.low == self.host.n

    @cached_property
    def _powers(self) -> _Powers:
        host = self.host
        if not self._counters.sized or self._spans:
            return _Powers(np.zeros(host.n, bool), 1, self._counters.low)
        side = host.breadth_first()[1] % 2 == 1
        ends = np.flatnonzero(self._takes(*self.chain.ends))
        # A chain alternates between the sides of a bipartite host. If its ends are known, one side tells its size.
        if (side[host.sources()] == side[host.target]).any() or not (self.chain.closed or len(ends) == 2):
            return _Powers(np.ones(host.n, bool), 1, 0)
        return _Powers(side, 2, 0 if self.chain.closed else 1 - int(side[ends].sum()))

    def _takes(self, *colours: int) -> Bools:
        return self._by_vertex(np.logical_or.reduce(self.rules.vertex[list(colours)]))

    def _by_vertex(self, by_colour: Bools) -> Bools:
        return by_colour[self.host.colour if len(self.host.colour) else np.zeros(self.host.n, np.int32)]

    def _windows(self, sweep: Ints) -> tuple[Ints, Ints]:
        """After each step, the least and the greatest power that can still lead to a size that is wanted."""
        counted, stride, offset = self._powers
        low, high = -((offset - self._counters.low) // stride), (self._counters.high - offset) // stride
        swept = np.cumsum(counted[sweep], dtype=np.int32)
        return np.maximum(low - (swept[-1] - swept), 0), np.minimum(swept, high)

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        sweep = frontier.sweep_for(self._rows, order, schedule)
        widths, doubles = frontier.frontier_sizes(self.host, sweep)
        if widths.max() >= base.MOST_LAYERS:
            return None
        states = self._states(sweep, widths) * _DOUBLE_FACTOR**doubles
        if states.max() > 2**base.MOST_STATE_BITS:
            return None
        wiring = _rates.DENSE_CHAIN_STEP_SECONDS + _rates.DENSE_CHAIN_ROOT_SECONDS * np.sqrt(states)
        wiring *= (1 if self.chain.closed else _TAILS_WIRING) * (1 if self._ways else _DIRECTED_WIRING)
        rows, limbs = self._rows_and_limbs(sweep)

        def summing(lengths: Floats) -> float:
            return _rates.DENSE_CHAIN_FACTOR * float(base.summing_seconds(states, rows * lengths).sum())

        forward, back = Effort(float(wiring.sum()), summing(limbs)), Effort()
        if self.goes_back:
            rest = self.rest_limbs(limbs)
            back = Effort(forward.wiring, summing(rest), base.multiplying_seconds(states * rows, limbs * rest))
        return self.priced_by_pass(forward, back, states, rows * limbs, 1, control)

    def _rows_and_limbs(self, sweep: Ints) -> tuple[Floats, Floats]:
        """After each step, the coefficients of a state and the limbs of each."""
        low, high = self._windows(sweep)
        swept = np.linspace(0, 1, self.host.n)
        bits = np.minimum(_VALUE_BITS_A_CYCLE * max(self.host.m - self.host.n, 0) * swept, self.value_bits)
        return np.maximum(high - low + 1, 1).astype(float), self.limbs(bits, swept)

    def _states(self, sweep: Ints, widths: Ints) -> Floats:
        directions = 1.0
        if self._ways is None:
            inward, outward = self._usable
            directions = _DIRECTIONS * float((inward & outward).sum() / max((inward | outward).sum(), 1))

        def pairings(tails: int) -> Floats:
            return np.array(
                [_pairings(width, tails, max(directions, 1.0)) for width in range(widths.max() + 1)], float
            )[widths]

        if self.chain.closed:
            return pairings(0)
        ends = np.cumsum(self._takes(*self.chain.ends)[sweep])
        return np.where(ends > 2, pairings(2), pairings(0) * _PINNED_TAIL_FACTOR ** np.minimum(ends, 2))

    def wire(self, control: Control, rule: object, left: DenseTable, right: DenseTable | None) -> DenseWiring:
        return _native.wire_chain(control, rule, left)

    def size_at(self, power: int) -> int:
        return self._powers.stride * power + self._powers.offset

    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        return {size: copies * (self._ways or 1) for size, copies in super().run(order, schedule, control).items()}

    def by_entry(self, credits: Wholes) -> Wholes:
        """Without direction, the credits of the edges are with the parts that lead in."""
        if self._ways != 2:
            return credits
        inward = credits[self.host.n :][: len(self.host.target)]
        return np.concatenate((2 * credits[: self.host.n], inward, inward))

    def steps(self, order: Ints, schedule: _native.Schedule, control: Control) -> list[Step]:
        around = frontier.rotations(self.host, control)
        if around is None:
            raise _native.Tangled
        sweep = frontier.sweep_for(self._rows, order, schedule)
        states = self._states(sweep, frontier.frontier_sizes(self.host, sweep)[0]).tolist()
        windows = zip(*(ends.tolist() for ends in self._windows(sweep)), strict=True)
        columns = self._rules(around, sweep), windows, states, np.multiply(*self._rows_and_limbs(sweep)).tolist()
        return [
            Step(rule, 0, None, window, taken, size, words, usual=0 if any(rule.edge_tolls) else rule.used_toll)
            for (rule, taken), window, size, words in zip(*columns, strict=True)
        ]

    def _roles(self) -> list[list[bool]]:
        """For each vertex, whether it may be left out, lie inside, start the path, and finish it."""
        chain = self.chain
        inner = self._takes(chain.inner, chain.ends[0]) if chain.closed else self._takes(chain.inner)
        ends = [self._takes(*chain.ends)] * 2 if self._ways else [self._takes(end) for end in chain.ends]
        optional = ~self._by_vertex(self._counters.required) & (not self._spans)
        roles: list[list[bool]] = np.column_stack(
            (optional, inner, *(end & (not chain.closed) for end in ends))
        ).tolist()
        return roles

    def _rules(self, around: list[list[int]], sweep: Ints) -> Iterator[tuple[ChainRule, Taken]]:
        host, tolls, roles = self.host, self.tolls, self._roles()
        start, counted = host.start.tolist(), self._powers.counted.tolist()
        inward, outward = (usable.tolist() for usable in self._usable)
        forced = tolls.forced[0].tolist() if tolls and tolls.forces else [0] * len(inward)
        for step, (vertex, layers, new) in enumerate(frontier.frontiers(around, sweep)):
            if len(layers) > base.MOST_LAYERS:
                raise _native.Tangled
            place = {other: layer for layer, other in enumerate(layers)}
            later = {
                slot: place[other] for slot, other in enumerate(self._rows[vertex], start[vertex]) if other in place
            }
            used_toll, edge_tolls, taken = self._tolls_at(vertex, later, len(layers))
            may_leave_out, may_be_inner, may_start, may_finish = roles[vertex]
            rule = ChainRule(
                layers=len(layers),
                left=(1 << len(layers)) - 1 - sum(1 << place[other] for other in new),
                own=place[vertex],
                neighbours=sum(1 << layer for layer in later.values()),
                usable_in=sum(inward[slot] << layer for slot, layer in later.items()),
                usable_out=sum(outward[slot] << layer for slot, layer in later.items()),
                forced=sum(1 << layer for slot, layer in later.items() if forced[slot]),
                edge_tolls=edge_tolls,
                used_toll=used_toll,
                directed=self._ways is None,
                closed=self.chain.closed,
                induced=self.rules.induced,
                may_leave_out=may_leave_out,
                may_be_inner=may_be_inner,
                may_start=may_start,
                may_finish=may_finish,
                used_shift=int(counted[vertex]),
                first=step == 0,
                last=step == host.n - 1,
            )
            yield rule, taken

    def _tolls_at(self, vertex: int, later: dict[int, int], layers: int) -> tuple[int, list[int], Taken]:
        """The vertex's, those of the layers, and what their sums stand for. `later` has the layer of each slot."""
        tolls, n, slots = self.tolls, self.host.n, len(self.host.target)
        if tolls is None:
            return 0, [], {}
        tolled = list(later) if tolls.edge_factors or tolls.by_edge else []
        edge_tolls = [0] * 2 * layers
        if self._ways is None:  # it takes at most one edge each way
            by_way, taken = coded([[(n + way * slots + slot,) for slot in tolled] for way in range(2)])
            for way, own in enumerate(by_way):
                for slot, toll in zip(tolled, own, strict=True):
                    edge_tolls[2 * later[slot] + way] = toll
        else:
            within_reach(2 ** len(tolled))
            bit = {slot: 1 << i for i, slot in enumerate(tolled)}
            choices = (some for number in range(3) for some in combinations(tolled, number))
            taken = {sum(map(bit.__getitem__, some)): tuple(n + slot for slot in some) for some in choices}
            for slot in tolled:
                edge_tolls[2 * later[slot]] = bit[slot]
        if not (tolls.vertex_factors or tolls.by_vertex):
            return 0, edge_tolls, taken if tolled else {}
        used = max(taken) + 1
        return used, edge_tolls, {0: ()} | {used + toll: (vertex, *entries) for toll, entries in taken.items()}
