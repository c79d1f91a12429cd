"""The planar tools: triangulation, balanced cycles, duality, uncrossing and menger+."""

from collections import Counter
from itertools import combinations, groupby, pairwise
from random import Random

import networkx as nx
import numpy as np
from subproblems import Bench, around, globe, host_of, long_cycle, planar, seeds, subset, triangulation, tube

from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.bundle import bundle, chords_for_a_bundle
from planarcount._methods.nederlof.cycles import Alignment, by_quarters, halves
from planarcount._methods.nederlof.duality import Flow, _without_cycles, duality
from planarcount._methods.nederlof.layering import Layering
from planarcount._methods.nederlof.menger import menger_plus, public
from planarcount._methods.nederlof.root_paths import root_path_order
from planarcount._methods.nederlof.triangulation import Drawing, darts
from planarcount._methods.nederlof.uncrossing import uncross


def triangulated(graph):
    return Drawing(host_of(graph)).triangulate(frozenset(graph))


def outerplanarity(faces):
    """How often the outer vertices must be peeled off. The first face is the outer one."""
    peeled, rounds, everything = set(faces[0]), 1, {v for face in faces for v in face}
    while peeled != everything:
        peeled |= {v for face in faces if peeled.intersection(face) for v in face}
        rounds += 1
    return rounds


@seeds(40, 500)
def test_triangulation_adds_at_most_one_to_the_outerplanarity(seeds):
    for rng in map(Random, seeds):
        graph = rng.choice([planar(rng, rng.randint(3, 40)), tube(rng, rng.randint(2, 9))])
        vertices = subset(rng, graph, rng.choice([len(graph), rng.randint(3, len(graph))]))
        drawing = Drawing(host_of(graph))
        result = drawing.triangulate(vertices)
        full = nx.Graph(list(result.third))
        assert set(full) == vertices and not nx.number_of_selfloops(full)
        assert len(result.third) == 2 * len(full.edges) == 6 * len(vertices) - 12
        assert all(result.third[v, w] == u for (u, v), w in result.third.items())
        assert nx.is_planar(full) and all(full.has_edge(*edge) for edge in graph.subgraph(vertices).edges)
        before = outerplanarity(drawing.faces(vertices))
        faces = sorted(([u, v, w] for (u, v), w in result.third.items()), key=lambda face: result.root not in face)
        assert nx.eccentricity(full, result.root) <= before
        assert outerplanarity(faces) <= before + 1


@seeds(15, 200)
def test_layers_and_their_subgraphs_are_k_outerplanar(seeds):
    for rng in map(Random, seeds):
        k, host = rng.randint(1, 4), host_of(nx.disjoint_union(tube(rng, rng.randint(6, 12)), planar(rng, 20)))
        layering = Layering(host, k)
        assert len(layering.cuts) == k + 1
        for i in layering.cuts:
            vertices, rim = layering.between(i, i)
            drawing = Drawing(host.induced(vertices), rim.tolist())
            for size in (len(vertices), len(vertices) * 3 // 4):
                assert outerplanarity(drawing.faces(subset(rng, range(len(vertices)), size))) <= k
        missed = Counter(v for i in layering.cuts for v in np.setdiff1d(range(host.n), layering.between(i, i)[0]))
        assert missed == Counter(range(host.n))


@seeds(60, 600)
def test_balanced_cycle(seeds):
    for rng in map(Random, seeds):
        graph = rng.choice([planar(rng, rng.randint(4, 50)), tube(rng, rng.randint(2, 9))])
        result, weighted = triangulated(graph), subset(rng, graph, rng.randint(4, len(graph)))
        cycle, full = balanced_cycle(result, weighted), nx.Graph(list(result.third))
        assert 3 <= len(set(cycle)) == len(cycle) <= 2 * nx.eccentricity(full, result.root) + 1
        assert all(full.has_edge(*dart) for dart in darts(cycle))
        inside, outside = result.interior(cycle) - set(cycle), result.exterior(cycle) - set(cycle)
        assert len(inside) + len(outside) + len(cycle) == len(graph) and not nx.cut_size(full, inside, outside)
        assert 4 * max(len(inside & weighted), len(outside & weighted)) <= 3 * len(weighted)


@seeds(60, 600)
def test_duality(seeds):
    outcomes = Counter()
    for rng in map(Random, seeds):
        graph = rng.choice([planar(rng, rng.randint(4, 40)), tube(rng, rng.randint(2, 9))])
        (s, t), p, q = rng.sample(sorted(graph), 2), rng.randint(1, 3), rng.randint(1, 5)
        found = duality(graph.to_directed().edges, [s], [t], p, q)
        outcomes[type(found)] += 1
        if found is None:
            assert not nx.has_path(graph, s, t)
        elif isinstance(found, Flow):
            assert nx.is_directed_acyclic_graph(nx.DiGraph(list(found.amount)))
            left, paths = Counter(found.amount), []
            for _ in range(2 * q):
                path = [s]
                while path[-1] != t:
                    path.append(rng.choice([v for v in graph[path[-1]] if left[path[-1], v]]))
                left.subtract(pairwise(path))
                paths.append(path)
            assert not any(left.values())
            assert sum(len(public(paths).intersection(path[1:-1])) <= 4 * p for path in paths) >= q
        else:
            assert len(found.chain) == p
            for j, separator in enumerate(found.chain):
                rest = nx.restricted_view(graph, separator, [])
                near, far = (nx.node_connected_component(rest, end) for end in (s, t))
                assert len(separator) <= 2 * q and t not in near
                assert all(earlier <= near for earlier in found.chain[:j])
                assert all(later <= far for later in found.chain[j + 1 :])
    assert len(outcomes) == 3


def test_flow_cycles_are_cancelled():
    amount = {(0, 1): 2, (1, 2): 5, (2, 3): 3, (3, 1): 3, (2, 4): 3, (4, 2): 1, (0, 4): 0}
    assert _without_cycles(amount) == {(0, 1): 2, (1, 2): 2, (2, 4): 2}


def random_disc(rng):
    result = triangulated(rng.choice([triangulation(rng, rng.randint(6, 60)), globe(9, rng.randint(1, 5))[0]]))
    cycle = long_cycle(rng, result, rng.randint(4, 12))[:: rng.choice([1, -1])]
    return result, Alignment.cut(cycle, sorted(rng.sample(range(1, len(cycle)), 3)))


def assert_sorted_chords(result, cycle, chords, starts, ends):
    for chord in chords:
        assert chord[0] in starts and chord[-1] in ends and len(set(chord)) == len(chord)
        assert set(chord[1:-1]) <= result.interior(cycle) - set(cycle)
        assert all(dart in result.third for dart in pairwise(chord))
        left, right = halves(cycle, chord)
        assert len(set(left)) == len(left) >= 3 and len(set(right)) == len(right) >= 3
        assert result.disc(left) | result.disc(right) == result.disc(cycle)
        assert result.interior(left) & result.interior(right) == set(chord)


@seeds(40, 500)
def test_uncrossing_keeps_the_flow_and_sorts_it(seeds):
    several = 0
    for rng in map(Random, seeds):
        (result, alignment), q = random_disc(rng), rng.randint(1, 4)
        disc, sides = result.disc(alignment.cycle), {*alignment.left, *alignment.right}
        flow = duality((dart for dart in disc if sides.isdisjoint(dart)), alignment.down, alignment.up, 60, q)
        if flow is not None:
            paths = uncross(result, alignment, flow)
            assert len(paths) == 2 * q and Counter(dart for path in paths for dart in pairwise(path)) == flow.amount
            lefts = [result.disc(halves(alignment.cycle, path)[0]) for path in paths]
            assert all(first <= second for first, second in pairwise(lefts))
            several += len(set(paths)) > 1
    assert several > len(seeds) / 10


@seeds(70, 1000)
def test_menger_plus(seeds):
    outcomes = Counter()
    for rng in map(Random, seeds):
        (result, alignment), p, q = random_disc(rng), rng.randint(1, 3), rng.randint(1, 6)
        cycle = alignment.cycle
        disjoint, chords = menger_plus(result, alignment, p, q)
        outcomes[disjoint, len(set(chords)) > 1] += 1
        if disjoint:
            assert_sorted_chords(result, cycle, chords, alignment.left, alignment.right)
            assert len(chords) == p or [len(chord) for chord in chords] == [2]
            assert all(len(chord) - 2 <= 2 * q for chord in chords)
            assert all(set(a[1:-1]).isdisjoint(b) for a, b in combinations(chords, 2))
            first, last, side = alignment.down, alignment.up, 1
        else:
            assert_sorted_chords(result, cycle, chords, alignment.down, alignment.up)
            assert len(chords) == q
            assert all(len(public(chords).intersection(chord[1:-1])) <= 4 * p for chord in chords)
            assert len({(chord[0], chord[-1]) for chord in chords}) < len(alignment.down) + len(alignment.up)
            first, last, side = alignment.left, alignment.right, 0
        behind = [result.interior(halves(cycle, chord)[side]) for chord in chords]
        assert all(part.issuperset(first) and part.isdisjoint(last) for part in behind)
        assert all(a <= b for a, b in pairwise(behind))
    assert len(outcomes) == 4


def test_a_globe_gives_distinct_paths():
    graph, lines = globe(18)
    disjoint, chords = menger_plus(*around(Bench(graph, nx.Graph()), lines, poles_at_sides=False), 1, 8)
    assert not disjoint and public(chords) == {0, 1}
    assert len(set(chords)) == 8


@seeds(20, 400)
def test_so_many_chords_hold_a_bundle(seeds):
    """For the worst chords too: those whose ends move on just before a group is full."""
    for rng in map(Random, seeds):
        cycle, total = tuple(range(rng.randint(4, 40))), rng.randint(1, 4)
        alignment = Alignment.cut(cycle, sorted(rng.sample(cycle[1:], 3)))
        heavy = subset(rng, cycle, rng.randint(0, 12))
        q = chords_for_a_bundle(alignment, heavy, total)
        assert q <= (2 * total + 1) * (len(heavy) + 1) + 1
        starts, ends, pairs = list(alignment.down), list(alignment.up[::-1]), []
        while starts and ends:
            pairs.append((starts[0], ends[0]))
            rng.choice([side for side in (starts, ends) if len(side) > 1] or [starts]).pop(0)
        slots = {pair: [sum(h <= v for h in heavy) for v in pair] for pair in pairs}
        groups = [list(group) for _, group in groupby(pairs, slots.get)]
        worst = [pair for group in groups for pair in sorted(rng.choices(group, k=2 * total + 1), key=group.index)]
        assert len(worst) == q - 1
        chords = sorted([*worst, rng.choice(pairs)], key=pairs.index)
        chosen = bundle(chords, alignment, heavy, total)
        assert len(chosen) == 2 * total + 2
        for arc in zip(*chosen, strict=True):
            assert len(heavy.intersection(range(min(arc), max(arc) + 1))) <= 1


@seeds(10, 300)
def test_root_paths_give_three_times_the_depth(seeds):
    for rng in map(Random, seeds):
        graph = rng.choice([triangulation(rng, rng.randint(3, 80)), tube(rng, rng.randint(2, 9)), globe(20, 2)[0]])
        result = triangulated(graph)
        filled, order = nx.Graph(list(result.third)), root_path_order(result)
        depth = nx.eccentricity(filled, result.root)
        assert sorted(order) == sorted(graph)
        for v in order:
            assert len(filled[v]) <= 3 * depth
            filled.add_edges_from(list(combinations(filled[v], 2)))
            filled.remove_node(v)


def test_quarters_share_the_heavy_vertices():
    for rng in map(Random, range(50)):
        cycle = tuple(rng.sample(range(30), rng.randint(4, 30)))
        heavy = subset(rng, cycle, rng.randint(4, len(cycle)))
        alignment = by_quarters(cycle, heavy)
        assert alignment.cycle == cycle and all(len(heavy.intersection(arc)) >= len(heavy) // 4 for arc in alignment)
