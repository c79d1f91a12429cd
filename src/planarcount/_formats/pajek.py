"""Pajek's networks. Vertices are named by their numbers, and the quoted text is the attribute `label`."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from planarcount._arrays import Bools, Floats, Ints, Longs, ints
from planarcount._formats.rows import Rows, shown, typed_tokens
from planarcount._formats.source import Source
from planarcount._graph.attributes import Data, Lazy, as_points
from planarcount._graph.builder import plainest
from planarcount._graph.listing import Listing, check_size
from planarcount._graph.names import typed

_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
# These parts of a project file have a *Vertices line of their own.
_ASIDES = ("partition", "vector", "permutation", "cluster", "hierarchy")
_VERTEX = re.compile(r'\s*\S+(?:\s+(?:"([^"]*)"|(\S+))(?:\s+(\S+)\s+(\S+))?)?')

Section = tuple[str, Rows, Rows]  # its kind, its line with the star, and the rows below that


def read_pajek(source: Source) -> Iterator[Listing]:
    rows = Rows(source, b"%#")
    stars = np.flatnonzero(rows.leads == ord("*")).tolist()
    lines = source.text.split(b"\n")
    networks: list[list[Section]] = []
    aside = False
    for star, stop in zip(stars, [*stars[1:], len(rows)], strict=False):
        title = lines[rows.lines[star]].decode().strip()
        kind = re.split(r"[\s:]", title[1:].lstrip().lower())[0]
        section = (kind, rows.part(slice(star, star + 1)), rows.part(slice(star + 1, stop)))
        if kind == "network" or kind in _ASIDES:
            aside = kind != "network"
        elif kind == "vertices":
            networks += [] if aside else [[section]]
        elif kind in _EDGE_SECTIONS and networks and not aside:
            networks[-1].append(section)
        else:
            raise rows.error(star, f"expected *Vertices and then *Edges, *Arcs or *Matrix, but found {shown(title)}")
    if not networks:
        raise source.error(1, "there is no line '*Vertices N', so this is not Pajek; name the right --format")
    return iter([_network(source, sections, lines) for sections in networks])


def _network(source: Source, sections: list[Section], lines: list[bytes]) -> Listing:
    _, title, vertices = sections[0]
    n, *first_mode = title.header(0, 1, 1, 2, "'*Vertices N'")
    check_size(f"{source.name}, line {title.line(0)}: the header", n, 0)
    if len(sections) == 1 and n > 1:
        raise title.error(0, "no *Edges or *Arcs follow these vertices; the file is cut off, or needs an empty *Edges")
    none = (ints([]), ints([]), np.zeros(0, np.int64), np.zeros(0, bool))
    parts = [none, *(_edges(section, n, first_mode) for section in sections[1:])]
    tails, heads, weights, one_way = (np.concatenate(column) for column in zip(*parts, strict=True))
    vertex_data, positions = _vertices(vertices, n, lines)
    return Listing(
        range(1, n + 1),
        tails,
        heads,
        one_way=plainest(one_way),
        directed=bool(one_way.any()),
        vertex_data=vertex_data,
        edge_data=Lazy({"weight": partial(typed_tokens, source.text, weights)} if (weights >= 0).any() else {}),
        positions=positions,
        source=source.name,
        aliases=("label",),
    )


def _edges(section: Section, n: int, first_mode: list[int]) -> tuple[Ints, Ints, Longs, Bools]:
    """Tails, heads, the places of the weights, and which edges are arcs."""
    kind, title, rows = section
    one_way = kind.startswith("arcs")
    if kind == "matrix":
        # A two-mode matrix has the first mode down its side, and the second along its top.
        height, shift = (first_mode[0],) * 2 if first_mode else (n, 0)
        if shift > n or len(rows) != height:
            raise title.error(
                0, f"the matrix should have {min(height, n)} rows, not {len(rows)}; it is cut off, or wrong"
            )
        rows.require(rows.widths == n - shift, f"{n - shift} numbers")
        places = rows.spans(0, rows.widths)[1].reshape(height, n - shift)
        values = rows.reals(places)
        one_way = not first_mode and not (values == values.T).all()
        tails, heads = map(ints, np.nonzero(values if one_way or first_mode else np.triu(values)))
        return tails, ints(heads + shift), places[tails, heads], np.full(len(tails), one_way)
    if kind.endswith("list"):
        owners, places = rows.spans(1, rows.widths - 1)
        tails, heads = rows.vertices(rows.starts, n, 1)[owners], rows.vertices(places, n, 1)
        return tails, heads, np.full(len(tails), -1, np.int64), np.full(len(tails), one_way)
    rows.require(rows.widths > 1, "the two ends of an edge")
    tails, heads = rows.vertices(rows.starts, n, 1), rows.vertices(rows.starts + 1, n, 1)
    return tails, heads, np.where(rows.widths > 2, rows.starts + 2, -1), np.full(len(tails), one_way)


def _vertices(rows: Rows, n: int, lines: list[bytes]) -> tuple[Data, Floats | None]:
    if not len(rows):
        return {}, None
    numbers = rows.vertices(rows.starts, n, 1)
    once = np.zeros(len(rows), bool)
    once[np.unique(numbers, return_index=True)[1]] = True
    rows.require(once, "a vertex not listed before (is the line *Edges missing?)")
    labels, points = {}, {}
    for vertex, line in zip(numbers.tolist(), rows.lines.tolist(), strict=True):
        found = _VERTEX.match(lines[line].decode())
        assert found is not None
        labels[vertex], points[vertex] = typed(found[1] or found[2] or ""), (found[3], found[4])
    positions = as_points([points[vertex] for vertex in range(n)]) if len(points) == n else None
    # Pajek's y axis points down.
    return Lazy({"label": partial(_column, labels, n)}), None if positions is None else positions * (1, -1)


def _column(values: dict[int, object], n: int) -> list[object]:
    return list(map(values.get, range(n)))
