"""Elimination orders: each is valid, gives the right count, and is as narrow as its kind promises."""

import random
from itertools import islice, pairwise, permutations
from math import inf

import networkx as nx
import numpy as np
import pytest

import planarcount as pc
from benchmarks.hosts import delaunay
from planarcount import _native
from planarcount._arrays import ints
from planarcount._goals import TOTAL
from planarcount._graph.csr import Csr
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.orders import Candidates
from planarcount._methods.tables.packings import Packings
from planarcount._methods.tables.patience import Patience
from planarcount._methods.tables.scoring import scored
from planarcount._methods.tables.solved import Solved
from planarcount._methods.tables.unfolding import frontier_widths, row_sweeps
from planarcount._question.question import Question

from hosts import apollonian, buckyball, streets

CONTROL = _native.Control()
STATES = 2.0 ** np.arange(60)
ENDLESS = 1 << 60


def csr(graph, seed=0):
    """Numbered at random."""
    number = {v: i for i, v in enumerate(random.Random(seed).sample(list(graph), len(graph)))}
    return Csr.from_edges(len(graph), *(ints([number[edge[side]] for edge in graph.edges]) for side in (0, 1)))


def lattice(name):
    return nx.Graph(list(pc.Graph(name).edges))


def bags(graph, order):
    """By the elimination game."""
    around = [set(graph.row(v).tolist()) for v in range(graph.n)]
    for v in order:
        for u in around[v]:
            around[u] = (around[u] | around[v]) - {u, v}
    return [len(around[v]) + 1 for v in order]


def independent_sets(host):
    (query,) = Question(host, "independent-set", {}, TOTAL).queries
    return Packings(query, exact=True), query.host


def candidates(spec, host, movable=None):
    """Each with its decomposition, however little it is worth."""
    setting, model = spec.setting(host, CONTROL), spec.model(host)
    patience = Patience(host, model, host.n, inf, inf)
    patience.left = lambda: 1.0
    for order in Candidates(setting.graph, model, patience, CONTROL, movable):
        found = None if order is None else scored(setting, model, order, host.n, False, CONTROL)
        patience.count_try(found.cost if found else None)
        if found:
            yield found


ODD_HOSTS = {
    "no edges": nx.empty_graph(5),
    "star": nx.star_graph(14),
    "clique": nx.complete_graph(15),
    "wheel": nx.wheel_graph(20),
    "pieces": nx.disjoint_union_all([nx.grid_2d_graph(4, 5), nx.empty_graph(2), nx.petersen_graph()]),
    "streets": streets(5, 6, 1),
    "hubs": apollonian(3),
    "torus": lattice("torus:5x5"),
}


@pytest.mark.parametrize("name", ODD_HOSTS)
def test_every_candidate_gives_the_same_count(name):
    spec, host = independent_sets(ODD_HOSTS[name])
    expected = 1 + sum(1 for _ in nx.enumerate_all_cliques(nx.complement(ODD_HOSTS[name]))) if host.n < 26 else None
    expected = expected or pc.count(ODD_HOSTS[name], "independent-set", method="clusters")
    counts = set()
    for found in islice(candidates(spec, host), 30):
        assert sorted(found.order) == list(range(host.n))
        counts.add(sum(final.copies for final in Solved(spec, found, CONTROL, False).finals))
    assert counts == {expected}


@pytest.mark.parametrize("name", ODD_HOSTS)
def test_vertices_that_must_stay_are_in_no_order(name):
    spec, host = independent_sets(ODD_HOSTS[name])
    orders = {tuple(sorted(found.order)) for found in islice(candidates(spec, host, host.n - 3), 30)}
    assert orders == {tuple(range(host.n - 3))}


@pytest.mark.parametrize("seed", range(20))
def test_annealing_knows_the_cost_of_its_order(seed):
    graph = csr(nx.gnm_random_graph(30, 25 + 3 * seed, seed))
    start = ints(np.arange(graph.n - seed % 3))
    order, cost = _native.anneal(CONTROL, graph, start, STATES, 0.0, 0.3, 100_000, seed)  # joins are free
    assert sorted(order) == list(start)
    assert cost == sum(STATES[bags(graph, order)]) < sum(STATES[bags(graph, start)])
    start = ints(np.arange(graph.n))
    order, cost = _native.anneal(CONTROL, graph, start, STATES, inf, 1.0, 100_000, seed)
    assert sorted(order) == list(start)
    assert cost == sum(STATES[frontier_widths(graph, order) + 1]) < sum(STATES[frontier_widths(graph, start) + 1])


@pytest.mark.parametrize("seed", range(5))
def test_annealing_finds_the_best_tree_of_a_small_graph(seed):
    graph = csr(nx.gnm_random_graph(6, 9, seed))
    _, cost = _native.anneal(CONTROL, graph, ints(np.arange(6)), STATES, 0.0, 0.5, 100_000, seed)
    assert cost == min(sum(STATES[bags(graph, order)]) for order in permutations(range(6)))


@pytest.mark.parametrize("sharing", [1.0, inf])
def test_too_wide_an_order_is_not_annealed(sharing):
    start = ints(np.arange(12))
    order, cost = _native.anneal(CONTROL, csr(nx.complete_graph(12)), start, STATES[:5], sharing, 0.3, 10_000, 0)
    assert (list(order), cost) == (list(start), inf)


def test_an_annealed_sweep_stays_in_one_piece():
    graph = csr(buckyball())
    order, _ = _native.anneal(CONTROL, graph, graph.breadth_first()[0], STATES, inf, 1.5, 300_000, 0)
    assert all(np.isin(graph.row(v), order[:time]).any() for time, v in enumerate(order) if time)


def test_a_dissection_ends_at_a_bottleneck():
    host = nx.disjoint_union(lattice("triangular:8x8"), lattice("triangular:8x8"))
    host.add_edges_from((neck, v) for neck in (128, 129) for v in (27, 28, 35, 36, 91, 92, 99, 100))
    graph = csr(host)
    order, _ = _native.dissect(CONTROL, graph, graph.n, 50, 10, 1.0, ENDLESS, 0)
    assert sorted(order) == list(range(graph.n))
    assert list(graph.degrees()[order[-2:]]) == [8, 8]
    assert np.bincount(graph.induced_slots(order[:-2])[0].components()).tolist() == [64, 64]


@pytest.mark.parametrize("seed", range(10))
def test_a_dense_graph_is_dissected_if_the_width_allows(seed):
    graph = csr(nx.gnm_random_graph(40, 60 * (seed + 1), seed))
    assert sorted(_native.dissect(CONTROL, graph, 37, 40, 1, 1.0, ENDLESS, seed)[0]) == list(range(37))


def test_a_dissection_stops_at_its_width_and_at_its_work():
    graph = csr(nx.Graph(delaunay(2000)))
    whole, work = _native.dissect(CONTROL, graph, graph.n, 100, 3, 1.0, ENDLESS, 0)
    assert len(whole) == graph.n
    for width, most_work in ((15, ENDLESS), (100, work // 20)):
        order, spent = _native.dissect(CONTROL, graph, graph.n, width, 3, 1.0, most_work, 0)
        assert len(order) < graph.n
        assert spent < work // 3


@pytest.mark.parametrize(
    ("name", "width"),
    [
        ("grid:9x20", 9),
        ("triangular:20x9", 9),
        ("honeycomb:9x40", 9),
        ("cylinder:20x9", 9),
        ("cylinder:5x30", 10),
        ("torus:9x20", 18),
        ("aztec:8", 9),
    ],
)
def test_rows_are_found_in_spite_of_defects(name, width):
    for seed in range(3):
        whole, draw = lattice(name), random.Random(seed)
        less_edge = nx.restricted_view(whole, [], draw.sample(list(whole.edges), 1))
        less_vertices = nx.restricted_view(whole, draw.sample(list(whole), len(whole) // 20), [])
        for host, slack in ((whole, 0), (less_edge, 1), (less_vertices, 2)):
            graph = csr(host, seed)
            sweeps = row_sweeps(graph)
            assert all(sorted(order) == list(range(graph.n)) for order in sweeps)
            assert min(frontier_widths(graph, order).max() for order in sweeps) <= width + slack


@pytest.mark.parametrize("name", ["grid:8x8", "cylinder:12x8", "torus:8x8"])
def test_the_first_sweep_goes_row_by_row(name):
    graph = csr(lattice(name))
    for row in row_sweeps(graph)[0].reshape(-1, 8):
        assert all(u in graph.row(v) for u, v in pairwise(row))


@pytest.mark.parametrize("host", [buckyball(), nx.icosahedral_graph(), nx.cubical_graph(), nx.path_graph(9)])
def test_other_hosts_have_no_rows(host):
    assert row_sweeps(csr(host)) == []


def test_the_search_beats_least_fill_and_repeats_itself():
    spec, host = independent_sets(nx.Graph(delaunay(1000)))
    first, again = (decompose(spec, host, CONTROL, False, budget=0.2) for _ in range(2))
    assert list(first.order) == list(again.order)
    by_fill, _ = _native.eliminate_greedily(CONTROL, host, host.n, host.n, True, 0)
    assert first.cost.seconds < decompose(spec, host, CONTROL, False, orders=[by_fill]).cost.seconds / 2


def test_a_large_wide_host_is_never_eliminated_whole(monkeypatch):
    spec, host = independent_sets("triangular:150x150")
    sizes, greedy = [], _native.eliminate_greedily

    def noted(control, graph, movable, most_degree, *rest):
        sizes.append(graph.n if most_degree > 5 else 0)
        return greedy(control, graph, movable, most_degree, *rest)

    monkeypatch.setattr(_native, "eliminate_greedily", noted)
    assert decompose(spec, host, CONTROL, False, budget=2) is None
    assert 0 < max(sizes) < host.n / 5
