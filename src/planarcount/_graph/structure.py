"""How a graph hangs together: blocks, cores, strong components, distances and sides. All take linear time.

`arcs` is a `Csr` whose row v has the heads of the arcs from v, as `graph.keeping(slots)` gives.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.csr import Csr


@dataclass(frozen=True, eq=False)
class Blocks:
    """The biconnected blocks, from a depth-first forest. A bridge is a block, and an isolated vertex is in none.

    A block's vertices are its `top`, and those that have it as their `own`. A root owns -1.
    """

    graph: Csr
    depth: Ints
    own: Ints
    top: Ints

    def __len__(self) -> int:
        return len(self.top)

    @cached_property
    def of_slot(self) -> Ints:
        # A block is numbered after those that hang from it, and a root's -1 is the largest unsigned number.
        own = self.own.view(np.uint32)
        return np.minimum(np.repeat(own, self.graph.degrees()), own[self.graph.target]).view(np.int32)

    def vertices(self, among: Bools | None = None) -> Ints:
        """How many vertices each block has, or how many of these."""
        own, tops = (self.own, 1) if among is None else (self.own[among], among[self.top])
        return ints(np.bincount(own + 1, minlength=len(self) + 1)[1:] + tops)

    def bipartite(self) -> Bools:
        """For each block, whether it has no odd cycle."""
        odd = self.depth % 2 == 1
        level = np.repeat(odd, self.graph.degrees()) == odd[self.graph.target]
        found: Bools = np.bincount(self.of_slot[level], minlength=len(self)) == 0
        return found


def blocks(graph: Csr) -> Blocks:
    return Blocks(graph, *_native.blocks(graph))


def core(graph: Csr, k: int) -> Bools:
    """The vertices of the largest subgraph in which each has k neighbours or more."""
    return _native.core_degrees(graph, k) >= 0


def strong_components(arcs: Csr) -> Ints:
    """For each vertex, the one that stands for its strong component."""
    return _native.strong_components(arcs)


def distances(arcs: Csr, sources: Ints, most: int) -> Ints:
    """Each vertex's distance from the nearest source, or `most` + 1 if it is further."""
    return _native.distances(arcs, sources, most)


def two_colouring(graph: Csr) -> Bools | None:
    """Each vertex's side, with the first of each component on the side False. None if there is an odd cycle."""
    side: Bools = graph.breadth_first()[1] % 2 == 1
    return None if (np.repeat(side, graph.degrees()) == side[graph.target]).any() else side
