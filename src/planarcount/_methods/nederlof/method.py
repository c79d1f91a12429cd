"""What the method offers: counts by the Main Theorem, and copies by self-reduction to those."""

from dataclasses import asdict, replace
from functools import partial
from math import isqrt

from planarcount._errors import InputError
from planarcount._goals import BY_SIZE, LIST, SAMPLE, TOTAL, Counted
from planarcount._graph.planarity import is_planar
from planarcount._job import Job, Plain, Recipe, Run
from planarcount._methods.base import Offer, Proposal, Unsuited
from planarcount._methods.jobs import gathered
from planarcount._methods.nederlof.algorithm import Algorithm, counting_job
from planarcount._methods.nederlof.base_case import counters_fit
from planarcount._methods.nederlof.estimate import estimate, seconds_to_draw
from planarcount._methods.nederlof.self_reduction import SelfReduction
from planarcount._methods.nederlof.thresholds import Thresholds, resolve
from planarcount._native import Control
from planarcount._pattern.separations import sigma
from planarcount._query import Query
from planarcount._samplers import NumberedSampler


class NederlofRecipe(Recipe):
    thresholds: dict[str, Plain]  # the fields of `Thresholds`


def offers(thresholds: str | Thresholds | None) -> list[Offer]:
    def counting(query: Query, run: Run, rival: float) -> Proposal[NederlofRecipe]:
        return _propose(query, run, checked(query, thresholds))

    def drawing(query: Query, run: Run, rival: float) -> Proposal[NederlofRecipe]:
        resolved = checked(query, thresholds)
        if resolved.gadgets:  # self-reduction sets labels
            raise Unsuited("use its gadgets to find, list or sample copies")
        count = _propose(query, run, resolved)
        return replace(count, seconds=count.seconds + query.draws * seconds_to_draw(query, count.seconds))

    return [
        *(Offer(goal, counting, _counting_job) for goal in (TOTAL, BY_SIZE)),
        Offer(SAMPLE, drawing, _numbering_job),
        Offer(LIST, drawing, _numbering_job),
    ]


def checked(query: Query, thresholds: str | Thresholds | None) -> Thresholds:
    """The thresholds that the option names, if the method can work with them and with the host."""
    resolved = resolve(thresholds)
    if not is_planar(query.host):
        raise InputError("the method nederlof needs a planar host, and this one is not planar; use the method auto")
    return resolved


def _propose(query: Query, run: Run, thresholds: Thresholds) -> Proposal[NederlofRecipe]:
    k = query.pattern.n
    if not counters_fit([min(high, k) for high in query.regions.high]):
        raise Unsuited(f"count in {len(query.regions)} regions at once")
    price, tasks = estimate(Algorithm.of(query, thresholds), run)
    order = isqrt(k - 1) + 1 if k else 0
    classes = sigma(query.pattern, order)
    details = {"sigma": "too many separators to list" if classes is None else classes, "sigma_order": order}
    recipe = NederlofRecipe(method="nederlof", thresholds=asdict(thresholds))
    return Proposal(recipe, price.seconds, price.memory, tasks, details)


def _counting_job(query: Query, recipe: NederlofRecipe, control: Control) -> Job[Counted]:
    return counting_job(query, Thresholds(**recipe["thresholds"]))


def _numbering_job(query: Query, recipe: NederlofRecipe, control: Control) -> Job[NumberedSampler]:
    count = partial(counting_job, thresholds=Thresholds(**recipe["thresholds"]))
    return gathered([count(query)], lambda answers: SelfReduction(query, answers[0].tally, count))
