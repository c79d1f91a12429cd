"""A largest independent set by bucket elimination: dense tables of best sizes, an axis for each boundary vertex."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Ints
from planarcount._finding.events import Means
from planarcount._graph.csr import Csr

_CELLS_A_VISIT = 250
_BUCKET_VISITS = 30
_WIDEST = 30  # NumPy has room for more axes, but no memory has room for the cells


class Buckets:
    """Vertices are numbered by their time in the order. A table's axes are in that order too."""

    def __init__(self, graph: Csr, order: Ints) -> None:
        self._order = order
        graph = graph.induced_slots(order)[0]
        self._later = [[w for w in graph.row(v).tolist() if w > v] for v in range(graph.n)]
        boundaries = list(map(set, self._later))
        for boundary in boundaries:
            if boundary and len(boundary) <= _WIDEST:
                boundaries[min(boundary)] |= boundary - {min(boundary)}
        self._boundaries = list(map(sorted, boundaries))
        cells = [1 << len(boundary) for boundary in boundaries]
        self._type = np.int16 if graph.n < 1 << 15 else np.int32
        self.fits = max(cells) <= 1 << _WIDEST
        self.work = sum(cells) // _CELLS_A_VISIT + _BUCKET_VISITS * graph.n
        # A bit for each choice, and a few tables at a time.
        self.memory = sum(cells) // 8 + 8 * max(cells) * np.dtype(self._type).itemsize

    def solve(self, means: Means) -> Ints:
        waiting: dict[int, list[tuple[list[int], NDArray[Any]]]] = {}
        choices = []
        for v, boundary in enumerate(self._boundaries):
            means.run.control.check()
            without: NDArray[Any] = np.zeros([2] * len(boundary), self._type)
            taken = np.ones_like(without)
            # With v in the set, only the cells in which its neighbours are out of it matter.
            apart: Any = (*(slice(1 if w in self._later[v] else 2) for w in boundary), ...)
            for axes, table in waiting.pop(v, ()):
                spread = table.reshape([2, *(1 + (w in axes) for w in boundary)])
                without += spread[0]
                taken[apart] += spread[1][apart]
            better = np.zeros(without.shape, bool)
            better[apart] = taken[apart] > without[apart]
            np.maximum(without[apart], taken[apart], out=without[apart])
            choices.append(np.packbits(better, axis=None, bitorder="little"))
            if boundary:
                waiting.setdefault(boundary[0], []).append((boundary, without))
        chosen = [0] * len(choices)
        for v in reversed(range(len(choices))):
            cell = sum(chosen[w] << place for place, w in enumerate(reversed(self._boundaries[v])))
            chosen[v] = int(choices[v][cell >> 3]) >> (cell & 7) & 1
        return self._order[np.flatnonzero(chosen)]
