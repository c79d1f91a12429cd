"""Cases for the rates that no proposal adds up, such as those of planning itself. Each times just that part."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import comb, inf
from typing import Any

import numpy as np

from benchmarks.rate_fitting import Case
from benchmarks.rate_queries import RUN, graph_named, query_for
from planarcount import _native, _rates
from planarcount._census import api as census
from planarcount._census import by_shape, growing
from planarcount._census.shapes import connected_shapes
from planarcount._goals import BY_SIZE, TOTAL
from planarcount._inputs.load import load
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
from planarcount._methods.tables.planning import spec_for
from planarcount._methods.tables.unfolding import row_sweeps
from planarcount._methods.tables.windows import Layers
from planarcount._methods.tiles.choosing import best_for
from planarcount._methods.tiles.tiling import Tiling
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._shrink import entry

_REPEATS = 20  # for a part that is too short to time once


def _repeated(name: str, seconds: Callable[[], float], part: Callable[[], object]) -> Case:
    return Case(name, lambda: (_REPEATS * seconds(), 0), lambda: [part() for _ in range(_REPEATS)])


def _backtracking(query: Query) -> Any:
    size = query.family.sizes[0]
    return search_for(query, size, compiler_for(query).orders(query.family.parts_at(size), 1)[0])


def search_setup() -> Case:
    search = _backtracking(query_for("grid:700x700 theta10"))
    part = partial(search.count, RUN.control, 0, 1)
    return _repeated("starting a task", lambda: _rates.SEARCH_SETUP_SECONDS * search.host.n, part)


def search_setup_by_vertex() -> Case:
    search = _backtracking(query_for("grid:700x700 theta10"))

    def part() -> object:
        return sparse(*search.count_by_vertex(RUN.control, 0, 1))

    return _repeated("starting a task by vertex", lambda: _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * search.host.n, part)


def search_compiling() -> Case:
    query = query_for("grid:30x30 path:400")

    def seconds() -> float:
        return _rates.SEARCH_COMPILING_SECONDS * query.pattern.n

    return _repeated("compiling `path:400`", seconds, lambda: _backtracking(replace(query)))


def search_probing() -> Case:
    query = query_for("delaunay-8000 tree11")
    part = partial(_backtracking(query).estimate, RUN.control, 4000)
    return _repeated("probing `tree11`", lambda: _rates.SEARCH_PROBING_SECONDS * query.pattern.n, part)


def search_comparing() -> Case:
    query = query_for("grid:40x40 path:20")
    shape = shape_of(query, query.family.sizes)
    part = partial(distinct_middles, query.host, shape, 1.0, RUN.control)
    return Case("comparing middles", lambda: (comparing_seconds(query.host, shape) * query.host.m, 0), part)


def cursor() -> Case:
    cursor, steps = Planner({}).cursor(query_for("grid:9x9 cycle:81")), 3 * 10**7
    assert cursor is not None
    part = partial(cursor.advance, RUN.control, ENDLESS, steps)
    return Case("looking for `cycle:81` in `grid:9x9`", lambda: (_rates.CURSOR_STEP_SECONDS * steps, 0), part)


def clusters_setup() -> Case:
    ratios = ratios_on(query_for("grid:700x700 independent-set:6"), RUN.control, "host")

    def part() -> object:
        return ratios.kernel().power_sums(RUN.control, 0, 1, 1)

    return _repeated("starting a task", lambda: _rates.CLUSTERS_SETUP_SECONDS * ratios.host.n, part)


def series(rate: str, operation: Callable[[Box, Series], Series]) -> Case:
    box = Box([40, 40], 2)
    series = [comb(100, a) * comb(100, b) for a, b in box.powers]
    part = partial(operation, box, series)
    return Case(f"`{operation.__name__}` of a series", lambda: (getattr(_rates, rate) * box.product_cost, 0), part)


def items() -> Case:
    query = query_for("grid:300x300 path:4")

    def lister() -> ItemLister:
        return ItemLister(query, query.family.as_union())

    part = partial(lister().items, RUN.control)
    return Case("listing items", lambda: (lister().estimate(RUN.control)[0], 0), part)


def conflicts() -> Case:
    ratios = ratios_on(query_for("delaunay-20000 3*cycle:4"), RUN.control, "items")
    slots = ratios.conflict_slots()

    def estimate() -> tuple[float, float]:
        return _rates.CLUSTERS_CONFLICT_SECONDS * slots, _rates.CLUSTERS_CONFLICT_BYTES * slots

    return Case("building a conflict graph", estimate, partial(ratios.on_conflicts, RUN.control))


def orders(words: str, times: int) -> Case:
    query = query_for(words)
    spec = spec_for(query, "chains", "whole")

    def tried() -> float:
        found = decompose(spec, query.host, RUN.control, False, inf, budget=0)
        assert found is not None
        return found.planning

    return Case(f"trying orders for `{words}`", lambda: (times * tried(), 0), lambda: [tried() for _ in range(times)])


def dissecting(name: str) -> Case:
    host = query_for(f"{name} cycle:4").host
    run = partial(_native.dissect, RUN.control, host, host.n, host.n, 3, 1.0, 1 << 60, 0)
    work = run()[1]
    return Case(f"dissecting `{name}`", lambda: (work * _rates.TABLES_CUTTING_SECONDS, 0), run)


def annealing(sharing: float) -> Case:
    host, work = query_for("delaunay-400 cycle:4").host, 50_000_000
    states = 2.0 ** np.arange(host.n)
    run = partial(_native.anneal, RUN.control, host, host.breadth_first()[0], states, sharing, 0.3, work, 0)
    return Case(f"annealing with sharing {sharing}", lambda: (work * _rates.TABLES_ANNEALING_SECONDS, 0), run)


def unfolding(name: str) -> Case:
    host = query_for(f"{name} cycle:4").host
    return Case(f"rows of `{name}`", lambda: (host.n * _rates.TABLES_UNFOLDING_SECONDS, 0), partial(row_sweeps, host))


def layers() -> Case:
    host = query_for("grid:700x700 cycle:4").host

    def part() -> object:
        return Layers(host, Landmarks(host).first, span=3, stride=50).windows()

    return Case("cutting into layers", lambda: (0, _rates.TABLES_LAYERED_VERTEX_BYTES * host.n), part)


def sweep() -> Case:
    host = query_for("delaunay-20000 cycle:4").host

    def part() -> object:
        return Sweeps(host, RUN.control).across(0, RUN.control)

    return Case("laying out a sweep", lambda: (sweep_seconds(host), 0), part)


def cutting(words: str) -> Case:
    query = query_for(words)
    tiling = partial(Tiling, query.host, query.family.span(query.rules.induced), RUN.control, inf)
    return Case(f"cutting `{words}`", lambda: (tiling().spent, 0), tiling)


def replanned(words: str, **options: Any) -> Case:
    """For tables whose estimate comes from trial runs, which a query remembers."""
    query, planner = query_for(words, **options), Planner({"method": "tables"})
    proposal = planner.choose(query, RUN)

    def estimate() -> tuple[float, float]:
        return planner.choose(replace(query), RUN).seconds, 0

    return Case(f"`{words}`, by trials", estimate, partial(planner.answer, TOTAL, replace(query), proposal, RUN))


def endings() -> Case:
    query = query_for("weighted-grid-40 cycle", pin={0: 820}, edge_weight="whole", weight_range=(400, 400))
    endings = 1 << 14
    search = weighed_planning._search(query, query.family.sizes[-1], None).with_endings(endings)

    def part() -> object:
        kernel = search.kernel()
        kernel.start(0, search.roots, 0, 1)
        return kernel.run(RUN.control, ENDLESS, 1)

    return _repeated("listing endings", lambda: _rates.SEARCH_ENDING_SECONDS * endings, part)


def shrinking(words: str) -> Case:
    query = query_for(words)
    return _repeated(f"shrinking `{words}`", partial(entry._seconds, query.host), lambda: entry.shrink(replace(query)))


def planning_a_piece() -> Case:
    query = query_for("triangular:14x14 matching:6", BY_SIZE)

    def part() -> object:
        return best_for(replace(query), RUN, inf, None)

    return _repeated("planning a window", lambda: _rates.TILES_PLANNING_SECONDS, part)


def census_growing(name: str, k: int) -> Case:
    host = load(graph_named(name)).csr
    job = growing.job(host, k, growing.plan(host, k, growing.seconds(host, k)))
    return Case(f"`{name}` {k}, growing", lambda: (growing.seconds(host, k).sum(), 0), partial(RUN.execute, job))


def census_by_shape(name: str, k: int) -> Case:
    host, shapes = load(graph_named(name)), len(connected_shapes(k))
    run = partial(RUN.execute, by_shape.job(host, k))
    return Case(f"`{name}` {k}, by shape", lambda: (shapes * census.shape_seconds(host.csr, k), 0), run)
