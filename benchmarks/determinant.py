"""Perfect matchings and spanning trees: how an elimination grows with the host, and counts beside Graphillion."""

import time
from dataclasses import replace
from importlib.metadata import version
from importlib.util import find_spec
from math import log
from typing import NamedTuple

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.beside import side_by_side
from benchmarks.measure import aside
from benchmarks.spanning_rival import ORDERS
from benchmarks.tables import count_text, figure, heading, row
from planarcount._goals import TOTAL
from planarcount._methods.determinant.method import matrix_for, model_for
from planarcount._methods.determinant.remainders import BITS_A_RUN
from planarcount._methods.ranks.primes import primes_above
from planarcount._native import Control
from planarcount._question.question import Question

SIDES, QUICK_SIDES = (32, 100, 178, 316), (6, 12)
# A host for each side, or for its square, and a pattern.
GROWING = (
    ("grid-{side}", "matching"),
    ("shuffled-{side}", "matching"),
    ("holed-{side}", "matching"),
    ("delaunay-{square}", "matching"),
    ("shuffled-{side}", "tree"),
    ("delaunay-{square}", "tree"),
)
BESIDE = (
    "fullerene-60 matching",
    "grid-12 matching",
    "shuffled-20 matching",
    "delaunay-200 matching",
    "grid:4x2000 matching",
    "fullerene-60 tree",
    "grid-10 tree",
)
# Each count takes about two seconds.
BY_EDGE = (
    "grid:140x140 matching",
    "shuffled-120 matching",
    "delaunay-8000 matching",
    "grid:80x80 tree",
    "delaunay-5000 tree",
)
DRAWN = ("aztec:50 matching", "delaunay-2000 matching", "grid:60x60 tree")
_REPEATS = 3
_MOST_RIVAL_SECONDS = 4.0  # for each edge order; where it takes longer, it has lost tenfold


class Timed(NamedTuple):
    vertices: int
    ordering: float
    elimination: float
    runs: int  # that the whole count needs


def one_run(host: str, pattern: str) -> Timed:
    control, primes = Control(), primes_above(0)
    (query,) = Question(host, pattern, {"spanning": True}, TOTAL).queries
    began = time.process_time()
    model = model_for(query, control)
    assert model is not None, f"{host} has no spanning {pattern}"
    matrix = matrix_for(query, model, control)
    ordered = time.process_time()
    for _ in range(_REPEATS):
        matrix.residues(primes, control)
    elimination = (time.process_time() - ordered) / _REPEATS
    return Timed(query.host.n, ordered - began, elimination, matrix.bits // BITS_A_RUN + 1)


def beside_a_count(function: str, host: str, pattern: str) -> list[float]:
    """The CPU seconds of a count, and of this function."""
    graph, seconds = pc.Graph(host), []
    pc.count("grid:4x4", pattern, spanning=True, method="determinant")  # loading the method would flatter the ratio
    for each in ("count", function):
        began = time.process_time()
        getattr(pc, each)(graph, pattern, spanning=True, workers=1)
        seconds.append(time.process_time() - began)
    return seconds


def run(bench: Bench) -> None:
    _growth(bench)
    for function, cases in (("count_by_edge", BY_EDGE), ("sample", DRAWN)):
        caption = "CPU seconds on one core, with planning, and without start-up or reading the host."
        heading(caption, "host", "pattern", "count", f"`{function}`", "ratio")
        for case in ["aztec:4 matching", "grid:4x4 tree"] if bench.quick else cases:
            count, other = aside(beside_a_count, function, *bench.words(case))
            row(*case.split(), figure(count), figure(other), f"{other / count:.1f}")
    _beside_graphillion(replace(bench, cap=min(bench.cap, _MOST_RIVAL_SECONDS)))


def _growth(bench: Bench) -> None:
    heading(
        "CPU seconds on one core. One elimination serves four primes at once, so it is also the time for one. "
        "The exponent is that of its growth from the row above.",
        *("host", "pattern", "vertices", "orienting and ordering", "one elimination", "exponent", "eliminations"),
    )
    for kind, pattern in GROWING:
        last: Timed | None = None
        for side in QUICK_SIDES if bench.quick else SIDES:
            host = kind.format(side=side, square=side * side)
            now = aside(one_run, bench.place(host), pattern)
            exponent = f"{log(now.elimination / last.elimination, now.vertices / last.vertices):.2f}" if last else ""
            row(host, pattern, f"{now.vertices:,}", figure(now.ordering), f"{now.elimination:.2g}", exponent, now.runs)
            last = now


def _beside_graphillion(bench: Bench) -> None:
    if not find_spec("graphillion"):
        print("\nNot installed: graphillion. The `benchmark` extra has it.")
        return
    heading(
        f"CPU time and peak memory of the whole process, on one core. Graphillion has the best of its edge orders "
        f"({', '.join(ORDERS)}), and is stopped after {bench.cap:g} s.",
        *("host", "spanning", "copies", "planarcount", f"graphillion {version('graphillion')}", "ratio", "counts"),
    )
    for case in ["grid-4 matching", "grid-4 tree"] if bench.quick else BESIDE:
        host, pattern = case.split()
        path = bench.edge_list(host)
        ours = bench.planarcount("count", [path, pattern, "--spanning"])
        theirs = bench.best_way("benchmarks.spanning_rival", ORDERS, [path, pattern])
        if not ours.ok:
            continue
        row(host, pattern, count_text(int(ours.output)), *side_by_side(bench, case, ours, theirs))
