"""ORCA on an edge list: `python -m benchmarks.orca_peer FOLDER FILE K vertex|edge`, with the package in FOLDER.

orca-graphlets 0.1.1 is ORCA's C++, and later versions are a port to Python. That one version prints its time and its
table, but returns other memory, and is right only in the first call of a process.
"""

import sys
from importlib import import_module

import numpy as np


def main(folder: str, path: str, k: str, by: str) -> None:
    sys.path.insert(0, folder)
    orca = import_module("orca")
    edges = np.loadtxt(path, np.int32, ndmin=2)
    n = int(edges.max()) + 1
    if hasattr(orca, "count_orbits"):
        orca.count_orbits("node" if by == "vertex" else "edge", int(k), edges, n)
        return
    table = (orca.orca_nodes if by == "vertex" else orca.orca_edges)(edges, num_nodes=n, graphlet_size=int(k))
    print("orbit counts:")
    np.savetxt(sys.stdout, table, "%d")


if __name__ == "__main__":
    main(*sys.argv[1:])
