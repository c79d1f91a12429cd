"""Chooses the method for each piece. Pieces are small and alike, so this spends far less than the planner would."""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from planarcount._job import Job, Recipe, Run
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
    return [ask for ask in asks if ask.method.turns(query)]


def best_for(query: Query, run: Run, rival: float, before: Proposal[Recipe] | None) -> Proposal[Recipe]:
    """`before` is the plan for a like query about a larger piece. The piece is numbered row by row."""
    if query.trivial:
        return Proposal(Recipe(method=NO_METHOD), 0.0, 0.0, 0)
    suggested_orders(query)[:] = [np.arange(query.host.n, dtype=np.int32)]
    asks = _asks(query)
    if before:
        asks.sort(key=lambda ask: ask.method.name != before.recipe["method"])
    good_enough = _AS_EXPECTED * before.seconds if before else 0.0
    best: Proposal[Recipe] | None = None
    for ask in asks:
        bar = best.seconds if best else inf
        if bar < max(good_enough, ask.worth_above):
            continue
        try:
            proposal = ask.method.offer(query).propose(query, run, max(min(bar, rival, ask.most), ask.least))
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
