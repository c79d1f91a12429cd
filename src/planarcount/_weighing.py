"""Weights, products and edges of given copies, from the definition."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import groupby

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, Wholes, ints
from planarcount._graph.graph import OUT
from planarcount._host import NO_NUMBERS
from planarcount._pattern.family import Family
from planarcount._query import Query
from planarcount._samplers import Copy

_KEPT_SIZES = 4  # copies come size by size, so few members need to be at hand


def by_size(copies: Sequence[Copy]) -> Iterator[tuple[int, Ints]]:
    """Each run of copies of one size and length, with a row of images for each."""
    for (size, _), group in groupby(copies, lambda copy: (copy[0], len(copy[1]))):
        yield size, ints([images for _, images in group])


def _ends(family: Family, directed: bool, size: int) -> Ints:
    rows = enumerate(family.member(size).adjacent)
    pairs = [(p, q) for p, row in rows for q, kind in row.items() if (kind & OUT if directed else p < q)]
    return ints(pairs).reshape(-1, 2)


class Scales:
    """For the copies of one query. Each function takes a size, and a row of images for each copy."""

    def __init__(self, query: Query) -> None:
        self._query = query
        # A member's edges, or its arcs if direction counts.
        self.ends = lru_cache(_KEPT_SIZES)(partial(_ends, query.family, query.directed))

    @cached_property
    def _keys(self) -> Longs:
        host = self._query.host
        return host.sources().astype(np.int64) * host.n + host.target

    def slots(self, size: int, images: Ints) -> Longs:
        """One for each edge, or for each arc if direction counts."""
        tails, heads = self.ends(size).T
        return np.searchsorted(self._keys, images[:, tails].astype(np.int64) * self._query.host.n + images[:, heads])

    def weights(self, size: int, images: Ints) -> Wholes:
        host, weights = self._query.host, np.zeros(len(images), np.int64)
        if len(host.vertex_weight):
            weights = weights + host.vertex_weight[images].sum(axis=1)
        if len(host.slot_weight):
            weights = weights + host.slot_weight[self.slots(size, images)].sum(axis=1)
        return weights

    def counts(self, size: int, images: Ints) -> Wholes:
        """The product of the host's factors, as Python ints."""
        host, counts = self._query.host, np.ones(len(images), object)
        if len(host.vertex_factor):
            counts *= host.vertex_factor[images].prod(axis=1)
        if len(host.slot_factor):
            counts *= host.slot_factor[self.slots(size, images)].prod(axis=1)
        return counts

    def accepted(self, size: int, images: Ints) -> Bools:
        """Whether each is within the range of weights, and has the forced edges."""
        query, accepted = self._query, np.ones(len(images), bool)
        if query.weight_range:
            weights = self.weights(size, images)
            accepted &= (query.weight_range[0] <= weights) & (weights <= query.weight_range[1])
        if query.forced and not len(query.host.forced):
            accepted[:] = False
        elif query.forced:
            accepted &= self._forced(size, images) == query.forced
        return accepted

    def _forced(self, size: int, images: Ints) -> Wholes:
        met: Wholes = self._query.host.forced[self.slots(size, images)].sum(axis=1)
        return met

    def sifted(self, copies: Sequence[Copy]) -> list[Copy]:
        """Those that are accepted."""
        return [(size, row) for size, rows in by_size(copies) for row in rows[self.accepted(size, rows)].tolist()]


class SubgraphScales(Scales):
    """For an unnumbered family, whose rows are pairs."""

    def slots(self, size: int, images: Ints) -> Longs:
        """One for each pair. That of a vertex means nothing, and may lie past the last."""
        return np.searchsorted(self._keys, images[:, ::2].astype(np.int64) * self._query.host.n + images[:, 1::2])

    def _marks(self, images: Ints, by_vertex: Wholes, by_slot: Wholes, default: int) -> Wholes:
        """Each pair's."""
        tails = images[:, ::2]
        is_vertex = tails == images[:, 1::2]
        marks = np.full(tails.shape, default, np.result_type(by_vertex, by_slot))
        if len(by_vertex):
            marks[is_vertex] = by_vertex[tails[is_vertex]]
        if len(by_slot):
            marks[~is_vertex] = by_slot[self.slots(0, images)[~is_vertex]]
        return marks

    def weights(self, size: int, images: Ints) -> Wholes:
        host = self._query.host
        weights: Wholes = self._marks(images, host.vertex_weight, host.slot_weight, 0).sum(axis=1)
        return weights

    def counts(self, size: int, images: Ints) -> Wholes:
        host, divisors = self._query.host, self._query.divisors
        counts: Wholes = self._marks(images, host.vertex_factor, host.slot_factor, 1).astype(object).prod(axis=1)
        if divisors:
            vertices = (images[:, ::2] == images[:, 1::2]).sum(axis=1).tolist()
            counts *= np.array([divisors.numerator(n, images.shape[1] // 2 - n) for n in vertices], object)
        return counts

    def _forced(self, size: int, images: Ints) -> Wholes:
        met: Wholes = self._marks(images, NO_NUMBERS, self._query.host.forced, 0).sum(axis=1)
        return met


def scales_for(query: Query) -> Scales:
    return SubgraphScales(query) if query.family.unnumbered else Scales(query)
