"""Cuts a host along a layering into windows less their overlaps, and finds those that are equal.

This is the inclusion-exclusion of `tables`' layers, which holds for any spacing of the cuts. Cuts go where the overlap
is the commonest one. So a periodic stretch gives equal windows, and a defect lies in one window and no overlap.
"""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Longs, ints, offsets
from planarcount._host import Host
from planarcount._methods.tiles.layout import Lines
from planarcount._native import Control

_LETTER_BYTES = 4
_LEAST_REPEATS = 3  # of the commonest overlap; two may be mere mirror images
_LONGEST_STRIDE = 2  # spans, if long windows are split. The window around one defect then stays whole


class Window(NamedTuple):
    """Equal runs of layers. The vertices are those of the first, and an overlap has the sign -1."""

    vertices: Ints
    layers: int
    firsts: list[int]
    sign: int


class Strata:
    """The layers as a word. Runs of layers that spell the same are equal graphs, marks included, vertex for vertex."""

    def __init__(self, host: Host, lines: Lines, span: int, control: Control) -> None:
        self._whole, self._lines, self._count, self._cyclic = host, lines, lines.count, lines.cyclic
        self._order = ints(np.argsort(lines.line.astype(np.int64) << 32 | lines.along, kind="stable"))
        self._starts = offsets(np.bincount(lines.line, minlength=lines.count))
        word, straight = _native.spell(control, host.induced(self._order), self._starts)
        self._word = word.tobytes() * 2
        # A walk that must take a step within each layer that it passes gets only half as far.
        self._span = span if straight else span // 2 + 1

    def vertices(self) -> tuple[Ints, Longs]:
        """Letter by letter, and the number in each letter. A layer is one letter, and its edges onward the next."""
        return self._order, np.bincount(2 * self._lines.line, minlength=2 * self._count)

    def slots(self, both_ways: bool) -> tuple[Longs, Longs]:
        """The same, with both slots of each edge or just one."""
        graph, slots = self._whole.induced_slots(self._order)
        tails, rises = graph.sources(), self._lines.rises(self._whole)[slots]
        listed = np.flatnonzero((rises == 1) | ((rises == 0) & (tails < graph.target)))
        letters = 2 * self._lines.line[self._order][tails[listed]] + rises[listed]
        spelled = slots[listed[np.argsort(letters, kind="stable")]].astype(np.int64)
        if both_ways:
            spelled = np.column_stack((spelled, self._whole.opposite[spelled])).ravel()
        return spelled, np.bincount(letters, minlength=2 * self._count) * (1 + both_ways)

    def _spelling(self, first: int, end: int) -> bytes:
        return self._word[2 * first * _LETTER_BYTES : (2 * end - 1) * _LETTER_BYTES]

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
        found: dict[tuple[bytes, int], Window] = {}
        for first, end, sign in runs:
            lap = first - first % self._count
            key = self._spelling(first - lap, end - lap), sign
            if key not in found:
                found[key] = Window(self._vertices(first - lap, end - lap), end - first, [], sign)
            found[key].firsts.append(first - lap)
        return list(found.values())
