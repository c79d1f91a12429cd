"""Formats that are not read. Most would pass for edge lists, and give another graph."""

import re

from planarcount._formats.source import Source

_GRAPH = "save it as GraphML"
_MOLECULE = "save it as an SD file, as SMILES or as an xyz file"
_MAP = "save the map as GeoJSON, a shapefile or a GeoPackage"
_MESH = "save the mesh as OFF, OBJ or PLY"

_TEXT_SUFFIXES = {
    _GRAPH: ".sif .tgf .dl .gdf .gw .leda .lgl .lgf .tsp .stp .td .gwt .nwk .newick .dre",
    _MOLECULE: ".inchi .mol2 .pdb .cif .gro .gjf",
    _MAP: ".topojson .wkt .kml",
    _MESH: ".vtk .msh .ele .node .poly",
}
_BINARY_SUFFIXES = {_MAP: ".pbf .fgb", "give the .shp file of the same name": ".shx .dbf", _MESH: ".stl"}

SMILES = rb"(?:Cl|Br|[BCNOPSFIbcnops]|\[[^]\s]+\]|[-=#()/\\.%\d])++"
# Clues, the mark, the kind of file, and the mend.
_MARKS = (
    (
        (b"v2000", b"v3000", b"m  end", b"@<tripos>", b"atom", b"hetatm"),
        rb"(?m)^[ \d]{6}.*V[23]000\s*$|^M  END|^@<TRIPOS>|^(?:ATOM  |HETATM)[ \d]{5} |^_atom_site",
        "a molecule",
        _MOLECULE,
    ),
    (
        (b"(", b"=", b"c1c", b"ccc", b"cco", b"smiles"),
        rb"\A(?=.*(?:[a-zA-Z]\(|[cCnN]=|c1c|C1C|CCC|CCO)|(?i:smiles))(?:(?i:smiles)\b.*\n)?"
        rb"(?:(?=[A-Zcnos[])%s(?:[ \t,](?!%s(?:[ \t,]|\n|\Z)).*)?(?:\n\s*|\Z))++\Z" % (SMILES, SMILES),
        "a list of SMILES",
        "give --format smiles",
    ),
    (
        (b"(",),
        rb'(?m)\A(?:.*\n)?(?:\w*[,;\t])?"?(?:MULTI)?(?:POINT|LINESTRING|POLYGON) ?Z? ?\(',
        "a list of shapes in WKT",
        _MAP,
    ),
    (
        (b"leda", b"dl", b"nodedef", b"node_coord"),
        rb"(?im)^LEDA\.GRAPH|\A\s*dl[\s,]+n\s*=|\A\s*nodedef>|^NODE_COORD_SECTION",
        "a graph in a format that is not read",
        _GRAPH,
    ),
    (
        (b"solid", b"# vtk", b"$mesh"),
        rb"\A\s*solid\b.*\s+facet normal|\A# vtk DataFile|\A\$MeshFormat",
        "a mesh in a format that is not read",
        _MESH,
    ),
)
_SAMPLE = 1 << 12  # bytes


def has_clue(sample: bytes, clues: tuple[bytes, ...]) -> bool:
    """Whether it has one of these, in any letter case. A mark is compiled only then."""
    return any(map(sample.lower().__contains__, clues))


def refuse_by_suffix(source: Source, binary: bool) -> None:
    """A text file is refused only after it has shown no mark of a format that is read."""
    for mend, suffixes in (_BINARY_SUFFIXES if binary else _TEXT_SUFFIXES).items():
        if source.suffix in suffixes.split():
            raise source.error(
                None, f"{source.suffix} files are not read; {mend}, or name its --format if it has another"
            )


def refuse_by_content(source: Source, sample: bytes) -> None:
    if len(sample) > _SAMPLE:
        sample = sample[: sample.rfind(b"\n", 0, _SAMPLE) + 1]
    for clues, mark, kind, mend in _MARKS:
        if has_clue(sample, clues) and re.search(mark, sample):
            raise source.error(None, f"this looks like {kind}; {mend}; if it is an edge list, give --format edgelist")
    if _is_lgl(sample) or _is_tgf(sample):
        raise source.error(None, f"this looks like LGL or TGF; {_GRAPH}; if it is an edge list, give --format edgelist")


def _is_lgl(sample: bytes) -> bool:
    """In LGL, what looks like a comment names the vertex whose neighbours follow, each perhaps with a weight."""
    if not sample.startswith(b"# ") or not re.fullmatch(rb"(?:# \S+\n(?:[^\s#]+(?: [-+.\de]+)?\n)*+)++", sample):
        return False
    blocks = [block.split(b"\n") for block in sample.split(b"# ")[1:]]
    lists = {block[0]: {row.partition(b" ")[0] for row in block[1:]} for block in blocks}
    listed = set().union(*lists.values())
    return not any(vertex in others for vertex, others in lists.items()) and not listed.isdisjoint(lists)


def _is_tgf(sample: bytes) -> bool:
    """In TGF, a line with # alone parts the vertices and their labels from the edges."""
    above, _, below = sample.partition(b"\n#\n")
    if not below.strip() or b"#" in above:
        return False
    vertices, edges = ([line.split() for line in part.split(b"\n") if line.strip()] for part in (above, below))
    ids = {row[0] for row in vertices}
    labelled = any(row[1:] and row[1] not in ids for row in vertices)
    return labelled and len(ids) == len(vertices) and all(ids.issuperset(row[:2]) for row in edges)
