"""Each item's copies, from one backward pass through the ratios. See native/clusters/backward.hpp."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount._arrays import Wholes, Words
from planarcount._job import Job, Plain
from planarcount._methods.clusters.ratios import ANY, MATCHINGS, Ratios
from planarcount._methods.jobs import ranges
from planarcount._methods.series import Series
from planarcount._native import Control
from planarcount._query import A

_MIXED = (False, True)  # a task's result has the rows of each kind of root


def credit_words(ratios: Ratios) -> float:
    """About the most that one task gives."""
    plain = len(ratios.host.target) if ratios.kind == MATCHINGS else ratios.host.n
    items = ratios.denied.n if ratios.kind == ANY else plain
    # A mixed root reaches no further than a ball with a step for each vertex of the pattern's components.
    ball = (1 + 2 * ratios.box.order * (ratios.diameter + ratios.induced)) ** 2
    reached = min(ratios.mixed_roots * ball / max(len(ratios.order), 1), 1)
    return max(items, 1) * ratios.limbs * (1 + ratios.box.limits[0] + reached * ratios.box.size)


def _credit(ratios: Ratios, span: Plain, control: Control) -> Plain:
    """See `Credits` in native/clusters/credits.hpp."""
    kernel, (begin, end) = ratios.kernel(), span
    roots = (len(ratios.order) - ratios.mixed_roots, ratios.mixed_roots)
    return [
        kernel.credits(control, begin, end, 1, mixed) if roots[mixed] else np.zeros(0, np.uint64) for mixed in _MIXED
    ]


def _power_sums(ratios: Ratios, rows: Words, mixed: bool) -> Wholes:
    """The credits' sum for each monomial, by halves of words."""
    limbs, greatest = ratios.limbs, ratios.box.size - 1 if mixed else ratios.box.limits[0]
    table = rows.astype("<u8", copy=False).reshape(-1, 1 + greatest * limbs)
    halves = table.view("<u4").sum(axis=0, dtype=np.uint64)[2:].reshape(greatest, 2 * limbs)
    sums = np.zeros(ratios.box.size, object)
    sums[1 : greatest + 1] = halves.astype(object) @ np.array([1 << 32 * i for i in range(2 * limbs)], object)
    if ratios.signs:
        sums[1 : greatest + 1] -= (table[:, limbs::limbs] >> np.uint64(63)).sum(axis=0).astype(object) << 64 * limbs
    return sums


def crediting_job(
    ratios: Ratios, pieces: int, weights: Series, spread: Callable[[Wholes], A], control: Control
) -> Job[A]:
    """`spread` gets each item's copies."""

    def combine(results: list[Plain]) -> A:
        rows = [np.concatenate([result[mixed] for result in results]) for mixed in _MIXED]
        if ratios.kind == MATCHINGS:  # a slot's part of its edge's copies may be negative, so one slot gets both
            slots = rows[0][:: 1 + ratios.box.order * ratios.limbs]
            slots[:] = np.minimum(slots, ratios.host.opposite[slots].astype(np.uint64))
        sums = np.sum([_power_sums(ratios, rows[mixed], mixed) for mixed in _MIXED], axis=0)
        seeds = ratios.seeds(weights, ratios.box.from_power_sums(ratios.unflipped(sums.tolist())))
        return spread(ratios.vertex_counts(ratios.kernel().weigh_credits(control, rows[0], rows[1], seeds), seeds))

    tasks = [replace(task, key=f"credits {task.key}") for task in ranges(ratios.host.n, pieces)]
    return Job(partial(_credit, ratios), tasks, combine)
