"""The `clusters` method: its estimate and its job."""

from dataclasses import dataclass, replace
from functools import partial
from math import exp, log
from typing import Any

import numpy as np

from planarcount._arrays import Words, ints
from planarcount._job import Job, Plain, Recipe, Run
from planarcount._methods.base import ByVertex, Counted, Proposal, Unsuited, outclassed
from planarcount._methods.clusters.items import item_lister
from planarcount._methods.clusters.ratios import ANY, INDEPENDENT_SETS, MATCHINGS, Ratios, kind_of
from planarcount._methods.clusters.sampler import ClusterSampler, Rejection
from planarcount._methods.jobs import finished, ranges, task_count
from planarcount._methods.series import Box
from planarcount._native import Control
from planarcount._pattern.family import Union, as_union
from planarcount._query import Query

_MOST_PRODUCT_COST = 30_000_000
_STEP_SECONDS = {ANY: 4.5e-8, INDEPENDENT_SETS: 3e-8, MATCHINGS: 3e-8}


def _ratios(query: Query, control: Control, graph: str) -> Ratios:
    """The recursion runs on the bare "host", on the host's "items", or on their "conflicts"."""
    family = as_union(query.family)
    box = Box.of(query, family)
    builders = {
        "host": lambda: Ratios.plain(kind_of(query), query.host, box),
        "items": lambda: Ratios.of(query, box, item_lister(query, family).items(control), control),
        "conflicts": lambda: _ratios(query, control, "items").on_conflicts(control),
    }
    return query.remember(f"ratios {graph}", builders[graph])


def _counting_seconds(ratios: Ratios, control: Control, rival: float) -> float:
    """Runs some roots at rising orders, and extends the growth of their work to the full order."""
    box, roots = ratios.box, len(ratios.order)
    order, step = sum(box.limits[: box.types]), _STEP_SECONDS[ratios.kind]
    if ratios.kind != ANY:
        step *= max(1.0, len(ratios.host.target) / (5 * ratios.host.n)) ** 2
    # Every stride-th root from the middle of the first stride, and the very first too if it is a hub.
    stride, hub = roots // 128 + 1, ratios.most_items * ratios.most_denied > 100
    if ratios.kind == ANY and ratios.most_items > 10_000 and order > 1:
        # Even the smallest probe would pair up the items at one vertex.
        return step * exp(min(order * log(ratios.most_items), 600))
    works: list[float] = []
    total = 0.0
    for probed in range(min(order, 2 if hub else 4), min(order, 64) + 1) if roots else ():
        kernel = replace(ratios, box=Box([probed], 1), powers=ints([]), mixed_roots=0).kernel()
        kernel.power_sums(control, 0, ratios.host.n, stride)
        sampled = kernel.work
        if hub:
            kernel.power_sums(control, int(ratios.order[0]), int(ratios.order[0]) + 1, 1)
        works.append(sampled * stride + 3 * (kernel.work - sampled) + 1)
        steep = max(ratios.most_items * ratios.most_denied / 2, 1) ** 0.7
        growth = max(works[-1] / works[-2], 1) if len(works) > 2 else steep
        total = works[-1] * step * exp(min((order - probed) * log(growth), 600))
        if kernel.work * growth * step > min(max(0.01 * min(total, rival), 0.001), 0.1):
            break
    # The last levels are cheap only with one variable, and in single words.
    mixed = ratios.mixed_roots / max(roots, 1)
    total *= 1 + min(1, 3 * mixed) * (1 + box.product_cost**0.5 / 4)
    total *= 1 + max(order - ratios.word_order - 6, 0) * ratios.limbs**2 / 8
    return min(total + roots * (1e-7 + (order**2 / 2 + mixed * box.product_cost) * ratios.limbs**2 * 2e-9), 1e300)


def propose(query: Query, run: Run, rival: float) -> Proposal:
    if query.goal == "list":
        raise Unsuited("list copies")
    if not isinstance(query.family, Union) and len(query.family.sizes) > 1:
        raise Unsuited("take paths or cycles of several lengths at once")
    family = as_union(query.family)
    recipe: Recipe = {"method": "clusters", "tasks": 1, "graph": "items" if kind_of(query) == ANY else "host"}
    box, seconds, memory = Box.of(query, family), 1e-7 * query.host.n, 60.0 * query.host.n
    if kind_of(query) == ANY or query.goal == "sample":
        listing, vertices = item_lister(query, family).estimate(run.control)
        seconds += listing
        memory += vertices * (30 + 8 * query.rules.induced * query.host.m / query.host.n)
        if memory > run.memory:
            return Proposal(recipe, seconds, memory, 1)
    outclassed(seconds, rival)
    if query.goal == "sample" and len(family.sizes) == 1:
        items = item_lister(query, family).items(run.control)
        each = Rejection(query, items, family.counts(family.sizes[0])).seconds_each(run.control)
        if each is not None:
            return Proposal(recipe, seconds + each * query.draws, memory, 0)
    if box.product_cost > _MOST_PRODUCT_COST:
        raise Unsuited("hold a series in so many variables, or of so high an order")
    seconds += 2e-7 * box.product_cost
    outclassed(seconds, rival)
    ratios = _ratios(query, run.control, recipe["graph"])
    counting = _counting_seconds(ratios, run.control, rival)
    if ratios.kind == ANY and len(box.limits) == 1 and len(ratios.order):
        slots = ratios.conflict_slots()
        if 4e-8 * slots + 0.01 < counting and memory + 12 * slots < min(run.memory, 2e9):
            other = _ratios(query, run.control, "conflicts")
            if (faster := _counting_seconds(other, run.control, min(rival, counting))) < counting:
                recipe |= {"graph": "conflicts", "orders": item_lister(query, family).orders}
                ratios, counting, memory = other, faster, memory + 12 * slots
    tasks = min(task_count(counting, 5e-9 * ratios.host.n), ratios.host.n)
    order = sum(box.limits[: box.types])
    counting *= {"by_vertex": 2 + 2 * order, "sample": (2 + order) * 4 * query.draws}.get(query.goal, 1)
    if query.goal == "sample":
        counting += query.draws * order * (1e-3 + 1e-6 * box.product_cost)
    return Proposal(
        recipe | {"tasks": tasks}, seconds + counting, memory + 4 * box.product_cost, tasks, {"on": recipe["graph"]}
    )


@dataclass(frozen=True)
class _Work:
    ratios: Ratios
    seeds: Words | None = None

    def __call__(self, span: Plain, control: Control) -> Plain:
        kernel, (begin, end) = self.ratios.kernel(), span
        if self.seeds is None:
            return kernel.power_sums(control, begin, end, 1)
        return kernel.weigh(control, begin, end, self.seeds)


def _counting_job(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    family = as_union(query.family)
    items = item_lister(query, family, recipe["orders"]).items(control) if recipe["graph"] == "conflicts" else None
    ratios = _ratios(query, control, recipe["graph"])
    tasks = ranges(ratios.host.n, recipe["tasks"])

    def spread(held: ByVertex) -> ByVertex:
        if items is None:
            return held
        counts = np.zeros(query.host.n, object)
        np.add.at(counts, items.vertices.target, held[items.vertices.sources()])
        return counts

    def combine(results: list[Plain]) -> Counted | Job[ByVertex]:
        series = ratios.series(results)
        if query.goal != "by_vertex":
            shift = query.family.sizes[0] - family.sizes[0]
            tally = ratios.box.tally(series, family.sizes)
            return Counted({(size + shift, inside): copies for (size, inside), copies in tally.items()})
        seeds = ratios.seeds(ratios.box.weights(replace(query, family=family)), series)
        weighing = [replace(task, key=f"weigh {task.key}") for task in tasks]
        return Job(
            _Work(ratios, seeds), weighing, lambda parts: spread(ratios.vertex_counts(np.concatenate(parts), seeds))
        )

    return Job(_Work(ratios), tasks, combine)


def job(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    counting = partial(_counting_job, query, recipe, control)
    if query.goal != "sample":
        return counting()
    family = as_union(query.family)
    items = item_lister(query, family, recipe.get("orders")).items(control)
    return finished(ClusterSampler(query, family, items, lambda: _ratios(query, control, "items"), counting))
