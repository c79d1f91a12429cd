"""A host as a signed sum of distinct pieces, by cutting it and its windows for as long as anything repeats."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints, ints
from planarcount._host import Host
from planarcount._methods.base import Unsuited, outclassed
from planarcount._methods.tables.unfolding import frontier_widths
from planarcount._methods.tiles import face_sides
from planarcount._methods.tiles.cutting import Strata
from planarcount._methods.tiles.layout import Layout
from planarcount._methods.tiles.tracing import Tracer
from planarcount._native import Control

_MOST_SHARE = 0.8  # of the host's vertices in distinct pieces; past that, the host is better left whole
_SMALL = 64  # vertices; a piece of fewer is counted sooner than it is cut
_DIRECTIONS_TRIED = 2  # for each piece
_CUTTING_SHARE = 0.3  # of the time to beat
_UNTRACED = ints([])


class Unalike(Unsuited):
    """No time to beat would change this refusal."""


@dataclass
class Piece:
    vertices: Ints
    flat: bool
    times: int = 0
    first_value: int = 0  # if traced


def cutting_seconds(host: Host) -> float:
    """For one cut."""
    return _rates.TILES_CUT_SECONDS + _rates.TILES_SLOT_SECONDS * (host.n + len(host.target))


class Tiling:
    """Each cluster of up to `span` layers is in the pieces once, if they are counted by their `times`.

    With a tracer, `places` has those of the host's elements, as do `_add` and `_keep` of their part's.
    """

    def __init__(self, host: Host, span: int, control: Control, rival: float, tracer: Tracer | None = None) -> None:
        self._host, self._span, self._control, self._rival, self._tracer = host, span, control, rival, tracer
        self._sides = face_sides(host)
        self._found: dict[tuple[bytes, ...], Piece] = {}
        self._places: dict[tuple[bytes, ...], Ints] = {}  # of each piece's elements, numbered as in its key
        self._size = 0
        self.spent = 0.0  # seconds, by estimate
        self.places = self._add(host, np.arange(host.n, dtype=np.int32), 1)

    def pieces(self) -> list[Piece]:
        """The largest first. Each lists its vertices in the narrowest of its sweeps by rows.

        One whose signs cancel in the total is still needed where it lies.
        """
        needed = (piece for piece in self._found.values() if piece.times or self._tracer)
        return sorted(needed, key=lambda piece: -len(piece.vertices))

    def _add(self, part: Host, vertices: Ints, times: int) -> Ints:
        self.spent += cutting_seconds(part)
        outclassed(self.spent, _CUTTING_SHARE * self._rival)
        layout = Layout(part, self._sides, self._control)
        for lines in islice(layout.layerings(), _DIRECTIONS_TRIED if part.n >= _SMALL else 0):
            strata = Strata(part, lines, self._span, self._control)
            # A long window of the whole host may still repeat across. One of a window has been cut both ways.
            if windows := strata.windows(split_long=part is self._host):
                windows = [window for window in windows if len(window.vertices)]
                places = [
                    self._add(part.induced(own), vertices[own], times * sign * len(firsts))
                    for own, _, firsts, sign in windows
                ]
                return self._tracer.summed(part, strata, windows, places) if self._tracer else _UNTRACED
        return self._keep(part, layout, vertices, times)

    def _keep(self, part: Host, layout: Layout, vertices: Ints, times: int) -> Ints:
        """Equal pieces are told by their whole arrays, under the least of the lattice's numberings."""
        tracer = self._tracer
        self._require_room(part.n)
        orders = list(layout.orders())
        key, least = min((_arrays(part.induced(order)), i) for i, order in enumerate(orders))
        if key not in self._found:
            narrowest = min(orders, key=lambda order: np.logaddexp2.reduce(frontier_widths(part, order)))
            self._found[key] = Piece(vertices[narrowest], layout.flat)
            self._size += part.n
            self._require_room(self._size)
            if tracer:
                self._found[key].first_value = tracer.values
                self._places[key] = tracer.new_tile(part, narrowest)[tracer.elements(part, orders[least])]
        self._found[key].times += times
        return tracer.in_order(part, orders[least], self._places[key]) if tracer else _UNTRACED

    def _require_room(self, vertices: int) -> None:
        if vertices > _MOST_SHARE * self._host.n:
            raise Unalike("find enough windows of this host that are alike")


def _arrays(host: Host) -> tuple[bytes, ...]:
    return tuple(array.tobytes() for array in (host.start, host.target, host.colour, host.kind, host.zone))
