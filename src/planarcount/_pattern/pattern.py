"""A pattern as the methods see it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planarcount._graph.graph import BOTH


@dataclass(frozen=True, eq=False)
class Pattern:
    """A graph on 0..n-1. Colours stand for vertex labels and pins; kinds stand for direction and edge labels.

    `adjacent[p][q]` is the kind of the edge pq as seen from p. Automorphisms keep colours and kinds.
    """

    colour: tuple[int, ...]
    adjacent: tuple[dict[int, int], ...]

    @staticmethod
    def plain(n: int, edges: Iterable[tuple[int, int]]) -> "Pattern":
        adjacent: tuple[dict[int, int], ...] = tuple({} for _ in range(n))
        for p, q in edges:
            adjacent[p][q] = adjacent[q][p] = BOTH
        return Pattern((0,) * n, adjacent)

    @staticmethod
    def union(patterns: Iterable["Pattern"]) -> "Pattern":
        colour: list[int] = []
        adjacent: list[dict[int, int]] = []
        for pattern in patterns:
            adjacent += [{q + len(colour): kind for q, kind in row.items()} for row in pattern.adjacent]
            colour += pattern.colour
        return Pattern(tuple(colour), tuple(adjacent))

    @property
    def n(self) -> int:
        return len(self.colour)

    def edges(self) -> list[tuple[int, int]]:
        return [(p, q) for p, row in enumerate(self.adjacent) for q in row if p < q]

    def induced(self, vertices: Sequence[int]) -> "Pattern":
        """The pattern on these vertices, numbered in this order."""
        place = {p: i for i, p in enumerate(vertices)}
        rows = ({place[q]: kind for q, kind in self.adjacent[p].items() if q in place} for p in vertices)
        return Pattern(tuple(self.colour[p] for p in vertices), tuple(rows))

    def distances(self, source: int) -> dict[int, int]:
        """The distance to each vertex that `source` reaches, nearest first."""
        distance, queue = {source: 0}, [source]
        for p in queue:
            for q in self.adjacent[p]:
                if q not in distance:
                    distance[q] = distance[p] + 1
                    queue.append(q)
        return distance

    def components(self) -> list[list[int]]:
        found: list[list[int]] = []
        seen: set[int] = set()
        for p in range(self.n):
            if p not in seen:
                found.append(sorted(self.distances(p)))
                seen.update(found[-1])
        return found

    def key(self) -> tuple[tuple[int, ...], tuple[tuple[tuple[int, int], ...], ...]]:
        """Equal for patterns that are equal as numbered."""
        return self.colour, tuple(tuple(sorted(row.items())) for row in self.adjacent)
