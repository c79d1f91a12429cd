"""The face of `shapes`."""

from collections.abc import Sequence
from typing import cast

from planarcount._extras import Extra
from planarcount._job import Recipe
from planarcount._methods.base import Cursor, Method, Offer, Turn, When
from planarcount._methods.search import SearchMethod
from planarcount._query import Query

_WORTH_SPLITTING = 1.0  # seconds; each pattern is planned on its own
_HUB_DEGREE = 30  # with less, growing all the shapes together is far quicker than searching for each


class ShapesMethod(Method):
    name = "shapes"
    public = False
    cursor_handles = SearchMethod.cursor_handles

    def turns(self, query: Query) -> Sequence[Turn]:
        family = query.family
        if family.unnumbered is None:
            return []
        grows_well = Extra.LONG_WEIGHTS not in query.extras
        if family.piece and grows_well and query.host.degrees().max() < _HUB_DEGREE:
            return []
        return [Turn(When.LATE, worth_above=_WORTH_SPLITTING)]

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.shapes.method import offers

        return offers()

    def cursor(self, query: Query) -> Cursor | None:
        from planarcount._methods.shapes.listing import ShapesCursor

        return ShapesCursor(query) if query.family.unnumbered else None

    @classmethod
    def credited(cls, recipe: Recipe) -> str:
        from planarcount._methods.shapes.method import ShapesRecipe

        dearest = max(cast(ShapesRecipe, recipe).get("shapes", []), key=lambda each: each["seconds"], default=None)
        return dearest["recipe"]["method"] if dearest else SearchMethod.name
