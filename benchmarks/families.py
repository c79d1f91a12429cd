"""Trees, connected graphs and open unions, beside Graphillion at its best edge order."""

from importlib.metadata import version
from importlib.util import find_spec

from benchmarks.bench import Bench
from benchmarks.beside import side_by_side
from benchmarks.spanning_rival import ORDERS
from benchmarks.tables import cost, count_text, heading, row

# Narrow hosts and any size; then wide hosts and small sizes. A lattice also comes renumbered, and less an edge.
CASES = (
    *(f"{host} connected --induced" for host in ("grid-10", "shuffled-10", "holed-10", "triangular-12", "grid-12")),
    *(f"{host} any*cycle --spanning" for host in ("grid-14", "shuffled-14", "holed-14", "honeycomb:20x20", "grid-18")),
    "fullerene-60 connected --spanning",
    "delaunay-100 connected --spanning",
    "grid-10 any*tree --spanning",
    "delaunay-100 any*cycle",
    "grid-8 tree:20",
    *(f"{host} tree:8" for host in ("grid-10", "grid-100", "shuffled-100", "holed-100", "triangular-100", "NY.gr.xz")),
    *(f"{host} connected:9 --induced" for host in ("grid-10", "shuffled-100", "delaunay-2000", "NY.gr.xz")),
)
QUICK = (
    "grid-4 connected --induced",
    "holed-4 any*cycle --spanning",
    "triangular-4 connected --spanning",
    "grid-3 any*tree --spanning",
    "shuffled-4 tree:5",
    "grid-4 connected:5 --induced",
)


def run(bench: Bench) -> None:
    has_rival = find_spec("graphillion") is not None
    rival = f"graphillion {version('graphillion')}" if has_rival else "graphillion, not installed"
    heading(
        f"CPU time and peak memory of the whole process, on one core. Graphillion has the best of its edge orders "
        f"({', '.join(ORDERS)}), and is stopped after {bench.cap:g} s.",
        *("host", "pattern", "copies", "method", "planarcount", rival, "ratio", "counts"),
    )
    for case in bench.available(QUICK if bench.quick else CASES):
        host, *words = case.split()
        problem = [bench.edge_list(host), *words]
        ours = bench.planarcount("count", problem)
        if not ours.ok:
            continue
        cells = [host, " ".join(words), count_text(int(ours.output)), ours.errors.rpartition(" by ")[2].split()[0]]
        if not has_rival:
            row(*cells, cost(ours), "", "", "alone")
            continue
        theirs = bench.best_way("benchmarks.families_rival", ORDERS, problem)
        row(*cells, *side_by_side(bench, case, ours, theirs))
