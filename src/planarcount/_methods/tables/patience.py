"""When to stop trying elimination orders. It goes by estimated seconds, so the same plan comes out on any machine."""

from planarcount import _rates
from planarcount._host import Host
from planarcount._methods.tables.costs import HOPELESS, Cost

_MOST_TRIES = 400
_FIRST_TRIES = 4  # they differ most, so they get more patience
_CHEAP_TRIES = 7  # later ones are by least fill, which takes longer the wider the host is
_FILL_WIDTH = 6  # each so much width adds the cost of a cheap try
_UNKNOWN_WIDTH = 20  # assumed until an order is narrow enough to be scored
_LAST_CHANCE_TRIES = 9  # when no method has hope: one order of each kind
_WITHIN_REACH = 30  # a better order may gain this factor on the rival, and no more
_FIRST_SHARE, _LATER_SHARE = 0.4, 0.1  # of the seconds that a better order could save
_RIVAL_SHARE = 0.05  # of the rival's seconds, all of which are lost if the rival wins
_UNAVOIDABLE_SECONDS = 1e-6  # for each host vertex, under any order


def seconds_to_try(host: Host) -> float:
    """What trying one order costs."""
    return _rates.TABLES_ORDER_SECONDS + _rates.TABLES_ORDER_SLOT_SECONDS * (host.n + 2 * host.m)


class Patience:
    def __init__(self, host: Host, rival: float, budget: float) -> None:
        self._host, self._rival, self._budget = host, rival, budget
        self._tries = 0
        self.spent = 0.0

    def spend(self, best: Cost | None) -> None:
        """Counts one more try."""
        cheap_tries = 1.0
        if self._tries > _CHEAP_TRIES:
            cheap_tries += (best.width if best else _UNKNOWN_WIDTH) / _FILL_WIDTH
        self._tries += 1
        self.spent += seconds_to_try(self._host) * cheap_tries

    def exhausted(self, ahead: float) -> bool:
        """`ahead` is the seconds of a run with the best order so far."""
        return self.spent > self._most_seconds(ahead) or self._tries >= self._most_tries(ahead)

    def _most_seconds(self, ahead: float) -> float:
        gain = ahead - _UNAVOIDABLE_SECONDS * self._host.n
        early = self._tries < _FIRST_TRIES
        worth = _FIRST_SHARE * gain if early else min(_LATER_SHARE * gain, self._budget)
        return min(worth, _RIVAL_SHARE * self._rival)

    def _most_tries(self, ahead: float) -> int:
        if ahead < min(HOPELESS, _WITHIN_REACH * self._rival):
            return _MOST_TRIES
        return _LAST_CHANCE_TRIES if self._rival > HOPELESS else _FIRST_TRIES
