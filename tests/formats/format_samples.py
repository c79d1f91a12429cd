"""One graph, a house with a chimney, in every format; and helpers that read a text as a file."""

import io
import struct
import warnings

import planarcount as pc

HOUSE = [(0, 1), (1, 2), (2, 3), (0, 3), (2, 4), (3, 4), (4, 5)]
POINTS = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 3), (1, 4)]
TOWNS = ["Zürich", "São Paulo", "NA", "007", "Mo i Rana", "L'Aquila"]
ROWS = [sorted(v for edge in HOUSE for u, v in (edge, edge[::-1]) if u == w) for w in range(6)]
FROM_0, FROM_1 = list(range(6)), list(range(1, 7))


def edges(form, names=FROM_0):
    return "".join(form.format(names[u], names[v]) for u, v in HOUSE)


def vertices(form, names=FROM_0):
    return "".join(form.format(name, *point) for name, point in zip(names, POINTS, strict=True))


def rows(form, base=0):
    return "".join(form.format(v + base, len(row), " ".join(str(u + base) for u in row)) for v, row in enumerate(ROWS))


def ply_header(form):
    return (
        f"ply\nformat {form} 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n"
        "element face 2\nproperty list uchar int vertex_indices\n"
        "element edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n"
    )


def binary_ply(order):
    header = ply_header("binary_little_endian" if order == "<" else "binary_big_endian").encode()
    points = b"".join(struct.pack(order + "3f", x, y, 0) for x, y in POINTS)
    return header + points + struct.pack(order + "B4iB3i2i", 4, 0, 1, 2, 3, 3, 2, 3, 4, 4, 5)


# file name: its text, and the names of the house's vertices in it
TEXTS = {
    "plain.edges": (edges("{} {}\n"), FROM_0),
    "snap.txt": ("# Undirected graph\n# Nodes: 6 Edges: 7\n" + edges("{}\t{}\n"), FROM_0),
    "out.konect": ("% sym unweighted\n% 7 6 6\n" + edges("{} {}\n", FROM_1), FROM_1),
    "quoted.edges": (edges('"{}" "{}"\n', TOWNS), TOWNS),
    "numbers.csv": ("source,target,weight\n" + edges("{},{},1250.5\n"), FROM_0),
    "towns.csv": ("Id,From,To,Opened\n" + edges("9,{},{},2024-03-01\n", TOWNS), TOWNS),
    "bare.csv": (edges("{},{}\n", TOWNS), TOWNS),
    "towns.tsv": ("source\ttarget\n" + edges("{}\t{}\n", TOWNS), TOWNS),
    "glasgow.csv": (edges("{}>{},road\n") + "0,,red\n", FROM_0),
    "house.adjlist": (rows("{0} {2}\n"), FROM_0),
    "house.gr": ("c a house\np tw 6 7\n" + edges("{} {}\n", FROM_1), FROM_1),
    "house.col": ("c a house\np edge 6 7\n" + edges("e {} {}\n", FROM_1), FROM_1),
    "arcs.gr": ("p sp 6 7\n" + edges("a {} {} 9\n", FROM_1), FROM_1),
    "house.graph": ("% a house\n6 7\n" + rows("{2}\n", 1), FROM_1),
    "house.lad": ("6\n" + rows("{1} {2}\n"), FROM_0),
    "house.gal": ("0 6 house ID\n" + rows("{0} {1}\n{2}\n", 1), FROM_1),
    "house.mtx": ("%%MatrixMarket matrix coordinate real symmetric\n6 6 7\n" + edges("{1} {0} 1.5\n", FROM_1), FROM_1),
    "matrix.csv": (
        f",{','.join(TOWNS)}\n"
        + "".join(f"{TOWNS[u]},{','.join(str(int(v in row)) for v in range(6))}\n" for u, row in enumerate(ROWS)),
        TOWNS,
    ),
    "house.graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="a" for="node" attr.name="x" attr.type="double"/>\n'
        '<key id="b" for="node" attr.name="y" attr.type="double"/>\n<graph edgedefault="undirected">\n'
        + vertices('<node id="{}"><data key="a">{}</data><data key="b">{}</data></node>\n', TOWNS)
        + edges('<edge source="{}" target="{}"/>\n', TOWNS)
        + "</graph>\n</graphml>\n",
        TOWNS,
    ),
    "house.gexf": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<gexf xmlns:viz="http://gexf.net/1.3/viz">\n<graph>\n<nodes>\n'
        + vertices('<node id="{}"><viz:position x="{}" y="{}"/></node>\n', TOWNS)
        + "</nodes>\n<edges>\n"
        + edges('<edge source="{}" target="{}"/>\n', TOWNS)
        + "</edges>\n</graph>\n</gexf>\n",
        TOWNS,
    ),
    "house.gml": (
        'Creator "a test"\ngraph [\n'
        + vertices("  node [ id {} graphics [ x {} y {} ] ]\n")
        + edges("  edge [ source {} target {} ]\n")
        + "]\n",
        FROM_0,
    ),
    "house.dot": (
        "graph house {\n" + vertices('  "{}" [pos="{},{}"];\n', TOWNS) + edges('  "{}" -- "{}";\n', TOWNS) + "}\n",
        TOWNS,
    ),
    "house.net": (
        "*Vertices 6\n" + vertices('{} "a b" {} -{}\n', FROM_1) + "*Edges\n" + edges("{} {} 1\n", FROM_1),
        FROM_1,
    ),
    "house.json": (
        '{"directed": false,\n"nodes": [\n'
        + vertices('{{"id": "{}", "x": {}, "y": {}}},\n', TOWNS)[:-2]
        + '],\n"links": [\n'
        + edges('{{"source": "{}", "target": "{}"}},\n', TOWNS)[:-2]
        + "]}\n",
        TOWNS,
    ),
    "house.g6": ("ElKG\n", FROM_0),
    "house.s6": (":EaWIbr\n", FROM_0),
    "house.off": ("OFF\n6 3 0\n" + vertices("{1} {2} 0\n") + "4 0 1 2 3\n3 2 3 4\n2 4 5\n", FROM_0),
    "house.obj": ("# a house\n" + vertices("v {1} {2} 0\n") + "vt 0 0\nf 1/1 2/1 3/1 4/1\nf 3 4 -2\nl 5 6\n", FROM_1),
    "house.ply": (ply_header("ascii") + vertices("{1} {2} 0\n") + "4 0 1 2 3\n3 2 3 4\n4 5\n", FROM_0),
}
BINARIES = {
    "little.ply": (binary_ply("<"), FROM_0),
    "big.ply": (binary_ply(">"), FROM_0),
    "house.pc": (b">>planar_code<<\x06" + b"".join(bytes([*(v + 1 for v in row), 0]) for row in ROWS), FROM_1),
}
SAMPLES = {name: (text.encode(), names) for name, (text, names) in TEXTS.items()} | BINARIES


def as_file(content, name="sample"):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def read(content, name="sample", **options):
    """The graph in this content, which must give no warning."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return pc.read(as_file(content, name), **options)


def shape(graph):
    return set(graph.vertices), {frozenset(edge) for edge in graph.edges}


def shape_of(pairs, lone=()):
    return {v for pair in pairs for v in pair} | set(lone), set(map(frozenset, pairs))


def house(names):
    return shape_of([(names[u], names[v]) for u, v in HOUSE])
