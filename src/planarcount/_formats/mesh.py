"""Meshes in OFF and OBJ. The edges are the sides of the faces."""

import re

import numpy as np

from planarcount._arrays import Floats, Ints, Longs, ints
from planarcount._formats.rows import Rows, shown
from planarcount._formats.source import Source
from planarcount._graph.attributes import as_points
from planarcount._graph.listing import Listing, check_size

_OBJ_ASIDES = (
    b"vt vn vp g o s mg usemtl mtllib usemap maplib p lod bevel c_interp d_interp shadow_obj trace_obj".split()
)


def sides(sizes: Ints, corners: Ints, closed: bool = True) -> tuple[Ints, Ints]:
    """The sides of polygons, or the steps of open lines, whose corners are listed one after the other."""
    sizes = sizes[sizes > 0]
    lasts = np.cumsum(sizes, dtype=np.int64) - 1
    following = np.roll(corners, -1)
    following[lasts] = corners[lasts - sizes + 1] if closed else corners[lasts]
    return corners, following


def mesh_listing(source: Source, names: range, points: Floats | None, *edges: tuple[Ints, Ints]) -> Listing:
    """Faces share their sides and may repeat a corner, which makes neither parallel edges nor loops."""
    tails, heads = (np.concatenate([ints([]), *(pair[end] for pair in edges)]) for end in (0, 1))
    keys = np.sort((np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads))[tails != heads])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return Listing(names, ints(keys >> 32), ints(keys & 0xFFFFFFFF), positions=as_points(points), source=source.name)


def _without_comments(text: bytes) -> bytes:
    return re.sub(rb"#.*", b"", text) if b"#" in text else text


def read_off(source: Source) -> Listing:
    text = _without_comments(source.text)
    # Some files run the counts on after the keyword, and some have no keyword.
    rows = Rows(source, b"", text=re.sub(rb"(?i)\A(\s*)(?:ST)?C?N?OFF", rb"\1", text))
    n, faces = rows.header(0, 0, 2, 3, "'OFF' and then 'VERTICES FACES EDGES'")[:2]
    check_size(f"{source.name}, line {rows.line(0)}: the header", n, faces)
    body = rows.part(slice(1, None))
    body.require_count(n + faces, "vertices and faces")
    vertices, polygons = body.part(slice(n)), body.part(slice(n, None))
    vertices.require((vertices.widths > 1) & (vertices.widths == vertices.widths[:1]), "a vertex's coordinates")
    sizes = polygons.numbers(polygons.starts, "a face's number of corners")
    # Up to four numbers for a colour may follow.
    extra = polygons.widths - sizes - 1
    polygons.require((extra >= 0) & (extra <= 4), "a face's number of corners and then that many vertices")
    corners = polygons.vertices(polygons.spans(1, sizes)[1], n, 0)
    points = vertices.reals(vertices.starts[:, None] + np.arange(min(3, vertices.widths.min(initial=3))))
    return mesh_listing(source, range(n), points, sides(ints(sizes), corners))


def read_obj(source: Source) -> Listing:
    # A continued line keeps its line end, moved after it, so that later lines keep their numbers.
    text = _without_comments(source.text)
    if b"\\\n" in text:
        text = re.sub(
            rb"(?m)^(?:.*\\\n)+.*", lambda run: run[0].replace(b"\\\n", b" ") + b"\n" * run[0].count(b"\n"), text
        )
    rows = Rows(source, b"", text=re.sub(rb"(?<=\d)/[-\d/]*", b"", text))
    kinds = rows.tokens[rows.starts]
    is_vertex, is_face, is_line = kinds == b"v", kinds == b"f", kinds == b"l"
    unknown = set(kinds[~(is_vertex | is_face | is_line)].tolist()).difference(_OBJ_ASIDES)
    if unknown:
        row = int(np.argmax(kinds == min(unknown)))
        raise rows.error(row, f"{shown(rows.words(row)[0])} is not a part of a polygon mesh; export faces or lines")
    vertices, n = rows.part(is_vertex), int(np.count_nonzero(is_vertex))
    if not (is_face | is_line).any():
        raise source.error(None, "it has no faces or lines; the file is cut off, or is only a cloud of points")
    vertices.require(vertices.widths > 2, "a vertex's coordinates")
    edges = []
    for chosen, closed in ((is_face, True), (is_line, False)):
        items = rows.part(chosen)
        items.require(items.widths > 2 + closed, "three corners or more" if closed else "two vertices or more")
        owners, places = items.spans(1, items.widths - 1)
        _resolve_backward(rows, places, np.cumsum(is_vertex)[chosen][owners])
        edges.append(sides(items.widths - 1, items.vertices(places, n, 1), closed))
    points = vertices.reals(vertices.starts[:, None] + np.arange(1, min(4, vertices.widths.min(initial=4))))
    return mesh_listing(source, range(1, n + 1), points, *edges)


def _resolve_backward(rows: Rows, places: Longs, vertices_before: Longs) -> None:
    """The corner -1 is the latest vertex above its line. What is neither that nor a number is left to be refused."""
    for i in np.flatnonzero(rows.values[places] < 0).tolist():
        if re.fullmatch(rb"-[1-9]\d{0,9}", word := rows.tokens[places[i]]):
            rows.values[places[i]] = max(vertices_before[i] + 1 + int(word), 0)
