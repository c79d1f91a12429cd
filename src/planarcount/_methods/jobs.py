"""Ways to build jobs from smaller ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TypeVar

from planarcount._job import Job, Plain, Task
from planarcount._native import Control

S = TypeVar("S")
T = TypeVar("T")

_OVERHEADS_A_TASK = 50  # so that setting up takes 2% at most
_LEAST_TASK_SECONDS = 0.005  # hides the runtime's own cost for a task
_BALANCING_TASKS = 128  # enough to keep the threads of one machine level
_TASK_SECONDS = 0.1  # beyond those, a further task is made only for so much work
_MOST_TASKS = 4096


def ranges(length: int, pieces: int) -> list[Task]:
    """Tasks that split 0..length-1 evenly."""
    cuts = sorted({length * i // pieces for i in range(pieces + 1)})
    return [Task(f"{begin}-{end}", [begin, end], end - begin) for begin, end in pairwise(cuts)]


def task_count(seconds: float, overhead: float) -> int:
    """Enough tasks to balance threads and to lose little in a crash, but with little spent on setting each up."""
    affordable = seconds / (_OVERHEADS_A_TASK * overhead + _LEAST_TASK_SECONDS)
    useful = max(_BALANCING_TASKS, seconds / _TASK_SECONDS)
    return int(max(1, min(affordable, useful, _MOST_TASKS)))


@dataclass(frozen=True)
class _Routed:
    works: list[Callable[[Plain, Control], Plain]]

    def __call__(self, args: Plain, control: Control) -> Plain:
        return self.works[args[0]](args[1], control)


def finished(answer: T) -> Job[T]:
    return Job(_Routed([]), [], lambda _: answer)


def gathered(
    jobs: Sequence[Job[S]], combine: Callable[[list[S]], T | Job[T]], shares: Sequence[float] | None = None
) -> Job[T]:
    """One job that runs them all, and combines their answers. `shares` are their relative costs."""
    tasks = []
    for i, job in enumerate(jobs):
        scale = shares[i] / (sum(task.cost for task in job.tasks) or 1) if shares else 1
        tasks += [Task(f"{i}/{task.key}", [i, task.args], task.cost * scale) for task in job.tasks]

    def combine_each(results: list[Plain]) -> T | Job[T]:
        cuts = pairwise(accumulate((len(job.tasks) for job in jobs), initial=0))
        answers = [job.combine(results[begin:end]) for job, (begin, end) in zip(jobs, cuts, strict=True)]
        ready = [answer for answer in answers if not isinstance(answer, Job)]
        if len(ready) < len(answers):
            return gathered([a if isinstance(a, Job) else finished(a) for a in answers], combine, shares)
        return combine(ready)

    return Job(_Routed([job.work for job in jobs]), tasks, combine_each)
