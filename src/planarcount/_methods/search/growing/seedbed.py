"""The roots from which trees and connected graphs are grown. Stored checkpoints fix their order."""

from dataclasses import dataclass

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.graph import BOTH
from planarcount._query import Query

_SOON_EXHAUSTED = 12  # vertices; a component that is too small for a larger copy could take long to rule out


@dataclass(frozen=True, eq=False)
class Seedbed:
    """See `Seedbed` in native/growing/growing.hpp."""

    acyclic: bool
    induced: bool
    fewest: int
    most: int
    roots: Ints


def barred_slots(query: Query) -> Bools:
    """Empty if no edge is barred."""
    barred: Bools = ~query.rules.edge[BOTH][query.host.kind]
    return barred if barred.any() else barred[:0]


def needed_region(query: Query) -> int | None:
    """The smallest one that every copy meets."""
    needed = [region for region, low in enumerate(query.regions.low) if low]
    return min(needed, key=lambda region: len(query.region_vertices(region)), default=None)


def _roots(query: Query) -> Ints:
    host, fewest = query.host, query.family.sizes[0]
    if query.forced:
        return host.target[np.flatnonzero(host.forced)[:1]]
    # Hubs go first. Among equals the host's own order holds, which keeps successive roots in the cache.
    roots = ints(np.argsort(-np.minimum(host.degrees(), np.iinfo(np.int16).max).astype(np.int16), kind="stable"))
    if (region := needed_region(query)) is not None:
        roots = roots[np.isin(roots, query.region_vertices(region))]
    if fewest > _SOON_EXHAUSTED:
        barred = barred_slots(query)
        component = (host.keeping(~barred) if len(barred) else host).components()
        roots = roots[np.bincount(component)[component[roots]] >= fewest]
    return ints(roots[: max(host.n - fewest + 1, 0)])


def seedbed_for(query: Query) -> Seedbed:
    family = query.family.piece
    assert family is not None
    most = min(family.sizes[-1], query.host.n)
    return query.remember(
        "seedbed", lambda: Seedbed(family.acyclic, query.rules.induced, family.sizes[0], most, _roots(query))
    )
