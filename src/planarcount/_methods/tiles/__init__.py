"""For a lattice: the few distinct windows that make it up, each counted once by another method."""

from math import isqrt

import numpy as np

from planarcount._arrays import Longs
from planarcount._host import Host
from planarcount._query import Query

FACE_SIDES = {3: 6, 4: 4, 6: 3}  # of the lattice whose vertices have this degree
_LEAST_REGULAR = 0.8  # of the vertices must have that degree
_LEAST_SQUARES = 4  # of the span; a smaller host is no larger than its distinct windows


def degree_counts(host: Host) -> Longs:
    return np.bincount(host.degrees(), minlength=max(FACE_SIDES) + 1)


def face_sides(host: Host) -> int:
    """Those of the lattice that its degrees suggest."""
    counts = degree_counts(host)
    return FACE_SIDES[max(FACE_SIDES, key=lambda degree: counts[degree])]


def looks_promising(query: Query) -> bool:
    """Whether the host has the degrees of a lattice, and is large for the pattern."""
    host = query.host
    if host.n < _LEAST_SQUARES * query.family.span(query.rules.induced) ** 2:
        return False
    return bool(degree_counts(host)[list(FACE_SIDES)].max() >= _LEAST_REGULAR * host.n)


def may_be_grid(host: Host) -> bool:
    """Whether it has the degrees of a rectangular grid, whose rows and columns solve a quadratic."""
    corners, rim = degree_counts(host)[2:4].tolist()
    sides = 2 * host.n - host.m
    square = sides * sides - 4 * host.n
    return not host.marked and corners == 4 and rim == 2 * sides - 8 and square >= 0 and isqrt(square) ** 2 == square
