"""The ratio kernel's input, its proven bounds, and its results as series."""

from dataclasses import dataclass
from functools import cached_property
from math import comb

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Words, ints
from planarcount._graph.csr import Csr
from planarcount._methods.base import ByVertex
from planarcount._methods.clusters.items import Items
from planarcount._methods.limbs import limbs_for, to_ints, to_words
from planarcount._methods.ranks import ranks
from planarcount._methods.series import Box, Series
from planarcount._native import Control
from planarcount._query import Query


@dataclass(frozen=True, eq=False)
class Ratios:
    """See native/clusters/ratios.hpp. `powers` has each item's power of each variable, or no rows if there is one."""

    conflicts: Csr
    rank: Ints
    box: Box
    powers: Ints
    degree: int

    @staticmethod
    def of(query: Query, items: Items, box: Box, control: Control) -> "Ratios":
        host, sets = query.host, items.vertices
        if query.rules.induced and box.types == 1 and items.by_type[0].shape == (host.n, 1):
            conflicts = Csr(host.start, host.target)
        else:
            conflicts = Csr(*_native.conflict_graph(control, host, sets, query.rules.induced))
        powers = np.zeros((len(items) * (len(box.limits) > 1), len(box.limits)), np.int32)
        if len(powers):
            powers[np.arange(len(items)), items.types] = 1
            if query.regions:
                inside = ints(query.regions.member)[host.zone[sets.target]]
                powers[:, box.types :] = np.add.reduceat(inside, sets.start[:-1])
        ratios = Ratios(conflicts, ranks(conflicts), box, powers, int(conflicts.degrees().max(initial=0)))
        return ratios.within(list(box.limits))

    def within(self, limits: list[int], absent: Ints | None = None) -> "Ratios":
        """The same with these limits, without the items that pass them or are `absent`."""
        rank = self.rank * ((self.powers <= limits).all(axis=1) if len(self.powers) else limits[0] > 0)
        if absent is not None:
            rank[absent] = 0
        return Ratios(self.conflicts, ints(rank), Box(limits, self.box.types), self.powers, self.degree)

    @property
    def limits(self) -> Ints:
        return self._arrays[0]

    @property
    def monomials(self) -> Ints:
        return self._arrays[1]

    @cached_property
    def _arrays(self) -> tuple[Ints, Ints]:
        return ints(self.box.limits), ints(self.powers @ self.box.strides)

    @property
    def types(self) -> int:
        return self.box.types

    # No coefficient exceeds that of the tree in which every item has `degree` children: T = y / (1 - T) ** degree.
    # Its coefficients, and those of 1 / (1 - T), are Fuss-Catalan numbers.

    @cached_property
    def limbs(self) -> int:
        j = sum(self.box.limits[: self.types])
        return limbs_for(j * comb((self.degree + 1) * j, j) // (self.degree * j + 1))

    @cached_property
    def word_order(self) -> int:
        j = 1
        while j <= 64 and comb(max((self.degree + 1) * (j + 1) - 2, 0), j) // (j + 1) < 1 << 64:
            j += 1
        return j - 1

    def kernel(self) -> _native.Ratios:
        return _native.Ratios(self)

    def present(self, begin: int = 0, end: int | None = None) -> Ints:
        return ints(np.flatnonzero(self.rank[begin:end]) + begin)

    def series(self, parts: list[Words]) -> Series:
        """The counting series, from the kernel's power sums over all the items."""
        sums = sum((to_ints(part, len(part) // self.box.size) for part in parts), np.zeros(self.box.size, object))
        return self.box.from_power_sums(self._unflipped(sums.tolist()))

    def seeds(self, weights: Series, series: Series) -> Words:
        """What makes the kernel give, for each item, the weighted count of the copies that hold it."""
        limbs = limbs_for(sum(weight * c for weight, c in zip(weights, series, strict=True)))
        return to_words(self._unflipped(self.box.seeds(weights, series)), limbs)

    def item_counts(self, words: Words, seeds: Words) -> ByVertex:
        return to_ints(words, len(seeds) // self.box.size)

    def _unflipped(self, series: Series) -> Series:
        return [c if count % 2 else -c for c, count in zip(series, self.box.components, strict=True)]
