"""Each lattice row of the suite again with defects, other lattices, and paths of bounded length."""

from importlib.util import find_spec

from benchmarks import hosts, peers, planner, rivals
from benchmarks.bench import Bench
from benchmarks.measure import Measured
from benchmarks.tables import cost, count_text, figure, heading, row, seconds

CAP = 60.0  # CPU seconds
OTHERS = tuple(
    f"{lattice}:100x100 {pattern}"
    for lattice in ("grid", "triangular", "honeycomb", "cylinder")
    for pattern in ("independent-set:20", "matching:20", "cycle:18")
)
LARGE = ("grid:20x20 path:20", "grid:14x14 path --between 0 195", "triangular:1000x1000 independent-set:12")
BOUNDED = (
    "grid:19x19 path:2-48 --between 0 360",
    "grid:14x14 path:2-53 --between 0 195",
    "triangular:14x14 path:2-30 --between 0 195",
    "grid:20x20 cycle:4-28 --pin 0=190",
)
QUICK = ("honeycomb:30x30 matching:3", "grid:6x6 path:2-13 --between 0 35")


def run(bench: Bench) -> None:
    heading(
        f"CPU seconds on one core, up to {CAP:g}. A pattern that fills the lattice shrinks with it.",
        *("case", "whole", "less an edge", "ratio", "less 5% of the vertices", "ratio"),
    )
    rows = [case for case in planner.CASES if hosts.is_lattice(case.split()[0])]
    for case in QUICK if bench.quick else dict.fromkeys([*rows, *OTHERS, *LARGE, *BOUNDED]):
        whole = bench.planarcount("count", bench.words(case))
        cells = []
        for defect in hosts.DEFECTS:
            measured = bench.attempt("count", bench.words(damaged(bench, case, defect)), CAP)
            cells += [seconds(measured), figure(measured.cpu / whole.cpu) if measured.ok else "-"]
        row(f"`{case}`", seconds(whole), *cells)
    _beside_peers(bench)


def damaged(bench: Bench, case: str, defect: str) -> str:
    """The case on its host with this defect. Its last vertex stays the last."""
    host, pattern, *flags = case.split()
    before, after = (rivals.read(str(bench.edge_list(name)))[0] for name in (host, f"{host}~{defect}"))
    filling = {f"cycle:{before}": f"cycle:{after // 2 * 2}", f"matching:{before // 2}": f"matching:{after // 2}"}
    flags = [str(after - 1) if flag == str(before - 1) else flag for flag in flags]
    return " ".join([f"{host}~{defect}", filling.get(pattern, pattern), *flags])


def _beside_peers(bench: Bench) -> None:
    installed = [library for library in peers.LIBRARIES if find_spec(library)]
    heading(
        f"The lattice rows of the peers' table, with defects. Peers are stopped after {bench.cap:g} s.",
        *("host", "pattern", "copies", "planarcount", "best peer", "counts"),
    )
    rows = [case for case in (peers.QUICK if bench.quick else peers.CASES) if hosts.is_lattice(case.split()[0])]
    for case in rows[:1] if bench.quick else rows:
        for defect in hosts.DEFECTS:
            host, pattern = damaged(bench, case, defect).split()
            ours = peers._ours(bench, host, pattern)
            theirs = {name: run for name in installed if (run := peers._best(bench, name, host, pattern))}
            counts = (peers._counts(measured) for measured in (ours, *theirs.values()) if measured.ok)
            copies = count_text(sum(peers._counts(ours)))
            row(host, pattern, copies, cost(ours), _best_peer(theirs), bench.agree(f"{host} {pattern}", counts))


def _best_peer(runs: dict[str, Measured]) -> str:
    if not runs:
        return "-"
    name = min(runs, key=lambda name: (not runs[name].ok, runs[name].cpu))
    return f"{name}: {cost(runs[name])}" if runs[name].ok else cost(runs[name])
