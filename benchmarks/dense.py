"""Dense tables: what counts by edge or vertex, factors and direction cost beside a plain count, and their memory."""

import time
from typing import Any

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import cost, figure, heading, row

# A host and a pattern, with the options and the functions to set beside a count.
Spread = tuple[dict[str, Any], tuple[str, ...]]
SPREADS: dict[str, Spread] = {
    "grid:15x15 path": ({"between": (0, 224)}, ("count_by_edge", "count_by_vertex")),
    "grid:15x15 cycle": ({}, ("count_by_edge",)),
    "grid:21x21 matching": ({}, ("count_by_edge",)),
    "grid:13x13 cycle:120": ({}, ("count_by_edge",)),
    "cubic400.edges matching": ({}, ("count_by_edge",)),
    "minnesota.edges independent-set": ({}, ("count_by_vertex",)),
    "minnesota.edges matching": ({}, ("count_by_edge",)),
}
QUICK_SPREADS: dict[str, Spread] = {"grid:8x8 matching": ({}, ("count_by_edge", "count_by_vertex"))}

# A plain count, and the flags to add to it in turn.
CASES = {
    "grid:14x14 path --between 0 195": ("--by-edge", "--edge-factor 0.4", "--with-edge 90 91"),
    "grid:12x12 cycle": ("--directed",),
    "grid:20x20 matching": ("--by-edge", "--edge-factor 0.7", "--edge-factor 3"),
    "torus:14x14 independent-set": ("--by-vertex", "--vertex-factor 1.5"),
}
QUICK_CASES = {"grid:8x8 matching": ("--by-edge",)}


def seconds_of(function: str, host: str, pattern: str, options: dict[str, Any]) -> float:
    graph = pc.Graph(host)
    pc.count("grid:4x4", pattern.partition(":")[0], method="tables")  # loading the method would flatter the ratios
    began = time.process_time()
    getattr(pc, function)(graph, pattern, method="tables", workers=1, **options)
    return time.process_time() - began


def run(bench: Bench) -> None:
    _spreads(bench)
    heading("The whole command, on one core.", "case", "with", "cost", "against the plain count")
    cases = QUICK_CASES if bench.quick else CASES
    for case in bench.available(cases):
        plain = bench.planarcount("count", bench.words(case))
        row(f"`{case}`", "", cost(plain), "")
        for flags in cases[case]:
            measured = bench.planarcount("count", bench.words(f"{case} {flags}"))
            row("", f"`{flags}`", cost(measured), figure(measured.cpu / plain.cpu))


def _spreads(bench: Bench) -> None:
    caption = "CPU seconds on one core, with planning, and without start-up or reading the host."
    heading(caption, "case", "count", "function", "its time", "ratio")
    cases = QUICK_SPREADS if bench.quick else SPREADS
    for case in bench.available(cases):
        options, functions = cases[case]
        name = f"`{case}`" + "".join(f", `{key}={value}`" for key, value in options.items())
        count = aside(seconds_of, "count", *bench.words(case), options)
        for function in functions:
            seconds = aside(seconds_of, function, *bench.words(case), options)
            row(name, figure(count), f"`{function}`", figure(seconds), f"{seconds / count:.1f}")
