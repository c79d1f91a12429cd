"""The public `census`."""

import os
from numbers import Integral
from typing import Any

from planarcount._census import growing
from planarcount._census.shapes import SIZES, connected_shapes
from planarcount._errors import InputError, warn
from planarcount._graph.adapters import load
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH
from planarcount._job import Job, Recipe, Run
from planarcount._runtime import Settings, supervised


def census(
    host: Any,
    k: int,
    *,
    directed: bool | None = None,
    workers: int | None = None,
    executor: Any = None,
    time_limit: float | None = None,
    memory_limit: int | float | str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> dict[str, int]:
    """The induced copies of every connected graph on `k` vertices, for `k` from 3 to 7.

    A key is a graph6 name: of all the numberings of its graph, the one whose name is greatest as a string.
    Every shape has a key, those with no copy too; they are ordered by number of edges, then by name.
    Direction is ignored; `directed=False` says that this is meant. The other options are those of `count`.

    >>> census("grid:3x3", 4)
    {'Cq': 24, 'Cs': 8, 'Cr': 4, 'C{': 0, 'C}': 0, 'C~': 0}
    """
    settings = Settings(workers, executor, time_limit, memory_limit, checkpoint, progress)
    if not isinstance(k, Integral) or k not in SIZES:
        raise InputError(f"a census takes 3 to 7 vertices, not {k!r}; for one larger shape, count it as induced")
    if directed not in (None, False):
        raise InputError("a census ignores direction; for a directed shape, count it as induced and directed")
    stored = load(host, directed=directed)
    if directed is None and stored.listing.directed and (stored.arcs != BOTH).any():
        warn(
            f"{stored.listing.source} has one-way arcs, and a census ignores their direction; "
            "confirm that with directed=False (--undirected)"
        )
    return supervised(settings, lambda run: _take(run, stored.csr, int(k)))


def _take(run: Run, host: Csr, k: int) -> dict[str, int]:
    counts = run.resume(lambda: _question(host, k), lambda: _plan(host, k), lambda recipe: _job(host, k, recipe))
    return {shape.name: count for shape, count in zip(connected_shapes(k), counts, strict=True)}


def _question(host: Csr, k: int) -> str:
    import hashlib

    digest = hashlib.sha256(f"census {k} {host.n}".encode())
    for array in (host.start, host.target):
        digest.update(array.astype("<i4").tobytes())
    return digest.hexdigest()


def _plan(host: Csr, k: int) -> Recipe:
    return growing.plan(host, k, growing.seconds(host, k))


def _job(host: Csr, k: int, recipe: Recipe) -> Job[list[int]]:
    return growing.job(host, k, recipe)
