"""The user's regions and monitors, as the zones and regions of a query."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._errors import InputError
from planarcount._graph.graph import Stored
from planarcount._host import UNMARKED
from planarcount._query import Regions
from planarcount._question.monitor import Monitor, vertex_set


class Zoning(NamedTuple):
    """The first `own` of the `regions` are the user's, and the others are monitors.

    If `implied`, the user has one more, which holds the rest of the host and so the rest of each copy.
    """

    zone: Ints  # of each host vertex
    regions: Regions
    own: int
    implied: bool

    def as_asked(self, inside: tuple[int, ...], vertices: int) -> tuple[int, ...]:
        """For a copy of so many vertices, its numbers in the user's regions, from those in the query's."""
        own = inside[: self.own]
        return (*own, vertices - sum(own)) if self.implied else own


def zoning_of(host: Stored, regions: Iterable[Iterable[Hashable]], monitors: Any, one_size: bool) -> Zoning:
    monitors = list(monitors) if isinstance(monitors, Iterable) else [monitors] if monitors else []
    if not all(isinstance(monitor, Monitor) for monitor in monitors):
        raise InputError("monitors is a list of planarcount.Monitor(vertices, low, high)")
    if not isinstance(regions, Iterable) or isinstance(regions, Mapping):
        raise InputError("regions is a list of collections of host vertices, such as [[1, 2], [3, 4]]")
    every = [Monitor(vertex_set(region, "a region")) for region in regions] + monitors
    own, n = len(every) - len(monitors), host.csr.n
    sets = [ints(sorted({host.index(v, "region or monitor") for v in each.vertices})) for each in every]
    covered = np.concatenate([ints([]), *sets[:own]])
    implied = own > 1 and one_size and len(covered) == len(np.unique(covered)) == n
    if implied:
        own -= 1
        del every[own], sets[own]
    zone, member = _zones(n, sets)
    highs = (len(s) if each.high is None else min(each.high, len(s)) for each, s in zip(every, sets, strict=True))
    return Zoning(zone, Regions(member, tuple(min(each.low, n + 1) for each in every), tuple(highs)), own, implied)


def _zones(n: int, regions: Sequence[Ints]) -> tuple[Ints, Bools]:
    """Each vertex's zone, and the regions that each zone lies in."""
    if not regions:
        return UNMARKED, np.zeros((1, 0), bool)
    zone, member = np.zeros(n, np.int32), np.zeros((1, 0), bool)
    for vertices in regions:
        split = 2 * zone
        split[vertices] += 1
        occurring, inverse = np.unique(split, return_inverse=True)
        zone, member = ints(inverse), np.column_stack((member[occurring // 2], occurring % 2 == 1))
    return zone, np.ascontiguousarray(member)
