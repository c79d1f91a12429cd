"""Graphs in dicts, as Python holds them and JSON writes them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from operator import eq
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError, warn
from planarcount._formats.columns import from_columns, matrix_under
from planarcount._formats.headers import known_ends, names_ends
from planarcount._formats.shapes import FEW_ROWS, Doubt, are_measurements
from planarcount._graph.attributes import Records, as_attributes
from planarcount._graph.builder import Builder, plainest, unanswered
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_name, typed

_NEIGHBOUR_AT = "{v: [pair[%d] for pair in pairs] for v, pairs in lists.items()}"
_FIRST_OF_PAIR = "pass {v: dict(pairs) for v, pairs in lists.items()}"
_AS_VERTICES = "if not, pass networkx.Graph(lists)"
_AS_KEYS = "if they are vertices, add them as keys"


def from_mapping(mapping: Mapping[Any, Any], source: str, keys_are_text: bool = False) -> Listing:
    """Each key is a vertex, with its neighbours, unless the keys are the titles of a table.

    If `keys_are_text`, as in JSON, then neighbours are compared as text too, and each must be a key.
    """
    for name, row in mapping.items():
        if not is_collection(row) or (is_pair(name) and _is_record(row) and not any(map(mapping.__contains__, row))):
            mend = "map each vertex to a list of neighbours"
            if is_pair(name):
                mend += ", or if the keys are edges, pass [(u, v, data) for (u, v), data in edges.items()]"
            raise InputError(f"{source} maps {name!r:.60} to {row!r:.60}; {mend}")
    rows = {name: row if isinstance(row, Mapping) else cells_of(row) for name, row in mapping.items()}
    if len(rows) > 1 and all(is_pair(name) and isinstance(row, Mapping) and not row for name, row in rows.items()):
        mend = "if the keys are edges, pass a list of them; if they are vertices, map each to []"
        error = InputError(f"{source}: no vertex has a neighbour; {mend}")
        if not any(row == column for row, column in rows):  # cells such as (0, 0) are common, and loops are not
            raise error
        warn(str(error))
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
    were_numbers = others and all(isinstance(other, Real) and str(other) in rows for other in others)
    if were_numbers and all(isinstance(name, str) for name in rows):
        meant = {name: typed(name) for name in rows}
        return _from_arcs(list(meant.values()), [(meant[name], *rest) for name, *rest in arcs], source)
    return _from_arcs(list(rows), arcs, source)


def is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _is_record(value: object) -> bool:
    return isinstance(value, Mapping) and bool(value) and all(isinstance(key, str) for key in value)


def _as_table(rows: Mapping[Any, Any], source: str) -> Listing | None:
    """The graph in a dict of columns, such as a data frame gives."""
    titles, first = list(rows), next(iter(rows.values()), None)
    if titles in (["index", "columns", "data"], ["columns", "index", "data"], ["columns", "data"]):  # pandas' "split"
        cells = [cells_of(row) for row in rows["data"]]
        if cells and all(len(row) == len(rows["columns"]) for row in cells) and names_ends(rows["columns"]):
            return from_columns(rows["columns"], list(zip(*cells, strict=True)), source)
    if len(rows) < 2 or not first or any(len(row) != len(first) for row in rows.values()):
        return None
    if isinstance(first, Mapping):
        if not all(isinstance(row, Mapping) and row.keys() == first.keys() for row in rows.values()):
            return None
        if names_ends(list(first)) and rows.keys().isdisjoint(first):  # a record for each edge
            return from_columns(list(first), [[row[key] for row in rows.values()] for key in first], source)
        keys = {str(key): key for key in first}
        square = keys.keys() == set(map(str, titles))
        order = [keys[str(title)] for title in titles] if square else list(first)
        columns = [[row[key] for key in order] for row in rows.values()]
    else:
        square, columns = len(first) == len(titles), list(rows.values())
    # Each key has its row of the matrix, whose columns are thus those of the transpose.
    if square and (matrix := matrix_under(titles, list(zip(*columns, strict=True)), source)):
        return matrix
    _doubt_default_titles(rows, columns, source)
    if not all(isinstance(title, str) for title in titles):
        return None
    cells = [cell for row in rows.values() for cell in row]
    if not all(map(is_name, cells)) or not set(map(str, cells)).isdisjoint(titles):
        return None
    if names_ends(titles):
        return from_columns(titles, columns, source)
    has_values = isinstance(first, Mapping) and not any(isinstance(value, Mapping | None) for value in first.values())
    repeats = len(set(first)) < len(first)
    # A table is seldom wider than long, and a few neighbours may repeat as parallel edges.
    if repeats and len(first) >= len(rows) and (len(first) >= FEW_ROWS or known_ends(titles)):
        Doubt.GRAVE.voice(_as_titles(source))
    if repeats or known_ends(titles) or has_values:
        Doubt.SOME.voice(_as_titles(source))
    return None


def _as_titles(source: str) -> InputError:
    mend = "if so, call the two that hold the edges' ends source and target"
    return InputError(f"the keys of {source} could be the titles of columns, not vertices; {mend}; {_AS_VERTICES}")


def _doubt_default_titles(rows: Mapping[Any, Any], columns: Sequence[Sequence[Any]], source: str) -> None:
    """A frame without titles numbers its columns and its rows from 0, and those become the keys of its dicts."""
    first = next(iter(rows.values()))
    if not _counts(rows) or min(len(first), len(rows)) not in (2, 3):
        return
    # Three weighted edges look like three states that each lead to all.
    worst = Doubt.SOME if len(first) == len(rows) else Doubt.GRAVE
    if isinstance(first, Mapping):
        if _counts(first) and not all(isinstance(value, Mapping) for value in first.values()):
            worst.voice(_as_titles(source))
    elif len(first) >= max(len(rows), 3) and all(map(is_name, (*columns[0], *columns[1]))):
        tails, heads = columns[:2]
        if not any(map(eq, tails, heads)) and not (1 in tails and 0 in heads and 0 not in tails):
            # Neighbours seldom repeat, list their own vertex, or are fractions. One parallel edge or loop may be meant.
            oddities = 2 * len(first) - len(set(tails)) - len(set(heads)) + (0 in tails) + (1 in heads)
            if oddities > (len(first) < FEW_ROWS) or are_measurements(columns[-1]):
                worst.voice(_as_titles(source))
            elif oddities or not set(tails).isdisjoint(heads):
                Doubt.SOME.voice(_as_titles(source))


def _counts(keys: Iterable[object]) -> bool:
    return all(str(key) == str(place) for place, key in enumerate(keys))


def _has_weighted_pairs(rows: Mapping[Any, Any], source: str) -> bool:
    """Whether the neighbours are (neighbour, weight), rather than vertices whose names are pairs."""
    if any(isinstance(row, Mapping) for row in rows.values()):
        return False
    arcs = [(name, pair) for name, row in rows.items() for pair in row]
    if arcs and all(isinstance(item, tuple) and len(item) > 2 and is_name(item) for _, item in arcs):
        if not any(item in rows for _, item in arcs) and any(item[0] in rows for _, item in arcs):
            mend = f"if the first of each is the neighbour, pass {_NEIGHBOUR_AT % 0}; {_AS_KEYS}"
            raise InputError(f"{source} lists tuples, such as {arcs[0][1]!r:.60}, that are not its keys; {mend}")
        return False
    if not arcs or not all(is_pair(pair) and not (is_name(pair) and pair in rows) for _, pair in arcs):
        return False
    scores = []
    for side in (0, 1):
        known = {(name, pair[side]) for name, pair in arcs if is_name(pair[side]) and pair[side] in rows}
        known -= {(name, name) for name in rows}
        scores.append((sum((head, tail) in known for tail, head in known), len(known)))
    cause = f"{source} lists pairs, such as {arcs[0][1]!r:.60}, that are not its keys"
    if scores[1] > scores[0]:
        mend = f"if the second of each is the neighbour, pass {_NEIGHBOUR_AT % 1}; if the first is, {_FIRST_OF_PAIR}"
        raise InputError(f"{cause}; {mend}; {_AS_KEYS}")
    # With no key among the first items, they are still neighbours if they are of the keys' kind and the pairs are not.
    weighted = scores[0][1] > 0 or {type(pair[0]) for _, pair in arcs} == set(map(type, rows))
    if weighted and any(pair[0] == name for name, pair in arcs) and not scores[0][0]:
        raise InputError(f"{cause}; if they are edges, pass a list of them; {_AS_KEYS}")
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


def cells_of(item: object) -> tuple[Any, ...]:
    if isinstance(item, np.ndarray):
        item = item.tolist()
    return tuple(item) if is_collection(item) and not isinstance(item, Mapping) else ()  # type: ignore[arg-type]


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
