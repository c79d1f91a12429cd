"""Every route against the oracle, on random questions that mix all the options."""

import os
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
from weighted_cases import mixed_case, summed

import planarcount as pc

import oracle
from cases import FIRST_SIZES, random_case
from routes import ROUTES, answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

FIRST = int(os.environ.get("PLANARCOUNT_FIRST_SEED", 0))
BLOCK = 15
BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 3)) for block in range(200)]
MIXED_BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 3)) for block in range(200)]


def cases_in(block):
    for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK):
        yield seed, random_case(seed, plain=seed % 4 == 0)


def assert_all(found, expected, seed):
    assert {route: answer for route, answer in found.items() if answer != expected} == {}, (seed, expected)


def in_turns(turn, function, *arguments, **options):
    """The answers of half the routes, and of the other half at the next turn."""
    return answers(function, *arguments, routes=["auto", *ROUTES[1 + turn % 2 :: 2]], **options)


@pytest.mark.parametrize("block", BLOCKS)
def test_counts(block):
    for seed, case in cases_in(block):
        arguments, maps = (case.host, case.pattern), case.all_maps()
        counts = answers(pc.count, *arguments, **case.options)
        assert counts.keys() >= {"auto", "search", "tables"}, seed
        assert_all(counts, len(maps), seed)
        by_vertex = in_turns(seed // 4, pc.count_by_vertex, *arguments, **case.options)
        assert_all(by_vertex, oracle.by_vertex(maps, case.host), seed)
        rng = random.Random(seed)
        regions = [rng.sample(list(case.host), rng.randint(0, len(case.host))) for _ in range(rng.randint(1, 2))]
        if seed % 3 == 0:
            regions = [regions[0], set(case.host) - set(regions[0])]
        by_region = in_turns(seed // 4 + 1, pc.count_by_region, *arguments, regions, **case.options)
        assert_all(by_region, oracle.by_region(maps, regions), seed)
        if case.smaller:
            sizes = {size: len(case.maps(graph)) for size, graph in case.smaller.items()}
            while case.pattern in FIRST_SIZES and len(sizes) > 1 and not sizes[max(sizes)]:
                del sizes[max(sizes)]
            assert_all(in_turns(seed // 4, pc.count_by_size, *arguments, **case.options), sizes, seed)


@pytest.mark.parametrize("block", BLOCKS)
def test_copies(block):
    def listed(*arguments, **options):
        return list(pc.matches(*arguments, **options))

    for seed, case in cases_in(block):
        arguments, valid = (case.host, case.pattern), case.valid_maps()
        expected = Counter(map(case.identity, case.all_maps()))
        for route, maps in in_turns(seed // 4, listed, *arguments, **case.options).items():
            assert all(frozenset(f.items()) in valid for f in maps), (seed, route)
            assert Counter(map(case.identity, maps)) == expected, (seed, route)
        for route, f in in_turns(seed // 4 + 1, pc.find, *arguments, **case.options).items():
            assert f is None if not valid else frozenset(f.items()) in valid, (seed, route)
        for route, maps in in_turns(seed // 4, pc.sample, *arguments, 5, seed=seed, **case.options).items():
            assert len(maps) == (5 if valid else 0), (seed, route)
            assert all(frozenset(f.items()) in valid for f in maps), (seed, route)


@pytest.mark.parametrize(
    "block", [pytest.param(block, marks=[pytest.mark.slow] * (block >= 2)) for block in range(200)]
)
def test_only_the_largest_or_the_smallest(block):
    for seed, case in cases_in(block):
        only = ("max", "max", "min")[seed % 3]
        arguments, options, maps = (case.host, case.pattern), case.options | {"only": only}, case.extreme_maps(only)
        valid = {f for f in case.valid_maps() if maps and len(f) == len(maps[0])}
        assert_all(answers(pc.count, *arguments, routes=["auto", "search", "tables"], **options), len(maps), seed)
        assert pc.count_by_vertex(*arguments, **options) == oracle.by_vertex(maps, case.host), seed
        regions = [list(case.host)[::2]]
        assert pc.count_by_region(*arguments, regions, **options) == oracle.by_region(maps, regions), seed
        assert Counter(map(case.identity, pc.matches(*arguments, **options))) == Counter(map(case.identity, maps)), seed
        drawn = [pc.find(*arguments, **options), *pc.sample(*arguments, 2, seed=seed, **options)]
        assert all(frozenset(f.items()) in valid for f in drawn) if maps else drawn == [None], seed
        if case.smaller:
            sizes = {size: number for size, graph in case.smaller.items() if (number := len(case.maps(graph)))}
            best = {"max": max, "min": min}[only](sizes, default=None)
            found = {size: number for size, number in pc.count_by_size(*arguments, **options).items() if number}
            assert found == ({best: sizes[best]} if sizes else {}), seed


def mixed_cases_in(block):
    for seed in range(FIRST + block * BLOCK, FIRST + (block + 1) * BLOCK):
        yield seed, mixed_case(seed)


def routes_for(seed, function):
    """`auto`, and the others in turns. With PLANARCOUNT_METHOD=NAME, all the routes of that method instead."""
    if method := os.environ.get("PLANARCOUNT_METHOD"):
        return [route for route in ROUTES if route.split()[0] == method]
    return ["auto", *random.Random(f"{seed} {function.__name__}").sample(ROUTES[1:], len(ROUTES) // 4)]


def agrees(answer, expected):
    """An int is exact, and a decimal right to 12 digits."""
    if isinstance(expected, dict):
        answer = {key: number for key, number in answer.items() if number}
        return answer.keys() == expected.keys() and all(agrees(answer[key], expected[key]) for key in answer)
    if isinstance(answer, Decimal):
        return abs(Fraction(answer) - expected) * 10**12 <= abs(expected)
    return type(answer) is int and answer == expected


def check_routes(seed, mixed, function, expected, *more, key=None):
    for route, answer in answers(
        function, *mixed.arguments, *more, routes=routes_for(seed, function), **mixed.options
    ).items():
        answer = {key(old): number for old, number in answer.items()} if key else answer
        assert agrees(answer, expected), (seed, route, function.__name__, answer, expected)


@pytest.mark.parametrize("block", MIXED_BLOCKS)
def test_weighted_counts(block):
    for seed, mixed in mixed_cases_in(block):
        found, region = mixed.found, set(list(mixed.case.host)[::2])
        check_routes(seed, mixed, pc.count, sum(each.product for each in found))
        check_routes(seed, mixed, pc.count_by_vertex, summed(found, lambda each: each.f.values()))
        check_routes(seed, mixed, pc.count_by_edge, summed(found, lambda each: each.edges), key=mixed.edge)
        by_region = summed(found, lambda each, region=region: [(len(region.intersection(each.f.values())),)])
        check_routes(seed, mixed, pc.count_by_region, by_region, [region])
        if all(each.weight is not None for each in found):
            check_routes(seed, mixed, pc.count_by_weight, summed(found, lambda each: [each.weight]), key=Fraction)
        if mixed.case.smaller:
            by_size = summed(mixed.allowed(mixed.case.smaller), lambda each: [each.size])
            check_routes(seed, mixed, pc.count_by_size, by_size)


@pytest.mark.parametrize("block", MIXED_BLOCKS)
def test_weighted_copies(block):
    def listed(*arguments, **options):
        return list(pc.matches(*arguments, **options))

    for seed, mixed in mixed_cases_in(block):
        case, arguments, options, valid = mixed.case, mixed.arguments, mixed.options, mixed.case.valid_maps()
        expected = {case.identity(each.f): each for each in mixed.found}

        def known(copy, case=case, mixed=mixed, expected=expected, valid=valid, seed=seed):
            each = expected.get(case.identity(copy))
            assert each and frozenset(copy.items()) in valid, (seed, copy)
            assert Counter(map(mixed.edge, copy.edges)) == Counter(each.edges), (seed, copy)
            assert each.weight is None or Fraction(copy.weight) == each.weight, (seed, copy)
            return each

        order = (None, "max", None, "min")[seed % 4]
        routes = routes_for(seed, pc.matches)[: 2 if order else None]
        for route, copies in answers(listed, *arguments, routes=routes, order=order, **options).items():
            assert Counter(map(known, copies)) == Counter(expected.values()), (seed, route)
            weights = [copy.weight for copy in copies]
            assert not order or weights == sorted(weights, reverse=order == "max"), (seed, route)
        for route, copy in answers(pc.find, *arguments, routes=routes_for(seed, pc.find), **options).items():
            assert known(copy) if copy is not None else not expected, (seed, route)
        try:
            drawn = answers(pc.sample, *arguments, 5, seed=seed, routes=routes_for(seed, pc.sample), **options)
        except pc.InputError as error:
            assert "negative factor" in str(error), seed
            continue
        for route, copies in drawn.items():
            assert len(copies) == 5 * any(each.product for each in mixed.found), (seed, route)
            assert all(known(copy).product > 0 for copy in copies), (seed, route)


def test_every_route_serves_many_of_the_cases():
    served = Counter()
    for seed in range(120):
        case = random_case(seed, plain=True)
        lacking = [route for route in ROUTES if served[route] < 8]
        served.update(answers(pc.count, case.host, case.pattern, routes=lacking, **case.options).keys())
    assert all(served[route] >= 8 for route in ROUTES), served
