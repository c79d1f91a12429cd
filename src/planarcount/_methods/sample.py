"""A few balls that stand for a large host, where a method's cost is linear and even its estimate would be slow."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._job import Hurried, Run
from planarcount._methods.base import has_hubs
from planarcount._query import Query

_BALLS, _BALL = 3, 700  # so many balls, of so many vertices
_LEAST_HOST = 4 * _BALLS * _BALL  # vertices; in a smaller host, little is saved
_LARGEST_COMPONENT = 8  # vertices; a larger one would often reach out of its ball


class Sample(NamedTuple):
    query: Query
    share: float


def balls_around(graph: Csr, centres: Ints, balls: int, vertices: int) -> Bools:
    """Some of the centres, evenly spaced in their list, each with its nearest vertices."""
    kept = np.zeros(graph.n, bool)
    for share in (np.arange(balls) + 0.5) / balls:
        kept[graph.breadth_first(centres[[int(share * len(centres))]], vertices)[0][:vertices]] = True
    return kept


def share_of(part: Csr, whole: Csr) -> float:
    return (part.n + part.m) / (whole.n + whole.m)


def sample_for(query: Query, run: Run) -> Sample | None:
    """Only for small components that may lie anywhere, and only if no recipe is wanted."""
    host, union = query.host, query.family.union
    if not isinstance(run, Hurried) or host.n < _LEAST_HOST or union is None or union.connected:
        return None
    if len(host.colour) or len(query.regions) or query.forced or has_hubs(query):
        return None
    if any(part.shape.n > _LARGEST_COMPONENT for part in union.parts):
        return None

    def build() -> Sample | None:
        # A breadth-first order spaces the balls however the host is numbered.
        part = host.induced(ints(np.flatnonzero(balls_around(host, host.from_afar()[0], _BALLS, _BALL))))
        # Balls that fell into small components would say little.
        return Sample(replace(query, host=part), share_of(part, host)) if part.n > _BALL else None

    return query.remember("sample", build)
