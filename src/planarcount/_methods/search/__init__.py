"""Backtracking that counts without listing."""

from collections.abc import Sequence

from planarcount._extras import Extra
from planarcount._methods.base import Cursor, Method, Offer, Turn, When
from planarcount._query import Query

_LAST_RESORT = 5.0  # seconds; search places components one by one, so for several it seldom beats even this
_SMALL_PIECE = 16  # vertices; a larger tree or connected graph has too many copies, unless the host is narrow


class SearchMethod(Method):
    name = "search"
    does = "tries the ways to place the pattern, without listing the copies"
    cursor_handles = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FORCED | Extra.UNNUMBERED

    def turns(self, query: Query) -> Sequence[Turn]:
        family = query.family
        if family.connected and not (family.piece and family.sizes[-1] > _SMALL_PIECE):
            return [Turn(When.EARLY)]
        return [Turn(When.LATE, worth_above=_LAST_RESORT)]

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.search import growing
        from planarcount._methods.search.routing import offers

        return [*offers(), *growing.offers()]

    def cursor(self, query: Query) -> Cursor | None:
        if query.family.unnumbered:
            from planarcount._methods.search.growing.booking import growth_cursor

            return growth_cursor(query)
        from planarcount._methods.search.routing import cursor

        return cursor(query)
