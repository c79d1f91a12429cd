"""`determinant` against the oracle, for every goal and option that it takes."""

from collections import Counter
from contextlib import nullcontext
from math import prod
from unittest.mock import patch

import networkx as nx
import pytest
from scipy.stats import chisquare
from spanning_cases import matching_case, tree_case
from test_properties import FIRST, agrees
from weighted_cases import summed

import planarcount as pc
from planarcount._methods.determinant import matching_sampler, remainders, tree_sampler

import oracle
from steering import SMALL_PRIMES

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

BLOCK = 15
BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 2)) for block in range(100)]


def small_primes():
    """Under these, pivots and counts vanish all the time."""
    return patch.object(remainders, "descending_primes", lambda: iter(SMALL_PRIMES))


def without_walking():
    return patch.object(tree_sampler, "deciding_steps", lambda _: 0)


def identity(mixed, copy):
    """The oracle's copy that this one is."""
    if hasattr(mixed, "known"):
        return mixed.known(copy)
    assert frozenset(copy.items()) in mixed.case.valid_maps()
    return {mixed.case.identity(each.f): each for each in mixed.found}[mixed.case.identity(copy)]


def check(seed, mixed):
    found, region = mixed.found, set(list(mixed.case.host)[::2])

    def ask(function, *more, **options):
        return function(*mixed.arguments, *more, method="determinant", **mixed.options, **options)

    total = sum(each.product for each in found)
    assert agrees(ask(pc.count), total), seed
    assert agrees(ask(pc.count_by_vertex), summed(found, lambda each: each.f.values())), seed
    by_edge = {mixed.edge(pair): number for pair, number in ask(pc.count_by_edge).items()}
    assert agrees(by_edge, summed(found, lambda each: each.edges)), seed
    assert agrees(ask(pc.count_by_region, [region]), summed(found, lambda _: [(len(region),)])), seed
    if isinstance(mixed.case.pattern, str):
        assert agrees(ask(pc.count_by_size), summed(found, lambda each: [each.size])), seed
    try:
        copies = ask(pc.sample, 4, seed=seed)
    except pc.InputError as error:
        assert "negative factor" in str(error), seed
        return
    assert len(copies) == 4 * (total > 0), seed
    assert all(identity(mixed, copy).product > 0 for copy in copies), seed


def has_long_factors(mixed):
    host = mixed.case.host
    return any(not 1e-9 < abs(data["f"] or 1) < 1e9 for *_, data in [*host.edges(data=True), *host.nodes(data=True)])


@pytest.mark.parametrize("block", BLOCKS)
def test_perfect_matchings(block):
    for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK):
        mixed = matching_case(seed)
        with small_primes() if seed % 2 and not has_long_factors(mixed) else nullcontext():
            try:
                check(seed, mixed)
            except pc.InputError as error:
                assert "not planar" in str(error) and not nx.is_planar(nx.Graph(mixed.case.host)), seed


@pytest.mark.parametrize("block", BLOCKS)
def test_spanning_trees(block):
    for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK):
        mixed = tree_case(seed)
        with (
            small_primes() if seed % 2 and not has_long_factors(mixed) else nullcontext(),
            without_walking() if seed % 4 < 2 else nullcontext(),
        ):
            check(seed, mixed)


def weighted(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    for u, v, data in graph.edges(data=True):
        data["f"] = 1 + (u + 2 * v) % 3
    return graph


def edges(copy):
    return frozenset(map(frozenset, copy.edges))


def assert_in_proportion(host, pattern, every, draws, **options):
    """`every` has the edges of each copy."""
    products = {own: prod(host.edges[edge]["f"] for edge in own) if options else 1 for own in every}
    drawn = Counter(map(edges, pc.sample(host, pattern, draws, seed=1, spanning=True, method="determinant", **options)))
    assert drawn.keys() <= products.keys() and len(products) > 10
    expected = [draws * each / sum(products.values()) for each in products.values()]
    assert chisquare([drawn[copy] for copy in products], expected).pvalue > 1e-3


@pytest.mark.parametrize("host", [nx.grid_2d_graph(4, 4), nx.dodecahedral_graph()], ids=["bipartite", "odd faces"])
@pytest.mark.parametrize("way", ["uniform", "separators", "small primes"])
def test_matchings_are_drawn_in_proportion(host, way):
    steering = {
        "uniform": nullcontext(),
        "separators": patch.multiple(matching_sampler, _SMALL_PART=4, _THIN=0),
        "small primes": small_primes(),
    }
    host = weighted(host)
    every = list(map(edges, pc.matches(host, "matching", spanning=True, method="search")))
    with steering[way]:
        assert_in_proportion(host, "matching", every, 1200, **({} if way == "uniform" else {"edge_factor": "f"}))


@pytest.mark.parametrize("options", [{}, {"edge_factor": "f", "with_edges": [(0, 1)]}], ids=["uniform", "factors"])
@pytest.mark.parametrize("way", ["walk", "short walks", "counts"])
def test_trees_are_drawn_in_proportion(options, way):
    steps = {"walk": 10**6, "short walks": 14, "counts": 0}[way]
    host, forced = weighted(nx.wheel_graph(5)), set(map(frozenset, options.get("with_edges", ())))
    every = [own for _, own, _ in oracle.subgraphs(host, [([1], "tree", [5])]) if forced <= own]
    with patch.multiple(tree_sampler, deciding_steps=lambda _: steps, _EDGES_A_ROUND=3), small_primes():
        assert_in_proportion(host, "tree", every, 1000, **options)
