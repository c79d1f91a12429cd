"""An adjacency matrix as a table, with titles along its top, down its side, both or neither."""

from collections.abc import Hashable, Sequence

import numpy as np

from planarcount._arrays import Floats, Longs
from planarcount._formats.cells import Cells
from planarcount._formats.headers import names_ends
from planarcount._formats.names import one_spelling
from planarcount._formats.rows import is_real, typed_names
from planarcount._formats.shapes import column_order, is_matrix, may_be_matrix
from planarcount._formats.source import Source
from planarcount._graph.builder import from_dense
from planarcount._graph.listing import Listing

# How pandas and R write truth values, and the gaps of a table of weights.
_WORDS = {"true": "1", "false": "0", "": "0", "na": "0"}


def read_matrix(source: Source) -> Listing:
    cells = Cells(source)
    if not len(cells):
        raise source.error(None, "it has no rows, so there is no graph to read")
    top, side = _titles(cells)
    body = cells.part(slice(int(top), None))
    n = len(body)
    # Only titles on both sides fix the size well enough to take a short row as one that ends in gaps.
    body.require(
        body.widths <= n + 1 if top and side else body.widths == n + side, f"{n} numbers, as the matrix has {n} rows"
    )
    values = _entries(body, side)
    if values is None:
        values = body.reals(body.starts[:, None] + np.minimum(side + np.arange(n), body.widths[:, None] - 1))
    body.require(np.isfinite(np.abs(values).max(axis=1)), "finite numbers, with 0 for no edge")
    return _listing(cells, top, side, values)


def titled_matrix(cells: Cells) -> Listing | None:
    """The graph, if titles and entries leave no doubt that this is a matrix."""
    top, side = _titles(cells)
    body = cells.part(slice(int(top), None))
    if not top or len(body) < 3 - side or (values := _entries(body, side)) is None or not np.isfinite(values).all():
        return None
    if body.widths.max() == 1:  # one vertex with its neighbours, and then each of those alone
        return None
    titles = cells.words(0)[-len(body) :]
    if side and sorted(titles) == sorted(body.column(0)):
        # Under pandas' default titles and index, two or three edges are a square too.
        by_chance = len(body) < 4 and titles == list(map(str, range(len(body))))
        if (len(body) > 2 and not by_chance) or is_matrix(values):
            return _listing(cells, top, side, values)
    if len(body) < 3 or len(set(titles)) < len(titles) or names_ends(titles):
        return None
    if (body.widths != len(body) + side).any() or (side and len(set(body.column(0))) < len(body)):
        return None
    if is_matrix(values) and (side or not values.diagonal().any()):
        return _listing(cells, top, side, values)
    if len(body) > 3 and may_be_matrix(values):
        mend = "if so, give --format matrix; if not, name the two columns of ends with --columns A,B"
        raise cells.error(0, f"this looks like an adjacency matrix under its titles; {mend}")
    return None


def has_matrix_shape(body: Cells) -> bool:
    """Whether rows of one length, with no titles above them, could be a matrix."""
    side = int(body.widths[0]) - len(body)
    if side not in (0, 1) or len(body) + side < 3 or (values := _entries(body, bool(side))) is None:
        return False
    if side:
        return is_matrix(values) and not values.diagonal().any() and len(set(body.column(0))) == len(body)
    return may_be_matrix(np.nan_to_num(values, nan=0, posinf=0))


def _titles(cells: Cells) -> tuple[bool, bool]:
    """Whether the sizes of the table call for a row of titles, and for a column of them."""
    rows, first, width = len(cells), int(cells.widths[0]), int(cells.widths.max())
    if rows != width:
        return rows == width + 1 and first == width, rows == width - 1
    # A bare symmetric matrix repeats its first row in its first column too, but has an entry in the corner.
    corner = cells.words(0)[0]
    titled = first == width - 1 or (
        first == width and not is_real(corner) and corner.lower() not in ("true", "false", "na")
    )
    return titled and rows > 1, titled and rows > 1


def _entries(body: Cells, side: bool) -> Floats | Longs | None:
    n = len(body)
    if (body.widths == n + side).all() and (values := body.table(n + side)[:, int(side) :]).min() >= 0:
        return values
    columns = (body.column(side + column) for column in range(n))
    comma = "," if body.separator == b";" else "."
    try:
        return np.array([[float(_WORDS.get(cell.lower(), cell).replace(comma, ".")) for cell in c] for c in columns]).T
    except ValueError:
        return None


def _listing(cells: Cells, top: bool, side: bool, values: Floats | Longs) -> Listing:
    n = len(values)
    across = cells.words(0)[-n:]
    titles = cells.part(slice(int(top), None)).column(0) if side else across
    names: Sequence[Hashable] = typed_names(one_spelling(titles, cells.source.name)) if top or side else range(n)
    if len(set(names)) < n:
        raise cells.error(0, "two rows of the matrix have one name; give each its own")
    if top and side:
        order = column_order(titles, across)
        if order is None:
            cause = "the rows and the columns of this matrix have different titles"
            raise cells.error(0, f"{cause}; give both the same, or list its pairs, one a line")
        values = values[:, order]
    return from_dense(names, values, cells.source.name)
