"""Weights, factors and edges on sparse tables. A refusal passes in the property tests; here the routes must answer."""

import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from weighted_cases import mixed_case, summed

import planarcount as pc
from planarcount._methods.tables import weighing

from routes import TABLE_ROUTES, answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

WHOLE = ["tables family whole", "tables separations whole"]
CHI_SQUARED_LIMIT = 45  # with 12 degrees of freedom, passed by chance once in 100,000 times


@pytest.fixture
def eagerly(monkeypatch):
    """Small questions take the ways of large ones: every range is surveyed, and every fraction rounded."""
    monkeypatch.setattr(weighing, "_LONGEST_UNSURVEYED", 1)
    monkeypatch.setattr(weighing, "_MOST_EXACT_BITS", 0)


def near(answer, expected):
    return abs(Fraction(answer) - expected) * 10**12 <= abs(expected)


def all_near(answer, expected, key):
    answer = {key(old): number for old, number in answer.items() if number}
    return answer.keys() == expected.keys() and all(near(answer[each], expected[each]) for each in answer)


def weighted_grid(rows, columns, weights=range(1, 30), factors=range(1, 5)):
    rng, host = random.Random(1), nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))
    for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
        data.update(w=rng.choice(weights), f=rng.choice(factors))
    return host


@pytest.mark.parametrize("first", [pytest.param(n, marks=[pytest.mark.slow] * (n > 0)) for n in range(0, 3000, 40)])
def test_mixed_questions_are_answered(first, eagerly):
    served = Counter()
    for seed in range(first, first + 40):
        mixed = mixed_case(seed)
        found, asked = mixed.found, {"routes": [WHOLE[seed % 2]], **mixed.options}
        for answer in answers(pc.count, *mixed.arguments, **asked).values():
            assert near(answer, sum(each.product for each in found)), seed
            served.update(["any", *mixed.added])
        for answer in answers(pc.count_by_edge, *mixed.arguments, **asked).values():
            assert all_near(answer, summed(found, lambda each: each.edges), mixed.edge), seed
    assert served["any"] >= 28
    assert first or all(served[name] for name in ("weight_range", "only", "vertex_factor", "edge_factor", "with_edges"))


@pytest.mark.parametrize("pattern", ["path:4", "cycle:6", "matching:2"])
def test_every_cover_counts_by_edge(pattern):
    host = nx.grid_2d_graph(4, 6)
    found = answers(pc.count_by_edge, host, pattern, routes=TABLE_ROUTES)
    assert found == dict.fromkeys(TABLE_ROUTES, pc.count_by_edge(host, pattern, method="search"))


@pytest.mark.parametrize("options", [{"edge_weight": "w", "weight_range": (0, 6)}, {"edge_factor": "f"}])
def test_windows_that_differ_only_in_weights_are_not_shared(options):
    host, routes = weighted_grid(2, 12, range(1, 3)), ["tables family layers-1", *WHOLE]
    expected = pc.count(host, "cycle:4", method="search", **options)
    assert answers(pc.count, host, "cycle:4", routes=routes, **options) == dict.fromkeys(routes, expected)


def test_a_surveyed_range_with_negative_weights():
    host, options = weighted_grid(4, 4, range(-20, 40)), {"edge_weight": "w", "vertex_weight": "w"}
    every = pc.count_by_weight(host, "cycle", method="search", **options)
    within = pc.count_by_weight(host, "cycle", method="tables", weight_range=(150, 260), **options)
    assert within == {weight: count for weight, count in every.items() if 150 <= weight <= 260} != {}


def test_rounded_products_on_a_long_host():
    rng, host = random.Random(2), nx.path_graph(400)
    without, anyhow = Fraction(1), Fraction(1)
    for v in host:
        host.nodes[v]["f"] = rng.random() * 10.0 ** rng.randint(-3, 40)
        without, anyhow = anyhow, anyhow + without * Fraction(repr(host.nodes[v]["f"]))
    assert near(pc.count(host, "independent-set", vertex_factor="f", method="tables"), anyhow)


@pytest.mark.parametrize("factors", [(1, 2), (0.7, 1.3)])
def test_samples_are_in_proportion(factors, eagerly):
    host, draws = weighted_grid(3, 3, factors=factors), 3000
    shares = {}
    for cycle in nx.simple_cycles(host):
        edges = frozenset(map(frozenset, nx.utils.pairwise(cycle, cyclic=True)))
        shares[edges] = 1
        for edge in edges:
            shares[edges] *= host.edges[tuple(edge)]["f"]
    copies = pc.sample(host, "cycle", draws, edge_factor="f", method="tables", seed=1)
    drawn = Counter(frozenset(map(frozenset, copy.edges)) for copy in copies)
    expected = {edges: draws * share / sum(shares.values()) for edges, share in shares.items()}
    assert sum((drawn[edges] - mean) ** 2 / mean for edges, mean in expected.items()) < CHI_SQUARED_LIMIT


def test_a_long_series_is_refused_with_a_unit():
    host = weighted_grid(3, 3, range(10**6, 10**7))
    with pytest.raises(pc.InputError, match="weight_unit"):
        pc.count_by_weight(host, "cycle", edge_weight="w", method="tables")
    best = pc.count_by_weight(host, "cycle", edge_weight="w", only="max", method="tables")
    assert best == pc.count_by_weight(host, "cycle", edge_weight="w", only="max", method="search")


@pytest.mark.parametrize("only", ["min", "max"])
@pytest.mark.parametrize("pattern", ["cycle", "matching:3", "star:3"])
@pytest.mark.parametrize("weights", [(1 / 3, 2 / 7, -0.1), (1, 2, 10**30, -(10**25))])
def test_the_best_of_long_weights(only, pattern, weights):
    host, options = weighted_grid(3, 4, weights), {"edge_weight": "w", "vertex_weight": "w", "only": only}
    for function in (pc.count_by_weight, pc.count_by_edge):
        expected = function(host, pattern, method="search", **options)
        assert function(host, pattern, method="tables", **options) == expected


def test_a_short_range_beside_huge_weights():
    host, options = weighted_grid(4, 4, (1, 2, 3, 10**30)), {"edge_weight": "w", "weight_range": (0, 20)}
    assert pc.count(host, "path", method="tables", **options) == pc.count(host, "path", method="search", **options) > 0
