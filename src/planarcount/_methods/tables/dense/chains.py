"""Dense tables for paths and cycles without direction, along a sweep."""

from dataclasses import dataclass
from functools import cache, cached_property
from math import comb
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Bools, Floats, Ints
from planarcount._graph.graph import BOTH
from planarcount._host import Host, Rules
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base, frontier
from planarcount._methods.tables.dense.base import Dense, DenseCost
from planarcount._native import Control
from planarcount._pattern.family import Chain

_DOUBLE_FACTOR = 4 / 3  # more states for each frontier vertex that the chain may already have passed through
_VALUE_BITS_A_CYCLE = 0.8  # what each independent cycle of the swept part adds to the length of a count
_TAILS_WIRING = 2  # the automata of a path also keep track of its finished ends
_PINNED_TAIL_FACTOR = 1.7  # more states for a strand to a pin; exact if the pin is on the outer face


class ChainRule(NamedTuple):
    """See native/dense/machines.hpp."""

    layers: int
    left: int
    own: int
    neighbours: int
    usable: int
    closed: bool
    induced: bool
    may_leave_out: bool
    may_be_inner: bool
    may_end: bool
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
def _pairings(width: int, tails: int) -> float:
    """The ways for strands that do not cross to end on a frontier, with up to so many that lead to a path's end."""
    ways = sum(comb(width, 2 * j) * comb(2 * j, j) // (j + 1) for j in range(width // 2 + 1))
    return ways + (width * _pairings(width - 1, tails - 1) / tails if tails and width else 0)


@dataclass(frozen=True, eq=False)
class DenseChains(Dense):
    """The size is the number of the chain's vertices, and no count has more than `value_bits`."""

    host: Host
    rules: Rules
    chain: Chain
    counters: Counters
    value_bits: float

    @cached_property
    def _rows(self) -> list[list[int]]:
        return frontier.rows_of(self.host)

    @cached_property
    def _spans(self) -> bool:
        return self.counters.sized and self.counters.low == self.host.n

    @cached_property
    def _powers(self) -> _Powers:
        host = self.host
        if not self.counters.sized or self._spans:
            return _Powers(np.zeros(host.n, bool), 1, self.counters.low)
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

    def _sweep(self, order: Ints, schedule: _native.Schedule) -> Ints:
        start = frontier.heaviest_start(order, schedule.nodes().reshape(-1, 5))
        return frontier.connected_order(self._rows, order, start)

    def _windows(self, sweep: Ints) -> tuple[Ints, Ints]:
        """After each step, the least and the greatest power that can still lead to a size that is wanted."""
        counted, stride, offset = self._powers
        low, high = -((offset - self.counters.low) // stride), (self.counters.high - offset) // stride
        swept = np.cumsum(counted[sweep], dtype=np.int32)
        return np.maximum(low - (swept[-1] - swept), 0), np.minimum(swept, high)

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        sweep = self._sweep(order, schedule)
        widths, doubles = frontier.frontier_sizes(self.host, sweep)
        if widths.max() >= base.MOST_LAYERS:
            return None
        states = self._states(sweep, widths) * _DOUBLE_FACTOR**doubles
        if states.max() > 2**base.MOST_STATE_BITS:
            return None
        low, high = self._windows(sweep)
        cycles = np.linspace(0, max(self.host.m - self.host.n, 0), self.host.n)
        words = np.maximum(high - low + 1, 1) * base.limbs_of(np.minimum(_VALUE_BITS_A_CYCLE * cycles, self.value_bits))
        wiring = _rates.DENSE_CHAIN_STEP_SECONDS + _rates.DENSE_CHAIN_ROOT_SECONDS * np.sqrt(states)
        wiring *= 1 if self.chain.closed else _TAILS_WIRING
        seconds = _rates.DENSE_CHAIN_FACTOR * base.summing_seconds(states, words) + wiring
        return base.total_cost(float(seconds.sum()), states, words)

    def _states(self, sweep: Ints, widths: Ints) -> Floats:
        def pairings(tails: int) -> Floats:
            return np.array([_pairings(width, tails) for width in range(widths.max() + 1)], float)[widths]

        if self.chain.closed:
            return pairings(0)
        ends = np.cumsum(self._takes(*self.chain.ends)[sweep])
        return np.where(ends > 2, pairings(2), pairings(0) * _PINNED_TAIL_FACTOR ** np.minimum(ends, 2))

    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        around = frontier.rotations(self.host, control)
        if around is None:
            raise _native.Tangled
        sweep = self._sweep(order, schedule)
        weights = self._states(sweep, frontier.frontier_sizes(self.host, sweep)[0]).tolist()
        engine, table = _native.DenseEngine(), _native.DenseTable()
        windows = list(zip(*(ends.tolist() for ends in self._windows(sweep)), strict=True))
        for rule, window in base.with_progress(zip(self._rules(around, sweep), windows, strict=True), weights, control):
            engine.chain(control, rule, table, *window)
        _, stride, offset = self._powers
        return {stride * power + offset: copies for power, copies in base.series_of(table, *windows[-1]).items()}

    def _rules(self, around: list[list[int]], sweep: Ints) -> list[ChainRule]:
        chain, host = self.chain, self.host
        inner = self._takes(chain.inner, chain.ends[0]) if chain.closed else self._takes(chain.inner)
        ending = self._takes(*chain.ends) & (not chain.closed)
        optional = ~self._by_vertex(self.counters.required) & (not self._spans)
        roles = np.column_stack((optional, inner, ending)).tolist()
        usable = self._usable_rows()
        counted = self._powers.counted.tolist()
        rules = []
        for step, (vertex, layers, new) in enumerate(frontier.frontiers(around, sweep)):
            if len(layers) > base.MOST_LAYERS:
                raise _native.Tangled
            bit = {other: 1 << layer for layer, other in enumerate(layers)}
            may_leave_out, may_be_inner, may_end = roles[vertex]
            rule = ChainRule(
                layers=len(layers),
                left=sum(bit.values()) - sum(bit[other] for other in new),
                own=layers.index(vertex),
                neighbours=sum(bit.get(other, 0) for other in around[vertex]),
                usable=sum(bit.get(other, 0) for other in usable[vertex]),
                closed=chain.closed,
                induced=self.rules.induced,
                may_leave_out=may_leave_out,
                may_be_inner=may_be_inner,
                may_end=may_end,
                used_shift=int(counted[vertex]),
                first=step == 0,
                last=step == host.n - 1,
            )
            rules.append(rule)
        return rules

    def _usable_rows(self) -> list[list[int]]:
        if not len(self.host.kind):
            return self._rows if self.rules.edge[self.chain.forward, BOTH] else [[] for _ in self._rows]
        return frontier.rows_of(self.host.keeping(self.rules.edge[self.chain.forward][self.host.kind]))
