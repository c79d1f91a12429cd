"""Edge lists and tables: separators, quotes, headers, and the shapes that must not pass for edges."""

import csv
import io
import random
from itertools import pairwise

import pytest
from format_samples import as_file, read, shape, shape_of

import planarcount as pc

NUMBERS, WORDS = [(1, 2), (2, 3)], [("Oslo", "Mo i Rana"), ("Mo i Rana", "Bodø")]


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3",
        "  1\t\t2\n2    3\n",
        "1, 2\n2 ,3\n",
        "1;2;0,5\n2;3;1,5\n",
        "1 2 0,5\n2 3 1,5\n",
        "1 2\t0.5\n2 3\t0.5\n",
        "1|2\n2|3\n",
        '"1","2"\n"2","3"\n',
        "1,2,,\n,,,\n2,3,,\n",
        "sep=;\n1;2\n2;3\n",
        "# a, b\n1 2 # first, of two\n% more\n// and more\n#3 4\n2 3 #last\n",
        "1 2 {'weight': 2, 'name': 'a # b'}\n2 3 {}\n",
        "1 -> 2\n2 -> 3\n",
        "1->2\n2->3\n",
        "u v\n1 2\n2 3\n",
        "left,right\n1,2\n2,3\n",
        "Report 2024\n1,2\n2,3\n",
        "My road network\n1 2\n2 3\n",
        "Roads from Oslo to Bergen\nsource target\n1 2\n2 3\n",
        "Roads\n\nleft right\n1 2\n2 3\n",
        "Roads,,\nExported,2024,\n,,\nid,TARGET,Source\n7,2,1\n8,3,2\n",
        ",from_node,to_node\n0,1,2\n1,2,3\n",
        "edge,city_a,city_b\n7,1,2\n8,2,3\n",
        "left,right,Length (km)\n1,2,5\n2,3,\n",
        "source,target\n1,2\nsource,target\n2,3\n",
    ],
)
def test_numbered_edges(text):
    assert shape(read(text)) == shape_of(NUMBERS)


@pytest.mark.parametrize(
    "text",
    [
        "Oslo,Mo i Rana\nMo i Rana,Bodø\n",
        "Oslo\tMo i Rana\nMo i Rana\tBodø\n",
        'Oslo "Mo i Rana"\n"Mo i Rana" Bodø\n',
        'From;To;Note\n Oslo ; "Mo i Rana" ;"a; b\n# c, ""d"""\nMo\N{NO-BREAK SPACE}i Rana;Bodø;5" pipe\n',
        "Town,Next town,km\nOslo,Mo i Rana,970\nMo i Rana,Bodø,230\n",
        "V1,V2\nOslo,Mo i Rana\nMo i Rana,Bodø\n",
        "Norway\nSOURCE,TARGET\nOslo,Mo i Rana\nMo i Rana,Bodø\n",
    ],
)
def test_named_edges(text):
    assert shape(read(text)) == shape_of(WORDS)


@pytest.mark.parametrize(
    ("text", "edges", "lone"),
    [
        ("a b\nc\n", [("a", "b")], ["c"]),
        ("z\na b\n", [("a", "b")], ["z"]),
        ("0\n1\n2\n0 1\n", [(0, 1)], [2]),
        ("a b\nc d\n", [("a", "b"), ("c", "d")], []),
        ("v1 v2\nv3 v4\n", [("v1", "v2"), ("v3", "v4")], []),
        ("u v\nv w\n", [("u", "v"), ("v", "w")], []),
        ("node1 node2\nnode2 node3\n", [("node1", "node2"), ("node2", "node3")], []),
        ("7 007\n7 8\n", [("7", "007"), ("7", "8")], []),
        ("NA,null\nnull,None\n", [("NA", "null"), ("null", "None")], []),
        ("-1 5\n5 " + "9" * 30 + "\n", [(-1, 5), (5, 10**30 - 1)], []),
        ("4000000000 5\n5 9000000000\n", [(4 * 10**9, 5), (5, 9 * 10**9)], []),
        ("0,0 0,1\n0,1 1,1\n", [("0,0", "0,1"), ("0,1", "1,1")], []),
        ('from,to\n"#a","b, c"\n', [("#a", "b, c")], []),
        ("from,to\nx,e\u0301\ny,\u00e9\n", [("x", "é"), ("y", "é")], []),
        ("1 0\n\n\n", [(1, 0)], []),
        ("% bip unweighted\n1 1\n2 1\n", [("L1", "R1"), ("L2", "R1")], []),
    ],
)
def test_names_are_kept_as_written(text, edges, lone):
    assert shape(read(text)) == shape_of(edges, lone)


@pytest.mark.parametrize(
    ("text", "flag", "options", "edges"),
    [
        (
            "Town,Next\nOslo,Bergen\nBergen,Voss\n",
            "--header",
            {"header": True},
            [("Oslo", "Bergen"), ("Bergen", "Voss")],
        ),
        ("Rome,Pisa\nOslo,Voss\n", "--no-header", {"header": False}, [("Rome", "Pisa"), ("Oslo", "Voss")]),
        ("u,v\na,b\n", "--header", {"header": True}, [("a", "b")]),
        ("source target\nsource a\n", "--no-header", {"header": False}, [("source", "target"), ("source", "a")]),
        ("3 2\n1 2\n2 3\n", "--header", {"header": True}, NUMBERS),
        ("3\n1 2\n2 3\n", "--header", {"header": True}, NUMBERS),
        ("id,left,right\n7,1,2\n8,2,3\n", "--columns", {"columns": "Left,right"}, NUMBERS),
        (",0,1\n0,1,2\n1,2,3\n", "--columns", {"columns": (2, 3)}, NUMBERS),
        ("a pp b\nb pp c\n", "--columns 1,3", {"columns": "1,3"}, [("a", "b"), ("b", "c")]),
        ("0 1 0\n1 0 1\n0 1 0\n", "--format matrix", {"format": "matrix"}, [(0, 1), (1, 2)]),
        ("1 2\n2 1 3\n3 2\n", "--format adjlist", {"format": "adjlist"}, NUMBERS),
        ("1 2 3\n2 1 3\n3 1 2\n", "--format adjlist", {"format": "adjlist"}, [*NUMBERS, (1, 3)]),
        ("a,b,c\nb,c\n", "--format adjlist", {"format": "adjlist"}, [("a", "b"), ("a", "c"), ("b", "c")]),
        ("e 1 2\ne 2 3\n", "--columns 2,3", {"columns": "2,3"}, NUMBERS),
        ("1: 2\n3: 2\n", "--format adjlist", {"format": "adjlist"}, NUMBERS),
        ("A,B\nOslo,Voss\n", "--header", {"header": True}, [("Oslo", "Voss")]),
        ("Roads\na,b\nb,c\n", "--header", {"header": True}, [("a", "b"), ("b", "c")]),
        ("1 2 5\n2 3\n", "--columns 1,2", {"columns": "1,2"}, NUMBERS),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, flag, options, edges):
    with pytest.raises(pc.InputError, match=f"sample, line .*{flag}"):
        read(text)
    assert shape(read(text, **options)) == shape_of(edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# nothing\n", "no rows"),
        ("source,target\n", "header but no rows"),
        ("1-2\n2-3\n", "line 1: .*no row has the two ends"),
        ("(0, 1)\n(1, 2)\n", "line 1: "),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "line 1: "),
        ("1,2\n2,3\n3,4\n4 5\n", "line 4: .*one separator"),
        ("from,to\n1,2\n2,3\nTotal,5\n", "line 4: 'Total'"),
        ('from,to,note\na,b,"x\ny"\nb,"c\n', "line 4: the quote"),
        ("from,to\nParis, TX,Rome\n", "line 2: .*quote names"),
        ("from to\nOslo Voss\nOslo Mo i Rana\nVoss Bergen\n", "line 3: .*quote names"),
        ("from,to\n#a,b\nb,c\n", "line 2: .*starts with #"),
        ("a,b\nb,c\nc d\n", "line 3: .*one separator"),
        ("1 2 2 3 3 1\n", "line 1: .*a line of its own"),
        ("# 5 3\n0 1\n1 2\n", "line 1: .*promises 3 edges"),
        ("road,1>2\nroad,2>3\n", "line 1: .*looks like an arc"),
        ("a b\nb #c\n", "line 2: .*vertex or a comment"),
        ("10 11\n11 12\n12 13\n1", "line 4: .*cut off"),
        ("# Nodes: 4 Edges: 3\n1 2\n2 3\n", "line 1: .*promises 3 edges"),
        ("# Nodes: 2 Edges: 2\n1 2\n2 3\n", "line 1: .*promises 2 vertices"),
        ("% sym unweighted\n% 3 4 4\n1 2\n", "line 2: .*promises 3 edges"),
    ],
)
def test_a_broken_table_is_refused(text, message):
    with pytest.raises(pc.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "message", "expected"),
    [
        ("1,2.0\n2,3.0\n", {}, "'2.0' is read as 2", shape_of(NUMBERS)),
        ("from,to\n1,2\n2,3\n4,\n", {}, "line 4: .*read as a vertex", shape_of(NUMBERS, [4])),
        ("1 2\n2 NA\n", {}, "line 2: 'NA' is read as a vertex", shape_of([("1", "2"), ("2", "NA")])),
        ("# Nodes: 5 Edges: 2\n1 2\n2 3\n", {}, "promises 5 vertices", shape_of(NUMBERS)),
        ("1 3\n1 2\n2 3\n3 1\n", {"header": True}, "looks like an edge", shape_of([*NUMBERS, (1, 3)])),
        ("1 2\n2 1\n2 3\n3 3\n", {}, "dropped 1 loop and merged 1 parallel edge", shape_of(NUMBERS)),
    ],
)
def test_a_change_is_announced(text, options, message, expected):
    with pytest.warns(pc.InputWarning, match=message):
        assert shape(pc.read(as_file(text), **options)) == expected


def test_missing_columns_are_named():
    with pytest.raises(pc.InputError, match=r"no columns 'from' and 'too'.*'from', 'to'"):
        read("from,to\n1,2\n", columns="from,too")


def test_direction():
    assert not read("2 1\n2 3\n").directed
    assert read("2 1\n2 3\n", directed=True).edges == [(2, 1), (2, 3)]
    assert read("target,source\n1,2\n", directed=True).edges == [(2, 1)]
    assert read("# Directed graph\n1 2\n2 1\n").edges == [(1, 2), (2, 1)]
    assert read("# Directed graph\n1 2\n2 1\n", directed=False).edges == [(1, 2)]
    assert read("Source,Target,Type\n1,2,Undirected\n2,3,Directed\n").edges == [(1, 2), (2, 1), (2, 3)]
    assert read("1,2\n2>3\n").edges == [(1, 2), (2, 1), (2, 3)]


@pytest.mark.parametrize(
    ("text", "key", "edge_values", "vertex_values"),
    [
        ('kind,from,to\n"a, b",1,2\n,2,3\n7,3,4\n', "kind", ["a, b", None, 7], None),
        ("1 2 x\n2 3 y\n", "label", ["x", "y"], None),
        ("1 2 {'w': np.int64(2), 'v': 1}\n2 3 {}\n", "w", [2, None], None),
        ("a,b,x\nb,c\nb,,red\n", "label", ["x", None], [None, "red", None]),
        ("a>b\tx\nb\tc\nb\t\tred\n", "label", ["x", None], [None, "red", None]),
        ("a>b,x\nb,c\nb,,red\n", "label", ["x", None], [None, "red", None]),
    ],
)
def test_other_columns_are_attributes(text, key, edge_values, vertex_values):
    listing = read(text)._stored.listing
    assert (listing.edge_data[key], listing.vertex_data.get(key)) == (edge_values, vertex_values)


def test_what_the_csv_module_writes_is_read_back():
    rng = random.Random(3)
    for _ in range(200):
        names = sorted({rng.choice("xyé") + "".join(rng.choices(' ,;|"#%a0\t\n', k=3)) + "z" for _ in range(6)})
        edges = list(pairwise(names))
        text = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        writer = csv.writer(text, delimiter=rng.choice(",;\t|"), quoting=quoting)
        writer.writerows([("note", "source", "target"), *((rng.choice(["", "a b", "1,5"]), *edge) for edge in edges)])
        assert shape(read(text.getvalue())) == shape_of(edges), text.getvalue()
