"""Compressed sparse rows: the form in which every kernel takes a graph."""

from dataclasses import dataclass

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, Longs, ints, offsets


@dataclass(frozen=True, eq=False)
class Csr:
    """Row v is `target[start[v]:start[v + 1]]`. A graph has sorted rows, and each edge has a slot in two of them."""

    start: Ints
    target: Ints

    @staticmethod
    def from_edges(n: int, tails: Ints, heads: Ints) -> "Csr":
        return Csr(*_native.simple_graph(n, tails, heads))

    @property
    def n(self) -> int:
        return len(self.start) - 1

    @property
    def m(self) -> int:
        return len(self.target) // 2

    def row(self, v: int) -> Ints:
        return self.target[self.start[v] : self.start[v + 1]]

    def degrees(self) -> Ints:
        return np.diff(self.start)

    def sources(self) -> Ints:
        """The row of each slot."""
        return np.repeat(np.arange(self.n, dtype=np.int32), self.degrees())

    def slots(self, tails: Ints, heads: Ints) -> Longs:
        """The slot of each of these edges, in its tail's row."""
        keys = self.sources().astype(np.int64) * self.n + self.target
        return np.searchsorted(keys, tails.astype(np.int64) * self.n + heads).astype(np.int64)

    @property
    def opposite(self) -> Longs:
        """For each slot, that of the same edge in the other row."""
        return _native.twin_slots(self).astype(np.int64)

    def induced_slots(self, vertices: Ints) -> tuple["Csr", Ints]:
        """The graph on these vertices, numbered in this order, and each of its slots' number here."""
        start, target, slots = _native.subgraph(self, vertices)
        return Csr(start, target), slots

    def keeping(self, slots: Bools) -> "Csr":
        return Csr(offsets(slots)[self.start], self.target[slots])

    def rows(self, rows: Ints) -> "Csr":
        lengths = self.degrees()[rows]
        starts = offsets(lengths)
        return Csr(starts, self.target[np.arange(starts[-1]) + np.repeat(self.start[rows] - starts[:-1], lengths)])

    def breadth_first(self, sources: Ints | None = None, most: int = 1 << 31) -> tuple[Ints, Ints]:
        """The visiting order, and each vertex's distance from the first source in its component (-1 if none).

        It stops once it has seen `most` vertices or more.
        """
        return _native.breadth_first(self, ints(np.arange(self.n) if sources is None else sources), most)

    def from_afar(self) -> tuple[Ints, Ints]:
        """As `breadth_first`, from a vertex far out in each component."""
        return self.breadth_first(ints(self.breadth_first()[0][::-1]))

    def components(self) -> Ints:
        """Each vertex's component, numbered from 0 in the order of their first vertices."""
        order, distance = self.breadth_first()
        component = np.empty(self.n, np.int32)
        component[order] = np.cumsum(distance[order] == 0) - 1
        return component
