"""Small hosts beside igraph: repeated calls, a table of rings, whole commands, and threads."""

import random
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

import planarcount as pc
from benchmarks.bench import Bench
from benchmarks.measure import measure
from benchmarks.tables import figure, heading, row

HOSTS = ("grid:2x5", "honeycomb:4x6", "triangular:5x6", "grid:6x10")
PATTERNS = ("cycle:3", "cycle:6", "path:5", "star:3", "grid:2x3")
# Too hard for the quick route, which is tried first and so only adds to the time.
JUST_TOO_HARD = (("grid:11x11", "path:10"), ("triangular:8x8", "cycle:11"), ("grid:20x20", "cycle:12"))
STREAMS = (
    "planar9.g6.xz cycle:9",
    "zinc1000.g6 cycle:3-8 --by-vertex",
    "zinc1000.smi matching",
    "zinc1000.smi matching --edge-factor order",
    "zinc1000.smi path:2-8 --edge-weight order --by-weight",
    "c60_isomers_100.s6 matching --spanning",
    "c60_isomers_100.s6 matching --by-size",
)
LISTS = ("zinc1000.g6 cycle:6",)
# A pattern, and how often the file of a thousand graphs is repeated. Reading and printing take most of the first.
THREADED = (("cycle:3-8", 100), ("matching", 100), ("tree:12", 20))
MOLECULES = "zinc1000.g6"
RINGS = range(3, 9)


def run(bench: Bench) -> None:
    least = 0.002 if bench.quick else 0.2  # seconds for each figure
    if find_spec("igraph"):
        _repeated_calls(bench, least)
        _rings(bench, least)
    _too_hard(bench, least)
    _commands(bench)
    _threads(bench)


def _seconds(least: float, function: Callable[..., object], *arguments: Any) -> float:
    """CPU seconds of one call, after a first that is not timed."""
    function(*arguments)
    calls, began = 1, time.process_time()
    while True:
        for _ in range(calls):
            function(*arguments)
        if (spent := time.process_time() - began) >= least:
            return spent / (2 * calls - 1)
        calls *= 2


def _repeated_calls(bench: Bench, least: float) -> None:
    import igraph

    columns = ("count by name", "by `Graph`", "igraph's VF2", "VF2 / by name", "find", "igraph's", "embeddings")
    heading("CPU microseconds of a repeated call on a `pc.Graph`.", "host", "pattern", *columns)
    for host_name in HOSTS[: 1 if bench.quick else None]:
        for name in PATTERNS:
            host, pattern = pc.Graph(host_name), pc.Graph(name)
            peer, small = igraph.Graph(host.edges), igraph.Graph(pattern.edges)
            counts = [(pc.count, host, name), (pc.count, host, pattern), (peer.count_subisomorphisms_vf2, small)]
            finds = [(pc.find, host, name), (peer.subisomorphic_vf2, small)]
            times = [1e6 * _seconds(least, *call) for call in counts + finds]
            times.insert(3, times[2] / times[0])
            answers = [pc.count(host, name, embeddings=True), peer.count_subisomorphisms_vf2(small)]
            row(host_name, name, *map(figure, times), bench.agree(f"{host_name} {name}", answers))


def _rings(bench: Bench, least: float) -> None:
    import igraph

    real = not bench.quick and list(bench.available([MOLECULES]))
    path = Path(bench.place(MOLECULES)) if real else _like_molecules(bench)
    hosts, patterns = list(pc.read_all(path)), [f"cycle:{size}" for size in RINGS]
    peers = [igraph.Graph(len(host.vertices), host.edges) for host in hosts]

    def cycles() -> list[Any]:
        return [peer.simple_cycles(min=RINGS[0], max=RINGS[-1]) for peer in peers]

    def arrays() -> list[Any]:
        tables = [np.zeros((peer.vcount(), len(RINGS)), np.int64) for peer in peers]
        for table, rings in zip(tables, cycles(), strict=True):
            for ring in rings:
                table[list(ring), len(ring) - RINGS[0]] += 1
        return tables

    caption = f"CPU milliseconds for the rings of 3 to 8 atoms by vertex, in the {len(hosts):,} graphs of {path.name}."
    heading(caption, "from", "`tabulate`", "igraph's `simple_cycles`", "ratio", "with its arrays", "ratio", "arrays")
    bare, filled = _seconds(least, cycles), _seconds(least, arrays)
    for name, source in ("graphs in memory", hosts), ("the file, which igraph is not charged for", path):
        own = _seconds(least, pc.tabulate, source, patterns, "vertex")
        tables = [[table.tolist() for table in each] for each in (pc.tabulate(source, patterns, "vertex"), arrays())]
        cells = 1e3 * own, 1e3 * bare, bare / own, 1e3 * filled, filled / own
        row(name, *map(figure, cells), bench.agree(f"rings from {name}", tables))


def _like_molecules(bench: Bench) -> Path:
    """Random trees with three more edges."""
    path, rng = bench.scratch / "trees.g6", random.Random(0)
    with path.open("wb") as file:
        for _ in range(20 if bench.quick else 1000):
            graph = nx.random_labeled_tree(rng.randint(15, 35), seed=rng)
            graph.add_edges_from(rng.sample(list(nx.non_edges(graph)), 3))
            file.write(nx.to_graph6_bytes(graph, header=False))
    return path


def _too_hard(bench: Bench, least: float) -> None:
    caption = "CPU milliseconds where the quick route gives up. A `Graph` remembers that, so it loses only once."
    heading(caption, "host", "pattern", "first call", "repeated call")
    for host, pattern in JUST_TOO_HARD[: 1 if bench.quick else None]:
        times = (1e3 * _seconds(least, pc.count, each, pattern) for each in (host, pc.Graph(host)))
        row(host, pattern, *map(figure, times))


def _commands(bench: Bench) -> None:
    heading("CPU seconds of whole commands, on one core: the best of three.", "command", "seconds")
    tries = range(1 if bench.quick else 3)
    floor = min(measure(["-c", "import numpy, click"], bench.cap).cpu for _ in tries)
    row("Python, NumPy and click alone", figure(floor))
    for command, cases in ("count", ("grid:4x4 cycle:4", *STREAMS)), ("list", LISTS):
        for case in bench.available(cases[: 1 if bench.quick else None]):
            row(f"{command} {case}", figure(min(bench.planarcount(command, bench.words(case)).cpu for _ in tries)))


def _threads(bench: Bench) -> None:
    caption = "Wall seconds of `count` on a graph6 file of graphs like molecules: the best of three."
    heading(caption, "graphs", "pattern", "one thread", "two", "speed-up", "counts")
    lines, path = _like_molecules(bench).read_bytes(), bench.scratch / "stream.g6"
    tries = range(1 if bench.quick else 3)
    for pattern, times in THREADED[: 1 if bench.quick else None]:
        path.write_bytes(lines * times)
        runs = [[bench.planarcount("count", [path, pattern, "--quiet"], workers) for _ in tries] for workers in (1, 2)]
        one, two = (min(measured.wall for measured in each) for each in runs)
        verdict = bench.agree(f"threads {pattern}", [each[0].output for each in runs])
        row(f"{len(lines.splitlines()) * times:,}", pattern, *map(figure, (one, two, one / two)), verdict)
