"""The `search` method: its estimate and its job."""

from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import accumulate, chain
from math import inf
from random import Random
from typing import Any

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._job import Job, Plain, Recipe, Run
from planarcount._methods.base import ByVertex, Copy, Counted, Proposal, Sampler, Unsuited, outclassed
from planarcount._methods.jobs import Mixture, gathered, ranges, task_count
from planarcount._methods.limbs import sparse, to_ints
from planarcount._methods.search.program import compiler_for, possible_sizes
from planarcount._methods.search.searches import Backtracking, JoinedHalves, Search
from planarcount._methods.trivial import trivial_answer
from planarcount._native import Control
from planarcount._pattern.family import Chain, parts_at
from planarcount._query import Goal, Query

_MOST_SIZES = 200
_WORTH_TUNING, _HOPELESS = 0.15, 3000  # seconds


def _search(query: Query, size: int, choice: Plain) -> Search:
    """The search for one member. A choice is None for joined halves, or a placing order for each component type."""
    compiler = compiler_for(query)

    def build() -> Search:
        if choice is not None:
            return Backtracking(query.host, query.rules, compiler.program(parts_at(query.family, size), choice, True))
        assert isinstance(query.family, Chain)
        rank = compiler.rank if query.family.closed else ints([])
        return JoinedHalves(query.host, query.rules, query.family, size, rank)

    return query.remember(f"search {size} {choice}", build)


def _best_choice(query: Query, size: int, run: Run) -> tuple[float, float, Plain]:
    family, parts = query.family, parts_at(query.family, size)
    tried: list[tuple[float, float, Plain]] = []

    def attempt(choice: Plain, probes: int) -> float:
        search = _search(query, size, choice)
        seconds, memory, _ = search.estimate(run.control, min(probes, 200))
        if probes > 400 and seconds < _HOPELESS:
            seconds, memory, _ = search.estimate(run.control, probes)
        tried.append((seconds, memory, choice))
        return seconds if memory <= run.memory else inf

    probes = min(100 + query.host.n, 4000, 100 + 50_000 // family.vertices(size))
    probes = min(probes, 32 + 3_000_000 // (compiler_for(query).degree + 1))  # a probe may scan a hub's whole row
    halves = isinstance(family, Chain) and JoinedHalves.suits(family, size) and not query.regions
    # Backtracking walks through every first half too, so only a counted tail or a marked end can make it the faster.
    contested = isinstance(family, Chain) and not family.closed and (size <= 5 or family.ends != (family.inner,) * 2)
    if not halves or attempt(None, probes) >= (0.01 if contested else inf):
        first = compiler_for(query).orders(parts, 1)[0]
        if attempt(first, probes) > _WORTH_TUNING and not isinstance(family, Chain):
            for orders in compiler_for(query).orders(parts, 8)[1:]:
                if sum(map(len, orders)) * len(tried) * 2e-3 < min(seconds for seconds, _, _ in tried):
                    attempt(orders, probes)
    return min(tried, key=lambda entry: (entry[1] > run.memory, entry[0]))


def propose(query: Query, run: Run, rival: float) -> Proposal:
    sizes = possible_sizes(query)
    if query.goal == "list":
        raise Unsuited("number the copies")
    if len(sizes) > _MOST_SIZES:
        raise Unsuited(f"take more than {_MOST_SIZES} sizes at once")
    members, total, peak = [], 0.0, 0.0
    for size in reversed(sizes):
        if not query.family.vertices(size):
            continue
        outclassed(total + 2e-5 * query.family.vertices(size), rival)
        seconds, memory, choice = _best_choice(query, size, run)
        seconds *= 2 if query.goal == "by_vertex" else 1
        tasks = task_count(seconds, query.host.n * (3e-9 if query.goal != "by_vertex" else 8e-9))
        members.append({"size": size, "orders": choice, "tasks": tasks, "seconds": seconds})
        total, peak = total + seconds, max(peak, memory)
    kernels = sorted({"backtracking" if member["orders"] else "joined halves" for member in members})
    recipe = {"method": "search", "members": members}
    return Proposal(recipe, total, peak, sum(member["tasks"] for member in members), {"kernel": ", ".join(kernels)})


@dataclass(frozen=True)
class _Work:
    search: Search
    goal: Goal

    def __call__(self, roots: Plain, control: Control) -> Plain:
        if self.goal == "by_vertex":
            return sparse(*self.search.count_by_vertex(control, *roots))
        if self.goal == "sample":
            places, counts = sparse(*self.search.count_by_root(control, *roots))
            return [places + roots[0], counts]
        return self.search.count(control, *roots)


def _numbers(result: Plain) -> tuple[Ints, ByVertex]:
    places, words = result
    return places, to_ints(words, len(words) // len(places) if len(places) else 1)


@dataclass(frozen=True)
class _RootSampler(Sampler):
    """Draws a root by its count, then descends by counts below it."""

    search: Search
    size: int
    weight: int
    roots: list[int]
    starts: list[int]  # the meetings before each root, and then all of them

    def total(self, run: Run) -> int:
        return self.starts[-1] // self.search.repeats * self.weight

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        if not self.roots or not number:
            return []
        indices = [rng.randrange(self.starts[-1]) for _ in range(number)]
        turns = sorted(range(number), key=indices.__getitem__)
        wanted: dict[int, list[int]] = defaultdict(list)
        for turn in turns:
            place = bisect_right(self.starts, indices[turn]) - 1
            wanted[self.roots[place]].append(indices[turn] - self.starts[place])
        drawn = dict(zip(turns, self.search.select(run.control, rng, wanted), strict=True))
        return [(self.size, drawn[turn]) for turn in range(number)]


def _member_job(query: Query, member: Plain) -> Job[Any]:
    size = member["size"]
    search = _search(query, size, member["orders"])

    def combine(results: list[Plain]) -> Counted | ByVertex | Sampler:
        if query.goal == "by_vertex":
            counts = np.zeros(query.host.n, object)
            for places, numbers in map(_numbers, results):
                counts[places] += numbers
            counts //= search.repeats
            counts *= query.weight(size)
            return counts
        if query.goal == "sample":
            found = list(map(_numbers, results))
            roots = [root for places, _ in found for root in places.tolist()]
            starts = list(accumulate(chain.from_iterable(numbers.tolist() for _, numbers in found), initial=0))
            return _RootSampler(search, size, query.weight(size), roots, starts)
        meetings: Counter[tuple[int, ...]] = Counter()
        for inside, number in chain.from_iterable(results):
            meetings[tuple(inside)] += number
        return Counted({(size, inside): number // search.repeats for inside, number in meetings.items()})

    return Job(_Work(search, query.goal), ranges(search.roots, member["tasks"]), combine)


def job(query: Query, recipe: Recipe, control: Control) -> Job[Any]:
    def combine(answers: list[Any]) -> Counted | ByVertex | Sampler:
        answers.append(trivial_answer(query))
        if query.goal == "by_vertex":
            return np.asarray(sum(answers[1:-1], answers[0]), object)
        if query.goal == "sample":
            return Mixture(answers)
        return Counted({key: copies for answer in answers for key, copies in answer.tally.items()})

    members = recipe["members"]
    return gathered([_member_job(query, member) for member in members], combine, [m["seconds"] for m in members])
