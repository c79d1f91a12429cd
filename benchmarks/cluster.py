"""A Dask cluster on loopback, started with Dask's own commands."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from benchmarks.measure import aside

_PRIVATE = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
_PATIENCE = 60


@contextmanager
def loopback_cluster(folder: Path, workers: int) -> Iterator[str]:
    """The address of a scheduler that has this many single-threaded worker processes."""
    with ExitStack() as stack:

        def start(*words: object) -> None:
            command = [sys.executable, "-m", "dask", *map(str, words), *_PRIVATE]
            stack.callback(stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL)).kill)

        card = folder / "scheduler.json"
        card.unlink(missing_ok=True)
        start("scheduler", "--port", 0, "--scheduler-file", card)
        address = _address(card)
        for _ in range(workers):
            start("worker", address, "--nthreads", 1, "--no-nanny", "--memory-limit", 0, "--local-directory", folder)
        aside(_await_workers, address, workers)
        yield address


def _address(card: Path) -> str:
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        try:
            return str(json.loads(card.read_text())["address"])
        except (OSError, ValueError):
            time.sleep(0.1)
    raise TimeoutError("the Dask scheduler did not start")


def _await_workers(address: str, workers: int) -> None:
    from planarcount._runtime import connect

    with connect(address) as client:
        client.wait_for_workers(workers, timeout=_PATIENCE)
