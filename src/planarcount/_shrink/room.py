"""The part of a host that is still open to one component of a pattern."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH
from planarcount._query import Query


@dataclass(frozen=True, eq=False)
class Room:
    """A subgraph that holds every edge of every copy of the component, with the host's number for each vertex and slot.

    It need not hold the copies' non-edges, so whatever follows from the edges alone holds for induced copies too.
    """

    query: Query
    graph: Csr
    vertices: Ints
    slots: Ints

    @staticmethod
    def whole(query: Query) -> "Room":
        host = query.host
        return Room(query, host, np.arange(host.n, dtype=np.int32), np.arange(len(host.target), dtype=np.int32))

    def within(self, vertices: Bools) -> "Room":
        if vertices.all():
            return self
        kept = ints(np.flatnonzero(vertices))
        graph, slots = self.graph.induced_slots(kept)
        return Room(self.query, graph, self.vertices[kept], self.slots[slots])

    def along(self, slots: Bools) -> "Room":
        """With only these slots, which come in twins, and the vertices that have one."""
        room = self if slots.all() else Room(self.query, self.graph.keeping(slots), self.vertices, self.slots[slots])
        return room.within(room.graph.degrees() > 0)

    def along_arcs(self, arcs: Bools) -> "Room":
        """With only the edges that have one of these slots."""
        return self.along(arcs if arcs.all() else arcs | arcs[self.twins])

    @cached_property
    def twins(self) -> Ints:
        return _native.twin_slots(self.graph)

    def at_tails(self, values: Bools) -> Bools:
        """For each slot, its row's value."""
        return np.repeat(values, self.graph.degrees())

    def fitting(self, colour: int) -> Bools:
        """The vertices on which this pattern colour may land."""
        allowed, colours = self.query.rules.vertex[colour], self.query.host.colour
        return allowed[colours[self.vertices]] if len(colours) else np.full(self.graph.n, allowed[0])

    def arcs(self, tails: Bools, kind: int, heads: Bools) -> Bools:
        """The slots between such vertices on which this pattern kind may land."""
        allowed, kinds = self.query.rules.edge[kind], self.query.host.kind
        found = allowed[kinds[self.slots]] if len(kinds) else np.full(len(self.slots), allowed[BOTH])
        if not tails.all():
            found &= self.at_tails(tails)
        if not heads.all():
            found &= heads[self.graph.target]
        return found
