"""Counts by vertex and by edge. Both are *elements* here: the host's vertices, or its slots.

A run gives, for each event, the series of the copies through it, and the network's credits pass that on to the
elements. An element's series over the counting series has coefficients as small as the power sums, and like those it
adds up over windows. So if the primes suffice only for the power sums, it is those ratios that are recovered.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from planarcount._arrays import Longs, Wholes
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE
from planarcount._job import Job, Plain
from planarcount._methods.ranks.meeting import Unproven, residues_for
from planarcount._methods.ranks.network import Credits
from planarcount._methods.ranks.planning import RanksRecipe, credits_for, marginals_for
from planarcount._methods.ranks.primes import LANES, recovered
from planarcount._methods.ranks.program import CLOSING
from planarcount._methods.ranks.runs import Runs, through_power_sums
from planarcount._methods.ranks.targets import Marginals
from planarcount._methods.series import Box
from planarcount._native import Control
from planarcount._query import Query


@dataclass(frozen=True)
class _Work:
    """A task gives some elements, their residues by power and prime, and those of its window's counting series."""

    runs: Runs
    attempts: Sequence[Marginals]  # all for the same residues
    credits: Credits

    def __call__(self, args: Plain, control: Control) -> Plain:
        primes, where = args
        *doubtful, certain = self.attempts
        for targets in doubtful:
            with suppress(Unproven):
                return self._run(targets, primes, where, control)
        return self._run(certain, primes, where, control)

    def _run(self, targets: Marginals, primes: list[int], where: Plain, control: Control) -> Plain:
        program = self.runs.program(where, targets.marks, control)
        residues = residues_for(program, targets, primes, control).reshape(-1, targets.rows, len(primes))
        elements, credited = self._credited(program.events, residues, primes)
        (series,) = residues[program.events == CLOSING]
        if not targets.weights:
            for lane, p in enumerate(primes):
                credited[:, :, lane] = credited[:, :, lane] @ _division_by(series[:, lane].tolist(), p) % p
        return [elements, credited, series]

    def _credited(self, events: Wholes, residues: Longs, primes: Sequence[int]) -> tuple[Wholes, Wholes]:
        credits, moduli = self.credits, np.array(primes)
        event_at = np.full(max(events.max(initial=0), credits.sources.max(initial=0)) + 1, -1)
        event_at[events[events != CLOSING]] = np.flatnonzero(events != CLOSING)
        met = event_at[credits.sources] >= 0
        rows = event_at[credits.sources[met]]
        elements, places = np.unique(credits.elements[met], return_inverse=True)
        factors = (credits.factors[met, None] % moduli).astype(np.int64) if len(credits.factors) else 1
        credited = np.empty((len(elements), *residues.shape[1:]), np.int32)
        for power in range(residues.shape[1]):
            sums = np.zeros((len(elements), len(primes)), np.int64)
            np.add.at(sums, places, residues[rows, power] * factors % moduli)
            credited[:, power] = sums % moduli
        return elements, credited


def _division_by(series: list[int], p: int) -> Longs:
    """The matrix that divides a row of coefficients by a series that begins with 1."""
    inverse = [1]
    while len(inverse) < len(series):
        inverse.append(-sum(a * b for a, b in zip(series[1:], reversed(inverse), strict=False)) % p)
    powers = np.arange(len(series))
    matrix: Longs = np.triu(np.array(inverse, np.int64)[powers - powers[:, None]])
    return matrix


def _in_full(result: Plain) -> Plain:
    """Earlier checkpoints hold just a row of residues for each vertex."""
    return [np.arange(len(result)), result[:, None], None] if isinstance(result, np.ndarray) else result


def marginals_job(query: Query, recipe: RanksRecipe, control: Control) -> Job[Wholes]:
    runs, credits, primes = Runs.of(query, recipe, control), credits_for(query, control), recipe["primes"]
    choices = (credits.marks, *credits.fallbacks)
    attempts = [marginals_for(query, runs.network, marks, recipe["power_sums"]) for marks in choices]
    tasks, signs = runs.tasks(primes)
    signed, lanes = Extra.SIGNS in query.extras, len(primes) // LANES

    def recovered_at(power: int, results: list[Plain], elements: Wholes) -> Wholes:
        residues = np.zeros((len(primes), len(elements)), np.int64)
        for task, (own, credited, _) in enumerate(results):
            window, run = divmod(task, lanes)
            residues[run * LANES : (run + 1) * LANES, np.searchsorted(elements, own)] += (
                signs[window] * credited[:, power].T
            )
        return recovered(primes, residues.astype(object), signed or recipe["power_sums"])

    def seeds(results: list[Plain]) -> list[int]:
        """What each coefficient of an element's residues adds to its count."""
        if not recipe["power_sums"]:
            return [1]
        series = through_power_sums([result[2] for result in results], signs, primes, signed)
        sizes = range(credits.marks.pays, query.family.sizes.stop)
        weights = [query.weight(size) if size in query.family.sizes else 0 for size in sizes]
        return Box([len(series) - 1], 1).seeds(weights, series)

    def combine(results: list[Plain]) -> Wholes:
        counts, results = query.goal.empty(query), list(map(_in_full, results))
        elements = np.unique(np.concatenate([result[0] for result in results]))
        for power, seed in enumerate(seeds(results)):
            if seed and query.regions.accepts(query.regions.high):
                counts[elements] += seed * recovered_at(power, results, elements)
        mirrored: Wholes = (
            counts + counts[query.host.opposite] if query.goal == BY_EDGE and not query.directed else counts
        )
        return mirrored

    return Job(_Work(runs, attempts, credits), tasks, combine)
