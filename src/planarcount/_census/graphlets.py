"""The public `graphlets`."""

import os
from functools import partial
from numbers import Integral
from typing import Any, Literal

import numpy as np

from planarcount._arrays import Bools, Wholes, offsets
from planarcount._census import strips
from planarcount._census.strips import LOW_BITS, Counts
from planarcount._errors import InputError
from planarcount._graph.csr import Csr
from planarcount._graph.graph import OUT, Stored
from planarcount._question.options import load_within
from planarcount._runtime import Settings, supervised


def graphlets(
    host: Any,
    k: int,
    by: Literal["vertex", "edge"] = "vertex",
    *,
    directed: bool | None = None,
    workers: int | None = None,
    executor: Any = None,
    time_limit: float | None = None,
    memory_limit: int | float | str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Wholes:
    """How often each vertex or edge is in each orbit of the connected induced graphs on up to `k` vertices.

    `k` is 4 or 5. The rows are in the order of `Graph.vertices` or `Graph.edges`, and the columns in ORCA's: 15 or 73
    by vertex, and 12 or 68 by edge. The array is int64, or of Python ints if a count needs it.
    Direction is ignored; `directed=False` says that this is meant. The other options are those of `count`.

    >>> graphlets("star:3", 4)[:2, :8]
    array([[3, 0, 3, 0, 0, 0, 0, 1],
           [1, 2, 0, 0, 0, 0, 1, 0]])
    """
    settings = Settings(workers, executor, time_limit, memory_limit, checkpoint, progress)
    check(k, by, directed)
    table, excess = counted([load_within(settings, host, directed)], int(k), by, settings)
    if len(excess):
        table = table.astype(object)
        for row, column, high in excess.tolist():
            table[row, column] += high << LOW_BITS
    return table


def check(k: int, by: str, directed: bool | None) -> None:
    if not isinstance(k, Integral) or k not in (4, 5):
        raise InputError(f"graphlets have up to 4 or 5 vertices, not {k!r}; for another shape, count it by vertex")
    if not isinstance(by, str) or by not in ("vertex", "edge"):
        raise InputError(f"by is 'vertex' or 'edge', not {by!r:.60}; for a whole host, take a census")
    if directed not in (None, False):
        raise InputError("graphlets ignore direction; for a directed shape, count it as induced and directed")


def counted(hosts: list[Stored], k: int, by: str, settings: Settings) -> Counts:
    """The rows of these hosts in turn. They are counted as one, which spares small ones the cost of a run."""
    for host in hosts:
        if host.listing.directed:
            from planarcount._question.marks import warn_of_one_way_arcs

            mend = "confirm that with directed=False (--undirected)"
            warn_of_one_way_arcs(host, f"graphlets ignore their direction; {mend}")
    csr = _union([host.csr for host in hosts])
    listed = np.concatenate(list(map(_listed, hosts))) if by == "edge" else None
    question, plan = partial(_question, csr, k, listed), partial(strips.plan, csr, k)
    return supervised(settings, lambda run: run.resume(question, plan, partial(strips.job, csr, k, listed)))


def _union(parts: list[Csr]) -> Csr:
    if len(parts) == 1:
        return parts[0]
    shifts = np.repeat(offsets([part.n for part in parts])[:-1], [len(part.target) for part in parts])
    degrees, targets = zip(*((part.degrees(), part.target) for part in parts), strict=True)
    return Csr(offsets(np.concatenate(degrees)), np.concatenate(targets) + shifts)


def _listed(host: Stored) -> Bools:
    """The slots of `Graph.edges`."""
    return host.arcs & OUT > 0 if host.listing.directed else host.csr.sources() < host.csr.target


def _question(host: Csr, k: int, listed: Bools | None) -> str:
    import hashlib

    digest = hashlib.sha256(f"graphlets {k} {host.n} {'vertex' if listed is None else 'edge'}".encode())
    for array in (host.start, host.target):
        digest.update(array.astype("<i4").tobytes())
    digest.update(b"" if listed is None else listed.tobytes())
    return digest.hexdigest()
