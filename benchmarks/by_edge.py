"""What counts by edge and by vertex cost beside a count, for each method."""

import time
from typing import Any

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row

FUNCTIONS = ("count", "count_by_edge", "count_by_vertex")
# A method, a host, a pattern, and options. Windows of a lattice cannot be asked for by name, so `auto` picks those.
Case = tuple[str, str, str, dict[str, Any]]
CASES: list[Case] = [
    ("search", "delaunay-20000", "cycle:10", {}),
    ("search", "delaunay-500", "path:11", {}),
    ("search", "delaunay-500", "path:12", {}),
    ("search", "delaunay-500", "path:2-11", {}),
    ("search", "grid:20x20~thinned", "path:2-27", {"between": (105, 200)}),
    ("search", "grid:40x40", "path:19", {}),
    ("search", "holed-40", "path:18", {}),
    ("search", "delaunay-2000", "tree7", {}),
    ("search", "delaunay-300", "tree11", {}),
    ("search", "delaunay-1000", "theta10", {}),
    ("clusters", "delaunay-3000", "independent-set:8", {}),
    ("clusters", "delaunay-1000", "matching:7", {}),
    ("clusters", "delaunay-1000", "triangles:6", {}),
    ("clusters", "holed-30", "4*path:3", {}),
    ("auto", "grid:200x200", "cycle:16", {}),
    ("auto", "holed-200", "path:12", {}),
    ("auto", "triangular-200", "independent-set:10", {}),
    ("auto", "holed-100", "matching:8", {}),
    ("ranks", "delaunay-1000", "independent-set:20", {}),
    ("ranks", "delaunay-1000", "matching:16", {}),
    ("ranks", "triangular-30", "triangles:12", {}),
    ("ranks", "delaunay-500", "cycle:14", {}),
    ("ranks", "holed-20", "cycle:20", {}),
    ("ranks", "holed-14", "path:14", {}),
]
QUICK_CASES: list[Case] = [
    ("search", "holed-8", "path:7", {}),
    ("clusters", "triangular-6", "matching:3", {}),
    ("auto", "holed-30", "matching:2", {}),
    ("ranks", "triangular-6", "cycle:6", {}),
]


def timed(function: str, case: Case, cap: float) -> tuple[float, int] | None:
    """CPU seconds, and the sum of the counts. None if the time runs out."""
    method, host, pattern, options = case
    graph = pc.Graph(host)
    began = time.process_time()
    try:
        found = getattr(pc, function)(graph, pattern, method=method, workers=1, time_limit=cap, **options)
    except pc.LimitReached:
        return None
    return time.process_time() - began, found if isinstance(found, int) else sum(found.values())


def run(bench: Bench) -> None:
    cap = 10 * bench.cap
    columns = ("method", "case", "count", "by edge", "ratio", "by vertex", "ratio")
    heading("CPU seconds on one core, with planning and without reading the host.", *columns)
    for method, host, pattern, options in QUICK_CASES if bench.quick else CASES:
        placed = (method, *bench.words(f"{host} {pattern}"), options)
        count, *others = (aside(timed, function, placed, cap) for function in FUNCTIONS)
        name = f"`{host} {pattern}`" + "".join(f", `{key}={value}`" for key, value in options.items())
        if count is None:
            row(method, name, f"over {cap:.3g}", *[""] * 4)
            continue
        cells = []
        for other in others:
            cells += [figure(other[0]), f"{other[0] / count[0]:.1f}"] if other else [f"over {cap:.3g}", ""]
        row(method, name, figure(count[0]), *cells)
