"""Weights, factors and edges: exactness, refusals, output, checkpoints, and samples in proportion."""

import json
import pickle
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import islice

import networkx as nx
import pytest
from scipy.stats import chisquare

import planarcount as pc
from planarcount._api.solving import _digest
from planarcount._goals import TOTAL
from planarcount._question.question import Question
from planarcount._shrink import shrink

import oracle
from routes import answers

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def grid(rows, columns):
    host = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))
    for v in host:
        host.nodes[v].update(w=v % 3, f=1 + v % 2)
    for u, v, data in host.edges(data=True):
        data.update(w=1 + (u * v + u) % 7, f=(0.5, 1, 1.5)[(u + v) % 3], fine=1 + (u * 7919 + v) % 1009 / 1013)
    return host


def test_a_decimal_is_what_it_says(tmp_path):
    path = tmp_path / "host.csv"
    path.write_text("source,target,w\na,b,0.1\nb,c,0.2\nc,d,0.30000000000000000001\n")
    assert pc.count(path, "path", edge_weight="w", weight_range=(0.3, 0.3)) == 1
    assert pc.find(path, "path:2", edge_weight="w", only="max").weight == Decimal("0.30000000000000000001")
    assert pc.count_by_weight(path, "path:2", edge_weight="w", weight_unit=0.25) == {0: 1, Decimal("0.25"): 2}


def test_parallel_edges_and_opposite_arcs():
    host = nx.MultiDiGraph([(0, 1, {"w": 5}), (0, 1, {"w": 3}), (1, 0, {"w": 4})])
    assert pc.count_by_weight(host, "path:2", edge_weight="w", directed=True) == {3: 1, 4: 1}
    assert pc.count_by_weight(host, "cycle:2", edge_weight="w", directed=True) == {7: 1}
    assert pc.count_by_weight(host, "path:2", edge_weight="w") == {3: 1}
    assert pc.count(host, "cycle:2", edge_factor="w", directed=True) == 32
    assert pc.count(host, "path:2", edge_factor="w") == 12
    assert pc.count_by_edge(host, "path:2") == {(0, 1): 1}


def test_products_neither_overflow_nor_cancel():
    assert pc.count("path:400", "path:400", vertex_factor=1e-30) == Decimal("1e-12000")
    assert pc.count("path:400", "path:400", vertex_factor=1e30) == 10**12000
    star = [(0, 1, {"f": 1e20}), (0, 2, {"f": -1e20}), (0, 3, {"f": 1e-20})]
    assert pc.count(star, "path:2", edge_factor="f") == Decimal("1e-20")


@pytest.mark.parametrize(
    ("pattern", "size"),
    [("clique:2", 2), ("star:3", 3), ("matching:1", 1), ("2*path:3", 2), ("cycle:4+matching:2", 1), ("grid:2x3", 6)],
)
def test_the_weight_is_the_size_by_default(pattern, size):
    assert pc.find("grid:3x3", pattern).weight == size
    assert pc.count_by_weight("grid:3x3", pattern) == {size: pc.count("grid:3x3", pattern)}


def test_edges_come_in_the_order_of_the_graph():
    graph = pc.Graph([("c", "a"), ("a", "b"), ("b", "c"), ("d", "a")])
    assert list(pc.count_by_edge(graph, "cycle")) == graph.edges
    arcs = pc.Graph([("c", "a"), ("a", "b"), ("b", "c"), ("a", "c")], directed=True)
    assert list(pc.count_by_edge(arcs, "cycle", directed=True)) == arcs.edges


def test_a_copy_that_a_library_rebuilt_by_its_type_pickles():
    copy = pc.find("path:3", "path:2")
    assert pickle.loads(pickle.dumps(type(copy)(copy.items()))) == copy


def test_a_copy_is_a_dict_that_pickles():
    copy = pc.find(grid(2, 2), "cycle:4", edge_weight="w")
    again = pickle.loads(pickle.dumps(copy))
    assert isinstance(again, pc.Copy) and again == dict(copy)
    assert (again.edges, again.weight) == (copy.edges, copy.weight)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edge_weight": "gap"}, "the edge from 'b' to 'c' has no weight 'gap'"),
        ({"edge_factor": "text"}, "the edge from 'a' to 'b' has 'far' as its factor 'text'"),
        ({"vertex_weight": "w"}, "no vertex of the host has the attribute 'w'"),
        ({"weight_unit": 2}, "none are named"),
        ({"edge_weight": "w", "weight_unit": 0}, "above 0"),
        ({"weight_range": (3, 2)}, "from low to high"),
        ({"weight_range": ("a", 2)}, "an end of weight_range"),
        ({"weight_range": 3}, "is a pair"),
        ({"with_edges": [("a", "c")]}, "has no edge from 'a' to 'c'"),
        ({"without_edges": ("a", "b")}, "list of pairs"),
        ({"vertex_factor": float("nan")}, "finite number"),
        ({"edge_factor": "w"}, "negative factor"),
    ],
)
def test_refusals(options, message):
    host = [("a", "b", {"w": 1, "gap": 1, "text": "far"}), ("b", "c", {"w": -1, "text": 2})]
    with pytest.raises(pc.InputError, match=message):
        pc.sample(host, "path", **options)


def test_too_long_a_series_is_refused_with_a_unit():
    with pytest.raises(pc.LimitReached, match=r"weight_unit=0\.00\d+ "):
        pc.count_by_weight(grid(11, 11), "cycle", edge_weight="fine")


def test_listing_in_order_goes_through_many_bands():
    host = grid(3, 4)
    weights = [copy.weight for copy in pc.matches(host, "path:2-6", edge_weight="fine")]
    ordered = pc.matches(host, "path:2-6", edge_weight="fine", order="max")
    assert [copy.weight for copy in ordered] == sorted(weights, reverse=True)
    assert [copy.weight for copy in islice(pc.matches("grid:4x4", "cycle", order="max"), 7)] == [16] * 6 + [14]


def test_marks_follow_a_shrunk_host():
    host = grid(3, 3)
    host.add_edge(-1, 0, w=9, f=2)
    host = nx.relabel_nodes(host, str)
    query = Question(host, "cycle", {"edge_factor": "f", "with_edges": [("0", "1")]}, TOTAL).queries[0]
    shrunk = shrink(query)
    part, kept = shrunk.query.host, shrunk.vertices
    slots = query.host.slots(kept[part.sources()], kept[part.target])
    assert part.n == 9 and part.slot_factor.tolist() == query.host.slot_factor[slots].tolist()
    assert part.forced.tolist() == query.host.forced[slots].tolist()
    with pytest.raises(AssertionError):
        replace(query.host, start=part.start, target=part.target)


def test_checkpoints_tell_the_questions_apart(tmp_path):
    host = grid(3, 3)
    ranged = {"edge_weight": "w", "weight_range": (0, 20)}
    questions = [
        *({}, {"spanning": True}, {"with_edges": [(0, 1)]}, {"with_edges": [(1, 2)]}, {"without_edges": [(0, 1)]}),
        *(ranged, ranged | {"weight_range": (0, 21)}, ranged | {"vertex_weight": "w"}, ranged | {"weight_unit": 2}),
        *(ranged | {"only": "max"}, ranged | {"only": "min"}),
        *({"edge_factor": "f"}, {"edge_factor": "w"}, {"edge_factor": 2}, {"edge_factor": 0.5}, {"vertex_factor": 2}),
    ]
    assert len({_digest(Question(host, "path", options, TOTAL).queries) for options in questions}) == len(questions)
    for _ in range(2):
        assert pc.count_by_weight(host, "cycle", checkpoint=tmp_path / "run", **ranged) == pc.count_by_weight(
            host, "cycle", **ranged
        )


@pytest.mark.parametrize(
    ("pattern", "options"),
    [
        ("matching", {"edge_factor": "f"}),
        ("independent-set", {"vertex_factor": "f"}),
        ("matching", {"edge_factor": 0.5}),
        ("path", {"vertex_factor": "f", "edge_factor": 0.7, "edge_weight": "w", "weight_range": (4, 12)}),
    ],
)
def test_samples_are_in_proportion(pattern, options):
    host = grid(2, 3)
    parts = oracle.host_edges(host, False)

    def key(copy):
        return frozenset(copy.values()), frozenset(map(frozenset, copy.edges))

    chances = {
        key(copy): oracle.product(host, *key(copy), parts, **options) for copy in pc.matches(host, pattern, **options)
    }
    draws, total = 600, sum(chances.values())
    for route, copies in answers(pc.sample, host, pattern, draws, seed=1, **options).items():
        drawn = Counter(map(key, copies))
        expected = [float(draws * chance / total) for chance in chances.values()]
        assert chisquare([drawn[each] for each in chances], expected).pvalue > 1e-4, route


def test_the_commands(tmp_path):
    path = tmp_path / "host.csv"
    path.write_text("source,target,w\na,b,-1\nb,c,2.5\n")

    def run(command, *flags):
        words = [sys.executable, "-m", "planarcount", command, str(path), "path", "--edge-weight", "w", *flags]
        return subprocess.run(words, capture_output=True, text=True, check=True).stdout

    assert run("count", "--by-weight", "--weight-range", "-inf", "2", "--edge-factor", "0.5") == "-1\t0.5\n1.5\t0.25\n"
    assert run("count", "--by-edge", "--with-edge", "b", "a") == "a\tb\t2\nb\tc\t1\n"
    assert run("list", "--order", "min", "--limit", "1", "--edges") in ("a b\n\n", "b a\n\n")
    found = json.loads(run("find", "--max", "--edges", "--json"))
    assert sorted(found["vertices"]) == ["b", "c"]
    assert found == {"vertices": found["vertices"], "edges": [found["vertices"]], "weight": "2.5"}
