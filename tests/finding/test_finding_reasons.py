"""A case for every rule that says no. Each names its reason."""

import networkx as nx
import pytest

import planarcount as pc
from planarcount._finding.events import Means
from planarcount._finding.hunt import Hunt
from planarcount._goals import SAMPLE
from planarcount._job import InlineRun
from planarcount._native import Control
from planarcount._question.question import Question

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

ARCS = {"directed": True}
BOWTIE = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
SPIDER = [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6)]
HUB_OF_TRIANGLES = [(0, v) for v in range(1, 9)] + [(v, v + 1) for v in range(1, 9, 2)]
SPLIT = nx.complete_multipartite_graph(1, 1, 6)  # an edge, and six vertices that are joined to both its ends
ONE_WAY_SQUARES = [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5), (5, 6), (6, 3)]
DIAMOND_OF_ARCS = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4), (0, 5), (5, 6), (6, 7), (7, 4)]


def tagged(graph, tags):
    nx.set_node_attributes(graph, dict(enumerate(tags)), "tag")
    return graph


def with_tail(graph):
    graph.add_edges_from([(0, "a"), ("a", "b"), ("b", 0)])
    return graph


CASES = [
    ("has only 5 vertices", "path:5", "3*path:2", {}),
    ("a monitor asks for more", "grid:3x3", "path:3", {"monitors": [pc.Monitor([0], 2)]}),
    ("a monitor asks for more", "grid:3x3", "path:3", {"monitors": [pc.Monitor(range(9), 4)]}),
    ("a monitor leaves only 4", "grid:3x3", "path:5", {"monitors": [pc.Monitor(range(6), 0, 1)]}),
    ("can take a label", tagged(nx.path_graph(4), "abbb"), tagged(nx.empty_graph(2), "aa"), {"vertex_label": "tag"}),
    ("has only 4 edges", "cycle:4+independent-set:3", "clique:4", {}),
    ("no vertices with 5 or more neighbours", "grid:5x5", "star:5", {}),
    ("only 1 vertex with 4 or more neighbours", "grid:3x3+cycle:9", "2*star:4", {}),
    ("2 or more arcs out", [(1, 0), (2, 0), (3, 0)], [(0, 1), (0, 2)], ARCS),
    ("2 or more arcs in", [(0, 1), (0, 2), (2, 3)], [(1, 0), (2, 0)], ARCS),
    ("the 3-core", "grid:6x6", "clique:4", {}),
    (
        "the degrees around the vertices differ",
        [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (1, 6)],
        [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (2, 6)],
        {},
    ),
    ("have room for 2 of 3", "2*cycle:5", "3*path:3", {}),
    ("the pattern has an odd cycle", "grid:5x5", "cycle:5+path:2", {}),
    ("smaller side are too few", nx.complete_bipartite_graph(3, 9), "path:4+path:4", {}),
    ("the host is acyclic", DIAMOND_OF_ARCS, "cycle:4+path:2", ARCS),
    (
        "strong components have at most 3",
        [(0, 1), (1, 2), (2, 0), (2, 3), (0, 3), (3, 4), (4, 5)],
        "cycle:4+path:1",
        ARCS,
    ),
    ("largest biconnected block of the host has 3", BOWTIE, "cycle:4+path:1", {}),
    ("the host is planar", "triangular:6x6", nx.complete_bipartite_graph(3, 3), {}),
    ("a largest matching of the host has 2", SPLIT, "matching:3", {}),
    ("at most 5 vertices", SPIDER, "path:6+path:1", {}),
    ("has no copy, even alone", "honeycomb:6x6", "2*cycle:4", {}),
    ("has no copy, even alone", "honeycomb:6x6", "matching:3+cycle:8", {}),
    ("the pins leave no room", "star:4", "independent-set:2", {"pin": {0: 0}}),
    ("the host is acyclic", DIAMOND_OF_ARCS, "cycle", ARCS),
    ("one strong component", [(0, 1), (1, 2), (2, 0), (2, 3), (0, 3)], "cycle:4", ARCS),
    ("a multiple of 4", ONE_WAY_SQUARES, "cycle:5-7", ARCS),
    ("no path leads", "2*path:3", "path", {"between": (0, 5)}),
    ("the ends are 8 edges apart", "grid:5x5", "path:2-8", {"between": (0, 24)}),
    ("the host is bipartite, and the cycle is odd", "grid:4x4", "cycle:11", {}),
    ("a cycle of at most 6", nx.complete_bipartite_graph(3, 9), "cycle:8", {}),
    ("a path of at most 24", "grid:5x5", "path:25", {"pin": {0: 1}}),
    ("the ends lie on one side", "grid:5x5", "path:12", {"between": (0, 24)}),
    ("the ends lie on opposite sides", "grid:5x5", "path:13", {"between": (0, 1)}),
    ("has no cycle through", [*BOWTIE, (4, 5)], "cycle", {"pin": {0: 5}}),
    ("one biconnected block", BOWTIE, "cycle:4", {}),
    ("the sides of the bipartite blocks", with_tail(nx.complete_bipartite_graph(2, 6)), "cycle:6", {}),
    ("each block that is large enough is bipartite", with_tail(nx.cycle_graph(8)), "cycle:5", {}),
    ("several disjoint cycles", [(0, 1), (1, 5), (0, 2), (2, 5), (0, 3), (3, 4), (4, 5)], "cycle:6", {}),
    ("along any one route", HUB_OF_TRIANGLES, "path:6", {}),
    ("a largest matching has 2 edges", SPLIT, "path:6", {}),
    ("the longest such path has 5", DIAMOND_OF_ARCS, "path:6", ARCS),
    ("none of its paths has 3", DIAMOND_OF_ARCS, "path:3", {"between": (0, 4)} | ARCS),
    ("the host is a forest", [*SPIDER, (6, 7), (7, 8), (7, 9)], [(0, 1), (0, 2), (0, 3), (3, 4), (3, 5)], {}),
    ("by Kőnig's theorem, the host has at most 13", "grid:5x5", "independent-set:14", {}),
    ("by reductions, the host has at most 3", "cycle:7", "independent-set:4", {}),
    ("a cover with cliques", "torus:3x4", "independent-set:5", {}),
    ("by reductions and tables", nx.petersen_graph(), "independent-set:5", {}),
    ("at most 1 such components", HUB_OF_TRIANGLES, "triangles:2", {}),
    ("in each other's way", "grid:4x4", "independent-set:4", {"pin": {0: 0, 1: 1}}),
    ("no part of the host", "grid:7x7", SPIDER, {"pin": {0: 8, 2: 48}}),
]


def proven(host, pattern, options):
    """The reason that the proofs alone give, without a search for the whole pattern."""
    (query,) = Question(host, pattern, options, SAMPLE).queries
    hunt = Hunt(query, Means(InlineRun(Control(), 1 << 30)))
    while hunt.sizes and (hunt.proving or hunt.seconds < hunt.patience):
        assert hunt.advance(0.01) is None
    return None if hunt.sizes else hunt.reason


@pytest.mark.parametrize(("reason", "host", "pattern", "options"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_says_no_and_a_search_agrees(reason, host, pattern, options):
    assert reason in proven(host, pattern, options)
    assert pc.find(host, pattern, **options) is None
    assert pc.count(host, pattern, method="search", **options) == 0


def test_counting_listing_and_sampling_use_the_same_facts():
    """No method could count these, as the host is far too wide."""
    for pattern, options in [("matching:839", {}), ("path:900", {"between": (0, 1680)}), ("cycle:200+clique:5", {})]:
        host = nx.convert_node_labels_to_integers(nx.grid_2d_graph(41, 41))
        host.remove_nodes_from([41, 43] if "matching" in pattern else [])
        assert pc.count(host, pattern, **options) == 0
        assert set(pc.count_by_vertex(host, pattern, **options).values()) == {0}
        assert pc.sample(host, pattern, **options) == list(pc.matches(host, pattern, **options)) == []
