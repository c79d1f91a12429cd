"""The copies at a root of high degree, in time that is linear in that degree.

Without the hub, such a copy is a set of parts that keep clear of one another. Let Z be their series by the number of
vertices. Closing the hub's edge to a neighbour divides Z by a ratio whose terms up to z^k come from parts that hang
together, and so lie within k - 1 steps of that neighbour. So each ratio is that of two counts in a small ball.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._job import Plain
from planarcount._methods.limbs import to_ints
from planarcount._methods.search.growing.grower import LIMBS, Grower, Yield, padded
from planarcount._methods.search.growing.seedbed import Seedbed
from planarcount._native import Control

_BATCH = 32  # neighbours, whose balls go to the kernel as one graph
_PROBED = 5  # neighbours
_LAYING_SECONDS = 1e-6  # for a slot of a ball, in Python
_SMALLER_SIZES = 1.5  # all the sizes together, against the largest


def _times(a: list[int], b: list[int]) -> list[int]:
    return [sum(a[i] * b[power - i] for i in range(power + 1)) for power in range(len(a))]


def _over(a: list[int], b: list[int]) -> list[int]:
    """`b` begins with 1."""
    quotient: list[int] = []
    for power, term in enumerate(a):
        quotient.append(term - sum(quotient[i] * b[power - i] for i in range(power)))
    return quotient


@dataclass(frozen=True, eq=False)
class Hub:
    """The seedbed's root at this place."""

    graph: Csr
    seedbed: Seedbed
    place: int

    @property
    def _neighbours(self) -> Ints:
        return self.graph.row(self.seedbed.roots[self.place])

    @property
    def degree(self) -> int:
        return len(self._neighbours)

    def _ball(self, centre: int, gone: set[int], spokes: set[int]) -> tuple[list[int], list[tuple[int, int]]]:
        """Its vertices, and its edges by their places. An induced copy has no neighbour whose edge is closed."""
        place, edges, layer = {centre: 0}, [], [centre]
        for steps_left in range(self.seedbed.most - 2, -1, -1):
            known = len(place)
            for u in layer:
                for v in self.graph.row(u).tolist():
                    is_barred = v in gone or (self.seedbed.induced and v < centre and v in spokes)
                    if steps_left and not is_barred:
                        place.setdefault(v, len(place))
                    if place.get(v, -1) > place[u]:
                        edges.append((place[u], place[v]))
            layer = list(place)[known:]
        return list(place), edges

    def _balls(self, centres: Iterable[int], control: Control) -> Grower | None:
        """Two roots for each neighbour that is not gone: its edge is open, or closed as those of lesser ones are."""
        gone, spokes = set(self.seedbed.roots[: self.place + 1].tolist()), set(self._neighbours.tolist())
        roots, every, n = [], [], 0
        for centre in (v for v in centres if v not in gone):
            control.check()
            vertices, edges = self._ball(centre, gone, spokes)
            hub = len(vertices)
            edges += [(hub, p) for p, v in enumerate(vertices) if v > centre and v in spokes]
            closed = [edge for edge in edges if 0 not in edge] if self.seedbed.induced else edges
            for own in ([*edges, (hub, 0)], closed):
                every.append(n + ints(own).reshape(-1, 2))
                roots.append(n + hub)
                n += hub + 1
        if not roots:
            return None
        graph = Csr.from_edges(n, *(ints(column) for column in np.concatenate(every).T))
        return Grower(padded(graph), replace(self.seedbed, roots=ints(roots)), 0)

    def seconds(self, control: Control) -> float:
        centres = self._neighbours[:: -(-self.degree // _PROBED)].tolist()
        if (grower := self._balls(centres, control)) is None:
            return 0.0
        counting = _SMALLER_SIZES * grower.estimate(control, len(grower.roots))[0]
        return (counting + _LAYING_SECONDS * len(grower.graph.target)) * self.degree / len(centres)

    def product(self, span: Plain, control: Control) -> Plain:
        """Of the ratios for the neighbours in this range."""
        product, centres = self.counts([]), self._neighbours[span[0] : span[1]].tolist()
        for begin in range(0, len(centres), _BATCH):
            if grower := self._balls(centres[begin : begin + _BATCH], control):
                places, sizes = ints(np.arange(len(grower.roots))), range(1, self.seedbed.most + 1)
                growers = (replace(grower, seedbed=replace(grower.seedbed, most=size)) for size in sizes)
                series = np.transpose([to_ints(each.run(control, Yield.BY_ROOT, places), LIMBS) for each in growers])
                product = reduce(_times, map(_over, series[::2].tolist(), series[1::2].tolist()), product)
        return product

    def counts(self, products: list[list[int]]) -> list[int]:
        """From the products for all its neighbours, its copies of 1, 2, ... vertices."""
        return reduce(_times, products, [1] + [0] * (self.seedbed.most - 1))
