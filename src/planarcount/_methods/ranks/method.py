"""The `ranks` method: what it offers, and the job that counts."""

from dataclasses import dataclass

import numpy as np

from planarcount._arrays import Longs
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, TOTAL, Counted
from planarcount._job import Job, Plain
from planarcount._methods.base import Offer
from planarcount._methods.ranks.marginals import marginals_job
from planarcount._methods.ranks.meeting import residues_for
from planarcount._methods.ranks.planning import RanksRecipe, paid_sizes, propose, totals_for
from planarcount._methods.ranks.primes import LANES, recovered
from planarcount._methods.ranks.runs import Runs, by_window, signed_sum, through_power_sums
from planarcount._methods.ranks.targets import Totals
from planarcount._native import Control
from planarcount._query import Query


def offers() -> list[Offer]:
    handles = Extra.FACTORS | Extra.SIGNS
    return [
        Offer(TOTAL, propose, _counting_job, handles),
        Offer(BY_SIZE, propose, _counting_job, handles),
        Offer(BY_VERTEX, propose, marginals_job, handles),
        Offer(BY_EDGE, propose, marginals_job, handles),
    ]


@dataclass(frozen=True)
class _Work:
    """A task gives a column of residues for each of its primes, with a row for each size."""

    runs: Runs
    targets: Totals

    def __call__(self, args: Plain, control: Control) -> Longs:
        primes, where = args
        return residues_for(self.runs.program(where, self.targets.marks, control), self.targets, primes, control)


def _counting_job(query: Query, recipe: RanksRecipe, control: Control) -> Job[Counted]:
    runs, primes = Runs.of(query, recipe, control), recipe["primes"]
    network, (tasks, signs) = runs.network, runs.tasks(primes)
    paid, signed = paid_sizes(query, network, recipe["power_sums"]), Extra.SIGNS in query.extras

    def combine(results: list[Plain]) -> Counted:
        if recipe["power_sums"]:
            # The empty copy is met at no event.
            series = [np.vstack((np.ones((int(not network.shift), LANES), np.int64), own)) for own in results]
            counts = dict(enumerate(through_power_sums(series, signs, primes, signed)))
        else:
            residues = signed_sum(by_window(results, len(signs)), signs)
            counts = {0: int(not network.required.any())}
            counts |= {
                size - network.shift: count
                for size, count in zip(paid, recovered(primes, residues, signed), strict=True)
            }
        # Each region is one that a copy has none of, or all of.
        inside = query.regions.high
        return Counted({(size, inside): counts[size] for size in query.family.sizes})

    return Job(_Work(runs, totals_for(query, network, recipe["power_sums"])), tasks, combine)
