"""The seam between methods and the runtime: a method makes a job, and the runtime runs its tasks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypedDict, TypeVar

from planarcount._native import Control

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

_HURRIED_EFFORT = 0.5  # it keeps `plan` near a second; with much less, that misses the good orders of road networks

# Plain data: None, bools, ints, floats, text, numeric arrays, and lists and text-keyed dicts of these.
# It is what a checkpoint can store. A tuple may come back as a list.
Plain = Any


class Recipe(TypedDict):
    """All the choices that planning made, as plain data. Each method extends it with fields of its own.

    The same query and recipe always give the same task keys, and a key always means the same result. Checkpoints rely
    on both, across releases.
    """

    method: str


R = TypeVar("R", bound=Recipe)


@dataclass(frozen=True)
class Task:
    key: str  # unique among all the jobs of one run
    args: Plain  # small: what is large belongs in the job's `work`
    cost: float = 1.0  # relative to the job's other tasks


@dataclass(frozen=True)
class Job(Generic[T_co]):
    """Independent tasks, and the rule that combines their results.

    `work(task.args, control)` is picklable, safe to call from several threads, and returns plain data.
    `combine` gets the results in the order of `tasks`, and returns the answer or a further job.
    """

    work: Callable[[Plain, Control], Plain]
    tasks: Sequence[Task]
    combine: Callable[[list[Plain]], "T_co | Job[T_co]"]


class Run(Protocol):
    """One call of a public function, as planners and methods see the runtime."""

    @property
    def control(self) -> Control:
        """For kernels called outside tasks. Long Python loops call `control.check()`."""

    @property
    def memory(self) -> int:
        """The bytes that a plan may use."""

    def execute(self, job: Job[T]) -> T:
        """Run the job and those that follow from it. Nothing is kept in a checkpoint."""

    def resume(self, question: Callable[[], str], plan: Callable[[], R], job: Callable[[R], Job[T]]) -> T:
        """Run `job(plan())`, keeping recipe and results in the checkpoint, if there is one.

        `question()` is a digest of what is asked. A checkpoint that has a recipe for it replaces `plan()`.
        """


@dataclass(frozen=True)
class InlineRun:
    """A `Run` that takes a job's tasks in turn, on this thread, as within a task."""

    control: Control
    memory: int

    def execute(self, job: Job[T]) -> T:
        step: Any = job
        while isinstance(step, Job):
            step = step.combine([step.work(task.args, self.control) for task in step.tasks])
        answer: T = step
        return answer

    def resume(self, question: Callable[[], str], plan: Callable[[], R], job: Callable[[R], Job[T]]) -> T:
        return self.execute(job(plan()))


@dataclass(frozen=True)
class Hurried:
    """A `Run` whose queries are only estimated. Planning then gains no time back, so it gets less: see `effort_in`."""

    run: Run

    @property
    def control(self) -> Control:
        return self.run.control

    @property
    def memory(self) -> int:
        return self.run.memory

    def execute(self, job: Job[T]) -> T:
        return self.run.execute(job)

    def resume(self, question: Callable[[], str], plan: Callable[[], R], job: Callable[[R], Job[T]]) -> T:
        return self.run.resume(question, plan, job)


def effort_in(run: Run) -> float:
    """The share of its usual budget that a search for an order, or its trials, may take."""
    return _HURRIED_EFFORT if isinstance(run, Hurried) else 1.0
