"""A layer of a map, as every source gives it, and the plain geometry that both kinds of layer need."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Floats, Longs
from planarcount._errors import InputError
from planarcount._formats.optional import library
from planarcount._graph.attributes import Data

Shapes = NDArray[Any]  # of shapely's geometries
Points = NDArray[np.complex128]  # x + iy

# Points count as one if they are this close, as a share of the largest coordinate. That is about a centimetre on the
# Earth, in degrees or in metres, which is what files commonly round to.
_ROUNDING = 2e-9
# A change of projection moves a point off the straight side that it lay on. The gap is at most this share of a side
# under 5 km, and far less than the stretch over which it opens.
SLIVER_OF_SIDE, SLIVER_OF_STRETCH = 1e-4, 1e-2
_FIRST_COLLECTION = 4  # of shapely's numbers for the types


@dataclass(frozen=True)
class Layer:
    """`crs` is anything that pyproj takes, or None if unknown. Only a frame has `names` for its features."""

    source: str
    shapes: Shapes
    columns: Data
    crs: Any = None
    names: Sequence[Hashable] | None = None

    @property
    def shapely(self) -> Any:
        return library("shapely", self.source)

    def feature(self, place: int) -> str:
        return f"feature {place}" if self.names is None else f"row {self.names[place]!r:.60}"

    def error(self, place: int, cause: str) -> InputError:
        counted = " (counted from 0)" * (self.names is None)
        return InputError(f"{self.source}, {self.feature(place)}{counted}: {cause}")

    def parts(self) -> tuple[Shapes, Longs]:
        """The single points, lines and polygons, and the feature of each."""
        shapely, parts, owners = self.shapely, self.shapes, np.arange(len(self.shapes))
        while (shapely.get_type_id(parts) >= _FIRST_COLLECTION).any():
            parts, index = shapely.get_parts(parts, return_index=True)
            owners = owners[index]
        filled = ~shapely.is_empty(parts) & ~shapely.is_missing(parts)
        return parts[filled], owners[filled]


def as_points(coordinates: Floats) -> Points:
    points: Points = coordinates[:, 0] + 1j * coordinates[:, 1]
    return points


def as_coordinates(points: Points) -> Floats:
    return np.stack((points.real, points.imag), axis=-1)


def tolerance(points: Points) -> float:
    return _ROUNDING * float(np.abs(as_coordinates(points)).max())


def segments(shapely: Any, starts: Points, ends: Points) -> Any:
    return shapely.linestrings(as_coordinates(np.column_stack((starts, ends))))
