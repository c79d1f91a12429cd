"""What the table engine counts beside a spec's states: the size, rarer components, and vertices in regions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from planarcount._arrays import Bools, Ints, Words, ints
from planarcount._methods.base import Unsuited
from planarcount._methods.tables.weighing import Weighing
from planarcount._pattern.components import Part
from planarcount._query import Query

SIGN_BIT = 63  # of a tally, if factors may be negative


@dataclass(frozen=True, eq=False)
class Counters:
    """See `Counters` and `Types` in native/tables/problem.hpp.

    A tally is one word, with a field for each type but the first and then for each region: (shift, limit).
    Where the series run over the weight, the size has one too.
    """

    sized: bool
    exact: bool
    largest: bool
    low: int
    high: int
    fields: list[tuple[int, int]]
    zone_tally: Words
    required: Bools
    type_vertices: Ints
    type_counts: Ints
    type_shifts: Ints
    size_field: tuple[int, int] | None

    @staticmethod
    def of(
        query: Query,
        sizes: range,
        parts: Sequence[Part],
        sized: bool,
        exact: bool,
        weighing: Weighing,
        types: bool = True,
    ) -> "Counters":
        """Without `types`, the tally has no fields for components."""
        counts = [sizes[-1], *(part.count for part in parts[1:])]
        limits = [*(counts[1:] if types else ()), *query.regions.high]
        *shifts, end = accumulate((limit.bit_length() + 1 for limit in limits), initial=0)
        size_field = (end, sizes[-1]) if sized and weighing.weighed else None
        end += sizes[-1].bit_length() + 1 if size_field else 0
        if end > 64 - weighing.signed:
            raise Unsuited("count so many regions or types of component at once")
        region_shifts = np.array(shifts[len(shifts) - len(query.regions) :], np.uint64)
        zone_tally = (query.regions.member.astype(np.uint64) << region_shifts).sum(axis=1, dtype=np.uint64)
        required = np.zeros(query.rules.vertex.shape[1], bool)
        if exact and len(query.host.colour):
            required[query.host.colour[forced_vertices(query)]] = True
        return Counters(
            sized,
            exact,
            query.largest and sized and exact and not weighing.weighed,
            sizes[0] if sized else 0,
            sizes[-1] if sized else 0,
            list(zip(shifts, limits, strict=True)),
            zone_tally,
            required,
            ints([part.shape.n for part in parts]),
            ints(counts[: len(parts)]),
            ints([0, *shifts[: len(parts) - 1]] if types else []),
            size_field,
        )

    @property
    def _all_fields(self) -> list[tuple[int, int]]:
        return [*self.fields, self.size_field] if self.size_field else self.fields

    @property
    def guard(self) -> int:
        return sum(1 << shift + limit.bit_length() for shift, limit in self._all_fields)

    @property
    def bias(self) -> int:
        return sum((1 << limit.bit_length()) - 1 - limit << shift for shift, limit in self._all_fields)

    def read(self, tally: int) -> list[int]:
        return [tally >> shift & (1 << limit.bit_length()) - 1 for shift, limit in self.fields]

    def size_in(self, tally: int) -> int:
        shift, limit = self.size_field or (0, 0)
        return tally >> shift & (1 << limit.bit_length()) - 1


def common_colours(query: Query) -> set[int]:
    """The colours that every member has."""
    return query.remember("colours", lambda: set(query.family.member(query.family.sizes[0]).colour))


def forced_vertices(query: Query) -> list[int]:
    """Host vertices that every copy contains, as they are all that some colour may take."""
    return sorted({int(domain[0]) for colour in common_colours(query) if len(domain := query.domain(colour)) == 1})
