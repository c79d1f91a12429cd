"""What `ranks` rests on: drawings, sweeps without crossings, and the bounds that set the number of primes."""

import random

import networkx as nx
import numpy as np
import pytest

import planarcount as pc
from planarcount._goals import BY_SIZE, BY_VERTEX
from planarcount._graph.crossings import planar_subgraph
from planarcount._graph.planarity import embed, faces_of, is_planar
from planarcount._inputs.load import load
from planarcount._methods.ranks.marginals import marginals_job
from planarcount._methods.ranks.planning import model_for, sweeps_for
from planarcount._methods.ranks.primes import primes_above
from planarcount._methods.ranks.program import compile_sweep
from planarcount._methods.ranks.rules import Marks
from planarcount._methods.ranks.sweeps import OUTWARD
from planarcount._methods.series import Box
from planarcount._native import Control
from planarcount._question.question import Question

from hosts import apollonian, buckyball, shuffled, streets


def random_planar(seed):
    """Any part of a triangulation or a mesh, so with bridges, cut vertices, lone vertices and many components."""
    rng = random.Random(seed)
    graph = rng.choice([apollonian(3), streets(7, 7, seed, 0, 1), buckyball(), nx.complete_bipartite_graph(2, 12)])
    share = rng.choice([0, 0.2, 0.4, 0.6, 0.9])
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < share])
    return shuffled(graph, seed)


def query_for(host, pattern, **options):
    (query,) = Question(host, pattern, options, BY_SIZE).queries
    return query


def test_a_drawing_has_as_many_faces_as_euler_says():
    verdicts = set()
    for seed in range(150):
        rng, graph = random.Random(seed), random_planar(seed)
        graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(seed % 3))
        csr = load(graph).csr
        plane = embed(csr)
        verdicts.add(plane is not None)
        assert (plane is not None) == is_planar(csr) == nx.is_planar(graph), seed
        if plane:
            assert np.array_equal(csr.sources()[plane.around], csr.sources())
            faces = faces_of(plane.around, csr.start, plane.twin).n + nx.number_of_isolates(graph)
            assert csr.n - csr.m + faces == 2 * nx.number_connected_components(graph), seed
            assert plane.bridge.sum() == 2 * len(list(nx.bridges(graph))), seed
    assert verdicts == {True, False}


def test_blocks_meet_in_their_longest_faces():
    graph = nx.disjoint_union_all([nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5))] * 3)
    graph.add_edges_from([(2, 27), (47, 52)])
    for seed in range(10):
        csr = load(shuffled(graph, seed)).csr
        plane = embed(csr)
        assert faces_of(plane.around, csr.start, plane.twin).degrees().max() == 3 * 16 + 2 * 2


@pytest.mark.parametrize("seed", range(3))
def test_few_edges_are_left_out_for_bridges_over_a_mesh(seed):
    side, rng = 24, random.Random(seed)
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    cells = [row * side + column for row in range(2, side - 3, 5) for column in range(2, side - 3, 5)]
    graph.add_edges_from(edge for v in rng.sample(cells, 6) for edge in ((v, v + side + 1), (v + 1, v + side)))
    csr = load(shuffled(graph, seed)).csr
    drawn = planar_subgraph(csr, Control())
    assert is_planar(drawn) and not drawn.components().any()
    assert 6 <= csr.m - drawn.m <= 9


def test_the_search_for_crossings_gives_up_on_a_tangle():
    assert planar_subgraph(load(nx.random_regular_graph(6, 300, 1)).csr, Control()) is None


def test_a_sweep_across_a_planar_host_crosses_no_edges():
    for seed in range(80):
        query = query_for(random_planar(seed), "independent-set:2")
        network = model_for(query, Control()).network
        if network.graph.m:
            sweep = sweeps_for(query, Control()).across(seed % 8 / 8, Control())
            assert sorted(sweep.order) == list(range(network.graph.n)), seed
            assert compile_sweep(network, sweep, Marks(), Control()).crossings == 0, seed


@pytest.mark.parametrize("pattern", ["independent-set:12", "matching:10", "triangles:6", "4*path:3"])
@pytest.mark.parametrize("induced", [False, True])
def test_the_bounds_on_packings_hold_and_are_close(pattern, induced):
    host = streets(5, 8, 1, 0.05, 0.7)
    series = list(pc.count_by_size(host, pattern, induced=induced, method="tables").values())
    most = max(map(abs, Box([len(series) - 1], 1).power_sums(series)))
    model = model_for(query_for(host, pattern, induced=induced), Control())
    assert max(series) <= model.bound()
    assert most <= model.power_sum_bound(thorough=True) < model.power_sum_bound(thorough=False)
    assert model.power_sum_bound(thorough=True) < most**2


@pytest.mark.parametrize("pattern", ["cycle:12", "path:9"])
def test_the_bound_on_chains_holds(pattern):
    for host in (streets(5, 6, 1), nx.cycle_graph(12), nx.balanced_tree(2, 5), nx.wheel_graph(12)):
        for options in ({}, {"pin": {0: 1}}, {"directed": True}):
            most = max(pc.count_by_size(host, pattern, method="search", **options).values())
            assert most <= model_for(query_for(host, pattern, **options), Control()).bound()


def test_stored_rows_for_all_the_vertices_keep_their_meaning():
    """Checkpoints may hold, for each run, just every vertex's count modulo each prime."""
    (query,) = Question("grid:4x4", "cycle:8", {}, BY_VERTEX).queries
    primes = primes_above(0)
    job = marginals_job(query, {"method": "ranks", "sweep": OUTWARD, "primes": primes, "power_sums": False}, Control())
    counts = [v**20 for v in range(16)]
    assert [task.key for task in job.tasks] == [str(primes[0])]
    assert job.combine([np.array([[count % p for p in primes] for count in counts])]).tolist() == counts
