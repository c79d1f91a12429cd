"""What shrinking the host and folding its leaves and runs gain, and what they cost where they gain nothing."""

import time
from contextlib import ExitStack
from itertools import islice
from typing import Any
from unittest.mock import patch

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row
from planarcount._methods.tables.dense import packings
from planarcount._shrink import entry

# `ball` takes only so many vertices around the first, and `by` asks for counts by size or edge.
Case = tuple[str, dict[str, Any]]
CASES: list[Case] = [
    ("NY.gr.xz path:2-30", {"between": (1000, 1010)}),
    ("NY.gr.xz cycle:40", {"pin": {0: 100000}}),
    ("NY.gr.xz cycle:12", {}),
    ("NY.gr.xz cycle:20", {}),
    ("power.graph cycle:20", {}),
    ("power.graph 8*clique:4", {}),
    ("power.graph matching", {}),
    ("power.graph independent-set", {}),
    ("minnesota.edges cycle:40", {}),
    ("minnesota.edges cycle:60", {"ball": 800}),
    ("minnesota.edges cycle:200", {"ball": 800}),
    ("minnesota.edges cycle", {"ball": 600, "by": "size"}),
    ("minnesota.edges cycle", {"ball": 600, "by": "edge"}),
    ("piedmont.graphml cycle", {}),
    ("grid:30x30 cycle:41", {}),
    ("grid:14x14 cycle", {}),
]
QUICK_CASES: list[Case] = [("honeycomb:6x9 cycle", {"method": "tables", "ball": 40, "by": "edge"})]
# Runs are not folded for these. Their count on a host without runs, and without factors, is the most that could gain.
UNFOLDED = ("power.graph independent-set", "power.graph matching", "minnesota.edges independent-set:16")
QUICK_UNFOLDED = ("honeycomb:6x9 independent-set",)


def _host(name: str, ball: int | None, smoothed: bool) -> pc.Graph:
    graph = pc.Graph(name)
    if ball is None and not smoothed:
        return graph
    import networkx as nx

    host = nx.Graph(list(graph.edges))
    if ball:
        return pc.Graph(host.subgraph(islice(nx.bfs_tree(host, min(host)), ball)))
    host = nx.k_core(host, 2)
    for vertex in list(host):
        if host.degree(vertex) == 2 and not host.has_edge(*host[vertex]):
            host.add_edge(*host[vertex])
            host.remove_node(vertex)
    return pc.Graph(host)


def _count(host: str, pattern: str, options: dict[str, Any], cap: float, how: str) -> tuple[int | None, float]:
    """The sum of the counts, or None past the cap, and its CPU seconds without reading."""
    graph = _host(host, options.pop("ball", None), how == "smoothed")
    function = getattr(pc, f"count_by_{options.pop('by')}" if "by" in options else "count")
    with ExitStack() as stack:
        if how in ("unfolded", "whole"):
            stack.enter_context(patch.object(entry, "_folded", entry.shrink))
            stack.enter_context(patch.object(packings, "core_of", lambda *_: None))
        if how == "whole":
            stack.enter_context(patch.object(entry, "_worth_trying", lambda *_: False))
        began = time.process_time()
        try:
            found = function(graph, pattern, directed=False, workers=1, time_limit=cap, **options)
        except pc.LimitReached:
            return None, time.process_time() - began
        return found if isinstance(found, int) else sum(found.values()), time.process_time() - began


def _cell(count: int | None, seconds: float) -> str:
    return figure(seconds) if count is not None else f"none in {figure(seconds)}"


def run(bench: Bench) -> None:
    heading("CPU seconds to plan and count, on one core.", "case", "as it is", "nothing folded", "whole", "counts")
    for case, options in QUICK_CASES if bench.quick else CASES:
        for host, pattern in map(bench.words, bench.available([case])):
            runs = [aside(_count, host, pattern, options, 3 * bench.cap, how) for how in ("", "unfolded", "whole")]
            said = "".join(f", `{key}={value}`" for key, value in options.items())
            counts = (count for count, _ in runs if count is not None)
            row(f"`{case}`{said}", *(_cell(*each) for each in runs), bench.agree(case, counts))
    heading("The same where runs are not folded, beside a count of another host.", "case", "as it is", "without runs")
    for case in bench.available(QUICK_UNFOLDED if bench.quick else UNFOLDED):
        runs = [aside(_count, *bench.words(case), {}, 3 * bench.cap, how) for how in ("", "smoothed")]
        row(f"`{case}`", *(_cell(*each) for each in runs))
