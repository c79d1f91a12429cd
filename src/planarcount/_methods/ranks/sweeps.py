"""Sweeps: the order in which a graph's vertices are passed, and where each edge lies on the frontier."""

from dataclasses import dataclass

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.crossings import planar_subgraph
from planarcount._graph.csr import Csr
from planarcount._graph.planarity import Plane, embed, following_in
from planarcount._methods.ranks.potential import harmonic
from planarcount._methods.ranks.scaffold import scaffold_for
from planarcount._native import Control

OUTWARD = "outward"
# The edges that one pass puts behind it, for each site on the frontier. Thinner passes walk more, and thicker ones
# raise the ranks. The best is from 1.0 for cycles to 1.45 for independent sets, in meshes, lattices and roads alike.
_PASS_EDGES = 1.15


@dataclass(frozen=True, eq=False)
class Sweep:
    """Any order and any places give the same counts. They decide only the ranks, and how many edges must cross.

    `edge_places` is read at the slot of each edge's earlier end. See `moves_for` in native/ranks/moves.hpp.
    """

    order: Ints
    vertex_places: Ints
    edge_places: Ints

    def within(self, kept: Bools) -> "Sweep":
        """The same sweep, of the graph induced on some vertices."""
        return Sweep(self.order[kept[self.order]], self.vertex_places, self.edge_places)


class Sweeps:
    """The sweeps of one graph. They share its drawing, which lacks the edges that would cross."""

    def __init__(self, graph: Csr, control: Control) -> None:
        self.graph = graph
        self.plane = _drawing(graph, control) if graph.m else None
        self._named: dict[str, Sweep] = {}

    def named(self, name: str, control: Control) -> Sweep:
        """The name is OUTWARD, or the number at which a sweep across is turned."""
        if name not in self._named:
            outward = name == OUTWARD or self.plane is None
            self._named[name] = self.outward() if outward else self.across(float(name), control)
        return self._named[name]

    def across(self, turn: float, control: Control) -> Sweep:
        """From one side of the rim to the other. No drawn edges cross, and it is best for all that is like a disc."""
        assert self.plane is not None
        scaffold, n = scaffold_for(self.plane, turn), self.graph.n
        depth = _PASS_EDGES * min(n / max(self.graph.m, 1), 1)
        order, vertex_places, places = _native.passes_over(control, scaffold, harmonic(scaffold), depth)
        order = np.concatenate((ints(np.flatnonzero(self.graph.degrees() == 0)), order[order < n]))
        return self._completed(self.plane.graph, order, vertex_places[:n], places[scaffold.slots])

    def outward(self) -> Sweep:
        """Layer by layer from a vertex. Where the frontier closes to a ring, its ends meet by crossing the rest.

        That suits tubes, which a sweep `across` would have to split lengthwise. It needs no drawing to be right.
        """
        drawn = self.plane.graph if self.plane else self.graph
        layer = drawn.from_afar()[1]
        places = _tour(drawn, self.plane.around if self.plane else ints(np.arange(len(drawn.target))), layer)
        vertex_places = np.zeros(drawn.n, np.int32)
        linked = drawn.degrees() > 0
        vertex_places[linked] = np.minimum.reduceat(places, drawn.start[:-1][linked])
        snake = ints(np.lexsort((np.where(layer % 2, -vertex_places, vertex_places), layer, drawn.components())))
        return self._completed(drawn, snake, vertex_places, places)

    def _completed(self, drawn: Csr, order: Ints, vertex_places: Ints, places: Ints) -> Sweep:
        """An edge that is not drawn starts at its earlier end's place."""
        if drawn.m == self.graph.m:
            return Sweep(order, vertex_places, places)
        edge_places = vertex_places[self.graph.sources()]
        edge_places[self.graph.slots(drawn.sources(), drawn.target)] = places
        return Sweep(order, vertex_places, edge_places)


def _drawing(graph: Csr, control: Control) -> Plane | None:
    if plane := embed(graph):
        return plane
    drawn = planar_subgraph(graph, control)
    return embed(drawn) if drawn else None


def _tour(graph: Csr, around: Ints, layer: Ints) -> Ints:
    """Each slot's place on a walk round a breadth-first forest, which passes the slots of all the other edges."""
    tails, twin = graph.sources(), _native.twin_slots(graph)
    upward = around[layer[graph.target[around]] < layer[tails[around]]]
    to_parent = upward[np.diff(tails[upward], prepend=-1) > 0]
    reached = np.arange(len(twin))
    reached[to_parent] = twin[to_parent]
    reached[twin[to_parent]] = to_parent
    # Numbered from the roots out, each component's walk begins at its root.
    by_layer = np.argsort(layer[tails], kind="stable")
    numbers = np.argsort(by_layer)
    onward = following_in(around, graph.start)[reached]
    places = np.empty(len(twin), np.int32)
    places[by_layer[_native.cycles_of(ints(numbers[onward[by_layer]]))[1]]] = np.arange(len(twin))
    return places
