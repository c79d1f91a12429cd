"""Paths along arcs that form no cycle. There every walk is a path, so one pass in a topological order counts them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, cast

import numpy as np

from planarcount._arrays import Bools
from planarcount._finding.events import VISIT_SECONDS, Attempt, Bound, Means, Target, at_most, common, so_many
from planarcount._finding.site import Rows, chain_arcs, transposed, vertices_for
from planarcount._goals import BY_SIZE, BY_VERTEX, LIST, SAMPLE, TOTAL, ByVertex, Counted
from planarcount._graph.csr import Csr
from planarcount._graph.structure import strong_components
from planarcount._job import Run
from planarcount._pattern.family import Chain
from planarcount._query import A, Goal, Query, Tally
from planarcount._samplers import Copy, NumberedSampler

_Series = dict[int, int]  # paths by their vertices, or all under 0 if sizes do not matter

_SLOT_VISITS = 2
_TERMS_A_PASS = 8  # so many terms in each series double the work
_SERIES_BYTES, _TERM_BYTES = 400, 100


def is_served(query: Query) -> bool:
    """Only a tally leaves `Query.weight` to its reader. The other answers would have to include it."""
    return query.goal in (TOTAL, BY_SIZE) or (query.goal in (BY_VERTEX, SAMPLE, LIST) and query.scale is None)


def is_acyclic(arcs: Csr) -> bool:
    return bool((strong_components(arcs) == np.arange(arcs.n)).all())


def walks_of(query: Query) -> "Walks | None":
    """For one-way paths that need not be induced, if the arcs that they can take form no cycle.

    The only monitors that it takes are those that bar their vertices.
    """

    def build() -> Walks | None:
        chain, regions = query.family.chain, query.regions
        if chain is None or chain.closed or chain.forward == chain.backward or not chain.sizes:
            return None
        if query.rules.induced or any(regions.low) or any(regions.high):
            return None
        arcs = chain_arcs(query, chain)
        return Walks(query, chain, arcs) if is_acyclic(arcs) else None

    return query.remember("walks", build)


class _Side:
    """The ways from each vertex to one of `ends`, along arcs that lead from later vertices of `order` to earlier."""

    def __init__(self, arcs: Csr, order: list[int], ends: Bools, inner: Bools) -> None:
        self.rows, self._order = Rows(arcs), order
        self.ends, self.inner = ends.tolist(), inner.tolist()

    @cached_property
    def longest(self) -> list[int]:
        """The most vertices after each one, or 0 if it reaches no end."""
        after, through = [0] * len(self._order), [0] * len(self._order)
        for v in self._order:
            after[v] = max([through[w] for w in self.rows[v]], default=0)
            through[v] = after[v] + 1 if after[v] and self.inner[v] else int(self.ends[v])
        return after

    def series(self, grows: int, sizes: range, behind: Sequence[int]) -> list[_Series]:
        """The ways on from each vertex, by the vertices after it. Up to `behind[v]` vertices can come before v."""
        after: list[_Series] = [{} for _ in self._order]
        for v in self._order:
            own, fewest, most = after[v], grows * (sizes[0] - 1 - behind[v]), grows * (sizes[-1] - 1)
            for w in self.rows[v]:
                if self.ends[w] and fewest <= grows:
                    own[grows] = own.get(grows, 0) + 1
                for length, ways in after[w].items() if self.inner[w] else ():
                    if fewest <= length + grows <= most:
                        own[length + grows] = own.get(length + grows, 0) + ways
        return after


def _topological(arcs: Csr) -> list[int]:
    rows, waiting = Rows(arcs), np.bincount(arcs.target, minlength=arcs.n).tolist()
    order = [v for v, left in enumerate(waiting) if not left]
    for v in order:
        for w in rows[v]:
            waiting[w] -= 1
            if not waiting[w]:
                order.append(w)
    return order


class Walks:
    def __init__(self, query: Query, chain: Chain, arcs: Csr) -> None:
        self._arcs, self._sizes, self._inside = arcs, chain.sizes, (0,) * len(query.regions)
        self._scaled = query.scale is not None
        self._first, self._last, self._inner = (vertices_for(query, c) for c in (*chain.ends, chain.inner))
        self.pass_work = _SLOT_VISITS * (arcs.n + len(arcs.target))

    @cached_property
    def _sides(self) -> tuple[_Side, _Side]:
        """Onward to the last vertex, and back to the first."""
        arcs, order = self._arcs, _topological(self._arcs)
        onward = _Side(arcs, order[::-1], self._last, self._inner)
        return onward, _Side(transposed(arcs), order, self._first, self._inner)

    @cached_property
    def _starts(self) -> list[int]:
        return np.flatnonzero(self._first).tolist()

    @cached_property
    def longest(self) -> int:
        """The most vertices of a path, or 1 if there is none."""
        return 1 + max([self._sides[0].longest[v] for v in self._starts], default=0)

    def _grows(self, sizes: range, sized: bool) -> int:
        """What a vertex adds to a series' key: nothing, if paths of all sizes are wanted and need not be told apart."""
        if sized or self._scaled or sizes[0] > 2:
            return 1
        return int(sizes[-1] < self._arcs.n and sizes[-1] < self.longest)

    def _series(self, side: int, grows: int, sizes: range) -> list[_Series]:
        behind = self._sides[1 - side].longest if grows and sizes[0] > 2 else [0] * self._arcs.n
        return self._sides[side].series(grows, sizes, behind)

    def cost(self, goal: Goal[Any]) -> tuple[float, float]:
        """Seconds and bytes. The ways to a single last vertex are taken to be of few lengths."""
        sizes, terms = self._sizes, 1
        if self._grows(sizes, goal.sized) and self._last.sum() > 1:
            terms = max(min(sizes[-1], self.longest - sizes[0] + 1) // 2, 1)
        passes = 2 if goal == BY_VERTEX else 1
        seconds = VISIT_SECONDS * passes * self.pass_work * (1 + terms / _TERMS_A_PASS)
        return seconds, passes * self._arcs.n * (_SERIES_BYTES + _TERM_BYTES * terms)

    def answer(self, goal: Goal[A]) -> A:
        if goal == BY_VERTEX:
            return cast(A, self._by_vertex())
        paths = self.numbered(self._sizes, goal.sized)
        return cast(A, paths if goal in (SAMPLE, LIST) else Counted(paths.tally(self._inside)))

    def numbered(self, sizes: range, sized: bool = False) -> "_Paths":
        grows = self._grows(sizes, sized)
        return _Paths(self._sides[0], self._series(0, grows, sizes), self._starts, grows, sizes)

    def _by_vertex(self) -> ByVertex:
        sizes, counts = self._sizes, np.zeros(self._arcs.n, object)
        grows = self._grows(sizes, False)
        for v, (after, before) in enumerate(zip(*(self._series(side, grows, sizes) for side in (0, 1)), strict=True)):
            alone = {0: 1}
            roles = (self._first[v], alone, after), (self._inner[v], before, after), (self._last[v], before, alone)
            for left, right in ((left, right) for allowed, left, right in roles if allowed):
                counts[v] += _joined(left, right, sizes if grows else range(1, 2))
        return counts


def _joined(before: _Series, after: _Series, sizes: range) -> int:
    """The pairs of ways that, with the vertex between them, have one of these sizes."""
    if len(sizes) < len(after):
        return sum(ways * after.get(size - 1 - length, 0) for length, ways in before.items() for size in sizes)
    return sum(ways * more for a, ways in before.items() for b, more in after.items() if a + b + 1 in sizes)


class _Paths(NumberedSampler):
    """Numbers the paths by their first vertex, their size, and then arc by arc."""

    def __init__(self, side: _Side, after: list[_Series], starts: list[int], grows: int, sizes: range) -> None:
        self._side, self._after, self._grows, self._sizes = side, after, grows, sizes
        self._groups = [(v, length) for v in starts for length in after[v] if not grows or length + 1 in sizes]

    @cached_property
    def _ends(self) -> list[int]:
        return list(accumulate((self._after[v][length] for v, length in self._groups), initial=0))

    def tally(self, inside: tuple[int, ...]) -> Tally:
        found: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for v, length in self._groups:
            found[length + 1 if self._grows else self._sizes[0], inside] += self._after[v][length]
        return dict(found)

    def total(self, run: Run) -> int:
        return self._ends[-1]

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        copies = []
        for index in indices:
            run.control.check()
            place = bisect_right(self._ends, index) - 1
            path = self._path(*self._groups[place], index - self._ends[place])
            copies.append((len(path), path))
        return copies

    def _path(self, first: int, length: int, index: int) -> list[int]:
        side, path = self._side, [first]
        while True:
            length -= self._grows
            for w in side.rows[path[-1]]:
                if side.ends[w] and not length:
                    if not index:
                        return [*path, w]
                    index -= 1
                ways = self._after[w].get(length, 0) if side.inner[w] else 0
                if index < ways:
                    break
                index -= ways
            path.append(w)


def by_walks(query: Query, target: Target, means: Means) -> Attempt:
    """The longest path bounds the size. Then the path that is aimed at is found, or else the nearest."""
    if (walks := walks_of(query)) is None:
        return
    yield walks.pass_work
    yield at_most(
        walks.longest, f"the host is acyclic, and the longest such path has {so_many(walks.longest, 'vertex')}"
    )
    downward = target.aim != target.sizes[0]
    sizes = common(target.sizes, range(walks.longest + 1))
    for size in sizes[:: -1 if downward else 1]:
        yield walks.pass_work
        paths = walks.numbered(range(size, size + 1), sized=True)
        if paths.total(means.run):
            yield from paths.select(means.run, [0])
            return
        reason = f"the host is acyclic, and none of its paths has {so_many(size, 'vertex')}"
        yield Bound(common(target.sizes, range(size) if downward else range(size + 1, sizes.stop)), reason)
