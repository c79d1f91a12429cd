"""In a lattice, the paths around one middle vertex or edge are as many as around any other with equal surroundings."""

from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._host import Host
from planarcount._methods.search.shapes import Shape, as_rows
from planarcount._methods.tiles import FACE_SIDES, degree_counts, face_sides
from planarcount._methods.tiles.layout import Layout
from planarcount._native import Control

_LEAST_REGULAR = 0.6  # of the vertices must have a lattice's degree
_MOST_DEGREE = 12  # a hub would put much of the host into every ball near it
_COMPARING_SHARE = 0.1  # of the count's seconds
_MOST_COMPARING_SECONDS = 0.5  # a larger host is better cut into tiles first
_TURNING_SHARE = 0.3  # of the count at one middle, for comparing it turned and mirrored too


class Middles(NamedTuple):
    """A row of one or two vertices for each distinct middle, and how many are like it."""

    vertices: Ints
    times: Ints


def _radius(shape: Shape) -> int:
    """Both ends of a middle edge have halves as long as the first."""
    return shape.first.length if shape.has_middle_edge else max(shape.first.length, shape.second.length)


def comparing_seconds(host: Host, shape: Shape) -> float:
    """For one middle, in one numbering."""
    return _rates.SEARCH_COMPARING_SECONDS * min((_radius(shape) + 1) ** 2 * host.m / host.n, host.n)


def distinct_middles(host: Host, shape: Shape, seconds: float, control: Control) -> Middles | None:
    """None unless comparing them is cheap beside a count of so many seconds."""
    if shape.closed or shape.roots is not None or degree_counts(host)[list(FACE_SIDES)].max() < _LEAST_REGULAR * host.n:
        return None
    if host.degrees().max() > _MOST_DEGREE:
        return None
    radius, each = _radius(shape), comparing_seconds(host, shape)
    if each * (host.m if shape.has_middle_edge else host.n) > min(_COMPARING_SHARE * seconds, _MOST_COMPARING_SECONDS):
        return None
    middles = np.arange(host.n, dtype=np.int32)[:, None]
    if shape.has_middle_edge:
        middles = np.column_stack((host.sources(), host.target))[host.sources() < host.target]
    rankings = np.argsort(list(Layout(host, face_sides(host), control).orders()), axis=1)

    def merged(found: Middles, rankings: Ints) -> Middles:
        numbers = _native.alike_balls(control, host, as_rows(found.vertices), radius, as_rows(rankings))
        return Middles(
            found.vertices[np.unique(numbers, return_index=True)[1]], ints(np.bincount(numbers, found.times))
        )

    shifted = merged(Middles(middles, np.ones(len(middles), np.int32)), ints(rankings[:1]))
    worth_turning = each * len(rankings) < _TURNING_SHARE * seconds / len(middles)
    return merged(shifted, ints(rankings)) if worth_turning else shifted
