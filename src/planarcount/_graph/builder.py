"""Turning named vertices, and edges listed from both ends, into a listing."""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, distinct, ints
from planarcount._graph.attributes import Data, Lazy, Records, listed, positions_in
from planarcount._graph.listing import Listing

_NOTHING: Mapping[str, object] = {}


class Builder:
    """Collects a graph item by item. Vertices are numbered as they first appear."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.places: dict[Any, int] = {}
        self.vertex_records: list[Mapping[str, object]] = []
        self.edge_records: list[Mapping[str, object]] = []
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.one_way: list[bool] = []

    def vertex(self, name: Hashable, data: Mapping[str, object] | None = None) -> int:
        place = self.places.setdefault(name, len(self.places))
        if place == len(self.vertex_records):
            self.vertex_records.append(_NOTHING)
        if data:
            self.vertex_records[place] = {**self.vertex_records[place], **data}
        return place

    def edge(self, tail: Hashable, head: Hashable, one_way: bool, data: Mapping[str, object] | None = None) -> None:
        self.tails.append(self.vertex(tail))
        self.heads.append(self.vertex(head))
        self.one_way.append(one_way)
        self.edge_records.append(dict(data) if data else _NOTHING)

    def listing(self, directed: bool, names: Sequence[Hashable] | None = None) -> Listing:
        """The graph so far. `names` replace those that the vertices were given."""
        vertex_data = Records(self.vertex_records)
        return Listing(
            list(self.places) if names is None else names,
            ints(self.tails),
            ints(self.heads),
            one_way=plainest(np.array(self.one_way, bool)),
            directed=directed,
            vertex_data=vertex_data,
            edge_data=Records(self.edge_records),
            positions=positions_in(vertex_data),
            source=self.source,
        )


def from_ends(tails: Sequence[Hashable], heads: Sequence[Hashable], data: Data, source: str) -> Listing:
    """The graph of two columns of names. A frame makes floats of a column of integers that once had a gap."""
    ends = list(chain.from_iterable(zip(tails, heads, strict=True)))
    places = {name: place for place, name in enumerate(dict.fromkeys(ends))}
    numbers = np.fromiter(map(places.__getitem__, ends), np.int32, len(ends))
    names: list[Any] = [name.item() if isinstance(name, np.generic) else name for name in places]
    if all(isinstance(name, int) or (isinstance(name, float) and name.is_integer()) for name in names):
        names = list(map(int, names))
    return Listing(names, ints(numbers[::2]), ints(numbers[1::2]), one_way=bool(ends), edge_data=data, source=source)


def plainest(one_way: Bools) -> Bools | bool:
    if not one_way.any():
        return False
    return True if one_way.all() else one_way


def number_integers(*columns: Longs) -> tuple[Sequence[Hashable] | Longs, list[Ints]]:
    """The distinct values in ascending order, and each column as places among them."""
    filled = [column for column in columns if len(column)]
    if not filled:
        return range(0), [ints(column) for column in columns]
    low, high = min(int(column.min()) for column in filled), max(int(column.max()) for column in filled)
    if high - low > 4 * sum(map(len, columns)):
        names = distinct(np.concatenate(columns))
        return names, [ints(np.searchsorted(names, column)) for column in columns]
    used = np.zeros(high - low + 1, bool)
    for column in columns:
        used[column - low] = True
    if used.all():
        return range(low, high + 1), [ints(column - low) for column in columns]
    places = np.cumsum(used, dtype=np.int32) - 1
    return np.flatnonzero(used) + low, [ints(places[column - low]) for column in columns]


def unanswered(tails: Ints, heads: Ints) -> Bools:
    """Which arcs have no opposite arc."""
    forward = tails.astype(np.int64) << 32 | heads
    backward = np.sort(heads.astype(np.int64) << 32 | tails)
    if np.array_equal(np.sort(forward), backward):
        return np.zeros(len(tails), bool)
    missing: Bools = backward[np.searchsorted(backward, forward).clip(max=len(tails) - 1)] != forward
    return missing


def from_neighbours(names: Sequence[Hashable] | Longs, tails: Ints, heads: Ints, source: str) -> Listing:
    """A graph from lists of neighbours. An edge listed from both ends is one edge; from one end, it may be an arc."""
    lone = unanswered(tails, heads)
    kept = lone | (tails <= heads)
    return Listing(names, tails[kept], heads[kept], one_way=plainest(lone[kept]), source=source)


def from_matrix(names: Sequence[Hashable], rows: Ints, columns: Ints, values: Any, source: str) -> Listing:
    """The graph of a matrix's non-zero entries: undirected if it equals its transpose, and otherwise directed."""
    forward, backward = rows.astype(np.int64) << 32 | columns, columns.astype(np.int64) << 32 | rows
    there, back = np.argsort(forward, kind="stable"), np.argsort(backward, kind="stable")
    symmetric = np.array_equal(forward[there], backward[back]) and np.array_equal(values[there], values[back])
    if symmetric:
        kept = rows <= columns
        rows, columns, values = rows[kept], columns[kept], values[kept]
    weights = Lazy({"weight": partial(listed, values)})
    return Listing(names, rows, columns, not symmetric, not symmetric, edge_data=weights, source=source)


def whole_if_possible(values: Any) -> Any:
    """Integers, if these floats are all whole."""
    whole = values.dtype.kind == "f" and (np.abs(values) < 2**53).all() and (values % 1 == 0).all()
    return values.astype(np.int64) if whole else values


def from_dense(names: Sequence[Hashable], matrix: Any, source: str) -> Listing:
    rows, columns = map(ints, np.nonzero(matrix))
    return from_matrix(names, rows, columns, whole_if_possible(matrix[rows, columns]), source)
