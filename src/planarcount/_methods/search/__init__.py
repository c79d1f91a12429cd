"""Backtracking that counts without listing."""

from collections.abc import Sequence

from planarcount._extras import Extra
from planarcount._methods.base import Cursor, Method, Offer, Turn, When
from planarcount._query import Query

_LAST_RESORT = 5.0  # seconds; search places components one by one, so for several it seldom beats even this


class SearchMethod(Method):
    name = "search"
    does = "tries the ways to place the pattern, without listing the copies"
    cursor_handles = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FORCED

    def turns(self, query: Query) -> Sequence[Turn]:
        if query.family.connected:
            return [Turn(When.EARLY)]
        return [Turn(When.LATE, worth_above=_LAST_RESORT)]

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.search.routing import offers

        return offers()

    def cursor(self, query: Query) -> Cursor:
        from planarcount._methods.search.routing import cursor

        return cursor(query)
