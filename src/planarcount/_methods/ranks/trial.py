"""Estimates a run from runs at low orders, on a part of the sweep."""

from dataclasses import replace
from math import ceil, inf, log
from typing import NamedTuple

import numpy as np

from planarcount import _rates
from planarcount._arrays import Bools, Floats
from planarcount._methods.base import ASTRONOMICAL
from planarcount._methods.ranks.meeting import MOST_KEPT_BYTES, meet
from planarcount._methods.ranks.network import Network
from planarcount._methods.ranks.primes import primes_above
from planarcount._methods.ranks.program import compile_sweep
from planarcount._methods.ranks.rungs import STEADY_ORDER, Rungs, root, seconds_of
from planarcount._methods.ranks.sweeps import Sweep
from planarcount._methods.ranks.targets import Targets
from planarcount._native import Control, TooCostly

# Orders go up by an even number, as a bipartite host's ranks grow only at every other.
_LOWEST_ORDER, _CLIMB = 1, 1.4
_HIGH_RUN = 7  # for a run of this order or more, the lowest order says too little
_TRUSTED = 0.45  # a trial up to this share of the order has shown how the work grows
_AS_A_BALL = 1.3  # a sweep whose work grows no more steeply than this, against a ball's, is as good as any
_FEW_CROSSINGS = 0.01  # of the steps; with more, a ball says too little of the whole
_FIRST_RUN_LEEWAY = 1.5  # of a glance's seconds, as only a run tells a sphere from a disc
# Slices of the sweep stand for the whole: about this share of it, in at least 2 and at most 8.
_SLICED, _FEWEST_SLICES, _MOST_SLICES = 0.08, 2, 8
_SLICE_EDGES = 18  # in one, for each site of the widest frontier: enough layers for the ranks to settle
_LEAST_SLICE = 1000  # vertices; fewer would be a poor sample of an uneven host
_MOST_SLICED = 0.7  # past this share, slices save too little to be worth their error
_MOST_MOVES_EACH = 60  # for each vertex and slot; a sweep that needs more spends them on crossings
_MOST_MOVES_BESIDES = 1_000_000


class Cost(NamedTuple):
    """Of one run, under four primes."""

    seconds: float
    memory: float


class Trial:
    """Raises `TooCostly`, here and in `start`, if the sweep is of no use.

    `guide` is a trial on a small ball of the network. It prices the runs beforehand, and shows how their work goes on.
    """

    def __init__(
        self, network: Network, sweep: Sweep, targets: Targets, control: Control, guide: "Trial | None" = None
    ) -> None:
        self._targets, self._control, self._guide = targets, control, guide
        self._order = targets.level
        marks, graph = targets.marks, network.graph
        most_moves = _MOST_MOVES_EACH * (graph.n + len(graph.target)) + _MOST_MOVES_BESIDES
        self.program = self._part = compile_sweep(network, sweep, marks, control, most_moves)
        length = _SLICE_EDGES * self.program.most_sites * graph.n // max(graph.m, graph.n, 1)
        kept = _slices(sweep, max(length, _LEAST_SLICE))
        # Without the pinned vertices, a part would have no copy at all, and cost nothing.
        has_every_class = np.isin(network.vertex_class, network.vertex_class[kept]).all()
        if kept.sum() < _MOST_SLICED * graph.n and has_every_class:
            same_rule = replace(network, rule=network.crossed_rule) if self.program.crossings else network
            self._part = compile_sweep(same_rule, sweep.within(kept), marks, control)
        self._scale = len(self.program.steps) / max(len(self._part.steps), 1)
        self._rungs: Rungs = Rungs(guide._rungs if guide else None)
        self._blocked = False
        self.spent = 0.0

    @property
    def finished(self) -> bool:
        return self._blocked or self._rungs.top >= self._order

    @property
    def trusted(self) -> bool:
        highest = self._rungs.top_seen if self._grows_as_a_ball else self._rungs.top
        return self.finished or (len(self._rungs) > 1 and highest >= _TRUSTED * self._order)

    @property
    def started(self) -> bool:
        """Whether it has gone high enough for a poor sweep to show."""
        is_high = self._rungs.steady or (self._order < _HIGH_RUN and len(self._rungs) > 1)
        return self.finished or is_high or self._grows_as_a_ball

    @property
    def _grows_as_a_ball(self) -> bool:
        if self._guide is None or len(self._rungs) < 2 or self.program.crossings:
            return False
        return self._rungs.steepness() <= _AS_A_BALL

    def growth(self) -> float:
        """Of the time's logarithm, with the root of the order."""
        order = self._rungs.top
        return log(self._price(order + 1) / self._price(order)) / (root(order + 1) - root(order))

    def next_seconds(self) -> float:
        return self._price(self._next_order())

    def start(self, most_seconds: float) -> None:
        """Runs until there is an estimate."""
        if not self._rungs:
            self._run(STEADY_ORDER if self._order >= _HIGH_RUN else _LOWEST_ORDER, most_seconds)
        while not self.started:
            self.climb(most_seconds)
        if self._blocked and _LOWEST_ORDER not in self._rungs:
            self._run(_LOWEST_ORDER, most_seconds)
        if self._blocked and len(self._rungs) < 2:
            raise TooCostly

    def glance(self, seconds: float, highest: float = inf) -> None:
        """Climbs from the lowest order for as long as so many seconds last. It may make no run at all."""
        while not self.finished and self._rungs.top < highest:
            allowed = seconds if self._rungs else _FIRST_RUN_LEEWAY * seconds
            if self.spent + self.next_seconds() > allowed:
                return
            self.climb(allowed)

    def climb(self, most_seconds: float) -> None:
        try:
            self._run(self._next_order(), most_seconds)
        except TooCostly:
            self.spent += most_seconds
            self._blocked = True

    def unblock(self) -> None:
        """An order that took too long may be tried again, with more time."""
        self._blocked = False

    @property
    def has_estimate(self) -> bool:
        if self._guide is None:
            return len(self._rungs) > 1 or self._rungs.top >= self._order
        return bool(self._rungs) or self.program.crossings <= _FEW_CROSSINGS * len(self.program.steps)

    def cost(self, share: float = 1.0) -> Cost:
        """Of a host of which the network is this share."""
        work, scale = self._work(self._order), self._scale / share
        kept, working = work[-2] * scale, work[-1]
        memory = min(kept, MOST_KEPT_BYTES) + working + _rates.RANKS_STEP_BYTES * len(self.program.steps) / share
        return Cost(min(seconds_of(work) * scale, ASTRONOMICAL), min(memory, ASTRONOMICAL))

    def _price(self, order: int) -> float:
        """The seconds of a trial run."""
        if self._rungs or self._guide:
            return seconds_of(self._work(order))
        return _rates.RANKS_STEP_SECONDS * len(self._part.steps)

    def _work(self, order: float) -> Floats:
        """Before its first run, it goes by the guide's for each step."""
        if self._rungs or self._guide is None:
            return self._rungs.at(order)
        return self._guide._work(order) * len(self._part.steps) / max(len(self._guide._part.steps), 1)

    def _next_order(self) -> int:
        if not self._rungs:
            return _LOWEST_ORDER
        last = self._rungs.top
        return min(last + 2 * max(round(last * (_CLIMB - 1) / 2), 1), ceil(self._order))

    def _run(self, order: int, most_seconds: float) -> None:
        # Each of the two trains may take half, and the overlaps at low orders take less than they do.
        most_terms = most_seconds / 2 / _rates.RANKS_TERM_SECONDS
        try:
            met = meet(self._part, self._targets.lowered(order), primes_above(0), self._control, most_terms)
        except MemoryError:
            raise TooCostly from None
        work = np.append(met.effort, (met.kept_bytes, met.working_bytes)) + 1
        self._rungs.add(order, work)
        self.spent += seconds_of(work)


def _slices(sweep: Sweep, length: int) -> Bools:
    kept = np.zeros(len(sweep.order), bool)
    slices = min(max(int(_SLICED * len(kept) / length), _FEWEST_SLICES), _MOST_SLICES)
    for share in (np.arange(slices) + 0.5) / slices:
        kept[sweep.order[max(int(share * len(kept)) - length // 2, 0) :][:length]] = True
    return kept
