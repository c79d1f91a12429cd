"""The `Run` that methods see: it takes each job to the threads or to the executor, and on to the next."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

from planarcount._job import Job, R
from planarcount._runtime.settings import Settings
from planarcount._runtime.stage import Stage
from planarcount._runtime.threads import Crew, run_on_threads

if TYPE_CHECKING:
    from planarcount._runtime.checkpoint import Checkpoint

T = TypeVar("T")


class Runner:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.crew = Crew()
        self.control = self.crew.control
        self.control.memory_limit = self.memory = settings.memory
        self.stage: Stage | None = None  # the latest
        self.checkpoint: Checkpoint | None = None

    def execute(self, job: Job[T]) -> T:
        return self._follow(job, None)

    def resume(self, question: Callable[[], str], plan: Callable[[], R], job: Callable[[R], Job[T]]) -> T:
        if self.settings.checkpoint is None:
            return self.execute(job(plan()))
        from planarcount._runtime.checkpoint import Checkpoint

        self.checkpoint = Checkpoint(self.settings.checkpoint, self.crew.fail)
        # A stored recipe is sealed to this question, so the same `plan`, of this release or an earlier one, made it.
        recipe = cast(R, self.checkpoint.open(question(), plan))
        return self._follow(job(recipe), self.checkpoint)

    def _follow(self, job: Job[T], checkpoint: "Checkpoint | None") -> T:
        step: Any = job
        while isinstance(step, Job):
            self.control.check()
            self.control.progress = 0.0
            stored, keep = (checkpoint.stored, checkpoint.keep) if checkpoint else ({}, None)
            self.stage = stage = Stage(step.tasks, stored, keep)
            if self.settings.executor is None:
                run_on_threads(step.work, stage, self.crew, self.settings.threads)
            else:
                from planarcount._runtime.executors import run_on_executor

                run_on_executor(step.work, stage, self.control, self.settings)
            results, stage.results = stage.results, []
            step = step.combine(results)
        answer: T = step
        return answer
