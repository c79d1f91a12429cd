"""Dense tables for independent sets, and for packings of one kind of item that are not induced."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from math import prod
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base
from planarcount._methods.tables.dense.base import DenseCost
from planarcount._methods.tables.dense.contraction import Item, Operation, contraction
from planarcount._methods.tables.dense.leaves import Core, core_of
from planarcount._methods.tables.dense.numbers import Ratio
from planarcount._methods.tables.dense.passes import Effort, Step, Stepped, within_reach
from planarcount._methods.tables.dense.tolls import Entries, Taken, Tolls, coded
from planarcount._native import Control, DenseTable, DenseWiring

# An independent set's boundary has 1 / (1 + this * its mean degree) bits for each vertex. That is exact for a path,
# which has 1.618 ** n such sets, and close for the square and the triangular lattice.
_CROWDING = 0.22
_COVER_BITS = 0.97  # for each boundary vertex, as a few sets cannot be covered
_PERFECT_BITS = 1.5  # fewer in all if no vertex is left out, which fixes a parity, and in a bipartite host a balance
_OPEN_SHARED_BITS = 1.0  # a vertex that both sides of a join may cover has 3 cases, not 2, and most joins have two such
_SET_VALUE_BITS, _COVER_VALUE_BITS = 0.6, 0.95  # what an eliminated vertex adds to the length of a count
_TOLLED_VERTICES = 6  # of an independent set, in one step. Each doubles the tolls, but fewer steps then have any
_WIDE_TOLLED_VERTICES, _WIDE_BAG = 10, 18  # the same where tolls have no factors, and the tables dwarf their credits
_CHEAP_BAG = 3  # a step with so many vertices fewer than the largest costs too little to spare it tolls


class PackingRule(NamedTuple):
    """See native/dense/machines.hpp."""

    layers: int
    left: int
    right: int
    closed: int
    independent: bool
    items: list[int]
    must_stay_out: int
    tolls: list[int]
    offered: int
    met: int
    may_leave_out: int
    chosen_shift: int
    left_out_shift: int


class DensePackings(Stepped):
    """`items` has a row of vertices for each. The size is their number, and no count has more than `value_bits`."""

    def __init__(
        self,
        host: Csr,
        items: Ints,
        independent: bool,
        counters: Counters,
        value_bits: float,
        tolls: Tolls | None = None,
    ) -> None:
        self._host, self._items, self._independent, self.tolls = host, items, independent, tolls
        counters = tolls.counters if tolls else counters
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
        limbs = self._limbs(size)

        # A join's table is stored only once the steps that narrow it are done, and those cost nothing of their own.
        narrows = (right < 0) & (left >= 0) & (width < width[left])
        passes_on = np.zeros(len(left), bool)
        passes_on[left[narrows | ((right >= 0) & (width == width[left]))]] = True
        stored = ~(passes_on & (narrows | (right >= 0)))
        if bits[stored].max() > base.MOST_STATE_BITS:
            return None
        joins = np.flatnonzero(right >= 0)
        a, b = left[joins], right[joins]
        products = states[joins] * rows[a] * rows[b] * (1 if self._independent else 2**_OPEN_SHARED_BITS)

        def summing(lengths: Floats) -> float:
            seconds = float(base.summing_seconds(states, rows * lengths)[stored].sum())
            return seconds * (1 if self._independent else _rates.DENSE_COVER_FACTOR)

        wiring = float((_rates.DENSE_PACKING_NODE_SECONDS + _rates.DENSE_PACKING_ROOT_SECONDS * np.sqrt(states)).sum())
        forward = Effort(wiring, summing(limbs), base.multiplying_seconds(products, limbs[a] * limbs[b]))
        back, tolled = Effort(), 1 / _TOLLED_VERTICES if self._independent else 1
        if self.goes_back:
            rest = self.rest_limbs(limbs)
            in_joins = base.multiplying_seconds(2 * products, rest[joins] * (limbs[a] + limbs[b]) / 2)
            in_steps = base.multiplying_seconds((states * rows)[stored], (limbs * rest)[stored])
            back = Effort(wiring, summing(rest), in_joins + tolled * in_steps)
        return self.priced_by_pass(forward, back, states[stored], (rows * limbs)[stored], tolled, control)

    def _limbs(self, eliminated: Ints) -> Floats:
        vertex_bits = _SET_VALUE_BITS if self._independent else _COVER_VALUE_BITS
        return self.limbs(np.minimum(vertex_bits * eliminated, self._value_bits), eliminated / self._host.n)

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

    @cached_property
    def _core(self) -> Core | None:
        may_fold = self.tolls is None and not self._sized and (self._independent or self._unit == 2)
        return core_of(self._host, self._items, self._independent) if may_fold else None

    @property
    def multiplies(self) -> bool:
        return self._core is not None or super().multiplies

    def factor(self, entries: Entries) -> Ratio:
        return (prod(map(self._core.factors.__getitem__, entries)), 1) if self._core else super().factor(entries)

    def steps(self, order: Ints, schedule: _native.Schedule, control: Control) -> list[Step]:
        rules = (
            _CoreRules(self._core, order, self._independent)
            if self._core
            else _Rules(self._host, order, self._items, self._independent, self.tolls)
        )
        operations = rules.operations()
        bags = [sorted(operation.bag(), reverse=True) for operation in operations]
        if max(map(len, bags)) > base.MOST_LAYERS:
            raise _native.Tangled
        shifts = int(self._sized and not self._counts_left_out), int(self._counts_left_out and self._slack > 0)
        may_leave_out = not self._counts_left_out or self._slack > 0
        eliminated = ints([operation.eliminated for operation in operations])
        words = (self._coefficients(eliminated) * self._limbs(eliminated)).tolist()
        steps = []
        for operation, bag, (tolls, taken), each in zip(
            operations, bags, rules.tolls(operations, bags), words, strict=True
        ):
            rule = rules.of(operation, bag, tolls, may_leave_out, *shifts)
            window = self._window(operation.eliminated)
            steps.append(Step(rule, operation.left, operation.right, window, taken, 2.0 ** len(bag), each))
        return steps

    def wire(self, control: Control, rule: object, left: DenseTable, right: DenseTable | None) -> DenseWiring:
        return _native.wire_packing(control, rule, left, right)

    def size_at(self, power: int) -> int:
        return (self._host.n - power) // self._unit if self._counts_left_out else power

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

    def __init__(self, host: Csr, order: Ints, items: Ints, independent: bool, tolls: Tolls | None) -> None:
        self._host, self._independent, self._tolls = host, independent, tolls
        self._vertices: list[int] = order.tolist()
        self._time = np.argsort(order)
        self._parts = np.arange(len(items))
        self._required: set[int] = set()
        if tolls and tolls.forces:
            # The ends of forced edges must be used, and only by items that have all the forced edges at their vertices.
            between, met = tolls.forced
            due = np.bincount(host.sources(), between, host.n)
            self._parts = np.flatnonzero(due[items].sum(axis=1) == 2 * met)
            self._required = set(self._time[due > 0].tolist())
        self._items = self._time[items[self._parts]]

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

    def tolls(self, operations: list[Operation], bags: list[list[int]]) -> list[tuple[list[int], Taken]]:
        """For each operation, the tolls of its items or its layers, and what their sums stand for."""
        tolls = self._tolls
        if tolls is None or not (tolls.multiplies or tolls.by_vertex or tolls.by_edge):
            return [([], {})] * len(operations)
        if self._independent:
            return list(map(self._layer_tolls, bags, _tolled_vertices(operations, bags, bags, tolls.multiplies)))
        entries = {
            tuple(item): (self._host.n + part, *map(self._vertices.__getitem__, item))
            for part, item in zip(self._parts.tolist(), self._items.tolist(), strict=True)
        }
        return [_item_tolls(operation.items, entries) for operation in operations]

    def _layer_tolls(self, bag: list[int], tolled: list[int]) -> tuple[list[int], Taken]:
        if not tolled:
            return [], {}
        within_reach(2 ** len(tolled))
        tolls, taken = coded([[(self._vertices[vertex],)] for vertex in tolled])
        own = {vertex: toll for vertex, (toll,) in zip(tolled, tolls, strict=True)}
        return [own.get(vertex, 0) for vertex in bag], taken

    def of(
        self, step: Operation, bag: list[int], tolls: list[int], may_leave_out: bool, chosen: int, left_out: int
    ) -> PackingRule:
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
            tolls=tolls,
            offered=mask(step.offered),
            met=mask(step.met),
            may_leave_out=(1 << len(bag)) - 1 - mask(self._required.intersection(bag)) if may_leave_out else 0,
            chosen_shift=chosen,
            left_out_shift=left_out,
        )


class _CoreRules(_Rules):
    """The same where pendant trees are folded into factors."""

    def __init__(self, core: Core, order: Ints, independent: bool) -> None:
        super().__init__(core.host, core.order(order), core.items, independent, None)
        self._idle = [core.entries(vertex, used=False) for vertex in self._vertices]
        self._used = [core.entries(vertex, used=True) for vertex in self._vertices]
        self._alone = [(time,) for time, vertex in enumerate(self._vertices) if core.factors[2 * vertex]]

    def operations(self) -> list[Operation]:
        if self._independent:
            return super().operations()
        return contraction(self._host.n, [*map(tuple, self._items.tolist()), *self._alone], False)

    def tolls(self, operations: list[Operation], bags: list[list[int]]) -> list[tuple[list[int], Taken]]:
        if self._independent:
            stems = [[vertex for vertex in bag if self._idle[vertex] or self._used[vertex]] for bag in bags]
            return list(map(self._stem_tolls, bags, _tolled_vertices(operations, bags, stems, True)))
        entries: dict[Item, Entries] = {(u, v): self._used[u] + self._used[v] for u, v in self._items.tolist()}
        entries |= {item: self._idle[item[0]] for item in self._alone}
        return [
            _item_tolls(each.items, entries) if any(map(entries.get, each.items)) else ([], {}) for each in operations
        ]

    def _stem_tolls(self, bag: list[int], tolled: list[int]) -> tuple[list[int], Taken]:
        if not tolled:
            return [], {}
        within_reach(2 ** len(tolled))
        taken: list[Entries] = [()]
        for vertex in tolled:
            taken = [earlier + own[vertex] for own in (self._idle, self._used) for earlier in taken]
        own_toll = {vertex: 1 << place for place, vertex in enumerate(tolled)}
        return [own_toll.get(vertex, 0) for vertex in bag], dict(enumerate(taken))


def _item_tolls(items: list[Item], entries: dict[Item, Entries]) -> tuple[list[int], Taken]:
    """Items with the same first vertex exclude one another."""
    if not items:
        return [], {}
    groups: dict[int, list[Item]] = defaultdict(list)
    for item in items:
        groups[min(item)].append(item)
    tolls, taken = coded([[entries[item] for item in group] for group in groups.values()])
    own = dict(zip(chain(*groups.values()), chain(*tolls), strict=True))
    return [own[item] for item in items], taken


def _tolled_vertices(
    operations: list[Operation], bags: list[list[int]], payers: list[list[int]], multiplies: bool
) -> list[list[int]]:
    """A vertex of an independent set may pay in any one step that has it among its `payers`. Small steps take what
    they can. A large one waits for a full set, unless it is the last chance for some.
    """
    steps = [i for i, operation in enumerate(operations) if operation.right is None]
    last_chance = {vertex: i for i in steps for vertex in payers[i]}
    cheap = max(map(len, bags)) - _CHEAP_BAG
    tolled: list[list[int]] = [[] for _ in operations]
    for i in sorted(steps, key=lambda i: min(len(bags[i]), cheap + 1)):
        waiting = sorted((vertex for vertex in payers[i] if vertex in last_chance), key=last_chance.__getitem__)
        due = sum(last_chance[vertex] <= i for vertex in waiting)
        full = _TOLLED_VERTICES if multiplies or len(bags[i]) < _WIDE_BAG else _WIDE_TOLLED_VERTICES
        if len(bags[i]) <= cheap or due or len(waiting) >= full:
            tolled[i] = waiting[: max(due, full)]
        for vertex in tolled[i]:
            del last_chance[vertex]
    return tolled
