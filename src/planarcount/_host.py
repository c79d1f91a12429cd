"""The host as the methods see it, and the rules for what may land where."""

from dataclasses import dataclass

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.csr import Csr

UNMARKED = ints([])


@dataclass(frozen=True, eq=False)
class Host(Csr):
    """A simple graph with marks. An empty array of marks stands for the default everywhere.

    `colour` (default 0) is a vertex's class under labels and pins. `kind` (default BOTH) is a slot's class under
    direction and edge labels, and `kind & BOTH` its arcs. `zone` (default 0) is a vertex's class under regions.
    """

    colour: Ints
    kind: Ints
    zone: Ints

    @staticmethod
    def plain(graph: Csr) -> "Host":
        return Host(graph.start, graph.target, UNMARKED, UNMARKED, UNMARKED)

    @property
    def marked(self) -> bool:
        return bool(len(self.colour) or len(self.kind) or len(self.zone))

    def induced(self, vertices: Ints) -> "Host":
        """The host on these vertices, numbered in this order."""
        start, target, slots = _native.subgraph(self, vertices)
        picks = ((self.colour, vertices), (self.kind, slots), (self.zone, vertices))
        return Host(start, target, *(marks[kept] if len(marks) else marks for marks, kept in picks))


@dataclass(frozen=True, eq=False)
class Rules:
    """`vertex[c, d]`: pattern colour c may land on host colour d. `edge` says the same of kinds.

    If `induced`, the pattern's non-edges must land on non-edges.
    """

    vertex: Bools
    edge: Bools
    induced: bool
