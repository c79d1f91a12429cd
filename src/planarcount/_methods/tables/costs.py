"""Estimates of a schedule's time and memory. They steer choices, and never affect a count."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from planarcount import _rates
from planarcount._arrays import Floats, Ints

HOPELESS = 1e7  # seconds; a run this long will not be made, and no better order will help
_LARGEST = 300.0  # bits; more states than this are all alike
_VALUE_BITS_A_VERTEX = 0.8  # what an eliminated vertex adds to the length of a count
_STEP_LINKS = 0.9  # a step's links, for each state before it and after it
_SERIES_HEADER = 16  # bytes
_LIVE_TABLES = 2.5  # the peak, in largest tables: the one read, the one written, and room to grow
# Of the states that could be written down, only a share occurs in a planar host.
_TAIL_SHARE = 0.6  # for each loose end of a path
_PINNED_TAILS_SHARE = 0.25  # for all of them, if they must lead to pins
_PORT_PAIR_SHARE = 0.75  # for pairs of ports, whose fragments get in each other's way
_STRAND_DIRECTIONS = 1.5  # of the 2 that a strand could have
_BLOCKED_BITS = 0.4  # if induced, for each boundary vertex that may lie beside a fragment


@dataclass(frozen=True, kw_only=True)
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
    unit: float  # the vertices that add one to the size
    value_bits: float  # the longest coefficient
    bits_a_vertex: float = _VALUE_BITS_A_VERTEX
    keeps_links: bool = False  # even if the tables are not kept
    has_twins: bool = True  # whether equal subtrees are solved once
    per_gap: float = 0.0  # further bits for each edge that the boundary lacks to be a path
    per_deep: float = 0.0  # fewer bits for each boundary vertex that only an item reaches, and no edge
    per_later_edge: float = 0.0  # bits of a step's links, for each edge past the second that its vertex may take


class Details(NamedTuple):
    """For each node, what the model's last rates multiply. See details.py."""

    gaps: Ints | int = 0
    deep: Ints | int = 0
    later_edges: Ints | int = 0


_NO_DETAILS = Details()


@dataclass(frozen=True, eq=False)
class Cost:
    seconds: float
    memory: float
    width: int
    shares: Floats


def cost_of(nodes: Ints, model: Model, keep: bool, twins: Ints | None = None, details: Details = _NO_DETAILS) -> Cost:
    """`nodes` has a row for each node: left child, right child, size, width and doubles."""
    if not len(nodes):
        return Cost(0.0, 0.0, 0, np.zeros(0))
    # A last row stands for the missing child -1: nothing eliminated, and one state.
    left, right, size, width, doubles = np.vstack((nodes, [[-1, -1, 0, 0, 0]])).T
    by_width = np.array([model.log_states(w) for w in range(width.max() + 1)])
    bits = by_width[width] + model.per_double * doubles + model.per_gap * details.gaps - model.per_deep * details.deep
    bits = np.clip(bits, 0, model.per_vertex * size)
    states = np.exp2(np.minimum(bits, _LARGEST))
    row = 1 + np.minimum(size / model.unit, model.coefficients - 1) / 2  # the mean length of a series
    limbs = 1 + np.minimum(size * model.bits_a_vertex, model.value_bits) // 64
    joins = right >= 0
    pairs = states[left] * states[right]
    shared = (width[left] + width[right] - width) * joins
    if model.per_double:  # strands clash only where one side may already have passed through
        shared = np.minimum(shared, doubles[left] + doubles[right])
    step_links = _STEP_LINKS * (states + states[left] * np.exp2(model.per_later_edge * details.later_edges))
    links = np.where(joins, np.maximum(pairs * model.fitting**shared, states), step_links)
    products = np.where(joins, row[left] * row[right] * limbs, row) * limbs
    each_link = (
        model.link_seconds * np.where(joins, _rates.TABLES_JOIN_FACTOR, 1) + products * _rates.TABLES_LIMB_SECONDS
    )
    seconds = _rates.TABLES_NODE_SECONDS + joins * pairs * model.pair_seconds + links * each_link
    values = states * (_SERIES_HEADER + 8 * row * limbs)
    memory = _LIVE_TABLES * (values + states * model.state_bytes).max() + _rates.TABLES_NODE_BYTES * len(nodes)
    if keep:
        memory += (values + _rates.TABLES_KEPT_LINK_BYTES * links).sum() + _rates.TABLES_KEPT_NODE_BYTES * len(nodes)
    elif model.keeps_links:
        memory += (_SERIES_HEADER * states + _rates.TABLES_KEPT_LINK_BYTES * links).sum()
    elif twins is not None:
        seconds[:-1] = np.where(twins == np.arange(len(twins)), seconds[:-1], _rates.TABLES_TWIN_SECONDS)
    total = float(seconds[:-1].sum())
    return Cost(total, float(memory), int(width.max()), seconds[:-1] / total)


def bits_of(number: float) -> float:
    if number > 1e15:  # a large int may not fit a float, and whole bits are then close enough
        return float(min(int(number).bit_length(), _LARGEST))
    return float(np.log2(max(number, 1.0)))


@cache
def subset_bits(most: int, bits_each: float, width: int) -> float:
    """For states that mark at most `most` positions."""
    return bits_of(sum(comb(width, j) * (2**bits_each - 1) ** j for j in range(min(most, width) + 1)))


@cache
def strand_bits(strands: int, tails: int, pinned: bool, oriented: bool, width: int) -> float:
    """For up to so many strands that do not cross, and so many loose ends of a path."""
    total = 0.0
    for loose in range(min(tails, width) + 1):
        for j in range(min(strands, (width - loose) // 2) + 1):
            ways = comb(width, loose) * comb(width - loose, 2 * j) * comb(2 * j, j) // (j + 1)
            directions = _STRAND_DIRECTIONS**j if oriented else 1
            occurring = _PINNED_TAILS_SHARE if pinned and loose else _TAIL_SHARE**loose
            total += ways * directions * occurring
    return bits_of(total)


@cache
def separation_bits(vertices: int, largest: int, variety: float, induced: bool, width: int) -> float:
    """For j ports, with the vertices of the components that they belong to shared out among them."""
    total = 1.0
    for j in range(1, min(width, vertices - 1, 60) + 1):
        inner = min(vertices - j, (largest - 1) * j)
        # Both counts are cut off, so that their product fits a float.
        ports = comb(min(width, 10**4), j)
        sharings = min(comb(max(inner, j), j), 10**60)
        total += ports * sharings * variety ** min(j, inner) * _PORT_PAIR_SHARE ** (j * j / 4)
    blocked_bits = _BLOCKED_BITS * min(width, 2 * vertices) if induced else 0
    return bits_of(total) + blocked_bits
