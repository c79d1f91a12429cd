"""Upright drawings of square, triangular and honeycomb lattices, however numbered, and with defects."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Floats, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._graph.listing import Listing

Site = tuple[int, int]

_SQUARE_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_HEXAGONAL_STEPS = (*_SQUARE_STEPS, (1, 1), (-1, -1))
_ROW_HEIGHT = np.sqrt(3) / 2
_SEEDS = 4  # one may lie at a defect
_LEAST_ON_FACES = 0.6  # of the vertices; with fewer, the rows are no longer what the eye sees
_LEAST_REGULAR = 0.9  # of the edges must be steps of the lattice
_MOST_TRIALS = 500  # of sites for one group of loose vertices; this also bounds the depth of the recursion
_AVERAGING_ROUNDS = 20


def regular(listing: Listing, cells: Floats) -> Floats:
    """Named lattices stand on the cells of a grid. This makes their triangles and hexagons regular."""
    kind = listing.source.partition(":")[0] if isinstance(listing.names, range) else ""
    x, y = cells.T
    if kind == "triangular":
        return np.column_stack((x + y / 2, y * _ROW_HEIGHT))
    if kind == "honeycomb":
        return np.column_stack((x * _ROW_HEIGHT, 1.5 * y + (x + y) % 2 / 2))
    return cells


def lattice_layouts(csr: Csr) -> Iterator[tuple[Floats, bool]]:
    """Drawings of a connected graph as a flat lattice, and whether each edge is one step, so that none can cross."""
    for sides, seed in product((3, 4, 6), range(_SEEDS)):
        full = np.flatnonzero(csr.degrees() == min(2 * sides // (sides - 2), csr.degrees().max()))
        if len(full) <= seed:
            continue
        places, hops, periods = _native.unfold(_native.Control(), csr, sides, int(full[seed * len(full) // _SEEDS]))
        on_face = hops == 0
        if len(periods) or on_face.mean() < _LEAST_ON_FACES:
            continue
        sites = _Sites(csr, sides, places.reshape(-1, 2), on_face)
        if sites.overlap:
            continue
        points = sites.completed(hops)
        if sides != 4:
            points = points @ np.array([[1, 0], [-0.5, _ROW_HEIGHT]])
        is_step = np.isclose(np.hypot(*(points[csr.sources()] - points[csr.target]).T), 1)
        if is_step.mean() >= _LEAST_REGULAR:
            yield _upright(points, sides), bool(is_step.all())


class _Sites:
    """Finds sites for the loose vertices: those that a defect has left on no regular face."""

    def __init__(self, csr: Csr, sides: int, places: Ints, on_face: Bools) -> None:
        self._csr, self._places, self._loose = csr, places, ints(np.flatnonzero(~on_face))
        self._steps = _SQUARE_STEPS if sides == 4 else _HEXAGONAL_STEPS
        placed = zip(np.flatnonzero(on_face).tolist(), places[on_face].tolist(), strict=True)
        self._site: dict[int, Site] = {v: (x, y) for v, (x, y) in placed}
        self._taken = set(self._site.values())
        self.overlap = len(self._taken) < len(self._site)
        # A third of the sites are the centres of a honeycomb's faces.
        self._centres = np.bincount(places[on_face].sum(axis=1) % 3, minlength=3).argmin() if sides == 6 else None
        self._trials = 0

    def completed(self, hops: Ints) -> Floats:
        """A vertex for which no site is found goes between its neighbours."""
        groups: dict[int, list[int]] = {}
        if len(self._loose):
            group_of = self._csr.induced_slots(self._loose)[0].components()
            for i in np.argsort(hops[self._loose], kind="stable"):
                groups.setdefault(int(group_of[i]), []).append(int(self._loose[i]))
        # Large groups have the least choice.
        for group in sorted(groups.values(), key=len, reverse=True):
            self._trials = 0
            self._fit(group)
        points = self._places.astype(np.float64)
        points[list(self._site)] = list(self._site.values())
        astray = ints([v for v in self._loose.tolist() if v not in self._site])
        rows = self._csr.rows(astray)
        angles = np.random.default_rng(0).uniform(0, 2 * np.pi, len(astray))
        # A leaf would fall on its neighbour, and twins on one another.
        push = np.column_stack((np.cos(angles), np.sin(angles))) * 0.4 / rows.degrees()[:, None] ** 2
        for _ in range(_AVERAGING_ROUNDS if len(astray) else 0):
            points[astray] = np.add.reduceat(points[rows.target], rows.start[:-1]) / rows.degrees()[:, None] + push
        return points

    def _around(self, site: Site) -> set[Site]:
        return {(site[0] + x, site[1] + y) for x, y in self._steps}

    def _fit(self, vertices: list[int]) -> bool:
        """Backtracks until each is one step from all its neighbours. Gaps in the lattice are tried first."""
        if not vertices:
            return True
        v = vertices[0]
        beside = [self._around(self._site[u]) for u in self._csr.row(v).tolist() if u in self._site]
        free = [site for site in set.intersection(*beside) - self._taken if sum(site) % 3 != self._centres]
        for site in sorted(free, key=lambda site: (len(self._around(site) - self._taken), site)):
            self._trials += 1
            if self._trials > _MOST_TRIALS:
                break
            self._site[v] = site
            self._taken.add(site)
            if self._fit(vertices[1:]):
                return True
            self._taken.remove(self._site.pop(v))
        return False


def _upright(points: Floats, sides: int) -> Floats:
    """Turned and mirrored to fill the least box, wide rather than tall, with the first vertex near the top left."""
    turns = {3: 6, 4: 4, 6: 12}[sides]  # a honeycomb's rows may run along its edges or across them
    z = points[:, 0] + 1j * points[:, 1]

    def fault(view: Floats) -> tuple[float, ...]:
        width, height = np.ptp(view, axis=0)
        from_corner = view[0, 0] - view[:, 0].min() + view[:, 1].max() - view[0, 1]
        return tuple(np.round([width * height, height, from_corner], 6))

    views = (side * np.exp(2j * np.pi * turn / turns) for side in (z, z.conj()) for turn in range(turns))
    return min((np.column_stack((view.real, view.imag)).round(9) for view in views), key=fault)
