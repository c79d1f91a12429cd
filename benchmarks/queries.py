"""Sampling where the count is astronomic, and what counting by vertex adds to a count."""

import re
from collections.abc import Iterable, Iterator

from benchmarks import hosts
from benchmarks.bench import Bench
from benchmarks.lattices import damaged
from benchmarks.tables import cost, figure, heading, row, seconds

SAMPLES = 1000
SAMPLED = (
    "grid:100x100 independent-set:20",
    "piedmont.graphml cycle:100 --undirected",
    "grid:10x10 path --between 0 99",
    "NY.gr.xz cycle:12",
)
# Each case with its pattern's number of vertices.
BY_VERTEX = {
    "NY.gr.xz cycle:12": 12,
    "NY.gr.xz cycle:20": 20,
    "FLA.gr.xz cycle:12": 12,
    "minnesota.edges cycle:40": 40,
    "NY.gr.xz path:12": 12,
    "NY.gr.xz path:12 --induced": 12,
    "NY.gr.xz tree11": 11,
    "delaunay-8000 cycle:12": 12,
    "delaunay-8000 cycle:10 --induced": 10,
    "delaunay-8000 path:10": 10,
    "delaunay-8000 theta10": 10,
    "grid:100x100 matching:10": 20,
}
QUICK_SAMPLED = ("grid:4x4 cycle:8",)
QUICK_BY_VERTEX = {"triangular-6 tree7": 7}


def run(bench: Bench) -> None:
    heading(f"{SAMPLES:,} uniform samples, on one core.", "case", "CPU time and peak memory", "samples")
    for _, case in _with_defects(bench, QUICK_SAMPLED if bench.quick else SAMPLED):
        measured = bench.planarcount("sample", [*bench.words(case), "-n", SAMPLES, "--seed", 1])
        row(f"`{case}`", cost(measured), f"{len(measured.output.splitlines()):,}")

    heading(
        "CPU seconds on one core. The counts by vertex must add up to the count times the pattern's vertices.",
        *("case", "count", "by vertex", "ratio", "sums"),
    )
    cases = QUICK_BY_VERTEX if bench.quick else BY_VERTEX
    for listed, case in _with_defects(bench, cases):
        whole, split = (bench.planarcount("count", [*bench.words(case), *flag]) for flag in ([], ["--by-vertex"]))
        sums = [int(whole.output or 0) * cases[listed], _total(split.output)]
        row(f"`{case}`", seconds(whole), seconds(split), figure(split.cpu / whole.cpu), bench.agree(case, sums))


def _with_defects(bench: Bench, cases: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each listed case with itself, and if its host is a lattice, with the same case under each defect."""
    for case in bench.available(cases):
        yield case, case
        for defect in hosts.DEFECTS if hosts.is_lattice(case.split()[0]) else ():
            yield case, damaged(bench, case, defect)


def _total(output: str) -> int:
    return sum(int(line[1]) for line in re.finditer(r"\t(\d+)$", output, re.MULTILINE))
