"""A host that is numbered so that each vertex has few neighbours above it, hubs or not."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr

_FEW_NEIGHBOURS = 10  # so many above a vertex cost less than to part it from its surroundings in memory
_NO_HUB = 16  # up to this degree, a better order saves less than it costs
_OVER_MEAN = 1.5  # at most two thirds of the vertices have over this multiple of the mean degree, so rounds are few


@dataclass(frozen=True, eq=False)
class Ranked(Csr):
    """`above` is each row's first slot that leads upward."""

    above: Ints
    twins: Ints

    @staticmethod
    def of(host: Csr) -> "Ranked":
        """The host as it is numbered."""
        return Ranked(host.start, host.target, _native.first_slots_above(host), _native.twin_slots(host))

    @cached_property
    def tails(self) -> Ints:
        return self.sources()


def has_hubs(host: Csr, k: int) -> bool:
    """If not, any order will do. For k = 4 the work goes by the paths of two edges, so a few hubs do no harm."""
    degrees = host.degrees()
    if degrees.max(initial=0) <= _NO_HUB:
        return False
    return k > 4 or int(np.square(degrees, dtype=np.int64).sum()) > _NO_HUB * len(host.target)


def peeling_order(host: Csr) -> Ints:
    """An order in which no vertex has more later neighbours than 10, or than three times the degeneracy.

    Each round takes off the vertices with few neighbours left.
    """
    degrees = host.degrees()
    left, rounds = np.arange(host.n), []
    while len(left):
        remaining = degrees[left]
        taken = remaining <= max(_FEW_NEIGHBOURS, _OVER_MEAN * remaining.mean())
        order = np.argsort(np.maximum(remaining[taken], _FEW_NEIGHBOURS), kind="stable")
        rounds.append(ints(left[taken][order]))
        left = left[~taken]
        if len(left):
            gone = np.zeros(host.n, bool)
            gone[rounds[-1]] = True
            rows = host.rows(ints(left))
            degrees[left] -= np.bincount(rows.sources()[gone[rows.target]], minlength=len(left))
    return np.concatenate(rounds)
