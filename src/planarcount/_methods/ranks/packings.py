"""Disjoint components as a network. The components' copies are the *items*."""

from dataclasses import replace
from functools import cached_property
from math import comb, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount import _native
from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH
from planarcount._host import NO_NUMBERS
from planarcount._methods.base import Unsuited
from planarcount._methods.clusters.items import Items, item_factors, single_queries
from planarcount._methods.ranks import packing_rules
from planarcount._methods.ranks.network import Credits, Factors, Model, Network, largest, monitored
from planarcount._methods.ranks.power_sums import local_bound, uniform_bound
from planarcount._methods.ranks.rules import At, Marks, Rule
from planarcount._native import Control
from planarcount._pattern.family import Union
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query
from planarcount._weighing import Scales

_LARGEST = 24  # vertices in a component; the window has a few states for each
_MOST_OVERLAP = 16  # items at a vertex, on average, where each is a vertex of the network; more would cross everywhere
_HIGHEST_INDUCED_DEGREE = 3  # it has a state for each order of a member's strands


def check_types(family: Union) -> None:
    """What can be told before any item is listed."""
    if any(part.count > 1 for part in family.parts[1:]):
        raise Unsuited("count components of several types, unless all but one type are pinned")
    if any(part.shape.n > _LARGEST for part in family.parts):
        raise Unsuited(f"take a component of more than {_LARGEST} vertices, unless it is the one path or cycle")


class Packings(Model):
    """Every item pays. A further type has a vertex to itself, so to require that is to have one item of the type."""

    def __init__(self, query: Query, family: Union, items: Items, control: Control) -> None:
        self._query, self._family, self._items, self._control = query, family, items, control
        host = query.host
        banned, self._monitored = monitored(query)
        self._required = self._monitored.copy()
        usable = ~banned & (np.bincount(items.vertices.target, minlength=host.n) > 0)
        for number, own in enumerate(items.by_type[1:], 1):
            # A type with no item leaves no copy, as does a required vertex that cannot be used.
            self._required[self._private_vertex(number) if len(own) else 0] = True
            usable &= len(own) > 0
        shapes = [part.shape for part in family.parts]
        self._products: list[Wholes] = []  # for each type, each item's
        if (products := item_factors(query, items)) is not None:
            self._products = np.split(products, items.starts[1:-1])
        self._largest = max(shape.n for shape in shapes)
        if self._largest <= 2:
            self.network = self._small_network(usable)
        elif len(shapes) == 1 and _is_star(shapes[0]) and not len(host.colour) and not len(host.kind):
            self.network = self._star_network(shapes[0].n - 1, usable)
        else:
            self.network = self._item_network(shapes, usable)

    def _private_vertex(self, number: int) -> int:
        own = self._items.by_type[number]
        holders = np.bincount(self._items.vertices.target, minlength=self._query.host.n)
        in_all = np.bincount(own.ravel(), minlength=len(holders)) == len(own)
        private = np.flatnonzero(in_all & (holders == len(own)))
        if not len(private):
            raise Unsuited("count components of several types, unless all but one type are pinned")
        return int(private[0])

    def _network(self, graph: Csr, vertex_class: Ints, edge_class: Ints, rule: Rule, span: int) -> Network:
        required = np.append(self._required, np.zeros(graph.n - len(self._required), bool))
        owners = np.arange(self._query.host.n, dtype=np.int32)
        return Network(graph, owners, vertex_class, edge_class, required, rule, rule, span, len(self._family.parts) - 1)

    def _small_network(self, usable: Bools) -> Network:
        host, induced = self._query.host, self._query.rules.induced
        alone, paired = self._by_place([np.ones(len(rows), np.int32) for rows in self._items.by_type])
        factors = None
        if self._products:  # the items in one place are then one, with the sum of their products
            alone, paired = np.minimum(alone, 1), np.minimum(paired, 1)
            at_vertex, at_edge = self._by_place(self._products)
            factors = Factors.of(host, at_vertex, at_edge, at_edge)
        rule = packing_rules.small_rule(max(alone.max(initial=0), paired.max(initial=0)), induced)
        whole = self._network(host, 1 + alone, paired, rule, self._family.span(induced))
        return replace(whole, factors=factors).pruned(usable, (paired > 0) | induced)

    def _by_place(self, values: list[NDArray[Any]]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The sums of the items' values: at each vertex for those of one vertex, and at each slot for those of two."""
        host = self._query.host
        at_vertex, at_edge = np.zeros(host.n, values[0].dtype), np.zeros(len(host.target), values[0].dtype)
        for rows, own in zip(self._items.by_type, values, strict=True):
            if rows.shape[1] == 1:
                np.add.at(at_vertex, rows[:, 0], own)
            else:
                np.add.at(at_edge, host.slots(rows.ravel(), rows[:, ::-1].ravel()), np.repeat(own, 2))
        return at_vertex, at_edge

    def _star_network(self, leaves: int, usable: Bools) -> Network:
        host, induced = self._query.host, self._query.rules.induced
        rule, edge_class = packing_rules.star_rule(leaves, induced), np.zeros(len(host.target), np.int32)
        whole = self._network(host, np.ones(host.n, np.int32), edge_class, rule, self._family.span(induced))
        if self._products:
            each_edge = self._query.edge_factors(BOTH)
            whole = replace(whole, factors=Factors.of(host, host.vertex_factor, each_edge, each_edge))
        return whole.pruned(usable, edge_class == 0)

    def _item_network(self, shapes: list[Pattern], usable: Bools) -> Network:
        host, members, induced = self._query.host, self._items.vertices, self._query.rules.induced
        degrees = {len(row) for shape in shapes for row in shape.adjacent}
        if induced and (len(degrees) > 1 or max(degrees) > _HIGHEST_INDUCED_DEGREE):
            raise Unsuited("take such components induced; it takes vertices, edges, stars, cycles and cubic graphs")
        if len(members.target) > _MOST_OVERLAP * host.n:
            raise Unsuited("take components whose copies overlap so much")
        tails, heads = members.target, host.n + members.sources()
        if induced:
            tails, heads = np.concatenate((tails, host.sources())), np.concatenate((heads, host.target))
        graph = Csr.from_edges(host.n + members.n, tails, heads)
        in_host = np.maximum(graph.sources(), graph.target) < host.n
        edge_class = ints(np.where(in_host, packing_rules.HOST_EDGE, packing_rules.ITEM_EDGE))
        vertex_class = ints(packing_rules.MEMBER + np.append(np.zeros(host.n), members.degrees()))
        rule = packing_rules.item_rule(max(shape.n for shape in shapes), max(degrees) if induced else None)
        # A cluster is crossed in two steps through each item, and if induced in one more from each to the next.
        span = (2 + induced) * sum(self._family.counts(self._family.sizes[-1])) + 1
        whole = self._network(graph, vertex_class, edge_class, rule, span)
        if self._products:
            at_vertex = np.concatenate((np.ones(host.n, object), *self._products))
            whole = replace(whole, factors=Factors.of(graph, at_vertex, NO_NUMBERS, NO_NUMBERS))
        return whole.pruned(np.append(usable, np.ones(members.n, bool)), np.ones(len(edge_class), bool))

    @property
    def _has_item_vertices(self) -> bool:
        """They come last, in their order."""
        return self.network.graph.n > len(self.network.owners)

    def by_vertex(self) -> Credits:
        network, members = self.network, self._items.vertices
        if self._has_item_vertices:
            return Credits(Marks(), len(network.owners) + members.sources(), members.target)
        if self._largest == 1:
            return Credits.of_owners(network, Marks())
        credits = Credits.of_owners(network, Marks(At.VERTICES, pays=False))
        return self._tolled(credits, (0, 0)) if self._largest == 2 else credits

    def by_edge(self) -> Credits:
        network, host, items = self.network, self._query.host, self._items
        if self._largest > 2 and not self._has_item_vertices:
            return Credits.of_edges(network, Marks(At.EDGES, pays=False), [network.host_slots(host)])
        slots = [
            Scales(one).slots(1, rows) for one, rows in zip(single_queries(self._query), items.by_type, strict=True)
        ]
        holders = np.repeat(np.arange(len(items)), np.array([own.shape[1] for own in slots])[items.types])
        elements = np.concatenate([own.ravel() for own in slots])
        if self._has_item_vertices:
            return Credits(Marks(), len(network.owners) + holders, elements)
        # An item of two vertices is met at either slot of its edge, if the network has that.
        slot_here = np.full(len(host.target), -1)
        slot_here[network.host_slots(host)] = np.arange(len(network.graph.target))
        sources = slot_here[np.concatenate((elements, host.opposite[elements]))]
        kept = np.tile(np.arange(len(elements)), 2)[sources >= 0]
        factors = np.concatenate(self._products)[holders[kept]] if self._products else NO_NUMBERS
        marks = Marks(At.BARE_EDGES, pays=False, paid_beyond=(0, 1))
        return self._tolled(Credits(marks, sources[sources >= 0], elements[kept], factors), (1, 0))

    def _tolled(self, credits: Credits, paid_beyond: tuple[int, int]) -> Credits:
        """Only an item of two vertices is one strand, and can pay for that."""
        marks = replace(credits.marks, paid_beyond=paid_beyond, tolled=True)
        return credits.tolled(marks, self._family.sizes[-1] + self.network.shift)

    def bound(self) -> int:
        first, *others = map(len, self._items.by_type)
        bound = comb(first, min(self._family.sizes[-1], first // 2))
        for number in others:
            bound *= number
        return bound

    def largest_product(self) -> int:
        counts = self._family.counts(self._family.sizes[-1])
        return prod(largest(own) ** count for own, count in zip(self._products, counts, strict=False))

    def power_sum_bound(self, thorough: bool) -> int | None:
        """If each further type has one item, those only take other items away, and the series still begins with 1."""
        if self._monitored.any() or any(len(rows) > 1 for rows in self._items.by_type[1:]):
            return None
        if self._products[1:]:  # their products would be the first term
            return None
        order, members = self._family.sizes[-1], self._items.vertices
        uniform = uniform_bound(members, self._denied, order)
        local = local_bound(members, self._denied, order, self._control) if thorough else None
        return uniform if local is None else min(uniform, local)

    @cached_property
    def _denied(self) -> Csr:
        """For each item, the vertices that it keeps all other items from."""
        query = self._query
        rows = Csr(*_native.footprints(self._control, query.host, self._items.vertices, query.rules.induced)[1])
        listed = np.ones(len(rows.target), bool)
        listed[rows.start[:-1]] = False  # a row begins with a length
        return rows.keeping(listed)


def _is_star(shape: Pattern) -> bool:
    return len(shape.edges()) == shape.n - 1 == max(map(len, shape.adjacent))
