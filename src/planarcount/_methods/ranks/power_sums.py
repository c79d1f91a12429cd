"""Proven bounds on the power sums j [z^j] log Z of a packing's counting series Z. They are far smaller than Z's own.

With z turned to -z, let S(v) = 1 - Z(G) / Z(G - v). It is the sum, over the items at v, of z times a product of
factors 1 / (1 - S(u)), one for each other vertex u that the item denies, each in some smaller graph. No coefficient is
negative, so those of the same recursion on the whole graph are no smaller. The power sums are the coefficients of the
sum over the items of z Z(G less what the item denies) / Z(G), and the items at v add up to S(v) / (1 - S(v)) there.
"""

from math import ceil, comb

import numpy as np

from planarcount._arrays import Floats, ints
from planarcount._graph.csr import Csr
from planarcount._native import Control

_MOST_COEFFICIENTS = 15_000_000  # that the local bound may hold in one array; the uniform one is near it for less
# Floats here are only added and multiplied, and none is negative, so all their rounding stays far below this factor.
_ROUNDING = 1.01


def uniform_bound(members: Csr, denied: Csr, order: int) -> int:
    """As if every vertex were in the most items, and every item denied the most: Fuss-Catalan numbers."""
    holders = np.bincount(members.target)
    most_items, others = int(holders.max(initial=0)), int(denied.degrees().max(initial=1)) - 1
    at_vertex: int = most_items**order * comb((others + 1) * order, order) // (others * order + 1)
    return int(np.count_nonzero(holders)) * at_vertex


def local_bound(members: Csr, denied: Csr, order: int, control: Control) -> int | None:
    """By the recursion itself. None if that takes too much room, or passes the range of floats."""
    if len(members.target) * (order + denied.degrees().mean()) > _MOST_COEFFICIENTS:
        return None
    vertices = int(denied.target.max()) + 1
    # A pair is an item with one of its members.
    others = denied.rows(members.sources())
    others = others.keeping(others.target != members.target[others.sources()])
    pair = ints(others.sources())
    # Row j holds the coefficients of z^j. For the logarithms, it holds j times those.
    products, product_logs = np.zeros((2, order + 1, others.n))
    sums, inverses = np.zeros((2, order + 1, vertices))
    products[0] = inverses[0] = 1
    with np.errstate(over="ignore", invalid="ignore"):
        for j in range(1, order + 1):
            control.check()
            sums[j] = np.bincount(members.target, products[j - 1], vertices)
            inverses[j] = _convolved(sums, inverses, j)
            logs = np.einsum("i,iv,iv->v", np.arange(1.0, j + 1), sums[1 : j + 1], inverses[:j][::-1])
            product_logs[j] = np.bincount(pair, logs[others.target], others.n)
            products[j] = _convolved(product_logs, products, j) / j
        bound = _ROUNDING * inverses[1:].sum(axis=1).max(initial=0) / members.degrees().min()
    return ceil(bound) if np.isfinite(bound) else None


def _convolved(first: Floats, second: Floats, power: int) -> Floats:
    """One coefficient of the products of two rows of series, of which the first have no constant term."""
    coefficients: Floats = np.einsum("iv,iv->v", first[1 : power + 1], second[:power][::-1])
    return coefficients
