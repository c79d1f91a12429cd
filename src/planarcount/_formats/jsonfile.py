"""JSON files: documents of nodes and links, and bare lists or objects that hold edges or neighbours."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from planarcount._formats.held_dicts import from_mapping
from planarcount._formats.held_rows import from_rows
from planarcount._formats.maps.marks import is_feature, is_map
from planarcount._formats.nodelink import from_document, is_document
from planarcount._formats.rows import typed_names
from planarcount._formats.source import MAX_DEPTH, Source
from planarcount._graph.listing import Listing
from planarcount._graph.names import FLOAT_DIGITS, frozen, real

_MARK = re.compile(r"\S|\Z")
_MOST_DIGITS = 599  # converting a number takes time quadratic in its digits
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_NO_MARKS = bytes(sorted(set(range(256)) - set(b'"[]{}\n')))


def read_json(source: Source) -> Iterator[Listing]:
    """Several documents, one after the other, are several graphs, unless each is one edge, or one feature."""
    _check_limits(source)
    decoder = json.JSONDecoder(strict=False, parse_float=float if _floats_suffice(source.text) else real)
    text, at = source.text.decode().rstrip(), 0
    documents: list[Any] = []
    while at < len(text) or not documents:
        try:
            document, at = decoder.raw_decode(text, next(_MARK.finditer(text, at)).start())
        except json.JSONDecodeError as error:
            cut = error.msg.startswith("Unterminated") or not re.search(r"[]}]", text[error.pos :])
            mend = "the file is cut off" if cut else "mend it, or export it again"
            raise source.error(error.lineno, f"broken JSON at column {error.colno} ({error.msg}); {mend}") from None
        documents.append(document)
    are_edges = all(
        isinstance(one, dict) and one and not set(map(type, one.values())) & {list, dict} for one in documents
    )
    if are_edges or is_feature(documents[0]):
        documents = [documents]
    return iter([_graph(source, document) for document in documents])


read_geojson = read_json


def _check_limits(source: Source) -> None:
    text, too_long = source.text, b"0" * (_MOST_DIGITS + 1)
    if too_long in text.translate(_DIGITS_AS_ZEROS):
        bare = _STRING.sub(b"", text).translate(_DIGITS_AS_ZEROS)
        if too_long in bare:
            line = bare.count(b"\n", 0, bare.index(too_long)) + 1
            cause = f"a number has {len(too_long)} digits or more, which is past the limit"
            raise source.error(line, f"{cause}; put it in quotes")
    if b"\\" in text:
        text = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(text.translate(bytes.maketrans(b"[]", b"{}"), _NO_MARKS), np.uint8)
    steps = (marks == ord("{")).astype(np.int8) - (marks == ord("}"))
    steps[np.logical_xor.accumulate(marks == ord('"'))] = 0
    deep = np.cumsum(steps, dtype=np.int32) > MAX_DEPTH
    if deep.any():
        line = int(np.count_nonzero(marks[: np.argmax(deep)] == ord("\n"))) + 1
        raise source.error(line, f"brackets nest more than {MAX_DEPTH} deep, which is the limit")


def _graph(source: Source, document: Any) -> Listing:
    if not isinstance(document, list | dict):
        raise source.error(None, "it holds a single value, not a graph")
    if is_map(document):
        from planarcount._formats.maps.geojson import from_geojson

        return from_geojson(document, source.name)
    if isinstance(document, dict) and document.get("type") == "Topology" and not is_document(document):
        raise source.error(None, "TopoJSON is not read; save the map as GeoJSON, a shapefile or a GeoPackage")
    if is_document(document):
        return from_document(document, source.name)
    if isinstance(document, list):
        listing = from_rows([list(map(frozen, row)) if isinstance(row, list) else row for row in document], source.name)
    elif document and all(isinstance(row, list | dict) for row in document.values()):
        rows = {key: list(map(frozen, row)) if isinstance(row, list) else row for key, row in document.items()}
        listing = from_mapping(rows, source.name, keys_are_text=True)
    else:
        return from_document(document, source.name)  # which names the keys that it lacks
    names: Any = listing.names
    return replace(listing, names=typed_names(names)) if all(isinstance(name, str) for name in names) else listing


def _floats_suffice(text: bytes) -> bool:
    """Whether no number in a file can have more digits than a float, or an exponent past its range."""
    shapes = text.translate(bytes.maketrans(b"123456789E", b"000000000e"), b"+-.")
    return b"0" * (FLOAT_DIGITS + 1) not in shapes and b"0e000" not in shapes
