"""Short paths and cycles: tables that prune by the distance to pins, and the search that takes all sizes at once."""

import random
from collections import Counter
from contextlib import contextmanager
from math import comb, inf
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount import _native
from planarcount._methods.base import Proposal
from planarcount._methods.search import planning as search
from planarcount._methods.search.passes import sizes_in_one_pass
from planarcount._methods.tables import method as tables
from planarcount._methods.tables import pinned
from planarcount._methods.tables.chains import Chains

import oracle
from cases import labelled, named_graph
from routes import _whole_host, taking


@contextmanager
def pruned_tables(turn):
    """Takes each of the orders that could win, in turn."""

    def propose(query, run, rival, needs):
        contenders = list(pinned._contenders(Chains(query, True), pinned.pins_of(query) or [0], run.control))
        order = contenders[turn % len(contenders)].found.order
        return Proposal({"method": "tables", "spec": "chains", "cover": "whole", "order": order}, 0.0, 0.0, 1)

    with patch.object(tables, "propose", propose), _whole_host():
        yield "tables"


@contextmanager
def one_pass(lean):
    def best_pass(query, sizes, run):
        return search._Trial(0.0, 0.0, None, lean) if sizes_in_one_pass(query, sizes, lean) else None

    with patch.object(search, "_best_pass", best_pass), patch.object(search, "_HALVES_GOOD_ENOUGH", inf), _whole_host():
        yield "search"


def rough_lattice(rng, rows, columns, directed):
    """With edges removed, diagonals and a few far edges added, and one-way streets."""
    grid = nx.grid_2d_graph(rows, columns)
    edges = [edge for edge in grid.edges if rng.random() < 0.92]
    edges += [((r, c), (r + 1, c + 1)) for r in range(rows - 1) for c in range(columns - 1) if rng.random() < 0.2]
    edges += [rng.sample(list(grid), 2) for _ in range(rng.randrange(3))]
    number = dict(zip(grid, rng.sample(range(len(grid)), len(grid)), strict=True))
    host = nx.DiGraph() if directed else nx.Graph()
    host.add_nodes_from(range(len(grid)))
    for u, v in edges:
        both = [(number[u], number[v]), (number[v], number[u])]
        host.add_edges_from(both if rng.random() < 0.8 else [rng.choice(both)])
    return host


def question(seed, rows, columns, longest):
    """A host, a kind of chain, its sizes, and options."""
    rng = random.Random(seed)
    directed = rng.random() < 0.3
    host = rough_lattice(rng, rows, columns, directed)
    options = {"directed": directed, "induced": rng.random() < 0.25}
    kind, pins = [("path", 2), ("cycle", 1), ("path", 1), ("path", 2), ("path", 0), ("cycle", 0)][seed % 6]
    ends = rng.sample(list(host), 2)
    options |= [{}, {"pin": {0: ends[0]}}, {"between": ends}][pins]
    most = rng.randint(longest - 1, longest)
    return host, kind, range(rng.choice([3, 3, most - 2, most]), most + 1), options


def by_size(route, host, kind, sizes, options):
    with route as method:
        counts = pc.count_by_size(host, f"{kind}:{sizes[0]}-{sizes[-1]}", method=method, **options)
    return {size: count for size, count in counts.items() if count}


def routes(seed):
    return [pruned_tables(seed // 6), pruned_tables(-1), one_pass(0), one_pass([-1, 1][seed % 2]), taking("auto")]


@pytest.mark.parametrize("seed", range(12))
def test_each_size_agrees_with_the_oracle(seed):
    host, kind, sizes, options = question(seed, 4, 4, 6)
    expected = Counter()
    for size in sizes:
        pin = options.get("pin") or dict(zip((0, size - 1), options.get("between", ()), strict=False))
        pattern = named_graph(kind, size, options["directed"])
        expected[size] = oracle.count(host, pattern, pin=pin, induced=options["induced"], directed=options["directed"])
    for route in routes(seed):
        assert by_size(route, host, kind, sizes, options) == +expected


@pytest.mark.parametrize("seed", [*range(24), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(24, 600))])
def test_larger_hosts_agree_with_backtracking(seed):
    host, kind, sizes, options = question(seed, 5, 6, 11 if seed % 6 == 4 else 14)
    expected = by_size(taking("search backtracking"), host, kind, sizes, options)
    for route in routes(seed):
        assert by_size(route, host, kind, sizes, options) == expected


@pytest.mark.parametrize("seed", range(12))
def test_labelled_ends_may_also_lie_inside(seed):
    """A label that one vertex has is a pin, but unlike a pin it does not keep the pattern's other vertices off."""
    rng = random.Random(seed)
    host = labelled(rng, rough_lattice(rng, 5, 5, False), "aaab")
    for vertex, label in zip(rng.sample(list(host), 2), "st", strict=True):
        host.nodes[vertex]["tag"] = label
    pattern = (nx.cycle_graph if seed % 4 == 3 else nx.path_graph)(rng.randint(9, 11))
    pattern.nodes[0]["tag"] = "s"
    if seed % 4 < 3:
        pattern.nodes[len(pattern) - 1]["tag"] = "tbs"[seed % 4]
    counts = set()
    for route in [taking("search backtracking"), *routes(seed)]:
        with route as method:
            counts.add(pc.count(host, pattern, vertex_label="tag", method=method))
    assert len(counts) == 1


@pytest.mark.parametrize("vectors", [True, False])
@pytest.mark.parametrize("pattern", ["path:16", "path:17", "path:2-16"])
def test_tries_of_many_blocks_agree_with_tables(pattern, vectors):
    _native.allow_vectors(vectors)
    try:
        assert pc.count("grid:6x8", pattern, method="search") == pc.count("grid:6x8", pattern, method="tables")
    finally:
        _native.allow_vectors(True)


@pytest.mark.parametrize("seed", [0, 2, 7, 13, 19])
def test_samples_and_counts_by_vertex_survive_pruning(seed):
    host, kind, sizes, options = question(seed, 5, 5, 10)
    pattern = f"{kind}:3-{sizes[-1]}"
    with taking("search backtracking") as method:
        expected = pc.count_by_vertex(host, pattern, method=method, **options)
        every = {frozenset(copy.items()) for copy in pc.matches(host, pattern, embeddings=True, **options)}
    assert every
    for route in (pruned_tables(0), one_pass(0)):
        with route as method:
            assert pc.count_by_vertex(host, pattern, method=method, **options) == expected
            drawn = pc.sample(host, pattern, 20, seed=1, method=method, **options)
        assert {frozenset(copy.items()) for copy in drawn} <= every


def test_a_wide_grid_with_little_slack_is_in_reach():
    """Unpruned, its tables would have some 10 ** 12 states."""
    n = 25
    counts = pc.count_by_size("grid:26x26", "path:51-53", between=(0, 26 * 26 - 1), method="tables", time_limit=60)
    assert counts[51] == comb(2 * n, n)
    assert counts[53] == pc.count("grid:26x26", "path:53", between=(25, 25 * 26), method="tables", time_limit=60) > 0
