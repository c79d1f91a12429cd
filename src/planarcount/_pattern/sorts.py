"""The sorts of component in an `Assortment`, and how to tell them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from planarcount._graph.graph import BOTH
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import canonical_order

Form = Literal["shape", "path", "cycle", "tree", "connected"]


@dataclass(frozen=True, eq=False)
class Sort:
    """One `shape`, or every graph of a form with one of so many `vertices`. It belongs to one `term` of a union.

    A path has 2 vertices or more, and a cycle 3. Each of those sees the next through the kind `forward`, and the one
    before through `backward`. Trees and connected graphs have BOTH.
    """

    term: int
    form: Form
    vertices: range
    shape: Pattern | None = None
    forward: int = BOTH
    backward: int = BOTH

    def key(self) -> object:
        ends = self.vertices.start, self.vertices.stop
        return self.term, self.form, ends, self.shape and self.shape.key(), self.forward, self.backward

    def order_of(self, graph: Pattern) -> list[int] | None:
        """A connected graph's vertices as the shape numbers them, or along the chain. None if it is of another sort."""
        if graph.n not in self.vertices:
            return None
        if self.shape:
            return self._as_shape(self.shape, graph)
        if self.form in ("path", "cycle"):
            return self._along(graph)
        return list(range(graph.n)) if self.form == "connected" or len(graph.edges()) == graph.n - 1 else None

    @cached_property
    def _canonical(self) -> list[int]:
        assert self.shape is not None
        return canonical_order(self.shape)

    def _as_shape(self, shape: Pattern, graph: Pattern) -> list[int] | None:
        if sorted(map(len, graph.adjacent)) != sorted(map(len, shape.adjacent)):
            return None
        order = [p for _, p in sorted(zip(self._canonical, canonical_order(graph), strict=True))]
        return order if graph.induced(order).key() == shape.key() else None

    def _along(self, graph: Pattern) -> list[int] | None:
        adjacent, closed = graph.adjacent, self.form == "cycle"
        if any(len(row) > 2 for row in adjacent) or len(graph.edges()) != graph.n - (not closed):
            return None
        order = [p for p, row in enumerate(adjacent) if closed or list(row.values()) == [self.forward]][:1]
        while order and len(order) < graph.n + closed:
            ahead = [q for q, kind in adjacent[order[-1]].items() if kind == self.forward and q not in order[-2:]]
            if not ahead:
                return None
            order.append(ahead[0])
        return order[: graph.n] or None

    def overlaps(self, other: "Sort") -> bool:
        """Whether some graph is of both sorts."""
        if other.shape:
            return self.order_of(other.shape) is not None
        if self.shape:
            return other.overlaps(self)
        forms = {self.form, other.form}
        meet = max(self.vertices[0], other.vertices[0]) <= min(self.vertices[-1], other.vertices[-1])
        return meet and (len(forms) == 1 or "connected" in forms or forms == {"path", "tree"})
