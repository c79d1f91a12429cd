"""The outerplanarity reduction (lem:redkout).

Number the breadth-first layers modulo k + 1. An embedding misses some residue, so the count is an inclusion-exclusion
over the sets of residues missed. Removing residues z1 < ... < zh leaves the graphs G[z1, z2], ..., G[zh, z1] with no
edge between them, which makes each term a product and the whole a chain sum.
"""

from math import comb, prod
from operator import add, le

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.nederlof.chain_sum import closed_chain_sum
from planarcount._native import Control

# The answer to a subproblem without a boundary:
# {(components of the pattern taken, by type; vertices in each region): embeddings}.
Series = dict[tuple[tuple[int, ...], tuple[int, ...]], int]


def cuts_for(layers: int, k: int) -> range:
    """Every embedding misses an empty residue. If there is one, that one term is the whole union."""
    return range(layers, layers + 1) if layers <= k else range(k + 1)


class Layering:
    """`cuts` are the residues over which inclusion-exclusion runs."""

    def __init__(self, host: Csr, k: int) -> None:
        self._order, depth = host.breadth_first()
        self._modulus = k + 1
        self._depth = depth[self._order]
        self.cuts = cuts_for(int(depth.max(initial=-1)) + 1, k)

    def between(self, i: int, j: int) -> tuple[Ints, Ints]:
        """The vertices of G[i, j], whose residues lie strictly between i and j going up, and its rim.

        The rim is the lowest layer of each band, as places in the first array. Contracting what lies below shows that
        it fits on one face, so G[i, j] is k-outerplanar.
        """
        height = (self._depth - i - 1) % self._modulus
        kept = height < (j - i - 1) % self._modulus
        lowest = (height == 0) | (self._depth == 0)
        return ints(self._order[kept]), ints(np.flatnonzero(lowest[kept]))

    def combine(
        self, answers: dict[tuple[int, int], Series], most: tuple[int, ...], high: tuple[int, ...], control: Control
    ) -> Series:
        """The host's answer from those of the G[i, j], up to `most` components and `high` vertices in regions."""

        def beside(i: int, j: int, rest: Series) -> Series:
            product: Series = {}
            for (taken1, r1), value1 in answers[i, j].items():
                control.check()
                for (taken2, r2), value2 in rest.items():
                    taken, r = tuple(map(add, taken1, taken2)), tuple(map(add, r1, r2))
                    if all(map(le, taken, most)) and all(map(le, r, high)):
                        mu = prod(map(comb, taken, taken1))  # which components go to G[i, j]
                        product[taken, r] = product.get((taken, r), 0) + mu * value1 * value2
            return product

        return closed_chain_sum(self.cuts, beside, {((0,) * len(most), (0,) * len(high)): 1})
