"""Each item's copies, from one backward pass through the ratios. See native/clusters/backward.hpp."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount._arrays import Wholes, Words
from planarcount._job import Job, Plain
from planarcount._methods.clusters.ratios import ANY, MATCHINGS, Ratios
from planarcount._methods.jobs import ranges
from planarcount._methods.limbs import sum_of
from planarcount._methods.series import Series
from planarcount._native import Control
from planarcount._query import A

_MOST_ORDER = 64  # see kMostWordOrder in native/clusters/packing.hpp


def can_credit(ratios: Ratios) -> bool:
    """The credits come modulo 2^64. Unless a bound shows that to be enough, their sum does, if none is negative."""
    box = ratios.box
    return len(box.limits) == 1 and 1 <= box.order <= _MOST_ORDER and (ratios.limbs == 1 or not ratios.signs)


def credited_items(ratios: Ratios) -> int:
    if ratios.kind == ANY:
        return ratios.denied.n
    return len(ratios.host.target) if ratios.kind == MATCHINGS else ratios.host.n


def _credit(ratios: Ratios, span: Plain, control: Control) -> Plain:
    """Items, a row of their credits for each power, and if those may have wrapped, the power sums."""
    kernel, (begin, end) = ratios.kernel(), span
    credits = kernel.credits(control, begin, end, 1).reshape(ratios.box.order, -1)[:, :-1]
    items = np.flatnonzero(credits.any(axis=0))
    return [items, credits[:, items].ravel(), kernel.power_sums(control, begin, end, 1) if ratios.limbs > 1 else None]


def crediting_job(
    ratios: Ratios, pieces: int, weights: Series, spread: Callable[[Wholes], A], otherwise: Callable[[Series], Job[A]]
) -> Job[A]:
    """`spread` gets each item's copies. If their credits are too long for words, `otherwise` gets the series."""
    order = ratios.box.order

    def combine(results: list[Plain]) -> A | Job[A]:
        credits: Words = np.zeros((order, credited_items(ratios)), np.uint64)
        for items, words, _ in results:
            credits[:, items] += words.reshape(order, -1)
        rows = credits.view(np.int64) if ratios.signs else credits
        sums = [sum_of(row, 1) - (int(np.count_nonzero(own < 0)) << 64) for row, own in zip(credits, rows, strict=True)]
        series = ratios.box.from_power_sums(ratios.unflipped([0, *sums])) if ratios.limbs == 1 else None
        if series is None:
            exact = [result[2] for result in results]
            series = ratios.series(exact)
            if ratios.unflipped(ratios.box.power_sums(series))[1:] != sums:
                return otherwise(series)
        copies = np.zeros(credits.shape[1], object)
        for row, seed in zip(rows, ratios.unflipped(ratios.box.seeds(weights, series))[1:], strict=True):
            copies += row.astype(object) * seed
        return spread(copies)

    tasks = [replace(task, key=f"credit {task.key}") for task in ranges(ratios.host.n, pieces)]
    return Job(partial(_credit, ratios), tasks, combine)
