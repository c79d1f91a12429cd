"""Elimination orders worth trying, cheapest first: greedy ones, sweeps, dissections, and the best one annealed."""

from collections.abc import Iterator
from itertools import chain, count, cycle, islice

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.patience import Patience, seconds_to_try
from planarcount._methods.tables.trees import Core, annealed, dissected
from planarcount._methods.tables.unfolding import row_sweeps
from planarcount._native import Control

_NO_LIMIT = 1 << 19
_SAFE_DEGREE = 2  # eliminating such vertices first never makes a tree wider
_ROUGH_DEGREES = (3, 5)  # eliminating these may, but it smooths a host for sweeps
_WIDEST_ANNEALED = 120  # each vertex has room for so long a boundary

# What tries cost, against a plain one.
_FILL_WIDTH = 6  # least fill adds a plain try for each so much width
_USUAL_WIDTH = 24  # and few of its steps are wider than this
_OVERDRAFT = 2  # a dissection may take so many times the seconds that are left, as half of one is of no use

# A round is a dissection, which gains most, and a share of the other kinds.
_SWEEPS_A_ROUND, _GREEDY_EVERY, _POLISH_EVERY = 2, 4, 3
_MENDING, _POLISHING = 8e-6, 4e-5  # seconds of annealing for each vertex: of a dissection, and of the best order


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


class Candidates:
    """A supply of orders, with None for a try that failed. Only the vertices below `movable` are eliminated.

    What a try costs beyond a plain one is charged to `patience`.
    """

    def __init__(
        self, graph: Csr, model: Model, most_width: int, patience: Patience, control: Control, movable: int | None
    ) -> None:
        self._graph, self._model, self._patience, self._control = graph, model, patience, control
        self._movable = graph.n if movable is None else movable
        self._width = min(most_width, _NO_LIMIT)
        self._best: Ints | None = None

    def note_best(self, order: Ints, width: int) -> None:
        """Later candidates build on the best so far."""
        self._best, self._width = order, width

    def __iter__(self) -> Iterator[Ints | None]:
        yield self._greedy(False, 0)
        for order in chain(self._rows(), _sweeps(self._graph, self._control)):
            yield order[order < self._movable]
        yield self._greedy(True, 0)
        core = self._core(_SAFE_DEGREE)
        if not core.movable:
            return
        yield self._dissection(core, 0)
        sweeps = self._later_sweeps([core, *map(self._core, _ROUGH_DEGREES)])
        for seed in count(1):
            yield from islice(sweeps, _SWEEPS_A_ROUND)
            yield self._dissection(core, seed)
            if self._best is not None and seed % _POLISH_EVERY == 1:
                yield self._annealed(core, core.restricted(self._best), _POLISHING, seed // _POLISH_EVERY)
            if seed % _GREEDY_EVERY == 0:
                yield self._greedy(True, seed)

    def _core(self, degree: int) -> Core:
        return Core(self._graph, self._movable, degree, self._control)

    def _widest(self) -> int:
        """Past this width, an order is too far behind the best to catch up."""
        return self._width if self._best is None else self._width + self._width // 4 + 2

    def _greedy(self, by_fill: bool, seed: int) -> Ints | None:
        if by_fill:
            self._patience.spent += seconds_to_try(self._graph) * min(self._width, _USUAL_WIDTH) / _FILL_WIDTH
        order, _ = _native.eliminate_greedily(self._control, self._graph, self._movable, self._widest(), by_fill, seed)
        return order if len(order) == self._movable else None

    def _rows(self) -> list[Ints]:
        seconds = _rates.TABLES_UNFOLDING_SECONDS * self._graph.n
        if seconds > self._patience.left():
            return []
        rows = row_sweeps(self._graph)
        self._patience.spent += seconds if rows else 0
        return rows

    def _later_sweeps(self, cores: list[Core]) -> Iterator[Ints]:
        cores = [core for core in cores if core.movable]
        for core in cores:
            yield from map(core.completed, _sweeps(core.graph, self._control))
        for seed, core in enumerate(cycle(cores), 1):
            starts = ints(np.roll(np.arange(core.graph.n), seed * 0x9E3779B1 % core.graph.n))
            yield core.completed(_native.grow_frontier(self._control, core.graph, starts, seed))

    def _dissection(self, core: Core, seed: int) -> Ints | None:
        order, seconds = dissected(core, self._widest(), _OVERDRAFT * self._patience.left(), seed, self._control)
        self._patience.spent += seconds
        return None if order is None else self._annealed(core, order, _MENDING, seed)

    def _annealed(self, core: Core, order: Ints, seconds_each: float, seed: int) -> Ints:
        seconds, width = seconds_each * core.movable, min(self._widest(), _WIDEST_ANNEALED)
        self._patience.spent += seconds
        return core.completed(annealed(core, order, self._model, width, seconds, seed, self._control))
