"""Lines that share an edge run side by side, as on a map of a metro. Shifts are in points, so they survive a zoom."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from planarcount._arrays import Floats

# Lanes are counted from the same side along a straight road, unless it runs square to this, as no lattice's does.
_FORWARD = np.array([np.cos(0.4), np.sin(0.4)])
_MOST_MITRE = 2.0  # times the shift, at a sharp bend
_TINY = 1e-300


@dataclass(frozen=True)
class Outline:
    """A copy, by the numbers of its host vertices, and with a line for each edge."""

    vertices: list[int]
    edges: list[tuple[int, int]]
    lines: Sequence[Floats]


class Shifted(LineCollection):
    """Lines whose points are each moved by a shift when drawn."""

    def __init__(self, lines: Any, moved: Sequence[tuple[Floats, Floats]], **style: Any) -> None:
        super().__init__(lines, **style)
        self._moved = moved

    def as_drawn(self) -> list[Floats]:
        assert self.axes is not None
        per_unit = np.diag(self.get_transform().get_affine().get_matrix())[:2] * 72 / self.axes.figure.dpi
        return [points + shifts / per_unit for points, shifts in self._moved]

    def draw(self, renderer: Any) -> None:
        lines = self.get_segments()
        self.set_segments(self.as_drawn())
        super().draw(renderer)
        self.set_segments(lines)


def most_lanes(outlines: Sequence[Outline]) -> int:
    """How many copies share an edge, or a vertex that has no edge in them."""
    shared = Counter(item for outline in outlines for item in {*map(frozenset, outline.edges), *_lone(outline)})
    return max(shared.values(), default=1)


def _lone(outline: Outline) -> set[int]:
    return set(outline.vertices).difference(*outline.edges)


def _sharing(items: Iterable[Iterable[Hashable]]) -> dict[Hashable, list[int]]:
    users = defaultdict(list)
    for place, owned in enumerate(items):
        for item in set(owned):
            users[item].append(place)
    return users


def _steps(line: Floats, scale: Floats) -> tuple[Floats, Floats]:
    """The direction and the length of each piece, on the page."""
    steps = (line[1:] - line[:-1]) * scale
    lengths = np.hypot(*steps.T)
    return steps / np.maximum(lengths, _TINY)[:, None], lengths


def to_the_left(line: Floats, scale: Floats) -> Floats:
    """For each point, the shift that moves the line one point to its left. `scale` is in points for a unit."""
    normals = _steps(line, scale)[0][:, ::-1] * (-1, 1)
    means = (np.vstack((normals[:1], normals)) + np.vstack((normals, normals[-1:]))) / 2
    shifts: Floats = means / np.maximum((means**2).sum(axis=1), _MOST_MITRE**-2)[:, None]
    return shifts


class Lanes:
    """Gives each copy its own lane, `pitch` points from the next, wherever several meet."""

    def __init__(self, outlines: Sequence[Outline], scale: Floats, pitch: float) -> None:
        self._outlines, self._scale, self._pitch = outlines, scale, pitch
        self._on_edge = _sharing(map(frozenset, outline.edges) for outline in outlines)
        self._on_vertex = _sharing(outline.vertices for outline in outlines)
        self._clearance = pitch * most_lanes(outlines) / 2

    def is_shared(self, v: int) -> bool:
        return len(self._on_vertex[v]) > 1

    def _lane(self, place: int, edge: tuple[int, int], line: Floats) -> float:
        users = self._on_edge[frozenset(edge)]
        side = np.sign((line[-1] - line[0]) * self._scale @ _FORWARD)
        return float(side * self._pitch * (users.index(place) - (len(users) - 1) / 2))

    def _in_a_ring(self, place: int, v: int, diameter: float) -> Floats:
        users = self._on_vertex[v]
        angle = 2 * np.pi * users.index(place) / len(users)
        ring: Floats = np.array([-np.cos(angle), np.sin(angle)]) * diameter / 2 / np.sin(np.pi / len(users))
        return ring

    def route(self, place: int, diameter: float) -> tuple[list[tuple[Floats, Floats]], Floats]:
        """The points and shifts of a copy's lines, and the shifts of its dots, which have this diameter."""
        outline = self._outlines[place]
        arrivals: dict[int, list[Floats]] = defaultdict(list)
        shifted = []
        for edge, line in zip(outline.edges, outline.lines, strict=True):
            shifts = np.zeros(line.shape)
            if any(map(self.is_shared, edge)):
                shifts += self._lane(place, edge, line) * to_the_left(line, self._scale)
                directions, lengths = _steps(line, self._scale)
                # A lane stops short of a shared vertex, to leave room for the turn.
                for v, end, inward in ((edge[0], 0, 1), (edge[1], -1, -1)):
                    if self.is_shared(v):
                        shifts[end] += inward * directions[end] * min(self._clearance, lengths[end] / 3)
                        arrivals[v].append(shifts[end])
            shifted.append(shifts)
        joints = {v: np.zeros(2) for v in outline.vertices}
        for v in filter(self.is_shared, outline.vertices):
            joints[v] = np.mean(arrivals[v], axis=0) if arrivals[v] else self._in_a_ring(place, v, diameter)
        moved = [
            (np.vstack((line[0], line, line[-1])), np.vstack((joints[u], shifts, joints[v])))
            for (u, v), line, shifts in zip(outline.edges, outline.lines, shifted, strict=True)
        ]
        return moved, np.array(list(joints.values())).reshape(-1, 2)
