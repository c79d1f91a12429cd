"""Meshes in PLY, as text or binary. The edges are the sides of the faces, and those of an `edge` element."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Ints, ints
from planarcount._formats.mesh import mesh_listing, sides
from planarcount._formats.rows import CUT_OFF, Rows, shown
from planarcount._formats.source import Source
from planarcount._graph.listing import Listing, check_size

_TYPES = {
    **dict(zip(("char", "uchar", "short", "ushort", "int", "uint", "float", "double"), "bBhHiIfd", strict=True)),
    **dict(zip(("int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "float64"), "bBhHiIfd", strict=True)),
    **{"int64": "q", "uint64": "Q"},
}
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_CORNERS = ("vertex_indices", "vertex_index")
_USED = {"vertex": ("x", "y", "z"), "face": _CORNERS, "edge": ("vertex1", "vertex2")}

# A property's values, after the length of each item's list; a plain property has lists of one.
Columns = dict[str, tuple[Ints, NDArray[Any]]]


@dataclass
class _Element:
    name: str
    count: int
    properties: list[tuple[str, str, str]] = field(default_factory=list)  # name, type of the length or "", type


def read_ply(source: Source) -> Listing:
    binary = not source.is_decoded and re.search(rb"format\s+binary", source.head(200)[:4096])
    data = source.data() if binary else source.text
    end = re.search(rb"(?m)^end_header[ \t]*(?:\r?\n|\Z)", data)
    if end is None:
        raise source.error(data.count(b"\n") + 1, "there is no line 'end_header'; the file is cut off, or is not PLY")
    order, elements = _header(source, data[: end.start()].decode("latin-1").split("\n"))
    n = sum(element.count for element in elements if element.name == "vertex")
    if order:
        tables = _binary(source, data, end.end(), order, elements)
    else:
        rows = Rows(source, b"")
        tables = _textual(rows.part(rows.lines > data.count(b"\n", 0, end.start())), elements, n)
    points, edges = None, []
    for element, columns in zip(elements, tables, strict=True):
        values = [column for _, column in columns.values()]
        if element.name == "vertex":
            points = np.column_stack(values) if values and all(len(column) == n for column in values) else None
        elif element.name in ("face", "edge") and element.count:
            expected = 1 if element.name == "face" else 2
            if len(values) != expected or len(values[0]) != len(values[-1]):
                raise source.error(None, f"the {element.name}s lack their vertices, as in {_USED[element.name][0]}")
            if any(column.dtype.kind == "f" or ((column < 0) | (column >= n)).any() for column in values):
                raise source.error(None, f"a {element.name} has a vertex outside 0 to {n - 1}; the file is damaged")
            sizes = next(iter(columns.values()))[0]
            edges.append(sides(sizes, ints(values[0])) if expected == 1 else (ints(values[0]), ints(values[1])))
    return mesh_listing(source, range(n), points, *edges)


def _header(source: Source, lines: list[str]) -> tuple[str, list[_Element]]:
    order = None
    elements: list[_Element] = []
    for number, line in enumerate(lines, 1):
        match line.removeprefix("\xef\xbb\xbf").split():
            case [] | ["ply"] | ["comment" | "obj_info", *_]:
                pass
            case ["format", name, _] if name in _ORDERS:
                order = _ORDERS[name]
            case ["element", "tristrips", _]:
                raise source.error(number, "triangle strips are not read; export the mesh with faces")
            case ["element", name, count] if re.fullmatch("[0-9]{1,99}", count):
                check_size(f"{source.name}, line {number}: the header", int(count) * (name == "vertex"), int(count))
                elements.append(_Element(name, int(count)))
            case ["property", kind, name] if elements and kind in _TYPES:
                elements[-1].properties.append((name, "", _TYPES[kind]))
            case ["property", "list", size, kind, name] if (
                elements and kind in _TYPES and _TYPES.get(size, "f") not in "fd"
            ):
                elements[-1].properties.append((name, _TYPES[size], _TYPES[kind]))
            case _:
                raise source.error(number, f"expected a line of a PLY header, but found {shown(line.strip())}")
    if order is None or [element.name for element in elements].count("vertex") != 1:
        raise source.error(1, "a PLY header needs a line 'format' and one line 'element vertex'")
    if any(element.count and not element.properties for element in elements):
        raise source.error(1, "an element of the header has no property; the header is damaged")
    return order, elements


def _textual(rows: Rows, elements: list[_Element], n: int) -> Iterator[Columns]:
    rows.require_count(sum(element.count for element in elements), "rows")
    for element in elements:
        items, rows = rows.part(slice(element.count)), rows.part(slice(element.count, None))
        expected = f"the properties of a {element.name}"
        columns: Columns = {}
        used = np.zeros(len(items), np.int64)
        for name, is_list, _ in element.properties:
            items.require(used < items.widths, expected)
            sizes = items.numbers(items.starts + used, "the length of a list") if is_list else np.ones_like(used)
            used = used + bool(is_list)
            items.require(used + sizes <= items.widths, expected)
            if name in _USED.get(element.name, ()):
                places = items.spans(used, sizes)[1]
                values = items.reals(places) if element.name == "vertex" else items.vertices(places, n, 0)
                columns[name] = ints(sizes), values
            used = used + sizes
        items.require(used == items.widths, expected)
        yield columns


def _binary(source: Source, data: bytes, at: int, order: str, elements: list[_Element]) -> Iterator[Columns]:
    for element in elements:
        runs: list[tuple[list[int], NDArray[Any]]] = []
        left, window = element.count, element.count
        # Items whose lists have the same lengths are read at once. Most meshes are one such run.
        while left:
            shape = _shape(data, at, order, element)
            if shape is None or len(data) - at < shape[1].itemsize:
                raise source.error(None, f"it ends before its {element.count:,} {element.name} items do; {CUT_OFF}")
            sizes, kind = shape
            items = np.frombuffer(data, kind, min(left, window, (len(data) - at) // kind.itemsize), at)
            for i, (_, is_list, _) in enumerate(element.properties):
                if is_list and (other := items[f"size{i}"] != sizes[i]).any():
                    items = items[: np.argmax(other)]
            runs.append((sizes, items))
            at, left, window = at + items.nbytes, left - len(items), 4 * len(items)
        yield {
            name: (
                ints(np.repeat([sizes[i] for sizes, _ in runs], [len(items) for _, items in runs])),
                np.concatenate([items[f"values{i}"].ravel() for _, items in runs]),
            )
            for i, (name, _, _) in enumerate(element.properties)
            if runs and name in _USED.get(element.name, ())
        }
    if data[at:].strip():
        raise source.error(None, f"{len(data) - at:,} bytes follow what the header promises; the header is wrong")


def _shape(data: bytes, at: int, order: str, element: _Element) -> tuple[list[int], np.dtype[Any]] | None:
    """The lengths of the lists of the item at this byte, and its record type; None if the data ends first."""
    sizes = []
    fields: list[tuple[Any, ...]] = []
    for i, (_, size_kind, kind) in enumerate(element.properties):
        size = 1
        if size_kind:
            width = np.dtype(size_kind).itemsize
            size = int.from_bytes(data[at : at + width], "big" if order == ">" else "little")
            fields.append((f"size{i}", order + size_kind.upper()))
            at += width
        at += size * np.dtype(kind).itemsize
        if at > len(data):
            return None
        sizes.append(size)
        fields.append((f"values{i}", order + kind, (size,)))
    return sizes, np.dtype(fields)
