"""The potential that a sweep follows: a harmonic function between a scaffold's sources and its sinks.

It has no other highest or lowest point. One that has leaves the frontier a thin channel to keep open, whose two banks
are tied at every step of its length, and that multiplies the ranks without limit.
"""

import numpy as np

from planarcount._arrays import Floats, offsets
from planarcount._graph.csr import Csr
from planarcount._methods.ranks.laplacians import Laplacian
from planarcount._methods.ranks.scaffold import Scaffold

_LEAST = 1e-300  # deep in a pocket, a potential can be too small for a float


def harmonic(scaffold: Scaffold) -> Floats:
    """For each vertex but the poles, whose values mean nothing."""
    size, conductances = scaffold.graph.n, scaffold.conductances
    tails, heads = scaffold.graph.sources(), scaffold.graph.target
    pole = np.zeros(size, np.int8)
    pole[scaffold.sources] = -1
    pole[scaffold.sinks] = 1
    currents = np.column_stack([np.bincount(tails, conductances * (pole[heads] == side), size) for side in (-1, 1)])
    totals = np.bincount(tails, conductances, size)
    unknown = (totals > 0) & (pole == 0)
    number = np.cumsum(unknown, dtype=np.int32) - 1
    free = unknown[tails] & unknown[heads]
    starts = offsets(np.bincount(tails[free], minlength=size)[unknown])
    laplacian = Laplacian(Csr(starts, number[heads[free]]), conductances[free], totals[unknown])
    # The two solutions add up to 1. Their ratio keeps the digits of whichever is tiny.
    low, high = np.log(np.maximum(laplacian.solve(currents[unknown]), _LEAST)).T
    potential = np.zeros(size)
    potential[unknown] = high - low
    # A star that does not conduct lies between its neighbours.
    means = np.bincount(tails, potential[heads], size) / np.maximum(scaffold.graph.degrees(), 1)
    return np.where(unknown, potential, means)
