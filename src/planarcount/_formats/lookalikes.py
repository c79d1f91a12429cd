"""Tables that would pass for edge lists and give a wrong graph. The message names the option that settles it."""

import re
from operator import eq

import numpy as np

from planarcount._arrays import Longs, ints
from planarcount._errors import InputError
from planarcount._formats.cells import Cells
from planarcount._formats.headers import is_number, known_ends, names_ends
from planarcount._formats.layout import Layout
from planarcount._formats.names import QUOTE_NAMES, has_open_bracket
from planarcount._formats.rows import is_real, shown
from planarcount._formats.shapes import (
    FIRST_ROWS,
    SAMPLE_ROWS,
    Doubt,
    all_vertices,
    are_measurements,
    counts_rows,
    numbered_edges,
    numbers_for,
    on_its_side,
    voice_gravest,
)
from planarcount._formats.square import has_matrix_shape
from planarcount._formats.xyz import is_element
from planarcount._graph.builder import unanswered
from planarcount._graph.names import INTEGER, typed

_FIRST_TWO = "if the first two columns are the edges' ends, give --columns 1,2"
_TRANSPOSE = "if the columns are the edges, transpose the table, to give each edge a line of its own"
_AS_LISTS = "if each row is a vertex and then its neighbours, give --format adjlist"
_FAILED_FORMULA = rb"(?m)^(#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!))\s"
_AS_ATOMS = "for atoms, write their number, a title line, and then rows of an element and x, y and z, as an xyz file"


def refuse_titles_on_the_side(cells: Cells) -> None:
    if len(cells) <= 4 and cells.widths.min() > 2 and names_ends(cells.column(0)):
        raise cells.error(0, f"the titles of the ends stand down the first column; {_TRANSPOSE}; {_FIRST_TWO}")


def refuse_atoms(cells: Cells) -> None:
    """Rows of an element and three coordinates, perhaps after a number and under titles."""
    if len(cells) < 3 or cells.widths[1] < 4 or known_ends(cells.words(0)):
        return
    column = cells.part(slice(1, FIRST_ROWS)).column
    for place in (0, 1):
        numbers = [cell for other in range(place + 4) if other != place for cell in column(other)]
        if all(map(is_element, column(place))) and all(map(is_real, numbers)):
            cause = "these look like atoms with their coordinates"
            raise cells.error(1, f"{cause}; {_AS_ATOMS}; if they are edges, give --columns A,B")


def refuse_other_shapes(body: Cells, layout: Layout) -> None:
    _refuse_hidden_rows(body, layout)
    _refuse_cut_row(body, layout)
    options = body.source.options
    if options.columns is None and options.format is None and not known_ends(layout.titles):
        _refuse_measurements(body, layout)
    if layout.certain:
        _refuse_shifted_cells(body, layout)
        return
    if body.widths.max() <= 2:
        return
    _refuse_split_names(body, layout)
    if (body.widths != body.widths[0]).any():
        _refuse_ragged(body)
    elif layout.ends == (0, 1):
        _refuse_wide(body)


def _refuse_measurements(body: Cells, layout: Layout) -> None:
    """Fractions in the place of ends are coordinates or weights, unless they recur as names do."""
    if body.integers(layout.ends):
        return
    sample = body.part(slice(SAMPLE_ROWS))
    sample = sample.part(sample.widths > max(layout.ends))
    tails, heads = map(sample.column, layout.ends)
    if not _are_fractions(tails) and not _are_fractions(heads):
        return
    third = sample.column(max(layout.ends) + 1)
    recur = 2 * len(set(tails) & set(heads)) >= min(len(set(tails)), len(set(heads)))
    # The points of a lattice or a symmetric body recur too, but on every axis alike.
    in_space = _are_fractions(third) and (not recur or set(third) <= {*tails, *heads} or any(map(eq, tails, heads)))
    if set(tails).isdisjoint(heads) or not (_are_fractions(tails) and _are_fractions(heads)) or in_space:
        cause = "these look like coordinates or weights, not the two ends of an edge"
        ends = ",".join(str(end + 1) for end in layout.ends)
        error = sample.error(0, f"{cause}; {_AS_ATOMS}; if they are names, give --columns {ends}")
        (Doubt.GRAVE if len(sample) > 2 or any(third) else Doubt.SOME).voice(error)


def _are_fractions(cells: list[str]) -> bool:
    return are_measurements(map(typed, cells))


def _refuse_shifted_cells(body: Cells, layout: Layout) -> None:
    """A separator within a name, or a column without a title, moves cells from under their titles."""
    columns = body.source.options.columns
    if not layout.titles or (columns and all(map(is_number, columns))) or body.widths.max() <= len(layout.titles):
        return
    row = int(np.argmax(body.widths > len(layout.titles)))
    cause = f"this row has {body.widths[row]} cells, and the header has {len(layout.titles)}"
    mends = [f"quote names that have {repr(body.separator.decode()) if body.separator else 'blanks'}"]
    tail, head = (end + 1 for end in layout.ends)
    if (body.widths == len(layout.titles) + 1).all() and len(set(body.column(0))) == len(body):
        mends.append(f"if each row starts with its own name or number, as in R, give --columns {tail + 1},{head + 1}")
    if body.integers((0, 1)) or not counts_rows(body.integers_in(0)):
        mends.append(f"if the last cells only lack a title, give --columns {tail},{head}")
    raise body.error(row, "; ".join([cause, *mends]))


def _refuse_split_names(body: Cells, layout: Layout) -> None:
    """Tuples and names with blanks fall into several cells, and no choice of columns mends that."""
    words = body.words(0)
    if any(map(has_open_bracket, words[:2])) and len(words) > 2:
        raise body.error(0, f"{shown(' '.join(words))} has a name in brackets that falls into parts; {QUOTE_NAMES}")
    if body.separator or layout.ends != (0, 1) or b"{" not in body.text:
        return
    late = body.part(body.widths > 3)
    if len(late) and late.words(0)[-1].startswith(("{'", "{}")):
        raise late.error(0, f"more than two names stand before the attributes, as names have blanks; {QUOTE_NAMES}")


def _refuse_ragged(body: Cells) -> None:
    edges = body.part(body.widths > 1)
    uneven = bool((edges.widths != edges.widths[0]).any())
    # A table may leave its last cells empty, but rows that blanks part cannot.
    doubt = Doubt.GRAVE if uneven and not body.separator else _lists_neighbours(body, edges, uneven)
    rows = edges if uneven else body
    row = int(np.argmax(rows.widths != rows.widths[0]))
    cause = f"this row has {rows.widths[row]} cells, and line {rows.line(0)} has {rows.widths[0]}"
    formats = "for other lists of neighbours, --format lad, metis or gal"
    doubt.voice(rows.error(row, f"{cause}; quote names that have blanks; {_AS_LISTS}; {formats}; {_FIRST_TWO}"))


def _lists_neighbours(body: Cells, edges: Cells, uneven: bool) -> Doubt:
    owners = body.column(0)
    own_rows = len(set(owners)) == len(owners)
    if not all(edges.column(1)) or not (uneven or own_rows):
        return Doubt.NONE
    names, thirds = {*owners, *edges.column(1)}, set(edges.column(2)) - {""}
    if thirds <= (names if uneven else set(owners)):
        return Doubt.GRAVE
    numbered = all(map(INTEGER.fullmatch, names))
    extras = {cell for column in range(2, min(int(body.widths.max()), 50)) for cell in edges.column(column)} - {""}
    like_names = all(map(INTEGER.fullmatch, extras)) if numbered else not any(map(is_real, extras))
    if not own_rows or not like_names:
        return Doubt.NONE
    if len(set(edges.widths.tolist())) > 2 or (not numbered and extras & names):
        return Doubt.GRAVE
    return Doubt.SOME if uneven else Doubt.NONE


def _refuse_wide(body: Cells) -> None:
    """Rows of one length, past two, without titles."""
    width = int(body.widths[0])
    if has_matrix_shape(body):
        raise body.error(0, f"this looks like an adjacency matrix; if so, give --format matrix; {_FIRST_TWO}")
    if _is_closed_list(body):
        raise body.error(0, f"these look like lists of neighbours; {_AS_LISTS}; {_FIRST_TWO}")
    numbers = body.table(width)
    numbered = numbers.min() >= 0
    signs = not numbered and numbers.max() == 1 and set(body.words(0)) <= {"-1", "0", "1"}  # an incidence matrix's
    if len(body) > 2 and (numbered or signs) and numbers.max() == 1:
        cause = "these rows of 0 and 1 look like a matrix, but it is not square"
        raise body.error(0, f"{cause}; list its pairs, one a line; {_FIRST_TWO}")
    _refuse_columns_as_edges(body, width)
    doubts = [_row_numbers(body, numbers)]
    if not body.integers((0, 1)):
        _refuse_other_ends(body)
    if numbered and width > 3 and (numbers[:, 0] == width - 1).all():
        numbers = numbers[:, 1:]  # each face starts with its number of corners
    if numbered or (numbers.max() < 0 and body.column(2)[0] and not is_real(body.column(2)[0])):
        table = numbers if numbered else _numbers_for_names(body)
        cause = "every cell of these rows could be a vertex"
        faces = "for the faces of a mesh, give its OFF, OBJ or PLY file"
        doubts.append((all_vertices(table, numbered), body.error(0, f"{cause}; {faces}; {_AS_LISTS}; {_FIRST_TWO}")))
    voice_gravest(*doubts)


def _refuse_columns_as_edges(body: Cells, width: int) -> None:
    if len(body) > 3 and width <= 20 * (len(body) - 1):
        return
    if width > max(3, 20 * (len(body) - 1)):
        doubt = Doubt.GRAVE
    else:
        doubt = on_its_side([list(map(typed, body.words(row))) for row in range(len(body))])
    doubt.voice(body.error(0, f"this row has {width:,} cells; {_TRANSPOSE}; {_FIRST_TWO}"))


def _row_numbers(body: Cells, numbers: Longs) -> tuple[Doubt, InputError]:
    if numbers[:, :3].min() >= 0:
        doubt = numbered_edges(numbers)
    else:
        are_words = counts_rows(numbers[:, 0]) and numbers[:, 1:3].max() < 0 and not is_real(body.column(2)[0])
        joined = are_words and not set(body.column(1)).isdisjoint(body.column(2))
        doubt = Doubt.GRAVE if joined else Doubt.SOME if are_words else Doubt.NONE
    return doubt, body.error(0, f"the first column could number the rows; if so, give --columns 2,3; {_FIRST_TWO}")


def _refuse_other_ends(body: Cells) -> None:
    first, second, third = (set(body.column(column)) for column in range(3))
    blanks = "" if body.separator else "quote names that have blanks, or "
    for other, shared in (("1,3", first & third), ("2,3", second & third)):
        if shared and not first & second:
            cause = f"columns {other.replace(',', ' and ')} share names, and 1 and 2 do not"
            mend = f"{blanks}say which hold the edges' ends, with --columns {other} or --columns 1,2"
            raise body.error(0, f"{cause}; {mend}")
    if blanks and not first & second and body.widths[0] > 3 and all(map(str.isalpha, body.words(0))):
        Doubt.SOME.voice(body.error(0, f"these words could be names with blanks; if so, quote them; {_FIRST_TWO}"))


def _numbers_for_names(body: Cells) -> Longs:
    return numbers_for(map(body.column, range(int(body.widths[0])))).T


def _is_closed_list(body: Cells) -> bool:
    """Whether each row starts with a vertex of its own, and each that it lists lists it in turn."""
    width = int(body.widths[0])
    if body.integers((0, 1)):
        table = body.table(width)
        if table.min() < 0 or not np.isin(table[:, 0], table[:, 1:]).all():
            return False
    else:
        if not set(body.column(width - 1)) <= set(body.column(0)):
            return False
        table = _numbers_for_names(body)
    table = np.unique(table, return_inverse=True)[1].reshape(-1, width)
    tails, heads = ints(np.repeat(table[:, 0], width - 1)), ints(table[:, 1:].ravel())
    own_rows = np.bincount(table[:, 0]).max() == 1
    return bool(own_rows and np.diff(np.sort(table)).all() and not unanswered(tails, heads).any())


def _refuse_cut_row(body: Cells, layout: Layout) -> None:
    """A last row that is shorter than all others and has no line end was cut off, unless it adds a lone vertex."""
    if len(body) < 3 or body.text.endswith(b"\n") or body.widths[-1] >= body.widths[:-1].min():
        return
    if body.widths[-1] > max(layout.ends) and body.separator:
        return
    last, others = body.words(len(body) - 1), body.part(slice(-1))
    if len(last) > 1 or any(name.startswith(last[0]) for end in layout.ends for name in others.column(end)):
        raise body.error(len(body) - 1, "the file stops inside this row; it is cut off, or needs a final line end")


def _refuse_hidden_rows(body: Cells, layout: Layout) -> None:
    """In a table, a row such as `#tag,b` is as likely an edge as a comment, and `#N/A,b` is none."""
    if b"#" in body.text and (failed := re.search(_FAILED_FORMULA, body.text)):
        cause = f"this row starts with {failed[1].decode()}, where a spreadsheet's formula failed"
        raise body.source.error(body.text.count(b"\n", 0, failed.start()) + 1, f"{cause}; correct it, or remove it")
    if not body.separator or not (b"\n#" in body.text or b"\n%" in body.text) or body.integers(layout.ends):
        return
    lines = body.text.split(b"\n")
    start = int(body.lines[0])
    while layout.titles and start and lines[start - 1][:1] in (b"#", b"%"):
        start -= 1
    for number, line in enumerate(lines[start:], start + 1):
        if re.match(rb"[#%][^\s\x01#%]\S* \S", line):
            mend = f"quote the name if it is a vertex, or put a blank after {chr(line[0])} if it is a comment"
            raise body.source.error(number, f"this row starts with {chr(line[0])}; {mend}")
