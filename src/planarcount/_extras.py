"""What a query may ask beyond its pattern, which each part that answers queries must declare that it handles."""

from dataclasses import dataclass
from enum import Flag, auto


class Extra(Flag):
    """`Query.extras` has those in use. Whatever does not declare one is never given such a query."""

    NONE = 0
    RANGE = auto()  # only the copies within `Query.weight_range`
    LONG_WEIGHTS = auto()  # the weights are Python ints, as their sums may not fit in 62 bits
    FACTORS = auto()  # the host has factors
    SIGNS = auto()  # and some of them are negative
    FORCED = auto()  # only the copies that have all the forced edges
    UNNUMBERED = auto()  # the family has no `member`: it is a `piece` or an `assortment`, and copies are subgraphs
    DIVISORS = auto()  # and each copy is to be multiplied by `Query.divisors`

    @property
    def action(self) -> str:
        """As the end of "the method cannot ..."."""
        return " or ".join(_ACTIONS[extra] for extra in self)


_ACTIONS = {
    Extra.RANGE: "keep to a range of weights",
    Extra.LONG_WEIGHTS: "add weights of so many digits, which weight_unit would round",
    Extra.FACTORS: "multiply factors",
    Extra.SIGNS: "take negative factors",
    Extra.FORCED: "force edges",
    Extra.UNNUMBERED: "take trees, connected graphs, or components of many shapes",
    Extra.DIVISORS: "take factors that are not whole for them",
}


@dataclass(frozen=True)
class Scale:
    """The part of a copy's product that follows from its size: a fraction for each vertex, and one for each edge.

    Counts stay whole, as they are in units of 1 / `denominator`. No copy has more vertices or edges than the most.
    """

    vertex: tuple[int, int]
    edge: tuple[int, int]
    most_vertices: int
    most_edges: int

    @property
    def denominator(self) -> int:
        return int(self.vertex[1] ** self.most_vertices * self.edge[1] ** self.most_edges)

    def numerator(self, vertices: int, edges: int) -> int:
        above = self.vertex[0] ** vertices * self.edge[0] ** edges
        spare_vertices, spare_edges = max(self.most_vertices - vertices, 0), max(self.most_edges - edges, 0)
        return int(above * self.vertex[1] ** spare_vertices * self.edge[1] ** spare_edges)
