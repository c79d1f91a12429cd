"""Items that are listed before the tables run. Each is chosen at its first vertex."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Longs, ints, offsets
from planarcount._graph.csr import Csr
from planarcount._graph.graph import OUT
from planarcount._host import Host
from planarcount._methods.tables.spec import Setting
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern

if TYPE_CHECKING:
    from planarcount._methods.clusters.items import Items


@dataclass(frozen=True, eq=False)
class Placed:
    """See `PackingItems` in native/tables/specs.hpp."""

    vertices: Csr
    types: Ints
    starting: Csr

    @staticmethod
    def none(host: Host) -> "Placed":
        return Placed(Csr(ints([0]), ints([])), ints([]), Csr(np.zeros(host.n + 1, np.int32), ints([])))


class Listed(Setting):
    """An item's first vertex must reach all that the item denies to others.

    `beside_edges` says that the spec takes the host's edges too.
    """

    def __init__(self, host: Host, items: "Items", induced: bool, control: Control, beside_edges: bool = False) -> None:
        self.items = items
        # With so small items the kernel for packings gets by on the host's own edges.
        self.thin = not beside_edges and all(rows.shape[1] <= 2 for rows in items.by_type)
        if self.thin and induced:
            super().__init__(host, host)
            return
        denied = Csr(*_native.footprints(control, host, items.vertices, induced)[1])
        listed = np.delete(np.arange(len(denied.target)), denied.start[:-1])
        self._owners, self._denied = denied.sources()[listed], denied.target[listed]
        self._edges = [(host.sources(), host.target)] if beside_edges else []
        ends = [(rows[:, i], rows[:, j]) for rows in items.by_type for i in range(rows.shape[1]) for j in range(i)]
        ends.append((items.vertices.target[items.vertices.start[self._owners]], self._denied))
        super().__init__(host, _graph_of(host.n, ends + self._edges))

    def _firsts(self, order: Ints) -> tuple[Ints, Ints]:
        """When each vertex is eliminated, and each item's first vertex."""
        time = np.empty(len(order), np.int32)
        time[order] = np.arange(len(order))
        return time, order[np.concatenate([time[rows].min(axis=1) for rows in self.items.by_type])]

    def reach(self, order: Ints) -> Csr:
        if self.thin:
            return self.graph
        time, first = self._firsts(order)
        tails = first[self._owners]
        later = time[self._denied] > time[tails]
        return _graph_of(self.host.n, [(tails[later], self._denied[later]), *self._edges])

    def placed(self, order: Ints, types: Ints) -> Placed:
        """`types` has each item's, as the counters know it."""
        first = self._firsts(order)[1]
        starting = Csr(offsets(np.bincount(first, minlength=self.host.n)), ints(np.argsort(first, kind="stable")))
        return Placed(self.items.vertices, types, starting)

    def slots(self, shapes: list[Pattern], directed: bool) -> list[Longs]:
        """For each shape, a row for each of its items: the slots of its edges, or arcs."""
        blocks = []
        for shape, rows in zip(shapes, self.items.by_type, strict=True):
            ends = edges_of(shape, directed)
            tails, heads = (rows[:, column].ravel() for column in ints(ends).reshape(-1, 2).T)
            blocks.append(self.host.slots(tails, heads).reshape(len(rows), len(ends)))
        return blocks


def edges_of(shape: Pattern, directed: bool) -> list[tuple[int, int]]:
    adjacent = enumerate(shape.adjacent)
    return [(p, q) for p, row in adjacent for q, kind in row.items() if (kind & OUT if directed else p < q)]


def _graph_of(n: int, ends: list[tuple[Ints, Ints]]) -> Csr:
    tails, heads = (ints(np.concatenate([pair[side] for pair in ends])) for side in (0, 1))
    return Csr.from_edges(n, tails, heads)
