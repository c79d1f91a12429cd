"""The kinds of answer. A method lists those that it offers, and each public function asks for one."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planarcount._query import Goal, Query, Tally
from planarcount._samplers import Concatenation, EmptyCopies, Mixture, NumberedSampler, Sampler


class Counted(NamedTuple):
    tally: Tally
    reductions: dict[str, int] | None = None  # how often each ran, for a method that tells


# A Python int for each host vertex, weighted as the query says.
ByVertex = NDArray[np.object_]
# The same for each slot: the copies with the arc that leaves its row or, unless `Query.directed`, with its edge.
ByEdge = NDArray[np.object_]
# {weight: copies}, monitored and weighted as the query says. It may hold zeros.
ByWeight = dict[int, int]


def _empty_tally(query: Query) -> Tally:
    one = query.divisors.numerator(0, 0) if query.divisors else 1
    return {(0, (0,) * len(query.regions)): one} if query.has_empty_copy else {}


class _Counting(Goal[Counted]):
    def empty(self, query: Query) -> Counted:
        return Counted(_empty_tally(query))

    def merge(self, answers: Sequence[Counted]) -> Counted:
        tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
        reductions: Counter[str] = Counter()
        for answer in answers:
            tally.update(answer.tally)
            reductions.update(answer.reductions)
        return Counted(dict(tally), dict(reductions) or None)


class _CountingByVertex(Goal[ByVertex]):
    def empty(self, query: Query) -> ByVertex:
        return np.zeros(query.host.n, object)

    def merge(self, answers: Sequence[ByVertex]) -> ByVertex:
        return sum(answers[1:], answers[0])


class _CountingByEdge(_CountingByVertex):
    def empty(self, query: Query) -> ByEdge:
        return np.zeros(len(query.host.target), object)


class _CountingByWeight(Goal[ByWeight]):
    def empty(self, query: Query) -> ByWeight:
        copies = query.total(_empty_tally(query))
        return {0: copies} if copies else {}

    def merge(self, answers: Sequence[ByWeight]) -> ByWeight:
        merged: Counter[int] = Counter()
        for answer in answers:
            merged.update(answer)
        return dict(merged)


class _Best(_CountingByWeight):
    """One entry, for the best weight within the range, or none if there is no copy. The query has no factors."""

    def merge(self, answers: Sequence[ByWeight]) -> ByWeight:
        merged = super().merge(answers)
        best = (max if self == HEAVIEST else min)(merged, default=None)
        return {} if best is None else {best: merged[best]}


class _Sampling(Goal[Sampler]):
    def empty(self, query: Query) -> Sampler:
        return EmptyCopies(query.total(_empty_tally(query)))

    def merge(self, answers: Sequence[Sampler]) -> Sampler:
        return Mixture(answers)


class _Numbering(Goal[NumberedSampler]):
    def empty(self, query: Query) -> NumberedSampler:
        return EmptyCopies(query.total(_empty_tally(query)))

    def merge(self, answers: Sequence[NumberedSampler]) -> NumberedSampler:
        return Concatenation(answers)


TOTAL: Goal[Counted] = _Counting("count", "count")
BY_SIZE: Goal[Counted] = _Counting("by_size", "count by size", sized=True)
BY_VERTEX: Goal[ByVertex] = _CountingByVertex("by_vertex", "count by vertex")
BY_EDGE: Goal[ByEdge] = _CountingByEdge("by_edge", "count by edge")
BY_WEIGHT: Goal[ByWeight] = _CountingByWeight("by_weight", "count by weight")
LIGHTEST: Goal[ByWeight] = _Best("lightest", "seek the least weight")
HEAVIEST: Goal[ByWeight] = _Best("heaviest", "seek the greatest weight")
SAMPLE: Goal[Sampler] = _Sampling("sample", "find or sample copies")
LIST: Goal[NumberedSampler] = _Numbering("list", "list copies")
