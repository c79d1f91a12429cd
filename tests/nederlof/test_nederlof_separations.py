"""Classes of separations and sigma, against the orbits of the automorphism group."""

from collections import Counter
from itertools import permutations
from math import comb
from random import Random

import networkx as nx
from subproblems import Bench, pattern, pattern_of, seeds, subsets

from planarcount._pattern.chain_separations import chain_classes_by_order, is_chain
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.separations import _classes_by_order, sigma


def marked(rng, graph):
    """The graph as a pattern, at times with colours and directions."""
    plain = pattern_of(graph)
    if rng.random() < 0.5:
        return plain
    for p, q in plain.edges():
        plain.adjacent[p][q], plain.adjacent[q][p] = rng.choice([(1, 2), (2, 1), (3, 3), (3, 3)])
    return Pattern(tuple(int(rng.random() < 0.2) for _ in graph), plain.adjacent)


def sides(graph, separator):
    """Every X such that (X, Y) is a separation with this separator."""
    components = [frozenset(c) for c in nx.connected_components(nx.restricted_view(graph, separator, []))]
    return [separator.union(*chosen) for chosen in subsets(components)]


def orbits(graph, shape, separator):
    """The sides with this separator, grouped by the automorphisms that fix it pointwise."""
    fixing = [
        image
        for image in permutations(range(shape.n))
        if all(image[p] == p for p in separator) and shape.induced(image).key() == shape.key()
    ]
    return {frozenset(frozenset(image[p] for p in side) for image in fixing) for side in sides(graph, separator)}


@seeds(25, 300)
def test_sigma_counts_orbits(seeds):
    for rng in map(Random, seeds):
        graph = pattern(rng, rng.randint(1, 5))
        shape = marked(rng, graph)
        by_order = Counter()
        for separator in subsets(range(len(graph))):
            by_order[len(separator)] += len(orbits(graph, shape, separator))
        for order in range(len(graph) + 2):
            assert sigma(shape, order) == sum(by_order[size] for size in range(order + 1))


def test_sigma_tells_apart_components_of_equal_size():
    # Removing the centre leaves a path that hangs by its end, and two that hang by their middles.
    graph = nx.Graph([(0, 1), (1, 2), (2, 3), (0, 5), (4, 5), (5, 6), (0, 8), (7, 8), (8, 9)])
    others = [2 * 2, 2 * 2, 2, 2, 2 * 3, 2, 2, 2 * 3, 2]
    assert sigma(pattern_of(graph), 1) == 2 + 2 * 3 + sum(others)


def test_sigma_of_many_equal_components_takes_no_work():
    assert sigma(Pattern.plain(30, []), 6, work=1) == sum(comb(30, d) * (31 - d) for d in range(7))
    triangles = Pattern.union([Pattern.plain(3, [(0, 1), (1, 2), (0, 2)])] * 30)
    assert sigma(triangles, 1, work=9) == 31 + 90 * 2 * 30


def test_sigma_gives_up_past_its_work_limit():
    assert sigma(pattern_of(nx.ladder_graph(50)), 10) is None
    assert sigma(pattern_of(nx.ladder_graph(50)), 1) == 2 + 100 * 2


@seeds(60, 600)
def test_the_formula_for_paths_and_cycles_equals_the_list(seeds):
    for rng in map(Random, seeds):
        n = rng.randint(1, 8)
        graph = rng.choice([nx.path_graph(n), nx.cycle_graph(max(n, 3))])
        shape = marked(rng, graph)
        if rng.random() < 0.3:  # marks that leave some mirrors, and not all
            shape = Pattern(tuple(int(p % 4 == 0) for p in graph), pattern_of(graph).adjacent)
        shape, order = shape.induced(rng.sample(range(shape.n), shape.n)), rng.randint(0, 9)
        assert is_chain(shape) and chain_classes_by_order(shape, order) == _classes_by_order(shape, order)


@seeds(15, 150)
def test_classes_are_orbits_and_mu_counts_splits(seeds):
    for rng in map(Random, seeds):
        graph = pattern(rng, rng.randint(1, 5))
        bench = Bench(nx.Graph(), graph)
        separations = bench.setting.separations
        for separator in subsets(range(len(graph))):
            every = sides(graph, separator)
            named = {side: bench.class_of(side, separator) for side in every}
            classes = {frozenset(side for side in every if named[side] == x) for x in named.values()}
            assert classes == orbits(graph, separations.pattern, separator)
            whole = rng.choice(every)
            assert named[separations.representative(named[whole])] == named[whole]
            splits = Counter((named[side], named[whole - side | separator]) for side in every if side <= whole)
            for (x1, x2), mu in splits.items():
                assert separations.union(x1, x2) == (named[whole], mu)
