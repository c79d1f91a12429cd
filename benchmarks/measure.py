"""Runs one command in a capped process, and records what it cost."""

import math
import os
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

MEMORY_CAP = 12 << 30  # of address space
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Measured:
    """A whole process: start-up and reading the host are included."""

    status: int
    output: str
    errors: str
    cpu: float
    wall: float
    megabytes: float
    cap: float

    @property
    def ok(self) -> bool:
        return self.status == 0

    @property
    def capped(self) -> bool:
        return self.status in (-signal.SIGPROF, -signal.SIGALRM)

    @property
    def last_words(self) -> str:
        return self.errors.strip().rpartition("\n")[2][:200] or f"exit status {self.status}"


def measure(arguments: Sequence[object], cap: float) -> Measured:
    """Run Python with these arguments for at most `cap` CPU seconds."""

    def restrain() -> None:
        # These timers outlive exec, and their signals end the process. The second is for one that hangs.
        signal.setitimer(signal.ITIMER_PROF, cap)
        signal.alarm(math.ceil(10 * cap + 30))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": str(Path(__file__).parents[1])},
            preexec_fn=restrain,
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall, process.returncode = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        cpu = usage.ru_utime + usage.ru_stime
        return Measured(process.returncode, output.read(), errors.read(), cpu, wall, megabytes, cap)


def aside(function: Callable[..., T], *arguments: object) -> T:
    """Call a function in another process. A child's peak memory starts at its parent's, so this one stays small."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
