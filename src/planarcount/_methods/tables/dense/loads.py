"""Dense tables for packings of several kinds and for sets of cycles, where a state is each boundary vertex's load.

An item loads each of its vertices, and a vertex ends up full or, unless the copy is spanning, empty. A cycle's edges
are items that load their ends by half.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import prod
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._graph.structure import two_colouring
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense import base
from planarcount._methods.tables.dense.base import DenseCost
from planarcount._methods.tables.dense.contraction import Item, Operation, contraction
from planarcount._methods.tables.dense.passes import Step, Stepped, within_reach
from planarcount._methods.tables.dense.tolls import Entries, Taken, Tolls, coded
from planarcount._methods.tables.details import deep_vertices
from planarcount._native import Control, DenseTable, DenseWiring

_STATE_BITS = 64  # of a machine, which has as many for each layer as a full load
_THIRD_LOAD_BITS = 0.58  # for a boundary vertex that may have two edges already, or an item beside edges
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
    parts: Ints  # each one's number among the spec's


class _Choice(NamedTuple):
    """An item, whose vertices are named by their times."""

    vertices: Item
    load: int
    grows: bool
    part: int


class LoadRule(NamedTuple):
    """See native/dense/load_machine.hpp."""

    layers: int
    left: int
    right: int
    closed: int
    offered: int
    met: int
    items: list[int]
    used_tolls: list[int]
    full: int
    may_leave_out: bool


@dataclass(frozen=True, eq=False)
class DenseLoads(Stepped):
    host: Csr
    loads: list[Load]
    full: int
    counters: Counters
    spanning: bool
    per_deep: float  # as in a `Model`
    tolls: Tolls | None

    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        left, right, size, width, doubles = schedule.nodes().reshape(-1, 5).T
        if width.max() >= self._most_layers:
            return None
        deep = deep_vertices(self.host, order, schedule, control) if self.per_deep else 0
        bits = np.clip(self._state_bits(width, doubles) - self.per_deep * deep, 0, _MOST_BITS_A_VERTEX * size)
        states, rows, limbs = np.exp2(bits), self._coefficients(size), self._limbs(size)
        joins = np.flatnonzero(right >= 0)
        a, b = left[joins], right[joins]
        products = states[joins] * rows[a] * rows[b] * 2**_OPEN_SHARED_BITS
        if bits.max() > base.MOST_STATE_BITS:
            return None
        summing = base.summing_seconds(states, rows * limbs).sum() + base.multiplying_seconds(
            products, limbs[a] * limbs[b]
        )
        wiring = _rates.DENSE_PACKING_NODE_SECONDS + _rates.DENSE_PACKING_ROOT_SECONDS * np.sqrt(states)
        return self.priced(float(wiring.sum()), float(summing), states, rows * limbs, control)

    def _coefficients(self, eliminated: Ints) -> Floats:
        return np.asarray(1.0 + np.minimum(eliminated // self.counters.type_vertices[0], self.counters.high))

    def _limbs(self, eliminated: Ints) -> Floats:
        return self.limbs(_VALUE_BITS * eliminated.astype(float), eliminated / self.host.n)

    @property
    def _most_layers(self) -> int:
        return min(base.MOST_LAYERS, _STATE_BITS // self.full)

    def _state_bits(self, width: Ints, doubles: Ints) -> Floats:
        may_be_full = width if len(self.loads) > 1 else doubles
        bits = _COVER_BITS * width if self.full == 1 else width + _THIRD_LOAD_BITS * may_be_full - _PARITY_BITS
        if self.spanning and self._bipartite:
            bits = bits - _BALANCE_BITS * np.log2(np.maximum(width / 2, 1))
        return np.asarray(bits)

    @cached_property
    def _bipartite(self) -> bool:
        return two_colouring(self.host) is not None

    def wire(self, control: Control, rule: object, left: DenseTable, right: DenseTable | None) -> DenseWiring:
        return _native.wire_loads(control, rule, left, right)

    def size_at(self, power: int) -> int:
        return power

    def steps(self, order: Ints, schedule: _native.Schedule, control: Control) -> list[Step]:
        time = np.argsort(order)
        choices: dict[Item, list[_Choice]] = defaultdict(list)
        for rows, load, grows, parts in self.loads:
            for item, part in zip(map(tuple, np.sort(time[rows]).tolist()), parts.tolist(), strict=True):
                choices[item].append(_Choice(item, load, grows, part))
        operations = contraction(self.host.n, list(choices), False)
        eliminated = ints([operation.eliminated for operation in operations])
        words, steps = (self._coefficients(eliminated) * self._limbs(eliminated)).tolist(), []
        for operation, each in zip(operations, words, strict=True):
            rule, taken = self._rule(operation, [choice for item in operation.items for choice in choices[item]], order)
            window = self.counters.low if operation is operations[-1] else 0, self.counters.high
            steps.append(Step(rule, operation.left, operation.right, window, taken, 2.0**rule.layers, each))
        return steps

    def _rule(self, step: Operation, choices: list[_Choice], order: Ints) -> tuple[LoadRule, Taken]:
        bag = sorted(step.bag(), reverse=True)
        if len(bag) > self._most_layers:
            raise _native.Tangled
        bit = {vertex: 1 << layer for layer, vertex in enumerate(bag)}
        sets = step.left_scope, step.right_scope, step.closed, step.offered, step.met
        left, right, closed, offered, met = (sum(map(bit.__getitem__, vertices)) for vertices in sets)
        tolls, taken = self._tolls_at(choices, sorted(step.closed - step.met | step.offered), order)
        items = []
        for choice in choices:
            items += [sum(map(bit.__getitem__, choice.vertices)), choice.load, int(choice.grows), tolls.get(choice, 0)]
        used = [tolls.get(vertex, 0) for vertex in bag]
        return LoadRule(len(bag), left, right, closed, offered, met, items, used, self.full, not self.spanning), taken

    def _tolls_at(self, choices: list[_Choice], ending: list[int], order: Ints) -> tuple[dict[object, int], Taken]:
        """Those of items and of the vertices that end here, and what their sums stand for."""
        tolls = self.tolls
        groups: dict[object, dict[object, Entries]] = defaultdict(dict)
        if tolls and (tolls.edge_factors or tolls.by_edge):
            for choice in choices:
                # Items that fill the same first vertex exclude one another.
                group = choice.vertices[:1] if choice.load == self.full else choice
                groups[group][choice] = (self.host.n + choice.part,)
        if tolls and (tolls.vertex_factors or tolls.by_vertex):
            groups |= {vertex: {vertex: (int(order[vertex]),)} for vertex in ending}
        if not groups:
            return {}, {}
        within_reach(prod(len(group) + 1 for group in groups.values()))
        numbers, taken = coded([list(group.values()) for group in groups.values()])
        return dict(zip(chain(*groups.values()), chain(*numbers), strict=True)), taken
