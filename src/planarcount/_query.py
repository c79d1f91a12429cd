"""What is asked: host, pattern, meaning and constraints, all in vertex numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._host import Host, Rules
from planarcount._pattern.family import Family
from planarcount._pattern.pattern import Pattern

T = TypeVar("T")
A = TypeVar("A")  # an answer

# {(size, vertices in each region): copies}. It may leave out zeros, and hold entries that the query does not accept.
# When `Query.sized` is false, the sizes mean nothing and may be merged.
Tally = dict[tuple[int, tuple[int, ...]], int]


@dataclass(frozen=True, eq=False)
class Regions:
    """Sets of host vertices, each with the least and most vertices that a copy may have in it.

    `member[z, r]` says whether the vertices of zone z lie in region r.
    """

    member: Bools = field(default_factory=lambda: np.zeros((1, 0), bool))
    low: tuple[int, ...] = ()
    high: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.low)

    def accepts(self, counts: tuple[int, ...]) -> bool:
        return all(low <= count <= high for low, count, high in zip(self.low, counts, self.high, strict=True))


@dataclass(frozen=True)
class Goal(ABC, Generic[A]):
    """A kind of answer, whose values have the type A. The goals themselves are in _goals.py."""

    name: str  # stored checkpoints hold it
    action: str  # as the end of "the method cannot ..."
    sized: bool = False  # whether it has an entry for every size up to the pattern's

    @abstractmethod
    def empty(self, query: "Query") -> A:
        """The answer if no copy has a vertex. That leaves the one copy of the empty pattern, if it is a member."""

    @abstractmethod
    def merge(self, answers: Sequence[A]) -> A:
        """The answer for one or more disjoint sets of copies together."""


@dataclass(frozen=True, eq=False)
class Query:
    host: Host
    family: Family
    rules: Rules
    goal: Goal[Any]
    regions: Regions = field(default_factory=Regions)
    embeddings: bool = False
    draws: int = 1  # how many samples are wanted
    _remembered: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    def remember(self, name: str, build: Callable[[], T]) -> T:
        """Something that planning builds and running needs again."""
        if name not in self._remembered:
            self._remembered[name] = build()
        return cast(T, self._remembered[name])

    @property
    def sized(self) -> bool:
        """Whether copies of different sizes must be told apart."""
        return self.goal.sized or (self.embeddings and len(self.family.sizes) > 1)

    @property
    def trivial(self) -> bool:
        """Whether each member is empty, or larger than the host. The goal's `empty` is then the answer."""
        sizes, vertices = self.family.sizes, self.family.vertices
        return not sizes or not vertices(sizes[-1]) or max(vertices(sizes[0]), 1) > self.host.n

    def weight(self, size: int) -> int:
        """What one copy of this size adds to the answer."""
        return self.family.automorphisms(size) if self.embeddings else 1

    def total(self, tally: Tally) -> int:
        return sum(copies * self.weight(key[0]) for key, copies in tally.items() if self.regions.accepts(key[1]))

    def domain(self, colour: int) -> Ints:
        """The host vertices on which this pattern colour may land."""
        if len(self.host.colour):
            return ints(np.flatnonzero(self.rules.vertex[colour][self.host.colour]))
        return np.arange(self.host.n if self.rules.vertex[colour, 0] else 0, dtype=np.int32)

    def region_vertices(self, region: int) -> Ints:
        zone = self.host.zone if len(self.host.zone) else np.zeros(self.host.n, np.int32)
        return ints(np.flatnonzero(self.regions.member[zone, region]))

    @cached_property
    def pattern(self) -> Pattern:
        """The family's largest member."""
        return self.family.member(self.family.sizes[-1])
