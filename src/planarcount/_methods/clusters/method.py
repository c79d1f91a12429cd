"""The `clusters` method: what it offers, and its jobs."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planarcount._arrays import Wholes, Words
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByEdge, ByVertex, Counted
from planarcount._job import Job, Plain
from planarcount._methods.base import Offer
from planarcount._methods.clusters.credits import crediting_job
from planarcount._methods.clusters.items import Items, item_lister, single_queries
from planarcount._methods.clusters.planning import (
    ClustersRecipe,
    propose_count,
    propose_marginals,
    propose_samples,
    ratios_on,
)
from planarcount._methods.clusters.ratios import MATCHINGS, Ratios
from planarcount._methods.clusters.sampler import ClusterSampler
from planarcount._methods.jobs import finished, ranges
from planarcount._methods.series import Series
from planarcount._native import Control
from planarcount._query import Query
from planarcount._samplers import Sampler
from planarcount._weighing import Scales

_HANDLED = Extra.FACTORS | Extra.SIGNS


def offers() -> list[Offer]:
    return [
        Offer(TOTAL, propose_count, _counting_job, _HANDLED),
        Offer(BY_SIZE, propose_count, _counting_job, _HANDLED),
        Offer(BY_VERTEX, propose_marginals, _marginals_job, _HANDLED),
        Offer(BY_EDGE, propose_marginals, _marginals_job, _HANDLED),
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


def _marginals_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[Wholes]:
    """By one backward pass, unless it is faster to find the series first, and then weigh each root by that."""
    ratios, by_edge = _ratios(query, recipe, control), query.goal == BY_EDGE
    weights = ratios.box.weights(replace(query, family=query.family.as_union()))
    tasks = ranges(ratios.host.n, recipe["tasks"])

    def from_items(copies: Wholes) -> Wholes:
        if recipe["graph"] == "host":
            return _from_plain_items(query, ratios, copies)
        return (_by_edge if by_edge else _by_vertex)(query, _items(query, recipe, control), copies)

    def weigh(series: Series) -> Job[Wholes]:
        by_item = by_edge and recipe["graph"] != "conflicts"
        on = ratios_on(query, control, "items") if by_item else ratios
        seeds = on.seeds(weights, series)

        def combine(parts: list[Plain]) -> Wholes:
            held = on.vertex_counts(np.concatenate(parts), seeds)
            if not by_item:
                return from_items(held) if recipe["graph"] == "conflicts" else held
            items = _items(query, recipe, control)
            copies, weighed = np.zeros(len(items), object), np.flatnonzero(held)
            copies[on.holders.target[weighed]] = held[weighed]
            return _by_edge(query, items, copies)

        return Job(_Work(on, seeds, by_item), [replace(task, key=f"weigh {task.key}") for task in tasks], combine)

    if recipe.get("credits"):
        return crediting_job(ratios, recipe["tasks"], weights, from_items, control)
    return Job(_Work(ratios), tasks, lambda results: weigh(ratios.series(results)))


def _from_plain_items(query: Query, ratios: Ratios, copies: Wholes) -> Wholes:
    """They are the host's vertices, or its slots."""
    host = query.host
    if ratios.kind != MATCHINGS:
        return query.goal.empty(query) if query.goal == BY_EDGE else copies
    by_edge: Wholes = copies + copies[host.opposite]
    if query.goal == BY_EDGE:
        return by_edge
    counts = np.zeros(host.n, object)
    np.add.at(counts, host.target, by_edge)
    return counts


def _by_vertex(query: Query, items: Items, copies: Wholes) -> ByVertex:
    counts = np.zeros(query.host.n, object)
    np.add.at(counts, items.vertices.target, copies[items.vertices.sources()])
    return counts


def _by_edge(query: Query, items: Items, copies: Wholes) -> ByEdge:
    counts = np.zeros(len(query.host.target), object)
    each_type = np.split(copies, items.starts[1:-1])
    for single, rows, own in zip(single_queries(query), items.by_type, each_type, strict=True):
        np.add.at(counts, Scales(single).slots(1, rows), own[:, None])
    return counts if query.directed else counts + counts[query.host.opposite]


def _sampling_job(query: Query, recipe: ClustersRecipe, control: Control) -> Job[Sampler]:
    items = _items(query, recipe, control)
    on_items = partial(ratios_on, query, control, "items")
    counting = partial(_counting_job, query, recipe, control)
    return finished(ClusterSampler(query, query.family.as_union(), items, on_items, counting))
