"""Plans and runs a question's queries as one job."""

from collections.abc import Sequence

from planarcount._extras import Scale
from planarcount._goals import BY_EDGE, BY_WEIGHT, HEAVIEST, LIGHTEST
from planarcount._job import Job, Recipe, Run
from planarcount._methods.jobs import gathered
from planarcount._planner import Planner
from planarcount._query import A, Goal, Query

_LEAST_SHARE = 1e-9  # so that the costs of tasks never add up to 0


class _QuestionRecipe(Recipe):
    """What a checkpoint stores: for each query, its recipe and its estimate."""

    queries: list[Recipe]
    seconds: list[float]


def solve(planner: Planner, goal: Goal[A], queries: Sequence[Query], run: Run) -> tuple[list[A], str]:
    """Each query's answer, and the method's name."""

    def plan() -> _QuestionRecipe:
        chosen = [planner.choose(query, run) for query in queries]
        recipes = [proposal.recipe for proposal in chosen]
        return {"method": planner.method_name(recipes), "queries": recipes, "seconds": [p.seconds for p in chosen]}

    def job(recipe: _QuestionRecipe) -> Job[tuple[list[A], str]]:
        planned = zip(queries, recipe["queries"], strict=True)
        jobs = [planner.job(goal, query, own, run.control) for query, own in planned]
        shares = [seconds + _LEAST_SHARE for seconds in recipe["seconds"]]
        return gathered(jobs, lambda answers: (answers, recipe["method"]), shares)

    return run.resume(lambda: _digest(queries), plan, job)


def _digest(queries: Sequence[Query]) -> str:
    """Names what is asked. Stored checkpoints hold it, so the same question must always give the same digest."""
    from hashlib import sha256

    digest = sha256()
    for query in queries:
        family, host, rules, regions = query.family, query.host, query.rules, query.regions
        meaning = query.goal.name, query.embeddings, rules.induced, regions.low, regions.high
        digest.update(repr((family.key(), family.sizes.start, family.sizes.stop, meaning)).encode())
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
        if query.extras or query.scale or query.goal in (BY_EDGE, BY_WEIGHT, LIGHTEST, HEAVIEST):
            digest.update(_further_meaning(query).encode())
        if query.largest or query.extreme:  # tasks may drop what these hints rule out
            digest.update(repr((query.largest, query.extreme)).encode())
    return digest.hexdigest()


def _further_meaning(query: Query) -> str:
    """In hexadecimal, on which Python sets no limit of digits."""
    host = query.host
    arrays = host.vertex_weight, host.slot_weight, host.vertex_factor, host.slot_factor, host.forced
    rows = [(query.directed, query.forced), query.weight_range or (), _numbers_of(query.scale)]
    rows += [array.tolist() for array in arrays]
    if query.divisors:
        rows.append(_numbers_of(query.divisors))
    return ";".join(",".join(map(hex, row)) for row in rows)


def _numbers_of(scale: Scale | None) -> tuple[int, ...]:
    return (*scale.vertex, *scale.edge, scale.most_vertices, scale.most_edges) if scale else ()
