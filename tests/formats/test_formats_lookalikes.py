"""What passes for an edge list and is none: it is read as what it is, or the advice gives the right graph."""

import json
import re
import struct
import warnings

import networkx as nx
import pytest
from format_samples import as_file, read, shape, shape_of

import planarcount as pc

KITE = ["pq", "qr", "rp", "rs"]
NUMBERED = [(1, 2), (2, 3), (3, 1), (3, 4)]
TOWNS = [("Mo i Rana", "Bodø"), ("Bodø", "New York"), ("New York", "York")]
PATH = [(0, 1), (1, 2), (2, 3)]


def lines(form, edges=KITE, start=0):
    return "".join(form.format(*edge, n=n, year=2001 + n) + "\n" for n, edge in enumerate(edges, start))


def matrix(form, names, yes="1", no="0", separator=","):
    entries = (separator.join(yes if abs(u - v) == 1 else no for v in range(4)) for u in range(4))
    return "".join(form.format(name, row) + "\n" for name, row in zip(names, entries, strict=True))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("0,1\n" + lines("{},{}"), KITE),
        ("0\t1\t2\n" + lines("{}\t{}\t0.5"), KITE),
        (",left,right\n" + lines("{n},{},{}"), KITE),
        ('"V1" "V2"\n' + lines('"{n}" "{}" "{}"', start=1), KITE),
        ('"from"\t"to"\t"km"\n' + lines('"{year}"\t{}\t{}\t9', NUMBERED), NUMBERED),
        ('"";"left";"right";"weight"\n' + lines('"{n}";{};{};0,5', NUMBERED, 1), NUMBERED),
        ("source,target,start,end\n" + lines("{},{},{year},2020"), KITE),
        ("start,end,source,target\n" + lines("{year},2020,{},{}"), KITE),
        ("from,to,kind1,kind2\np,q,x,y\nq,r,y,x\nr,p,x,x\nr,s,x,y\n", KITE),
        ("u,v,key,from,to\n" + lines("{0},{1},0,{1},{0}", NUMBERED), NUMBERED),
        ("p,q,r,s\n" + matrix("{1}", "pqrs"), ["pq", "qr", "rs"]),
        ("t,u,v,w\n" + matrix("{1}", "tuvw", "True", "False"), ["tu", "uv", "vw"]),
        (",p,q,r,s\n" + matrix("{},{}", "pqrs", "2.5", ""), ["pq", "qr", "rs"]),
        (",q,p,r\np,1,0,0\nq,0,1,1\nr,1,0,0\n", ["pq", "qr"]),
        ('"V1" "V2" "V3" "V4"\n' + matrix('"{}" {}', "1234", separator=" "), [(1, 2), (2, 3), (3, 4)]),
        ('"","X5","X6","X7","X8"\n' + matrix('"{}",{}', "5678", "TRUE", "FALSE"), [(5, 6), (6, 7), (7, 8)]),
        ("1\n0 2\n1 3\n2\n", PATH),
        ("2,3,4\n1,3,4\n1,2,4\n1,2,3\n", nx.complete_graph([1, 2, 3, 4]).edges),
        ("p 2\nq {}\nr {'w': 1}\nq 1\nr {}\nr 1\ns {}\ns 0\n", KITE),
        ("p 2\nq\nr\nq 1\nr\nr 1\ns\ns 0\n", KITE),
        (lines("{}.0 {}.0", PATH), PATH),
        (lines("{:.18e},{:.18e},0.5", PATH), PATH),
        ("1,2.0\n3,4.0\n", [(1, 2), (3, 4)]),
        ("1.1 1.2\n1.2 1.10\n", [("1.1", "1.2"), ("1.2", "1.10")]),
        (lines("{},{},{{'a': 1, 'b': 2}}"), KITE),
        ("c no kind\np 4 4\n" + lines("e {} {}", NUMBERED), NUMBERED),
        ("%%MatrixMarket matrix coordinate unsigned-integer symmetric\n4 4 4\n" + lines("{} {} 7", NUMBERED), NUMBERED),
    ],
)
def test_it_is_read_as_what_it_is(text, edges):
    assert shape(read(text)) == shape_of(list(edges))


def followed(flag):
    name, _, value = flag.removeprefix("--").partition(" ")
    return {name: value} if value else {"header": name == "header"}


@pytest.mark.parametrize(
    ("text", "flag", "edges"),
    [
        ("node1,node2,start,end\n" + lines("{},{},{year},2020"), "--columns 1,2", KITE),
        ("from,to,home_city,away_city,team_a,team_b\n" + lines("{year},2020,x,y,{},{}"), "--columns 5,6", KITE),
        ("who,whom,from,to\n" + lines("{},{},{year}-05-01,2020-01-01"), "--columns 1,2", KITE),
        ("from_port,to_port,start,stop\n" + lines("{},{},{n},9"), "--columns 1,2", KITE),
        ("x1,x2,u,v\n" + lines("{year},7,{},{}"), "--columns 3,4", KITE),
        (lines("{n},{},{}"), "--columns 2,3", KITE),
        ("Report\n0,1\n" + lines("{},{}"), "--header", KITE),
        (lines("{n},{},{}", [(0, 1), (0, 2), (1, 2)]), "--columns 2,3", [(0, 1), (0, 2), (1, 2)]),
        (lines("{n},{}0,{}0,0.5", NUMBERED), "--columns 2,3", [(10 * u, 10 * v) for u, v in NUMBERED]),
        (",0,1\n" + lines("{n},{},{}"), "--columns 2,3", KITE),
        ("from to\n" + lines("{n} {} {}", start=1), "--columns 2,3", KITE),
        ("from to\n" + lines("{} {} 9", PATH), "--columns 1,2", PATH),
        ("0,1,2\n" + lines("{}0,{}0,0.5", NUMBERED), "--header", [(10 * u, 10 * v) for u, v in NUMBERED]),
        ("p;q;r;s\nq;r\n", "--format adjlist", ["pq", "pr", "ps", "qr"]),
        ("p\tq,r\nq\tp,r\nr\tp,q,s\ns\tr\n", "--format adjlist", KITE),
        ("p,q,r\nq\nr\n", "--format adjlist", ["pq", "pr"]),
        (matrix("{},{}", "pqrs"), "--format matrix", ["pq", "qr", "rs"]),
        (matrix("{1}", "pqrs", "True", "False"), "--format matrix", PATH),
        ("0.5 1.5\n2.5 3.5\n4.5 5.5\n", "--columns 1,2", [("0.5", "1.5"), ("2.5", "3.5"), ("4.5", "5.5")]),
        ("CCO x\nCCC x\n", "--format edgelist", [("CCO", "x"), ("CCC", "x")]),
    ],
)
def test_the_advice_gives_the_right_graph(text, flag, edges):
    with pytest.raises(pc.InputError, match=re.escape(flag)):
        read(text)
    assert shape(read(text, **followed(flag))) == shape_of(edges)


def test_titles_that_are_numbers_from_0_can_be_named():
    assert shape(read(",0,1\n" + lines("{n},{},{}"), columns="0,1")) == shape_of(KITE)


def test_row_names_are_not_advised_as_ends():
    with pytest.raises(pc.InputError) as refusal:
        read("from to\n" + lines("{n} {} {}", start=1))
    assert "1,2" not in str(refusal.value)


OCTAHEDRON = [(a, b, c) for a in (0, 1) for b in (2, 3) for c in (4, 5)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("faces", lines("{} {} {}", OCTAHEDRON), "faces of a mesh"),
        ("faces", lines("3 {} {} {}", OCTAHEDRON), "faces of a mesh"),
        ("faces", lines("v{},v{},v{}", OCTAHEDRON), "faces of a mesh"),
        ("turned", "0 0 1 2 3\n1 2 2 3 4\n", "transpose"),
        ("turned", "source,p,q,r\ntarget,q,r,p\n", "transpose"),
        ("incidence", "1 0 0 1 0\n1 1 0 0 1\n0 1 1 0 0\n0 0 1 1 1\n", "not square|matrix"),
        ("crosstab.csv", ",q,r,s\np,1,1,0\nq,0,1,0\nr,0,0,1\n", "different titles"),
        ("short.csv", "p,q,r,s\n0,1,0,\n1,0,1,\n0,1,0,\n0,0,1,\n", "matrix|columns"),
        ("short.csv", "p,q,r,s\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "matrix"),
        ("incidence", "-1 1 0\n0 -1 1\n1 0 -1\n0 0 1\n", "not square"),
        ("g.csv", 'source,target\n0,"[1, 2]"\n1,"[0, 2]"\n2,"[0, 1]"\n', "list of neighbours"),
        ("g", "1 Oslo\n2 Voss\n#\n1 2\n", "TGF"),
        ("atoms", "C 0.0 0.7 0.0\nC 1.2 -0.7 0.0\n", "xyz"),
        ("points.csv", "x,y\n0.5,1.5\n2.5,3.5\n4.5,5.5\n", "coordinates"),
        ("names", "Old Town New Town {}\nNew Town Old Port {}\n", "blanks"),
        ("g.adjlist", "#run\n# GMT now\n# \nOld Town New Town\nNew Town\n", "delimiter"),
        ("g.adjlist", "0 1:0.5 2:1.5\n1 0:0.5\n2 0:1.5\n", "with a weight"),
        ("g.adjlist", "0: (1, 0.5)\n1: (0, 0.5)\n", "with a weight"),
        ("g", "# p\nq 2\nr 1\n# q\nr 4\n", "LGL"),
        ("g", "c1ccccc1 benzene\nCC(=O)O vinegar\n", "SMILES"),
        ("g", "water\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n", "molecule"),
        ("g.csv", 'id,geometry\n1,"LINESTRING (0 0, 1 1)"\n', "WKT"),
        *((f"g.{suffix}", "p q\n", "are not read") for suffix in ("mol2", "pdb", "topojson", "dbf")),
    ],
)
def test_what_cannot_be_read_is_refused(name, text, message):
    with pytest.raises(pc.InputError, match=message):
        read(text, name)


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("0,1\n1,2\n1,3\n2,3\n", "--no-header"),
        ("0 1 2\n1 3 2\n2 3 4\n", "--columns 1,2"),
        ("p,q,x\nq,r\n", "--columns 1,2"),
        ("1 p q\n2 r s\n", "--columns 1,2"),
    ],
)
def test_a_slight_doubt_is_a_warning_that_an_option_settles(text, flag):
    with pytest.warns(pc.InputWarning, match=f"{flag}.*read as edges"):
        doubted = pc.read(as_file(text))
    assert read(text, **followed(flag)).edges == doubted.edges


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        *((f"Mo i Rana{mark}Bodø\nBodø{mark}New York\nNew York{mark}York\nYork\n", TOWNS) for mark in "\t;,|"),
        ('"Mo i Rana" Bodø\nBodø "New York"\n"New York" York # last\n', TOWNS),
        ("Mo i Rana: Bodø\nBodø: Mo i Rana, New York\nNew York: York, Bodø\nYork:\n", TOWNS),
        ("Bodø\tMo i Rana\tNew Haven\n", [("Bodø", "Mo i Rana"), ("Bodø", "New Haven")]),
        ("é\tx y\nx\N{NO-BREAK SPACE}y\te\u0301\n", [("é", "x y")]),
        ("Paris, TX\tRome\nRome\n", [("Paris, TX", "Rome")]),
        ("(0, 1) (1, 1) (0, (2, 3))\n(1, 1)\n", [("(0, 1)", "(1, 1)"), ("(0, 1)", "(0, (2, 3))")]),
        ("0,0 0,1\n0,1 1,1\n1,1\n", [("0,0", "0,1"), ("0,1", "1,1")]),
        ("0\t1\n1\t0 2\n2\t1 3\n", PATH),
        ("0: [1]\n1: [0, 2]\n2: [3]\n3: []\n", PATH),
        ("0 -> 1\n1 -> 0, 2\n2 -> 3\n", PATH),
        ("0.0 1.0\n1.0 2.0\n2.0 3.0\n", PATH),
    ],
)
def test_names_in_adjacency_lists(text, edges):
    assert shape(read(text, "g.adjlist")) == shape_of(edges)


NODES = [{"id": name} for name in "pqrs"]
ELEMENTS = [{"data": {"id": u + v, "source": u, "target": v}} for u, v in KITE] + [{"data": node} for node in NODES]


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": NODES, "links": [{"source": u - 1, "target": v - 1} for u, v in NUMBERED]},
        {"nodes": NODES, "links": [{"source": {"id": u, "index": 0}, "target": {"id": v}} for u, v in KITE]},
        {"nodes": NODES, "links": [{"u": u, "v": v, "start": 2001, "end": 2002} for u, v in KITE]},
        ELEMENTS,
        {"elements": ELEMENTS},
        [{"group": "edges" if "source" in item["data"] else "nodes", **item} for item in ELEMENTS],
        {"p": {"q": 1, "r": 2}, "q": {"r": 1}, "r": {"s": 1}, "s": {}},
        {"p": [["q", 1], ["r", 2]], "q": [["r", 1]], "r": [["s", 1]], "s": []},
        {"source": [u for u, _ in KITE], "target": [v for _, v in KITE]},
    ],
)
def test_forms_of_json(document):
    assert shape(read(json.dumps(document))) == shape(pc.Graph(document)) == shape_of(KITE)


def test_json_lines_of_edges_are_one_graph():
    assert shape(read(lines('{{"source": "{}", "target": "{}"}}'))) == shape_of(KITE)


def test_links_by_place_among_numbered_nodes_are_announced():
    text = json.dumps({"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 0, "target": 2}]})
    with pytest.warns(pc.InputWarning, match="read as places"):
        assert pc.read(as_file(text)).edges == [(1, 3)]


def test_labels_that_are_other_vertices_numbers_are_announced(tmp_path):
    graph = nx.path_graph([3, 1, 0, 2])
    nx.write_gml(graph, tmp_path / "g.gml")
    with pytest.warns(pc.InputWarning, match="whose label is 3 is vertex 0"):
        pc.read(tmp_path / "g.gml")
    nx.write_pajek(graph, tmp_path / "g.net")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pc.count(tmp_path / "g.net", "path:2") == 3
    with pytest.warns(pc.InputWarning, match="whose label is 3 is vertex 1"):
        assert pc.count(tmp_path / "g.net", "path", between=(1, 3)) == 1


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("n", "lead", "kind"), [(5, 1, "H"), (256, 1, "H"), (257, 1, "H"), (512, 1, "H"), (70_000, 3, "I")]
)
def test_wide_planar_code_in_either_byte_order(n, lead, kind, order):
    # The first vertex has no edge, so that 256 read as 1 would give a sound graph.
    numbers = [n, 0, *(x for v in range(2, n + 1) for x in (*(u for u in (v - 1, v + 1) if 2 <= u <= n), 0))]
    data = bytes(lead) + struct.pack(f"{order}{len(numbers)}{kind}", *numbers)
    graphs = pc.read_all(as_file(b">>planar_code<<" + data * 2))
    assert [(len(graph.vertices), len(graph.edges)) for graph in graphs] == [(n, n - 2)] * 2


@pytest.mark.parametrize("n", [5, 9, 31, 78])
def test_sparse6_may_have_letters_of_padding(n):
    line = nx.to_sparse6_bytes(nx.wheel_graph(n), header=False).strip()
    for padding in (b"~", b"~~~"):
        assert shape(read(line + padding)) == shape_of(nx.wheel_graph(n).edges)
    with pytest.raises(pc.InputError, match="damaged"):
        read(line + b"~~~?A")


@pytest.mark.parametrize("mark", [",", "\t", " "])
def test_a_failed_formula_is_no_comment(mark):
    with pytest.raises(pc.InputError, match="line 3: this row starts with #N/A"):
        read("from,to\n1,2\n#N/A,3\n3,1\n".replace(",", mark))
