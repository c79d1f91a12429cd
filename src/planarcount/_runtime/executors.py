"""Runs a stage's tasks on a `concurrent.futures` executor or a Dask client."""

import contextlib
import hashlib
import math
import os
import pickle
import queue
import sys
import tempfile
import time
from collections import deque
from concurrent.futures import BrokenExecutor, CancelledError, ThreadPoolExecutor
from functools import partial
from typing import Any

from planarcount._job import Plain
from planarcount._native import Control, Stopped
from planarcount._runtime.route import Route, unusable, workers_lost
from planarcount._runtime.settings import Settings
from planarcount._runtime.stage import Stage
from planarcount._runtime.threads import Work
from planarcount._runtime.worker import Label, Order, Unequipped, Unfinished, perform_labelled

_UNKNOWN_WORKERS = 256
_POLL = 0.05  # seconds
# A worker hands back the rest of its bundle after so long. That bounds what a kill loses, and lets late workers share.
BUNDLE_SECONDS = 2.0
_MOST_PARTS = 8  # into which such a rest is split at once, as costs are only estimates


def _in_turn(work: Work, seconds: float, bundle: Plain, control: Control) -> Plain:
    """The results of a bundle's first tasks: as many as begin within so many seconds."""
    results, deadline = [], time.monotonic() + seconds
    for args in bundle:
        results.append(work(args, control))
        if time.monotonic() >= deadline:
            break
    return results


def _split(stage: Stage, bundle: list[int], done: int) -> list[list[int]]:
    """The rest of a bundle, in parts that should each take about as long as its finished tasks did."""
    rest = bundle[done:]
    spent, left = (sum(stage.tasks[task].cost for task in tasks) for tasks in (bundle[:done], rest))
    parts = min(max(math.ceil(left / spent), 1) if spent > 0 else _MOST_PARTS, _MOST_PARTS, len(rest))
    return [rest[first::parts] for first in range(parts)]


def run_on_executor(work: Work, stage: Stage, control: Control, settings: Settings) -> None:
    if not stage.todo:
        return
    route = _route(partial(_in_turn, work, BUNDLE_SECONDS), control, settings.executor)
    bundles = [stage.todo[i :: route.bundles] for i in range(min(route.bundles, len(stage.todo)))]
    under_way: dict[Any, int] = {}
    ended: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def submit(index: int) -> None:
        # A worker outlasts the deadline a little, so that it is the caller who reports the limit.
        seconds = None if math.isinf(settings.deadline) else max(settings.deadline - time.monotonic(), 0) + 0.5
        threads = settings.workers if len(stage.todo) == 1 else 1
        future = route.submit(
            Order([stage.tasks[i].args for i in bundles[index]], seconds, settings.memory_limit, threads)
        )
        under_way[future] = index
        future.add_done_callback(ended.put)

    def drain(waiting: deque[int], window: int) -> deque[int]:
        """Returns the bundles that ran out of memory in company."""
        crowded: deque[int] = deque()
        while waiting or under_way:
            control.check()
            route.attend()
            while waiting and len(under_way) < window:
                submit(waiting.popleft())
            try:
                future = ended.get(timeout=_POLL)
            except queue.Empty:
                continue
            index, result = under_way.pop(future), route.result(future)
            if isinstance(result, Unequipped):
                waiting.appendleft(index)
            elif result is Unfinished.OUT_OF_MEMORY:
                if window == 1:
                    raise MemoryError
                crowded.append(index)
            elif result is Unfinished.STOPPED:
                control.check()
                raise CancelledError
            else:
                for task, own in zip(bundles[index], result, strict=False):
                    stage.finish(task, own)
                parts = _split(stage, bundles[index], len(result))
                waiting.extend(range(len(bundles), len(bundles) + len(parts)))
                bundles.extend(parts)
        return crowded

    try:
        drain(drain(deque(range(len(bundles))), min(route.window, len(stage.todo))), 1)
    except (BrokenExecutor, CancelledError) as error:
        raise workers_lost(error) from None
    finally:
        route.close(list(under_way))


def _route(work: Work, control: Control, executor: Any) -> Route:
    if isinstance(executor, ThreadPoolExecutor):
        return _SharedMemory(executor, work, control)
    data = pickle.dumps(work, pickle.HIGHEST_PROTOCOL)
    if "distributed" in sys.modules and isinstance(executor, sys.modules["distributed"].Client):
        from planarcount._runtime.cluster_route import DaskRoute

        return DaskRoute(executor, data)
    return _Labelled(executor, data)


class _Futures:
    def __init__(self, executor: Any) -> None:
        self._executor = executor
        self.window = 2 * int(getattr(executor, "_max_workers", None) or _UNKNOWN_WORKERS)
        self.bundles = 1 << 30

    def attend(self) -> None:
        pass

    def _submit(self, *call: Any) -> Any:
        try:
            return self._executor.submit(*call)
        except BrokenExecutor:
            raise
        except RuntimeError as error:
            raise unusable(error) from None

    def close(self, unfinished: list[Any]) -> None:
        for future in unfinished:
            future.cancel()


class _SharedMemory(_Futures):
    """Threads of this process need no copy of `work`, and run under the caller's control."""

    def __init__(self, executor: Any, work: Work, control: Control) -> None:
        super().__init__(executor)
        self._work, self._control = work, control

    def submit(self, order: Order) -> Any:
        self._control.threads = order.threads or self.window // 2
        return self._submit(self._perform, order)

    def _perform(self, order: Order) -> Plain | Unfinished:
        try:
            self._control.check()
            return self._work(order.args, self._control)
        except Stopped:
            return Unfinished.STOPPED
        except MemoryError:
            return Unfinished.OUT_OF_MEMORY

    def result(self, future: Any) -> Plain | Unfinished:
        return future.result()

    def close(self, unfinished: list[Any]) -> None:
        self._control.threads = 1
        super().close(unfinished)


class _Labelled(_Futures):
    """Tasks carry a label in place of `work`, which is left in a file.

    A worker that cannot see the file hands its task back, and the next task to be sent carries `work` along.
    """

    def __init__(self, executor: Any, data: bytes) -> None:
        super().__init__(executor)
        self._data = data
        self._label = Label(_leave(data), hashlib.sha256(data).digest())
        self._sent = 0
        self._numbers: dict[Any, int] = {}  # each future's place in the order of sending
        self._carriers: dict[str, int] = {}  # the place of the last task that carried `work` for each worker
        self._carry = False

    def submit(self, order: Order) -> Any:
        future = self._submit(perform_labelled, self._label, order, self._data if self._carry else None)
        self._numbers[future] = self._sent
        self._sent, self._carry = self._sent + 1, False
        return future

    def result(self, future: Any) -> Plain | Unfinished | Unequipped:
        number, result = self._numbers.pop(future), future.result()
        # A task that was sent before the worker's carrier says nothing about whether that arrived.
        if isinstance(result, Unequipped) and number > self._carriers.get(result.worker, -1):
            self._carriers[result.worker], self._carry = self._sent, True
        return result

    def close(self, unfinished: list[Any]) -> None:
        super().close(unfinished)
        with contextlib.suppress(OSError):
            os.unlink(self._label.path)


def _leave(data: bytes) -> str:
    """The path of a private file that holds the data. Without room for one, workers get the data by asking."""
    path = ""
    with contextlib.suppress(OSError):
        descriptor, path = tempfile.mkstemp(prefix="planarcount-")
        with open(descriptor, "wb") as file:
            file.write(data)
    return path
