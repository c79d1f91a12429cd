"""The `clusters` method: what it offers, and its jobs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planarcount._arrays import Wholes, Words
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByEdge, ByVertex, Counted
from planarcount._job import Job, Plain
from planarcount._methods.base import Offer
from planarcount._methods.clusters.items import Items, item_lister, single_queries
from planarcount._methods.clusters.planning import ClustersRecipe, propose_count, propose_samples, ratios_on
from planarcount._methods.clusters.ratios import Ratios
from planarcount._methods.clusters.sampler import ClusterSampler
from planarcount._methods.jobs import finished, ranges
from planarcount._native import Control
from planarcount._query import A, Query
from planarcount._samplers import Sampler
from planarcount._weighing import Scales

_HANDLED = Extra.FACTORS | Extra.SIGNS


def offers() -> list[Offer]:
    return [
        Offer(TOTAL, propose_count, _counting_job, _HANDLED),
        Offer(BY_SIZE, propose_count, _counting_job, _HANDLED),
        Offer(BY_VERTEX, partial(propose_count, weighings=1), _by_vertex_job, _HANDLED),
        Offer(BY_EDGE, partial(propose_count, weighings=2), _by_edge_job, _HANDLED),
        Offer(SAMPLE, propose_samples, _sampling_job, Extra.FACTORS),
    ]


@dataclass(frozen=True)
class _Work:
    ratios: Ratios
    seeds: Words | None = None
    by_item: bool = False

    def __call__(self, span: Plain, control: Control) -> Plain:
        kernel, (begin, end) = self.ratios.kernel(), span
        if self.seeds is None:
            return kernel.power_sums(control, begin, end, 1)
        return (kernel.weigh_items if self.by_item else kernel.weigh)(control, begin, end, self.seeds)


def _items(query: Query, recipe: ClustersRecipe, control: Control) -> Items:
    return item_lister(query, query.family.as_union(), recipe.get("orders")).items(control)


def _ratios(query: Query, recipe: ClustersRecipe, control: Control) -> Ratios:
    if recipe["graph"] == "conflicts":
        _items(query, recipe, control)  # the query remembers them, numbered as the recipe's tasks expect
    return ratios_on(query, control, recipe["graph"])


def _counting_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[Counted]:
    ratios = _ratios(query, recipe, control)

    def combine(results: list[Plain]) -> Counted:
        sizes = query.family.as_union().sizes
        shift = query.family.sizes[0] - sizes[0]
        tally = ratios.box.tally(ratios.series(results), sizes)
        return Counted({(size + shift, inside): copies for (size, inside), copies in tally.items()})

    return Job(_Work(ratios), ranges(ratios.host.n, recipe["tasks"]), combine)


def _weighing_job(query: Query, ratios: Ratios, pieces: int, by_item: bool, spread: Callable[[Wholes], A]) -> Job[A]:
    """One pass for the series, and a second that weighs by it each root, or each item at each root."""
    tasks = ranges(ratios.host.n, pieces)

    def weigh(results: list[Plain]) -> Job[A]:
        weights = ratios.box.weights(replace(query, family=query.family.as_union()))
        seeds = ratios.seeds(weights, ratios.series(results))
        weighing = [replace(task, key=f"weigh {task.key}") for task in tasks]
        work = _Work(ratios, seeds, by_item)
        return Job(work, weighing, lambda parts: spread(ratios.vertex_counts(np.concatenate(parts), seeds)))

    return Job(_Work(ratios), tasks, weigh)


def _by_vertex_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[ByVertex]:
    def spread(held: Wholes) -> ByVertex:
        if recipe["graph"] != "conflicts":
            return held
        vertices = _items(query, recipe, control).vertices
        counts = np.zeros(query.host.n, object)
        np.add.at(counts, vertices.target, held[vertices.sources()])
        return counts

    return _weighing_job(query, _ratios(query, recipe, control), recipe["tasks"], False, spread)


def _by_edge_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[ByEdge]:
    ratios, items = _ratios(query, recipe, control), _items(query, recipe, control)

    def spread(held: Wholes) -> ByEdge:
        by_item = np.zeros(len(items), object)
        weighed = np.flatnonzero(held)
        by_item[ratios.holders.target[weighed]] = held[weighed]
        counts = np.zeros(len(query.host.target), object)
        each_type = np.split(by_item, items.starts[1:-1])
        for single, rows, copies in zip(single_queries(query), items.by_type, each_type, strict=True):
            np.add.at(counts, Scales(single).slots(1, rows), copies[:, None])
        return counts if query.directed else counts + counts[query.host.opposite]

    return _weighing_job(query, ratios, recipe["tasks"], True, spread)


def _sampling_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[Sampler]:
    items = _items(query, recipe, control)
    on_items = partial(ratios_on, query, control, "items")
    counting = partial(_counting_job, query, recipe, control)
    return finished(ClusterSampler(query, query.family.as_union(), items, on_items, counting))
