"""Chooses a decomposition by its estimated cost."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from math import inf

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.orders import Candidates
from planarcount._methods.tables.patience import Patience, seconds_to_try
from planarcount._methods.tables.scoring import Decomposition, scored, widest_affordable
from planarcount._methods.tables.spec import Core, Setting, Spec
from planarcount._native import Control

_DENSE_TRIES = 0.7  # of a plain try, to price an order for dense tables: 0.3 for packings, and 1.2 for chains
_LEAST_OVERHEAD = 0.15  # of a run; folding must spare this much, and leaves about as much of the overhead itself
_LEAST_OVERHEAD_BY_SIZE = 0.45  # a step then multiplies by a series, where it only shifted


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

    def search(setting: Setting, model: Model, patience: Patience, first: Iterable[Ints] = ()) -> Decomposition | None:
        best: Decomposition | None = None
        may_fold = not isinstance(setting, Core) and not orders and budget > 0
        for order in chain(first, orders or Candidates(setting.graph, model, patience, control, movable)):
            found = None if order is None else scored(setting, model, order, patience.widest(), keep, control)
            if found and setting.dense:
                patience.spent += _DENSE_TRIES * seconds_to_try(setting.graph)
            patience.count_try(found.cost if found else None)
            if found and (best is None or found.cost.seconds < best.cost.seconds):
                best = found
            if may_fold and best and _gains_by_folding(best, spec.counters.sized, rival):
                may_fold = False
                if (folded := on_core(best)) and folded.cost.seconds < best.cost.seconds:
                    return replace(folded, planning=folded.planning + patience.spent)
            if patience.exhausted():
                break
        return replace(best, planning=patience.spent) if best else None

    def on_core(whole: Decomposition) -> Decomposition | None:
        if (core := spec.folded(setting)) is None:
            return None
        core_model = core.model(model)
        patience = Patience(Host.plain(core.graph), core_model, most_width, rival, budget)
        return search(core, core_model, patience, [core.restricted(whole.order)])

    return search(setting, model, Patience(host, model, most_width, rival, budget))


def _gains_by_folding(found: Decomposition, sized: bool, rival: float) -> bool:
    """Folding spares what dense tables pay for each vertex, and nothing of what their wide steps cost."""
    overhead = _rates.DENSE_PACKING_NODE_SECONDS * len(found.order)
    least = _LEAST_OVERHEAD_BY_SIZE if sized else _LEAST_OVERHEAD
    return found.dense and least * found.cost.seconds < overhead < rival / _LEAST_OVERHEAD
