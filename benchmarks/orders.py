"""Elimination orders for `tables`: least fill, the whole search at two budgets, and goatd's portfolio."""

import importlib.util
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path

import numpy as np

from benchmarks.bench import Bench
from benchmarks.measure import aside
from benchmarks.tables import figure, heading, row
from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._goals import TOTAL
from planarcount._graph.csr import Csr
from planarcount._host import Host
from planarcount._methods.tables.costs import Cost, Model
from planarcount._methods.tables.orders import Candidates
from planarcount._methods.tables.patience import Patience
from planarcount._methods.tables.planning import spec_for
from planarcount._question.question import Question

HOSTS = [
    "cubic400.edges",
    "minnesota.edges",
    "power.graph",
    "piedmont.graphml",
    "delaunay-300",
    "delaunay-1000",
    "cubic2000.edges",
    "airfoil1.graph",
    "spot.obj",
    "shuffled-20",
    "grid40_thinned.edges",
    "honeycomb:20x40",
    "torus:16x16",
]
QUICK_HOSTS = ["delaunay-60", "holed-6"]
BUDGETS, QUICK_BUDGETS = (0.15, 2.0), (0.01, 0.05)  # estimated seconds; goatd gets the last
_WIDEST = 200

Result = tuple[int, float, float]  # the width, the logarithm of the sum of 2^bag, and CPU seconds


class _Fixed(Patience):
    """Spends its budget whatever the gain."""

    def left(self) -> float:
        return self._budget - self.spent


def _cost(host: Csr, order: Ints) -> Cost:
    """With the sum of 2^bag in place of seconds."""
    schedule = _native.Schedule(_native.Control(), host, order, _WIDEST)
    if schedule.positions > _WIDEST:
        return Cost(inf, 0.0, _WIDEST, np.zeros(0))
    _, right, _, widths, _ = schedule.nodes().reshape(-1, 5).T
    steps = widths[right < 0]
    return Cost(float(np.exp2(steps + 1.0).sum()), 0.0, int(steps.max()), np.zeros(0))


def _least_fill(host: Host) -> Ints:
    return _native.eliminate_greedily(_native.Control(), host, host.n, host.n, True, 0)[0]


def _search(model: Model, budget: float, host: Host) -> Ints:
    patience = _Fixed(host, model, _WIDEST, inf, budget)
    best, least = ints(np.arange(host.n)), inf
    for order in Candidates(host, model, patience, _native.Control(), None):
        cost = None if order is None else _cost(host, order)
        patience.count_try(cost)
        if order is not None and patience.latest < least:
            best, least = order, patience.latest
        if patience.left() <= 0:
            break
    return best


def _goatd(budget: float, host: Host) -> Ints:
    """Its tree of bags, eliminated from the leaves to its largest bag. It runs for up to twice its own deadline."""
    import goatd

    edges = [(u, v) for u, v in zip(host.sources().tolist(), host.target.tolist(), strict=True) if u < v]
    found = goatd.decompose(goatd.Graph(host.n, edges), budget_ms=int(500 * budget))
    bags, ends = found.bags, ints(found.edges).reshape(-1, 2)
    largest_first = ints(np.argsort([-len(bag) for bag in bags], kind="stable"))
    outward, _ = Csr.from_edges(len(bags), ints(ends[:, 0]), ints(ends[:, 1])).breadth_first(largest_first)
    return ints(list(dict.fromkeys(v for bag in outward for v in bags[bag]))[::-1])


def _compare(path: Path, budgets: tuple[float, ...], with_peer: bool) -> tuple[int, list[Result]]:
    (query,) = Question(path, "independent-set", {}, TOTAL).queries
    model = replace(spec_for(query, "packings", "whole").model(query.host), log_states=float, fitting=0.5)
    finders: list[Callable[[Host], Ints]] = [_least_fill, *(partial(_search, model, budget) for budget in budgets)]
    results = []
    for find in [*finders, partial(_goatd, budgets[-1])] if with_peer else finders:
        began = time.process_time()
        order = find(query.host)
        seconds, cost = time.process_time() - began, _cost(query.host, order)
        results.append((cost.width, float(np.log2(cost.seconds)), seconds))
    return query.host.n, results


def run(bench: Bench) -> None:
    budgets = QUICK_BUDGETS if bench.quick else BUDGETS
    with_peer = importlib.util.find_spec("goatd") is not None
    columns = ["least fill", *(f"search for {budget:g} s" for budget in budgets), "goatd"]
    heading("Width, the sum of 2^bag over all vertices, and CPU seconds.", "host", "vertices", *columns)
    for name in bench.available(QUICK_HOSTS if bench.quick else HOSTS):
        vertices, results = aside(_compare, bench.edge_list(name), budgets, with_peer)
        cells = [f"{width}, 2^{bits:.1f}, {figure(seconds)} s" for width, bits, seconds in results]
        row(f"`{name}`", f"{vertices:,}", *cells, *([] if with_peer else ["not installed"]))
