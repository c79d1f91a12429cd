"""`ranks` against the oracle, on the patterns that it is for, under every option and steering that it takes."""

import random
from collections import Counter

import networkx as nx
import pytest

import planarcount as pc

import oracle
from cases import labelled, random_graph
from hosts import shuffled, streets
from steering import STEERINGS, steered

pytestmark = pytest.mark.filterwarnings("ignore::planarcount.InputWarning")

BLOCK = 25
BLOCKS = [pytest.param(block, marks=[pytest.mark.slow] * (block >= 5)) for block in range(200)]
SHAPES = {
    "vertex": nx.empty_graph(1),
    "edge": nx.path_graph(2),
    "triangle": nx.cycle_graph(3),
    "square": nx.cycle_graph(4),
    "cherry": nx.path_graph(3),
    "claw": nx.star_graph(3),
    "hook": nx.path_graph(4),
}


def small_host(rng, directed):
    """Planar or not, connected or not, long or round."""
    host = rng.choice(
        [
            lambda: streets(3, rng.randint(2, 3), rng.random(), 0.1, 0.6),
            lambda: streets(2, rng.randint(4, 6), rng.random(), 0.1, 0.5),
            lambda: nx.Graph(random_graph(rng, rng.randint(4, 7), 0.75, False)),
            lambda: nx.Graph(random_graph(rng, rng.randint(6, 10), 0.3, False)),
            lambda: nx.disjoint_union(nx.wheel_graph(5), nx.complete_bipartite_graph(2, 3)),
            nx.petersen_graph,
        ]
    )()
    host = shuffled(host, rng.random())
    if directed:
        host = host.to_directed()
        host.remove_edges_from([arc for arc in host.edges if rng.random() < 0.25])
    return host


def question(seed):
    rng = random.Random(seed)
    directed, labels = rng.random() < 0.3, rng.random() < 0.3
    host = small_host(rng, directed)
    meaning = {"directed": directed, "induced": rng.random() < 0.35, "pin": {}}
    if rng.random() < 0.5:
        build = rng.choice([nx.path_graph, nx.cycle_graph])
        pattern = build(rng.randint(3, 6), nx.DiGraph if directed and rng.random() < 0.8 else nx.Graph)
        pinnable = [0] if build is nx.cycle_graph else [0, len(pattern) - 1]
        if labels:
            labelled(rng, pattern, rng.choice("a-"))
            nx.set_node_attributes(pattern, {p: rng.choice("ab") for p in pinnable if rng.random() < 0.5}, "tag")
    else:
        shape = SHAPES[rng.choice([*SHAPES, "vertex", "edge"])].copy()
        shape = nx.DiGraph(shape.edges) if directed and shape.edges and rng.random() < 0.5 else shape
        labelled(rng, shape, "a--" if labels else "")
        pattern = nx.disjoint_union_all([shape] * rng.randint(2, max(2, 4 // len(shape))))
        pinnable = rng.sample(list(pattern), 2)
        if len(pattern) > 6:
            host = host.subgraph(range(8)).copy()
    vertices = list(host)
    if labels:
        labelled(rng, host, "aaaab")
        meaning |= {"vertex_label": "tag", "edge_label": "tag" if host.edges else None}
    if rng.random() < 0.35:
        meaning["pin"] = {p: rng.choice(vertices) for p in rng.sample(pinnable, rng.randint(1, len(pinnable)))}
    meaning["monitors"] = []
    if rng.random() < 0.25:
        meaning["monitors"].append((rng.sample(vertices, 2), 0, 0))
    if rng.random() < 0.2:
        held = rng.sample(vertices, rng.randint(1, 2))
        meaning["monitors"].append((held, len(held), len(held)))
    steerings = rng.sample(sorted(STEERINGS), rng.randint(0, 3))
    return host, pattern, meaning, steerings, rng.random() < 0.2


def by_ranks(function, host, pattern, meaning, steerings, embeddings):
    """None if the method does not take the question."""
    options = meaning | {"monitors": [pc.Monitor(*monitor) for monitor in meaning["monitors"]]}
    try:
        with steered(*steerings):
            return function(host, pattern, method="ranks", embeddings=embeddings, workers=3, **options)
    except pc.InputError as error:
        if "ranks cannot" not in str(error) and "label" not in str(error):
            raise
        return None


@pytest.mark.parametrize("block", BLOCKS)
def test_counts_equal_the_oracle(block):
    seen = Counter()
    for seed in range(block * BLOCK, (block + 1) * BLOCK):
        asked = host, pattern, meaning, _, embeddings = question(seed)
        count = by_ranks(pc.count, *asked)
        if count is None:
            continue
        maps = (oracle.embeddings if embeddings else oracle.copies)(host, pattern, **meaning)
        assert count == len(maps), seed
        assert by_ranks(pc.count_by_vertex, *asked) == oracle.by_vertex(maps, host), seed
        by_edge = by_ranks(pc.count_by_edge, *asked)
        key = tuple if meaning["directed"] else frozenset
        expected = Counter(edge for f in maps for edge in oracle.edges_of(f, pattern, meaning["directed"]))
        assert {key(edge): copies for edge, copies in by_edge.items() if copies} == expected, seed
        seen.update(served=1, nonzero=count > 0)
    assert seen["served"] >= 0.7 * BLOCK
    assert seen["nonzero"] >= 4
