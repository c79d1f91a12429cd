"""What is asked: host, pattern, meaning and constraints, all in vertex numbers."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._host import Host, Rules
from planarcount._pattern.family import Family
from planarcount._pattern.pattern import Pattern

# "count" wants the total over all sizes, "by_size" each size's own, "by_vertex" the count at each host vertex.
Goal = Literal["count", "by_size", "by_vertex", "sample"]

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


@dataclass(frozen=True, eq=False)
class Query:
    host: Host
    family: Family
    rules: Rules
    regions: Regions = field(default_factory=Regions)
    embeddings: bool = False
    goal: Goal = "count"

    @property
    def sized(self) -> bool:
        """Whether copies of different sizes must be told apart."""
        return self.goal == "by_size" or (self.embeddings and len(self.family.sizes) > 1)

    def weight(self, size: int) -> int:
        """What one copy of this size adds to the answer."""
        return self.family.automorphisms(size) if self.embeddings else 1

    def region_vertices(self, region: int) -> Ints:
        zone = self.host.zone if len(self.host.zone) else np.zeros(self.host.n, np.int32)
        return ints(np.flatnonzero(self.regions.member[zone, region]))

    @cached_property
    def pattern(self) -> Pattern:
        """The family's largest member."""
        return self.family.member(self.family.sizes[-1])
