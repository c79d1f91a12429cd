"""Orbit counts beside ORCA, and their growth on hosts with hubs."""

import re
import time
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Any

from benchmarks import hosts
from benchmarks.bench import Bench
from benchmarks.measure import aside, measure
from benchmarks.tables import figure, heading, row, seconds

HOSTS = ("delaunay_n13.mtx", "power.graph", "grid-200", "delaunay-50000", "apollonian-7", "dgm-8", "clique:60")
EDGES = (10**4, 10**5, 10**6)
HUBS = ("star", "wheel", "K(2,n)", "K(1,1,n)", "Apollonian", "grid")


def run(bench: Bench) -> None:
    if spec := find_spec("orca"):
        _beside_orca(bench, Path(str(spec.origin)))
    else:
        print("\nNot installed: orca-graphlets. The `benchmark` extra has it.")
    sizes = (100, 1000) if bench.quick else EDGES
    heading(
        "Microseconds of CPU for each edge, in `graphlets(host, 5)` on one core: by vertex, and by edge.",
        *("host", *(f"about {size:,} edges" for size in sizes)),
    )
    for kind in HUBS:
        row(kind, *(", ".join(map(figure, aside(_for_each_edge, kind, size))) for size in sizes))


def _beside_orca(bench: Bench, origin: Path) -> None:
    compiled = origin.suffix != ".py"
    folder = origin.parent if compiled else origin.parents[1]
    peer = "ORCA" if compiled else "ORCA's port to Python"
    if not compiled:
        print("\nFor ORCA's own C++, put orca-graphlets==0.1.1 on PYTHONPATH.")
    heading(
        f"CPU seconds on one core, of the whole process with its output and of counting alone. {peer} is stopped after "
        f"{bench.cap:g} s.",
        *("host", "k", "by", "planarcount", peer, "ratio", "counting alone", f"{peer}, alone", "tables"),
    )
    for host in bench.available(["apollonian-3"] if bench.quick else HOSTS):
        path = bench.edge_list(host)
        for k, by in product((4, 5), ("vertex", "edge")):
            ours = bench.planarcount("graphlets", [path, k, *["--by-edge"] * (by == "edge")])
            theirs = measure(["-m", "benchmarks.orca_peer", folder, path, k, by], bench.cap)
            ratio, their_own, verdict = "-", "-", "alone"
            if ours.ok and theirs.ok:
                log, _, table = theirs.output.partition("orbit counts:")
                rows = (line.split()[1 + (by == "edge") :] for line in ours.output.splitlines())
                their_rows = map(str.split, table.strip().splitlines())
                same = all(one == other for one, other in zip(rows, their_rows, strict=True))
                ratio, verdict = figure(theirs.cpu / ours.cpu), bench.agree(f"{host} {k} {by}", [True, same])
                their_own = next(iter(re.findall(r"total: ([\d.]+)", log)), "-")
            own = f"{aside(_counting, str(path), k, by):.3f}"
            row(host, k, by, seconds(ours), seconds(theirs), ratio, own, their_own, verdict)


def _counting(source: Any, k: int, by: Any) -> float:
    import planarcount as pc

    host = pc.Graph(source)
    pc.graphlets("path:2", k, by)  # loads the modules, and works out the equations
    began = time.process_time()
    pc.graphlets(host, k, by, workers=1)
    return time.process_time() - began


def _for_each_edge(kind: str, size: int) -> list[float]:
    import numpy as np

    edges = np.array(_with_hubs(kind, size))
    return [1e6 * _counting(edges, 5, by) / len(edges) for by in ("vertex", "edge")]


def _with_hubs(kind: str, size: int) -> hosts.Edges:
    half = size // 2
    if kind == "star":
        return [(0, v) for v in range(1, size + 1)]
    if kind == "wheel":
        return [edge for v in range(1, half + 1) for edge in ((0, v), (v, v % half + 1))]
    if kind == "Apollonian":
        return hosts.apollonian(min(range(1, 20), key=lambda levels: abs(1.5 * 3**levels - size)))
    if kind == "grid":
        return hosts.lattice(round(half**0.5))
    return [(hub, v) for v in range(2, half + 2) for hub in (0, 1)] + [(0, 1)] * (kind == "K(1,1,n)")
