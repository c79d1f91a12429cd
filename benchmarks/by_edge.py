"""What counts by edge and by vertex cost beside a count, for each method."""

import time
from fractions import Fraction
from random import Random
from typing import Any

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row

# Edges get seeded numbers from 1 to 9, to 1,000 and to 10^12 under these attributes.
ATTRIBUTES = {"digit": 9, "thousand": 1000, "long": 10**12}
# A method, a host, a pattern, and options. Windows of a lattice cannot be asked for by name, so `auto` picks those.
Case = tuple[str, str, str, dict[str, Any]]
CASES: list[Case] = [
    ("search", "delaunay-20000", "cycle:10", {}),
    ("search", "delaunay-500", "path:12", {}),
    ("search", "delaunay-500", "path:2-11", {}),
    ("search", "grid:20x20~thinned", "path:2-27", {"between": (105, 200)}),
    ("search", "grid:40x40", "path:20", {}),
    ("search", "holed-40", "path:19", {}),
    ("search", "delaunay-20000", "tree7", {}),
    ("search", "delaunay-300", "tree11", {}),
    ("search", "delaunay-1000", "theta10", {}),
    ("search", "delaunay-500", "tree:9", {}),
    ("search", "delaunay-500", "connected:10", {"induced": True}),
    ("search", "delaunay-1000", "cycle:9", {"edge_factor": "digit"}),
    ("search", "delaunay-1000", "cycle", {"edge_weight": "digit", "weight_range": (30, 35)}),
    ("clusters", "delaunay-3000", "independent-set:10", {}),
    ("clusters", "holed-60", "independent-set:12", {}),
    ("clusters", "delaunay-1000", "matching:9", {}),
    ("clusters", "delaunay-300", "triangles:7", {}),
    ("clusters", "holed-30", "4*path:3", {}),
    ("clusters", "holed-6", "4*path:4", {}),
    ("clusters", "delaunay-1000", "2*cycle:3+2*path:2", {}),
    ("clusters", "delaunay-1000", "matching:8", {"pin": {0: 5}}),
    ("clusters", "delaunay-1000", "independent-set:7", {"monitors": [(range(100), 1, 3)]}),
    ("clusters", "holed-8", "independent-set:20", {}),
    ("clusters", "delaunay-1000", "matching:7", {"edge_factor": "thousand"}),
    ("clusters", "delaunay-1000", "matching:5", {"edge_factor": "long"}),
    ("auto", "delaunay-60", "2*tree:4", {}),  # each shape goes to `clusters` or `search`
    ("auto", "holed-200", "cycle:20", {}),
    ("auto", "holed-200", "path:14", {}),
    ("auto", "triangular-200", "independent-set:10", {}),
    ("auto", "holed-100", "matching:14", {}),
    # Sparse tables, and from `holed-13` on dense ones.
    ("tables", "delaunay-130", "cycle", {}),
    ("tables", "delaunay-300", "independent-set", {"monitors": [(range(20), 2, 4)]}),
    ("tables", "holed-10", "tree7", {}),
    ("tables", "delaunay-60", "tree:12", {}),
    ("tables", "delaunay-100", "connected", {"spanning": True}),
    ("tables", "holed-11", "cycle", {"edge_weight": "digit", "weight_range": (100, 120)}),
    ("tables", "holed-13", "cycle", {}),
    ("tables", "holed-17", "matching", {}),
    ("tables", "holed-16", "matching", {"edge_factor": "digit"}),
    ("tables", "holed-12", "connected", {"induced": True}),
    ("ranks", "delaunay-1000", "independent-set:12", {}),
    ("ranks", "delaunay-1000", "independent-set:20", {}),
    ("ranks", "delaunay-1000", "matching:16", {}),
    ("ranks", "delaunay-1000", "matching:10", {"edge_factor": "digit"}),
    ("ranks", "triangular-30", "triangles:12", {}),
    ("ranks", "delaunay-500", "cycle:10", {}),
    ("ranks", "delaunay-500", "cycle:14", {}),
    ("ranks", "holed-20", "cycle:20", {}),
    ("ranks", "holed-14", "path:14", {}),
    ("determinant", "holed-90", "matching", {"spanning": True}),
    ("determinant", "delaunay-2000", "tree", {"spanning": True}),
]
QUICK_CASES: list[Case] = [
    ("search", "holed-8", "path:7", {}),
    ("clusters", "triangular-6", "matching:3", {}),
    ("auto", "holed-30", "matching:2", {}),
    ("tables", "holed-4", "tree:5", {"edge_factor": "digit", "monitors": [(range(3), 1, 2)]}),
    ("ranks", "triangular-6", "cycle:6", {}),
    ("determinant", "holed-4", "tree", {"spanning": True}),
]


def _graph(host: str, options: dict[str, Any]) -> pc.Graph:
    graph = pc.Graph(host)
    name = options.get("edge_factor") or options.get("edge_weight")
    if name is None:
        return graph
    import networkx as nx

    rng = Random(0)
    return pc.Graph(nx.Graph([(u, v, {name: rng.randint(1, ATTRIBUTES[name])}) for u, v in graph.edges]))


def _parts(pattern: str) -> tuple[int | None, int | None]:
    """A copy's vertices and edges, where all copies have as many."""
    kind, _, size = pattern.rpartition(":")
    if kind in ("tree", "connected"):
        return int(size), int(size) - 1 if kind == "tree" else None
    try:
        graph = pc.Graph(pattern)
    except pc.InputError:
        return None, None
    return len(graph.vertices), len(graph.edges)


def timed(case: Case, functions: list[str], cap: float) -> list[tuple[float, int] | None]:
    """For each function, the CPU seconds and the sum of the counts, or None if the time runs out."""
    method, host, pattern, options = case
    graph = _graph(host, options)
    options = options | {"monitors": [pc.Monitor(*each) for each in options.get("monitors", ())]}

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
    cap = 2 * bench.cap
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
        for other, parts in zip(others, _parts(shape), strict=False):
            cells += [figure(other[0]), f"{other[0] / count[0]:.1f}"] if other else [f"over {cap:.3g}", ""]
            if other and parts:
                totals.append(Fraction(other[1], parts))
        row(method, name, figure(count[0]), *[*cells, "", ""][:4], bench.agree(name, totals))
