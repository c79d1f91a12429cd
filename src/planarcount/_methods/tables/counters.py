"""What the table engine counts beside a spec's states: the size, rarer components, and vertices in regions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, Words, ints
from planarcount._extras import Scale
from planarcount._methods.base import Unsuited
from planarcount._methods.tables.weighing import Weighing
from planarcount._pattern.family import Union
from planarcount._query import Query

SIGN_BIT = 63  # of a tally, if factors may be negative
_UNLIMITED = (1 << 31) - 1


class Term(NamedTuple):
    """A type of component that is counted."""

    vertices: int  # the fewest that one has
    number: int


def terms_of(family: Union) -> list[Term]:
    return [Term(part.shape.n, part.count) for part in family.parts]


@dataclass(frozen=True, eq=False)
class Counters:
    """See `Counters` and `Types` in native/tables/problem.hpp.

    A tally is one word, with a field for each type but the first and then for each region: (shift, limit).
    Where the series run over the weight, the size has one too. So have the vertices and the edges, if the query's
    divisors need those numbers.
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
    divisor_fields: list[tuple[int, int]]
    most_vertices: int = _UNLIMITED
    first_open: int = _UNLIMITED
    most_open_ports: int = _UNLIMITED

    @staticmethod
    def of(
        query: Query,
        sizes: range,
        terms: Sequence[Term],
        sized: bool,
        exact: bool,
        weighing: Weighing,
        types: bool = True,
    ) -> "Counters":
        """Without `types`, the tally has no fields for components."""
        counts = [sizes[-1], *(term.number for term in terms[1:])]
        limits = [*(counts[1:] if types else ()), *query.regions.high]
        *shifts, end = accumulate((limit.bit_length() + 1 for limit in limits), initial=0)
        size_field = (end, sizes[-1]) if sized and weighing.weighed else None
        end += sizes[-1].bit_length() + 1 if size_field else 0
        divisor_fields = []
        if (divisors := query.divisors) and not weighing.rounded:
            for (_, below), most in ((divisors.vertex, query.host.n), (divisors.edge, len(query.host.target))):
                divisor_fields.append((end, most if below > 1 else 0))
                end += divisor_fields[-1][1].bit_length()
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
            ints([term.vertices for term in terms]),
            ints(counts[: len(terms)]),
            ints([0, *shifts[: len(terms) - 1]] if types else []),
            size_field,
            divisor_fields,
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
        return [_in_field(tally, field) for field in self.fields]

    def size_in(self, tally: int) -> int:
        return _in_field(tally, self.size_field or (0, 0))

    def multiplier(self, tally: int, divisors: Scale | None) -> int:
        """What the divisors make of a copy with this tally, unless they are in its factors."""
        if divisors is None or not self.divisor_fields:
            return 1
        return divisors.numerator(*(_in_field(tally, field) for field in self.divisor_fields))


def _in_field(tally: int, field: tuple[int, int]) -> int:
    shift, limit = field
    return tally >> shift & (1 << limit.bit_length()) - 1


def common_colours(query: Query) -> set[int]:
    """The colours that every member has."""
    if query.family.unnumbered:
        return set()
    return query.remember("colours", lambda: set(query.family.member(query.family.sizes[0]).colour))


def forced_vertices(query: Query) -> list[int]:
    """Host vertices that every copy contains, as they are all that some colour may take."""
    return sorted({int(domain[0]) for colour in common_colours(query) if len(domain := query.domain(colour)) == 1})
