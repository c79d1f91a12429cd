"""`ranks` against `tables`, on hosts too large for the oracle, where sweeps, windows and power sums set in."""

import random
from collections import Counter
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount import _native
from planarcount._cli.main import run
from planarcount._methods.ranks import meeting, network
from planarcount._methods.ranks.primes import LANES

from hosts import apollonian, buckyball, shuffled, streets, triangular
from steering import steered

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def with_bridges(graph, seed, number):
    """With some edges that cross."""
    rng, graph = random.Random(seed), graph.copy()
    for v in rng.sample(list(graph), number):
        near = nx.single_source_shortest_path_length(graph, v, 3)
        graph.add_edges_from((v, w) for w in rng.sample(list(near), 1) if w != v)
    return graph


def blocks(seed):
    """Parts that hang on cut vertices and bridges, beside other components and lone vertices."""
    parts = [streets(4, 5, seed, 0, 0.5), nx.wheel_graph(9), nx.random_labeled_tree(9, seed=seed), triangular(5)]
    graph = nx.disjoint_union_all([*parts, nx.empty_graph(2), nx.cycle_graph(7)])
    graph.add_edge(3, 40)
    return nx.convert_node_labels_to_integers(nx.contracted_nodes(nx.contracted_nodes(graph, 7, 22), 11, 30))


HOSTS = {
    "streets": lambda seed: streets(6, 9, seed),
    "mesh": lambda seed: streets(6, 7, seed, 0, 1),
    "strip": lambda seed: streets(3, 40, seed, 0.1, 0.5),
    "sphere": lambda seed: buckyball(),
    "tube": lambda seed: nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 9, periodic=(True, False))),
    "hubs": lambda seed: apollonian(3),
    "blocks": blocks,
    "bridges": lambda seed: with_bridges(streets(6, 8, seed), seed, 4),
}
PATTERNS = ["independent-set:16", "matching:14", "cycle:12", "path:8", "triangles:5", "4*path:3", "4*cycle:4"]
# Counts by vertex or edge have the ranks of a count of twice the size.
SMALLER = {
    "independent-set:16": "independent-set:9",
    "matching:14": "matching:8",
    "cycle:12": "cycle:7",
    "path:8": "path:5",
    "triangles:5": "triangles:3",
    "4*path:3": "2*path:3",
    "4*cycle:4": "2*cycle:4",
}
STEERINGS = ["across", "small-primes", "windows", "pieces"]


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 16)) for seed in range(560)])
def test_ranks_equal_tables(seed):
    rng = random.Random(seed)
    host = shuffled(list(HOSTS.values())[seed % len(HOSTS)](seed), seed)
    pattern = PATTERNS[seed % len(PATTERNS)]
    options = {"induced": rng.random() < 0.3}
    if rng.random() < 0.25 and "*" not in pattern:
        host, options["directed"] = host.to_directed(), True
        host.remove_edges_from([(u, v) for u, v in host.edges if u < v and rng.random() < 0.3])
    if rng.random() < 0.3:
        options["pin"] = {0: rng.choice(list(host))} if pattern != "4*path:3" else {}
    if rng.random() < 0.3:
        options["monitors"] = [pc.Monitor(rng.sample(list(host), 3), 0, 0)]
    function = [pc.count_by_size, pc.count_by_edge, pc.count_by_size, pc.count_by_vertex, pc.count_by_size][seed % 5]
    if function is not pc.count_by_size:
        pattern = SMALLER[pattern]
    with steered(*rng.sample(STEERINGS, 2)):
        found = function(host, pattern, method="ranks", workers=2, **options)
    assert found == function(host, pattern, method="tables", **options)


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 8)) for seed in range(560)])
def test_factors(seed):
    rng = random.Random(seed)
    host = shuffled(HOSTS[rng.choice(["streets", "tube", "blocks", "bridges"])](seed), seed)
    pattern = rng.choice(["independent-set:3", "matching:2", "cycle:9", "path:5", "triangles:3", "2*cycle:4", "star:3"])
    options = {"induced": rng.random() < 0.3 and pattern != "star:3", "vertex_factor": "f", "edge_factor": "f"}
    if rng.random() < 0.4:
        host, options["directed"] = host.to_directed(), True
        host.remove_edges_from([(u, v) for u, v in host.edges if u < v and rng.random() < 0.3])
    if rng.random() < 0.3:
        options["pin"] = {0: rng.choice(list(host))}
    values = rng.choice([range(4), range(-3, 4), [0.5, 0.25, 3], [-1, 97, 1009]])
    for data in (*host.nodes.values(), *host.edges.values()):
        data["f"] = rng.choice(values)
    function = [pc.count_by_size, pc.count_by_vertex, pc.count_by_edge][seed % 3]
    expected = function(host, pattern, method="search", **options)
    with steered(*rng.sample(STEERINGS, 2)):
        assert function(host, pattern, method="ranks", workers=2, **options) == expected


@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        ("independent-set:8", {"pin": {0: 3}}),
        ("matching:7", {"embeddings": True}),
        ("cycle:8", {}),
        ("path:9", {"between": (0, 20)}),
        ("triangles:4", {}),
        ("matching:6", {"pin": {0: 3, 1: 4}}),
        ("4*path:3", {}),
    ],
)
@pytest.mark.parametrize("steering", ["pieces", "small-primes"])
def test_counts_by_vertex_and_edge(pattern, options, steering):
    host = streets(5, 7, 1, 0.05, 0.5)
    for function in (pc.count_by_edge, pc.count_by_vertex):
        with steered(steering):
            found = function(host, pattern, method="ranks", workers=2, **options)
        assert found == function(host, pattern, method="tables", **options)
    assert any(found.values())


@pytest.mark.parametrize("pattern", ["independent-set:9", "matching:6", "cycle:8", "path:5", "triangles:5"])
def test_windows_add_up(pattern):
    host = streets(3, 90, 2, 0.05, 0.6)
    with steered("windows", "small-primes"):
        plan = pc.plan(host, pattern, method="ranks")
        assert plan.tasks > plan.methods["ranks"]["primes"] // LANES
        for function in (pc.count_by_size, pc.count_by_vertex if "set" in pattern else pc.count_by_edge):
            assert function(host, pattern, method="ranks") == function(host, pattern, method="tables")


def test_a_prime_under_which_a_pivot_vanishes_is_run_again(monkeypatch):
    lost, meet = Counter(), meeting.meet

    def watched(*arguments):
        met = meet(*arguments)
        lost.update(met.lost)
        return met

    monkeypatch.setattr(meeting, "meet", watched)
    host = streets(10, 10, 1, 0.05, 0.9)
    with steered("small-primes", "across"):
        found = pc.count_by_size(host, "independent-set:24", method="ranks")
    assert found == pc.count_by_size(host, "independent-set:24", method="tables")
    assert lost[3] and lost[5]


@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        ("cycle:11", {}),
        ("cycle:4-10", {"induced": True}),
        ("cycle:10", {"pin": {0: 14}}),
        ("path:8", {}),
        ("path:2-11", {"between": (7, 22)}),
        ("matching:10", {}),
        ("matching:6", {"induced": True}),
    ],
)
def test_tolls_save_work_and_change_no_count(pattern, options, monkeypatch):
    host, terms, meet = streets(6, 6, 2, 0, 0.9), [], meeting.meet

    def watched(*arguments):
        met = meet(*arguments)
        terms.append(met.effort[1])
        return met

    monkeypatch.setattr(meeting, "meet", watched)
    for function in (pc.count_by_vertex, pc.count_by_edge):
        terms.clear()
        with steered("across"):
            found = function(host, pattern, method="ranks", workers=1, **options)
            with patch.object(network, "_MOST_TOLLED_SIZE", 0):
                assert function(host, pattern, method="ranks", workers=1, **options) == found
        assert found == function(host, pattern, method="tables", **options)
        assert any(found.values())
        tolled, plain = terms
        assert tolled < plain


@pytest.mark.parametrize("pattern", ["path:6", "matching:7"])
@pytest.mark.parametrize("failing", [{(1, 0)}, {(1, 0), (0, 0)}])
def test_a_run_that_is_not_proven_exact_gives_way_to_the_next(pattern, failing, monkeypatch):
    failed, meet = set(), meeting.meet

    def doubting(program, targets, *others):
        if targets.marks.tolled and targets.marks.paid_beyond in failing:
            failed.add(targets.marks.paid_beyond)
            raise meeting.Unproven
        return meet(program, targets, *others)

    monkeypatch.setattr(meeting, "meet", doubting)
    host = streets(4, 6, 1)
    with steered("small-primes"):
        assert pc.count_by_edge(host, pattern, method="ranks") == pc.count_by_edge(host, pattern, method="tables")
    assert failed == failing


@pytest.mark.parametrize("steerings", [["across"], ["across", "pieces"]])
def test_the_proof_does_fail_for_some_short_paths(steerings, monkeypatch):
    tried, meet = [], meeting.meet

    def watched(program, targets, *others):
        tried.append(targets.marks)
        return meet(program, targets, *others)

    monkeypatch.setattr(meeting, "meet", watched)
    for seed in range(6):
        host = shuffled(apollonian(2 + seed % 2), seed)
        with steered(*steerings):
            found = pc.count_by_edge(host, "path:2-5", method="ranks", workers=2)
        assert found == pc.count_by_edge(host, "path:2-5", method="search")
    assert len(set(tried)) > 1


@pytest.mark.parametrize("size", [network._MOST_TOLLED_SIZE, network._MOST_TOLLED_SIZE + 2])
def test_the_largest_size_with_tolls_and_the_next(size):
    host = nx.cycle_graph(size + 1)
    host.add_edges_from([(0, 2), (30, 32), (31, 34)])
    for function, pattern in ((pc.count_by_edge, f"cycle:{size}"), (pc.count_by_vertex, f"path:{size}")):
        found = function(host, pattern, method="ranks")
        assert found == function(host, pattern, method="search")
        assert any(found.values())


@pytest.mark.parametrize("bits", [0, 256, 512])
def test_every_width_of_vector_counts_alike(bits):
    host = streets(7, 7, 3, 0, 0.8)
    try:
        if _native.limit_vector_bits(bits) != bits:
            pytest.skip("this processor has no such vectors")
        found = [pc.count_by_size(host, pattern, method="ranks") for pattern in ("matching:20", "cycle:16")]
    finally:
        _native.limit_vector_bits(512)
    assert found == [pc.count_by_size(host, pattern, method="tables") for pattern in ("matching:20", "cycle:16")]


def test_auto_takes_it_for_a_large_pattern_in_a_wide_host(tmp_path, capsys):
    nx.write_edgelist(shuffled(streets(28, 28, 1, 0.05, 0.7), 1), tmp_path / "mesh.edges", data=False)
    assert run(["count", str(tmp_path / "mesh.edges"), "independent-set:18"]) == 0
    assert "by ranks" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("pattern", "options", "reason"),
    [
        ("2*cycle:4+3*path:2", {}, "several types"),
        ("3*path:4", {"induced": True}, "induced"),
        ("matching:3", {"monitors": [pc.Monitor(range(9), 1, 2)]}, "region"),
    ],
)
def test_it_says_what_it_cannot_take(pattern, options, reason):
    with pytest.raises(pc.InputError, match=f"ranks cannot .*{reason}"):
        pc.count("grid:5x5", pattern, method="ranks", **options)
