"""What the public functions promise beyond their counts."""

import subprocess
import sys
from itertools import islice

import networkx as nx
import pytest

import planarcount as pc

from hosts import apollonian, streets

ONE_WAY = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 2)])


def test_a_count_loads_no_heavy_library():
    script = "import sys, planarcount as pc; pc.count('grid:9x9', 'cycle'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"networkx", "rustworkx", "scipy", "matplotlib", "sqlite3", "distributed"} & set(loaded)


def test_the_empty_pattern_has_one_copy():
    for pattern in (nx.Graph(), "independent-set:0", "path:0", "0*cycle:4"):
        assert (pc.count("path:3", pattern), pc.count(nx.Graph(), pattern), pc.find("path:3", pattern)) == (1, 1, {})


def test_a_pattern_larger_than_its_host_is_never_built():
    with pytest.warns(pc.InputWarning, match="larger than the host"):
        assert pc.count("path:3", "independent-set:90000000") == 0
    assert pc.count_by_size("path:3", "matching:3") == {0: 1, 1: 2, 2: 0, 3: 0}


def test_results_use_the_graphs_own_names():
    host, pattern = nx.path_graph(["x", ("y", 1), 7.5]), nx.path_graph("abc")
    assert pc.find(host, pattern, pin={"a": 7.5}) == {"a": 7.5, "b": ("y", 1), "c": "x"}
    assert pc.count_by_vertex(host, "path:2") == {"x": 1, ("y", 1): 2, 7.5: 1}


def test_direction_counts_when_asked_or_when_both_are_directed():
    assert pc.count(ONE_WAY, nx.DiGraph([(0, 1)])) == pc.count(ONE_WAY, "path:2", directed=True) == 5
    assert pc.count(ONE_WAY, "path:2", directed=False) == 4
    with pytest.warns(pc.InputWarning, match="one-way arcs"):
        assert pc.count(ONE_WAY, "path:2") == 4
    assert pc.count(nx.cycle_graph(4), "cycle:4", directed=True) == 2
    assert pc.count("cycle:4", "cycle:4", directed=True) == 1


def test_merged_edges_keep_all_their_labels():
    host = nx.MultiGraph([(0, 1, {"road": "main"}), (0, 1, {"road": "lane"}), (1, 2, {"road": ["lane"]})])
    with pytest.warns(pc.InputWarning, match="merged 1 parallel edge"):
        graph = pc.Graph(host)
    assert [
        pc.count(graph, nx.Graph([(0, 1, {"road": r})]), edge_label="road") for r in ("main", "lane", ["lane"])
    ] == [1] * 3


def test_more_edge_labels_than_bits_in_a_word():
    path = nx.Graph((i, i + 1, {"n": i}) for i in range(80))
    assert pc.count(nx.disjoint_union(path, path), path, edge_label="n") == 2


def test_labels_that_differ_only_in_type_get_a_warning():
    host, pattern = nx.empty_graph(1), nx.empty_graph(1)
    host.nodes[0]["kind"], pattern.nodes[0]["kind"] = "1", 1
    with pytest.warns(pc.InputWarning, match="one type"):
        assert pc.count(host, pattern, vertex_label="kind") == 0


def test_stars_and_repeated_components_by_size():
    assert pc.count_by_size("star:4", "star:5") == {1: 4, 2: 6, 3: 4, 4: 1, 5: 0}
    assert (
        pc.count_by_size("grid:2x4", "2*cycle:4")
        == pc.count_by_size("grid:2x4", pc.Graph("2*cycle:4"))
        == {0: 1, 1: 3, 2: 1}
    )


@pytest.mark.parametrize(
    ("pattern", "options", "message"),
    [
        ("cycel:4", {}, "did you mean cycle:4"),
        ([(0, 0)], {}, "loop"),
        ("cycle:4", {"method": "fast"}, "choose from auto"),
        ("cycle:4", {"thresholds": "small"}, "nederlof"),
        ("cycle:4", {"pin": {4: 0}}, "no vertex 4"),
        ("matching:2", {"pin": {4: 0}}, "no vertex 4"),
        ("cycle:4", {"pin": {0: 9}}, "no vertex 9"),
        ("cycle:4", {"between": (0, 1)}, "needs a path"),
        ("matching", {"between": (0, 1)}, "needs a path"),
        ("path", {"between": (1, 1)}, "two different ends"),
        ("path:3", {"between": (0, 1), "pin": {0: 2}}, "two host vertices"),
        ("path:3", {"vertex_label": "colour"}, "attribute 'colour'"),
        ("path:3", {"monitors": [([0], 0, 1)]}, "Monitor"),
        ("path:3", {"monitors": [pc.Monitor([99])]}, "no vertex 99"),
        ("cycle", {"method": "clusters"}, "clusters cannot take paths or cycles of several lengths"),
    ],
)
def test_bad_input_names_its_cause(pattern, options, message):
    with pytest.raises(pc.InputError, match=message):
        pc.count("grid:3x3", pattern, **options)


def test_other_refusals():
    with pytest.raises(TypeError, match="did you mean 'induced'"):
        pc.count("path:3", "path:2", inducd=True)
    with pytest.raises(TypeError, match="give it to read"):
        pc.count("path:3", "path:2", hydrogens=True)
    with pytest.raises(pc.InputError, match="no smaller sizes"):
        pc.count_by_size("grid:3x3", "cycle:4+path:2")
    with pytest.raises(pc.InputError, match="low <= high"):
        pc.Monitor([0], 2, 1)
    with pytest.raises(pc.InputError, match="number of samples"):
        pc.sample("path:3", "path:2", -1)


def test_matches_is_lazy():
    assert len(list(islice(pc.matches("grid:200x200", "independent-set:30"), 500))) == 500
    assert len(list(islice(pc.matches("star:40", "star:30", embeddings=True), 500))) == 500


def test_a_path_between_far_ends_is_found():
    assert len(pc.find("grid:100x100", "path", between=(0, 9999))) == 199
    assert pc.find("grid:9x9+grid:9x9", "path", between=(0, 100)) is None


def test_the_planner_sees_the_work_beside_a_hub():
    assert pc.plan(nx.wheel_graph(20_000), "path:6").method == "tables"


def test_counting_settles_what_backtracking_cannot():
    assert pc.find("grid:11x11", "cycle:121") is None
    assert pc.find("grid:9x9", "independent-set:42") is None
    assert list(pc.matches("grid:30x30", "cycle:21")) == []
    tours = list(islice(pc.matches("grid:10x10", "cycle:100"), 200))
    assert len({frozenset(frozenset((f[p], f[(p + 1) % 100])) for p in f) for f in tours}) == 200
    for f in [*tours, pc.find("grid:10x10", "cycle:100")]:
        assert sorted(f.values()) == list(range(100))
        steps = [(divmod(f[p], 10), divmod(f[(p + 1) % 100], 10)) for p in f]
        assert all(abs(a - c) + abs(b - d) == 1 for (a, b), (c, d) in steps)


@pytest.mark.parametrize(
    ("host", "pattern", "method"),
    [
        (streets(60, 60, 1), "cycle:10", "search"),
        (streets(60, 60, 1), "independent-set:8", "clusters"),
        (apollonian(7), "path:9", "tables"),
        ("grid:100x100", "independent-set:30", "tables"),
    ],
)
def test_the_planner_gives_each_method_its_kind(host, pattern, method):
    plan = pc.plan(host, pattern)
    assert plan.method == method
    assert plan.methods.keys() == {"search", "clusters", "tables", "ranks", "determinant"}
    assert plan.fits
    assert str(plan).startswith(f"method  {method}, which")


def test_a_refusal_names_the_plan_that_does_not_fit():
    with pytest.raises(pc.LimitReached, match=r"^tables needs about .* would take .* years"):
        pc.sample("grid:30x30", "independent-set:100")


@pytest.mark.parametrize("method", ["auto", "tables"])
@pytest.mark.parametrize("host", ["grid:30x30", "grid:100x100"])
def test_a_query_too_large_is_refused_with_its_estimate(host, method):
    assert not pc.plan(host, "cycle", method=method).fits
    with pytest.raises(pc.LimitReached, match=r"needs about .* of memory .* try"):
        pc.count(host, "cycle", method=method)


def test_a_pattern_with_no_edges_needs_no_run_to_count_by_edge():
    """A count would pass the limit by many years."""
    by_edge = pc.count_by_edge("triangular:60x60", "independent-set:400", time_limit=60)
    assert by_edge == dict.fromkeys(pc.Graph("triangular:60x60").edges, 0)
