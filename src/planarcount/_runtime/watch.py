"""Runs a call on a thread of its own, while the caller's thread watches for Ctrl-C, time and memory."""

import contextvars
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from planarcount._native import Stopped
from planarcount._runtime.machine import resident
from planarcount._runtime.settings import Settings
from planarcount._runtime.threads import Crew

T = TypeVar("T")

_LOOKS = (0.002, 0.05)  # the least and most seconds between two looks at the limits
_FASTEST_GROWTH = 4e9  # bytes a second
_OVERSHOOT = 0.08  # of the memory: lets a kernel's own meter, after which tasks are retried, act first
_GRACE = 0.25  # seconds for threads to end, once after the stop flag and once after the exception


class OutOfTime(Exception):
    """The deadline has passed."""


def watch(crew: Crew, settings: Settings, body: Callable[[], T], meanwhile: Callable[[], None]) -> T:
    """The result of `body`, or `OutOfTime`, or `MemoryError`.

    `meanwhile` is called at each look at the limits, and what it raises ends the run.
    """
    if time.monotonic() >= settings.deadline:
        raise OutOfTime
    context = contextvars.copy_context()
    answer: list[T] = []
    running = threading.Lock()
    running.acquire()

    def work() -> None:
        try:
            answer.append(context.run(body))
        except BaseException as error:
            crew.fail(error)
        finally:
            running.release()

    try:
        thread = crew.start(work)
        if not running.acquire(timeout=_LOOKS[0]):
            _wait(crew, settings, running, meanwhile)
        if crew.failure is not None:
            raise crew.failure
        crew.join(thread)
        return answer[0]
    except BaseException:
        _halt(crew)
        crew.failure = None
        raise


def _wait(crew: Crew, settings: Settings, running: threading.Lock, meanwhile: Callable[[], None]) -> None:
    most = settings.ceiling + _OVERSHOOT * settings.memory
    while crew.failure is None:
        room = most - resident()
        if time.monotonic() >= settings.deadline:
            raise OutOfTime
        if room < 0:
            raise MemoryError
        meanwhile()
        if running.acquire(timeout=min(max(room / _FASTEST_GROWTH, _LOOKS[0]), _LOOKS[1])):
            return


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
    while (alive := any(thread.is_alive() for thread in crew.threads.copy())) and time.monotonic() < deadline:
        time.sleep(0.0005)
    return not alive
