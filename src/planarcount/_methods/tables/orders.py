"""Elimination orders worth trying, cheapest first: greedy ones and sweeps, and then lines of search that take turns."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count
from math import inf

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.annealing import Core, Sweeps, Trees, bits_a_vertex
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.patience import Patience, seconds_to_try
from planarcount._methods.tables.unfolding import row_sweeps
from planarcount._native import Control

_NO_LIMIT = 1 << 19
_SAFE_DEGREE = 2  # eliminating such vertices first never makes a tree wider
_ROUGH_DEGREES = (3, 5)  # eliminating these may, but it smooths a host for sweeps
_CORE_TRIES = 0.5  # what eliminating them costs, against a plain try
_WIDEST_BY_FILL = 18  # past this a dissection is quicker and better than least fill, unless the wide part is small
_WIDE_TRIES = 12  # what least degree and a dissection cost on a wide host, against a plain try
_BALL, _BALL_WIDTH = 3000, 40  # a mesh's ball of so many vertices is wider than this, and its host far wider
_MOST_HANDICAP = 12  # a line gets at least this fraction of the leader's time, as it may yet catch up
_PLAIN_HANDICAP = 3  # plain orders seldom win for long, unless the host is narrow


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


@dataclass
class _Line:
    """A line of search."""

    orders: Iterator[Ints | None]
    handicap: float = 1.0
    spent: float = 0.0
    least: float = inf  # the seconds of a run with its best order

    def lateness(self, leading: float) -> float:
        """The line for which this is least goes next. One whose run is twice as long gets a quarter of the time."""
        behind = self.least / leading if leading < self.least else 1.0
        return self.spent * min(self.handicap * behind**2, _MOST_HANDICAP)


class Candidates:
    """A supply of orders, with None for a try that failed. Only the vertices below `movable` are eliminated.

    It learns from `patience` what each order was worth, and charges to it what a try costs beyond a plain one.
    """

    def __init__(self, graph: Csr, model: Model, patience: Patience, control: Control, movable: int | None) -> None:
        self._graph, self._model, self._patience, self._control = graph, model, patience, control
        self._movable = graph.n if movable is None else movable

    def __iter__(self) -> Iterator[Ints | None]:
        wide = self._plainly_wide()
        yield None if wide else self._greedy(False, 0)
        sweeps = []
        for order in chain(self._rows(), _sweeps(self._graph, self._control)):
            sweeps.append(order[order < self._movable])
            yield sweeps[-1]
        if wide and not self._patience.hopeful():
            return
        yield self._greedy(True, 0)
        lines = []
        for line in self._lines(sweeps):
            lines.append(line)
            yield from self._turn(line)
        while lines:
            leading = min(line.least for line in lines)
            yield from self._turn(min(lines, key=lambda line: line.lateness(leading)))

    def _turn(self, line: _Line) -> Iterator[Ints | None]:
        before = self._patience.spent
        yield next(line.orders)
        line.spent += self._patience.spent - before
        line.least = min(line.least, self._patience.latest)

    def _lines(self, sweeps: list[Ints]) -> Iterator[_Line]:
        core, shared = self._core(_SAFE_DEGREE), (self._model, self._patience, self._control)
        if not core.movable:
            return
        # A join that multiplies arrays costs its states. One that tests pairs pays twice for each shared vertex.
        yield _Line(iter(Trees(core, 1.0, *shared)))
        yield _Line(self._plain(core), _PLAIN_HANDICAP)
        for swept in [self._core(0), core] if core.movable < self._movable else [core]:
            line = Sweeps(swept, inf, *shared)
            for order in sweeps:
                line.offer(order)
            yield _Line(iter(line))
        sharing = 2 ** bits_a_vertex(self._model, self._patience.width()) * self._model.fitting
        if sharing > 1:
            yield _Line(iter(Trees(core, sharing, *shared)))

    def _core(self, degree: int) -> Core:
        self._patience.spent += _CORE_TRIES * seconds_to_try(self._graph)
        return Core(self._graph, self._movable, degree, self._control)

    def _plainly_wide(self) -> bool:
        """Whether all but sweeps would take too long, as one ball of a large host shows."""
        graph = self._graph
        if graph.n < 2 * _BALL or not graph.m or _WIDE_TRIES * seconds_to_try(graph) < self._patience.left():
            return False
        centre = graph.target[len(graph.target) // 2 :][:1]
        ball = graph.induced_slots(graph.breadth_first(centre, _BALL)[0][:_BALL])[0]
        widest = min(self._patience.widest(), _BALL_WIDTH)
        return len(_native.eliminate_greedily(self._control, ball, ball.n, widest, False, 0)[0]) < ball.n

    def _greedy(self, by_fill: bool, seed: int) -> Ints | None:
        widest = min(self._patience.widest(), _NO_LIMIT)
        if by_fill:
            width = self._patience.width()
            wide_steps = _rates.TABLES_ORDER_SLOT_SECONDS * width**3  # as many as the width, each over all pairs
            seconds = seconds_to_try(self._graph) + wide_steps
            outclassed = width > _WIDEST_BY_FILL and wide_steps > seconds_to_try(self._graph)
            if outclassed or seconds > self._patience.left():
                return None
            self._patience.spent += seconds
        order, _ = _native.eliminate_greedily(self._control, self._graph, self._movable, widest, by_fill, seed)
        if len(order) == self._movable:
            return order
        self._patience.spent += seconds_to_try(self._graph)
        return None

    def _rows(self) -> list[Ints]:
        seconds = _rates.TABLES_UNFOLDING_SECONDS * self._graph.n
        if not self._patience.affords(seconds):
            return []
        rows = row_sweeps(self._graph)
        self._patience.spent += seconds if rows else 0
        return rows

    def _plain(self, safe: Core) -> Iterator[Ints | None]:
        cores = [core for core in (safe, *map(self._core, _ROUGH_DEGREES)) if core.movable]
        for core in cores:
            yield from map(core.completed, _sweeps(core.graph, self._control))
        for seed in count(1):
            yield self._greedy(True, seed)
            for core in cores:
                yield core.completed(core.grown(seed, self._control))
