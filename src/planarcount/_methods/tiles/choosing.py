"""Chooses the method for each piece. Pieces are small and alike, so this spends far less than the planner would."""

from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple

import numpy as np

from planarcount._goals import BY_EDGE, BY_VERTEX
from planarcount._job import Hurried, Job, Recipe, Run
from planarcount._methods.base import Method, Proposal, Unsuited
from planarcount._methods.clusters import ClustersMethod
from planarcount._methods.jobs import finished
from planarcount._methods.ranks import RanksMethod
from planarcount._methods.search import SearchMethod
from planarcount._methods.tables import TablesMethod
from planarcount._methods.tables.planning import suggested_orders
from planarcount._native import Control
from planarcount._query import Query

NO_METHOD = ""  # for a trivial query
_QUICK = 0.03  # seconds; asking a further method would take longer
_AS_EXPECTED = 1.5  # the method that won on a larger piece is taken at once, if it is within this factor of that
_LOADING_RANKS = 0.5  # seconds; tables that take less win in any case
_RANKS_BAR = 3.0  # told of a lower time to beat, it declines for its loading, which here is shared by all the pieces
_NOT_WORTH_A_TRIAL = 5.0  # seconds; trials of `ranks` take some tenths, and in a flat piece seldom find a better sweep
_MARGINAL_COST = 3  # of counts by vertex or edge, against a count. All the seconds above grow by as much


class Planned(NamedTuple):
    query: Query
    proposal: Proposal[Recipe]

    def share_for(self, query: Query) -> float:
        """What a like query costs against this one."""
        return query.host.n * _weight(query) / (self.query.host.n * _weight(self.query))


def _weight(query: Query) -> int:
    return _MARGINAL_COST if query.goal in (BY_VERTEX, BY_EDGE) else 1


class _Ask(NamedTuple):
    """The method is asked if the best so far takes over `worth_above`. The time to beat is told within two limits.

    An estimate over `most` may be a mere floor, and is passed over.
    """

    method: Method
    worth_above: float
    least: float = 0.0
    most: float = inf


_SEARCH, _CLUSTERS, _TABLES, _RANKS = SearchMethod({}), ClustersMethod({}), TablesMethod({}), RanksMethod({})
_BY_NAME = {method.name: method for method in (_SEARCH, _CLUSTERS, _TABLES, _RANKS)}


def _asks(query: Query) -> list[_Ask]:
    asks = [
        _Ask(_SEARCH, _QUICK) if query.family.connected else _Ask(_CLUSTERS, _QUICK, most=_LOADING_RANKS),
        _Ask(_TABLES, _QUICK, most=_LOADING_RANKS),
        _Ask(_RANKS, _LOADING_RANKS, least=_RANKS_BAR),
        _Ask(_TABLES, _RANKS_BAR),
    ]
    if not query.family.connected:
        asks += [_Ask(_CLUSTERS, _LOADING_RANKS), _Ask(_SEARCH, _RANKS_BAR)]
    weight = _weight(query)
    return [_Ask(method, *(weight * each for each in seconds)) for method, *seconds in asks if method.turns(query)]


def _untried_ranks(query: Query, run: Run, like: Planned | None) -> Proposal[Recipe] | None:
    """For a flat piece, unless it may be worth trials. `like` is a plan of `ranks`."""
    from planarcount._methods.ranks.planning import propose_untried
    from planarcount._methods.ranks.trial import Cost

    cost = None
    if like:
        share, plan = like.share_for(query), like.proposal
        cost = Cost(plan.seconds / plan.tasks * share, plan.memory * max(share, 1))
    _RANKS.offer(query)  # it raises for what `ranks` does not take
    proposal = propose_untried(query, run, cost)
    is_enough = proposal and (proposal.seconds < _NOT_WORTH_A_TRIAL * _weight(query) or isinstance(run, Hurried))
    return proposal if is_enough else None


def _proposal(method: Method, query: Query, run: Run, rival: float, flat: bool) -> Proposal[Recipe]:
    untried = _untried_ranks(query, run, None) if method is _RANKS and flat else None
    return untried or method.offer(query).propose(query, run, rival)


def _as_before(query: Query, run: Run, flat: bool, like: Planned) -> Proposal[Recipe] | None:
    """A plan that needs no estimate of its own."""
    plan = like.proposal
    if isinstance(run, Hurried) and like.query.goal == query.goal:  # the recipe will not be run
        return replace(plan, seconds=plan.seconds * like.share_for(query))
    if flat and plan.recipe["method"] == _RANKS.name:
        with suppress(Unsuited):
            proposal = _untried_ranks(query, run, like)
            return proposal if proposal and proposal.memory <= run.memory else None
    return None


def best_for(query: Query, run: Run, rival: float, flat: bool, like: Planned | None) -> Proposal[Recipe]:
    """The piece is numbered row by row. `like` is the same question about a larger piece, or else this one's count."""
    if query.trivial:
        return Proposal(Recipe(method=NO_METHOD), 0.0, 0.0, 0)
    if like and (proposal := _as_before(query, run, flat, like)):
        return proposal
    suggested_orders(query)[:] = [np.arange(query.host.n, dtype=np.int32)]
    asks, good_enough = _asks(query), 0.0
    if like and like.query.goal == query.goal:
        asks.sort(key=lambda ask: ask.method.name != like.proposal.recipe["method"])
        good_enough = _AS_EXPECTED * like.proposal.seconds
    best: Proposal[Recipe] | None = None
    for ask in asks:
        bar = best.seconds if best else inf
        if bar < max(good_enough, ask.worth_above):
            continue
        try:
            proposal = _proposal(ask.method, query, run, max(min(bar, rival, ask.most), ask.least), flat)
            while proposal.closer and proposal.seconds < min(bar, rival):
                proposal = proposal.closer()
        except Unsuited:
            continue
        if proposal.seconds < min(bar, ask.most) and proposal.memory <= run.memory and not proposal.closer:
            best = proposal
    if best is None:
        raise Unsuited("find a method for one of this host's windows")
    return best


def piece_job(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    if recipe["method"] == NO_METHOD:
        return finished(query.goal.empty(query))
    return _BY_NAME[recipe["method"]].offer(query).job(query.goal, query, recipe, control)
