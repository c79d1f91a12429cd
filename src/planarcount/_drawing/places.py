"""Where a host's vertices stand, and the line that each edge follows."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from planarcount._arrays import Floats, Ints
from planarcount._drawing.lattice import regular
from planarcount._drawing.layout import layout
from planarcount._errors import InputError
from planarcount._graph.attributes import as_points, positions_in
from planarcount._graph.graph import Stored
from planarcount._question.numbers import exact

_LINESTRING = re.compile(r"(?i)\s*(?:SRID=\d+;)?LINESTRING\s*Z?M?\s*\(([^()]*)\)\s*")
_GEOGRAPHIC_KEYS = {"lat", "latitude", "street_count"}  # OSMnx calls longitude and latitude x and y
_MOST_DEGREES = (180, 85)
_LONGEST_STREET = 0.05  # in degrees, for the median: about 5 km


class Places:
    """`aspect` is the length of a step up over that of a step across."""

    def __init__(self, host: Stored, positions: Mapping[Any, Any] | None = None, edge_weight: Any = None) -> None:
        self.host, self.aspect = host, 1.0
        self._streets: list[Floats] = []
        self._by_arc: dict[tuple[int, int], tuple[Any, Floats]] = {}  # the lightest one's weight and line
        if positions is not None:
            self.points = _given(host, positions)
            return
        lines = _geometries(host)
        own = host.listing.positions
        if own is None:
            own = positions_in(host.listing.vertex_data)  # a molecule's are worked out only now
        if own is None and lines:
            own = _ends_of(host, lines)
        if own is None or not np.ptp(own, axis=0).any():
            self.points = layout(host.csr)
            return
        self.points = regular(host.listing, own)
        if any(line is not None for line in lines):
            self._follow(lines, edge_weight)
        if self._is_geographic():
            self.aspect = float(1 / np.cos(np.radians(own[:, 1].mean())))

    def _is_geographic(self) -> bool:
        if not (np.abs(self.points) <= _MOST_DEGREES).all():
            return False
        if _GEOGRAPHIC_KEYS & {str(key).lower() for key in self.host.listing.vertex_data}:
            return True
        return bool(self._streets and np.median([_length(line) for line in self._streets]) < _LONGEST_STREET)

    def _follow(self, lines: list[Floats | None], edge_weight: Any) -> None:
        """Of parallel edges, a copy takes the lightest, or else the shortest."""
        listing = self.host.listing
        weights = listing.edge_data.get(edge_weight) if isinstance(edge_weight, str) else None
        one_way = np.broadcast_to(listing.one_way, listing.tails.shape)
        distinct = {}
        for i, (u, v) in enumerate(zip(listing.tails.tolist(), listing.heads.tolist(), strict=True)):
            line = _joining(self.points[[u, v]], lines[i])
            distinct[min(line.tobytes(), line[::-1].tobytes())] = line
            weight = (0 if weights is None else exact(weights[i]) or 0, _length(line))
            for arc, along in [((u, v), line), ((v, u), line[::-1])][: 1 if one_way[i] else 2]:
                if arc not in self._by_arc or weight < self._by_arc[arc][0]:
                    self._by_arc[arc] = weight, along
        self._streets = list(distinct.values())

    def all_lines(self) -> Any:
        """A map keeps its loops and parallel streets."""
        tails, heads = self.host.csr.sources(), self.host.csr.target
        return self._streets or self.lines(tails[tails < heads], heads[tails < heads], directed=False)

    def lines(self, tails: Ints, heads: Ints, directed: bool) -> Any:
        """The points of each edge or arc, from its tail to its head."""
        if not self._streets:
            return np.stack((self.points[tails], self.points[heads]), axis=1)
        return [self._line(u, v, directed) for u, v in zip(tails.tolist(), heads.tolist(), strict=True)]

    def _line(self, u: int, v: int, directed: bool) -> Floats:
        forward, backward = self._by_arc.get((u, v)), self._by_arc.get((v, u))
        if forward and (directed or not backward or forward[0] <= backward[0]):
            return forward[1]
        return self._by_arc[v, u][1][::-1]


def _given(host: Stored, positions: Mapping[Any, Any]) -> Floats:
    if missing := [name for name in host.names if name not in positions]:
        raise InputError(f"positions lacks the vertex {missing[0]!r}; give a dict with (x, y) for every vertex")
    points = as_points([positions[name] for name in host.names]) if host.csr.n else np.zeros((0, 2))
    if points is None:
        raise InputError("positions must give each vertex two finite numbers, (x, y)")
    return points


def _geometries(host: Stored) -> list[Floats | None]:
    """The line of each listed edge, if the edges have such an attribute."""
    data = host.listing.edge_data
    key = next((key for key in data if str(key).lower() in ("geometry", "wkt")), None)
    return [] if key is None else list(map(_as_line, data[key]))


def _as_line(geometry: Any) -> Floats | None:
    """From WKT, or from an object such as shapely's. Heights are dropped."""
    if isinstance(geometry, str):
        found = _LINESTRING.fullmatch(geometry)
        rows = [point.split() for point in found[1].split(",")] if found else []
    else:
        shape = getattr(geometry, "__geo_interface__", {})
        rows = shape["coordinates"] if shape.get("type") == "LineString" else []
    return as_points([row[:2] for row in rows]) if len(rows) > 1 else None


def _ends_of(host: Stored, lines: list[Floats | None]) -> Floats | None:
    """The vertices' places, if the lines reach them all and agree."""
    known = [i for i, line in enumerate(lines) if line is not None]
    if not known:
        return None
    vertices = np.column_stack((host.listing.tails[known], host.listing.heads[known]))
    ends = np.array([line[[0, -1]] for line in lines if line is not None])
    points = np.full((host.csr.n, 2), np.nan)
    points[vertices] = ends
    return points if np.isfinite(points).all() and np.allclose(points[vertices], ends, rtol=1e-7) else None


def _length(line: Floats) -> float:
    return float(np.hypot(*(line[1:] - line[:-1]).T).sum())


def _joining(ends: Floats, line: Floats | None) -> Floats:
    """The line from the first end to the second. One that lies far off is in other coordinates, and is not used."""
    if line is None:
        return ends
    forward, backward = (np.hypot(*(line[tips] - ends).T).sum() for tips in ([0, -1], [-1, 0]))
    if min(forward, backward) > _length(line):
        return ends
    return np.vstack((ends[0], (line if forward <= backward else line[::-1])[1:-1], ends[1]))
