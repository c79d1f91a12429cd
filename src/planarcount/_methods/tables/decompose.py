"""Chooses a decomposition by its estimated cost, and runs the engine on it."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf, log2

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.limbs import to_ints
from planarcount._methods.tables.costs import HOPELESS, Cost, Model, cost_of
from planarcount._methods.tables.orders import candidate_orders
from planarcount._methods.tables.patience import Patience, seconds_to_try
from planarcount._methods.tables.spec import Problem, Setting, Spec
from planarcount._native import Control, Outcome

_STEP_OUTLASTS = 100  # a width is out of the question if one step takes this many times the rival's seconds
_WIDEST_MODELLED = 1000
_TWINS_WIDTH = 8  # equal subtrees are common only in hosts as narrow as this


def widest_affordable(model: Model, most: int, rival: float) -> int:
    """Past this width, one step alone would far outlast the rival, or anyone's patience."""
    bits = log2(min(_STEP_OUTLASTS * rival + 1, HOPELESS) / model.link_seconds)
    modelled = min(most, _WIDEST_MODELLED)
    if model.log_states(modelled) <= bits:
        return most
    return bisect_left(range(modelled), bits, key=model.log_states)


@dataclass(frozen=True, eq=False)
class Decomposition:
    setting: Setting
    order: Ints
    schedule: _native.Schedule
    cost: Cost
    planning: float = 0.0  # the estimated seconds that finding it took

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
    most_width = widest_affordable(model, min(spec.most_width, host.n), rival)
    patience = Patience(host, rival, budget)
    best: Decomposition | None = None
    for order in orders or candidate_orders(setting.graph, most_width, control, movable):
        patience.spend(best.cost if best else None)
        if order is not None:
            # An order that is half as wide again as the best cannot be the faster.
            widest = min(most_width, 3 * best.cost.width // 2 + 4) if best else most_width
            found = _scored(setting, model, order, widest, keep, control)
            if found and (best is None or found.cost.seconds < best.cost.seconds):
                best = found
        if patience.exhausted(best.cost.seconds if best else inf):
            break
    return replace(best, planning=patience.spent) if best else None


def _scored(
    setting: Setting, model: Model, order: Ints, widest: int, keep: bool, control: Control
) -> Decomposition | None:
    """None if the order is wider than `widest`."""
    schedule = _native.Schedule(control, setting.reach(order), order, widest)
    if schedule.positions > widest:
        return None
    nodes = schedule.nodes().reshape(-1, 5)
    cost = cost_of(nodes, model, keep)
    may_have_twins = not keep and not setting.host.marked and cost.width <= _TWINS_WIDTH
    if may_have_twins and cost.seconds > 2 * seconds_to_try(setting.host):  # looking for them costs about a try
        cost = cost_of(nodes, model, keep, schedule.twins(control))
    return Decomposition(setting, order, schedule, cost)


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
