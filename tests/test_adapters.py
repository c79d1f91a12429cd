"""Names, paths and other libraries' objects as graphs."""

import io
import random
import warnings

import igraph
import networkx as nx
import numpy as np
import pytest
import rustworkx
import scipy.sparse

import planarcount as pc
from planarcount._graph.planarity import is_planar
from planarcount._inputs.load import load, load_all

pytestmark = pytest.mark.filterwarnings("error")


def as_rustworkx(graph):
    other = rustworkx.PyDiGraph() if graph.is_directed() else rustworkx.PyGraph()
    other.add_nodes_from([data for _, data in graph.nodes(data=True)])
    other.add_edges_from(list(graph.edges(data=True)))
    return other


LIBRARIES = {"networkx": nx.Graph.copy, "igraph": igraph.Graph.from_networkx, "rustworkx": as_rustworkx}
MATRICES = {
    **{
        kind: lambda g, kind=kind: nx.to_scipy_sparse_array(g, format=kind)
        for kind in ("csr", "coo", "dok", "bsr", "dia")
    },
    "old sparse": lambda g: scipy.sparse.csc_matrix(nx.to_numpy_array(g)),
    "dense": nx.to_numpy_array,
    "dense bool": lambda g: nx.to_numpy_array(g) > 0,
    "nested lists": lambda g: nx.to_numpy_array(g, dtype=int).tolist(),
}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", LIBRARIES | MATRICES)
def test_objects_keep_vertices_edges_and_direction(kind, directed):
    for n in (3, 4, 12):
        expected = nx.gnp_random_graph(n, 0.3, n, directed)
        expected.add_edge(0, 1)
        expected.remove_edges_from([(1, 0)] * directed)
        graph = pc.Graph((LIBRARIES | MATRICES)[kind](expected))
        assert (list(graph.vertices), graph.edges, graph.directed) == (list(range(n)), sorted(expected.edges), directed)


@pytest.mark.parametrize("kind", LIBRARIES)
def test_attributes_and_positions(kind):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {v: {"x": v, "y": -v} for v in graph})
    graph.nodes[1]["atom"], graph.edges[1, 2]["bond"] = "C", 2
    listing = load(LIBRARIES[kind](graph)).listing
    assert (listing.vertex_data["atom"], listing.edge_data["bond"]) == ([None, "C", None], [None, 2])
    assert listing.positions.tolist() == [[0, 0], [1, -1], [2, -2]]


def test_a_graph_does_not_follow_its_source():
    source = nx.Graph([(0, 1, {"bond": 1})])
    source.nodes[0]["atom"] = "C"
    listing = load(source).listing
    source.nodes[0]["atom"], source.edges[0, 1]["bond"] = "N", 2
    assert (listing.vertex_data["atom"], listing.edge_data["bond"]) == (["C", None], [1])


def test_names_of_other_libraries():
    assert pc.Graph(nx.grid_2d_graph(1, 2)).edges == [((0, 0), (0, 1))]
    assert pc.Graph(igraph.Graph.TupleList([("a", "b")])).edges == [("a", "b")]
    gapped = rustworkx.generators.path_graph(3)
    gapped.remove_node(0)
    assert pc.Graph(gapped).edges == pc.Graph(gapped.edge_list()).edges == [(1, 2)]


@pytest.mark.parametrize(
    "source",
    [
        [(1, 2), (2, 3)],
        iter([[1, 2], [2, 3]]),
        [(1, 2, 0.5), (2, 3, {"a": 1})],
        [frozenset((1, 2)), {2, 3}],
        np.array([[1, 2], [2, 3]], np.uint8),
        np.array([[1.0, 2.0], [2.0, 3.0]]),
        list(np.array([[1, 2], [2, 3]])),
        {1: [2], 2: [1, 3]},
        nx.path_graph([1, 2, 3]).edges,
        nx.path_graph([1, 2, 3]).edges(data=True),
        nx.path_graph([1, 2, 3]).adj,
    ],
)
def test_collections_of_edges(source):
    graph = pc.Graph(source)
    assert graph.edges == [(1, 2), (2, 3)] and not graph.directed
    assert {type(name) for name in graph.vertices} == {int}


def test_a_data_frame_is_known_by_its_class():
    class Column(list):
        to_list = list.copy

    class DataFrame:
        __module__ = "pandas.core.frame"
        columns = ("km", "target", "source")

        def __getitem__(self, title):
            return Column({"km": [5], "target": ["b"], "source": ["a"]}[title])

    assert pc.Graph(DataFrame(), directed=True).edges == [("a", "b")]
    assert load(DataFrame()).listing.edge_data["km"] == [5]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (5, "type int is not a graph"),
        (None, "type NoneType is not a graph"),
        (["ab", "bc"], "item 0 .* an edge is"),
        ([(1, 2), (3,)], "item 1"),
        ([([1], 2)], "hashable"),
        (np.array([[1, 2], [2, np.nan]]), "item 1 .*not missing"),
        (np.array([[0, 1, 2, 3], [1, 2, 3, 4]]), r"array\.T"),
        (np.array([[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 4, 5]]), r"array\[:, :2\]"),
        (np.array([[0, 2, 3], [2, 0, 0], [3, 0, 0]]), "scipy.sparse"),
        ([[0, 2, 3], [2, 0, 0], [3, 0, 0]], "scipy.sparse"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        ({1: 2}, "list of neighbours"),
        ("cylce:6", "did you mean cycle:6"),
        ("cycle6", "did you mean cycle:6"),
        ("cycle:x", "needs a size"),
        ("cycle:4+pth:3", "did you mean path:3"),
        ("grid:9999999x9999999", "limit"),
        ("", "no such file"),
        (".", "is a folder"),
        ("no/where.txt", "no such file"),
    ],
)
def test_what_is_not_a_graph_is_refused(source, message):
    with pytest.raises(pc.InputError, match=message):
        pc.Graph(source)


def test_files_and_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("roads.edges", "path"):
        (tmp_path / name).write_text("5 6\n")
    assert pc.Graph("path").edges == [(5, 6)]
    for mistyped in ("raods.edges", "roads"):
        with pytest.raises(pc.InputError, match=r"did you mean roads\.edges"):
            pc.Graph(mistyped)
    with pytest.raises(pc.InputError, match="no such file"):
        pc.read("cycle:4")


def test_direction():
    arcs = [(1, 0), (1, 2)]
    plain = pc.Graph(arcs)
    assert load(plain) is plain._stored
    assert pc.Graph(plain, directed=True).edges == pc.Graph(arcs, directed=True).edges == arcs
    assert not plain.directed
    assert pc.Graph("cycle:3", directed=True).edges == [(0, 1), (1, 2), (2, 0)]
    assert not pc.Graph(nx.path_graph(3), directed=True).directed
    forgotten = pc.Graph(nx.DiGraph([(0, 1), (1, 0), (1, 2)]), directed=False)
    assert pc.Graph(forgotten, directed=True).edges == [(0, 1), (1, 2)]
    assert set(forgotten._stored.arcs) == {3}


def test_changes_are_announced_once():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = pc.Graph(nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (2, 2)]))
        load(graph)
    assert [str(w.message) for w in caught] == ["the networkx graph: dropped 1 loop and merged 1 parallel edge"]
    assert caught[0].filename == __file__


def test_a_pattern_with_a_loop_is_refused():
    with pytest.raises(pc.InputError, match="loop at vertex 'b'"):
        load([("a", "b"), ("b", "b")], pattern=True)


def test_a_pattern_need_not_have_the_columns_of_the_host():
    assert load(io.StringIO("a b\nb c\n"), columns="left,right", pattern=True).csr.m == 2


def test_extra_vertices():
    source = nx.Graph([(0, 1)])
    source.nodes[0]["atom"] = "C"
    stored = load(source, vertices=np.arange(3))
    assert stored.names == (0, 1, 2) and stored.listing.vertex_data["atom"] == ["C", None, None]
    assert len(pc.Graph().vertices) == 0


def test_load_all_takes_any_source():
    assert [stored.csr.m for stored in load_all("cycle:5")] == [5]
    assert [stored.csr.m for stored in load_all(io.BytesIO(b"Bw\nA_\n"))] == [3, 1]


def test_planarity_agrees_with_networkx():
    rng = random.Random(0)
    verdicts = set()
    for _ in range(200):
        n = rng.randrange(1, 14)
        graph = nx.gnm_random_graph(n, rng.randrange(3 * n), rng)
        verdicts.add(verdict := is_planar(load(graph).csr))
        assert verdict == nx.is_planar(graph)
    assert verdicts == {True, False}
