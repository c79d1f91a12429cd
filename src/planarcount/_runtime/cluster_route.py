"""How tasks reach the workers of a Dask cluster."""

import contextlib
import itertools
import pkgutil
import time
import uuid
import weakref
from concurrent.futures import CancelledError
from dataclasses import replace
from typing import Any

import dask.config
import distributed

from planarcount._errors import InputError
from planarcount._job import Plain
from planarcount._runtime.route import unusable, workers_lost
from planarcount._runtime.worker import Order, Parcel, Unfinished, perform
from planarcount._version import VERSION

_ROLL_CALL = 1.0  # seconds between two looks for new workers
_equipped: "weakref.WeakKeyDictionary[Any, set[str]]" = weakref.WeakKeyDictionary()  # by client: the addresses checked


class DaskRoute:
    """The parcel is the result of a task on which all the others depend.

    Dask then moves it to each worker once, and unlike scattered data can make it anew when its holders die.
    """

    window = 4096

    def __init__(self, client: Any, data: bytes) -> None:
        self._client = client
        # Each message costs Dask up to a tenth of a second. Workers may yet join, so there is a floor.
        self.bundles = max(24, 12 * self._call_roll())
        self._priorities = itertools.count(0, -1)  # tasks start in the order of sending
        # Large arguments draw a warning that is meant for data repeated in many tasks.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": 1 << 62}):
            self._parcel = self._submit("parcel", _arrive, Parcel(data))

    def attend(self) -> None:
        if time.monotonic() >= self._next_call:
            self._call_roll()

    def _call_roll(self) -> int:
        """Refuse a process that lacks planarcount, on which tasks would fail obscurely. Returns all their threads."""
        client, versions = self._client, {}
        threads: dict[str, int] = {}
        known = _equipped.setdefault(client, set())
        self._next_call = time.monotonic() + _ROLL_CALL
        question = (pkgutil.resolve_name, "planarcount:__version__")  # which needs the standard library alone
        # A scheduler or a worker that has gone shows in the tasks' futures.
        with contextlib.suppress(OSError, CancelledError):
            threads = client.nthreads() if client.status == "running" else {}
            if new := sorted(threads.keys() - known):
                answers = client.run(*question, workers=new, on_error="return")
                versions = {f"the Dask worker {address}": answer for address, answer in answers.items()}
            if new and not known:
                try:
                    versions["the Dask scheduler"] = client.run_on_scheduler(*question)
                except ImportError as error:
                    versions["the Dask scheduler"] = error
        for name, version in versions.items():
            if isinstance(version, ImportError | AttributeError | str) and version != VERSION:
                has = f"has planarcount {version}" if isinstance(version, str) else f"lacks planarcount ({version})"
                raise InputError(f"{name} {has}; install planarcount[dask] {VERSION} there, and start it again")
        known.update(threads)
        return int(sum(threads.values()))

    def submit(self, order: Order) -> Any:
        return self._submit("task", _perform, self._parcel, _Opaque(order))

    def _submit(self, kind: str, *call: Any) -> Any:
        try:
            key = f"planarcount-{kind}-{uuid.uuid4().hex}"
            return self._client.submit(*call, key=key, priority=next(self._priorities))
        except Exception as error:
            if self._client.status != "running":
                raise unusable(error) from None
            raise

    def result(self, future: Any) -> Plain | Unfinished:
        try:
            return future.result().content
        except Exception as error:
            self._call_roll()
            if isinstance(error, distributed.KilledWorker | OSError):
                raise workers_lost(error) from None
            raise
        finally:
            future.release()

    def close(self, unfinished: list[Any]) -> None:
        for future in (*unfinished, self._parcel):
            with contextlib.suppress(OSError):
                future.release()


class _Opaque:
    """Keeps Dask from looking into plain data: it would rebuild containers, and send arrays read-only."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _arrive(parcel: Parcel) -> Parcel:
    return parcel


def _perform(parcel: Parcel, wrapped: _Opaque) -> _Opaque:
    worker: Any = distributed.get_worker()
    key, order = worker.get_current_task(), wrapped.content
    if order.memory_limit is None and worker.memory_manager.memory_limit:
        # Dask pauses a worker at 80% of its limit, and kills it at 95%.
        order = replace(order, memory_limit=0.75 * worker.memory_manager.memory_limit)
    if order.threads is None:
        order = replace(order, threads=worker.state.nthreads)

    def abandoned() -> bool:
        """Dask cannot interrupt a task, but marks it once no client waits for it."""
        state = worker.state.tasks.get(key)
        return state is None or state.state == "cancelled"

    return _Opaque(perform(parcel, order, abandoned))
