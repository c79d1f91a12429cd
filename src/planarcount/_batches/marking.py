"""Labels and direction, as bits: the classes of the pattern that each vertex and slot of a host suits."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, cast
from weakref import WeakKeyDictionary

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._errors import InputError
from planarcount._graph.attributes import Data
from planarcount._graph.graph import BOTH, IN, OUT, Stored
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_missing, typed
from planarcount._pattern.pattern import Pattern

NO_MARKS = ints([])
_PLAIN_TYPES = (str, int, float, np.integer, type(None))
_REMEMBERED = 4096  # values of one attribute
_DOUBTFUL = -1

# For each class of the pattern, its value of each attribute, or None for any.
Wanted = tuple[tuple[Any, ...], ...]


def is_plain(wanted: Wanted) -> bool:
    return all(isinstance(value, _PLAIN_TYPES) for row in wanted for value in row)


class _Suited(dict[tuple[type, Hashable], int]):
    """The classes that each value of one attribute suits. The type is part of the key, as 1 and True are equal."""

    def __init__(self, wanted: Sequence[Any]) -> None:
        self._wanted = wanted

    def __missing__(self, key: tuple[type, Hashable]) -> int:
        value = key[1]
        if len(self) >= _REMEMBERED:
            self.clear()
        is_clear = isinstance(value, _PLAIN_TYPES) and not any(_nearly(value, each) for each in self._wanted)
        bits = sum(1 << i for i, each in enumerate(self._wanted) if each is None or each == value) if is_clear else 0
        self[key] = found = bits if is_clear else _DOUBTFUL
        return found


def _nearly(value: object, wanted: object) -> bool:
    """Such a pair may match after all, or draw a warning."""
    return wanted is not None and value != wanted and typed(str(value)) == typed(str(wanted))


class _Column(NamedTuple):
    """An attribute's distinct values, and the place of each item's among them."""

    values: list[tuple[type, Hashable]]
    places: Ints


# A reader may make a column anew each time, which would cost far more than a count does.
_columns: WeakKeyDictionary[Listing, dict[tuple[bool, str], _Column | None]] = WeakKeyDictionary()


def _column(data: Data, name: str) -> _Column | None:
    if name not in data:
        return None
    numbers: dict[tuple[type, Hashable], int] = {}
    try:
        places = [numbers.setdefault((type(value), value), len(numbers)) for value in data[name]]
    except (TypeError, InputError):  # a value has no hash, or the reader finds a fault, to be told in its turn
        return None
    return _Column(list(numbers), ints(places))


class Labeller:
    """For the labels of vertices, or of edges."""

    def __init__(self, names: tuple[str, ...], wanted: Wanted, of_edges: bool) -> None:
        self._names, self._of_edges = names, of_edges
        self._suited = [_Suited([row[i] for row in wanted]) for i in range(len(names))]

    def bits(self, listing: Listing) -> Ints | None:
        """For each item; None if these labels need a `Question`."""
        data = listing.edge_data if self._of_edges else listing.vertex_data
        if len(self._names) > 1 and cast(str, self._names) in data:  # the tuple may be the name of one attribute
            return None
        columns, common = _columns.setdefault(listing, {}), None
        for name, suited in zip(self._names, self._suited, strict=True):
            if (self._of_edges, name) not in columns:
                columns[self._of_edges, name] = _column(data, name)
            column = columns[self._of_edges, name]
            if column is None or _DOUBTFUL in (bits := list(map(suited.__getitem__, column.values))):
                return None
            own = ints(bits)[column.places]
            common = own if common is None else common & own
        return common


class Marking:
    """What a prepared pattern needs to know of a host. `told` says that the options settle the direction."""

    def __init__(
        self, directed: bool, told: bool, induced: bool, vertices: Labeller | None, edges: Labeller | None
    ) -> None:
        self.directed, self._told, self._vertices, self._edges = directed, told, vertices, edges
        self.has_marks = bool(directed or vertices or edges)
        # For a slot's arcs, the pattern's that they suit.
        suits = [[arcs == own if induced else arcs & own == own for own in (OUT, IN, BOTH)] for arcs in range(BOTH + 1)]
        self._by_arcs = ints([sum(fits << i for i, fits in enumerate(row)) for row in suits])

    def settles_direction(self, host: Stored) -> bool:
        return self._told or host.listing.directed == self.directed

    def of_graph(self, host: Stored) -> tuple[Ints, Ints] | None:
        """Its colours and kinds; None if it needs a `Question`."""
        listing, csr = host.listing, host.csr
        if not self.settles_direction(host):
            return None
        colours = self._vertices.bits(listing) if self._vertices else NO_MARKS
        kinds = self._by_arcs[host.arcs] if self.directed else NO_MARKS
        if self._edges:
            bits = self._edges.bits(listing)
            if bits is None or len(bits) != csr.m:
                return None
            slots = csr.slots(np.append(listing.tails, listing.heads), np.append(listing.heads, listing.tails))
            kinds = np.empty(2 * csr.m, np.int32)
            kinds[slots] = np.append(bits, bits)
        return None if colours is None else (colours, kinds)

    def of_plain_slots(self, slots: int) -> Ints | None:
        """The kinds for undirected graphs without attributes."""
        if self._vertices or self._edges or (self.directed and not self._told):
            return None
        return np.full(slots, self._by_arcs[BOTH], np.int32) if self.directed else NO_MARKS


def held_names(names: Sequence[str], data: Data) -> list[str]:
    """Those that some item has a value for."""
    return [name for name in names if name in data and not all(map(_is_lacking, data[name]))]


def _is_lacking(value: object) -> bool:
    return not isinstance(value, np.ndarray) and is_missing(value)


def marked(
    graph: Stored, vertex_labels: Sequence[str], edge_labels: Sequence[str], directed: bool, pins: Sequence[int] = ()
) -> Pattern:
    """The pattern whose automorphisms are those that keep these labels, the direction and the pinned vertices."""
    csr, listing = graph.csr, graph.listing
    colours, kinds = np.zeros(csr.n, np.int32), graph.arcs if directed else np.full(2 * csr.m, BOTH, np.int32)
    vertex_labels, edge_labels = (
        held_names(vertex_labels, listing.vertex_data),
        held_names(edge_labels, listing.edge_data),
    )
    if vertex_labels or edge_labels or pins:
        from planarcount._question import marks

        colours = marks.colours(graph, graph, vertex_labels, {p: p for p in pins})[1]
        kinds = marks.kinds(graph, graph, edge_labels, directed, False)[1]
    start, slots = csr.start.tolist(), list(zip(csr.target.tolist(), kinds.tolist(), strict=True))
    return Pattern(tuple(colours.tolist()), tuple(dict(slots[start[p] : start[p + 1]]) for p in range(csr.n)))


def wanted_by(classes: Mapping[int, int], names: Sequence[str], data: Data) -> Wanted:
    """`classes` has an item for each class, in the order of their bits."""
    columns = list(map(data.get, names))
    rows = ([None if column is None else column[item] for column in columns] for item in classes.values())
    return tuple(tuple(None if _is_lacking(value) else value for value in row) for row in rows)
