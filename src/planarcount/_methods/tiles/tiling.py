"""A host as a signed sum of distinct pieces, by cutting it and its windows for as long as anything repeats."""

from itertools import islice

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.base import Unsuited, outclassed
from planarcount._methods.tables.unfolding import frontier_widths
from planarcount._methods.tiles import face_sides
from planarcount._methods.tiles.cutting import Piece, Strata
from planarcount._methods.tiles.layout import Layout
from planarcount._native import Control

_MOST_SHARE = 0.6  # of the host's vertices in distinct pieces; past that, the host is better left whole
_SMALL = 64  # vertices; a piece of fewer is counted sooner than it is cut
_DIRECTIONS_TRIED = 2  # for each piece
_CUTTING_SHARE = 0.3  # of the time to beat


def cutting_seconds(host: Host) -> float:
    """For one cut."""
    return _rates.TILES_CUT_SECONDS + _rates.TILES_SLOT_SECONDS * (host.n + len(host.target))


class Tiling:
    """Each cluster of up to `span` layers is in the pieces once, if they are counted by their `times`."""

    def __init__(self, host: Host, span: int, control: Control, rival: float) -> None:
        self._host, self._span, self._control, self._rival = host, span, control, rival
        self._sides = face_sides(host)
        self._found: dict[tuple[bytes, ...], Piece] = {}
        self._size = 0
        self.spent = 0.0  # seconds, by estimate
        self._add(host, np.arange(host.n, dtype=np.int32), 1)

    def pieces(self) -> list[Piece]:
        """The largest first. Each lists its vertices in the narrowest of its sweeps by rows."""
        return sorted((piece for piece in self._found.values() if piece.times), key=lambda piece: -len(piece.vertices))

    def _add(self, part: Host, vertices: Ints, times: int) -> None:
        self.spent += cutting_seconds(part)
        outclassed(self.spent, _CUTTING_SHARE * self._rival)
        layout = Layout(part, self._sides, self._control)
        for lines in islice(layout.layerings(), _DIRECTIONS_TRIED if part.n >= _SMALL else 0):
            # A long window of the whole host may still repeat across. One of a window has been cut both ways.
            if pieces := Strata(part, lines, self._span).pieces(split_long=part is self._host):
                for piece in pieces:
                    if len(piece.vertices):
                        self._add(part.induced(piece.vertices), vertices[piece.vertices], times * piece.times)
                return
        self._keep(part, layout, vertices, times)

    def _keep(self, part: Host, layout: Layout, vertices: Ints, times: int) -> None:
        """Equal pieces are told by their whole arrays, under the least of the lattice's numberings."""
        limit = _MOST_SHARE * self._host.n
        if part.n <= limit:
            orders = list(layout.orders())
            key = min(_arrays(part.induced(order)) for order in orders)
            if key not in self._found:
                narrowest = min(orders, key=lambda order: np.logaddexp2.reduce(frontier_widths(part, order)))
                self._found[key] = Piece(vertices[narrowest], 0)
                self._size += part.n
            self._found[key] = Piece(self._found[key].vertices, self._found[key].times + times)
        if max(self._size, part.n) > limit:
            raise Unsuited("find enough windows of this host that are alike")


def _arrays(host: Host) -> tuple[bytes, ...]:
    return tuple(array.tobytes() for array in (host.start, host.target, host.colour, host.kind, host.zone))
