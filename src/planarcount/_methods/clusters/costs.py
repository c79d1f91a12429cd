"""Estimates the ratio kernel's time: it runs some roots at rising orders, and extends the growth of their work."""

from dataclasses import replace
from functools import partial
from math import exp, log

from planarcount import _native, _rates
from planarcount._arrays import Words, ints
from planarcount._methods.base import ASTRONOMICAL
from planarcount._methods.clusters.ratios import ANY, Ratios
from planarcount._methods.series import Box
from planarcount._native import Control

_PROBED_ROOTS = 128
_HIGHEST_PROBE = 64  # the order
_USUAL_DEGREE = 5  # beyond this mean degree, a step on a bare graph slows with its square
_USUAL_ITEMS = 64  # at a vertex; beyond this mean, a step on items slows in proportion, as the last level scans them
_HUB_BRANCHES = 100  # a root with more is probed on its own, and from a lower order
_HUB_WEIGHT = 3  # the first hub stands for so many
_UNPROBEABLE_ITEMS = 10_000  # at one vertex; even the smallest probe would pair them all up
_FIRST_GROWTH_POWER = 0.7  # until three probes show the growth, it is taken as this power of the mean branching
# Probing stops before an order that would take this share of the run, kept between these seconds.
_PROBING_SHARE, _LEAST_PROBING, _MOST_PROBING = 0.01, 0.001, 0.1
_MIXED_REACH = 3  # so many roots are slowed for each one that has several variables
_CHEAP_LEVELS = 6  # the top levels of the recursion are so few that their long numbers cost nothing
_WORD_LEVELS = 3  # the lowest have most of the work; long factors take even these out of machine words
_BACKWARD_COST = 2.5  # of a backward pass, against a count that shares no calls
_MOST_UNSHARED = 3  # the order; see kLeastOrder in native/clusters/memo.hpp, which the root's call does not ask
_LONG_FACTOR_COST = 4  # a step is then slower by this, and one more for each limb


def _power(base: float, exponent: int) -> float:
    """Cut off short of overflow."""
    return exp(min(exponent * log(base), 600))


def _step_seconds(ratios: Ratios) -> float:
    if ratios.kind == ANY:
        items_at_vertex = len(ratios.holders.target) / max(len(ratios.order), 1)
        return _rates.CLUSTERS_STEP_SECONDS * max(1.0, items_at_vertex / _USUAL_ITEMS)
    crowding = len(ratios.host.target) / (_USUAL_DEGREE * ratios.host.n)
    return _rates.CLUSTERS_PLAIN_STEP_SECONDS * max(1.0, crowding) ** 2


def _credits(kernel: _native.Ratios, control: Control, begin: int, end: int, stride: int) -> Words:
    return kernel.credits(control, begin, end, stride, False)


def _recursion_seconds(ratios: Ratios, control: Control, rival: float, backward: bool = False) -> float:
    """As if there were one variable, and all numbers fitted a word."""
    order, step = ratios.box.order, _step_seconds(ratios)
    branches = ratios.most_items * ratios.most_denied
    # Every stride-th root from the middle of the first stride, and the very first too if it is a hub.
    stride = len(ratios.order) // _PROBED_ROOTS + 1
    hub = branches > _HUB_BRANCHES
    growth = max(branches / 2, 1) ** _FIRST_GROWTH_POWER
    works: list[float] = []
    total = 0.0
    for probed in range(min(order, 2 if hub else 4), min(order, _HIGHEST_PROBE) + 1):
        # Only the work is wanted, so factors may as well wrap.
        kernel = replace(ratios, box=Box([probed], 1), powers=ints([]), mixed_roots=0, load=None).kernel()
        run = partial(_credits, kernel) if backward else kernel.power_sums
        run(control, 0, ratios.host.n, stride)
        sampled = kernel.work
        if hub:
            run(control, int(ratios.order[0]), int(ratios.order[0]) + 1, 1)
        works.append(sampled * stride + _HUB_WEIGHT * (kernel.work - sampled) + 1)
        if len(works) > 2:
            growth = max(works[-1] / works[-2], 1)
        total = works[-1] * step * _power(growth, order - probed)
        allowed = min(max(_PROBING_SHARE * min(total, rival), _LEAST_PROBING), _MOST_PROBING)
        if kernel.work * growth * step > allowed:
            break
    return total


def counting_seconds(ratios: Ratios, control: Control, rival: float) -> float:
    """One pass over all the roots."""
    box, roots = ratios.box, len(ratios.order)
    if ratios.kind == ANY and ratios.most_items > _UNPROBEABLE_ITEMS and box.order > 1:
        return _step_seconds(ratios) * _power(ratios.most_items, box.order)
    if not roots:
        return 0.0
    total = _recursion_seconds(ratios, control, rival)
    # The last levels are cheap only with one variable, and in single words.
    mixed = ratios.mixed_roots / roots
    total *= 1 + min(1, _MIXED_REACH * mixed) * (1 + box.product_cost**0.5 / 4)
    long_levels = max(box.order - ratios.word_order - _CHEAP_LEVELS, 0)
    total *= 1 + long_levels * ratios.limbs**2 / 8
    if ratios.load and ratios.word_order < min(box.order, _WORD_LEVELS):
        total *= _LONG_FACTOR_COST + ratios.limbs
    limb_products = (box.order**2 / 2 + mixed * box.product_cost) * ratios.limbs**2
    at_root = _rates.CLUSTERS_ROOT_SECONDS + limb_products * _rates.CLUSTERS_LIMB_SECONDS
    return min(total + roots * at_root, ASTRONOMICAL)


def crediting_seconds(ratios: Ratios, counting: float, control: Control, rival: float) -> float:
    """A backward pass. On items in one variable, a count may share repeated calls, which this cannot."""
    shares_calls = (
        ratios.kind == ANY and ratios.mixed_roots < len(ratios.order) and ratios.box.limits[0] > _MOST_UNSHARED
    )
    if shares_calls and ratios.word_order >= _MOST_UNSHARED and ratios.most_items <= _UNPROBEABLE_ITEMS:
        counting = max(counting, _recursion_seconds(ratios, control, rival, backward=True))
    return min(_BACKWARD_COST * counting, ASTRONOMICAL)
