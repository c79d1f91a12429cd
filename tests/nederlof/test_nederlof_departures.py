"""The smallest inputs on which the printed text goes wrong. Each test gets the printed result, and then ours."""

from itertools import combinations, combinations_with_replacement, pairwise, product
from math import log, prod, sqrt

import networkx as nx
from subproblems import Bench, around, globe, host_of, meridians, pattern_of, total_of

from planarcount._methods.nederlof.acquire_balance import aligned
from planarcount._methods.nederlof.clean_step import clean_step
from planarcount._methods.nederlof.cycles import Alignment, alignments
from planarcount._methods.nederlof.disjoint_paths import disjoint_paths, rings_of
from planarcount._methods.nederlof.duality import duality
from planarcount._methods.nederlof.gadgets import ARC, SUBGRAPH, Gadget, rewrite_pattern
from planarcount._methods.nederlof.layering import Layering
from planarcount._methods.nederlof.menger import menger_plus
from planarcount._methods.nederlof.separator_set import separator_set
from planarcount._methods.nederlof.sparse_separation import join, sparse_separation
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem, branch
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._native import Control

import oracle

K1, K2, NOTHING = nx.empty_graph(1), nx.path_graph(2), frozenset()


def separated(bench, problem, side1, side2):
    return sparse_separation(bench.setting, problem, frozenset(side1), frozenset(side2), bench.solve)


def joined(bench, problem, child1, child2):
    return join(bench.setting, problem, child1, bench.answer(child1), child2, bench.answer(child2))


def test_only_the_separator_may_land_on_the_boundary():
    bench = Bench(K1, K1)
    # As printed, a child counts the embedding under an empty f too. The vertex is then left, right, or on both sides.
    splits = [(K1, nx.Graph()), (nx.Graph(), K1), (K1, K1)]
    assert sum(prod(len(oracle.embeddings(K1, side)) for side in split) for split in splits) == 3
    assert total_of(bench, separated(bench, bench.whole(), {0}, {0})) == 1


def test_isomorphic_separations_must_have_matching_sides():
    bench = Bench(nx.empty_graph(5), K1)
    table = bench.answer(bench.whole())
    assert {x.separator for _, x, _ in table} == {NOTHING} and sorted(table.values()) == [1, 5]


def test_children_keep_the_old_boundary():
    bench = Bench(K2, K1)
    problem = bench.whole(boundary={0})
    printed = [Subproblem.make(frozenset(side), frozenset({1}), 1) for side in ({0, 1}, {1})]
    assert joined(bench, problem, *printed) != bench.answer(problem) == separated(bench, problem, {0, 1}, {1})


def test_children_drop_lower_bounds():
    bench = Bench(nx.empty_graph(3), K1)
    problem = bench.whole((), [Monitor(frozenset({0, 1}), 1, 1)])
    printed = [Subproblem.make(frozenset(side), NOTHING, 1, problem.monitors) for side in ({0}, {1, 2})]
    assert total_of(bench, joined(bench, problem, *printed)) == 0
    assert total_of(bench, separated(bench, problem, {0}, {1, 2})) == 2


def test_the_overlap_is_counted_from_the_extended_map():
    bench = Bench(K1, K1)
    assert total_of(bench, separated(bench, bench.whole(), {0}, {0})) == 1
    left, right = map(bench.answer, bench.children)
    # The parent's f is empty, so the printed r' is 0, and no two entries that agree on f add up to one vertex.
    assert {r1[0] + r2[0] for (r1, _, f1), (r2, _, f2) in product(left, right) if f1 == f2} == {0, 2}


def test_mu_is_needed():
    bench = Bench(nx.empty_graph(2), nx.empty_graph(2))
    assert total_of(bench, separated(bench, bench.whole(), {0}, {1})) == 2
    union = bench.setting.union
    bench.setting.union = lambda x1, x2: (union(x1, x2)[0], 1)
    assert total_of(bench, separated(bench, bench.whole(), {0}, {1})) == 1


def test_layering_embeds_the_last_part_of_the_pattern():
    layering = Layering(host_of(K2), 1)
    answers = {(i, j): [1, len(layering.between(i, j)[0])] for i, j in product(layering.cuts, repeat=2)}
    printed = 0
    for h in (1, 2):
        for z, sizes in product(combinations(layering.cuts, h), combinations_with_replacement((0, 1), h)):
            parts = [answers[gap][b - a] for gap, (a, b) in zip(pairwise(z), pairwise(sizes), strict=True)]
            printed += (-1) ** (h - 1) * answers[z[-1], z[0]][sizes[0]] * prod(parts)
    series = {at: {((taken,), ()): value for taken, value in enumerate(row)} for at, row in answers.items()}
    assert (printed, layering.combine(series, (1,), (), Control())[(1,), ()]) == (3, 2)


def rewritten(gadget, graph):
    n, edges = gadget.replace(len(graph), list(graph.edges))
    result = nx.empty_graph(n)
    result.add_edges_from(edges)
    return result


def embeddings(host, pattern, induced):
    """By networkx, since rewritten graphs are too large for the oracle."""
    matcher = nx.isomorphism.GraphMatcher(host, pattern)
    return sum(1 for _ in (matcher.subgraph_isomorphisms_iter() if induced else matcher.subgraph_monomorphisms_iter()))


def test_isolated_vertices_must_stay_off_the_gadgets():
    assert embeddings(rewritten(SUBGRAPH, K2), K1, induced=True) == 5
    pattern, factor = rewrite_pattern(pattern_of(K1), SUBGRAPH, 2)
    assert (pattern.n, factor) == (0, 2)


def test_the_printed_arc_gadget_has_no_constant_factor():
    printed = Gadget(3, ((0, 2), (2, 3), (2, 4), (4, 1)), symmetries=1, directed=True)
    arc, out_star = nx.DiGraph([(0, 1)]), nx.DiGraph([(0, 1), (0, 2)])
    path, pathless = nx.path_graph(4, nx.DiGraph), nx.DiGraph([(0, 1), (1, 4), (2, 1), (2, 3), (2, 4), (3, 4)])
    pairs = [(arc, arc), (out_star, arc), (pathless, path)]

    def counts(gadget, induced):
        return [embeddings(rewritten(gadget, host), rewritten(gadget, p), induced) for host, p in pairs]

    *factors, phantom = counts(printed, induced=False)
    assert factors == [2, 8] and phantom > 0
    expected = [oracle.count(host, p, directed=True, embeddings=True) for host, p in pairs]
    assert counts(ARC, induced=True) == counts(ARC, induced=False) == expected == [1, 2, 0]


def test_paths_must_not_use_the_side_arcs():
    wheel, (left, down, right, up) = nx.wheel_graph(5), (1, 2, 3, 4)
    assert (down, left) in duality(wheel.to_directed().edges, [down], [up], 9, 2).amount
    triangulated = Bench(nx.compose(wheel, nx.Graph((5, v) for v in range(1, 5))), K1).setting.triangulate
    plane = triangulated(frozenset(range(6)))
    order = (left, down, right, up) if 0 in plane.interior((left, down, right, up)) else (right, down, left, up)
    # Only one chord is left, so the paths repeat.
    assert menger_plus(plane, Alignment(*zip(order)), 9, 2).chords == [(down, 0, up)] * 2


def test_a_separators_share_is_rounded():
    bench = Bench(nx.empty_graph(7), nx.empty_graph(3))
    problem, chords = bench.whole(), [(0, 1, 2, 6), (0, 3, 4, 6)]
    first, second = (frozenset(chord[1:-1]) for chord in chords)
    cases = [[Monitor(first, 0, 3 / 2)], [Monitor(first, 3 / 2 + 1, 3), Monitor(second, 0, 3 / 2)]]
    assert total_of(bench, branch(problem, [(case, bench.solve) for case in cases])) == 180
    assert total_of(bench, separator_set(bench.setting, problem, chords, lambda _, child: bench.solve(child))) == 210


def test_inclusion_exclusion_needs_its_sign_its_innermost_region_and_twice_the_paths():
    graph, lines = globe(6)
    bench = Bench(graph, K1)
    triangulated, alignment = around(bench, lines, poles_at_sides=False)
    problem = Subproblem.make(bench.vertices - {*lines[0], *lines[-1]}, NOTHING, 1)
    chords = meridians(alignment, lines)

    def reduced(chords):
        arguments = (triangulated, alignment.cycle, chords, bench.solve, lambda _, child: bench.solve(child))
        return total_of(bench, disjoint_paths(bench.setting, problem, *arguments))

    rings = rings_of(triangulated, alignment.cycle, chords, problem.vertices)
    terms = [(rings[:1], 1), (rings[1:], 1), (rings, -1)]
    left = [(problem.vertices.difference(*(ring.private for ring in chosen)), chosen[-1], s) for chosen, s in terms]
    assert sum(len(vertices) for vertices, _, _ in left) == 10
    assert sum(sign * len(vertices - last.enclosed | last.public) for vertices, last, sign in left) == 4
    assert (reduced(chords[:2]), reduced(chords)) == (4, 6)


def test_alignments_end_at_pattern_vertices_and_start_afresh():
    bench = Bench(nx.cycle_graph(5), nx.path_graph(4))
    every = list(alignments(tuple(range(5))))

    def total(cases):
        return total_of(bench, branch(bench.whole(), [(case, bench.solve) for case in cases]))

    ours = [aligned(alignment, 3, 4) for alignment in every]
    assert total([Monitor(frozenset(arc), 1, 1 if i < 3 else 4) for i, arc in enumerate(a)] for a in every) == 16
    assert total([m for case in ours[: i + 1] for m in case] for i in range(len(ours))) == 4
    assert total(ours) == 10


def test_a_second_branch_adds_only_implied_lower_bounds():
    bench = Bench(nx.empty_graph(4), nx.empty_graph(2))
    problem, inside, outside = bench.whole(), frozenset({0, 1}), frozenset({2, 3})
    plenty, scarce = Monitor(inside, 2, 2), Monitor(inside, 0, 1)
    for extra, expected in ((Monitor(outside, 2, 2), 4), (problem.monitored([scarce]).implied(outside), 12)):
        assert total_of(bench, branch(problem, [([plenty], bench.solve), ([scarce, extra], bench.solve)])) == expected


def test_separator_vertices_leave_the_set_to_clean():
    bench, sizes = Bench(nx.complete_graph(4), K1), []

    def solve(child, left):
        sizes.append((len(bench.vertices & child.vertices), len(left)))
        return bench.solve(child)

    clean_step(bench.setting, bench.whole(), bench.vertices, solve)
    assert max(sizes) == (4, 1)


def test_the_printed_recursion_starts_only_at_astronomic_sizes():
    paper = Thresholds.paper()
    assert all(paper.at(k).base_case >= k for k in [*range(2000), *(49 * 10**e for e in range(17))])
    assert paper.at(50 * 10**16).base_case < 50 * 10**16
    assert [sqrt(k) * log(k) ** 5 >= k for k in (34 * 10**14, 35 * 10**14)] == [True, False]
    assert [paper.at(k).theta < k for k in (36 * 10**6, 37 * 10**6)] == [False, True]
