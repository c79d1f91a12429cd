"""Counts by vertex and by edge on their way back from a lattice's distinct windows."""

from collections import Counter

import pytest
from test_tiles import CONNECTED, PATTERNS, flawed

import planarcount as pc

import oracle
from cases import named_graph
from routes import taking


@pytest.fixture(autouse=True)
def _eager():
    with taking("tiles eager"):
        yield


@pytest.mark.parametrize("seed", range(4))
def test_small_lattices_agree_with_the_oracle(seed):
    _, host = flawed(seed, 5, 6)
    kind, size = [("path", 3), ("cycle", 4), ("independent-set", 2), ("path", 2)][seed]
    pattern = named_graph(kind, size, False)
    maps = oracle.copies(host, pattern, induced=kind == "independent-set")
    assert pc.count_by_vertex(host, f"{kind}:{size}", method="tiles") == oracle.by_vertex(maps, host)
    by_edge = pc.count_by_edge(host, f"{kind}:{size}", method="tiles")
    expected = Counter(edge for f in maps for edge in oracle.edges_of(f, pattern, False))
    assert {frozenset(edge): copies for edge, copies in by_edge.items() if copies} == expected


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 18)) for seed in range(900)])
def test_every_option_agrees_with_the_whole_host(seed):
    rng, host = flawed(seed, 8, 14)
    pattern = PATTERNS[seed % len(PATTERNS)]
    options = {"induced": rng.random() < 0.3, "embeddings": rng.random() < 0.2, "vertex_factor": rng.choice([1, 1, 3])}
    if rng.random() < 0.3:
        options["pin"] = {0: rng.choice(list(host))}
    if rng.random() < 0.25:
        options["monitors"] = [pc.Monitor(rng.sample(list(host), 2), rng.randint(0, 1), 1)]
    if rng.random() < 0.3:
        host = host.to_directed()
        host.remove_edges_from(rng.sample(list(host.edges), 2))
        options["directed"] = True
    whole = "search backtracking" if pattern in CONNECTED else "clusters"
    function = pc.count_by_vertex if "set" in pattern or seed % 4 == 3 else pc.count_by_edge
    with taking(whole) as method:
        expected = function(host, pattern, method=method, **options)
    assert function(host, pattern, method="tiles", **options) == expected


def test_a_checkpoint_holds_the_way_back(tmp_path):
    expected = pc.count_by_edge("triangular:20x20", "matching:3", method="clusters")
    for _ in range(2):
        assert (
            pc.count_by_edge("triangular:20x20", "matching:3", method="tiles", checkpoint=tmp_path / "run") == expected
        )
