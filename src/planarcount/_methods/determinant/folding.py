"""Folds leaves, runs of degree 2 and parallel edges, over and over, to count spanning trees.

A folded edge has two factors: for the trees that connect its ends through it, and for those that do not. Kirchhoff's
matrix takes their quotient, and the count is multiplied by the second.
"""

from dataclasses import replace
from math import gcd

import numpy as np

from planarcount._arrays import ints
from planarcount._methods.determinant.kirchhoff import Network
from planarcount._methods.determinant.matrix import Form
from planarcount._methods.determinant.model import balanced_product

_LEAST_BITS = 1500  # of the count. Folding costs as much as about ten eliminations, and each gives 100 bits
_LEAST_SHARE = 0.25  # of the vertices, that have at most two edges
_MOST_DIVISOR = 1 << 10  # so that each prime needs few inverses, and divides none
_MOST_FACTOR = 1 << 20  # so that the kernel takes it as it is

_Factors = tuple[int, int]


def folded_form(network: Network) -> Form:
    """It has the count of the network's own form, but not its derivatives. The network must be connected."""
    degrees = np.bincount(np.append(network.tails, network.heads), minlength=network.n)
    is_worth_it = network.n > 2 and network.bits >= _LEAST_BITS and np.mean(degrees <= 2) >= _LEAST_SHARE
    if not is_worth_it or network.factor.min() < 0:
        return network.form
    folding = _Folding(network)
    edges = [(u, v, *factors) for u, row in enumerate(folding.rows) for v, factors in row.items() if u < v]
    tails, heads, values, divisors = np.array(edges, object).T
    staying, ends = np.unique(ints(np.append(tails, heads)), return_inverse=True)
    tails, heads = ints(ends).reshape(2, -1)
    core = Network(len(staying), tails, heads, values, ints(np.arange(len(edges))))
    multiplier = balanced_product(folding.multipliers + divisors.tolist())
    return replace(core.form, bits=network.bits, divisors=ints(divisors), multiplier=multiplier)


class _Folding:
    """One edge always stays. No factor is negative, so none that is folded is 0."""

    def __init__(self, network: Network) -> None:
        self.rows: list[dict[int, _Factors]] = [{} for _ in range(network.n)]
        self.multipliers: list[int] = []
        rows, left = self.rows, network.n
        for u, v, factor in zip(network.tails.tolist(), network.heads.tolist(), network.factor.tolist(), strict=True):
            rows[u][v] = rows[v][u] = factor + rows[u].get(v, (0, 1))[0], 1
        waiting = [vertex for vertex, row in enumerate(rows) if len(row) <= 2]
        for vertex in waiting:
            row = rows[vertex]
            if left > 2 and 0 < len(row) <= 2 and self._absorb(row):
                for end in row:
                    del rows[end][vertex]
                waiting += row
                row.clear()
                left -= 1

    def _absorb(self, row: dict[int, _Factors]) -> bool:
        """Makes up for one or two edges, unless the numbers would grow too long."""
        if len(row) == 1:
            self.multipliers += [through for through, _ in row.values()]
            return True
        (u, (first, without_first)), (v, (second, without_second)) = row.items()
        through, without = first * second, first * without_second + without_first * second
        beside, without_beside = self.rows[u].get(v, (0, 1))
        through, without = through * without_beside + without * beside, without * without_beside
        common = gcd(through, without)
        if without > _MOST_DIVISOR * common or through > _MOST_FACTOR * common:
            return False
        self.rows[u][v] = self.rows[v][u] = through // common, without // common
        self.multipliers.append(common)
        return True
