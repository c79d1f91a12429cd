"""planarcount beside igraph, rustworkx, networkx and Graphillion, all reading the same edge list."""

from importlib.metadata import version
from importlib.util import find_spec

from benchmarks import hosts, rivals
from benchmarks.bench import Bench
from benchmarks.measure import Measured, measure
from benchmarks.tables import cost, count_text, figure, heading, row

LIBRARIES = ("igraph", "rustworkx", "networkx", "graphillion")

# First those that some peer finishes, so that counts are compared and ratios are exact.
CASES = (
    "fullerene-60 cycle:6",
    "fullerene-60 cycle",
    "minnesota.edges cycle:20",
    "delaunay-2000 cycle:8",
    "delaunay-1000 path:7",
    "delaunay-500 tree7",
    "grid-11 corners",
    "grid-12 cycle:144",
    "grid-14 matching:20",
    "grid-18 independent-set:12",
    "NY.gr.xz census:6",
    "NY.gr.xz cycle:12",
    "apollonian-9 path:8",
)
QUICK = (
    "fullerene-60 cycle:6",
    "grid-4 cycle",
    "triangular-5 path:4",
    "delaunay-20 tree7",
    "grid-4 corners",
    "grid-4 cycle:16",
    "grid-4 matching:3",
    "grid-4 independent-set:3",
    "minnesota.edges census:4",
)


def run(bench: Bench) -> None:
    installed = [library for library in LIBRARIES if find_spec(library)]
    if absent := [library for library in LIBRARIES if library not in installed]:
        print(f"\nNot installed: {', '.join(absent)}. The `benchmark` extra has them.")
    heading(
        f"CPU time and peak memory of the whole process, on one core. Peers are stopped after {bench.cap:g} s; "
        "a dash means that the library has no way to this count.",
        *("host", "pattern", "copies", "planarcount"),
        *(f"{library} {version(library)}" for library in installed),
        *("best peer / planarcount", "counts"),
    )
    for case in bench.available(QUICK if bench.quick else CASES):
        host, pattern = case.split()
        ours = _ours(bench, host, pattern)
        theirs = [_best(bench, library, host, pattern) for library in installed]
        tried = [measured for measured in theirs if measured]
        row(
            host,
            pattern,
            count_text(sum(_counts(ours))),
            cost(ours),
            *(cost(measured) if measured else "-" for measured in theirs),
            _ratio(ours, tried),
            bench.agree(case, (_counts(measured) for measured in (ours, *tried) if measured.ok)),
        )


def _ours(bench: Bench, host: str, pattern: str) -> Measured:
    path = bench.edge_list(host)
    if pattern.startswith("census"):
        return bench.planarcount("census", [path, pattern.partition(":")[2]])
    if pattern == "corners":
        return bench.planarcount("count", [path, "path", "--between", 0, rivals.read(str(path))[0] - 1])
    return bench.planarcount("count", [path, bench.place(pattern)])


def _best(bench: Bench, library: str, host: str, pattern: str) -> Measured | None:
    drawable = pattern in hosts.PATTERNS or pattern.startswith(("path:", "cycle:", "matching:"))
    problem = [bench.edge_list(host), pattern, *([bench.edge_list(pattern)] if drawable else [])]
    runs: list[Measured] = []
    for way in rivals.ways(library, host, pattern):
        cap = min((measured.cpu for measured in runs if measured.ok), default=bench.cap)
        runs.append(measure(["-m", "benchmarks.rivals", way, *problem], cap))
    return min(runs, key=lambda measured: (not measured.ok, measured.cpu), default=None)


def _counts(measured: Measured) -> list[int]:
    """Libraries name a census's shapes differently, so its counts are compared in order of size."""
    return sorted(filter(None, (int(line.split()[-1]) for line in measured.output.splitlines())))


def _ratio(ours: Measured, theirs: list[Measured]) -> str:
    if ours.ok and (finished := [measured.cpu for measured in theirs if measured.ok]):
        return figure(min(finished) / ours.cpu)
    if ours.ok and (capped := [measured.cap for measured in theirs if measured.capped]):
        return f"over {figure(min(capped) / ours.cpu)}"
    return "-"
