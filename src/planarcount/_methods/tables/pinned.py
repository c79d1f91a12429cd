"""Chooses the order for a short path or cycle with pins, whose tables the distance still to go prunes.

What survives depends on how the order lies towards the pins, and hardly on its width. So orders are compared by trial
runs with shorter chains. Their links grow with the length, ever more slowly as they near those of the unpruned tables.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._goals import TOTAL
from planarcount._host import Host
from planarcount._job import Plain, Run, effort_in
from planarcount._methods.tables.chains import Chains
from planarcount._methods.tables.costs import cost_of
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.patience import seconds_to_try
from planarcount._methods.tables.scoring import Decomposition
from planarcount._methods.tables.solved import Solved
from planarcount._methods.tables.spec import Spec
from planarcount._methods.tables.work import Work
from planarcount._native import Control
from planarcount._query import Query

_GENERAL_TRIES = 6  # for the one order that knows nothing of the pins
_LEAST_STRIDE = 2  # vertices from one trial to the next, as a bipartite host has only every other length
_MOST_TRIALS = 16  # for one order, from the shortest chain to the longest
# The links that every step has hide the growth, until tables have so many states, and the links have grown or are many.
_TELLING_STATES, _TELLING_GROWTH, _TELLING_LINKS = 100, 4, 50_000
_TRIALS_SHARE = 0.2  # of the seconds of the run, as orders that start alike can end a factor of two apart
_MOST_TRIAL_SECONDS = 0.6  # for all of them
_CHECKING_SECONDS = 0.03  # the leader takes every trial that is quicker, as a low estimate may just be an early one
_CLEARLY_MORE = 1.5  # a factor on links
_CONTENDING = 4  # an order stays in the race while it seems within this factor of the best
_FIRST_TRIAL_BYTES = 1 << 18  # some thousand states: a poor order is given up before it has cost much
_MOST_GROWTH = 30  # of the memory, from one trial to the next
_FAILED_COST = 10  # an order that outgrew that has joins whose states are mostly pruned, and are not among its links
_KEY_POSITIONS = 16  # each so many more in a boundary add half to the cost of a link
_FASTEST_SLOWING = 0.8  # of the growth, from one trial to the next; anything faster does not last
_LEAST_HEADROOM = 1.0  # in natural logarithms, as the unpruned estimate may be too low
_LIVE_TABLES = 3  # the peak, in largest tables: the one read, and the one written before and after pruning


class Pruned(NamedTuple):
    order: Ints
    seconds: float
    memory: float
    width: int


def pins_of(query: Query) -> list[int]:
    """The vertices at which every copy ends or is anchored, if the tables prune by them. See native/tables/gaps.hpp."""
    chain = query.family.chain
    if chain is None or 2 * chain.sizes[-1] >= query.host.n:
        return []
    domains = (query.domain(colour) for colour in dict.fromkeys(chain.ends) if colour != chain.inner)
    return [int(domain[0]) for domain in domains if len(domain) == 1]


def _decomposition(spec: Spec, order: Ints, control: Control) -> Decomposition | None:
    """With the cost that it would have unpruned, however great."""
    host = spec.query.host
    schedule = _native.Schedule(control, host, order, spec.most_width)
    if schedule.positions > spec.most_width:
        return None
    cost = cost_of(schedule.nodes().reshape(-1, 5), spec.model(host), False)
    return Decomposition(spec.setting(host, control), order, schedule, cost)


@dataclass(frozen=True)
class PinnedWork(Work):
    """Solves the whole host in a given order, on sparse tables, as only those prune."""

    order: Ints = field(kw_only=True)

    def _decomposition(self, where: Plain, control: Control, keep: bool) -> Decomposition | None:
        found = _decomposition(self.spec, self.order, control)
        assert found is not None, "the order was narrow enough when it was planned"
        return found


def _sweeps(host: Host, pins: list[int]) -> Iterator[Ints]:
    """From pin to pin, outward from the first, and slanting to either side. A lone pin faces the farthest vertex."""

    def distances(source: int) -> Ints:
        return host.breadth_first(ints([source]))[1]

    first = distances(pins[0])
    last = distances(pins[1] if len(pins) > 1 else int(first.argmax()))
    imbalance = np.abs(first - last)
    midway = (imbalance <= 1) & (first >= 0)
    some_side = distances(int(np.where(midway, first, -1).argmax()))
    side = distances(int(np.where(midway, some_side, -1).argmax()))
    other_side = distances(int(np.where(midway, side, -1).argmax()))
    for major, minor in ((first - last, side), (first, side), (first - side, first), (first - other_side, first)):
        yield ints(np.lexsort((minor, major)))


class _Trial(NamedTuple):
    longest: int
    links: int
    states: int  # in the largest table


def _growth(before: _Trial, after: _Trial) -> float:
    return log(max(after.links / before.links, after.states / before.states, 1))


class _Contender:
    """An order, with its trials so far."""

    def __init__(self, spec: Chains, found: Decomposition, lengths: list[int]) -> None:
        self.found = found
        self._spec, self._lengths = spec, lengths
        self._trials: list[_Trial] = []
        self._forecasts: list[float] = []  # of the links of the run, after each trial
        self.failed = False

    @property
    def exact(self) -> bool:
        return len(self._trials) == len(self._lengths)

    @property
    def measured(self) -> bool:
        """Whether there is a growth to go by."""
        if self.exact or len(self._trials) < 2:
            return self.exact
        first, last = self._trials[0], self._trials[-1]
        return last.states > _TELLING_STATES and last.links > min(_TELLING_GROWTH * first.links, _TELLING_LINKS)

    def advance(self) -> float:
        """Runs the next trial, and returns its seconds by estimate."""
        spec, longest = self._spec, self._lengths[len(self._trials)]
        sizes = range(min(spec.chain.sizes[0], longest), longest + 1)
        shorter = Chains(replace(spec.query, family=replace(spec.chain, sizes=sizes)), exact=True)
        so_far = self._trials[-1].states * _rates.CHAINS_STATE_BYTES if self._trials else 0
        limited = Control()
        limited.memory_limit = int(_FIRST_TRIAL_BYTES + _MOST_GROWTH * so_far + _rates.TABLES_NODE_BYTES * self._nodes)
        try:
            outcome = Solved(shorter, self.found, limited, False).outcome
        except MemoryError:
            self.failed = True
            return self._seconds(limited.memory_limit / _rates.CHAINS_STATE_BYTES * self.found.cost.width)
        self._trials.append(_Trial(longest, max(outcome.links, 1), max(outcome.most_states, 1)))
        self._forecasts.append(self._links(self._lengths[-1]))
        return self._seconds(outcome.links)

    @property
    def _nodes(self) -> int:
        return len(self.found.cost.shares)

    def _seconds(self, links: float) -> float:
        each = _rates.CHAINS_PRUNED_LINK_SECONDS * (1 + self.found.cost.width / _KEY_POSITIONS) / 2
        return links * each + self._nodes * _rates.CHAINS_PRUNED_NODE_SECONDS

    def outdone_by(self, other: "_Contender") -> bool:
        """Whether it starts with more links, and would also end with about as many if nothing were pruned."""
        starts_higher = bool(self._trials) and self._trials[0].links > _CLEARLY_MORE * other._trials[0].links
        return starts_higher and self.found.cost.seconds > other.found.cost.seconds / _CLEARLY_MORE

    def _links(self, longest: int) -> float:
        """The growth, in logarithms, slows by a fixed factor: the mean of one that ends at the unpruned tables, and
        the one last seen."""
        last = self._trials[-1]
        if longest <= last.longest or len(self._trials) < 2:
            return last.links
        *earlier, growth = (_growth(*pair) for pair in pairwise(self._trials[-3:]))
        strides = (longest - last.longest) / (last.longest - self._trials[-2].longest)
        unpruned = self.found.cost.seconds / _rates.CHAINS_LINK_SECONDS
        headroom = max(log(unpruned / last.links), _LEAST_HEADROOM)
        slowings = [headroom / (headroom + growth)]
        slowings += [min(max(growth / before, _FASTEST_SLOWING), 1) for before in earlier if before]
        slowing = sum(slowings) / len(slowings)
        steps = strides if slowing == 1 else slowing * (1 - slowing**strides) / (1 - slowing)
        return last.links * exp(min(growth * steps, headroom))

    @property
    def seconds(self) -> float:
        # Chance in one trial's growth mostly lowers a forecast, and the next one shows that.
        links = self._forecasts[-1] if self.exact else max(self._forecasts[-2:])
        return self._seconds(links) * (_FAILED_COST if self.failed else 1)

    @property
    def next_seconds(self) -> float:
        return self._seconds(self._links(self._lengths[len(self._trials)]))

    def result(self, keep: bool) -> Pruned:
        last, links = self._trials[-1], self._links(self._lengths[-1])
        series_bytes = 8 * (1 + (self._lengths[-1] - self._lengths[0]) / 2)
        memory = _LIVE_TABLES * last.states * links / last.links * (_rates.CHAINS_STATE_BYTES + series_bytes)
        memory += _rates.TABLES_NODE_BYTES * self._nodes
        if keep:
            memory += links * (_rates.TABLES_KEPT_LINK_BYTES + series_bytes / 2)
        return Pruned(self.found.order, self.seconds, memory, self.found.cost.width)


def _trial_lengths(spec: Chains, pins: list[int]) -> list[int]:
    """They start with a little slack over the shortest chain, as tables with none have not begun to grow."""
    longest, shortest = spec.chain.sizes[-1], 3
    if len(pins) == 2:
        shortest = max(int(spec.query.host.breadth_first(ints(pins[:1]))[1][pins[1]]) + 1, 2)
    first = shortest + _LEAST_STRIDE
    stride = _LEAST_STRIDE * (1 + max(longest - first, 0) // (_LEAST_STRIDE * _MOST_TRIALS))
    return [*range(first, longest, stride), longest]


def _contenders(spec: Chains, pins: list[int], control: Control) -> Iterator[_Contender]:
    host, lengths = spec.query.host, _trial_lengths(spec, pins)

    def orders() -> Iterator[Ints]:
        sweeps = _sweeps(host, pins)
        yield next(sweeps)
        # With much slack little is pruned, and a region that is grown from a pin keeps its boundary the narrowest.
        for pin in pins:
            yield _native.grow_frontier(control, host, ints([pin, *range(host.n)]), 0)
        yield from sweeps
        if general := decompose(spec, host, control, False, budget=_GENERAL_TRIES * seconds_to_try(host)):
            yield general.order

    seen = set()
    for order in orders():
        if order.tobytes() not in seen and (found := _decomposition(spec, order, control)):
            yield _Contender(spec, found, lengths)
        seen.add(order.tobytes())


def best_pruned(spec: Chains, pins: list[int], run: Run, keep: bool, rival: float) -> Pruned | None:
    """None if no order is narrow enough to be tried."""
    if not spec.weighing.applies:
        return _raced(spec, pins, run, keep, rival)
    # The trials count plain chains. Weights and factors add to their cost in the same proportion as without pruning.
    plain = Chains(replace(spec.query, goal=TOTAL).relaxed(), exact=True)
    if (found := _raced(plain, pins, run, keep, rival)) is None:
        return None
    weighed, bare = (_decomposition(each, found.order, run.control) for each in (spec, plain))
    assert weighed is not None and bare is not None
    slower, larger = weighed.cost.seconds / bare.cost.seconds, weighed.cost.memory / bare.cost.memory
    return found._replace(seconds=found.seconds * slower, memory=found.memory * larger)


def _raced(spec: Chains, pins: list[int], run: Run, keep: bool, rival: float) -> Pruned | None:
    control, most_seconds = run.control, _MOST_TRIAL_SECONDS * effort_in(run)
    racing: list[_Contender] = []
    spent = 0.0

    def least_seconds() -> float:
        return min((each.seconds for each in racing), default=inf)

    for contender in _contenders(spec, pins, control):
        while not (contender.measured or contender.failed or any(map(contender.outdone_by, racing))):
            control.check()
            spent += contender.advance()
        if contender.measured:
            racing.append(contender)
        if spent > min(max(least_seconds(), _CHECKING_SECONDS), rival) or (racing and spent > most_seconds):
            break
    while True:
        control.check()
        best = least_seconds()
        going = [each for each in racing if not (each.exact or each.failed) and each.seconds < _CONTENDING * best]
        # A trial is worth more if its order is near the lead, and if it is cheap.
        worthiest = min(going, key=lambda each: each.seconds**2 * each.next_seconds, default=None)
        allowed = min(_TRIALS_SHARE * min(best, rival), most_seconds)
        leader = min(going, key=lambda each: each.seconds, default=None)
        if leader and leader.seconds == best and leader.next_seconds < _CHECKING_SECONDS:
            spent += leader.advance()
        elif worthiest and spent + worthiest.next_seconds < allowed:
            spent += worthiest.advance()
        else:
            break
    winner = min(racing, key=lambda each: each.seconds, default=None)
    return winner.result(keep) if winner else None
