"""Hamiltonian cycles by patching: a matching covers the vertices with disjoint cycles, and local changes join those.

It works where rotations have too little choice, as at degree 3, or none, as along one-way arcs.
"""

from random import Random

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._finding.events import Means, Working, pass_over
from planarcount._finding.matchings import work_to_match
from planarcount._finding.site import Rows, shuffled
from planarcount._graph.csr import Csr

_GADGET_SIZE = 4  # against the graph's
_REACH = 300  # vertices that the search for one change may see
_SKIP_CHANCE = 0.15  # for each edge, so that the search does not always find the same change
_SPLIT_CHANCE = 0.03  # that a change is made though it leaves more cycles
_CHANGE_VISITS = 15


def cover_of(arcs: Csr, one_way: bool, means: Means) -> Working["Cover | None"]:
    """Disjoint cycles through all the vertices, or None if there are no such."""
    n, tails, heads = arcs.n, arcs.sources(), arcs.target
    yield _GADGET_SIZE * work_to_match(arcs)
    if one_way:
        # Each vertex is matched once as a tail, and once as a head.
        graph = gadget = Csr.from_edges(2 * n, tails, ints(heads + n))
    else:
        # Tutte's gadget: two nodes for a vertex and one for a slot. An edge that is left out matches its own two slots.
        graph, slots = arcs, 2 * n + np.arange(len(heads))
        others = np.concatenate((2 * tails, 2 * tails + 1, 2 * n + _native.twin_slots(arcs)))
        gadget = Csr.from_edges(2 * n + len(heads), ints(np.tile(slots, 3)), ints(others))
    mate = _native.largest_matching(means.run.control, gadget, shuffled(gadget.n, means.rng))
    if (mate < 0).any():
        return None
    partners = mate.reshape(-1, 1) if one_way else heads[mate[: 2 * n] - 2 * n].reshape(-1, 2)
    return Cover(graph, partners, means.rng)


class Cover:
    """`partners` has a row for each vertex of the graph: its two neighbours in the cover, or its mate if one-way."""

    def __init__(self, graph: Csr, partners: Ints, rng: Random) -> None:
        self._rows, self._partners, self._rng = Rows(graph), partners, rng
        self._one_way = partners.shape[1] == 1
        self._n = partners.size // 2
        self._starts = np.arange(0, 2 * self._n + 1, 2, dtype=np.int32)
        self._seen = 0

    def _links(self) -> Ints:
        """Two for each vertex, with the one onward first."""
        return ints(self._partners.reshape(2, -1).T % self._n) if self._one_way else self._partners

    def cycles(self) -> Csr:
        """The vertices of each, in no order."""
        order, distance = Csr(self._starts, self._links().ravel()).breadth_first()
        return Csr(ints(np.append(np.flatnonzero(distance[order] == 0), self._n)), order)

    def edges(self) -> list[tuple[int, int]]:
        """They are arcs if it is one-way."""
        rows = enumerate(self._links().tolist())
        return [(u, v) for u, row in rows for v in (row[:1] if self._one_way else row) if self._one_way or u < v]

    def _change_at(self, first: int) -> list[int] | None:
        """A short cycle from this vertex whose edges are by turns in the cover and out of it."""
        partners, random = self._partners.data, self._rng.random
        width = self._partners.shape[1]
        second = partners[first, int(random() * width)]
        parent, queue = {first: first, second: first}, [second]
        for x in queue:
            self._seen += 1
            own = [partners[x, i] for i in range(width)]
            for y in self._rows[x]:
                if y == first and y not in own:
                    change = [x]
                    while change[-1] != first:
                        change.append(parent[change[-1]])
                    return change[::-1]
                if y in own or y in parent or random() < _SKIP_CHANCE:
                    continue
                parent[y] = x
                onward = [z for i in range(width) if (z := partners[y, i]) not in parent]
                parent.update(dict.fromkeys(onward, y))
                queue += onward
            if len(parent) > _REACH:
                break
        return None

    def _flip(self, change: list[int]) -> None:
        """Each vertex of the change gives up its partner on one side for that on the other."""
        partners = self._partners.data
        for place, v in enumerate(change):
            old, new = change[place ^ 1], change[(place + (1 if place % 2 else -1)) % len(change)]
            partners[v, int(partners[v, 0] != old)] = new

    def join(self, patience: int) -> Working[list[int] | None]:
        """A cycle through all the vertices, unless so many changes in a row bring no record."""
        rng, cycles = self._rng, self.cycles()
        record, idle = cycles.n, 0
        while cycles.n > 1 and idle < patience:
            idle += 1
            # The shorter of two cycles, as the longest is mostly far from all the others.
            vertices = min((cycles.row(i) for i in rng.sample(range(cycles.n), 2)), key=len)
            change = self._change_at(int(vertices[rng.randrange(len(vertices))]))
            yield _CHANGE_VISITS + 3 * self._seen + (pass_over(cycles) if change else 0)
            self._seen = 0
            if change is None:
                continue
            self._flip(change)
            changed = self.cycles()
            if changed.n <= cycles.n or rng.random() < _SPLIT_CHANCE:
                cycles = changed
            else:
                self._flip([*change[1:], change[0]])
            if cycles.n < record:
                record, idle = cycles.n, 0
        return self._walk() if cycles.n == 1 else None

    def _walk(self) -> list[int]:
        links = self._links().tolist()
        walk = [0, links[0][0]]
        while len(walk) < self._n:
            onward, other = links[walk[-1]]
            walk.append(other if onward == walk[-2] else onward)
        return walk
