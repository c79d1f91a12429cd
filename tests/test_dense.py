"""Dense tables, against the oracle, the sparse tables and closed forms."""

import random
from collections import Counter
from math import comb
from unittest.mock import patch

import networkx as nx
import pytest

import planarcount as pc
from planarcount import _native
from planarcount._methods.tables import solved
from planarcount._methods.tables.dense import frontier, passes
from planarcount._methods.tables.dense.contraction import contraction

import oracle
from hosts import buckyball, shuffled, streets, triangular
from routes import answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def densely(function, *arguments, **options):
    """The answer of a run that may not fall back on sparse tables."""
    with patch.object(solved, "Solved", None):
        return answers(function, *arguments, routes=["tables dense whole"], **options)["tables dense whole"]


def sparsely(function, *arguments, **options):
    return answers(function, *arguments, routes=["tables family whole"], **options)["tables family whole"]


def seeds(quick, all_told):
    return [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= quick)) for seed in range(all_told)]


def random_host(rng, most):
    """Often in pieces, and often not planar."""
    if rng.random() < 0.5:
        n = rng.randint(most // 2, most)
        return nx.gnm_random_graph(n, rng.randint(n - 2, 8 * n // 5), rng.randrange(1000))
    host = nx.convert_node_labels_to_integers(
        streets(most // 4, 4, rng.randrange(1000), diagonals=rng.choice([0, 0.3]))
    )
    if rng.random() < 0.3:
        host.add_edge(*rng.sample(list(host), 2))
    return host


@pytest.mark.parametrize("seed", seeds(24, 600))
def test_it_equals_the_oracle(seed):
    rng = random.Random(seed)
    host, size = random_host(rng, 9), rng.randint(3, 6)
    name, pattern, options = rng.choice(
        [
            (f"path:{size}", nx.path_graph(size), {"induced": rng.random() < 0.4}),
            (f"cycle:{size}", nx.cycle_graph(size), {"induced": rng.random() < 0.4}),
            (f"cycle:{size}", nx.cycle_graph(size), {"pin": {0: rng.choice(list(host))}}),
            (f"independent-set:{size - 1}", nx.empty_graph(size - 1), {"induced": True}),
            ("matching:3", nx.Graph([(0, 1), (2, 3), (4, 5)]), {}),
            ("2*path:3", nx.disjoint_union(nx.path_graph(3), nx.path_graph(3)), {}),
        ]
    )
    assert densely(pc.count, host, name, **options) == oracle.count(host, pattern, **options)


@pytest.mark.parametrize("seed", seeds(60, 1000))
def test_it_equals_the_sparse_tables(seed):
    rng = random.Random(seed)
    host = random_host(rng, 24)
    kind = rng.choice(["path", "path", "cycle", "matching", "independent-set", "triangles"])
    full = max(len(host) // {"matching": 2, "triangles": 3}.get(kind, 1), 3)
    sizes = rng.choice(["", f":{full}", f":{max(full - 1, 3)}-{full}", f":{rng.randint(3, full)}", f":3-{full}"])
    options = {"induced": kind in ("path", "cycle") and rng.random() < 0.3}
    if kind == "path" and rng.random() < 0.5:
        options["between"] = rng.sample(list(host), 2)
    function = rng.choice([pc.count, pc.count_by_size])
    assert densely(function, host, kind + sizes, **options) == sparsely(function, host, kind + sizes, **options)


@pytest.mark.parametrize("vectors", [True, False])
@pytest.mark.parametrize("pattern", ["independent-set", "matching", "cycle"])
def test_counts_of_many_limbs(pattern, vectors):
    """A ring of meshes, so that both sides of a join are long."""
    host = nx.disjoint_union_all([streets(4, 25, seed, 0.05, 0.1) for seed in range(5)])
    host.add_edges_from((100 * i + j, (100 * i + 199 - j) % 500) for i in range(5) for j in range(2))
    expected = sparsely(pc.count, host, pattern)
    assert expected.bit_length() > 2 * _native.DENSE_LIMB_BITS
    try:
        _native.allow_vectors(vectors)
        assert densely(pc.count, host, pattern) == expected
    finally:
        _native.allow_vectors(True)


def test_long_series_of_long_counts():
    assert densely(pc.count_by_size, "path:500", "independent-set") == {k: comb(501 - k, k) for k in range(251)}
    tree = nx.balanced_tree(3, 5)
    assert densely(pc.count_by_size, tree, "matching") == sparsely(pc.count_by_size, tree, "matching")


def test_more_terms_than_a_word_has_room_for():
    assert densely(pc.count, "clique:10", "2*path:5") == comb(10, 5) * 60 * 60 // 2


@pytest.mark.parametrize("pattern", ["cycle", "matching"])
def test_threads_share_a_table(pattern):
    host = streets(12, 13, 1, missing=0.02, diagonals=0) if pattern == "cycle" else streets(17, 17, 1, 0.02, 0)
    assert densely(pc.count, host, pattern, workers=3) == densely(pc.count, host, pattern, workers=1)


def test_tangled_states_go_to_the_sparse_tables(monkeypatch):
    monkeypatch.setattr(frontier, "rotations", lambda *_: None)
    assert answers(pc.count, buckyball(), "cycle", routes=["tables dense whole"]) == {"tables dense whole": 374237206}


def test_the_memory_limit_holds():
    with pytest.raises(pc.LimitReached, match="memory"):
        densely(pc.count, nx.complete_bipartite_graph(29, 29), "independent-set", memory_limit="1GB")


@pytest.mark.parametrize("host", [nx.grid_2d_graph(11, 11), triangular(13), nx.hexagonal_lattice_graph(11, 11)])
def test_a_damaged_and_renumbered_lattice_is_counted_densely(host, monkeypatch):
    host = shuffled(host, 1)
    host.remove_edge(*sorted(host.edges)[7])
    run, series = passes.Stepped.run, []
    monkeypatch.setattr(passes.Stepped, "run", lambda *given: series.append(run(*given)) or series[-1])
    assert [{0: pc.count(host, "cycle")}] == series


def test_a_join_closes_its_separator_at_once():
    """Two hubs, each with a leaf, share ten neighbours. The join meets each by equal symbols, and stores none."""
    edges = [(0, 2), (1, 3), *((hub, other) for hub in (2, 3) for other in range(4, 14))]
    operations = contraction(14, edges, independent=False)
    (join,) = [operation for operation in operations if operation.right is not None]
    assert join.met == join.closed == set(range(4, 14))
    assert Counter(vertex for operation in operations for vertex in operation.closed) == Counter(range(14))
