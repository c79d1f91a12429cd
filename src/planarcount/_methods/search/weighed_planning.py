"""Plans the searches with weights, factors and forced edges, and splits them into tasks."""

from dataclasses import replace
from itertools import zip_longest
from typing import NotRequired, TypedDict

from planarcount import _rates
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL
from planarcount._job import Recipe, Run, Task
from planarcount._methods.base import ASTRONOMICAL, ENDLESS, Proposal, Unsuited, outclassed
from planarcount._methods.jobs import ranges, task_count
from planarcount._methods.search.planning import MOST_SIZES, Orders
from planarcount._methods.search.program import compiler_for, possible_sizes
from planarcount._methods.search.terms import Booking
from planarcount._methods.search.weighed import Course, WeighedSearch, by_steps, by_trails
from planarcount._native import Control
from planarcount._query import Query

BOOKINGS = {
    TOTAL: Booking.BY_SIZE,
    BY_SIZE: Booking.BY_SIZE,
    BY_VERTEX: Booking.BY_ELEMENT,
    BY_EDGE: Booking.BY_ELEMENT,
    BY_WEIGHT: Booking.BY_WEIGHT,
    LIGHTEST: Booking.LIGHTEST,
    HEAVIEST: Booking.LIGHTEST,
    SAMPLE: Booking.BY_SHARE,
}

# With few roots, tasks take shares of the trails below them. Stored checkpoints fix these four.
_ROOTS_A_TASK = 8  # with fewer, the tasks would be too uneven
_SHARES_A_TASK = 256  # a sample searches one share again
_SPREAD_A_TASK = 2048  # every task walks the trails of up to this spread, so it trades their cost against balance
_MOST_SPREAD = 1 << 20
_SHARING_SECONDS = 3e-4  # that walk
_DIVE_WORK = 500_000  # a few milliseconds, for a first bound on the best weight
_DIVE_WORK_A_SLOT = 30  # in a large host: enough for a few surveys of it all
_WORTH_TUNING = 0.3  # seconds; under this, trying other orders costs more than it saves
_MOST_ORDERS = 4
_ENDINGS = 1 << 8, 1 << 11, 1 << 14, 1 << 17  # the numbers that are tried
_ENDINGS_PAYOFF = 40  # more are listed if the search takes so many times as long as that
_MOST_GAIN = 4  # from one of those numbers to the next; probes that show more have missed most of the work
_HOPELESS = 1e9  # seconds; over this, a finer estimate changes no choice


class WeighedMember(TypedDict):
    size: int
    orders: Orders  # None for a path or cycle, which has all its sizes in one member
    tasks: int
    seconds: float
    endings: int  # see native/search/endings.hpp


class WeighedRecipe(Recipe):
    weighed: list[WeighedMember]
    bound: NotRequired[int]  # the kernel's weight of some copy, if the best is sought


def searchable_sizes(query: Query) -> range:
    """Those whose members are neither empty nor larger than the host."""
    sizes, family = possible_sizes(query), query.family
    sizes = sizes[1:] if sizes and not family.vertices(sizes[0]) else sizes
    return range(sizes.start, min(sizes.stop, family.size_of(query.host.n) + 1)) if sizes else sizes


def _search(query: Query, size: int, orders: Orders) -> WeighedSearch | None:
    def build() -> WeighedSearch | None:
        if orders is not None:
            return by_steps(query, BOOKINGS[query.goal], size, orders)
        assert query.family.chain is not None, "only paths and cycles are planned as trails"
        return by_trails(query, BOOKINGS[query.goal], query.family.chain, searchable_sizes(query))

    return query.remember(f"weighed search {size} {orders}", build)


def _is_shared(search: WeighedSearch, tasks: int) -> bool:
    return isinstance(search.way, Course) and search.roots < _ROOTS_A_TASK * tasks


def search_and_tasks(query: Query, member: WeighedMember, bound: int | None) -> tuple[WeighedSearch, list[Task]]:
    """A task has a range of roots, a share, and the number of shares."""
    search, count = _search(query, member["size"], member["orders"]), member["tasks"]
    assert search is not None, "it would not have been planned"
    search = (search if bound is None else search.up_to(bound)).with_endings(member["endings"])
    if not _is_shared(search, count):
        return search, [replace(task, args=[*task.args, 0, 1]) for task in ranges(search.roots, count)]
    assert isinstance(search.way, Course)
    course = replace(search.way, shares=_SHARES_A_TASK * count, spread=min(_SPREAD_A_TASK * count, _MOST_SPREAD))
    return replace(search, way=course), [Task(f"{i} of {count}", [0, search.roots, i, count]) for i in range(count)]


def _dive(search: WeighedSearch, control: Control) -> int | None:
    """The least weight that a short search meets."""
    kernel = search.kernel()
    kernel.start(0, search.roots, 0, 1)
    kernel.run(control, ENDLESS, _DIVE_WORK + _DIVE_WORK_A_SLOT * len(search.host.target))
    return min(kernel.take()[0].tolist(), default=None)


def _best_endings(search: WeighedSearch, control: Control) -> tuple[float, int]:
    """The search's seconds, and how many endings it is to list for that."""
    seconds, endings = search.seconds(control), 0
    if not search.may_list_endings or seconds >= _HOPELESS:
        return seconds, endings
    targets = search.roots if isinstance(search.way, Course) and search.way.closed else 1

    def pays(number: int) -> bool:
        return _ENDINGS_PAYOFF * targets * number * _rates.SEARCH_ENDING_SECONDS < seconds

    # A number is not probed if the next pays even after the greatest gain.
    for number, following in zip_longest(_ENDINGS, _ENDINGS[1:]):
        if not pays(number):
            break
        seconds, endings = seconds / _MOST_GAIN, number
        if not (following and pays(following)):
            seconds = max(search.with_endings(number).seconds(control), seconds)
    return seconds, endings


class _Planning:
    def __init__(self, query: Query, run: Run) -> None:
        self._query, self._run = query, run
        self.recipe = WeighedRecipe(method="search", weighed=[])
        self.seconds = _rates.SEARCH_WEIGHED_SLOT_SECONDS * len(query.host.target)
        self.memory = 0.0

    def _trial(self, size: int, orders: Orders) -> tuple[WeighedMember, WeighedSearch] | None:
        search, host = _search(self._query, size, orders), self._query.host
        if search is None or not search.roots:
            return None
        if "bound" in self.recipe:
            search = search.up_to(self.recipe["bound"])
        if search.terms.goal == Booking.LIGHTEST and (bound := _dive(search, self._run.control)) is not None:
            self.recipe["bound"], search = bound, search.up_to(bound)
        seconds, endings = _best_endings(search, self._run.control)
        setup = _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * host.n + _rates.SEARCH_ENDING_SECONDS * endings
        if search.terms.goal == Booking.BY_ELEMENT:
            setup += _rates.SEARCH_BY_VERTEX_SETUP_SECONDS * len(host.target) * search.terms.limbs
        tasks = task_count(seconds, setup)
        if _is_shared(search, tasks):
            tasks = task_count(seconds, setup + _SHARING_SECONDS)
        member = WeighedMember(size=size, orders=orders, tasks=tasks, seconds=seconds, endings=endings)
        return member, search.with_endings(endings)

    def add(self, size: int, choices: list[Orders]) -> None:
        if (best := self._trial(size, choices[0])) is None:
            return
        for orders in choices[1:]:
            if best[0]["seconds"] > _WORTH_TUNING and (other := self._trial(size, orders)):
                best = min(best, other, key=lambda trial: trial[0]["seconds"])
        member, search = best
        self.recipe["weighed"].append(member)
        # Each sample searches one root, or one share, again.
        again = self._query.draws / max(search.roots, member["tasks"] * _SHARES_A_TASK * (member["orders"] is None))
        passes = 1 + min(again, 1) * (self._query.goal == SAMPLE)
        self.seconds = min(self.seconds + member["seconds"] * passes, ASTRONOMICAL)
        self.memory = max(self.memory, search.memory())


def propose(query: Query, run: Run, rival: float) -> Proposal[WeighedRecipe]:
    planning, sizes, family = _Planning(query, run), searchable_sizes(query), query.family
    outclassed(planning.seconds, rival)
    if family.chain and sizes:
        planning.add(sizes[-1], [None])
    elif len(sizes) > MOST_SIZES:
        raise Unsuited(f"take more than {MOST_SIZES} sizes at once")
    else:
        for size in reversed(sizes):
            outclassed(planning.seconds + _rates.SEARCH_COMPILING_SECONDS * family.vertices(size), rival)
            planning.add(size, [*compiler_for(query).orders(family.parts_at(size), _MOST_ORDERS)])
    tasks = sum(member["tasks"] for member in planning.recipe["weighed"])
    details = {"kernel": "trails" if family.chain else "weighed backtracking"}
    return Proposal(planning.recipe, planning.seconds, planning.memory, tasks, details)
