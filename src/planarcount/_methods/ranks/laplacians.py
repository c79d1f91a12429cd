"""Solves the equations of a resistor network whose every component leaks.

Loading SciPy's sparse solver takes longer than a small host's whole count. So a network whose breadth-first layers
are thin is eliminated layer by layer, in dense blocks. Neither way pivots, so both keep the digits of tiny values.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from planarcount._arrays import Floats, Ints, ints
from planarcount._graph.csr import Csr

_LEAST_BLOCK = 48  # vertices; thinner layers are merged, as a call into NumPy costs as much as such a block
_MOST_BLOCK_WORK = 3e8  # the sum of the blocks' cubes that takes about as long as loading SciPy


@dataclass(frozen=True, eq=False)
class Laplacian:
    """`totals` is the diagonal. The graph may have parallel edges, and has a conductance for each slot."""

    graph: Csr
    conductances: Floats
    totals: Floats

    def solve(self, currents: Floats) -> Floats:
        """The potentials, for each column of currents into the vertices."""
        order, starts = _blocks(self.graph)
        if (np.diff(starts).astype(float) ** 3).sum() > _MOST_BLOCK_WORK:
            return self._solve_sparsely(currents)
        return self._solve_by_blocks(currents, order, starts)

    def _solve_sparsely(self, currents: Floats) -> Floats:
        from scipy.sparse import csc_array, diags_array
        from scipy.sparse.linalg import splu

        links = csc_array((self.conductances, (self.graph.sources(), self.graph.target)), (self.graph.n,) * 2)
        matrix = csc_array(diags_array(self.totals) - links)
        # Narrow panels halve the time on graphs as sparse as these.
        options = {"SymmetricMode": True}
        factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=1, options=options)
        return np.asarray(factors.solve(currents))

    def _solve_by_blocks(self, currents: Floats, order: Ints, starts: list[int]) -> Floats:
        """Each block meets only the one before and the one after."""
        place = np.argsort(order)
        slots = Csr(self.graph.start, ints(np.arange(len(self.conductances)))).rows(order)
        tails, heads = slots.sources(), place[self.graph.target[slots.target]]
        conductances = self.conductances[slots.target]
        # A block's potentials are its `own`, plus `follows` times those of the next block.
        solved: list[tuple[Floats, Floats]] = []
        passed_matrix = passed_currents = np.zeros(())
        for (first, end), next_end in zip(pairwise(starts), [*starts[2:], starts[-1]], strict=True):
            size = end - first
            rows = np.arange(slots.start[first], slots.start[end])
            rows = rows[heads[rows] >= first]
            links = np.zeros((size, next_end - first))
            np.add.at(links, (tails[rows] - first, heads[rows] - first), conductances[rows])
            matrix = np.diag(self.totals[order[first:end]]) - links[:, :size] - passed_matrix
            onward = links[:, size:]
            inverse = np.linalg.inv(matrix)
            follows = inverse @ onward
            own = inverse @ (currents[order[first:end]] + passed_currents)
            solved.append((own, follows))
            passed_matrix, passed_currents = onward.T @ follows, onward.T @ own
        backward = [currents[:0]]
        for own, follows in reversed(solved):
            backward.append(own + follows @ backward[-1])
        return np.concatenate(backward[::-1])[place]


def _blocks(graph: Csr) -> tuple[Ints, list[int]]:
    """The vertices by layers, and where each block of whole layers starts; and then their number."""
    order, layer = graph.from_afar()
    starts = [0]
    for start in np.flatnonzero(np.diff(layer[order]) != 0).tolist():
        if start + 1 - starts[-1] >= _LEAST_BLOCK:
            starts.append(start + 1)
    return order, [*starts, graph.n]
