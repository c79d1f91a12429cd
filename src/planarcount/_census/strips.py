"""The counts of orbits as a job. A task takes a strip of breadth-first layers, within a margin of further layers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, Longs, ints, offsets
from planarcount._census.orbits import MOST_VERTICES, columns_of
from planarcount._census.ranked import Ranked, has_hubs, peeling_order
from planarcount._graph.csr import Csr
from planarcount._job import Job, Recipe, Task

LEAST_SLOTS = 200_000  # of a strip, which then takes long enough to hide a task's overhead
STRIP_OVER_MARGINS = 8  # margins are worked on twice, so they are kept to a small share
LOW_BITS = 63


class StripsRecipe(Recipe):
    # Places in breadth-first order: where a strip's first margin, the strip and its second margin begin, and their end.
    strips: list[list[int]]


class Counts(NamedTuple):
    low: Longs  # the table, but for the bits past LOW_BITS
    excess: Longs  # a row for each count that has such bits: its row and column, and the number that they make


def _is_small(host: Csr) -> bool:
    """Such a host is one strip, and is near enough in memory in its own order."""
    return len(host.target) < 2 * LEAST_SLOTS


def plan(host: Csr, k: int) -> StripsRecipe:
    """A host with few layers, as one with great hubs has, is a single strip."""
    if _is_small(host):
        return {"method": "strips", "strips": [[0, 0, host.n, host.n]]}
    order, distance = host.breadth_first()
    starts = np.append(np.flatnonzero(np.diff(distance[order], prepend=-1)), host.n)
    before = offsets(host.degrees()[order])[starts].astype(np.int64)
    layers, strips, first, size = len(starts) - 1, [], 0, LEAST_SLOTS
    while first < layers:
        leaves_enough = before[first] + 1.5 * size < before[-1]
        last = int(np.searchsorted(before, before[first] + size)) if leaves_enough else layers
        bounds = [max(first - k + 1, 0), first, last, min(last + k - 1, layers)]
        margin, strip, other_margin = np.diff(before[bounds])
        if last < layers and strip < STRIP_OVER_MARGINS * (margin + other_margin):
            size += size // 2 + 1
            continue
        strips.append(starts[bounds].tolist())
        first, size = last, LEAST_SLOTS
    return {"method": "strips", "strips": strips}


def job(host: Csr, k: int, listed: Bools | None, recipe: StripsRecipe) -> Job[Counts]:
    """With `listed`, the table has a row for each of those slots, and else for each vertex."""
    tasks = [Task(f"strip {strip[1]}-{strip[2]}", strip, strip[3] - strip[0] + 1) for strip in recipe["strips"]]
    row_of_slot = None if listed is None else np.cumsum(listed, dtype=np.int32) * listed - 1
    keeps_order = len(tasks) == 1 and _is_small(host)
    return Job(_Count(host, k, None if keeps_order else host.breadth_first()[0], row_of_slot), tasks, _joined)


@dataclass(frozen=True)
class _Count:
    host: Csr
    k: int
    order: Ints | None
    row_of_slot: Ints | None

    def __call__(self, strip: list[int], control: _native.Control) -> list[Ints | Longs]:
        """The numbers of the strip's rows, and their `Counts`."""
        begin, first, last, end = strip
        places = np.arange(begin, end, dtype=np.int32)
        if self.order is None:
            window, slots = self.host, np.arange(len(self.host.target), dtype=np.int32)
        else:
            window, slots = self.host.induced_slots(self.order[begin:end])
        if has_hubs(window, self.k):
            peeled = peeling_order(window)
            window, moved = window.induced_slots(peeled)
            places, slots = places[peeled], slots[moved]
        ranked, inside = Ranked.of(window), (first <= places) & (places < last)
        if self.row_of_slot is None:
            numbers = places if self.order is None else self.order[places[inside]]
            rows = Csr(ranked.start, slots if window is self.host else np.arange(len(slots), dtype=np.int32))
            rows = rows if inside.all() else rows.rows(ints(np.flatnonzero(inside)))
        else:
            row_of_slot = self.row_of_slot if window is self.host else self.row_of_slot.take(slots)
            arcs = np.flatnonzero((row_of_slot >= 0) & np.repeat(inside, ranked.degrees()))
            numbers, both = row_of_slot.take(arcs), np.column_stack((ints(arcs), ranked.twins.take(arcs))).ravel()
            rows = Csr(np.arange(0, len(both) + 1, 2, dtype=np.int32), both)
        in_turn = np.arange(len(numbers), dtype=np.int32)
        # The only strip writes its rows in their places, which saves a copy of the table.
        lines, numbers = (numbers, in_turn) if last - first == self.host.n else (in_turn, numbers)
        return [numbers, *self._solve(ranked, rows, lines, control)]

    def _solve(self, host: Ranked, rows: Csr, lines: Ints, control: _native.Control) -> Counts:
        by_edge = self.row_of_slot is not None
        columns = columns_of(self.k, by_edge)
        if not host.m:
            return Counts(np.zeros((rows.n, columns), np.int64), np.zeros((0, 3), np.int64))
        low, excess = (_native.small_orbits if self.k == 4 else _by_equations)(control, host, rows, lines, by_edge)
        low = low.view(np.int64)  # the bindings give "long long", which NumPy prints as a type apart
        cells, high = excess.reshape(-1, 2).T
        return Counts(low.reshape(-1, columns), np.column_stack((*np.divmod(cells, columns), high)))


def _by_equations(control: _native.Control, host: Ranked, rows: Csr, lines: Ints, by_edge: bool) -> tuple[Longs, Longs]:
    from planarcount._census.equations import equations
    from planarcount._census.primes import Primes

    system, primes = equations(by_edge), Primes(host, control)
    # A map places each further vertex next to one that it has placed, and an edge has two arcs.
    wide = 2 * int(host.degrees().max()) ** (MOST_VERTICES - 1 - by_edge) >> LOW_BITS > 0
    return _native.solve_orbits(control, host, rows, lines, system, [primes[name] for name in system.primes], wide)


def _joined(results: list[list[Longs]]) -> Counts:
    if len(results) == 1:
        return Counts(*results[0][1:])
    table = np.empty((sum(len(result[0]) for result in results), results[0][1].shape[1]), np.int64)
    excesses = []
    while results:  # each part is freed once it is copied
        numbers, low, excess = results.pop()
        table[numbers] = low
        excesses.append(np.column_stack((numbers[excess[:, 0]], excess[:, 1:])))
    return Counts(table, np.concatenate(excesses))
