"""Seeded graphs through the real writers of other libraries: the same graph comes back, or a refusal."""

import json
import random
import re
import warnings
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import planarcount as pc

SHAPES = [
    lambda rng: nx.gnm_random_graph(n := rng.randint(4, 12), rng.randint(n, 2 * n), rng),
    lambda rng: nx.random_regular_graph(rng.choice([3, 4]), rng.choice([6, 8, 12]), rng),
    lambda rng: nx.random_labeled_tree(rng.randint(4, 12), seed=rng),
    lambda rng: nx.cycle_graph(rng.randint(3, 9)),
    lambda rng: nx.wheel_graph(rng.randint(4, 9)),
    lambda rng: nx.ladder_graph(rng.randint(2, 6)),
]
NAMES = [
    lambda v: v,
    lambda v: v,
    lambda v: v + 1,
    lambda v: 7 * v + 10,
    lambda v: "stuvwxyzabcdef"[v],
    lambda v: f"N{v}",
    lambda v: f"{['Old', 'New', 'Port'][v % 3]} {['Bay', 'Hill', 'Ford', 'Gate'][v // 3]}",
    lambda v: (v // 3, v % 3),
]
WEIGHTS = [None, lambda rng: rng.randint(1, 9), lambda rng: rng.randint(1, 99) / 8]


def random_graph(rng):
    shape, name, weight = rng.choice(SHAPES)(rng), rng.choice(NAMES), rng.choice(WEIGHTS)
    shape.remove_nodes_from(list(nx.isolates(shape)))
    shape = nx.convert_node_labels_to_integers(shape)
    graph = nx.Graph()
    graph.add_nodes_from(map(name, shape))
    graph.add_edges_from((name(u), name(v), {"weight": weight(rng)} if weight else {}) for u, v in shape.edges)
    return graph


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def as_text(graph):
    return nx.relabel_nodes(graph, str)


def rows(graph):
    return list(graph.edges(data="weight") if nx.is_weighted(graph) else graph.edges)


def as_igraph(graph):
    weights = {"weight": [w for *_, w in rows(graph)]} if nx.is_weighted(graph) else {}
    names = {"name": [str(v).replace(" ", "_") for v in graph]}
    return igraph.Graph(len(graph), list(numbered(graph).edges), vertex_attrs=names, edge_attrs=weights)


def dumped(convert):
    return lambda g, path, rng: path.write_text(json.dumps(convert(g)))


def table(frame_of, **choices):
    def write(graph, path, rng):
        options = {"sep": ",\t;", "index": (False, True), "header": (False, True)} | choices
        frame_of(graph).to_csv(path, **{key: rng.choice(values) for key, values in options.items()})

    return write


def savetxt(array_of):
    def write(graph, path, rng):
        np.savetxt(path, array_of(graph), rng.choice(["%g", "%.18e", "%f"]), rng.choice(" ,\t"))

    return write


def by_igraph(kind):
    return lambda g, path, rng: as_igraph(g).write(str(path), kind)


def by_networkx(write, **choices):
    return lambda g, path, rng: write(g, path, **{key: rng.choice(values) for key, values in choices.items()})


def matrix_market(graph, path, rng):
    matrix = nx.to_scipy_sparse_array(graph, weight=None, dtype=rng.choice([float, int, np.uint8, np.uint32]))
    with path.open("wb") as file:
        scipy.io.mmwrite(file, rng.choice([matrix, matrix.toarray()]))


# The usual extension, the writer, and whether it may meet a refusal.
FILES = {
    "edgelist": (".edgelist", by_networkx(nx.write_edgelist, delimiter=" ,\t", data=(True, False)), True),
    "weighted edgelist": (".txt", by_networkx(nx.write_weighted_edgelist, delimiter=" ,\t"), True),
    "adjlist": (".adjlist", by_networkx(nx.write_adjlist, delimiter=" ,\t;"), True),
    "multiline": (".adjlist", by_networkx(nx.write_multiline_adjlist, delimiter=" ,\t"), False),
    "graphml": (".graphml", lambda g, path, rng: nx.write_graphml_xml(as_text(g), path), False),
    "gexf": (".gexf", by_networkx(nx.write_gexf), False),
    "gml": (".gml", by_networkx(nx.write_gml, stringizer=[str]), False),
    "pajek": (".net", by_networkx(nx.write_pajek), False),
    "sparse6": (".s6", lambda g, path, rng: nx.write_sparse6(numbered(g), path), False),
    "node-link": (".json", dumped(lambda g: nx.node_link_data(g, edges="links")), False),
    "cytoscape": (".cyjs", dumped(nx.cytoscape_data), False),
    "json lists": (".json", dumped(lambda g: nx.to_dict_of_lists(numbered(g))), False),
    "json dicts": (".json", dumped(lambda g: nx.to_dict_of_dicts(as_text(g))), False),
    "json rows": (".json", dumped(rows), True),
    "json neighbours": (".json", dumped(lambda g: as_igraph(g).get_adjlist()), True),
    **{f"igraph {kind}": (f".{kind}", by_igraph(kind), False) for kind in ("dot", "gml", "graphml", "net")},
    **{f"igraph {kind}": (f".{kind}", by_igraph(kind), True) for kind in ("edgelist", "ncol", "lgl", "adjacency")},
    "igraph leda": (".gw", by_igraph("leda"), True),
    "titled frame": (".csv", table(nx.to_pandas_edgelist, header=[True]), False),
    "frame without titles": (".csv", table(nx.to_pandas_edgelist, header=[False]), True),
    "frame with default titles": (".csv", table(lambda g: pd.DataFrame(rows(g)), header=[True]), True),
    "adjacency frame": (".csv", table(nx.to_pandas_adjacency), True),
    "boolean adjacency frame": (".csv", table(lambda g: nx.to_pandas_adjacency(g) > 0), True),
    "frame as json": (
        ".json",
        lambda g, path, rng: nx.to_pandas_edgelist(as_text(g)).to_json(path, orient=rng.choice(["records", "columns"])),
        False,
    ),
    "matrix market": (".mtx", matrix_market, False),
    "savetxt rows": (".txt", savetxt(lambda g: rows(numbered(g))), True),
    "savetxt columns": (".txt", savetxt(lambda g: np.array(rows(numbered(g))).T), True),
    "savetxt matrix": (".txt", savetxt(nx.to_numpy_array), True),
}
OBJECTS = {
    "rows": rows,
    "columns": lambda g: list(zip(*rows(g), strict=True)),
    "array": lambda g: np.array(rows(numbered(g))),
    "transposed array": lambda g: np.array(rows(numbered(g))).T,
    "nonzero": lambda g: np.nonzero(np.triu(nx.to_numpy_array(g))),
    "dense": nx.to_numpy_array,
    "sparse": nx.to_scipy_sparse_array,
    "found": lambda g: scipy.sparse.find(nx.to_scipy_sparse_array(g)),
    "lil rows": lambda g: nx.to_scipy_sparse_array(g, format="lil").rows,
    "neighbours": lambda g: as_igraph(g).get_adjlist(),
    "weighted neighbours": lambda g: [[(u, 0.5) for u in row] for row in as_igraph(g).get_adjlist()],
    "dict of lists": nx.to_dict_of_lists,
    "dict of dicts": nx.to_dict_of_dicts,
    "dict of pairs": lambda g: {v: [(u, data.get("weight", 1)) for u, data in g[v].items()] for v in g},
    "dict by edge": lambda g: dict(g.edges),
    "items": lambda g: [(v, tuple(g[v])) for v in g],
    "node-link": lambda g: nx.node_link_data(g, edges="edges"),
    "frame": nx.to_pandas_edgelist,
    "untitled frame": lambda g: pd.DataFrame(rows(g)),
    "indexed frame": lambda g: nx.to_pandas_edgelist(g).assign(a=1, b=2).set_index(["source", "target"]),
    "frame as lists": lambda g: nx.to_pandas_edgelist(g).to_dict("list"),
    "frame as dicts": lambda g: nx.to_pandas_edgelist(g).to_dict(),
    "untitled frame as lists": lambda g: pd.DataFrame(rows(g)).to_dict("list"),
    "untitled frame as dicts": lambda g: pd.DataFrame(rows(g)).to_dict(),
    "untitled frame by index": lambda g: pd.DataFrame(rows(g)).to_dict("index"),
    "stacked matrix": lambda g: (
        nx.to_pandas_adjacency(as_text(g)).rename_axis(index="u", columns="v").stack().reset_index()
    ),
    "distances": lambda g: nx.to_pandas_adjacency(as_text(g), nonedge=np.inf),
    "dict of triples": lambda g: {v: [(u, 0.5, "road") for u in g[v]] for v in g},
    "frame as records": lambda g: nx.to_pandas_edgelist(g).to_dict("records"),
    "frame as tuples": lambda g: nx.to_pandas_edgelist(g).itertuples(),
    "grouped": lambda g: nx.to_pandas_edgelist(g.to_directed()).groupby("source")["target"].apply(list),
    "adjacency frame": nx.to_pandas_adjacency,
    "adjacency frame without index": lambda g: nx.to_pandas_adjacency(g).reset_index(drop=True),
    "adjacency frame with its index": lambda g: nx.to_pandas_adjacency(as_text(g)).reset_index(),
    "adjacency frame as dicts": lambda g: nx.to_pandas_adjacency(g).to_dict(),
    "igraph edges": lambda g: as_igraph(g).get_edge_dataframe(),
    "igraph matrix": lambda g: as_igraph(g).get_adjacency(),
}


def outcome(source, expected):
    """'same', 'refused', or the other graph that was read, and whether a warning cast doubt on it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = pc.Graph(source)
        except pc.InputError:
            return "refused", True
    found = nx.Graph(graph.edges)
    found.add_nodes_from(graph.vertices)
    doubted = any("read as edges" in str(warning.message) for warning in caught)
    return "same" if nx.is_isomorphic(found, expected) else graph.edges, doubted


def is_another_edge_list(kind, graph, doubted, text=""):
    """The inputs that docs/formats.md lists as the very text of an honest list of edges."""
    if kind.endswith("columns") and len(graph.edges) == 3:
        return not any(weight % 1 for *_, weight in list(graph.edges(data="weight", default=0))[:2])
    if kind.startswith("untitled frame") and len(graph.edges) == 3 and nx.is_weighted(graph):
        return doubted
    cells = [re.split("[,;\t]", line) for line in text.splitlines()]
    if "default titles" in kind and all(cell.isdecimal() for row in cells for cell in row):
        return min(graph) < 3
    return kind == "frame without titles" and doubted and len(cells) < 16


@pytest.mark.parametrize("rounds", [12, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", FILES)
def test_a_saved_graph_is_never_another(tmp_path, kind, rounds):
    suffix, write, may_be_refused = FILES[kind]
    rng = random.Random(f"{kind} {rounds}")
    for _ in range(rounds):
        graph, path = random_graph(rng), tmp_path / f"graph{rng.choice([suffix, suffix, ''])}"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            write(graph, path, rng)
        found, doubted = outcome(path, graph)
        if found == "refused":
            assert may_be_refused, path.read_text()
        elif found != "same":
            assert is_another_edge_list(kind, graph, doubted, path.read_text()), path.read_text()


@pytest.mark.parametrize("rounds", [12, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", OBJECTS)
def test_a_held_graph_is_never_another(kind, rounds):
    rng = random.Random(f"{kind} {rounds}")
    for _ in range(rounds):
        graph = random_graph(rng)
        found, doubted = outcome(OBJECTS[kind](graph), graph)
        assert found in ("same", "refused") or is_another_edge_list(kind, graph, doubted), OBJECTS[kind](graph)


def test_honest_edges_are_seldom_doubted(tmp_path):
    """Refusing everything would pass the tests above."""
    rng, outcomes = random.Random(0), Counter()
    for _ in range(100):
        graph = nx.relabel_nodes(random_graph(rng), lambda v: str(v).replace(" ", ""))
        nx.write_weighted_edgelist(numbered(graph), tmp_path / "graph")
        outcomes.update(outcome(source, graph) for source in (rows(graph), rows(numbered(graph)), tmp_path / "graph"))
    assert outcomes["same", False] >= 290
