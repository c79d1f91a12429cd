"""Lists, dicts, arrays and frames that hold a graph in another way than an edge a row."""

import json
import re
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_array

import planarcount as pc

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*merged")

PRISM = nx.circular_ladder_graph(5)
WITH_LONE = nx.disjoint_union(PRISM, nx.path_graph(1))
FAN = nx.Graph([("t", "u"), ("t", "v"), ("t", "w"), ("u", "v"), ("v", "w")])
OCTAHEDRON = [(a, b, c) for a in (0, 1) for b in (2, 3) for c in (4, 5)]
SIDES = nx.Graph([(face[i - 1], face[i]) for face in OCTAHEDRON for i in range(3)])


def same(source, expected):
    graph = pc.Graph(source)
    return (set(graph.vertices), set(map(frozenset, graph.edges))) == (
        set(expected),
        set(map(frozenset, expected.edges)),
    )


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ([list(PRISM[v]) for v in range(10)], PRISM),
        ([set(PRISM[v]) for v in range(10)], PRISM),
        (np.array([list(PRISM[v]) for v in range(10)]) + 1, nx.relabel_nodes(PRISM, lambda v: v + 1)),
        ([[1], [0, 2], [1], []], nx.disjoint_union(nx.path_graph(3), nx.path_graph(1))),
        ([[(u, 2) for u in PRISM[v]] for v in range(10)], PRISM),
        ({v: [(u, 3) for u in PRISM[v]] for v in PRISM}, PRISM),
        ({"t": [("u", 0.5)]}, nx.Graph(["tu"])),
        (nx.to_dict_of_lists(nx.grid_2d_graph(2, 2)), nx.grid_2d_graph(2, 2)),
        (json.loads(json.dumps(nx.to_dict_of_lists(WITH_LONE))), WITH_LONE),
        ({"nodes": list(FAN), "edges": list(FAN.edges)}, FAN),
        ({"nodes": ["edges"], "edges": ["nodes"]}, nx.Graph([("nodes", "edges")])),
        (nx.to_pandas_adjacency(FAN), FAN),
        (nx.to_pandas_adjacency(FAN, nonedge=np.nan)[list("wvut")], FAN),
        (nx.to_pandas_adjacency(FAN).reset_index(), FAN),
        (nx.to_pandas_adjacency(FAN).reset_index(drop=True), FAN),
        (nx.to_pandas_adjacency(PRISM).rename(columns=str), PRISM),
        (nx.to_pandas_adjacency(FAN).to_dict(), FAN),
        *((nx.to_pandas_edgelist(FAN).to_dict(form), FAN) for form in ("list", "dict", "index", "split", "records")),
        (nx.to_pandas_edgelist(FAN).assign(a=1, b=2).set_index(["source", "target"]), FAN),
        (nx.to_pandas_edgelist(FAN).assign(km=1).set_index("source"), FAN),
        (list(nx.to_pandas_edgelist(FAN).itertuples()), FAN),
        (nx.to_pandas_edgelist(FAN).groupby("source")["target"].apply(list), FAN),
        (nx.to_pandas_edgelist(FAN).assign(km=1).to_records(), FAN),
        (pd.DataFrame([(0, 1), (1, 2)]), nx.path_graph(3)),
        (pd.Series([(0, 1), (1, 2)], index=["p", "q"]), nx.path_graph(3)),
    ],
)
def test_it_is_read_as_what_it_is(source, expected):
    assert same(source, expected)


@pytest.mark.parametrize(
    ("source", "advice", "expected"),
    [
        (OCTAHEDRON, "[(face[i - 1], face[i]) for face in rows for i in range(len(face))]", SIDES),
        (np.array(OCTAHEDRON), "[(face[i - 1], face[i]) for face in rows for i in range(len(face))]", SIDES),
        (OCTAHEDRON, "[(u, v, {'weight': w}) for u, v, w in rows]", nx.Graph([face[:2] for face in OCTAHEDRON])),
        ([[1, 2, 3, 4], [], [], [], []], "dict(enumerate(rows))", nx.star_graph(4)),
        (list(zip(*FAN.edges, strict=True)), "zip(*rows)", FAN),
        (nx.to_pandas_edgelist(FAN).T, "frame.T", FAN),
        (np.array(PRISM.edges).T, "array.T", PRISM),
        (np.array([(u, v, 9) for u, v in PRISM.edges]).T, "array[:2].T", PRISM),
        ([(v, list(FAN[v])) for v in FAN], "dict(rows)", FAN),
        ([(v, tuple(FAN[v])) for v in FAN], "dict(rows)", FAN),
        ([[(v - 1) % 6, (v + 1) % 6] for v in range(6)], "dict(enumerate(rows, 0))", nx.cycle_graph(6)),
        (np.nonzero(np.eye(4, k=1)), "zip(*rows)", nx.path_graph(4)),
        ([(n, *edge) for n, edge in enumerate(FAN.edges)], "[row[1:] for row in rows]", FAN),
        (dict.fromkeys(FAN.edges, 2), "[(u, v, data) for (u, v), data in edges.items()]", FAN),
        ({edge: {"km": 2} for edge in FAN.edges}, "[(u, v, data) for (u, v), data in edges.items()]", FAN),
        (
            {v: [(2, u) for u in FAN[v]] for v in FAN},
            "{v: [pair[1] for pair in pairs] for v, pairs in lists.items()}",
            FAN,
        ),
    ],
)
def test_the_advice_gives_the_right_graph(source, advice, expected):
    with pytest.raises(pc.InputError, match=re.escape(advice)):
        pc.Graph(source)
    assert same(eval(advice, dict.fromkeys(("rows", "frame", "array", "edges", "lists"), source)), expected)


@pytest.mark.parametrize(
    ("source", "advice", "expected"),
    [
        ([[(v - 1) % 5, (v + 1) % 5] for v in range(5)], "dict(enumerate(rows, 0))", nx.cycle_graph(5)),
        ([[0, 1, 2], [1, 2, 3]], "zip(*rows)", nx.path_graph(4)),
        ([(edge, 7) for edge in FAN.edges], "[(u, v, w) for (u, v), w in rows]", FAN),
    ],
)
def test_a_slight_doubt_is_a_warning_whose_advice_holds(source, advice, expected):
    with pytest.warns(pc.InputWarning) as caught:
        pc.Graph(source)
    assert advice in str(caught[0].message) and same(eval(advice, {"rows": source}), expected)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([(1, 2), ("2", 3)], "2 and the text '2' are two vertices"),
        (nx.Graph([((0, 1), "(0, 1)")]), "are two vertices"),
        (pd.DataFrame({"source": [1, 2], "target": ["2", "3"]}), "are two vertices"),
        (igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["p", "q", "p"]}), "go by their indices"),
        (igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": [2, None, 0]}), "go by their indices"),
        ([(0, 1, 2), (1, 3, 4), (1, 2, 3)], "faces of a mesh"),
        (np.array([[0.5, 0.25], [1.5, 2.25], [3, 4]]), "coordinates"),
        ({(0, 0): {}, (0, 1): {}}, "no vertex has a neighbour"),
        (pd.DataFrame({"node": list("pqr"), "next": ["q,r", "p,r", "p,q"]}), "lists neighbours"),
        (pd.DataFrame([(0, 1), (1, 0), (1, 0)], list("pqr"), list("st")), "not square"),
        (pd.DataFrame({"stop": [1, 2], "weight": [5, 6]}), "may not be the two ends"),
    ],
)
def test_a_doubt_is_announced(source, message):
    with pytest.warns(pc.InputWarning, match=message):
        pc.Graph(source)


def test_two_columns_with_a_repeat_are_no_lists_of_neighbours():
    tails, heads = list("ppqrstuv"), list("qrstuvwx")
    for columns in ({"left": tails, "right": heads}, {"u": [1, 1], "v": [2, 3]}, {0: [0, 0, 1], 1: [1, 2, 2]}):
        with pytest.raises(pc.InputError, match="titles of columns"):
            pc.Graph(columns)
    assert same({"source": tails, "target": heads}, nx.Graph(zip(tails, heads, strict=True)))


@pytest.mark.parametrize(
    "lists", [{0: [1, 2, 2], 1: [3, 4, 5]}, {0: [0, 2, 3], 1: [4, 5, 6]}, {"ann": ["tea", "tea"], "bo": ["tea", "jam"]}]
)
def test_a_few_neighbours_with_a_repeat_or_a_loop_are_read_with_a_warning(lists):
    with pytest.warns(pc.InputWarning) as caught:
        graph = pc.Graph(lists)
    assert "titles of columns" in str(caught[0].message)
    assert set(graph.edges) == {(u, v) for u in lists for v in lists[u] if u != v}


def test_a_short_float_is_the_decimal_that_it_prints_as():
    weights = np.array([0.1, 0.2], np.float32)
    frame = pd.DataFrame({"source": [0, 1], "target": [1, 2], "weight": weights})
    matrix = coo_array((weights, ([0, 1], [1, 2])), (3, 3))
    for host in (frame, frame.astype({"weight": "Float32"}), frame.to_records(index=False), matrix):
        assert pc.count(host, "path:3", edge_weight="weight", weight_range=(0.3, 0.3), directed=False) == 1


@pytest.mark.parametrize(
    "source",
    [
        [(1, 3, 1), (2, 4, 3), (3, 4, 1)],
        [(0, 6, 9), (1, 7, 6), (2, 5, 9), (3, 4, 5)],
        [(task, 40 + task * 7 % 40, 1 + task * task % 97) for task in range(40)],
        [(0, (0, 1)), (1, (0, 1)), (2, (2,))],
        list(np.array([(0, 1, 5), (1, 2, 7)])),
        {"ann": ["tea", "tea"], "bo": ["tea", "jam"], "cy": ["jam", "egg"]},
    ],
)
def test_an_honest_graph_that_looks_like_something_else_is_still_read(source):
    edges = [(u, v) for u in source for v in source[u]] if isinstance(source, dict) else source
    with warnings.catch_warnings(action="ignore", category=pc.InputWarning):
        graph = pc.Graph(source)
    assert set(map(frozenset, graph.edges)) == {frozenset(edge[:2]) for edge in edges}


def test_two_pairs_of_titles_in_a_frame():
    frame = pd.DataFrame([(*edge, 2001, 2002) for edge in FAN.edges], columns=["node1", "node2", "start", "end"])
    with pytest.raises(pc.InputError, match="'node1' and 'node2', or 'start' and 'end'"):
        pc.Graph(frame)
    assert same(frame.drop(columns=["start", "end"]), FAN)


def test_a_missing_end_in_a_frame_is_refused():
    with pytest.raises(pc.InputError, match=r"row 1 .*under 'target'"):
        pc.Graph(pd.DataFrame({"source": [1, 2], "target": pd.array([2, None], "Int64")}))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_dicts_of_dicts_keep_their_attributes(kind):
    lists = nx.to_dict_of_dicts(kind([(0, 1, {"k": "a"}), (1, 2, {"k": "b"}), (2, 3, {"k": "b"})]))
    assert pc.count(lists, {0: {1: {"k": "b"}}}, edge_label="k") == 2


def test_opposite_arcs_of_a_dict_keep_their_own_attributes():
    host = {0: {1: {"k": "a"}}, 1: {0: {"k": "b"}}}
    with pytest.warns(pc.InputWarning, match="merged"):
        assert pc.count(host, [(0, 1, {"k": "b"})], edge_label="k") == 1
    assert pc.find(host, [(0, 1, {"k": "b"})], edge_label="k", directed=True) == {0: 1, 1: 0}


@pytest.mark.parametrize(
    ("names", "asked"),
    [
        (range(3), [2.0, np.float32(2), "2", "2.0", np.int8(2)]),
        (["0.0", "1.0", "2.0"], [2, 2.0, "2"]),
        ([0.5, 1.5, 2.5], ["2.5"]),
        ([(0, 0), (0, "a"), (1, (2, 3))], ["(1, (2, 3))", "(1,(2,3))", "[1, [2, 3]]"]),
        (["(0, 0)", "(0, 1)", "(1, 1)"], [(1, 1), "(1,1)"]),
    ],
)
def test_spellings_of_a_vertex(names, asked):
    for name in asked:
        assert pc.find(nx.path_graph(names), "path:2", pin={0: name}) == {0: names[2], 1: names[1]}


def test_other_numbers_are_other_vertices():
    for name in (1.5, "01", "1.5"):
        with pytest.raises(pc.InputError, match="no vertex"):
            pc.count("path:3", "path:2", pin={0: name})


def test_a_cycle_with_small_weights_is_no_list_of_neighbours():
    rows = [(0, 1, 2), (0, 7, 4), (1, 2, 3), (2, 3, 4), (3, 4, 1), (4, 5, 1), (5, 6, 2), (6, 7, 3)]
    with pytest.warns(pc.InputWarning, match="could be vertices too"):
        assert pc.count_by_weight(rows, "cycle", edge_weight="weight") == {20: 1}
