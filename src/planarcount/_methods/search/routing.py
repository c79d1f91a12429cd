"""Which of the method's three ways takes a query. The later ones are slower. Each is loaded only if need be."""

from functools import partial
from typing import Any

from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL
from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import Cursor, Offer, Proposal, Unsuited
from planarcount._native import Control
from planarcount._query import Goal, Query

_HANDLED = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FACTORS | Extra.SIGNS | Extra.FORCED


def offers() -> list[Offer]:
    goals: list[Goal[Any]] = [TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE, SAMPLE, BY_WEIGHT, LIGHTEST, HEAVIEST]
    return [Offer(goal, _propose, partial(_job, goal), _HANDLED) for goal in goals]


def _offer(way: str, query: Query) -> Offer | None:
    """A way is named by the field that its recipes have."""
    if way == "members":
        from planarcount._methods.search import method

        offered = method.offers()
    else:
        from planarcount._methods.search import weighed_jobs, weighing

        offered = weighed_jobs.offers() if way == "weighed" else weighing.offers()
    return next((offer for offer in offered if offer.goal == query.goal and query.within(offer.handles)), None)


def _propose(query: Query, run: Run, rival: float) -> Proposal[Recipe]:
    from planarcount._methods.search.planning import MOST_SIZES

    # Trails take all sizes at once, where halves would be planned for each.
    too_many_sizes = query.goal == BY_EDGE and query.family.chain and len(query.family.sizes) > MOST_SIZES
    if not too_many_sizes and (plain := _offer("members", query)):
        return plain.propose(query, run, rival)
    if weighed := _offer("weighed", query):
        try:
            return weighed.propose(query, run, rival)
        except Unsuited:
            pass
    listing = _offer("weighing", query)
    assert listing is not None, "it takes everything"
    return listing.propose(query, run, rival)


def _job(goal: Goal[Any], query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    offer = _offer(next(way for way in ("members", "weighed", "weighing") if way in recipe), query)
    assert offer is not None, "it made the recipe"
    return offer.job(goal, query, recipe, control)


def cursor(query: Query) -> Cursor:
    if not query.extras:
        from planarcount._methods.search.listing import BacktrackingCursor

        return BacktrackingCursor(query)
    from planarcount._methods.search.terms import marks_for
    from planarcount._methods.search.weighed_listing import WeighedCursor
    from planarcount._methods.search.weighing import SiftingCursor

    try:
        marks_for(query)
    except Unsuited:
        return SiftingCursor(query)
    return WeighedCursor(query)
