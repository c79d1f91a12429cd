"""`find` beside networkx, rustworkx and igraph, each by its best routine, all reading the same edge list."""

from importlib.metadata import version
from importlib.util import find_spec

from benchmarks import finders, hosts
from benchmarks.bench import OWN_CAP, Bench
from benchmarks.measure import Measured, measure
from benchmarks.tables import figure, heading, row, seconds

LIBRARIES = ("networkx", "rustworkx", "igraph")

# A pattern with no size stands for its largest copy. The small cases are those where start-up decides.
CASES = (
    "fullerene-60 cycle:6",
    "fullerene-60 cycle:60",
    "fullerene-60 independent-set",
    "delaunay-2000 tree11",
    "shuffled-20 matching:200",
    "tree-2000 retree-2000",
    "shuffled-30 grid:10x10",
    "shuffled-30 cycle:900",
    "shuffled-100 cycle:41",
    "delaunay-300 independent-set",
    "delaunay-8000 cycle:3000",
    "delaunay-8000 triangles:2300",
    "minnesota.edges matching",
    "minnesota.edges cycle:400",
    "minnesota.edges independent-set",
    "NY.gr.xz cycle:12",
    "NY.gr.xz path:200",
    "NY.gr.xz cycle:200",
    "NY.gr.xz matching",
    "NY.gr.xz cycle:30+clique:5",
)
QUICK = ("shuffled-6 cycle:9", "shuffled-6 matching:18", "tree-30 retree-30", "delaunay-20 independent-set")


def run(bench: Bench) -> None:
    installed = [library for library in LIBRARIES if find_spec(library)]
    if absent := [library for library in LIBRARIES if library not in installed]:
        print(f"\nNot installed: {', '.join(absent)}. The `benchmark` extra has them.")
    heading(
        f"CPU seconds of the whole process, on one core. Peers are stopped after {bench.cap:g} s; a dash means that "
        "the library has no way to this copy. A ratio below 1 is a loss.",
        *("host", "pattern", "vertices found", "planarcount"),
        *(f"{library} {version(library)}" for library in installed),
        *("best peer / planarcount", "answers"),
    )
    for case in bench.available(QUICK if bench.quick else CASES):
        host, pattern = case.split()
        largest = ["--max"] * (":" not in pattern and not hosts.is_built(pattern))
        ours = bench.attempt("find", [bench.edge_list(host), bench.place(pattern), *largest], OWN_CAP)
        if ours.status not in (0, 1):
            bench.faults.append(f"find {case}: {ours.last_words}")
            continue
        answer = "none" if ours.status else str(len(ours.output.split()))
        theirs = [_best(bench, library, host, pattern) for library in installed]
        tried = [measured for measured in theirs if measured]
        row(
            host,
            " ".join([pattern, *largest]),
            answer,
            figure(ours.cpu),
            *(seconds(measured) if measured else "-" for measured in theirs),
            _ratio(ours, tried),
            bench.agree(case, [answer, *(measured.output.strip() for measured in tried if measured.ok)]),
        )


def _best(bench: Bench, library: str, host: str, pattern: str) -> Measured | None:
    runs: list[Measured] = []
    for way in finders.ways(library, host, pattern):
        cap = min((measured.cpu for measured in runs if measured.ok), default=bench.cap)
        given = pattern if finders.takes_a_name(pattern) else bench.edge_list(pattern)
        runs.append(measure(["-m", "benchmarks.finders", way, bench.edge_list(host), given], cap))
    return min(runs, key=lambda measured: (not measured.ok, not measured.capped, measured.cpu), default=None)


def _ratio(ours: Measured, theirs: list[Measured]) -> str:
    if finished := [measured.cpu for measured in theirs if measured.ok]:
        return figure(min(finished) / ours.cpu)
    capped = [measured.cap for measured in theirs if measured.capped]
    return f"over {figure(min(capped) / ours.cpu)}" if capped else "-"
