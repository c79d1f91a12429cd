"""A query on a part of its host, and the way back for each kind of answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Any, NotRequired, TypedDict, cast

import numpy as np

from planarcount._arrays import Ints
from planarcount._goals import (
    BY_EDGE,
    BY_SIZE,
    BY_VERTEX,
    BY_WEIGHT,
    HEAVIEST,
    LIGHTEST,
    LIST,
    SAMPLE,
    TOTAL,
    ByEdge,
    ByVertex,
)
from planarcount._host import Host
from planarcount._job import Run
from planarcount._query import A, Goal, Query
from planarcount._samplers import Copy, NumberedSampler, Sampler
from planarcount._shrink.folding import Folded


class Kept(TypedDict):
    """A part of a host, as plain data. Recipes hold it, so that a checkpoint does not depend on the rules."""

    vertices: Ints  # ascending
    idle: Ints  # the slots that are dropped although both their ends stay
    folded: NotRequired[Ints]  # the vertices that are then folded into edges, numbered as in the part


class Shrunk:
    """`query` has the same copies as `whole`. Unless some are folded, its vertex v is `vertices[v]` there."""

    def __init__(self, whole: Query, kept: Kept) -> None:
        self.whole, self.kept, self.vertices = whole, kept, kept["vertices"]

    @property
    def empty(self) -> bool:
        """Whether no copy has a vertex, so that the goal's `empty` is the answer."""
        return not len(self.vertices)

    @property
    def query(self) -> Query:
        return self._folded.query if self._folded else self.part

    @cached_property
    def _folded(self) -> Folded | None:
        return Folded(self.part, self.kept["folded"]) if "folded" in self.kept else None

    @cached_property
    def part(self) -> Query:
        """It is `whole` itself if nothing is dropped. Stored checkpoints fix how it follows from `kept`."""
        whole = self.whole
        if len(self.vertices) == whole.host.n and not len(self.kept["idle"]):
            return whole
        host, family = _without(whole.host, self.kept["idle"]).induced(self.vertices), whole.family
        if family.chain and host.n in family.sizes:
            family = replace(family.chain, sizes=range(family.sizes.start, host.n + 1))
        query = replace(whole, host=host, family=family)
        # As in any query, a region allows no more vertices than it has, or than a copy has.
        most = family.vertices(family.sizes[-1]) if family.sizes else 0
        highs = (min(high, most, len(query.region_vertices(region))) for region, high in enumerate(whole.regions.high))
        return replace(query, regions=replace(whole.regions, high=tuple(highs)))

    def copies(self, copies: Sequence[Copy]) -> list[Copy]:
        """Copies for `query`, as they are in the whole host."""
        vertices, unfolded = self._listed, map(self._folded.unfold, copies) if self._folded else copies
        return [(size, [vertices[v] for v in images]) for size, images in unfolded]

    @cached_property
    def _listed(self) -> list[int]:
        return cast(list[int], self.vertices.tolist())

    def answer(self, goal: Goal[A], answer: object) -> A:
        """The answer for `whole`, from that for `query`, which may have another goal."""
        return cast(A, _WAYS_BACK[goal](self, self._folded.answer(answer) if self._folded else answer))

    @staticmethod
    def serves(goal: Goal[Any]) -> bool:
        """Whether answers of this kind have a way back."""
        return goal in _WAYS_BACK


def _without(host: Host, idle: Ints) -> Host:
    if not len(idle):
        return host
    slots = np.ones(len(host.target), bool)
    slots[idle] = False
    return host.with_slots(slots)


def _spread(shrunk: Shrunk, counts: ByVertex) -> ByVertex:
    spread = np.zeros(shrunk.whole.host.n, object)
    spread[shrunk.vertices] = counts
    return spread


def _spread_over_slots(shrunk: Shrunk, counts: ByEdge) -> ByEdge:
    whole, part, vertices = shrunk.whole.host, shrunk.part.host, shrunk.vertices
    spread = np.zeros(len(whole.target), object)
    spread[whole.slots(vertices[part.sources()], vertices[part.target])] = counts
    return spread


class _Drawn(Sampler):
    def __init__(self, shrunk: Shrunk, sampler: Sampler) -> None:
        self._shrunk, self._sampler = shrunk, sampler

    def total(self, run: Run) -> int:
        return self._sampler.total(run)

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        return self._shrunk.copies(self._sampler.draw(run, rng, number))


class _Numbered(NumberedSampler):
    def __init__(self, shrunk: Shrunk, sampler: NumberedSampler) -> None:
        self._shrunk, self._sampler = shrunk, sampler

    def total(self, run: Run) -> int:
        return self._sampler.total(run)

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        return self._shrunk.copies(self._sampler.select(run, indices))


_WAYS_BACK: dict[Goal[Any], Callable[[Shrunk, Any], object]] = {
    TOTAL: lambda _, counted: counted,
    BY_SIZE: lambda _, counted: counted,
    BY_VERTEX: _spread,
    BY_EDGE: _spread_over_slots,
    BY_WEIGHT: lambda _, counts: counts,
    LIGHTEST: lambda _, counts: counts,
    HEAVIEST: lambda _, counts: counts,
    SAMPLE: _Drawn,
    LIST: _Numbered,
}
