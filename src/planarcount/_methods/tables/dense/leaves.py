"""Folds pendant trees into factors on the vertices that they hang from, to count independent sets or matchings.

Such a vertex has one factor for the copies in which the rest of the host leaves it *idle*, and one for those in which
it is *used*. No query can say that, so this is no part of shrinking.
"""

from dataclasses import dataclass

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.dense.tolls import Entries

_LEAST_LEAVES = 0.1  # of the vertices; fewer spare less than the factors cost in the steps that are left


@dataclass(frozen=True, eq=False)
class Core:
    """What is left of a host and its items. Vertex v has the entries 2v if it is idle, and 2v + 1 if it is used."""

    host: Csr
    items: Ints
    number: Ints  # for each vertex of the whole host, or -1
    factors: list[int]

    def order(self, whole: Ints) -> Ints:
        return ints(self.number[whole][self.number[whole] >= 0])

    def entries(self, vertex: int, used: bool) -> Entries:
        """Empty if its factor is 1."""
        return (2 * vertex + used,) if self.factors[2 * vertex + used] != 1 else ()


def core_of(host: Csr, items: Ints, independent: bool) -> Core | None:
    """None if that does not pay. The items are the vertices that may be chosen, or else edges, once for each way."""
    if np.count_nonzero(host.degrees() == 1) < _LEAST_LEAVES * host.n:
        return None
    idle, used, ways = [1] * host.n, [1] * host.n, []
    if independent:
        used = np.bincount(items[:, 0], minlength=host.n).tolist()
    else:
        by_slot = np.bincount(host.slots(items[:, 0], items[:, 1]), minlength=len(host.target))
        ways = (by_slot + by_slot[host.opposite]).tolist()
    stays = np.ones(host.n, bool)
    for leaf, slot, stem in _peeled(host):
        stays[leaf] = False
        if independent:
            idle[stem] *= idle[leaf] + used[leaf]
        else:
            idle[stem] = idle[stem] * idle[leaf] + used[stem] * ways[slot] * used[leaf]
        used[stem] *= idle[leaf]
    vertices = ints(np.flatnonzero(stays))
    number = ints(np.where(stays, np.cumsum(stays) - 1, -1))
    # In a matching, a vertex is left out for 1 in any case. The rest of its idle factor goes to an item of its own.
    factors = [factor for vertex in vertices.tolist() for factor in (idle[vertex] - (not independent), used[vertex])]
    return Core(host.induced_slots(vertices)[0], number[items[stays[items].all(axis=1)]], number, factors)


def _peeled(host: Csr) -> list[tuple[int, int, int]]:
    """Each vertex that is a leaf once those before it are gone, with its last slot and the vertex there."""
    start, target, degree = host.start.tolist(), host.target.tolist(), host.degrees().tolist()
    leaves, peeled = [vertex for vertex in range(host.n) if degree[vertex] == 1], []
    for leaf in leaves:
        if degree[leaf]:  # or it is the last of a whole tree
            slot = next(slot for slot in range(start[leaf], start[leaf + 1]) if degree[target[slot]])
            stem = target[slot]
            peeled.append((leaf, slot, stem))
            degree[leaf] = 0
            degree[stem] -= 1
            if degree[stem] == 1:
                leaves.append(stem)
    return peeled
