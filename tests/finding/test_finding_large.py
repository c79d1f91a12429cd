"""Hosts and patterns that backtracking cannot take. Copies are checked here with networkx, apart from the package."""

import random
from itertools import islice

import networkx as nx
import numpy as np
import pytest

import planarcount as pc
from planarcount._cli.main import run
from planarcount._finding.buckets import Buckets
from planarcount._finding.check import Checker
from planarcount._finding.events import Bound, Means
from planarcount._finding.independent import largest_set
from planarcount._finding.matchings import mates
from planarcount._goals import SAMPLE
from planarcount._graph.csr import Csr
from planarcount._job import InlineRun
from planarcount._native import Control
from planarcount._question.question import Question

import oracle

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

SEEDS = [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 2)) for seed in range(40)]


def renumbered(graph, seed=1):
    graph = nx.Graph(list(pc.Graph(graph).edges)) if isinstance(graph, str) else graph
    number = dict(zip(graph, random.Random(seed).sample(range(len(graph)), len(graph)), strict=True))
    return type(graph)(sorted((number[u], number[v]) for u, v in graph.edges))


def as_graph(pattern, directed=False):
    if not isinstance(pattern, str):
        return pattern
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(pc.Graph(pattern).vertices)
    graph.add_edges_from(pc.Graph(pattern, directed=directed).edges)
    return graph


def assert_copy(copy, host, pattern, induced=False, pin=None, directed=False):
    induced = induced or "independent" in str(pattern)
    pattern = as_graph(pattern, directed)
    assert copy.keys() == set(pattern) and len(set(copy.values())) == len(pattern)
    assert all(host.has_edge(copy[p], copy[q]) for p, q in pattern.edges)
    assert not induced or host.subgraph(copy.values()).number_of_edges() == pattern.number_of_edges()
    assert all(copy[p] == v for p, v in (pin or {}).items())


def csr_of(graph):
    return Csr.from_edges(len(graph), *(np.array([edge[side] for edge in graph.edges], np.int32) for side in (0, 1)))


def means():
    return Means(InlineRun(Control(), 1 << 30))


def one_way_streets(side):
    graph = nx.DiGraph()
    for line in range(side):
        for step in range(side - 1):
            graph.add_edge(*[(line, step), (line, step + 1)][:: -1 if line % 2 else 1])
            graph.add_edge(*[(step, line), (step + 1, line)][:: 1 if line % 2 else -1])
    return graph


def one_way_torus(side):
    cells = [(r, c) for r in range(side) for c in range(side)]
    return nx.DiGraph([((r, c), head) for r, c in cells for head in (((r + 1) % side, c), (r, (c + 1) % side))])


def grid_with_a_diagonal(side):
    graph = nx.grid_2d_graph(side, side)
    graph.add_edge((7, 7), (8, 8))
    return graph


PLENTIFUL = [
    ("grid:20x20", "cycle:400", {}),
    ("grid:21x21", "path:441", {}),
    ("triangular:25x25", "cycle:301", {"pin": {0: 17}}),
    ("triangular:25x25", "cycle:120", {"pin": {0: 17, 50: 300}}),
    ("triangular:25x25", "path:625", {"pin": {0: 17, 624: 300}}),
    ("honeycomb:30x30", "cycle:150", {"induced": True}),
    ("grid:30x30", "path:200", {"induced": True}),
    (grid_with_a_diagonal(40), "cycle:61", {}),
    (one_way_streets(20), "cycle:200", {"directed": True}),
    (one_way_torus(12), "cycle:144", {"directed": True}),
    (nx.random_regular_graph(3, 500, seed=1), "cycle:500", {"pin": {0: 7}}),
    ("torus:21x22", "matching:231", {}),
    ("grid:30x30", "matching:150", {"induced": True}),
    ("triangular:30x30", "independent-set:290", {}),
    ("triangular:30x30", "triangles:285", {}),
    ("grid:20x20", "40*path:10", {}),
    ("grid:30x30", "40*cycle:4+3*cycle:30+10*path:15+matching:100", {}),
    ("grid:24x24", "grid:24x24", {}),
    ("triangular:40x40", nx.random_labeled_tree(80, seed=1), {}),
    (nx.random_labeled_tree(1500, seed=2), renumbered(nx.random_labeled_tree(1500, seed=2), 3), {}),
]


@pytest.mark.parametrize(("host", "pattern", "options"), PLENTIFUL, ids=lambda value: str(value)[:20])
def test_a_copy_is_found_in_a_renumbered_host(host, pattern, options):
    host = renumbered(host)
    assert_copy(pc.find(host, pattern, time_limit=60, **options), host, pattern, **options)


@pytest.mark.parametrize("pattern", ["cycle:120", "matching:200", "independent-set:150"])
def test_the_same_call_gives_the_same_copy_and_a_list_starts_with_distinct_ones(pattern):
    host = renumbered("grid:20x20")
    assert pc.find(host, pattern) == pc.find(host, pattern)
    copies = list(islice(pc.matches(host, pattern, time_limit=60), 20))
    for copy in copies:
        assert_copy(copy, host, pattern)
    assert len({oracle.copy_of(copy, as_graph(pattern)) for copy in copies}) == 20


def test_a_list_that_the_hunt_starts_is_finished_without_a_repeat():
    host = renumbered("grid:4x5")
    for pattern in ("matching:10", "cycle:20"):
        copies = [oracle.copy_of(copy, as_graph(pattern)) for copy in pc.matches(host, pattern)]
        assert len(copies) == len(set(copies)) == {"matching:10": 95, "cycle:20": 14}[pattern]


@pytest.mark.parametrize("seed", SEEDS)
def test_blossoms_match_as_many_as_networkx(seed):
    rng = random.Random(seed)
    for _ in range(40):
        n = rng.randint(2, 70)
        graph = nx.gnm_random_graph(n, int(n * rng.uniform(0.8, 2)), seed=rng.randrange(10**6))
        graph = nx.random_regular_graph(3, 2 * n, seed=rng.randrange(10**6)) if rng.random() < 0.2 else graph
        mate = mates(csr_of(graph), Control()).tolist()
        assert all(w < 0 or (mate[w] == v and graph.has_edge(v, w)) for v, w in enumerate(mate))
        assert sum(w >= 0 for w in mate) == 2 * len(nx.max_weight_matching(graph, maxcardinality=True))


@pytest.mark.parametrize("seed", SEEDS)
def test_largest_independent_sets_are_those_of_networkx(seed):
    rng = random.Random(seed)
    for _ in range(25):
        n = rng.randint(5, 32)
        graph = nx.gnm_random_graph(n, int(n * rng.uniform(1, 3.5)), seed=rng.randrange(10**6))
        size = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
        events = list(largest_set(csr_of(graph), means()))
        by_buckets = Buckets(csr_of(graph), np.array(sorted(graph, key=graph.degree), np.int32)) if n < 20 else None
        sets = [event for event in events if isinstance(event, list)] + (
            [by_buckets.solve(means()).tolist()] if by_buckets else []
        )
        assert not any(graph.subgraph(vertices).edges for vertices in sets)
        assert len(sets[-1]) == max(map(len, sets)) == size
        assert min(event.sizes[-1] for event in events if isinstance(event, Bound)) == size


@pytest.mark.parametrize("seed", SEEDS)
def test_trees_lie_in_trees_where_networkx_finds_them(seed):
    rng = random.Random(seed)
    for _ in range(10):
        host, pattern = (
            nx.random_labeled_tree(rng.randint(*n), seed=rng.randrange(10**6)) for n in [(25, 45), (17, 19)]
        )
        if rng.random() < 0.5:
            pattern = renumbered(host.subgraph(list(nx.dfs_preorder_nodes(host, 0))[:20]))
        copy = pc.find(host, pattern)
        assert (copy is not None) == nx.isomorphism.GraphMatcher(host, pattern).subgraph_is_isomorphic()


@pytest.mark.parametrize(
    ("host", "pattern", "options", "vertices"),
    [
        ("grid:21x21", "matching", {}, 440),
        ("grid:21x21", "independent-set", {}, 221),
        ("grid:21x21", "cycle", {}, 440),
        ("grid:7x7", "path", {"induced": True}, 33),
        ("torus:7x7", "independent-set", {}, 21),  # each row is a cycle of 7, and so has at most 3
        (nx.petersen_graph(), "cycle", {}, 9),
        (nx.dodecahedral_graph(), "independent-set", {}, 8),
    ],
)
def test_known_largest_copies(host, pattern, options, vertices):
    assert len(pc.find(renumbered(host), pattern, only="max", time_limit=60, **options)) == vertices


@pytest.mark.parametrize("pattern", ["independent-set", "matching", "triangles", "cycle", "path"])
@pytest.mark.parametrize("induced", [False, True])
def test_tables_that_keep_only_the_largest_parts_count_as_the_whole_series_does(pattern, induced):
    host = renumbered("triangular:4x6")
    host.remove_edges_from(random.Random(1).sample(list(host.edges), 9))
    size, copies = max(pc.count_by_size(host, pattern, induced=induced).items())
    options = {"induced": induced, "method": "tables"}
    assert pc.count(host, pattern, only="max", **options) == copies
    expected = pc.count_by_vertex(host, f"{pattern}:{size}", **options)
    assert pc.count_by_vertex(host, pattern, only="max", **options) == expected


def test_the_shortest_cycle_may_be_long():
    host = renumbered(nx.Graph([*nx.cycle_graph(90).edges, *nx.path_graph([0, *range(90, 120), 40]).edges]))
    assert len(pc.find(host, "cycle", only="min")) == 71
    assert pc.count(host, "cycle", only="min") == 1


def test_a_limit_tells_the_best_size_found_and_the_bound():
    with pytest.raises(pc.LimitReached, match=r"largest copy found has the size \d+, and .* none is larger than \d+"):
        pc.find(nx.random_regular_graph(6, 300, seed=1), "independent-set", only="max", time_limit=1)


def test_only_is_checked():
    with pytest.raises(pc.InputError, match="only is 'max', 'min' or None"):
        pc.count("grid:3x3", "cycle", only="largest")


@pytest.mark.parametrize(
    ("pattern", "options", "images", "fault"),
    [
        ("path:3", {}, [0, 1, 2], None),
        ("path:3", {}, [0, 1], "the size is wrong"),
        ("path:3", {}, [0, 1, 9], "a vertex is not the host's"),
        ("path:3", {}, [0, 1, 0], "a vertex is used twice"),
        ("path:3", {}, [0, 1, 3], "an edge is missing"),
        ("path:3", {"between": (0, 3)}, [0, 1, 2], "a label or a pin is not kept"),
        ("path:3", {"directed": True}, [2, 1, 0], "an edge's direction or label is not kept"),
        ("path:3", {"induced": True}, [0, 1, 2], "a non-edge is not kept"),
        ("path:3", {"monitors": [pc.Monitor([3], 1)]}, [0, 1, 2], "a monitor is not kept"),
    ],
)
def test_the_check_names_each_fault(pattern, options, images, fault):
    (query,) = Question([(0, 1), (1, 2), (0, 2), (2, 3)], pattern, options, SAMPLE).queries
    assert Checker(query).fault(3, np.array([images], np.int32)) == fault


def test_the_command_tells_the_reason_and_hints_at_max(capsys):
    assert run(["find", "grid:30x30", "cycle:41"]) == 1
    assert capsys.readouterr().err.endswith(": the host is bipartite, and the cycle is odd\n")
    assert run(["find", "grid:3x3", "independent-set"]) == 0
    output = capsys.readouterr()
    assert output.out == "\n" and "--max" in output.err
    assert run(["find", "grid:3x3", "independent-set", "--max"]) == 0
    assert capsys.readouterr().out == "0=0 1=2 2=4 3=6 4=8\n"
    assert run(["count", "grid:3x3", "cycle", "--min"]) == 0
    assert capsys.readouterr().out == "4\n"
    assert run(["count", "grid:3x3", "cycle", "--min", "--max"]) == 2
