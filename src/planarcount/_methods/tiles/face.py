"""The face of `tiles`."""

from collections.abc import Sequence
from typing import cast

from planarcount._job import Recipe
from planarcount._methods.base import Method, Offer, Turn, When
from planarcount._methods.tables import TablesMethod
from planarcount._methods.tiles import looks_promising, may_be_grid
from planarcount._query import Query

_WORTH_CUTTING = 0.15  # seconds; each piece is planned on its own
_WORTH_CUTTING_FOR_PATHS = 0.7  # `search` has by then merged their equal middles, unless the host is large
_LONG_SPAN = 14  # `clusters` is slow from here on, and so is its estimate unless it has a time to beat
# From this span on, `clusters` takes longer for a vertex than cutting does. In a large host even its estimate is slow.
_SPAN_SLOWER_THAN_CUTTING, _LARGE = 8, 100_000
_FIRST_LOOK_SECONDS = 10.0
_WORTH_CUTTING_A_GRID = 1.0  # its boxes are the better windows, until they are too wide for tables


class TilesMethod(Method):
    name = "tiles"
    public = False

    def turns(self, query: Query) -> Sequence[Turn]:
        if not looks_promising(query):
            return []
        if may_be_grid(query.host):
            return [Turn(When.MIDDLE, worth_above=_WORTH_CUTTING_A_GRID)]
        if query.family.chain and not query.family.chain.closed:
            return [Turn(When.EARLY, worth_above=_WORTH_CUTTING_FOR_PATHS)]
        early, span = Turn(When.EARLY, worth_above=_WORTH_CUTTING), query.family.span(query.rules.induced)
        if not query.family.connected and span >= _SPAN_SLOWER_THAN_CUTTING and query.host.n >= _LARGE:
            return [Turn(When.BEFORE_ALL, most=_FIRST_LOOK_SECONDS), early]
        if not query.family.connected and span >= _LONG_SPAN:
            return [Turn(When.FIRST, most=_FIRST_LOOK_SECONDS), early]
        return [early]

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.tiles.method import offers

        return offers()

    @classmethod
    def credited(cls, recipe: Recipe) -> str:
        from planarcount._methods.tiles.method import TilesRecipe

        seconds: dict[str, float] = {TablesMethod.name: 0.0}
        for tile in cast(TilesRecipe, recipe).get("tiles", []):  # a trivial query has none
            for own, share in zip(tile["recipes"], tile["seconds"], strict=True):
                seconds[own["method"]] = seconds.get(own["method"], 0.0) + share
        return max(seconds, key=seconds.__getitem__)
