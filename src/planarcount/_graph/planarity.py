"""The planarity test."""

import numpy as np

from planarcount._graph.csr import Csr


def is_planar(csr: Csr) -> bool:
    """Whether the graph has a drawing in the plane without crossings.

    >>> from planarcount._inputs.load import load
    >>> is_planar(load("grid:9x9").csr), is_planar(load("clique:5").csr)
    (True, False)
    """
    # A subdivision of K5 or K3,3 has nine edges or more, and five branch vertices or more.
    if csr.m < 9 or np.count_nonzero(csr.degrees() > 2) < 5:
        return True
    if csr.m > 3 * csr.n - 6:
        return False

    import rustworkx

    tails = csr.sources()
    once = tails < csr.target
    graph: rustworkx.PyGraph[None, None] = rustworkx.PyGraph()
    graph.extend_from_edge_list(list(zip(tails[once].tolist(), csr.target[once].tolist(), strict=True)))
    return rustworkx.is_planar(graph)
