"""The public `plan`."""

from dataclasses import dataclass, field
from typing import Any, Unpack

from planarcount._api.advice import advice_for
from planarcount._errors import LimitReached
from planarcount._goals import TOTAL
from planarcount._job import Hurried, Recipe, Run
from planarcount._methods.base import Proposal
from planarcount._methods.registry import METHODS
from planarcount._planner import Survey, credited, pick, proposals_in
from planarcount._query import A, Query
from planarcount._question.options import Options
from planarcount._question.question import Question
from planarcount._runtime import supervised
from planarcount._runtime.units import duration_text, size_text

_INSTANT = 0.1  # seconds; starting the command takes longer
_LITTLE = 1 << 20  # bytes
_SIGMA_ORDERS = (1, 2, 3)
_SIGMA_VERTICES = 2000  # for a larger pattern, sigma is not quick to tell


@dataclass(frozen=True, repr=False)
class Plan:
    """How a count would run. `seconds` (on one core) and `memory` (bytes) are estimates, often off by a factor of 3.

    `methods` maps each method asked to its own "seconds", "memory", "tasks" and details, or to why it "cannot".
    `sigma` maps an order to the number of classes of the pattern's separations up to it, where that is quick to tell.
    `fits` is false if the count would be refused for lack of memory.
    `advice` lists what to try if it would be refused, or take over a minute.
    """

    __module__ = "planarcount"
    method: str
    tasks: int
    seconds: float
    memory: float
    fits: bool
    methods: dict[str, dict[str, Any]] = field(default_factory=dict)
    sigma: dict[int, int] = field(default_factory=dict)
    advice: list[str] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"advice": []} | state)  # the first release had none

    def __repr__(self) -> str:
        return "\n".join(in_words(self))


def in_words(plan: Plan) -> list[str]:
    """What will run, how long, in how much memory, and what to try if that is too much."""
    if not plan.tasks and not plan.seconds:
        return ["method  none is needed, as the answer is known at once"]
    does = next(method.does for method in METHODS if method.name == plan.method)
    lines = [f"method  {plan.method}, which {does}"]
    if "vertices_left" in (entry := plan.methods[plan.method]):
        lines.append(f"host    cut down to {entry['vertices_left']:,} vertices and {entry['edges_left']:,} edges")
    if "seeks" in entry:
        lines.append(f"goal    {entry['seeks']}; counting the copies that have it comes after, and is not included")
    if "windows" in entry:
        lines.append(f"host    a lattice with {entry['windows']:,} distinct windows, each counted once")
    shared = f", in {plan.tasks:,} tasks that cores can share" if plan.tasks > 1 and plan.seconds > _INSTANT else ""
    lines.append(f"time    {_time(plan.seconds)} on one core{shared}")
    verdict = "" if plan.fits else "; that is too much, so the count would be refused"
    lines.append(f"memory  {_room(plan.memory)} beside the host{verdict}")
    return lines + [f"{'or' if place else 'try':8}{step}" for place, step in enumerate(plan.advice)]


def in_detail(plan: Plan) -> list[str]:
    """A line for each method, with the chosen one starred, and then sigma."""
    lines = []
    for name, entry in plan.methods.items():
        if "cannot" in entry:
            text = f"cannot {entry['cannot']}"
        else:
            tasks = f"{entry['tasks']} task{'s' * (entry['tasks'] != 1)}"
            details = (f"{key} {value}" for key, value in entry.items() if key not in ("seconds", "memory", "tasks"))
            text = "; ".join([f"{_time(entry['seconds'], 0.001)}, {_room(entry['memory'])}, {tasks}", *details])
        lines.append(f"{'*' if name == plan.method else ' '} {name:12}{text}")
    if plan.sigma:
        lines.append("separation classes: " + ", ".join(f"sigma({k}) = {n:,}" for k, n in plan.sigma.items()))
    return lines


def _time(seconds: float, least: float = _INSTANT) -> str:
    return f"under {duration_text(least)}" if seconds < least else f"about {duration_text(seconds)}"


def _room(memory: float) -> str:
    return f"under {size_text(_LITTLE)}" if memory < _LITTLE else f"about {size_text(memory)}"


def _entry(found: Proposal[Recipe] | str) -> dict[str, Any]:
    if isinstance(found, str):
        return {"cannot": found}
    return {"seconds": found.seconds, "memory": found.memory, "tasks": found.tasks} | found.details


def _entries(found: Survey, chosen: Recipe) -> dict[str, dict[str, Any]]:
    """By public method. If the chosen way is not one of those, it stands in the place of the one that it uses."""
    private = {method.name for method in METHODS if not method.public}
    entries = {name: _entry(each) for name, each in found.items() if name not in private}
    return entries | {credited(chosen): _entry(found[chosen["method"]])}


def _sigma(query: Query) -> dict[int, int]:
    from planarcount._pattern.separations import sigma

    family = query.family
    if not family.sizes or not family.nested or family.vertices(family.sizes[-1]) > _SIGMA_VERTICES:
        return {}
    return {order: number for order in _SIGMA_ORDERS if (number := sigma(query.pattern, order)) is not None}


def plan_for(question: Question[A], in_full: bool = True) -> Plan:
    """Unless `in_full`, only those methods are asked that a count would ask, and sigma is left out."""
    queries, planner = question.queries, question.planner

    def body(run: Run) -> Plan:
        chosen, fits = [], True
        found: Survey = {}
        for query in queries:
            found = planner.survey(query, run)
            try:
                chosen.append(pick(found, run))
            except LimitReached:
                proposals = proposals_in(found)
                if not proposals:
                    raise
                chosen.append(proposals[0])
                fits = False
        name = planner.method_name([proposal.recipe for proposal in chosen])
        if in_full and queries and planner.automatic:
            found = planner.compare(queries[-1], chosen[-1], found, run)
        tasks, seconds = sum(each.tasks for each in chosen), sum(each.seconds for each in chosen)
        memory = max((each.memory for each in chosen), default=0.0)
        methods = _entries(found, chosen[-1].recipe) if chosen else {}
        if question.preliminary:
            methods[name]["seeks"] = "the best weight" if question.weights else "the best size"
        sigma = _sigma(queries[-1]) if in_full and queries else {}
        advice = advice_for(question, tasks, seconds, memory, fits)
        return Plan(name, tasks, seconds, memory, fits, methods, sigma, advice)

    return supervised(question.settings, lambda run: body(Hurried(run)))


def plan(host: Any, pattern: Any, **options: Unpack[Options]) -> Plan:
    """What `count` would do with the same arguments, and what each method would cost. It prints as a few plain lines.

    It is a quick look. A long count looks closer before it starts, and may then take another method.

    >>> plan("grid:12x12", "cycle").method
    'tables'
    """
    return plan_for(Question(host, pattern, options, TOTAL, planning=True))
