"""Weights and factors, from attributes to the whole numbers that the methods see."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor, gcd, inf, lcm
from typing import Any

import numpy as np

from planarcount._arrays import Longs, Wholes
from planarcount._errors import InputError
from planarcount._extras import Scale
from planarcount._graph.graph import Stored
from planarcount._graph.names import is_name
from planarcount._host import NO_NUMBERS
from planarcount._query import Query
from planarcount._question.numbers import as_weight, column, exact
from planarcount._question.options import Options

_LARGEST_SUM = 1 << 61  # of all the weights, so that a kernel may add two such sums in a signed word
_ONE = 1, 1  # as a fraction


class _Columns:
    """Reads the host's attributes. Edges are as the source lists them, less the loops."""

    def __init__(self, host: Stored, directed: bool) -> None:
        self._host, self._directed = host, directed
        self._proper = np.flatnonzero(host.listing.tails != host.listing.heads)

    def read(self, option: str, name: Any) -> tuple[Wholes, int]:
        listing, (item, role) = self._host.listing, option.split("_")
        data = listing.vertex_data if item == "vertex" else listing.edge_data
        if name is None or not (self._host.csr.n if item == "vertex" else len(self._proper)):
            return np.zeros(0, object), 1
        if not is_name(name):
            raise InputError(f"{option} is the name of an attribute, not {name!r:.60}")
        if name not in data:
            known = f"it has {', '.join(map(repr, data))}" if data else "it has none"
            raise InputError(f"{option}: no {item} of the host has the attribute {name!r}; {known}")
        values, what = list(data[name]), f"{role} {name!r}" if name != role else role
        if item == "vertex":
            return column(values, lambda v: f"{listing.source}: vertex {self._host.names[v]!r}", what)
        return column([values[i] for i in self._proper.tolist()] if self._host.loops else values, self._edge, what)

    def _edge(self, place: int) -> str:
        listing, names, edge = self._host.listing, self._host.names, self._proper[place]
        return f"{listing.source}: the edge from {names[listing.tails[edge]]!r} to {names[listing.heads[edge]]!r}"

    def _arcs(self, values: Wholes) -> tuple[Longs, Wholes]:
        """The slot and the value of each arc. An edge that runs both ways is two."""
        listing, csr = self._host.listing, self._host.csr
        tails, heads = listing.tails[self._proper], listing.heads[self._proper]
        two_way = ~np.broadcast_to(listing.one_way if self._directed else False, listing.tails.shape)[self._proper]
        slots = csr.slots(tails, heads)
        return np.concatenate((slots, csr.opposite[slots[two_way]])), np.concatenate((values, values[two_way]))

    def merged(self, values: Wholes, merge: np.ufunc) -> Wholes:
        """By slot, with 0 where there is no arc."""
        if not len(values):
            return values
        slots, values = self._arcs(values)
        by_slot = np.zeros(len(self._host.csr.target), values.dtype)
        if np.bincount(slots).max(initial=0) == 1:
            by_slot[slots] = values
            return by_slot
        order = np.argsort(slots)
        firsts = np.flatnonzero(np.diff(slots[order], prepend=-1))
        by_slot[slots[order[firsts]]] = merge.reduceat(values[order], firsts)
        return by_slot


def limits(weight_range: object) -> tuple[Fraction | None, Fraction | None]:
    """The two ends, with None for no limit."""
    if isinstance(weight_range, str) or not isinstance(weight_range, Sequence | np.ndarray) or len(weight_range) != 2:
        raise InputError(f"weight_range is a pair (low, high), such as (0, 100), not {weight_range!r:.60}")
    ends = []
    for end, endless in zip(weight_range, ("-inf", "inf"), strict=True):
        # `inf` sets no limit at either end, whatever its sign at the lower one.
        if (number := exact(end)) is None and _as_word(end) not in ("none", "inf", endless):
            raise InputError(f"an end of weight_range is a number, or None or inf for no limit, not {end!r:.60}")
        ends.append(number)
    low, high = ends
    if low is not None and high is not None and low > high:
        raise InputError(f"weight_range runs from low to high, but {weight_range[0]} is above {weight_range[1]}")
    return low, high


def _as_word(end: object) -> str:
    return str(end).lower().removeprefix("+").replace("infinity", "inf")


def sizes_within(weight_range: object) -> tuple[float, float]:
    """For weights that are sizes."""
    low, high = limits(weight_range)
    return -inf if low is None else ceil(low), inf if high is None else floor(high)


class Weights:
    """The host's weights, in the largest `unit` that measures them all."""

    def __init__(self, host: Stored, options: Options, directed: bool) -> None:
        columns = _Columns(host, directed)
        read = [columns.read(option, options.get(option)) for option in ("vertex_weight", "edge_weight")]
        if (given := options.get("weight_unit")) is None:
            common = lcm(*(below for _, below in read))
            unit, wholes = Fraction(1, common), [values * (common // below) for values, below in read]
        elif (step := exact(given)) is not None and step > 0:
            unit, wholes = step, [_rounded(values, below * step) for values, below in read]
        else:
            raise InputError(f"weight_unit is a number above 0, such as 10 or 0.01, not {given!r:.60}")
        divisor = gcd(*wholes[0].tolist(), *wholes[1].tolist()) or 1
        self.unit = unit * divisor
        fits = 2 * sum(int(np.abs(values).sum()) for values in wholes) // divisor < _LARGEST_SUM
        self._vertex, edge = ((values // divisor).astype(np.int64 if fits else object) for values in wholes)
        self._slot = columns.merged(edge, np.minimum)
        weight_range = options.get("weight_range")
        self._low, self._high = (None, None) if weight_range is None else limits(weight_range)

    def of_items(self) -> tuple[Wholes, Wholes]:
        """In units, by vertex and by slot. Either is empty if no attribute is named for it."""
        return self._vertex, self._slot

    def within(self) -> tuple[float, float]:
        """The ends of the range, in units."""
        low, high = self._low, self._high
        return -inf if low is None else ceil(low / self.unit), inf if high is None else floor(high / self.unit)

    def named(self, units: int) -> int | Decimal | Fraction:
        return as_weight(units, self.unit)

    def put_on(self, query: Query) -> Query:
        host = replace(query.host, vertex_weight=self._vertex, slot_weight=self._slot)
        return replace(query, host=host, weight_unit=self.unit.as_integer_ratio())

    def limited(self, query: Query) -> Query | None:
        """With the weights and their range, unless that excludes nothing. None if it excludes everything."""
        query = self.put_on(query)
        (least, most), (first, last) = query.weight_bounds, self.within()
        low, high = int(max(least, first)), int(min(most, last))
        if low > high:
            return None
        return query if (low, high) == (least, most) else replace(query, weight_range=(low, high))


def _rounded(values: Wholes, divisor: Fraction) -> Wholes:
    """A tie goes to the even multiple."""
    rounded = {value: round(value / divisor) for value in set(values.tolist())}
    return np.array([rounded[value] for value in values.tolist()], object)


class Factors:
    """The host's factors, as whole numbers and a fraction that is common to the vertices, or to the edges."""

    def __init__(self, host: Stored, options: Options, directed: bool) -> None:
        self._columns = _Columns(host, directed)
        self._vertex, self._each_vertex = self._read("vertex_factor", options.get("vertex_factor"))
        edge, self._each_edge = self._read("edge_factor", options.get("edge_factor"))
        self._slot = self._columns.merged(edge, np.add)
        # A common fraction must be positive, so any other goes to each item.
        if self._each_vertex[0] <= 0:
            self._vertex = np.full(host.csr.n, self._each_vertex[0], object)
            self._each_vertex = 1, self._each_vertex[1]
        if self._each_edge[0] <= 0:
            self._slot = np.full(len(host.csr.target), self._each_edge[0], object)
            self._each_edge = 1, self._each_edge[1]
        self.whole = self._each_vertex[1] == self._each_edge[1] == 1
        self.negative = bool((self._vertex < 0).any() or (self._slot < 0).any())

    def _read(self, option: str, given: object) -> tuple[Wholes, tuple[int, int]]:
        if isinstance(given, str) or given is None or (isinstance(given, tuple) and is_name(given)):
            values, below = self._columns.read(option, given)
            return values, (1, below)
        if (number := exact(given)) is None:
            raise InputError(f"{option} is the name of an attribute or one finite number, not {given!r:.60}")
        return NO_NUMBERS, number.as_integer_ratio()

    def of_items(self) -> tuple[tuple[Wholes, tuple[int, int]], tuple[Wholes, tuple[int, int]]]:
        """By vertex and by slot: the whole numbers, which are empty if all are 1, and their common fraction."""
        return (self._vertex, self._each_vertex), (self._slot, self._each_edge)

    def scales(self, queries: Sequence[Query]) -> tuple[Scale | None, Scale | None]:
        """`Query.scale` and `Query.divisors`. They are the same for all of a question's queries, so that counts add."""
        if self._each_vertex == self._each_edge == _ONE:
            return None, None
        largest = [(query, query.family.sizes[-1]) for query in queries if query.family.sizes]
        vertices = max((query.family.vertices(size) for query, size in largest), default=0)
        edges = max((query.edges(size) for query, size in largest), default=0)
        vertex_divisor = edge_divisor = _ONE
        if not all(query.family.fixes_vertices for query in queries):
            self._vertex = _times(self._vertex, self._each_vertex[0], queries[0].host.n)
            self._each_vertex, vertex_divisor = _ONE, (1, self._each_vertex[1])
        if not all(query.family.fixes_edges for query in queries):
            self._slot = _times(self._slot, self._each_edge[0], len(queries[0].host.target))
            self._each_edge, edge_divisor = _ONE, (1, self._each_edge[1])

        def scale(vertex: tuple[int, int], edge: tuple[int, int]) -> Scale | None:
            return None if vertex == edge == _ONE else Scale(vertex, edge, vertices, edges)

        return scale(self._each_vertex, self._each_edge), scale(vertex_divisor, edge_divisor)

    def put_on(self, query: Query, scale: Scale | None, divisors: Scale | None) -> Query:
        host = replace(query.host, vertex_factor=self._vertex, slot_factor=self._slot)
        return replace(query, host=host, scale=scale, divisors=divisors)


def _times(factors: Wholes, common: int, items: int) -> Wholes:
    """A common factor above 1 is that of one number, and so comes with no others."""
    return factors if common == 1 else np.full(items, common, object)
