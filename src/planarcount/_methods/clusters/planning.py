"""Chooses the graph that the ratios are taken on, and estimates the cost."""

from functools import partial
from math import prod
from typing import Literal, NotRequired

from planarcount import _rates
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_VERTEX
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal, Unsuited, outclassed
from planarcount._methods.clusters.costs import counting_seconds, crediting_seconds
from planarcount._methods.clusters.credits import credit_words
from planarcount._methods.clusters.items import item_lister
from planarcount._methods.clusters.ratios import ANY, Ratios, kind_of
from planarcount._methods.clusters.sampler import Rejection
from planarcount._methods.jobs import task_count
from planarcount._methods.sample import sample_for
from planarcount._methods.series import Box
from planarcount._native import Control
from planarcount._query import Query

_MOST_PRODUCT_COST = 30_000_000  # multiplications; Python takes seconds for each such product
_MOST_CONFLICT_BYTES = 2e9  # keeps the conflict graph's slots within 32-bit numbers
_PASSES_A_DRAW = 4  # one to weigh the vertices, and a few for the items at the vertex drawn
_SLOW_LISTING = 0.3  # seconds
_LONG_LISTING = 1.0  # seconds; more than a plan should take
_SELDOM_RUN = 1e5  # seconds; few wait for such a count, so a floor under its time will do until it is to run
_LEVELS = 8  # of each type; more add nothing to a floor but the risk of overflow
_CREDIT_BYTES = 16  # a word of a task's credits, and its copy once they are joined
_MOST_CREDITS_BYTES = 1e9  # of all the tasks
_PROBING_SECONDS = 0.01  # a count that is quicker than this is not worth probing a second graph for

# The recursion runs on the bare host, on the host's items, or on their conflicts.
Graph = Literal["host", "items", "conflicts"]


class ClustersRecipe(Recipe):
    tasks: int
    graph: Graph
    orders: NotRequired[list[list[list[int]]]]  # with "conflicts": how the items are listed, which numbers them
    credits: NotRequired[bool]  # for counts by vertex or edge: whether the tasks give credits


def ratios_on(query: Query, control: Control, graph: Graph) -> Ratios:
    family = query.family.as_union()
    box = Box.of(query, family)
    builders = {
        "host": lambda: Ratios.plain(kind_of(query), query.host, box),
        "items": lambda: Ratios.of(query, box, item_lister(query, family).items(control), control),
        "conflicts": lambda: ratios_on(query, control, "items").on_conflicts(control),
    }
    return query.remember(f"ratios {graph}", builders[graph])


class _Planning:
    """An estimate as it builds up. `seconds` is all but the passes over the roots."""

    def __init__(self, query: Query, run: Run, rival: float) -> None:
        if not query.family.nested:
            raise Unsuited("take paths or cycles of several lengths at once")
        self.query, self.run, self.rival = query, run, rival
        self.family = query.family.as_union()
        self.box = Box.of(query, self.family)
        self.on_items = kind_of(query) == ANY
        self.recipe = ClustersRecipe(method="clusters", tasks=1, graph="items" if self.on_items else "host")
        self.seconds = _rates.CLUSTERS_VERTEX_SECONDS * query.host.n
        self.memory = _rates.CLUSTERS_VERTEX_BYTES * query.host.n

    def add_items(self) -> bool:
        """Adds the cost of listing the items, and tells whether they fit."""
        query = self.query
        listing, vertices = item_lister(query, self.family).estimate(self.run.control)
        self.seconds += listing
        if Extra.FACTORS in query.extras or query.goal == BY_EDGE:
            self.seconds += vertices * _rates.CLUSTERS_FACTOR_SECONDS
        neighbours = _rates.ITEM_NEIGHBOUR_BYTES * query.host.m / query.host.n if query.rules.induced else 0
        self.memory += vertices * (_rates.ITEM_VERTEX_BYTES + neighbours)
        return self.memory <= self.run.memory

    def so_far(self, tasks: int) -> Proposal[ClustersRecipe]:
        return Proposal(self.recipe, self.seconds, self.memory, tasks)

    def with_counting(self, passes: float, afterwards: float = 0.0) -> Proposal[ClustersRecipe]:
        """For a goal that costs so many counts, and then so many seconds."""
        product_cost = self.box.product_cost
        if product_cost > _MOST_PRODUCT_COST:
            raise Unsuited("hold a series in so many variables, or of so high an order")
        self.seconds += _rates.CLUSTERS_TERM_SECONDS * product_cost
        outclassed(self.seconds, self.rival)
        probed = partial(self._probed, passes, afterwards)
        floor = self._floor_before_listing()
        listing_is_all = self.on_items and self.box.order == 1
        if listing_is_all or self._listing_may_be_long() or floor > min(self.rival, _SELDOM_RUN):
            return Proposal(self.recipe, self.seconds + floor, self.memory, 1, closer=probed)
        return probed()

    def _probed(self, passes: float, afterwards: float) -> Proposal[ClustersRecipe]:
        ratios, counting = self._choose_graph()
        tasks = min(task_count(counting, _rates.CLUSTERS_SETUP_SECONDS * ratios.host.n), ratios.host.n)
        self.recipe["tasks"] = tasks
        seconds = self.seconds + (counting * passes + afterwards)
        memory = self.memory + _rates.CLUSTERS_TERM_BYTES * self.box.product_cost
        plain = Proposal(self.recipe, seconds, memory, tasks, {"on": self.recipe["graph"]})
        if self.query.goal not in (BY_VERTEX, BY_EDGE):
            return plain
        backward = self._by_credits(ratios, counting, plain)
        return backward if backward.seconds < plain.seconds and backward.memory <= self.run.memory else plain

    def _by_credits(self, ratios: Ratios, counting: float, plain: Proposal[ClustersRecipe]) -> Proposal[ClustersRecipe]:
        crediting, words = crediting_seconds(ratios, counting, self.run.control, self.rival), credit_words(ratios)
        overhead, task_bytes = _rates.CLUSTERS_SETUP_SECONDS * words, _CREDIT_BYTES * words
        room = min(_MOST_CREDITS_BYTES, self.run.memory - plain.memory)
        tasks = max(min(task_count(crediting, overhead), ratios.host.n, int(room / task_bytes)), 1)
        recipe = self.recipe.copy()
        recipe["tasks"], recipe["credits"] = tasks, True
        seconds = self.seconds + crediting + overhead * tasks
        return Proposal(recipe, seconds, plain.memory + task_bytes * tasks, tasks, plain.details)

    def _listing_may_be_long(self) -> bool:
        """It may also if the probes met no item, as they miss long ones that are rare among the walks."""
        if not self.on_items:
            return False
        return self.seconds > _LONG_LISTING or not all(item_lister(self.query, self.family).crowding)

    def _floor_before_listing(self) -> float:
        """Where listing the items is slow: the recursion branches on the items at a vertex, at all levels but one."""
        if not self.on_items or self.seconds < _SLOW_LISTING:
            return 0.0
        crowding = item_lister(self.query, self.family).crowding
        counts = self.family.counts(self.family.sizes[-1])
        levels = sorted(each for each, count in zip(crowding, counts, strict=True) for _ in range(min(count, _LEVELS)))
        return _rates.CLUSTERS_STEP_SECONDS * self.query.host.n * prod(levels[:-2], start=max(levels, default=0))

    def _choose_graph(self) -> tuple[Ratios, float]:
        """The ratios that count faster, and their seconds."""
        query, control = self.query, self.run.control
        ratios = ratios_on(query, control, self.recipe["graph"])
        counting = counting_seconds(ratios, control, self.rival)
        has_conflict_graph = ratios.kind == ANY and len(self.box.limits) == 1 and len(ratios.order) > 0
        if not has_conflict_graph or Extra.FACTORS in query.extras:
            return ratios, counting
        slots = ratios.conflict_slots()
        building = _rates.CLUSTERS_CONFLICT_SECONDS * slots + _PROBING_SECONDS
        memory = self.memory + _rates.CLUSTERS_CONFLICT_BYTES * slots
        if building >= counting or memory >= min(self.run.memory, _MOST_CONFLICT_BYTES):
            return ratios, counting
        conflicts = ratios_on(query, control, "conflicts")
        on_conflicts = counting_seconds(conflicts, control, min(self.rival, counting))
        if on_conflicts >= counting:
            return ratios, counting
        self.recipe["graph"] = "conflicts"
        self.recipe["orders"] = item_lister(query, self.family).orders
        self.memory = memory
        return conflicts, on_conflicts


def propose_count(query: Query, run: Run, rival: float, weighings: int = 0) -> Proposal[ClustersRecipe]:
    if sample := sample_for(query, run):
        found = propose_count(sample.query, run, rival * sample.share, weighings)
        seconds, memory = found.seconds / sample.share, found.memory / sample.share
        tasks = task_count(seconds, _rates.CLUSTERS_SETUP_SECONDS * query.host.n)
        return Proposal(found.recipe, seconds, memory, tasks, found.details)
    planning = _Planning(query, run, rival)
    if planning.on_items and not planning.add_items():
        return planning.so_far(tasks=1)
    outclassed(planning.seconds, rival)
    # The pass that weighs the vertices has none of a count's shortcuts, and falls further behind with each order.
    return planning.with_counting(1 + weighings * (1 + 2 * planning.box.order))


def propose_marginals(query: Query, run: Run, rival: float) -> Proposal[ClustersRecipe]:
    """Without a backward pass, counts by vertex weigh each root once, and counts by edge up to twice."""
    return propose_count(query, run, rival, weighings=2 if query.goal == BY_EDGE else 1)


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
    each = _rates.CLUSTERS_DRAW_SECONDS + _rates.CLUSTERS_DRAW_TERM_SECONDS * box.product_cost
    passes = (2 + box.order) * _PASSES_A_DRAW * query.draws
    return planning.with_counting(passes, query.draws * box.order * each)
