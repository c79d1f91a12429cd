"""The work of trial runs at some orders, and what that says of other orders.

The logarithm of each kind of work grows about in step with the square root of the order. That is measured, not proven.
A ball of a hundred vertices shows nearly the growth of a whole mesh, and the lowest orders show how much is missing.
"""

from bisect import bisect_left
from math import log, sqrt

import numpy as np

from planarcount import _rates
from planarcount._arrays import Floats
from planarcount._methods.base import ASTRONOMICAL

STEADY_ORDER = 3  # the growth is steady from here on
_EARLY_STRETCH = 0.065  # each order below that counts for so much more than its step in the root
_STEPS, _TERMS = 0, 1  # see `Effort` in native/ranks/effort.hpp. The terms best show the ranks
# A host's growth against a ball's, in logarithms. It is about 1.1 for a disc and 1.5 for a sphere. The fit is from
# meshes, lattices and roads: what a host has more than the ball so far, against the ball's own growth from order 0.
_PLAIN_STEEPNESS, _EXCESS_STEEPNESS, _GROWTH_TO_FIRST = 1.05, 2.0, 1.4
_FLATTEST, _STEEPEST = 0.8, 2.0
_MOST_GROWTH = log(ASTRONOMICAL) / 2


def seconds_of(work: Floats) -> float:
    rates = (
        _rates.RANKS_STEP_SECONDS,
        _rates.RANKS_TERM_SECONDS,
        _rates.RANKS_PRODUCT_SECONDS,
        _rates.RANKS_SUMMAND_SECONDS,
    )
    return float(work[: len(rates)] @ rates)


def root(order: float) -> float:
    return sqrt(order + 1) - _EARLY_STRETCH * max(STEADY_ORDER - order, 0)


class Rungs:
    """Work is an array: the effort by kind, the bytes kept, and the bytes at work. No entry is below 1."""

    def __init__(self, guide: "Rungs | None" = None) -> None:
        """`guide` has those of a small ball, which can afford higher orders."""
        self._guide = guide
        self._work: dict[int, Floats] = {}

    def __len__(self) -> int:
        return len(self._work)

    def __contains__(self, order: int) -> bool:
        return order in self._work

    def add(self, order: int, work: Floats) -> None:
        self._work[order] = work

    @property
    def top(self) -> int:
        return max(self._work, default=-1)

    @property
    def top_seen(self) -> int:
        """Here or in the guide."""
        return max(self.top, self._guide.top if self._guide else -1)

    @property
    def steady(self) -> bool:
        """Whether two rungs are high enough to show the growth."""
        return sum(order >= STEADY_ORDER for order in self._work) > 1

    def at(self, order: float) -> Floats:
        if self._guide is None or self.steady or order <= self.top:
            return self._along_line(order)
        growth = np.log(np.maximum(self._guide.at(order) / self._guide.at(self.top), 1))
        guided: Floats = self._work[self.top] * np.exp(np.minimum(growth * self.steepness(), _MOST_GROWTH))
        return guided

    def steepness(self) -> float:
        """The growth to come, against the guide's. There must be one."""
        assert self._guide is not None
        own, ball = self._work[self.top], self._guide.at(self.top)
        excess = log(own[_TERMS] / own[_STEPS]) - log(ball[_TERMS] / ball[_STEPS])
        grown = max(log(ball[_TERMS] / self._guide.at(1)[_TERMS]), 0) + _GROWTH_TO_FIRST
        return min(max(_PLAIN_STEEPNESS + _EXCESS_STEEPNESS * excess / grown, _FLATTEST), _STEEPEST)

    def _along_line(self, order: float) -> Floats:
        """Through the rungs on either side, or else the last two."""
        orders = sorted(self._work)
        if len(orders) == 1:
            return self._work[orders[0]]
        upper = min(max(bisect_left(orders, order), 1), len(orders) - 1)
        low, high = orders[upper - 1], orders[upper]
        growth = np.log(np.maximum(self._work[high] / self._work[low], 1))
        further = (root(order) - root(high)) / (root(high) - root(low))
        work: Floats = self._work[high] * np.exp(np.minimum(growth * further, _MOST_GROWTH))
        return work
