"""In a lattice, the paths around one middle vertex or edge are as many as around any other with equal surroundings."""

from typing import NamedTuple, TypedDict

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints, offsets
from planarcount._graph.csr import Csr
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
    likeness: "Likeness"


class Likeness(TypedDict):
    """Middles that are equal when shifted form a group, and groups that are equal when turned a class."""

    groups: Ints  # each middle's
    classes: Ints  # each group's
    ranking: Ints  # the one under which each group shows its class
    rankings: Ints  # of the host's vertices, end to end


class Alike(NamedTuple):
    """See `Alike` in native/search/alike.hpp."""

    middles: Csr
    radius: int
    rankings: Csr
    groups: Csr
    classes: Csr
    ranking: Ints

    @staticmethod
    def of(host: Host, shape: Shape, likeness: Likeness) -> "Alike":
        def members(numbers: Ints) -> Csr:
            return Csr(offsets(np.bincount(numbers)), ints(np.argsort(numbers, kind="stable")))

        middles, rankings = as_rows(_middles(host, shape)), as_rows(likeness["rankings"].reshape(-1, host.n))
        groups, classes = members(likeness["groups"]), members(likeness["classes"])
        return Alike(middles, _radius(shape), rankings, groups, classes, ints(likeness["ranking"]))


def _middles(host: Host, shape: Shape) -> Ints:
    if shape.has_middle_edge:
        edges: Ints = np.column_stack((host.sources(), host.target))[host.sources() < host.target]
        return edges
    return np.arange(host.n, dtype=np.int32)[:, None]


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
    middles = _middles(host, shape)
    rankings = ints(np.argsort(list(Layout(host, face_sides(host), control).orders()), axis=1))

    def merged(centres: Ints, rankings: Ints) -> tuple[Ints, Ints, Ints]:
        """The first of each kind, each centre's kind, and its ranking."""
        found = _native.alike_balls(control, host, as_rows(centres), radius, as_rows(rankings))
        kinds, ranking = np.divmod(found, len(rankings))
        return centres[np.unique(kinds, return_index=True)[1]], kinds, ranking

    distinct, groups, _ = merged(middles, rankings[:1])
    if each * len(rankings) < _TURNING_SHARE * seconds / len(middles):
        distinct, classes, ranking = merged(distinct, rankings)
    else:
        classes, ranking, rankings = ints(np.arange(len(distinct))), np.zeros(len(distinct), np.int32), rankings[:1]
    likeness = Likeness(groups=groups, classes=classes, ranking=ranking, rankings=rankings.ravel())
    return Middles(distinct, ints(np.bincount(classes[groups])), likeness)
