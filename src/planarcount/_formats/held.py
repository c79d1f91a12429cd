"""Graphs in plain lists, dicts and arrays, as Python holds them and JSON writes them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from numbers import Real
from operator import eq
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError, warn
from planarcount._formats.columns import from_columns, matrix_under
from planarcount._formats.headers import known_ends, names_ends
from planarcount._formats.shapes import (
    Doubt,
    all_vertices,
    are_measurements,
    counts_rows,
    lists_by_place,
    numbered_edges,
    numbers_for,
    on_its_side,
)
from planarcount._graph.attributes import Records, as_attributes
from planarcount._graph.builder import Builder, from_dense, number_integers, plainest, unanswered, whole_if_possible
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_name, spellings

_AS_MATRIX = "for an adjacency matrix with weights, pass scipy.sparse.csr_array(matrix)"
_AS_LISTS = "if row i lists the neighbours of vertex i, pass dict(enumerate(rows))"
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
    rows = [item if type(item) is tuple else _cells(item) for item in items]
    widths = set(map(len, rows))
    if (
        len(rows) > 2
        and widths == {len(rows)}
        and all(isinstance(cell, Real | np.bool_) for cell in chain.from_iterable(rows))
    ):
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


def _cells(item: object) -> tuple[Any, ...]:
    if isinstance(item, np.ndarray):
        item = item.tolist()
    return tuple(item) if _is_collection(item) and not isinstance(item, Mapping) else ()  # type: ignore[arg-type]


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _advice(rows: list[tuple[Any, ...]], row: tuple[Any, ...]) -> str:
    form = "an edge is (u, v) or (u, v, attributes), and its ends are hashable and not missing"
    if len(row) == 2 and is_name(row[0]) and _is_collection(row[1]):
        return f"{form}; if each item is a vertex and its neighbours, pass dict(rows)"
    if len(rows) in (2, 3) and len(row) > 3 and len(set(map(len, rows))) == 1:
        return f"{form}; if each column is an edge, pass zip(*rows)"
    if len(row) == 4 and isinstance(row[3], Mapping):
        return f"{form}; for a multigraph's edges, leave out the keys"
    return form if len(row) in (2, 3) else f"{form}; {_AS_LISTS}; {_AS_FACES}"


def _is_integer(value: object) -> bool:
    return isinstance(value, int | np.integer) and abs(int(value)) < 2**53


def _by_place(items: list[Any], rows: list[tuple[Any, ...]], source: str) -> Listing | None:
    """The graph in which row i lists the neighbours of vertex i, alone or in pairs with weights."""
    first = next((row[0] for row in rows if row), None)
    paired = isinstance(first, tuple | list) and len(first) == 2
    if not (paired or _is_integer(first)) or not all(map(_is_collection, items)):
        return None
    cells = list(chain.from_iterable(rows))
    if paired and not all(isinstance(cell, tuple | list) and len(cell) == 2 for cell in cells):
        return None
    others = [cell[0] for cell in cells] if paired else cells
    if not all(map(_is_integer, others)):
        return None
    lists = lists_by_place(list(map(len, rows)), np.array(others, np.int64), source)
    return from_mapping(dict(zip(lists.names, rows, strict=True)), source) if lists and paired else lists


def _doubt_triples(items: list[Any], rows: list[tuple[Any, ...]], source: str) -> None:
    """The third item may be one more vertex."""
    if len(rows) < 2 or not all(map(is_name, (row[2] for row in rows if row[2:]))):
        return
    kinds = {type(cell) for row in rows for cell in row}
    numbered = all(
        (isinstance(cell, float) and cell.is_integer()) or _is_integer(cell) for cell in chain.from_iterable(rows)
    )
    numbered = numbered and (len(kinds) == 1 or float not in kinds)
    if any(len(row) == 2 for row in rows):
        if numbered and all(0 <= cell < len(rows) for cell in chain.from_iterable(rows)):
            Doubt.SOME.voice(InputError(f"{source} has rows of two and of three numbers; {_AS_LISTS}; {_AS_WEIGHTS}"))
        return
    # np.nonzero gives two arrays, whereas edges with weights are mostly tuples.
    as_nonzero = len(rows) == 2 and not isinstance(items[0], tuple) and not set(rows[0]).isdisjoint(rows[1])
    if on_its_side(rows) is not Doubt.NONE or (as_nonzero and len(kinds) == 1 and not any(map(eq, *rows))):
        cause = f"the columns of {source} could be the edges; if so, pass zip(*rows)"
        Doubt.SOME.voice(InputError(f"{cause}; {_AS_WEIGHTS}"))
    elif numbered or len(kinds) == 1:
        table = np.array(rows, np.int64) if numbered else numbers_for(rows)
        cause = f"the third items in {source} could be vertices too"
        all_vertices(table, numbered).voice(InputError(f"{cause}; {_AS_FACES}; {_AS_LISTS}; {_AS_WEIGHTS}"))
        _row_numbers(numbered_edges(table) if numbered else Doubt.NONE, source)
    elif all(_is_integer(row[0]) for row in rows) and counts_rows(np.array([row[0] for row in rows])):
        are_names = len({type(cell) for row in rows for cell in row[1:]}) == 1 and not _is_integer(rows[0][1])
        _row_numbers(Doubt.GRAVE if are_names else Doubt.NONE, source)


def _row_numbers(doubt: Doubt, source: str) -> None:
    mend = "if so, pass [row[1:] for row in rows]"
    doubt.voice(InputError(f"the first items in {source} could number the rows; {mend}; {_AS_WEIGHTS}"))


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
        Doubt.SOME.voice(
            InputError(f"{source} has fractions in the place of ends, as coordinates or weights are; {mend}")
        )
    elif len(owners) < len(rows):
        return
    elif all(isinstance(head, tuple | frozenset) and owners.issuperset(head) for head in heads):
        Doubt.SOME.voice(
            InputError(f"each item of {source} could be a vertex and its neighbours; if so, pass dict(rows)")
        )
    elif all(isinstance(tail, tuple) and len(tail) == 2 for tail in tails) and isinstance(second, Real):
        mend = "if so, pass [(u, v, w) for (u, v), w in rows]"
        Doubt.SOME.voice(InputError(f"each item of {source} could be an edge and its weight; {mend}"))


def from_mapping(mapping: Mapping[Any, Any], source: str, keys_are_text: bool = False) -> Listing:
    """Each key is a vertex, with its neighbours, unless the keys are the titles of a table.

    If `keys_are_text`, as in JSON, then neighbours are compared as text too, and each must be a key.
    """
    for name, row in mapping.items():
        if not _is_collection(row) or (_is_pair(name) and _is_record(row) and not any(map(mapping.__contains__, row))):
            mend = "map each vertex to a list of neighbours"
            if _is_pair(name):
                mend += ", or if the keys are edges, pass [(u, v, data) for (u, v), data in edges.items()]"
            raise InputError(f"{source} maps {name!r:.60} to {row!r:.60}; {mend}")
    rows = {name: row if isinstance(row, Mapping) else _cells(row) for name, row in mapping.items()}
    if len(rows) > 1 and all(_is_pair(name) and isinstance(row, Mapping) and not row for name, row in rows.items()):
        warn(f"{source}: no vertex has a neighbour; if the keys are edges, pass a list of them")
    if table := _as_table(rows, source):
        return table
    if _has_weighted_pairs(rows, source):
        arcs = [(name, other, weight) for name, row in rows.items() for other, weight in row]
    else:
        arcs = [
            (name, other, row[other] if isinstance(row, Mapping) else None)
            for name, row in rows.items()
            for other in row
        ]
    for name, other, _ in arcs:
        if not is_name(other):
            raise InputError(
                f"{source} maps {name!r:.60} to {mapping[name]!r:.60}; map each vertex to a list of neighbours"
            )
    others = {other for _, other, _ in arcs}
    if keys_are_text:
        if stray := [other for other in others if str(other) not in rows]:
            raise InputError(f"{source}: the neighbour {stray[0]!r:.60} is not a key; add it, with a list")
        return _from_arcs(list(rows), [(name, str(other), data) for name, other, data in arcs], source)
    # After a passage through JSON the keys are text, and the neighbours are still numbers.
    meant = {str(other): other for other in others if not isinstance(other, str)}
    if (
        meant
        and len(meant) == len(others)
        and all(isinstance(name, str) for name in rows)
        and meant.keys() <= rows.keys()
    ):
        meant |= {name: list(spellings(name))[:2][-1] for name in rows if name not in meant}
        return _from_arcs([meant[name] for name in rows], [(meant[name], *rest) for name, *rest in arcs], source)
    return _from_arcs(list(rows), arcs, source)


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _is_record(value: object) -> bool:
    return isinstance(value, Mapping) and bool(value) and all(isinstance(key, str) for key in value)


def _as_table(rows: Mapping[Any, Any], source: str) -> Listing | None:
    """The graph in a dict of columns, such as a data frame gives."""
    titles, first = list(rows), next(iter(rows.values()), None)
    if len(rows) < 2 or not first or any(len(row) != len(first) for row in rows.values()):
        return None
    if isinstance(first, Mapping):
        if not all(isinstance(row, Mapping) and row.keys() == first.keys() for row in rows.values()):
            return None
        keys = {str(key): key for key in first}
        square = keys.keys() == set(map(str, titles))
        order = [keys[str(title)] for title in titles] if square else list(first)
        columns = [[row[key] for key in order] for row in rows.values()]
    else:
        square, columns = len(first) == len(titles), list(rows.values())
    # Each key has its row of the matrix, whose columns are thus those of the transpose.
    if square and (matrix := matrix_under(titles, list(zip(*columns, strict=True)), source)):
        return matrix
    if not all(isinstance(title, str) for title in titles):
        return None
    cells = [cell for row in rows.values() for cell in row]
    if not all(map(is_name, cells)) or not set(map(str, cells)).isdisjoint(titles):
        return None
    if names_ends(titles):
        return from_columns(titles, columns, source)
    if known_ends(titles) or isinstance(first, Mapping) or len(set(first)) < len(first):
        mend = "if so, call the two that hold the edges' ends source and target"
        Doubt.SOME.voice(InputError(f"the keys of {source} could be the titles of columns, not vertices; {mend}"))
    return None


def _has_weighted_pairs(rows: Mapping[Any, Any], source: str) -> bool:
    """Whether the neighbours are (neighbour, weight), rather than vertices whose names are pairs."""
    if any(isinstance(row, Mapping) for row in rows.values()):
        return False
    arcs = [(name, pair) for name, row in rows.items() for pair in row]
    if not arcs or not all(_is_pair(pair) and not (is_name(pair) and pair in rows) for _, pair in arcs):
        return False
    scores = []
    for side in (0, 1):
        known = {(name, pair[side]) for name, pair in arcs if is_name(pair[side]) and pair[side] in rows}
        known -= {(name, name) for name in rows}
        scores.append((sum((head, tail) in known for tail, head in known), len(known)))
    pairs = "{v: [pair[1] for pair in pairs] for v, pairs in lists.items()}"
    cause = f"{source} lists pairs, such as {arcs[0][1]!r:.60}, that are not its keys"
    if scores[1] > scores[0]:
        raise InputError(
            f"{cause}; if the second of each is the neighbour, pass {pairs}; if they are vertices, add them as keys"
        )
    # With no key among the first items, they are still neighbours if they are of the keys' kind and the pairs are not.
    weighted = scores[0][1] > 0 or {type(pair[0]) for _, pair in arcs} == set(map(type, rows))
    if weighted and any(pair[0] == name for name, pair in arcs) and not scores[0][0]:
        raise InputError(f"{cause}; if they are edges, pass a list of them; if they are vertices, add them as keys")
    return weighted


def _from_arcs(keys: list[Hashable], arcs: Sequence[Sequence[Any]], source: str) -> Listing:
    """An edge that is listed from both ends is one edge, unless the two differ in their attributes."""
    builder = Builder(source)
    for name in keys:
        builder.vertex(name)
    for tail, head, value in arcs:
        # In a multigraph each neighbour has a dict of edges, by their keys.
        keyed = isinstance(value, Mapping) and value and all(isinstance(data, Mapping) for data in value.values())
        for data in value.values() if keyed and not _is_record(value) else [as_attributes(value)]:
            builder.edge(tail, head, True, data)
    tails, heads, records = ints(builder.tails), ints(builder.heads), builder.edge_records
    lone = unanswered(tails, heads)
    if any(records):
        listed = [(u, v, repr(data)) for u, v, data in zip(builder.tails, builder.heads, records, strict=True)]
        known = set(listed)
        lone |= np.array([(v, u, data) not in known for u, v, data in listed])
    kept = lone | (tails <= heads)
    data = Records([records[place] for place in np.flatnonzero(kept)] if any(records) else [])
    return replace(
        builder.listing(False), tails=tails[kept], heads=heads[kept], one_way=plainest(lone[kept]), edge_data=data
    )
