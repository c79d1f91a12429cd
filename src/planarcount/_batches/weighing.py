"""Counts with weights or factors in one small host, exactly.

The kernel lists each copy as a row of *items*: its vertices, its edges and its size. So a copy's weight is a sum, and
its factor a product, over a table by item. Packings are too many for that, and the sweep multiplies their factors.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from planarcount._arrays import Bools, Ints, Wholes
from planarcount._batches import kernel
from planarcount._batches.batch import small_host
from planarcount._batches.prepared import Prepared
from planarcount._errors import InputError
from planarcount._graph.graph import Stored
from planarcount._question.copy import Weight
from planarcount._question.numbers import as_decimal, as_weight
from planarcount._question.options import Options, checked
from planarcount._question.weights import Factors, Weights

_MOST_FACTOR_BITS = 128  # the products of longer ones could take seconds, and no clock is watched here
_BITS_A_COST = 16  # so many more in a factor add about as much to a copy's cost as it has with short ones
_REMEMBERED_WEIGHTS = 4096  # the hosts of a stream mostly share theirs, and a decimal is slow to make


class Weighed(NamedTuple):
    """`result` is that of the public function."""

    result: Any
    total: Any
    method: str


class _Terms(NamedTuple):
    """Each stands for a copy, or for all the copies of a size. Its value is in units of 1 / `denominator`."""

    sizes: Ints
    values: Wholes
    denominator: int


def weigh(host: Stored, prepared: Prepared, options: Mapping[str, Any], budget: int) -> Weighed | None:
    """None if it is too much work, or if something is wrong."""
    try:
        weighing = _Weighing(host, prepared, checked(options))
    except InputError:
        return None
    if (bits := weighing.factor_bits()) > _MOST_FACTOR_BITS:
        return None
    if prepared.kernel_goal == kernel.LIST:
        return weighing.listed(budget // (1 + bits // _BITS_A_COST))
    return weighing.swept(budget)


@lru_cache(_REMEMBERED_WEIGHTS)
def _named_weight(units: int, above: int, below: int) -> Weight:
    return as_weight(units, Fraction(above, below))


class _Weighing:
    def __init__(self, host: Stored, prepared: Prepared, options: Options) -> None:
        self._host, self._prepared, self._meaning = host, prepared, prepared.meaning
        self._weights = Weights(host, options, directed=False) if self._meaning.weighted else None
        factors = Factors(host, options, directed=False)
        (vertex, self._each_vertex), (slot, self._each_edge) = factors.of_items()
        self._factors, self._whole = self._by_item(vertex, slot, 1, object), factors.whole

    def _by_item(self, vertex: Wholes, slot: Wholes, neutral: int, kind: DTypeLike) -> Wholes:
        n, slots = self._host.csr.n, len(self._host.csr.target)
        table = np.full(n + slots + self._prepared.sized.sizes.stop, neutral, kind)
        table[: len(vertex)] = vertex
        table[n : n + len(slot)] = slot
        return table

    def factor_bits(self) -> int:
        return max(map(int.bit_length, [*self._factors.tolist(), *self._each_vertex, *self._each_edge]))

    def swept(self, budget: int) -> Weighed | None:
        if not all(0 <= factor < 1 << 63 for factor in self._factors.tolist()):
            return None
        small = small_host(self._host, self._prepared.marking, self._factors.astype(np.int64))
        if small is None:
            return None
        cells, route = np.zeros((1, self._prepared.columns(self._host.csr.n)), np.int64), np.zeros(1, np.uint8)
        self._prepared.kernel.answer(small, 0, cells, route, budget, 1)
        if route[0] == kernel.GIVEN_UP:
            return None
        sizes = np.flatnonzero(cells[0]).astype(np.int32)
        terms = self._scaled(sizes, cells[0, sizes].astype(object))
        return self._weighed(terms, self._by_size(terms), kernel.METHODS[route[0]])

    def listed(self, budget: int) -> Weighed | None:
        small = small_host(self._host, self._prepared.marking)
        rows = None if small is None else self._prepared.kernel.copies(small, budget)
        if rows is None:
            return None
        (start, items), csr = rows, self._host.csr
        products = np.ones(len(start) - 1, object)
        if self._meaning.multiplied:
            products = np.multiply.reduceat(self._factors.take(items), start[:-1])
        weights = np.zeros(0, object)
        if self._weights:
            vertex, slot = self._weights.of_items()  # they are words only if all their sums fit
            weights = np.add.reduceat(self._by_item(vertex, slot, 0, vertex.dtype).take(items), start[:-1])
            products[~self._allowed(weights, *self._weights.within())] = 0
        terms = self._scaled(items[start[1:] - 1] - (csr.n + len(csr.target)), products)
        if self._prepared.goal in (kernel.BY_VERTEX, kernel.BY_EDGE):
            table = self._by_place(items, np.repeat(terms.values, np.diff(start)))
        elif self._prepared.goal == kernel.BY_WEIGHT:
            table = self._by_weight(weights, terms.values)
        else:
            table = self._by_size(terms)
        return self._weighed(terms, table, kernel.METHODS[kernel.SEARCHED])

    def _allowed(self, weights: Wholes, low: float, high: float) -> Bools:
        allowed: Bools = (weights >= low) & (weights <= high)
        if self._meaning.only and allowed.any():
            best = weights[allowed].max() if self._meaning.only == "max" else weights[allowed].min()
            allowed &= weights == best
        return allowed

    def _scaled(self, sizes: Ints, products: Wholes) -> _Terms:
        """With what a copy's size tells: the factors that all vertices or edges share, and its embeddings."""
        sized, occurring = self._prepared.sized, set(sizes.tolist())
        scales, denominator = np.ones(sized.sizes.stop, object), 1
        for (above, below), items_in in (self._each_vertex, sized.vertices), (self._each_edge, sized.edges):
            most = max(map(items_in, occurring), default=0)
            denominator *= below**most
            for size in occurring:
                scales[size] *= above ** items_in(size) * below ** (most - items_in(size))
        for size in occurring if self._meaning.embeddings else ():
            scales[size] *= self._prepared.automorphisms[size]
        return _Terms(sizes, products * scales[sizes], denominator)

    def _by_size(self, terms: _Terms) -> Mapping[Any, int]:
        if self._prepared.goal == kernel.TOTAL:
            return {}
        row = np.zeros(int(terms.sizes.max(initial=0)) + 1, object)
        np.add.at(row, terms.sizes, terms.values)
        return self._prepared.by_size(row.tolist())

    def _by_weight(self, weights: Wholes, values: Wholes) -> Mapping[Any, int]:
        assert self._weights
        distinct, places = np.unique(weights, return_inverse=True)
        sums, unit = np.zeros(len(distinct), object), self._weights.unit.as_integer_ratio()
        np.add.at(sums, places, values)
        rows = zip(distinct.tolist(), sums.tolist(), strict=True)
        return {_named_weight(weight, *unit): number for weight, number in rows if number}

    def _by_place(self, items: Ints, values: Wholes) -> Mapping[Any, int]:
        """By vertex or by edge. A copy names either slot of its edge."""
        csr, names = self._host.csr, self._host.names
        sums = np.zeros(len(self._factors), object)
        np.add.at(sums, items, values)
        if self._prepared.goal == kernel.BY_VERTEX:
            return dict(zip(names, sums[: csr.n].tolist(), strict=True))
        tails = csr.sources()
        slots = np.flatnonzero(tails < csr.target)
        both = sums[csr.n + slots] + sums[csr.n + csr.opposite[slots]]
        rows = zip(tails[slots].tolist(), csr.target[slots].tolist(), both.tolist(), strict=True)
        return {(names[u], names[v]): number for u, v, number in rows}

    def _weighed(self, terms: _Terms, table: Mapping[Any, int], method: str) -> Weighed:
        total = sum(terms.values.tolist())
        distinct = {total, *table.values()}
        numbers = {number: number if self._whole else as_decimal(number, terms.denominator) for number in distinct}
        counts = {key: numbers[number] for key, number in table.items()}
        return Weighed(numbers[total] if self._prepared.goal == kernel.TOTAL else counts, numbers[total], method)
