"""Graphs in lists and arrays of rows, as Python holds them and JSON writes them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from numbers import Integral, Real
from operator import contains, eq
from typing import Any

import numpy as np

from planarcount._arrays import Longs
from planarcount._errors import InputError
from planarcount._formats.columns import from_columns
from planarcount._formats.headers import known_ends
from planarcount._formats.held_dicts import cells_of, from_mapping, is_collection, is_pair
from planarcount._formats.shapes import (
    Doubt,
    all_vertices,
    are_measurements,
    counts_rows,
    doubt_edges,
    lists_by_place,
    numbered_edges,
    numbers_for,
    on_its_side,
    voice_gravest,
)
from planarcount._graph.attributes import as_attributes
from planarcount._graph.builder import Builder, from_dense, number_integers, whole_if_possible
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_name

_AS_MATRIX = "for an adjacency matrix with weights, pass scipy.sparse.csr_array(matrix)"
_AS_LISTS = "if row i lists the neighbours of vertex i, pass dict(enumerate(rows))"
_AS_OWNED = "if each row is a vertex and then its neighbours, pass {row[0]: row[1:] for row in rows}"
_AS_NAMES = "if the tuples are vertices, pass networkx.Graph(rows)"
_AS_FACES = "for the faces of a mesh, pass [(face[i - 1], face[i]) for face in rows for i in range(len(face))]"
_AS_WEIGHTS = "for weights, pass [(u, v, {'weight': w}) for u, v, w in rows]"


def from_array(array: Any, source: str) -> Listing:
    if array.ndim == 1:
        return from_rows(array.tolist(), source)
    if array.ndim != 2:
        raise InputError(f"{source} has shape {array.shape}, and edges need two columns, their ends")
    rows, width = array.shape
    array = whole_if_possible(array)
    if rows == width and (rows != 2 or array.dtype == bool):
        if array.dtype.kind in "biuf" and ((array == 0) | (array == 1)).all():
            return from_dense(range(rows), array, source)
        raise InputError(f"{source} is square, but not all 0 and 1; {_AS_MATRIX}, and for edges, array[:, :2]")
    numbered = array.dtype.kind in "iu" and array.max(initial=0) < 2**53
    if numbered and (lists := lists_by_place(np.full(rows, width), array.astype(np.int64).ravel(), source)):
        return lists
    if width != 2:
        mend = f"if the first two are, pass array[:, :2]; {_AS_LISTS}; {_AS_FACES}"
        if rows in (2, 3) and width > rows:
            mend = f"if each column is an edge, pass array{'[:2]' * (rows == 3)}.T"
        raise InputError(f"{source} has shape {array.shape}, and edges need two columns, their ends; {mend}")
    if not numbered:
        return from_rows(array.tolist(), source)
    names, (tails, heads) = number_integers(array[:, 0].astype(np.int64), array[:, 1].astype(np.int64))
    return Listing(names, tails, heads, one_way=True, source=source)


def from_rows(items: list[Any], source: str) -> Listing:
    """Each row is an edge, unless something shows that it is not."""
    fields = getattr(items[0], "_fields", ()) if items else ()  # of named tuples, such as a frame's rows
    if len(fields) > 2 and known_ends(fields) not in (None, (0, 1)) and len(set(map(type, items))) == 1:
        return from_columns(fields, list(zip(*items, strict=True)), source)
    rows = [item if type(item) is tuple else cells_of(item) for item in items]
    widths = set(map(len, rows))
    is_square = len(rows) > 2 and widths == {len(rows)}
    if is_square and _are(chain.from_iterable(rows), Real | np.bool_):
        square: Any = np.array(rows)
        if len(rows) > 3 or ((square == 0) | (square == 1)).all() or not square.diagonal().any():
            return from_array(square, source)
    if lists := _by_place(items, rows, source):
        return lists
    builder = Builder(source)
    for place, (item, row) in enumerate(zip(items, rows, strict=True)):
        unordered = isinstance(item, set | frozenset)
        if len(row) not in (2, 3 - unordered) or not (is_name(row[0]) and is_name(row[1])):
            raise InputError(f"item {place} of {source} is {item!r:.60}; {_advice(rows, row)}")
        tail, head = (end.item() if isinstance(end, np.generic) else end for end in row[:2])
        builder.edge(tail, head, not unordered, as_attributes(row[2]) if row[2:] else None)
    if 3 in widths:
        _doubt_triples(items, rows, source)
    if len(rows) > 1:
        _doubt_pairs(rows, source)
    return builder.listing(directed=False)


def _advice(rows: list[tuple[Any, ...]], row: tuple[Any, ...]) -> str:
    form = "an edge is (u, v) or (u, v, attributes), and its ends are hashable and not missing"
    if len(row) == 2 and is_name(row[0]) and is_collection(row[1]):
        return f"{form}; if each item is a vertex and its neighbours, pass dict(rows)"
    if len(rows) in (2, 3) and len(row) > 3 and len(set(map(len, rows))) == 1:
        return f"{form}; if each column is an edge, pass zip(*rows)"
    if len(row) == 4 and isinstance(row[3], Mapping):
        return f"{form}; for a multigraph's edges, leave out the keys"
    return form if len(row) in (2, 3) else f"{form}; {_AS_LISTS}; {_AS_OWNED}; {_AS_FACES}"


def _are(values: Iterable[object], kind: Any) -> bool:
    return all(issubclass(found, kind) for found in set(map(type, values)))


def _integers(values: Sequence[Any]) -> Longs | None:
    """The values, if all are integers, or all are whole floats, and fit a word."""
    if not _are(values, Integral) and not _are(values, float):
        return None
    numbers = whole_if_possible(np.array(values))
    return numbers.astype(np.int64) if numbers.dtype.kind in "iu" and np.abs(numbers).max(initial=0) < 2**53 else None


def _by_place(items: list[Any], rows: list[tuple[Any, ...]], source: str) -> Listing | None:
    """The graph in which row i lists the neighbours of vertex i, alone or in pairs with weights."""
    cells = list(chain.from_iterable(rows))
    paired = bool(cells) and all(map(is_pair, cells))
    others = _integers([cell[0] for cell in cells] if paired else cells)
    if others is None or not all(is_collection(item) for item, row in zip(items, rows, strict=True) if not row):
        return None
    lists = lists_by_place(list(map(len, rows)), others, source)
    return from_mapping(dict(zip(lists.names, rows, strict=True)), source) if lists and paired else lists


def _doubt_triples(items: list[Any], rows: list[tuple[Any, ...]], source: str) -> None:
    """The third item may be one more vertex."""
    if len(rows) < 2 or not all(map(is_name, (row[2] for row in rows if row[2:]))):
        return
    cells = list(chain.from_iterable(rows))
    numbers, one_kind = _integers(cells), len(set(map(type, cells))) == 1
    if len(cells) < 3 * len(rows):
        if numbers is not None and numbers.min() >= 0 and numbers.max() < len(rows):
            doubt_edges(f"{source} has rows of two and of three numbers; {_AS_LISTS}; {_AS_WEIGHTS}")
        return
    # np.nonzero gives two arrays, whereas edges with weights are mostly tuples.
    turned = on_its_side(rows)
    if len(rows) == 2 and one_kind and not any(map(eq, *rows)):
        connected = len(set(cells)) <= 4  # as three edges
        if isinstance(items[0], np.ndarray):
            turned = Doubt.GRAVE if connected else Doubt.SOME
        elif not isinstance(items[0], tuple) and connected:
            turned = Doubt.SOME
    if turned is not Doubt.NONE:
        turned.voice(InputError(f"the columns of {source} could be the edges; if so, pass zip(*rows); {_AS_WEIGHTS}"))
    elif numbers is not None or one_kind:
        table = numbers_for(rows) if numbers is None else numbers.reshape(-1, 3)
        mends = "; ".join((_AS_FACES, _AS_LISTS, _AS_OWNED, _AS_WEIGHTS))
        cause = f"the third items in {source} could be vertices too; {mends}"
        voice_gravest(
            (all_vertices(table, numbered=numbers is not None), InputError(cause)),
            (Doubt.NONE if numbers is None else numbered_edges(table), _as_numbered(source)),
        )
    elif (firsts := _integers(cells[::3])) is not None and counts_rows(firsts):
        tails, heads = cells[1::3], cells[2::3]
        if len(set(map(type, tails + heads))) == 1:
            (Doubt.SOME if set(tails).isdisjoint(heads) else Doubt.GRAVE).voice(_as_numbered(source))


def _as_numbered(source: str) -> InputError:
    mend = "if so, pass [row[1:] for row in rows]"
    return InputError(f"the first items in {source} could number the rows; {mend}; {_AS_WEIGHTS}")


def _doubt_pairs(rows: Sequence[Sequence[Any]], source: str) -> None:
    """The two items may be of different kinds, such as a vertex and its neighbours, or an edge and its weight."""
    first, second = rows[0][:2]
    if not isinstance(first, tuple | float) and not isinstance(second, tuple | frozenset | float):
        return
    tails, heads = [row[0] for row in rows], [row[1] for row in rows]
    owners = set(tails)
    if not owners.isdisjoint(heads):
        return
    if are_measurements(tails) or are_measurements(heads):
        mend = "for edges with weights, pass [(u, v, w), ...]"
        doubt_edges(f"{source} has fractions in the place of ends, as coordinates or weights are; {mend}")
    elif len(owners) < len(rows):
        return
    elif all(isinstance(head, tuple | frozenset) and owners.issuperset(head) for head in heads):
        if len(set(heads)) < len(heads) and all(map(contains, heads, tails)):
            return  # each vertex is joined to the group that it is in
        mend = "if so, pass dict(rows)"
        if all(map(is_pair, heads)):
            mend += "; if it is a number and an edge, pass [edge for _, edge in rows]"
        raise InputError(f"each item of {source} could be a vertex and its neighbours; {mend}; {_AS_NAMES}")
    elif all(isinstance(tail, tuple) and len(tail) == 2 for tail in tails) and isinstance(second, Real):
        mend = "if so, pass [(u, v, w) for (u, v), w in rows]"
        doubt_edges(f"each item of {source} could be an edge and its weight; {mend}")
