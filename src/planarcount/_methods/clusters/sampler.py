"""Samples of disconnected patterns: uniform, or in proportion to the product of their factors."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate
from random import Random

from planarcount import _rates
from planarcount._goals import Counted
from planarcount._job import Job, Run
from planarcount._methods.clusters.items import Items, item_factors
from planarcount._methods.clusters.ratios import Ratios
from planarcount._methods.series import Box, Series
from planarcount._native import Control
from planarcount._pattern.family import Union
from planarcount._query import Query, Tally
from planarcount._samplers import Copy, Sampler, draw_mixed, draw_places

# Rejection is used if a pilot run finds so many copies in so many attempts. Samples for a seed depend on both.
_PILOT_COPIES, _PILOT_ATTEMPTS = 3, 3000
_ATTEMPT_OVERHEAD = 3  # an attempt's own cost, in components drawn


class Rejection:
    """Draws each component on its own, and rejects clashes. So each copy of one size comes out in proportion."""

    def __init__(self, query: Query, items: Items, counts: list[int]) -> None:
        self._query, self._items = query, items
        self._spans = [(items.starts[t], items.starts[t + 1]) for t, count in enumerate(counts) for _ in range(count)]
        self._footprint = cache(self._read_footprint)
        factors = item_factors(query, items)
        # Each item has as many tickets as its factor, and these are the first of each.
        self._tickets = None if factors is None else list(accumulate(factors.tolist(), initial=0))
        if self._tickets:
            self._spans = [(self._tickets[begin], self._tickets[end]) for begin, end in self._spans]

    def _read_footprint(self, item: int) -> tuple[list[int], list[int]]:
        """An item's vertices, and those that it denies to others."""
        host, vertices = self._query.host, self._items.vertices.row(item).tolist()
        near = [u for v in vertices for u in host.row(v).tolist()] if self._query.rules.induced else []
        return vertices, vertices + near

    def attempt(self, rng: Random) -> list[int] | None:
        chosen, used = [], []
        denied: set[int] = set()
        for begin, end in self._spans:
            if begin == end:
                return None
            ticket = rng.randrange(begin, end)
            chosen.append(bisect_right(self._tickets, ticket) - 1 if self._tickets else ticket)
            vertices, near = self._footprint(chosen[-1])
            if not denied.isdisjoint(vertices):
                return None
            denied.update(near)
            used += vertices
        regions = self._query.regions
        if regions and not regions.accepts(tuple(regions.member[self._query.host.zone[used]].sum(axis=0).tolist())):
            return None
        return self._items.images(chosen)

    def seconds_each(self, control: Control) -> float | None:
        """An estimate from a pilot run; None if that found too few copies to tell."""
        rng, found = Random(0), 0
        most = min(_PILOT_ATTEMPTS, 30 + 10 * self._query.host.n)  # a small host is soon counted instead
        for attempts in range(1, most):
            control.check()
            found += self.attempt(rng) is not None
            if found == _PILOT_COPIES:
                return attempts / found * (len(self._spans) + _ATTEMPT_OVERHEAD) * _rates.CLUSTERS_ATTEMPT_SECONDS
        return None

    def draw(self, control: Control, rng: Random) -> list[int]:
        while (images := self.attempt(rng)) is None:
            control.check()
        return images


def draw_by_counts(control: Control, rng: Random, ratios: Ratios, powers: list[int]) -> list[int]:
    """The items of a random copy with exactly these powers.

    A vertex is drawn by the number of copies that contain it, and then its item by the number that hold that.
    """

    def series_of(rest: Ratios) -> Series:
        return rest.series([rest.kernel().power_sums(control, 0, rest.host.n, 1)])

    chosen: list[int] = []
    ratios = replace(ratios, box=Box(powers, ratios.types))
    series = series_of(ratios)
    while ratios.box.order:
        seeds = ratios.seeds([0] * (len(series) - 1) + [1], series)
        counts = ratios.vertex_counts(ratios.kernel().weigh(control, 0, ratios.host.n, seeds), seeds).tolist()
        (v,) = draw_places(rng, counts, 1)
        index = rng.randrange(counts[v])
        for item in filter(ratios.admits, ratios.holders.row(v).tolist()):
            series = series_of(rest := ratios.without(item))
            if (index := index - ratios.factor(item) * series[-1]) < 0:
                break
        chosen, ratios = [*chosen, item], rest
    return chosen


@dataclass
class ClusterSampler(Sampler):
    """Counts only when it must: to choose among sizes, or because clashes are too frequent for rejection."""

    query: Query
    family: Union
    items: Items
    ratios: Callable[[], Ratios]
    counting: Callable[[], Job[Counted]]
    _tally: Tally | None = None

    def _counted(self, run: Run) -> Tally:
        if self._tally is None:
            self._tally = run.execute(self.counting()).tally
        return {key: copies for key, copies in self._tally.items() if self.query.regions.accepts(key[1])}

    def total(self, run: Run) -> int:
        return self.query.total(self._counted(run))

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        sizes = self.query.family.sizes
        if len(sizes) == 1:
            return self._draw_size(run, rng, sizes[0], number)
        tally = self._counted(run)
        weights = [self.query.total({key: c for key, c in tally.items() if key[0] == size}) for size in sizes]
        return draw_mixed(rng, weights, number, lambda i, times: self._draw_size(run, rng, sizes[i], times))

    def _draw_size(self, run: Run, rng: Random, size: int, number: int) -> list[Copy]:
        items, counts = self.items, self.family.counts(size if self.family is self.query.family else 1)
        rejection = Rejection(self.query, items, counts)
        if rejection.seconds_each(run.control) is not None:
            return [(size, rejection.draw(run.control, rng)) for _ in range(number)]
        splits = sorted((key[1], copies) for key, copies in self._counted(run).items() if key[0] == size)
        places = draw_places(rng, [copies for _, copies in splits], number) if splits else []
        chosen = (draw_by_counts(run.control, rng, self.ratios(), [*counts, *splits[i][0]]) for i in places)
        return [(size, items.images(each)) for each in chosen]
