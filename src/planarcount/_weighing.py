"""Weights, products and edges of given copies, from the definition."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import groupby
from operator import itemgetter

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, Wholes, ints
from planarcount._graph.graph import OUT
from planarcount._pattern.family import Family
from planarcount._query import Query
from planarcount._samplers import Copy

_KEPT_SIZES = 4  # copies come size by size, so few members need to be at hand


def by_size(copies: Sequence[Copy]) -> Iterator[tuple[int, Ints]]:
    """Each run of copies of one size, with a row of images for each."""
    for size, group in groupby(copies, itemgetter(0)):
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
            accepted &= query.host.forced[self.slots(size, images)].sum(axis=1) == query.forced
        return accepted

    def sifted(self, copies: Sequence[Copy]) -> list[Copy]:
        """Those that are accepted."""
        return [(size, row) for size, rows in by_size(copies) for row in rows[self.accepted(size, rows)].tolist()]
