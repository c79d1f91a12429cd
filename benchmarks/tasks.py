"""Measures a count's tasks one by one, and estimates from them how it would run on many workers."""

import heapq
import os
import pickle
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from typing import Any

NETWORK = 1e8  # bytes a second, as on gigabit Ethernet
TASK_OVERHEAD = 0.002  # seconds of the scheduler's and the caller's time for each task


@dataclass
class Profile:
    rounds: list[list[float]] = field(default_factory=list)  # the tasks' seconds, for each job, in order of sending
    host_bytes: int = 0
    task_bytes: int = 0  # arguments and results together
    serial: float = 0.0  # reading, planning and combining

    @property
    def times(self) -> list[float]:
        return [seconds for job in self.rounds for seconds in job]

    def speed_up(self, workers: int) -> float:
        """Each task goes to the first free worker, and all that is sent passes through one link."""
        used = min(workers, max(map(len, self.rounds), default=1))
        total = self.serial + (used * self.host_bytes + self.task_bytes) / NETWORK
        for job in self.rounds:
            free = [0.0] * workers
            for sent, seconds in enumerate(job, 1):
                heapq.heapreplace(free, max(free[0], sent * TASK_OVERHEAD) + seconds)
            total += max(free)
        return (self.serial + sum(self.times)) / total


class Recorder(Executor):
    """Runs each task as it is submitted. To planarcount it is a pool of other processes."""

    def __init__(self) -> None:
        self.profile = Profile()
        self._label = None

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        if arguments[0] != self._label:
            self._label = arguments[0]
            self.profile.rounds.append([])
            self.profile.host_bytes += os.path.getsize(arguments[0].path)
        future: Future[Any] = Future()
        began = time.perf_counter()
        future.set_result(function(*arguments))
        self.profile.rounds[-1].append(time.perf_counter() - began)
        self.profile.task_bytes += len(pickle.dumps((arguments, future.result())))
        return future


def profile(host: str, pattern: str) -> Profile:
    import planarcount as pc

    recorder, began = Recorder(), time.perf_counter()
    pc.count(host, pattern, executor=recorder, workers=1, progress=False)
    recorder.profile.serial = time.perf_counter() - began - sum(recorder.profile.times)
    return recorder.profile
