"""Aligned cycles, and the two cycles that a chord makes of one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from planarcount._methods.nederlof.triangulation import Cycle

Chord = tuple[int, ...]  # a path with its ends on a cycle, and all else strictly inside


class Alignment(NamedTuple):
    """A cycle as four consecutive arcs, none empty."""

    left: tuple[int, ...]
    down: tuple[int, ...]
    right: tuple[int, ...]
    up: tuple[int, ...]

    @staticmethod
    def cut(cycle: Cycle, places: Sequence[int]) -> "Alignment":
        i, j, k = places
        return Alignment(cycle[:i], cycle[i:j], cycle[j:k], cycle[k:])

    @property
    def cycle(self) -> Cycle:
        return self.left + self.down + self.right + self.up


def alignments(
    cycle: Cycle, shortest: int = 1, each: Callable[[Sequence[int]], Iterable[int]] = iter
) -> Iterator[Alignment]:
    """Every alignment that starts at the cycle's first vertex, and has no arc with under `shortest` vertices."""
    last = len(cycle) - shortest
    for i in each(range(shortest, last - 2 * shortest + 1)):
        for j in each(range(i + shortest, last - shortest + 1)):
            for k in each(range(j + shortest, last + 1)):
                yield Alignment.cut(cycle, (i, j, k))


def by_quarters(cycle: Cycle, heavy: frozenset[int]) -> Alignment:
    """An alignment with a quarter of the four or more heavy vertices, rounded down, on each arc."""
    places = [i for i, v in enumerate(cycle) if v in heavy]
    return Alignment.cut(cycle, [places[quarter * len(places) // 4] for quarter in (1, 2, 3)])


def halves(cycle: Cycle, chord: Chord) -> tuple[Cycle, Cycle]:
    """The cycles around the parts of the interior on the chord's left and on its right."""
    start = cycle.index(chord[0])
    cycle = cycle[start:] + cycle[:start]
    end = cycle.index(chord[-1])
    return chord + cycle[end + 1 :], cycle[:end] + chord[:0:-1]
