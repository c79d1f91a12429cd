"""What a method gives the planner."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

import numpy as np
from numpy.typing import NDArray

from planarcount._job import Plain, Recipe, Run
from planarcount._query import Tally


class Unsuited(Exception):
    """A method cannot serve this query. The message says why, as the end of "the method cannot ..."."""


@dataclass(frozen=True)
class Proposal:
    """A method's way to answer a query, with its estimated single-core seconds and peak bytes."""

    recipe: Recipe
    seconds: float
    memory: float
    tasks: int
    details: dict[str, Plain] = field(default_factory=dict)  # shown by `plan`


@dataclass(frozen=True)
class Counted:
    """The answer to the goals "count" and "by_size"."""

    tally: Tally
    reductions: dict[str, int] | None = None


# The answer to the goal "by_vertex": a Python int for each host vertex, weighted as the query says.
ByVertex = NDArray[np.object_]

# A size, and the host vertex for each vertex of that member.
Copy = tuple[int, list[int]]


class Sampler(ABC):
    """The answer to the goals "sample" and "list"."""

    @abstractmethod
    def total(self, run: Run) -> int:
        """The query's count."""

    @abstractmethod
    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        """Independent copies, each drawn in proportion to the query's weight for it. Empty if there is none."""


class NumberedSampler(Sampler):
    """The answer to the goal "list"."""

    @abstractmethod
    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        """The copies with these numbers below the total. A copy has as many numbers as its weight."""

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        total = self.total(run)
        return self.select(run, [rng.randrange(total) for _ in range(number)]) if total else []


def outclassed(seconds: float, rival: float) -> None:
    """Give up on planning that would take longer than another method's whole run."""
    if seconds > rival:
        raise Unsuited("even be planned in the time that another method needs")
