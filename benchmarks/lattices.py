"""Each lattice row of the suite again with defects, other lattices, and paths of bounded length."""

from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from benchmarks import hosts, peers, planner
from benchmarks.bench import Bench
from benchmarks.tables import cost, count_text, figure, heading, row, seconds

CAP = 10.0  # CPU seconds, for a lattice with defects
PEER_CAP = 5.0
# The others meet each copy, and these rows have 10^18 or more. The peers' own table shows them out of time.
PEER = "graphillion"
_PATTERNS = ("independent-set:20", "matching:20", "cycle:18")
OTHERS = (
    *(f"{lattice}:100x100 {pattern}" for lattice in ("grid", "honeycomb", "cylinder") for pattern in _PATTERNS),
    *(f"triangular:100x100 {pattern}" for pattern in ("independent-set:16", "matching:14", "cycle:13")),
)
LARGE = ("grid:20x20 path:20", "grid:14x14 path --between 0 195", "triangular:300x300 independent-set:10")
BOUNDED = (
    "grid:19x19 path:2-48 --between 0 360",
    "grid:14x14 path:2-53 --between 0 195",
    "triangular:14x14 path:2-30 --between 0 195",
    "grid:20x20 cycle:4-28 --pin 0=190",
)
QUICK = ("honeycomb:30x30 matching:3", "grid:6x6 path:2-13 --between 0 35")


def run(bench: Bench) -> None:
    heading(
        f"CPU seconds on one core, up to {CAP:g}. Every host is read from a list of its edges. "
        "A pattern that fills the lattice shrinks with it.",
        *("case", "whole", "less an edge", "ratio", "less 5% of the vertices", "ratio"),
    )
    rows = [case for case in planner.CASES if hosts.is_lattice(case.split()[0])]
    for case in QUICK if bench.quick else dict.fromkeys([*rows, *OTHERS, *LARGE, *BOUNDED]):
        host, *rest = case.split()
        whole = bench.planarcount("count", [bench.edge_list(host), *rest])
        cells = []
        for defect in hosts.DEFECTS:
            measured = bench.attempt("count", bench.words(damaged(bench, case, defect)), CAP)
            cells += [seconds(measured), figure(measured.cpu / whole.cpu) if measured.ok else "-"]
        row(f"`{case}`", seconds(whole), *cells)
    _beside_peers(bench)


@cache
def _vertices(edge_list: Path) -> int:
    """Line by line, as the runs that follow start with this process's memory."""
    with edge_list.open() as lines:
        return 1 + max(int(line.partition(" ")[2]) for line in lines)


def damaged(bench: Bench, case: str, defect: str) -> str:
    """The case on its host with this defect. Its last vertex stays the last."""
    host, pattern, *flags = case.split()
    before, after = (_vertices(bench.edge_list(name)) for name in (host, f"{host}~{defect}"))
    filling = {f"cycle:{before}": f"cycle:{after // 2 * 2}", f"matching:{before // 2}": f"matching:{after // 2}"}
    flags = [str(after - 1) if flag == str(before - 1) else flag for flag in flags]
    return " ".join([f"{host}~{defect}", filling.get(pattern, pattern), *flags])


def _beside_peers(bench: Bench) -> None:
    if not find_spec(PEER):
        print(f"\nNot installed: {PEER}. The `benchmark` extra has it.")
        return
    limited = replace(bench, cap=min(bench.cap, PEER_CAP))
    heading(
        f"The lattice rows of the peers' table, with defects. The peer is stopped after {limited.cap:g} s.",
        *("host", "pattern", "copies", "planarcount", PEER, "counts"),
    )
    rows = [case for case in (peers.QUICK if bench.quick else peers.CASES) if hosts.is_lattice(case.split()[0])]
    for case in rows[:1] if bench.quick else rows:
        for defect in hosts.DEFECTS:
            host, pattern = damaged(bench, case, defect).split()
            ours, theirs = peers._ours(bench, host, pattern), peers._best(limited, PEER, host, pattern)
            counts = (peers._counts(measured) for measured in (ours, theirs) if measured and measured.ok)
            copies, agreed = count_text(sum(peers._counts(ours))), bench.agree(f"{host} {pattern}", counts)
            row(host, pattern, copies, cost(ours), cost(theirs) if theirs else "-", agreed)
