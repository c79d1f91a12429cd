"""What each vertex and each of a spec's parts adds to a copy: a weight, a factor, and forced edges.

A part is what one move of a spec takes beside its vertex: an edge, or all the edges of an item.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import prod

import numpy as np

from planarcount._arrays import Ints, Longs, Wholes, Words, ints
from planarcount._extras import Extra
from planarcount._graph.graph import IN, OUT
from planarcount._host import NO_NUMBERS, Host
from planarcount._methods.limbs import limbs_for, to_words
from planarcount._methods.tables.counters import SIGN_BIT, Counters
from planarcount._methods.tables.rounding import ROUNDED_WORDS, to_rounded
from planarcount._methods.tables.weighing import Weighing
from planarcount._query import Query

_NO_WORDS: Words = np.zeros(0, np.uint64)
_BEYOND_ROWS = 1 << 40  # any greater weight is just as far out of every row
_SPARE_BITS = 2  # of a long weight: for its sign, and for the difference of two
_BARRED = 1 << 32  # as an entry's forced edges: more than are ever due, so no move may take it


@dataclass(frozen=True, eq=False)
class Parts:
    """Blocks with a row for each part: its slots, one for each edge, or for each arc if direction counts."""

    blocks: list[Longs]
    vertices: list[Ints] | None = None  # the same for its vertices, if no other part of a copy can touch those
    # The first two blocks are edges, and the last has an empty part for each vertex: its place in an earlier item.
    mixed: bool = False

    @staticmethod
    def of_edges(host: Host, directed: bool, kinds: list[int]) -> "Parts":
        """For each kind of pattern edge, a part for each slot."""
        own = np.arange(len(host.target), dtype=np.int64)
        if not directed:
            return Parts([own[:, None]] * len(kinds))
        arcs = (OUT, own), (IN, host.opposite)
        return Parts([np.column_stack([slots for arc, slots in arcs if kind & arc]) for kind in kinds])

    def __len__(self) -> int:
        return sum(map(len, self.blocks))

    def gathered(self, by_slot: Wholes, merge: np.ufunc) -> Wholes:
        return np.concatenate([merge.reduce(by_slot[block], axis=1) for block in self.blocks])

    def spread(self, counts: Wholes, slots: int) -> Wholes:
        """For each slot, the sum of the counts of the parts that have it."""
        total, start = np.zeros(slots, object), 0
        for block in self.blocks:
            own = counts[start : start + len(block)]
            used = np.flatnonzero(own)
            np.add.at(total, block[used], own[used, None])
            start += len(block)
        return total


@dataclass(frozen=True, eq=False)
class Tariff:
    """See `Tariff` in native/tables/problem.hpp."""

    weighed: bool
    heaviest: bool
    surveyed: bool
    rounded: bool
    limits: Ints
    size_shift: int
    size_mask: int
    weights: Longs = field(default_factory=NO_NUMBERS.view)
    tallies: Words = field(default_factory=_NO_WORDS.view)
    factors: Words = field(default_factory=_NO_WORDS.view)
    limbs: int = 1
    forced: Longs = field(default_factory=NO_NUMBERS.view)
    due: Longs = field(default_factory=NO_NUMBERS.view)
    long_weights: Words = field(default_factory=_NO_WORDS.view)
    weight_limbs: int = 1


def tariff_for(query: Query, weighing: Weighing, counters: Counters, parts: Parts, order: Ints) -> Tariff:
    """The query's host is the window that is to be solved."""
    host, (size_shift, most_size) = query.host, counters.size_field or (0, 0)
    modes = weighing.weighed, weighing.best_only, weighing.surveyed, weighing.rounded
    tariff = Tariff(*modes, ints(weighing.limits), size_shift, (1 << most_size.bit_length()) - 1)
    if weighing.weighed:
        dtype = object if Extra.LONG_WEIGHTS in query.extras else np.int64
        weights = _entries(host, parts, host.vertex_weight, host.slot_weight, np.add, dtype) * weighing.direction
        if weighing.long:
            limbs = limbs_for(sum(map(abs, weights.tolist())) << _SPARE_BITS)
            tariff = replace(tariff, long_weights=to_words(weights.tolist(), limbs), weight_limbs=limbs)
        else:
            tariff = replace(tariff, weights=np.clip(weights, -_BEYOND_ROWS, _BEYOND_ROWS).astype(np.int64))
    if query.forced:
        forced, due = _forced_edges(host, query.directed, parts, order)
        tariff = replace(tariff, forced=forced, due=due)
    if len(host.vertex_factor) or len(host.slot_factor) or weighing.rounded:
        tariff = _with_factors(tariff, query, weighing, parts)
    if counters.divisor_fields:
        vertex, edge = ((limit > 0) << shift for shift, limit in counters.divisor_fields)
        runs = [(host.n, vertex), *((len(block), edge * block.shape[1]) for block in parts.blocks)]
        added = np.concatenate([np.full(length, each, np.uint64) for length, each in runs])
        tariff = replace(tariff, tallies=tariff.tallies + added if len(tariff.tallies) else added)
    return tariff


def _entries(host: Host, parts: Parts, by_vertex: Wholes, by_slot: Wholes, merge: np.ufunc, dtype: type) -> Wholes:
    own = by_vertex if len(by_vertex) else np.full(host.n, merge.identity, dtype)
    gathered = parts.gathered(by_slot, merge) if len(by_slot) else np.full(len(parts), merge.identity, dtype)
    return np.concatenate((own, gathered)).astype(dtype)


def _with_factors(tariff: Tariff, query: Query, weighing: Weighing, parts: Parts) -> Tariff:
    host = query.host
    factors = _entries(host, parts, host.vertex_factor, host.slot_factor, np.multiply, object)
    if (zero := factors == 0).any():
        forced, due = (tariff.forced, tariff.due) if len(tariff.due) else (0, np.zeros(host.n, np.int64))
        tariff = replace(tariff, forced=forced + zero.astype(np.int64) * _BARRED, due=due)
    if weighing.signed:
        tariff = replace(tariff, tallies=(factors < 0).astype(np.uint64) << np.uint64(SIGN_BIT))
    magnitudes = np.abs(factors).tolist()
    if not weighing.rounded:
        limbs = limbs_for(max(magnitudes, default=1))
        return replace(tariff, factors=to_words(magnitudes, limbs), limbs=limbs)
    vertex = prod((Fraction(*scale.vertex) for scale in weighing.folded), start=Fraction(1)).as_integer_ratio()
    edge = prod((Fraction(*scale.edge) for scale in weighing.folded), start=Fraction(1)).as_integer_ratio()
    # Each run of entries has one fraction from the scale.
    runs = [(host.n, vertex, 1), *((len(block), edge, block.shape[1]) for block in parts.blocks)]
    words, start = [], 0
    for length, (above, below), power in runs:
        words.append(to_rounded((each * above**power for each in magnitudes[start : start + length]), below**power))
        start += length
    return replace(tariff, factors=np.concatenate(words), limbs=ROUNDED_WORDS)


def _forced_edges(host: Host, directed: bool, parts: Parts, order: Ints) -> tuple[Longs, Longs]:
    """What each entry meets, and what is due at each vertex."""
    marks = host.forced.astype(np.int64)
    met, sources = parts.gathered(marks, np.add), host.sources()
    on_edge = marks + marks[host.opposite] if directed else marks
    at_vertex = np.bincount(sources, on_edge, host.n).astype(np.int64)
    # The ends of forced edges must be used, and only by items that have all the forced edges at their vertices.
    touched = np.concatenate([at_vertex[rows].sum(axis=1) for rows in parts.vertices or [np.zeros((0, 0), int)]])
    if parts.vertices is not None and not parts.mixed:
        return np.concatenate((at_vertex, (touched != 2 * met).astype(np.int64) * _BARRED)), at_vertex
    # An edge is taken or left when its first end is eliminated.
    time = np.argsort(order)
    due = np.bincount(sources, on_edge * (time[sources] < time[host.target]), host.n).astype(np.int64)
    if parts.vertices is not None:
        # An item that is not barred gives each of its vertices what is due there.
        items = slice(2 * len(sources), -host.n)
        firsts = order[np.concatenate([time[rows].min(axis=1) for rows in parts.vertices])]
        met[items] = np.where(touched == 2 * met[items], due[firsts], _BARRED)
        met[-host.n :] = due
    return np.concatenate((np.zeros(host.n, np.int64), met)), due
