"""The perfect matchings of a planar graph, as a Pfaffian."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum, log2

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Wholes, ints
from planarcount._graph.csr import Csr
from planarcount._graph.structure import two_colouring
from planarcount._methods.determinant.matrix import Entries, Form, bits_for
from planarcount._native import Control


def some_matching(graph: Csr, control: Control) -> Ints:
    """Each vertex's mate in a largest one, or -1."""
    return _native.largest_matching(control, graph, graph.breadth_first()[0])


@dataclass(frozen=True, eq=False)
class Oriented:
    """A graph with a `sign` for each slot, under which all its perfect matchings have one sign. `mate` is one of them.

    Both slots of an edge have its `factor`. Edges are numbered in the order of their slots from the lower end.
    """

    graph: Csr
    sign: Ints
    factor: Wholes
    mate: Ints

    def part(self, vertices: Ints, control: Control) -> tuple["Oriented", Ints]:
        """On these vertices, with the numbers here of its slots. Both they and the others must have a perfect matching.

        The signs still serve, as the part's matchings all extend by the same one of the rest.
        """
        graph, slots = self.graph.induced_slots(vertices)
        return Oriented(graph, self.sign[slots], self.factor[slots], some_matching(graph, control)), slots

    @cached_property
    def edge_of_slot(self) -> Ints:
        upward = self.graph.sources() < self.graph.target
        edge = np.cumsum(upward, dtype=np.int32) - 1
        return ints(np.where(upward, edge, edge[_native.twin_slots(self.graph)]))

    @cached_property
    def line(self) -> Ints:
        """Each vertex's row and column."""
        line = np.empty(self.graph.n, np.int32)
        line[self.form.vertex] = np.arange(self.graph.n)
        return line

    @cached_property
    def form(self) -> Form:
        """The lines go pair by pair through `mate`, whose term is then just the product of its entries."""
        graph, n = self.graph, self.graph.n
        side = two_colouring(graph)
        is_first = self.mate > np.arange(n) if side is None else side
        vertex, line = np.empty(n, np.int32), np.empty(n, np.int32)
        vertex[::2] = np.flatnonzero(is_first)
        vertex[1::2] = self.mate[vertex[::2]]
        line[vertex] = np.arange(n)
        tails, heads = graph.sources(), graph.target
        from_first = is_first[tails]
        negatives = np.count_nonzero(self.sign[from_first & (self.mate[tails] == heads)] < 0)
        entries = Entries(line[tails], line[heads], self.edge_of_slot, self.sign)
        if side is not None:
            entries = Entries(*(column[from_first] for column in entries))
        squares = np.add.reduceat(np.maximum(self.factor * self.factor, 1), graph.start[:-1])
        # Hadamard's bound is never above Bregman's. It holds for the factors' absolute values, and so for derivatives.
        first, second = (fsum(map(log2, squares[vertex[i::2]].tolist())) / 2 for i in range(2))
        bits = bits_for((first + second) / 2 if side is None else min(first, second))
        return Form(graph, vertex, side is not None, entries, self.factor[tails < heads], (-1) ** int(negatives), bits)
