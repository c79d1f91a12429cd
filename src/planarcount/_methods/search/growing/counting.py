"""Plans and runs the counts of trees and connected graphs that do not list their last vertices."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, chain, islice
from random import Random
from typing import TYPE_CHECKING, Any

import numpy as np

from planarcount import _rates
from planarcount._arrays import ints
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByEdge, ByVertex, Counted
from planarcount._graph.csr import Csr
from planarcount._job import Job, Plain, Recipe, Run, Task
from planarcount._methods.base import ASTRONOMICAL, Proposal, Unsuited, outclassed
from planarcount._methods.jobs import gathered, ranges, task_count
from planarcount._methods.limbs import sparse, sum_of, to_ints, to_words
from planarcount._methods.search.credits import added_up
from planarcount._methods.search.growing.grower import LIMBS, Grower, Yield, padded
from planarcount._methods.search.growing.seedbed import barred_slots, needed_region, seedbed_for
from planarcount._native import Control
from planarcount._query import Goal, Query
from planarcount._samplers import Copy, Sampler, subgraph_copy

if TYPE_CHECKING:
    from planarcount._methods.search.growing.hubs import Hub

_HUB_DEGREE, _DEAR_ROOT = 20, 0.02  # with fewer neighbours, or fewer seconds, a root is not worth taking apart
_MOST_WAYS = 1 << 30  # of a frontier, so that their square fits in a word
_DRAWING_TASKS = 16  # each sets up a kernel for the whole host


class GrownRecipe(Recipe):
    grown: list[list[float]]  # for each size: that, its tasks and its seconds
    hubs: list[list[float]]  # the tasks and the seconds for each of the first roots, which are counted as hubs


def suits(query: Query) -> bool:
    """Its only monitors ban vertices, or ask for one of the roots."""
    host, regions, bed = query.host, query.regions, seedbed_for(query)
    if query.goal not in (TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE, SAMPLE) or not query.within(Extra.UNNUMBERED):
        return False
    rooted = needed_region(query)
    for region, (low, high) in enumerate(zip(regions.low, regions.high, strict=True)):
        is_ban = low == high == 0
        if not is_ban and (region != rooted or low > 1 or high < min(bed.most, len(query.region_vertices(region)))):
            return False
    if bed.induced:
        return not len(barred_slots(query))
    degree = int(host.degrees().max())
    links = min(bed.most, degree)
    return min(host.n, bed.most * degree) * (links if bed.acyclic else 1 << links) < _MOST_WAYS


def _usable(query: Query) -> Csr:
    barred = barred_slots(query)
    return query.host.keeping(~barred) if len(barred) else Csr(query.host.start, query.host.target)


def _grower(query: Query, size: int, hubs: int) -> Grower:
    """For the roots after so many hubs."""

    def build() -> Grower:
        bed = seedbed_for(query)
        bans = [query.region_vertices(region) for region, high in enumerate(query.regions.high) if not high]
        banned = np.unique(np.concatenate(bans)) if bans else ints([])
        roots = np.concatenate((banned, bed.roots[~np.isin(bed.roots, banned)])) if bans else bed.roots
        return Grower(padded(_usable(query)), replace(bed, roots=roots), len(banned))

    grower = query.remember("grower", build)
    return replace(grower, seedbed=replace(grower.seedbed, most=size), banned=grower.banned + hubs)


def _hub(query: Query, place: int) -> "Hub":
    from planarcount._methods.search.growing.hubs import Hub

    grower = _grower(query, seedbed_for(query).most, place)
    return Hub(query.remember("usable", lambda: _usable(query)), grower.seedbed, grower.banned)


def _plan_hubs(query: Query, control: Control) -> list[list[float]]:
    """The tasks and the seconds for each of the first roots, as long as they are quicker to count as hubs."""
    planned: list[list[float]] = []
    while query.goal in (TOTAL, BY_SIZE):
        grower = _grower(query, seedbed_for(query).most, len(planned))
        if not len(grower.roots) or len(grower.graph.row(grower.roots[0])) < _HUB_DEGREE:
            break
        direct = grower.estimate(control, roots=1)[0]
        if direct < _DEAR_ROOT or (seconds := _hub(query, len(planned)).seconds(control)) >= direct:
            break
        planned.append([task_count(seconds, query.host.n * _rates.SEARCH_SETUP_SECONDS), seconds])
    return planned


def propose(query: Query, run: Run, rival: float) -> Proposal[GrownRecipe]:
    host, bed, by_vertex, by_edge = query.host, seedbed_for(query), query.goal == BY_VERTEX, query.goal == BY_EDGE
    elements = host.n * (1 + by_vertex) + len(host.target) * by_edge
    setup = elements * _rates.SEARCH_BY_VERTEX_SETUP_SECONDS
    passes = _rates.GROWING_BY_VERTEX_FACTOR if by_vertex else _rates.SEARCH_BY_EDGE_FACTOR if by_edge else 1
    hubs = _plan_hubs(query, run.control)
    recipe = GrownRecipe(method="search", grown=[], hubs=hubs)
    tasks, seconds = sum(int(count) for count, _ in hubs), sum(own for _, own in hubs)
    for size in range(bed.most, bed.fewest - 1, -1):
        if len((grower := _grower(query, size, len(hubs))).roots):
            outclassed(seconds, rival)
            own, at_a_root = grower.estimate(run.control, by_edge=by_edge)
            if own >= ASTRONOMICAL:
                raise Unsuited("count so many copies")
            own *= passes
            count = task_count(own, setup)
            recipe["grown"].append([size, count, own + setup])
            seconds += own + setup + (query.goal == SAMPLE and size == bed.most) * query.draws * at_a_root
            tasks += count
    memory = _rates.SEARCH_VERTEX_BYTES * elements
    details = {"kernel": "growing"} | ({"hubs": str(len(hubs))} if hubs else {})
    return Proposal(recipe, min(seconds, ASTRONOMICAL), memory, tasks, details)


def _work(grower: Grower, goal: Goal[Any], span: Plain, control: Control) -> Plain:
    if goal == BY_EDGE:
        return sparse(grower.run(control, Yield.BY_EDGE, ints(np.arange(*span))), 1)
    words = grower.run(control, Yield.BY_VERTEX if goal == BY_VERTEX else Yield.BY_ROOT, ints(np.arange(*span)))
    if goal in (TOTAL, BY_SIZE):
        return sum_of(words, LIMBS)
    places, counts = sparse(words, LIMBS)
    return [places + (span[0] if goal == SAMPLE else 0), counts]


def _by_edge(query: Query, size: int, results: list[Plain]) -> ByEdge:
    """The results go by the slots that are not barred."""
    host, barred = query.host, barred_slots(query)
    usable = np.flatnonzero(~barred) if len(barred) else np.arange(len(host.target))
    counts = added_up([[usable[slots], words] for slots, words in results], len(host.target))
    both: ByEdge = (counts + counts[host.opposite]).astype(object) * query.weight(size)
    return both


def _answer(query: Query, grower: Grower, results: list[Plain]) -> Counted | ByVertex | ByEdge | Sampler:
    size = grower.seedbed.most
    if query.goal == BY_EDGE:
        return _by_edge(query, size, results)
    if query.goal == BY_VERTEX:
        counts = np.zeros(query.host.n, object)
        for vertices, words in results:
            counts[vertices] += to_ints(words, LIMBS)
        return counts * query.weight(size)
    if query.goal == SAMPLE:
        places = [place for own, _ in results for place in own.tolist()]
        numbers = chain.from_iterable(to_ints(words, LIMBS).tolist() for _, words in results)
        return _RootSampler(grower, query.weight(size), places, list(accumulate(numbers, initial=0)))
    return Counted({(size, query.regions.low): sum(results)})


def _hub_answer(query: Query, hub: "Hub", results: list[Plain]) -> Counted:
    counts = enumerate(hub.counts(results), 1)
    return Counted({(size, query.regions.low): copies for size, copies in counts if size in query.family.sizes})


def job(goal: Goal[Any], query: Query, recipe: GrownRecipe) -> Job[Any]:
    jobs: list[Job[Any]] = []
    for place, (tasks, _) in enumerate(recipe["hubs"]):
        hub = _hub(query, place)
        jobs.append(Job(hub.product, ranges(hub.degree, int(tasks)), partial(_hub_answer, query, hub)))
    for size, tasks, _ in recipe["grown"]:
        grower = _grower(query, int(size), len(recipe["hubs"]))
        spans = ranges(len(grower.roots), int(tasks))
        jobs.append(Job(partial(_work, grower, goal), spans, partial(_answer, query, grower)))
    shares = [seconds for *_, seconds in recipe["hubs"] + recipe["grown"]]
    return gathered(jobs, lambda answers: goal.merge(answers or [goal.empty(query)]), shares)


def _select(grower: Grower, wanted: Plain, control: Control) -> Plain:
    places, indices = zip(*wanted, strict=True)
    return grower.run(control, Yield.SELECT, ints(places), to_words(indices, LIMBS))


@dataclass(frozen=True)
class _RootSampler(Sampler):
    """Draws a root by its count, and descends by counts. The choices that are all alike are drawn last."""

    grower: Grower
    weight: int
    places: list[int]
    starts: list[int]  # the copies before each root, and then all of them

    def total(self, run: Run) -> int:
        return self.starts[-1] * self.weight

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        if not self.places or not number:
            return []
        wanted = []
        for index in sorted(rng.randrange(self.starts[-1]) for _ in range(number)):
            at = bisect_right(self.starts, index) - 1
            wanted.append([self.places[at], index - self.starts[at]])
        each = -(-number // _DRAWING_TASKS)
        tasks = [Task(f"draw {at}", wanted[at : at + each]) for at in range(0, number, each)]
        words = iter(run.execute(Job(partial(_select, self.grower), tasks, np.concatenate)).tolist())
        copies = [self._copy(words, rng) for _ in range(number)]
        rng.shuffle(copies)
        return copies

    def _copy(self, words: Iterator[int], rng: Random) -> Copy:
        """A vertex's open edges are those to the last few of its neighbours that came before it."""
        bed, (settled, inert) = self.grower.seedbed, islice(words, 2)
        ways = {next(words): next(words) for _ in range(settled)}
        ways |= dict.fromkeys(rng.sample(list(islice(words, inert)), bed.most - settled), 1)
        time: dict[int, int] = {}
        edges = []
        for v, own in ways.items():
            before = sorted((u for u in self.grower.graph.row(v).tolist() if u in time), key=time.__getitem__)
            if before and not bed.induced:
                chosen = 1 << rng.randrange(own) if bed.acyclic else rng.randint(1, own)
                before = [u for bit, u in enumerate(reversed(before)) if chosen >> bit & 1]
            edges += [(u, v) for u in before]
            time[v] = len(time)
        return subgraph_copy(bed.most, ways, edges)
