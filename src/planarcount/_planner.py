"""Asks each method for its cost, and picks."""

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
_HUB_DEGREE, _HUB_SECONDS = 200, 5.0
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


def _candidates(query: Query, hubs: bool) -> list[tuple[str, float]]:
    """Whom to ask, and the most seconds that its answer is of interest for.

    First comes the method whose estimate is cheap, and likely to spare the others theirs.
    """
    family, host = query.family, query.host
    if is_trivial(query):
        return [("search", inf)]
    others = ["search"] if connected(family) or query.goal == "list" else ["clusters", "search"]
    could_be_grid = 0 < 2 * host.n - host.m <= host.n and host.degrees().max() == 4 and not host.marked
    if len(family.sizes) > 20 or (could_be_grid and len(others) > 1):
        return [(method, inf) for method in ("tables", *others)]
    # Hubs make the other methods' probes slow, and mostly come in narrow hosts.
    return [("tables", _HUB_SECONDS)] * hubs + [(method, inf) for method in (others[0], "tables", *others[1:])]


def survey(query: Query, run: Run, wish: Wish, thorough: bool = False) -> dict[str, Proposal | str]:
    """The proposals of the methods worth asking, or why they make none. If `thorough`, all are asked."""
    found: dict[str, Proposal | str] = {}
    best, hubs = inf, bool(query.host.degrees().max(initial=0) > _HUB_DEGREE)
    asked = _candidates(query, hubs) if wish.method == "auto" else [(wish.method, inf)]
    for method, most in asked + [(method, inf) for method in METHODS[:3] if thorough and method not in dict(asked)]:
        # For several components, search is the last resort.
        enough = 5 if method == "search" and not connected(query.family) else _QUICK * (1 + 10 * hubs)
        if best < enough and not thorough:
            break
        if isinstance(earlier := found.get(method), Proposal) and earlier.seconds < _HUB_SECONDS:
            continue
        try:
            found[method] = proposal = _propose(
                method, query, run, wish, min(30 * best + 20 if thorough else best, most)
            )
        except Unsuited as reason:
            found.setdefault(method, str(reason))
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
