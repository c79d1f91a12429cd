"""The `clusters` method: what it offers, and its jobs."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planarcount._arrays import Words
from planarcount._goals import BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByVertex, Counted
from planarcount._job import Job, Plain
from planarcount._methods.base import Offer
from planarcount._methods.clusters.items import Items, item_lister
from planarcount._methods.clusters.planning import ClustersRecipe, propose_count, propose_samples, ratios_on
from planarcount._methods.clusters.ratios import Ratios
from planarcount._methods.clusters.sampler import ClusterSampler
from planarcount._methods.jobs import finished, ranges
from planarcount._native import Control
from planarcount._query import Query
from planarcount._samplers import Sampler


def offers() -> list[Offer]:
    return [
        Offer(TOTAL, propose_count, _counting_job),
        Offer(BY_SIZE, propose_count, _counting_job),
        Offer(BY_VERTEX, partial(propose_count, by_vertex=True), _by_vertex_job),
        Offer(SAMPLE, propose_samples, _sampling_job),
    ]


@dataclass(frozen=True)
class _Work:
    ratios: Ratios
    seeds: Words | None = None

    def __call__(self, span: Plain, control: Control) -> Plain:
        kernel, (begin, end) = self.ratios.kernel(), span
        if self.seeds is None:
            return kernel.power_sums(control, begin, end, 1)
        return kernel.weigh(control, begin, end, self.seeds)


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


def _by_vertex_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[ByVertex]:
    """One pass for the series, and a second that weighs each vertex by it."""
    ratios = _ratios(query, recipe, control)
    tasks = ranges(ratios.host.n, recipe["tasks"])

    def spread(seeds: Words, results: list[Plain]) -> ByVertex:
        held = ratios.vertex_counts(np.concatenate(results), seeds)
        if recipe["graph"] != "conflicts":
            return held
        vertices = _items(query, recipe, control).vertices
        counts = np.zeros(query.host.n, object)
        np.add.at(counts, vertices.target, held[vertices.sources()])
        return counts

    def weigh(results: list[Plain]) -> Job[ByVertex]:
        weights = ratios.box.weights(replace(query, family=query.family.as_union()))
        seeds = ratios.seeds(weights, ratios.series(results))
        weighing = [replace(task, key=f"weigh {task.key}") for task in tasks]
        return Job(_Work(ratios, seeds), weighing, partial(spread, seeds))

    return Job(_Work(ratios), tasks, weigh)


def _sampling_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[Sampler]:
    items = _items(query, recipe, control)
    on_items = partial(ratios_on, query, control, "items")
    counting = partial(_counting_job, query, recipe, control)
    return finished(ClusterSampler(query, query.family.as_union(), items, on_items, counting))
