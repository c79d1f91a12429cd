"""The counting series: a variable for each component type and each region, cut off above given powers."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from math import prod

from planarcount._pattern.family import Union
from planarcount._query import Query, Tally

Series = list[int]  # a coefficient for each monomial


class Box:
    """The monomials with powers up to `limits`, numbered in mixed radix with the first variable running fastest.

    The first `types` variables count components. Every series here has constant term 1, and no other term
    without a component.
    """

    def __init__(self, limits: Sequence[int], types: int) -> None:
        self.limits, self.types = tuple(limits), types
        self.strides = [prod(limit + 1 for limit in limits[:i]) for i in range(len(limits))]
        self.size = prod(limit + 1 for limit in limits)

    @staticmethod
    def of(query: Query, family: Union) -> "Box":
        return Box([*family.counts(family.sizes[-1]), *query.regions.high], len(family.parts))

    @property
    def order(self) -> int:
        """The most components that a monomial has."""
        return sum(self.limits[: self.types])

    @property
    def product_cost(self) -> int:
        """The multiplications in one product of two series."""
        return prod((limit + 1) * (limit + 2) // 2 for limit in self.limits)

    @cached_property
    def powers(self) -> list[tuple[int, ...]]:
        return [powers[::-1] for powers in product(*(range(limit + 1) for limit in reversed(self.limits)))]

    @cached_property
    def components(self) -> list[int]:
        return [sum(powers[: self.types]) for powers in self.powers]

    @cached_property
    def _reachable(self) -> list[int]:
        return [a for a in range(self.size) if self.components[a]]

    def number(self, powers: Sequence[int]) -> int:
        return sum(power * stride for power, stride in zip(powers, self.strides, strict=True))

    def divisors(self, monomial: int) -> Sequence[int]:
        """In ascending order."""
        first, *others = self.powers[monomial]
        found: Sequence[int] = range(first + 1)
        for power, stride in zip(others, self.strides[1:], strict=True):
            found = [shift + i for shift in range(0, stride * power + 1, stride) for i in found]
        return found

    def divide(self, series: Series, divisor: Series) -> Series:
        quotient = list(series)
        for a in self._reachable:
            quotient[a] -= sum(divisor[b] * quotient[a - b] for b in self.divisors(a)[1:] if divisor[b])
        return quotient

    def power_sums(self, series: Series) -> Series:
        """E log of the series, where E multiplies a monomial by its number of components. These add up in products."""
        return self.divide([c * count for c, count in zip(series, self.components, strict=True)], series)

    def from_power_sums(self, sums: Series) -> Series:
        """Newton's identities."""
        series = [1] + [0] * (self.size - 1)
        for a in self._reachable:
            series[a] = sum(sums[b] * series[a - b] for b in self.divisors(a)[1:] if sums[b]) // self.components[a]
        return series

    def answer_key(self, monomial: int, sizes: range) -> tuple[int, tuple[int, ...]] | None:
        """A monomial's size and region counts, if it has all the components of one of the family's members."""
        powers = self.powers[monomial]
        if powers[0] in sizes and powers[1 : self.types] == self.limits[1 : self.types]:
            return powers[0], powers[self.types :]
        return None

    def tally(self, series: Series, sizes: range) -> Tally:
        return {key: c for a, c in enumerate(series) if c and (key := self.answer_key(a, sizes))}

    def weights(self, query: Query) -> Series:
        """What each monomial's coefficient adds to the query's count."""
        keys = (self.answer_key(a, query.family.sizes) for a in range(self.size))
        return [query.weight(key[0]) if key and query.regions.accepts(key[1]) else 0 for key in keys]

    def seeds(self, weights: Series, series: Series) -> Series:
        """The weights that a factor's coefficients have in its product with `series`."""
        seeds = [0] * self.size
        for a, weight in enumerate(weights):
            for b in self.divisors(a) if weight else ():
                seeds[b] += weight * series[a - b]
        return seeds
