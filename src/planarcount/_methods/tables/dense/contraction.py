"""Turns an elimination order into operations on dense tables. Vertices are named by their times in the order.

Vertices that are eliminated within one bag form a group, whose tables are joined smallest first. A vertex is closed
by the very join that completes it, so the largest join is a product of matrices, and its bag is never stored.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations

Item = tuple[int, ...]
Switches = tuple[tuple[int, Item], ...]  # what the factor of a folded item depends on. See folded.py

# A step does the work of several at once, which spares passes over memory, until its links would grow too many.
_MOST_GROWTH = 4  # each item, or for an independent set each new vertex, makes up to twice as many
_MOST_CLOSED = 4  # each doubles the terms of a sum
MOST_SWITCHES = 6  # and as many items that have some; the engine's quick loop takes up to 2 ** 6 factors
_MOST_COMPARED = 12  # tables; among more, as at a hub, the smallest are joined unseen


@dataclass
class Operation:
    """The table `left` takes in the items and the table `right`, if any. See `PackingRule` for the sets."""

    left: int
    left_scope: frozenset[int]
    right: int | None = None
    right_scope: frozenset[int] = frozenset()
    items: list[Item] = field(default_factory=list)
    closed: set[int] = field(default_factory=set)
    offered: set[int] = field(default_factory=set)
    met: set[int] = field(default_factory=set)
    eliminated: int = 0  # the vertices that are closed in the result, here or before

    def bag(self) -> set[int]:
        return self.closed.union(self.left_scope, self.right_scope, *self.items)


class _Table:
    """A table to come. It gathers items and closed vertices into its next step."""

    def __init__(
        self, number: int, operations: list[Operation], independent: bool, switches: Mapping[Item, Switches]
    ) -> None:
        self._operations, self._independent, self._switches = operations, independent, switches
        self._paid: list[Switches] = []
        self._next = Operation(number, frozenset())
        self._growth = 0
        self.scope: set[int] = set()

    def take(self, items: list[Item]) -> None:
        self._take([item for item in items if item not in self._switches])
        for item in filter(self._switches.__contains__, items):
            own = self._switches[item]
            if max(len(set(own).union(*self._paid)), len(self._paid) + 1) > MOST_SWITCHES:
                self.flush()
            self._take([item])
            self._paid.append(own)

    def _take(self, items: list[Item]) -> None:
        new = set().union(*items) - self.scope
        self._grow(len(new) if self._independent else len(items))
        self._next.items += items
        self.scope |= new

    def close(self, vertex: int) -> None:
        if len(self._next.closed) >= _MOST_CLOSED:
            self.flush()
        self._next.closed.add(vertex)
        self._next.eliminated += 1
        self.scope.discard(vertex)

    def join(self, other: "_Table", closed: set[int]) -> None:
        met = set() if self._independent else closed & self.scope & other.scope
        for vertex in sorted(met):
            other._grow(1)
            other._next.offered.add(vertex)
        self.flush()
        other.flush()
        step = self._next
        step.right, step.right_scope = other._next.left, other._next.left_scope
        step.closed, step.met = closed, met
        step.eliminated += other._next.eliminated + len(closed)
        self.scope = (self.scope | other.scope) - closed
        self.flush()

    def flush(self) -> None:
        step = self._next
        # An edge within an independent set's table was seen when its second end came in.
        adds = len(self.scope) != len(step.left_scope) if self._independent else step.items
        if adds or self._paid or step.closed or step.offered or step.right is not None:
            self._operations.append(step)
        self._next = Operation(step.left, frozenset(self.scope), eliminated=step.eliminated)
        self._growth, self._paid = 0, []

    def _grow(self, growth: int) -> None:
        if self._growth and self._growth + growth > _MOST_GROWTH:
            self.flush()
        self._growth += growth


def contraction(
    n: int, items: list[Item], independent: bool, switches: Mapping[Item, Switches] | None = None
) -> list[Operation]:
    """The last operation's left table is the answer. For an independent set, the items are the host's edges."""
    starting: list[list[Item]] = [[] for _ in range(n)]
    for item in items:
        starting[min(item)].append(item)
    operations: list[Operation] = []
    waiting: list[list[_Table]] = [[] for _ in range(n + 1)]
    for group in _groups(starting):
        tables = [table for vertex in group for table in waiting[vertex]]
        tables = tables or [_Table(group[0], operations, independent, switches or {})]
        table = _contract(tables, {vertex: starting[vertex] for vertex in group})
        waiting[min(table.scope, default=n)].append(table)
    _joined(waiting[n], set()).flush()
    return operations


def _groups(starting: list[list[Item]]) -> list[list[int]]:
    """Each comes after those whose tables it needs."""
    bags = [{vertex}.union(*items) for vertex, items in enumerate(starting)]
    widest: list[tuple[int, list[int]]] = [(0, [])] * len(bags)  # for each vertex, a child's boundary and group
    for vertex, bag in enumerate(bags):
        width, group = widest[vertex]
        group = group if width == len(bag) else []
        group.append(vertex)
        widest[vertex] = 0, group
        bag.remove(vertex)
        if bag:
            parent = min(bag)
            bags[parent] |= bag
            if len(bag) > widest[parent][0]:
                widest[parent] = len(bag), group
    return [group for vertex, (_, group) in enumerate(widest) if group[-1] == vertex]


def _contract(tables: list[_Table], starting: dict[int, list[Item]]) -> _Table:
    if len(tables) == 1:
        for vertex, items in starting.items():
            tables[0].take(items)
            tables[0].close(vertex)
        return tables[0]
    open_vertices = set()
    for vertex, items in starting.items():
        for item in items:
            _best_for(item, tables).take([item])
        holders = [table for table in tables if vertex in table.scope]
        if len(holders) == 1:
            holders[0].close(vertex)
        else:
            open_vertices.add(vertex)
    return _joined(tables, open_vertices)


def _best_for(item: Item, tables: list[_Table]) -> _Table:
    return min(tables, key=lambda table: (sum(vertex not in table.scope for vertex in item), len(table.scope)))


def _joined(tables: list[_Table], to_close: set[int]) -> _Table:
    holders = Counter(vertex for table in tables for vertex in table.scope & to_close)
    tables = sorted(tables, key=lambda table: -len(table.scope))
    while len(tables) > 1:
        pairs = combinations(range(max(len(tables) - _MOST_COMPARED, 0), len(tables)), 2)
        first, second = min(pairs, key=lambda pair: (len(tables[pair[0]].scope | tables[pair[1]].scope), -pair[0]))
        small, large = sorted((tables.pop(second), tables[first]), key=lambda table: len(table.scope))
        shared = small.scope & large.scope & to_close
        holders.subtract(shared)
        large.join(small, {vertex for vertex in shared if holders[vertex] == 1})
        tables[first] = large
    return tables[0]
