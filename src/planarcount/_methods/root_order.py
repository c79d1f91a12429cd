"""The order in which roots are taken out of a graph: hubs first, and otherwise scattered.

The work at a root meets only later vertices. Of the walks of k steps, about 1 in k survives a scattered order, and many
more survive a sweep. A task's result depends on these formulas, so stored checkpoints fix them.
"""

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr


def _scattered(n: int, bits: int) -> Ints:
    """A fixed permutation of the numbers below 2 ** bits, applied to 0..n-1."""
    mask, scattered = np.uint32((1 << bits) - 1), np.arange(n, dtype=np.uint32)
    for odd in (0x9E3779B1, 0x85EBCA6B):
        scattered *= np.uint32(odd)
        scattered &= mask
        scattered ^= scattered >> np.uint32(bits // 2 + 1)
    return scattered.view(np.int32)


def _grades(rows: Csr) -> Ints:
    """From 0 for the longest rows to 31 for the shortest."""
    degrees = rows.degrees()
    steps = np.array([*range(2, 13), *(int(12 * 1.6**i) for i in range(1, 21))])
    return ints(len(steps) - np.searchsorted(steps, np.arange(degrees.max(initial=0) + 1), "right"))[degrees]


def ranks(graph: Csr) -> Ints:
    """Distinct positive ranks."""
    bits = max(graph.n - 1, 1).bit_length()
    return (_grades(graph) >> max(bits - 25, 0) << bits) + _scattered(graph.n, bits) + 1


def deletion_order(rows: Csr) -> Ints:
    """Each grade in 32 sweeps, so that roots that follow one another lie close together."""
    sweeps = (_grades(rows) << 5 | _scattered(rows.n, 30) >> 25).astype(np.uint16)
    return ints(np.argsort(sweeps, kind="stable"))
