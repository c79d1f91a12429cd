"""Dense tables for independent sets, and for packings of one kind of item that are not induced."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base
from planarcount._methods.tables.dense.base import Dense, DenseCost
from planarcount._methods.tables.dense.contraction import Operation, contraction
from planarcount._native import Control

# An independent set's boundary has 1 / (1 + this * its mean degree) bits for each vertex. That is exact for a path,
# which has 1.618 ** n such sets, and close for the square and the triangular lattice.
_CROWDING = 0.22
_COVER_BITS = 0.97  # for each boundary vertex, as a few sets cannot be covered
_PERFECT_BITS = 1.5  # fewer in all if no vertex is left out, which fixes a parity, and in a bipartite host a balance
_OPEN_SHARED_BITS = 1.0  # a vertex that both sides of a join may cover has 3 cases, not 2, and most joins have two such
_SET_VALUE_BITS, _COVER_VALUE_BITS = 0.6, 0.95  # what an eliminated vertex adds to the length of a count


class PackingRule(NamedTuple):
    """See native/dense/machines.hpp."""

    layers: int
    left: int
    right: int
    closed: int
    independent: bool
    items: list[int]
    must_stay_out: int
    offered: int
    met: int
    may_leave_out: bool
    chosen_shift: int
    left_out_shift: int


class DensePackings(Dense):
    """`items` has a row of vertices for each. The size is their number, and no count has more than `value_bits`."""

    def __init__(self, host: Csr, items: Ints, independent: bool, counters: Counters, value_bits: float) -> None:
        self._host, self._items, self._independent = host, items, independent
        self._unit: int = items.shape[1]
        self._value_bits = value_bits
        self._sized = counters.sized
        self._low, self._high = counters.low if counters.exact else 0, counters.high
        # Near a perfect packing, the vertices left out are the shorter series.
        self._slack = host.n - self._unit * self._low
        self._counts_left_out = self._sized and not independent and self._slack < self._high

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        left, right, size, width, _ = schedule.nodes().reshape(-1, 5).T
        if width.max() >= base.MOST_LAYERS - self._unit:
            return None
        bits = self._state_bits(size, width, schedule, control)
        states, rows = np.exp2(bits), self._coefficients(size)
        vertex_bits = _SET_VALUE_BITS if self._independent else _COVER_VALUE_BITS
        limbs = base.limbs_of(np.minimum(vertex_bits * size, self._value_bits))

        joins = np.flatnonzero(right >= 0)
        a, b = left[joins], right[joins]
        products = states[joins] * rows[a] * rows[b] * (1 if self._independent else 2**_OPEN_SHARED_BITS)
        each = _rates.DENSE_PRODUCT_SECONDS + _rates.DENSE_LIMB_PRODUCT_SECONDS * limbs[a] * limbs[b]
        # A join's table is stored only once the steps that narrow it are done, and those cost nothing of their own.
        narrows = (right < 0) & (left >= 0) & (width < width[left])
        passes_on = np.zeros(len(left), bool)
        passes_on[left[narrows | ((right >= 0) & (width == width[left]))]] = True
        stored = ~(passes_on & (narrows | (right >= 0)))
        if bits[stored].max() > base.MOST_STATE_BITS:
            return None
        summing = base.summing_seconds(states, rows * limbs)[stored].sum()
        summing *= 1 if self._independent else _rates.DENSE_COVER_FACTOR
        wiring = _rates.DENSE_PACKING_NODE_SECONDS + _rates.DENSE_PACKING_ROOT_SECONDS * np.sqrt(states)
        seconds = summing + (products * each).sum() + wiring.sum()
        return base.total_cost(float(seconds), states[stored], (rows * limbs)[stored])

    def _state_bits(self, size: Ints, width: Ints, schedule: _native.Schedule, control: Control) -> Floats:
        if self._independent:
            degree = 2 * schedule.inner_edges(control, self._host) / np.maximum(width, 1)
            return np.asarray(width / (1 + _CROWDING * degree))
        perfect = self._counts_left_out and not self._slack
        return np.maximum(_COVER_BITS * np.minimum(width, 2 * size * (self._unit - 1)) - _PERFECT_BITS * perfect, 0)

    def _coefficients(self, eliminated: Ints) -> Floats:
        if not self._sized:
            return np.ones(len(eliminated))
        if self._counts_left_out:
            return np.asarray(1.0 + np.minimum(eliminated, self._slack))
        most = np.minimum(eliminated / max(self._unit, 2), self._high)
        least = np.maximum(self._low - (self._host.n - eliminated) / self._unit, 0)
        return np.asarray(1.0 + np.maximum(most - least, 0))

    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        rules = _Rules(self._host, order, self._items, self._independent)
        operations = rules.operations()
        bags = [sorted(operation.bag(), reverse=True) for operation in operations]
        if max(map(len, bags)) > base.MOST_LAYERS:
            raise _native.Tangled
        engine = _native.DenseEngine()
        tables: dict[int, _native.DenseTable] = defaultdict(_native.DenseTable)
        shifts = int(self._sized and not self._counts_left_out), int(self._counts_left_out and self._slack > 0)
        may_leave_out = not self._counts_left_out or self._slack > 0
        weights = [2.0 ** len(bag) for bag in bags]
        for operation, bag in base.with_progress(zip(operations, bags, strict=True), weights, control):
            rule = rules.of(operation, bag, may_leave_out, *shifts)
            right = None if operation.right is None else tables.pop(operation.right)
            engine.pack(control, rule, tables[operation.left], right, *self._window(operation.eliminated))
        series = base.series_of(tables[operations[-1].left], *self._window(self._host.n))
        if self._counts_left_out:
            return {(self._host.n - left_out) // self._unit: copies for left_out, copies in series.items() if copies}
        return series

    def _window(self, eliminated: int) -> tuple[int, int]:
        """The powers that can still lead to a size that is wanted."""
        if not self._sized:
            return 0, 0
        if self._counts_left_out:
            return max(eliminated - self._unit * self._high, 0), self._slack
        return max(self._low - (self._host.n - eliminated) // self._unit, 0), self._high


class _Rules:
    """The host and the items, with each vertex named by its time. Later vertices come first in a word, so those that
    a join closes are the last layers of both its tables, and it reads each in runs.
    """

    def __init__(self, host: Csr, order: Ints, items: Ints, independent: bool) -> None:
        self._host, self._independent = host, independent
        self._time = np.argsort(order)
        self._items = self._time[items]

    @cached_property
    def _edges(self) -> list[tuple[int, ...]]:
        tails, heads = self._time[self._host.sources()], self._time[self._host.target]
        return list(zip(tails[tails < heads].tolist(), heads[tails < heads].tolist(), strict=True))

    @cached_property
    def _later(self) -> list[list[int]]:
        later: list[list[int]] = [[] for _ in range(self._host.n)]
        for tail, head in self._edges:
            later[tail].append(head)
        return later

    @cached_property
    def _barred(self) -> set[int]:
        return set(range(self._host.n)) - set(self._items.ravel().tolist())

    def operations(self) -> list[Operation]:
        items = self._edges if self._independent else list(map(tuple, self._items.tolist()))
        return contraction(self._host.n, items, self._independent)

    def of(self, step: Operation, bag: list[int], may_leave_out: bool, chosen: int, left_out: int) -> PackingRule:
        bit = {vertex: 1 << layer for layer, vertex in enumerate(bag)}

        def mask(vertices: Iterable[int]) -> int:
            return sum(map(bit.__getitem__, vertices))

        if self._independent:
            items = [bit[tail] | bit[head] for tail in bag for head in self._later[tail] if head in bit]
        else:
            items = list(map(mask, step.items))
        return PackingRule(
            layers=len(bag),
            left=mask(step.left_scope),
            right=mask(step.right_scope),
            closed=mask(step.closed),
            independent=self._independent,
            items=items,
            must_stay_out=mask(self._barred.intersection(bag)) if self._independent else 0,
            offered=mask(step.offered),
            met=mask(step.met),
            may_leave_out=may_leave_out,
            chosen_shift=chosen,
            left_out_shift=left_out,
        )
