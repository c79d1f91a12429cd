"""Dense tables for trees and connected graphs, one or any number of them, along a sweep."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.block_costs import GAP_BITS, unlimited_bits
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base, frontier
from planarcount._methods.tables.dense.base import Dense, DenseCost
from planarcount._methods.tables.growth import CYCLE, Growth
from planarcount._native import Control

_NONE_GONE = 0  # the first layer is no vertex


class BlockRule(NamedTuple):
    """See native/dense/block_machine.hpp."""

    layers: int
    left: int
    hub: int
    gone: int
    linked: int
    barred: int
    induced: bool
    acyclic: bool
    single: bool
    adopts: bool
    shift: int
    last: bool


@dataclass(frozen=True, eq=False)
class DenseBlocks(Dense):
    """`usable` has those of the host's edges that a copy may take, and `model` is that of the sparse tables."""

    host: Csr
    usable: Csr
    growth: Growth
    counters: Counters
    model: Model

    @cached_property
    def _rows(self) -> list[list[int]]:
        return frontier.rows_of(self.host)

    def _sweep(self, order: Ints, schedule: _native.Schedule) -> Ints:
        start = frontier.heaviest_start(order, schedule.nodes().reshape(-1, 5))
        return frontier.connected_order(self._rows, order, start)

    def _window(self, gone: int) -> tuple[int, int]:
        """The sizes that can still lead to one that is wanted."""
        return max(self.counters.low - (self.host.n - gone), 0), self.counters.high

    def _bits(self, sweep: Ints, widths: Ints) -> Floats:
        bits = np.array([unlimited_bits(self.growth, width) for width in range(widths.max() + 1)])[widths]
        if not self.growth.decides_early:
            return np.asarray(bits)
        # An edge lies within the frontier from when both its ends are reached until one is swept.
        time, tails, heads = np.argsort(sweep), self.host.sources(), self.host.target
        reached = time.copy()
        np.minimum.at(reached, tails, time[heads])
        ends = np.maximum(reached[tails], reached[heads]), np.minimum(time[tails], time[heads])
        inner = np.cumsum(np.bincount(ends[0], None, self.host.n) - np.bincount(ends[1], None, self.host.n)) // 2
        return np.asarray(bits + GAP_BITS * np.maximum(widths - 1 - inner, 0))

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        sweep = self._sweep(order, schedule)
        widths = frontier.frontier_sizes(self.host, sweep)[0]
        if widths.max() >= base.MOST_LAYERS or (bits := self._bits(sweep, widths)).max() > base.MOST_STATE_BITS:
            return None
        states, swept = np.exp2(bits), np.arange(1, self.host.n + 1)
        limbs = base.limbs_of(np.minimum(self.model.bits_a_vertex * swept, self.model.value_bits))
        words = limbs * np.minimum(swept + 1, self.model.coefficients)
        wiring = _rates.DENSE_BLOCK_STEP_SECONDS + _rates.DENSE_BLOCK_ROOT_SECONDS * np.sqrt(states)
        links = _rates.DENSE_BLOCK_FACTOR * (1 if self.growth.decides_early else 2)
        return base.total_cost(float((links * base.summing_seconds(states, words) + wiring).sum()), states, words)

    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        around = frontier.rotations(self.host, control)
        if around is None:
            raise _native.Tangled
        sweep = self._sweep(order, schedule)
        weights = np.exp2(self._bits(sweep, frontier.frontier_sizes(self.host, sweep)[0])).tolist()
        engine, table = _native.DenseEngine(), _native.DenseTable()
        steps = base.with_progress(self._steps(around, sweep), weights, control)
        for gone, rules in enumerate(steps):
            for rule in rules:
                _native.merge_densely(engine, control, rule, table, *self._window(gone + (rule.gone != _NONE_GONE)))
        return base.series_of(table, *self._window(self.host.n))

    def _steps(self, around: list[list[int]], sweep: Ints) -> Iterator[list[BlockRule]]:
        """For each vertex, the rules that eliminate it. An induced copy takes one for each new vertex."""
        growth, usable = self.growth, frontier.rows_of(self.usable)
        modes = growth.decides_early, bool(growth.fatal & CYCLE), growth.single, growth.adopts
        for step, (vertex, layers, new) in enumerate(frontier.frontiers(around, sweep)):
            if len(layers) >= base.MOST_LAYERS:
                raise _native.Tangled
            rules = []
            hubs = new if growth.decides_early and new else [vertex]
            for turn, hub in enumerate(hubs, 1):
                present = [other for other in layers if other not in hubs[turn:]]
                layer = {other: place for place, other in enumerate(present, 1)}
                bit = {other: 1 << place for other, place in layer.items()}
                fresh = hubs[turn - 1 : turn] if growth.decides_early and new else new
                left = sum(bit.values()) - sum(map(bit.__getitem__, fresh)) + (step > 0 or turn > 1)
                # The edges of an old vertex of an induced copy were taken when their second ends were new.
                takes_edges = bool(new) or not growth.decides_early
                linked, neighbours = (sum(bit.get(v, 0) for v in rows[hub]) * takes_edges for rows in (usable, around))
                gone = layer[vertex] if turn == len(hubs) else _NONE_GONE
                last = gone != _NONE_GONE and step == self.host.n - 1
                ends = len(present) + 1, left, layer[hub], gone, linked, neighbours - linked
                rules.append(BlockRule(*ends, *modes, int(self.counters.sized), last))
            yield rules
