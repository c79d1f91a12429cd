"""GeoJSON, once it is parsed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from planarcount._errors import InputError
from planarcount._formats.maps.graph import from_layer
from planarcount._formats.maps.layer import Layer
from planarcount._graph.attributes import Records
from planarcount._graph.listing import Listing

_DEGREES = "OGC:CRS84"
_MOST_DEGREES = (360, 90)  # some longitudes run from 0 to 360


def from_geojson(document: Any, source: str) -> Listing:
    features = _features(document)
    if not isinstance(features, list | tuple):
        raise InputError(f"{source}: 'features' must be a list")
    records: list[Mapping[str, object]] = []
    layer = Layer(source, np.empty(len(features), object), Records(records))
    shapely = layer.shapely
    for place, feature in enumerate(features):
        try:
            geometry, own = feature["geometry"], {"id": feature["id"]} if "id" in feature else {}
            layer.shapes[place] = None if geometry is None else shapely.geometry.shape(geometry)
            records.append({**own, **(feature.get("properties") or {})})
        except (
            LookupError,
            TypeError,
            ValueError,
            AttributeError,
            OverflowError,
            shapely.errors.ShapelyError,
        ) as error:
            reason = " ".join(str(error).split())
            raise layer.error(place, f"this is no valid GeoJSON ({reason:.100}); correct it, or remove it") from None
    crs = _named_system(document, source)
    # The standard allows only degrees, but writers drop other systems without changing the numbers.
    if crs is None and (np.abs(shapely.get_coordinates(layer.shapes)) <= _MOST_DEGREES).all():
        crs = _DEGREES
    return from_layer(replace(layer, crs=crs))


def _features(document: Any) -> Any:
    if isinstance(document, list):
        return document
    if document["type"] == "FeatureCollection":
        return document["features"]
    if document["type"] == "GeometryCollection" and isinstance(document["geometries"], list | tuple):
        return [{"geometry": geometry} for geometry in document["geometries"]]
    return [document if document["type"] == "Feature" else {"geometry": document}]


def _named_system(document: Any, source: str) -> str | None:
    """Before 2016, a file could name its own. GeoPandas and GDAL still write that."""
    match None if isinstance(document, list) else document.get("crs"):
        case None:
            return None
        case {"properties": {"name": str(name)}} | str(name):
            return name
        case {"properties": {"code": code}}:
            return f"EPSG:{code}"
    raise InputError(f"{source}: its 'crs' names no coordinate system; give one, as in 'EPSG:3857', or remove it")
