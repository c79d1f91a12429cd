"""Polygons as vertices, joined where they share a stretch of border."""

from functools import partial

import numpy as np

from planarcount._arrays import Floats, Longs, ints
from planarcount._errors import warn
from planarcount._formats.maps.layer import (
    SLIVER_OF_SIDE,
    SLIVER_OF_STRETCH,
    Layer,
    Points,
    Shapes,
    as_points,
    segments,
    tolerance,
)
from planarcount._formats.maps.metres import is_in_degrees
from planarcount._graph.attributes import Lazy
from planarcount._graph.listing import Listing

_LEAST_BORDER = 2  # tolerances; rounding alone can make a corner this long
_LEAST_OVERLAP = 100  # square tolerances; the same for a corner that pokes into a side


def from_polygons(layer: Layer, parts: Shapes, owners: Longs) -> Listing:
    """A pair of features is held as one number: the lesser times their number, plus the greater."""
    shapely, n = layer.shapely, len(layer.shapes)
    rings, part = shapely.get_rings(parts, return_index=True)
    coordinates, ring = shapely.get_coordinates(rings, return_index=True)
    points = as_points(coordinates)
    near = tolerance(points)
    sides = np.flatnonzero((ring[:-1] == ring[1:]) & (points[:-1] != points[1:]))
    one, other, lengths, gaps = _stretches(layer, points[sides], points[sides + 1], near)
    owner = owners[part[ring[sides]]]
    pairs = _pairs(owner[one], owner[other], n)
    shared = _long_enough(pairs[gaps <= near], lengths[gaps <= near], near)
    loose = np.setdiff1d(np.union1d(_long_enough(pairs, lengths, near), _overlaps(layer, shared, near)), shared)
    if len(loose):
        first = " and ".join(map(layer.feature, divmod(int(loose[0]), n)))
        others = f" (the first of {len(loose):,} such pairs)" * (len(loose) > 1)
        cause = f"{first} share no exact border, but overlap or have only a sliver between them{others}"
        warn(f"{layer.source}: {cause}; they count as neighbours")
    tails, heads = np.divmod(np.union1d(shared, loose), n)
    places = shapely.get_coordinates(shapely.point_on_surface(_largest(layer, parts, owners)))
    data = {key: partial(layer.columns.__getitem__, key) for key in layer.columns}
    if is_in_degrees(layer.crs, layer.source):
        data |= {key: axis.tolist for key, axis in zip(("lon", "lat"), places.T, strict=True) if key not in data}
    names = range(n) if layer.names is None else layer.names
    return Listing(names, ints(tails), ints(heads), vertex_data=Lazy(data), positions=places, source=layer.source)


def _pairs(one: Longs, other: Longs, n: int) -> Longs:
    """-1 stands for a feature with itself."""
    return np.where(one == other, -1, np.minimum(one, other) * n + np.maximum(one, other))


def _long_enough(pairs: Longs, lengths: Floats, near: float) -> Longs:
    distinct, place = np.unique(pairs, return_inverse=True)
    found: Longs = distinct[(np.bincount(place, lengths) > _LEAST_BORDER * near) & (distinct >= 0)]
    return found


def _stretches(layer: Layer, starts: Points, ends: Points, near: float) -> tuple[Longs, Longs, Floats, Floats]:
    """Pairs of sides that run together, with the length of that stretch and the widest gap in it."""
    low, high = np.minimum(starts, ends), np.maximum(starts, ends)
    order = np.lexsort((high.imag, high.real, low.imag, low.real))
    as_before = np.r_[False, (np.diff(low[order]) == 0) & (np.diff(high[order]) == 0), False]
    # Most sides occur just twice, and need no search.
    twice = np.flatnonzero(as_before[1:-1] & ~as_before[:-2] & ~as_before[2:])
    first, second = order[twice], order[twice + 1]
    rest = np.delete(order, np.r_[twice, twice + 1])
    one, other, lengths, gaps = _side_by_side(layer, starts[rest], ends[rest], near)
    return (
        np.r_[first, rest[one]],
        np.r_[second, rest[other]],
        np.r_[np.abs(ends - starts)[first], lengths],
        np.r_[np.zeros(len(first)), gaps],
    )


def _side_by_side(layer: Layer, starts: Points, ends: Points, near: float) -> tuple[Longs, Longs, Floats, Floats]:
    spans = np.abs(ends - starts)
    reach = np.maximum(near, SLIVER_OF_SIDE * spans)
    tree = layer.shapely.STRtree(segments(layer.shapely, starts, ends))
    bounds = layer.shapely.bounds(tree.geometries) + np.outer(reach, [-1, -1, 1, 1])
    long, short = tree.query(layer.shapely.box(*bounds.T))
    once = (spans[long] > spans[short]) | ((spans[long] == spans[short]) & (long < short))
    long, short = long[once], short[once]
    # The short side's ends, along the long side and across it.
    turn = spans[long] / (ends - starts)[long]
    tips = [(tip[short] - starts[long]) * turn for tip in (starts, ends)]
    back, front = np.minimum(*tips), np.maximum(*tips)
    begin, end = np.maximum(back.real, 0), np.minimum(front.real, spans[long])
    long, short, back, front, begin, end = (array[begin < end] for array in (long, short, back, front, begin, end))
    slope = (front - back).imag / (front - back).real
    gaps = np.maximum(*(np.abs(back.imag + slope * (along - back.real)) for along in (begin, end)))
    lengths = end - begin
    close = (gaps <= near) | (gaps <= np.minimum(reach[long], SLIVER_OF_STRETCH * lengths))
    return long[close], short[close], lengths[close], gaps[close]


def _overlaps(layer: Layer, known: Longs, near: float) -> Longs:
    """The pairs, beside those that are known, that have some area in common."""
    shapely, shapes, n = layer.shapely, layer.shapes, len(layer.shapes)
    one, other = shapely.STRtree(shapes).query(shapes)
    pairs = np.setdiff1d(_pairs(one, other, n)[one < other], known)
    one, other = np.divmod(pairs, n)
    broken = ~shapely.is_valid(shapes)
    shapes = shapes.copy()
    shapes[broken] = shapely.make_valid(shapes[broken])
    meet = np.flatnonzero(shapely.relate_pattern(shapes[one], shapes[other], "2********"))
    areas = shapely.area(shapely.intersection(shapes[one[meet]], shapes[other[meet]]))
    found: Longs = pairs[meet[areas > _LEAST_OVERLAP * near**2]]
    return found


def _largest(layer: Layer, parts: Shapes, owners: Longs) -> Shapes:
    """Each feature's largest part."""
    order = np.lexsort((-layer.shapely.area(parts), owners))
    largest: Shapes = parts[order[np.flatnonzero(np.diff(owners[order], prepend=-1))]]
    return largest
