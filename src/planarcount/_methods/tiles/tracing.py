"""The way back from the tiles' counts by vertex or by slot to the host's. Both are *elements* here.

All the counts lie in one array of *values*. A tile's take a stretch of it, and so do those of each part that was cut,
which are signed sums of its windows'. Layers that lie alike in equal windows share theirs.
"""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from planarcount._arrays import Ints, Wholes, ints, offsets
from planarcount._host import Host
from planarcount._methods.tiles.cutting import Strata, Window

_TERM = 4  # numbers in a term


class Sum(TypedDict):
    """A term is a place among the values, one among the sources, a length, and a sign."""

    sources: Ints  # places among the values
    terms: Ints  # end to end


class Trace(TypedDict):
    values: int
    sums: list[Sum]  # each reads only tiles and earlier sums
    places: Ints  # of the host's elements among the values


def summands(trace: Trace) -> int:
    return sum(int(each["terms"].reshape(-1, _TERM)[:, 2].sum()) for each in trace["sums"])


def traced(trace: Trace, tiles: Sequence[tuple[int, Wholes]], modulus: int = 0) -> Wholes:
    """The host's counts, from each tile's first place and counts. They may be known only modulo a number."""
    values = np.zeros(trace["values"], object)
    for first, counts in tiles:
        values[first : first + len(counts)] += counts
    for each in trace["sums"]:
        sources = values[each["sources"]]
        for place, source, length, sign in each["terms"].reshape(-1, _TERM).tolist():
            own = values[place : place + length]
            (np.add if sign > 0 else np.subtract)(own, sources[source : source + length], out=own)
    whole: Wholes = (values % modulus if modulus else values)[trace["places"]]
    return whole


class Tracer:
    """Gives each part, once its windows have theirs, the places of its elements among the values."""

    def __init__(self, by_edge: bool, directed: bool) -> None:
        self._by_edge, self._directed = by_edge, directed
        self._sums: list[Sum] = []
        self.values = 0

    def trace(self, places: Ints) -> Trace:
        return Trace(values=self.values, sums=self._sums, places=places)

    def elements(self, part: Host, vertices: Ints) -> Ints:
        """For each element of the host induced on these vertices, the part's."""
        return part.induced_slots(vertices)[1] if self._by_edge else vertices

    def in_order(self, part: Host, order: Ints, places: Ints) -> Ints:
        """From the places of the part's elements once it is numbered in this order."""
        own = np.empty(len(places), np.int32)
        own[self.elements(part, order)] = places
        return own

    def new_tile(self, part: Host, order: Ints) -> Ints:
        first = self.values
        self.values += len(part.target) if self._by_edge else part.n
        return self.in_order(part, order, np.arange(first, self.values, dtype=np.int32))

    def summed(self, part: Host, strata: Strata, windows: list[Window], places: list[Ints]) -> Ints:
        elements, lengths = strata.slots(self._directed) if self._by_edge else strata.vertices()
        starts, letters = offsets(lengths), len(lengths)
        own = np.zeros(len(part.target) if self._by_edge else part.n, np.int32)
        sources = [ints([])]
        covering: list[list[tuple[int, int]]] = [[] for _ in range(letters)]  # places among the sources, and signs
        for window, its_places in zip(windows, places, strict=True):
            spelled = (2 * window.firsts[0] + np.arange(2 * window.layers - 1)) % letters
            onsets = (sum(map(len, sources)) + offsets(lengths[spelled])).tolist()
            own[self.elements(part, window.vertices)] = its_places
            sources.append(own[elements.take(starts[spelled[0]] + np.arange(onsets[-1] - onsets[0]), mode="wrap")])
            for step in np.flatnonzero(lengths[spelled]).tolist():
                term = onsets[step], window.sign
                for first in window.firsts:
                    covering[(2 * first + step) % letters].append(term)
        known: dict[tuple[tuple[int, int], ...], int] = {}
        terms, firsts = [], []
        for cover, length in zip(map(tuple, covering), lengths.tolist(), strict=True):
            if cover not in known:
                known[cover] = self.values
                terms += [(self.values, source, length, sign) for source, sign in cover]
                self.values += length
            firsts.append(known[cover])
        self._sums.append(Sum(sources=np.concatenate(sources), terms=ints(terms).ravel()))
        own[elements] = np.arange(len(elements)) + np.repeat(firsts - starts[:-1], lengths)
        if self._by_edge and not self._directed:
            own[part.opposite[elements]] = own[elements]
        return own
