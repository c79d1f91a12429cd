"""Layouts, pictures, and the commands `draw` and `info`."""

import json
import random
from itertools import combinations
from types import SimpleNamespace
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
from planarcount._drawing.places import Places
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
    Canvas(ax, Places(load("path:2"))).heat([10**400, 3 * 10**400], "copies")
    assert ax.collections[-1].get_array().tolist() == [10, 30] and "10^{399}" in ax.figure.axes[1].get_ylabel()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("host", ["path:0", "path:1", "path:2", "independent-set:3", "grid:1x5", "clique:6"])
def test_degenerate_hosts_are_drawn(host, tmp_path):
    for options in ({}, {"pattern": "path:1", "by_vertex": True}, {"pattern": "path:1", "by_edge": True}):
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


def heat_by_edge(ax):
    lines = next(each for each in ax.collections if isinstance(each, LineCollection) and each.get_array() is not None)
    ends = [(line[0, 0], line[-1, 0]) for line in lines.get_segments()]
    return dict(zip(ends, lines.get_array().tolist(), strict=True)), lines


@pytest.mark.parametrize("factor", [None, 0.5, -1])
def test_the_heat_map_by_edge_shows_the_counts(factor):
    host, positions = "grid:2x3+path:2", {v: (v, v * v) for v in range(8)}
    ax = pc.draw(host, "path:4", axes(), by_edge=True, positions=positions, edge_factor=factor)
    counts = pc.count_by_edge(host, "path:4", edge_factor=factor)
    shown, lines = heat_by_edge(ax)
    assert shown == {edge: count for edge, count in counts.items() if count} and len(shown) == 7
    assert lines.norm.vmin <= min(shown.values()) and max(shown.values()) <= lines.norm.vmax


def test_opposite_arcs_keep_to_their_right():
    host = nx.DiGraph([(0, 1), (1, 0), (1, 2)])
    ax = pc.draw(host, "path", axes(), by_edge=True, directed=True, positions={0: (0, 0), 1: (1, 0), 2: (2, 1)})
    shown, lines = heat_by_edge(ax)
    assert shown == {(0, 1): 2, (1, 0): 1, (1, 2): 2}
    heights = {edge: line[0, 1] for edge, line in zip(shown, lines.as_drawn(), strict=True)}
    assert heights[0, 1] < heights[1, 2] == 0 < heights[1, 0]


def as_wkt(points):
    return f"LINESTRING ({', '.join(f'{x} {y}' for x, y in points)})"


def as_shape(points):
    return SimpleNamespace(__geo_interface__={"type": "LineString", "coordinates": [(*p, 9.0) for p in points]})


def polylines(ax):
    lines = [each for each in ax.collections if isinstance(each, LineCollection)]
    return [[list(map(tuple, line.tolist())) for line in each.get_segments()] for each in lines]


A, B, C = (10.0, 60.0), (10.002, 60.0), (10.002, 60.001)
NEAR, FAR = [A, (10.001, 60.0002), B], [A, (10.001, 59.999), B]


def streets(shape):
    """Two streets from a to b, of which the winding one is quicker, and one back."""
    town = nx.MultiDiGraph()
    town.add_nodes_from((name, {"x": x, "y": y}) for name, (x, y) in zip("abc", (A, B, C), strict=True))
    town.add_edge("a", "b", geometry=shape(FAR), time=1)
    town.add_edge("a", "b", geometry=shape(NEAR[::-1]), time=2)
    town.add_edge("b", "a", geometry=shape(NEAR[::-1]), time=2)
    town.add_edge("b", "c", time=1)
    return town


@pytest.mark.filterwarnings("ignore:.*parallel")
@pytest.mark.parametrize("kind", ["wkt", "shape", "graphml"])
def test_streets_follow_their_geometry(kind, tmp_path):
    town = streets(as_shape if kind == "shape" else as_wkt)
    if kind == "graphml":
        nx.write_graphml(town, tmp_path / "town.graphml")
        town = tmp_path / "town.graphml"

    def route(*ends, **options):
        return polylines(pc.draw(town, "path", axes(), between=ends, **options))[1]

    ax = pc.draw(town, ax=axes())
    assert sorted(min(line, line[::-1]) for line in polylines(ax)[0]) == [FAR, NEAR, [B, C]]
    assert ax.get_aspect() == pytest.approx(2, 1e-3)
    assert route("a", "c", directed=True) == [NEAR, [B, C]]
    assert route("a", "b", directed=True, edge_weight="time") == [FAR]
    assert route("b", "a", directed=True, edge_weight="time") == [NEAR[::-1]]
    assert route("b", "a", directed=False, edge_weight="time") == [FAR[::-1]]


@pytest.mark.parametrize("geometry", ["LINESTRING EMPTY", "LINESTRING (1 x, 2)", as_wkt([(5e5, 6e6), (5e5, 7e6)]), 3])
def test_a_geometry_that_does_not_fit_gives_a_straight_line(geometry):
    town = nx.Graph([("a", "b", {"geometry": geometry})])
    nx.set_node_attributes(town, {"a": A, "b": B}, "pos")
    assert polylines(pc.draw(town, ax=axes())) == [[[A, B]]]


def test_lines_alone_place_the_vertices():
    host = [("a", "b", {"geometry": as_wkt(FAR)}), ("b", "c", {"geometry": as_wkt([B, C])})]
    assert polylines(pc.draw(host, ax=axes())) == [[FAR, [B, C]]]


def edge_steps(ax):
    return np.array([line[1] - line[0] for line in ax.collections[0].get_segments()])


@pytest.mark.parametrize("damage", [0, 1, 2, 3, "name"])
@pytest.mark.parametrize(("name", "angle"), [("grid:7x12", 90), ("triangular:7x12", 60), ("honeycomb:8x15", 30)])
def test_lattices_are_upright_and_regular(name, angle, damage):
    host = name
    if damage != "name":
        host = random.Random(damage).sample(pc.Graph(name).edges, len(pc.Graph(name).edges) - 2 * damage)
        host = nx.Graph((f"v{u}", f"v{v}") for u, v in host)
        host = host.subgraph(max(nx.connected_components(host), key=len))
    ax = pc.draw(host, ax=axes())
    steps = edge_steps(ax) @ (1, 1j)
    assert np.allclose(steps ** (360 // angle), 1) and ax.dataLim.width > ax.dataLim.height
    assert len(np.unique(ax.collections[1].get_offsets().round(3), axis=0)) == len(pc.Graph(host).vertices)


def test_a_lattice_stays_upright_with_a_diagonal_and_a_leaf():
    host = [*pc.Graph("grid:6x8").edges, (9, 18), (28, "leaf")]
    steps = edge_steps(pc.draw(host, ax=axes())) @ (1, 1j)
    assert np.isclose(steps**4, 1).sum() == len(host) - 2


@pytest.mark.parametrize(("options", "pinned"), [({"pin": {0: "11"}}, [11]), ({"between": (0, 2)}, [0, 2]), ({}, [])])
def test_pinned_vertices_are_ringed_and_named(options, pinned):
    for style in ({}, {"by_vertex": True}, {"by_edge": True}):
        ax = pc.draw("grid:8x8", "path:3", axes(), **options, **style)
        rings = [point for each in ax.collections if each.get_label() == "pinned" for point in each.get_offsets()]
        assert [-8 * y + x for x, y in rings] == pinned
        assert [text.get_text()[2:] for text in ax.texts] == [f"pinned: {str(pinned)[1:-1]}"] * bool(pinned)


@pytest.mark.parametrize("zoom", [1, 3])
def test_copies_on_one_edge_do_not_cover_each_other(zoom):
    ax = pc.draw("grid:2x2", "cycle:4", axes(), n=4, seed=0)
    ax.set(xlim=(0, 1 / zoom), ylim=(-1 / zoom, 0))
    ax.figure.draw_without_rendering()
    copies = [each for each in ax.collections if isinstance(each, LineCollection)][1:]
    middles = [
        [ax.transData.transform(line[1:-1]).mean(axis=0) * 72 / ax.figure.dpi for line in copy.as_drawn()]
        for copy in copies
    ]
    gaps = [np.hypot(*(p - q)) for one, other in combinations(middles, 2) for p in one for q in other]
    assert len(copies) == 4 and 1 < min(gaps) / copies[0].get_linewidth()[0] < 1.5


def test_copies_on_one_vertex_do_not_cover_each_other():
    dots = pc.draw("path:1", "path:1", axes(), n=3).collections[3::2]
    centres = [each.get_paths()[0].get_extents().get_points().mean(axis=0) for each in dots]
    assert len(dots) == 3 and all(np.hypot(*(p - q)) > 0.99 for p, q in combinations(centres, 2))


def test_each_panel_has_one_sample_and_its_weight():
    host = [(u, v, {"km": u + v}) for u, v in pc.Graph("grid:3x3").edges]
    positions, options = {v: divmod(v, 3) for v in range(9)}, {"edge_weight": "km", "weight_range": (30, None)}
    ax = pc.draw(host, "cycle", axes(), n=5, seed=1, panels=True, positions=positions, **options)
    assert ax.get_title() == "5 sampled copies of cycle, km at least 30"
    for panel, copy in zip(ax.child_axes, pc.sample(host, "cycle", 5, seed=1, **options), strict=True):
        assert segments(panel)[1:] == [{frozenset(map(positions.get, edge)) for edge in copy.edges}]
        assert panel.get_title() == f"km {copy.weight}"
    assert not any(one.bbox.overlaps(other.bbox) for one, other in combinations(ax.child_axes, 2))


@pytest.mark.parametrize(("flags", "panels"), [("-n 4", 0), ("-n 5", 5), ("-n 5 --no-panels", 0), ("--panels", 1)])
def test_the_command_takes_panels_for_a_crowd(flags, panels, tmp_path):
    (tmp_path / "host.csv").write_text("from,to,km\na,b,1\nb,c,2\nc,a,0.5\n")
    query = ["cycle", "--edge-weight", "km", "--max", "--with-edge", "a", "b", *flags.split()]
    assert run(["draw", str(tmp_path / "host.csv"), *query, "-o", str(tmp_path / "out.svg")]) == 0
    texts = [element.text for element in ElementTree.parse(tmp_path / "out.svg").findall(".//{*}text")]
    assert texts.count("km 3.5") == panels and any(text.endswith("greatest km") for text in texts)


def test_the_command_draws_heat_by_edge(tmp_path):
    assert run(["draw", "grid:3x3", "cycle", "--by-edge", "-o", str(tmp_path / "out.svg")]) == 0
    assert "copies that have the edge" in (tmp_path / "out.svg").read_text(encoding="utf-8")


def test_bad_requests(monkeypatch):
    for clash in ("by_vertex", "panels"):
        with pytest.raises(pc.InputError, match="choose one"):
            pc.draw("path:2", "path:2", axes(), by_edge=True, **{clash: True})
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


def test_panels_show_the_part_that_has_the_copies_and_the_title_says_spanning():
    ax = pc.draw("grid:30x30", "cycle:6", Figure().subplots(), n=2, seed=1, pin={0: 31}, panels=True)
    for panel in ax.child_axes:
        (left, right), (low, high) = panel.get_xlim(), panel.get_ylim()
        assert left < 1 < right < 5 and -5 < low < -1 < high
    ax = pc.draw("grid:2x3", "matching", Figure().subplots(), spanning=True)
    assert ax.get_title() == "1 sampled spanning copy of matching"
