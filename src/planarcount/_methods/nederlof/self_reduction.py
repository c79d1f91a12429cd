"""Copies from counts: the paper's remark on uniform samples (Section 1.1).

Copies are numbered by the image of one pattern vertex, then by that of the next, and so on. Bisection finds each image
with log n counts. Those are of the rest of the pattern in the rest of the host, where colours say what may land where.

Each copy has one number, as only one of its embeddings is kept: that in which every vertex has the least image in its
orbit, under the automorphisms that fix the earlier vertices. This asks the same of a whole orbit, so the rest of the
pattern keeps its symmetries, and sigma does not grow.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._goals import TOTAL, Counted
from planarcount._graph.graph import BOTH
from planarcount._host import Rules
from planarcount._job import Job, Run
from planarcount._methods.nederlof.pinning_order import pinning_order
from planarcount._pattern.family import union_of
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import Group
from planarcount._query import Query, Regions, Tally
from planarcount._samplers import Copy, NumberedSampler
from planarcount._shrink import shrink

_REMEMBERED = 100_000  # counts; numbers that lie close together ask for the same ones

Count = Callable[[Query], Job[Counted]]


class SelfReduction(NumberedSampler):
    """`tally` is the query's own count, and `count` makes the job for any other."""

    def __init__(self, query: Query, tally: Tally, count: Count) -> None:
        self._query, self._count = query, count
        self._copies: Counter[int] = Counter()
        for (size, inside), copies in sorted(tally.items()):
            self._copies[size] += copies if query.regions.accepts(inside) else 0
        self._sizes = list(self._copies)
        self._starts = list(accumulate((self._copies[size] * query.weight(size) for size in self._sizes), initial=0))
        self._members: dict[int, _Member] = {}

    def total(self, run: Run) -> int:
        return self._starts[-1]

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        found = {index: self._copy(run, index) for index in sorted(set(indices))}
        return [(size, list(images)) for size, images in map(found.__getitem__, indices)]

    def _copy(self, run: Run, index: int) -> Copy:
        place = bisect_right(self._starts, index) - 1
        size = self._sizes[place]
        if size not in self._members:
            self._members[size] = _Member(self._query, self._query.family.member(size), self._count)
        number = (index - self._starts[place]) // self._query.weight(size)
        return size, self._members[size].images(run, number, self._copies[size])


class _Member:
    """The copies of one pattern, in their order."""

    def __init__(self, query: Query, pattern: Pattern, count: Count) -> None:
        self._query, self._pattern, self._count = query, pattern, count
        self._order = pinning_order(pattern)
        self._orbits = Group(pattern, self._order).orbits
        self._known: dict[tuple[int, ...], int] = {}

    def images(self, run: Run, number: int, copies: int) -> list[int]:
        """The copy with this number, of so many."""
        partial = _Partial.empty(self._query, self._pattern)
        for p in self._order:
            run.control.check()
            orbit, candidates = self._orbits.get(p, {p}), partial.candidates(p).tolist()
            # `copies` have p on candidates[low] or later, and `beyond` have it on candidates[high] or later.
            low, high, beyond = 0, len(candidates), 0
            while high - low > 1:
                middle = (low + high) // 2
                later = self._copies_from(run, partial, orbit, candidates[middle])
                if number < copies - later:
                    high, beyond = middle, later
                else:
                    low, number, copies = middle, number - (copies - later), later
            copies -= beyond
            partial = partial.at_least(orbit, candidates[low]).pinning(p, candidates[low])
        assert (number, copies) == (0, 1), "the counts of a bisection add up"
        return [partial.images[p] for p in range(self._pattern.n)]

    def _copies_from(self, run: Run, partial: "_Partial", orbit: Collection[int], least: int) -> int:
        key = (*partial.images.values(), least)
        if key not in self._known:
            if len(self._known) >= _REMEMBERED:
                self._known.clear()
            self._known[key] = partial.at_least(orbit, least).completions(run, self._count)
        return self._known[key]


@dataclass(frozen=True, eq=False)
class _Partial:
    """An embedding of some pattern vertices, and what it leaves for the others."""

    query: Query
    pattern: Pattern
    images: dict[int, int]
    least: tuple[int, ...]  # for each pattern vertex, the first host vertex that it may take
    allowed: Bools  # [p, v]: whether p on v agrees with the colours, and with every pinned vertex
    regions: Regions  # with their bounds less the pinned vertices

    @staticmethod
    def empty(query: Query, pattern: Pattern) -> "_Partial":
        host_colour = query.host.colour if len(query.host.colour) else np.zeros(query.host.n, np.int32)
        allowed = query.rules.vertex[np.ix_(ints(pattern.colour), host_colour)]
        return _Partial(query, pattern, {}, (0,) * pattern.n, allowed, query.regions)

    def at_least(self, orbit: Collection[int], v: int) -> "_Partial":
        return replace(self, least=tuple(v if p in orbit else known for p, known in enumerate(self.least)))

    def pinning(self, p: int, v: int) -> "_Partial":
        host, rules = self.query.host, self.query.rules
        neighbours = host.row(v)
        kinds = host.kind[host.start[v] : host.start[v + 1]] if len(host.kind) else np.full(len(neighbours), BOTH)
        allowed = self.allowed.copy()
        allowed[:, v] = False
        if rules.induced:
            allowed[:, neighbours] = False
        for q, kind in self.pattern.adjacent[p].items():
            fitting = neighbours[rules.edge[kind, kinds]]
            allowed[q] = False
            allowed[q, fitting] = self.allowed[q, fitting]
        inside = self._inside(ints([v]))[0].tolist()
        low = tuple(max(bound - taken, 0) for bound, taken in zip(self.regions.low, inside, strict=True))
        high = tuple(bound - taken for bound, taken in zip(self.regions.high, inside, strict=True))
        regions = replace(self.regions, low=low, high=high)
        return replace(self, images=self.images | {p: v}, allowed=allowed, regions=regions)

    def candidates(self, p: int) -> Ints:
        """The host vertices that p may take, ascending. Each completes a copy if p is the last."""
        vertices = ints(self.least[p] + np.flatnonzero(self.allowed[p, self.least[p] :]))
        inside, others = self._inside(vertices), self.pattern.n - len(self.images) - 1
        feasible = (inside <= ints(self.regions.high)) & (inside + others >= ints(self.regions.low))
        return ints(vertices[feasible.all(axis=1)])

    def completions(self, run: Run, count: Count) -> int:
        """The copies of the rest of the pattern."""
        rest = [p for p in range(self.pattern.n) if p not in self.images]
        domains = {p: self.candidates(p) for p in rest}
        fewest = min(map(len, domains.values()))
        if len(rest) == 1 or not fewest:
            return fewest
        query = self._query_for(domains)
        if query.trivial or (shrunk := shrink(query)).empty:
            return 0
        return shrunk.query.total(run.execute(count(shrunk.query)).tally)

    def _query_for(self, domains: dict[int, Ints]) -> Query:
        """Colours keep apart all that the pins and bounds tell apart, so that the rest has no new automorphism."""
        colours: dict[object, int] = {}
        colour = []
        allowed = np.zeros((len(domains), self.query.host.n), bool)
        for p, domain in domains.items():
            to_pinned = frozenset((q, kind) for q, kind in self.pattern.adjacent[p].items() if q in self.images)
            colour.append(colours.setdefault((self.pattern.colour[p], to_pinned, self.least[p]), len(colours)))
            allowed[colour[-1], domain] = True
        vertices = ints(np.flatnonzero(allowed.any(axis=0)))
        table, host_colour = np.unique(allowed[: len(colours), vertices], axis=1, return_inverse=True)
        host = replace(self.query.host.induced(vertices), colour=ints(host_colour.ravel()))
        rest = Pattern(tuple(colour), self.pattern.induced(list(domains)).adjacent)
        rules = Rules(np.ascontiguousarray(table), self.query.rules.edge, self.query.rules.induced)
        return Query(host, union_of(rest)[0], rules, TOTAL, self.regions)

    def _inside(self, vertices: Ints) -> Ints:
        """For each of these vertices and each region, 1 if it lies there."""
        zone = self.query.host.zone
        return ints(self.regions.member[zone[vertices] if len(zone) else np.zeros_like(vertices)])
