"""Paths along arcs that form no cycle, against the oracle and against binomials."""

import random
from collections import Counter
from math import comb
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount._finding import shortcuts

import oracle
from cases import Case, named_graph

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def one_way_grid(side):
    return nx.DiGraph(
        [
            (v, w)
            for v in range(side * side)
            for w in (v + 1, v + side)
            if w < side * side and (w % side or w == v + side)
        ]
    )


def acyclic_case(seed):
    rng = random.Random(seed)
    order = rng.sample(range(7), 7)
    host = nx.DiGraph([(u, v) for i, u in enumerate(order) for v in order[i + 1 :] if rng.random() < 0.5])
    host.add_nodes_from(order)
    least = rng.randint(2, 4)
    pattern, sizes = rng.choice(
        [
            ("path", range(2, 8)),
            (f"path:{least}-{least + 2}", range(least, least + 3)),
            (f"path:{least}-{least}", [least]),
        ]
    )
    ends = rng.choice([{"pin": {}}, {"pin": {0: order[1]}}, {"pin": {}, "between": (order[0], order[-2])}])
    monitors = [(rng.sample(order, 1), 0, 0)] * (seed % 3 == 0)
    options = ends | {"directed": True, "embeddings": seed % 5 == 0, "monitors": [pc.Monitor(*m) for m in monitors]}
    members = {size: named_graph("path", size, True) for size in sizes}
    return Case(host, pattern, members, {"directed": True, "monitors": monitors}, options, members)


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 40)) for seed in range(400)])
def test_every_answer_is_the_oracles(seed):
    case = acyclic_case(seed)
    arguments, options, maps = (case.host, case.pattern), case.options, case.all_maps()
    with patch.multiple(shortcuts, _SMALL_HOST=0, _SMALL_PATTERN=0):
        assert pc.plan(*arguments, **options).methods["tables"]["order"] == "topological"
        assert pc.count(*arguments, **options) == len(maps)
        assert +Counter(pc.count_by_size(*arguments, **options)) == Counter(map(len, maps))
        assert pc.count_by_vertex(*arguments, **options) == oracle.by_vertex(maps, case.host)
        drawn = pc.sample(*arguments, 30 * len(maps), seed=seed, **options)
        assert set(map(case.identity, drawn)) == set(map(case.identity, maps))


def test_a_one_way_grid_has_a_binomial_of_paths_and_no_cycle():
    host, corners = one_way_grid(30), {"between": (0, 899), "directed": True}
    assert pc.count(host, "path", **corners) == comb(58, 29)
    assert pc.count(host, "path:59", directed=True) == comb(58, 29)
    assert pc.count_by_vertex(host, "path", **corners)[31] == 2 * comb(56, 28)
    assert pc.count(host, "cycle", directed=True) == 0
    assert len(pc.find(host, "path", directed=True, only="max")) == 59


@pytest.mark.parametrize(
    "factors", [{"vertex_factor": 2}, {"edge_factor": 3}, {"vertex_factor": 2, "edge_factor": 0.5}]
)
def test_one_number_as_a_factor_goes_to_each_vertex_or_edge(factors):
    host, options = one_way_grid(8), {"directed": True, **factors}
    vertex, edge = factors.get("vertex_factor", 1), factors.get("edge_factor", 1)
    by_size = pc.count_by_size(host, "path", directed=True)
    assert pc.count(host, "path", **options) == sum(n * vertex**k * edge ** (k - 1) for k, n in by_size.items())
    assert pc.count_by_vertex(host, "path:15", **options)[0] == comb(14, 7) * vertex**15 * edge**14


def test_paths_are_sampled_in_proportion_to_one_number_as_a_factor():
    drawn = pc.sample(one_way_grid(8), "path", 20, seed=1, directed=True, vertex_factor=10**9)
    assert set(map(len, drawn)) == {15}
