"""How maps are told from other files, and GeoJSON from other JSON."""

from collections.abc import Mapping
from typing import Any

from planarcount._formats.nodelink import is_document

SHAPEFILE = b"\x00\x00\x27\x0a"
GEOPACKAGE = b"SQLite format 3\x00"

_GEOMETRIES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
_CONTENTS = {
    "FeatureCollection": "features",
    "Feature": "geometry",
    "GeometryCollection": "geometries",
    **dict.fromkeys(_GEOMETRIES, "coordinates"),
}
_FEATURE_KEYS = {"type", "id", "properties", "geometry", "bbox"}


def is_map(document: Any) -> bool:
    """Whether it is GeoJSON, and has no nodes and links beside that. A list must begin with a bare feature."""
    if isinstance(document, list):
        return bool(document) and is_feature(document[0])
    kind = document.get("type") if isinstance(document, Mapping) else None
    return isinstance(kind, str) and kind in _CONTENTS and _CONTENTS[kind] in document and not is_document(document)


def is_feature(document: Any) -> bool:
    has_geometry = isinstance(document, Mapping) and "geometry" in document
    return has_geometry and document.keys() <= _FEATURE_KEYS and is_map(document)
