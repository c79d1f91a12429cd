"""Tables that would pass for edge lists and give a wrong graph. Each is refused with the option that settles it."""

import re

import numpy as np

from planarcount._formats.cells import Cells
from planarcount._formats.layout import Layout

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
    if not len(body):
        return
    _refuse_hidden_rows(body, layout)
    _refuse_cut_row(body, layout)
    if layout.certain:
        # Blanks within names shift the cells that follow.
        if layout.titles and not body.separator:
            body.require(body.widths <= len(layout.titles), f"{len(layout.titles)} cells; quote names that have blanks")
        elif layout.titles:
            body.require(
                body.widths <= len(layout.titles),
                f"{len(layout.titles)} cells; quote names that have {body.separator.decode()!r}",
            )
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
    if layout.ends == (0, 1) and body.widths[0] == 3 and not body.integers((1, 1)):
        tails, middles, heads = (set(body.column(column)) for column in range(3))
        if tails & heads and not middles & (tails | heads):
            cause = "the first and third columns share names, and the second has none of them"
            raise body.error(0, f"{cause}; give --columns 1,3 or --columns 1,2 to say which hold the edges' ends")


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
    if body.widths[0] > 100 or len(set(body.part(slice(100)).column(0))) < min(len(body), 100):
        return False
    if body.integers((0, 1)) and len(np.unique(body.integers_in(0))) < len(body):
        return False
    owners = body.column(0)
    arcs = {arc for column in range(1, int(body.widths[0])) for arc in zip(owners, body.column(column), strict=True)}
    return len(arcs) == len(body) * (body.widths[0] - 1) and all((head, tail) in arcs for tail, head in arcs)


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
