"""The named lattices, against their definitions and against known counts."""

from itertools import product

import networkx as nx
import pytest

import planarcount as pc
from planarcount._graph import named

import oracle


def defined(kind, rows, columns):
    graph = nx.grid_2d_graph(rows, columns, periodic=(kind == "torus", kind in ("cylinder", "torus")))
    for r, c in product(range(rows - 1), range(columns)):
        if kind == "triangular" and c + 1 < columns:
            graph.add_edge((r, c), (r + 1, c + 1))
        if kind == "honeycomb" and (r + c) % 2:
            graph.remove_edge((r, c), (r + 1, c))
    return graph


def diamond(order):
    graph = nx.grid_2d_graph(2 * order, 2 * order)
    margins = [max(order - 1 - r, r - order) for r in range(2 * order)]
    return graph.subgraph((r, c) for r, c in graph if margins[r] <= c < 2 * order - margins[r])


GRAPHS = {f"aztec:{order}": diamond(order) for order in range(5)} | {
    f"{kind}:{rows}x{columns}": defined(kind, rows, columns)
    for kind in ("grid", "triangular", "honeycomb", "cylinder", "torus")
    for rows in range(3 if kind == "torus" else 0, 6)
    for columns in range(3 if kind in ("cylinder", "torus") else 0, 6)
}


def test_each_lattice_is_its_definition_numbered_row_by_row():
    for name, cells in GRAPHS.items():
        expected, graph = nx.convert_node_labels_to_integers(cells, ordering="sorted"), pc.Graph(name)
        assert list(graph.vertices) == sorted(expected), name
        assert sorted(map(sorted, graph.edges)) == sorted(map(sorted, expected.edges)), name
        assert named.dimensions(named.parse(name)) == (len(expected), len(expected.edges)), name


@pytest.mark.parametrize("name", ["triangular:3x4", "honeycomb:4x5", "cylinder:3x4", "torus:3x4", "aztec:3"])
def test_each_vertex_has_a_place_of_its_own(name):
    positions = named.build(named.parse(name), name).positions
    assert len({tuple(place) for place in positions.round(6).tolist()}) == len(GRAPHS[name])


def test_known_counts():
    assert pc.count("aztec:4", "matching:20") == 2**10  # 2^(n(n + 1)/2) domino tilings
    assert pc.count("torus:4x4", "matching:8") == 272  # the perfect matchings of the 4-cube
    assert pc.count("torus:4x4", "independent-set") == 743  # and its independent sets


@pytest.mark.parametrize("name", ["triangular:2x3", "honeycomb:2x3", "cylinder:2x3", "aztec:1"])
def test_as_patterns(name):
    assert pc.count("clique:6", name) == oracle.count(nx.complete_graph(6), GRAPHS[name]) > 0


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("cylinder:5x2", "at least 3 columns"),
        ("torus:2x5", "at least 3 rows"),
        ("torus:5x1", "at least 3 columns"),
        ("honeycomb:5", "as in honeycomb:4x5"),
        ("aztec:3x3", "as in aztec:4"),
        ("triangular", "needs a size"),
        ("honeycmb:3x3", "did you mean honeycomb:3x3"),
    ],
)
def test_bad_sizes(name, message):
    with pytest.raises(pc.InputError, match=message):
        pc.Graph(name)
