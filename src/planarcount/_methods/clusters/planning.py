"""Chooses the graph that the ratios are taken on, and estimates the cost."""

from dataclasses import replace
from math import exp, log
from typing import Literal, NotRequired

from planarcount._arrays import ints
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal, Unsuited, outclassed
from planarcount._methods.clusters.items import item_lister
from planarcount._methods.clusters.ratios import ANY, INDEPENDENT_SETS, MATCHINGS, Ratios, kind_of
from planarcount._methods.clusters.sampler import Rejection
from planarcount._methods.jobs import task_count
from planarcount._methods.series import Box
from planarcount._native import Control
from planarcount._query import Query

_MOST_PRODUCT_COST = 30_000_000  # multiplications; Python takes seconds for each such product
_MOST_CONFLICT_BYTES = 2e9  # keeps the conflict graph's slots within 32-bit numbers
_PROBING_SECONDS = 0.01  # a count that is quicker than this is not worth probing a second graph for
_STEP_SECONDS = {ANY: 4.5e-8, INDEPENDENT_SETS: 3e-8, MATCHINGS: 3e-8}

# The recursion runs on the bare host, on the host's items, or on their conflicts.
Graph = Literal["host", "items", "conflicts"]


class ClustersRecipe(Recipe):
    tasks: int
    graph: Graph
    orders: NotRequired[list[list[list[int]]]]  # with "conflicts": how the items are listed, which numbers them


def ratios_on(query: Query, control: Control, graph: Graph) -> Ratios:
    family = query.family.as_union()
    box = Box.of(query, family)
    builders = {
        "host": lambda: Ratios.plain(kind_of(query), query.host, box),
        "items": lambda: Ratios.of(query, box, item_lister(query, family).items(control), control),
        "conflicts": lambda: ratios_on(query, control, "items").on_conflicts(control),
    }
    return query.remember(f"ratios {graph}", builders[graph])


def _counting_seconds(ratios: Ratios, control: Control, rival: float) -> float:
    """Runs some roots at rising orders, and extends the growth of their work to the full order."""
    box, roots = ratios.box, len(ratios.order)
    order, step = box.order, _STEP_SECONDS[ratios.kind]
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


class _Planning:
    """An estimate as it builds up. `seconds` is all but the passes over the roots."""

    def __init__(self, query: Query, run: Run, rival: float) -> None:
        if not query.family.nested:
            raise Unsuited("take paths or cycles of several lengths at once")
        self.query, self.run, self.rival = query, run, rival
        self.family = query.family.as_union()
        self.box = Box.of(query, self.family)
        self.recipe = ClustersRecipe(method="clusters", tasks=1, graph="items" if kind_of(query) == ANY else "host")
        self.seconds = 1e-7 * query.host.n
        self.memory = 60.0 * query.host.n

    def add_items(self) -> bool:
        """Adds the cost of listing the items, and tells whether they fit."""
        query = self.query
        listing, vertices = item_lister(query, self.family).estimate(self.run.control)
        self.seconds += listing
        self.memory += vertices * (30 + 8 * query.rules.induced * query.host.m / query.host.n)
        return self.memory <= self.run.memory

    def so_far(self, tasks: int) -> Proposal[ClustersRecipe]:
        return Proposal(self.recipe, self.seconds, self.memory, tasks)

    def with_counting(self, passes: float, afterwards: float = 0.0) -> Proposal[ClustersRecipe]:
        """For a goal that costs so many counts, and then so many seconds."""
        product_cost = self.box.product_cost
        if product_cost > _MOST_PRODUCT_COST:
            raise Unsuited("hold a series in so many variables, or of so high an order")
        self.seconds += 2e-7 * product_cost
        outclassed(self.seconds, self.rival)
        ratios, counting = self._choose_graph()
        tasks = min(task_count(counting, 5e-9 * ratios.host.n), ratios.host.n)
        self.recipe["tasks"] = tasks
        seconds = self.seconds + (counting * passes + afterwards)
        memory = self.memory + 4 * product_cost
        return Proposal(self.recipe, seconds, memory, tasks, {"on": self.recipe["graph"]})

    def _choose_graph(self) -> tuple[Ratios, float]:
        """The ratios that count faster, and their seconds."""
        query, control = self.query, self.run.control
        ratios = ratios_on(query, control, self.recipe["graph"])
        counting = _counting_seconds(ratios, control, self.rival)
        has_conflict_graph = ratios.kind == ANY and len(self.box.limits) == 1 and len(ratios.order) > 0
        if not has_conflict_graph:
            return ratios, counting
        slots = ratios.conflict_slots()
        building = 4e-8 * slots + _PROBING_SECONDS
        memory = self.memory + 12 * slots
        if building >= counting or memory >= min(self.run.memory, _MOST_CONFLICT_BYTES):
            return ratios, counting
        conflicts = ratios_on(query, control, "conflicts")
        on_conflicts = _counting_seconds(conflicts, control, min(self.rival, counting))
        if on_conflicts >= counting:
            return ratios, counting
        self.recipe["graph"] = "conflicts"
        self.recipe["orders"] = item_lister(query, self.family).orders
        self.memory = memory
        return conflicts, on_conflicts


def propose_count(query: Query, run: Run, rival: float, by_vertex: bool = False) -> Proposal[ClustersRecipe]:
    planning = _Planning(query, run, rival)
    if kind_of(query) == ANY and not planning.add_items():
        return planning.so_far(tasks=1)
    outclassed(planning.seconds, rival)
    return planning.with_counting(2 + 2 * planning.box.order if by_vertex else 1)


def propose_samples(query: Query, run: Run, rival: float) -> Proposal[ClustersRecipe]:
    planning = _Planning(query, run, rival)
    family, box = planning.family, planning.box
    if not planning.add_items():
        return planning.so_far(tasks=1)
    outclassed(planning.seconds, rival)
    if len(family.sizes) == 1:
        items = item_lister(query, family).items(run.control)
        each = Rejection(query, items, family.counts(family.sizes[0])).seconds_each(run.control)
        if each is not None:
            planning.seconds += each * query.draws
            return planning.so_far(tasks=0)
    # Each component of each sample is drawn by counts.
    in_python = query.draws * box.order * (1e-3 + 1e-6 * box.product_cost)
    return planning.with_counting((2 + box.order) * 4 * query.draws, in_python)
