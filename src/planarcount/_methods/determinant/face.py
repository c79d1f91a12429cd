"""The face of `determinant`."""

from collections.abc import Sequence

from planarcount._methods.base import Method, Offer, Turn, When
from planarcount._methods.determinant import asks_for_perfect_matchings, asks_for_spanning_trees
from planarcount._query import Query


class DeterminantMethod(Method):
    name = "determinant"
    does = "gets perfect matchings or spanning trees from a sparse matrix, modulo primes"

    def claims(self, query: Query) -> bool:
        return asks_for_perfect_matchings(query) or asks_for_spanning_trees(query)

    def turns(self, query: Query) -> Sequence[Turn]:
        return [Turn(When.BEFORE_ALL)] if self.claims(query) else []

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.determinant.method import offers

        return offers()
