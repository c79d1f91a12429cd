"""Draws spanning trees by Wilson's walk or, where heavy edges trap that, edge by edge from exact counts."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from math import isqrt, log2, sqrt
from random import Random

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints, ints
from planarcount._job import Run
from planarcount._methods.determinant.conditioning import Inverse, inverse_block, most_places, parted
from planarcount._methods.determinant.kirchhoff import Network
from planarcount._methods.determinant.remainders import BITS_A_RUN
from planarcount._native import Control

_EDGES_A_ROUND = 128  # with more, their block costs more than another elimination
_STEPS_A_CHECK = 1 << 16
_MOST_SKEW_BITS = 100  # beyond these, the walk is hopeless in any case
# The walk gets the time that deciding would take, by a fixed rate, so that a refit leaves a seed's samples alone.
_STEPS_A_LINE = 2
_STEPS_A_DECISION = 100


def walk_steps(network: Network) -> float:
    """About how many one tree takes: over all vertices, the degree times the resistance to the ground.

    The resistance is taken as if each layer were one vertex, and factors may stretch it by their whole range.
    """
    if network.n == 1:
        return 0.0
    distance = network.outward[1]
    near, far = np.sort((distance[network.tails], distance[network.heads]), axis=0)
    resistance = np.append(0, np.cumsum(1 / np.bincount(near[near < far])))
    skew = min(log2(network.factor.max()) - log2(network.factor.min()), _MOST_SKEW_BITS)
    return float((resistance[near] + resistance[far]).sum() * 2**skew)


def deciding_steps(network: Network) -> float:
    """The time of one tree from exact counts, in steps of the walk."""
    m, runs = len(network.tails), network.bits // BITS_A_RUN + 1
    return _STEPS_A_LINE * network.n * runs * (m / _EDGES_A_ROUND) + _STEPS_A_DECISION * (m + 1) * sqrt(runs)


def drawing_seconds(network: Network) -> float:
    return _rates.DETERMINANT_WALK_SECONDS * min(walk_steps(network) + network.n, 2 * deciding_steps(network))


def draw_trees(network: Network, run: Run, rng: Random, number: int) -> list[Ints]:
    """Each has the names of its edges.

    A walk's length is that of the cycles that it erases, of which its tree is independent. So to give up on a long
    walk favours no tree.
    """
    walker, most_steps, trees = _Walker(network), int(deciding_steps(network)), list[Ints]()
    while len(trees) < number and (tree := walker.tree(rng, most_steps, run.control)) is not None:
        trees.append(network.name[tree])
    return trees + _decided(network, run, rng, number - len(trees))


class _Walker:
    def __init__(self, network: Network) -> None:
        self._ground = network.ground
        self._ways: list[list[tuple[int, int]]] = [[] for _ in range(network.n)]  # a neighbour, and the edge to it
        for edge, (u, v) in enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True)):
            self._ways[u].append((v, edge))
            self._ways[v].append((u, edge))
        factors = network.factor.tolist()
        self._ends = [list(accumulate(factors[edge] for _, edge in ways)) for ways in self._ways]

    def tree(self, rng: Random, most_steps: int, control: Control) -> Ints | None:
        ways, ends, random_bits = self._ways, self._ends, rng.getrandbits
        in_tree = [v == self._ground for v in range(len(ways))]
        left_by, steps = [(-1, -1)] * len(ways), 0
        for first in range(len(ways)):
            v = first
            while not in_tree[v]:
                total = ends[v][-1]
                drawn = random_bits((total - 1).bit_length())
                if drawn >= total:
                    continue
                left_by[v] = way = ways[v][bisect_right(ends[v], drawn)]
                v = way[0]
                steps += 1
                if steps > most_steps:
                    return None
                if not steps % _STEPS_A_CHECK:
                    control.check()
            v = first
            while not in_tree[v]:
                in_tree[v], v = True, left_by[v][0]
        control.check()
        return ints([edge for _, edge in left_by if edge >= 0])


def _decided(whole: Network, run: Run, rng: Random, number: int) -> list[Ints]:
    taken: list[list[int]] = [[] for _ in range(number)]
    waiting = [(whole, list(range(number)))] if number else []
    while waiting:
        network, group = waiting.pop()
        if network.n == 1:
            continue
        for has_edge, agreeing in _outcomes(network, run, rng, group):
            contracted, deleted = (ints(np.flatnonzero(np.equal(has_edge, answer))) for answer in (True, False))
            for sample in agreeing:
                taken[sample] += network.name[contracted].tolist()
            waiting.append((network.minor(contracted, deleted), agreeing))
    return [ints(own) for own in taken]


def _outcomes(network: Network, run: Run, rng: Random, group: list[int]) -> Iterator[tuple[list[bool], list[int]]]:
    """Whether each of the first edges is in the tree, with the samples that agree on that."""
    edges = min(len(network.tails), _EDGES_A_ROUND, max(isqrt(most_places(network.bits)) // 2, 1))
    count, inverse = _currents(network, edges, run)
    factors = network.factor[:edges].tolist()
    # The answers so far, and the count of what is left to decide, before the last answer and after.
    waiting: list[tuple[list[bool], int, int, list[int]]] = [([], 0, count, group)]
    while waiting:
        run.control.check()
        answers, before, count, group = waiting.pop()
        edge = len(answers)
        if edge == edges or not inverse.can_divide(count):
            yield answers, group
            continue
        if answers:
            inverse.depth = edge - 1
            row = inverse.row(edge - 1)
            inverse.subtract(row, row, before if answers[-1] else -before * factors[edge - 1], count)
        (contracted,) = inverse.counts(inverse.row(edge)[:, edge : edge + 1], count)
        deleted = count - contracted * factors[edge]
        for has_edge, agreeing in parted(rng, [deleted, count - deleted], group):
            waiting.append(([*answers, bool(has_edge)], count, contracted if has_edge else deleted, agreeing))


def _currents(network: Network, edges: int, run: Run) -> tuple[int, Inverse]:
    """The count, and for the first edges the voltage across each from a unit current across each."""
    ends = network.place[np.stack((network.tails[:edges], network.heads[:edges]))]
    places = np.unique(ends[ends >= 0])
    count, primes, block = inverse_block(network.form, 2 * places, 2 * places + 1, run)
    voltage = np.pad(block, ((0, 0), (0, 1), (0, 1)))  # the ground comes last
    tails, heads = np.where(ends < 0, len(places), np.searchsorted(places, ends))
    across = voltage[:, tails] - voltage[:, heads]
    return count, Inverse(primes, across[:, :, tails] - across[:, :, heads], edges)
