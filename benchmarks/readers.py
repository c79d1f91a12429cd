"""Reading: one graph in each format, beside igraph where it reads that format."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from benchmarks.bench import OWN_CAP, Bench
from benchmarks.measure import measure
from benchmarks.tables import figure, heading, row

SIDE, QUICK_SIDE = 708, 20  # of a grid; the first gives 1,001,112 edges

# Each prints the CPU time of the reading alone, and the numbers of vertices and edges.
_OWN = """
import sys, time
from planarcount import read
began = time.process_time()
graph = read(sys.argv[1])
print(time.process_time() - began, *filter(str.isdecimal, repr(graph).split()))
"""
_IGRAPH = """
import sys, time, igraph
began = time.process_time()
graph = igraph.read(sys.argv[1])
print(time.process_time() - began, graph.vcount(), graph.ecount())
"""


@dataclass(frozen=True)
class Form:
    """The text before the vertices, of each, between them and the edges, of each edge, and after them."""

    suffix: str
    start: str
    vertex: str
    middle: str
    edge: str
    end: str = ""
    comma: str = ""
    by_igraph: bool = False


_GRAPHML = (
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    '<key id="d0" for="edge" attr.name="weight" attr.type="double" />\n<graph edgedefault="undirected">\n'
)
_NODE, _CLOSE = '    <node id="{0}" />\n', "</graph>\n</graphml>\n"
# As networkx writes them, and DOT as igraph does.
FORMS = {
    "edge list": Form("edgelist", "", "", "", "{0} {1}\n", by_igraph=True),
    "CSV with weights": Form("csv", "source,target,weight\n", "", "", "{0},{1},{2}\n"),
    "CSV of text names": Form("csv", "source,target\n", "", "", "stop {0},stop {1}\n"),
    "GraphML": Form("graphml", _GRAPHML, _NODE, "", '    <edge source="{0}" target="{1}" />\n', _CLOSE, by_igraph=True),
    "GraphML with weights": Form(
        "graphml",
        _GRAPHML,
        _NODE,
        "",
        '    <edge source="{0}" target="{1}">\n      <data key="d0">{2}</data>\n    </edge>\n',
        _CLOSE,
        by_igraph=True,
    ),
    "GML with weights": Form(
        "gml",
        "graph [\n",
        '  node [\n    id {0}\n    label "{0}"\n  ]\n',
        "",
        "  edge [\n    source {0}\n    target {1}\n    weight {2}\n  ]\n",
        "]\n",
        by_igraph=True,
    ),
    "JSON with weights": Form(
        "json",
        '{"directed": false, "nodes": [',
        '{{"id": {0}}}',
        '], "edges": [',
        '{{"weight": {2}, "source": {0}, "target": {1}}}',
        "]}",
        comma=", ",
    ),
    "DOT with weights": Form("dot", "graph {\n", "  {0};\n", "", "  {0} -- {1} [\n    weight={2}\n  ];\n", "}\n"),
}


def run(bench: Bench) -> None:
    side = QUICK_SIDE if bench.quick else SIDE
    title = f"CPU seconds of `pc.read` on a {side} by {side} grid, and the peak memory of the process."
    heading(title, "file", "seconds", "MB", "igraph's seconds", "sizes")
    for name, form in FORMS.items():
        path = bench.scratch / f"grid.{form.suffix}"
        _write(path, form, side)
        scripts = [_OWN, _IGRAPH] if form.by_igraph and find_spec("igraph") else [_OWN]
        runs = [measure(["-c", script, path], OWN_CAP) for script in scripts]
        path.unlink()
        if failed := [measured.last_words for measured in runs if not measured.ok]:
            bench.faults.append(f"reading {name}: {failed[0]}")
            continue
        own, *peer = (figure(float(measured.output.split()[0])) for measured in runs)
        sizes = [[side * side, 2 * side * (side - 1)], *(list(map(int, one.output.split()[1:])) for one in runs)]
        row(name, own, figure(runs[0].megabytes), peer[0] if peer else "", bench.agree(name, sizes))


def _edges(side: int) -> Iterator[tuple[int, int, float]]:
    for v in range(side * side):
        if (v + 1) % side:
            yield v, v + 1, v * 7919 % 100_003 / 1000
        if v + side < side * side:
            yield v, v + side, v * 104_729 % 100_003 / 1000


def _write(path: Path, form: Form, side: int) -> None:
    """Item by item, as the peak memory of a child starts at that of this process."""
    with path.open("w") as file:
        file.write(form.start)
        file.writelines(form.comma * bool(v) + form.vertex.format(v) for v in range(side * side))
        file.write(form.middle)
        file.writelines(form.comma * bool(i) + form.edge.format(*edge) for i, edge in enumerate(_edges(side)))
        file.write(form.end)
