"""The frames and series of GeoPandas."""

from typing import Any

import numpy as np

from planarcount._errors import InputError, warn
from planarcount._formats.headers import known_ends
from planarcount._formats.maps.graph import from_layer
from planarcount._formats.maps.layer import Layer
from planarcount._formats.maps.metres import lengths_of
from planarcount._graph.attributes import listed
from planarcount._graph.listing import Listing
from planarcount._graph.names import is_name


def is_table_of_edges(frame: Any) -> bool:
    """Whether the frame has no geometry, or names the ends of its lines, as those of OSMnx do."""
    if not hasattr(frame, "columns"):
        return False
    if not hasattr(frame, "geometry"):
        return True
    titles, levels = list(map(str, frame.columns)), list(map(str, frame.index.names))
    names_ends = known_ends(titles) or known_ends([*levels, *titles])
    return bool(names_ends) and not frame.geometry.geom_type.isin(["Polygon", "MultiPolygon"]).all()


def with_lengths(frame: Any) -> Any:
    """A table of edges, with `length` if it has lines to measure and no such column."""
    if "length" in frame.columns or not hasattr(frame, "geometry") or frame.crs is None:
        return frame
    if not (frame.geometry.geom_type == "LineString").all():
        return frame
    try:
        return frame.assign(length=lengths_of(np.asarray(frame.geometry.array), frame.crs, "the table"))
    except InputError:  # the edges do not depend on the lines
        return frame


def from_frame(frame: Any) -> Listing:
    source = f"the {type(frame).__name__}"
    titles = [title for title in getattr(frame, "columns", ()) if title != frame.geometry.name]
    if len(set(titles)) < len(titles):
        raise InputError(f"{source} has two columns with one title; give each its own")
    shapes, names = np.array(frame.geometry.array, object), frame.index.to_list()
    if not frame.index.is_unique or not all(map(is_name, names)):
        names = None
        if frame.geometry.geom_type.isin(["Polygon", "MultiPolygon"]).any():
            warn(f"{source}: its index has repeats or gaps, so the polygons go by their places, from 0")
    return from_layer(Layer(source, shapes, {title: listed(frame[title]) for title in titles}, frame.crs, names))
