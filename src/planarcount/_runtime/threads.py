"""Runs a stage's tasks on threads of this process."""

import contextlib
import threading
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

from planarcount._native import Control

if TYPE_CHECKING:
    from planarcount._job import Plain
    from planarcount._runtime.stage import Stage

Work = Callable[["Plain", Control], "Plain"]


class Crew:
    """The threads of one run. The first error in any of them stops the rest."""

    def __init__(self) -> None:
        self.control = Control()
        self.failure: BaseException | None = None
        self.threads: set[threading.Thread] = set()

    def fail(self, error: BaseException) -> None:
        if self.failure is None:
            self.failure = error
        self.control.stop()

    def start(self, target: Callable[[], None]) -> threading.Thread:
        def guarded() -> None:
            try:
                target()
            except BaseException as error:
                self.fail(error)

        # A daemon, so that a thread which ignores the stop flag cannot keep the program from ending.
        thread = threading.Thread(target=guarded, name="planarcount", daemon=True)
        self.threads.add(thread)
        try:
            thread.start()
        except RuntimeError:
            self.threads.discard(thread)
            raise
        return thread

    def join(self, thread: threading.Thread) -> None:
        """Wait for the very end of a thread: until then it holds native objects, which must not outlive Python."""
        thread.join()
        self.threads.discard(thread)


def run_on_threads(work: Work, stage: "Stage", crew: Crew, workers: int) -> None:
    """The calling thread is one of the workers."""
    control, waiting = crew.control, deque(stage.todo)
    # With fewer tasks than workers, their kernels may share out the rest.
    control.threads = max(workers // max(len(waiting), 1), 1)
    try:
        if min(workers, len(waiting)) > 1:
            _run_together(work, stage, crew, workers, waiting)
        for index in waiting:
            control.check()
            stage.finish(index, work(stage.tasks[index].args, control))
    finally:
        control.threads = 1


def _run_together(work: Work, stage: "Stage", crew: Crew, workers: int, waiting: deque[int]) -> None:
    """A worker that runs out of memory retires. Its task is left in `waiting`, to be tried alone."""
    crowded: list[int] = []

    def serve(more: int) -> None:
        # Each worker starts the next, so that a small job does not pay for a large machine.
        follower = None
        if more and len(waiting) > 1:
            with contextlib.suppress(RuntimeError):  # the system has no more threads to give
                follower = crew.start(lambda: serve(more - 1))
        try:
            while not crew.control.stopped:
                try:
                    index = waiting.popleft()
                except IndexError:
                    break
                try:
                    result = work(stage.tasks[index].args, crew.control)
                except MemoryError:
                    crowded.append(index)
                    break
                stage.finish(index, result)
        except BaseException as error:
            crew.fail(error)
        if follower is not None:
            crew.join(follower)

    serve(workers - 1)
    crew.control.check()
    waiting.extendleft(crowded)
