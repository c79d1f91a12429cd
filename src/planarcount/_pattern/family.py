"""Patterns indexed by size. A single pattern is a family of one."""

from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass, replace
from math import factorial, prod

from planarcount._pattern.components import Part, parts_of
from planarcount._pattern.pattern import Pattern


class Family(ABC):
    """What the rest of the package may ask about a pattern and its sizes."""

    sizes: range

    @abstractmethod
    def member(self, size: int) -> Pattern: ...

    @abstractmethod
    def automorphisms(self, size: int) -> int: ...

    @abstractmethod
    def automorphism(self, size: int, index: int) -> list[int]:
        """A member's automorphism with this number, as each vertex's image."""

    @abstractmethod
    def vertices(self, size: int) -> int:
        """The number of vertices of a member."""

    @abstractmethod
    def size_of(self, vertices: int) -> int:
        """The size of the member that has so many vertices."""

    @abstractmethod
    def key(self) -> object:
        """Its `repr` tells this family from all others with the same sizes. Stored checkpoints fix it."""

    @abstractmethod
    def widened(self) -> "Family | None":
        """The family with all the smaller sizes too, if it has such."""

    @property
    @abstractmethod
    def connected(self) -> bool:
        """Whether every member has exactly one component."""

    @abstractmethod
    def span(self, induced: bool) -> int:
        """The most breadth-first layers that a cluster can meet: a copy whose components touch one another."""

    @abstractmethod
    def extent(self, induced: bool) -> int:
        """The most that a cluster's height and width in a grid, in edges, can add up to."""

    def parts_at(self, size: int) -> list[Part]:
        """The component types of one member. A family with disconnected members overrides this."""
        return [Part(self.member(size), 1)]

    @property
    def has_empty_member(self) -> bool:
        return 0 in self.sizes and not self.vertices(0)

    @property
    def nested(self) -> bool:
        """Whether every member consists of whole components of the largest, so that one counting series has all."""
        return len(self.sizes) <= 1

    def as_union(self) -> "Union":
        """A nested family as components. The size of a single connected pattern is then 1, whatever it was."""
        (size,) = self.sizes
        return Union((Part(self.member(size), 1),), range(1, 2))

    @property
    def chain(self) -> "Chain | None":
        """For the kernels and specs that take only paths and cycles."""
        return None

    @property
    def union(self) -> "Union | None":
        """For those that take only components that are counted by number."""
        return None


@dataclass(frozen=True, eq=False)
class Union(Family):
    """Disjoint components of some types. The size is the number of components of the first, most frequent, type."""

    parts: tuple[Part, ...]
    sizes: range

    def counts(self, size: int) -> list[int]:
        return [part.count if i else size for i, part in enumerate(self.parts)]

    def member(self, size: int) -> Pattern:
        counted = zip(self.parts, self.counts(size), strict=True)
        return Pattern.union(part.shape for part, count in counted for _ in range(count))

    def automorphisms(self, size: int) -> int:
        counted = zip(self.parts, self.counts(size), strict=True)
        return prod(factorial(count) * part.group.order**count for part, count in counted)

    def automorphism(self, size: int, index: int) -> list[int]:
        image: list[int] = []
        for part, count in zip(self.parts, self.counts(size), strict=True):
            starts = [len(image) + i * part.shape.n for i in range(count)]
            while starts:
                index, choice = divmod(index, len(starts))
                index, inner = divmod(index, part.group.order)
                start = starts.pop(choice)
                image += [start + p for p in part.group.element(inner)]
        return image

    def vertices(self, size: int) -> int:
        return sum(part.shape.n * count for part, count in zip(self.parts, self.counts(size), strict=True))

    def size_of(self, vertices: int) -> int:
        return (vertices - self.vertices(0)) // self.parts[0].shape.n

    def key(self) -> object:
        return [(part.shape.key(), part.count) for part in self.parts]

    def widened(self) -> "Union | None":
        equal_components = len(self.parts) == 1 and self.sizes[0] > 1
        return replace(self, sizes=range(self.sizes.stop)) if equal_components else None

    @property
    def connected(self) -> bool:
        return self.sizes == range(1, 2) and len(self.parts) == 1

    def span(self, induced: bool) -> int:
        counted = zip(self.parts, self.counts(self.sizes[-1]), strict=True)
        return 1 + self._gaps(induced) + sum(count * part.diameter for part, count in counted)

    def extent(self, induced: bool) -> int:
        counted = zip(self.parts, self.counts(self.sizes[-1]), strict=True)
        return self._gaps(induced) + sum(count * _extent(part) for part, count in counted)

    def _gaps(self, induced: bool) -> int:
        """The edges between a cluster's components. They clash across an edge if induced, and else only by overlap."""
        return sum(self.counts(self.sizes[-1])) - 1 if induced else 0

    def parts_at(self, size: int) -> list[Part]:
        counted = zip(self.parts, self.counts(size), strict=True)
        return [Part(part.shape, count) for part, count in counted if count]

    @property
    def nested(self) -> bool:
        return True

    def as_union(self) -> "Union":
        return self

    @property
    def union(self) -> "Union":
        return self


def _extent(part: Part) -> int:
    is_cycle = all(len(row) == 2 for row in part.shape.adjacent)
    return part.shape.n // 2 if is_cycle else min(part.shape.n - 1, 2 * part.diameter)


@dataclass(frozen=True, eq=False)
class Chain(Family):
    """Paths or cycles with one kind of edge and one colour of inner vertex. The size is the number of vertices.

    Each vertex sees the next through `forward` and the one before through `backward`. A path's first and last
    vertices have the colours `ends`; so has a cycle's first vertex, which may thus be set apart as its anchor.
    """

    closed: bool
    sizes: range
    forward: int
    backward: int
    inner: int
    ends: tuple[int, int]

    @property
    def reversible(self) -> bool:
        return self.forward == self.backward and (self.closed or self.ends[0] == self.ends[1])

    @property
    def turning(self) -> bool:
        """Whether it is a cycle with no anchor."""
        return self.closed and self.ends[0] == self.inner

    def member(self, size: int) -> Pattern:
        adjacent: tuple[dict[int, int], ...] = tuple({} for _ in range(size))
        for p in range(size if self.closed else size - 1):
            q = (p + 1) % size
            adjacent[p][q], adjacent[q][p] = self.forward, self.backward
        return Pattern((self.ends[0], *[self.inner] * (size - 2), self.ends[1]), adjacent)

    def automorphisms(self, size: int) -> int:
        return (size if self.turning else 1) * (2 if self.reversible else 1)

    def automorphism(self, size: int, index: int) -> list[int]:
        turn, flipped = divmod(index, 2 if self.reversible else 1)
        if flipped and not self.closed:
            turn = size - 1
        return [(turn - p if flipped else turn + p) % size for p in range(size)]

    def vertices(self, size: int) -> int:
        return size

    def size_of(self, vertices: int) -> int:
        return vertices

    def key(self) -> object:
        return self.closed, self.forward, self.backward, self.inner, self.ends

    def widened(self) -> "Chain":
        return replace(self, sizes=range(3 if self.closed else 2, self.sizes.stop))

    @property
    def connected(self) -> bool:
        return True

    def span(self, induced: bool) -> int:
        return self.extent(induced) + 1

    def extent(self, induced: bool) -> int:
        return self.sizes[-1] // 2 if self.closed else self.sizes[-1] - 1

    @property
    def chain(self) -> "Chain":
        return self


def family_of(pattern: Pattern) -> tuple[Family, list[int]]:
    """The family of just this pattern, and the pattern's vertex for each vertex of its member."""
    return chain_of(pattern) or union_of(pattern)


def union_of(pattern: Pattern) -> tuple[Union, list[int]]:
    parts, order = parts_of(pattern)
    size = parts[0].count if parts else 0
    return Union(parts, range(size, size + 1)), order


def chain_of(pattern: Pattern) -> tuple[Chain, list[int]] | None:
    n, adjacent = pattern.n, pattern.adjacent
    if n < 2 or not all(1 <= len(row) <= 2 for row in adjacent):
        return None
    frequency = Counter(pattern.colour)
    order = [min(range(n), key=lambda p: (len(adjacent[p]), frequency[pattern.colour[p]]))]
    closed = len(adjacent[order[0]]) == 2
    while following := [q for q in adjacent[order[-1]] if q != order[0] and q not in order[-2:]]:
        order.append(following[0])
    if len(order) < n:
        return None
    first, second = order[:2]
    ends = (pattern.colour[first], pattern.colour[order[-1]])
    inner = pattern.colour[second]
    if closed and ends[1] != inner:
        return None
    chain = Chain(closed, range(n, n + 1), adjacent[first][second], adjacent[second][first], inner, ends)
    return (chain, order) if chain.member(n).key() == pattern.induced(order).key() else None
