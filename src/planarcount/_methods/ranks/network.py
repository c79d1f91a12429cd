"""A query as the engine sees it: a graph with a class for each vertex and edge, and rules for those classes."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, Wholes, ints
from planarcount._graph.csr import Csr
from planarcount._host import NO_NUMBERS, Host
from planarcount._methods.base import Unsuited
from planarcount._methods.ranks.rules import Marks, Rule
from planarcount._methods.sample import balls_around
from planarcount._query import Query

_MOST_TOLLED_SIZE = 120  # a train with tolls has room for only half the powers; see native/ranks/tolls.hpp


@dataclass(frozen=True, eq=False)
class Factors:
    """Python ints: one for each vertex, and a row for each slot, with one away from the slot's row and one back."""

    vertex: Wholes
    edge: Wholes

    @staticmethod
    def of(graph: Csr, vertex: Wholes, away: Wholes, back: Wholes) -> "Factors":
        """An empty array stands for ones."""

        def filled(factors: Wholes, length: int) -> Wholes:
            return factors if len(factors) else np.ones(length, object)

        slots = len(graph.target)
        return Factors(filled(vertex, graph.n), np.column_stack((filled(away, slots), filled(back, slots))))


def largest(factors: Wholes) -> int:
    """At least 1, so that a product of more of them is no smaller."""
    return max(1, int(np.abs(factors).max(initial=0)))


@dataclass(frozen=True, eq=False)
class Network:
    """The first vertices stand for the host's `owners`. A copy must have the `required` ones.

    `rule` holds where no edges cross, and `crossed_rule` always. A copy of size s pays s + `shift`.
    """

    graph: Csr
    owners: Ints
    vertex_class: Ints
    edge_class: Ints  # for each slot
    required: Bools
    rule: Rule
    crossed_rule: Rule
    span: int  # the most breadth-first layers that a cluster can meet
    shift: int = 0
    factors: Factors | None = None

    def pruned(self, usable: Bools, useful_slots: Bools) -> "Network":
        """Without the other vertices and edges. A required vertex stays, as it may be why there is no copy."""
        kept = ints(np.flatnonzero(usable | self.required))
        graph, slots = self.graph.keeping(useful_slots).induced_slots(kept)
        return replace(
            self,
            graph=graph,
            owners=self.owners[kept[kept < len(self.owners)]],
            vertex_class=np.where(usable, self.vertex_class, UNUSABLE)[kept],
            edge_class=self.edge_class[useful_slots][slots],
            required=self.required[kept],
            factors=self.factors and Factors(self.factors.vertex[kept], self.factors.edge[useful_slots][slots]),
        )

    def sample(self, balls: int, vertices: int) -> "Network":
        """Some balls of so many vertices, around those of the rarest class that a copy can have, for estimates."""
        sizes = np.bincount(self.vertex_class, minlength=2)
        rarest = 1 + np.argmin(np.where(sizes[1:] > 0, sizes[1:], self.graph.n + 1))
        # They are evenly spaced in a breadth-first order, so that they lie apart however the host is numbered.
        order = self.graph.from_afar()[0]
        centres = order[self.vertex_class[order] == rarest] if sizes[rarest] else order
        kept = balls_around(self.graph, centres, balls, vertices)
        optional = replace(self, required=self.required & kept)
        return optional.pruned(kept, np.ones(len(self.edge_class), bool))

    def host_slots(self, host: Host) -> Longs:
        """For each slot, if the network has only the host's vertices."""
        return host.slots(self.owners[self.graph.sources()], self.owners[self.graph.target])


@dataclass(frozen=True, eq=False)
class Credits:
    """Entry by entry: the copies that are met at the source, times the factor if there are any, have the element.

    A source is the network's vertex or slot, as the marks say, and an element the host's. If a run with the
    marks is not proven exact, the `fallbacks` are tried in turn. They have the same sources, and the last no tolls.
    """

    marks: Marks
    sources: Wholes
    elements: Wholes
    factors: Wholes = field(default_factory=NO_NUMBERS.view)
    fallbacks: tuple[Marks, ...] = ()

    def tolled(self, marks: Marks, size: int) -> "Credits":
        """With these marks in the first place, if they suit copies of up to this size."""
        if size > _MOST_TOLLED_SIZE:
            return self
        # A past of the whole order asks less of the proof. Short paths in a mesh need that.
        whole_past = [replace(marks, paid_beyond=(0, 0))] if any(marks.paid_beyond) else []
        return replace(self, marks=marks, fallbacks=(*whole_past, self.marks))

    @staticmethod
    def of_owners(network: Network, marks: Marks) -> "Credits":
        return Credits(marks, np.arange(len(network.owners)), network.owners)

    @staticmethod
    def of_edges(network: Network, marks: Marks, elements: list[Longs]) -> "Credits":
        """Each list has an element for each of the network's slots."""
        sources = np.tile(np.arange(len(network.graph.target)), len(elements))
        return Credits(marks, sources, np.concatenate(elements))


UNUSABLE = 0  # under every rule, the class of a vertex that no copy can have


class Model(ABC):
    """A kind of family that has rules, with what is known of the size of its counts."""

    network: Network

    @abstractmethod
    def bound(self) -> int:
        """No count of one size exceeds this, if it has no factors."""

    def quick_bound(self) -> int:
        """The same, perhaps looser, in little time however large the host and the pattern."""
        return self.bound()

    @abstractmethod
    def largest_product(self) -> int:
        """A bound on a copy's product of factors, of either sign. It holds for the terms of the power sums too."""

    @abstractmethod
    def by_vertex(self) -> Credits: ...

    @abstractmethod
    def by_edge(self) -> Credits:
        """Unless direction counts, an edge's copies go to either of its slots."""

    def power_sum_bound(self, thorough: bool) -> int | None:
        """The same for the counting series' power sums, if it has such. If `thorough`, it may take a while."""
        return None


def monitored(query: Query) -> tuple[Bools, Bools]:
    """The host vertices that the regions keep out of a copy, and those that they put into it."""
    banned, required = np.zeros((2, query.host.n), bool)
    for region, (low, high) in enumerate(zip(query.regions.low, query.regions.high, strict=True)):
        vertices = query.region_vertices(region)
        if high and low < len(vertices):
            raise Unsuited("count the vertices in a region; it takes only monitors that ask for none or all of theirs")
        (required if high else banned)[vertices] = True
    return banned, required
