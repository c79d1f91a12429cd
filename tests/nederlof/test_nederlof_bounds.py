"""The bounds that the time analysis in docs/paper.md rests on, asserted as the recursion runs.

They say something only where the pattern is large or the host long, and no table would fit there. But the children of
a reduction do not depend on any answer, so most runs here answer every base case with nothing.
"""

from collections import Counter
from math import ceil, log, log2
from random import Random

import networkx as nx
import pytest
from subproblems import SMALL, Bench, host_of, pattern, pattern_of, seeds, strip, subset, thinned, triangulation, tube

from planarcount._methods.nederlof import acquire_balance, clean_step, clean_up, main_reduce, solve, sparse_chord
from planarcount._methods.nederlof.acquire_balance import quarter
from planarcount._methods.nederlof.annotation import Annotation
from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.bundle import bundle, chords_for_a_bundle
from planarcount._methods.nederlof.cycles import Alignment
from planarcount._methods.nederlof.disjoint_paths import rings_of
from planarcount._methods.nederlof.gadgets import INDUCED
from planarcount._methods.nederlof.menger import menger_plus
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem, carried
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._methods.nederlof.triangulation import Drawing
from planarcount._native import Control


def counted_monitors(problem):
    return problem.load - problem.upp(problem.boundary)


def large_monitors(problem):
    return sum(not m.small for m in problem.monitors)


def rounds_for(heavy):
    return 0 if heavy < 4 else 1 + rounds_for(heavy - heavy // 4)


class Promises:
    """Wraps the reductions, to check each child as it arises. `seen` counts the checks that could have failed."""

    def __init__(self, monkeypatch):
        self.seen, self.most = Counter(), Counter()
        self._trail = []  # for each chord since the present reduction began: its q, and the annotation after it
        self._steps = []  # the gains of each step since the present clean-up began
        self._main_reduce, self._clean_step = main_reduce.main_reduce, clean_step.clean_step
        self._sparsify, self._clean_up = main_reduce.sparsify, clean_up.clean_up
        for module in (acquire_balance, main_reduce, clean_step):
            monkeypatch.setattr(module, "sparse_chord", self.sparse_chord)
        monkeypatch.setattr(main_reduce, "sparsify", self.sparsify)
        monkeypatch.setattr(solve, "main_reduce", self.main_reduce)
        monkeypatch.setattr(solve, "clean_up", self.clean_up)
        monkeypatch.setattr(clean_up, "clean_step", self.clean_step)

    def _within(self, trail, function, *arguments):
        outer, self._trail = self._trail, trail
        try:
            return function(*arguments)
        finally:
            self._trail = outer

    def sparse_chord(self, setting, problem, triangulated, alignment, annotation, finish, proceed, keep_balance):
        u, p, cycle = problem.total, setting.constants.p, frozenset(alignment.cycle)
        heavy, light, light_bound = annotation
        q = max(setting.constants.q, (2 * u + 1) * (len(heavy) + 1) + 1)
        assert heavy <= cycle and cycle & problem.vertices <= heavy | light
        assert len(self._trail) < 2 or len(heavy) <= ceil(3 * len(self._trail[-1][1].heavy) / 4)
        before = self._trail

        def asked(triangulated, alignment, p, used):
            assert used <= q
            self.most["q"] = max(self.most["q"], used)
            return menger_plus(triangulated, alignment, p, used)

        def check_rings(child, rings):
            gained = child.boundary - problem.boundary - light
            assert len(gained & cycle) <= 2 and len(gained - cycle) <= 8 * p * rings

        def finished(child):
            check_rings(child, 2)
            return self._within([*before, (q, annotation)], finish, child)

        def going_on(chord, crossed, child):
            check_rings(child, 1)
            assert len(crossed.light - light) <= max(2 * q, 4 * p)
            assert child.upp(crossed.light) <= crossed.light_bound <= light_bound + max(u // p, 4 * p)
            assert counted_monitors(child) <= counted_monitors(problem) + p + 1
            self.seen["light bound"] += 0 < crossed.light_bound < child.total
            return self._within([*before, (q, crossed)], proceed, chord, crossed, child)

        setting.menger_plus = asked
        arguments = (setting, problem, triangulated, alignment, annotation, finished, going_on)
        return sparse_chord.sparse_chord(*arguments, keep_balance=keep_balance)

    def _balance(self, setting):
        return quarter(setting.constants.theta) - len(self._trail) * (setting.constants.delta - 1)

    def sparsify(self, setting, triangulated, finish, cycle, annotation, problem):
        sides = triangulated.interior(cycle), triangulated.exterior(cycle)
        assert min(map(problem.low, sides)) >= self._balance(setting)
        return self._sparsify(setting, triangulated, finish, cycle, annotation, problem)

    def _gains(self, setting):
        """The most that the chords so far add: to the boundary, to upp of that, and to the monitors that count."""
        p, chords = setting.constants.p, len(self._trail)
        light, light_bound = self._trail[-1][1][1:] if chords else ((), 0)
        others = (chords + 1) * (8 * p + 2)
        return len(light) + others, light_bound + others, chords * (p + 1)

    def main_reduce(self, setting, problem, recurse):
        constants = setting.constants
        longest = 2 * nx.eccentricity(nx.Graph(list((t := setting.triangulate(problem.vertices)).third)), t.root) + 1
        assert longest <= 2 * setting.pattern.n + 1

        def check(child):
            if self._trail:
                assert len(self._trail) <= 1 + rounds_for(longest)
                vertices, held, monitors = self._gains(setting)
                monitors += 8
                fall = min(constants.delta, self._balance(setting) - self._trail[-1][1].light_bound - 3)
                assert child.total <= problem.total - max(fall, 0)
                assert large_monitors(child) <= large_monitors(problem) + 4 * len(self._trail)
                self.seen["fall after several rounds"] += fall == constants.delta and len(self._trail) > 3
            else:
                vertices, held, monitors = longest, constants.theta, 0
                assert 4 * len(child.free) <= 3 * len(problem.free) or len(problem.free) < 4
                assert large_monitors(child) <= large_monitors(problem)
            assert len(child.boundary - problem.boundary) <= vertices
            assert child.upp(child.boundary) <= problem.upp(problem.boundary) + held
            assert child.load <= problem.load + held + monitors
            self.seen["load"] += problem.upp(problem.boundary) + held < child.total
            self.most["boundary"] = max(self.most["boundary"], len(child.boundary))
            return self._within([], recurse, child)

        return self._within([], self._main_reduce, setting, problem, check)

    def clean_step(self, setting, problem, waste, repeat):
        def check(child, left):
            vertices, held, monitors = self._gains(setting)
            old, new = problem.boundary - waste, child.boundary - left
            assert 4 * len(left) <= 3 * len(waste)
            assert len(new - old) <= vertices and child.upp(new) <= problem.upp(old) + held
            self._steps.append((vertices, held, monitors))
            try:
                return self._within([], repeat, child, left)
            finally:
                self._steps.pop()

        return self._within([], self._clean_step, setting, problem, waste, check)

    def clean_up(self, setting, problem, waste, recurse):
        def check(child):
            """Nothing of the old boundary or load is left in these bounds."""
            vertices, held, monitors = (sum(step[i] for step in steps) for i in range(3))
            assert len(child.boundary) <= 3 + vertices and child.upp(child.boundary) <= 3 + held
            assert counted_monitors(child) <= 7 + monitors
            assert large_monitors(child) <= large_monitors(problem)
            self.seen["clean-up"] += len(steps) > 1
            self.most["boundary"] = max(self.most["boundary"], len(child.boundary))
            return recurse(child)

        outer, steps = self._steps, []
        self._steps = steps
        try:
            return self._clean_up(setting, problem, waste, check)
        finally:
            self._steps = outer


class Descending(Setting):
    """Wherever there are several branches, it tries a few at random, until one gets as far as a sparse cycle."""

    rng = None

    def each(self, branches):
        separated = self.ran["sparse_separation"]
        for branch in self.rng.sample(branches, min(len(branches), 3)):
            if self.ran["sparse_separation"] == separated:
                yield branch


def descend(rng, host, k, thresholds, levels, choose):
    """From the whole host down through so many reductions, each time into the child that `choose` picks."""
    setting = Descending(host_of(host), pattern_of(nx.empty_graph(k)), INDUCED, thresholds, Control())
    setting.rng, step = rng, (Subproblem.make(frozenset(host), frozenset(), k), False)
    for _ in range(levels):
        children = []
        solve.reduce_once(setting, *step, lambda *child, to=children: to.append(child) or {}, lambda leaf: {})
        if not children:
            return
        step = choose(children)


def with_a_long_cycle(rng, length):
    while True:
        host = tube(rng, 50)
        if len(balanced_cycle(Drawing(host_of(host)).triangulate(frozenset(host)), frozenset(host))) > length:
            return host


@seeds(1, 8)
def test_the_promises_hold_for_large_patterns(seeds, monkeypatch):
    promises = Promises(monkeypatch)
    for rng in map(Random, seeds):
        thresholds = Thresholds(base_case=8, theta=55, p=rng.randint(2, 3), q=1, delta=rng.randint(1, 2), boundary=50)
        descend(rng, with_a_long_cycle(rng, 56), 120, thresholds, 2, lambda children: children[0])
    assert all(promises.seen[name] for name in ("fall after several rounds", "light bound", "load", "clean-up"))


@seeds(2, 40)
def test_the_promises_hold_in_whole_recursions(seeds, monkeypatch):
    promises = Promises(monkeypatch)
    monkeypatch.setattr(solve, "base_case", lambda setting, problem: {})
    for rng in map(Random, seeds):
        host = triangulation(rng, rng.randint(10, 14))
        setting = Setting(host_of(host), pattern_of(nx.path_graph(4)), INDUCED, SMALL, Control())
        solve.solve_subproblem(setting, Subproblem.make(frozenset(host), frozenset(), 4))
    assert promises.most["q"]


@pytest.mark.parametrize("lengths", [(20, 80), pytest.param((40, 160, 640), marks=pytest.mark.slow)], ids=str)
def test_q_and_the_boundary_stay_bounded_in_a_long_host(lengths, monkeypatch):
    k, promises = 3, Promises(monkeypatch)
    monkeypatch.setattr(solve, "base_case", lambda setting, problem: {})
    for length in lengths:
        host = strip(4, length)
        rim = [v for v in host if v % 4 in (0, 3)]
        setting = Setting(host_of(host), pattern_of(nx.path_graph(k)), INDUCED, SMALL, Control(), rim)
        solve.solve_subproblem(setting, Subproblem.make(frozenset(host), frozenset(), k))
    assert promises.seen["clean-up"] and promises.seen["light bound"]
    assert promises.most["q"] <= (2 * k + 1) * (2 * k + 2) + 1
    # Far less than the promises allow: the size that starts a clean-up, and two cycles.
    assert promises.most["boundary"] <= SMALL.boundary + 2 * (2 * k + 1)


def strip_in_a_cycle(rows, length):
    """A strip, with one more vertex beyond its rim. The rim is aligned so that the columns are chords."""
    graph = strip(rows, length)
    first, last = tuple(range(rows)), tuple(range(rows * (length - 1), rows * length))
    bottom, top = (tuple(range(rows + row, rows * (length - 1), rows)) for row in (0, rows - 1))
    graph.add_edges_from((rows * length, v) for v in first + last + bottom + top)
    triangulated = Bench(graph, nx.Graph()).setting.triangulate(frozenset(graph))
    alignment = Alignment(first[::-1], bottom, last, top[::-1])
    if rows * length in triangulated.interior(alignment.cycle):
        alignment = Alignment(last[::-1], bottom[::-1], first, top)
    return graph, triangulated, alignment


@seeds(5, 60)
def test_a_bundle_needs_no_common_ends(seeds):
    for rng in map(Random, seeds):
        k = rng.choice([1, 2, 2])
        graph, triangulated, alignment = strip_in_a_cycle(3, 4 * k + 8)
        thresholds = Thresholds(p=1, q=1, delta=1)
        bench = Bench(thinned(rng, graph, 0.9), pattern(rng, k), rng.random() < 0.5, thresholds)
        sides, heavy = frozenset(alignment.down + alignment.up), frozenset(alignment.left + alignment.right)
        light = subset(rng, sides, rng.choice([4, len(sides)]))
        vertices = bench.vertices - (sides - light)
        problem = Subproblem.make(vertices, subset(rng, vertices, 1), k, [Monitor(light, 0, 1, small=True)])

        chords = menger_plus(triangulated, alignment, 1, chords_for_a_bundle(alignment, heavy, k)).chords
        chosen = bundle(chords, alignment, heavy, k)
        rings = rings_of(triangulated, alignment.cycle, chosen, vertices)
        assert len({(chord[0], chord[-1]) for chord in chosen}) > k + 1
        assert len(rings) == k + 1 and all(ring.private for ring in rings)

        def proceed(chord, annotation, child, bench=bench):
            return bench.solve(child)

        arguments = (bench.setting, problem, triangulated, alignment, Annotation(heavy, light, 1), bench.solve, proceed)
        assert sparse_chord.sparse_chord(*arguments, keep_balance=rng.random() < 0.5) == bench.answer(problem)
        assert len(bench.children) >= (k + 1) * (k + 4) // 2


@pytest.mark.parametrize("length", [20, 40, 160])
def test_a_longer_strip_gives_the_same_q_and_no_more_boundary(length, monkeypatch):
    """With common ends, q would rise with the length until a whole row became the chord."""
    k, promises = 3, Promises(monkeypatch)
    graph, triangulated, alignment = strip_in_a_cycle(4, length)
    setting = Setting(host_of(graph), pattern_of(nx.path_graph(k)), INDUCED, Thresholds(p=1, q=1), Control())
    heavy, light = frozenset(alignment.left + alignment.right), frozenset(alignment.down[:3] + alignment.up[:3])
    vertices = frozenset(graph).difference(alignment.cycle) | heavy | light
    problem, children = Subproblem.make(vertices, frozenset(), k, [Monitor(light, 0, 1, small=True)]), []

    def note(*arguments):
        children.append(arguments[-1])
        return {}

    promises.sparse_chord(setting, problem, triangulated, alignment, Annotation(heavy, light, 1), note, note, False)
    assert promises.most["q"] == 2 * k + 2 and setting.ran == {"disjoint_paths": 1}
    assert len(children) == (k + 1) * (k + 4) // 2
    assert all(child.boundary <= light for child in children)


def test_the_load_counts_only_what_the_boundary_leaves_open():
    boundary = frozenset(range(6))
    within = [Monitor(frozenset({v, v + 1}), 0, 1, small=True) for v in range(5)]
    across = [Monitor(frozenset({v, 8}), 0, 1, small=True) for v in range(4)]
    problem = Subproblem.make(frozenset(range(12)), boundary, 2, [*within, *across, Monitor(frozenset({9, 10}), 0, 1)])
    assert problem.load == 2 + 1


def test_a_carried_bound_is_not_lost_to_greedy_covering():
    """Two rows hold one pattern vertex each. Blocks of columns, in halving sizes, lure the greedy cover."""
    rows = [frozenset(range(start, 30, 2)) for start in (0, 1)]
    blocks = [frozenset(range(start, stop)) for start, stop in ((0, 16), (16, 24), (24, 28), (28, 30))]
    problem = Subproblem.make(frozenset(range(40)), frozenset(), 9, [Monitor(part, 0, 1) for part in rows + blocks])
    both, bounds = rows[0] | rows[1], []
    carried(problem, rows[0], problem, both, lambda child: bounds.append(child.upp(both)) or {})
    assert (problem.upp(both), bounds) == (4, [2])


@pytest.mark.parametrize("k", [5 * 10**17, 10**20, 10**40, 10**70])
def test_the_printed_constants_close_the_recurrence(k):
    """With the worst case of each promise, from the first k at which the recursion runs."""
    _, theta, p, q, delta, boundary, load = Thresholds.paper().at(k)
    chords = 1 + rounds_for(2 * k + 1)
    assert q > (2 * k + 1) * (2 * k + 2) and k // p <= 4 * p
    assert quarter(theta) - chords * (delta - 1 + 4 * p) - 3 >= delta
    vertices, held = (chords + 1) * (2 * q + 8 * p + 2), (chords + 1) * (12 * p + 2)
    added = held + chords * (p + 1) + 8
    waste = boundary + vertices + (load + max(added, theta)) * 2 * q * chords
    steps = ceil(log(waste, 4 / 3))
    until_the_next = min(
        (boundary - 3 - steps * vertices) // vertices, (load - 10 - steps * added) // max(added, theta)
    )
    assert until_the_next >= log2(k) ** 4 / 300
