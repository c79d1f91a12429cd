"""The perfect matchings of a planar graph, as a Pfaffian."""

from dataclasses import dataclass
from functools import cached_property
from math import fsum, log2

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, Wholes, ints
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
    def _side(self) -> Bools | None:
        return two_colouring(self.graph)

    @cached_property
    def line(self) -> Ints:
        """Each vertex's row and column. They go pair by pair through `mate`. If there are two sides, one is even."""
        n = self.graph.n
        firsts = np.flatnonzero(self.mate > np.arange(n) if self._side is None else self._side)
        line = np.empty(n, np.int32)
        line[firsts] = np.arange(0, n, 2)
        line[self.mate[firsts]] = np.arange(1, n, 2)
        return line

    @cached_property
    def form(self) -> Form:
        """The term of `mate` is just the product of its entries, which tells the sign of all terms."""
        graph, line, tails, halved = self.graph, self.line, self.graph.sources(), self._side is not None
        entries = Entries(line[tails], line[graph.target], self.edge_of_slot, self.sign)
        in_even_row = entries.row % 2 == 0
        negatives = int(np.count_nonzero(self.sign[in_even_row & (entries.column == entries.row + 1)] < 0))
        values, vertex = self.factor[tails < graph.target], np.arange(graph.n, dtype=np.int32)
        if halved:
            # With each pair as one vertex, fronts are square, and every row finds its pivot in its own.
            entries = Entries(*(column[in_even_row] for column in entries))
            graph, vertex = Csr.from_edges(graph.n // 2, entries.row // 2, entries.column // 2), vertex // 2
        else:
            vertex[line] = np.arange(graph.n)
        return Form(graph, vertex, halved, entries, values, (-1) ** negatives, self._bits())

    def _bits(self) -> int:
        """By Hadamard's bound, which is below Bregman's. It holds for the factors' sizes, and so for derivatives."""
        squares = np.add.reduceat(np.maximum(self.factor * self.factor, 1), self.graph.start[:-1])
        is_even = self.line % 2 == 0
        even, odd = (fsum(map(log2, squares[half].tolist())) / 2 for half in (is_even, ~is_even))
        return bits_for((even + odd) / 2 if self._side is None else min(even, odd))
