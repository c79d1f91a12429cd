"""The offers and jobs of the searches with weights, factors and forced edges."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, chain
from random import Random
from typing import Any

import numpy as np

from planarcount._arrays import Wholes
from planarcount._goals import (
    BY_EDGE,
    BY_SIZE,
    BY_VERTEX,
    BY_WEIGHT,
    HEAVIEST,
    LIGHTEST,
    SAMPLE,
    TOTAL,
    ByEdge,
    ByVertex,
    ByWeight,
    Counted,
)
from planarcount._job import Job, Plain, Run, Task
from planarcount._methods.base import ENDLESS, Offer
from planarcount._methods.jobs import gathered
from planarcount._methods.limbs import sparse, to_words
from planarcount._methods.search.draws import drawn
from planarcount._methods.search.terms import HANDLED, Booking, marks_for
from planarcount._methods.search.weighed import WeighedSearch
from planarcount._methods.search.weighed_planning import WeighedRecipe, propose, search_and_tasks
from planarcount._methods.signed import signed_ints
from planarcount._native import Control
from planarcount._query import A, Goal, Query
from planarcount._samplers import Copy, Sampler

_DRAWING_TASKS = 16  # each sets up a kernel for the whole host


def offers() -> list[Offer]:
    return [_offer(goal) for goal in _ANSWERS]


def booking_job(goal: Goal[A], query: Query, search: WeighedSearch, tasks: list[Task]) -> Job[A]:
    return Job(partial(_book, search), tasks, partial(_ANSWERS[goal], query, search))


def _offer(goal: Goal[A]) -> Offer:
    """Each member of the recipe is a job, and the answers are merged."""

    def job(query: Query, recipe: WeighedRecipe, control: Control) -> Job[A]:
        jobs: list[Job[A]] = []
        for member in recipe["weighed"]:
            search, tasks = search_and_tasks(query, member, recipe.get("bound"))
            jobs.append(booking_job(goal, query, search, tasks))

        def merge(answers: list[A]) -> A:
            if query.family.has_empty_member or not answers:
                answers.append(goal.empty(query))
            return goal.merge(answers)

        return gathered(jobs, merge, [member["seconds"] or 1 for member in recipe["weighed"]])

    return Offer(goal, propose, job, HANDLED)


def _book(search: WeighedSearch, part: Plain, control: Control) -> Plain:
    """Keys, or else elements, and the sum for each."""
    kernel = search.kernel()
    kernel.start(*part)
    kernel.run(control, ENDLESS, ENDLESS)
    keys, sums, _ = kernel.take()
    return sparse(sums, search.terms.limbs) if search.terms.goal == Booking.BY_ELEMENT else [keys, sums]


def _entries(search: WeighedSearch, results: list[Plain]) -> Iterator[tuple[list[int], int]]:
    for keys, words in results:
        if len(keys):
            sums = signed_ints(words, search.terms.limbs).tolist()
            yield from zip(keys.reshape(len(sums), -1).tolist(), sums, strict=True)


def _multiplier(query: Query, search: WeighedSearch) -> int:
    """What the kernel has left of `Query.weight`."""
    return 1 if len(search.terms.multipliers) else query.weight(search.size)


def _counted(query: Query, search: WeighedSearch, results: list[Plain]) -> Counted:
    tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
    for (vertices, *inside), copies in _entries(search, results):
        tally[query.family.size_of(vertices) if vertices else search.size, tuple(inside)] += copies
    return Counted(dict(tally))


def _by_weight(query: Query, search: WeighedSearch, results: list[Plain]) -> ByWeight:
    totals: Counter[int] = Counter()
    sign, multiplier = marks_for(query).sign, _multiplier(query, search)
    for (weight,), copies in _entries(search, results):
        totals[sign * weight] += copies * multiplier
    return dict(totals)


def _by_element(query: Query, search: WeighedSearch, results: list[Plain], begin: int, end: int) -> Wholes:
    counts, limbs = np.zeros(end - begin, object), search.terms.limbs
    for elements, words in results:
        first, last = np.searchsorted(elements, [begin, end])
        counts[elements[first:last] - begin] += signed_ints(words[first * limbs : last * limbs], limbs)
    counts *= _multiplier(query, search)
    return counts


def _by_vertex(query: Query, search: WeighedSearch, results: list[Plain]) -> ByVertex:
    return _by_element(query, search, results, 0, query.host.n)


def _by_edge(query: Query, search: WeighedSearch, results: list[Plain]) -> ByEdge:
    host = query.host
    counts = _by_element(query, search, results, host.n, host.n + len(host.target))
    return counts if query.directed else counts + counts[host.opposite]


def _sampler(query: Query, search: WeighedSearch, results: list[Plain]) -> Sampler:
    entries = sorted(_entries(search, results))
    starts = list(accumulate((copies for _, copies in entries), initial=0))
    return _ShareSampler(search.booking(Booking.SELECT), _multiplier(query, search), [k for k, _ in entries], starts)


_ANSWERS: dict[Goal[Any], Callable[[Query, WeighedSearch, list[Plain]], Any]] = {
    TOTAL: _counted,
    BY_SIZE: _counted,
    BY_VERTEX: _by_vertex,
    BY_EDGE: _by_edge,
    SAMPLE: _sampler,
    **dict.fromkeys((BY_WEIGHT, LIGHTEST, HEAVIEST), _by_weight),
}


def _select(search: WeighedSearch, wanted: Plain, control: Control) -> Plain:
    kernel, copies = search.kernel(), list[Copy]()
    for root, share, indices in wanted:
        kernel.start(root, root + 1, share, search.shares)
        kernel.want(to_words(indices, search.terms.limbs))
        kernel.run(control, len(indices), ENDLESS)
        copies += search.copies(kernel.take()[2])
    return copies


@dataclass(frozen=True)
class _ShareSampler(Sampler):
    """Draws a root and a share by its sum, and searches that again."""

    search: WeighedSearch
    multiplier: int
    shares: list[list[int]]
    starts: list[int]  # the sums before each, and then all of them

    def total(self, run: Run) -> int:
        return self.starts[-1] * self.multiplier

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        def select(wanted: dict[int, list[int]]) -> list[Plain]:
            rows = [[*self.shares[part], own] for part, own in wanted.items()]
            each = -(-len(rows) // _DRAWING_TASKS)
            tasks = [Task(f"draw {at}", rows[at : at + each]) for at in range(0, len(rows), each)]
            return run.execute(
                Job(partial(_select, self.search), tasks, lambda parts: list(chain.from_iterable(parts)))
            )

        return [(size, images) for size, images in drawn(rng, self.starts, number, select)]
