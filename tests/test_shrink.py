"""Shrinking keeps every copy, drops what each rule promises, and leaves checkpoints and grids as they are."""

import networkx as nx
import pytest

import planarcount as pc
from planarcount._goals import TOTAL
from planarcount._question.question import Question
from planarcount._shrink import shrink

from cases import random_case

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")


def left(host, pattern, **options):
    """The vertices and edges that shrinking leaves to any of the queries, by their names."""
    question, graph = Question(host, pattern, options, TOTAL), nx.Graph()
    for shrunk in map(shrink, question.queries):
        names, small = [question.host.names[v] for v in shrunk.vertices], shrunk.query.host
        graph.add_nodes_from(names)
        graph.add_edges_from((names[u], names[v]) for u, v in zip(small.sources(), small.target, strict=True))
    return graph


@pytest.mark.parametrize("seeds", [range(200), pytest.param(range(200, 10_000), marks=pytest.mark.slow)])
def test_every_copy_is_left(seeds):
    dropped = 0
    for seed in seeds:
        case = random_case(seed)
        graph, host = left(case.host, case.pattern, **case.options), nx.Graph(case.host)
        for member in case.members.values():
            for f in case.maps(member):
                assert all(v in graph for v in f.values()), seed
                assert all(graph.has_edge(f[p], f[q]) for p, q in member.edges()), seed
        if case.meaning["induced"] and not str(case.pattern).startswith("star"):
            assert len(case.members) > 1 or nx.utils.edges_equal(graph.edges, host.subgraph(graph).edges), seed
        dropped += len(graph) < len(host)
    assert dropped > len(seeds) / 4


# Two squares and a triangle in a row, joined by a bridge and at a vertex, with a tail; and an edge apart.
BEADS = nx.Graph(map(tuple, ["ab", "bc", "cd", "da", "de", "ef", "fg", "gh", "he", "gi", "ij", "jg", "jk", "kl", "xy"]))


@pytest.mark.parametrize(
    ("pattern", "options", "vertices", "edges"),
    [
        ("cycle", {}, "abcdefghij", 11),
        ("cycle", {"induced": True}, "abcdefghij", 12),
        ("cycle:4", {}, "abcdefgh", 8),
        ("cycle:3", {}, "gij", 3),
        ("cycle:5", {}, "", 0),
        ("cycle", {"pin": {0: "g"}}, "efghij", 7),
        ("cycle:4", {"monitors": [pc.Monitor(["a"], 0, 0)]}, "efgh", 4),
        ("cycle:4", {"monitors": [pc.Monitor(["a", "l"], 2, 2)]}, "", 0),
        ("clique:4", {}, "", 0),
        ("2*cycle:3", {}, "", 0),
        ("cycle:3+path:1", {}, "abcdefghijklxy", 3),
        ("path:3", {}, "abcdefghijkl", 14),
        ("path", {"between": ("d", "i")}, "defghij", 8),
        ("path:2-5", {"between": ("d", "i")}, "defghi", 6),
        ("path:3", {"pin": {0: "l"}}, "jkl", 2),
        ("path:3", {"pin": {1: "e"}}, "defh", 3),
        ("star:4", {}, "fghij", 4),
    ],
)
def test_what_each_rule_leaves(pattern, options, vertices, edges):
    graph = left(BEADS, pattern, **options)
    assert ("".join(sorted(graph)), len(graph.edges)) == (vertices, edges)


def test_direction_and_labels():
    host = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (2, 4), (4, 5)])
    assert set(left(host, "cycle", directed=True)) == {0, 1, 2}
    assert set(left(host, "path", between=(3, 0), directed=True)) == set()
    nx.set_node_attributes(host, dict(enumerate("aababb")), "tag")
    pattern = nx.path_graph(2)
    nx.set_node_attributes(pattern, "b", "tag")
    assert set(left(host, pattern, vertex_label="tag", directed=False)) == {2, 4, 5}
