"""Counts trees and connected graphs without listing their last two vertices: see native/growing/counting.cpp."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial
from itertools import accumulate, chain, islice
from random import Random
from typing import Any

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, Words, ints, offsets
from planarcount._errors import LimitReached
from planarcount._extras import Extra
from planarcount._goals import BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByVertex, Counted
from planarcount._graph.csr import Csr
from planarcount._job import Job, Plain, Recipe, Run, Task
from planarcount._methods.base import ASTRONOMICAL, Proposal, Unsuited, outclassed
from planarcount._methods.jobs import gathered, ranges, task_count
from planarcount._methods.limbs import sparse, sum_of, to_ints, to_words
from planarcount._methods.search.growing.seedbed import Seedbed, barred_slots, needed_region, seedbed_for
from planarcount._methods.search.searches import draw_roots, finite
from planarcount._native import Control
from planarcount._query import Goal, Query
from planarcount._samplers import Copy, Sampler, subgraph_copy

_LIMBS, _BLOCK = 2, 4  # as the kernel has them
_EVEN_SHARE = 0.7  # of the rows; if fewer are longer than a block, padding all to two costs more than it saves
_MOST_COPIES = 1e33  # as estimated; five digits short of what the limbs hold
_MOST_WAYS = 1 << 30  # of a frontier, so that their square fits in a word
_PILOT_PROBES, _MOST_PROBES = 40, 4000
_PROBING_SHARE, _MOST_PROBING = 0.01, 0.02  # of the run, and in seconds
_BY_VERTEX_FACTOR = 1.5  # for a slot that is looked at, beside the count's own
_DRAWING_TASKS = 16  # each sets up a kernel for the whole host
_NO_INDICES = np.zeros(0, np.uint64)


class _Yield(IntEnum):
    """See `Yield` in native/growing/growing.hpp."""

    BY_ROOT = 0
    BY_VERTEX = 1
    SELECT = 2
    PROBE = 3


class GrownRecipe(Recipe):
    grown: list[list[float]]  # for each size: that, its tasks and its seconds


@dataclass(frozen=True, eq=False)
class _Grower:
    """For one size. The seedbed begins with so many `banned` vertices, which are in no copy."""

    graph: Csr
    seedbed: Seedbed
    banned: int

    @property
    def roots(self) -> Ints:
        return self.seedbed.roots[self.banned :]

    def run(self, control: Control, what: _Yield, places: Ints, indices: Words = _NO_INDICES) -> Words:
        try:
            return _native.count_grown(control, self.graph, self.seedbed, what, places + self.banned, indices)
        except OverflowError as error:
            raise LimitReached(f"{error}, which is too many for search; try the method tables") from None


def suits(query: Query) -> bool:
    """Its only monitors ban vertices, or ask for one of the roots."""
    host, regions, bed = query.host, query.regions, seedbed_for(query)
    if query.goal not in (TOTAL, BY_SIZE, BY_VERTEX, SAMPLE) or not query.within(Extra.UNNUMBERED):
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


def _padded(graph: Csr) -> Csr:
    """Most rows get one length."""
    degrees = np.append(graph.degrees(), 0)
    usual = np.searchsorted(np.cumsum(np.bincount(degrees)), _EVEN_SHARE * graph.n)
    start = offsets(-(-np.maximum(degrees, min(max(int(usual), 1), 2 * _BLOCK)) // _BLOCK) * _BLOCK)
    target = np.full(start[-1], graph.n, np.int32)
    target[np.arange(len(graph.target)) + np.repeat(start[:-1] - graph.start, degrees)] = graph.target
    return Csr(start, target)


def _grower(query: Query, size: int) -> _Grower:
    def build() -> _Grower:
        host, bed, barred = query.host, seedbed_for(query), barred_slots(query)
        bans = [query.region_vertices(region) for region, high in enumerate(query.regions.high) if not high]
        banned = np.unique(np.concatenate(bans)) if bans else ints([])
        roots = np.concatenate((banned, bed.roots[~np.isin(bed.roots, banned)])) if bans else bed.roots
        graph = _padded(host.keeping(~barred) if len(barred) else host)
        return _Grower(graph, replace(bed, roots=roots), len(banned))

    grower = query.remember("grower", build)
    return replace(grower, seedbed=replace(grower.seedbed, most=size))


def _estimate(grower: _Grower, control: Control) -> tuple[float, float]:
    """The seconds for all roots, and for the root of a random copy."""
    degrees, step = grower.graph.degrees()[grower.roots], _rates.GROWING_SLOT_SECONDS
    probes = _PILOT_PROBES
    while True:
        places, stands_for = draw_roots(degrees, probes)
        order = np.argsort(places, kind="stable")
        found = grower.run(control, _Yield.PROBE, places[order]).view(np.float64).reshape(-1, 2)
        with np.errstate(all="ignore"):
            work, copies = (stands_for[order] @ found).tolist()
            typical = (stands_for[order] * found[:, 1]) @ found[:, 0] / max(copies, 1)
        if not copies < _MOST_COPIES:
            raise Unsuited("count so many copies")
        seconds = finite(work * step)
        # A probe passes twice over a frontier at each depth, which has at most the rows of the vertices before.
        each = step * 2 * grower.seedbed.most**2 * float(degrees[places].mean() + 1) ** 2
        affordable = min(int(min(_PROBING_SHARE * seconds, _MOST_PROBING) / each), _MOST_PROBES)
        if affordable < 2 * probes:
            return seconds, min(finite(typical * step), seconds)
        probes = affordable


def propose(query: Query, run: Run, rival: float) -> Proposal[GrownRecipe]:
    host, bed, by_vertex = query.host, seedbed_for(query), query.goal == BY_VERTEX
    setup = host.n * _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * (1 + by_vertex)
    recipe, seconds, tasks = GrownRecipe(method="search", grown=[]), 0.0, 0
    for size in range(bed.most, bed.fewest - 1, -1):
        if len((grower := _grower(query, size)).roots):
            outclassed(seconds, rival)
            own, at_a_root = _estimate(grower, run.control)
            own *= _BY_VERTEX_FACTOR * _rates.SEARCH_BY_VERTEX_FACTOR if by_vertex else 1
            count = task_count(own, setup)
            recipe["grown"].append([size, count, own + setup])
            seconds += own + setup + (query.goal == SAMPLE and size == bed.most) * query.draws * at_a_root
            tasks += count
    memory = _rates.SEARCH_VERTEX_BYTES * host.n * (1 + by_vertex)
    return Proposal(recipe, min(seconds, ASTRONOMICAL), memory, tasks, {"kernel": "growing"})


def _work(grower: _Grower, goal: Goal[Any], span: Plain, control: Control) -> Plain:
    words = grower.run(control, _Yield.BY_VERTEX if goal == BY_VERTEX else _Yield.BY_ROOT, ints(np.arange(*span)))
    if goal in (TOTAL, BY_SIZE):
        return sum_of(words, _LIMBS)
    places, counts = sparse(words, _LIMBS)
    return [places + (span[0] if goal == SAMPLE else 0), counts]


def _answer(query: Query, grower: _Grower, results: list[Plain]) -> Counted | ByVertex | Sampler:
    size = grower.seedbed.most
    if query.goal == BY_VERTEX:
        counts = np.zeros(query.host.n, object)
        for vertices, words in results:
            counts[vertices] += to_ints(words, _LIMBS)
        return counts * query.weight(size)
    if query.goal == SAMPLE:
        places = [place for own, _ in results for place in own.tolist()]
        numbers = chain.from_iterable(to_ints(words, _LIMBS).tolist() for _, words in results)
        return _RootSampler(grower, query.weight(size), places, list(accumulate(numbers, initial=0)))
    return Counted({(size, query.regions.low): sum(results)})


def job(goal: Goal[Any], query: Query, recipe: GrownRecipe) -> Job[Any]:
    jobs = []
    for size, tasks, _ in recipe["grown"]:
        grower = _grower(query, int(size))
        spans = ranges(len(grower.roots), int(tasks))
        jobs.append(Job(partial(_work, grower, goal), spans, partial(_answer, query, grower)))
    shares = [seconds for *_, seconds in recipe["grown"]]
    return gathered(jobs, lambda answers: goal.merge(answers or [goal.empty(query)]), shares)


def _select(grower: _Grower, wanted: Plain, control: Control) -> Plain:
    places, indices = zip(*wanted, strict=True)
    return grower.run(control, _Yield.SELECT, ints(places), to_words(indices, _LIMBS))


@dataclass(frozen=True)
class _RootSampler(Sampler):
    """Draws a root by its count, and descends by counts. The choices that are all alike are drawn last."""

    grower: _Grower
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
