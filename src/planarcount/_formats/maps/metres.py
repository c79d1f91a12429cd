"""Lengths in metres, whatever the coordinates are."""

from typing import Any

import numpy as np

from planarcount._arrays import Floats
from planarcount._errors import InputError, warn
from planarcount._formats.maps.layer import Shapes
from planarcount._formats.optional import library

# National grids and UTM zones keep lengths better than this, and their users go by the grid's own. Web Mercator
# stretches them more than this from 5 degrees off the equator, and twofold at 60.
_TRUE_ENOUGH = 0.01
_SHORTEST_TEST = 0.1  # metres; a shorter line shows the rounding of a projection, not its scale
# Decimals kept, so that lengths which should be whole are, and their sums fit a word. Unknown units may be degrees.
_DECIMALS, _DECIMALS_OF_UNKNOWN = 6, 9


def is_in_degrees(crs: Any, source: str) -> bool:
    system = _system(crs, source)
    return system is not None and bool(system.is_geographic)


def lengths_of(lines: Shapes, crs: Any, source: str) -> list[float]:
    """On the ellipsoid, unless a projection is true enough for all the lines. Heights play no part."""
    shapely, system = library("shapely", source), _system(crs, source)
    lengths = shapely.length(lines)
    if system is None:
        mend = "for metres, give it one, as with GeoDataFrame.set_crs"
        warn(f"{source} has no coordinate system, so length is in the units of its coordinates; {mend}")
        return list(lengths.round(_DECIMALS_OF_UNKNOWN).tolist())
    lengths *= system.axis_info[0].unit_conversion_factor
    if system.is_geographic or system.is_projected:
        true = _geodesic(lines, system, source)
        tested = true > _SHORTEST_TEST
        if system.is_geographic or (np.abs(lengths - true) > _TRUE_ENOUGH * true)[tested].any():
            lengths = true
    return list(lengths.round(_DECIMALS).tolist())


def _system(crs: Any, source: str) -> Any:
    if crs is None:
        return None
    pyproj = library("pyproj", source)
    try:
        system = pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        mend = "name it by its EPSG code"
        raise InputError(f"{source}: the coordinate system {str(crs)!r:.80} is not known; {mend}") from None
    return None if system.name.lower().startswith("undefined") else system  # a GeoPackage must name some system


def _geodesic(lines: Shapes, system: Any, source: str) -> Floats:
    coordinates, line = library("shapely", source).get_coordinates(lines, return_index=True)
    angles, globe = coordinates.T, system.geodetic_crs
    if system.is_projected:
        angles = library("pyproj", source).Transformer.from_crs(system, globe, always_xy=True).transform(*angles)
    lon, lat = np.array(angles) * (globe.axis_info[0].unit_conversion_factor / np.radians(1))
    on_earth = np.isfinite(lon) & (np.abs(lat) <= 90)
    if not on_earth.all():
        point = tuple(coordinates[np.argmin(on_earth)].tolist())
        mend = "give the map its right coordinate system, with the longitude or easting first"
        raise InputError(f"{source}: the point {point} is not on the Earth in {system.name}; {mend}")
    steps = np.flatnonzero(line[:-1] == line[1:])
    metres = system.get_geod().inv(lon[steps], lat[steps], lon[steps + 1], lat[steps + 1])[2]
    return np.bincount(line[steps], metres, len(lines)).astype(np.float64)
