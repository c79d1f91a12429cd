"""What counting, listing and sampling take from finding: answers of 0 by proof, and the paths of acyclic hosts.

Every call loads this, so it loads the rest only for a query that can use it.
"""

from planarcount._extras import Extra
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal
from planarcount._query import A, Goal, Query

# Facts come before any planning if they take no longer than this, unless the host or the pattern is small. Then
# planning is quick too. After it, they may take a share of the best estimate, if that is worth loading them for.
_EARLY_SECONDS, _SMALL_HOST, _SMALL_PATTERN = 0.01, 50, 12
_LATE_SHARE, _LOADING_SECONDS = 0.05, 0.01

# A proof that the relaxed query has no copy holds under whatever only drops or weighs copies.
_PROOFS_HANDLE = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FACTORS | Extra.SIGNS | Extra.FORCED
_WALKS_HANDLE = Extra.NONE


class _Shortcut(Recipe):
    shortcut: str


def shortcut_before_planning(query: Query, run: Run) -> Proposal[Recipe] | None:
    if query.trivial or query.host.n <= _SMALL_HOST or query.family.vertices(query.family.sizes[-1]) <= _SMALL_PATTERN:
        return None
    return _by_walks(query, run) or _by_proof(query, run, _EARLY_SECONDS)


def shortcut_after_planning(query: Query, run: Run, rival: float) -> Proposal[Recipe] | None:
    """`rival` is the seconds to beat."""
    if query.trivial or _LATE_SHARE * rival < _LOADING_SECONDS:
        return None
    walks = _by_walks(query, run)
    return walks if walks and walks.seconds < rival else _by_proof(query, run, _LATE_SHARE * rival)


def _by_proof(query: Query, run: Run, seconds: float) -> Proposal[Recipe] | None:
    if not query.within(_PROOFS_HANDLE) or (query.family.has_empty_member and not any(query.regions.low)):
        return None
    from planarcount._finding.facts import refuted

    reason = refuted(query.relaxed(), run, seconds)
    return Proposal(_Shortcut(method="search", shortcut="none"), 0.0, 0.0, 0, {"proof": reason}) if reason else None


def _by_walks(query: Query, run: Run) -> Proposal[Recipe] | None:
    """It is a table with a row for each vertex, and so goes by that method's name."""
    chain = query.family.chain
    if chain is None or chain.closed or chain.forward == chain.backward or not query.within(_WALKS_HANDLE):
        return None
    from planarcount._finding.acyclic import is_served, walks_of

    if not is_served(query) or (walks := walks_of(query)) is None:
        return None
    seconds, memory = walks.cost(query.goal)
    recipe = _Shortcut(method="tables", shortcut="acyclic")
    return Proposal(recipe, seconds, memory, 0, {"order": "topological"}) if memory <= run.memory else None


def shortcut_answer(goal: Goal[A], query: Query, recipe: Recipe) -> A:
    if recipe.get("shortcut") == "none":
        return goal.empty(query)
    from planarcount._finding.acyclic import walks_of

    walks = walks_of(query)
    assert walks is not None
    return walks.answer(goal)
