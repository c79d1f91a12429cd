"""The public `plan`."""

from dataclasses import dataclass, field
from typing import Any, Unpack

from planarcount._errors import LimitReached
from planarcount._goals import TOTAL
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal
from planarcount._planner import Survey, pick, proposals_in
from planarcount._query import A, Query
from planarcount._question.options import Options
from planarcount._question.question import Question
from planarcount._runtime import supervised
from planarcount._runtime.units import duration_text, size_text

_SIGMA_ORDERS = (1, 2, 3)
_SIGMA_VERTICES = 2000  # for a larger pattern, sigma is not quick to tell


@dataclass(frozen=True, repr=False)
class Plan:
    """How a count would run. `seconds` (on one core) and `memory` (bytes) are estimates, often off by a factor of 3.

    `methods` maps each method asked to its own "seconds", "memory", "tasks" and details, or to why it "cannot".
    `sigma` maps an order to the number of classes of the pattern's separations up to it, where that is quick to tell.
    `fits` is false if the count would be refused for lack of memory.
    """

    __module__ = "planarcount"
    method: str
    tasks: int
    seconds: float
    memory: float
    fits: bool
    methods: dict[str, dict[str, Any]] = field(default_factory=dict)
    sigma: dict[int, int] = field(default_factory=dict)

    def __repr__(self) -> str:
        verdict = "" if self.fits else "; that is too much memory, so the count would be refused"
        lines = [f"{self.method}: {_summary(self.seconds, self.memory, self.tasks)}{verdict}"]
        for name, entry in self.methods.items():
            if "cannot" in entry:
                text = f"cannot {entry['cannot']}"
            else:
                details = (
                    f"{key} {value}" for key, value in entry.items() if key not in ("seconds", "memory", "tasks")
                )
                text = "; ".join([_summary(entry["seconds"], entry["memory"], entry["tasks"]), *details])
            lines.append(f"  {'*' if name == self.method else ' '} {name:9}{text}")
        if self.sigma:
            lines.append("  separation classes: " + ", ".join(f"sigma({k}) = {n:,}" for k, n in self.sigma.items()))
        return "\n".join(lines)


def _summary(seconds: float, memory: float, tasks: int) -> str:
    time, room = duration_text(max(seconds, 0.001)), size_text(max(memory, 1 << 20))
    return f"about {time}, {room}, {tasks} task{'s' * (tasks != 1)}"


def _entry(found: Proposal[Recipe] | str) -> dict[str, Any]:
    if isinstance(found, str):
        return {"cannot": found}
    return {"seconds": found.seconds, "memory": found.memory, "tasks": found.tasks} | found.details


def _sigma(query: Query) -> dict[int, int]:
    from planarcount._pattern.separations import sigma

    family = query.family
    if not family.sizes or not family.nested or family.vertices(family.sizes[-1]) > _SIGMA_VERTICES:
        return {}
    return {order: number for order in _SIGMA_ORDERS if (number := sigma(query.pattern, order)) is not None}


def plan_for(question: Question[A]) -> Plan:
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
        if queries and planner.automatic:
            found = planner.compare(queries[-1], chosen[-1], run)
        return Plan(
            name,
            sum(proposal.tasks for proposal in chosen),
            sum(proposal.seconds for proposal in chosen),
            max((proposal.memory for proposal in chosen), default=0.0),
            fits,
            {method: _entry(each) for method, each in found.items()},
            _sigma(queries[-1]) if queries else {},
        )

    return supervised(question.settings, body)


def plan(host: Any, pattern: Any, **options: Unpack[Options]) -> Plan:
    """What `count` would do with the same arguments, and what each method would cost. It prints as a table.

    >>> plan("grid:12x12", "cycle").method
    'tables'
    """
    return plan_for(Question(host, pattern, options, TOTAL))
