"""What runs in another process: one task, under that process's own watch."""

import hashlib
import os
import pickle
import threading
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cache

from planarcount._errors import InputError
from planarcount._job import Plain
from planarcount._native import Stopped
from planarcount._runtime.settings import Settings
from planarcount._runtime.threads import Crew, Work
from planarcount._runtime.watch import OutOfTime, watch
from planarcount._version import VERSION


class Parcel:
    """A job's pickled `work`. A worker unpickles it once, and its threads share the result."""

    def __init__(self, data: bytes, version: str = VERSION) -> None:
        self.data, self._version = data, version
        self._work: Work | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[type["Parcel"], tuple[bytes, str]]:
        return Parcel, (self.data, self._version)

    def __sizeof__(self) -> int:
        return len(self.data)

    def work(self) -> Work:
        if self._version != VERSION:
            raise InputError(
                f"a worker has planarcount {VERSION}, and this program {self._version}; "
                "install the same version everywhere"
            )
        with self._lock:
            if self._work is None:
                self._work = pickle.loads(self.data)
            return self._work


@dataclass(frozen=True)
class Order:
    """A task with the limits under which it runs."""

    args: Plain
    seconds: float | None
    memory_limit: int | float | str | None
    threads: int | None  # None for all the worker's cores


class Unfinished(Enum):
    """Why a task has no result. These are returned, as executors log what is raised."""

    STOPPED = 1
    OUT_OF_MEMORY = 2


@dataclass(frozen=True)
class Unequipped:
    """The worker of this name needs the job's parcel."""

    worker: str


def perform(parcel: Parcel, order: Order, abandoned: Callable[[], bool]) -> Plain | Unfinished:
    work = parcel.work()
    settings = Settings(order.threads, None, order.seconds, order.memory_limit, progress=False)
    crew = Crew()
    crew.control.memory_limit = settings.memory
    crew.control.threads = settings.threads

    def stop_if_abandoned() -> None:
        if abandoned():
            raise Stopped

    try:
        return watch(crew, settings, lambda: work(order.args, crew.control), stop_if_abandoned)
    except (Stopped, OutOfTime):
        return Unfinished.STOPPED
    except MemoryError:
        return Unfinished.OUT_OF_MEMORY


@dataclass(frozen=True)
class Label:
    """Names a job. Its file holds the pickled `work` for as long as the caller waits for results."""

    path: str
    digest: bytes
    version: str = VERSION


_KEPT = 4  # jobs whose parcels a worker holds
_parcels: dict[Label, tuple[Parcel, bool]] = {}  # with whether this worker sees the job's file
_parcels_lock = threading.Lock()


def perform_labelled(label: Label, order: Order, data: bytes | None) -> Plain | Unfinished | Unequipped:
    """A task on an executor that cannot address its workers. Those which see the job's file take `work` from it."""
    with _parcels_lock:
        if label not in _parcels:
            seen = _read(label)
            if (data := seen or data) is None:
                return Unequipped(_name(os.getpid()))
            ended = [old for old, (_, near) in _parcels.items() if near and not os.path.exists(old.path)]
            for old in {*ended, *list(_parcels)[: 1 - _KEPT]}:
                del _parcels[old]
            _parcels[label] = Parcel(data, label.version), seen is not None
        parcel, near = _parcels[label]
    return perform(parcel, order, lambda: near and not os.path.exists(label.path))


def _read(label: Label) -> bytes | None:
    """On another machine anyone could have put a file at that path, so it is trusted by its digest alone."""
    try:
        with open(label.path, "rb") as file:
            data = file.read()
    except OSError:
        return None
    return data if hashlib.sha256(data).digest() == label.digest else None


@cache
def _name(_process: int) -> str:
    return uuid.uuid4().hex
