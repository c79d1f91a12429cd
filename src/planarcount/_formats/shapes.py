"""What rows may be other than edges. Files, lists, arrays and frames are all judged by these tests."""

import re
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from enum import Enum
from numbers import Real
from operator import eq
from typing import Any

import numpy as np

from planarcount._arrays import Ints, Longs, distinct, ints
from planarcount._errors import InputError, warn
from planarcount._formats.headers import Ends, is_made_up, next_in_series
from planarcount._graph.builder import from_neighbours, number_integers, unanswered
from planarcount._graph.listing import Listing
from planarcount._graph.names import typed

# Among so few rows, small whole weights can fall into any pattern by chance.
FEW_ROWS = 8
_FEW_CELLS = 3 * FEW_ROWS
_CHANCE_ORDER = 5  # so many rows have 120 orders, and any one of them may be met
FIRST_ROWS = 50  # enough to tell how rows are written
SAMPLE_ROWS = 5000  # enough to tell what a column holds
_GAPS = {"", "NA", "<NA>", "nan", "None"}


class Doubt(Enum):
    """How much speaks against reading rows as edges."""

    NONE = 0
    SOME = 1  # an honest list of edges may look so too: it is read, with a warning
    GRAVE = 2  # it is refused

    def voice(self, error: InputError) -> None:
        if self is Doubt.GRAVE:
            raise error
        if self is Doubt.SOME:
            warn(f"{error} (they are read as edges)")


def voice_gravest(*doubts: tuple[Doubt, InputError]) -> None:
    """Among equals, the first. So rows are never said to be read, and then refused."""
    doubt, error = max(doubts, key=lambda pair: pair[0].value)
    doubt.voice(error)


def doubt_edges(cause: str) -> None:
    Doubt.SOME.voice(InputError(cause))


def may_be_matrix(values: Any) -> bool:
    """Whether a square of numbers has one of the marks of an adjacency matrix."""
    return bool(_is_binary(values) or (values == values.T).all() or not values.diagonal().any())


def is_matrix(values: Any) -> bool:
    """Whether a square of numbers has so many of those marks that it is nothing else."""
    return bool(_is_binary(values) or ((values == values.T).all() and not values.diagonal().any()))


def _is_binary(values: Any) -> bool:
    return bool(((values == 0) | (values == 1)).all())


def lists_by_place(lengths: Any, others: Longs, source: str) -> Listing | None:
    """The graph in which row i lists the neighbours of vertex i, from 0 or from 1, if each lists it in turn.

    Two neighbours in every row are an edge list too. A few edges may fall into that order by chance, and are kept.
    """
    n = len(lengths)
    if not len(others) or others.min() < 0 or others.max() > n:
        return None
    mentions = np.bincount(others, minlength=n + 1)
    for base in (0, 1):
        # Each vertex is listed as often as it lists others, which rules out most edge lists at little cost.
        if not np.array_equal(mentions[base : base + n], lengths):
            continue
        tails, heads = np.repeat(np.arange(n, dtype=np.int32), lengths), ints(others - base)
        if not _is_simple(tails, heads) or unanswered(tails, heads).any():
            continue
        if (np.asarray(lengths) != 2).any():
            return from_neighbours(range(base, n + base), tails, heads, source)
        if n > 3:  # a triangle is the same either way
            cause = f"{source}: each row could be the two neighbours of a vertex"
            mend = f"if so, give each row its vertex, as dict(enumerate(rows, {base})) does; if not, sort the rows"
            by_chance = n <= _CHANCE_ORDER and _is_simple(*np.sort(heads.reshape(-1, 2)).T)
            (Doubt.SOME if by_chance else Doubt.GRAVE).voice(InputError(f"{cause}; {mend}"))
    return None


def _is_simple(tails: Any, heads: Any) -> bool:
    """Whether there is no loop, and no arc twice."""
    return not (tails == heads).any() and bool(np.diff(np.sort(tails.astype(np.int64) << 32 | heads)).all())


def all_vertices(table: Longs, numbered: bool) -> Doubt:
    """Whether the columns past the second hold vertices too, as in faces of a mesh or lists of neighbours.

    The table has the rows' own integers if `numbered`, and otherwise a number for each name.
    """
    rows, width = table.shape
    if rows < 2 or any((table[:, i] == table[:, j]).any() for i in range(min(width, 8)) for j in range(i)):
        return Doubt.NONE
    names, columns = number_integers(*table.T)
    # Weights and labels take few values, whereas the last corners of faces are a good part of all vertices.
    if np.count_nonzero(np.bincount(columns[-1])) < max(2, len(names) / (width + 1)):
        return Doubt.NONE
    faces = _faces_by_side(columns)
    shared = np.count_nonzero(faces > 1)
    closed_surface = (faces == 2).all() and rows > 3
    if closed_surface or (table.size >= _FEW_CELLS and shared >= rows and faces.max() == 2):
        return Doubt.GRAVE
    if rows >= FEW_ROWS and len(names) == rows and _mostly_mutual(columns):
        return Doubt.GRAVE
    if numbered:
        one_series = isinstance(names, range) and names.start in (0, 1)
    else:
        one_series = bool(np.isin(columns[-1], columns[:2]).any())
    fits = rows < FEW_ROWS or 4 * shared >= rows or len(names) in (rows, table.size)
    return Doubt.SOME if one_series and fits else Doubt.NONE


def _mostly_mutual(columns: list[Ints]) -> bool:
    """Whether most vertices that a row lists name its own in turn, as nearest neighbours do."""
    rows = len(columns[0])
    has_owners = len(distinct(columns[0])) == rows
    owners, lists = (columns[0], columns[1:]) if has_owners else (ints(np.arange(rows)), columns)
    if any((column == owners).any() for column in lists):  # as in the edges of a cycle, whose rows seem mutual too
        return False
    one_way = unanswered(np.tile(owners, len(lists)), np.concatenate(lists))
    # The first column of neighbours proves nothing, as an edge list may have each edge both ways.
    return bool(one_way[rows:].mean() < 1 / 2)


def _faces_by_side(corners: list[Ints]) -> Longs:
    tails, heads = np.concatenate(corners), np.concatenate(corners[1:] + corners[:1])
    sides = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    counts: Longs = np.unique(sides, return_counts=True)[1]
    return counts


def counts_rows(column: Longs) -> bool:
    """Whether these are the numbers of the rows, from 0 or from 1."""
    return len(column) > 1 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def numbered_edges(table: Longs) -> Doubt:
    """Whether rows of integers are a row's number and then its ends. A weighted path or tree may look the same."""
    # A path or a cycle with weights, unless the last two columns are one as well.
    follows = (table[:-1, 1:3] == table[:-1, :2] + 1).all(axis=0)
    if (follows[0] and not follows[1]) or not np.diff(np.sort(table[:, 0])).all():
        return Doubt.NONE
    names, (numbers, tails, heads) = number_integers(*table.T[:3])
    if not _is_simple(tails, heads):
        return Doubt.NONE
    if not counts_rows(table[:, 0]):
        return _share_vertices(tails, heads)  # sorting or filtering a frame leaves its index distinct
    joined = np.isin(heads, tails).any()
    if (numbers == tails).any() or (np.isin(tails, numbers).mean() < 1 / 2 and _hang_together(tails, heads)):
        return Doubt.GRAVE
    if _share_vertices(tails, heads) is Doubt.GRAVE:
        return Doubt.GRAVE
    # Row numbers that run on past the vertices, or heads that keep among them, are not how weights behave.
    among_vertices = joined or isinstance(names, range)
    return Doubt.SOME if among_vertices and len(distinct(heads)) > max(1, len(table) // 8) else Doubt.NONE


def _hang_together(tails: Ints, heads: Ints) -> bool:
    """Whether two columns have more in common than the partners and the weights of an assignment have by chance."""
    own_tails, own_heads = distinct(tails), distinct(heads)
    shared = len(np.intersect1d(own_tails, own_heads, assume_unique=True))
    branches = len(tails) >= FEW_ROWS and len(own_tails) < len(tails)
    return 2 * shared > len(own_tails) + len(own_heads) - shared or (branches and 4 * shared >= len(own_heads))


def _share_vertices(tails: Ints, heads: Ints) -> Doubt:
    """Whether two columns without a loop or a repeated pair have so much in common that they are the ends."""
    vertices = len(distinct(np.append(tails, heads)))
    shared = len(distinct(tails)) + len(distinct(heads)) - vertices
    if len(tails) < max(FEW_ROWS, vertices) or 2 * shared < vertices:
        return Doubt.NONE
    # Weights this close to the vertices would soon repeat a pair, or equal their row's vertex.
    return Doubt.GRAVE if len(tails) >= 2 * FEW_ROWS else Doubt.SOME


def on_its_side(rows: Sequence[Sequence[Hashable]]) -> Doubt:
    """Whether the columns are the edges, in rows of one length past two: of tails, of heads, and perhaps of weights."""
    if len(rows) not in (2, 3) or len({isinstance(cell, str) for cell in rows[0][1:]}) > 1:
        return Doubt.NONE
    width, ends = len(rows[0]), {*rows[0], *rows[1]}
    if are_measurements(ends) and width <= 2 * len(rows):
        return Doubt.NONE
    if width > 2 * len(rows):
        return Doubt.GRAVE
    if any(map(eq, rows[0], rows[1])):
        return Doubt.NONE
    weights_below = len(rows) == 3 and are_measurements(rows[2][:2])
    # The ends of a connected graph are at most one more than its edges.
    connected = len(ends) <= width + 1
    has_loop = any(row[0] == row[1] for row in rows[:2])
    if weights_below or (connected and (width > 3 or has_loop)):
        return Doubt.GRAVE
    one_series = width > 3 and any(ends == set(range(base, len(ends) + base)) for base in (0, 1))
    return Doubt.SOME if has_loop or one_series or width == 2 * len(rows) else Doubt.NONE


def third_end(titles: Sequence[str], ends: Ends, column: Callable[[int], Sequence[str]]) -> Doubt:
    """Whether a column holds vertices too, where its title goes on from those of the ends, as v3 does."""
    third = next_in_series(titles, ends)
    if third is None:
        return Doubt.NONE
    tails, heads, thirds = map(column, (*ends, third))
    rows = [list(map(typed, row)) for row in zip(tails, heads, thirds, strict=True) if row[2] not in _GAPS]
    if not rows or are_measurements(row[2] for row in rows):
        return Doubt.NONE
    if all(isinstance(cell, int | float) and abs(cell) < 2**53 for row in rows for cell in row):
        doubt = all_vertices(np.array(rows, np.int64), numbered=True)
        return doubt if doubt is Doubt.NONE or is_made_up(titles[third]) else Doubt.GRAVE
    if {*column(0), *tails, *heads}.isdisjoint(set(thirds) - _GAPS):
        return Doubt.NONE
    # A label may equal one of its edge's ends, as no corner of a face does.
    are_labels = is_made_up(titles[third]) and any(row[2] in row[:2] for row in rows)
    return Doubt.SOME if are_labels else Doubt.GRAVE


def refuse_stacked_matrix(listing: Listing) -> None:
    """A matrix in long form has a row for every pair, also for those that are no edge."""
    n = len(listing.names)
    if n < 3 or len(listing.tails) != n * n or np.count_nonzero(listing.tails == listing.heads) != n:
        return
    for title, values in listing.edge_data.items():
        if sum(isinstance(value, Real) and value == 0 for value in values) > n:
            cause = f"{listing.source} has a row for every pair of vertices, as a stacked matrix does"
            raise InputError(f"{cause}; leave out the rows whose {title!r} is 0, or that column if they are edges")


def list_in_a_cell(rows: Sequence[tuple[str, str]], names: Container[str]) -> str | None:
    """A cell that lists several other vertices, if a good part of these rows of two cells have one."""
    lists = []
    for row in rows:
        for cell, other in (row, row[::-1]):
            parts = re.findall(r"""[^][(){}\s,;|'"]+""", cell)
            if len(parts) > 1 and other not in parts and all(part in names for part in parts):
                lists.append(cell)
    return lists[0] if lists and 3 * len(lists) >= len(rows) else None


def are_measurements(values: Iterable[object]) -> bool:
    """Whether these are all numbers, and some are fractions, which seldom name vertices."""
    kept = list(values)
    return all(isinstance(value, int | float) for value in kept) and any(isinstance(x, float) and x % 1 for x in kept)


def column_order(rows: list[str], columns: list[str]) -> list[int] | None:
    """The column of each row's vertex, if their titles are the same or stand for the same."""
    n = len(rows)
    places = {title: place for place, title in enumerate(columns)}
    if len(columns) != n:
        return None
    if places.keys() == set(rows):
        return [places[title] for title in rows]
    # R makes up the titles V1, V2, ..., and turns others into identifiers, such as X7 or New.York.
    made_up = columns in ([f"{letter}{place + 1}" for place in range(n)] for letter in "VX")
    as_in_r = all(re.sub(r"\W", ".", row) in (column, column[1:]) for row, column in zip(rows, columns, strict=True))
    return list(range(n)) if made_up or as_in_r else None


def numbers_for(rows: Iterable[Iterable[Hashable]]) -> Longs:
    """A table of names, with a number for each."""
    places: dict[Hashable, int] = {}
    return np.array([[places.setdefault(name, len(places)) for name in row] for row in rows], np.int64)
