"""A sweep whose frontier's table is kept as an exact product of small matrices, modulo primes."""

from collections.abc import Sequence

from planarcount._methods.base import Method, Offer, Turn, When
from planarcount._query import Query

_WORTH_A_TRIAL = 1.0  # seconds; its estimate is a trial run, after loading a sparse solver


class RanksMethod(Method):
    name = "ranks"
    does = "sweeps across the host, with a compressed table of partial copies"

    def turns(self, query: Query) -> Sequence[Turn]:
        # It takes any other connected pattern only by listing its copies, which already is the count.
        sweeps_well = query.family.chain is not None or not query.family.connected
        return [Turn(When.LATE, worth_above=_WORTH_A_TRIAL)] if sweeps_well else []

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.ranks.method import offers

        return offers()
