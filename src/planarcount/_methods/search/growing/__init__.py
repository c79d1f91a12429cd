"""Trees and connected graphs, grown from roots. The kernels are loaded only for a query that has such a family."""

from functools import partial
from typing import Any

from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL
from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import Offer, Proposal, Unsuited
from planarcount._native import Control
from planarcount._query import Goal, Query

_HANDLED = Extra.RANGE | Extra.FACTORS | Extra.SIGNS | Extra.FORCED | Extra.UNNUMBERED | Extra.DIVISORS
_MOST_VERTICES = 200  # of a copy; a probe's time grows with their square


def offers() -> list[Offer]:
    goals: list[Goal[Any]] = [TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE, SAMPLE, BY_WEIGHT, LIGHTEST, HEAVIEST]
    return [Offer(goal, _propose, partial(_job, goal), _HANDLED) for goal in goals]


def _propose(query: Query, run: Run, rival: float) -> Proposal[Recipe]:
    if query.family.piece is None:
        raise Unsuited("take components of many shapes")
    if query.rules.induced and query.family.sizes[0] == query.host.n:
        from planarcount._methods.search.growing import booking

        return booking.propose_whole(query)
    if query.family.sizes[-1] > _MOST_VERTICES:
        raise Unsuited(f"count trees or connected graphs of over {_MOST_VERTICES} vertices")
    from planarcount._methods.search.growing import counting

    counted = counting.propose(query, run, rival) if counting.suits(query) else None
    # Each sample costs the first kernel a root's whole count, where the second passes over a root once for all.
    if counted and query.goal != SAMPLE:
        return counted
    from planarcount._methods.search.growing import booking

    booked = booking.propose(query, run)
    return counted if counted and counted.seconds < booked.seconds else booked


def _job(goal: Goal[Any], query: Query, recipe: Any, control: Control) -> Job[Any]:
    if "grown" in recipe:
        from planarcount._methods.search.growing import counting

        return counting.job(goal, query, recipe)
    from planarcount._methods.search.growing import booking

    return booking.job(goal, query, recipe)
