"""What counts by edge and by vertex cost beside a count, for each method."""

import time
from fractions import Fraction
from typing import Any

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row

# A method, a host, a pattern, and options. Windows of a lattice cannot be asked for by name, so `auto` picks those.
Case = tuple[str, str, str, dict[str, Any]]
CASES: list[Case] = [
    ("search", "delaunay-20000", "cycle:10", {}),
    ("search", "delaunay-500", "path:13", {}),
    ("search", "delaunay-500", "path:12", {}),
    ("search", "delaunay-500", "path:2-11", {}),
    ("search", "grid:20x20~thinned", "path:2-27", {"between": (105, 200)}),
    ("search", "grid:40x40", "path:20", {}),
    ("search", "holed-40", "path:19", {}),
    ("search", "delaunay-20000", "tree7", {}),
    ("search", "delaunay-300", "tree11", {}),
    ("search", "delaunay-1000", "theta10", {}),
    ("clusters", "delaunay-3000", "independent-set:10", {}),
    ("clusters", "delaunay-1000", "matching:9", {}),
    ("clusters", "delaunay-1000", "triangles:7", {}),
    ("clusters", "holed-30", "4*path:3", {}),
    ("clusters", "holed-60", "independent-set:12", {}),
    ("auto", "holed-200", "cycle:20", {}),
    ("auto", "holed-200", "path:14", {}),
    ("auto", "triangular-200", "independent-set:10", {}),
    ("auto", "holed-100", "matching:14", {}),
    ("ranks", "delaunay-1000", "independent-set:12", {}),
    ("ranks", "delaunay-1000", "independent-set:20", {}),
    ("ranks", "delaunay-1000", "independent-set:28", {}),
    ("ranks", "delaunay-1000", "matching:16", {}),
    ("ranks", "triangular-30", "triangles:12", {}),
    ("ranks", "delaunay-500", "cycle:10", {}),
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


def timed(case: Case, functions: list[str], cap: float) -> list[tuple[float, int] | None]:
    """For each function, the CPU seconds and the sum of the counts, or None if the time runs out."""
    method, host, pattern, options = case
    graph = pc.Graph(host)

    def once(function: str) -> tuple[float, int] | None:
        began = time.process_time()
        try:
            found = getattr(pc, function)(graph, pattern, method=method, workers=1, time_limit=cap, **options)
        except pc.LimitReached:
            return None
        return time.process_time() - began, found if isinstance(found, int) else sum(found.values())

    once("count")  # loads what the method needs, which would flatter the ratios
    return [once(function) for function in functions]


def run(bench: Bench) -> None:
    cap = 10 * bench.cap
    columns = ("method", "case", "count", "by vertex", "ratio", "by edge", "ratio", "sums")
    heading("CPU seconds on one core, with planning, and without start-up or reading the host.", *columns)
    for method, host, pattern, options in QUICK_CASES if bench.quick else CASES:
        name = f"`{host} {pattern}`" + "".join(f", `{key}={value}`" for key, value in options.items())
        place, shape = bench.words(f"{host} {pattern}")
        functions = ["count", "count_by_vertex"] + ["count_by_edge"] * (not pattern.startswith("independent-set"))
        count, *others = aside(timed, (method, place, shape, options), functions, cap)
        if count is None:
            row(method, name, f"over {cap:.3g}", *[""] * 5)
            continue
        cells, totals = [], [Fraction(count[1])]
        has_one_size = not pattern.rpartition("-")[2].isdecimal()
        for other, parts in zip(others, ("vertices", "edges"), strict=False):
            cells += [figure(other[0]), f"{other[0] / count[0]:.1f}"] if other else [f"over {cap:.3g}", ""]
            if other and has_one_size:
                totals.append(Fraction(other[1], len(getattr(pc.Graph(shape), parts))))
        row(method, name, figure(count[0]), *[*cells, "", ""][:4], bench.agree(name, totals))
