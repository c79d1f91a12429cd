"""Each format against what other libraries write, and the corners of its own grammar."""

import io
import json
import random
import struct

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from format_samples import SAMPLES, as_file, read, shape, shape_of

import planarcount as pc


def random_graphs(directed, sizes=(2, 3, 4, 7, 8, 16, 33, 70)):
    rng = random.Random(int(directed))
    for n in sizes:
        for density in (0.15, 0.6):
            graph = nx.gnp_random_graph(n, density, rng, directed)
            graph.add_edge(0, 1)
            yield graph


def same(graph, expected, base=0):
    arcs = {(int(u) - base, int(v) - base) for u, v in graph.edges}
    if not graph.directed:
        arcs |= {(v, u) for u, v in arcs}
    return len(graph.vertices) == len(expected) and arcs == set(expected.to_directed().edges)


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(*arguments, file, **options)
    return file.getvalue()


def matrix_market(matrix):
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix)
    return file.getvalue()


WRITERS = {
    "graphml": (0, lambda g: written(nx.write_graphml_xml, g)),
    "gexf": (0, lambda g: written(nx.write_gexf, g)),
    "gml": (0, lambda g: written(nx.write_gml, g)),
    "pajek": (1, lambda g: written(nx.write_pajek, g)),
    "node-link": (0, lambda g: json.dumps(nx.node_link_data(g, edges="edges"))),
    "adjacency": (0, lambda g: json.dumps(nx.adjacency_data(g))),
    "cytoscape": (0, lambda g: json.dumps(nx.cytoscape_data(g))),
    "sparse mtx": (1, lambda g: matrix_market(nx.to_scipy_sparse_array(g))),
    "dense mtx": (1, lambda g: matrix_market(nx.to_numpy_array(g))),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", WRITERS)
def test_what_networkx_and_scipy_write(kind, directed):
    base, write = WRITERS[kind]
    for graph in random_graphs(directed, (2, 3, 7, 16)):
        assert same(read(write(graph)), graph, base)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("kind", "base"), [("dot", 0), ("gml", 0), ("pajek", 1)])
def test_what_igraph_writes(tmp_path, kind, base, directed):
    for graph in random_graphs(directed, (2, 7, 16)):
        igraph.Graph(len(graph), list(graph.edges), directed).write(str(tmp_path / "graph"), kind)
        assert same(pc.read(tmp_path / "graph"), graph, base)


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("header", [False, True])
def test_graph6_and_sparse6(encode, header):
    graphs = [*random_graphs(False), *nx.graph_atlas_g()[1:210]]
    found = list(pc.read_all(as_file(b"".join(encode(graph, header=header) for graph in graphs))))
    assert len(found) == len(graphs) and all(map(same, found, graphs))


def test_digraph6():
    for graph in random_graphs(True, (2, 5, 6, 30)):
        bits = "".join(map(str, nx.to_numpy_array(graph, dtype=int).ravel())) + "00000"
        code = [len(graph), *(int(bits[i : i + 6], 2) for i in range(0, len(graph) ** 2, 6))]
        assert same(read(b"&" + bytes(63 + six for six in code)), graph)


@pytest.mark.parametrize(("banner", "order"), [(b"", "<"), (b" le", "<"), (b" be", ">")])
def test_planar_code_with_two_bytes_a_number(banner, order):
    cycle = [300, *(x for v in range(300) for x in ((v - 1) % 300 + 1, (v + 1) % 300 + 1, 0))]
    data = b">>planar_code%s<<" % banner + (b"\0" + struct.pack(f"{order}{len(cycle)}H", *cycle)) * 2
    assert [same(graph, nx.cycle_graph(300), 1) for graph in pc.read_all(as_file(data))] == [True, True]


@pytest.mark.parametrize(("banner", "one"), [(b"", b"Bw\n"), (b">>planar_code<<", b"\3\2\3\0\3\1\0\1\2\0")])
def test_an_endless_stream_gives_graphs_as_it_goes(banner, one):
    class Endless(io.BytesIO):
        def read1(self, size=-1):
            return self.read() + one

    graphs = pc.read_all(Endless(banner))
    assert [len(next(graphs).edges) for _ in range(50)] == [3] * 50


@pytest.mark.parametrize("name", ["house.g6", "house.pc", "house.dot", "house.gml", "house.json", "house.net"])
def test_several_graphs_need_read_all(name):
    data = SAMPLES[name][0] * 2
    assert [len(graph.edges) for graph in pc.read_all(as_file(data, name))] == [7, 7]
    with pytest.raises(pc.InputError, match=f"{name} holds several graphs.*read_all"):
        read(data, name)


@pytest.mark.parametrize(
    ("text", "edges", "lone"),
    [
        ("graph { a -- {b c} -- subgraph s { d -- e } z }", ["ab", "ac", "bd", "be", "cd", "ce", "de"], "z"),
        ("GRAPH x { subgraph s {a b}; c -- subgraph s; rankdir=LR; node [a=b] }", ["ac", "bc"], ""),
        ('strict graph { a:p:n -- "b" [l=<<b>x</b>>]; b -- a /* c -- d */ // e\n# f\n }', ["ab"], ""),
        ('graph { a, b -- "c" + "d"; "x\\"" -- 1.5 }', [("a", "cd"), ("b", "cd"), ('x"', "1.5")], ""),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", [(1, 2), (1, 3)], ""),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 0\n0 0 0\n", [(1, 2)], [3]),
        ("*Vertices 3 1\n*Matrix\n1 0.5\n", [(1, 2), (1, 3)], ""),
        ("p edge 3 1\ne 1 2\ne 2 1\nn 1 5\n", [(1, 2)], [3]),
        ("p edge 3 2\ne 1 2\ne 2 1\n", [(1, 2)], [3]),
        ("p tw 3 1\n01 002\n", [(1, 2)], [3]),
        ("4 2\n2\n1 4\n\n2\n", [(1, 2), (2, 4)], [3]),
        ("3 1 11\n5 2 9\n6 1 9\n7\n", [(1, 2)], [3]),
        ("3 3\n2 3\n1 3\n1 2\n", [(1, 2), (2, 3), (1, 3)], ""),
        ("3\n1 1\n1 2\n0\n", [(0, 1), (1, 2)], ""),
        ("3\n7 1 1\n8 2 0 2\n9 1 1\n", [(0, 1), (1, 2)], ""),
        ("3\nx 1\ny\nz 0\n\ny 1\nx\n", ["xy"], "z"),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}', [(0, 1)], ""),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]}', ["ab"], ""),
        ('{"nodes": [{"id": [0, 1]}, {"id": 7}], "edges": [{"from": "7", "to": [0, 1]}]}', [((0, 1), 7)], ""),
        ('{"1": [2], "2": [1], "3": []}', [(1, 2)], [3]),
        ("[[1, 2], [2, 3]]", [(1, 2), (2, 3)], ""),
        (
            '<graphml><graph><edge source="a" target="b"/><node id="a"><graph><node id="b"/></graph></node>'
            '<node id="c"><data key="d"><node id="not one"/></data></node></graph></graphml>',
            ["ab"],
            "c",
        ),
        ("OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0 # top\n4 0 1 1 2 255 0 0\n", [(0, 1), (1, 2), (0, 2)], ""),
        ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf -3//1 \\\n -2//1 -1//1\nv 1 1 1\n", [(1, 2), (2, 3), (1, 3)], [4]),
    ],
)
def test_corners_of_the_grammars(text, edges, lone):
    assert shape(read(text)) == shape_of(edges, lone)


def test_edges_and_arcs_may_be_mixed():
    mixed = [(1, 2), (2, 1), (2, 3)]
    assert read("*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n").edges == mixed
    edges = '<edge source="1" target="2"/><edge source="2" target="3" {}/>'
    assert read("<graphml><graph>" + edges.format('directed="true"') + "</graph></graphml>").edges == mixed
    assert read("<gexf><graph><edges>" + edges.format('type="directed"') + "</edges></graph></gexf>").edges == mixed
    assert read("3\n1 1\n2 0 2\n0\n", directed=True).edges == [(0, 1), (1, 0), (1, 2)]


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml", "node-link", "adjacency"])
def test_attributes_keep_their_types(kind):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 'é & "x"', 2: "7"}, "kind")
    nx.set_edge_attributes(graph, {(1, 2): 4}, "lanes")
    listing = read(WRITERS[kind][1](graph))._stored.listing
    assert (listing.vertex_data["kind"], listing.edge_data["lanes"]) == (['é & "x"', None, "7"], [None, 4])


@pytest.mark.parametrize(
    ("text", "key", "vertex_values", "edge_values"),
    [
        ("graph { a; node [c=1]; { node [c=2]; edge [c=x]; a -- b }; b -- d; a [c=y] }", "c", ["y", 2, 1], ["x", None]),
        (
            '<graphml><key id="k" attr.name="c" attr.type="boolean"><default>true</default></key><graph><node id="a"/>'
            '<node id="b"><data key="k">False</data></node><edge source="a" target="b"/></graph></graphml>',
            "c",
            [True, False],
            [True],
        ),
        ("3 2 11\n5 2 8\n6 1 8 3 9\n7 2 9\n", "weight", [5, 6, 7], [8, 9]),
        ("3\n7 1 1 4\n8 2 0 5 2 6\n9 0\n", "label", [7, 8, 9], [4, 5, 6]),
        ('*Vertices 2\n2 "a b"\n*Edges\n', "label", [None, "a b"], None),
        ("p sp 2 1\na 1 2 -4\n", "weight", None, [-4]),
    ],
)
def test_labels(text, key, vertex_values, edge_values):
    listing = read(text)._stored.listing
    assert (listing.vertex_data.get(key), listing.edge_data.get(key)) == (vertex_values, edge_values)


def test_a_zero_in_a_sparse_matrix_is_no_edge():
    with pytest.warns(pc.InputWarning, match="zero are not edges"):
        graph = pc.read(as_file("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.0\n3 2 -1e3\n"))
    assert graph.edges == [(2, 3)]


def test_a_loop_in_lad_is_dropped_even_from_a_pattern():
    from planarcount._inputs.load import load

    with pytest.warns(pc.InputWarning, match="dropped 1 loop"):
        assert load(as_file("2\n2 0 1\n1 0\n", "p.lad"), pattern=True).csr.m == 1


def test_binary_ply_with_faces_of_mixed_sizes():
    rng = np.random.default_rng(5)
    faces = [rng.choice(40, size, replace=False).tolist() for size in np.repeat(rng.integers(3, 7, 30), 3)]
    header = (
        "ply\nformat binary_little_endian 1.0\nelement vertex 40\nproperty double x\nproperty double y\n"
        f"element face {len(faces)}\nproperty uchar red\nproperty list uchar ushort vertex_index\nend_header\n"
    )
    body = b"".join(struct.pack(f"<BB{len(face)}H", 9, len(face), *face) for face in faces)
    sides = [(face[i - 1], face[i]) for face in faces for i in range(len(face))]
    assert shape(read(header.encode() + rng.random(80).tobytes() + body)) == shape_of(sides, range(40))
