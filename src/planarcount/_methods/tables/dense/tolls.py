"""What dense tables do beyond a plain count: factors, forced edges, and counts by vertex or edge.

An *entry* is a vertex or, numbered after those, one of the spec's parts. A step gives each of its links a *toll*: a
number that stands for the entries which the link takes. A toll has one factor, and gets one credit.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import gcd, log2, prod

import numpy as np

from planarcount._arrays import Floats, Longs, Wholes
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, TOTAL
from planarcount._methods.tables.dense import base
from planarcount._methods.tables.dense.numbers import Ratio
from planarcount._methods.tables.spec import Setting, Spec
from planarcount._query import Query

Entries = tuple[int, ...]
Taken = dict[int, Entries]  # by toll

_SET_SHARE = 0.4  # of a host's vertices, in a large independent set
_HANDLED = Extra.FACTORS | Extra.FORCED


def serves(spec: Spec) -> bool:
    """Whether the dense tables of packings and of chains can give what this spec is asked for."""
    query = spec.query
    return not spec.counters.fields and query.within(_HANDLED) and query.goal in (TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE)


def tolls_for(spec: Spec, setting: Setting) -> "Tolls | None":
    """None for a plain count."""
    query = spec.query
    plain = not query.extras and query.goal in (TOTAL, BY_SIZE) and not _absorbs_scale(spec)
    return None if plain else Tolls(spec, setting)


def coded(groups: Sequence[Sequence[Entries]]) -> tuple[list[list[int]], Taken]:
    """A link takes at most one choice from each group. Gives each choice a toll, so that all their sums differ."""
    tolls, taken = [], [tuple[int, ...]()]
    for group in groups:
        tolls.append([len(taken) * place for place in range(1, len(group) + 1)])
        taken += [earlier + choice for choice in group for earlier in taken]
    return tolls, dict(enumerate(taken))


def _absorbs_scale(spec: Spec) -> bool:
    """Whether the scale goes into the factors. That spares a series, if nothing else tells the sizes apart."""
    query = spec.query
    only_reason = query.sized and not (query.goal.sized or query.embeddings) and _has_all_sizes(query)
    return spec.weighing.scaled or (only_reason and spec.counters.exact)


def _has_all_sizes(query: Query) -> bool:
    family, sizes = query.family, query.family.sizes
    if family.chain:
        return sizes[0] <= 2 + family.chain.closed and sizes[-1] >= query.host.n
    return sizes[0] == 0 and family.vertices(sizes[-1] + 1) > query.host.n


class Tolls:
    """For one host or window."""

    def __init__(self, spec: Spec, setting: Setting) -> None:
        query, host = spec.query, setting.host
        self._query, self._host, self._scaled = query, host, spec.weighing.scaled
        self._scale = query.scale if _absorbs_scale(spec) else None
        self.parts = spec.parts(setting)
        self.entries = host.n + len(self.parts)
        self.counters = spec.counters
        if self._scale and _has_all_sizes(query):
            self.counters = replace(spec.counters, sized=False, largest=False, low=0, high=0)
        self.unit = self._scale.denominator if self._scale else 1  # what 1 in a table is in an answer
        self.rounded = spec.weighing.rounded or self.unit > 1
        self.by_vertex, self.by_edge = query.goal == BY_VERTEX, query.goal == BY_EDGE
        self._each_vertex, self._each_edge = (self._scale.vertex, self._scale.edge) if self._scale else ((1, 1), (1, 1))
        if divisors := query.divisors:
            self.unit *= divisors.denominator
            self._each_vertex = self._each_vertex[0], self._each_vertex[1] * divisors.vertex[1]
            self._each_edge = self._each_edge[0], self._each_edge[1] * divisors.edge[1]
        self.vertex_factors = bool(len(host.vertex_factor)) or self._each_vertex != (1, 1)
        self.edge_factors = bool(len(host.slot_factor)) or self._each_edge != (1, 1)
        self.multiplies = self.vertex_factors or self.edge_factors
        self.forces = query.forced > 0

    @cached_property
    def factors(self) -> list[Ratio]:
        """For each entry."""
        host, parts = self._host, self.parts
        own = host.vertex_factor.tolist() if len(host.vertex_factor) else [1] * host.n
        gathered = parts.gathered(host.slot_factor, np.multiply).tolist() if len(host.slot_factor) else [1] * len(parts)
        shares = [self._each_vertex] * host.n
        for block in parts.blocks:
            shares += [(self._each_edge[0] ** block.shape[1], self._each_edge[1] ** block.shape[1])] * len(block)
        return [(factor * above, below) for factor, (above, below) in zip(own + gathered, shares, strict=True)]

    def factor(self, entries: Entries) -> Ratio:
        if not self.multiplies:
            return 1, 1
        factors = [self.factors[entry] for entry in entries]
        return prod(above for above, _ in factors), prod(below for _, below in factors)

    def limbs(self, bits: Floats, share: Floats) -> Floats:
        """Of values whose plain counts have so many bits, once this share of the host is eliminated."""
        return np.full(len(bits), 2.0) if self.rounded else base.limbs_of(bits + share * self._product_bits)

    @cached_property
    def _product_bits(self) -> float:
        """Of a largest copy in this window, about."""
        query, n = self._query, self._host.n
        if not self.multiplies:
            return 0.0
        bits = np.array([log2(above or 1) for above, _ in self.factors])
        edges = sum(block.size for block in self.parts.blocks)
        largest = query.family.sizes[-1]
        vertices = query.family.vertices(largest)
        share = _SET_SHARE if query.family.union and query.rules.induced else 1
        whole = vertices * bits[:n].sum() / max(n, 1) + query.edges(largest) * bits[n:].sum() / max(edges, 1)
        return float(whole * min(share * n / max(vertices, 1), 1))

    @cached_property
    def forced(self) -> tuple[Longs, Longs]:
        """The forced edges or arcs between the ends of each slot, and those that each part has."""
        host = self._host
        marks = host.forced.astype(np.int64) if len(host.forced) else np.zeros(len(host.target), np.int64)
        return marks + marks[host.opposite] if self._query.directed else marks, self.parts.gathered(marks, np.add)

    def reported(self, series: dict[int, int]) -> dict[int, int]:
        """The copies by size, as the spec has them, from a series in the units of an answer."""
        if not self._scale:
            return series
        query, total = self._query, sum(series.values())
        if self._scaled:
            return {query.family.sizes[0]: total}
        # The sizes are lost, and the query will weigh each by the scale. Any total is a sum of the outer two weights.
        low, high = query.family.sizes[0], self._largest_size()
        if low == high:
            return {low: (total + query.weight(low) // 2) // query.weight(low)}
        common = gcd(query.weight(low), query.weight(high))
        first, last, total = query.weight(low) // common, query.weight(high) // common, (total + common // 2) // common
        largest = total * pow(last, -1, first) % first
        return {low: (total - largest * last) // first, high: largest}

    def _largest_size(self) -> int:
        """Up to here, the weights are a geometric series."""
        query, scale, sizes = self._query, self._scale, self._query.family.sizes
        assert scale is not None
        few_vertices = (size for size in reversed(sizes) if query.family.vertices(size) <= scale.most_vertices)
        return next((size for size in few_vertices if query.edges(size) <= scale.most_edges), sizes[0])

    @property
    def absorbs_scale(self) -> bool:
        """Whether copies of all sizes count alike, as their factors have the rest."""
        return self._scale is not None

    def answer(self, credits: Wholes) -> Wholes:
        """The counts by vertex or by slot, from those by entry."""
        host = self._host
        if self.by_vertex:
            return credits[: host.n]
        counts = self.parts.spread(credits[host.n :], len(host.target))
        return counts if self._query.directed else counts + counts[host.opposite]
