"""The planarity test, and the plane graph that it finds."""

from dataclasses import dataclass

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Floats, Ints, Longs, ints
from planarcount._graph.csr import Csr


def is_planar(csr: Csr) -> bool:
    """Whether the graph has a drawing in the plane without crossings.

    >>> tails, heads = map(ints, np.triu_indices(5, 1))
    >>> is_planar(Csr.from_edges(5, tails, heads)), is_planar(Csr.from_edges(5, tails[1:], heads[1:]))
    (False, True)
    """
    too_dense = csr.n > 2 and csr.m > 3 * csr.n - 6
    return not too_dense and _native.is_planar(csr)


@dataclass(frozen=True, eq=False)
class Plane:
    """A graph with a drawing. `around` has each row's slots in clockwise order, and `twin` each slot's other end."""

    graph: Csr
    around: Ints
    twin: Ints
    bridge: Bools  # for each slot


def embed(csr: Csr) -> Plane | None:
    """A drawing without crossings, or None if there is none.

    Blocks meet in their longest faces, so that none is hidden in a small face of another.
    """
    found = _native.embed(csr)
    if found is None:
        return None
    following, block = found
    twin = _native.twin_slots(csr)
    around = _native.cycles_of(following)[1]
    keys = csr.sources().astype(np.int64) << 32 | block[around]
    by_block = np.argsort(keys, kind="stable")
    around = around[by_block]
    starts = ints(np.append(np.flatnonzero(np.diff(keys[by_block], prepend=-1)), len(around)))
    faces = faces_of(around, starts, twin)
    merit = np.empty(len(around), np.int64)
    merit[faces.target] = (faces.degrees().astype(np.int64) << 32 | np.arange(faces.n))[faces.sources()]
    bridge = np.bincount(block, minlength=len(block))[block] == 2
    return Plane(csr, _turned_to_best(Csr(starts, around), merit[around]), twin, bridge)


def following_in(around: Ints, starts: Ints) -> Ints:
    """Each slot's successor, if the slots from each start to the next go round one vertex."""
    filled = np.diff(starts) > 0
    onward = np.arange(1, len(around) + 1)
    onward[starts[1:][filled] - 1] = starts[:-1][filled]
    following = np.empty_like(around)
    following[around] = around[onward]
    return following


def faces_of(around: Ints, starts: Ints, twin: Ints) -> Csr:
    """The slots that have each face on their left, in the order in which they go round it."""
    return Csr(*_native.cycles_of(following_in(around, starts)[twin]))


def _turned_to_best(rings: Csr, merit: Longs | Floats) -> Ints:
    """Each row, turned so that it starts with an entry of greatest merit."""
    row = rings.sources()
    first, length = rings.start[row], rings.degrees()[row]
    turn = best_in_rows(rings.start, merit)[row] - first
    return rings.target[ints(first + (np.arange(len(row)) - first + turn) % length)]


def best_in_rows(starts: Ints, merit: Longs | Floats) -> Ints:
    """For each row, none of them empty, the place of its first entry of greatest merit."""
    if not len(merit):
        return ints([])
    is_best = merit == np.repeat(np.maximum.reduceat(merit, starts[:-1]), np.diff(starts))
    places = np.flatnonzero(is_best)
    return ints(places[np.searchsorted(places, starts[:-1])])
