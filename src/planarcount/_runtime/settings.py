"""The options that say how a call runs, as opposed to what it counts."""

import math
import os
import time
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

from planarcount._errors import InputError
from planarcount._runtime.machine import cores, default_memory, resident
from planarcount._runtime.units import parse_size


@dataclass(frozen=True)
class CheckpointPart:
    """One of several queries that share a checkpoint, as for a file of several graphs. A bare path is part 0."""

    path: str | os.PathLike[str]
    number: int = 0

    def __fspath__(self) -> str:
        return os.fspath(self.path)


class RunningLimit(float):
    """A time limit whose clock starts as it is made, so that reading a graph and counting in it can share one."""

    def __init__(self, _seconds: float) -> None:
        self.since = time.monotonic()


@dataclass(frozen=True)
class Settings:
    """Checked run options. The time limit runs from their creation."""

    workers: int | None = None
    executor: Any = None
    time_limit: float | None = None
    memory_limit: int | float | str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: bool | None = None
    created: float = field(default_factory=time.monotonic, init=False, compare=False)
    held: int = field(default=0, init=False, compare=False)  # the resident size at creation
    ceiling: int = field(default=0, init=False, compare=False)  # the resident size not to pass

    def __post_init__(self) -> None:
        if self.workers is not None and not _is_positive(self.workers, Integral):
            raise InputError(f"workers must be a whole number, 1 or more, not {self.workers!r}")
        if self.time_limit is not None and not _is_positive(self.time_limit, Real):
            raise InputError(f"the time limit must be a positive number of seconds, not {self.time_limit!r}")
        if self.executor is not None and (isinstance(self.executor, type) or not hasattr(self.executor, "submit")):
            raise InputError(f"executor must be a concurrent.futures executor or a Dask client, not {self.executor!r}")
        if self.checkpoint is not None and not (isinstance(self.checkpoint, str | os.PathLike) and self.checkpoint):
            raise InputError(f"checkpoint must be the path of a file, not {self.checkpoint!r}")
        if self.progress not in (None, True, False):
            raise InputError(f"progress must be True, False or None, not {self.progress!r}")
        if self.memory_limit is None:
            held, ceiling = default_memory()
        else:
            # The limit is on the whole process, yet a program that holds much data of its own can set a small one.
            held, limit = resident(), parse_size(self.memory_limit)
            ceiling = max(limit, held + limit // 2)
        if isinstance(self.time_limit, RunningLimit):
            object.__setattr__(self, "created", self.time_limit.since)
        object.__setattr__(self, "held", held)
        object.__setattr__(self, "ceiling", ceiling)

    @property
    def is_limited(self) -> bool:
        """Whether the user set a limit."""
        return self.time_limit is not None or self.memory_limit is not None

    @property
    def threads(self) -> int:
        return cores() if self.workers is None else min(int(self.workers), 4096)

    @property
    def deadline(self) -> float:
        """On the clock of `time.monotonic`."""
        return math.inf if self.time_limit is None else self.created + float(self.time_limit)

    @property
    def memory(self) -> int:
        """The bytes that the call may add to the process."""
        return self.ceiling - self.held


def _is_positive(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool) and bool(value > 0)  # type: ignore[operator]
