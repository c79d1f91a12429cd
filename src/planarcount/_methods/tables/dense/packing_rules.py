"""The steps of dense packings, as the machine takes them."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.dense.contraction import Item, Operation, contraction
from planarcount._methods.tables.dense.passes import within_reach
from planarcount._methods.tables.dense.tolls import Entries, Tolls, coded

_TOLLED_VERTICES = 6  # of an independent set, in one step. Each doubles the tolls, but fewer steps then have any
_WIDE_TOLLED_VERTICES, _WIDE_BAG = 10, 18  # the same where tolls have no factors, and the tables dwarf their credits
_CHEAP_BAG = 3  # a step with so many vertices fewer than the largest costs too little to spare it tolls
TOLLED_SHARE = 1 / _TOLLED_VERTICES  # of the wide steps of an independent set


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


class Tolled(NamedTuple):
    """An operation's items, their tolls or for an independent set those of its layers, and what sums of those take."""

    items: list[Item]
    tolls: list[int]
    taken: Mapping[int, Entries]


def usable_items(host: Csr, items: Ints, tolls: Tolls | None) -> tuple[Ints, Bools]:
    """The ends of forced edges must be used, and only by items that have all the forced edges at their vertices.

    Gives the numbers of those items, and whether each vertex is such an end.
    """
    if not (tolls and tolls.forces):
        return np.arange(len(items), dtype=np.int32), np.zeros(host.n, bool)
    between, met = tolls.forced
    due = np.bincount(host.sources(), between, host.n)
    return ints(np.flatnonzero(due[items].sum(axis=1) == 2 * met)), due > 0


class Rules(ABC):
    """Each vertex is named by its time. Later vertices come first in a word, so those that a join closes are the last
    layers of both its tables, and it reads each in runs.

    An independent set has only `allowed` vertices, and not both ends of an edge of `graph`. A packing of other items
    covers the `required` ones.
    """

    def __init__(self, graph: Csr, order: Ints, independent: bool, allowed: Bools, required: Bools) -> None:
        self.n, self.independent, self.time = graph.n, independent, np.argsort(order)
        self._graph = graph
        self._barred: set[int] = set(self.time[~allowed].tolist())
        self._required: set[int] = set(self.time[required].tolist())

    @abstractmethod
    def operations(self) -> list[Operation]: ...

    @abstractmethod
    def tolled(self, operations: list[Operation], bags: list[list[int]]) -> list[Tolled]: ...

    @cached_property
    def edges(self) -> list[Item]:
        tails, heads = self.time[self._graph.sources()], self.time[self._graph.target]
        return list(zip(tails[tails < heads].tolist(), heads[tails < heads].tolist(), strict=True))

    @cached_property
    def _later(self) -> list[list[int]]:
        later: list[list[int]] = [[] for _ in range(self.n)]
        for tail, head in self.edges:
            later[tail].append(head)
        return later

    def of(
        self, step: Operation, bag: list[int], tolled: Tolled, may_leave_out: bool, chosen: int, left_out: int
    ) -> PackingRule:
        bit = {vertex: 1 << layer for layer, vertex in enumerate(bag)}

        def mask(vertices: Iterable[int]) -> int:
            return sum(map(bit.__getitem__, vertices))

        if self.independent:
            items = [bit[tail] | bit[head] for tail in bag for head in self._later[tail] if head in bit]
        else:
            items = list(map(mask, tolled.items))
        return PackingRule(
            layers=len(bag),
            left=mask(step.left_scope),
            right=mask(step.right_scope),
            closed=mask(step.closed),
            independent=self.independent,
            items=items,
            must_stay_out=mask(self._barred.intersection(bag)) if self.independent else 0,
            tolls=tolled.tolls,
            offered=mask(step.offered),
            met=mask(step.met),
            may_leave_out=(1 << len(bag)) - 1 - mask(self._required.intersection(bag)) if may_leave_out else 0,
            chosen_shift=chosen,
            left_out_shift=left_out,
        )


class HostRules(Rules):
    """For a host and its items as they are."""

    def __init__(self, host: Csr, order: Ints, items: Ints, independent: bool, tolls: Tolls | None) -> None:
        self._parts, required = usable_items(host, items, tolls)
        super().__init__(host, order, independent, np.bincount(items.ravel(), minlength=host.n) > 0, required)
        self._tolls = tolls
        self._vertices: list[int] = order.tolist()
        self._items: list[Item] = list(map(tuple, self.time[items[self._parts]].tolist()))

    def operations(self) -> list[Operation]:
        return contraction(self.n, self.edges if self.independent else self._items, self.independent)

    def tolled(self, operations: list[Operation], bags: list[list[int]]) -> list[Tolled]:
        tolls = self._tolls
        if tolls is None or not (tolls.multiplies or tolls.by_vertex or tolls.by_edge):
            return [Tolled(operation.items, [], {}) for operation in operations]
        if self.independent:
            return list(map(self._layer_tolls, bags, _tolled_vertices(operations, bags, tolls.multiplies)))
        entries = {
            item: (self.n + part, *map(self._vertices.__getitem__, item))
            for part, item in zip(self._parts.tolist(), self._items, strict=True)
        }
        return [_item_tolls(operation.items, entries) for operation in operations]

    def _layer_tolls(self, bag: list[int], tolled: list[int]) -> Tolled:
        if not tolled:
            return Tolled([], [], {})
        within_reach(2 ** len(tolled))
        tolls, taken = coded([[(self._vertices[vertex],)] for vertex in tolled])
        own = {vertex: toll for vertex, (toll,) in zip(tolled, tolls, strict=True)}
        return Tolled([], [own.get(vertex, 0) for vertex in bag], taken)


def _item_tolls(items: list[Item], entries: dict[Item, Entries]) -> Tolled:
    """Items with the same first vertex exclude one another."""
    if not items:
        return Tolled([], [], {})
    groups: dict[int, list[Item]] = defaultdict(list)
    for item in items:
        groups[min(item)].append(item)
    tolls, taken = coded([[entries[item] for item in group] for group in groups.values()])
    return Tolled(list(chain(*groups.values())), list(chain(*tolls)), taken)


def _tolled_vertices(operations: list[Operation], bags: list[list[int]], multiplies: bool) -> list[list[int]]:
    """A vertex of an independent set may pay in any one step that has it. Small steps take what they can. A large one
    waits for a full set, unless it is the last chance for some.
    """
    steps = [i for i, operation in enumerate(operations) if operation.right is None]
    last_chance = {vertex: i for i in steps for vertex in bags[i]}
    cheap = max(map(len, bags)) - _CHEAP_BAG
    tolled: list[list[int]] = [[] for _ in operations]
    for i in sorted(steps, key=lambda i: min(len(bags[i]), cheap + 1)):
        waiting = sorted((vertex for vertex in bags[i] if vertex in last_chance), key=last_chance.__getitem__)
        due = sum(last_chance[vertex] <= i for vertex in waiting)
        full = _TOLLED_VERTICES if multiplies or len(bags[i]) < _WIDE_BAG else _WIDE_TOLLED_VERTICES
        if len(bags[i]) <= cheap or due or len(waiting) >= full:
            tolled[i] = waiting[: max(due, full)]
        for vertex in tolled[i]:
            del last_chance[vertex]
    return tolled
