"""Patterns indexed by size. A single pattern is a family of one."""

from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from math import factorial, prod

from planarcount._pattern.components import Part, parts_of
from planarcount._pattern.pattern import Pattern


class Family(ABC):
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


def connected(family: Family) -> bool:
    """Whether every member has exactly one component."""
    return not isinstance(family, Union) or (family.sizes == range(1, 2) and len(family.parts) == 1)


def as_union(family: Family) -> Union:
    """The family, or a single path or cycle as one component. Its size is then 1, and not its length."""
    if isinstance(family, Union):
        return family
    (size,) = family.sizes
    return Union((Part(family.member(size), 1),), range(1, 2))


def parts_at(family: Family, size: int) -> list[Part]:
    """The component types of one member."""
    if not isinstance(family, Union):
        return [Part(family.member(size), 1)]
    return [Part(part.shape, count) for part, count in zip(family.parts, family.counts(size), strict=True) if count]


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
