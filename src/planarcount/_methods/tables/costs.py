"""Estimates of a schedule's time and memory. They steer choices, and never affect a count."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import comb

import numpy as np

from planarcount._arrays import Floats, Ints

_LARGEST = 300.0  # bits; more states than this are all alike


@dataclass(frozen=True)
class Model:
    """How a spec's tables grow."""

    log_states: Callable[[int], float]  # for a boundary of this width
    per_double: float  # further bits for each boundary vertex that is reached twice
    per_vertex: float  # the most bits that one eliminated vertex can add
    link_seconds: float
    pair_seconds: float  # to test two states in a join
    fitting: float  # the share of pairs that agree on one common boundary vertex
    state_bytes: float
    coefficients: float  # the longest series
    unit: int  # the vertices that add one to the size
    value_bits: float  # the longest coefficient


@dataclass(frozen=True, eq=False)
class Cost:
    seconds: float
    memory: float
    width: int
    shares: Floats


def cost_of(nodes: Ints, model: Model, keep: bool, twins: Ints | None = None) -> Cost:
    """`nodes` has a row for each node: left child, right child, size, width and doubles."""
    if not len(nodes):
        return Cost(0.0, 0.0, 0, np.zeros(0))
    # A last row stands for the missing child -1: nothing eliminated, and one state.
    left, right, size, width, doubles = np.vstack((nodes, [[-1, -1, 0, 0, 0]])).T
    by_width = np.array([model.log_states(w) for w in range(width.max() + 1)])
    states = np.exp2(
        np.minimum(np.minimum(by_width[width] + model.per_double * doubles, model.per_vertex * size), _LARGEST)
    )
    row = 1 + np.minimum(size / model.unit, model.coefficients - 1) / 2
    limbs = 1 + np.minimum(size * 0.8, model.value_bits) // 64
    joins = right >= 0
    pairs = states[left] * states[right]
    shared = (width[left] + width[right] - width) * joins
    links = np.where(joins, np.maximum(pairs * model.fitting**shared, states), 0)
    links += ~joins * 0.9 * (states + states[left])
    products = np.where(joins, row[left] * row[right] * limbs, row) * limbs
    seconds = 8e-7 + joins * pairs * model.pair_seconds + links * (model.link_seconds + products * 1.5e-9)
    values = states * (16 + 8 * row * limbs)
    memory = 2.5 * (values + states * model.state_bytes).max() + 100.0 * len(nodes)
    if keep:
        memory += (values + 16 * links).sum() + 200.0 * len(nodes)
    elif twins is not None:
        seconds[:-1] = np.where(twins == np.arange(len(twins)), seconds[:-1], 2e-7)
    total = float(seconds[:-1].sum())
    return Cost(total, float(memory), int(width.max()), seconds[:-1] / total)


def _bits(number: float) -> float:
    return float(min(max(int(number), 1).bit_length(), _LARGEST)) if number > 1e15 else float(np.log2(max(number, 1.0)))


@cache
def subset_bits(most: int, bits_each: float, width: int) -> float:
    """For states that mark at most `most` positions."""
    return _bits(sum(comb(width, j) * (2**bits_each - 1) ** j for j in range(min(most, width) + 1)))


@cache
def strand_bits(strands: int, tails: int, pinned: bool, oriented: bool, width: int) -> float:
    """For up to so many strands that do not cross, and so many loose ends of a path."""
    total = 0.0
    for loose in range(min(tails, width) + 1):
        for j in range(min(strands, (width - loose) // 2) + 1):
            ways = comb(width, loose) * comb(width - loose, 2 * j) * comb(2 * j, j) // (j + 1)
            total += ways * (1.5**j if oriented else 1) * (0.25 if pinned and loose else 0.6**loose)
    return _bits(total)


@cache
def separation_bits(vertices: int, largest: int, variety: float, induced: bool, width: int) -> float:
    """For j ports, with the vertices of the components that they belong to shared out among them."""
    total = 1.0
    for j in range(1, min(width, vertices - 1, 60) + 1):
        inner = min(vertices - j, (largest - 1) * j)
        total += (
            comb(min(width, 10**4), j)
            * min(comb(max(inner, j), j), 10**60)
            * variety ** min(j, inner)
            * 0.75 ** (j * j / 4)
        )
    return _bits(total) + induced * 0.4 * min(width, 2 * vertices)
