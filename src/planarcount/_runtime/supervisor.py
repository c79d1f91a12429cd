"""Runs a call under its limits, shows its progress, and says how far it came if a limit ends it."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from planarcount._errors import LimitReached, relayed_warnings
from planarcount._runtime.settings import Settings
from planarcount._runtime.threads import Crew
from planarcount._runtime.units import duration_text, parse_size, size_text
from planarcount._runtime.watch import OutOfTime, watch

if TYPE_CHECKING:  # a command that only reads a small graph needs no more than `read_within`
    from planarcount._job import Run
    from planarcount._runtime.runner import Runner

T = TypeVar("T")

BAR_DELAY = 1.0  # seconds before the bar appears
_BAR_PERIOD = 0.2


def supervised(settings: Settings, body: Callable[["Run"], T]) -> T:
    """The result of `body`, or `LimitReached`.

    >>> from planarcount._job import Job, Task
    >>> squares = Job(lambda n, control: n * n, [Task(str(n), n) for n in range(4)], sum)
    >>> supervised(Settings(workers=2, time_limit=60), lambda run: run.execute(squares))
    14
    """
    from planarcount._runtime.runner import Runner

    runner = Runner(settings)
    try:
        return _shown(runner, body)
    except OutOfTime:
        message = _out_of_time(runner)
    except MemoryError:
        message = _out_of_memory(runner)
    # Raised out here, the error does not hold the failed run's frames, and so its memory.
    raise LimitReached(message)


def read_within(settings: Settings, read: Callable[[], T]) -> T:
    """The result of `read`, which makes a graph, or `LimitReached`."""
    try:
        with relayed_warnings():
            return watch(Crew(), settings, read, lambda: None)
    except OutOfTime:
        cause, mend = _time_reached(settings), "allow more time"
    except MemoryError:
        cause, more = _memory_reached(settings)
        mend = f"try {more}, or a plain edge list, which takes the least"
    raise LimitReached(f"{cause} while a graph was being read, so the answer is unknown; {mend}")


def _shown(runner: "Runner", body: Callable[["Run"], T]) -> T:
    from planarcount._runtime.progress import Bar, is_watched

    settings, bar = runner.settings, Bar()
    shown = is_watched() if settings.progress is None else settings.progress
    began = time.monotonic()
    next_draw = began + BAR_DELAY

    def draw() -> None:
        nonlocal next_draw
        now = time.monotonic()
        if shown and now >= next_draw:
            bar.draw(runner.stage, runner.control, now - began)
            next_draw = now + _BAR_PERIOD

    try:
        return watch(runner.crew, settings, lambda: body(runner), draw)
    finally:
        bar.wipe()
        if runner.checkpoint is not None:
            runner.checkpoint.close()


def _how_far(runner: "Runner") -> str:
    stage = runner.stage
    if stage is None:
        return "before any task had begun"
    if stage.finished == len(stage.tasks):
        return f"after {stage.finished:,} finished task{'s' * (stage.finished != 1)}"
    share = f"about {min(stage.advance(runner.control)[0], 0.99):.0%} of the work"
    if len(stage.tasks) == 1:
        return f"in the only task, after {share}" if runner.control.progress >= 0.01 else "in the only task"
    return f"with {stage.finished:,} of {len(stage.tasks):,} tasks finished ({share})"


def _kept(runner: "Runner") -> str:
    return (
        f"; {runner.checkpoint.path} keeps the finished tasks, so the same query resumes" if runner.checkpoint else ""
    )


def _time_reached(settings: Settings) -> str:
    return f"the time limit of {float(settings.time_limit or 0):g} s was reached"


def _memory_reached(settings: Settings) -> tuple[str, str]:
    """The cause, and what would give more."""
    if settings.memory_limit is None:
        return f"the available memory ({size_text(settings.ceiling)}) ran out", "a machine with more"
    return f"the memory limit of {size_text(parse_size(settings.memory_limit))} was reached", "a higher limit"


def _out_of_time(runner: "Runner") -> str:
    stage = runner.stage
    left = stage.advance(runner.control)[1] if stage else None
    more = f" (about {duration_text(max(left, 1))} more at this pace)" if left else ""
    keep = ", or keep finished tasks in a checkpoint" if stage and len(stage.tasks) > 1 else ""
    return (
        f"{_time_reached(runner.settings)} {_how_far(runner)}, "
        f"so the answer is unknown; allow more time{more}{_kept(runner) or keep}"
    )


def _out_of_memory(runner: "Runner") -> str:
    settings = runner.settings
    cause, mend = _memory_reached(settings)
    fewer = "fewer workers, " if settings.threads > 1 and runner.stage and len(runner.stage.todo) > 1 else ""
    return (
        f"{cause} {_how_far(runner)}, so the answer is unknown; "
        f"try {mend}, {fewer}a smaller pattern, or another method (`plan` compares them){_kept(runner)}"
    )
