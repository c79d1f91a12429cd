"""Places for the vertices of a graph that has no coordinates."""

import numpy as np

from planarcount import _native
from planarcount._arrays import Floats, ints
from planarcount._drawing.lattice import lattice_layouts
from planarcount._graph.csr import Csr
from planarcount._graph.planarity import is_planar

MAX_PLANAR = 5_000  # past this a component is drawn by its distances alone, and edges may cross
_MAX_STRESS = 600
_PIVOTS = 40


def layout(csr: Csr) -> Floats:
    """The components side by side, the largest first, each with edges about one unit long."""
    order, distance = csr.breadth_first()
    components = sorted(np.split(order, np.flatnonzero(distance[order] == 0))[1:], key=len, reverse=True)
    drawings = [_connected(Csr(*_native.subgraph(csr, ints(vertices))[:2])) for vertices in components]
    sizes = [np.ptp(drawing, axis=0) + 1 for drawing in drawings]
    width = 1.2 * np.sqrt(sum(size.prod() for size in sizes))
    points = np.zeros((csr.n, 2))
    x = top = bottom = 0.0
    for vertices, drawing, size in zip(components, drawings, sizes, strict=True):
        if x and x + size[0] / 2 > width:
            x, top = 0.0, bottom
        points[vertices] = drawing - drawing.min(axis=0) + (x, top - size[1])
        x, bottom = x + size[0], min(bottom, top - size[1])
    return points


def _connected(csr: Csr) -> Floats:
    if csr.n < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[: csr.n]
    for points, all_steps in lattice_layouts(csr):
        if all_steps or csr.n > MAX_PLANAR or not has_crossing(csr, points, margin=1e-3) or not is_planar(csr):
            return points
    # Distances give the most natural picture, so Tutte's drawing serves only where they give crossings.
    points = _by_distances(csr)
    if csr.n <= MAX_PLANAR and is_planar(csr) and has_crossing(csr, points, margin=1e-3):
        from planarcount._drawing.tutte import tutte_layout

        points = tutte_layout(csr)
    unit: float = np.hypot(*(points[csr.sources()] - points[csr.target]).T).mean()
    return points / unit


def _by_distances(csr: Csr) -> Floats:
    """Classical scaling on the distances from a few far-apart pivots, refined for a small graph by stress."""

    def distances(v: int) -> Floats:
        return csr.breadth_first(ints([v]))[1].astype(np.float64)

    columns = [distances(0)]
    nearest = columns[0]
    while len(columns) < min(_PIVOTS, csr.n):
        columns.append(distances(int(nearest.argmax())))
        nearest = np.minimum(nearest, columns[-1])
    squares = np.column_stack(columns) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points: Floats = squares @ np.linalg.eigh(squares.T @ squares)[1][:, :-3:-1]
    # Twins have the same distances, and would share a point.
    jitter = np.random.default_rng(0).normal(0, 0.02, points.shape)
    points *= np.sqrt(csr.n) / np.ptp(points[:, 0])
    if csr.n > _MAX_STRESS:
        return points + jitter
    return _relax(points + jitter, np.array([distances(v) for v in range(csr.n)]))


def _relax(points: Floats, distances: Floats) -> Floats:
    """Stress majorisation: each round solves for the points that best keep the graph's distances."""
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(points))
    z = points[:, 0] + 1j * points[:, 1]
    for _ in range(60):
        pulls = weights * distances / np.maximum(np.abs(z[:, None] - z), 1e-9)
        points = solver @ (pulls.sum(axis=1)[:, None] * points - pulls @ points)
        z = points[:, 0] + 1j * points[:, 1]
    return points


def has_crossing(csr: Csr, points: Floats, margin: float = 0.0) -> bool:
    """Whether two edges without a common end meet, or pass within `margin` of it."""
    once = csr.sources() < csr.target
    tails, heads = csr.sources()[once], csr.target[once]
    z = points[:, 0] + 1j * points[:, 1]
    low, high = np.minimum(points[tails], points[heads]) - margin, np.maximum(points[tails], points[heads])
    order = np.argsort(low[:, 0])
    tails, heads, low, high = tails[order], heads[order], low[order], high[order]
    stops = np.searchsorted(low[:, 0], high[:, 0], "right")
    for i, (u, v) in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
        later = slice(i + 1, stops[i])
        s, t = tails[later], heads[later]
        near = (low[later, 1] <= high[i, 1]) & (high[later, 1] >= low[i, 1])
        near &= (s != u) & (s != v) & (t != u) & (t != v)
        meet = near[near]
        for a, b, c, d in ((z[u], z[v], z[s[near]], z[t[near]]), (z[s[near]], z[t[near]], z[u], z[v])):
            sides = [((end - a) * np.conj(b - a)).imag for end in (c, d)]
            meet &= (np.minimum(*sides) <= margin * abs(b - a)) & (np.maximum(*sides) >= -margin * abs(b - a))
        if meet.any():
            return True
    return False
