"""The time and memory of a count, from the base cases that it will run.

Each is priced by the table engine's own model, on a decomposition. Where there are many, a sample stands for all.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import comb, log2, perm
from random import Random
from typing import NamedTuple, TypeVar

import numpy as np

from planarcount import _rates
from planarcount._job import Run
from planarcount._methods.base import ASTRONOMICAL
from planarcount._methods.nederlof.algorithm import Algorithm
from planarcount._methods.nederlof.base_case import halved, open_host, overflows
from planarcount._methods.nederlof.layering import Layering, cuts_for
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.solve import REMEMBERED, is_leaf, reduce_once
from planarcount._methods.nederlof.subproblem import Subproblem, Table
from planarcount._query import Query

T = TypeVar("T")

_BUDGET = 0.1  # seconds for the order of one base case, by estimate
_REFUSED = 4  # times the memory allowed; the planner takes no such risk, so the estimate may stop there
_NEARLY_FITS = 30  # times the memory allowed; the longer search of a run may well make up for that
_LONGER_BUDGET = 2.0  # so such a search is made before a count is refused
_TALLEST_SAMPLES = 3  # of the bands that omit one residue, which are the dearest
_NEXT_SAMPLE = 0.7  # each height of band, or size of pattern, that is sampled is this share of the one before
_SAMPLED_PARENTS = 3  # of a level of the recursion
_SAMPLED_LEAVES = 6
_SAMPLED_BRANCHES = 2  # at one place in a reduction
# A branch or a parent costs a flow or a triangulation. Once they add up to so many vertices, one stands for all.
_MOST_WORK = 1000
_FITTING_SHARE = 0.5  # of the places on the boundary, that agree with the pattern vertices already there
_MOST_PLACED = 40  # pattern vertices on a boundary; more are no less hopeless
_MOST_WEIGHT = 1e100  # nor are more branches or entries, and a product of the two must fit a float


class Price(NamedTuple):
    seconds: float
    memory: float


def estimate(algorithm: Algorithm, run: Run) -> tuple[Price, int]:
    """The price, and the number of the layering's subproblems."""
    host, passes = algorithm.host, algorithm.passes
    layers = int(host.breadth_first()[1].max(initial=-1)) + 1
    tasks = sum(len(cuts_for(layers, algorithm.vertices(size))) ** 2 for size in passes)
    seconds, memory = _summed(passes, partial(_pass_price, algorithm, run), run)
    return Price(min(seconds, ASTRONOMICAL), min(memory + _rates.NEDERLOF_VERTEX_BYTES * host.n, ASTRONOMICAL)), tasks


def seconds_to_draw(query: Query, counting: float) -> float:
    """Each component's first vertex takes a bisection of the host. The counts shrink as the pattern is pinned."""
    components = len(query.pattern.components())
    whole_counts = _rates.NEDERLOF_DRAW_FACTOR * log2(query.host.n + 1) * (1 + components) / 2
    return whole_counts * counting + query.pattern.n * _rates.NEDERLOF_SUBPROBLEM_SECONDS


def _summed(places: range, price_at: Callable[[int], Price], run: Run) -> Price:
    """The seconds at all places, which rise about exponentially, from samples that start at the last."""
    sampled: dict[int, Price] = {}
    i = len(places) - 1
    while i >= 0:
        sampled[i] = price_at(places[i])
        if sampled[i].memory > _REFUSED * run.memory:
            return sampled[i]  # it will be refused, whatever the others add
        i = min(int(_NEXT_SAMPLE * (i + 1)), i - 1)
    known = sorted(sampled)
    bits = np.interp(range(len(places)), known, [log2(sampled[i].seconds) for i in known])
    return Price(float(np.exp2(bits).sum()), max(price.memory for price in sampled.values()))


def _pass_price(algorithm: Algorithm, run: Run, size: int) -> Price:
    cuts = Layering(algorithm.host, algorithm.vertices(size)).cuts

    def bands_price(height: int) -> Price:
        """All the G[i, j] with so many residues. There is one for each cut."""
        samples = min(_TALLEST_SAMPLES, len(cuts)) if height == len(cuts) - 1 else 1
        prices = []
        for sample in range(samples):
            i = (height + sample * len(cuts) // samples) % len(cuts)
            place = cuts[i], cuts[(i + height + 1) % len(cuts)]
            probe, problem, _ = algorithm.subproblem(size, place, run.control, _Probe)
            prices.append(_recursion_price(probe, problem, run.memory))
            if prices[-1].memory > _REFUSED * run.memory:
                break
        mean = _rates.NEDERLOF_SUBPROBLEM_SECONDS + sum(price.seconds for price in prices) / len(prices)
        return Price(len(cuts) * mean, max(price.memory for price in prices))

    return _summed(range(len(cuts)), bands_price, run)


class _Probe(Setting):
    """Follows a few branches, and keeps in `weight` how many the present one stands for."""

    rng: Random
    weight = 1.0
    work = 0
    branches = 0.0  # that a run would follow

    def affords(self, wanted: int) -> int:
        return wanted if self.work < _MOST_WORK else 1

    def each(self, branches: Sequence[T]) -> Iterator[T]:
        picked, outer = self.rng.sample(branches, min(self.affords(_SAMPLED_BRANCHES), len(branches))), self.weight
        for branch in picked:
            self.weight = min(outer * len(branches) / len(picked), _MOST_WEIGHT)
            self.work += self.host.n
            self.branches += self.weight
            yield branch
        self.weight = outer


class _TooLarge(Exception):
    """The recursion has met a subproblem whose answer alone is far beyond the memory."""

    def __init__(self, entries: float) -> None:
        self.price = Price(entries * _rates.NEDERLOF_ENTRY_SECONDS, entries * _rates.NEDERLOF_ENTRY_BYTES)


def _recursion_price(probe: _Probe, root: Subproblem, memory: float) -> Price:
    try:
        leaves = _leaves(probe, root, memory)
    except _TooLarge as found:
        return found.price
    seconds, peak, held = probe.branches * _rates.NEDERLOF_BRANCH_SECONDS, 0.0, 0.0
    # The largest stands for itself, as it is likely to decide the memory.
    largest = max(leaves, key=lambda leaf: len(leaf.free), default=None)
    sampled = {} if largest is None else {largest: leaves.pop(largest)}
    sampled |= _thinned(leaves, _SAMPLED_LEAVES, probe.rng)
    for leaf, weight in sampled.items():
        engine, entries = _engine_price(probe, leaf, memory), _entries(probe.pattern.n, leaf)
        each = _rates.NEDERLOF_BASE_CASE_SECONDS + _rates.NEDERLOF_VERTEX_SECONDS * len(leaf.vertices)
        seconds += weight * (each + engine.seconds + entries * _rates.NEDERLOF_ENTRY_SECONDS)
        peak = max(peak, engine.memory + entries * _rates.NEDERLOF_ENTRY_BYTES)
        held += weight * entries * _rates.NEDERLOF_ENTRY_BYTES
    remembered_share = REMEMBERED / max(sum(sampled.values()), REMEMBERED)
    return Price(min(seconds, ASTRONOMICAL), min(peak + held * remembered_share, ASTRONOMICAL))


def _leaves(probe: _Probe, root: Subproblem, memory: float) -> dict[Subproblem, float]:
    """Base cases, each with the number that it stands for. The recursion runs level by level, on empty answers."""
    probe.rng = Random(0)
    leaves: dict[Subproblem, float] = {}
    level: dict[tuple[Subproblem, bool], float] = {(root, False): 1.0}
    met = set(level)  # a run solves equal subproblems once

    def leaf(problem: Subproblem) -> Table:
        if problem.contradictory:
            return {}
        if overflows(probe, problem):
            return halved(probe, problem, leaf)
        leaves.setdefault(problem, probe.weight)
        return {}

    def note(child: Subproblem, cleaned: bool) -> Table:
        entries = _entries(probe.pattern.n, child)
        if entries * _rates.NEDERLOF_ENTRY_BYTES > _REFUSED * memory:
            raise _TooLarge(entries)
        if is_leaf(probe, child):
            return leaf(child)
        if (child, cleaned) not in met:
            met.add((child, cleaned))
            level[child, cleaned] = probe.weight
        return {}

    while level:
        parents = _thinned(level, probe.affords(_SAMPLED_PARENTS), probe.rng)
        level.clear()
        for (problem, cleaned), weight in parents.items():
            probe.weight = weight
            probe.work += len(problem.vertices)
            reduce_once(probe, problem, cleaned, note, leaf)
    return leaves


def _thinned(weights: dict[T, float], most: int, rng: Random) -> dict[T, float]:
    """At most so many, drawn by weight, that have all the weight between them."""
    if len(weights) <= most:
        return dict(weights)
    share = sum(weights.values()) / most
    kept: dict[T, float] = {}
    for key in rng.choices(list(weights), list(weights.values()), k=most):
        kept[key] = kept.get(key, 0) + share
    return kept


def _engine_price(setting: Setting, problem: Subproblem, memory: float) -> Price:
    opened = open_host(setting, problem)
    if opened is None:
        return Price(0.0, 0.0)
    found = opened.decomposed(setting.control, _BUDGET)[1]
    if _REFUSED < found.cost.memory / memory < _NEARLY_FITS:
        found = opened.decomposed(setting.control, _LONGER_BUDGET)[1]
    return Price(found.cost.seconds + found.planning, found.cost.memory)


def _entries(k: int, problem: Subproblem) -> float:
    """Of its answer: about one for each way to place pattern vertices on the boundary."""
    places, most = len(problem.boundary), min(problem.upp(problem.boundary), _MOST_PLACED)
    return sum(min(comb(places, j) * perm(k, j), _MOST_WEIGHT) * _FITTING_SHARE**j for j in range(most + 1))
