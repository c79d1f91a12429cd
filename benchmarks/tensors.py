"""planarcount beside cotengra, a general library for tensor networks, on all independent sets and all matchings."""

import math
from importlib.metadata import version
from importlib.util import find_spec

from benchmarks.bench import Bench
from benchmarks.contracting import WAYS
from benchmarks.tables import cost, count_text, figure, heading, row

CASES = (
    "cubic400.edges independent-set",
    "cubic400.edges matching",
    "minnesota.edges independent-set",
    "delaunay-300 independent-set",
    "grid-20 matching",
    "grid-20~edge matching",
)
_SAME_DIGITS = 1e-8  # in the decimal logarithm


def run(bench: Bench) -> None:
    if not find_spec("cotengra"):
        print("\nNot installed: cotengra. The `benchmark` extra has it.")
        return
    heading(
        f"CPU time and peak memory of the whole process, on one core. cotengra counts in floats, at the best of "
        f"{len(WAYS)} efforts for its order, and is stopped after {bench.cap:g} s.",
        *("host", "pattern", "copies", "planarcount", f"cotengra {version('cotengra')}", "ratio", "8 digits"),
    )
    for case in bench.available(["grid-4 matching", "grid-4 independent-set"] if bench.quick else CASES):
        host, pattern = case.split()
        path = bench.edge_list(host)
        ours = bench.planarcount("count", [path, pattern])
        theirs = bench.best_way("benchmarks.contracting", WAYS, [path, pattern])
        if not ours.ok:
            continue
        ratio, verdict = "-", "alone"
        if theirs.ok:
            ratio = figure(theirs.cpu / ours.cpu)
            verdict = bench.agree(case, [True, abs(math.log10(int(ours.output)) - float(theirs.output)) < _SAME_DIGITS])
        row(host, pattern, count_text(int(ours.output)), cost(ours), cost(theirs), ratio, verdict)
