"""A straight-line drawing of a connected planar graph without crossings.

Each face is filled with triangles, and the outer one is pinned to a circle. With every other vertex at the mean of its
neighbours no edges cross (Tutte), but parts may be tiny. They are then spread, in steps that turn no triangle over.
"""

from collections.abc import Callable

import networkx as nx
import numpy as np

from planarcount._arrays import Bools, Floats, Longs
from planarcount._graph.csr import Csr

_FEWEST_ROUNDS, _MOST_ROUNDS, _TRIANGLE_ROUNDS = 60, 400, 500_000
_TENSION = 0.1  # how much short sides count, against equal areas


def tutte_layout(csr: Csr) -> Floats:
    """The graph must be planar and connected, with three vertices or more."""
    embedding = nx.check_planarity(nx.Graph(zip(csr.sources().tolist(), csr.target.tolist(), strict=True)))[1]
    triangles, rim = _triangulate(embedding, csr.n)
    n = int(triangles.max()) + 1
    points, free = np.zeros((n, 2)), np.ones(n, bool)
    angles = 2 * np.pi * (np.arange(len(rim)) / len(rim) + 0.25)
    points[rim], free[rim] = np.column_stack((np.cos(angles), np.sin(angles))), False
    mesh = _Mesh(triangles, free)
    for axis in (0, 1):
        points[:, axis] -= mesh.solve(mesh.pull, mesh.pull(points[:, axis]), mesh.pull_diagonal, 2 * n, 1e-30)
    if mesh.areas(points).sum() < 0:
        points[:, 0] *= -1
    if mesh.areas(points).min() <= 0:
        # Deep nesting shrinks triangles past the precision of floats. A drawing on the integers has no such limit.
        grid = nx.combinatorial_embedding_to_pos(embedding)
        return np.array([grid[v] for v in range(csr.n)], np.float64)
    for _ in range(np.clip(_TRIANGLE_ROUNDS // len(triangles), _FEWEST_ROUNDS, _MOST_ROUNDS)):
        if max(mesh.spread(points, axis) for axis in (0, 1)) < 0.02:
            break
    return points[: csr.n]


def _triangulate(embedding: nx.PlanarEmbedding, n: int) -> tuple[Longs, list[int]]:
    """The inner faces, all turning one way, of a simple triangulation around the graph; and its outer cycle."""
    walked: set[tuple[int, int]] = set()
    faces = [embedding.traverse_face(u, v, walked) for u, v in list(embedding.edges) if (u, v) not in walked]
    triangles, rim = [], []
    for place, face in enumerate(sorted(faces, key=len, reverse=True)):
        if len(set(face)) < len(face):
            # A walk that passes a vertex twice is lined with a cycle of new vertices.
            ring = list(range(n, n + len(face)))
            n += len(face)
            for i, new in enumerate(ring):
                triangles += [(face[i - 1], face[i], new), (ring[i - 1], face[i - 1], new)]
            face = ring
        if place == 0:
            rim = face
        elif len(face) == 3:
            triangles.append(tuple(face))
        else:
            triangles += [(face[i - 1], face[i], n) for i in range(len(face))]
            n += 1
    return np.array(triangles, np.int64), rim


class _Mesh:
    """Arrays with three rows have a value for each corner of each triangle."""

    def __init__(self, triangles: Longs, free: Bools) -> None:
        self.corners, self.free = np.ascontiguousarray(triangles.T), free
        self.pull_diagonal = self._gather(np.full(self.corners.shape, 2.0))

    def _gather(self, values: Floats) -> Floats:
        return np.bincount(self.corners.ravel(), values.ravel(), len(self.free)).astype(np.float64)

    def _slopes(self, points: Floats, axis: int) -> Floats:
        """Twice a triangle's area is linear in one coordinate of its corners, with these coefficients."""
        other = points[:, 1 - axis][self.corners]
        slopes: Floats = (other[[1, 2, 0]] - other[[2, 0, 1]]) * (1 - 2 * axis)
        return slopes

    def areas(self, points: Floats) -> Floats:
        x = points[:, 0][self.corners]
        areas: Floats = (self._slopes(points, 0) * (x - x[0])).sum(axis=0)
        return areas

    def pull(self, x: Floats) -> Floats:
        """The gradient of half the sum of the squared sides."""
        at = x[self.corners]
        return self._gather(3 * at - at.sum(axis=0))

    def spread(self, points: Floats, axis: int) -> float:
        """A Newton step on tension * sum of squared sides - sum of log areas, which is convex in one coordinate.

        Returns the largest share by which the whole step would change an area.
        """
        rates = self._slopes(points, axis) / self.areas(points)
        tension = _TENSION * self.corners.shape[1] / (2 * np.pi)

        def curvature(x: Floats) -> Floats:
            at = x[self.corners]
            return self._gather(tension * (3 * at - at.sum(axis=0)) + rates * (rates * at).sum(axis=0))

        gradient = tension * self.pull(points[:, axis]) - self._gather(rates)
        step = self.solve(curvature, gradient, tension * self.pull_diagonal + self._gather(rates**2), 40, 1e-4)
        # No triangle may lose more than half its area.
        losses = (rates * step[self.corners]).sum(axis=0)
        points[:, axis] -= step / max(1, 2 * losses.max())
        return float(np.abs(losses).max())

    def solve(
        self, matrix: Callable[[Floats], Floats], target: Floats, diagonal: Floats, steps: int, tolerance: float
    ) -> Floats:
        """Conjugate gradients over the free vertices."""
        x, residual = np.zeros(len(target)), target * self.free
        direction = residual / diagonal
        size = first = residual @ direction
        for _ in range(steps):
            if size <= tolerance * first or size < 1e-200:
                break
            change = matrix(direction) * self.free
            length = size / (direction @ change)
            x += length * direction
            residual -= length * change
            size, before = residual @ (residual / diagonal), size
            direction = residual / diagonal + size / before * direction
        return x
