"""What is asked: host, pattern, meaning and constraints, all in vertex numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar, cast

import numpy as np

from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._extras import Extra, Scale
from planarcount._graph.graph import IN, OUT
from planarcount._host import NO_NUMBERS, Host, Rules
from planarcount._pattern.family import Family
from planarcount._pattern.pattern import Pattern

T = TypeVar("T")
A = TypeVar("A")  # an answer

# {(size, vertices in each region): copies}. It may leave out zeros, and hold entries that the query does not accept.
# With factors, a copy counts as the product of the host's.
# When `Query.sized` is false, the sizes mean nothing and may be merged.
Tally = dict[tuple[int, tuple[int, ...]], int]


@dataclass(frozen=True, eq=False)
class Regions:
    """Sets of host vertices, each with the least and most vertices that a copy may have in it.

    `member[z, r]` says whether the vertices of zone z lie in region r.
    """

    member: Bools = field(default_factory=lambda: np.zeros((1, 0), bool))
    low: tuple[int, ...] = ()
    high: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.low)

    def accepts(self, counts: tuple[int, ...]) -> bool:
        return all(low <= count <= high for low, count, high in zip(self.low, counts, self.high, strict=True))


@dataclass(frozen=True)
class Goal(ABC, Generic[A]):
    """A kind of answer, whose values have the type A. The goals themselves are in _goals.py."""

    name: str  # stored checkpoints hold it
    action: str  # as the end of "the method cannot ..."
    sized: bool = False  # whether it has an entry for every size up to the pattern's

    @abstractmethod
    def empty(self, query: "Query") -> A:
        """The answer if no copy has a vertex. That leaves the one copy of the empty pattern, if it is a member."""

    @abstractmethod
    def merge(self, answers: Sequence[A]) -> A:
        """The answer for one or more disjoint sets of copies together."""


@dataclass(frozen=True, eq=False)
class Query:
    host: Host
    family: Family
    rules: Rules
    goal: Goal[Any]
    regions: Regions = field(default_factory=Regions)
    embeddings: bool = False
    draws: int = 1  # how many samples are wanted
    directed: bool = False  # whether weights, factors, forced edges and counts by edge go by arcs
    weight_range: tuple[int, int] | None = None  # ends included
    # A hint that may be ignored: the range is one weight, and without it no copy would be lighter, or heavier.
    extreme: Literal["min", "max"] | None = None
    weight_unit: tuple[int, int] = (1, 1)  # the user's weight for 1, as a fraction; only messages need it
    forced: int = 0  # the edges, or arcs, that a copy must have. A part of the host that lacks one has no copy
    scale: Scale | None = None  # `weight` and `sized` take care of it
    # The denominators of the factors of vertices or edges whose number does not follow from the size. The method
    # multiplies each copy by their `numerator`, in tallies too.
    divisors: Scale | None = None
    largest: bool = False  # whether it has one size, and the family has no larger copy at any size
    _remembered: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    def remember(self, name: str, build: Callable[[], T]) -> T:
        """Something that planning builds and running needs again."""
        if name not in self._remembered:
            self._remembered[name] = build()
        return cast(T, self._remembered[name])

    @property
    def sized(self) -> bool:
        """Whether copies of different sizes must be told apart."""
        return self.goal.sized or ((self.embeddings or self.scale is not None) and len(self.family.sizes) > 1)

    @cached_property
    def extras(self) -> Extra:
        host, extras = self.host, Extra.NONE
        factors = [marks for marks in (host.vertex_factor, host.slot_factor) if len(marks)]
        for extra, in_use in (
            (Extra.RANGE, self.weight_range is not None),
            (Extra.LONG_WEIGHTS, object in (host.vertex_weight.dtype, host.slot_weight.dtype)),
            (Extra.FACTORS, bool(factors)),
            (Extra.SIGNS, any((marks < 0).any() for marks in factors)),
            (Extra.FORCED, self.forced > 0),
            (Extra.UNNUMBERED, self.family.unnumbered is not None),
            (Extra.DIVISORS, self.divisors is not None),
        ):
            if in_use:
                extras |= extra
        return extras

    def within(self, handled: Extra) -> bool:
        """Whether it has no extras but these."""
        return self.extras in handled

    def relaxed(self) -> "Query":
        """The query with no extras but its family's, which has all these copies. Its goal must need no weights."""
        if self.within(Extra.UNNUMBERED):
            return self
        host = Host(self.host.start, self.host.target, self.host.colour, self.host.kind, self.host.zone)
        return self.remember(
            "relaxed", lambda: replace(self, host=host, weight_range=None, extreme=None, forced=0, divisors=None)
        )

    def unlimited(self, above: bool) -> bool:
        """Whether the range excludes no copy for being too heavy, or else too light."""
        (least, most), (low, high) = self.weight_bounds, self.weight_range or self.weight_bounds
        return high >= most if above else low <= least

    def unweighted(self) -> "Query":
        """Without weights, for a goal that needs none."""
        return replace(self, host=replace(self.host, vertex_weight=NO_NUMBERS, slot_weight=NO_NUMBERS))

    @property
    def has_empty_copy(self) -> bool:
        """Whether the empty pattern is a member that the extras allow. Monitors may still refuse it."""
        low, high = self.weight_range or (0, 0)
        return self.family.has_empty_member and not self.forced and low <= 0 <= high

    @property
    def trivial(self) -> bool:
        """Whether each member is empty, or larger than the host. The goal's `empty` is then the answer."""
        family, sizes = self.family, self.family.sizes
        return not sizes or not family.vertices(sizes[-1]) or max(family.fewest_vertices(sizes[0]), 1) > self.host.n

    def weight(self, size: int) -> int:
        """What one copy of this size adds to the answer, times the host's factors. It is positive.

        This is no sum of the host's weights.
        """
        if self.scale is None:
            return self.maps(size)
        return self.maps(size) * self.scale.numerator(self.family.vertices(size), self.edges(size))

    def maps(self, size: int) -> int:
        """The embeddings that one copy stands for."""
        return self.family.automorphisms(size) if self.embeddings else 1

    def edges(self, size: int) -> int:
        """A member's edges, or its arcs if direction counts. For an unnumbered family, the most."""
        if family := self.family.unnumbered:
            most = family.edge_bounds(size)[1]
            return most if family.fixes_edges else min(most, len(self.host.target) if self.directed else self.host.m)

        def arcs(kind: int) -> int:
            return (kind & (OUT | IN)).bit_count() if self.directed else 1

        if chain := self.family.chain:
            return max(size - (not chain.closed), 0) * arcs(chain.forward)
        parts = self.family.parts_at(size)
        return sum(part.count * arcs(part.shape.adjacent[p][q]) for part in parts for p, q in part.shape.edges())

    def fewest_edges(self, size: int) -> int:
        family = self.family.unnumbered
        return family.edge_bounds(size)[0] if family else self.edges(size)

    def edge_weights(self, kind: int) -> Wholes:
        """For each slot, the weight of a pattern edge that lands on it, and has this kind as seen from the row."""
        return self._by_kind(self.host.slot_weight, kind, np.add)

    def edge_factors(self, kind: int) -> Wholes:
        """The same for its factor. Like the host's arrays, these are empty for the default."""
        return self._by_kind(self.host.slot_factor, kind, np.multiply)

    def edges_forced(self, kind: int) -> Wholes:
        """The same for how many of the `forced` it meets: 0, 1, or 2 arcs."""
        return self._by_kind(self.host.forced.astype(np.int64), kind, np.add)

    def _by_kind(self, marks: Wholes, kind: int, both: np.ufunc) -> Wholes:
        if not self.directed or not len(marks) or not kind & IN:
            return marks
        inward = marks[self.host.opposite]
        return cast(Wholes, both(marks, inward)) if kind & OUT else inward

    @cached_property
    def weight_bounds(self) -> tuple[int, int]:
        """No copy is lighter, or heavier, whatever the range."""
        return self._sums(self.family.sizes[0] if self.family.sizes else None)

    @cached_property
    def partial_weight_bounds(self) -> tuple[int, int]:
        """The same for any of a copy's vertices and edges."""
        return self._sums(None)

    def _sums(self, smallest: int | None) -> tuple[int, int]:
        host, sizes = self.host, self.family.sizes
        each_edge = host.slot_weight
        if len(each_edge) and not self.directed:
            each_edge = each_edge[host.sources() < host.target]
        low = high = 0
        for weights, fewest_of, most_of in (
            (host.vertex_weight, self.family.fewest_vertices, self.family.vertices),
            (each_edge, self.fewest_edges, self.edges),
        ):
            fewest, most = 0 if smallest is None else fewest_of(smallest), most_of(sizes[-1]) if sizes else 0
            rising = np.sort(weights)
            low += int(rising[:fewest].sum() + np.minimum(rising[fewest:most], 0).sum())
            high += int(rising[::-1][:fewest].sum() + np.maximum(rising[::-1][fewest:most], 0).sum())
        return low, high

    def total(self, tally: Tally) -> int:
        return sum(copies * self.weight(key[0]) for key, copies in tally.items() if self.regions.accepts(key[1]))

    def domain(self, colour: int) -> Ints:
        """The host vertices on which this pattern colour may land."""
        if len(self.host.colour):
            return ints(np.flatnonzero(self.rules.vertex[colour][self.host.colour]))
        return np.arange(self.host.n if self.rules.vertex[colour, 0] else 0, dtype=np.int32)

    def region_vertices(self, region: int) -> Ints:
        zone = self.host.zone if len(self.host.zone) else np.zeros(self.host.n, np.int32)
        return ints(np.flatnonzero(self.regions.member[zone, region]))

    @cached_property
    def pattern(self) -> Pattern:
        """The family's largest member."""
        return self.family.member(self.family.sizes[-1])
