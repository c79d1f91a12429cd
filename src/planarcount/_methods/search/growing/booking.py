"""Meets each tree or connected graph, and books it in the ledger: see native/growing/growth.cpp."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NotRequired

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, Longs, ints
from planarcount._goals import BY_SIZE, SAMPLE, TOTAL, Counted
from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import ASTRONOMICAL, ENDLESS, Cursor, Proposal, Unsuited
from planarcount._methods.jobs import gathered, ranges, task_count
from planarcount._methods.limbs import limbs_for, to_words
from planarcount._methods.search.growing.seedbed import Seedbed, barred_slots, seedbed_for
from planarcount._methods.search.terms import NO_INTS, NO_LONGS, Booking, Terms, marks_for
from planarcount._methods.search.weighed import WeighedSearch
from planarcount._methods.search.weighed_jobs import booking_job
from planarcount._methods.search.weighed_planning import BOOKINGS
from planarcount._native import Control
from planarcount._query import Goal, Query
from planarcount._samplers import Copy, subgraph_copy

_MOST_MULTIPLIER_WORDS = 1 << 22  # there is one for each number of vertices and of edges
_DIVE_WORK = 500_000  # a few milliseconds, for a first bound on the best weight


class BookedRecipe(Recipe):
    booked: int  # tasks
    bound: NotRequired[int]  # the kernel's weight of some copy, if the best is sought


@dataclass(frozen=True, eq=False)
class Growth(WeighedSearch):
    """See `weighed_growth` in native/growing/growing.hpp."""

    seedbed: Seedbed
    weights: Longs
    forced: Ints
    barred: Ints
    edge_stride: int

    def kernel(self) -> _native.Weighed:
        return _native.weighed_growth(self)

    def copies(self, listed: Ints) -> Iterator[Copy]:
        n, at = self.host.n, 0
        numbers = listed.tolist()
        # For all the numbers at once, though only those of slots mean anything.
        slots = np.clip(listed - n, 0, max(len(self.host.target) - 1, 0))
        tails = (np.searchsorted(self.host.start, slots, "right") - 1).tolist()
        heads = self.host.target[slots].tolist() if self.host.m else []
        while at < len(numbers):
            places = range(at + 2, at + 2 + numbers[at + 1])
            vertices = [numbers[i] for i in places if numbers[i] < n]
            yield subgraph_copy(len(vertices), vertices, [(tails[i], heads[i]) for i in places if numbers[i] >= n])
            at = places.stop


def _rest(query: Query, bed: Seedbed) -> tuple[Longs, Longs]:
    """By the vertices placed, the least and the most that the rest of a copy may weigh."""
    placed, marks = np.arange(bed.most + 1), marks_for(query)
    if not marks.sign:
        return 0 * placed, 0 * placed
    fewest, most = np.maximum(bed.fewest - placed, 0), bed.most - placed
    most_edges = most if bed.acyclic else np.maximum(query.edges(bed.most) - np.maximum(placed - 1, 0), fewest)
    on_vertices, on_edges = marks.sums[0].between(fewest, most), marks.sums[1].between(fewest, most_edges)
    return on_vertices[0] + on_edges[0], on_vertices[1] + on_edges[1]


def _with_divisors(query: Query, terms: Terms, stride: int) -> Terms:
    """A copy's multiplier goes by its edges too."""
    assert query.divisors is not None
    limbs = terms.limbs + limbs_for(query.divisors.denominator * query.weight(stride - 1))
    most_edges = query.edges(stride - 1)
    if limbs * stride * (most_edges + 1) > _MOST_MULTIPLIER_WORDS:
        raise Unsuited("multiply so many factors")
    by_size = [1 if terms.goal == Booking.BY_SIZE else query.weight(size) for size in range(stride)]
    numerator = query.divisors.numerator
    multipliers = (own * numerator(size, edges) for edges in range(most_edges + 1) for size, own in enumerate(by_size))
    return replace(terms, limbs=limbs, multipliers=to_words(multipliers, limbs))


def _growth(query: Query, goal: Booking) -> Growth:
    host, marks, bed = query.host, marks_for(query), seedbed_for(query)
    terms = marks.terms(goal, range(bed.fewest, bed.most + 1), bed.roots, _rest(query, bed))
    stride = bed.most + 1 if query.divisors else 0
    return Growth(
        host=host,
        rules=query.rules,
        terms=_with_divisors(query, terms, stride) if stride else terms,
        way=None,
        size=bed.most,
        seedbed=bed,
        weights=np.concatenate((marks.vertex_weights, marks.slot_weights)) if marks.sign else NO_LONGS,
        forced=ints(np.concatenate((np.zeros(host.n, bool), host.forced))) if len(host.forced) else NO_INTS,
        barred=ints(barred_slots(query)),
        edge_stride=stride,
    )


def _planned(query: Query, recipe: BookedRecipe) -> WeighedSearch:
    search = query.remember("growth", lambda: _growth(query, BOOKINGS[query.goal]))
    return search.up_to(recipe["bound"]) if "bound" in recipe else search


def propose(query: Query, run: Run) -> Proposal[BookedRecipe]:
    host, recipe = query.host, BookedRecipe(method="search", booked=1)
    search = _planned(query, recipe)
    if search.terms.goal == Booking.LIGHTEST:
        kernel = search.kernel()
        kernel.start(0, search.roots, 0, 1)
        kernel.run(run.control, ENDLESS, _DIVE_WORK)
        if weights := kernel.take()[0].tolist():
            recipe["bound"] = min(weights)
    seconds = _planned(query, recipe).seconds(run.control)
    elements = host.n + len(host.target) * search.terms.limbs * (search.terms.goal == Booking.BY_ELEMENT)
    recipe["booked"] = min(task_count(seconds, _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * elements), search.roots or 1)
    seconds *= 1 + min(query.draws / max(search.roots, 1), 1) * (query.goal == SAMPLE)
    seconds = min(seconds + _rates.SEARCH_WEIGHED_SLOT_SECONDS * len(host.target), ASTRONOMICAL)
    return Proposal(recipe, seconds, search.memory(), recipe["booked"], {"kernel": "weighed growing"})


def propose_whole(query: Query) -> Proposal[BookedRecipe]:
    """If the only induced copy can be the host itself, the search does not branch."""
    recipe, host = BookedRecipe(method="search", booked=1), query.host
    seconds = _rates.SEARCH_WEIGHED_SLOT_SECONDS * (host.n + len(host.target))
    return Proposal(recipe, seconds, _planned(query, recipe).memory(), 1, {"kernel": "weighed growing"})


def job(goal: Goal[Any], query: Query, recipe: BookedRecipe) -> Job[Any]:
    search = _planned(query, recipe)
    tasks = [replace(task, args=[*task.args, 0, 1]) for task in ranges(search.roots, recipe["booked"])]
    booked = booking_job(goal, query, search, tasks)
    if query.divisors is None or goal not in (TOTAL, BY_SIZE):
        return booked

    def by_vertices(answers: list[Counted]) -> Counted:
        tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for (code, inside), copies in answers[0].tally.items():
            tally[code % (search.size + 1), inside] += copies
        return Counted(dict(tally))

    return gathered([booked], by_vertices)


class _GrowthCursor(Cursor):
    def __init__(self, search: Growth) -> None:
        self._search, self._kernel = search, search.kernel()
        self._kernel.start(0, search.roots, 0, 1)
        self._finished = False

    @property
    def finished(self) -> bool:
        return self._finished

    def advance(self, control: Control, most: int, effort: int) -> list[Copy]:
        self._finished = self._kernel.run(control, most, effort)
        return list(self._search.copies(self._kernel.take()[2]))


def growth_cursor(query: Query) -> Cursor | None:
    if query.family.piece is None or query.trivial:
        return None
    try:
        return _GrowthCursor(_growth(query, Booking.LIST))
    except Unsuited:  # the weights are too long
        return None
