"""The spanning trees of a graph, as a determinant."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum, log2

import numpy as np

from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._graph.csr import Csr
from planarcount._methods.determinant.matrix import Entries, Form, bits_for

_FRACTION_BITS = 32  # of the pivots in the bound


@dataclass(frozen=True, eq=False)
class Network:
    """A graph that may have parallel edges but no loops. Each edge has a factor, which is not 0, and a `name`."""

    n: int
    tails: Ints
    heads: Ints
    factor: Wholes
    name: Ints

    def minor(self, contracted: Ints, deleted: Ints) -> "Network":
        """Both are edges, by their places."""
        merged = Csr.from_edges(self.n, self.tails[contracted], self.heads[contracted]).components()
        tails, heads = merged[self.tails], merged[self.heads]
        kept = tails != heads
        kept[deleted] = False
        return Network(int(merged.max()) + 1, tails[kept], heads[kept], self.factor[kept], self.name[kept])

    @cached_property
    def ground(self) -> int:
        """The vertex that has no row or column. One with many edges would have the most fill."""
        return int(np.bincount(np.append(self.tails, self.heads), minlength=self.n).argmax())

    @cached_property
    def outward(self) -> tuple[Ints, Ints]:
        """The vertices that the ground reaches, nearest first, and each vertex's distance from it."""
        return Csr.from_edges(self.n, self.tails, self.heads).breadth_first(ints([self.ground]))

    @cached_property
    def place(self) -> Ints:
        """Each vertex's number without the ground, which has -1. Its row is twice that, and its column next."""
        place = ints(np.arange(self.n) - (np.arange(self.n) > self.ground))
        place[self.ground] = -1
        return place

    @cached_property
    def form(self) -> Form:
        """The Laplacian without the ground. The graph must be connected."""
        tails, heads, m = self.place[self.tails], self.place[self.heads], len(self.tails)
        rows, columns = np.concatenate((tails, heads, tails, heads)), np.concatenate((tails, heads, heads, tails))
        entries = Entries(2 * rows, 2 * columns + 1, ints(np.tile(np.arange(m), 4)), np.repeat(ints([1, -1]), 2 * m))
        present: Bools = np.minimum(rows, columns) >= 0
        inner = np.minimum(tails, heads) >= 0
        graph = Csr.from_edges(self.n - 1, tails[inner], heads[inner])
        vertex = ints(np.arange(2 * graph.n) // 2)
        entries = Entries(*(each[present] for each in entries))
        return Form(
            graph, vertex, halved=True, entries=entries, values=self.factor, sign=1, bits=self.bits, symmetric=True
        )

    @cached_property
    def bits(self) -> int:
        """By the pivots of an elimination towards the ground that drops all fill, and takes the factors' sizes.

        The inverse of a leading block has no negative entry, and on its diagonal at least 1 / pivot. So dropping only
        raises the pivots, as does the rounding. This is exact on a tree, and below Hadamard's bound.
        """
        rank = np.empty(self.n, np.int32)
        rank[self.outward[0]] = np.arange(self.n)
        inner, outer = np.sort((rank[self.tails], rank[self.heads]), axis=0)
        inward = np.argsort(-outer, kind="stable")
        sizes = [abs(factor) << _FRACTION_BITS for factor in self.factor[inward].tolist()]
        edges = list(zip(inner[inward].tolist(), outer[inward].tolist(), sizes, strict=True))
        pivots = [0] * self.n
        for near, far, size in edges:
            pivots[near] += size
            pivots[far] += size
        for near, far, size in edges:
            pivots[near] -= size * size // pivots[far]
        return bits_for(fsum(log2(pivot) - _FRACTION_BITS for pivot in pivots[1:]))
