"""A path or cycle of some sizes, as the two halves that the kernels see from a root."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Ints, ints, offsets
from planarcount._graph.csr import Csr
from planarcount._methods.search.program import MANY_OUTRANKING, compiler_for
from planarcount._query import Query

_NONE = ints([])


class Side(NamedTuple):
    shortest: int
    length: int
    kind: int
    end_colour: int


@dataclass(frozen=True, eq=False)
class Shape:
    """See `Shape` in native/search/walks.hpp. `roots` holds all that may have both halves, and is for estimates."""

    closed: bool
    root_colour: int
    inner_colour: int
    first: Side
    second: Side
    rank: Ints
    first_distances: Ints
    second_distances: Ints
    roots: Ints | None

    @property
    def mirrored(self) -> bool:
        return self.first == self.second

    @property
    def root_ranks(self) -> Ints | None:
        """As a program has them. A cycle with ranks may have any root."""
        return self.rank if len(self.rank) and self.first.length + self.second.length > MANY_OUTRANKING else None

    @property
    def has_middle_edge(self) -> bool:
        """Whether it is a path that is the same from both ends of its middle edge, and is rooted at the lower."""
        longer = self.first._replace(shortest=self.first.shortest + 1, length=self.first.length + 1)
        return not self.closed and longer == self.second


def as_rows(table: Ints) -> Csr:
    return Csr(offsets([table.shape[1]] * len(table)), ints(table.ravel()))


def _pin_distances(query: Query, colour: int) -> Ints:
    """From the one vertex on which this colour can land, if there is just one."""

    def build() -> Ints:
        domain = compiler_for(query).domains.row(colour)
        if len(domain) != 1:
            return _NONE
        distances = query.host.breadth_first(domain)[1]
        return ints(np.where(distances < 0, query.host.n, distances))

    return query.remember(f"distances from {colour}", build)


def shape_of(query: Query, sizes: range, lean: int = 0) -> Shape:
    """A cycle is always halved. A path's second half is that of the longest, so the shortest must be longer than it.

    `lean` moves so many of a path's edges from its first half to its second.
    """
    chain = query.family.chain
    assert chain is not None, "only paths and cycles have halves"
    fewest, most = (size - (not chain.closed) for size in (sizes[0], sizes[-1]))
    half, larger_half = most // 2, most - most // 2
    if chain.closed:
        first = Side(fewest // 2, half, chain.backward, chain.inner)
        second = Side(fewest - fewest // 2, larger_half, chain.forward, chain.inner)
        if chain.reversible and fewest < most:
            first = second = first._replace(length=larger_half)
        compiler = compiler_for(query)
        rank, anchors = (compiler.rank, None) if chain.turning else (_NONE, compiler.domains.row(chain.ends[0]))
        return Shape(True, chain.ends[0], chain.inner, first, second, rank, _NONE, _NONE, anchors)
    length = larger_half + lean
    first = Side(fewest - length, most - length, chain.backward, chain.ends[0])
    second = Side(length, length, chain.forward, chain.ends[1])
    to_first, to_second = (_pin_distances(query, end) if end != chain.inner else _NONE for end in chain.ends)
    near = [to_end <= side.length for to_end, side in ((to_first, first), (to_second, second)) if len(to_end)]
    roots = ints(np.flatnonzero(np.all(near, axis=0))) if near else None
    return Shape(False, chain.inner, chain.inner, first, second, _NONE, to_first, to_second, roots)
