"""Seeded questions about perfect matchings and spanning trees that mix every option that `determinant` takes."""

import random
from itertools import combinations

import networkx as nx
from family_cases import FamilyCase
from weighted_cases import FACTORS, NUMBERS, Mixed

import planarcount as pc

import oracle
from cases import Case, labelled, named_graph

# Signs alone make leading blocks, and often the whole matrix, singular. The last two are the first primes used.
_FACTORS = [*FACTORS, [-1, 1], [-1, 1], [1, 2, 33554393, -33554393 * 33554383]]
_MATCHED_BLOCKS = [[2], [4], [4], [6], [6], [6], [3, 3], [4, 2], [4, 3], [3, 1, 2], [5], [2, 2, 2]]
_TREE_BLOCKS = [[1], [2], [4], [5], [5], [6], [3, 3], [4, 3], [3, 1, 3], [4, 2, 1]]
_MOST_TREE_EDGES = 9  # the oracle tries every set of them


def _host(rng, blocks, directed, most_edges=None):
    """Dense blocks, which lie apart, share a cut vertex or are tied by a bridge. Some have no odd cycle."""
    pairs, n, bipartite = [], 0, rng.random() < 0.4
    for size in blocks:
        tie = rng.choice(["apart", "cut vertex", "bridge", "bridge"]) if n else "apart"
        first = n - (tie == "cut vertex")
        pairs += [(rng.randrange(n), n)] if tie == "bridge" else []
        inner = combinations(range(first, first + size), 2)
        pairs += [(u, v) for u, v in inner if ((u + v) % 2 or not bipartite) and rng.random() < 0.8]
        n = first + size
    graph, names = nx.MultiDiGraph() if directed else nx.MultiGraph(), rng.sample(range(n), n)
    graph.add_nodes_from(rng.sample(range(n), n))
    for u, v in rng.sample(pairs, len(pairs))[:most_edges]:
        arcs = rng.choice([[(u, v)], [(v, u)], *[[(u, v), (v, u)]] * (3 if directed else 1)])
        graph.add_edges_from((names[tail], names[head]) for tail, head in arcs)
    return graph


def _added(rng, case):
    added = {"spanning": True}
    for name, items in (("vertex_factor", case.host.nodes(data=True)), ("edge_factor", case.host.edges(data=True))):
        factors = rng.choice(_FACTORS)
        for *_, data in items:
            data["f"] = rng.choice(factors)
        if rng.random() < (0.2 if name == "vertex_factor" else 0.6):
            added[name] = "f" if rng.random() < 0.9 else rng.choice(NUMBERS)
    edges = sorted(map(tuple, oracle.host_edges(case.host, case.options["directed"])))
    for name in ("with_edges", "without_edges"):
        if edges and rng.random() < 0.25:
            added[name] = rng.sample(edges, min(len(edges), rng.choice([1, 1, 2, 3])))
    return added


def _meaning(rng, host, directed):
    monitors = []
    if rng.random() < 0.15:
        inside = rng.sample(list(host), rng.randint(0, len(host)))
        monitors.append((inside, rng.choice([0, len(inside), len(inside) + 1]), len(inside) + 1))
    meaning = {"directed": directed, "induced": rng.random() < 0.08}
    return meaning | {"monitors": monitors}, meaning | {"monitors": [pc.Monitor(*each) for each in monitors]}


def matching_case(seed):
    rng = random.Random(f"perfect matching {seed}")
    directed, labels = rng.random() < 0.3, rng.random() < 0.25
    host = labelled(rng, _host(rng, rng.choice(_MATCHED_BLOCKS), directed), "aaab" if labels else "")
    size = len(host) // 2
    pattern, graph = rng.choice(["matching", f"matching:{size}"]), named_graph("matching", size, False)
    meaning, options = _meaning(rng, host, directed)
    if host.size() and (labels or (directed and rng.random() < 0.7)):
        edge = labelled(rng, nx.path_graph(2, nx.DiGraph if directed else None), "aa-" if labels else "")
        pattern = graph = nx.disjoint_union_all([edge] * size)
        if labels:
            name = rng.choice(["vertex_label", "edge_label"])
            meaning[name] = options[name] = "tag"
    options |= {"embeddings": rng.random() < 0.2, "pin": {}}
    if size and rng.random() < 0.3:
        options["pin"] = {p: rng.choice(list(host)) for p in rng.sample(list(graph), rng.randint(1, 2))}
    members = {size if isinstance(pattern, str) else None: graph}
    case = Case(host, pattern, members, meaning, options, None)
    return Mixed(case, _added(rng, case))


def tree_case(seed):
    rng = random.Random(f"spanning tree {seed}")
    host = _host(rng, rng.choice(_TREE_BLOCKS), False, _MOST_TREE_EDGES)
    meaning, options = _meaning(rng, host, False)
    terms = [([1], "tree", [len(host)])]
    case = Case(host, rng.choice(["tree", f"tree:{len(host)}"]), terms, meaning, options, terms)
    return FamilyCase(case, _added(rng, case))
