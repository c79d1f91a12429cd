"""How other libraries count. `python -m benchmarks.rivals WAY HOST PATTERN [PATTERN_FILE]` prints one answer.

A pattern is a name of planarcount's, `corners` for the paths from the first vertex to the last, or `census:K`.
"""

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

Edges = list[tuple[int, int]]


@dataclass(frozen=True)
class Problem:
    host: str
    kind: str
    size: int  # 0 for every size
    pattern: str


def read(path: str) -> tuple[int, Edges]:
    with open(path) as file:
        numbers = list(map(int, file.read().split()))
    return max(numbers) + 1, list(zip(numbers[::2], numbers[1::2], strict=True))


def length(items: Iterable[object]) -> int:
    return sum(1 for _ in items)


def igraph_special(problem: Problem) -> int | list[int]:
    import igraph

    host, k = igraph.Graph.Read_Edgelist(problem.host, directed=False), problem.size
    match problem.kind:
        case "cycle":
            return len(host.simple_cycles(min=k or 3, max=k or -1))
        case "path":
            return sum(len(host.get_all_simple_paths(v, minlen=k - 1, maxlen=k - 1)) for v in range(host.vcount())) // 2
        case "corners":
            return len(host.get_all_simple_paths(0, host.vcount() - 1))
        case "census":
            return sorted(int(count) for count in host.motifs_randesu(k) if count > 0)
    return len((host.linegraph() if problem.kind == "matching" else host).independent_vertex_sets(min=k, max=k))


def igraph_vf2(problem: Problem) -> int:
    import igraph

    host, pattern = (igraph.Graph.Read_Edgelist(path, directed=False) for path in (problem.host, problem.pattern))
    return int(host.count_subisomorphisms_vf2(pattern) // pattern.count_automorphisms())


def rustworkx_best(problem: Problem) -> int:
    import rustworkx as rx

    host = rx.PyGraph.read_edge_list(problem.host)
    if problem.kind == "corners":
        return len(rx.all_simple_paths(host, 0, len(host) - 1))
    pattern = rx.PyGraph.read_edge_list(problem.pattern)
    embeddings = partial(rx.vf2_mapping, subgraph=True, induced=False, id_order=False)
    return length(embeddings(host, pattern)) // length(embeddings(pattern, pattern))


def networkx_best(problem: Problem) -> int:
    import networkx as nx

    n, edges = read(problem.host)
    host, k = nx.Graph(edges), problem.size
    if problem.kind == "cycle":
        return sum(len(cycle) >= k for cycle in nx.simple_cycles(host, k or None))
    if problem.kind == "corners":
        return length(nx.all_simple_paths(host, 0, n - 1))
    pattern = nx.Graph(read(problem.pattern)[1])
    found = (nx.isomorphism.GraphMatcher(graph, pattern).subgraph_monomorphisms_iter() for graph in (host, pattern))
    return length(next(found)) // length(next(found))


def graphillion(traversal: str, problem: Problem) -> int:
    from graphillion import GraphSet, Universe, VertexSetSet

    n, edges = read(problem.host)
    Universe.set_universe(edges, traversal=traversal)
    k = problem.size
    match problem.kind:
        case "corners":
            found = GraphSet.paths(0, n - 1)
        case "cycle" if k == n:
            found = GraphSet.cycles(is_hamilton=True)
        case "cycle":
            degrees = dict.fromkeys(range(n), range(0, 3, 2))
            found = GraphSet.graphs([[]], degrees, num_edges=k) if k else GraphSet.cycles()
        case "path":
            found = GraphSet.graphs([[]], dict.fromkeys(range(n), range(3)), num_edges=k - 1, no_loop=True)
        case "matching":
            found = GraphSet.graphs(degree_constraints=dict.fromkeys(range(n), range(2)), num_edges=k)
        case _:
            found = VertexSetSet.independent_sets(edges).graph_size(k)
    return int(found.len())


WAYS: dict[str, Callable[[Problem], int | list[int]]] = {
    "igraph special": igraph_special,
    "igraph vf2": igraph_vf2,
    "rustworkx best": rustworkx_best,
    "networkx best": networkx_best,
    "graphillion rows": partial(graphillion, "as-is"),
    "graphillion bfs": partial(graphillion, "bfs"),
    "graphillion greedy": partial(graphillion, "greedy"),
}


def ways(library: str, host: str, pattern: str) -> list[str]:
    """The library's best ways to this count. Where it is not clear which wins, there are two."""
    kind = pattern.partition(":")[0]
    family = kind in ("cycle", "path", "corners", "matching", "independent-set")
    if library == "igraph":
        if kind == "path":
            return ["igraph special", "igraph vf2"]
        return ["igraph special" if family or kind == "census" else "igraph vf2"]
    if library == "graphillion":
        orders = ["rows"] if host.startswith(("grid", "triangular")) else ["bfs", "greedy"]
        return [f"graphillion {order}" for order in orders if family]
    unable = kind in ("census", "independent-set") or (library == "rustworkx" and pattern == "cycle")
    return [] if unable else [f"{library} best"]


if __name__ == "__main__":
    sys.modules["matplotlib"] = None  # type: ignore[assignment]  # igraph would spend most of a second importing it
    way, host_file, name, *pattern_file = sys.argv[1:]
    head, _, size = name.partition(":")
    answer = WAYS[way](Problem(host_file, head, int(size or 0), "".join(pattern_file)))
    print(*(answer if isinstance(answer, list) else [answer]), sep="\n")
