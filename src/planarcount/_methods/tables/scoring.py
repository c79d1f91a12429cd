"""What an elimination order would cost."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from math import inf, log2

from planarcount import _native, _rates
from planarcount._arrays import Ints
from planarcount._methods.tables.costs import HOPELESS, Cost, Model, cost_of
from planarcount._methods.tables.details import details_of
from planarcount._methods.tables.patience import seconds_to_try
from planarcount._methods.tables.spec import Core, Problem, Setting, Spec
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
    dense: bool = False  # whether the cost is that of dense tables
    planning: float = 0.0  # the estimated seconds that finding it took
    first_pass: list[Outcome] = field(default_factory=list)  # of a survey, if planning has made it. It serves once

    def problem(self, spec: Spec, keep: bool) -> Problem:
        host, tariff = self.setting.host, spec.tariff(self.setting, self.order)
        return Problem(host, spec.query.rules, spec.counters, self.schedule, self.cost.shares, keep, tariff)


def scored(
    setting: Setting, model: Model, order: Ints, widest: int, keep: bool, control: Control
) -> Decomposition | None:
    """None if the order is wider than `widest`."""
    schedule = _native.Schedule(control, setting.reach(order), order, widest)
    if schedule.positions > widest:
        return None
    nodes = schedule.nodes().reshape(-1, 5)
    details = details_of(setting.host, model, order, schedule, control)
    cost = cost_of(nodes, model, keep, details=details)
    may_have_twins = model.has_twins and not keep and not setting.host.marked and cost.width <= _TWINS_WIDTH
    if may_have_twins and cost.seconds > 2 * seconds_to_try(setting.host):  # looking for them costs about a try
        cost = cost_of(nodes, model, keep, schedule.twins(control), details)
    must_be_sparse = keep and not (setting.dense and setting.dense.goes_back)
    is_folded = isinstance(setting, Core)  # the sparse tables would unfold it, so this is not their cost
    to_beat = replace(cost, seconds=inf) if is_folded else cost
    dense = None if must_be_sparse else _dense_cost(setting, order, schedule, to_beat, control)
    if is_folded and dense is None:
        return None
    return Decomposition(setting, order, schedule, dense or cost, dense is not None)


def _dense_cost(
    setting: Setting, order: Ints, schedule: _native.Schedule, sparse: Cost, control: Control
) -> Cost | None:
    """None unless dense tables are the faster."""
    if setting.dense is None or sparse.seconds <= _rates.DENSE_PACKING_NODE_SECONDS * len(order):
        return None
    dense = setting.dense.cost(order, schedule, control)
    # The planner multiplies by this, for the way back that a sparse cost leaves out.
    slowdown = _rates.TABLES_BY_VERTEX_FACTOR if setting.dense.goes_back else 1
    if dense is None or dense.seconds / slowdown >= sparse.seconds:
        return None
    return replace(sparse, seconds=dense.seconds / slowdown, memory=dense.memory)
