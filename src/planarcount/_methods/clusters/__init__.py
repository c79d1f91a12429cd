"""Disconnected patterns, as a product of ratios of counting series that each depend on a small ball."""

from collections.abc import Sequence

from planarcount._methods.base import Method, Offer, Turn, When
from planarcount._query import Query


class ClustersMethod(Method):
    name = "clusters"
    does = "counts from the ways in which nearby components clash"

    def turns(self, query: Query) -> Sequence[Turn]:
        # It begins by listing each component's copies, so for one component it can only be slower than that.
        return [] if query.family.connected else [Turn(When.EARLY)]

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.clusters.method import offers

        return offers()
