"""Hosts too large for the oracle, where the routes must agree with one another, and where their shortcuts set in."""

import random
from math import comb

import networkx as nx
import numpy as np
import pytest

import planarcount as pc
from planarcount import _native
from planarcount._goals import TOTAL
from planarcount._methods.tables import decompose, solved
from planarcount._methods.tables.packings import Packings
from planarcount._question.question import Question

from cases import labelled
from hosts import apollonian, buckyball, shuffled, streets, triangular
from routes import answers

THETA = nx.Graph([(0, 1), (1, 2), (2, 3), (0, 4), (4, 3), (0, 5), (5, 6), (6, 7), (7, 3)])
FORK = nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4), (4, 5), (4, 6), (4, 7)])
TABLES = ["tables family whole", "tables family layers-2", "tables separations whole", "tables separations layers-2"]
CONNECTED = ["search", "search backtracking", *TABLES]
DISCONNECTED = ["clusters", "clusters conflicts", *TABLES]


def agreed(function, *arguments, routes, **options):
    found = answers(function, *arguments, routes=routes, **options)
    assert len(found) >= 2
    first = next(iter(found.values()))
    assert found == dict.fromkeys(found, first)
    return first


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 12)) for seed in range(400)])
def test_routes_agree_under_mixed_options(seed):
    rng = random.Random(seed)
    host = rng.choice([streets(5, 12, seed), streets(6, 9, seed, 0, 0), triangular(7), apollonian(3), buckyball()])
    pattern, routes = rng.choice(
        [
            (f"cycle:{rng.randint(8, 11)}", CONNECTED),
            (f"path:{rng.randint(6, 8)}", CONNECTED),
            (rng.choice([THETA, FORK]), CONNECTED),
            (rng.choice(["independent-set:7", "matching:5", "3*path:3", "triangles:3"]), DISCONNECTED),
            (rng.choice(["2*cycle:4+path:2", "star:3+matching:2"]), DISCONNECTED),
        ]
    )
    options = {"induced": rng.random() < 0.4, "embeddings": rng.random() < 0.2}
    if rng.random() < 0.3:
        host, options["directed"] = host.to_directed(), True
        host.remove_edges_from([(u, v) for u, v in host.edges if u < v and rng.random() < 0.3])
    if rng.random() < 0.25:
        options["pin"] = {0: rng.choice(list(host))}
    if rng.random() < 0.25:
        options["monitors"] = [pc.Monitor(rng.sample(list(host), len(host) // 3), 1, 3)]
    if rng.random() < 0.5 and not isinstance(pattern, str):
        host, pattern = labelled(rng, host.copy(), "aab"), labelled(rng, pattern.copy(), "-----a")
        options |= {"vertex_label": "tag", "edge_label": "tag"}
    total = agreed(pc.count, host, pattern, routes=routes, **options)
    by_vertex = agreed(pc.count_by_vertex, host, pattern, routes=routes[::2], **options)
    assert sum(by_vertex.values()) == total * len(pc.Graph(pattern).vertices)


@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        ("independent-set:9", {}),
        ("matching:7", {}),
        ("matching:3", {"induced": True}),
        ("2*cycle:4+path:2", {}),
        ("cycle:14", {}),
        ("path:9", {"induced": True}),
        (FORK, {}),
    ],
)
def test_boxes_on_a_renumbered_rectangle(pattern, options):
    host = shuffled(nx.grid_2d_graph(9, 13), 1)
    routes = [
        "tables separations boxes",
        "tables family boxes",
        "clusters" if ":" in pattern and "path:9" != pattern != "cycle:14" else "search",
    ]
    assert agreed(pc.count, host, pattern, routes=routes, **options)
    agreed(pc.count_by_vertex, host, pattern, routes=routes[1:] if isinstance(pattern, str) else routes, **options)


def test_a_rectangles_size_does_not_make_a_rectangle():
    host = nx.grid_2d_graph(8, 8)
    nx.double_edge_swap(host, 1, seed=3)
    assert pc.plan(host, "cycle:6", method="tables").methods["tables"]["cover"] != "boxes"
    assert agreed(pc.count, host, "cycle:6", routes=["search", "tables"])


@pytest.mark.parametrize("workers", [1, 2])
def test_one_large_table_in_groups(workers):
    """An irregular host gives steps that do not recur, so that large tables are split into groups."""
    host = streets(12, 14, 5, missing=0.03, diagonals=0.1)
    total = pc.count(host, "cycle", method="tables", workers=workers)
    assert total == sum(pc.count_by_size(host, "cycle", method="tables", workers=3 - workers).values())
    assert pc.count_by_size(host, "cycle:12", method="search") == pc.count_by_size(host, "cycle:12", method="tables")


def test_distances_prune_no_chain():
    host = streets(13, 13, 2, missing=0.05, diagonals=0.05)
    for pattern, options in (("cycle:18", {}), ("path:11", {}), ("path:16", {"between": (42, 98)})):
        assert agreed(pc.count, host, pattern, routes=["search", "tables family whole"], **options)


def test_a_join_with_more_links_than_are_held():
    """Two combs meet in a boundary of 12 vertices, and every subset of it is a state on both sides."""
    host = nx.empty_graph(38)
    host.add_edges_from((13 * side + i, end) for side in (0, 1) for i in range(12) for end in (13 * side + 12, 26 + i))
    (query,) = Question(host, "independent-set:13", {}, TOTAL).queries
    spec, control = Packings(query, exact=True), _native.Control()
    found = decompose.decompose(spec, query.host, control, keep=False, orders=[np.arange(38, dtype=np.int32)])
    result = solved.Solved(spec, found, control, keep=False)
    assert result.outcome.most_states >= 1 << 12
    assert [final.copies for final in result.finals] == [pc.count(host, "independent-set:13", method="clusters")]


def test_counts_of_many_limbs():
    assert agreed(pc.count, "path:400", "independent-set:100", routes=["clusters", "tables"]) == comb(301, 100)
    assert agreed(pc.count, "star:3000", "star:40", routes=["search", "tables"]) == comb(3000, 40)
    assert pc.count("star:300", "star:40", induced=True, method="search") == comb(300, 40)
    by_vertex = pc.count_by_vertex("star:3000", "star:12", method="search")
    assert (by_vertex[0], by_vertex[1]) == (comb(3000, 12), comb(2999, 11))
    assert agreed(pc.count, "1500*cycle:3", "triangles:1000", routes=["auto", "tables"]) == comb(1500, 1000)
    assert agreed(pc.count_by_vertex, "cycle:300", "matching:60", routes=["clusters", "tables"])[7] == 2 * comb(239, 59)


def test_repeated_calls_in_clusters():
    host = streets(7, 14, 4, missing=0.35, diagonals=0)
    assert agreed(pc.count, host, "matching:8", routes=DISCONNECTED[:3], induced=True)


def test_a_boundary_wider_than_a_word():
    assert pc.count("clique:70", "path:2", method="tables") == comb(70, 2)
    assert pc.count("clique:70+clique:3", "independent-set:2", method="tables") == 210


def test_thirty_equal_components_cost_polynomially_many_states(monkeypatch):
    """The general spec's states are classes, in which equal components are not told apart."""
    coefficients = []
    finals_of = solved.finals_of

    def watching(spec, outcome):
        coefficients.append(outcome.most_states * (spec.counters.high + 1))
        return finals_of(spec, outcome)

    monkeypatch.setattr(solved, "finals_of", watching)
    for equal in (15, 30):
        assert agreed(pc.count, "grid:3x40", f"{equal}*path:3", routes=TABLES[::2]) > 2**equal
    _, fifteen, _, thirty = coefficients
    assert thirty <= 2 * fifteen
    assert thirty < 30**3


def test_the_portable_kernels_give_the_same_counts():
    questions = [
        ("grid:9x9", "path:12", "search"),
        (triangular(9), "cycle:12", "search"),
        ("grid:7x7", "path:20", "tables"),
    ]
    expected = [pc.count(host, pattern, method=method) for host, pattern, method in questions]
    try:
        assert not _native.allow_vectors(False)
        assert [pc.count(host, pattern, method=method) for host, pattern, method in questions] == expected
    finally:
        _native.allow_vectors(True)
