"""Chooses a decomposition by its estimated cost."""

from collections.abc import Iterable
from dataclasses import replace
from math import inf

from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.tables.orders import Candidates
from planarcount._methods.tables.patience import Patience, seconds_to_try
from planarcount._methods.tables.scoring import Decomposition, scored, widest_affordable
from planarcount._methods.tables.spec import Spec
from planarcount._native import Control

_DENSE_TRIES = 0.7  # of a plain try, to price an order for dense tables: 0.3 for packings, and 1.2 for chains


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
    patience = Patience(host, model, most_width, rival, budget)
    best: Decomposition | None = None
    for order in orders or Candidates(setting.graph, model, patience, control, movable):
        found = None if order is None else scored(setting, model, order, patience.widest(), keep, control)
        if found and setting.dense:
            patience.spent += _DENSE_TRIES * seconds_to_try(host)
        patience.count_try(found.cost if found else None)
        if found and (best is None or found.cost.seconds < best.cost.seconds):
            best = found
        if patience.exhausted():
            break
    return replace(best, planning=patience.spent) if best else None
