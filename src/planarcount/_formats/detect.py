"""Which reader a file needs. A mark in the content decides first, then the extension, then the shape of the rows."""

import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from planarcount._errors import InputError
from planarcount._formats.foreign import SMILES, has_clue, refuse_by_content, refuse_by_suffix
from planarcount._formats.source import Options, Source, opened
from planarcount._graph.bundle import Bundle
from planarcount._graph.listing import Listing

# A format's module, and its extensions. The module's `read_<format>` gives a listing, or an iterator of them.
FORMATS = {
    "edgelist": ("table", ".edges .edgelist .el .ncol"),
    "csv": ("table", ".csv"),
    "tsv": ("table", ".tsv .tab"),
    "glasgow": ("glasgow", ""),
    "adjlist": ("adjlist", ".adjlist"),
    "matrix": ("square", ""),
    "dimacs": ("dimacs", ".col .clq .dimacs"),
    "pace": ("dimacs", ".gr"),
    "metis": ("neighbours", ".metis .mgraph"),
    "lad": ("neighbours", ".lad"),
    "gal": ("neighbours", ".gal"),
    "mtx": ("mtx", ".mtx .mm"),
    "graphml": ("graphml", ".graphml"),
    "gexf": ("gexf", ".gexf"),
    "gml": ("gml", ".gml"),
    "dot": ("dot", ".dot .gv"),
    "pajek": ("pajek", ".net .paj"),
    "json": ("jsonfile", ".json .cyjs"),
    "graph6": ("graph6", ".g6 .graph6"),
    "sparse6": ("graph6", ".s6 .sparse6"),
    "digraph6": ("graph6", ".d6 .digraph6"),
    "planar_code": ("planar_code", ".pc .plc .planar .planar_code"),
    "off": ("mesh", ".off"),
    "obj": ("mesh", ".obj"),
    "ply": ("ply", ".ply"),
    "xyz": ("xyz", ".xyz .extxyz"),
    "smiles": ("smiles", ".smi .smiles"),
    "sdf": ("sdf", ".sdf .sd .mol"),
    "geojson": ("jsonfile", ".geojson .geojsonl"),
    "shapefile": ("maps.files", ".shp"),
    "geopackage": ("maps.files", ".gpkg"),
}
_BY_SUFFIX = {suffix: name for name, (_, suffixes) in FORMATS.items() for suffix in suffixes.split()}
_ALIASES = {
    "matrix_market": "mtx",
    "matrixmarket": "mtx",
    "edge_list": "edgelist",
    "snap": "edgelist",
    "konect": "edgelist",
}
_TABLES = ("edgelist", "csv", "tsv")

_SKIPPED = rb"(?:\s++|#.*+|//.*+|/\*(?s:.*?)\*/)*+"
_REAL = rb"[-+.\d][-+.\deE]*+"
# A line of counts, and then an atom or the start of a V3000 table.
_MOLFILE = rb"(?:.*+\n){0,8}?[ \d]{6}.*V[23]000[ \t\r]*\n(?:M  |(?: *-?\d+\.\d+){3} )"
_SMILES_START = rb"(?i:smiles)\b|(?!C?N?OFF)(?=[A-Z[]|[cnos]\d)%s\s" % SMILES
_MARKS = {
    "sdf": _MOLFILE,
    "xyz": rb"\s*\d+[ \t]*\n.*\n[ \t]*(?:[A-Z][a-zA-Z]?\d*(?:[ \t]+%s){3}|\d+(?:[ \t]+(?=\S*\.)%s){3})\s"
    % (_REAL, _REAL),
    "mtx": rb"(?i)\s*%%?MatrixMarket",
    "graphml": rb"\s*<(?s:.*?)(?<=<)(?:\w+:)?graphml[\s>]",
    "gexf": rb"\s*<(?s:.*?)(?<=<)(?:\w+:)?gexf[\s>]",
    "json": rb"""\s*(?:\{\s*["}]|\[\s*[\[{])""",
    "dimacs": rb"(?i)(?:\s++|c\b.*+|[#%].*+)*+p(?:[ \t]+[a-z][\w-]*[ \t]+\d+[ \t]+\d+"
    rb"|[ \t]+\d+[ \t]+\d+(?:\s++|c\b.*+)++[ean][ \t]+\d+[ \t]+\d)",
    "dot": rb"(?i)"
    + _SKIPPED
    + rb"""(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*"|[^\s{\[]*+)"""
    + _SKIPPED
    + rb"\{(?!')",
    "gml": rb"""(?i)(?:\s++|#.*+|(?!graph\b)[a-z]\w*+[ \t]++(?:"[^"]*"|[\d.]++))*+graph\s*\[""",
    "pajek": rb"(?im)(?:.*+\n)*?[ \t]*\*(?:vertices[ \t]+\d|network\b)",
    "ply": rb"\s*ply\s+(?:format|comment)",
    "off": _SKIPPED + rb"(?:ST)?C?N?OFF(?:[ \t]*(?:#.*)?\n|[ \t]*\d+[ \t]+\d+[ \t]+\d|[ \t]+BINARY)",
    "obj": rb"(?:\s++|#.*+|(?:mtllib|usemtl|[ogs])\b.*+)*+v(?:[ \t]+%s){3}" % _REAL,
}
# A sample has one of these, in lower case, if it has that mark. Compiling all the marks would take longer than
# reading most files.
_CLUES = {
    "sdf": (b"v2000", b"v3000"),
    "xyz": (b"\n",),
    "mtx": (b"%matrixmarket",),
    "graphml": (b"graphml",),
    "gexf": (b"gexf",),
    "json": (b"{", b"["),
    "dimacs": (b"p ", b"p\t"),
    "dot": (b"{",),
    "gml": (b"[",),
    "pajek": (b"*",),
    "ply": (b"ply",),
    "off": (b"off",),
    "obj": (b"v ", b"v\t"),
}
_SAMPLE = 1 << 16
_APPLICATION = 68  # the byte at which an SQLite file says what it holds


def listings(file: Any, options: Options) -> Iterator[Listing | Bundle]:
    """Each graph of a file. Small ones may come many at a time."""
    chosen = None if options.format is None else _format_named(options.format)
    with opened(file, options) as source:
        found = _read(source, chosen or detect(source))
        if isinstance(found, Listing):
            vars(source).pop("text", None)  # a large text would otherwise stay in memory while the graph is counted
            yield found
        else:
            yield from found


def _read(source: Source, name: str | None) -> Listing | Iterator[Listing | Bundle]:
    if name is None and (source.options.columns is None or source.options.pattern):
        from planarcount._formats.neighbours import read_if_neighbours

        if listing := read_if_neighbours(source):
            return listing
    name = name or "edgelist"
    reader = getattr(import_module(f"planarcount._formats.{FORMATS[name][0]}"), f"read_{name}")
    found: Listing | Iterator[Listing | Bundle] = reader(source)
    return found


def _format_named(text: str) -> str:
    name = str(text).lower().lstrip(".").replace("-", "_")
    name = _ALIASES.get(name) or _BY_SUFFIX.get(f".{name}", name)
    if name in FORMATS:
        return name

    import difflib

    close = difflib.get_close_matches(name, FORMATS, 1)
    mend = f"did you mean {close[0]}?" if close else f"the formats are {', '.join(FORMATS)}"
    raise InputError(f"unknown format {text!r}; {mend}")


def detect(source: Source) -> str | None:
    """The format, or None for plain rows that only their shape can place."""
    by_suffix = _BY_SUFFIX.get(source.suffix)
    refuse_by_suffix(source, binary=True)
    if found := _detect_unread(source, by_suffix):
        return found
    text = source.text
    if not text or text.isspace():
        raise source.error(None, "it is empty, so there is no graph to read")
    sample = text[:_SAMPLE]
    for name, mark in _MARKS.items():
        if has_clue(sample, _CLUES[name]) and re.match(mark, sample) and not (name == "obj" and by_suffix in _TABLES):
            return name
    is_markup = b"<" in sample and re.match(rb"(?i)\s*<(?:[?!]|html|svg|\w+ xmlns)", sample)
    if is_markup and by_suffix not in ("graphml", "gexf"):
        raise source.error(1, "this is HTML or XML, but neither GraphML nor GEXF; fetch or export the graph itself")
    refuse_by_suffix(source, binary=False)
    if by_suffix is not None and by_suffix not in _TABLES:
        return by_suffix
    if by_suffix is None and _is_graph6(sample):
        return "graph6"
    if source.options.columns is None:
        refuse_by_content(source, sample)
    return by_suffix


def _detect_unread(source: Source, by_suffix: str | None) -> str | None:
    """The formats that are binary or stream, which must be told from their first bytes alone."""
    if by_suffix in ("shapefile", "geopackage"):
        return by_suffix
    head = source.head(1)
    if head.startswith(b"SQLite format 3\0") and head[_APPLICATION:].startswith(b"GP"):
        return "geopackage"
    if head.startswith(b">"):
        head = source.head(13)
    if head.startswith(b">>planar_code") or (by_suffix == "planar_code" and not re.match(rb"[\t-~]{8}", head)):
        return "planar_code"
    head = source.first_line(_SAMPLE)
    if re.match(rb"(?:\xef\xbb\xbf)?ply\s", head) and re.search(rb"ply\s+(?:format|comment)", source.head(20)[:40]):
        return "ply"
    if re.match(rb">>(?:graph|sparse|digraph)6<<", head) or (by_suffix is None and _is_graph6(head[:_SAMPLE])):
        return "graph6"
    if by_suffix == "smiles" and re.match(_SMILES_START, head):
        return "smiles"
    if by_suffix in ("sdf", None) and b"000" in head and re.match(_MOLFILE, head):
        return "sdf"
    return by_suffix if by_suffix in ("graph6", "sparse6", "digraph6") else None


def _is_graph6(sample: bytes) -> bool:
    if not re.fullmatch(rb"\s*+(?:>>\w+<<)?(?:[:&;]?[?-~]++[ \t]*+(?:[\r\n]\s*+|\Z))++", sample):
        return False

    from planarcount._formats.graph6 import has_right_length

    return has_right_length(sample.split(None, 1)[0], whole=len(sample) < _SAMPLE or b"\n" in sample)
