"""Samples are uniform on every path to them, and are right where the count is astronomic."""

from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest
from scipy.stats import chisquare

import planarcount as pc

import oracle
from cases import named_graph
from hosts import streets
from routes import answers

HOST = streets(3, 5, 1, missing=0.1, diagonals=0.3)
LONG = streets(2, 9, 2, missing=0.1, diagonals=0.4)
BROOM = nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4)])
MONITOR = ([0, 1, 2, 5, 6], 2, 2)
TABLES = ["tables family whole", "tables separations whole"]
LAYERS = ["tables family layers-1", "tables separations layers-2"]

# Host, pattern, its members, options, routes.
PATHS = {
    "cycles": (HOST, "cycle:6", [nx.cycle_graph(6)], {}, ["search", "search backtracking", *TABLES]),
    "paths, odd and even": (LONG, "path:3", [nx.path_graph(3)], {}, ["search", "search backtracking", *LAYERS]),
    "a middle edge": (LONG, "path:4", [nx.path_graph(4)], {"induced": True}, ["search", *LAYERS]),
    "boxes": (nx.grid_2d_graph(4, 6), "path:3", [nx.path_graph(3)], {}, ["tables family boxes"]),
    "two tails": (streets(3, 3, 3), BROOM, [BROOM], {}, ["search", "tables"]),
    "embeddings": (
        nx.cycle_graph(5),
        "matching:2",
        [named_graph("matching", 2, False)],
        {"embeddings": True},
        ["search", "clusters", *TABLES],
    ),
    "a monitor": (
        HOST,
        "independent-set:3",
        [nx.empty_graph(3)],
        {"induced": True, "monitors": [MONITOR]},
        ["search", "clusters", *TABLES],
    ),
    "mixed types": (
        nx.path_graph(7),
        "path:3+path:2",
        [nx.disjoint_union(nx.path_graph(3), nx.path_graph(2))],
        {},
        ["clusters", "clusters by-counts", *TABLES],
    ),
    "every size": (
        nx.cycle_graph(6),
        "matching",
        [named_graph("matching", k, False) for k in range(4)],
        {},
        ["search", "clusters", *TABLES],
    ),
    "every length, weighted": (
        nx.wheel_graph(4),
        "cycle",
        [nx.cycle_graph(k) for k in (3, 4)],
        {"embeddings": True},
        ["search", "tables"],
    ),
    "a query for each size": (
        nx.wheel_graph(5),
        "path",
        [nx.path_graph(k) for k in range(2, 6)],
        {"pin": {1: 0}},
        ["search", "tables"],
    ),
}


@pytest.mark.parametrize("name", PATHS)
def test_uniform_by_chi_square(name):
    host, pattern, members, options, routes = PATHS[name]
    meaning = {key: value for key, value in options.items() if key != "embeddings"}
    valid = {frozenset(f.items()): graph for graph in members for f in oracle.embeddings(host, graph, **meaning)}

    def identity(f):
        return f if options.get("embeddings") else oracle.copy_of(dict(f), valid[f], **meaning)

    outcomes = {identity(f) for f in valid}
    options = options | {"monitors": [pc.Monitor(*monitor) for monitor in options.get("monitors", ())]}
    found = answers(pc.sample, host, pattern, 25 * len(outcomes), seed=7, routes=routes, **options)
    assert list(found) == routes
    for route, samples in found.items():
        drawn = [identity(frozenset(f.items())) for f in samples]
        seen = Counter(drawn)
        assert seen.keys() == outcomes, route
        assert chisquare(list(seen.values())).pvalue > 1e-4, route
        # Independent draws repeat their predecessor about once in len(outcomes).
        assert sum(a == b for a, b in pairwise(drawn)) < 60, route


@pytest.mark.parametrize("method", ["auto", "search", "clusters", "tables"])
def test_a_seed_fixes_the_samples_for_any_workers(method):
    pattern = "cycle:10" if method != "clusters" else "matching:5"
    one, two = (pc.sample("grid:12x12", pattern, 20, seed=3, method=method, workers=n) for n in (1, 2))
    assert one == two
    assert one != pc.sample("grid:12x12", pattern, 20, seed=4, method=method)


@pytest.mark.parametrize(
    ("rows", "kind", "size", "options"),
    [
        (100, "independent-set", 20, {}),
        (9, "path", 41, {"between": (0, 80)}),
        (10, "matching", 50, {}),
        (8, "cycle", 64, {}),
    ],
)
def test_samples_among_astronomically_many(rows, kind, size, options):
    host, pattern = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, rows)), named_graph(kind, size, False)
    samples = pc.sample(host, f"{kind}:{size}", 30, seed=1, **options)
    assert len({frozenset(f.items()) for f in samples}) == 30
    for f in samples:
        assert f.keys() == set(pattern)
        assert len(set(f.values())) == len(f)
        assert all(host.has_edge(f[p], f[q]) for p, q in pattern.edges)
        assert kind != "independent-set" or not host.subgraph(f.values()).edges
        assert "between" not in options or (f[0], f[size - 1]) == options["between"]


def test_indices_of_many_limbs_are_uniform():
    """Each of 150 equal pieces is used with probability 1/2, which joins must share out from a 147-bit index."""
    samples = pc.sample("150*path:2", "matching:75", 400, seed=1, method="tables")
    used = Counter(v for f in samples for v in f.values() if v % 2)
    assert len(used) == 150
    assert 150 < min(used.values()) <= max(used.values()) < 250
