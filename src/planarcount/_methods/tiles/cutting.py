"""Cuts a host along a layering into windows less their overlaps, and finds those that are equal.

This is the inclusion-exclusion of `tables`' layers, which holds for any spacing of the cuts. Cuts go where the overlap
is the commonest one. So a periodic stretch gives equal windows, and a defect lies in one window and no overlap.
"""

from collections import Counter
from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Ints, Longs, ints, offsets
from planarcount._host import Host
from planarcount._methods.tiles.layout import Lines

_LEAST_REPEATS = 3  # of the commonest overlap; two may be mere mirror images
_LONGEST_STRIDE = 2  # spans, if long windows are split. The window around one defect then stays whole


class Window(NamedTuple):
    """Equal runs of layers. The vertices are those of the first, and an overlap has the sign -1."""

    vertices: Ints
    layers: int
    firsts: list[int]
    sign: int


def _numbered(keys: list[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def _split(columns: list[Ints], layers: Ints, count: int) -> list[bytes]:
    """The rows of each layer, as bytes. `layers` ascends."""
    rows = np.column_stack([column for column in columns if len(column) == len(layers)])
    return [rows[begin:end].tobytes() for begin, end in pairwise(np.searchsorted(layers, np.arange(count + 1)))]


class Strata:
    """The layers as a word. Runs of layers that spell the same are equal graphs, marks included, vertex for vertex."""

    def __init__(self, host: Host, lines: Lines, span: int) -> None:
        self._count, self._cyclic = lines.count, lines.cyclic
        self._order = ints(np.argsort(lines.line.astype(np.int64) << 32 | lines.along, kind="stable"))
        self._whole = host
        host, layer = host.induced(self._order), lines.line[self._order]
        self._starts = offsets(np.bincount(layer, minlength=lines.count))
        place = ints(np.arange(host.n) - self._starts[layer])
        tails, rises = host.sources(), Lines(layer, lines.count, lines.cyclic, place).rises(host)
        self._layer, self._rises = layer, rises

        def edges(rise: int) -> list[bytes]:
            slots = np.flatnonzero(rises == rise)
            ends, kinds = (
                [place[tails[slots]], place[host.target[slots]]],
                host.kind[slots] if len(host.kind) else ints([]),
            )
            return _split([*ends, kinds], layer[tails[slots]], lines.count)

        vertices = _split([place, host.colour, host.zone], layer, lines.count)
        own, onward = _numbered(list(zip(vertices, edges(0), strict=True))), _numbered(list(edges(1)))
        self._word = [letter for pair in zip(own, onward, strict=True) for letter in pair] * 2

        # A walk that must take a step within each layer that it passes gets only half as far.
        leads_on = np.zeros(host.n, bool)
        leads_on[tails[rises == 1]] = True
        self._span = span if leads_on[tails[rises == -1]].any() else span // 2 + 1

    def vertices(self) -> tuple[Ints, Longs]:
        """Letter by letter, and the number in each letter. A layer is one letter, and its edges onward the next."""
        return self._order, np.bincount(2 * self._layer, minlength=2 * self._count)

    def slots(self, both_ways: bool) -> tuple[Longs, Longs]:
        """The same, with both slots of each edge or just one."""
        graph, slots = self._whole.induced_slots(self._order)
        tails = graph.sources()
        listed = np.flatnonzero((self._rises == 1) | ((self._rises == 0) & (tails < graph.target)))
        letters = 2 * self._layer[tails[listed]] + self._rises[listed]
        spelled = slots[listed[np.argsort(letters, kind="stable")]].astype(np.int64)
        if both_ways:
            spelled = np.column_stack((spelled, self._whole.opposite[spelled])).ravel()
        return spelled, np.bincount(letters, minlength=2 * self._count) * (1 + both_ways)

    def _spelling(self, first: int, end: int) -> tuple[int, ...]:
        return tuple(self._word[2 * first : 2 * end - 1])

    def _vertices(self, first: int, end: int) -> Ints:
        ends = self._starts[first], self._starts[min(end, self._count)], self._starts[max(end - self._count, 0)]
        return ints(np.concatenate((self._order[ends[0] : ends[1]], self._order[: ends[2]])))

    def _cuts(self) -> list[int]:
        """The first layers of the overlaps that are the commonest. No cut is at the host's very ends."""
        overlap = self._span - 1
        places = range(self._count) if self._cyclic else range(1, self._count - overlap)
        spellings = [self._spelling(first, first + max(overlap, 1)) for first in places]
        for commonest, repeats in Counter(spellings).most_common(1):
            if repeats >= _LEAST_REPEATS:
                return [first for first, spelling in zip(places, spellings, strict=True) if spelling == commonest]
        return []

    def windows(self, split_long: bool) -> list[Window]:
        """The distinct windows and overlaps. None at all if there is no cut to make."""
        overlap, cuts = self._span - 1, self._cuts()
        if overlap >= self._count:
            return []
        if self._cyclic:
            cuts = cuts or [0]
            cuts.append(cuts[0] + self._count)
        else:
            cuts = [0, *cuts, self._count - overlap]
        if split_long:
            stride = _LONGEST_STRIDE * self._span
            cuts = [cut for a, b in pairwise(cuts) for cut in range(a, max(b - stride, a) + 1, stride)] + cuts[-1:]
        # Each window runs from one cut to the end of the next one's overlap.
        runs = [(first, following + overlap, 1) for first, following in pairwise(cuts)]
        if any(end - first >= self._count for first, end, _ in runs):
            return []
        runs += [(first, first + overlap, -1) for first in cuts[not self._cyclic : -1] if overlap]
        found: dict[tuple[tuple[int, ...], int], Window] = {}
        for first, end, sign in runs:
            lap = first - first % self._count
            key = self._spelling(first - lap, end - lap), sign
            if key not in found:
                found[key] = Window(self._vertices(first - lap, end - lap), end - first, [], sign)
            found[key].firsts.append(first - lap)
        return list(found.values())
