"""`python -m benchmarks.families_rival ORDER HOST PATTERN [FLAG]` prints Graphillion's count."""

import sys

from benchmarks.rivals import read


def count(order: str, host: str, pattern: str, flag: str = "") -> int:
    from graphillion import GraphSet, Universe

    n, edges = read(host)
    Universe.set_universe(edges, traversal=order)
    kind, _, size = pattern.partition(":")
    k = int(size or 0)
    match kind, flag:
        case "tree", "":
            return int(GraphSet.graphs([[]], num_edges=k - 1, no_loop=True).len())
        case "connected", "--induced":
            # It has no graph of one vertex, as it knows only edges.
            found = (
                GraphSet.weighted_induced_graphs(dict.fromkeys(range(n), 1), k, k) if k else GraphSet.induced_graphs()
            )
            return int(found.len()) + n * (not k)
        case "connected", "--spanning":
            return int(GraphSet.connected_components(range(n)).len())
        case "any*tree", "--spanning":
            return int(GraphSet.graphs(no_loop=True).len())
        case "any*cycle", _:
            degrees = 2 if flag == "--spanning" else range(0, 3, 2)
            return int(GraphSet.graphs(degree_constraints=dict.fromkeys(range(n), degrees)).len())
    raise ValueError(f"Graphillion has no way here to count {pattern} {flag}")


if __name__ == "__main__":
    print(count(*sys.argv[1:]))
