"""Paths and cycles through all or most of an undirected host, by Pósa's rotations.

If the path's head is next to one of its own vertices, reversing what follows that vertex gives another path on the same
vertices, with another head. So the head can walk, to a vertex that the path still lacks, or to where it must end.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from planarcount._arrays import ints
from planarcount._finding.events import Working, pass_over
from planarcount._finding.strand import Ground

_BLIND_TURNS = 12  # most dead ends are left after a few rotations, without the cost of a map
_TURNS_A_STEP = 20  # a walk that needs more for each step of its distance is lost
_MOVED_A_VISIT = 300  # vertices that NumPy reverses and renumbers
_TURN_VISITS = 8
_NOISE = 2.0  # in steps of distance: enough to leave a rut, and too little to lose the way
_RETREAT = 8  # vertices, at most, that a lost path gives up


class Rotor:
    """A path from `first`. If `last` is given, it must end next to that vertex, which is not free."""

    def __init__(self, ground: Ground, first: int, last: int | None, loose: bool) -> None:
        """If `loose`, the path need not keep its first vertex."""
        self._ground, self._last, self._loose = ground, last, loose
        self._graph = ground.onward.graph
        self._order, self._place = np.zeros(self._graph.n, np.intp), np.full(self._graph.n, -1, np.intp)
        self._numbers = np.arange(self._graph.n)
        self._at, self._place_of = self._order.data, self._place.data
        self._free = np.frombuffer(ground.free, bool)
        self.length = 0
        self._append(first)

    def vertices(self) -> list[int]:
        found: list[int] = self._order[: self.length].tolist()
        return found

    @property
    def _head(self) -> int:
        return self._at[self.length - 1]

    def _append(self, v: int) -> None:
        self._at[self.length], self._place_of[v] = v, self.length
        self._ground.free[v] = False
        self.length += 1

    def _retreat(self, steps: int) -> None:
        for _ in range(min(steps, self.length - 1)):
            self._ground.free[self._head], self._place_of[self._head] = True, -1
            self.length -= 1

    def _reverse_from(self, place: int) -> int:
        """Returns the work."""
        moved = self._order[place : self.length]
        moved[:] = moved[::-1].copy()
        self._place[moved] = self._numbers[place : self.length]
        return _TURN_VISITS + len(moved) // _MOVED_A_VISIT

    def _extend(self, length: int) -> int:
        """Goes on to the free neighbour with the fewest ways out, as in Warnsdorff's rule. Returns the work."""
        rows, free, random = self._ground.onward, self._ground.free, self._ground.rng.random
        before = self.length
        while self.length < length and (choices := [v for v in rows[self._head] if free[v]]):
            self._append(min(choices, key=lambda v: sum([free[w] for w in rows[v]]) + random()))
        return 5 * (self.length - before)

    def _heads(self) -> list[int]:
        """The heads that one rotation can give."""
        place, stop = self._place_of, self.length - 2
        return [self._at[place[v] + 1] for v in self._ground.onward[self._head] if 0 <= place[v] < stop]

    def _can_extend(self, v: int) -> bool:
        return any(map(self._ground.free.__getitem__, self._ground.onward[v]))

    def _distances(self, source: int) -> Sequence[int]:
        return self._graph.breadth_first(ints([source]))[1].data

    def _walk(self, goal: int | None) -> Working[bool]:
        """Rotates until the head is next to the goal. With none, or a free one, any free vertex will do."""
        random = self._ground.rng.random
        distance = None if goal is None else self._distances(goal)
        turns = _BLIND_TURNS if distance is None else _TURNS_A_STEP * (distance[self._head] + _BLIND_TURNS)
        closing = goal is not None and not self._ground.free[goal]
        arrived = set(self._ground.onward[goal]).__contains__ if goal is not None and closing else self._can_extend
        visits: Counter[int] = Counter()

        def cost(v: int) -> float:
            return -1 if arrived(v) else (distance[v] if distance else 0) + visits[v] + _NOISE * random()

        for _ in range(turns):
            if arrived(self._head):
                return True
            if not (heads := self._heads()):
                break
            visits[self._head] += 1
            yield self._reverse_from(self._place_of[min(heads, key=cost)]) + 2 * len(heads)
        return arrived(self._head)

    def _near_gap(self) -> int | None:
        """The nearest free vertex. An odd distance is preferred, as in a bipartite host the head keeps its side."""
        order, distance = self._graph.breadth_first(ints([self._head]))
        gaps = order[self._free[order]]
        odd = gaps[distance[gaps] % 2 == 1]
        gaps = odd if len(odd) else gaps
        return int(gaps[min(int(self._ground.rng.expovariate(1)), len(gaps) - 1)]) if len(gaps) else None

    def reach(self, length: int, patience: int) -> Working[bool]:
        """Tries for a path of so many vertices, until `patience` walks in a row have brought no record."""
        rng, record, failures = self._ground.rng, 0, 0
        while failures < patience:
            yield self._extend(length)
            record, failures = max(record, self.length), 0 if self.length > record else failures + 1
            if self.length == length and self._last is None:
                return True
            if self.length < length and (yield from self._walk(None)):
                continue
            yield 2 * pass_over(self._graph)
            arrived = yield from self._walk(self._last if self.length == length else self._near_gap())
            if arrived and self.length == length:
                return True
            if arrived:
                continue
            if self._loose and rng.random() < 0.5:
                yield self._reverse_from(0)
                self._last = None if self._last is None else self._at[0]
            else:
                self._retreat(rng.randint(1, _RETREAT))
        return False
