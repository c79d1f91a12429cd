"""Pickles one of each public value: `python tests/pickles/make_pickle.py FILE`.

The files here stand for those that users hold. Mend the code that fails to load them, and leave them as they are.
"""

import os
import pickle
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.sparse import csr_matrix

import planarcount as pc

# Each graph is a triangle. Its edges weigh 1, 2 and 3, unless it has no attributes.
EDGES = [(0, 1, 1), (1, 2, 2), (2, 0, 3)]
FILES = {
    "table.csv": "source,target,weight\n0,1,1\n1,2,2\n2,0,3\n",
    "edges.txt": "a b 1\nb c 2\nc a 3\n",
    "dicts.edgelist": "".join(f"{u} {v} {{'weight': {weight}}}\n" for u, v, weight in EDGES),
    "dimacs.col": "p edge 3 3\ne 1 2 1\ne 2 3 2\ne 3 1 3\n",
    "pajek.net": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 1\n2 3 2\n3 1 3\n',
    "bare.g6": "Bw\n",
}


def graphs():
    held = nx.Graph()
    held.add_weighted_edges_from(EDGES)
    nx.set_node_attributes(held, "x", "label")
    nx.write_graphml(held, "held.graphml")
    for name, text in FILES.items():
        Path(name).write_text(text)
    found = {name: pc.read(name) for name in (*FILES, "held.graphml")}
    sources = {"networkx": held, "rows": EDGES, "sparse": csr_matrix(nx.to_numpy_array(held))}
    sources |= {"bare name": "cycle:3", "bare array": np.array(EDGES)[:, :2]}
    found |= {name: pc.Graph(source) for name, source in sources.items()}
    return found | {"padded": pc.Graph(held, vertices=[7])}


def values():
    return {
        "graphs": graphs(),
        "monitor": pc.Monitor([0, 1], 1, 1),
        "plan": pc.plan("grid:12x12", "cycle"),
        "thresholds": pc.Thresholds(),
        "copy": pc.find("path:3", "path:3", pin={0: 2}),
        "errors": [kind("text") for kind in (pc.Error, pc.InputError, pc.LimitReached, pc.InputWarning)],
    }


if __name__ == "__main__":
    with open(sys.argv[1], "xb") as file, tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        pickle.dump(values(), file)
