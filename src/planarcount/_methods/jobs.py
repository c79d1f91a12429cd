"""Ways to build jobs and samplers from smaller ones."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from random import Random
from typing import Any, TypeVar

from planarcount._job import Job, Plain, Run, Task
from planarcount._methods.base import Copy, Sampler
from planarcount._native import Control

T = TypeVar("T")


def ranges(length: int, pieces: int) -> list[Task]:
    """Tasks that split 0..length-1 evenly."""
    cuts = sorted({length * i // pieces for i in range(pieces + 1)})
    return [Task(f"{begin}-{end}", [begin, end], end - begin) for begin, end in pairwise(cuts)]


def task_count(seconds: float, overhead: float) -> int:
    """Enough tasks to balance threads and to lose little in a crash, but with little spent on setting each up."""
    return int(max(1, min(seconds / (50 * overhead + 0.005), max(128, seconds / 0.1), 4096)))


@dataclass(frozen=True)
class _Routed:
    works: list[Callable[[Plain, Control], Plain]]

    def __call__(self, args: Plain, control: Control) -> Plain:
        return self.works[args[0]](args[1], control)


def finished(answer: T) -> Job[T]:
    return Job(_Routed([]), [], lambda _: answer)


def gathered(
    jobs: Sequence[Job[Any]], combine: Callable[[list[Any]], T | Job[T]], shares: Sequence[float] | None = None
) -> Job[T]:
    """One job that runs them all, and combines their answers. `shares` are their relative costs."""
    tasks = []
    for i, job in enumerate(jobs):
        scale = shares[i] / (sum(task.cost for task in job.tasks) or 1) if shares else 1
        tasks += [Task(f"{i}/{task.key}", [i, task.args], task.cost * scale) for task in job.tasks]

    def combine_each(results: list[Plain]) -> T | Job[T]:
        cuts = pairwise(accumulate((len(job.tasks) for job in jobs), initial=0))
        answers = [job.combine(results[begin:end]) for job, (begin, end) in zip(jobs, cuts, strict=True)]
        if any(isinstance(answer, Job) for answer in answers):
            return gathered([a if isinstance(a, Job) else finished(a) for a in answers], combine, shares)
        return combine(answers)

    return Job(_Routed([job.work for job in jobs]), tasks, combine_each)


def draw_places(rng: Random, weights: Sequence[int], number: int) -> list[int]:
    """Places in `weights`, each drawn with exactly that weight."""
    ends = list(accumulate(weights))
    return [bisect_right(ends, rng.randrange(ends[-1])) for _ in range(number)]


def draw_mixed(rng: Random, weights: Sequence[int], number: int, draw: Callable[[int, int], Sequence[T]]) -> list[T]:
    """Draws from sources with these weights. `draw(source, number)` is called at most once for each source."""
    places = draw_places(rng, weights, number) if any(weights) else []
    drawn = {place: iter(draw(place, times)) for place, times in sorted(Counter(places).items())}
    return [next(drawn[place]) for place in places]


@dataclass(frozen=True)
class Mixture(Sampler):
    """Samples from disjoint sets of copies."""

    samplers: Sequence[Sampler]

    def total(self, run: Run) -> int:
        return sum(sampler.total(run) for sampler in self.samplers)

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        totals = [sampler.total(run) for sampler in self.samplers]
        return draw_mixed(rng, totals, number, lambda i, times: self.samplers[i].draw(run, rng, times))
