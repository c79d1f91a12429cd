"""Chooses the kernel and the placing order for each member of a family, by random probes."""

from math import inf
from typing import NamedTuple, NotRequired, TypedDict

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL
from planarcount._job import Plain, Recipe, Run
from planarcount._methods.base import ASTRONOMICAL, Proposal, Unsuited, outclassed
from planarcount._methods.jobs import task_count
from planarcount._methods.search.listing import lister
from planarcount._methods.search.passes import Pass, sizes_in_one_pass
from planarcount._methods.search.program import compiler_for, possible_sizes
from planarcount._methods.search.searches import Backtracking, JoinedHalves, Search
from planarcount._methods.search.shapes import shape_of
from planarcount._pattern.components import Part
from planarcount._pattern.family import Chain
from planarcount._query import Query

MOST_SIZES = 200  # each is planned and compiled on its own
_WORTH_TUNING = 0.15  # seconds; under this, trying other orders costs more than it saves
_WORTH_LEANING = 0.05  # seconds; the same for other places at which to cut a path
_MOST_ORDERS = 8
_TUNING_SECONDS, _TUNING_SHARE = 0.16, 0.02  # trying them may take these seconds, and this share of the run
_HOPELESS = 3000  # seconds; over this, a finer estimate changes no choice
_NEVER_ENDS = 1e12  # seconds; over this, other orders and the smaller sizes are not even probed
_TOO_MANY_HALVES = 1e25  # seconds; backtracking could not walk through so many either
_LONG_CHAIN = 100  # vertices; a shorter one is soon compiled
_HALVES_GOOD_ENOUGH = 0.01  # seconds; under this, backtracking is not tried beside them
_SHORT_PATH = 5  # vertices; up to here the counted tail is a large part of a path
_ALL_SIZES_COST = 3  # of backtracking for each size in turn, against the largest alone
_EDGE_BY_EDGE_COST = 1.2  # of taking middle edges singly, as those at one root would share its first halves
_MANY_COMPONENTS = 5  # probes live through fewer
_SOON_EXHAUSTED = 0.02  # seconds; probes that die so early show components that exclude one another
_INDUCED_SPREAD = 3  # the vertices that one of an induced component keeps from the others
_PILOT_PROBES = 200  # a first round, which is the last too unless more than twice as many are wanted
_MOST_PROBES = 4000
_PROBED_VERTICES = 50_000  # pattern vertices placed by all the probes together
_PROBED_SLOTS = 3_000_000  # a probe may scan a hub's whole row

# A placing order for each type of component, or None for joined halves.
Orders = list[list[int]] | None


class Member(TypedDict):
    size: int
    orders: Orders
    tasks: int
    seconds: float
    fewest: NotRequired[int]  # if given, the member is a pass that counts all the sizes from this one up to its own
    lean: NotRequired[int]  # with that: see `shape_of`
    middles: NotRequired[Ints]  # with that, if only distinct middles are counted: their vertices, end to end
    times: NotRequired[Ints]  # and how many are like each
    likeness: NotRequired[Plain]  # in their place, for counts by vertex or edge: see `Likeness`


class SearchRecipe(Recipe):
    members: list[Member]


class _Trial(NamedTuple):
    seconds: float
    memory: float
    orders: Orders
    lean: int = 0


def search_for(query: Query, size: int, orders: Orders) -> Search:
    """The search for one member."""
    compiler = compiler_for(query)

    def build() -> Search:
        if orders is not None:
            program = compiler.program(query.family.parts_at(size), orders, tail=True)
            only_counts = query.goal in (TOTAL, BY_SIZE)
            return Backtracking(query.host, query.rules, compiler.only_counting(program) if only_counts else program)
        chain = query.family.chain
        assert chain is not None, "only paths and cycles are planned as halves"
        return JoinedHalves(query.host, query.rules, chain, size, shape_of(query, range(size, size + 1)))

    return query.remember(f"search {size} {orders}", build)


def _probes(query: Query, size: int) -> int:
    """Enough for a steady estimate, and few enough to cost little beside the run."""
    by_host = 100 + query.host.n
    by_pattern = 100 + _PROBED_VERTICES // query.family.vertices(size)
    by_degree = 32 + _PROBED_SLOTS // (compiler_for(query).degree + 1)
    return min(_MOST_PROBES, by_host, by_pattern, by_degree)


def _backtracking_may_win(chain: Chain, size: int) -> bool:
    """It walks through every first half too, so only a counted tail or a mark can make it the faster."""
    return (not chain.closed and size <= _SHORT_PATH) or chain.ends != (chain.inner, chain.inner)


def _probed(search: Search | Pass, probes: int, run: Run) -> tuple[float, float]:
    """Seconds and bytes."""
    estimate = search.estimate(run.control, min(probes, _PILOT_PROBES))
    if probes > 2 * _PILOT_PROBES and estimate[0] < _HOPELESS:
        estimate = search.estimate(run.control, probes)
    return estimate[0], estimate[1]


def _has_halves(query: Query, size: int) -> bool:
    chain = query.family.chain
    return chain is not None and JoinedHalves.suits(chain, size) and not query.regions


def _unprobed(query: Query, size: int) -> _Trial:
    orders = None if _has_halves(query, size) else compiler_for(query).orders(query.family.parts_at(size), 1)[0]
    return _Trial(0.0, 0.0, orders)


def _best_trial(query: Query, size: int, run: Run, halves: bool = True) -> _Trial:
    chain, parts, probes = query.family.chain, query.family.parts_at(size), _probes(query, size)
    tried: list[_Trial] = []

    def attempt(orders: Orders) -> float:
        """Its seconds, which are endless if it does not fit."""
        seconds, memory = _probed(search_for(query, size, orders), probes, run)
        tried.append(_Trial(seconds, memory, orders))
        return seconds if memory <= run.memory else inf

    if halves and chain and _has_halves(query, size):
        good_enough = _HALVES_GOOD_ENOUGH if _backtracking_may_win(chain, size) else inf
        if attempt(None) < good_enough:
            return tried[0]
    first = compiler_for(query).orders(parts, 1)[0]
    if chain and size > _LONG_CHAIN and not query.regions and not _backtracking_may_win(chain, size):
        # That spares compiling it, which takes a second for a cycle of some thousands.
        by_halves = tried[0].seconds if tried else _probed(search_for(query, size, None), probes, run)[0]
        if by_halves > _TOO_MANY_HALVES:
            return _Trial(by_halves, _rates.SEARCH_VERTEX_BYTES * query.host.n, first)
    if _WORTH_TUNING < attempt(first) < _NEVER_ENDS and chain is None:
        for orders in compiler_for(query).orders(parts, _MOST_ORDERS)[1:]:
            spent = sum(map(len, orders)) * len(tried) * _rates.SEARCH_PROBING_SECONDS
            best = min(trial.seconds for trial in tried)
            if spent < min(best, _TUNING_SECONDS + _TUNING_SHARE * best):
                attempt(orders)
    trial = min(tried, key=lambda each: (each.memory > run.memory, each.seconds))
    is_packing = sum(part.count for part in parts) >= _MANY_COMPONENTS and not query.regions
    if is_packing and _SOON_EXHAUSTED < trial.seconds < _NEVER_ENDS:
        return trial._replace(seconds=max(trial.seconds, _packing_floor(query, size, run)))
    return trial


def _packing_floor(query: Query, size: int, run: Run) -> float:
    """Seconds to meet every set of disjoint components, and to seek one more for each.

    Probes die after a few components of a union that fills much of the host, and miss the rest.
    """
    n, free, sets, seconds = query.host.n, query.host.n, 1.0, 0.0
    for part in query.family.parts_at(size):
        single = lister(query, compiler_for(query), [Part(part.shape, 1)])
        listing, _, copies = single.estimate(run.control, _PILOT_PROBES)
        chances = (part.shape.n + 1) / 2  # that all its vertices are free; neighbours are mostly taken together
        for placed in range(1, part.count + 1):
            seconds += sets * listing / placed
            sets = min(sets * copies * (max(free, 0) / n) ** chances / placed, ASTRONOMICAL)
            free -= part.shape.n * (_INDUCED_SPREAD if query.rules.induced else 1)
    return min(seconds, ASTRONOMICAL)


def _best_pass(query: Query, sizes: range, run: Run) -> _Trial | None:
    """A pass over the largest sizes. None if there is none, or if backtracking through each in turn is better."""
    chain, longest = query.family.chain, sizes[-1]
    if chain is None or not sizes_in_one_pass(query, sizes):
        return None

    def attempt(lean: int) -> _Trial:
        together = sizes_in_one_pass(query, sizes, lean)
        if not together:
            return _Trial(inf, inf, None, lean)
        return _Trial(*_probed(Pass.of(query, together, lean), _probes(query, longest), run), None, lean)

    best = attempt(0)
    # The host may be far denser around one pin than around the other.
    for step in (-1, 1) if not chain.closed and chain.ends[0] != chain.ends[1] else ():
        while _WORTH_LEANING < best.seconds < _HOPELESS and (other := attempt(best.lean + step)).seconds < best.seconds:
            best = other
    if best.memory > run.memory:
        return None
    if best.seconds < _HALVES_GOOD_ENOUGH or not _backtracking_may_win(chain, longest):
        return best
    backtracking = _best_trial(query, longest, run, halves=False).seconds * min(len(sizes), _ALL_SIZES_COST)
    return best if best.seconds < backtracking else None


def _merge_middles(query: Query, member: Member, run: Run) -> None:
    """Lets a pass count only the distinct middles, if that is faster."""
    if member["seconds"] < _WORTH_TUNING:
        return
    from planarcount._methods.search.alike import comparing_seconds, distinct_middles

    shape = shape_of(query, range(member["fewest"], member["size"] + 1), member["lean"])
    if found := distinct_middles(query.host, shape, member["seconds"], run.control):
        share = len(found.times) / found.times.sum() * (_EDGE_BY_EDGE_COST if shape.has_middle_edge else 1)
        if query.goal in (BY_VERTEX, BY_EDGE):
            seconds = member["seconds"] * share + comparing_seconds(query.host, shape) * found.times.sum()
            if seconds < member["seconds"]:
                member["likeness"], member["seconds"] = found.likeness, float(seconds)
        elif share < 1:
            member["middles"], member["times"] = found.vertices.ravel(), found.times
            member["seconds"] *= float(share)


def _open_to_a_pass(query: Query, sizes: range) -> range:
    """Only paths are credited in a pass, with one weight for all sizes.

    A reversible one goes size by size, as a pass of several would meet each from both ends.
    """
    chain = query.family.chain
    if query.goal not in (BY_VERTEX, BY_EDGE, SAMPLE):
        return sizes
    if query.goal == SAMPLE or chain is None or chain.closed or len(sizes) > MOST_SIZES:
        return range(0)
    return sizes[-1:] if query.sized or chain.reversible else sizes


def propose(query: Query, run: Run, rival: float, *, passes: float, setup: float) -> Proposal[SearchRecipe]:
    """The goal costs `passes` times a count, and each task first spends `setup` seconds on each host vertex."""
    sizes = possible_sizes(query)
    members: list[Member] = []
    total = peak = 0.0
    while sizes and query.family.vertices(sizes[-1]):
        size = sizes[-1]
        outclassed(total + _rates.SEARCH_COMPILING_SECONDS * query.family.vertices(size), rival)
        together = _open_to_a_pass(query, sizes) if total < _NEVER_ENDS else range(0)
        in_one_pass = _best_pass(query, together, run) if together else None
        if not in_one_pass and len(sizes) > MOST_SIZES:
            raise Unsuited(f"take more than {MOST_SIZES} sizes at once")
        trial = in_one_pass or (_best_trial(query, size, run) if total < _NEVER_ENDS else _unprobed(query, size))
        member = Member(size=size, orders=trial.orders, tasks=1, seconds=trial.seconds * passes)
        if in_one_pass:
            member["fewest"], member["lean"] = sizes_in_one_pass(query, together, trial.lean)[0], trial.lean
            _merge_middles(query, member, run)
        member["tasks"] = task_count(member["seconds"], query.host.n * setup)
        members.append(member)
        sizes = range(sizes.start, member.get("fewest", size))
        total += member["seconds"]
        peak = max(peak, trial.memory)
    kernels = sorted({"backtracking" if member["orders"] else "joined halves" for member in members})
    recipe = SearchRecipe(method="search", members=members)
    return Proposal(recipe, total, peak, sum(member["tasks"] for member in members), {"kernel": ", ".join(kernels)})
