"""How other libraries find a copy. `python -m benchmarks.finders WAY HOST PATTERN` prints its vertices, or "none".

The pattern is a file of edges, or a name of planarcount's for the ways that need none.
"""

import sys
from collections.abc import Callable

from benchmarks.rivals import read

# The vertices of the copy that was found, if one was.
Found = int | None


def _matching(pattern: str, edges: int) -> Found:
    """From the edges of a largest matching."""
    wanted = int(pattern.partition(":")[2] or edges)
    return 2 * wanted if wanted <= edges else None


def networkx_vf2(host: str, pattern: str) -> Found:
    import networkx as nx

    sys.setrecursionlimit(10**6)
    matcher = nx.isomorphism.GraphMatcher(*(nx.Graph(read(path)[1]) for path in (host, pattern)))
    return next(map(len, matcher.subgraph_monomorphisms_iter()), None)


def networkx_trees(host: str, pattern: str) -> Found:
    import networkx as nx

    return len(nx.isomorphism.tree_isomorphism(*(nx.Graph(read(path)[1]) for path in (host, pattern)))) or None


def networkx_blossoms(host: str, pattern: str) -> Found:
    import networkx as nx

    return _matching(pattern, len(nx.max_weight_matching(nx.Graph(read(host)[1]), maxcardinality=True)))


def networkx_cliques(host: str, pattern: str) -> Found:
    import networkx as nx

    return int(nx.max_weight_clique(nx.complement(nx.Graph(read(host)[1])), weight=None)[1])


def rustworkx_vf2(host: str, pattern: str) -> Found:
    import rustworkx as rx

    graphs = (rx.PyGraph.read_edge_list(path) for path in (host, pattern))
    return next(map(len, rx.vf2_mapping(*graphs, subgraph=True, induced=False, id_order=False)), None)


def rustworkx_blossoms(host: str, pattern: str) -> Found:
    import rustworkx as rx

    return _matching(pattern, len(rx.max_weight_matching(rx.PyGraph.read_edge_list(host), max_cardinality=True)))


def igraph_matcher(name: str) -> Callable[[str, str], Found]:
    def find(host: str, pattern: str) -> Found:
        import igraph

        whole, part = (igraph.Graph.Read_Edgelist(path, directed=False) for path in (host, pattern))
        return int(part.vcount()) if getattr(whole, name)(part) else None

    return find


def igraph_bipartite(host: str, pattern: str) -> Found:
    import igraph

    graph = igraph.Graph.Read_Edgelist(host, directed=False)
    return _matching(pattern, len(graph.maximum_bipartite_matching(graph.is_bipartite(return_types=True)[1])))


def igraph_independent(host: str, pattern: str) -> Found:
    import igraph

    return int(igraph.Graph.Read_Edgelist(host, directed=False).independence_number())


WAYS: dict[str, Callable[[str, str], Found]] = {
    "networkx vf2": networkx_vf2,
    "networkx trees": networkx_trees,
    "networkx blossoms": networkx_blossoms,
    "networkx cliques": networkx_cliques,
    "rustworkx vf2": rustworkx_vf2,
    "rustworkx blossoms": rustworkx_blossoms,
    "igraph vf2": igraph_matcher("subisomorphic_vf2"),
    "igraph lad": igraph_matcher("subisomorphic_lad"),
    "igraph bliss": igraph_matcher("isomorphic_bliss"),
    "igraph bipartite": igraph_bipartite,
    "igraph independent": igraph_independent,
}
_GENERAL = {"networkx": ["vf2"], "rustworkx": ["vf2"], "igraph": ["vf2", "lad"]}


def ways(library: str, host: str, pattern: str) -> list[str]:
    """The library's best ways to such a copy, special routines included. Where it is not clear which wins, two."""
    if pattern.startswith("matching"):
        is_bipartite = host.startswith(("grid", "shuffled", "holed"))
        own = ["blossoms"] if library != "igraph" else ["bipartite"] * is_bipartite
    elif pattern == "independent-set":
        own = {"networkx": ["cliques"], "igraph": ["independent"]}.get(library, [])
    elif pattern.startswith("retree"):
        own = {"networkx": ["trees"], "igraph": ["bliss"]}.get(library, _GENERAL[library])
    else:
        own = _GENERAL[library]
    return [f"{library} {way}" for way in own]


def takes_a_name(pattern: str) -> bool:
    return pattern.startswith(("matching", "independent-set"))


if __name__ == "__main__":
    sys.modules["matplotlib"] = None  # type: ignore[assignment]  # igraph would spend most of a second importing it
    found = WAYS[sys.argv[1]](*sys.argv[2:4])
    print("none" if found is None else found)
