"""From a layer to its graph."""

import numpy as np

from planarcount._errors import InputError
from planarcount._formats.maps.borders import from_polygons
from planarcount._formats.maps.junctions import from_lines
from planarcount._formats.maps.layer import Layer
from planarcount._graph.listing import Listing

_KINDS = ("a point", "a line", "a polygon")  # by dimension
_FARTHEST = 1e100  # some writers put the largest float for a coordinate that they lack


def from_layer(layer: Layer) -> Listing:
    if not len(layer.shapes):
        raise InputError(f"{layer.source} has no features, so there is no graph to read")
    shapely = layer.shapely
    parts, owners = layer.parts()
    has_shape = np.bincount(owners, minlength=len(layer.shapes)) > 0
    if not has_shape.all():
        raise layer.error(int(np.argmin(has_shape)), "it has no geometry; give it one, or remove it")
    dimensions = shapely.get_dimensions(parts)
    usual = int(np.argmax(np.bincount(dimensions)))
    if not dimensions.any():
        raise InputError(f"{layer.source} has only points, which have no edges; give polygons or lines")
    if (dimensions != usual).any():
        odd = int(np.argmax(dimensions != usual))
        cause = f"it has {_KINDS[dimensions[odd]]}, where most have {_KINDS[usual]}"
        raise layer.error(int(owners[odd]), f"{cause}; keep only the polygons, or only the lines")
    coordinates, part = shapely.get_coordinates(parts, return_index=True)
    sound = (np.abs(coordinates) < _FARTHEST).all(axis=1)
    if not sound.all():
        raise layer.error(int(owners[part[np.argmin(sound)]]), "a coordinate is missing or infinite; correct it")
    return (from_polygons if usual == 2 else from_lines)(layer, parts, owners)
