"""Folds leaves, runs of degree 2 and parallel edges, over and over, to count independent sets or matchings.

What is folded becomes a *piece* on one or two of the vertices that stay, its *ends*. A piece has a value for each
*case*: which of its ends are in the independent set, or which of them its own edges cover. No query can say that, as
the case of neither end has a factor too. So this is no part of shrinking, and only dense tables take the result.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import inf, log2
from typing import NamedTuple

Ends = tuple[int, ...]  # ascending


class _Term(NamedTuple):
    """One case of each of two pieces, and that of their union."""

    case: int
    first: int
    second: int
    pays: bool  # whether the vertex that is folded is in the set, or is left out of the matching


@dataclass(slots=True, eq=False)
class Piece:
    """Bit i of a case is for the end i. The values are over `below`, and none is above 2 ** `bits` where z is 1."""

    ends: Ends
    values: list[int]
    below: int = 1
    bits: float = 0.0
    folded: int = 0  # vertices
    copies: list[int] | None = None  # in each case, on the way back

    @staticmethod
    def with_factor(ends: Ends, above: int, below: int) -> "Piece":
        """A vertex of an independent set, or an edge of a matching."""
        if len(ends) == 1:
            return Piece(ends, [below, above], below, log2(max(above, below)))
        return Piece(ends, [below, 0, 0, above], below, log2(above + below))


class _Union(NamedTuple):
    """How a piece came about."""

    piece: Piece
    first: Piece
    second: Piece
    terms: tuple[_Term, ...]
    price: int


@cache
def _terms(independent: bool, first: Ends, second: Ends, folded: int | None) -> tuple[_Term, ...]:
    """The vertices are numbered from 0."""
    ends, terms = sorted({*first, *second} - {folded}), []
    for cases in product(range(1 << len(first)), range(1 << len(second))):
        one, other = (_marked(own, case) for own, case in zip((first, second), cases, strict=True))
        clash = (one ^ other).intersection(first, second) if independent else one & other
        if not clash:
            case = sum(1 << i for i, end in enumerate(ends) if end in one | other)
            terms.append(_Term(case, *cases, folded is not None and (folded in one | other) == independent))
    return tuple(terms)


def _marked(ends: Ends, case: int) -> set[int]:
    return {end for i, end in enumerate(ends) if case >> i & 1}


class Network:
    """A graph with a piece on each edge, and on some vertices. A series in z is its value at a large power of 2.

    If `remembers`, counts can go back from the pieces that stay to those that were given.
    """

    def __init__(self, n: int, independent: bool, remembers: bool) -> None:
        self._independent = independent
        self._on_vertex: dict[int, Piece] = {}
        self._on_edges: list[dict[int, Piece]] = [{} for _ in range(n)]
        self._unions: list[_Union] | None = [] if remembers else None
        self.folded: list[int] = []  # in turn

    def add(self, piece: Piece) -> None:
        u, v = piece.ends[0], piece.ends[-1]
        if earlier := self._on(u, v):
            piece = self._union(earlier, piece)
        if u == v:
            self._on_vertex[u] = piece
        else:
            self._on_edges[u][v] = self._on_edges[v][u] = piece

    def _on(self, u: int, v: int) -> Piece | None:
        return self._on_vertex.get(u) if u == v else self._on_edges[u].get(v)

    def pieces(self) -> Iterator[Piece]:
        yield from self._on_vertex.values()
        for u, row in enumerate(self._on_edges):
            yield from (piece for v, piece in row.items() if u < v)

    def fold(self, prices: list[int], most_bits: float) -> None:
        """A vertex has its price as a factor where it `pays`. The last of a component stays."""
        rows = self._on_edges
        waiting = [vertex for vertex, row in enumerate(rows) if len(row) <= 2]
        for vertex in waiting:
            if 0 < len(row := rows[vertex]) <= 2 and (most_bits == inf or self._bits_if_folded(vertex) <= most_bits):
                waiting += row
                self._fold(vertex, prices[vertex])

    def _bits_if_folded(self, vertex: int) -> float:
        row = self._on_edges[vertex]
        involved = (*row.values(), self._on_vertex.get(vertex), self._on(min(row), max(row)))
        return sum(piece.bits for piece in involved if piece) + self._independent

    def _fold(self, vertex: int, price: int) -> None:
        row = self._on_edges[vertex]
        own = self._on_vertex.pop(vertex, None)
        edges = [self._on_edges[end].pop(vertex) for end in row]
        row.clear()
        if len(edges) == 1:
            edges.append(own or Piece((vertex,), [1, int(self._independent)]))
        elif own:
            edges[0] = self._union(edges[0], own)
        self.add(self._union(edges[0], edges[1], vertex, price))
        self.folded.append(vertex)

    def gather(self, most_bits: float) -> None:
        """Moves the pieces of vertices into edges that are folded anyway, so that fewer have to be paid for."""
        for vertex, own in list(self._on_vertex.items()):
            row = self._on_edges[vertex]
            end = next((end for end, edge in row.items() if edge.folded and edge.bits + own.bits <= most_bits), None)
            if end is not None:
                row[end] = self._on_edges[end][vertex] = self._union(row[end], self._on_vertex.pop(vertex))

    def _union(self, first: Piece, second: Piece, folded: int | None = None, price: int = 1) -> Piece:
        ends = sorted({*first.ends, *second.ends})
        place = ends.index
        at = None if folded is None else place(folded)
        terms = _terms(self._independent, tuple(map(place, first.ends)), tuple(map(place, second.ends)), at)
        if at is not None:
            del ends[at]
        values, one, other = [0] * (1 << len(ends)), first.values, second.values
        for case, i, j, pays in terms:
            values[case] += one[i] * other[j] * price if pays else one[i] * other[j]
        folds = at is not None
        bits = first.bits + second.bits + (folds and self._independent)  # the vertex may be in the set or not
        piece = Piece(tuple(ends), values, first.below * second.below, bits, first.folded + second.folded + folds)
        if self._unions is not None:
            self._unions.append(_Union(piece, first, second, terms, price))
        return piece

    def go_back(self) -> None:
        """From the `copies` of the pieces that stay, those of all others. A case shares its own out among its terms."""
        assert self._unions is not None
        for piece, first, second, terms, price in reversed(self._unions):
            copies, piece.copies = piece.copies, None
            assert copies is not None
            first.copies, second.copies = [0] * len(first.values), [0] * len(second.values)
            for case, i, j, pays in terms:
                if term := first.values[i] * second.values[j] * (price if pays else 1):
                    whole = piece.values[case]
                    # The quotient is whole, unless the tables have rounded.
                    share = copies[case] if term == whole else (copies[case] * term + whole // 2) // whole
                    first.copies[i] += share
                    second.copies[j] += share
