"""Tables that would pass for edge lists and give a wrong graph. Each is refused with the option that settles it."""

import re

import numpy as np

from planarcount._arrays import ints
from planarcount._formats.cells import Cells
from planarcount._formats.headers import is_number
from planarcount._formats.layout import Layout
from planarcount._graph.builder import unanswered

_FIRST_TWO = "if the first two columns are the edges' ends, give --columns 1,2"


def has_titles(cells: Cells) -> bool:
    """Whether the first row and the first column hold the same names, as those of a matrix may."""
    n = len(cells) - 1
    if n < 2 or cells.widths[0] not in (n, n + 1) or (cells.widths[1:] != n + 1).any():
        return False
    # A bare symmetric matrix repeats its first row in its first column too, but has a number in the corner.
    bare = cells.widths[0] > n and re.fullmatch(r"[-+.\deE]+", cells.words(0)[0])
    return not bare and cells.words(0)[-n:] == cells.part(slice(1, None)).column(0)


def is_titled_matrix(cells: Cells) -> bool:
    return (
        len(cells) > 3 and has_titles(cells) and all(re.fullmatch(r"[-+.\deE]+", word) for word in cells.words(1)[1:])
    )


def refuse_other_shapes(body: Cells, layout: Layout) -> None:
    _refuse_hidden_rows(body, layout)
    _refuse_cut_row(body, layout)
    if layout.certain:
        _refuse_shifted_cells(body, layout)
        return
    edges = body.part(body.widths > 1)
    if not len(edges) or edges.widths.max() == 2:
        return
    # A table may leave its last cells empty, so only lists of numbers are suspect there.
    if (edges.widths != edges.widths[0]).any() and (not body.separator or _may_list_neighbours(edges)):
        row = int(np.argmax(edges.widths != edges.widths[0]))
        raise edges.error(
            row,
            f"this row has {edges.widths[row]} cells, and line {edges.line(0)} has {edges.widths[0]}; quote names that "
            f"have blanks; for lists of neighbours, give --format adjlist, lad, metis or gal; {_FIRST_TWO}",
        )
    if (body.widths != body.widths[0]).any():
        return
    if _may_be_matrix(body):
        raise body.error(0, f"this looks like an adjacency matrix; if so, give --format matrix; {_FIRST_TWO}")
    if _is_closed_list(body):
        raise body.error(0, f"these look like lists of neighbours; if so, give --format adjlist; {_FIRST_TWO}")
    if body.widths[0] > max(3, 20 * (len(body) - 1)):
        raise body.error(0, f"this row has {body.widths[0]:,} cells; give each edge a line of its own; {_FIRST_TWO}")
    if layout.ends == (0, 1) and not body.integers((0, 1)):
        first, second, third = (set(body.column(column)) for column in range(3))
        for other, shared in (("1,3", first & third), ("2,3", second & third)):
            if shared and not first & second:
                cause = f"columns {other.replace(',', ' and ')} share names, and 1 and 2 do not"
                raise body.error(0, f"{cause}; say which hold the edges' ends, with --columns {other} or --columns 1,2")


def _refuse_shifted_cells(body: Cells, layout: Layout) -> None:
    """A separator within a name, or a column without a title, moves cells from under their titles."""
    columns = body.source.options.columns
    if layout.titles and not (columns and all(map(is_number, columns))) and body.widths.max() > len(layout.titles):
        row = int(np.argmax(body.widths > len(layout.titles)))
        mend = f"quote names that have {repr(body.separator.decode()) if body.separator else 'blanks'}"
        cause = f"this row has {body.widths[row]} cells, and the header has {len(layout.titles)}"
        raise body.error(row, f"{cause}; {mend}, or give the ends by number, as in --columns 1,2")


def _may_list_neighbours(edges: Cells) -> bool:
    names = {*edges.column(0), *edges.column(1)}
    return set(edges.column(2)) - {""} <= names and all(edges.column(1))


def _may_be_matrix(body: Cells) -> bool:
    n = len(body)
    if n < 3 or body.widths[0] != n:
        return False
    values = body.values[body.starts[:, None] + np.arange(n)]
    if values.min() < 0:
        values = np.array([body.column(column) for column in range(n)])
        return (
            bool((values == values.T).all() or (values.diagonal() == values[0, 0]).all())
            and not body.words(0)[0].isalpha()
        )
    return bool(values.max() <= 1 or (values == values.T).all() or not values.diagonal().any())


def _is_closed_list(body: Cells) -> bool:
    """Whether each row starts with a vertex of its own, and each that it lists lists it in turn."""
    width = int(body.widths[0])
    if body.integers((0, 1)):
        table = body.values[body.starts[:, None] + np.arange(width)]
        if table.min() < 0 or not np.isin(table[:, 0], table[:, 1:]).all():
            return False
    else:
        if not set(body.column(width - 1)) <= set(body.column(0)):
            return False
        table = np.array([body.column(column) for column in range(width)]).T
    table = ints(np.unique(table, return_inverse=True)[1]).reshape(-1, width)
    tails, heads = np.repeat(table[:, 0], width - 1), table[:, 1:].ravel()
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
    """In a table, a row such as `#tag,b` is as likely an edge as a comment."""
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
