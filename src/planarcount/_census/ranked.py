"""A host that is numbered so that each vertex has few neighbours above it, hubs or not."""

from dataclasses import dataclass

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints, offsets
from planarcount._graph.csr import Csr

_FEW_NEIGHBOURS = 10  # so many above a vertex cost less than to part it from its surroundings in memory
_NO_HUB = 16  # up to this degree, a better order saves less than it costs
_OVER_MEAN = 1.5  # at most two thirds of the vertices have over this multiple of the mean degree, so rounds are few


@dataclass(frozen=True, eq=False)
class Ranked(Csr):
    """`above` is each row's first slot that leads upward."""

    above: Ints
    twins: Ints
    tails: Ints

    @staticmethod
    def of(host: Csr) -> "Ranked":
        """The host as it is numbered."""
        tails = host.sources()
        below = np.diff(offsets(host.target < tails).take(host.start))
        return Ranked(host.start, host.target, ints(host.start[:-1] + below), _native.twin_slots(host), tails)


def has_hubs(host: Csr, k: int) -> bool:
    """If not, any order will do. For k = 4 the work goes by the paths of two edges, so a few hubs do no harm."""
    degrees = host.degrees().astype(np.int64)
    return bool(degrees @ degrees > _NO_HUB * len(host.target) if k == 4 else degrees.max(initial=0) > _NO_HUB)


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
