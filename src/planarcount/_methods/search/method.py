"""The `search` method: what it offers, and its jobs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, chain
from random import Random

from planarcount import _rates
from planarcount._arrays import Ints, Wholes
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByEdge, ByVertex, Counted
from planarcount._job import Job, Plain, Run, Task
from planarcount._methods.base import Offer, Proposal
from planarcount._methods.jobs import gathered, ranges
from planarcount._methods.limbs import sparse, to_ints
from planarcount._methods.search.credits import added_up
from planarcount._methods.search.draws import drawn
from planarcount._methods.search.passes import Elements, Pass
from planarcount._methods.search.planning import Member, SearchRecipe, propose, search_for
from planarcount._methods.search.searches import Search, chain_arcs
from planarcount._native import Control
from planarcount._query import A, Goal, Query
from planarcount._samplers import Copy, Sampler


def offers() -> list[Offer]:
    once = partial(propose, passes=1, setup=_rates.SEARCH_SETUP_SECONDS)
    by_vertex = partial(propose, passes=_rates.SEARCH_BY_VERTEX_FACTOR, setup=_rates.SEARCH_BY_VERTEX_SETUP_SECONDS)
    return [
        _offer(TOTAL, once, _counting_job),
        _offer(BY_SIZE, once, _counting_job),
        _offer(BY_VERTEX, by_vertex, _by_vertex_job),
        _offer(BY_EDGE, _propose_by_edge, _by_edge_job),
        _offer(SAMPLE, once, _sampling_job),
    ]


def _propose_by_edge(query: Query, run: Run, rival: float) -> Proposal[SearchRecipe]:
    setup = _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * len(query.host.target) / query.host.n
    return propose(query, run, rival, passes=_rates.SEARCH_BY_EDGE_FACTOR, setup=setup)


def _offer(
    goal: Goal[A],
    estimate: Callable[[Query, Run, float], Proposal[SearchRecipe]],
    member_job: Callable[[Query, Member], Job[A]],
) -> Offer:
    """Each member of the recipe is a job, and the answers are merged."""

    def job(query: Query, recipe: SearchRecipe, control: Control) -> Job[A]:
        def merge(answers: list[A]) -> A:
            if query.family.has_empty_member or not answers:
                answers.append(goal.empty(query))
            return goal.merge(answers)

        members = recipe["members"]
        jobs = [member_job(query, member) for member in members]
        return gathered(jobs, merge, [member["seconds"] for member in members])

    return Offer(goal, estimate, job)


def _search(query: Query, member: Member) -> tuple[int, Search, list[Task]]:
    search = search_for(query, member["size"], member["orders"])
    return member["size"], search, ranges(search.roots, member["tasks"])


def _pass_job(query: Query, member: Member) -> Job[Counted]:
    sizes = range(member["fewest"], member["size"] + 1)
    one_pass = Pass.of(query, sizes, member["lean"])

    def combine(results: list[Plain]) -> Counted:
        by_size = zip(sizes, zip(*results, strict=True), strict=True)
        return Counted({(size, ()): sum(meetings) // one_pass.repeats for size, meetings in by_size})

    if "middles" in member:
        work = partial(one_pass.count_middles, member["middles"], member["times"])
        return Job(work, ranges(len(member["times"]), member["tasks"]), combine)
    return Job(one_pass.count, ranges(query.host.n, member["tasks"]), combine)


def _count(search: Search, roots: Plain, control: Control) -> Plain:
    return search.count(control, *roots)


def _counting_job(query: Query, member: Member) -> Job[Counted]:
    if "fewest" in member:
        return _pass_job(query, member)
    size, search, tasks = _search(query, member)

    def combine(results: list[Plain]) -> Counted:
        meetings: Counter[tuple[int, ...]] = Counter()
        for inside, number in chain.from_iterable(results):
            meetings[tuple(inside)] += number
        return Counted({(size, inside): number // search.repeats for inside, number in meetings.items()})

    return Job(partial(_count, search), tasks, combine)


def _numbers(result: Plain) -> tuple[Ints, ByVertex]:
    places, words = result
    return places, to_ints(words, len(words) // len(places) if len(places) else 1)


def _count_by_vertex(search: Search, roots: Plain, control: Control) -> Plain:
    return sparse(*search.count_by_vertex(control, *roots))


def _crediting_job(query: Query, member: Member) -> Job[Wholes]:
    """For a pass, whose sizes all weigh the same."""
    host, size = query.host, member["size"]
    one_pass = Pass.of(query, range(member["fewest"], size + 1), member["lean"])
    elements, alike = Elements.of(host, query.goal == BY_EDGE), None
    if "likeness" in member:
        from planarcount._methods.search.alike import Alike

        alike = Alike.of(host, one_pass.shape, member["likeness"])

    def combine(results: list[Plain]) -> Wholes:
        meetings = added_up(results, len(host.target) if elements.are_slots else host.n)
        if elements.are_slots and query.directed:
            meetings = chain_arcs(host, one_pass.chain, meetings)
        return _copies(query, size, meetings, one_pass.repeats)

    tasks = ranges(alike.classes.n if alike else host.n, member["tasks"])
    return Job(partial(one_pass.credit, elements, alike), tasks, combine)


def _copies(query: Query, size: int, meetings: Wholes, repeats: int) -> Wholes:
    """Unless direction counts, an edge's meetings are split between its slots."""
    if query.goal == BY_EDGE and not query.directed:
        meetings = meetings + meetings[query.host.opposite]
    counts: Wholes = (meetings // repeats).astype(object)
    return counts if query.weight(size) == 1 else counts * query.weight(size)


def _by_vertex_job(query: Query, member: Member) -> Job[ByVertex]:
    if "fewest" in member:
        return _crediting_job(query, member)
    size, search, tasks = _search(query, member)

    def combine(results: list[Plain]) -> ByVertex:
        return _copies(query, size, added_up(results, query.host.n), search.repeats)

    return Job(partial(_count_by_vertex, search), tasks, combine)


def _count_by_edge(search: Search, directed: bool, roots: Plain, control: Control) -> Plain:
    begin, end = roots
    return sparse(*search.count_by_edge(control, begin, end, directed))


def _by_edge_job(query: Query, member: Member) -> Job[ByEdge]:
    if "fewest" in member:
        return _crediting_job(query, member)
    size, search, tasks = _search(query, member)

    def combine(results: list[Plain]) -> ByEdge:
        meetings = search.arcs(added_up(results, len(query.host.target)), query.directed)
        return _copies(query, size, meetings, search.repeats)

    return Job(partial(_count_by_edge, search, query.directed), tasks, combine)


def _count_by_root(search: Search, roots: Plain, control: Control) -> Plain:
    places, counts = sparse(*search.count_by_root(control, *roots))
    return [places + roots[0], counts]


def _sampling_job(query: Query, member: Member) -> Job[Sampler]:
    size, search, tasks = _search(query, member)

    def combine(results: list[Plain]) -> Sampler:
        found = list(map(_numbers, results))
        roots = [root for places, _ in found for root in places.tolist()]
        starts = list(accumulate(chain.from_iterable(numbers.tolist() for _, numbers in found), initial=0))
        return _RootSampler(search, size, query.weight(size), roots, starts)

    return Job(partial(_count_by_root, search), tasks, combine)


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
        def select(wanted: dict[int, list[int]]) -> list[list[int]]:
            return self.search.select(run.control, rng, {self.roots[part]: own for part, own in wanted.items()})

        return [(self.size, images) for images in drawn(rng, self.starts, number, select)]
