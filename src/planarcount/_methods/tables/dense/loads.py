"""Dense tables for packings of several kinds and for sets of cycles, where a state is each boundary vertex's load.

An item loads each of its vertices, and a vertex ends up full or, unless the copy is spanning, empty. A cycle's edges
are items that load their ends by half.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base
from planarcount._methods.tables.dense.base import Dense, DenseCost
from planarcount._methods.tables.dense.contraction import Item, Operation, contraction
from planarcount._methods.tables.details import deep_vertices
from planarcount._native import Control

_STATE_BITS = 64  # of a machine, which has as many for each layer as a full load
_THIRD_LOAD_BITS = 0.58  # for a boundary vertex that may have two edges already
_PARITY_BITS = 1.0  # strands have two ends each
_BALANCE_BITS = 0.5  # for each doubling of the width, if a bipartite host is covered: both sides have equal loads
_OPEN_SHARED_BITS = 1.0  # as for packings of one kind
_COVER_BITS = 0.93  # for each boundary vertex
_MOST_BITS_A_VERTEX = 3  # that one eliminated vertex adds to the states
_VALUE_BITS = 0.6  # what an eliminated vertex adds to the length of a count


class Load(NamedTuple):
    """Items of one kind."""

    rows: Ints
    load: int
    grows: bool  # whether each adds to the size


class LoadRule(NamedTuple):
    """See native/dense/load_machine.hpp."""

    layers: int
    left: int
    right: int
    closed: int
    offered: int
    met: int
    items: list[int]
    full: int
    may_leave_out: bool


@dataclass(frozen=True, eq=False)
class DenseLoads(Dense):
    host: Csr
    loads: list[Load]
    full: int
    counters: Counters
    spanning: bool
    per_deep: float  # as in a `Model`

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        left, right, size, width, doubles = schedule.nodes().reshape(-1, 5).T
        if width.max() >= self._most_layers:
            return None
        deep = deep_vertices(self.host, order, schedule, control) if self.per_deep else 0
        bits = np.clip(self._state_bits(width, doubles) - self.per_deep * deep, 0, _MOST_BITS_A_VERTEX * size)
        states, rows = np.exp2(bits), 1.0 + np.minimum(size // self.counters.type_vertices[0], self.counters.high)
        limbs = base.limbs_of(_VALUE_BITS * size.astype(float))
        joins = np.flatnonzero(right >= 0)
        a, b = left[joins], right[joins]
        products = states[joins] * rows[a] * rows[b] * 2**_OPEN_SHARED_BITS
        each = _rates.DENSE_PRODUCT_SECONDS + _rates.DENSE_LIMB_PRODUCT_SECONDS * limbs[a] * limbs[b]
        if bits.max() > base.MOST_STATE_BITS:
            return None
        summing = base.summing_seconds(states, rows * limbs).sum()
        wiring = _rates.DENSE_PACKING_NODE_SECONDS + _rates.DENSE_PACKING_ROOT_SECONDS * np.sqrt(states)
        return base.total_cost(float(summing + (products * each).sum() + wiring.sum()), states, rows * limbs)

    @property
    def _most_layers(self) -> int:
        return min(base.MOST_LAYERS, _STATE_BITS // self.full)

    def _state_bits(self, width: Ints, doubles: Ints) -> Floats:
        bits = _COVER_BITS * width if self.full == 1 else width + _THIRD_LOAD_BITS * doubles - _PARITY_BITS
        if self.spanning and self._bipartite:
            bits = bits - _BALANCE_BITS * np.log2(np.maximum(width / 2, 1))
        return np.asarray(bits)

    @cached_property
    def _bipartite(self) -> bool:
        side = self.host.breadth_first()[1] % 2
        return bool((side[self.host.sources()] != side[self.host.target]).all())

    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        time = np.argsort(order)
        kinds: dict[Item, list[Load]] = defaultdict(list)
        for load in self.loads:
            for item in np.sort(time[load.rows]).tolist():
                kinds[tuple(item)].append(load)
        operations = contraction(self.host.n, list(kinds), False)
        bags = [sorted(operation.bag(), reverse=True) for operation in operations]
        if max(map(len, bags)) > self._most_layers:
            raise _native.Tangled
        engine = _native.DenseEngine()
        tables: dict[int, _native.DenseTable] = defaultdict(_native.DenseTable)
        weights = [2.0 ** len(bag) for bag in bags]
        for operation, bag in base.with_progress(zip(operations, bags, strict=True), weights, control):
            right = None if operation.right is None else tables.pop(operation.right)
            rule = self._rule(operation, bag, kinds)
            _native.load_densely(engine, control, rule, tables[operation.left], right, 0, self.counters.high)
        return base.series_of(tables[operations[-1].left], self.counters.low, self.counters.high)

    def _rule(self, step: Operation, bag: list[int], kinds: dict[Item, list[Load]]) -> LoadRule:
        bit = {vertex: 1 << layer for layer, vertex in enumerate(bag)}
        sets = step.left_scope, step.right_scope, step.closed, step.offered, step.met
        left, right, closed, offered, met = (sum(map(bit.__getitem__, vertices)) for vertices in sets)
        items = []
        for item in step.items:
            for kind in kinds[item]:
                items += [sum(map(bit.__getitem__, item)), kind.load, int(kind.grows)]
        return LoadRule(len(bag), left, right, closed, offered, met, items, self.full, not self.spanning)
