"""The answers from which copies are drawn, and ways to build them from smaller ones."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from random import Random
from typing import TypeVar

from planarcount._job import Run

T = TypeVar("T")

# A size, and the host vertex for each vertex of that member.
# For an unnumbered family the list holds pairs: (v, v) for each vertex, and (u, v) for each edge or arc, in any order.
Copy = tuple[int, list[int]]


def subgraph_copy(size: int, vertices: Iterable[int], edges: Iterable[Sequence[int]]) -> Copy:
    """The edges are arcs if direction counts."""
    return size, [v for v in vertices for _ in range(2)] + [end for edge in edges for end in edge]


class Sampler(ABC):
    """Draws a query's copies."""

    @abstractmethod
    def total(self, run: Run) -> int:
        """The query's count."""

    @abstractmethod
    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        """Independent copies, each drawn in proportion to what it adds to the count. Empty if there is none."""


class NumberedSampler(Sampler):
    """Also numbers them, so that they can be listed."""

    @abstractmethod
    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        """The copies with these numbers below the total. A copy has as many numbers as its weight."""

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        total = self.total(run)
        return self.select(run, [rng.randrange(total) for _ in range(number)]) if total else []


def draw_places(rng: Random, weights: Sequence[int], number: int) -> list[int]:
    """Places in `weights`, each drawn with exactly that weight."""
    ends = list(accumulate(weights))
    return [bisect_right(ends, rng.randrange(ends[-1])) for _ in range(number)]


def draw_mixed(rng: Random, weights: Sequence[int], number: int, draw: Callable[[int, int], Sequence[T]]) -> list[T]:
    """Draws from sources with these weights. `draw(source, number)` is called at most once for each source."""
    places = draw_places(rng, weights, number) if any(weights) else []
    drawn = {place: iter(draw(place, times)) for place, times in sorted(Counter(places).items())}
    return [next(drawn[place]) for place in places]


class Mixture(Sampler):
    """Samples from disjoint sets of copies."""

    def __init__(self, samplers: Sequence[Sampler]) -> None:
        self.samplers = samplers

    def total(self, run: Run) -> int:
        return sum(sampler.total(run) for sampler in self.samplers)

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        totals = [sampler.total(run) for sampler in self.samplers]
        return draw_mixed(rng, totals, number, lambda i, times: self.samplers[i].draw(run, rng, times))


class Concatenation(NumberedSampler):
    """Numbers disjoint sets of copies one after another."""

    def __init__(self, samplers: Sequence[NumberedSampler]) -> None:
        self.samplers = samplers

    def total(self, run: Run) -> int:
        return sum(sampler.total(run) for sampler in self.samplers)

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        starts = list(accumulate((sampler.total(run) for sampler in self.samplers), initial=0))
        places = [bisect_right(starts, index) - 1 for index in indices]
        wanted: dict[int, list[int]] = defaultdict(list)
        for place, index in zip(places, indices, strict=True):
            wanted[place].append(index - starts[place])
        selected = {place: iter(self.samplers[place].select(run, own)) for place, own in wanted.items()}
        return [next(selected[place]) for place in places]


class EmptyCopies(NumberedSampler):
    """The empty pattern's one copy, or none."""

    def __init__(self, number: int) -> None:
        self.number = number

    def total(self, run: Run) -> int:
        return self.number

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        return [(0, []) for _ in indices]
