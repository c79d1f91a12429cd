"""Asks each method for its cost, and picks."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from math import inf
from types import ModuleType
from typing import TYPE_CHECKING, Any

from planarcount._errors import InputError, LimitReached
from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import Proposal, Unsuited
from planarcount._methods.jobs import finished
from planarcount._methods.trivial import is_trivial, trivial_answer
from planarcount._native import Control
from planarcount._pattern.family import connected
from planarcount._query import Query
from planarcount._runtime.units import duration_text, size_text

if TYPE_CHECKING:
    from planarcount._methods.nederlof.thresholds import Thresholds

METHODS = ("search", "clusters", "tables", "nederlof")
_QUICK = 0.02  # seconds; below this, loading another method costs more than it could save
_FOREVER = 3e9  # seconds
_MEMORY_DOUBT = 4  # how far above the truth a memory estimate may well be


@dataclass(frozen=True)
class Wish:
    """The user's say in the choice."""

    method: str = "auto"
    thresholds: "str | Thresholds | None" = None

    def __post_init__(self) -> None:
        if self.method not in ("auto", *METHODS):
            raise InputError(f"there is no method {self.method!r}; choose from auto, {', '.join(METHODS)}")
        if self.thresholds is not None and self.method != "nederlof":
            raise InputError("thresholds are the constants of one method; add method='nederlof' (--method nederlof)")


def _module(method: str) -> ModuleType:
    return import_module(f"planarcount._methods.{method}.method")


def _propose(method: str, query: Query, run: Run, wish: Wish, rival: float) -> Proposal:
    proposal: Proposal
    if method == "nederlof":
        from planarcount._methods.nederlof.thresholds import resolve

        proposal = _module(method).propose(query, run, resolve(wish.thresholds))
    elif is_trivial(query):
        proposal = Proposal({"method": method, "trivial": True}, 0.0, 0.0, 0)
    else:
        proposal = _module(method).propose(query, run, rival)
    return proposal


def _candidates(query: Query) -> Sequence[str]:
    """In the order of asking: first the method whose estimate is cheap, and likely to spare the others theirs."""
    family, host = query.family, query.host
    if is_trivial(query):
        return ["search"]
    if len(family.sizes) > 20:
        return ["tables", "clusters", "search"]
    if connected(family) or query.goal == "list":
        return ["search", "tables"]
    could_be_grid = 0 < 2 * host.n - host.m <= host.n and host.degrees().max() == 4 and not host.marked
    return ["tables", "clusters", "search"] if could_be_grid else ["clusters", "tables", "search"]


def survey(query: Query, run: Run, wish: Wish, thorough: bool = False) -> dict[str, Proposal | str]:
    """The proposals of the methods worth asking, or why they make none. If `thorough`, all are asked."""
    found: dict[str, Proposal | str] = {}
    best = inf
    methods = _candidates(query) if wish.method == "auto" else [wish.method]
    for method in dict.fromkeys([*methods, *METHODS[:3]]) if thorough else methods:
        # For several components, search is the last resort.
        if not thorough and best < (5 if method == "search" and not connected(query.family) else _QUICK):
            break
        try:
            found[method] = proposal = _propose(method, query, run, wish, 30 * best + 20 if thorough else best)
        except Unsuited as reason:
            found[method] = str(reason)
        else:
            best = min(best, proposal.seconds if proposal.memory <= run.memory else inf)
    return found


def pick(found: dict[str, Proposal | str], run: Run) -> Proposal:
    proposals = sorted((each for each in found.values() if isinstance(each, Proposal)), key=lambda p: p.seconds)
    if not proposals:
        reasons = "; ".join(f"{method} cannot {reason}" for method, reason in found.items())
        if len(found) > 1:
            raise LimitReached(f"no method can take this query: {reasons}; try a smaller pattern, or give it a size")
        raise InputError(f"the method {reasons}; use the method auto")
    fitting = next((p for p in proposals if p.memory <= run.memory), None)
    doubtful = next((p for p in proposals if p.memory <= _MEMORY_DOUBT * run.memory), None)
    if fitting and (fitting is proposals[0] or fitting.seconds < _FOREVER):
        return doubtful if doubtful and fitting.seconds > 1000 * doubtful.seconds + 3600 else fitting
    if doubtful and doubtful.seconds < (fitting.seconds if fitting else inf):
        return doubtful
    best = proposals[0]
    others = f", and {fitting.recipe['method']} would take {duration_text(fitting.seconds)}" if fitting else ""
    raise LimitReached(
        f"{best.recipe['method']} needs about {size_text(best.memory)} of memory where {size_text(run.memory)} is "
        f"allowed{others}; try a higher memory limit, a smaller pattern or "
        f"{'a part of the host' if len(found) > 1 else 'the method auto'}"
    )


def choose(query: Query, run: Run, wish: Wish) -> Proposal:
    return pick(survey(query, run, wish), run)


def job_for(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    if recipe.get("trivial"):
        return finished(trivial_answer(query))
    arguments = (query, recipe) if recipe["method"] == "nederlof" else (query, recipe, control)
    job: Job[Any] = _module(recipe["method"]).job(*arguments)
    return job
