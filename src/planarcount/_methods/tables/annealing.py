"""Lines of search that improve on their own orders: nested dissections or sweeps, annealed for ever longer."""

from collections.abc import Iterator
from itertools import count
from math import inf

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.patience import Patience, seconds_to_try
from planarcount._native import Control

_POLE_TRIES = 3  # for each separator; more make the dissections better on average, but alike
_EVENNESS = (1.0, 0.7)  # each wins on some hosts
_MOST_CUTTING = 3000  # looks at each slot; a dissection that needs more is peeling its host
_OVERDRAFT = 2  # a dissection may take so many times the seconds that are left, as half of one is of no use

_FIRST_EFFORT, _MOST_EFFORT = 1e-5, 1e-3  # seconds of one annealing, for each vertex
_EFFORT_GROWTH = 1.6  # from round to round, so that the last rounds take most of the time, however long that is
_WIDEST = 120  # each vertex has room for so long a boundary, at the most
_HEADROOM = 4  # annealing may pass through bags so much wider than a fresh order may have
_RATING_TRIES = 0.2  # what finding the cost of an order takes, against a plain try
_MOST_BITS = 900  # sums of so many states still fit a float
_GOLDEN = 0x9E3779B1  # its multiples spread evenly


class Core:
    """What is left of a graph once the vertices of low degree are eliminated. Those from `movable` on come last."""

    def __init__(self, graph: Csr, movable: int, degree: int, control: Control) -> None:
        self._first, rest = _native.eliminate_greedily(control, graph, movable, degree, False, 0)
        self._kept = ints(np.delete(np.arange(graph.n), self._first))
        self.graph = Csr(*_native.subgraph(Csr(*rest), self._kept)[:2])
        self.movable = movable - len(self._first)

    def completed(self, order: Ints) -> Ints:
        """An order of the whole graph, from one of the core."""
        return ints(np.concatenate((self._first, self._kept[order[order < self.movable]])))

    def restricted(self, order: Ints) -> Ints:
        """An order of the core, from one of the whole graph."""
        return ints(np.searchsorted(self._kept, order[np.isin(order, self._kept)]))

    def grown(self, seed: int, control: Control) -> Ints:
        """A sweep of the core from a vertex that the seed picks."""
        starts = ints(np.roll(np.arange(self.graph.n), seed * _GOLDEN % self.graph.n))
        order = _native.grow_frontier(control, self.graph, starts, seed)
        return order[order < self.movable]


class Annealer:
    """Each round anneals the best of some fresh orders, and then the best order so far. None is a try that failed.

    Here an order costs the states of its bags. A join costs `sharing` times more for each vertex on both of its sides.
    """

    heat: float  # for each bit that a vertex adds to the states of a bag
    fresh_share: float  # the seconds for fresh orders, against those for annealing one

    def __init__(self, core: Core, sharing: float, model: Model, patience: Patience, control: Control) -> None:
        self._core, self._sharing, self._model, self._patience, self._control = core, sharing, model, patience, control
        self._seeds = count(int(sharing > 1) * _GOLDEN)
        self._best: Ints | None = None
        self._least = inf

    def fresh(self, seed: int) -> Ints | None:
        raise NotImplementedError

    def offer(self, order: Ints) -> None:
        """An order of the whole graph to start from."""
        self._annealed(self._core.restricted(order), 0)

    def __iter__(self) -> Iterator[Ints | None]:
        effort = _FIRST_EFFORT
        while True:
            seconds = effort * self._core.movable
            start = self._best_fresh(self.fresh_share * seconds)
            yield None if start is None else self._core.completed(self._annealed(start, seconds)[0])
            if self._best is not None:
                yield self._core.completed(self._annealed(self._best, seconds)[0])
            effort = min(_EFFORT_GROWTH * effort, _MOST_EFFORT)

    def _best_fresh(self, seconds: float) -> Ints | None:
        until = self._patience.spent + min(seconds, self._patience.left() / 2)
        best, least = None, inf
        while True:
            self._patience.spent += _RATING_TRIES * seconds_to_try(self._core.graph)
            if (order := self.fresh(next(self._seeds))) is not None:
                order, cost = self._annealed(order, 0)
                if cost < least:
                    best, least = order, cost
            if self._patience.spent >= until:
                return best

    def _annealed(self, order: Ints, seconds: float) -> tuple[Ints, float]:
        width = min(self._patience.widest(), _WIDEST)
        bits = np.minimum([self._model.log_states(bag) for bag in range(width + 2 + _HEADROOM)], _MOST_BITS)
        heat = self.heat * bits_a_vertex(self._model, self._patience.width())
        seconds = max(min(seconds, self._patience.left()), 0)
        self._patience.spent += seconds + _RATING_TRIES * seconds_to_try(self._core.graph)
        work, seed = int(seconds / _rates.TABLES_ANNEALING_SECONDS), next(self._seeds) if seconds else 0
        order, cost = _native.anneal(self._control, self._core.graph, order, 2**bits, self._sharing, heat, work, seed)
        if cost < self._least:
            self._best, self._least = order, cost
        return order, cost


class Trees(Annealer):
    heat = 0.27  # any hotter, and it forgets the separators, which it cannot find again
    fresh_share = 2.0

    def fresh(self, seed: int) -> Ints | None:
        graph, movable, widest = self._core.graph, self._core.movable, self._patience.widest()
        affordable = _OVERDRAFT * max(self._patience.left(), 0) / _rates.TABLES_CUTTING_SECONDS
        most_work = int(min(_MOST_CUTTING * (len(graph.target) + 1), affordable))
        evenness = _EVENNESS[seed % len(_EVENNESS)]
        order, work = _native.dissect(self._control, graph, movable, widest, _POLE_TRIES, evenness, most_work, seed)
        self._patience.spent += work * _rates.TABLES_CUTTING_SECONDS
        return order if len(order) == movable else None


class Sweeps(Annealer):
    """`sharing` must be infinite: a sweep has no joins to speak of."""

    heat = 1.5  # a frontier straightens by itself, so it may melt
    fresh_share = 0.3

    def fresh(self, seed: int) -> Ints:
        return self._core.grown(seed, self._control)


def bits_a_vertex(model: Model, width: int) -> float:
    """What one more vertex adds to the states of a boundary of about this width."""
    width = min(width, _WIDEST)
    return (model.log_states(width + 2) - model.log_states(width)) / 2
