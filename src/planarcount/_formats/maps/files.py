"""Shapefiles and GeoPackages, through pyogrio."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import Any

from planarcount._errors import warn
from planarcount._formats.maps.graph import from_layer
from planarcount._formats.maps.layer import Layer
from planarcount._formats.maps.marks import GEOPACKAGE, SHAPEFILE
from planarcount._formats.optional import library
from planarcount._formats.source import Source
from planarcount._graph.attributes import listed
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_missing

_HEADER_BYTES = 100  # of a shapefile, and of its index
_STATED_WORDS = slice(24, 28)  # the file's length, in words of two bytes
_INDEX_BYTES = 8  # for each shape


def read_shapefile(source: Source) -> Listing:
    header = source.head(_HEADER_BYTES)
    if not header.startswith(SHAPEFILE):
        raise source.error(None, "it does not begin as a shapefile does; name its --format if it has another")
    if source.path is None:
        raise source.error(
            None, "a shapefile is several files; unpack them side by side, and give the path of the .shp"
        )
    # GDAL takes the shapes that are lost for features without geometry.
    if os.path.getsize(source.path) < 2 * int.from_bytes(header[_STATED_WORDS], "big"):
        raise source.error(None, "it is shorter than its header says, so it is cut off; fetch it again")
    stem = os.path.splitext(source.path)[0]
    index = next((path for path in (f"{stem}.shx", f"{stem}.SHX") if os.path.isfile(path)), None)
    if index is None:
        raise source.error(None, "its index, the .shx file of the same name, is missing; put it beside this one")
    layer = _layer(source, source.path, 0, source.name)
    lost = (os.path.getsize(index) - _HEADER_BYTES) // _INDEX_BYTES - len(layer.shapes)
    if lost > 0:
        warn(f"{source.name}: {lost:,} of its shapes are left out, as the .dbf file lacks them or marks them deleted")
    return from_layer(layer)


def read_geopackage(source: Source) -> Iterator[Listing]:
    """Each layer of polygons or lines is a graph."""
    if not source.head(len(GEOPACKAGE)).startswith(GEOPACKAGE):
        raise source.error(None, "it does not begin as a GeoPackage does; name its --format if it has another")
    with _on_disk(source) as path:
        with _reading(source) as pyogrio:
            names = [name for name, kind in pyogrio.list_layers(path) if kind is not None]
        layers = [_layer(source, path, name, f"{source.name}, layer {name!r}") for name in names]
    usable = [layer for layer in layers if (layer.shapely.get_dimensions(layer.shapes) > 0).any()]
    if not usable:
        raise source.error(None, "it has no layer of polygons or lines, so there is no graph to read")
    for layer in layers:
        if all(layer is not other for other in usable):
            warn(f"{layer.source} has no polygons or lines, and is passed over")
    return map(from_layer, usable)


@contextmanager
def _on_disk(source: Source) -> Iterator[str]:
    if source.path is not None and source.suffix == ".gpkg":
        yield source.path
        return
    with TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "map.gpkg"), "wb") as file:
            file.write(source.data())
        yield path


@contextmanager
def _reading(source: Source) -> Iterator[Any]:
    pyogrio, shapely = library("pyogrio", source.name), library("shapely", source.name)
    try:
        yield pyogrio
    except (RuntimeError, ValueError, shapely.errors.ShapelyError) as error:
        reason = " ".join(str(error).split())
        raise source.error(None, f"it cannot be read ({reason:.200}); it may be damaged, or need --encoding") from None


def _layer(source: Source, path: str, layer: str | int, name: str) -> Layer:
    encoding = source.options.encoding if source.suffix == ".shp" else None
    with _reading(source) as pyogrio:
        facts, _, shapes, columns = pyogrio.raw.read(path, layer=layer, encoding=encoding, datetime_as_string=True)
        # A shape that is broken becomes None, and is then refused by its number.
        shapes = library("shapely", name).from_wkb([] if shapes is None else shapes, on_invalid="ignore")
    data = dict(zip(facts["fields"], map(_values, columns, facts["dtypes"]), strict=True))
    return Layer(name, shapes, data, facts["crs"])


def _values(column: Any, declared: str) -> list[object]:
    """A column of whole numbers that has gaps comes as floats."""
    if column.dtype.kind != "f":
        return list(column.tolist())
    kind = bool if declared == "bool" else int if declared.startswith("int") else float
    return [None if is_missing(value) else kind(value) for value in listed(column)]
