"""Row sweeps of square, triangular and honeycomb lattices, however numbered, with defects, and flat or rolled up.

The faces are laid out in the plane one beside another, as regular polygons. That gives coordinates, and so rows.
"""

from cmath import exp, pi
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr

Points = NDArray[np.complex128]

_FACE_SIDES = {3: 6, 4: 4, 6: 3}  # in a lattice with this greatest degree
_LEAST_COVERED = 0.6  # of the faces must be regular, and of the vertices must lie on those laid out
_NEAR = 1e-4  # of an edge's length: far above rounding errors, and far below any gap between rows
_WIDER = 1.2  # a direction whose frontiers are so many times wider than another's is not worth scoring


def _cycles(graph: Csr, sides: int) -> Ints:
    """Each cycle of this length once, as a row."""
    walks = np.arange(graph.n, dtype=np.int32)[:, None]
    for _ in range(sides - 1):
        onward = graph.rows(walks[:, -1])
        walks, heads = walks[onward.sources()], onward.target
        new = (heads > walks[:, 0]) & (walks != heads[:, None]).all(axis=1)
        walks = np.column_stack((walks[new], heads[new]))
    onward = graph.rows(walks[:, -1])
    walks = walks[onward.sources()]
    return ints(walks[(onward.target == walks[:, 0]) & (walks[:, 1] < walks[:, -1])])


def _faces(graph: Csr) -> list[list[int]]:
    """The regular faces, if their number and the degrees are those of a lattice."""
    sides = _FACE_SIDES.get(int(graph.degrees().max(initial=0)))
    if sides is None:
        return []
    cycles = _cycles(graph, sides)
    most_faces = graph.m - graph.n + 2  # by Euler's formula
    return list(cycles.tolist()) if _LEAST_COVERED * most_faces <= len(cycles) < most_faces else []


class _Patch:
    """The faces that can be reached from a first one across edges, which are taken out of `beside`."""

    def __init__(self, first: list[int], beside: dict[tuple[int, int], list[list[int]]]) -> None:
        self.place: dict[int, complex] = {}
        self.periods: list[complex] = []  # between two places of one vertex, in a host that is rolled up
        self.flat = True
        turn = exp(2j * pi / len(first))
        steps: dict[tuple[int, int], complex] = {}
        waiting = [(first, first[0], first[1], 0j, 1 + 0j)]
        for face, tail, head, at, step in waiting:
            if (tail, head) in steps:
                continue
            start = face.index(tail)
            around = face[start:] + face[: start + 1]
            if around[1] != head:
                around.reverse()
            for u, v in pairwise(around):
                steps[u, v] = step
                if abs(steps.get((v, u), -step) + step) > _NEAR:
                    self.flat = False
                    return
                if abs(period := at - self.place.setdefault(u, at)) > _NEAR:
                    self.periods.append(period)
                at += step
                others = beside.pop((min(u, v), max(u, v)), ())
                waiting += [(other, v, u, at, -step) for other in others if other is not face]
                step *= turn


def _largest_patch(graph: Csr) -> _Patch | None:
    beside: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    faces = _faces(graph)
    for face in faces:
        for u, v in zip(face, face[1:] + face[:1], strict=True):
            beside[min(u, v), max(u, v)].append(face)
    for face in faces:
        if (face[0], face[1]) in beside:
            patch = _Patch(face, beside)
            if not patch.flat:
                return None
            if len(patch.place) >= _LEAST_COVERED * graph.n:
                return patch
    return None


def _rolled_up(points: Points, periods: list[complex]) -> tuple[Points, list[complex]]:
    """The points within one period each way, and the directions of the periods."""
    first = min(periods, key=abs)
    second = min((p for p in periods if abs((p / first).imag) > _NEAR), key=abs, default=None)
    if second is not None:
        points = points - second * np.floor((points / first).imag / (second / first).imag + _NEAR)
    across = second or 1j * first
    points = points - first * np.floor((points / across).imag / (first / across).imag + _NEAR)
    return points, [first / abs(first), across / abs(across)]


def _completed(graph: Csr, order: Ints) -> Ints:
    """Each vertex that is missing goes right after its first neighbour."""
    if len(order) == graph.n:
        return order
    time = np.full(graph.n, np.inf)
    time[order] = np.arange(len(order))
    missing = ints(np.flatnonzero(np.isinf(time) & (graph.degrees() > 0)))
    while len(missing):
        rows = graph.rows(missing)
        time[missing] = np.minimum.reduceat(time[rows.target], rows.start[:-1]) + 1 / graph.n
        still = missing[np.isinf(time[missing])]
        if len(still) == len(missing):
            break
        missing = still
    return ints(np.argsort(time, kind="stable"))


def frontier_widths(graph: Csr, order: Ints) -> Ints:
    """After each step, how many later vertices have an eliminated neighbour."""
    time = np.empty(graph.n, np.int32)
    time[order] = np.arange(graph.n)
    reached = time.copy()
    linked = graph.degrees() > 0
    reached[linked] = np.minimum(time[linked], np.minimum.reduceat(time[graph.target], graph.start[:-1][linked]))
    return ints(np.cumsum(np.bincount(reached, minlength=graph.n) - 1))


def _sweeps(graph: Csr, vertices: Ints, points: Points) -> Iterator[tuple[float, Ints]]:
    """With rows along the real axis, from each corner. Each comes with the logarithm of its sum of 2^width."""
    row, along = np.rint(points.imag / _NEAR), points.real
    for down, back in product((1, -1), repeat=2):
        order = _completed(graph, vertices[np.lexsort((back * along, down * row))])
        yield float(np.logaddexp2.reduce(frontier_widths(graph, order))), order


def row_sweeps(graph: Csr) -> list[Ints]:
    """The best sweep in each good direction, with rows along edges first. There are none if this is no lattice."""
    patch = _largest_patch(graph)
    if patch is None:
        return []
    vertices, points = ints(list(patch.place)), np.array(list(patch.place.values()))
    if patch.periods:
        points, directions = _rolled_up(points, patch.periods)
    else:
        is_square = np.abs(points - points.round()).max() < _NEAR
        degrees = (0, 90, 45, 135) if is_square else (0, 60, 120, 30, 90, 150)
        directions = [exp(1j * pi * angle / 180) for angle in degrees]
    best = [min(_sweeps(graph, vertices, points / direction), key=lambda found: found[0]) for direction in directions]
    least = min(bits for bits, _ in best)
    return [order for bits, order in best if bits <= _WIDER * least]
