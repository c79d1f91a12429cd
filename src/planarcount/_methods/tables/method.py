"""The `tables` method's job: a task for each distinct window, and the sum or product of their results."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from planarcount._job import Job, Plain, Recipe, Task
from planarcount._methods.base import ByVertex, Counted, Sampler
from planarcount._methods.jobs import finished
from planarcount._methods.limbs import limbs_for, to_ints
from planarcount._methods.series import Box, Series
from planarcount._methods.tables.boxes import Boxes
from planarcount._methods.tables.planning import cover_for, propose, spec_for, whole_decomposition
from planarcount._methods.tables.sampler import BoxSampler, LayerSampler, TableSampler
from planarcount._methods.tables.windows import Layers, Window
from planarcount._methods.tables.work import Work
from planarcount._native import Control
from planarcount._pattern.family import Union
from planarcount._query import Query, Tally

__all__ = ["job", "propose"]


def _tally(rows: Plain, times: int = 1) -> Tally:
    tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
    for size, *inside, copies in rows:
        tally[size, tuple(inside)] += copies * times
    return tally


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


def _sum_job(query: Query, work: Work, windows: list[Window], tasks: list[Task]) -> Job[Any]:
    def combine(results: list[Plain]) -> Counted | ByVertex | Sampler:
        if work.by_vertex:
            return _spread(work, windows, results)
        if query.goal == "sample" and isinstance(work.cover, Layers):
            totals = [query.total(_tally(rows)) for rows in results]
            counts = {tuple(where): n for window, n in zip(windows, totals, strict=True) for where, _ in window.places}
            return LayerSampler(work, work.cover, counts)
        total: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for window, rows in zip(windows, results, strict=True):
            total.update(_tally(rows, window.times))
        if query.goal == "sample":
            assert isinstance(work.cover, Boxes)
            return BoxSampler(work, work.cover, query.total(total))
        return Counted(dict(total))

    return Job(work, tasks, combine)


def _product_job(query: Query, work: Work, box: Box, windows: list[Window], tasks: list[Task]) -> Job[Any]:
    def combine(results: list[Plain]) -> Counted | Job[ByVertex]:
        factors = [_series(box, rows) for rows in results]
        sums = [[window.times * c for c in box.power_sums(z)] for window, z in zip(windows, factors, strict=True)]
        series = box.from_power_sums([sum(column) for column in zip(*sums, strict=True)])
        if query.goal != "by_vertex":
            return Counted(box.tally(series, query.family.sizes))
        # With a weight t on one vertex, d/dt of Z is Z times the signed sum of each window's Z' / Z.
        weights = box.weights(query)
        limbs = limbs_for(sum(weight * c for weight, c in zip(weights, series, strict=True)))
        weighing = [
            Task(f"weigh {task.key}", [*task.args, limbs, box.seeds(weights, box.divide(series, z))], task.cost)
            for task, z in zip(tasks, factors, strict=True)
        ]
        again = replace(work, by_vertex=True)
        return Job(again, weighing, lambda parts: _spread(again, windows, parts) & (1 << 64 * limbs) - 1)

    return Job(work, tasks, combine)


def job(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    spec, cover = spec_for(query, recipe["spec"], recipe["cover"]), cover_for(query, recipe)
    planned = whole_decomposition(query, spec.name) if recipe["cover"] == "whole" else []
    windows = [window for window in cover.windows() if window.times or query.goal in ("by_vertex", "sample")]
    tasks = [Task(window.key, [window.where], window.cost) for window in windows]
    if not spec.counters.exact:
        assert isinstance(query.family, Union)
        box = Box.of(query, query.family)
        return _product_job(query, Work(spec, cover, box), box, windows, tasks)
    work = Work(spec, cover, None, query.goal == "by_vertex", planned)
    if query.goal in ("sample", "list") and recipe["cover"] == "whole":
        return finished(TableSampler(work.solve(windows[0].where, control, True)))
    return _sum_job(query, work, windows, tasks)
