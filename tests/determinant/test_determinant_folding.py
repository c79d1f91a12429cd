"""Spanning trees of hosts whose leaves and runs are folded."""

import random
from collections import Counter
from contextlib import contextmanager
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount._methods.determinant import folding

import oracle

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


@contextmanager
def always_folding():
    with (
        patch.multiple(folding, _LEAST_BITS=0, _LEAST_SHARE=0),
        patch.object(folding, "_Folding", wraps=folding._Folding) as folded,
    ):
        yield folded


def asked(rng, core, n):
    host = nx.wheel_graph(core)
    for new in range(core, n):
        u, v = rng.choice(list(host.edges))
        how = rng.choice(["leaf", "run", "run", "beside"])
        host.add_edges_from([(u, new)] if how == "leaf" else [(u, new), (new, v)])
        host.remove_edges_from([(u, v)] * (how == "run"))
    factors = rng.choice([[1, 2, 3], [1, 1, 1, 1, 1, 0, 700], [1, 2, 10**20], [1, 2, -1]])
    for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
        data["f"] = rng.choice(factors)
    options = {key: rng.choice(["f", 2]) for key in ("vertex_factor", "edge_factor") if rng.random() < 0.4}
    options |= {key: rng.sample(list(host.edges), 1) for key in ("with_edges", "without_edges") if rng.random() < 0.3}
    return host, options


def counted(host, options):
    return pc.count(host, "tree", spanning=True, method="determinant", **options)


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 300), marks=pytest.mark.slow)])
def test_it_equals_the_oracle(seeds):
    with always_folding() as folded:
        for seed in seeds:
            rng = random.Random(seed)
            host, options = asked(rng, rng.randint(2, 4), 6)
            needed, barred = (set(map(frozenset, options.get(key, ()))) for key in ("with_edges", "without_edges"))
            expected = sum(
                oracle.product(host, vertices, edges, oracle.host_edges(host, False), **options)
                for vertices, edges, _ in oracle.subgraphs(host, [([1], "tree", [len(host)])])
                if needed <= edges and not barred & edges
            )
            assert counted(host, options) == expected, seed
    assert folded.call_count > len(seeds) / 3


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 1000), marks=pytest.mark.slow)])
def test_it_equals_the_whole_matrix(seeds):
    seen = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        host, options = asked(rng, rng.randint(2, 9), 60)
        with patch.object(folding, "_LEAST_BITS", 10**9):
            expected = counted(host, options)
        with always_folding() as folded:
            assert counted(host, options) == expected, seed
        seen.update(options.keys() if folded.called and expected else ())
    assert len(seen) == 4


def test_a_host_that_folds_to_one_edge():
    with always_folding():
        assert [counted(host, {}) for host in ("path:1", "path:2", "path:9", "cycle:3000")] == [1, 1, 1, 3000]
