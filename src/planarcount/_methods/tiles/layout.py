"""A host's places in a lattice, and the straight layerings that they give.

Places are only a guess, as the host may have any defect. A layering is checked against every edge before it is used.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Longs, ints, offsets
from planarcount._host import Host
from planarcount._native import Control

# Each direction is the weights of x and y. No edge of the lattice changes the weighted sum by more than one.
_SQUARE_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))
_HEXAGONAL_DIRECTIONS = ((1, 0), (0, 1), (1, -1))
_ZIGZAGS = ((2, -1), (-1, 2), (1, 1))  # in a honeycomb, these sums grow by _ZIGZAG_PITCH from one zigzag to the next
_ZIGZAG_PITCH = 3
_QUARTER_TURN, _SIXTH_TURN = ((0, 1), (-1, 0)), ((1, 1), (-1, 0))
_FIRST_SEEDS = 1 << 14  # vertices; nearly always, one of these is as good a seed as any
_LEAST_RING = 3  # layers; with fewer, forward and back are the same


@dataclass(frozen=True, eq=False)
class Lines:
    """Each vertex's line, from 0, and its place along that. If `cyclic`, the first line follows the last."""

    line: Ints
    count: int
    cyclic: bool
    along: Ints

    def rises(self, host: Host) -> Ints:
        """How many lines each slot leads forward."""
        rises = self.line[host.target] - np.repeat(self.line, host.degrees())
        return ints((rises + self.count // 2) % self.count - self.count // 2 if self.cyclic else rises)

    def layering(self, host: Host) -> "Lines | None":
        """With lines merged wherever an edge leaps over some, so that edges join only equal or adjacent ones."""
        rises = self.rises(host)
        if rises.min(initial=0) >= -1 and rises.max(initial=0) <= 1:
            return self if self.count >= _LEAST_RING else None
        leaping = rises > 1
        starts = np.repeat(self.line, host.degrees())[leaping]
        laps = 2 * self.count + 1
        leaps = np.cumsum(
            np.bincount(starts + 2, minlength=laps) - np.bincount(starts + rises[leaping] + 1, None, laps)
        )
        begins_layer = leaps[: 2 * self.count].reshape(2, -1).sum(axis=0) == 0
        count = int(begins_layer.sum())
        if count < _LEAST_RING:
            return None
        merged = Lines(ints((np.cumsum(begins_layer) - 1) % count)[self.line], count, self.cyclic, self.along)
        return merged if np.abs(merged.rises(host)).max() <= 1 else None


class Layout:
    def __init__(self, host: Host, sides: int, control: Control) -> None:
        self._host, self._sides = host, sides
        places, self._hops, periods = _native.unfold(control, host, sides, _seed(host, sides))
        self._places, self._periods = places.reshape(-1, 2), periods.reshape(-1, 2)
        self._x, self._y = np.ascontiguousarray(self._places.T)

    @property
    def flat(self) -> bool:
        """Whether it is not rolled up."""
        return not len(self._periods)

    def _coordinate(self, direction: tuple[int, int]) -> tuple[Ints, int]:
        """A weighted sum of x and y, and the modulus that it is known to, or 0."""
        modulus = int(np.gcd.reduce(self._periods @ direction, initial=0))
        values = self._x * direction[0] + self._y * direction[1]
        return (values % modulus if modulus else values - values.min()), modulus

    def _along(self, direction: tuple[int, int]) -> Ints:
        """The coordinate across this direction whose modulus is the least in the way. A borrowed place comes later."""
        others = [other for other in self._directions if other[0] * direction[1] != other[1] * direction[0]]
        moduli = [int(np.gcd.reduce(self._periods @ other, initial=0)) or self._host.n for other in others]
        return ints(2 * self._coordinate(others[moduli.index(max(moduli))])[0] + (self._hops != 0))

    @cached_property
    def _directions(self) -> tuple[tuple[int, int], ...]:
        if self._sides == 4:
            return _SQUARE_DIRECTIONS
        return _HEXAGONAL_DIRECTIONS + (_ZIGZAGS if self._sides == 6 else ())

    def _lines(self, direction: tuple[int, int]) -> tuple[Ints, int]:
        values, modulus = self._coordinate(direction)
        if self._sides == 6 and direction in _ZIGZAGS:
            between_zigzags = int(np.bincount(values % _ZIGZAG_PITCH, minlength=_ZIGZAG_PITCH).argmin())
            values, modulus = (values - between_zigzags) // _ZIGZAG_PITCH, modulus // _ZIGZAG_PITCH
            values = values % modulus if modulus else values - values.min()
        return values, modulus

    def layerings(self) -> Iterator[Lines]:
        """First those with the most vertices in lines of equal size."""

        def repetition(direction: tuple[int, int]) -> int:
            sizes = np.bincount(self._lines(direction)[0]).tolist()
            return sum(sizes) - sum(set(sizes))

        for direction in sorted(self._directions, key=repetition, reverse=True):
            line, modulus = self._lines(direction)
            lines = Lines(line, modulus or int(line.max()) + 1, modulus > 0, self._along(direction))
            if layering := lines.layering(self._host):
                yield layering

    def orders(self) -> Iterator[Ints]:
        """The vertices row by row, in each way that the lattice can be turned or mirrored."""
        turn, turns = (_QUARTER_TURN, 4) if self._sides == 4 else (_SIXTH_TURN, 6)
        places: Longs = self._places.astype(np.int64)
        for _ in range(turns):
            for x, y in (places.T, places.T[::-1]):
                yield ints(np.lexsort((self._hops, x, y)))
            places = places @ turn


def _seed(host: Host, sides: int) -> int:
    """The first of the vertices with the most neighbours of the lattice's degree, up to that many."""
    full = 2 * sides // (sides - 2)
    regular = host.degrees() == full
    for end in (min(_FIRST_SEEDS, host.n), host.n):
        sums = offsets(regular[host.target[: host.start[end]]])
        neighbours = np.minimum(np.diff(sums[host.start[: end + 1]]), full)
        if neighbours.max() == full:
            break
    return int(neighbours.argmax())
