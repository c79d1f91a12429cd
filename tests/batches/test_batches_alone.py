"""Lists, weights and factors on the quick route: equal to brute force and to the ordinary route, to the digit."""

import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from math import prod

import networkx as nx
import pytest
from quick_route import is_quick, outcome, switched

import planarcount as pc

import oracle
from cases import random_case

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 1)) for block in range(40)]
COUNTS = (pc.count, pc.count_by_size, pc.count_by_vertex, pc.count_by_edge, pc.count_by_weight)
NAMES = """
    path path:0-3 path:4 cycle cycle:4 cycle:3-5 matching matching:0 matching:2 matching:1-3 triangles independent-set
    independent-set:2 star:0-3 clique:1-4 2*path:3 cycle:3+path:2 any*path:3 triangular:2x2 cylinder:1x3 tree:3
"""
VALUES = ([1, 2, 3], [0, 1, 5], [1, 1.5, 2], [-2, 0.1, 3], [Fraction(1, 3), 2], [2**31, 2**62, 1], [10**30, 7])


def with_numbers(rng):
    n = rng.randint(0, 8)
    host = nx.MultiGraph(nx.gnm_random_graph(n, rng.randint(n // 2, 2 * n), rng))
    if n and rng.random() < 0.2:
        host.add_edges_from([(0, 0), (0, n - 1)])
    for name in "ab":
        values = rng.choice(VALUES)
        for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
            data[name] = rng.choice(values)
    return pc.Graph(host)


def mixed_options(rng):
    options = {name: True for name in ("induced", "embeddings", "spanning") if rng.random() < 0.15}
    options["only"] = rng.choice([None, None, "max", "min"])
    for name in rng.sample(["vertex_weight", "edge_weight", "vertex_factor", "edge_factor"], rng.randint(1, 2)):
        options[name] = rng.choice(["a", "b"] + ["a", "b", 3, 0.5, 0, -1] * name.endswith("factor"))
    if options.keys() & {"vertex_weight", "edge_weight"}:
        options["weight_range"] = rng.choice([None, (2, 7.5), [None, 4], (3, 10**25)])
        options["weight_unit"] = rng.choice([None, None, 2, "0.25"])
    return options


@pytest.mark.parametrize("block", BLOCKS)
def test_numbers_equal_the_ordinary_route(block):
    rng, quick = random.Random(block), 0
    for pattern in [*NAMES.split(), nx.bull_graph()]:
        host, options = with_numbers(rng), mixed_options(rng)
        for function in rng.sample(COUNTS, 3):
            with switched(False):
                expected = outcome(function, host, pattern, **options)
            assert repr(outcome(function, host, pattern, **options)) == repr(expected), (host.edges, pattern, options)
        quick += is_quick(pc.count, host, pattern, **options)
    assert quick > 10


@pytest.mark.parametrize("block", BLOCKS)
def test_lists_and_factors_equal_the_oracle(block):
    quick = 0
    for seed in range(20 * block, 20 * (block + 1)):
        case, rng = random_case(seed), random.Random(seed)
        case.meaning["monitors"] = []
        options = {name: value for name, value in case.options.items() if name not in ("between", "pin", "monitors")}
        case.options = options | {"pin": {}, "monitors": []}
        arguments, maps, directed = (case.host, case.pattern), case.all_maps(), options["directed"]
        members = {len(graph): graph for graph in case.members.values()}

        def places(copies, members=members, directed=directed):
            return Counter(
                (frozenset(f.values()), frozenset(oracle.edges_of(f, members[len(f)], directed))) for f in copies
            )

        quick += is_quick(pc.matches, *arguments, **options)
        copies = list(pc.matches(*arguments, **options))
        assert places(copies) == places(maps), seed
        assert len({frozenset(copy.items()) for copy in copies} & set(case.valid_maps())) == len(maps), seed
        factors = {v: rng.randint(0, 4) for v in case.host}
        nx.set_node_attributes(case.host, factors, "x")
        expected = sum(prod(map(factors.get, f.values())) for f in maps)
        assert pc.count(*arguments, vertex_factor="x", **options) == expected, seed
    assert quick > 4


def test_listed_copies_know_their_edges_and_weight():
    copies = list(pc.matches([("a", "b"), ("b", "c")], "path"))
    assert sorted((copy.weight, copy.edges) for copy in copies) == [
        (2, [("a", "b")]),
        (2, [("b", "c")]),
        (3, [("a", "b"), ("b", "c")]),
    ]


@pytest.mark.parametrize("factor", [2**20, 2**21, 2**31, 2**32, 2**63 - 1, 2**63, 2**64])
def test_products_at_the_end_of_a_word(factor):
    host = [(v, v + 1, factor) for v in range(5)]
    expected = 1 + 5 * factor + 6 * factor**2 + factor**3
    assert pc.count(host, "matching", edge_factor="weight") == expected
    assert pc.count(host, "path:4", edge_factor="weight", vertex_factor=2) == 3 * 16 * factor**3
    assert is_quick(pc.count, host, "matching", edge_factor="weight") == (expected < 2**63)


def test_very_long_factors_are_left_to_a_run_that_can_be_stopped():
    assert not is_quick(pc.count, [(0, 1, 1e-300), (1, 2, 1)], "path", edge_factor="weight")
    assert not is_quick(pc.count, "path:3", "path", vertex_factor=1e-300)


def test_a_repeated_call_reads_its_numbers_anew():
    host = pc.Graph([(0, 1, 2), (1, 2, 3)])
    assert [pc.count(host, "path:2", edge_factor=each) for each in (1, 2, 0.5, "weight") * 2] == [2, 4, 1, 5] * 2
    ends = [2, 2]
    assert pc.count(host, "path", edge_weight="weight", weight_range=ends) == 1
    ends[1] = 5
    assert pc.count(host, "path", edge_weight="weight", weight_range=ends) == 3


def test_a_table_with_factors_and_a_host_that_lacks_them():
    hosts = [[(0, 1, 2), (1, 2, 3)], [(0, 1, 0.5)]]
    assert is_quick(pc.tabulate, hosts, ["matching", "path"], edge_factor="weight")
    assert pc.tabulate(hosts, ["matching", "path"], edge_factor="weight").tolist() == [[6, 11], [Decimal("1.5"), 0.5]]
    assert pc.tabulate(hosts, ["path"], "edge", edge_factor="weight")[0].tolist() == [[8], [9]]
    with pytest.raises(pc.InputError, match=r"hosts\[2\].*attribute 'weight'"):
        pc.tabulate([*hosts, "path:2"], ["path"], edge_factor="weight")
