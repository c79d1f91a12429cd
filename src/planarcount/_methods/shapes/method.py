"""Plans each pattern of the family, and adds up their answers."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import inf
from random import Random
from typing import Any, TypedDict

from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL, Counted
from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import ASTRONOMICAL, Method, Offer, Proposal, Unsuited, outclassed
from planarcount._methods.clusters import ClustersMethod
from planarcount._methods.jobs import finished, gathered
from planarcount._methods.members import Member, Members
from planarcount._methods.search import SearchMethod
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern
from planarcount._query import Goal, Query
from planarcount._samplers import Copy, Sampler

_MOST_PATTERNS = 200
_MOST_VERTICES = {"tree": 10, "connected": 6}  # one more gives more shapes than that
_PLANNING_SECONDS = 0.005  # for a pattern, at the least
_QUICK = 0.1  # seconds; asking a further method would take as long
_CLUSTERS, _SEARCH = ClustersMethod({}), SearchMethod({})
_BY_NAME: dict[str, Method] = {method.name: method for method in (_CLUSTERS, _SEARCH)}


class _Planned(TypedDict):
    size: int
    rows: list[list[list[int]]]
    recipe: Recipe
    seconds: float


class ShapesRecipe(Recipe):
    shapes: list[_Planned]


def offers() -> list[Offer]:
    goals: list[Goal[Any]] = [TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE, SAMPLE, BY_WEIGHT, LIGHTEST, HEAVIEST]
    return [Offer(goal, _propose, partial(_job, goal), ~Extra.NONE) for goal in goals]


def _members(query: Query, control: Control) -> list[Member]:
    if query.family.unnumbered is None:
        raise Unsuited("split a pattern that has one shape")
    members, too_many = Members(query), f"take over {_MOST_PATTERNS} shapes"
    if any(sort.vertices[-1] > _MOST_VERTICES.get(sort.form, inf) for sort in members.sorts):
        raise Unsuited(too_many)
    found = list(islice(members.each(control), _MOST_PATTERNS + 1))
    if len(found) > _MOST_PATTERNS:
        raise Unsuited(too_many)
    return [Member(query, size, Pattern.union(components)) for size, components in found if components]


def _best(query: Query, run: Run, rival: float) -> Proposal[Recipe]:
    best: Proposal[Recipe] | None = None
    for method in (_SEARCH,) if query.family.connected else (_CLUSTERS, _SEARCH):
        bar = best.seconds if best else inf
        try:
            if bar > _QUICK:
                proposal = method.offer(query).propose(query, run, min(bar, rival))
                while proposal.closer:
                    proposal = proposal.closer()
                best = proposal if proposal.seconds < bar else best
        except Unsuited:
            continue
    if best is None:
        raise Unsuited("find a method for one of the shapes")
    return best


def _propose(query: Query, run: Run, rival: float) -> Proposal[ShapesRecipe]:
    members, recipe = _members(query, run.control), ShapesRecipe(method="shapes", shapes=[])
    seconds, memory, tasks = _PLANNING_SECONDS * len(members), 0.0, 0
    for member in reversed(members):
        outclassed(seconds, rival)
        if member.query and not member.query.trivial:
            own = _best(member.query, run, rival - seconds)
            recipe["shapes"].append(
                _Planned(size=member.size, rows=member.rows, recipe=own.recipe, seconds=own.seconds)
            )
            seconds, memory, tasks = (
                min(seconds + own.seconds, ASTRONOMICAL),
                max(memory, own.memory),
                tasks + own.tasks,
            )
            _planned_members(query)[_name(recipe["shapes"][-1])] = member
    return Proposal(recipe, seconds, memory, tasks, {"shapes": len(recipe["shapes"])})


def _planned_members(query: Query) -> dict[str, Member]:
    """Their queries remember what planning has built."""
    return query.remember("shapes", dict)


def _name(planned: _Planned) -> str:
    return f"{planned['size']} {planned['rows']}"


def _job(goal: Goal[Any], query: Query, recipe: ShapesRecipe, control: Control) -> Job[Any]:
    jobs: list[Job[Any]] = [finished(goal.empty(query))]
    for planned in recipe["shapes"]:
        member = _planned_members(query).get(_name(planned)) or Member.of_rows(query, planned["size"], planned["rows"])
        own = member.query
        assert own is not None, "it would not have been planned"
        job = _BY_NAME[planned["recipe"]["method"]].offer(own).job(own.goal, own, planned["recipe"], control)
        jobs.append(gathered([job], partial(_restated, member)))
    return gathered(jobs, goal.merge, [0.0, *(planned["seconds"] + _PLANNING_SECONDS for planned in recipe["shapes"])])


def _restated(member: Member, answers: list[Any]) -> Any:
    """A pattern's one answer, as a part of the whole query's."""
    (answer,), goal = answers, member.whole.goal
    if goal in (TOTAL, BY_SIZE):
        tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for (_, inside), copies in answer.tally.items():
            tally[member.size, inside] += copies * member.divided
        return Counted(dict(tally))
    each = member.divided * member.whole.weight(member.size)
    if goal == SAMPLE:
        return _Subgraphs(member, each, answer)
    if goal in (BY_VERTEX, BY_EDGE):
        return answer * each
    return {weight: copies * each for weight, copies in answer.items()}


@dataclass(frozen=True)
class _Subgraphs(Sampler):
    member: Member
    each: int
    sampler: Sampler

    def total(self, run: Run) -> int:
        return self.each * self.sampler.total(run)

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        return self.member.subgraphs(self.sampler.draw(run, rng, number))
