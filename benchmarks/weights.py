"""What weights, factors and edges cost beside the plain question, and loops of a given length in real streets."""

import random
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row

STREETS, HOME, METRES, LOOPS = "piedmont_metres.csv", 53021742, (4900, 5100), 100
# The side of a grid, a pattern, a function, and its options.
CASES: list[tuple[int, str, str, dict[str, Any]]] = [
    (10, "cycle", "count", {"edge_weight": "whole", "weight_range": (290, 310)}),
    (10, "cycle", "count", {"edge_weight": "whole", "only": "max"}),
    (8, "cycle", "count_by_weight", {"edge_weight": "whole"}),
    (10, "cycle", "count", {"with_edges": [(44, 45)]}),
    (10, "cycle", "count_by_vertex", {}),
    (10, "cycle", "count_by_edge", {}),
    (14, "matching", "count", {"edge_factor": "whole"}),
    (14, "matching", "count", {"edge_factor": "real"}),
    (18, "independent-set", "count", {"vertex_factor": "real"}),
]
QUICK_SIDE = 4


def _grid(side: int) -> pc.Graph:
    rng, host = random.Random(1), nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    for *_, data in [*host.nodes(data=True), *host.edges(data=True)]:
        data.update(whole=rng.randint(1, 20), real=rng.uniform(0.5, 2))
    return pc.Graph(host)


def _seconds(call: Callable[..., object], cap: float) -> str:
    began = time.process_time()
    try:
        call(workers=1, time_limit=cap)
    except pc.LimitReached:
        return f"none in {figure(time.process_time() - began)}"
    return figure(time.process_time() - began)


def _on_grid(side: int, pattern: str, function: str, options: dict[str, Any], cap: float) -> str:
    return _seconds(partial(getattr(pc, function), _grid(side), pattern, **options), cap)


def _loops(path: str, cap: float) -> str:
    options: dict[str, Any] = {"pin": {0: HOME}, "edge_weight": "metres", "weight_range": METRES, "seed": 1}
    return _seconds(partial(pc.sample, path, "cycle", LOOPS, **options), cap)


def run(bench: Bench) -> None:
    cap = 3 * bench.cap
    heading("CPU seconds on one core. Whole numbers run from 1 to 20, and reals have 16 digits.", "case", "it", "count")
    for side, pattern, function, options in CASES[:2] if bench.quick else CASES:
        side = QUICK_SIDE if bench.quick else side
        said = "".join(f", `{key}={value}`" for key, value in options.items())
        seconds = (aside(_on_grid, side, pattern, *call, cap) for call in ((function, options), ("count", {})))
        row(f"`{function}` of `{pattern}` in `grid:{side}x{side}`{said}", *seconds)
    for name in bench.available([STREETS]):
        case = f"{LOOPS} uniform loops of {METRES[0]:,} to {METRES[1]:,} m through one vertex of `{name}`"
        row(case, aside(_loops, bench.place(name), cap), "")
