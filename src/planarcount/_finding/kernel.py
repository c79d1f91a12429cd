"""Reductions for a largest independent set. What they leave is the kernel, and any set there lifts to one as good.

They are those of Fomin, Grandoni and Kratsch for degrees up to 2; of Xiao and Nagamochi for unconfined vertices, which
include all that are dominated; and of Nemhauser and Trotter.
"""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._finding.events import Means, Working
from planarcount._finding.matchings import certainly_independent, work_to_match
from planarcount._graph.csr import Csr

_BATCH = 500  # vertices between two reports
_LOW_VISITS, _CONFINED_VISITS = 4, 15  # what the rules cost at one vertex
_MOST_CONFINING = 8  # vertices; a longer chain of reasons seldom ends in a proof
_HUB_DEGREE = 100  # a vertex with more neighbours is not used as a reason


class Kernel:
    def __init__(self, graph: Csr) -> None:
        target = graph.target.tolist()
        self._rows = {v: set(target[begin:end]) for v, (begin, end) in enumerate(pairwise(graph.start.tolist()))}
        self._low = np.flatnonzero(graph.degrees() <= 2).tolist()
        self._changed = set(self._rows)
        self._taken: list[int] = []
        self._folds: list[tuple[int, int, int]] = []  # a vertex, the neighbour that stands for both, and the other

    @property
    def gained(self) -> int:
        """What lifting adds to a set's size."""
        return len(self._taken) + len(self._folds)

    def reduce(self, means: Means) -> Working[None]:
        while True:
            yield from self._reduce_locally()
            if not self._rows:
                return
            yield _LOW_VISITS * len(self._rows)
            graph, vertices = self.graph()
            yield 2 * work_to_match(graph)
            certain = vertices[certainly_independent(graph, means.run.control)].tolist()
            if not certain:
                return
            for v in certain:
                self._take(v)

    def _take(self, v: int) -> None:
        self._taken.append(v)
        for w in (v, *self._rows[v]):
            self._drop(w)

    def _reduce_locally(self) -> Working[None]:
        yield from self._reduce_low()
        while self._changed:
            pending, self._changed = sorted(self._changed & self._rows.keys()), set()
            for number, v in enumerate(pending):
                if v in self._rows and self._is_unconfined(v):
                    self._drop(v)
                    yield from self._reduce_low()
                if number % _BATCH == 0:
                    yield _CONFINED_VISITS * min(_BATCH, len(pending) - number)

    def _reduce_low(self) -> Working[None]:
        rows, done = self._rows, 0
        while self._low:
            v = self._low.pop()
            if v not in rows or len(rows[v]) > 2:
                continue
            around = sorted(rows[v])
            if len(around) == 2 and around[0] not in rows[around[1]]:
                self._fold(v, *around)
            else:
                self._take(v)
            done += 1
            if done % _BATCH == 0:
                yield _LOW_VISITS * _BATCH

    def _drop(self, v: int) -> None:
        rows = self._rows
        around = rows.pop(v)
        self._changed |= around
        for w in around:
            row = rows[w]
            row.remove(v)
            if len(row) <= 2:
                self._low.append(w)

    def _fold(self, v: int, kept: int, other: int) -> None:
        """Some largest set has v or both its neighbours. So those become one vertex, with the neighbours of both."""
        rows = self._rows
        if len(rows[kept]) < len(rows[other]):
            kept, other = other, kept
        self._folds.append((v, kept, other))
        self._drop(v)
        rows[kept] |= rows[other]
        for w in rows[other]:
            rows[w].add(kept)
        self._drop(other)

    def _is_unconfined(self, v: int) -> bool:
        """Supposes that every largest set has v, and follows that to a contradiction, if it can.

        A vertex with one neighbour among those `inside` could take its place, unless the set has another of its
        neighbours. If just one can be that other, it is inside too.
        """
        rows = self._rows
        inside, closed = {v}, rows[v] | {v}
        while len(inside) <= _MOST_CONFINING and len(closed) <= _HUB_DEGREE:
            forced = None
            for u in closed - inside:
                row = rows[u]
                if len(row) > _HUB_DEGREE or len(outside := row - closed) > 1 or len(row & inside) > 1:
                    continue
                if not outside:
                    return True
                (forced,) = outside
            if forced is None:
                break
            inside.add(forced)
            closed |= rows[forced] | {forced}
        return False

    def graph(self) -> tuple[Csr, Ints]:
        """The kernel, and the number that each of its vertices has here."""
        vertices = ints(list(self._rows))
        tails = np.repeat(np.arange(len(vertices)), [len(row) for row in self._rows.values()])
        heads = np.searchsorted(vertices, [w for row in self._rows.values() for w in row])
        return Csr.from_edges(len(vertices), ints(tails), ints(heads)), vertices

    def lifted(self, chosen: Iterable[int]) -> list[int]:
        found = {*chosen, *self._taken}
        for v, kept, other in reversed(self._folds):
            found.add(other if kept in found else v)
        return sorted(found)
