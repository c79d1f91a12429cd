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
from planarcount._methods.determinant import trees
from planarcount._methods.tables.packings import Packings
from planarcount._shrink import entry

# `ball` takes only so many vertices around the first, and `by` asks for counts by size or edge.
Case = tuple[str, dict[str, Any]]
CASES: list[Case] = [
    ("NY.gr.xz path:2-30", {"between": (1000, 1010)}),
    ("NY.gr.xz cycle:40", {"pin": {0: 100000}}),
    ("NY.gr.xz cycle:12", {}),
    ("NY.gr.xz cycle:20", {}),
    ("power.graph cycle:16", {}),
    ("power.graph 8*clique:4", {}),
    ("power.graph matching", {}),
    ("power.graph independent-set", {}),
    ("power.graph independent-set", {"by": "vertex"}),
    ("power.graph tree", {"spanning": True}),
    ("NY.gr.xz tree", {"spanning": True, "ball": 20000}),
    ("minnesota.edges matching", {"ball": 1200, "by": "edge"}),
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
# Nothing is folded for these. The same count on the host without its leaves and runs is the most that could gain.
UNFOLDED: list[Case] = [
    ("minnesota.edges independent-set:18", {"method": "clusters"}),
    ("minnesota.edges independent-set:30", {"method": "ranks"}),
    ("minnesota.edges path", {"ball": 600}),
    ("minnesota.edges tree", {"ball": 600}),
    ("power.graph tree", {"spanning": True, "by": "edge"}),
    ("minnesota.edges independent-set:60", {"ball": 600}),
]
QUICK_UNFOLDED: list[Case] = [("honeycomb:6x9 path", {"ball": 30})]


def _host(name: str, ball: int | None, smoothed: bool) -> pc.Graph:
    graph = pc.Graph(name)
    if ball is None and not smoothed:
        return graph
    import networkx as nx

    host = nx.Graph(list(graph.edges))
    if ball:
        host = host.subgraph(islice(nx.bfs_tree(host, min(host)), ball)).copy()
    waiting = list(host) if smoothed else []
    for vertex in waiting:
        if vertex in host and 0 < len(ends := list(host[vertex])) <= 2:
            host.remove_node(vertex)
            nx.add_path(host, ends)
            waiting += ends
    return pc.Graph(host)


def _count(host: str, pattern: str, options: dict[str, Any], cap: float, how: str) -> tuple[int | None, float]:
    """The sum of the counts, or None past the cap, and its CPU seconds without reading."""
    graph = _host(host, options.pop("ball", None), how == "smoothed")
    function = getattr(pc, f"count_by_{options.pop('by')}" if "by" in options else "count")
    with ExitStack() as stack:
        if how in ("unfolded", "whole"):
            stack.enter_context(patch.object(entry, "_folded", entry.shrink))
            stack.enter_context(patch.object(Packings, "folded", lambda *_: None))
            stack.enter_context(patch.object(trees, "folded_form", lambda network: network.form))
        if how == "whole":
            stack.enter_context(patch.object(entry, "_worth_trying", lambda *_: False))
        began = time.process_time()
        try:
            found = function(graph, pattern, directed=False, workers=1, time_limit=cap, **options)
        except pc.LimitReached:
            return None, time.process_time() - began
        return found if isinstance(found, int) else sum(found.values()), time.process_time() - began


def _said(case: str, options: dict[str, Any]) -> str:
    return f"`{case}`" + "".join(f", `{key}={value}`" for key, value in options.items())


def _cell(count: int | None, seconds: float) -> str:
    return figure(seconds) if count is not None else f"none in {figure(seconds)}"


def run(bench: Bench) -> None:
    heading("CPU seconds to plan and count, on one core.", "case", "as it is", "nothing folded", "whole", "counts")
    for case, options in QUICK_CASES if bench.quick else CASES:
        for host, pattern in map(bench.words, bench.available([case])):
            runs = [aside(_count, host, pattern, options, 3 * bench.cap, how) for how in ("", "unfolded", "whole")]
            counts = (count for count, _ in runs if count is not None)
            row(_said(case, options), *(_cell(*each) for each in runs), bench.agree(case, counts))
    heading("The same where nothing is folded, beside a count of another host.", "case", "as it is", "without runs")
    for case, options in QUICK_UNFOLDED if bench.quick else UNFOLDED:
        for host, pattern in map(bench.words, bench.available([case])):
            runs = [aside(_count, host, pattern, options, 3 * bench.cap, how) for how in ("", "smoothed")]
            row(_said(case, options), *(_cell(*each) for each in runs))
