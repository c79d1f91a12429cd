"""The edges and the weight of a query's copies, in the user's terms."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from planarcount._arrays import ints
from planarcount._query import Query
from planarcount._question.copy import Edge, Weight
from planarcount._question.sizing import Sizing
from planarcount._weighing import Scales, scales_for

if TYPE_CHECKING:
    from planarcount._question.weights import Weights


@dataclass(frozen=True)
class Description:
    query: Query
    names: Sequence[Hashable]
    weights: "Weights | None"
    sizing: Sizing

    @staticmethod
    def of(query: Query, names: Sequence[Hashable], weights: "Weights | None", sizing: Sizing) -> "Description":
        """A copy may outlive the call by far, and must not keep what the query remembers."""
        return Description(weights.put_on(query) if weights else replace(query), names, weights, sizing)

    @cached_property
    def _scales(self) -> Scales:
        return scales_for(self.query)

    def edges(self, size: int, images: list[int]) -> list[Edge]:
        if self.query.family.unnumbered:
            pairs = zip(images[::2], images[1::2], strict=True)
            edges = sorted((u, v) if self.query.directed or u < v else (v, u) for u, v in pairs if u != v)
            return [(self.names[u], self.names[v]) for u, v in edges]
        return [(self.names[images[p]], self.names[images[q]]) for p, q in self._scales.ends(size).tolist()]

    def weight(self, size: int, images: list[int]) -> Weight:
        if self.weights is None:
            return self.sizing(size)
        return self.weights.named(int(self._scales.weights(size, ints([images]))[0]))
