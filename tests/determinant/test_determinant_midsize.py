"""`determinant` on hosts with many fronts: against `tables` and closed forms, and as `auto` and the runtime see it."""

import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from math import factorial, isqrt, prod
from multiprocessing import get_context
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest

import planarcount as pc
from planarcount import _native, _planner
from planarcount._api.solving import solve
from planarcount._goals import SAMPLE
from planarcount._job import InlineRun
from planarcount._methods.determinant import conditioning, matrix, method
from planarcount._methods.determinant.remainders import recovered_rows
from planarcount._methods.ranks.primes import descending_primes
from planarcount._question.question import Question

from hosts import apollonian, buckyball, shuffled, streets

SPANNING = {"spanning": True, "method": "determinant"}
SEEDS = [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 6)) for seed in range(200)]


def with_factors(graph, seed, factors):
    rng = random.Random(seed)
    for *_, data in graph.edges(data=True):
        data["f"] = rng.choice(factors)
    return graph


def exact_determinant(rows):
    """Bareiss's elimination."""
    rows, last, sign = [list(row) for row in rows], 1, 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return 0
        (pivot, *top), sign = rows.pop(place), sign * (-1) ** place
        rows = [[(x * pivot - row[0] * y) // last for x, y in zip(row[1:], top, strict=True)] for row in rows]
        last = pivot
    return sign * last


@pytest.fixture
def any_vectors(seed):
    """Odd seeds take the portable form of the loops."""
    _native.limit_vector_bits(0 if seed % 2 else 512)
    yield
    _native.limit_vector_bits(512)


@pytest.mark.parametrize("seed", SEEDS)
def test_matchings_agree_with_tables(seed, any_vectors):
    host = shuffled(streets(7, 10, seed, missing=0.08, diagonals=0.3 * (seed // 2 % 2)), seed)
    host = with_factors(host, seed, [[-1, 1], [-1, 1, 1, 2], [1, 10**30, -7]][seed % 3])
    for function in (pc.count, pc.count_by_edge):
        found = function(host, "matching", edge_factor="f", **SPANNING)
        assert found == function(host, "matching", edge_factor="f", spanning=True, method="tables")


@pytest.mark.parametrize("seed", SEEDS)
def test_trees_agree_with_a_dense_determinant(seed, any_vectors):
    host = streets(6, 7, seed, missing=0.05) if seed % 3 else nx.gnp_random_graph(40, 0.5, seed)
    host = with_factors(host, seed, [-1, 1] if seed % 4 < 2 else [1, 2, 1000])

    def expected(graph):
        return exact_determinant(nx.laplacian_matrix(graph, weight="f").toarray()[1:, 1:].tolist())

    total, by_edge = expected(host), pc.count_by_edge(host, "tree", edge_factor="f", **SPANNING)
    assert pc.count(host, "tree", edge_factor="f", **SPANNING) == total
    for edge in random.Random(seed).sample(sorted(by_edge), 2):
        without = host.copy()
        without.remove_edge(*edge)
        assert by_edge[edge] == total - expected(without)


def test_closed_forms():
    assert pc.count("aztec:24", "matching", **SPANNING) == 2 ** (24 * 25 // 2)
    assert pc.count("clique:70", "tree", **SPANNING) == 70**68
    assert pc.count(buckyball(), "matching", **SPANNING) == 12500
    assert pc.count(buckyball(), "tree", **SPANNING) == 375291866372898816000
    assert pc.count(nx.disjoint_union_all([buckyball()] * 9), "matching", **SPANNING) == 12500**9
    assert pc.count(nx.wheel_graph(2000), "matching", **SPANNING) == 1999
    assert pc.count(nx.complete_bipartite_graph(2, 500), "tree", **SPANNING) == 500 * 2**499


@pytest.mark.parametrize("host", ["grid:30x30", "triangular:24x24"])
def test_long_counts_by_edge_add_up(host):
    at_vertex = Counter()
    for (u, v), copies in pc.count_by_edge(host, "matching", **SPANNING).items():
        at_vertex.update({u: copies, v: copies})
    assert set(at_vertex.values()) == {pc.count(host, "matching", **SPANNING)}
    trees = pc.count(host, "tree", **SPANNING)
    assert sum(pc.count_by_edge(host, "tree", **SPANNING).values()) == (len(at_vertex) - 1) * trees


@pytest.mark.parametrize("host", ["aztec:12", "triangular:16x16", nx.wheel_graph(200), streets(16, 16, 3, 0.03)])
def test_large_matchings_are_drawn(host):
    """Each draw asserts that the counts of its choices add up, and each copy is checked on its way out."""
    with patch.object(conditioning, "_MOST_CELLS", 4000):
        first, second = pc.sample(host, "matching", 2, seed=1, **SPANNING)
    assert first != second and len(first) == len(pc.Graph(host).vertices)


def test_a_seed_gives_the_same_matching_with_any_workers():
    with patch.object(conditioning, "_SHARED_RUNS", 0):
        one, two = (pc.sample("aztec:10", "matching", seed=5, workers=workers, **SPANNING) for workers in (1, 2))
    assert one == two


def test_heavy_edges_do_not_trap_the_sampler():
    host = with_factors(apollonian(3), 1, [1, 10**20, 10**40])
    heaviest = nx.maximum_spanning_tree(host, weight="f").size(weight="f")
    for tree in pc.sample(host, "tree", 3, seed=1, edge_factor="f", **SPANNING):
        assert float(sum(host.edges[edge]["f"] for edge in tree.edges)) == pytest.approx(heaviest)


@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        ("matching", {"spanning": True}),
        ("matching:200", {}),
        ("matching", {"only": "max"}),
        ("matching:200", {"pin": {0: 0}, "without_edges": [(5, 6)]}),
        ("tree", {"spanning": True}),
        ("tree:400", {}),
    ],
)
def test_auto_asks_no_other_method(pattern, options):
    with patch.object(_planner, "_propose", wraps=_planner._propose) as propose:
        assert pc.count("grid:20x20", pattern, **options) > 10**40
    assert {call.args[0].name for call in propose.call_args_list} == {"determinant"}


def test_other_methods_take_what_it_cannot():
    assert pc.count("torus:4x4", "matching", spanning=True) == 272
    with pytest.raises(pc.InputError, match="not planar"):
        pc.count("torus:4x4", "matching", **SPANNING)
    with pytest.raises(pc.InputError, match="other than perfect matchings"):
        pc.count("grid:4x4", "matching:7", method="determinant")
    host = nx.cycle_graph(8)
    nx.set_edge_attributes(host, {(u, v): "ab"[u < 3] for u, v in host.edges}, "tag")
    pattern = [(2 * i, 2 * i + 1, {"tag": tag}) for i, tag in enumerate("aabb")]
    assert pc.count(host, pattern, edge_label="tag") == 2
    with pytest.raises(pc.InputError, match="several labels"):
        pc.count(host, pattern, edge_label="tag", method="determinant")


def test_only_the_edges_in_use_must_be_planar():
    wrapping = [(u, v) for u, v in pc.Graph("torus:4x4").edges if v - u not in (1, 4)]
    assert pc.count("torus:4x4", "matching", without_edges=wrapping, **SPANNING) == 36


@pytest.mark.slow
def test_tasks_run_in_other_processes():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        found = pc.count_by_edge("grid:20x20", "tree", executor=pool, **SPANNING)
    assert found == pc.count_by_edge("grid:20x20", "tree", **SPANNING)


def test_the_sieve_gives_just_the_primes():
    primes = list(islice(descending_primes(), 600))  # more than one segment has
    divisors = range(3, isqrt(1 << 25) + 1, 2)
    assert primes == [n for n in range((1 << 25) - 1, primes[-1] - 1, -2) if all(n % d for d in divisors)]


def test_a_sampler_knows_its_total():
    question = Question("grid:4x4", "matching:8", {"embeddings": True, "method": "determinant"}, SAMPLE)
    run = InlineRun(_native.Control(), 1 << 30)
    (sampler,), _ = solve(question.planner, SAMPLE, question.queries, run)
    assert sampler.total(run) == 36 * factorial(8) * 2**8


@pytest.mark.parametrize("count", [1, 2, 151, 400])
def test_numbers_are_recovered_from_their_residues(count):
    primes, rng = list(islice(descending_primes(), count)), random.Random(count)
    half = prod(primes) // 2
    numbers = [0, 1, -1, half, -half, *(rng.randint(-half, half) for _ in range(3000 // count + 170))]
    table = np.array([[number % p - rng.choice([0, p]) for p in primes] for number in numbers], np.int32)
    assert recovered_rows(primes, table, _native.Control()) == numbers


@pytest.mark.parametrize(("host", "pattern"), [("grid:90x90", "tree"), ("grid:6x2400", "matching")])
def test_a_plan_orders_only_parts_of_a_large_host(host, pattern):
    with patch.object(matrix, "elimination_order", wraps=matrix.elimination_order) as ordered:
        quick = pc.plan(host, pattern, **SPANNING)
    assert max(call.args[0].n for call in ordered.call_args_list) <= 4000
    with patch.object(method, "_LEAST_SKETCHED", 1 << 30):
        close = pc.plan(host, pattern, **SPANNING)
    assert 0.5 < quick.seconds / close.seconds < 2 and 0.5 < quick.memory / close.memory < 2


@pytest.mark.parametrize("factors", [[1, 2, 5], [-1, 1, 1]])
def test_fronts_of_several_panels_are_inverted(factors):
    """Each edge's count is the total less that of the host without it. Signed factors move pivots off the diagonal."""
    hosts = {"tree": nx.gnp_random_graph(45, 0.4, 1), "matching": streets(14, 14, 2, missing=0, diagonals=0.6)}
    for pattern, host in hosts.items():
        options = {"edge_factor": "f", **SPANNING}
        host = with_factors(host, 1, factors)
        total, by_edge = pc.count(host, pattern, **options), pc.count_by_edge(host, pattern, **options)
        for edge in random.Random(1).sample(sorted(by_edge), 6):
            assert by_edge[edge] == total - pc.count(host, pattern, without_edges=[edge], **options)
