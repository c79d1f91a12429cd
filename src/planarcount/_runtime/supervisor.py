"""Runs a call on a thread of its own, while the caller's thread watches for Ctrl-C, time and memory."""

import contextvars
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from planarcount._errors import LimitReached
from planarcount._job import Run
from planarcount._native import Stopped
from planarcount._runtime import machine
from planarcount._runtime.progress import Bar, is_watched
from planarcount._runtime.runner import Runner
from planarcount._runtime.settings import Settings
from planarcount._runtime.threads import Crew
from planarcount._runtime.units import duration_text, parse_size, size_text

T = TypeVar("T")

BAR_DELAY = 1.0  # seconds before the bar appears
_BAR_PERIOD = 0.2
_LOOKS = (0.002, 0.05)  # the least and most seconds between two looks at the limits
_FASTEST_GROWTH = 4e9  # bytes a second
_OVERSHOOT = 0.08  # of the memory: lets a kernel's own meter, after which tasks are retried, act first
_GRACE = 0.25  # seconds for threads to end, once after the stop flag and once after the exception


class OutOfTime(Exception):
    """The deadline has passed."""


def supervised(settings: Settings, body: Callable[[Run], T]) -> T:
    """The result of `body`, or `LimitReached`.

    >>> from planarcount._job import Job, Task
    >>> squares = Job(lambda n, control: n * n, [Task(str(n), n) for n in range(4)], sum)
    >>> supervised(Settings(workers=2, time_limit=60), lambda run: run.execute(squares))
    14
    """
    runner = Runner(settings)
    try:
        return watch(runner, body)
    except OutOfTime:
        message = _out_of_time(runner)
    except MemoryError:
        message = _out_of_memory(runner)
    # Raised out here, the error does not hold the failed run's frames, and so its memory.
    raise LimitReached(message)


def watch(runner: Runner, body: Callable[[Run], T], abandoned: Callable[[], bool] = lambda: False) -> T:
    """The result of `body`, or `OutOfTime`, or `MemoryError`, or `Stopped` once nobody waits for it."""
    if time.monotonic() >= runner.settings.deadline:
        raise OutOfTime
    crew, context = runner.crew, contextvars.copy_context()
    answer: list[T] = []
    running = threading.Lock()
    running.acquire()

    def work() -> None:
        try:
            answer.append(context.run(body, runner))
        except BaseException as error:
            crew.fail(error)
        finally:
            running.release()

    try:
        crew.start(work)
        if not running.acquire(timeout=_LOOKS[0]):
            _wait(runner, running, abandoned)
        if crew.failure is not None:
            raise crew.failure
        return answer[0]
    except BaseException:
        _halt(crew)
        crew.failure = None
        raise
    finally:
        if runner.checkpoint is not None:
            runner.checkpoint.close()


def _wait(runner: Runner, running: threading.Lock, abandoned: Callable[[], bool]) -> None:
    settings, bar = runner.settings, Bar()
    shown = is_watched() if settings.progress is None else settings.progress
    began = time.monotonic()
    next_draw = began + BAR_DELAY
    most = settings.ceiling + _OVERSHOOT * settings.memory
    try:
        while runner.crew.failure is None:
            now, room = time.monotonic(), most - machine.resident()
            if now >= settings.deadline:
                raise OutOfTime
            if room < 0:
                raise MemoryError
            if abandoned():
                raise Stopped
            if shown and now >= next_draw:
                bar.draw(runner.stage, runner.control, now - began)
                next_draw = now + _BAR_PERIOD
            if running.acquire(timeout=min(max(room / _FASTEST_GROWTH, _LOOKS[0]), _LOOKS[1])):
                return
    finally:
        bar.wipe()


def _halt(crew: Crew) -> None:
    """End the threads: by the flag that kernels poll, then by an exception in Python code that does not poll."""
    crew.control.stop()
    if not _join(crew):
        import ctypes

        for thread in crew.threads.copy():
            if thread.is_alive():
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(Stopped))
        _join(crew)


def _join(crew: Crew) -> bool:
    deadline = time.monotonic() + _GRACE
    while crew.threads and time.monotonic() < deadline:
        time.sleep(0.0005)
    return not crew.threads


def _how_far(runner: Runner) -> str:
    stage = runner.stage
    if stage is None:
        return "before any task had begun"
    if stage.finished == len(stage.tasks):
        return f"after {stage.finished:,} finished task{'s' * (stage.finished != 1)}"
    share = f"about {min(stage.advance(runner.control)[0], 0.99):.0%} of the work"
    if len(stage.tasks) == 1:
        return f"in the only task, after {share}" if runner.control.progress >= 0.01 else "in the only task"
    return f"with {stage.finished:,} of {len(stage.tasks):,} tasks finished ({share})"


def _kept(runner: Runner) -> str:
    return (
        f"; {runner.checkpoint.path} keeps the finished tasks, so the same query resumes" if runner.checkpoint else ""
    )


def _out_of_time(runner: Runner) -> str:
    stage = runner.stage
    left = stage.advance(runner.control)[1] if stage else None
    more = f" (about {duration_text(max(left, 1))} more at this pace)" if left else ""
    keep = ", or keep finished tasks in a checkpoint" if stage and len(stage.tasks) > 1 else ""
    return (
        f"the time limit of {float(runner.settings.time_limit or 0):g} s was reached {_how_far(runner)}, "
        f"so the answer is unknown; allow more time{more}{_kept(runner) or keep}"
    )


def _out_of_memory(runner: Runner) -> str:
    settings = runner.settings
    if settings.memory_limit is None:
        cause, mend = f"the available memory ({size_text(settings.ceiling)}) ran out", "a machine with more"
    else:
        cause, mend = (
            f"the memory limit of {size_text(parse_size(settings.memory_limit))} was reached",
            "a higher limit",
        )
    fewer = "fewer workers, " if settings.threads > 1 and runner.stage and len(runner.stage.todo) > 1 else ""
    return (
        f"{cause} {_how_far(runner)}, so the answer is unknown; "
        f"try {mend}, {fewer}a smaller pattern, or another method (`plan` compares them){_kept(runner)}"
    )
