"""The cases that the rates are fitted to. Each should take a few tenths of a second, and each rate should make up most
of some case's estimate.

`whole` times a method's job against its proposal. Rates that no proposal adds up, such as those of planning itself,
have a function of their own, which times just that part.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from math import comb, inf
from random import Random
from typing import Any

import networkx as nx
import numpy as np

import planarcount as pc
from benchmarks import hosts
from benchmarks.rate_fitting import Case
from planarcount import _native, _rates
from planarcount._census import api as census
from planarcount._census import by_shape, growing
from planarcount._census.shapes import connected_shapes
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL
from planarcount._inputs.load import load
from planarcount._job import InlineRun
from planarcount._methods.base import ENDLESS
from planarcount._methods.clusters.items import ItemLister
from planarcount._methods.clusters.planning import ratios_on
from planarcount._methods.limbs import sparse
from planarcount._methods.ranks.sweeps import Sweeps
from planarcount._methods.ranks.tuning import sweep_seconds
from planarcount._methods.search import weighed_planning
from planarcount._methods.search.alike import comparing_seconds, distinct_middles
from planarcount._methods.search.planning import search_for
from planarcount._methods.search.program import compiler_for
from planarcount._methods.search.shapes import shape_of
from planarcount._methods.series import Box, Series
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.orders import Landmarks
from planarcount._methods.tables.planning import SPECS, spec_for, whole_decomposition
from planarcount._methods.tables.unfolding import row_sweeps
from planarcount._methods.tables.windows import Layers
from planarcount._methods.tiles.choosing import best_for
from planarcount._methods.tiles.tiling import Tiling
from planarcount._native import Control
from planarcount._planner import Planner
from planarcount._query import Goal, Query
from planarcount._question.question import Question
from planarcount._samplers import Sampler
from planarcount._shrink import entry

_RUN = InlineRun(Control(), 16 << 30)
_LONG_BITS = 1000
_REPEATS = 20  # for a part that is too short to time once


def _weighted(name: str) -> pc.Graph:
    """A built host whose edges have a small `whole` number and a `long` one."""
    kind, _, size = name.partition("-")
    host, rng = nx.Graph(list(hosts.KINDS[kind](int(size)))), Random(0)
    for edge in host.edges:
        host.edges[edge].update(whole=rng.randint(1, 20), long=rng.getrandbits(_LONG_BITS))
    return pc.Graph(host)


@cache
def _graph(name: str) -> pc.Graph | str:
    """A built host or pattern, or else a name that planarcount knows."""
    if name.startswith("weighted-"):
        return _weighted(name.removeprefix("weighted-"))
    if not hosts.is_built(name):
        return name
    kind, _, size = name.partition("-")
    edges = hosts.PATTERNS.get(name) or hosts.KINDS[kind](int(size))
    return pc.Graph(sorted({(min(edge), max(edge)) for edge in edges}))


def _query(words: str, goal: Goal[Any] = TOTAL, **options: Any) -> Query:
    """The words are a host, a pattern, and any options that are to be true."""
    host, pattern, *flags = words.split()
    (query,) = Question(_graph(host), _graph(pattern), dict.fromkeys(flags, True) | options, goal).queries
    return query


def whole(
    method: str, words: str, goal: Goal[Any] = TOTAL, draws: int = 1, afresh: bool = False, **options: Any
) -> Callable[[], Case]:
    """`afresh` is for a method whose estimate includes what its planning builds: the job must then build it again."""

    def case() -> Case:
        asked = dict(options)
        planner = Planner({"method": method, "thresholds": asked.pop("thresholds", None)})
        query = replace(_query(words, goal, **asked), draws=draws)
        proposal = planner.choose(query, _RUN)

        def estimate() -> tuple[float, float]:
            for spec in SPECS:  # a plan that is held from before has its cost under the rates of that time
                whole_decomposition(query, spec).clear()
            again = planner.choose(query, _RUN)
            return again.seconds, again.memory

        def run() -> None:
            answer = planner.answer(goal, replace(query) if afresh else query, proposal, _RUN)
            if isinstance(answer, Sampler):
                answer.draw(_RUN, Random(0), draws)

        details = "".join(f", {key} {value}" for key, value in proposal.details.items())
        return Case(f"`{words}`, {goal.name}{details}", estimate, run)

    return case


def _repeated(name: str, seconds: Callable[[], float], part: Callable[[], object]) -> Case:
    return Case(name, lambda: (_REPEATS * seconds(), 0), lambda: [part() for _ in range(_REPEATS)])


def _backtracking(query: Query) -> Any:
    size = query.family.sizes[0]
    return search_for(query, size, compiler_for(query).orders(query.family.parts_at(size), 1)[0])


def _search_setup() -> Case:
    search = _backtracking(_query("grid:700x700 theta10"))
    part = partial(search.count, _RUN.control, 0, 1)
    return _repeated("starting a task", lambda: _rates.SEARCH_SETUP_SECONDS * search.host.n, part)


def _search_setup_by_vertex() -> Case:
    search = _backtracking(_query("grid:700x700 theta10"))

    def part() -> object:
        return sparse(*search.count_by_vertex(_RUN.control, 0, 1))

    return _repeated("starting a task by vertex", lambda: _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * search.host.n, part)


def _search_compiling() -> Case:
    query = _query("grid:30x30 path:400")

    def seconds() -> float:
        return _rates.SEARCH_COMPILING_SECONDS * query.pattern.n

    return _repeated("compiling `path:400`", seconds, lambda: _backtracking(replace(query)))


def _search_probing() -> Case:
    query = _query("delaunay-8000 tree11")
    part = partial(_backtracking(query).estimate, _RUN.control, 4000)
    return _repeated("probing `tree11`", lambda: _rates.SEARCH_PROBING_SECONDS * query.pattern.n, part)


def _search_comparing() -> Case:
    query = _query("grid:40x40 path:20")
    shape = shape_of(query, query.family.sizes)
    part = partial(distinct_middles, query.host, shape, 1.0, _RUN.control)
    return Case("comparing middles", lambda: (comparing_seconds(query.host, shape) * query.host.m, 0), part)


def _cursor() -> Case:
    cursor, steps = Planner({}).cursor(_query("grid:9x9 cycle:81")), 3 * 10**7
    assert cursor is not None
    part = partial(cursor.advance, _RUN.control, ENDLESS, steps)
    return Case("looking for `cycle:81` in `grid:9x9`", lambda: (_rates.CURSOR_STEP_SECONDS * steps, 0), part)


def _clusters_setup() -> Case:
    ratios = ratios_on(_query("grid:700x700 independent-set:6"), _RUN.control, "host")

    def part() -> object:
        return ratios.kernel().power_sums(_RUN.control, 0, 1, 1)

    return _repeated("starting a task", lambda: _rates.CLUSTERS_SETUP_SECONDS * ratios.host.n, part)


def _series(rate: str, operation: Callable[[Box, Series], Series]) -> Case:
    box = Box([40, 40], 2)
    series = [comb(100, a) * comb(100, b) for a, b in box.powers]
    part = partial(operation, box, series)
    return Case(f"`{operation.__name__}` of a series", lambda: (getattr(_rates, rate) * box.product_cost, 0), part)


def _items() -> Case:
    query = _query("grid:300x300 path:4")

    def lister() -> ItemLister:
        return ItemLister(query, query.family.as_union())

    part = partial(lister().items, _RUN.control)
    return Case("listing items", lambda: (lister().estimate(_RUN.control)[0], 0), part)


def _conflicts() -> Case:
    ratios = ratios_on(_query("delaunay-20000 3*cycle:4"), _RUN.control, "items")
    slots = ratios.conflict_slots()

    def estimate() -> tuple[float, float]:
        return _rates.CLUSTERS_CONFLICT_SECONDS * slots, _rates.CLUSTERS_CONFLICT_BYTES * slots

    return Case("building a conflict graph", estimate, partial(ratios.on_conflicts, _RUN.control))


def _orders(words: str, times: int) -> Case:
    query = _query(words)
    spec = spec_for(query, "chains", "whole")

    def tried() -> float:
        found = decompose(spec, query.host, _RUN.control, False, inf, budget=0)
        assert found is not None
        return found.planning

    return Case(f"trying orders for `{words}`", lambda: (times * tried(), 0), lambda: [tried() for _ in range(times)])


def _dissecting(name: str) -> Case:
    host = _query(f"{name} cycle:4").host
    run = partial(_native.dissect, _RUN.control, host, host.n, host.n, 3, 1.0, 1 << 60, 0)
    work = run()[1]
    return Case(f"dissecting `{name}`", lambda: (work * _rates.TABLES_CUTTING_SECONDS, 0), run)


def _annealing(sharing: float) -> Case:
    host, work = _query("delaunay-400 cycle:4").host, 50_000_000
    states = 2.0 ** np.arange(host.n)
    run = partial(_native.anneal, _RUN.control, host, host.breadth_first()[0], states, sharing, 0.3, work, 0)
    return Case(f"annealing with sharing {sharing}", lambda: (work * _rates.TABLES_ANNEALING_SECONDS, 0), run)


def _unfolding(name: str) -> Case:
    host = _query(f"{name} cycle:4").host
    return Case(f"rows of `{name}`", lambda: (host.n * _rates.TABLES_UNFOLDING_SECONDS, 0), partial(row_sweeps, host))


def _layers() -> Case:
    host = _query("grid:700x700 cycle:4").host

    def part() -> object:
        return Layers(host, Landmarks(host).first, span=3, stride=50).windows()

    return Case("cutting into layers", lambda: (0, _rates.TABLES_LAYERED_VERTEX_BYTES * host.n), part)


def _sweep() -> Case:
    host = _query("delaunay-20000 cycle:4").host

    def part() -> object:
        return Sweeps(host, _RUN.control).across(0, _RUN.control)

    return Case("laying out a sweep", lambda: (sweep_seconds(host), 0), part)


def _cutting(words: str) -> Case:
    query = _query(words)
    tiling = partial(Tiling, query.host, query.family.span(query.rules.induced), _RUN.control, inf)
    return Case(f"cutting `{words}`", lambda: (tiling().spent, 0), tiling)


def _replanned(words: str, **options: Any) -> Case:
    """For tables whose estimate comes from trial runs, which a query remembers."""
    query, planner = _query(words, **options), Planner({"method": "tables"})
    proposal = planner.choose(query, _RUN)

    def estimate() -> tuple[float, float]:
        return planner.choose(replace(query), _RUN).seconds, 0

    return Case(f"`{words}`, by trials", estimate, partial(planner.answer, TOTAL, replace(query), proposal, _RUN))


def _endings() -> Case:
    query = _query("weighted-grid-40 cycle", pin={0: 820}, edge_weight="whole", weight_range=(400, 400))
    endings = 1 << 14
    search = weighed_planning._search(query, query.family.sizes[-1], None).with_endings(endings)

    def part() -> object:
        kernel = search.kernel()
        kernel.start(0, search.roots, 0, 1)
        return kernel.run(_RUN.control, ENDLESS, 1)

    return _repeated("listing endings", lambda: _rates.SEARCH_ENDING_SECONDS * endings, part)


def _shrinking(words: str) -> Case:
    query = _query(words)
    return _repeated(f"shrinking `{words}`", partial(entry._seconds, query.host), lambda: entry.shrink(replace(query)))


def _planning_a_piece() -> Case:
    query = _query("triangular:14x14 matching:6", BY_SIZE)

    def part() -> object:
        return best_for(replace(query), _RUN, inf, None)

    return _repeated("planning a window", lambda: _rates.TILES_PLANNING_SECONDS, part)


def _growing(name: str, k: int) -> Case:
    host = load(_graph(name)).csr
    job = growing.job(host, k, growing.plan(host, k, growing.seconds(host, k)))
    return Case(f"`{name}` {k}, growing", lambda: (growing.seconds(host, k).sum(), 0), partial(_RUN.execute, job))


def _by_shape(name: str, k: int) -> Case:
    host, shapes = load(_graph(name)), len(connected_shapes(k))
    run = partial(_RUN.execute, by_shape.job(host, k))
    return Case(f"`{name}` {k}, by shape", lambda: (shapes * census.shape_seconds(host.csr, k), 0), run)


_search = partial(whole, "search")
_clusters = partial(whole, "clusters", afresh=True)
_tables = partial(whole, "tables")
_ranks = partial(whole, "ranks")

GROUPS: dict[str, list[Callable[[], Case]]] = {
    "search": [
        _search("delaunay-2000 theta10"),
        _search("delaunay-20000 tree7"),
        _search("delaunay-8000 tree7 induced"),
        _search("delaunay-20000 tree7", BY_VERTEX),
        _search("grid:700x700 star:3"),
        _search("grid:700x700 cycle:6"),
        _search("delaunay-8000 tree:7"),
        _search("delaunay-8000 connected:8 induced"),
        _search("delaunay-8000 connected:6", BY_VERTEX),
        _search("delaunay-2000 cycle:12"),
        _search("triangular-7 cycle:22"),
        _search("grid:12x12 cycle:24"),
        _search("delaunay-500 path:11"),
        _search("grid:8x8 path:21"),
        _search("grid:12x12 path:19"),
        _search("honeycomb:300x300 path:10"),
        _search("delaunay-500 path:10", SAMPLE),
        _search("grid:8x8 path:21", SAMPLE),
        _search_setup,
        _search_setup_by_vertex,
        _search_compiling,
        _search_probing,
        _search_comparing,
        _cursor,
    ],
    "clusters": [
        _clusters("delaunay-8000 independent-set:8"),
        _clusters("grid:100x100 matching:9"),
        _clusters("grid:700x700 independent-set:2"),
        _clusters("cycle:5000 matching:40"),
        _clusters("delaunay-1000 2*cycle:3+matching:2"),
        _clusters("delaunay-20000 2*cycle:5"),
        _clusters("grid:200x200 2*path:3 induced"),
        _clusters("grid:300x300 path:4"),
        _clusters("100*path:2 matching:100"),
        _clusters("delaunay-2000 matching:5", SAMPLE, draws=10_000),
        _clusters("path:60 independent-set:28", SAMPLE, draws=5),
        _clusters_setup,
        partial(_series, "CLUSTERS_TERM_SECONDS", Box.from_power_sums),
        _items,
        _conflicts,
    ],
    "tables": [
        _tables("grid:10x10 cycle directed"),
        _tables("delaunay-60 cycle directed"),
        _tables("honeycomb:16x16 cycle directed"),
        _tables("grid:9x9 cycle directed", BY_SIZE),
        _tables("grid:9x9 cycle", BY_VERTEX),
        _tables("grid:10x10 cycle", SAMPLE),
        _tables("grid:19x19 path:2-49", between=(0, 360)),
        _tables("grid:40x40 path:79", between=(0, 1599)),
        _tables("apollonian-9 cycle:8"),
        _tables("dgm-11 cycle:4"),
        _tables("dgm-10 independent-set:3", BY_VERTEX),
        _tables("grid:14x14 matching induced"),
        _tables("delaunay-120 matching induced"),
        _tables("grid:12x12 matching induced", BY_SIZE),
        _tables("delaunay-100 matching:30 induced"),
        _tables("grid:100x100 independent-set:20"),
        _tables("grid:400x400 cycle:8"),
        _tables("triangular-100 independent-set:2"),
        _tables("apollonian-8 tree7"),
        _tables("grid:5x12 tree11"),
        _tables("delaunay-45 theta10"),
        partial(_orders, "grid:5x5 cycle", 50),
        partial(_orders, "grid:6x3000 cycle", 1),
        partial(_dissecting, "delaunay-3000"),
        partial(_annealing, 1.0),
        partial(_annealing, inf),
        partial(_unfolding, "holed-70"),
        partial(_series, "TABLES_TERM_SECONDS", Box.power_sums),
        _layers,
    ],
    "dense": [
        _tables("grid:14x14 cycle"),
        _tables("grid:12x12 cycle", BY_SIZE),
        _tables("grid:9x300 cycle"),
        _tables("grid:10x10 path"),
        _tables("delaunay-130 cycle"),
        _tables("triangular-15 cycle"),
        _tables("grid:13x13 cycle induced"),
        _tables("grid:24x24 independent-set"),
        _tables("grid:12x400 independent-set"),
        _tables("grid:20x20 independent-set", BY_SIZE),
        _tables("torus:13x13 independent-set"),
        _tables("delaunay-400 independent-set"),
        _tables("delaunay-250 independent-set", BY_SIZE),
        _tables("grid:18x18 matching"),
        _tables("grid:15x15 matching", BY_SIZE),
        _tables("grid:20x20 matching:200"),
        _tables("delaunay-200 matching"),
        _tables("honeycomb:32x32 matching"),
        _tables("delaunay-200 triangles"),
        _tables("grid:9x9 any*path"),
        _tables("grid:8x8 any*cycle:4-20"),
        _tables("delaunay-100 any*cycle", BY_SIZE),
        _tables("grid:10x10 connected induced", SAMPLE),
        _tables("grid:13x13 connected induced"),
        _tables("grid:12x12 connected", spanning=True),
        _tables("grid:6x500 tree induced"),
    ],
    "ranks": [
        _ranks("delaunay-500 independent-set:30"),
        _ranks("delaunay-500 cycle:18"),
        _ranks("delaunay-250 path:13"),
        _ranks("delaunay-1000 triangles:14"),
        _ranks("grid:30x30 matching:26"),
        _ranks("grid:18x18 cycle:38"),
        _ranks("grid:12x12 independent-set:50"),
        _ranks("grid:150x150 independent-set:4"),
        _ranks("grid:3x10000 cycle:6"),
        _ranks("grid:15x15 cycle:12", BY_VERTEX),
        _sweep,
    ],
    "tiles": [
        partial(_cutting, "triangular:400x400 cycle:8"),
        partial(_cutting, "honeycomb:40x40 matching:6"),
        _planning_a_piece,
    ],
    "shrinking": [partial(_shrinking, "delaunay-30 cycle:8"), partial(_shrinking, "delaunay-20000 cycle:8")],
    "extras": [
        _search("delaunay-20000 tree7", BY_EDGE),
        _search("weighted-grid-20 cycle:16", edge_weight="whole", weight_range=(150, 170)),
        _search("weighted-grid-16 path:10", edge_factor="whole"),
        _search("weighted-grid-300 path:2", edge_factor="whole"),
        _endings,
        _clusters("weighted-grid-200 matching:2", edge_factor="whole"),
        _tables("weighted-grid-10 cycle", SAMPLE, edge_factor="whole"),
        _tables("weighted-apollonian-6 cycle", edge_weight="whole", weight_range=(990, 1010)),
        _tables("apollonian-9 any*path"),
        partial(_replanned, "holed-13 path:2-41", between=(0, 168)),
        partial(_replanned, "grid:40x40 path:79", between=(0, 1599)),
        whole("determinant", "weighted-grid-12 matching spanning", edge_factor="long"),
        whole("determinant", "grid:250x250 tree spanning", SAMPLE),
    ],
    "determinant": [
        whole("determinant", "grid:70x70 matching spanning"),
        whole("determinant", "grid:4x1500 matching spanning"),
        whole("determinant", "delaunay-5000 matching spanning"),
        whole("determinant", "torus:40x40 tree spanning"),
        whole("determinant", "clique:200 tree spanning"),
        whole("determinant", "grid:50x50 matching spanning", BY_EDGE),
        whole("determinant", "grid:3x700 tree spanning", BY_EDGE),
        whole("determinant", "clique:120 tree spanning", BY_EDGE),
        whole("determinant", "grid:40x40 matching spanning", SAMPLE),
        whole("determinant", "grid:14x14 matching spanning", SAMPLE, 20),
        whole("determinant", "grid:70x70 tree spanning", SAMPLE, 5),
    ],
    "nederlof": [
        whole("nederlof", "grid:5x5 path:3"),
        whole("nederlof", "grid:30x30 independent-set:3"),
        whole("nederlof", "grid:250x250 independent-set:2"),
        whole("nederlof", "grid:3x4 path:4", thresholds="small"),
        whole("nederlof", "grid:10x10 independent-set:3", SAMPLE),
    ],
    "census": [
        partial(_growing, "delaunay-20000", 6),
        partial(_growing, "grid:300x300", 7),
        partial(_by_shape, "apollonian-5", 4),
        partial(_by_shape, "apollonian-9", 4),
    ],
}
