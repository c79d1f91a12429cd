"""How honest and how quick the planner is: its estimate against the run, and the time that `plan` takes."""

import json
from statistics import median

from benchmarks.bench import Bench
from benchmarks.tables import figure, heading, row, seconds

FACTOR = 3  # the target: nine estimates of ten are within it
_LEAST_SECONDS = 0.01  # a shorter run is lost in the noise of start-up
CASES = (
    "delaunay-8000 cycle:12",
    "delaunay-8000 path:10",
    "delaunay-8000 theta10",
    "delaunay-8000 tree11",
    "delaunay-8000 cycle:12 --induced",
    "delaunay-8000 independent-set:9",
    "delaunay-8000 triangles:6",
    "delaunay-3000 independent-set:20",
    "delaunay-1000 cycle:20",
    "delaunay-1000 matching:24",
    "delaunay-500 path:15",
    "delaunay-500 independent-set",
    "delaunay-300 matching",
    "delaunay-250 independent-set --by-size",
    "delaunay-150 cycle",
    "delaunay-100 path",
    "delaunay-100 cycle --by-vertex",
    "delaunay-1000 2*cycle:3+matching:3",
    "shuffled-15 cycle",
    "holed-14 path --between 0 195",
    "holed-14 path:2-51 --between 0 195",
    "holed-12 cycle --by-size",
    "grid:11x11 cycle --directed",
    "holed-20 matching",
    "holed-26 independent-set",
    "holed-20 path:22",
    "holed-60 matching:26",
    "grid:100x100 independent-set:36",
    "triangular-17 cycle",
    "triangular-60 triangles:20",
    "honeycomb:22x22 cycle",
    "cylinder:30x20 matching",
    "torus:14x14 independent-set",
    "apollonian-10 tree11",
    "apollonian-9 cycle:24",
    "dgm-12 cycle:6",
    "minnesota.edges independent-set",
    "minnesota.edges cycle:44",
    "minnesota.edges matching:10 --induced",
    "power.graph matching",
)
LONG = (
    "delaunay-8000 cycle",
    "delaunay-8000 cycle:100",
    "delaunay-8000 matching",
    "delaunay-8000 5*cycle:5+path:7",
    "delaunay-90000 path:40",
    "delaunay-90000 independent-set:200",
    "delaunay-90000 cycle:30",
    "delaunay-90000 matching:20 --induced",
    "delaunay-90000 tree --spanning",
    "triangular:300x300 cycle",
    "minnesota.edges cycle",
    "power.graph path:40",
)


def run(bench: Bench) -> None:
    caption = "On one core: the CPU seconds of `plan`, its estimate, and the CPU seconds of the count beyond its plan."
    heading(caption, "case", "method", "plan", "estimate", "run", "run / estimate")
    ratios, plans = [], []
    for case in bench.available(["holed-6 cycle"] if bench.quick else CASES):
        words = bench.words(case)
        planned, counted = bench.planarcount("plan", words), bench.planarcount("count", words)
        fields = bench.planarcount("plan", [*words, "--json"])
        if planned.ok and counted.ok and fields.ok:
            plan, running = json.loads(fields.output), max(counted.cpu - planned.cpu, _LEAST_SECONDS)
            ratios.append(running / max(plan["seconds"], _LEAST_SECONDS))
            plans.append(planned.cpu)
            cells = map(figure, (planned.cpu, plan["seconds"], running, ratios[-1]))
            row(f"`{case}`", plan["method"], *cells)
    within = sum(1 / FACTOR <= ratio <= FACTOR for ratio in ratios)
    print(f"\n{within} of {len(ratios)} estimates are within a factor of {FACTOR}.", end=" ")
    print(f"`plan` takes {figure(median(plans))} s at the median, and {figure(max(plans))} s at most.")

    heading("The CPU seconds in which `plan` tells that a count is long, or out of reach.", "case", "plan")
    for case in bench.available(["grid:40x40 cycle"] if bench.quick else LONG):
        row(f"`{case}`", seconds(bench.attempt("plan", bench.words(case), bench.cap)))
