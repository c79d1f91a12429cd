"""A large planar subgraph of a graph with few crossings, as a road network has at its bridges and tunnels.

Most crossings show in a small neighbourhood, where a planarity test is cheap. So a part that is not planar is first
mended in two overlapping halves, and only what neither half shows needs a search of the whole part.
"""

from bisect import bisect_left

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints
from planarcount._graph.csr import Csr
from planarcount._graph.planarity import is_planar
from planarcount._native import Control

_HALF = 0.55  # the share of a part in each of its halves; the overlap catches the crossings near the cut
_SMALL_PART = 60  # vertices; below this, halving saves no tests
_SHORTENING = 3  # of the look ahead, each time that it holds more than one crossing
_CALL_SLOTS = 1000  # a test's fixed cost, in slots
# All the tests together may read each slot so many times. A small graph is allowed more, up to so many slots in all.
_READINGS, _SMALL_READINGS, _SMALL_ALLOWANCE = 60, 2000, 5_000_000


def planar_subgraph(graph: Csr, control: Control) -> Csr | None:
    """It has all the vertices and the same components. None if the graph has too many crossings to find them soon."""
    mender = _Mender(graph, control)
    try:
        mender.mend(graph, np.arange(len(graph.target), dtype=np.int32))
    except _OutOfPatience:
        return None
    return graph.keeping(mender.kept)


class _OutOfPatience(Exception):
    pass


class _Mender:
    def __init__(self, graph: Csr, control: Control) -> None:
        self.kept = np.ones(len(graph.target), bool)
        self._control = control
        slots = len(graph.target)
        self._slots_left = _READINGS * slots + min(_SMALL_READINGS * slots, _SMALL_ALLOWANCE)

    def _is_planar(self, part: Csr) -> bool:
        self._control.check()
        self._slots_left -= len(part.target) + _CALL_SLOTS
        if self._slots_left < 0:
            raise _OutOfPatience
        return is_planar(part)

    def _remaining(self, part: Csr, slots: Ints) -> tuple[Csr, Ints]:
        kept = self.kept[slots]
        return (part, slots) if kept.all() else (part.keeping(kept), slots[kept])

    def mend(self, part: Csr, slots: Ints) -> None:
        """Leaves out edges until the part is planar. `slots` has each of its slots' number in the whole graph."""
        part, slots = self._remaining(part, slots)
        if self._is_planar(part):
            return
        order = part.from_afar()[0]
        if part.n > _SMALL_PART:
            size = int(_HALF * part.n)
            for half in (order[:size], order[-size:]):
                piece, picked = part.induced_slots(half)
                self.mend(piece, slots[picked])
            part, slots = self._remaining(part, slots)
            if self._is_planar(part):
                return
        part, picked = part.induced_slots(order)
        self._mend_directly(part, slots[picked])

    def _mend_directly(self, part: Csr, slots: Ints) -> None:
        """Goes through the edges in the order of their later ends. The part is not planar.

        The edge at which planarity is lost is seldom one that crosses. Leaving it out would keep a piece of the graph
        turned over, and cost all the edges that join that piece later. So this looks ahead for one that mends more.
        """
        tails = part.sources()
        numbers = np.cumsum(part.target < tails) - 1
        numbers = np.where(part.target < tails, numbers, numbers[_native.twin_slots(part)])

        def fits(end: int, skipped: range = range(0)) -> bool:
            is_skipped = (skipped.start <= numbers) & (numbers < skipped.stop)
            return self._is_planar(part.keeping(self.kept[slots] & (numbers < end) & ~is_skipped))

        def culprit(end: int, among: range) -> int | None:
            """An edge without which the first so many fit."""
            if len(among) == 1:
                return among[0]
            for half in (among[len(among) // 2 :], among[: len(among) // 2]):
                if fits(end, half) and (edge := culprit(end, half)) is not None:
                    return edge
            return None

        misfit = 0
        while not fits(part.m):
            misfit = bisect_left(range(part.m), True, misfit, key=lambda edge: not fits(edge + 1))
            ahead, edge = part.m - misfit, None
            while edge is None and ahead > 1:
                edge = culprit(misfit + ahead, range(misfit + 1))
                ahead //= _SHORTENING
            self.kept[slots[numbers == (misfit if edge is None else edge)]] = False
