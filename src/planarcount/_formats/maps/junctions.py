"""Lines as edges between their junctions: where one ends, or where they branch at a point that they share."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from planarcount._arrays import Bools, Floats, Longs, ints
from planarcount._errors import warn
from planarcount._formats.maps.layer import (
    SLIVER_OF_SIDE,
    SLIVER_OF_STRETCH,
    Layer,
    Points,
    Shapes,
    as_coordinates,
    as_points,
    segments,
    tolerance,
)
from planarcount._formats.maps.metres import is_in_degrees, lengths_of
from planarcount._graph.attributes import Data, Lazy
from planarcount._graph.csr import Csr
from planarcount._graph.listing import Listing

_SAMPLE = 500  # edges that are checked for crossings
_MOST_BRIDGES = 0.25  # if a greater share of the edges cross others, then the lines were never split


@dataclass(frozen=True)
class _Stops:
    """The lines' vertices in order: each one's line, its number among the distinct points, and its height or NaN."""

    line: Longs
    point: Longs
    height: Floats

    @property
    def steps(self) -> Longs:
        """The stops that have a next one."""
        return np.flatnonzero(self.line[:-1] == self.line[1:])

    @property
    def is_end(self) -> Bools:
        ends: Bools = (np.diff(self.line, prepend=-1) != 0) | (np.diff(self.line, append=-1) != 0)
        return ends


def from_lines(layer: Layer, parts: Shapes, owners: Longs) -> Listing:
    """Junctions are numbered as they first appear. On request, an edge runs the way that its line does."""
    shapely = layer.shapely
    coordinates, line = shapely.get_coordinates(parts, include_z=True, return_index=True)
    points, point = np.unique(as_points(coordinates), return_inverse=True)
    stops = _with_ends_attached(layer, points, _Stops(line, point, coordinates[:, 2]))
    cuts = np.flatnonzero(_is_junction(stops, len(points)))
    junctions = stops.point[cuts[np.sort(np.unique(stops.point[cuts], return_index=True)[1])]]
    number = np.zeros(len(points), np.int32)
    number[junctions] = np.arange(len(junctions))
    within_line = stops.line[cuts[:-1]] == stops.line[cuts[1:]]
    first, last = cuts[:-1][within_line], cuts[1:][within_line]
    streets = _streets(shapely, points[stops.point], first, last)
    _warn_if_unsplit(layer, streets)
    places = as_coordinates(points[junctions])
    axes = ("lon", "lat") if is_in_degrees(layer.crs, layer.source) else ("x", "y")
    features = owners[stops.line[first]]
    edge_data: dict[str, Any] = {_title(key): partial(_spread, layer.columns, key, features) for key in layer.columns}
    edge_data |= {"length": partial(lengths_of, streets, layer.crs, layer.source), "geometry": streets.tolist}
    return Listing(
        range(len(junctions)),
        number[stops.point[first]],
        number[stops.point[last]],
        one_way=bool(len(first)),
        vertex_data=Lazy({key: axis.tolist for key, axis in zip(axes, places.T, strict=True)}),
        edge_data=Lazy(edge_data),
        positions=places,
        source=layer.source,
    )


def _title(key: str) -> str:
    """A column that would hide the edges' own attributes is kept under another title."""
    return f"given_{key}" if key == "length" or str(key).lower() in ("geometry", "wkt") else key


def _spread(columns: Data, key: str, features: Longs) -> list[object]:
    return list(map(columns[key].__getitem__, features.tolist()))


def _ends_on_steps(layer: Layer, points: Points, stops: _Stops, near: float) -> tuple[Longs, Longs]:
    """Pairs of an end and a step that it lies on. An end that meets nothing else may miss it by a sliver."""
    shapely, steps = layer.shapely, stops.steps
    before, after = points[stops.point[steps]], points[stops.point[steps + 1]]
    ends = np.unique(stops.point[stops.is_end])
    sides, tips = segments(shapely, before, after), shapely.points(as_coordinates(points[ends]))
    side, tip = shapely.STRtree(tips).query(sides, "dwithin", np.maximum(near, SLIVER_OF_SIDE * np.abs(after - before)))
    end, gaps = ends[tip], shapely.distance(sides[side], tips[tip])
    stretches = np.minimum(np.abs(points[end] - before[side]), np.abs(points[end] - after[side]))
    is_loose = np.bincount(stops.point)[end] == 1
    is_loose[np.isin(end, end[(gaps <= near) & (stops.line[steps[side]] != _line_of(stops)[end])])] = False
    nearly = is_loose & (gaps > near) & (gaps <= SLIVER_OF_STRETCH * stretches)
    if nearly.any():
        first = points[end[np.argmax(nearly)]]
        misses = len(np.unique(end[nearly]))
        others = f" (the first of {misses:,} such ends)" * (misses > 1)
        cause = f"the end at ({first.real}, {first.imag}) misses a line by a sliver{others}"
        warn(f"{layer.source}: {cause}; it is joined to that line")
    return end[nearly | (gaps <= near)], steps[side[nearly | (gaps <= near)]]


def _line_of(stops: _Stops) -> Longs:
    """For each point, one of the lines that have it."""
    lines: Longs = stops.line[np.unique(stops.point, return_index=True)[1]]
    return lines


def _with_ends_attached(layer: Layer, points: Points, stops: _Stops) -> _Stops:
    """An end that lies on a line becomes a stop of it. No point follows itself."""
    near = tolerance(points)
    end, step = _ends_on_steps(layer, points, stops, near)
    before, after = stops.point[step], stops.point[step + 1]
    from_before, from_after = np.abs(points[end] - points[before]), np.abs(points[end] - points[after])
    at_stop = np.minimum(from_before, from_after) <= near
    nearer = np.where(from_before <= from_after, before, after)
    group = Csr.from_edges(len(points), ints(end[at_stop]), ints(nearer[at_stop])).components()
    merged = np.unique(group, return_index=True)[1][group]
    added = np.flatnonzero(~at_stop)
    added = added[np.lexsort((from_before[added], step[added]))]
    line = np.insert(stops.line, step[added] + 1, stops.line[step[added]])
    point = merged[np.insert(stops.point, step[added] + 1, end[added])]
    height = np.insert(stops.height, step[added] + 1, np.nan)
    moves = (np.diff(line, prepend=-1) != 0) | (np.diff(point, prepend=-1) != 0)
    return _Stops(line[moves], point[moves], height[moves])


def _is_junction(stops: _Stops, points: int) -> Bools:
    """A line that passes a point at a height of its own is a bridge or tunnel there."""
    steps = stops.steps
    ways = Csr.from_edges(points, ints(stops.point[steps]), ints(stops.point[steps + 1])).degrees()
    flat = np.bincount(stops.point, np.isnan(stops.height))[stops.point] > 0
    _, level, passes = np.unique(
        stops.point + 1j * np.where(flat, 0, stops.height), return_inverse=True, return_counts=True
    )
    has_end = np.bincount(stops.point, stops.is_end) > 0
    found: Bools = has_end[stops.point] | ((ways[stops.point] > 2) & (passes[level] > 1))
    return found


def _streets(shapely: Any, points: Points, first: Longs, last: Longs) -> Shapes:
    """The line from each first stop to its last."""
    sizes = last - first + 1
    street = np.repeat(np.arange(len(first)), sizes)
    places = np.arange(len(street)) + (last + 1 - np.cumsum(sizes))[street]
    streets: Shapes = np.empty(len(first), object)
    if len(first):
        shapely.linestrings(as_coordinates(points[places]), indices=street, out=streets)
    return streets


def _warn_if_unsplit(layer: Layer, streets: Shapes) -> None:
    sample = streets[:: len(streets) // _SAMPLE + 1]
    crossed = np.unique(layer.shapely.STRtree(streets).query(sample, "crosses")[0])
    if len(crossed) > _MOST_BRIDGES * len(sample):
        cause = "many lines cross where they share no point, and are not joined there, as at a bridge"
        warn(f"{layer.source}: {cause}; if they do meet, split them at the crossings, as shapely.node does")
