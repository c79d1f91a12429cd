"""Seeded questions about trees, connected graphs and open unions that mix every option, with the oracle's answers."""

import random
from functools import cached_property
from itertools import combinations

import networkx as nx
from weighted_cases import Found, Mixed, mixed_into

import planarcount as pc

import oracle
from cases import Case

ANY = range(20)
SINGLE, PAIR, TRIANGLE = ("clique", [1]), ("clique", [2]), ("clique", [3])
PATHS, CYCLES = ("path", range(2, 20)), ("cycle", range(3, 20))

# Each name with its terms, as the oracle takes them.
UNIONS = {
    "any*cycle": [(ANY, *CYCLES)],
    "any*path": [(ANY, *PATHS)],
    "any*path:1-3": [(ANY, "path", [1, 2, 3])],
    "any*path:3-5": [(ANY, "path", [3, 4, 5])],
    "any*path:3": [(ANY, "path", [3])],
    "any*cycle:4-6": [(ANY, "cycle", [4, 5, 6])],
    "any*cycle:3-4": [(ANY, "cycle", [3, 4])],
    "any*clique:3": [(ANY, *TRIANGLE)],
    "any*clique:1-3": [(ANY, "clique", [1, 2, 3])],
    "any*star:1-3": [(ANY, "star", [1, 2, 3])],
    "any*cycle:4+matching": [(ANY, "cycle", [4]), (ANY, *PAIR)],
    "any*cycle+matching": [(ANY, *CYCLES), (ANY, *PAIR)],
    "any*cycle+any*path": [(ANY, *CYCLES), (ANY, *PATHS)],
    "any*cycle+any*clique:1": [(ANY, *CYCLES), (ANY, *SINGLE)],
    "any*path+cycle:3": [(ANY, *PATHS), ([1], "cycle", [3])],
    "cycle:3+matching": [([1], "cycle", [3]), (ANY, *PAIR)],
    "cycle+matching:1": [([1], *CYCLES), ([1], *PAIR)],
    "matching+path:3": [(ANY, *PAIR), ([1], "path", [3])],
    "matching:1-2+path:3": [([1, 2], *PAIR), ([1], "path", [3])],
    "triangles+matching": [(ANY, *TRIANGLE), (ANY, *PAIR)],
    "2*path": [([2], *PATHS)],
    "2*cycle:3-4": [([2], "cycle", [3, 4])],
    "path:2-3+clique:1": [([1], "path", [2, 3]), ([1], *SINGLE)],
}
DIRECTED = {
    "any*cycle:2-4": [(ANY, "cycle", [2, 3, 4])],
    "any*cycle:2": [(ANY, "cycle", [2])],
    "any*path+matching": [(ANY, *PATHS), (ANY, *PAIR)],
}
SHAPELESS = {
    "any*tree": [(ANY, "tree", ANY)],
    "any*connected": [(ANY, "connected", ANY)],
    "any*tree:2-4": [(ANY, "tree", [2, 3, 4])],
    "any*connected:3": [(ANY, "connected", [3])],
    "2*tree": [([2], "tree", ANY)],
    "2*tree:3": [([2], "tree", [3])],
    "2*connected": [([2], "connected", ANY)],
    "2*connected:2-3": [([2], "connected", [2, 3])],
    "tree:4+tree:2": [([1], "tree", [4]), ([1], "tree", [2])],
    "connected:3-4+matching": [([1], "connected", [3, 4]), (ANY, *PAIR)],
    "any*tree+any*cycle": [(ANY, "tree", ANY), (ANY, *CYCLES)],
}
_MOST_EDGES = 10  # or arcs; the oracle tries every set of them


def random_host(rng, directed):
    """Two or three dense blocks, which lie apart, share a cut vertex or are tied by a bridge; or one block."""
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    pairs, n = [], 0
    for size in rng.choice([[1], [2], [4], [5], [6], [6], [3, 3], [4, 3], [4, 4], [3, 1, 3], [4, 2, 1], [7]]):
        tie = rng.choice(["apart", "cut vertex", "bridge"]) if n else "apart"
        first = n - (tie == "cut vertex")
        pairs += [(rng.randrange(n), n)] if tie == "bridge" else []
        pairs += [pair for pair in combinations(range(first, first + size), 2) if rng.random() < 3.3 / max(size, 3.6)]
        n = first + size
    arcs = [arc for u, v in pairs for arc in rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]][: 3 if directed else 1])]
    names = rng.sample(range(n), n)
    graph.add_nodes_from(rng.sample(range(n), n))
    graph.add_edges_from((names[u], names[v]) for u, v in rng.sample(arcs, min(len(arcs), _MOST_EDGES)))
    return graph


class FamilyCase(Mixed):
    """Its `members` are the oracle's terms, and a copy's `f` numbers its vertices in no particular order."""

    def weighed(self, members):
        host, found = self.case.host, []
        is_one = "*" not in self.case.pattern and len(members) == 1
        weighted = self.added.keys() & {"vertex_weight", "edge_weight"}
        for vertices, edges, components in oracle.subgraphs(host, members, **self.case.meaning):
            used, size = (vertices, edges, self.parts), len(vertices) if is_one else components
            weight = oracle.weight(host, *used, **self.added) if weighted else size
            found.append(
                Found(dict(enumerate(vertices)), size, edges, weight, oracle.product(host, *used, **self.added))
            )
        return found

    @cached_property
    def by_identity(self):
        return {(frozenset(each.f.values()), each.edges): each for each in self.found}

    def known(self, copy):
        """The oracle's copy that this one is."""
        each = self.by_identity[frozenset(copy.values()), frozenset(map(self.edge, copy.edges))]
        assert list(copy) == list(range(len(each.f))) and len(copy.edges) == len(each.edges)
        return each


def _one_piece(rng):
    """A name, its terms, and those that counting by size means."""
    kind, top = rng.choice(["tree", "connected"]), rng.randint(1, 6)
    least = rng.randint(1, top)
    name, sizes, smaller = rng.choice(
        [
            (kind, ANY, ANY),
            (f"{kind}:{top}", [top], range(top + 1)),
            (f"{kind}:{least}-{top}", range(least, top + 1), range(least, top + 1)),
        ]
    )
    return name, [([1], kind, sizes)], [([1], kind, smaller)]


def family_case(seed):
    """Even seeds ask for one tree or connected graph, and odd ones for a union. A third of them add no numbers."""
    rng = random.Random(f"family {seed}")
    directed = seed % 2 == 1 and rng.random() < 0.25
    if seed % 2:
        name, terms = rng.choice(list((UNIONS | (DIRECTED if directed else SHAPELESS)).items()))
        (counts, *first), *others = terms
        smaller = terms if name.startswith("matching:") else [(range(max(counts) + 1), *first), *others]
    else:
        name, terms, smaller = _one_piece(rng)
    host, monitors = random_host(rng, directed), []
    while len(monitors) < 2 and rng.random() < 0.25:
        low = rng.choice([0, 0, 1, 2])
        monitors.append((rng.sample(list(host), rng.randint(0, len(host))), low, low + rng.randint(0, 3)))
    meaning = {"directed": directed, "induced": rng.random() < 0.35}
    options = meaning | {"monitors": [pc.Monitor(*monitor) for monitor in monitors]}
    case = Case(host, name, terms, meaning | {"monitors": monitors}, options, smaller)
    if seed % 3 == 0:
        return FamilyCase(case, {"spanning": rng.random() < 0.4})
    return mixed_into(case, rng, FamilyCase)
