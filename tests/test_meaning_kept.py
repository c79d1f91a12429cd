"""Labels, direction, regions and limits are never dropped in silence."""

import itertools
import os
import random
import subprocess
import sys
import warnings
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import planarcount as pc
from planarcount._cli.main import run

pytestmark = pytest.mark.filterwarnings("error")

ROAD = [(0, 1, {"kind": "a"}), (1, 2, {"kind": "b"}), (2, 3, {"kind": "b"})]


@pytest.mark.parametrize("pattern", ["path:2", [(0, 1, "a")], [(0, 1, {"Kind": "a"})], [(0, 1, {"kind": None})]])
def test_a_label_that_the_pattern_lacks_is_announced(pattern):
    with pytest.warns(pc.InputWarning, match="no edge of the pattern has the attribute 'kind'"):
        assert pc.count(ROAD, pattern, edge_label="kind") == 3


@pytest.mark.parametrize(
    ("present", "wanted"),
    [(2.0, 2), ("2.0", 2), ("2", 2.0), (2.5, "2.5"), ("2.50", 2.5), (np.float32(0.1), 0.1), (0.1, Decimal("0.1"))],
)
def test_one_decimal_in_two_types_is_one_label(present, wanted):
    assert pc.count([(0, 1, {"k": present}), (1, 2, {"k": 7})], [(0, 1, {"k": wanted})], edge_label="k") == 1


def test_texts_that_the_host_tells_apart_stay_apart():
    assert pc.count([(0, 1, {"k": "1.1"}), (1, 2, {"k": "1.10"})], [(0, 1, {"k": "1.10"})], edge_label="k") == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.csv", "source,target,weight\n1,2,2.50\n2,3,2.0\n"),
        ("g.csv", "source;target;weight\n1;2;2,5\n2;3;2\n"),
        ("g.txt", "1 2 2.5e+00\n2 3 2e+00\n"),
        ("g.dot", 'graph { 1 -- 2 [weight=2.5]; 2 -- 3 [weight="2.0"] }'),
        ("g.net", "*Vertices 3\n*Edges\n1 2 2.5\n2 3 2.0\n"),
        ("g.col", "p edge 3 2\ne 1 2 2.5\ne 2 3 2.\n"),
    ],
)
def test_decimals_in_files_are_numbers(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert pc.read(tmp_path / name)._stored.listing.edge_data["weight"] == [2.5, 2]


@pytest.mark.parametrize("gap", [pd.NA, pd.NaT, np.nan, None])
def test_a_gap_is_no_label(gap):
    host = [(0, 1, {"k": gap}), (1, 2, {"k": 1}), (2, 3, {"k": 2})]
    assert pc.count(host, [(0, 1, {"k": 1}), (1, 2, {"k": gap})], edge_label="k") == 2


def labelled(graph, rng, share):
    for data in (*graph.nodes.values(), *graph.edges.values()):
        data.update((key, rng.randrange(2)) for key in "ab" if rng.random() < share)
    return graph


@pytest.mark.parametrize("method", ["search", "clusters", "tables"])
def test_several_labels_agree_with_brute_force(method):
    warnings.filterwarnings("ignore", "no .* of the pattern")
    rng, total = random.Random(method), 0
    for _ in range(25):
        host = labelled(nx.wheel_graph(6), rng, 0.95)
        pattern = labelled(
            rng.choice([nx.path_graph(3), nx.cycle_graph(3), nx.Graph([(0, 1), (2, 3)])]).copy(), rng, 0.3
        )
        pin = {0: rng.randrange(6)} if rng.random() < 0.3 else {}
        expected = sum(
            all(image[p] == v for p, v in pin.items())
            and all(data.items() <= host.nodes[image[p]].items() for p, data in pattern.nodes.items())
            and all(
                host.has_edge(image[p], image[q]) and data.items() <= host.edges[image[p], image[q]].items()
                for (p, q), data in pattern.edges.items()
            )
            for image in itertools.permutations(host, len(pattern))
        )
        options = {"vertex_label": ["a", "b"], "edge_label": ("b", "a"), "pin": pin, "method": method}
        assert pc.count(host, pattern, embeddings=True, **options) == expected
        total += expected
    assert total > 50


def test_several_labels_must_meet_on_one_of_two_parallel_edges():
    host = nx.MultiGraph([(0, 1, {"a": 1, "b": 2}), (0, 1, {"a": 2, "b": 1})])
    with pytest.warns(pc.InputWarning, match="merged"):
        graph = pc.Graph(host)
    assert [pc.count(graph, [(0, 1, {"a": 1, "b": b})], edge_label=["a", "b"]) for b in (1, 2)] == [0, 1]


def test_label_flags_may_repeat(tmp_path, capsys):
    (tmp_path / "h.csv").write_text("source,target,a,b\n0,1,x,x\n1,2,x,y\n2,3,y,y\n")
    (tmp_path / "p.csv").write_text("source,target,a,b\n0,1,x,y\n")
    assert (
        run(["count", str(tmp_path / "h.csv"), str(tmp_path / "p.csv"), "--edge-label", "a", "--edge-label", "b"]) == 0
    )
    assert capsys.readouterr().out == "1\n"


def test_a_directed_pattern_in_an_undirected_host_is_announced():
    host, pattern = [(0, 1), (1, 2), (0, 2)], nx.cycle_graph(3, nx.DiGraph)
    with pytest.warns(pc.InputWarning, match="as the host is not directed"):
        assert pc.count(host, pattern) == 1
    assert [pc.count(host, pattern, directed=directed) for directed in (True, False)] == [0, 1]


@pytest.mark.parametrize(
    ("host", "pattern"), [("cycle:4", "grid:5x5"), (nx.path_graph(3), nx.wheel_graph(9)), ("path:4", "clique:4")]
)
def test_a_pattern_larger_than_its_host_is_announced(host, pattern):
    with pytest.warns(pc.InputWarning, match="swapped"):
        assert pc.count(host, pattern) == 0
    assert pc.count(pattern, host) > 0


def test_smaller_sizes_of_a_large_pattern_draw_no_warning():
    assert pc.count_by_size("cycle:4", "path:9")[4] == 4


@pytest.mark.parametrize("method", ["search", "clusters", "tables"])
def test_directed_cycles_of_two(method):
    host = nx.gnp_random_graph(9, 0.5, 1, directed=True)
    pairs = [{u, v} for u, v in host.edges if u < v and host.has_edge(v, u)]
    apart = sum(not one & other for one, other in itertools.combinations(pairs, 2))
    options = {"directed": True, "method": method}
    assert pc.count(host, "cycle:2", **options) == len(pairs) > 3
    assert pc.count(host, "cycle:2", embeddings=True, induced=True, **options) == 2 * len(pairs)
    assert pc.count_by_size(host, "cycle:2", **options) == {2: len(pairs)}
    assert pc.count(host, "2*cycle:2", **options) == pc.count(host, "cycle:2+cycle:2", **options) == apart


def test_a_cycle_of_two_needs_direction():
    assert pc.Graph("cycle:2", directed=True).edges == [(0, 1), (1, 0)]
    assert min(pc.count_by_size(nx.complete_graph(3, nx.DiGraph), "cycle", directed=True)) == 3
    for host, pattern in (("cycle:2", "path:2"), (nx.complete_graph(3, nx.DiGraph), "cycle:2")):
        with pytest.raises(pc.InputError, match="directed=True"):
            pc.count(host, pattern)


INSIDE = {v: v >= 3 for v in (4, 3, 2, 1, 0)}


@pytest.mark.parametrize("region", [INSIDE, pd.Series(INSIDE), dict.fromkeys([3, 4]), nx.path_graph([3, 4]).nodes])
def test_a_region_by_vertex(region):
    assert pc.count_by_region("path:5", "path:2", [region]) == {(0,): 2, (1,): 1, (2,): 1}
    assert pc.Monitor(region).vertices == {3, 4}


@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_a_mask_without_vertices_is_refused(kind):
    with pytest.raises(pc.InputError, match="mask"):
        pc.count_by_region("path:5", "path:2", [kind([False, False, False, True, True])])
    with pytest.warns(pc.InputWarning, match="mask"):
        pc.Monitor(kind([0, 0, 0, 1, 1]))


def test_a_dict_of_parts_is_announced():
    with pytest.warns(pc.InputWarning, match="values are ignored"):
        pc.Monitor({0: "left", 1: "right"})


@pytest.mark.parametrize(
    "call", [lambda host, **limit: pc.count(host, "path:2", **limit), lambda host, **limit: pc.census(host, 3, **limit)]
)
def test_the_time_limit_covers_reading(call):
    reader, writer = os.pipe()
    refused = pytest.raises(pc.LimitReached, match=r"time limit of 0\.05 s .* being read")
    with open(reader, "rb", buffering=0) as stalled, open(writer, "wb"), refused:
        call(stalled, time_limit=0.05)


def test_a_warning_from_reading_points_at_the_caller(tmp_path):
    (tmp_path / "g").write_text("1 2\n2 2\n")
    with pytest.warns(pc.InputWarning, match="loop") as caught:
        pc.count(tmp_path / "g", "path:2", time_limit=60)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("host", "limit"), [("-", "--time-limit=0.1"), ("grid:3000x3000", "--memory-limit=80M")])
def test_the_commands_limits_cover_reading(host, limit):
    command = [sys.executable, "-m", "planarcount", "count", host, "path:2", limit]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        (line,) = process.stderr
        assert process.wait() == 3 and "being read" in line
