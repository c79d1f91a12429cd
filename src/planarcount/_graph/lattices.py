"""The named lattices. Each has cells of a grid as its vertices, numbered row by row."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Floats, Longs

Edges = tuple[Longs, Longs]


class Lattice(NamedTuple):
    """`dimensions` gives the vertices and edges without building. Each function needs a size with no 0 in it."""

    dimensions: Callable[..., tuple[int, int]]
    edges: Callable[..., Edges]
    positions: Callable[..., Floats]
    numbers: int = 2  # in its size
    closed: tuple[str, ...] = ()  # which of "rows" and "columns" are counted around a cycle


def _cells(rows: int, columns: int) -> Longs:
    return np.arange(rows * columns, dtype=np.int64).reshape(rows, columns)


def _joined(*groups: Edges) -> Edges:
    tails, heads = zip(*groups, strict=True)
    return np.concatenate(tails, axis=None), np.concatenate(heads, axis=None)


def _along_rows(cells: Longs) -> Edges:
    return cells[:, :-1], cells[:, 1:]


def _along_columns(cells: Longs) -> Edges:
    return cells[:-1], cells[1:]


def _grid(rows: int, columns: int) -> Edges:
    cells = _cells(rows, columns)
    return _joined(_along_rows(cells), _along_columns(cells))


def _triangular(rows: int, columns: int) -> Edges:
    cells = _cells(rows, columns)
    return _joined(_grid(rows, columns), (cells[:-1, :-1], cells[1:, 1:]))


def _honeycomb(rows: int, columns: int) -> Edges:
    cells = _cells(rows, columns)
    even = np.indices((rows - 1, columns)).sum(axis=0) % 2 == 0
    return _joined(_along_rows(cells), (cells[:-1][even], cells[1:][even]))


def _cylinder(rows: int, columns: int) -> Edges:
    cells = _cells(rows, columns)
    return _joined(_grid(rows, columns), (cells[:, -1], cells[:, 0]))


def _torus(rows: int, columns: int) -> Edges:
    cells = _cells(rows, columns)
    return _joined(_cylinder(rows, columns), (cells[-1], cells[0]))


def _diamond(order: int) -> Longs:
    """A square of cells, with -1 for those outside the Aztec diamond."""
    from_centre = np.abs(np.arange(2 * order) - order + 0.5)
    inside = from_centre[:, None] + from_centre <= order
    return np.where(inside, np.cumsum(inside).reshape(inside.shape) - 1, -1).astype(np.int64)


def _aztec(order: int) -> Edges:
    cells = _diamond(order)
    tails, heads = _joined(_along_rows(cells), _along_columns(cells))
    inside = (tails >= 0) & (heads >= 0)
    return tails[inside], heads[inside]


def _flat(rows: int, columns: int) -> Floats:
    row, column = np.divmod(np.arange(rows * columns), columns)
    return np.column_stack((column, -row)).astype(np.float64)


def _flat_diamond(order: int) -> Floats:
    return _flat(2 * order, 2 * order)[_diamond(order).ravel() >= 0]


def _rings(rows: int, columns: int, twist: float = 0.0) -> Floats:
    """Each row on a circle around the one before. From first to last, they turn by `twist` columns."""
    row, column = np.divmod(np.arange(rows * columns), columns)
    angle = 2 * np.pi * (column + twist * row / rows) / columns
    radius = row + max(columns / (2 * np.pi), 1)
    return np.column_stack((radius * np.cos(angle), radius * np.sin(angle)))


def _twisted_rings(rows: int, columns: int) -> Floats:
    """A straight column would hide the edge that closes it."""
    return _rings(rows, columns, twist=1.0)


LATTICES = {
    "grid": Lattice(lambda r, c: (r * c, 2 * r * c - r - c), _grid, _flat),
    "triangular": Lattice(lambda r, c: (r * c, 3 * r * c - 2 * r - 2 * c + 1), _triangular, _flat),
    "honeycomb": Lattice(lambda r, c: (r * c, r * (c - 1) + ((r - 1) * c + 1) // 2), _honeycomb, _flat),
    "cylinder": Lattice(lambda r, c: (r * c, 2 * r * c - c), _cylinder, _rings, closed=("columns",)),
    "torus": Lattice(lambda r, c: (r * c, 2 * r * c), _torus, _twisted_rings, closed=("rows", "columns")),
    "aztec": Lattice(lambda n: (2 * n * (n + 1), 4 * n * n), _aztec, _flat_diamond, numbers=1),
}
