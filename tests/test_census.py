import json
import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations, permutations
from math import comb, perm
from multiprocessing import get_context

import igraph
import networkx as nx
import pytest

import planarcount as pc
from planarcount._census import api, by_shape, growing
from planarcount._census.shapes import connected_shapes, readable
from planarcount._cli.main import run

import oracle


def drawn(name):
    return nx.from_graph6_bytes(name.encode())


def random_host(seed, n):
    return nx.gnp_random_graph(n, random.Random(seed).choice([0.15, 0.3, 0.5, 0.8]), seed)


def canonical(graph):
    graph = graph.permute_vertices(graph.canonical_permutation())
    return tuple(sorted(graph.get_edgelist()))


def by_igraph(host, k):
    whole = igraph.Graph.from_networkx(host)
    parts = map(whole.induced_subgraph, combinations(range(len(host)), k))
    return Counter(canonical(part) for part in parts if part.is_connected())


def by_class(counts):
    return Counter({canonical(igraph.Graph.from_networkx(drawn(name))): n for name, n in counts.items() if n})


@pytest.mark.parametrize(("k", "shapes"), [(3, 2), (4, 6), (5, 21), (6, 112), (7, 853)])
def test_every_connected_shape_has_a_key(k, shapes):  # OEIS A001349
    counts = pc.census(nx.empty_graph(0), k)
    assert list(counts.values()) == [0] * shapes
    assert all(len(drawn(name)) == k and nx.is_connected(drawn(name)) for name in counts)
    assert len(by_class(dict.fromkeys(counts, 1))) == shapes
    assert list(counts) == sorted(counts, key=lambda name: (drawn(name).size(), name))


@pytest.mark.parametrize(("k", "step"), [(3, 1), (4, 1), (5, 1), (6, 7), (7, 150)])
def test_a_name_is_the_greatest_of_its_numberings(k, step):
    for shape in connected_shapes(k)[::step]:
        graph = drawn(shape.name)

        def bits(order, graph=graph):
            return [graph.has_edge(order[a], order[b]) for b in range(k) for a in range(b)]

        assert bits(range(k)) == max(map(bits, permutations(range(k))))


@pytest.mark.parametrize("k", [3, 4, 5])
@pytest.mark.parametrize("seed", range(4))
def test_counts_equal_the_oracle(k, seed):
    host = random_host(seed, 7)
    counts = pc.census(host, k)
    assert counts == {name: oracle.count(host, drawn(name), induced=True) for name in counts}


@pytest.mark.parametrize("k", range(3, 8))
@pytest.mark.parametrize("seed", range(8))
def test_counts_equal_a_listing_of_all_sets(k, seed, monkeypatch):
    monkeypatch.setattr(growing, "_HUB_DEGREE", seed)
    monkeypatch.setattr(growing, "_TASK_SECONDS", 10.0 ** -(2 * seed))
    host = random_host(seed, 12)
    assert by_class(pc.census(host, k, workers=1 + seed % 3)) == by_igraph(host, k)


def test_run_options(tmp_path):
    expected = pc.census("grid:30x30", 6)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert pc.census("grid:30x30", 6, executor=pool, checkpoint=tmp_path / "kept") == expected
    assert pc.census("grid:30x30", 6, checkpoint=tmp_path / "kept") == expected
    for host, k in (("grid:30x30", 5), ("grid:30x31", 6)):
        with pytest.raises(pc.InputError, match="another query"):
            pc.census(host, k, checkpoint=tmp_path / "kept")
    with pytest.raises(pc.LimitReached):
        pc.census(nx.gnp_random_graph(300, 0.5, 1), 7, time_limit=0.2)


def test_direction_is_ignored_with_a_warning(recwarn):
    host = nx.cycle_graph(3, nx.DiGraph)
    assert pc.census(host, 3, directed=False) == pc.census(nx.complete_graph(3, nx.DiGraph), 3) == {"Bo": 0, "Bw": 1}
    assert not recwarn
    with pytest.warns(pc.InputWarning, match="one-way"):
        assert pc.census(host, 3) == {"Bo": 0, "Bw": 1}
    with pytest.raises(pc.InputError, match="ignores direction"):
        pc.census(host, 3, directed=True)


@pytest.mark.parametrize("k", [2, 8, -1, 4.0, "5", True, None])
def test_other_sizes_are_refused(k):
    with pytest.raises(pc.InputError, match="3 to 7"):
        pc.census("path:9", k)


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("triangle", nx.complete_graph(3)),
        ("path:3", nx.path_graph(3)),
        ("star:3", nx.star_graph(3)),
        ("cycle:4", nx.cycle_graph(4)),
        ("clique:4", nx.complete_graph(4)),
        ("paw", nx.tadpole_graph(3, 1)),
        ("diamond", nx.diamond_graph()),
        ("bull", nx.bull_graph()),
        ("house", nx.house_graph()),
        ("tadpole", nx.tadpole_graph(3, 2)),
        ("banner", nx.tadpole_graph(4, 1)),
        ("butterfly", nx.windmill_graph(2, 3)),
        ("gem", nx.complement(nx.disjoint_union(nx.path_graph(4), nx.empty_graph(1)))),
        ("dart", nx.complement(nx.disjoint_union(nx.tadpole_graph(3, 1), nx.empty_graph(1)))),
        ("cricket", nx.complement(nx.disjoint_union(nx.diamond_graph(), nx.empty_graph(1)))),
        ("kite", nx.complement(nx.Graph([(0, 1), (0, 2), (0, 3), (3, 4)]))),
        ("sun", nx.complement(nx.corona_product(nx.cycle_graph(3), nx.empty_graph(1)))),
        ("net", nx.corona_product(nx.cycle_graph(3), nx.empty_graph(1))),
        ("domino", nx.ladder_graph(3)),
        ("prism", nx.circular_ladder_graph(3)),
        ("octahedron", nx.octahedral_graph()),
        ("K3,4", nx.complete_bipartite_graph(3, 4)),
        ("wheel with 6 spokes", nx.wheel_graph(7)),
    ],
)
def test_readable_names(name, graph):
    assert [readable(key) for key, count in pc.census(graph, len(graph)).items() if count] == [name]


@pytest.mark.parametrize(("k", "leaves"), [(3, 200), (4, 200), (5, 60), (6, 3000)])
def test_a_star(k, leaves):
    found = {readable(name): n for name, n in pc.census(f"star:{leaves}", k, time_limit=300).items() if n}
    assert found == {"path:3" if k == 3 else f"star:{k - 1}": comb(leaves, k - 1)}


@pytest.mark.parametrize("k", range(3, 7))
def test_counting_by_shape_agrees_with_growing(k, monkeypatch, tmp_path):
    host = nx.compose(nx.wheel_graph(14), nx.gnp_random_graph(7, 0.8, k))
    grown = pc.census(host, k)
    monkeypatch.setattr(api, "_plan", lambda host, k: {"method": "by shape"})
    monkeypatch.setattr(growing, "job", None)
    assert pc.census(host, k, checkpoint=tmp_path / "kept") == grown


@pytest.mark.parametrize("k", range(3, 8))
def test_copies_in_a_clique_leave_only_the_clique_induced(k):
    shapes = [igraph.Graph(shape.edges) for shape in connected_shapes(k)]
    copies = [perm(9, k) // shape.count_automorphisms() for shape in shapes]
    assert by_shape.induced_counts(k, copies) == [0] * (len(shapes) - 1) + [comb(9, k)]


def test_the_command(capsys):
    assert run(["census", "grid:3x3", "4"]) == 0
    output, errors = capsys.readouterr()
    assert output == "Cq path:4\t24\nCs star:3\t8\nCr cycle:4\t4\nC{ paw\t0\nC} diamond\t0\nC~ clique:4\t0\n"
    assert errors.startswith("counted induced copies") and errors.count("\n") == 1
    assert run(["census", "path:3", "8"]) == 2


def test_the_command_on_a_file_of_several_graphs(capsys, tmp_path):
    (tmp_path / "two.g6").write_text("Bw\nCr\n")
    for _ in range(2):
        assert run(["census", str(tmp_path / "two.g6"), "3", "--json", "--checkpoint", str(tmp_path / "kept")]) == 0
        first, second = map(json.loads, capsys.readouterr().out.splitlines())
        assert first == {"census": {"Bo": "0", "Bw": "1"}, "names": {"Bo": "path:3", "Bw": "triangle"}}
        assert second["census"] == {"Bo": "4", "Bw": "0"}
