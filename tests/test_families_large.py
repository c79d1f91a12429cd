"""Trees, connected graphs and open unions in hosts that are too large for the oracle."""

import random
from collections import Counter
from itertools import islice
from math import comb

import networkx as nx
import pytest
from scipy.stats import chisquare

import planarcount as pc
from planarcount._methods.search.growing import counting, grower
from planarcount._planner import Planner

from hosts import apollonian, triangular

KINDS = [("tree", False), ("tree", True), ("connected", False), ("connected", True)]


def weighted(host):
    rng, host = random.Random(1), nx.convert_node_labels_to_integers(host)
    for *_, data in host.edges(data=True):
        data.update(w=rng.randint(-3, 30), one=1)
    return host


def with_leaves(host):
    host = nx.convert_node_labels_to_integers(host)
    host.add_edges_from((v, -1 - 3 * v - i) for v in range(0, len(host), 3) for i in range(v % 4))
    return host


@pytest.mark.parametrize(("kind", "induced"), KINDS)
def test_the_two_kernels_of_search_agree(kind, induced):
    """A factor of 1 sends the count to the kernel that meets each copy."""
    host = weighted(with_leaves(apollonian(2)))
    options = {"induced": induced, "method": "search"}
    for function in (pc.count_by_size, pc.count_by_vertex, pc.count_by_edge):
        assert function(host, f"{kind}:6", **options) == function(host, f"{kind}:6", edge_factor="one", **options)
    monitors = [pc.Monitor([1, 5, 9], 1), pc.Monitor([0, 9], 0, 0)]
    for more in ({"monitors": monitors}, {"without_edges": list(host.edges)[::5]}):
        for function in (pc.count, pc.count_by_edge):
            expected = function(host, f"{kind}:1-7", edge_factor="one", **options, **more)
            assert function(host, f"{kind}:1-7", **options, **more) == expected


@pytest.mark.parametrize(
    ("host", "root", "size"), [(triangular(24), 150, 8), (apollonian(5), 0, 4), (nx.wheel_graph(135), 1, 5)]
)
def test_edges_of_connected_sets_that_fill_two_words_or_no_patch(host, root, size):
    host = weighted(host)
    options = {"induced": True, "method": "search", "monitors": [pc.Monitor([root], 1)]}
    expected = pc.count_by_edge(host, f"connected:{size}", edge_factor="one", **options)
    assert pc.count_by_edge(host, f"connected:{size}", **options) == expected


def test_counts_by_edge_do_not_wrap(monkeypatch):
    assert set(pc.count_by_edge("star:600", "tree:9", method="search").values()) == {comb(599, 7)}
    monkeypatch.setattr(grower, "_MOST_CREDITED", 1e30)
    with pytest.raises(pc.LimitReached, match="64 bits"):
        pc.count_by_edge("star:3000", "tree:9", method="search")


def test_polyominoes_through_a_cell():
    """OEIS A001168. The ball around the cell is too large for a patch, and those below it fill one word or two."""
    centre = pc.Monitor([12 * 25 + 12], 1)
    counts = pc.count_by_size("grid:25x25", "connected:12", induced=True, monitors=[centre], method="search")
    fixed = [1, 2, 6, 19, 63, 216, 760, 2725, 9910, 36446, 135268, 505861]
    assert counts == {cells: cells * number for cells, number in enumerate(fixed, 1)}


def test_the_leaves_of_a_hub_are_not_listed():
    assert pc.count("star:3000", "tree:9", method="search") == comb(3000, 8)
    assert pc.count("star:3000", "connected:9", induced=True, method="search") == comb(3000, 8)
    assert len(pc.sample("star:3000", "tree:9", seed=1, method="search")[0].edges) == 8
    assert pc.count("star:900", "tree:30", method="search") == comb(900, 29)
    with pytest.raises(pc.InputError, match="so many copies"):
        pc.count_by_vertex("star:3000", "tree:20", method="search")


@pytest.mark.parametrize(("kind", "induced"), KINDS)
def test_hubs_are_taken_apart(kind, induced, monkeypatch):
    rng = random.Random(kind)
    host = nx.convert_node_labels_to_integers(nx.grid_2d_graph(2, 14))
    host.add_edges_from((hub, v) for hub in (28, 29, 30) for v in rng.sample(range(hub), 9))
    options = {"induced": induced, "method": "search", "monitors": [pc.Monitor([3], 0, 0)]}
    options["without_edges"] = [] if induced else list(host.edges(28))[:1]
    expected = pc.count_by_size(host, f"{kind}:6", **options)
    monkeypatch.setattr(counting, "_plan_hubs", lambda *_: [[3, 1.0]] * 5)
    assert pc.count_by_size(host, f"{kind}:6", **options) == expected


@pytest.mark.parametrize(("kind", "induced"), KINDS)
@pytest.mark.parametrize("factor", [None, "f"])
def test_samples_are_in_proportion(kind, induced, factor, monkeypatch):
    host = nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 3), (3, 4), (3, 5), (3, 6), (0, 7)])
    nx.set_edge_attributes(host, {edge: 1 + i % 2 / 2 for i, edge in enumerate(host.edges)}, "f")
    arguments, options = (host, f"{kind}:4-5"), {"induced": induced, "method": "search"}
    shares = {
        frozenset(copy.edges): 1.5 ** sum(host.edges[edge]["f"] > 1 for edge in copy.edges) if factor else 1
        for copy in pc.matches(*arguments, **options)
    }
    if not factor:  # the kernel that counts, though the other would be quicker for so many samples
        monkeypatch.setattr("planarcount._rates.SEARCH_WEIGHED_SLOT_SECONDS", 1e9)
    number = 10 * len(shares)
    drawn = Counter(frozenset(c.edges) for c in pc.sample(*arguments, number, seed=1, edge_factor=factor, **options))
    expected = [number * share / sum(shares.values()) for share in shares.values()]
    assert chisquare([drawn[edges] for edges in shares], expected).pvalue > 1e-4


def test_copies_are_found_in_a_wide_host():
    host = weighted(triangular(32))
    n = len(host)
    assert nx.is_tree(host.subgraph(pc.find(host, "tree:150", induced=True).values()))
    assert len(pc.find(host, "connected", only="max", induced=True)) == n
    assert len(pc.find(host, "20*tree:7").edges) == 120
    assert len(pc.find(host, "any*cycle:6+matching", spanning=True)) == n
    assert {degree for _, degree in nx.Graph(pc.find(host, "any*cycle", spanning=True).edges).degree} == {2}
    for name in ("tree:12", "any*tree", "cycle:6+matching"):
        assert len({(*copy.values(), *copy.edges) for copy in islice(pc.matches(host, name), 100)}) == 100


def test_cycle_covers_are_found_or_ruled_out():
    assert pc.find("grid:21x21", "any*cycle", spanning=True) is None
    rings = nx.disjoint_union_all([nx.cycle_graph(n, nx.DiGraph) for n in (5, 6, 9)])
    assert set(pc.find(rings, "any*cycle", spanning=True, directed=True).edges) == set(rings.edges)
    rings.remove_edge(0, 1)
    assert pc.find(rings, "any*cycle", spanning=True, directed=True) is None


def test_the_host_itself_is_the_only_induced_copy_that_spans():
    assert pc.count("grid:40x40", "connected", induced=True, only="max") == 1
    assert pc.count("grid:40x40", "tree", induced=True, spanning=True, method="search") == 0


def test_best_spanning_trees():
    host = weighted(triangular(32))
    for only, best in (("min", nx.minimum_spanning_tree), ("max", nx.maximum_spanning_tree)):
        assert pc.find(host, "tree", spanning=True, edge_weight="w", only=only).weight == best(host, "w").size("w")
    triangle = [(0, 1), (1, 32), (0, 32)]
    assert pc.find(host, "tree", spanning=True, with_edges=triangle) is None
    assert len(pc.find(host, "connected", spanning=True, with_edges=triangle).edges) == len(host)
    assert pc.find(host, "tree", spanning=True, without_edges=[(0, 1), (0, 32)]) is None


def test_few_shapes_are_counted_one_by_one():
    host = "triangular:4x4"
    apart = sum(pc.count(host, name) for name in ("2*path:4", "2*star:3", "path:4+star:3"))
    assert pc.count(host, "2*tree:4", method="shapes") == apart


def test_a_host_that_is_too_wide_gives_a_limit():
    with pytest.raises(pc.LimitReached):
        pc.count("triangular:60x60", "any*cycle")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("tree:5", {"method": "search"}),
        ("connected:4", {"method": "search", "edge_factor": 0.5}),
        ("2*tree:2-3", {"method": "shapes"}),
    ],
)
def test_a_checkpoint_gives_the_count_again(name, options, tmp_path, monkeypatch):
    path, host = tmp_path / "run.sqlite", nx.wheel_graph(9)
    monkeypatch.setattr(counting, "_plan_hubs", lambda *_: [[2, 1.0]])
    expected = pc.count(host, name, **options | {"method": "tables"})
    assert pc.count(host, name, checkpoint=path, **options) == expected
    monkeypatch.setattr(Planner, "choose", None)  # the recipe must come from the file
    assert pc.count(host, name, checkpoint=path, **options) == expected
