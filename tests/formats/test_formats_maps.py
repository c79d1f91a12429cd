"""Maps: the frames of GeoPandas and the files that it writes, and the neighbours of PySAL and GerryChain."""

import gzip
import json
import pickle
import sys
from itertools import combinations

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from format_samples import as_file, read, shape, shape_of
from shapely import LineString, MultiLineString, MultiPolygon, Point, Polygon, box

import planarcount as pc
from planarcount._cli.main import run
from planarcount._inputs.graph import stored_in

pytestmark = pytest.mark.filterwarnings("error::planarcount.InputWarning", "ignore:'crs' was not provided")

UTM, OSLO = 32632, (597_000, 6_643_000)
FORMS = ["frame", "a.geojson", "a.shp", "a.gpkg"]
# Two bricks under one, and over a longer one; a square at a corner; and a ring with its filling.
BRICKS = [box(0, 0, 200, 100), box(200, 0, 400, 100), box(100, 100, 300, 200), box(-50, -100, 450, 0)]
RING = box(600, 0, 900, 300) - box(700, 100, 800, 200)
AREAS = [*BRICKS, MultiPolygon([box(300, 200, 400, 300), box(900, 0, 950, 50)]), RING, box(700, 100, 800, 200)]
BORDERS = [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (4, 5), (5, 6)]


def frame_of(shapes, crs=UTM, origin=OSLO, **columns):
    return geopandas.GeoDataFrame(columns, geometry=geopandas.GeoSeries(shapes, crs=crs).translate(*origin))


def saved(frame, form, folder):
    if form == "frame":
        return pc.Graph(frame)
    frame.to_file(folder / form)
    return pc.read(folder / form)


def listing(graph):
    return stored_in(graph).listing


def lengths(source):
    return listing(pc.Graph(source)).edge_data["length"]


@pytest.mark.parametrize("form", FORMS)
def test_polygons_that_share_a_border(form, tmp_path):
    people, names = pd.array([5, 6, None, 8, 9, 10, 11], "Int64"), list("åbcdefg")
    graph = saved(frame_of(AREAS, people=people, name=names), form, tmp_path)
    assert shape(graph) == shape_of(BORDERS)
    graph = pickle.loads(pickle.dumps(graph))
    assert listing(graph).vertex_data["name"] == names
    assert shapely.contains_xy(AREAS, *(listing(graph).positions - OSLO).T).all()
    assert [type(listing(graph).vertex_data["people"][place]) for place in (0, 1)] == [int, int]
    with pytest.raises(pc.InputError, match=r"2 has no"):
        pc.count_by_weight(graph, "cycle:3", vertex_weight="people")


@pytest.mark.parametrize("degrees", [10, 33, 45, 90])
def test_borders_survive_rounding(degrees):
    frame = frame_of([*AREAS, Polygon([(250, 200), (260, 250), (240, 250)])])
    assert shape(pc.Graph(frame.rotate(degrees, OSLO))) == shape_of(BORDERS, [7])


@pytest.mark.parametrize("crs", [4326, 3857, 3035])
def test_borders_survive_another_projection(crs):
    large = frame_of(AREAS).scale(5, 5, origin=OSLO)
    with pytest.warns(pc.InputWarning, match="sliver"):
        assert shape(pc.Graph(large.to_crs(crs))) == shape_of(BORDERS)


@pytest.mark.parametrize("seed", range(5))
def test_random_rectangles_agree_with_their_intersections(seed):
    chance, cells = np.random.default_rng(seed), [box(0, 0, 32, 32)]
    for _ in range(40):
        left, low, right, high = map(int, cells.pop(0).bounds)
        x, y = chance.integers(left, right + 1), chance.integers(low, high + 1)
        halves = [(left, low, x, high), (x, low, right, high)], [(left, low, right, y), (left, y, right, high)]
        cells += [half for bounds in halves[chance.integers(2)] if (half := box(*bounds)).area]
    pairs = [(i, j) for i, j in combinations(range(len(cells)), 2) if (cells[i] & cells[j]).length]
    series = geopandas.GeoSeries(cells).rotate(20 * seed, (0, 0))
    assert shape(pc.Graph(series)) == shape_of(pairs)


@pytest.mark.parametrize("other", [box(1.00001, 0, 2, 1), box(0.5, 0.5, 2, 2), box(0.2, 0.2, 0.4, 0.4)])
def test_slivers_and_overlaps_join_with_a_warning(other):
    with pytest.warns(pc.InputWarning, match="row 0 and row 1 share no exact border"):
        assert pc.Graph(geopandas.GeoSeries([box(0, 0, 1, 1), other, box(-1, 0, -0.001, 1)])).edges == [(0, 1)]


def test_a_frames_index_names_its_polygons():
    frame = frame_of(BRICKS[:2], name=["a", "b"])
    assert pc.Graph(frame.set_index("name")).edges == [("a", "b")]
    assert pc.Graph(frame.__geo_interface__).edges == [(0, 1)]
    with pytest.warns(pc.InputWarning, match="repeats"):
        assert pc.Graph(frame.set_axis([7, 7])).edges == [(0, 1)]


@pytest.mark.parametrize("form", FORMS)
def test_lines_meet_at_their_junctions(form, tmp_path):
    lines = [
        LineString([(0, 0), (50, 0), (100, 0), (200, 0)]),
        LineString([(100, -30), (100, 0), (100, 0), (100, 100)]),  # crosses at a point that both have
        MultiLineString([[(0, 0), (0, 100), (100, 100)], [(200, 0), (230, 40)]]),
        LineString([(150, 0), (150, 70)]),  # ends on a side of the first
        LineString([(20, -10), (20, 10)]),  # a bridge
    ]
    graph = saved(frame_of(lines, name=list("abcde"), length=range(5)), form, tmp_path)
    found = listing(pickle.loads(pickle.dumps(graph)))
    places = [tuple(place) for place in (found.positions - OSLO).tolist()]
    data = [found.edge_data[key] for key in ("name", "given_length", "length")]
    assert [(places[u], places[v], *rest) for u, v, *rest in zip(found.tails, found.heads, *data, strict=True)] == [
        ((0, 0), (100, 0), "a", 0, 100),
        ((100, 0), (150, 0), "a", 0, 50),
        ((150, 0), (200, 0), "a", 0, 50),
        ((100, -30), (100, 0), "b", 1, 30),
        ((100, 0), (100, 100), "b", 1, 100),
        ((0, 0), (100, 100), "c", 2, 200),
        ((200, 0), (230, 40), "c", 2, 50),
        ((150, 0), (150, 70), "d", 3, 70),
        ((20, -10), (20, 10), "e", 4, 20),
    ]
    assert [line.length for line in found.edge_data["geometry"]] == data[2]
    assert pc.count_by_weight(graph, "cycle", edge_weight="length") == {400: 1}


def test_ends_meet_though_they_were_rounded():
    lines = [[(0, 0), (300, 100)], [(100, 100 / 3), (100, 90)], [(100.001, 90), (0, 0.001)], [(300, 100), (300, 100)]]
    assert pc.Graph(frame_of(map(LineString, lines))).edges == [(0, 1), (0, 3), (1, 2), (1, 3)]


def test_an_end_stays_on_its_line_in_another_projection():
    lines = [[(0, 0), (3000, 0)], [(1000, 0), (1000, 500)], [(2000, -2), (2000, -500)]]
    with pytest.warns(pc.InputWarning, match="misses a line by a sliver; it is joined"):
        assert pc.Graph(frame_of(map(LineString, lines)).to_crs(4326)).edges == [(0, 1), (1, 2), (1, 3), (4, 5)]


def test_a_frame_without_geometry_is_a_table():
    assert pc.Graph(geopandas.GeoDataFrame({"source": [1], "target": [2]})).edges == [(1, 2)]


def test_heights_part_lines_that_share_a_point():
    road, level, high = ([(-dx, -dy, z), (0, 0, z), (dx, dy, z)] for dx, dy, z in ((1, 0, 0), (0, 1, 0), (1, 1, 8)))
    assert len(pc.Graph(frame_of(map(LineString, [road, level]))).edges) == 4
    with pytest.warns(pc.InputWarning, match="as at a bridge"):
        assert len(pc.Graph(frame_of(map(LineString, [road, high]))).edges) == 2
    assert len(pc.Graph(frame_of(map(LineString, [road, level, high]))).edges) == 5


def test_loops_and_parallel_streets_are_announced():
    bend = [(0, 0), (30, 40), (60, 0)]
    lines = [bend, bend[::-1], [(0, 0), (60, 0)], [(60, 0), (70, 0), (70, -10), (60, 0)]]
    with pytest.warns(pc.InputWarning, match="dropped 1 loop and merged 2 parallel edges"):
        graph = pc.Graph(frame_of(map(LineString, lines)))
    assert pc.count_by_weight(graph, "path:2", edge_weight="length") == {60: 1}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("crs", [4326, 3857, 2263, 32618])
def test_lengths_are_in_metres(crs, form, tmp_path):
    line = LineString([(-73.99, 40.73), (-73.98, 40.73), (-73.98, 40.75)])
    true = pyproj.Geod(ellps="WGS84").geometry_length(line)
    graph = saved(geopandas.GeoDataFrame(geometry=[line], crs=4326).to_crs(crs), form, tmp_path)
    assert lengths(graph) == [pytest.approx(true, rel=1e-8 if crs in (4326, 3857) else 1e-3)]


def test_lengths_in_other_units():
    assert lengths(frame_of([LineString([(0, 0), (3937, 0)])], 2263, (1e6, 2e5))) == [1200]
    assert lengths(frame_of([LineString([(0, 0), (1, 0)])], 4807, (0, 0))) == [pytest.approx(100_189, abs=1)]
    assert lengths(frame_of([LineString([(179.5, 0), (-179.5, 0)])], 4326, (0, 0))) == [pytest.approx(111_319.49)]
    with pytest.raises(pc.InputError, match="not on the Earth"):
        lengths(frame_of([LineString([(37, -122), (38, -122)])], 4326, (0, 0)))


@pytest.mark.parametrize("form", FORMS)
def test_without_a_coordinate_system_lengths_come_with_a_warning(form, tmp_path):
    graph = saved(frame_of([LineString([(0, 0), (3, 4)])], None), form, tmp_path)
    with pytest.warns(pc.InputWarning, match="no coordinate system"):
        assert lengths(graph) == [5]


def test_a_frame_that_names_the_ends_stays_a_table_of_edges():
    frame = frame_of([LineString([(0, 0), (3, 4)]), LineString([(9, 9), (9, 7)])], u=["a", "b"], v=["b", "c"], key=0)
    for table in (frame, frame.set_index(["u", "v", "key"])):
        assert (pc.Graph(table).edges, lengths(table)) == ([("a", "b"), ("b", "c")], [5, 2])
    assert lengths(frame.assign(length=[1, 2])) == [1, 2]


def test_the_forms_of_geojson():
    document = json.loads(frame_of(BRICKS[:2]).to_json())
    features = document["features"]
    bare = {"type": "GeometryCollection", "geometries": [feature["geometry"] for feature in features]}
    for text in (*map(json.dumps, (document, features, bare)), "\n".join(map(json.dumps, features))):
        assert read(text, "a.json").edges == read(text.encode("utf-16")).edges == [(0, 1)]
    links = {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}
    for other in (document | links, [features[0] | links["links"][0]]):
        assert read(json.dumps(other), "a.geojson").edges == [("a", "b")]
    assert read('{"type": ["features"], "features": ["type"]}').edges == [("type", "features")]


@pytest.mark.parametrize("form", ["frame", "a.geojson", "a.gpkg"])
@pytest.mark.parametrize(
    ("odd", "message"), [(None, "no geometry"), (Polygon(), "no geometry"), (Point(0, 0), "a point, where most")]
)
def test_a_bad_feature_is_named(odd, message, form, tmp_path):
    with pytest.raises(pc.InputError, match=rf"(row|feature) 2\b.*{message}"):
        saved(frame_of([*BRICKS[:2], odd]), form, tmp_path)


@pytest.mark.parametrize("coordinates", [[[0, 0]], [[0, 0], [1]], [[0, 0], ["a", 1]], [[0, 0], [1e999, 1]], 7, None])
def test_broken_geojson_is_named(coordinates):
    lines = [{"type": "LineString", "coordinates": points} for points in ([[0, 0], [1, 1]], coordinates)]
    with pytest.raises(pc.InputError, match=r"a\.geojson, feature 1 "):
        read(json.dumps([{"type": "Feature", "geometry": line} for line in lines]), "a.geojson")


@pytest.mark.parametrize("suffix", ["shp", "shx", "dbf", "gpkg"])
def test_a_file_that_is_cut_off_is_refused(suffix, tmp_path):
    path, part = tmp_path / ("a.gpkg" if suffix == "gpkg" else "a.shp"), tmp_path / f"a.{suffix}"
    frame_of(BRICKS, name=list("abcd")).to_file(path)
    part.write_bytes(part.read_bytes()[: part.stat().st_size * 9 // 10])
    with pytest.raises(pc.InputError, match=path.name):
        pc.read(path)


def test_a_shapefile_needs_its_other_files(tmp_path):
    frame_of(BRICKS).to_file(tmp_path / "a.shp")
    with pytest.raises(pc.InputError, match="several files"):
        read((tmp_path / "a.shp").read_bytes(), "a.shp")
    (tmp_path / "a.shx").unlink()
    with pytest.raises(pc.InputError, match=r"\.shx"):
        pc.read(tmp_path / "a.shp")


def test_each_layer_is_a_graph(tmp_path, capsys):
    path = tmp_path / "town.gpkg"
    frame_of(BRICKS).to_file(path, layer="wards")
    frame_of([Point(0, 0)]).to_file(path, layer="stops")
    frame_of([LineString([(0, 0), (1, 1)])]).to_file(path, layer="streets")
    assert run(["count", str(path), "path:2", "-q"]) == 0
    printed = capsys.readouterr()
    assert (printed.out.split(), "layer 'stops' has no polygons or lines" in printed.err) == (["5", "1"], True)
    with pytest.warns(pc.InputWarning, match="stops"):
        assert [len(graph.edges) for graph in pc.read_all(as_file(gzip.compress(path.read_bytes())))] == [5, 1]


def test_streets_are_drawn_along_their_lines():
    from planarcount._drawing.places import Places

    bend = [(10, 60), (10.001, 60.001), (10.002, 60)]
    places = Places(stored_in(pc.Graph(geopandas.GeoSeries([LineString(bend)], crs=4326))))
    assert (np.array(places.all_lines()).tolist(), places.aspect) == ([list(map(list, bend))], pytest.approx(2))


@pytest.mark.parametrize(("name", "module"), [("a.geojson", "shapely"), ("a.geojson", "pyproj"), ("a.shp", "pyogrio")])
def test_a_missing_extra_is_named(name, module, monkeypatch, tmp_path):
    frame_of(BRICKS).to_file(tmp_path / name)
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(pc.InputError, match=rf"needs {module}.*planarcount\[geo\]"):
        pc.read(tmp_path / name)


@pytest.mark.slow  # for the import alone
def test_the_weights_of_pysal():
    libpysal = pytest.importorskip("libpysal")
    weights = libpysal.weights.W({"c": ["a"], "a": ["c", "b"], "b": ["a"], "d": []}, silence_warnings=True)
    graph = libpysal.graph.Graph.from_W(weights)
    wanted = shape_of(["ac", "ab"], "d")
    for source in (weights, weights.to_WSP(), graph):
        assert shape(pc.Graph(source)) == wanted
        assert pc.count_by_weight(source, "path:3", edge_weight="weight") == {2: 1}
    weights.transform = "r"
    for source in (weights, graph.transform("r")):
        assert (shape(pc.Graph(source)), pc.Graph(source).directed) == (wanted, False)
    nearest = libpysal.weights.KNN.from_array(np.array([(0, 0), (1, 0), (3, 0)]), 1)
    assert pc.Graph(nearest).edges == [(0, 1), (1, 2)]
    assert pc.Graph(nearest, directed=True).edges == [(0, 1), (1, 0), (2, 1)]


@pytest.mark.slow
def test_the_graphs_of_gerrychain():
    gerrychain = pytest.importorskip("gerrychain")
    plain = nx.Graph([("a", "b", {"border": 3}), ("b", "c", {"border": 4})])
    plain.add_nodes_from("abcd", ward=1)
    graph = gerrychain.Graph.from_networkx(plain)
    for source in (graph, gerrychain.Partition(graph, "ward").graph):
        assert shape(pc.Graph(source)) == shape_of(["ab", "bc"], "d")
        assert pc.count_by_weight(source, "path:3", vertex_weight="ward", edge_weight="border") == {10: 1}
