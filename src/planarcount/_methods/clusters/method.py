"""The `clusters` method: its estimate and its job."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from planarcount._arrays import Words, ints
from planarcount._job import Job, Plain, Recipe, Run
from planarcount._methods.base import ByVertex, Counted, Proposal, Unsuited, outclassed
from planarcount._methods.clusters.items import Items, item_lister
from planarcount._methods.clusters.ratios import Ratios
from planarcount._methods.clusters.sampler import ClusterSampler, Rejection
from planarcount._methods.jobs import finished, ranges, task_count
from planarcount._methods.series import Box
from planarcount._native import Control
from planarcount._pattern.family import Union, as_union
from planarcount._query import Query

_MOST_PRODUCT_COST = 30_000_000
_PROBE_WORK = 100_000


def _ratios(query: Query, items: Items, control: Control) -> Ratios:
    return query.remember("ratios", lambda: Ratios.of(query, items, Box.of(query, as_union(query.family)), control))


def _conflicts(query: Query, items: Items) -> float:
    """An upper bound on the slots of the conflict graph."""
    held = np.bincount(items.vertices.target, minlength=query.host.n).astype(np.float64)
    slots = held @ held - held.sum()
    return float(slots + np.repeat(held, query.host.degrees()) @ held[query.host.target] * query.rules.induced)


def _counting_seconds(ratios: Ratios, control: Control) -> float:
    """Runs some roots at rising orders, and extends the growth of their work to the full order."""
    box, items = ratios.box, ratios.conflicts.n
    order = sum(box.limits[: box.types])
    if not items:
        return 0.0
    # Hubs are few and may hold most of the work, so they are a sample of their own.
    degrees = ratios.conflicts.degrees()
    hub = degrees > 3 * degrees.mean() + 4
    total = 0.0
    for stratum in (np.flatnonzero(~hub), np.flatnonzero(hub)):
        roots = ints(stratum[:: len(stratum) // 200 + 1])
        works: list[float] = []
        while len(roots) and len(works) < order and sum(works) < _PROBE_WORK * (1 + items / 50_000):
            lower = Ratios(
                ratios.conflicts, ratios.rank, Box([len(works) + 1], 1), ints(np.zeros((0, 1))), ratios.degree
            )
            kernel = lower.kernel()
            kernel.power_sums(control, roots)
            works.append(kernel.work)
            if len(works) >= 64 or works[-1] * ratios.degree > 300 * _PROBE_WORK:
                break
        if works:
            growth = (works[-1] / works[-3]) ** 0.5 if len(works) > 4 else max(float(degrees[roots].mean()), 1.0)
            remaining = min((order - len(works)) * np.log(max(growth, 1.0)), 600)
            total += works[-1] * float(np.exp(remaining)) * len(stratum) / len(roots)
    # The last levels are cheap only with one variable, and in single words.
    cost = 1.0 if len(box.limits) == 1 else 4 + box.product_cost**0.5 / 4
    cost *= 1 + max(order - ratios.word_order - 4, 0) * ratios.limbs**2 / 8
    return min(total * 1.2e-8 * cost + items * box.product_cost * ratios.limbs**2 * 1e-9, 1e300)


def propose(query: Query, run: Run, rival: float) -> Proposal:
    if query.goal == "list":
        raise Unsuited("list copies")
    if not isinstance(query.family, Union) and len(query.family.sizes) > 1:
        raise Unsuited("take paths or cycles of several lengths at once")
    family = as_union(query.family)
    box, lister = Box.of(query, family), item_lister(query, family)
    recipe = {"method": "clusters", "orders": lister.orders, "tasks": 1}
    seconds, vertices = lister.estimate(run.control)
    if 40 * vertices > run.memory:
        return Proposal(recipe, seconds, 40 * vertices, 1)
    outclassed(seconds, rival)
    items = lister.items(run.control)
    details = {"component copies": len(items)}
    if query.goal == "sample" and len(family.sizes) == 1:
        each = Rejection(query, items, family.counts(family.sizes[0])).seconds_each(run.control)
        if each is not None:
            return Proposal(recipe, seconds + each * query.draws, 40 * vertices, 0, details)
    if box.product_cost > _MOST_PRODUCT_COST:
        raise Unsuited("hold a series in so many variables, or of so high an order")
    slots = _conflicts(query, items)
    seconds += 6e-9 * slots + 2e-7 * box.product_cost
    memory = 40 * vertices + 8 * slots + 3 * box.product_cost * (len(box.limits) > 1)
    if memory > run.memory or slots >= 1 << 31:
        return Proposal(recipe, seconds, max(memory, 8 * run.memory), 1, details)
    outclassed(seconds, rival)
    counting = _counting_seconds(_ratios(query, items, run.control), run.control)
    order = sum(box.limits[: box.types])
    counting *= {"by_vertex": 2 + order, "sample": (2 + order) * 2 * query.draws}.get(query.goal, 1)
    tasks = min(task_count(counting, 3e-9 * len(items)), max(len(items), 1))
    return Proposal(recipe | {"tasks": tasks}, seconds + counting, memory, tasks, details)


@dataclass(frozen=True)
class _Work:
    ratios: Ratios
    seeds: Words | None = None

    def __call__(self, span: Plain, control: Control) -> Plain:
        kernel, roots = self.ratios.kernel(), self.ratios.present(*span)
        return kernel.power_sums(control, roots) if self.seeds is None else kernel.weigh(control, roots, self.seeds)


def _counting_job(query: Query, items: Items, ratios: Ratios, pieces: int) -> Job[Any]:
    family, tasks = as_union(query.family), ranges(len(items), pieces)

    def combine(results: list[Plain]) -> Counted | Job[ByVertex]:
        series = ratios.series(results)
        if query.goal != "by_vertex":
            shift = query.family.sizes[0] - family.sizes[0]
            tally = ratios.box.tally(series, family.sizes)
            return Counted({(size + shift, inside): copies for (size, inside), copies in tally.items()})
        seeds = ratios.seeds(ratios.box.weights(replace(query, family=family)), series)

        def spread(parts: list[Plain]) -> ByVertex:
            counts, held = np.zeros(query.host.n, object), np.zeros(len(items), object)
            held[ratios.present()] = ratios.item_counts(np.concatenate([seeds[:0], *parts]), seeds)
            np.add.at(counts, items.vertices.target, held[items.vertices.sources()])
            return counts

        return Job(_Work(ratios, seeds), [replace(task, key=f"weigh {task.key}") for task in tasks], spread)

    return Job(_Work(ratios), tasks, combine)


def job(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    family = as_union(query.family)
    items = item_lister(query, family, recipe["orders"]).items(control)

    def counting() -> Job[Any]:
        return _counting_job(query, items, _ratios(query, items, control), recipe["tasks"])

    if query.goal == "sample":
        return finished(ClusterSampler(query, family, items, lambda: _ratios(query, items, control), counting))
    return counting()
