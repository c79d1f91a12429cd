"""Counts of paths or cycles of many sizes, from one listing of the halves at each root."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._host import Host, Rules
from planarcount._job import Plain
from planarcount._methods.limbs import sparse, to_ints
from planarcount._methods.search.probing import finite
from planarcount._methods.search.searches import JoinedHalves, Probed, halves_cost
from planarcount._methods.search.shapes import Shape, as_rows, shape_of
from planarcount._native import Control
from planarcount._pattern.family import Chain
from planarcount._query import Query

_SHORTEST_HALF = 2  # edges of a path; a trie needs two levels
_SHORTEST_CYCLE = 4
_LIMBS = 2
_SLOTS_A_NODE = 4  # of a probe's work, in a sparse host
_PAIRS_OF_ALL_SIZES = 1.3  # against those of the longest halves alone, once the others are taken out


def sizes_in_one_pass(query: Query, sizes: range, lean: int = 0) -> range:
    """The largest of the sizes that one pass can count, if any. A path's others are no longer than its second half."""
    chain, longest = query.family.chain, sizes[-1]
    if chain is None or query.regions or not JoinedHalves.suits(chain, longest):
        return range(0)
    if chain.closed:
        together = range(max(sizes[0], _SHORTEST_CYCLE), longest + 1)
        return together if len(together) > 1 else range(0)
    first, second = (longest - 1) // 2 - lean, longest // 2 + lean
    return range(max(sizes[0], second + 2), longest + 1) if min(first, second) >= _SHORTEST_HALF else range(0)


class Elements(NamedTuple):
    """See `Elements` in native/search/tries.hpp."""

    are_slots: bool
    opposite: Ints

    @staticmethod
    def of(host: Host, are_slots: bool) -> "Elements":
        return Elements(are_slots, _native.twin_slots(host) if are_slots else ints([]))


@dataclass(frozen=True, eq=False)
class Pass:
    """Paths are counted by native/search/tries.hpp, and cycles by halves.hpp."""

    host: Host
    rules: Rules
    chain: Chain
    sizes: range
    shape: Shape

    @staticmethod
    def of(query: Query, sizes: range, lean: int) -> "Pass":
        chain = query.family.chain
        assert chain is not None
        return Pass(query.host, query.rules, chain, sizes, shape_of(query, sizes, lean))

    @property
    def repeats(self) -> int:
        """How often it meets each copy."""
        one_way = not self.chain.closed and (self.shape.mirrored or self.shape.has_middle_edge)
        return 2 if self.chain.reversible and not one_way else 1

    def count(self, roots: Plain, control: Control) -> Plain:
        """The meetings of each size."""
        begin, end = roots
        arguments = self.host, self.rules, self.shape
        if self.chain.closed:
            words = _native.Halves(*arguments).count_by_size(control, begin, end, self.sizes[0], self.sizes[-1])
        else:
            words = _native.Tries(*arguments).count_by_size(control, begin, end)
        return to_ints(words, _LIMBS)[-len(self.sizes) :].tolist()

    def count_middles(self, middles: Ints, times: Ints, span: Plain, control: Control) -> Plain:
        """The same for some of a path's distinct middles, each taken so many times."""
        taken = slice(*span)
        rows = as_rows(middles.reshape(len(times), -1)[taken])
        counts = _native.Tries(self.host, self.rules, self.shape).count_by_middle(control, rows).reshape(rows.n, -1)
        return (times[taken].astype(object) @ counts.astype(object))[-len(self.sizes) :].tolist()

    def credit(self, elements: Elements, alike: object, span: Plain, control: Control) -> Plain:
        """Elements, and the meetings of all the sizes with each: at some of a path's roots, or classes of middles."""
        begin, end = span
        kernel = _native.Tries(self.host, self.rules, self.shape)
        return sparse(kernel.credit(control, begin, end, elements, alike), _LIMBS)

    def estimate(self, control: Control, probes: int) -> tuple[float, float]:
        """Seconds and bytes."""
        probed = Probed.of(self.host, self.rules, self.shape, control, probes)
        with np.errstate(all="ignore"):
            if self.chain.closed:
                # Only halves of about equal length are paired.
                pairs = probed.first * probed.second * _PAIRS_OF_ALL_SIZES / min(len(self.sizes), 4)
                return halves_cost(self.host, self.rules, probed, pairs / self.sizes[-1], self.sizes[-1], closed=True)
            pairs = probed.first * probed.second / (2 if self.shape.mirrored else 1)
            listing = probed.work * _rates.TRIES_STEP_SECONDS * (1 + self.rules.induced)
            seconds = probed.stands_for @ (listing + pairs * _rates.TRIES_PAIR_SECONDS)
            memory = _rates.SEARCH_VERTEX_BYTES * self.host.n
            memory += _rates.TRIES_NODE_BYTES * probed.work.max(initial=0) / _SLOTS_A_NODE
            return finite(seconds), finite(memory)
