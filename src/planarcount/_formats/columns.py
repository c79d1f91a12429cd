"""Columns under titles, as a data frame or a dict of lists holds them: a table of edges, or an adjacency matrix."""

from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from planarcount._errors import InputError
from planarcount._formats.headers import either, is_measure, known_ends, likely_ends, names_ends, rival_ends
from planarcount._formats.shapes import (
    FIRST_ROWS,
    SAMPLE_ROWS,
    doubt_edges,
    is_matrix,
    list_in_a_cell,
    may_be_matrix,
    refuse_stacked_matrix,
    third_end,
)
from planarcount._graph.attributes import positions_in
from planarcount._graph.builder import from_dense, from_ends
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_missing, is_name

Columns = Sequence[Sequence[Any]]


def entries(columns: Columns) -> Any | None:
    """The square of numbers that the columns are, if they are one. A gap is a zero, and so is an infinite distance."""
    if not columns or any(len(column) != len(columns) for column in columns):
        return None
    if not all(
        issubclass(kind, Real | np.bool_)
        for kind in {type(cell) for c in columns for cell in c if not is_missing(cell)}
    ):
        return None
    values = np.array([[0 if is_missing(cell) else cell for cell in column] for column in columns], np.float64)
    return np.nan_to_num(values.T, posinf=0)


def matrix_under(titles: Sequence[Hashable], columns: Columns, source: str) -> Listing | None:
    """The graph, if the columns are those of an adjacency matrix whose rows have no titles."""
    values = entries(columns) if len(columns) > 2 and not names_ends(titles) else None
    if values is None or len(set(titles)) < len(titles):
        return None
    if is_matrix(values) or (len(values) > 3 and may_be_matrix(values)):
        return from_dense(titles, values, source)
    return None


def from_columns(titles: Sequence[Hashable], columns: Columns, source: str) -> Listing:
    """The graph of a table with a row for each edge."""
    texts = list(map(str, titles))
    ends = _ends(texts, columns, source)
    for end in ends:
        if not all(map(is_name, columns[end])):
            row = list(map(is_name, columns[end])).index(False)
            cause = f"row {row} of {source} has {columns[end][row]!r:.60} under {texts[end]!r}"
            raise InputError(f"{cause}; an edge's ends are hashable and not missing")
    tails, heads = columns[ends[0]], columns[ends[1]]
    rows = list(zip(map(str, tails[:FIRST_ROWS]), map(str, heads[:FIRST_ROWS]), strict=True))
    if listed := list_in_a_cell(rows, set(map(str, tails))):
        doubt_edges(f"{source} has {listed!r:.60} as an end; if it lists neighbours, give each of them a row")
    elif len(tails) > 2 and not known_ends(texts) and {*tails, *heads} <= {0, 1}:
        doubt_edges(f"{source} has only 0 and 1 as ends; if it is a matrix that is not square, list its pairs")
    data = {title: columns[place] for place, title in enumerate(texts) if place not in ends}
    listing = from_ends(tails, heads, data, source)
    refuse_stacked_matrix(listing)
    return listing


def _ends(titles: list[str], columns: Columns, source: str) -> tuple[int, int]:
    def sample(place: int) -> list[str]:
        return list(map(str, columns[place][:SAMPLE_ROWS]))

    ends = known_ends(titles)
    if ends is None and len(titles) == 2:
        is_points = positions_in(dict(zip(titles, columns, strict=True))) is not None
        if is_measure(titles[1]) or (is_points and set(columns[0]).isdisjoint(columns[1])):
            cause = f"{source} has the columns {titles[0]} and {titles[1]}, which may not be the two ends of an edge"
            doubt_edges(f"{cause}; if they are, call them source and target")
        return 0, 1
    ends = ends or (likely_ends(titles) if titles else None)
    if ends is None:
        matrix = "for an adjacency matrix, give its rows and its columns the same titles"
        mend = "call the two that hold the edges' ends source and target"
        raise InputError(f"{source} has the columns {', '.join(titles):.200}; {mend}; {matrix}")
    cause = f"more than two columns of {source} could hold vertices, as in faces or lists of neighbours"
    mend = "give each edge a row, or call the two that hold the edges' ends source and target"
    third_end(titles, ends, sample).voice(InputError(f"{cause}; {mend}"))
    if rival := rival_ends(titles, ends, sample):
        raise InputError(f"{source}: {either(titles, ends, rival)}; leave out the two columns that are not")
    return ends
