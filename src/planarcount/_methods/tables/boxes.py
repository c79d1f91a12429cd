"""The cover of a rectangular grid by boxes, known in physics as the finite lattice method.

Rows and columns are two layerings, and no edge crosses both. So a cluster's height and width together are bounded,
one of them by half of what a single layering allows, and all boxes of one shape are equal.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import isqrt

import numpy as np

from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._goals import ByEdge, ByVertex
from planarcount._graph import named
from planarcount._graph.csr import Csr
from planarcount._host import Host
from planarcount._job import Plain
from planarcount._methods.tables.windows import Cover, Window

_WAYS = ((0, 1), (1, 0), (0, -1), (-1, 0))  # steps down and across
_Blocks = dict[tuple[int, ...], ByVertex]  # for each shape of box


def grid_cells(host: Host) -> Ints | None:
    """The vertex in each row and column, if the host is a rectangular grid, however it is numbered."""
    sides = 2 * host.n - host.m  # rows + columns
    gap = isqrt(max(sides * sides - 4 * host.n, 0))
    rows, columns = (sides - gap) // 2, (sides + gap) // 2
    if rows < 3 or rows * columns != host.n or rows + columns != sides:
        return None
    corners = ints(np.flatnonzero(host.degrees() == 2))
    if len(corners) != 4:
        return None
    first = host.breadth_first(corners[:1])[1]
    beside = corners[first[corners] == columns - 1]
    if not len(beside) or first.min() < 0:
        return None
    row = (first + host.breadth_first(beside[:1])[1] - (columns - 1)) // 2
    column = first - row
    if row.min() < 0 or row.max() >= rows or column.min() < 0 or column.max() >= columns:
        return None
    cells = np.full((rows, columns), -1, np.int32)
    cells[row, column] = np.arange(host.n)
    # The cells are all taken, and there are as many edges as the grid has; so it is enough that each is one step.
    degrees = host.degrees()
    steps = sum(np.abs(np.repeat(axis, degrees) - axis[host.target]) for axis in (row, column))
    return cells if cells.min() >= 0 and np.all(steps == 1) else None


def _by_way(host: Host, cells: Wholes) -> Iterator[tuple[tuple[int, int], Bools]]:
    """The slots that point each way."""
    row, column = np.divmod(np.argsort(cells, axis=None), cells.shape[1])
    down, across = (axis[host.target] - axis[host.sources()] for axis in (row, column))
    for way in _WAYS:
        yield way, (down == way[0]) & (across == way[1])


class Boxes(Cover):
    def __init__(self, host: Host, cells: Ints, extent: int) -> None:
        super().__init__(host)
        self.cells, self._extent = cells, extent

    def _terms(self, height: int, width: int) -> Iterator[tuple[int, int, int, int, int]]:
        """A box's part in the sum, as (sign, first row, first column, rows, columns) of the places where it counts.

        The clusters that touch all four sides of a box are those of the box, less those of the box with one side
        moved in, plus those with two, and so on. Here each box collects its signs from the boxes around it.
        """
        rows, columns = self.cells.shape
        for top, bottom, left, right in product((0, 1), repeat=4):
            outer_height, outer_width = height + top + bottom, width + left + right
            if outer_height <= rows and outer_width <= columns and outer_height + outer_width - 2 <= self._extent:
                sign = (-1) ** (top + bottom + left + right)
                yield sign, top, left, rows - outer_height + 1, columns - outer_width + 1

    def _shapes(self) -> Iterator[tuple[int, int]]:
        """The boxes whose signs do not cancel: those near the largest extent, or as long as the grid."""
        rows, columns = self.cells.shape
        for height in range(1, min(rows, self._extent + 1) + 1):
            widest = min(columns, self._extent + 2 - height)
            for width in range(max(widest - 3, 1), widest + 1):
                if height + width + 2 > self._extent or (height >= rows - 1 and width >= columns - 1):
                    yield height, width

    def windows(self) -> list[Window]:
        times: Counter[tuple[int, int]] = Counter()
        for shape in self._shapes():
            times[max(shape), min(shape)] += sum(sign * a * b for sign, _, _, a, b in self._terms(*shape))
        return [Window([a, b], number, a * b, a * b * 2.0**b) for (a, b), number in sorted(times.items())]

    def largest(self) -> list[tuple[int, int]]:
        """Shapes, of which every cluster fits at least one."""
        rows, columns = self.cells.shape
        return [(h, min(columns, self._extent + 2 - h)) for h in range(1, min(rows, self._extent + 1) + 1)]

    def host(self, where: Plain) -> Host:
        box = named.build([named.Term(1, "grid", tuple(where))], "a box")
        return Host.plain(Csr.from_edges(len(box.names), box.tails, box.heads))

    def orders(self, where: Plain) -> list[Ints] | None:
        return [np.arange(where[0] * where[1], dtype=np.int32)]

    def spread(self, windows: list[Window], counts: list[ByVertex]) -> ByVertex:
        blocks = {tuple(window.where): own.reshape(window.where) for window, own in zip(windows, counts, strict=True)}
        return self._summed(blocks, blocks)

    def spread_edges(self, windows: list[Window], counts: list[ByEdge]) -> ByEdge:
        """The slots that point one way are counted at their vertices."""
        blocks: dict[tuple[int, int], _Blocks] = {way: {} for way in _WAYS}
        for window, own in zip(windows, counts, strict=True):
            box = self.host(window.where)
            for way, slots in _by_way(box, np.arange(box.n).reshape(window.where)):
                block = np.zeros(box.n, object)
                block[box.sources()[slots]] = own[slots]
                blocks[way][tuple(window.where)] = block.reshape(window.where)
        total = np.zeros(len(self.whole.target), object)
        for (down, across), slots in _by_way(self.whole, self.cells):
            total[slots] = self._summed(blocks[down, across], blocks[across, down])[self.whole.sources()[slots]]
        return total

    def _summed(self, blocks: _Blocks, turned: _Blocks) -> ByVertex:
        """A box that is wider than high takes its block from `turned`."""
        rows, columns = self.cells.shape
        # A block added at a whole rectangle of places is added at four corners, and then summed along both axes.
        changes = np.zeros((rows + 1, columns + 1), object)
        for height, width in self._shapes():
            block = blocks[height, width] if height >= width else turned[width, height].T
            corners: Counter[tuple[int, int]] = Counter()
            for sign, top, left, down, across in self._terms(height, width):
                for i, j in product((0, 1), repeat=2):
                    corners[top + i * down, left + j * across] += sign * (-1) ** (i + j)
            for (top, left), sign in corners.items():
                if sign:
                    changes[top : top + height, left : left + width] += block * sign
        total = np.zeros(self.whole.n, object)
        total[self.cells] = changes.cumsum(axis=0).cumsum(axis=1)[:rows, :columns]
        return total
