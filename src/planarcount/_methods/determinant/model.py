"""What the method needs to know of perfect matchings or of spanning trees."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from math import prod
from random import Random

import numpy as np

from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._goals import ByEdge
from planarcount._graph.graph import BOTH
from planarcount._job import Run
from planarcount._methods.determinant.matrix import Form
from planarcount._query import Query
from planarcount._samplers import Copy

_FEW_FACTORS = 32  # their product is still short


class Model(ABC):
    """The copies of a query that has some. Their sum is `constant` times the count of the `form`."""

    constant: int

    @property
    @abstractmethod
    def form(self) -> Form: ...

    def derivatives(self, count: int, recovered: Callable[[Ints], list[int]]) -> Wholes:
        """Of the form's count. `recovered` gives them for some variables, which is dear."""
        return np.array(recovered(ints(np.arange(len(self.form.values)))), object)

    @abstractmethod
    def by_slot(self, count: int, derivatives: Wholes) -> ByEdge:
        """From the form's count and its derivatives, and like them without the constant."""

    @abstractmethod
    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        """No factor may be negative."""


def vertex_product(query: Query) -> int:
    """Every copy has every vertex."""
    return balanced_product(query.host.vertex_factor.tolist())


def balanced_product(numbers: list[int]) -> int:
    """By halves, as a running product takes quadratic time."""
    if len(numbers) <= _FEW_FACTORS:
        return prod(numbers)
    half = len(numbers) // 2
    return balanced_product(numbers[:half]) * balanced_product(numbers[half:])


def slots_for(query: Query, kind: int) -> Bools:
    """Those on which a pattern edge of this kind may land."""
    host, fitting = query.host, query.rules.edge[kind]
    return fitting[host.kind] if len(host.kind) else np.full(len(host.target), fitting[BOTH])
