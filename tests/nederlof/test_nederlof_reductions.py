"""Each reduction, with its children solved by brute force: the whole table, and the lemma's promises."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from subproblems import (
    SMALL,
    Bench,
    around,
    globe,
    host_of,
    long_cycle,
    meridians,
    seeds,
    subset,
    thinned,
    triangulation,
)

from planarcount._methods.nederlof.acquire_balance import acquire_balance, aligned, quarter
from planarcount._methods.nederlof.annotation import Annotation
from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.clean_step import clean_step
from planarcount._methods.nederlof.clean_up import clean_up, waste_of
from planarcount._methods.nederlof.cycles import alignments
from planarcount._methods.nederlof.disjoint_paths import disjoint_paths, rings_of
from planarcount._methods.nederlof.gadgets import INDUCED
from planarcount._methods.nederlof.main_reduce import main_reduce, sparsify
from planarcount._methods.nederlof.menger import menger_plus
from planarcount._methods.nederlof.separator_set import separator_set
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_chord import sparse_chord
from planarcount._methods.nederlof.sparse_separation import sparse_separation
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern


def on_globe(rng, meridians, length, k, thresholds=SMALL):
    """A bench whose host is part of a globe, but is triangulated as the whole globe."""
    graph, lines = globe(meridians, length)
    bench = Bench.random(rng, 0, k, thresholds, host=thinned(rng, graph, rng.choice([0.7, 1])))
    bench.setting.triangulate = Bench(graph, nx.Graph()).setting.triangulate
    return bench, lines


@seeds(60, 400)
def test_derived_bounds_hold(seeds):
    sharpened = 0
    for rng in map(Random, seeds):
        bench = Bench(nx.empty_graph(7), nx.empty_graph(3))
        monitors = [Monitor(subset(rng, range(7), rng.randint(1, 4)), low := rng.randrange(2), low + 1) for _ in "abc"]
        problem, vertices = bench.whole((), monitors), subset(rng, range(7), rng.randint(2, 6))
        held = bench.held(problem, vertices)
        assert all(problem.low(vertices) <= count <= problem.upp(vertices) for count in held)
        assert not (held and problem.contradictory)
        sharpened += problem.low(vertices) > 0 or problem.upp(vertices) < min(3, len(vertices))
    assert sharpened > len(seeds) / 3


def test_monitors_on_one_set_merge():
    some = frozenset({0, 1, 2})
    problem = Subproblem.make(frozenset(range(5)), some, 4, [Monitor(some, 1, 3), Monitor(some | {9}, 0, 2)])
    assert problem.monitors == (Monitor(frozenset(range(5)), 0, 4), Monitor(some, 1, 2))


@seeds(60, 600)
def test_sparse_separation(seeds):
    for rng in map(Random, seeds):
        bench = Bench.random(rng, rng.randint(4, 8), rng.randint(1, 4))
        problem = bench.random_problem(rng)
        only1 = subset(rng, bench.vertices, rng.randint(0, 3))
        side1, side2 = only1 | nx.node_boundary(bench.host, only1), bench.vertices - only1
        assert sparse_separation(bench.setting, problem, side1, side2, bench.solve) == bench.answer(problem)
        for child, side in zip(bench.children, (side1, side2), strict=True):
            assert (child.vertices, child.boundary) == (side, problem.boundary & side | side1 & side2)
            assert child.total <= problem.total - problem.low(bench.vertices - side)
        bench.assert_strict(problem)


@seeds(12, 120)
def test_separator_set(seeds):
    for rng in map(Random, seeds):
        p = rng.randint(2, 3)
        bench, lines = on_globe(rng, p + 3, rng.randint(1, 4 - p), rng.randint(2, 4))
        disjoint, chords = menger_plus(*around(bench, lines, poles_at_sides=True), p, 4)
        assert disjoint and len(chords) == p
        problem = bench.random_problem(rng)

        def proceed(chord, child, bench=bench, problem=problem, p=p):
            assert (child.vertices, child.boundary) == (problem.vertices, problem.boundary)
            assert child.upp(frozenset(chord[1:-1])) <= problem.total // p
            added = [m for m in child.monitors if m.vertices not in {m.vertices for m in problem.monitors}]
            assert len(added) <= p and all(m.small for m in added)
            return bench.solve(child)

        assert separator_set(bench.setting, problem, chords, proceed) == bench.answer(problem)
        bench.assert_strict(problem)


@seeds(16, 160)
def test_disjoint_paths_with_private_vertices(seeds):
    on_private = 0
    for rng in map(Random, seeds):
        k = rng.randint(1, 3)
        bench, lines = on_globe(rng, 2 * k + 4, rng.randint(1, 2) if k < 3 else 1, k)
        triangulated, alignment = around(bench, lines, poles_at_sides=False)
        chords = meridians(alignment, lines)
        problem = bench.random_problem(rng)
        check_disjoint_paths(bench, problem, triangulated, alignment.cycle, chords)
        assert len(bench.children) == (k + 1) * (k + 4) // 2
        on_private += any(v in problem.boundary for chord in chords for v in chord[1:-1])
    assert on_private


@seeds(10, 100)
def test_disjoint_paths_that_touch(seeds):
    """Some neighbouring meridians are pinched together, so rings have public vertices besides the poles."""
    for rng in map(Random, seeds):
        k = rng.randint(1, 2)
        graph, lines = globe(2 * k + 4, 2)
        for i in rng.sample(range(1, len(lines) - 2), 2):
            keep, gone = lines[i][0], lines[i + 1][0]
            graph = nx.contracted_nodes(graph, keep, gone, self_loops=False)
            lines = [tuple(keep if v == gone else v for v in line) for line in lines]
        number = {v: i for i, v in enumerate(sorted(graph))}
        lines = [tuple(map(number.get, line)) for line in lines]
        bench = Bench.random(rng, 0, k, host=nx.relabel_nodes(graph, number))
        triangulated, alignment = around(bench, lines, poles_at_sides=False)
        chords = meridians(alignment, lines)
        rings = rings_of(triangulated, alignment.cycle, chords, bench.vertices)
        assert all(ring.private for ring in rings) and any(len(ring.public) > 2 for ring in rings)
        check_disjoint_paths(bench, bench.random_problem(rng), triangulated, alignment.cycle, chords)


def check_disjoint_paths(bench, problem, triangulated, cycle, chords):
    rings = rings_of(triangulated, cycle, chords, problem.vertices)

    def solve(child):
        assert child.vertices <= triangulated.interior(cycle)
        return bench.solve(child)

    def proceed(chord, child):
        assert triangulated.exterior(cycle) <= child.vertices
        assert child.vertices.intersection(chord) <= child.boundary
        return bench.solve(child)

    assert disjoint_paths(bench.setting, problem, triangulated, cycle, chords, solve, proceed) == bench.answer(problem)
    widest = max(len(ring.public) for ring in rings)
    assert all(len(child.boundary - problem.boundary) <= 2 * widest for child in bench.children)
    assert all(len(child.monitors) <= len(problem.monitors) for child in bench.children)
    bench.assert_strict(problem)


@seeds(12, 120)
def test_sparse_chord_keeps_lower_bounds(seeds):
    proceeded = 0
    for rng in map(Random, seeds):
        k, delta = rng.randint(2, 3), rng.randint(1, 2)
        bench, lines = on_globe(rng, 2 * k + 4, 1, k, replace(SMALL, p=1, q=rng.choice([1, 2 * k + 2]), delta=delta))
        watched = subset(rng, bench.vertices, len(bench.vertices) - 2)
        problem = bench.whole(subset(rng, bench.vertices, 2), [Monitor(watched, 2, k)])

        def solve(child, bench=bench, lines=lines, delta=delta):
            assert lines[0][0] not in child.vertices or child.total <= bench.k - delta
            return bench.solve(child)

        def proceed(chord, annotation, child, bench=bench, watched=watched, delta=delta):
            nonlocal proceeded
            proceeded += 1
            assert child.low(watched) >= 2 - (delta - 1)
            return bench.solve(child)

        geometry = around(bench, lines, poles_at_sides=False)
        all_heavy = Annotation(frozenset(geometry[1].cycle))
        answer = sparse_chord(bench.setting, problem, *geometry, all_heavy, solve, proceed, keep_balance=True)
        assert answer == bench.answer(problem)
    assert proceeded >= len(seeds)


def crowded(rng, thresholds=SMALL):
    """A bench and a subproblem whose balanced cycle can hold more than theta pattern vertices."""
    while True:
        bench = Bench.random(rng, 0, 4, thresholds, host=thinned(rng, triangulation(rng, rng.randint(7, 9)), 0.9))
        problem, triangulated = bench.random_problem(rng, boundary=2), bench.setting.triangulate(bench.vertices)
        cycle = balanced_cycle(triangulated, problem.free)
        if max(bench.held(problem, frozenset(cycle)), default=0) > thresholds.theta:
            return bench, problem, triangulated, cycle


def assert_smaller_host(bench, problem, cycle, theta):
    """Promise (eq:easysp), for the first two children."""
    for child in bench.children[:2]:
        assert 4 * len(child.free) <= 3 * len(problem.free)
        assert child.boundary - problem.boundary <= set(cycle)
        assert child.upp(frozenset(cycle)) <= theta


@seeds(5, 120)
def test_acquire_balance(seeds):
    for rng in map(Random, seeds):
        bench, problem, triangulated, cycle = crowded(rng, replace(SMALL, delta=rng.randint(1, 2)))
        with_cycle = []

        def proceed(balanced, annotation, child, triangulated=triangulated, with_cycle=with_cycle, bench=bench):
            assert child.vertices.intersection(balanced) <= annotation.heavy | annotation.light
            with_cycle.append(child)
            assert min(child.low(triangulated.interior(balanced)), child.low(triangulated.exterior(balanced))) >= 1
            return bench.answer(child)

        assert acquire_balance(bench.setting, problem, triangulated, bench.solve, proceed) == bench.answer(problem)
        assert with_cycle
        assert_smaller_host(bench, problem, cycle, 3)
        assert all(child.total < problem.total for child in bench.children[2:])
        for child in with_cycle:
            assert len(child.monitors) <= len(problem.monitors) + 8 + SMALL.p + 3
            assert len(child.boundary - problem.boundary) <= 2 + 8 * SMALL.p
        bench.children += with_cycle
        bench.assert_strict(problem)


@pytest.mark.parametrize("theta", range(3, 9))
def test_one_alignment_fits_each_crowded_set(theta):
    cycle, rng = tuple(range(11)), Random(theta)
    for size in range(12):
        image = subset(rng, cycle, size)
        fits = [
            all(m.low <= len(m.vertices & image) <= m.upp for m in aligned(alignment, theta, 11))
            for alignment in alignments(cycle, quarter(theta))
        ]
        assert sum(fits) == (size > theta)


@seeds(5, 120)
def test_main_reduce(seeds):
    for rng in map(Random, seeds):
        bench, problem, _, cycle = crowded(rng, replace(SMALL, delta=rng.randint(1, 2)))
        assert main_reduce(bench.setting, problem, bench.solve) == bench.answer(problem)
        assert_smaller_host(bench, problem, cycle, 3)
        assert len(bench.children) > 2
        bench.assert_strict(problem)


@seeds(10, 120)
def test_sparsifying_keeps_the_balance(seeds, monkeypatch):
    rounds = 0
    for rng in map(Random, seeds):
        bench = Bench(triangulation(rng, rng.randint(8, 10)), nx.path_graph(4), rng.random() < 0.3)
        triangulated, beta = bench.setting.triangulate(bench.vertices), quarter(SMALL.theta)
        cycle = long_cycle(rng, triangulated, 6)
        sides = [Monitor(side, beta, 4) for side in (triangulated.interior(cycle), triangulated.exterior(cycle))]
        problem = bench.whole(subset(rng, bench.vertices, 1), [Monitor(bench.vertices, 4 * beta, 4), *sides])

        def separate(setting, case, side1, side2, solve, cycle=cycle, beta=beta):
            assert min(case.low(side1), case.low(side2)) >= beta
            assert not side1 & side2 >= set(cycle) or len(cycle) < 4
            return sparse_separation(setting, case, side1, side2, solve)

        monkeypatch.setattr("planarcount._methods.nederlof.main_reduce.sparse_separation", separate)
        answer = sparsify(bench.setting, triangulated, bench.solve, cycle, Annotation(frozenset(cycle)), problem)
        assert answer == bench.answer(problem)
        bench.assert_strict(problem)
        rounds += bench.setting.ran["disjoint_paths"] + bench.setting.ran["separator_set"]
    assert rounds > len(seeds)


@seeds(25, 250)
def test_clean_step(seeds):
    sparsified = 0
    for rng in map(Random, seeds):
        bench = Bench.random(rng, rng.randint(7, 12), rng.randint(2, 3))
        problem, waste = bench.random_problem(rng), subset(rng, bench.vertices, rng.randint(4, 9))

        def solve(child, left, bench=bench, problem=problem, waste=waste):
            assert 4 * len(left) <= 3 * len(waste)
            assert waste & child.free <= left <= waste & child.vertices
            assert sum(not m.small for m in child.monitors) <= sum(not m.small for m in problem.monitors)
            return bench.solve(child)

        assert clean_step(bench.setting, problem, waste, solve) == bench.answer(problem)
        bench.assert_strict(problem)
        sparsified += len(bench.children) > 2
    assert sparsified > len(seeds) / 4


@seeds(15, 200)
def test_clean_up(seeds):
    for rng in map(Random, seeds):
        bench = Bench.random(rng, rng.randint(7, 10), rng.randint(2, 3))
        watched = Monitor(subset(rng, bench.vertices, 5), rng.randrange(2), 2, small=True)
        large = Monitor(subset(rng, bench.vertices, 6), 0, 2)
        problem = bench.whole(subset(rng, bench.vertices, 3), [watched, large])
        waste = waste_of(problem)
        assert waste == problem.boundary | watched.vertices
        assert clean_up(bench.setting, problem, waste, bench.solve) == bench.answer(problem)
        assert all(len(waste & child.free) <= 3 for child in bench.children)
        bench.assert_strict(problem)


@seeds(1, 16)
def test_sparsifying_takes_pattern_vertices_from_every_child(seeds):
    """The promise that small thresholds cannot show: once theta outweighs a sparse cycle, upp(V(G)) falls.

    Tables would be far too large here, so the children are looked at and not solved.
    """
    for rng in map(Random, seeds):
        beta, host = 16, triangulation(rng, 100)
        k, vertices = 4 * beta, frozenset(host)
        thresholds = Thresholds(theta=k - 1, p=rng.randint(3, 8), q=2, delta=rng.randint(1, 2))
        setting = Setting(host_of(host), Pattern.plain(k, []), INDUCED, thresholds, Control())
        triangulated = setting.triangulate(vertices)
        cycle = balanced_cycle(triangulated, vertices)
        sides = [Monitor(side, beta, k) for side in (triangulated.interior(cycle), triangulated.exterior(cycle))]
        problem, children = Subproblem.make(vertices, frozenset(), k, [Monitor(vertices, k, k), *sides]), []
        all_heavy = Annotation(frozenset(cycle))
        sparsify(setting, triangulated, lambda child, to=children: to.append(child) or {}, cycle, all_heavy, problem)
        assert setting.ran["sparse_separation"]
        assert all(child.total <= k - thresholds.delta for child in children)
