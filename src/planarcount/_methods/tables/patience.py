"""When to stop trying elimination orders. It goes by estimated seconds, so the same plan comes out on any machine."""

from math import inf

from planarcount import _rates
from planarcount._graph.csr import Csr
from planarcount._host import Host
from planarcount._methods.tables.costs import HOPELESS, Cost, Model

_MOST_TRIES = 1000
_FIRST_TRIES = 4  # they differ most, so they get more patience
_LAST_CHANCE_TRIES = 20  # when no method has hope: one order of each kind
_LAST_CHANCE_SECONDS = 0.25  # and no longer than this, if the search has a budget
_FAILED_TRY = 0.2  # of a plain try, as the scoring of too wide an order ends early
_ONE_KIND_SHARE = 0.4  # of what is left, and of the budget, may go to one kind of order
_WITHIN_REACH = 30  # a better order may gain this factor on the rival, and no more
_FIRST_SHARE, _LATER_SHARE = 0.4, 0.35  # of the seconds that a better order could save
_CLEAR_GAIN = 0.9  # an order that takes the run below this share of its seconds shows that the search is not stalled
_STALLED, _STALLED_SHARE = 3, 0.1  # once it has spent so many times what it had by then, it gets only this share
_MOST_SECONDS = 5e-3  # for each host vertex; longer searches find no more
_LIKELY_NARROWING = 2  # what later tries may take off the width
_RIVAL_SHARE = 0.05  # of the rival's seconds, all of which are lost if the rival wins
_UNAVOIDABLE_SECONDS = 1e-6  # for each host vertex, under any order
_NARROW = 6  # up to this width, the first tries are about as good as any
_NARROW_SAVING = 0.2  # so later ones save at most this share


def seconds_to_try(graph: Csr) -> float:
    """What a plain try of one order costs."""
    return _rates.TABLES_ORDER_SECONDS + _rates.TABLES_ORDER_SLOT_SECONDS * (graph.n + 2 * graph.m)


class Patience:
    """The account of one search: what it has found, and what it has spent."""

    def __init__(self, host: Host, model: Model, most_width: int, rival: float, budget: float) -> None:
        self._host, self._model, self._most_width, self._rival, self._budget = host, model, most_width, rival, budget
        self._best: Cost | None = None
        self._tries = 0
        self._spent_at_last_gain = 0.0
        self.spent = 0.0
        self.latest = inf  # the seconds of a run with the latest order

    def count_try(self, cost: Cost | None) -> None:
        """`cost` is that of a run with the order tried, if it was narrow enough."""
        self._tries += 1
        self.spent += seconds_to_try(self._host) * (1 if cost else _FAILED_TRY)
        self.latest = cost.seconds if cost else inf
        least = self._best.seconds if self._best else inf
        if self.latest < _CLEAR_GAIN * least:
            self._spent_at_last_gain = self.spent
        if self.latest < least:
            self._best = cost

    def width(self) -> int:
        """That of the best order so far, or else the most allowed."""
        return self._best.width if self._best else self._most_width

    def widest(self) -> int:
        """An order that is half as wide again as the best cannot be the faster."""
        return min(self._most_width, 3 * self.width() // 2 + 4)

    def left(self) -> float:
        """The seconds that are still worth spending."""
        return min(self._worth(), _RIVAL_SHARE * self._rival) - self.spent

    def affords(self, seconds: float) -> bool:
        return seconds <= _ONE_KIND_SHARE * min(self.left(), self._budget)

    def exhausted(self) -> bool:
        return self.left() < 0 or self._tries >= (_MOST_TRIES if self.hopeful() else _LAST_CHANCE_TRIES)

    def hopeful(self) -> bool:
        return self._best is not None and self._best.seconds < min(HOPELESS, _WITHIN_REACH * self._rival)

    def _worth(self) -> float:
        early = self._tries < _FIRST_TRIES
        if self._best is None or not self.hopeful():
            if self._budget == inf:
                return inf
            return _LAST_CHANCE_SECONDS if early else min(_LAST_CHANCE_SECONDS, self._budget)
        gain = self._best.seconds - _UNAVOIDABLE_SECONDS * self._host.n
        if early:
            return _FIRST_SHARE * gain
        gain *= self._saving(self._best.width)
        while_gaining = _STALLED * self._spent_at_last_gain + _STALLED_SHARE * gain
        return min(_LATER_SHARE * gain, while_gaining, _MOST_SECONDS * self._host.n, self._budget)

    def _saving(self, width: int) -> float:
        """The share of a run that a somewhat narrower order would save."""
        if width <= _NARROW:
            return _NARROW_SAVING
        bits = self._model.log_states(width) - self._model.log_states(width - _LIKELY_NARROWING)
        return max(1 - 2**-bits, _NARROW_SAVING)
