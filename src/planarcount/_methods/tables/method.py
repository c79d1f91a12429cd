"""The `tables` method: what it offers, and its jobs. Each distinct window is a task, and their results are combined."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount import _rates
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, LIST, SAMPLE, TOTAL, ByVertex, ByWeight, Counted
from planarcount._job import Job, Plain, Task
from planarcount._methods.base import Offer
from planarcount._methods.jobs import finished
from planarcount._methods.limbs import limbs_for
from planarcount._methods.series import Box, Series
from planarcount._methods.tables.boxes import Boxes
from planarcount._methods.tables.planning import Needs, TablesRecipe, cover_for, propose, spec_for, whole_decomposition
from planarcount._methods.tables.weighing import HANDLED, WEIGHT_GOALS
from planarcount._methods.tables.windows import Layers, Window
from planarcount._methods.tables.work import Work, counts_in
from planarcount._native import Control
from planarcount._query import Goal, Query, Tally
from planarcount._samplers import NumberedSampler, Sampler

# A factor would give a copy several numbers.
_LISTS_HANDLE = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FORCED | Extra.UNNUMBERED


def offers() -> list[Offer]:
    by_vertex = Needs(_rates.TABLES_BY_VERTEX_FACTOR, keeps_tables=True)
    tracing = Needs(_rates.TABLES_TRACING_FACTOR, keeps_tables=True, from_products=False)
    counting = partial(propose, needs=Needs())
    return [
        *(Offer(goal, counting, _counting_job, HANDLED) for goal in (TOTAL, BY_SIZE)),
        *(Offer(goal, counting, _by_weight_job, HANDLED) for goal in WEIGHT_GOALS),
        *(Offer(goal, partial(propose, needs=by_vertex), _by_vertex_job, HANDLED) for goal in (BY_VERTEX, BY_EDGE)),
        Offer(SAMPLE, partial(propose, needs=tracing._replace(holds_all_boxes=True)), _sampling_job, HANDLED),
        Offer(LIST, partial(propose, needs=tracing._replace(from_sums=False)), _numbering_job, _LISTS_HANDLE),
    ]


def _work(query: Query, recipe: TablesRecipe) -> Work:
    spec, cover = spec_for(query, recipe["spec"], recipe["cover"]), cover_for(query, recipe)
    if not spec.counters.exact:
        return Work(spec, cover, Box.of(query, query.family.as_union()))
    if "order" in recipe:
        from planarcount._methods.tables.pinned import PinnedWork

        return PinnedWork(spec, cover, None, order=recipe["order"])
    planned = whole_decomposition(query, spec.name) if recipe["cover"] == "whole" else []
    return Work(spec, cover, None, planned=planned)


def _tasks(windows: list[Window]) -> list[Task]:
    return [Task(window.key, [window.where], window.cost) for window in windows]


def _tally(rows: Plain, times: int = 1) -> Tally:
    tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
    for size, *inside, copies in rows:
        tally[size, tuple(inside)] += copies * times
    return tally


def _sum(windows: list[Window], results: list[Plain]) -> Counted:
    return TOTAL.merge([Counted(_tally(rows, window.times)) for window, rows in zip(windows, results, strict=True)])


def _series(box: Box, rows: Plain) -> Series:
    series = [0] * box.size
    for *powers, copies in rows:
        series[box.number(powers)] += copies
    return series


def _spread(work: Work, windows: list[Window], results: list[Plain]) -> ByVertex:
    cover, by_edge = work.cover, work.spec.query.goal == BY_EDGE

    def zeros(window: Window) -> ByVertex:
        return np.zeros(len(cover.host(window.where).target) if by_edge else window.vertices, object)

    counts = [counts_in(result) if result else zeros(window) for window, result in zip(windows, results, strict=True)]
    return cover.spread_edges(windows, counts) if by_edge else cover.spread(windows, counts)


def _product(box: Box, windows: list[Window], factors: list[Series]) -> Series:
    sums = [[window.times * c for c in box.power_sums(z)] for window, z in zip(windows, factors, strict=True)]
    return box.from_power_sums([sum(column) for column in zip(*sums, strict=True)])


def _counting_job(query: Query, recipe: TablesRecipe, control: Control) -> Job[Counted]:
    work = _work(query, recipe)
    windows = [window for window in work.cover.windows() if window.times]

    def combine(results: list[Plain]) -> Counted:
        box = work.box
        if box is None:
            return _sum(windows, results)
        series = _product(box, windows, [_series(box, rows) for rows in results])
        return Counted(box.tally(series, query.family.sizes))

    return Job(work, _tasks(windows), combine)


def _by_weight_job(query: Query, recipe: TablesRecipe, control: Control) -> Job[ByWeight]:
    work = _work(query, recipe)
    windows = [window for window in work.cover.windows() if window.times]

    def combine(results: list[Plain]) -> ByWeight:
        """If windows give only their own best weights, the sum is still right for the best of all."""
        counts: Counter[int] = Counter()
        for window, rows in zip(windows, results, strict=True):
            for weight, copies in rows:
                counts[weight] += copies * window.times
        goal: Goal[ByWeight] = query.goal
        return goal.merge([{weight: copies for weight, copies in counts.items() if copies}])

    return Job(work, _tasks(windows), combine)


def _by_vertex_job(query: Query, recipe: TablesRecipe, control: Control) -> Job[ByVertex]:
    work = _work(query, recipe)
    windows, box = work.cover.windows(), work.box
    tasks, by_vertex = _tasks(windows), replace(work, by_vertex=True)
    if box is None:
        return Job(by_vertex, tasks, partial(_spread, work, windows))

    def weigh(results: list[Plain]) -> Job[ByVertex]:
        """With a weight t on one vertex, d/dt of Z is Z times the signed sum of each window's Z' / Z."""
        factors = [_series(box, rows) for rows in results]
        series, weights = _product(box, windows, factors), box.weights(query)
        limbs = limbs_for(sum(weight * c for weight, c in zip(weights, series, strict=True)))
        weighing = [
            Task(f"weigh {task.key}", [*task.args, limbs, box.seeds(weights, box.divide(series, z))], task.cost)
            for task, z in zip(tasks, factors, strict=True)
        ]
        mask = (1 << 64 * limbs) - 1
        return Job(by_vertex, weighing, lambda parts: _spread(work, windows, parts) & mask)

    return Job(work, tasks, weigh)


def _numbering_job(query: Query, recipe: TablesRecipe, control: Control) -> Job[NumberedSampler]:
    from planarcount._methods.tables.sampler import TableSampler

    work = _work(query, recipe)
    (whole,) = work.cover.windows()
    return finished(TableSampler(work.solve(whole.where, control, True)))


def _sampling_job(query: Query, recipe: TablesRecipe, control: Control) -> Job[Sampler]:
    from planarcount._methods.tables.sampler import BoxSampler, LayerSampler

    if recipe["cover"] == "whole":
        return _numbering_job(query, recipe, control)
    work = _work(query, recipe)
    cover, windows = work.cover, work.cover.windows()

    def combine(results: list[Plain]) -> Sampler:
        if isinstance(cover, Boxes):
            return BoxSampler(work, cover, query.total(_sum(windows, results).tally))
        assert isinstance(cover, Layers)
        totals = [query.total(_tally(rows)) for rows in results]
        counts = {tuple(where): n for window, n in zip(windows, totals, strict=True) for where, _ in window.places}
        return LayerSampler(work, cover, counts)

    return Job(work, _tasks(windows), combine)
