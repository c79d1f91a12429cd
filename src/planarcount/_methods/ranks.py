"""The order in which roots are taken out of a graph."""

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr


def ranks(graph: Csr) -> Ints:
    """Distinct positive ranks: long rows first, and otherwise scattered.

    A search from a root meets only higher ranks. Of the walks of k steps, about 1 in k survives a scattered order,
    and many more survive a sweep. A task's result depends on this formula, so stored checkpoints fix it.
    """
    bits = max(graph.n - 1, 1).bit_length()
    mask, scattered = np.uint32((1 << bits) - 1), np.arange(graph.n, dtype=np.uint32)
    for odd in (0x9E3779B1, 0x85EBCA6B):
        scattered *= np.uint32(odd)
        scattered &= mask
        scattered ^= scattered >> np.uint32(bits // 2 + 1)
    degrees = graph.degrees()
    steps = np.array([*range(2, 13), *(int(12 * 1.6**i) for i in range(1, 21))])
    grades = len(steps) - np.searchsorted(steps, np.arange(degrees.max(initial=0) + 1), "right")
    return ints(ints(grades >> max(bits - 25, 0) << bits)[degrees] + scattered.view(np.int32) + 1)
