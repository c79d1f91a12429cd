"""What shrinking the host gains, and what it costs where it gains nothing."""

import time
from contextlib import nullcontext
from typing import Any
from unittest.mock import patch

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row
from planarcount import _planner

CASES: list[tuple[str, dict[str, Any]]] = [
    ("NY.gr.xz path:2-30", {"between": (1000, 1010)}),
    ("NY.gr.xz cycle:40", {"pin": {0: 100000}}),
    ("NY.gr.xz cycle:12", {}),
    ("NY.gr.xz cycle:20", {}),
    ("power.graph cycle:20", {}),
    ("power.graph 8*clique:4", {}),
    ("minnesota.edges cycle:40", {}),
    ("piedmont.graphml cycle", {}),
    ("grid:30x30 cycle:41", {}),
    ("grid:14x14 cycle", {}),
]
QUICK_CASES: list[tuple[str, dict[str, Any]]] = [("honeycomb:6x9 cycle", {"method": "tables"})]


def _count(host: str, pattern: str, options: dict[str, Any], cap: float, whole: bool) -> tuple[int | None, float]:
    """The count, or None past the cap, and its CPU seconds without reading."""
    graph = pc.Graph(host)
    with patch.object(_planner, "shrunk_if_worth_it", lambda *_: None) if whole else nullcontext():
        began = time.process_time()
        try:
            count = pc.count(graph, pattern, directed=False, workers=1, time_limit=cap, **options)
        except pc.LimitReached:
            count = None
        return count, time.process_time() - began


def run(bench: Bench) -> None:
    heading("CPU seconds to plan and count, on one core.", "case", "shrunk", "whole", "counts")
    cases = dict(QUICK_CASES if bench.quick else CASES)
    for case in bench.available(cases):
        host, pattern = bench.words(case)
        runs = [aside(_count, host, pattern, cases[case], 3 * bench.cap, whole) for whole in (False, True)]
        cells = (figure(seconds) if count is not None else f"none in {figure(seconds)}" for count, seconds in runs)
        said = "".join(f", `{key}={value}`" for key, value in cases[case].items())
        row(f"`{case}`{said}", *cells, bench.agree(case, (count for count, _ in runs if count is not None)))
