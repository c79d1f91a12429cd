"""The host as the methods see it, and the rules for what may land where."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, Wholes, ints
from planarcount._graph.csr import Csr

UNMARKED = ints([])
NO_NUMBERS: Wholes = np.zeros(0, np.int64)

_BY_VERTEX = ("colour", "zone", "vertex_weight", "vertex_factor")
_BY_SLOT = ("kind", "slot_weight", "slot_factor", "forced")


@dataclass(frozen=True, eq=False)
class Host(Csr):
    """A simple graph with marks. An empty array of marks stands for the default everywhere.

    `colour` (default 0) is a vertex's class under labels and pins. `kind` (default BOTH) is a slot's class under
    direction and edge labels, and `kind & BOTH` its arcs. `zone` (default 0) is a vertex's class under regions.

    Weights (default 0) are int64, or Python ints under `Extra.LONG_WEIGHTS`. Factors (default 1) are Python ints.
    If direction counts, a slot's weight, factor and `forced` are those of the arc that leaves its row; otherwise both
    slots of an edge have the edge's. `Query.edge_weights` and its like spare a method that difference.
    """

    colour: Ints
    kind: Ints
    zone: Ints
    vertex_weight: Wholes = field(default_factory=NO_NUMBERS.view)
    slot_weight: Wholes = field(default_factory=NO_NUMBERS.view)
    vertex_factor: Wholes = field(default_factory=NO_NUMBERS.view)
    slot_factor: Wholes = field(default_factory=NO_NUMBERS.view)
    forced: Bools = field(default_factory=lambda: np.zeros(0, bool))

    def __post_init__(self) -> None:
        for marks in (self.slot_weight, self.slot_factor, self.forced):
            assert len(marks) in (0, len(self.target)), "the slots have changed, and their marks have not"

    @staticmethod
    def plain(graph: Csr) -> "Host":
        return Host(graph.start, graph.target, UNMARKED, UNMARKED, UNMARKED)

    @property
    def marked(self) -> bool:
        """Whether anything but the graph tells its vertices or edges apart."""
        return any(len(getattr(self, name)) for name in _BY_VERTEX + _BY_SLOT)

    def induced(self, vertices: Ints) -> "Host":
        """The host on these vertices, numbered in this order."""
        start, target, slots = _native.subgraph(self, vertices)
        return replace(
            self, start=start, target=target, **self._picked(_BY_VERTEX, vertices), **self._picked(_BY_SLOT, slots)
        )

    def with_slots(self, slots: Bools) -> "Host":
        """The host with only these slots, which come in opposite pairs."""
        graph = self.keeping(slots)
        return replace(self, start=graph.start, target=graph.target, **self._picked(_BY_SLOT, slots))

    def _picked(self, names: tuple[str, ...], kept: Ints | Bools) -> dict[str, Any]:
        return {name: marks[kept] for name in names if len(marks := getattr(self, name))}


@dataclass(frozen=True, eq=False)
class Rules:
    """`vertex[c, d]`: pattern colour c may land on host colour d. `edge` says the same of kinds.

    If `induced`, the pattern's non-edges must land on non-edges.
    """

    vertex: Bools
    edge: Bools
    induced: bool
