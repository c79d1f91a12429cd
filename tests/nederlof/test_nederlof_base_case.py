"""The base case on the compiled engine, and the recursion above it: whole tables against brute force."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from subproblems import SMALL, Bench, host_of, pattern_of, seeds, strip, subset, triangulation

from planarcount._arrays import ints
from planarcount._methods.nederlof import engine
from planarcount._methods.nederlof.base_case import base_case, counters_fit, open_host
from planarcount._methods.nederlof.gadgets import INDUCED
from planarcount._methods.nederlof.main_reduce import main_reduce
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.solve import solve_subproblem
from planarcount._methods.nederlof.sparse_separation import restrict
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._methods.tables.decompose import decompose
from planarcount._native import Control, Stopped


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


@seeds(15, 200)
def test_the_base_case_on_root_paths(seeds, monkeypatch):
    monkeypatch.setattr(engine, "decompose", lambda *_, **__: None)
    for rng in map(Random, seeds):
        bench = Bench.random(rng, rng.randint(2, 8), rng.randint(1, 3))
        problem = bench.random_problem(rng, boundary=rng.choice([0, 3]))
        assert base_case(bench.setting, problem) == bench.answer(problem)


def test_root_paths_replace_a_wider_order(monkeypatch):
    length, k = 40, 2
    bench = Bench(strip(2, length), nx.path_graph(k), induced=True)
    row_by_row = ints([*range(0, 2 * length, 2), *range(1, 2 * length, 2)])
    widths = []

    def wide(*arguments, **options):
        found = decompose(*arguments, orders=[row_by_row], **options)
        widths.append(found.cost.width)
        return found

    monkeypatch.setattr(engine, "decompose", wide)
    assert open_host(bench.setting, bench.whole()).decomposed(Control())[1].cost.width <= 3 * k < length <= widths[0]


@pytest.mark.parametrize(
    ("leaves", "total", "on_boundary", "spare", "ports"), [(30, 4, 4, 0, 3), (30, 31, 2, 0, 2), (8, 20, 2, 12, 2)]
)
def test_the_engine_drops_states_that_hold_too_much(leaves, total, on_boundary, spare, ports):
    """A hub could hang from millions of sets of boundary vertices, as the pattern has stars of many sizes."""
    host, rim = nx.disjoint_union(nx.star_graph(leaves), nx.empty_graph(spare)), frozenset(range(1, leaves + 1))
    stars = nx.disjoint_union_all(map(nx.star_graph, range(1, 11)))
    setting = Setting(host_of(host), pattern_of(stars), replace(INDUCED, induced=False), SMALL, Control())
    setting.control.memory_limit = 1 << 26
    problem = Subproblem.make(frozenset(host), rim, total, [Monitor(rim, 0, on_boundary)])
    states = open_host(setting, problem).states(setting.control)
    assert max(len(fragment.ports) for state in states for fragment in state.fragments) == ports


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
