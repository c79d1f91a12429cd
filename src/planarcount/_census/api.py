"""The public `census`."""

import os
from functools import partial
from numbers import Integral
from typing import Any, cast

from planarcount import _rates
from planarcount._census import growing
from planarcount._census.shapes import SIZES, connected_shapes
from planarcount._errors import InputError
from planarcount._graph.csr import Csr
from planarcount._graph.graph import Stored
from planarcount._job import Job, Recipe, Run
from planarcount._question.marks import warn_of_one_way_arcs
from planarcount._question.options import load_within
from planarcount._runtime import Settings, supervised

_SPARSE = 4  # edges a vertex; a planar graph has under 3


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
    stored = load_within(settings, host, directed)
    if directed is None:
        warn_of_one_way_arcs(
            stored, "a census ignores their direction; confirm that with directed=False (--undirected)"
        )
    return supervised(settings, lambda run: _take(run, stored, int(k)))


def _take(run: Run, host: Stored, k: int) -> dict[str, int]:
    counts = run.resume(partial(_question, host.csr, k), partial(_plan, host.csr, k), partial(_job, host, k))
    return {shape.name: count for shape, count in zip(connected_shapes(k), counts, strict=True)}


def _question(host: Csr, k: int) -> str:
    import hashlib

    digest = hashlib.sha256(f"census {k} {host.n}".encode())
    for array in (host.start, host.target):
        digest.update(array.astype("<i4").tobytes())
    return digest.hexdigest()


def _plan(host: Csr, k: int) -> Recipe:
    costs = growing.seconds(host, k)
    # Counting by shape wins only where the degrees are high at a few hubs, and the host is sparse as a whole.
    if host.m <= _SPARSE * host.n and costs.sum() > len(connected_shapes(k)) * shape_seconds(host, k):
        return {"method": "by shape"}
    return growing.plan(host, k, costs)


def shape_seconds(host: Csr, k: int) -> float:
    """Roughly, the time to count one shape in a planar host with hubs. It doubles with each vertex."""
    return _rates.CENSUS_SHAPE_SECONDS + _rates.CENSUS_SHAPE_EDGE_SECONDS * 2.0 ** (k - 3) * host.m


def _job(host: Stored, k: int, recipe: Recipe) -> Job[list[int]]:
    if recipe["method"] == "growing":
        return growing.job(host.csr, k, cast(growing.GrowingRecipe, recipe))  # as its "method" says
    from planarcount._census import by_shape

    return by_shape.job(host, k)
