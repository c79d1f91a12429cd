"""Counts by vertex or edge of a disconnected pattern.

An element's copies, over the counting series, are a derivative of that series' logarithm, so they add up over windows.
Hence a window's copies of each monomial weigh in by the host's series over the window's. Such weights may be negative,
which no method takes. So they are taken modulo a number above the total, as is the result.
"""

from dataclasses import dataclass, replace
from itertools import product
from math import comb, prod

from planarcount._extras import Scale
from planarcount._methods.series import Box, Series
from planarcount._query import Query


@dataclass(frozen=True)
class _AnyScale(Scale):
    """Any positive number for each member, by its vertices."""

    numbers: dict[int, int]

    def numerator(self, vertices: int, edges: int) -> int:
        return self.numbers[vertices]


@dataclass(frozen=True)
class Share:
    """A piece's copies with some numbers of the rarer components, and of vertices in each region."""

    counted: Query  # by size, with those components
    powers: tuple[int, ...]  # all but the first

    def query(self, asked: Query, weights: Series) -> Query:
        """With a weight for each size."""
        family, regions = self.counted.family, self.counted.regions
        inside = self.powers[len(self.powers) - len(regions) :]
        scale = _AnyScale((1, 1), (1, 1), 0, 0, {family.vertices(size): weights[size] for size in family.sizes})
        return replace(self.counted, goal=asked.goal, regions=replace(regions, low=inside, high=inside), scale=scale)

    def planned(self, asked: Query) -> Query:
        """With weights that none passes, as a recipe may depend on their length."""
        return self.query(asked, [_most_copies(asked) + 1] * self.counted.family.sizes.stop)

    def weighed(self, asked: Query, box: Box, seeds: Series, modulus: int) -> Query:
        weights = [seeds[box.number([size, *self.powers])] for size in self.counted.family.sizes]
        return self.query(asked, [weight % modulus or modulus for weight in weights])


def shares(counted: list[tuple[tuple[int, ...], Query]]) -> list[Share]:
    found = []
    for counts, own in counted:
        most = [min(high, len(own.region_vertices(region))) for region, high in enumerate(own.regions.high)]
        found += [Share(own, counts + inside) for inside in product(*(range(each + 1) for each in most))]
    return found


def _most_copies(query: Query) -> int:
    """Each vertex of a component but its first is a neighbour of an earlier one."""

    def bound() -> int:
        family, host = query.family.as_union(), query.host
        items = [host.n * int(host.degrees().max(initial=0)) ** (part.shape.n - 1) for part in family.parts]
        return sum(query.weight(size) * prod(map(comb, items, family.counts(size))) for size in family.sizes)

    return query.remember("most copies", bound)
