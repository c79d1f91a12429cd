"""Dense tables for independent sets and matchings, on the *core* that folding leaves of a host. See pieces.py.

A step pays for some pieces by its tolls. Their cases follow from its *switches*, which have a bit of the toll each:
vertices of an independent set, or items of a matching.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from math import ceil, inf, prod
from operator import mul

import numpy as np

from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.dense.contraction import MOST_SWITCHES, Item, Operation, Switches, contraction
from planarcount._methods.tables.dense.numbers import Ratio, table_of
from planarcount._methods.tables.dense.packing_rules import Rules, Tolled, usable_items
from planarcount._methods.tables.dense.packings import DensePackings
from planarcount._methods.tables.dense.pieces import Network, Piece
from planarcount._methods.tables.dense.tolls import Entries
from planarcount._native import DenseTable

_LEAST_SHARE = 0.25  # of the vertices; folding fewer spares less than the factors cost in the steps that are left
_MOST_ROUNDED_BITS = 2048  # of a piece, which is exact even where the tables round
# A series grows in length and in digits. So its piece ends at so many bits, and so many of the longest factor.
_MOST_SERIES_BITS, _MOST_SERIES_FACTORS = 32, 4
_FACTOR_SLOWDOWN = 2  # of a step's sums, if they multiply by pieces
_TERMS_A_VERTEX = 4  # of a step's factors by size, for each vertex that is folded for one that stays
_CASES = 4  # of a piece, at most. Its entries are numbered from this multiple of its place
_EDGE_OF_SET = [1, 1, 1, 0]


@cache
def _cases(switches: int, of_ends: tuple[int, ...]) -> list[int]:
    """For each toll, the case of a piece whose ends follow these switches."""
    return [sum((toll >> switch & 1) << i for i, switch in enumerate(of_ends)) for toll in range(1 << switches)]


@dataclass(frozen=True)
class _Payment(Mapping[int, Entries]):
    """For each toll of one step, a case of each of the pieces at these places."""

    places: list[int]
    cases: list[list[int]]

    def __getitem__(self, toll: int) -> Entries:
        if not 0 <= toll < len(self):
            raise KeyError(toll)
        return tuple(_CASES * place + cases[toll] for place, cases in zip(self.places, self.cases, strict=True))

    def __len__(self) -> int:
        return len(self.cases[0])

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))


def folded_packings(whole: DensePackings) -> "FoldedPackings | None":
    """None if these are no independent sets or matchings, or too little can be folded."""
    host = whole.host
    if whole.unit != (1 if whole.independent else 2) or np.mean(host.degrees() <= 2) < _LEAST_SHARE:
        return None
    # The way back credits a toll with one number, which cannot be shared out among the terms of a series.
    if whole.sized and whole.goes_back:
        return None
    # Tolls that are 0 would fill the tables with the states that parity rules out.
    if not whole.may_leave_out:
        return None
    folded = FoldedPackings(whole)
    return folded if len(folded.gone) >= _LEAST_SHARE * host.n else None


class FoldedPackings(DensePackings):
    """`graph` is the core, whose vertex v is `staying[v]`. The others are `gone`, in the order of their folding."""

    def __init__(self, whole: DensePackings) -> None:
        super().__init__(whole.host, whole.items, whole.independent, whole.counters, whole.value_bits, whole.tolls)
        n = self.host.n
        self._network = Network(n, self.independent, self.goes_back)
        parts, self._required = usable_items(self.host, self.items, self.tolls)
        self._given = self._add_vertices() if self.independent else self._add_edges(parts)
        self._coefficient_bits = self._fold()
        self.gone = ints(self._network.folded)
        self.staying = ints(np.delete(np.arange(n), self.gone))
        self._number = np.zeros(n, np.int32)
        self._number[self.staying] = np.arange(len(self.staying))
        self._pieces = list(self._network.pieces())
        edges = [piece for piece in self._pieces if len(piece.ends) == 2]
        self.graph = self._graph_of(edges)
        self.crowding = self._graph_of([piece for piece in edges if not piece.values[-1]])
        self.vertices_each = n / len(self.staying)
        self.folding_slowdown = _FACTOR_SLOWDOWN
        if self.sized:
            self.folding_slowdown *= min(1 + _TERMS_A_VERTEX * (self.vertices_each - 1), self.most_power + 1)

    def _add_vertices(self) -> dict[Entries, Piece]:
        """Gives the pieces of a copy's items, with the entries that each takes."""
        host, allowed = self.host, np.isin(np.arange(self.host.n), self.items).tolist()
        all_pay = self.tolls is not None and (self.tolls.multiplies or self.goes_back)
        given: dict[Entries, Piece] = {}
        for v in range(host.n):
            if all_pay or not allowed[v]:
                given[v,] = Piece.with_factor((v,), *(self._own_factor((v,)) if allowed[v] else (0, 1)))
                self._network.add(given[v,])
        edges = np.column_stack((host.sources(), host.target))
        for u, v in edges[edges[:, 0] < edges[:, 1]].tolist():
            self._network.add(Piece((u, v), _EDGE_OF_SET))
        return given

    def _add_edges(self, parts: Ints) -> dict[Entries, Piece]:
        given: dict[Entries, Piece] = {}
        for part, (u, v) in zip(parts.tolist(), np.sort(self.items[parts]).tolist(), strict=True):
            entries = self.host.n + part, u, v
            given[entries] = Piece.with_factor((u, v), *self._own_factor(entries))
        return given

    def _own_factor(self, entries: Entries) -> Ratio:
        return self.tolls.factor(entries) if self.tolls else (1, 1)

    def _fold(self) -> int:
        """Gives the bits that each coefficient of a series takes, or 0 if there are no series."""
        most_bits, coefficient_bits = _MOST_ROUNDED_BITS if self.tolls and self.tolls.rounded else inf, 0
        if self.sized:
            longest = max((piece.bits for piece in self._given.values()), default=0)
            most_bits = _MOST_SERIES_BITS + _MOST_SERIES_FACTORS * longest
            coefficient_bits = ceil(MOST_SWITCHES * most_bits) + 1
        z = 1 << coefficient_bits
        if self.independent:
            prices = [z] * self.host.n
        else:
            each_edge, left_out = (1, z) if self.counts_left_out else (z, 1)
            for piece in self._given.values():
                piece.values[-1] *= each_edge
                self._network.add(piece)
            prices = [0 if required else left_out for required in self._required.tolist()]
        self._network.fold(prices, most_bits)
        self._network.gather(most_bits)
        return coefficient_bits

    def _graph_of(self, edges: list[Piece]) -> Csr:
        tails, heads = self._number[ints([piece.ends for piece in edges]).reshape(-1, 2).T]
        return Csr.from_edges(len(self.staying), ints(tails), ints(heads))

    def rules(self, order: Ints) -> Rules:
        time = np.zeros(self.host.n, np.int32)
        time[self.staying[order]] = np.arange(len(order))
        times = time.tolist()
        ends = [tuple(map(times.__getitem__, piece.ends)) for piece in self._pieces]
        paying = [self.goes_back or not self._is_plain(piece) for piece in self._pieces]
        allowed = np.isin(self.staying, self.items)
        limits = self.crowding, order, self.independent, allowed, self._required[self.staying]
        return _FoldedRules(*limits, self._pieces, ends, paying)

    def _is_plain(self, piece: Piece) -> bool:
        """Whether the machine's own rules do all that it says."""
        if piece.below > 1 or piece.folded:
            return False
        if self.independent:
            return piece.values in ([1, 1], _EDGE_OF_SET)
        return piece.values == [1, 0, 0, 1 << self._coefficient_bits * (not self.counts_left_out)]

    @property
    def multiplies(self) -> bool:
        return True

    @property
    def entries(self) -> int:
        return _CASES * len(self._pieces)

    def factor(self, entries: Entries) -> Ratio:
        above = below = 1
        for entry in entries:
            piece = self._pieces[entry // _CASES]
            above, below = above * piece.values[entry % _CASES], below * piece.below
        return above, below

    def factors(self, taken: Mapping[int, Entries], rounded: bool) -> DenseTable:
        assert isinstance(taken, _Payment)
        pieces, products = [self._pieces[place] for place in taken.places], [1] * len(taken)
        for piece, cases in zip(pieces, taken.cases, strict=True):
            products = list(map(mul, products, map(piece.values.__getitem__, cases)))
        below = prod(piece.below for piece in pieces)
        if not self.sized:
            return table_of([(above, below) for above in products], rounded)
        return self._series(products, below, rounded)

    def _series(self, products: list[int], below: int, rounded: bool) -> DenseTable:
        bits, low = self._coefficient_bits, 0
        if not (self.independent or self.counts_left_out):
            # The machine counts each switch as an edge, and the pieces have counted their own.
            low = -(len(products) - 1).bit_count()
            products = [each << bits * (-low - toll.bit_count()) for toll, each in enumerate(products)]
        first = min(((each & -each).bit_length() - 1 for each in products if each), default=0) // bits
        last = min((max(products).bit_length() - 1) // bits, self.most_power - low)
        powers, mask = range(first, max(first, last) + 1), (1 << bits) - 1
        ratios = [(each >> bits * power & mask, below) for each in products for power in powers]
        return table_of(ratios, rounded, low + first, len(powers))

    def by_entry(self, credits: Wholes) -> Wholes:
        assert self.tolls is not None
        for piece, copies in zip(self._pieces, credits.reshape(-1, _CASES).tolist(), strict=True):
            piece.copies = copies[: len(piece.values)]
        self._network.go_back()
        counts = [0] * self.tolls.entries
        for entries, piece in self._given.items():
            assert piece.copies is not None
            for entry in entries:
                counts[entry] += piece.copies[-1]
        return np.array(counts, object)


class _FoldedRules(Rules):
    """`ends` has the times of each piece's. Those that are not `paying` are items or edges as in any host."""

    def __init__(
        self,
        crowding: Csr,
        order: Ints,
        independent: bool,
        allowed: Bools,
        required: Bools,
        pieces: list[Piece],
        ends: list[Item],
        paying: list[bool],
    ) -> None:
        super().__init__(crowding, order, independent, allowed, required)
        self._pieces, self._ends = pieces, ends
        self._place = {ends[place]: place for place in range(len(pieces)) if paying[place]}
        self._switches = {item: self._switches_of(place) for item, place in self._place.items()}

    def _switches_of(self, place: int) -> Switches:
        """One for each end. An edge that covers both its ends or neither has the same for both."""
        ends = self._ends[place]
        if self.independent:
            return tuple((-1, (end,)) for end in ends)
        if len(ends) == 2 and not any(self._pieces[place].values[1:3]):
            return (place, ends), (place, ends)
        return tuple((place, (end,)) for end in ends)

    def operations(self) -> list[Operation]:
        items = [item for item in self._ends if len(item) == 2 or item in self._place]
        operations = contraction(self.n, items, self.independent, self._switches)
        folded: dict[int | None, int] = {}
        for each in operations:
            own = sum(self._pieces[self._place[item]].folded for item in each.items if item in self._place)
            folded[each.left] = folded.get(each.left, 0) + folded.pop(each.right, 0) + own
            each.eliminated += folded[each.left]
        return operations

    def tolled(self, operations: list[Operation], bags: list[list[int]]) -> list[Tolled]:
        return list(map(self._tolled, operations, bags))

    def _tolled(self, operation: Operation, bag: list[int]) -> Tolled:
        paid = [item for item in operation.items if item in self._place]
        if not paid:
            return Tolled(operation.items, [], {})
        number: dict[tuple[int, Item], int] = {}
        numbered = [tuple(number.setdefault(each, len(number)) for each in self._switches[item]) for item in paid]
        payment = _Payment([self._place[item] for item in paid], [_cases(len(number), own) for own in numbered])
        if self.independent:
            toll = {vertex: 1 << bit for (_, (vertex,)), bit in number.items()}
            return Tolled([], [toll.get(vertex, 0) for vertex in bag], payment)
        plain = [item for item in operation.items if item not in self._place]
        tolls = [1 << bit for bit in range(len(number))] + [0] * len(plain)
        return Tolled([item for _, item in number] + plain, tolls, payment)
