"""Layouts, pictures, and the commands `draw` and `info`."""

import json
import random
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy.spatial import Delaunay

import planarcount as pc
from planarcount._cli.main import run
from planarcount._drawing import api
from planarcount._drawing.canvas import Canvas
from planarcount._drawing.layout import has_crossing, layout
from planarcount._drawing.tutte import tutte_layout
from planarcount._inputs.load import load


def axes():
    return Figure().subplots()


def segments(ax):
    """The segments of the host, and then of each copy."""
    lines = [each for each in ax.collections if isinstance(each, LineCollection)]
    return [{frozenset(map(tuple, segment)) for segment in each.get_segments()} for each in lines]


def crosses(csr, points):
    def turn(a, b, c):
        (x, y), (z, w) = points[b] - points[a], points[c] - points[a]
        return x * w - y * z

    edges = [(u, v) for u in range(csr.n) for v in csr.row(u) if u < v]
    return any(
        turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0
        for i, (a, b) in enumerate(edges)
        for c, d in edges[:i]
    )


def random_planar(seed):
    rng = np.random.default_rng(seed)
    triangles = Delaunay(rng.random((24, 2))).simplices
    sides = {tuple(sorted((t[i - 1], t[i]))) for t in triangles for i in range(3)}
    return nx.Graph([side for side in sorted(sides) if rng.random() < 0.3 + 0.1 * seed])


@pytest.mark.parametrize("seed", range(8))
def test_a_planar_graph_is_laid_out_without_crossings(seed):
    graph = random_planar(seed)
    largest = load(graph.subgraph(max(nx.connected_components(graph), key=len))).csr
    whole = load(nx.disjoint_union(graph, nx.icosahedral_graph()), vertices=["alone"]).csr
    for csr, points in ((largest, tutte_layout(largest)), (whole, layout(whole))):
        assert len(np.unique(points.round(3), axis=0)) == csr.n and not crosses(csr, points)


@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.cycle_graph(3), nx.complete_bipartite_graph(2, 9)])
def test_small_and_thin_graphs_have_a_planar_layout(graph):
    csr = load(graph).csr
    assert not has_crossing(csr, tutte_layout(csr)) and not has_crossing(csr, layout(csr))


def test_deep_nesting_has_a_planar_layout():
    csr = load(nx.cartesian_product(nx.cycle_graph(3), nx.path_graph(100))).csr
    assert not has_crossing(csr, layout(csr))


def test_the_crossing_test_agrees_with_trying_all_pairs():
    rng, verdicts = np.random.default_rng(0), set()
    for seed in range(100):
        csr, points = load(nx.gnm_random_graph(7, 4, random.Random(seed))).csr, rng.random((7, 2))
        verdicts.add(verdict := has_crossing(csr, points))
        assert verdict == crosses(csr, points)
    assert verdicts == {True, False}


@pytest.mark.parametrize("pattern", ["cycle:8", "matching:3", "2*path:3+path:2", "matching", [("a", "b"), ("c", "b")]])
def test_the_highlighted_edges_are_those_of_the_samples(pattern):
    host, *copies = segments(pc.draw("grid:3x4", pattern, axes(), n=3, seed=5))
    assert len(host) == 17
    for lines, copy in zip(copies, pc.sample("grid:3x4", pattern, 3, seed=5), strict=True):
        shape = pc.Graph(f"matching:{len(copy) // 2}" if pattern == "matching" else pattern)
        assert lines == {frozenset((copy[p] % 4, -(copy[p] // 4)) for p in edge) for edge in shape.edges}


def test_the_heat_map_shows_the_counts():
    ax = pc.draw("grid:3x3+path:2", "cycle:4", axes(), by_vertex=True, positions={v: (v, v % 3) for v in range(11)})
    dots = ax.collections[-1]
    shown = dict(zip(dots.get_offsets()[:, 0].tolist(), dots.get_array().tolist(), strict=True))
    assert shown == {0: 1, 1: 2, 2: 1, 3: 2, 4: 4, 5: 2, 6: 1, 7: 2, 8: 1}


def test_counts_past_any_float_are_scaled():
    ax = axes()
    Canvas(ax, load("path:2"), np.array([[0.0, 0], [1, 1]]), 1).heat([10**400, 3 * 10**400], "copies")
    assert ax.collections[-1].get_array().tolist() == [10, 30] and "10^{399}" in ax.figure.axes[1].get_ylabel()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("host", ["path:0", "path:1", "path:2", "independent-set:3", "grid:1x5", "clique:6"])
def test_degenerate_hosts_are_drawn(host, tmp_path):
    for options in ({}, {"pattern": "path:1", "by_vertex": True}):
        ax = pc.draw(host, ax=axes(), **options)
        ax.figure.savefig(tmp_path / "picture.svg")
        assert len(ax.texts) == len(pc.Graph(host).vertices)


def test_no_copy_is_said():
    with pytest.warns(pc.InputWarning, match="no copy of cycle:3"):
        assert pc.draw("grid:3x3", "cycle:3", axes()).get_title() == "no copy of cycle:3"


def test_one_way_edges_get_arrows():
    ax = pc.draw(nx.DiGraph([(0, 1), (1, 0), (2, 1)]), ax=axes(), positions={v: (v, 0) for v in range(3)})
    arrows = ax.collections[-1]
    assert (arrows.X.tolist(), arrows.U.tolist()) == ([1.5], [-1])


def test_bad_requests(monkeypatch):
    with pytest.raises(pc.InputError, match="lacks the vertex 1"):
        pc.draw("path:2", ax=axes(), positions={0: (0, 0)})
    with pytest.raises(pc.InputError, match="needs a pattern"):
        pc.draw("path:2", ax=axes(), by_vertex=True)
    monkeypatch.setattr(api, "find_spec", lambda name: None)
    with pytest.raises(pc.Error, match="pip install matplotlib"):
        pc.draw("path:2")


def test_the_command_keeps_names_as_text(tmp_path, capsys):
    (tmp_path / "host.csv").write_text("from,to\n$x^$,007\n007,<b> & é\n", encoding="utf-8")
    assert run(["draw", str(tmp_path / "host.csv"), "path:3", "-o", str(tmp_path / "out.svg")]) == 0
    texts = {element.text for element in ElementTree.parse(tmp_path / "out.svg").findall(".//{*}text")}
    assert texts >= {"$x^$", "007", "<b> & é"} and capsys.readouterr().out == ""


def test_the_command_draws_each_graph_of_a_file(tmp_path):
    (tmp_path / "two.g6").write_text("Bw\nC~\n")
    assert run(["draw", str(tmp_path / "two.g6"), "cycle:3", "--by-vertex", "-o", str(tmp_path / "a.png")]) == 0
    assert [(tmp_path / name).read_bytes()[:4] for name in ("a.png", "a-2.png")] == [b"\x89PNG"] * 2


@pytest.mark.parametrize(("output", "message"), [("a.txt", ".png"), ("nowhere/a.png", "no folder")])
def test_the_command_checks_its_output_first(tmp_path, capsys, output, message):
    assert run(["draw", "grid:3x3", "cycle:4", "-o", str(tmp_path / output)]) == 2
    assert message in capsys.readouterr().err


def test_info(tmp_path, capsys):
    (tmp_path / "host.csv").write_text("from,to,kind\n1,2,a\n2,1,b\n3,4,c\n")
    assert run(["info", str(tmp_path / "host.csv"), "--directed", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "vertices": 4,
        "edges": 2,
        "directed": True,
        "planar": True,
        "components": 2,
        "max_degree": 1,
        "coordinates": False,
        "first_vertices": ["1", "2", "3", "4"],
        "vertex_attributes": [],
        "edge_attributes": ["kind"],
    }
    assert run(["info", "clique:5"]) == 0
    assert ["planar", "no"] in [line.split() for line in capsys.readouterr().out.splitlines()]
