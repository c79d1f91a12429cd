"""Elimination orders worth trying, cheapest first: greedy ones, which give trees, and sweeps."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._native import Control

_NO_LIMIT = 1 << 19


class Landmarks:
    """Distances from far-apart vertices of each component. On a rectangle, these are corners."""

    def __init__(self, graph: Csr) -> None:
        self._graph = graph
        self._order, distance = graph.breadth_first()
        self._starts = np.flatnonzero(distance[self._order] == 0)
        self.component = np.zeros(graph.n, np.int32)
        self.component[self._order] = np.cumsum(distance[self._order] == 0) - 1
        self.first = self._from(self._best(distance))

    def _best(self, score: Ints) -> Ints:
        """A vertex of highest score in each component."""
        keys = score[self._order].astype(np.int64) << 32 | self._order
        return ints(np.maximum.reduceat(keys, self._starts) & 0xFFFFFFFF) if len(keys) else ints([])

    def _from(self, sources: Ints) -> Ints:
        return self._graph.breadth_first(sources)[1]

    def others(self) -> tuple[Ints, Ints]:
        """The distances from the vertex opposite the first, and from one far to the side of both."""
        opposite = self._from(self._best(self.first))
        balance = np.abs(self.first - opposite)
        middle = self._from(self._best(-balance))
        return opposite, self._from(self._best(ints(np.where(balance <= 1, middle, -1))))


def _sweeps(graph: Csr, control: Control) -> Iterator[Ints]:
    marks = Landmarks(graph)
    first = marks.first
    opposite, side = marks.others()
    for major, minor in ((first - side, first), (opposite - side, opposite), (first, side), (first - opposite, side)):
        yield ints(np.lexsort((minor, major, marks.component)))
    for distance in (first, opposite, side):
        yield _native.grow_frontier(control, graph, ints(np.flatnonzero(distance == 0)), 0)


def candidate_orders(
    graph: Csr, most_width: int, control: Control, movable: int | None = None
) -> Iterator[Ints | None]:
    """An endless supply; None stands for a try that failed. Only the vertices below `movable` are eliminated."""
    n = graph.n if movable is None else movable

    def greedy(by_fill: bool, seed: int) -> Ints | None:
        order, _ = _native.eliminate_greedily(control, graph, n, min(most_width, _NO_LIMIT), by_fill, seed)
        return order if len(order) == n else None

    def trimmed(degree: int) -> tuple[Ints, Ints, Csr]:
        """The vertices of low degree, eliminated; and the rest, with their graph."""
        order, rest = _native.eliminate_greedily(control, graph, n, degree, False, 0)
        kept = ints(np.delete(np.arange(graph.n), order))
        return order, kept, Csr(*_native.subgraph(Csr(*rest), kept)[:2])

    def completed(first: Ints, rest: Ints) -> Ints:
        return ints(np.concatenate((first, rest[rest < n])))

    yield greedy(False, 0)
    for order in _sweeps(graph, control):
        yield order[order < n]
    yield greedy(True, 0)
    cores = [found for found in map(trimmed, (2, 3, 5)) if len(found[1]) > 1]
    for first, kept, core in cores:
        for order in _sweeps(core, control):
            yield completed(first, kept[order])
    for seed in count(1):
        yield greedy(True, seed)
        for first, kept, core in cores:
            starts = ints(np.roll(np.arange(core.n), seed * 0x9E3779B1 % core.n))
            yield completed(first, kept[_native.grow_frontier(control, core, starts, seed)])
