"""Broken and oversized files get one message with the file, the line and the cause."""

import gzip
import lzma
import tracemalloc

import pytest
from format_samples import as_file, read

import planarcount as pc

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"
LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.gr", "p tw 3 3\n1 2\n2 3\n", "line 3: .*promises 3 edges.*cut off"),
        ("g.gr", "p tw 3 1\n1 2\n2 3\n", "line 3: .*promises 1 edges, but there are 2"),
        ("g.gr", "c x\np tw 3 2\n1 2\n2 4\n", "line 4: vertex 4 is out of range"),
        ("g.gr", "p tw 3 1\n0 1\n", "line 2: vertex 0 is out of range"),
        ("g.gr", "p tw 3 1\n1 x\n", "line 2: expected a vertex from 1 to 3, but found 'x'"),
        ("g.gr", "1 2\n", "line 1: expected the header"),
        ("g.col", "p edge 3 2\ne 1 2\ne 2\n", "line 3: expected a line 'e FROM TO'"),
        ("g.cnf", "p cnf 2 1\n1 2\n", "line 1: expected a graph's header"),
        ("g.graph", "3 2\n2\n1 3\n", "line 3: .*promises 3 rows"),
        ("g.graph", "3 2\n2\n1 3\n1\n", "line 3: vertex 2 lists 3, but 3 does not list 2"),
        ("g.graph", "3 3\n2\n1 3\n2\n", "line 1: .*promises 3 edges"),
        ("g.lad", "2\n2 1\n1 0\n", "line 2: expected a number of neighbours"),
        ("g.gal", "2\n1 1\n3\n2 0\n", "line 3: the neighbour '3' is not a region"),
        ("g.gal", "2\n1 0\n1 0\n", "line 3: .*not listed before"),
        ("g.mtx", BANNER + "2 3 1\n1 2\n", "line 2: the matrix is 2 by 3"),
        ("g.mtx", "2 2 1\n1 2\n", "line 1: expected a banner"),
        (
            "g.graphml",
            '<graphml><graph>\n<node id="a"/>\n<edge source="a" target="b"/></graph></graphml>',
            "line 3: .*'b'",
        ),
        ("g.graphml", '<graphml><graph>\n<node id="a"/>\n<node id="a"/></graph></graphml>', "line 3: two nodes"),
        ("g.graphml", "<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: <hyperedge>"),
        ("g.graphml", "<graphml><graph>\n<node id=", "line 2: broken XML.*cut off"),
        ("g.gexf", "<gexf><graph><edges>\n<edge source='a'/></edges></graph></gexf>", "line 2: .*lacks"),
        ("g.gml", "graph [\nnode [ id 1\nnode [ id 2 ] ] ]", "line 3: .*inside the node of line 2"),
        ("g.gml", "graph [\nnode [ id 1 ]\n", "line 2: .*cut off"),
        ("g.dot", "graph {\na -> b }", "line 2: -> is for a digraph"),
        ("g.dot", "graph {\na -- b\n", "line 2: .*cut off"),
        ("g.dot", "graph {\nSaint-Denis -- b }", "line 2: .*double quotes"),
        ("g.net", '*Vertices 2\n1 "a"\n', "line 1: no .Edges"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3 is out of range"),
        ("g.json", '{"nodes": [1],\n"links": [[1,', "line 2: broken JSON.*cut off"),
        ("g.json", '{"type": "FeatureCollection", "features": []}', "has no features"),
        ("g.json", '{"nodes": [{"id": 5}, {"id": 6}], "links": [[0, 1]]}', "no node has that id"),
        ("g.g6", "Bw\nDQ\n", "line 2: .*cut off"),
        ("g.g6", "Bx\n", "line 1: .*bits past the end"),
        ("g.pc", b">>planar_code<<\2\2\0\3\0", "graph 1 do not describe"),
        ("g.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", "line 6: vertex 3 is out of range"),
        ("g.obj", "v 0 0 0\nv 1 0 0\nf 1 2\n", "line 3: expected three corners"),
        ("g.obj", "v 0 0 0\nv 1 0 0\nl 1 -3\n", "line 3: vertex -3 is out of range"),
        ("g.edges", b"1 2\n\0\1\2\3", "line 2: .*binary"),
        ("g.xlsx", b"PK\3\4....", "save the sheet as CSV"),
        ("g.csv", "<!DOCTYPE html>\n<html>404 Not Found</html>", "HTML"),
        ("g.sif", "a pp b\n", ".sif files are not read"),
        ("g.gz", gzip.compress(b"1 2\n" * 99)[:-9], "cut off"),
        ("g.xz", lzma.compress(b"1 2\n")[:20] + b"\1" * 50, "damaged"),
        ("g.csv", "1,2\n".encode("utf-16")[:-1], "not utf-16 text"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("g.") else "",
)
def test_the_message_has_file_line_and_cause(name, content, message):
    with pytest.raises(pc.InputError, match=f"^{name}.*{message}"):
        list(pc.read_all(as_file(content, name)))


HUGE = 10**11
PAST_A_LIMIT = {
    "pace": f"p tw {HUGE} 1\n1 2\n",
    "dimacs": f"p edge 2 {HUGE}\ne 1 2\n",
    "metis": f"{HUGE} 1\n2\n1\n",
    "lad": f"{HUGE}\n1 1\n",
    "gal": f"{HUGE}\n1 0\n",
    "mtx": f"{BANNER}{HUGE} {HUGE} 1\n1 2\n",
    "pajek": f"*Vertices {HUGE}\n*Edges\n1 2\n",
    "off": f"OFF\n{HUGE} 1 0\n",
    "ply": f"ply\nformat binary_little_endian 1.0\nelement vertex {HUGE}\nproperty float x\nend_header\n",
    "sparse6": ":~~~~~~~~\n",
    "json": "[" * 200_000,
    "gml": "graph [ " + "a [ " * 200_000,
    "dot": "graph " + "{" * 200_000,
    "graphml": "<graphml>" + "<a>" * 200_000,
}


@pytest.mark.parametrize("format", PAST_A_LIMIT)
def test_past_a_limit_nothing_large_is_allocated(format):
    tracemalloc.start()
    try:
        with pytest.raises(pc.InputError, match=r"line \d.*limit"):
            read(PAST_A_LIMIT[format], format=format)
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()


def test_xml_entities_are_not_expanded():
    with pytest.raises(pc.InputError, match="entity 'e0' is not expanded"):
        read(f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]><graphml><graph><node id="&e9;"/></graph></graphml>')


def test_unpacking_has_a_limit():
    with pytest.raises(pc.InputError, match="unpacks to over 200 times"):
        read(gzip.compress(b"1 2\n" * 2**18) * 4000)


def test_products_of_subgraphs_have_a_limit():
    side = "{" + " ".join(map(str, range(2000))) + "}"
    with pytest.raises(pc.InputError, match="limit"):
        read(f"graph {{ {side} -- {side} }}")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "grapml"}, "did you mean graphml"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"encoding": "base64"}, "unknown encoding"),
        ({"columns": "a"}, "two different columns"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(pc.InputError, match=message):
        read("1 2\n", **options)


def test_a_json_number_has_a_limit():
    with pytest.raises(pc.InputError, match=r"line 2: .*digits"):
        read(f"[[1,\n{'9' * 10**6}]]")
