"""Orbit counts, against brute force and against ORCA."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations, permutations
from math import comb

import networkx as nx
import numpy as np
import orca
import pytest

import planarcount as pc
from planarcount._census import ranked, strips
from planarcount._census.graphlets import counted
from planarcount._census.orbits import GRAPHLETS, NO_ORBIT
from planarcount._census.ranked import Ranked, peeling_order
from planarcount._cli.main import run
from planarcount._inputs.graph import stored_in
from planarcount._runtime import Settings

import hosts

COLUMNS = {(4, "vertex"): 15, (5, "vertex"): 73, (4, "edge"): 12, (5, "edge"): 68}


@cache
def numbered_graphlets():
    """For every numbering of every graphlet, the orbit of each vertex and edge."""
    found = {}
    for graphlet in GRAPHLETS:
        for image in permutations(range(graphlet.size)):
            edges = [tuple(sorted((image[u], image[v]))) for u, v in graphlet.edges]
            orbits = (
                dict(zip(image, graphlet.vertex_orbits, strict=True)),
                dict(zip(edges, graphlet.edge_orbits, strict=True)),
            )
            assert found.setdefault((graphlet.size, frozenset(edges)), orbits) == orbits
    return found


def brute_force(host):
    """For k = 5, by vertex and by edge. The vertices are 0, 1, ..."""
    rows = {edge: row for row, edge in enumerate(host.edges)}
    tables = {"vertex": np.zeros((len(host.vertices), 73), int), "edge": np.zeros((len(rows), 68), int)}
    for size in range(2, 6):
        for chosen in combinations(host.vertices, size):
            edges = frozenset((i, j) for i, j in combinations(range(size), 2) if (chosen[i], chosen[j]) in rows)
            of_vertices, of_edges = numbered_graphlets().get((size, edges), ({}, {}))
            for i, orbit in of_vertices.items():
                tables["vertex"][chosen[i], orbit] += 1
            for (i, j), orbit in of_edges.items():
                tables["edge"][rows[chosen[i], chosen[j]], orbit] += orbit != NO_ORBIT
    return tables


def numbered(graph, seed=0):
    order = random.Random(seed).sample(list(graph), len(graph))
    return pc.Graph(nx.to_scipy_sparse_array(graph, order))


def check_random_host(seed):
    chance = random.Random(seed)
    host = numbered(nx.gnp_random_graph(chance.randint(1, 13), chance.random(), seed))
    wanted = brute_force(host)
    for (k, by), columns in COLUMNS.items():
        found = pc.graphlets(host, k, by)
        assert found.dtype == np.int64
        assert np.array_equal(found, wanted[by][:, :columns]), (seed, k, by)


def test_random_hosts_agree_with_brute_force(monkeypatch):
    for seed in range(40):
        monkeypatch.setattr(ranked, "_NO_HUB", 16 * (seed % 2))
        monkeypatch.setattr(ranked, "_FEW_NEIGHBOURS", 2)
        check_random_host(seed)


@pytest.mark.slow
def test_many_random_hosts_agree_with_brute_force():
    for seed in range(40, 1000):
        check_random_host(seed)


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnp_random_graph(15, 0.6, 1),
        nx.barabasi_albert_graph(30, 3, 1),
        nx.wheel_graph(19),
        nx.complete_bipartite_graph(3, 12),
        nx.complete_multipartite_graph(1, 1, 13),
        hosts.apollonian(3),
    ],
)
def test_every_column_is_orcas(graph):
    host = numbered(graph)
    for k, by in COLUMNS:
        count = orca.orca_nodes if by == "vertex" else orca.orca_edges
        wanted = count(np.array(host.edges), num_nodes=len(graph), graphlet_size=k)
        assert np.array_equal(pc.graphlets(host, k, by), wanted), (k, by)


def test_the_sums_are_those_of_a_census():
    host = pc.Graph(hosts.apollonian(5))
    sums = pc.graphlets(host, 5).sum(axis=0)
    copies = [sums[list(set(g.vertex_orbits))].sum() // 5 for g in GRAPHLETS if g.size == 5]
    assert sorted(copies) == sorted(pc.census(host, 5).values())


@pytest.mark.parametrize(("k", "by"), COLUMNS)
def test_strips_give_the_same_table(k, by, monkeypatch, tmp_path):
    parts = [hosts.streets(4, 40, 1, diagonals=0.5), nx.empty_graph(3), nx.wheel_graph(20), nx.path_graph(30)]
    host = numbered(nx.disjoint_union_all(parts))
    whole = pc.graphlets(host, k, by)
    monkeypatch.setattr(strips, "LEAST_SLOTS", 20)
    monkeypatch.setattr(strips, "STRIP_OVER_MARGINS", 0.2)
    assert len(strips.plan(stored_in(host).csr, k)["strips"]) > 5
    assert np.array_equal(pc.graphlets(host, k, by, workers=2, checkpoint=tmp_path / "kept"), whole)
    with ThreadPoolExecutor(2) as executor:
        assert np.array_equal(pc.graphlets(host, k, by, executor=executor), whole)
    monkeypatch.setattr(strips._Count, "__call__", None)
    assert np.array_equal(pc.graphlets(host, k, by, checkpoint=tmp_path / "kept"), whole)
    with pytest.raises(pc.InputError, match="another query"):
        pc.graphlets(host, k, "edge" if by == "vertex" else "vertex", checkpoint=tmp_path / "kept")


@pytest.mark.parametrize("graph", [hosts.apollonian(7), nx.wheel_graph(500), nx.complete_bipartite_graph(2, 500)])
def test_no_vertex_has_many_neighbours_above_it(graph):
    csr = stored_in(numbered(graph)).csr
    host = Ranked.of(csr.induced_slots(peeling_order(csr))[0])
    assert (host.start[1:] - host.above).max() <= 10


def test_counts_past_a_word_are_python_ints(monkeypatch):
    leaves = 130_000
    monkeypatch.setattr(strips, "STRIP_OVER_MARGINS", 0)
    monkeypatch.setattr(strips, "LEAST_SLOTS", 1000)
    table = pc.graphlets(f"path:1000+star:{leaves}", 5)
    assert table.dtype == object
    assert comb(leaves, 4) > 2**63
    centre, leaf = ({orbit: count for orbit, count in enumerate(table[v]) if count} for v in (1000, -1))
    assert centre == {0: leaves, 2: comb(leaves, 2), 7: comb(leaves, 3), 23: comb(leaves, 4)}
    assert leaf == {0: 1, 1: leaves - 1, 6: comb(leaves - 1, 2), 22: comb(leaves - 1, 3)}


@pytest.mark.slow
def test_the_stars_at_a_hub_may_pass_a_word_for_k_4():
    leaves = 3_900_000
    low, excess = counted([stored_in(pc.Graph(f"star:{leaves}"))], 4, "vertex", Settings())
    assert excess.tolist() == [[0, 7, comb(leaves, 3) >> 63]]
    assert low[0, 7] == comb(leaves, 3) % 2**63


def test_counts_that_fit_a_word_are_int64_though_the_steps_to_them_do_not():
    n = 70_000
    table = pc.graphlets(np.column_stack((np.repeat([0, 1], n), np.tile(np.arange(2, n + 2), 2))), 5)
    assert table.dtype == np.int64
    assert table[0, [8, 23, 38, 50]].tolist() == [comb(n, 2), comb(n, 4), 0, comb(n, 3)]


def test_a_host_without_vertices_or_edges():
    assert pc.graphlets("path:0", 5).shape == (0, 73)
    assert pc.graphlets("independent-set:3", 4, "edge").shape == (0, 12)
    assert pc.graphlets("independent-set:3", 4).tolist() == [[0] * 15] * 3


def test_direction_is_ignored_and_each_arc_has_its_edges_row():
    host = pc.Graph(nx.DiGraph([(1, 0), (1, 2), (2, 1), (3, 2)]))
    plain = pc.graphlets(host, 4, "edge", directed=False)
    with pytest.warns(pc.InputWarning, match="one-way"):
        assert np.array_equal(pc.graphlets(host, 4, "edge"), plain[[0, 1, 1, 2]])
    with pytest.raises(pc.InputError, match="ignore direction"):
        pc.graphlets(host, 4, directed=True)


@pytest.mark.parametrize(("k", "by"), [(3, "vertex"), (6, "edge"), (4.0, "vertex"), ("5", "vertex"), (4, "host")])
def test_other_sizes_and_rows_are_refused(k, by):
    with pytest.raises(pc.InputError, match=r"4 or 5|'vertex' or 'edge'"):
        pc.graphlets("path:9", k, by)


def test_a_limit_is_no_table():
    with pytest.raises(pc.LimitReached):
        pc.graphlets("clique:300", 5, time_limit=0.2)


def test_the_command(tmp_path, capsys):
    (tmp_path / "g.csv").write_text("from,to\na,b c\nb c,d\nd,a\nd,e\n")
    host = pc.read(tmp_path / "g.csv")
    for by, flags, names in (("vertex", [], [(v,) for v in host.vertices]), ("edge", ["--by-edge"], host.edges)):
        rows = [list(map(str, row)) for row in pc.graphlets(host, 4, by)]
        assert run(["graphlets", str(tmp_path / "g.csv"), "4", *flags]) == 0
        printed = [line.split("\t") for line in capsys.readouterr().out.splitlines()]
        assert printed == [[*name, *row] for name, row in zip(names, rows, strict=True)]
        assert run(["graphlets", str(tmp_path / "g.csv"), "4", "--json", *flags]) == 0
        result = json.loads(capsys.readouterr().out)[f"by_{by}"]
        assert [row[-1] for row in (result if flags else result.items())] == rows


def test_the_command_prints_long_counts(capsys):
    assert run(["graphlets", "path:300+star:130000", "5", "-q"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.partition("\t")[0] for line in lines] == list(map(str, range(130_301)))
    assert lines[300].split("\t")[1 + 23] == str(comb(130_000, 4))


@pytest.mark.parametrize("flags", [[], ["--by-edge"], ["--by-edge", "--json"]])
def test_the_graphs_of_a_file_give_the_same_together_as_alone(flags, tmp_path, capsys):
    graphs = [nx.gnp_random_graph(n, 0.5, n) for n in (7, 1, 0, 20, 3, 9)]
    (tmp_path / "g.g6").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs) + b"Gx\n")
    printed = []
    for alone in ([], ["--time-limit", "600"]):
        assert run(["graphlets", str(tmp_path / "g.g6"), "5", *flags, *alone]) == 2
        printed.append(capsys.readouterr())
        assert "line 7" in printed[-1].err
    assert printed[0].out == printed[1].out
    assert printed[0].out.count("\n") >= len(graphs)
