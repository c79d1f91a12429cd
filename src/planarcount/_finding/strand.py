"""A path or cycle that grows and shrinks by local moves, until it has the length that is wanted."""

from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from math import exp, inf
from random import Random

from planarcount._finding.site import Rows

_END = -1  # closes a path to a ring, so that its ends need no cases of their own
_LEAST_REACH = 8  # vertices that a move looks at; it takes r times as many with the chance 1 / r
# While there are new vertices, from which no move was tried, moves are short and greedy.
_FIRST_REACH, _GREEDY_HEAT = 40, 0.01
_LONG_EAR_CHANCE = 0.3  # depth-first ears gain much, and breadth-first ones leave less waste
_SEARCH_VISITS = 4  # for each vertex that a search sees
_END_MOVE_CHANCE = 0.05


@dataclass(eq=False)
class Ground:
    """Where a strand may run. `free[v]` says that v may lie inside it, and does not yet."""

    onward: Rows
    backward: Rows
    around: Rows | None  # all the neighbours, if the copy is induced
    free: bytearray
    rng: Random
    seen: int = 0  # vertices, by searches whose work is not yet reported

    def spent(self) -> int:
        """The work since the last call."""
        work = self.seen * (_SEARCH_VISITS if self.around is None else 2 * _SEARCH_VISITS)
        self.seen = 0
        return work

    def _descend(
        self, rows: Rows, parent: dict[int, int], held: Collection[int]
    ) -> Iterator[tuple[int, dict[int, int]]]:
        """A random depth-first search from the one vertex in `parent`: each new vertex, and the way to it with depths.

        If the copy is induced, the way has no chord, and touches nothing that is `held` but for the start.
        """
        free, around, random = self.free, self.around, self.rng.random
        way = dict.fromkeys(parent, 0)
        while way:
            u = next(reversed(way))
            choices = [v for v in rows[u] if free[v] and v not in parent]
            if around is not None:
                choices = [v for v in choices if not any(w != u and (w in way or w in held) for w in around[v])]
            if not choices:
                way.popitem()
                continue
            v = choices[int(random() * len(choices))]
            parent[v], way[v] = u, len(way)
            yield v, way

    def dive(self, rows: Rows, start: int, length: int, reach: int, held: Collection[int] = ()) -> list[int]:
        """The longest way on from `start`, of at most `length` vertices, that a search of `reach` vertices finds."""
        parent, deepest, depth = {start: start}, start, 0
        for v, way in islice(self._descend(rows, parent, held), reach if length > 0 else 0):
            if way[v] > depth:
                deepest, depth = v, way[v]
                if depth == length:
                    break
        self.seen += len(parent)
        return _traced(parent, deepest)

    def loop(self, start: int, length: int, reach: int, slack: float) -> list[int] | None:
        """Of the cycles that a search of `reach` vertices closes, the nearest to this length, or one within `slack`."""
        parent, onward, around = {start: start}, self.onward, self.around
        best: tuple[int, int, list[int]] | None = None  # where it leaves the way, its length, and what closes it
        closings: list[tuple[int, list[int]]]
        miss = inf
        for v, way in islice(self._descend(onward, parent, ()), reach):
            if around is None:
                closings = [(w, []) for w in onward[v] if w in way]
            else:
                lone = [x for x in onward[v] if self.free[x] and x not in way and sum(w in way for w in around[x]) == 2]
                closings = [(w, [x]) for x in lone for w in onward[x] if w in way and w != v]
            for w, extra in closings:
                size = way[v] - way[w] + 1 + len(extra)
                if size > 2 and abs(size - length) < miss:
                    best, miss = (v, size, extra), abs(size - length)
            if miss <= slack:
                break
        self.seen += len(parent)
        return best and [start, *_traced(parent, best[0]), *best[2]][-best[1] :]

    def route(self, u: int, w: int, reach: int, held: Collection[int] = (), most: float = inf) -> list[int] | None:
        """The 1 to `most` inner vertices of a shortest way from u to w, if a search of `reach` vertices finds it.

        If the copy is induced, the way has no chord, and touches nothing that is `held`, but for its ends.
        """
        free, onward, around = self.free, self.onward, self.around
        last = set(self.backward[w])
        turn = self.rng.choice((1, -1))
        parent, queue = {u: u, w: w}, [(u, 0)]
        for x, depth in queue:
            if depth >= most or len(parent) > reach + 1:
                break
            self.seen += 1
            for y in onward[x][::turn]:
                if not free[y] or y in parent:
                    continue
                if around is not None and any(z in held and z != x and (z != w or y not in last) for z in around[y]):
                    continue
                parent[y] = x
                if y in last:
                    inner = _traced(parent, y)
                    return inner if self.chordless(inner) else None
                queue.append((y, depth + 1))
        return None

    def chordless(self, way: list[int], closed: bool = False) -> bool:
        """Whether it suits an induced copy. A shortest way can fail, where the chord has another direction or label."""
        if self.around is None:
            return True
        inside = set(way)
        slots = sum(w in inside for v in way for w in self.around[v])
        return slots == 2 * (len(way) - (not closed))


def _traced(parent: dict[int, int], last: int) -> list[int]:
    """The way from a search's root to `last`, without the root."""
    way = []
    while parent[last] != last:
        way.append(last)
        last = parent[last]
    return way[::-1]


class Strand:
    """A doubly linked ring of vertices. Those that are `fixed` stay, and a path's fixed ends stay its ends."""

    def __init__(self, ground: Ground, vertices: list[int], closed: bool, fixed: Collection[int]) -> None:
        self._ground, self._closed, self._fixed = ground, closed, {*fixed, _END}
        ring = vertices if closed else [*vertices, _END]
        self._after = dict(pairwise([*ring, ring[0]]))
        self._before = {w: u for u, w in self._after.items()}
        self._untried = list(vertices)  # new vertices, from which no ear was sought yet
        self._members = list(vertices)  # may hold vertices that have left
        self._anchor = vertices[0] if closed and fixed else _END
        self.length = len(vertices)
        self._work = 0
        for v in vertices:
            ground.free[v] = False

    def spent(self) -> int:
        """The work since the last call."""
        work = self._work + self._ground.spent()
        self._work = 0
        return work

    def vertices(self) -> list[int]:
        self._work += self.length // 2
        first = self._anchor if self._anchor in self._after else next(iter(self._after))
        return [first] * self._closed + list(self._beyond(first, self._after))

    def _beyond(self, start: int, links: dict[int, int]) -> Iterator[int]:
        v = links[start]
        while v != start:
            yield v
            v = links[v]

    def _section(self, start: int, links: dict[int, int], most: int) -> list[int]:
        """Up to `most` vertices after `start`, to the first that is fixed."""
        section: list[int] = []
        for v in self._beyond(start, links):
            section.append(v)
            if len(section) >= most or v in self._fixed:
                break
        self._work += len(section) // 4
        return section

    def _replace(self, u: int, w: int, inner: list[int]) -> None:
        """Puts these vertices in place of those between u and w."""
        after, before, free = self._after, self._before, self._ground.free
        v = after[u]
        while v != w:
            free[v] = True
            del before[v]
            v = after.pop(v)
            self.length -= 1
        for x, y in pairwise([u, *inner, w]):
            after[x], before[y] = y, x
        for v in inner:
            free[v] = False
        self.length += len(inner)
        self._members += inner
        self._work += len(inner) + 2

    def _some_vertex(self) -> int:
        while self._untried:
            if (v := self._untried.pop()) in self._after:
                return v
        if len(self._members) > 2 * self.length:
            self._members = self.vertices()
        while (v := self._members[int(self._ground.rng.random() * len(self._members))]) not in self._after:
            pass
        return v

    def move(self, target: int, heat: float, step: int) -> bool:
        """Tries one change of the length by a multiple of `step`, and says whether it was made.

        One that leads d further from the target is made with the chance exp(-d / heat).
        """
        random = self._ground.rng.random
        reach = min(int(_LEAST_REACH / (1 - random())), _LEAST_REACH * target)
        self._work += 3
        if not self._closed and random() < _END_MOVE_CHANCE:
            return self._regrow_end(target, heat, reach)
        if self._untried:
            reach, heat = _FIRST_REACH, _GREEDY_HEAT
        u = self._some_vertex()
        found = self._detour(u, reach) if self._ground.around is not None else self._ear(u, target, step, reach)
        if found is None:
            return False
        w, inner, gain = found
        if gain % step or not self._accepts(gain, target, heat):
            return False
        self._replace(u, w, inner)
        if gain > 0:
            self._untried += [u, *inner]
        return True

    def _accepts(self, gain: int, target: int, heat: float) -> bool:
        loss = abs(target - self.length - gain) - abs(target - self.length)
        return self.length + gain >= 2 + self._closed and (loss <= 0 or self._ground.rng.random() < exp(-loss / heat))

    def _ear(self, u: int, target: int, step: int, reach: int) -> tuple[int, list[int], int] | None:
        """Of the ways from u through free vertices back to the strand, the best: its end, its inside and its gain."""
        onward, free, after, random = self._ground.onward, self._ground.free, self._after, self._ground.rng.random
        pending = deque([(u, u, 0)])
        take = pending.pop if random() < _LONG_EAR_CHANCE else pending.popleft
        parent: dict[int, int] = {}
        contacts = []
        deepest, wanted = 0, target - self.length
        while pending and len(parent) < reach:
            x, previous, depth = take()
            if x in parent:
                continue
            parent[x] = previous
            for y in onward[x] if random() < 0.5 else reversed(onward[x]):
                if free[y]:
                    pending.append((y, x, depth + 1))
                elif y in after and y != u and (depth or y != after[u]):
                    contacts.append((x, y, depth))
                    deepest = max(deepest, depth)
                    if y == after[u] and depth <= wanted and not depth % step:
                        reach = 0  # it drops nothing, and so is good enough
        self._work += 3 * len(parent)
        if not contacts:
            return None
        section = self._section(u, after, deepest + _LEAST_REACH + min(max(-wanted, 0), reach))
        dropped = {w: number for number, w in enumerate(section)}
        ears = [(x, w, depth - dropped[w]) for x, w, depth in contacts if w in dropped]
        ears = [ear for ear in ears if not ear[2] % step]
        if not ears:
            return None
        last, w, gain = min(ears, key=lambda ear: abs(wanted - ear[2]))
        return w, _traced(parent, last), gain

    def _detour(self, u: int, reach: int) -> tuple[int, list[int], int] | None:
        """As `_ear`, for an induced strand: the shortest way to a later vertex that avoids one of those between."""
        ground, rng = self._ground, self._ground.rng
        *section, w = self._section(u, self._after, rng.randint(2, 4 + int(reach**0.5)))
        if not section or w == _END:
            return None
        links = {v: self._after.pop(v) for v in section}
        for v in section:
            ground.free[v] = True
        ground.free[rng.choice(section)] = False
        inner = ground.route(u, w, _LEAST_REACH * reach, self._after)
        for v in section:
            ground.free[v] = False
        self._after.update(links)
        self._work += 10 + len(section)
        return None if inner is None else (w, inner, len(inner) - len(section))

    def _regrow_end(self, target: int, heat: float, reach: int) -> bool:
        """Cuts a path back at a loose end, and grows it anew."""
        ground, rng = self._ground, self._ground.rng
        at_front = rng.random() < 0.5
        inward = self._after if at_front else self._before
        if inward[_END] in self._fixed:
            return False
        most = min(1 + max(rng.randrange(reach) // 2, self.length - target), self.length)
        *cut, stump = self._section(_END, inward, most)

        def attach(way: list[int]) -> None:
            if at_front:
                self._replace(_END, stump, way[::-1])
            else:
                self._replace(stump, _END, way)

        attach([])
        rows = ground.backward if at_front else ground.onward
        way = ground.dive(rows, stump, target - self.length, _LEAST_REACH * reach, self._after)
        self.length += len(cut)
        accepted = self._accepts(len(way) - len(cut), target, heat)
        self.length -= len(cut)
        attach(way if accepted else cut[::-1])
        return accepted
