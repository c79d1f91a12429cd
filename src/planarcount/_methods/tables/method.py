"""The `tables` method: what it offers, and its jobs. Each distinct window is a task, and their results are combined."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount import _rates
from planarcount._goals import BY_SIZE, BY_VERTEX, LIST, SAMPLE, TOTAL, ByVertex, Counted
from planarcount._job import Job, Plain, Task
from planarcount._methods.base import Offer
from planarcount._methods.jobs import finished
from planarcount._methods.limbs import limbs_for, to_ints
from planarcount._methods.series import Box, Series
from planarcount._methods.tables.boxes import Boxes
from planarcount._methods.tables.pinned import PinnedWork
from planarcount._methods.tables.planning import Needs, TablesRecipe, cover_for, propose, spec_for, whole_decomposition
from planarcount._methods.tables.sampler import BoxSampler, LayerSampler, TableSampler
from planarcount._methods.tables.windows import Layers, Window
from planarcount._methods.tables.work import Work
from planarcount._native import Control
from planarcount._query import Query, Tally
from planarcount._samplers import NumberedSampler, Sampler


def offers() -> list[Offer]:
    by_vertex = Needs(_rates.TABLES_BY_VERTEX_FACTOR, keeps_tables=True)
    tracing = Needs(_rates.TABLES_TRACING_FACTOR, keeps_tables=True, from_products=False)
    return [
        Offer(TOTAL, partial(propose, needs=Needs()), _counting_job),
        Offer(BY_SIZE, partial(propose, needs=Needs()), _counting_job),
        Offer(BY_VERTEX, partial(propose, needs=by_vertex), _by_vertex_job),
        Offer(SAMPLE, partial(propose, needs=tracing._replace(holds_all_boxes=True)), _sampling_job),
        Offer(LIST, partial(propose, needs=tracing._replace(from_sums=False)), _numbering_job),
    ]


def _work(query: Query, recipe: TablesRecipe) -> Work:
    spec, cover = spec_for(query, recipe["spec"], recipe["cover"]), cover_for(query, recipe)
    if not spec.counters.exact:
        return Work(spec, cover, Box.of(query, query.family.as_union()))
    if "order" in recipe:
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
    counts = [
        to_ints(result[1], result[0]) if result else np.zeros(window.vertices, object)
        for window, result in zip(windows, results, strict=True)
    ]
    return work.cover.spread(windows, counts)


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
    work = _work(query, recipe)
    (whole,) = work.cover.windows()
    return finished(TableSampler(work.solve(whole.where, control, True)))


def _sampling_job(query: Query, recipe: TablesRecipe, control: Control) -> Job[Sampler]:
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
