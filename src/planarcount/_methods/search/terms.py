"""A query's weights, factors and forced edges, as the kernels of native/search/weighed.hpp take them."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from planarcount._arrays import Ints, Longs, Wholes, Words, ints, offsets
from planarcount._extras import Extra
from planarcount._goals import BY_WEIGHT, HEAVIEST, LIGHTEST
from planarcount._graph.csr import Csr
from planarcount._methods.base import Unsuited, require
from planarcount._methods.limbs import limbs_for, to_words
from planarcount._methods.signed import signed_words
from planarcount._query import Query

HANDLED = Extra.RANGE | Extra.FACTORS | Extra.SIGNS | Extra.FORCED
NO_INTS, NO_LONGS = ints([]), np.zeros(0, np.int64)

_NO_WORDS = np.zeros(0, np.uint64)
_LARGEST_SUM = 1 << 59  # a test adds a few such sums, and must stay under the kernel's infinity of 2 ** 62
_COPY_BITS = 63  # copies are met one by one, so no run meets more
_MOST_WORDS = 1 << 25  # in the products along one copy


class Booking(IntEnum):
    """See `Terms::Goal` in native/search/ledger.hpp."""

    BY_SIZE = 0
    BY_WEIGHT = 1
    LIGHTEST = 2
    BY_ELEMENT = 3
    BY_SHARE = 4
    SELECT = 5
    LIST = 6


@dataclass(frozen=True, eq=False)
class Terms:
    """See `Terms` in native/search/ledger.hpp."""

    goal: Booking
    roots: Ints
    low: int
    high: int
    least_rest: Longs
    most_rest: Longs
    forced: int
    opposite: Ints
    limbs: int
    factor_limbs: int
    factors: Words
    multipliers: Words
    sized: bool
    zone_regions: Csr
    fewest_inside: Ints
    most_inside: Ints


class Sums:
    """Bounds on the sum of some of these weights."""

    def __init__(self, weights: Longs) -> None:
        rising = np.sort(weights)
        self.lightest: Longs = np.concatenate(([0], np.cumsum(rising)))  # by their number
        self._heaviest = np.concatenate(([0], np.cumsum(rising[::-1])))
        self._negative, self._positive = int((rising < 0).sum()), int((rising > 0).sum())

    def between(self, fewest: Longs, most: Longs) -> tuple[Longs, Longs]:
        """The least and the greatest, for each of these ranges of how many are taken."""
        least = self.lightest.take(np.clip(self._negative, fewest, most), mode="clip")
        return least, self._heaviest.take(np.clip(self._positive, fewest, most), mode="clip")


class Marks:
    """What the searches for one query share. The heaviest copy is sought as the lightest under negated weights."""

    def __init__(self, query: Query) -> None:
        require(query, ~Extra.LONG_WEIGHTS)
        self._query, host = replace(query), query.host
        weighs = query.weight_range is not None or query.goal in (BY_WEIGHT, LIGHTEST, HEAVIEST)
        self.sign = 0 if not weighs else -1 if query.goal == HEAVIEST else 1
        self.vertex_weights = self.signed(host.vertex_weight, host.n)
        self.slot_weights = self.signed(host.slot_weight, len(host.target))
        largest = sum(int(np.abs(each).max(initial=0)) for each in (self.vertex_weights, self.slot_weights))
        if 2 * largest * (host.n + len(host.target)) >= _LARGEST_SUM:
            raise Unsuited(Extra.LONG_WEIGHTS.action)
        ends = (query.weight_range or query.weight_bounds) if weighs else (0, 0)
        self.low, self.high = sorted(self.sign * end for end in ends)
        # Whether a copy may be too heavy.
        self.limited = query.goal in (LIGHTEST, HEAVIEST) or (weighs and not query.unlimited(above=True))

    def signed(self, weights: Wholes, length: int) -> Longs:
        return self.sign * weights if self.sign and len(weights) else np.zeros(length, np.int64)

    @cached_property
    def opposite(self) -> Ints:
        return ints(self._query.host.opposite)

    @cached_property
    def sums(self) -> tuple[Sums, Sums]:
        """Of vertices, and of slots."""
        return Sums(self.vertex_weights), Sums(self.slot_weights)

    @cached_property
    def forced_vertex(self) -> int | None:
        """An end of a forced edge."""
        slots = np.flatnonzero(self._query.host.forced)
        return int(self._query.host.target[slots[0]]) if len(slots) else None

    def may_be_roots(self, vertices: Ints, reach: int | None) -> Ints:
        """Their places, less those that the forced edges rule out if no copy reaches farther than so many steps."""
        if self._query.forced and self.forced_vertex is None:
            return NO_INTS
        if self.forced_vertex is None or reach is None:
            return ints(np.arange(len(vertices)))
        distances = self._query.host.breadth_first(ints([self.forced_vertex]))[1][vertices]
        return ints(np.flatnonzero((distances >= 0) & (distances <= reach)))

    @cached_property
    def _factors(self) -> tuple[Words, int]:
        host = self._query.host
        if Extra.FACTORS not in self._query.extras:
            return _NO_WORDS, 0
        each = (host.vertex_factor, host.n), (host.slot_factor, len(host.target))
        return signed_words(np.concatenate([given if len(given) else np.ones(n, object) for given, n in each]))

    def _product_bits(self, size: int) -> int:
        query = self._query
        each = (query.host.vertex_factor, query.family.vertices(size)), (query.host.slot_factor, query.edges(size))
        return sum(max(int(np.abs(given).max(initial=1)) - 1, 0).bit_length() * taken for given, taken in each)

    def terms(self, goal: Booking, sizes: range, roots: Ints, rest: tuple[Longs, Longs]) -> Terms:
        """Where `Query.weight` differs between the sizes, the kernel multiplies by it, except for a tally."""
        query, regions = self._query, self._query.regions
        multiplies = query.sized and len(sizes) > 1 and goal not in (Booking.BY_SIZE, Booking.LIST)
        bits = _COPY_BITS + self._product_bits(sizes[-1])
        if multiplies:  # a power of the size, times at most twice the size
            bits += (max(query.weight(sizes[0]), query.weight(sizes[-1])) * 2 * sizes[-1]).bit_length()
        limbs = limbs_for(1 << bits)  # with a bit for the sign
        if limbs * query.family.vertices(sizes[-1]) > _MOST_WORDS:
            raise Unsuited("multiply so many factors")
        multipliers = (query.weight(size) if size in sizes else 0 for size in range(sizes.stop))
        factors, factor_limbs = self._factors
        return Terms(
            goal=goal,
            roots=roots,
            low=self.low,
            high=self.high,
            least_rest=rest[0],
            most_rest=rest[1],
            forced=query.forced,
            opposite=self.opposite if query.directed else NO_INTS,
            limbs=limbs,
            factor_limbs=factor_limbs,
            factors=factors,
            multipliers=to_words(multipliers, limbs) if multiplies else _NO_WORDS,
            sized=query.sized,
            zone_regions=Csr(offsets(regions.member.sum(axis=1)), ints(np.nonzero(regions.member)[1])),
            fewest_inside=ints(regions.low),
            most_inside=ints(regions.high),
        )


def marks_for(query: Query) -> Marks:
    return query.remember("marks for search", lambda: Marks(query))
