"""`python -m benchmarks.spanning_rival ORDER HOST matching|tree` prints Graphillion's count of the spanning copies."""

import sys

from benchmarks.rivals import read

ORDERS = ("as-is", "bfs", "greedy")

if __name__ == "__main__":
    from graphillion import GraphSet, Universe

    order, host, pattern = sys.argv[1:]
    Universe.set_universe(read(host)[1], traversal=order)
    print((GraphSet.trees(is_spanning=True) if pattern == "tree" else GraphSet.perfect_matchings()).len())
