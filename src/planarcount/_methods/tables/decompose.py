"""Chooses a decomposition by its estimated cost, and runs the engine on it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf, log2

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.limbs import to_ints
from planarcount._methods.tables.costs import Cost, Model, cost_of
from planarcount._methods.tables.orders import candidate_orders
from planarcount._methods.tables.spec import Problem, Setting, Spec
from planarcount._native import Control, Outcome

_MOST_TRIES = 400
_HOPELESS = 1e7  # seconds; no better order will help


def seconds_to_try(host: Host) -> float:
    """What trying one order costs."""
    return 6e-4 + 5e-7 * (host.n + 2 * host.m)


def widest_affordable(model: Model, most: int, rival: float) -> int:
    """Past this width, one step alone would far outlast the rival, or anyone's patience."""
    bits = log2(min(100 * rival + 1, _HOPELESS) / model.link_seconds)
    return (
        min(bisect_left(range(min(most, 1000)), bits, key=model.log_states), most)
        if model.log_states(min(most, 1000)) > bits
        else most
    )


@dataclass(frozen=True, eq=False)
class Decomposition:
    setting: Setting
    order: Ints
    schedule: _native.Schedule
    cost: Cost
    planning: float  # the estimated seconds that finding it took

    def problem(self, spec: Spec, keep: bool) -> Problem:
        return Problem(self.setting.host, spec.query.rules, spec.counters, self.schedule, self.cost.shares, keep)


def decompose(
    spec: Spec,
    host: Host,
    control: Control,
    keep: bool,
    rival: float = inf,
    budget: float = inf,
    orders: Iterable[Ints] | None = None,
    movable: int | None = None,
) -> Decomposition | None:
    """The best of the orders tried, or None if all are too wide to beat the rival's seconds.

    Trying stops at a share of the work ahead, or after `budget` seconds by estimate.
    """
    setting, model = spec.setting(host, control), spec.model(host)
    each = seconds_to_try(host)
    most_width = widest_affordable(model, min(spec.most_width, host.n), rival)
    best: tuple[Cost, Ints, _native.Schedule] | None = None
    tries, spent = 0, 0.0
    for order in orders or candidate_orders(setting.graph, most_width, control, movable):
        # Later tries are by least fill, which takes longer the wider the host is.
        tries, spent = tries + 1, spent + each * (1 + (tries > 7) * (best[0].width if best else 20) / 6)
        if order is not None:
            widest = most_width if best is None else min(most_width, 3 * best[0].width // 2 + 4)
            schedule = _native.Schedule(control, setting.reach(order), order, widest)
            if schedule.positions <= widest:
                nodes = schedule.nodes().reshape(-1, 5)
                cost = cost_of(nodes, model, keep)
                if not keep and not host.marked and cost.seconds > 2 * each and cost.width <= 8:
                    cost = cost_of(nodes, model, keep, schedule.twins(control))
                if best is None or cost.seconds < best[0].seconds:
                    best = cost, order, schedule
        ahead = best[0].seconds if best else inf
        # The first few tries differ most, so they get more patience.
        gain = ahead - 1e-6 * host.n
        patience = 0.4 * gain if tries < 4 else min(0.1 * gain, budget)
        most = _MOST_TRIES if ahead < min(_HOPELESS, 30 * rival) else 9 if rival > _HOPELESS else 4
        if spent > min(patience, 0.05 * rival) or tries >= most:
            break
    return Decomposition(setting, best[1], best[2], best[0], spent) if best else None


@dataclass(frozen=True, eq=False)
class Final:
    """One coefficient of the root's table."""

    state: int
    final: int  # -1 if the state is no copy
    size: int  # as the engine counts it
    counters: list[int]
    copies: int


class Solved:
    """The engine's run on one host."""

    def __init__(self, spec: Spec, decomposition: Decomposition, control: Control, keep: bool) -> None:
        self.spec, self.setting = spec, decomposition.setting
        self.outcome = spec.run(self.setting, decomposition.order, decomposition.problem(spec, keep), control)
        self.finals = list(finals_of(spec, self.outcome))


def finals_of(spec: Spec, outcome: Outcome) -> Iterator[Final]:
    finals, tallies, sizes, words, limbs = outcome.root()
    values = iter(to_ints(words, limbs).tolist())
    for state, (low, high) in enumerate(np.reshape(sizes, (-1, 2)).tolist()):
        counters = spec.counters.read(int(tallies[state]))
        for size in range(low, high + 1):
            yield Final(state, int(finals[state]), size, counters, next(values))
