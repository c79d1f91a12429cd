"""Chooses the kernel and the placing order for each member of a family, by random probes."""

from math import inf
from typing import NamedTuple, TypedDict

from planarcount import _rates
from planarcount._arrays import ints
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal, Unsuited, outclassed
from planarcount._methods.jobs import task_count
from planarcount._methods.search.program import compiler_for, possible_sizes
from planarcount._methods.search.searches import Backtracking, JoinedHalves, Search
from planarcount._pattern.family import Chain
from planarcount._query import Query

_MOST_SIZES = 200  # each is planned and compiled on its own
_WORTH_TUNING = 0.15  # seconds; under this, trying other orders costs more than it saves
_MOST_ORDERS = 8
_HOPELESS = 3000  # seconds; over this, a finer estimate changes no choice
_HALVES_GOOD_ENOUGH = 0.01  # seconds; under this, backtracking is not tried beside them
_SHORT_PATH = 5  # vertices; up to here the counted tail is a large part of a path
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


class SearchRecipe(Recipe):
    members: list[Member]


class _Trial(NamedTuple):
    seconds: float
    memory: float
    orders: Orders


def search_for(query: Query, size: int, orders: Orders) -> Search:
    """The search for one member."""
    compiler = compiler_for(query)

    def build() -> Search:
        if orders is not None:
            return Backtracking(query.host, query.rules, compiler.program(query.family.parts_at(size), orders, True))
        chain = query.family.chain
        assert chain is not None, "only paths and cycles are planned as halves"
        return JoinedHalves(query.host, query.rules, chain, size, compiler.rank if chain.closed else ints([]))

    return query.remember(f"search {size} {orders}", build)


def _probes(query: Query, size: int) -> int:
    """Enough for a steady estimate, and few enough to cost little beside the run."""
    by_host = 100 + query.host.n
    by_pattern = 100 + _PROBED_VERTICES // query.family.vertices(size)
    by_degree = 32 + _PROBED_SLOTS // (compiler_for(query).degree + 1)
    return min(_MOST_PROBES, by_host, by_pattern, by_degree)


def _backtracking_may_win(chain: Chain, size: int) -> bool:
    """It walks through every first half too, so only a counted tail or a marked end can make it the faster."""
    return not chain.closed and (size <= _SHORT_PATH or chain.ends != (chain.inner, chain.inner))


def _best_trial(query: Query, size: int, run: Run) -> _Trial:
    chain, parts, probes = query.family.chain, query.family.parts_at(size), _probes(query, size)
    tried: list[_Trial] = []

    def attempt(orders: Orders) -> float:
        """Its seconds, which are endless if it does not fit."""
        search = search_for(query, size, orders)
        seconds, memory, _ = search.estimate(run.control, min(probes, _PILOT_PROBES))
        if probes > 2 * _PILOT_PROBES and seconds < _HOPELESS:
            seconds, memory, _ = search.estimate(run.control, probes)
        tried.append(_Trial(seconds, memory, orders))
        return seconds if memory <= run.memory else inf

    if chain and JoinedHalves.suits(chain, size) and not query.regions:
        good_enough = _HALVES_GOOD_ENOUGH if _backtracking_may_win(chain, size) else inf
        if attempt(None) < good_enough:
            return tried[0]
    first = compiler_for(query).orders(parts, 1)[0]
    if attempt(first) > _WORTH_TUNING and chain is None:
        for orders in compiler_for(query).orders(parts, _MOST_ORDERS)[1:]:
            spent = sum(map(len, orders)) * len(tried) * _rates.SEARCH_PROBING_SECONDS
            if spent < min(trial.seconds for trial in tried):
                attempt(orders)
    return min(tried, key=lambda trial: (trial.memory > run.memory, trial.seconds))


def propose(query: Query, run: Run, rival: float, *, passes: float, setup: float) -> Proposal[SearchRecipe]:
    """The goal costs `passes` times a count, and each task first spends `setup` seconds on each host vertex."""
    sizes = possible_sizes(query)
    if len(sizes) > _MOST_SIZES:
        raise Unsuited(f"take more than {_MOST_SIZES} sizes at once")
    members: list[Member] = []
    total = peak = 0.0
    for size in reversed(sizes):
        if not query.family.vertices(size):
            continue
        outclassed(total + _rates.SEARCH_COMPILING_SECONDS * query.family.vertices(size), rival)
        trial = _best_trial(query, size, run)
        seconds = trial.seconds * passes
        tasks = task_count(seconds, query.host.n * setup)
        members.append({"size": size, "orders": trial.orders, "tasks": tasks, "seconds": seconds})
        total += seconds
        peak = max(peak, trial.memory)
    kernels = sorted({"backtracking" if member["orders"] else "joined halves" for member in members})
    recipe = SearchRecipe(method="search", members=members)
    return Proposal(recipe, total, peak, sum(member["tasks"] for member in members), {"kernel": ", ".join(kernels)})
