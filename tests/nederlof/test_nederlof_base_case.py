"""The base case on the compiled engine, and the recursion above it: whole tables against brute force."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from subproblems import SMALL, Bench, seeds, subset, triangulation

from planarcount._methods.nederlof.base_case import base_case, counters_fit
from planarcount._methods.nederlof.main_reduce import main_reduce
from planarcount._methods.nederlof.solve import solve_subproblem
from planarcount._methods.nederlof.sparse_separation import restrict
from planarcount._methods.nederlof.subproblem import Monitor
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._native import Stopped


@seeds(120, 1500)
def test_base_case(seeds):
    for rng in map(Random, seeds):
        bench = Bench.random(rng, rng.randint(3, 8), rng.randint(1, 4))
        problem = bench.random_problem(rng, boundary=rng.choice([0, 3, 8]))
        if rng.random() < 0.3:
            problem = restrict(problem, subset(rng, bench.vertices, rng.randint(0, 7)), frozenset())
        assert base_case(bench.setting, problem) == bench.answer(problem)


@seeds(6, 60)
def test_base_case_with_larger_patterns(seeds):
    for rng in map(Random, seeds):
        bench = Bench.random(rng, 6, 6)
        problem = bench.random_problem(rng)
        assert base_case(bench.setting, problem) == bench.answer(problem)


def test_more_monitors_than_the_engine_can_count():
    for rng in map(Random, range(3)):
        bench = Bench.random(rng, 9, 3)
        problem = bench.whole((), [Monitor(subset(rng, bench.vertices, 4), 0, 3) for _ in range(40)])
        assert not counters_fit([m.upp for m in problem.monitors[1:]])
        assert base_case(bench.setting, problem) == bench.answer(problem)


@seeds(25, 300)
def test_any_thresholds_give_the_same_table(seeds):
    reduced = 0
    for rng in map(Random, seeds):
        thresholds = Thresholds(
            base_case=rng.randint(-1, 2),
            theta=rng.randint(3, 4),
            p=rng.randint(1, 3),
            q=rng.choice([1, 2, 5, None]),
            delta=rng.randint(1, 3),
            boundary=rng.choice([0, 4, None]),
            load=rng.choice([0, 5, None]),
        )
        bench = Bench.random(rng, rng.randint(4, 7), rng.randint(2, 4), thresholds)
        problem = bench.random_problem(rng)
        assert solve_subproblem(bench.setting, problem) == bench.answer(problem)
        reduced += bench.setting.ran["main_reduce"] > 0
    assert reduced > len(seeds) / 3


def test_a_child_that_is_its_own_parent_goes_to_the_base_case():
    host = nx.complete_graph(5)
    host.remove_edge(0, 3)
    bench = Bench(host, nx.path_graph(4), thresholds=replace(SMALL, base_case=0, boundary=None, load=None))
    problem = bench.whole(boundary={0, 1, 2, 4})
    main_reduce(bench.setting, problem, bench.solve)
    child = max(bench.children, key=lambda child: child.total + len(child.free))
    bench.children.clear()
    main_reduce(bench.setting, child, bench.solve)
    assert child in bench.children
    assert solve_subproblem(bench.setting, problem) == bench.answer(problem)


def test_contradictory_monitors_need_no_work():
    bench = Bench(nx.path_graph(6), nx.empty_graph(2))
    problem = bench.whole((), [Monitor(frozenset({v, v + 1}), 1, 2) for v in (0, 2, 4)])
    assert solve_subproblem(bench.setting, problem) == {} and not bench.setting.ran


def test_the_recursion_stops_when_told():
    bench = Bench(triangulation(Random(1), 8), nx.path_graph(4))

    def stop_at_first_child(child):
        bench.setting.control.stop()
        return bench.solve(child)

    with pytest.raises(Stopped):
        main_reduce(bench.setting, bench.whole(), stop_at_first_child)
    assert len(bench.children) == 2
