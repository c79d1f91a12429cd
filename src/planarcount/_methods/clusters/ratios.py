"""The ratio kernel's input, its proven bounds, and its results as series."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import comb

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Wholes, Words, ints
from planarcount._goals import ByVertex
from planarcount._graph.csr import Csr
from planarcount._methods.clusters.items import Items, item_factors
from planarcount._methods.limbs import limbs_for, to_ints, to_words
from planarcount._methods.root_order import deletion_order
from planarcount._methods.series import Box, Series
from planarcount._methods.signed import signed_ints, signed_words
from planarcount._native import Control
from planarcount._query import Query

ANY, INDEPENDENT_SETS, MATCHINGS = range(3)
_NO_ROWS = Csr(ints([0]), ints([]))
_OVERFLOWING_SHARE = 0.15  # of the slots; rows too long for the padding take a slow path, so they must be few
_MIXED_SHARE = 0.6  # of the roots; with more, putting them first gains little. Stored checkpoints fix it


def kind_of(query: Query) -> int:
    """Plain independent sets and matchings need no list of items."""
    first, *others = query.family.as_union().parts
    if others or query.host.marked:
        return ANY
    return {(1, True): INDEPENDENT_SETS, (2, False): MATCHINGS}.get((first.shape.n, query.rules.induced), ANY)


def _padded(host: Csr) -> Ints:
    degrees = host.degrees()
    narrow = degrees[degrees > 4].sum() < _OVERFLOWING_SHARE * len(host.target)
    width = 4 if narrow else 8
    rows = np.empty((host.n, width), np.int32)
    slots = np.append(host.target, np.int32(host.n))
    for i in range(width):
        rows[:, i] = slots[np.where(degrees > i, host.start[:-1] + i, len(host.target))]
    rows[degrees > width, 0] = -1
    return rows


@dataclass(frozen=True, eq=False)
class Ratios:
    """See `Packing` in native/clusters/packing.hpp. With several variables, `powers` has a row for each item."""

    kind: int
    host: Csr
    holders: Csr
    denied: Csr
    powers: Ints
    order: Ints
    padded: Ints
    box: Box
    most_items: int  # that hold one vertex
    most_denied: int  # by one item, besides that vertex
    diameter: int = 0
    induced: bool = False
    mixed_roots: int = 0
    factor_words: Words = field(default_factory=lambda: np.zeros(0, np.uint64))
    factor_limbs: int = 0
    signs: bool = False
    load: int | None = None  # with factors: the most that their absolute values add up to at one vertex

    @staticmethod
    def plain(kind: int, graph: Csr, box: Box) -> "Ratios":
        degree, host = int(graph.degrees().max(initial=0)), Csr(graph.start, graph.target)
        bounds = (1, degree) if kind == INDEPENDENT_SETS else (degree, 1)
        return Ratios(kind, host, _NO_ROWS, _NO_ROWS, ints([]), deletion_order(host), _padded(host), box, *bounds)

    @staticmethod
    def of(query: Query, box: Box, items: Items, control: Control) -> "Ratios":
        host, sets = query.host, items.vertices
        holders, denied = (Csr(*rows) for rows in _native.footprints(control, host, sets, query.rules.induced))
        powers = np.zeros((len(items) * (len(box.limits) > 1), len(box.limits)), np.int32)
        if len(powers):
            powers[np.arange(len(items)), items.types] = 1
            if query.regions:
                inside = ints(query.regions.member)[host.zone[sets.target]]
                powers[:, box.types :] = np.add.reduceat(inside, sets.start[:-1])
        bounds = int(holders.degrees().max(initial=0)), int(denied.degrees().max(initial=2)) - 2
        order = deletion_order(holders)
        order = order[holders.degrees()[order] > 0]
        diameter = max(part.diameter for part in query.family.as_union().parts)
        ratios = Ratios(ANY, host, holders, denied, powers, order, ints([]), box, *bounds)
        ratios = replace(ratios, diameter=diameter, induced=query.rules.induced)
        if (factors := item_factors(query, items)) is not None and len(factors):
            ratios = ratios._with_factors(factors)
        return ratios._mixed_first(query, sets) if len(powers) else ratios

    def _with_factors(self, factors: Wholes) -> "Ratios":
        words, limbs = signed_words(factors)
        loads = np.add.reduceat(np.abs(factors)[self.holders.target], self.holders.start[np.sort(self.order)])
        signs = bool((factors < 0).any())
        return replace(self, factor_words=words, factor_limbs=limbs, signs=signs, load=max(int(loads.max()), 1))

    def factor(self, item: int) -> int:
        limbs = self.factor_limbs
        return int(signed_ints(self.factor_words[item * limbs : (item + 1) * limbs], limbs)[0]) if limbs else 1

    def _mixed_first(self, query: Query, items: Csr) -> "Ratios":
        """If few vertices meet all the items that have a further variable, they go first, and the rest is quick."""
        other = self.powers[:, 1:].any(axis=1) & ~self.powers[:, self.types :].any(axis=1)
        special = np.zeros(self.host.n, bool)
        special[items.target[items.start[:-1][other]]] = True
        for region in range(len(query.regions)):
            special[query.region_vertices(region)] = True
        first = special[self.order]
        if first.sum() > _MIXED_SHARE * len(first):
            return replace(self, mixed_roots=len(first))
        return replace(
            self, order=np.concatenate((self.order[first], self.order[~first])), mixed_roots=int(first.sum())
        )

    def conflict_slots(self) -> int:
        """An upper bound on the size of the conflict graph."""
        held = self.holders.degrees().astype(np.int64)
        return int(held[np.delete(self.denied.target, self.denied.start[:-1])].sum())

    def on_conflicts(self, control: Control) -> "Ratios":
        """With one variable: the same series, as that of the independent sets in the items' conflict graph."""
        return Ratios.plain(INDEPENDENT_SETS, Csr(*_native.conflicts(control, self.denied, self.holders)), self.box)

    def without(self, item: int) -> "Ratios":
        """What is left to choose once this item is chosen."""
        order = self.order[~np.isin(self.order, self.denied.row(item)[1:])]
        limits = np.subtract(self.box.limits, self.powers[item] if len(self.powers) else 1).tolist()
        mixed_roots = int(np.isin(order, self.order[: self.mixed_roots]).sum())
        return replace(self, order=order, mixed_roots=mixed_roots, box=Box(limits, self.types))

    def admits(self, item: int) -> bool:
        row = self.denied.row(item)
        return bool(np.isin(row[1 : 1 + row[0]], self.order).all()) and (
            not len(self.powers) or self.monomials[item] >= 0
        )

    @cached_property
    def limits(self) -> Ints:
        return ints(self.box.limits)

    @cached_property
    def monomials(self) -> Ints:
        """-1 for an item that passes the limits."""
        if not len(self.powers):
            return ints([])
        return ints(np.where((self.powers <= self.limits).all(axis=1), self.powers @ self.box.strides, -1))

    @property
    def types(self) -> int:
        return self.box.types

    # No coefficient of P exceeds that of T = y D / (1 - T) ** W, where every vertex is in D items that each deny
    # W others. The coefficients of T and of 1 / (1 - T) are powers of D times Fuss-Catalan numbers.
    # With factors, the same holds of absolute values, and D is the load. A sign takes one more bit.

    @cached_property
    def limbs(self) -> int:
        j, w, d = self.box.order, self.most_denied, self.load or self.most_items
        return limbs_for((j * d**j * comb((w + 1) * j, j) // (w * j + 1)) << self.signs)

    @cached_property
    def word_order(self) -> int:
        j, w, d = 1, self.most_denied, self.load or self.most_items
        while j <= 64 and d**j * comb(max((w + 1) * j - 2, 0), j - 1) // j < 1 << 64 - self.signs:
            j += 1
        return j - 1

    def kernel(self) -> _native.Ratios:
        return _native.Ratios(self)

    def series(self, parts: list[Words]) -> Series:
        """The counting series, from the kernel's power sums over all the vertices."""
        sums = sum((self._read(part, len(part) // self.box.size) for part in parts), np.zeros(self.box.size, object))
        return self.box.from_power_sums(self.unflipped(sums.tolist()))

    def seeds(self, weights: Series, series: Series) -> Words:
        """What makes the kernel give, for each vertex, the weighted count of the copies that contain it."""
        seeds = self.box.seeds(weights, series)
        if self.signs:  # a vertex may then have more than the total
            limbs = limbs_for(sum(map(abs, seeds))) + self.limbs
        else:
            limbs = limbs_for(sum(weight * c for weight, c in zip(weights, series, strict=True)))
        return to_words(self.unflipped(seeds), limbs)

    def vertex_counts(self, words: Words, seeds: Words) -> ByVertex:
        return self._read(words, len(seeds) // self.box.size)

    def _read(self, words: Words, limbs: int) -> Wholes:
        return signed_ints(words, limbs) if self.signs else to_ints(words, limbs)

    def unflipped(self, series: Series) -> Series:
        """From the kernel's signs, or to them."""
        return [c if count % 2 else -c for c, count in zip(series, self.box.components, strict=True)]
