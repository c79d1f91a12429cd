"""Trees, connected graphs and open unions: every route that takes them against the oracle."""

import os
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import pytest
from family_cases import family_case
from test_properties import FIRST, agrees
from weighted_cases import summed

import planarcount as pc

from routes import ROUTES, answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

BLOCK = 10
BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 1)) for block in range(200)]


def cases_in(block):
    for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK):
        yield seed, family_case(seed)


def by_route(seed, case, function, /, *more, **options):
    """`auto`, and the others in turns. With PLANARCOUNT_METHOD=NAME, all of that method's routes."""
    tables = [route for route in ROUTES if route.startswith("tables")]
    routes = ["auto", "search", tables[(seed + len(function.__name__)) % len(tables)], ROUTES[seed % len(ROUTES)]]
    # Each shape is planned on its own, and to list them all takes long where they are many.
    routes += ["shapes"] * (len(case.case.host) < 6 or (len(case.found) < 20 and function is pc.count))
    if method := os.environ.get("PLANARCOUNT_METHOD"):
        routes = [route for route in [*ROUTES, "shapes"] if route.split()[0] == method]
    return answers(function, *case.arguments, *more, routes=dict.fromkeys(routes), **case.options, **options).items()


def check(seed, case, function, expected, *more, key=None):
    for route, answer in by_route(seed, case, function, *more):
        answer = {key(old): number for old, number in answer.items()} if key else answer
        assert agrees(answer, expected), (seed, route, function.__name__, answer, expected)


def check_counts(seed, case):
    found, region = case.found, set(list(case.case.host)[::2])
    check(seed, case, pc.count, sum(each.product for each in found))
    check(seed, case, pc.count_by_vertex, summed(found, lambda each: each.f.values()))
    check(seed, case, pc.count_by_edge, summed(found, lambda each: each.edges), key=case.edge)
    by_region = summed(found, lambda each: [(len(region.intersection(each.f.values())),)])
    check(seed, case, pc.count_by_region, by_region, [region])
    check(seed, case, pc.count_by_weight, summed(found, lambda each: [each.weight]), key=Fraction)
    check(seed, case, pc.count_by_size, summed(case.allowed(case.case.smaller), lambda each: [each.size]))


def listed(*arguments, **options):
    return list(pc.matches(*arguments, **options))


def check_copies(seed, case):
    order = (None, "max", None, None, "min")[seed % 5]
    for route, copies in by_route(seed, case, listed, order=order):
        assert Counter(map(case.known, copies)) == Counter(case.found), (seed, route)
        weights = [Fraction(copy.weight) for copy in copies]
        assert weights == [case.known(copy).weight for copy in copies], (seed, route)
        assert not order or weights == sorted(weights, reverse=order == "max"), (seed, route)
    for route, copy in by_route(seed, case, pc.find):
        assert case.known(copy) if copy is not None else not case.found, (seed, route)
    try:
        drawn = by_route(seed, case, pc.sample, 5, seed=seed)
    except pc.InputError as error:
        assert "negative factor" in str(error), seed
        return
    for route, copies in drawn:
        assert len(copies) == 5 * any(each.product for each in case.found), (seed, route)
        assert all(case.known(copy).product > 0 for copy in copies), (seed, route)


@pytest.mark.parametrize("block", BLOCKS)
def test_every_answer(block):
    for seed, case in cases_in(block):
        check_counts(seed, case)
        check_copies(seed, case)


@pytest.mark.parametrize(
    ("pattern", "options", "message"),
    [
        ("tree:0", {}, "at least one vertex"),
        ("connected:0-3", {}, "at least one vertex"),
        ("tree:3", {"pin": {0: 0}}, "takes no pins.*monitor"),
        ("any*path", {"between": (0, 1)}, "takes no pins"),
        ("connected", {"embeddings": True}, "no embeddings"),
        ("any*cycle", {"embeddings": True}, "no embeddings"),
        ("any*tree", {"directed": True}, "takes no direction"),
        ("tree:3", {"vertex_label": "tag"}, "has no labels"),
        ("any*cycle:2-4", {}, "unless direction counts"),
        ("any*cycle+cycle:4", {}, r"any\*cycle and cycle:4 have a graph in common"),
        ("any*path+matching", {}, "in common"),
        ("tree:4+star:3", {}, "in common"),
        ("any*tree:3-5+path:5-6", {}, "in common"),
        ("connected:4+any*cycle", {}, "in common"),
        ("any*cycle:4+grid:2x2", {}, "in common"),
        ("any*matching:2", {}, "a number of components itself"),
        ("2*matching", {}, "a number of components itself"),
        ("any*path:0", {}, "one connected graph"),
        ("any*path:0-3", {}, "one connected graph"),
        ("any*star", {}, "needs a size"),
        ("any*tre:4", {}, r"did you mean any\*tree:4"),
    ],
)
def test_refusals(pattern, options, message):
    with pytest.raises(pc.InputError, match=message):
        pc.count("grid:3x3", pattern, **options)


@pytest.mark.parametrize("name", ["tree:4", "any*cycle:4", "cycle:4+matching"])
def test_an_open_name_is_no_host(name):
    with pytest.raises(pc.InputError, match="serves only as a pattern"):
        pc.count(name, "path:2")


@pytest.mark.parametrize(
    ("text", "way"),
    [
        ("perfect-matching", "matching"),
        ("perfect_matchings", "matching"),
        ("spanning-tree", "tree"),
        ("SpanningTrees", "tree"),
        ("hamiltonian-cycle", "cycle"),
        ("hamilton-cycle", "cycle"),
        ("hamiltonian-path", "path"),
    ],
)
def test_famous_names_are_answered_with_the_way_to_ask(text, way):
    with pytest.raises(pc.InputError, match=f": {way} --spanning"):
        pc.count("grid:2x2", text)


def test_any_number_of_one_graph_keeps_its_methods():
    for method in ("clusters", "ranks"):
        assert pc.count_by_size("grid:3x4", "any*cycle:4", method=method) == {0: 1, 1: 6, 2: 4}


def test_a_repeated_graph_may_be_disconnected():
    assert pc.count("grid:3x3", "2*honeycomb:3x1", method="tables") == 440
    assert pc.count("grid:3x3", "2*honeycomb:3x1") == 440


def test_keys_follow_the_terms_and_their_components():
    host = nx.grid_2d_graph(4, 4)
    for copy in pc.sample(host, "cycle:6+any*path:3-4", 20, seed=1):
        edges, v = set(map(frozenset, copy.edges)), list(copy.values())
        assert all(frozenset((v[i], v[(i + 1) % 6])) in edges for i in range(6))
        assert len(edges) == 6 + sum(frozenset(pair) in edges for pair in pairwise(v[6:]))
