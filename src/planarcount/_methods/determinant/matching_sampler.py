"""Draws perfect matchings: matches a separator's vertices by exact counts, and then each part that is left.

This is the nested dissection of D. B. Wilson, "Determinant algorithms for random planar structures" (SODA 1997).
"""

from bisect import bisect_left
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, ints
from planarcount._graph.csr import Csr
from planarcount._job import Run
from planarcount._methods.determinant.conditioning import Inverse, inverse_block, most_places, parted
from planarcount._methods.determinant.kasteleyn import Oriented
from planarcount._methods.determinant.matrix import NOTHING
from planarcount._methods.determinant.order import elimination_order
from planarcount._native import Control

_SMALL_PART = 128  # vertices; their whole inverse costs less than setting up two halves
_THIN = 1.5  # a layer whose square is under so many times the vertices, as in a lattice, is not worth a search
_MOST_LEFT = 0.75  # the share of the vertices that one side of a separator may have


def draw_matchings(whole: Oriented, run: Run, rng: Random, number: int) -> list[Ints]:
    """Each has one slot for each of its edges."""
    taken: list[list[int]] = [[] for _ in range(number)]
    waiting = [(piece, list(range(number))) for piece in _pieces(whole.graph, np.full(whole.graph.n, number > 0))]
    while waiting:
        vertices, group = waiting.pop()
        part, slots = whole.part(vertices, run.control)
        tails = part.graph.sources()
        for own, agreeing in _Round(part, run).outcomes(rng, group):
            in_whole = slots[own].tolist()
            for sample in agreeing:
                taken[sample] += in_whole
            is_free = np.ones(part.graph.n, bool)
            is_free[tails[own]] = is_free[part.graph.target[own]] = False
            waiting += [(vertices[piece], agreeing) for piece in _pieces(part.graph, is_free)]
    return [ints(own) for own in taken]


def _pieces(graph: Csr, is_free: Bools) -> list[Ints]:
    """The components among the free vertices. Small ones are pooled."""
    free = ints(np.flatnonzero(is_free))
    if len(free) <= _SMALL_PART:
        return [free] if len(free) else []
    component = graph.induced_slots(free)[0].components()
    sizes = np.bincount(component)
    is_small = sizes <= _SMALL_PART // 2
    piece = np.where(is_small, np.cumsum(sizes * is_small) // (_SMALL_PART // 2), -1 - np.arange(len(sizes)))[component]
    by_piece = np.argsort(piece, kind="stable")
    return np.split(free[by_piece], np.flatnonzero(np.diff(piece[by_piece])) + 1)


class _Progress(NamedTuple):
    matched: list[int]  # pair by pair
    slots: list[int]  # one for each pair
    ways: int  # to match the rest
    ways_before: int  # the last pair was matched
    row_before: Longs  # of the inverse then, for that pair's first vertex


class _Round:
    """Matches some vertices of a part, from one block of its inverse. They all have a row there."""

    def __init__(self, part: Oriented, run: Run) -> None:
        self._part, self._control, self._halved = part, run.control, part.form.halved
        self._due = self._vertices_to_match()
        rows, columns = self._block_for(self._due)
        self._count, primes, block = inverse_block(part.form, part.line[rows], part.line[columns], run)
        if not self._halved:  # the kernel gives one of each two mirror images
            block = block - block.transpose(0, 2, 1)
        self._inverse = Inverse(primes, block, len(self._due) * (1 if self._halved else 2))
        self._place = np.zeros(part.graph.n, np.int32)  # of each vertex's row, or column
        self._place[rows], self._place[columns] = np.arange(len(rows)), np.arange(len(columns))

    def _block_for(self, due: Ints) -> tuple[Ints, Ints]:
        """The vertices of its rows and of its columns."""
        neighbours = self._part.graph.rows(due).target
        if self._halved:
            return due, np.unique(neighbours)
        both = np.union1d(due, neighbours)
        return both, both

    def _vertices_to_match(self) -> Ints:
        """All of a small part, or else a separator; or as many of them as fit in a block."""
        graph, degrees = self._part.graph, self._part.graph.degrees()
        has_row = self._part.line % 2 == 0 if self._halved else np.ones(graph.n, bool)
        candidates = ints(np.flatnonzero(has_row))
        due = candidates if graph.n <= _SMALL_PART else _separator(graph, has_row, self._control)
        due = due[np.argsort(degrees[due], kind="stable")]
        while np.prod(list(map(len, self._block_for(due)))) > most_places(self._part.form.bits):
            if len(due) == 1:  # a hub, or the count is very long
                return candidates[[degrees[candidates].argmin()]]
            due = due[: len(due) // 2]
        return due

    def outcomes(self, rng: Random, group: list[int]) -> Iterator[tuple[list[int], list[int]]]:
        """The slots taken, with the samples that took them. It goes depth first, so that all share the inverse."""
        part, inverse = self._part, self._inverse
        due, start, heads = self._due.tolist(), part.graph.start.tolist(), part.graph.target.tolist()
        columns, factors = self._place[part.graph.target], part.factor.tolist()
        waiting = [(_Progress([], [], self._count, 0, np.zeros(0, np.int64)), group)]
        while waiting:
            self._control.check()
            now, group = waiting.pop()
            is_matched = set(now.matched)
            v = next((v for v in due if v not in is_matched), None)
            if v is None or not inverse.can_divide(now.ways):
                yield now.slots, group
                continue
            if now.slots:
                self._remove_last_pair(now)
            own, row = slice(start[v], start[v + 1]), inverse.row(self._place[v])
            # For a neighbour that is matched already, the corrections have left 0.
            counts = inverse.counts(row[:, columns[own]] * part.sign[own], now.ways)
            weights = [rest * factor for rest, factor in zip(counts, factors[own], strict=True)]
            assert sum(weights) == now.ways
            for place, agreeing in parted(rng, weights, group):
                slot = own.start + place
                then = _Progress([*now.matched, v, heads[slot]], [*now.slots, slot], counts[place], now.ways, row)
                waiting.append((then, agreeing))

    def _remove_last_pair(self, now: _Progress) -> None:
        """Takes it out of the inverse. The ratio of the two counts is 1 over its entry there, but for the sign."""
        inverse, above = self._inverse, now.ways_before * int(self._part.sign[now.slots[-1]])
        inverse.depth = (len(now.slots) - 1) * (1 if self._halved else 2)
        column = inverse.column(self._place[now.matched[-1]])
        inverse.subtract(column, now.row_before, above, now.ways)
        if not self._halved:
            inverse.subtract(now.row_before, column, -above, now.ways)


def _separator(graph: Csr, among: Bools, control: Control) -> Ints:
    """Some of these vertices, which part the graph once they are matched. No edge joins two of the others."""
    layer = _thin_layer(graph, among)
    if len(layer) ** 2 <= _THIN * graph.n:
        return layer
    order = elimination_order(graph, NOTHING, control)

    def is_too_large(kept: int) -> bool:
        return bool(np.bincount(graph.induced_slots(order[:kept])[0].components()).max() > _MOST_LEFT * graph.n)

    cut = order[bisect_left(range(1, graph.n), True, key=is_too_large) :]
    return min(layer, np.union1d(cut[among[cut]], graph.rows(cut[~among[cut]]).target), key=len)


def _thin_layer(graph: Csr, among: Bools) -> Ints:
    """A breadth-first layer that is small for what it cuts off. Each layer lies wholly among these vertices, or not."""
    order, distance = graph.from_afar()
    layer = np.cumsum(np.diff(distance[order], prepend=-1) != 0) - 1
    sizes = np.bincount(layer)
    ends = np.cumsum(sizes)
    rating = sizes / (np.minimum(ends - sizes, graph.n - ends) + 1)
    rating[~among[order[ends - 1]]] = np.inf
    return ints(order[layer == rating.argmin()])
