"""Plans and runs a question's queries as one job."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import Counted, Proposal
from planarcount._methods.jobs import gathered
from planarcount._pattern.family import Chain, Union
from planarcount._planner import Wish, choose, job_for
from planarcount._query import Query


@dataclass(frozen=True)
class Solution:
    answers: list[Any]  # one for each query, of the type that its goal says
    method: str

    @property
    def reductions(self) -> dict[str, int] | None:
        counted = [a.reductions for a in self.answers if isinstance(a, Counted) and a.reductions is not None]
        total: Counter[str] = Counter()
        for reductions in counted:
            total.update(reductions)
        return dict(total) if counted else None


def method_name(recipes: Sequence[Recipe], wish: Wish) -> str:
    """With several queries, the last and largest speaks for all."""
    return str(recipes[-1]["method"]) if recipes else wish.method.replace("auto", "search")


def solve(queries: Sequence[Query], run: Run, wish: Wish) -> Solution:
    def plan() -> Recipe:
        chosen = [choose(query, run, wish) for query in queries]
        recipes = [proposal.recipe for proposal in chosen]
        return {"method": method_name(recipes, wish), "queries": recipes, "seconds": [p.seconds for p in chosen]}

    def job(recipe: Recipe) -> Job[Solution]:
        jobs = [job_for(query, own, run.control) for query, own in zip(queries, recipe["queries"], strict=True)]
        shares = [seconds + 1e-9 for seconds in recipe["seconds"]]
        return gathered(jobs, lambda answers: Solution(answers, recipe["method"]), shares)

    return run.resume(lambda: _digest(queries), plan, job)


def run_proposal(query: Query, proposal: Proposal, run: Run) -> Any:
    return run.execute(job_for(query, proposal.recipe, run.control))


def _digest(queries: Sequence[Query]) -> str:
    """Names what is asked. Stored checkpoints hold it, so the same question must always give the same digest."""
    from hashlib import sha256

    digest = sha256()
    for query in queries:
        family, host, rules, regions = query.family, query.host, query.rules, query.regions
        pattern: object
        if isinstance(family, Chain):
            pattern = family.closed, family.forward, family.backward, family.inner, family.ends
        else:
            assert isinstance(family, Union)
            pattern = [(part.shape.key(), part.count) for part in family.parts]
        meaning = query.goal, query.embeddings, rules.induced, regions.low, regions.high
        digest.update(repr((pattern, family.sizes.start, family.sizes.stop, meaning)).encode())
        for array in (
            host.start,
            host.target,
            host.colour,
            host.kind,
            host.zone,
            rules.vertex,
            rules.edge,
            regions.member,
        ):
            digest.update(repr(array.shape).encode() + array.astype("<i4").tobytes())
    return digest.hexdigest()
