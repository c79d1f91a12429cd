"""Dense tables: their memory, and what counts by edge or vertex, factors and direction cost beside a plain count."""

from benchmarks.bench import Bench
from benchmarks.tables import cost, figure, heading, row

# A plain count, and the flags to add to it in turn.
CASES = {
    "grid:14x14 path --between 0 195": ("--by-edge", "--by-vertex", "--edge-factor 0.4", "--with-edge 90 91"),
    "grid:15x15 path --between 0 224": ("--by-edge",),
    "grid:12x12 cycle": ("--directed",),
    "grid:20x20 matching": ("--by-edge", "--edge-factor 0.7", "--edge-factor 3"),
    "grid:22x22 matching": (),
    "torus:14x14 independent-set": ("--by-vertex", "--vertex-factor 1.5"),
    "cubic400.edges matching": ("--by-edge",),
    "power.graph matching": ("--by-edge",),
}
QUICK_CASES = {"grid:8x8 matching": ("--by-edge",)}


def run(bench: Bench) -> None:
    heading("The whole command, on one core.", "case", "with", "cost", "against the plain count")
    cases = QUICK_CASES if bench.quick else CASES
    for case in bench.available(cases):
        plain = bench.planarcount("count", bench.words(case))
        row(f"`{case}`", "", cost(plain), "")
        for flags in cases[case]:
            measured = bench.planarcount("count", bench.words(f"{case} {flags}"))
            row("", f"`{flags}`", cost(measured), figure(measured.cpu / plain.cpu))
