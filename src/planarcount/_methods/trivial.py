"""The answer for the members that need no method: the empty pattern has one copy, and one too large has none."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planarcount._job import Run
from planarcount._methods.base import ByVertex, Copy, Counted, NumberedSampler
from planarcount._query import Query


@dataclass(frozen=True)
class _EmptyCopies(NumberedSampler):
    number: int

    def total(self, run: Run) -> int:
        return self.number

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        return [(0, []) for _ in indices]


def is_trivial(query: Query) -> bool:
    family = query.family
    return not family.sizes or not family.vertices(family.sizes[-1]) or family.vertices(family.sizes[0]) > query.host.n


def trivial_answer(query: Query) -> Counted | ByVertex | NumberedSampler:
    """The answer that the empty pattern alone gives, if it is a member."""
    empty = 0 in query.family.sizes and not query.family.vertices(0)
    tally = {(0, (0,) * len(query.regions)): 1} if empty else {}
    if query.goal == "by_vertex":
        return np.zeros(query.host.n, object)
    return _EmptyCopies(query.total(tally)) if query.goal in ("sample", "list") else Counted(tally)
