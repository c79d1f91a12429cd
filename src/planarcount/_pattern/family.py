"""Patterns indexed by size. A single pattern is a family of one."""

from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass, replace
from math import factorial, prod
from typing import NoReturn

from planarcount._pattern.components import Part, parts_of
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.sorts import Sort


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

    def fewest_vertices(self, size: int) -> int:
        return self.vertices(size)

    @property
    def fixes_vertices(self) -> bool:
        """Whether the size tells how many vertices a copy has."""
        return True

    @property
    def fixes_edges(self) -> bool:
        return True

    @abstractmethod
    def resized(self, sizes: range) -> "Family":
        """The family with just these sizes."""

    @property
    def has_empty_member(self) -> bool:
        return 0 in self.sizes and not self.fewest_vertices(0)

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

    @property
    def unnumbered(self) -> "Unnumbered | None":
        """It is then a `piece` or an `assortment`."""
        return None

    @property
    def piece(self) -> "Connected | None":
        return None

    @property
    def assortment(self) -> "Assortment | None":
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

    def resized(self, sizes: range) -> "Union":
        first, *others = self.parts
        return Union((Part(first.shape, sizes[-1]), *others), sizes)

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

    def resized(self, sizes: range) -> "Chain":
        return replace(self, sizes=sizes)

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


class Unnumbered(Family):
    """One size has many shapes, so no member numbers a copy's vertices. They all have the colour 0.

    `vertices` gives the most that a copy may have. Queries have `Extra.UNNUMBERED`, and copies are subgraphs.
    """

    def member(self, size: int) -> NoReturn:
        raise AssertionError("this family has no numbered member; whatever needs one must not take Extra.UNNUMBERED")

    def automorphisms(self, size: int) -> NoReturn:
        self.member(size)

    def automorphism(self, size: int, index: int) -> NoReturn:
        self.member(size)

    @abstractmethod
    def edge_bounds(self, size: int) -> tuple[int, int]:
        """The fewest edges that a copy may have, and the most."""

    @property
    def nested(self) -> bool:
        return False

    @property
    def unnumbered(self) -> "Unnumbered":
        return self

    def span(self, induced: bool) -> int:
        return self.vertices(self.sizes[-1])

    def extent(self, induced: bool) -> int:
        return self.span(induced) - 1


@dataclass(frozen=True, eq=False)
class Connected(Unnumbered):
    """Every connected graph, or if `acyclic` every tree. The size is the number of vertices, and at least 1.

    Edges have the kind BOTH, and direction never counts. A spanning copy is one whose size is the host's.
    """

    acyclic: bool
    sizes: range

    @property
    def fixes_edges(self) -> bool:
        return self.acyclic

    def vertices(self, size: int) -> int:
        return size

    def edge_bounds(self, size: int) -> tuple[int, int]:
        return size - 1, size - 1 if self.acyclic else size * (size - 1) // 2

    def size_of(self, vertices: int) -> int:
        return vertices

    def key(self) -> object:
        return "tree" if self.acyclic else "connected"

    def resized(self, sizes: range) -> "Connected":
        return replace(self, sizes=sizes)

    def widened(self) -> "Connected":
        return replace(self, sizes=range(1, self.sizes.stop))

    @property
    def connected(self) -> bool:
        return True

    @property
    def piece(self) -> "Connected":
        return self


@dataclass(frozen=True, eq=False)
class Assortment(Unnumbered):
    """Disjoint components, each of one of the `sorts`. No graph is of two sorts, and a term may have several or none.

    The size is the number of components of term 0. Term t has `others[t - 1]` of them, or any number for None.
    The whole host has `room` vertices. If `spanning` a copy has that many, so a part of the host has no copy.
    """

    sorts: tuple[Sort, ...]
    others: tuple[int | None, ...]
    sizes: range
    room: int
    spanning: bool = False

    @property
    def fixes_vertices(self) -> bool:
        return False

    @property
    def fixes_edges(self) -> bool:
        return False

    def counts(self, size: int) -> tuple[int | None, ...]:
        """The components of each term."""
        return size, *self.others

    def _widths(self, term: int) -> tuple[int, int]:
        """The fewest and the most vertices of one of a term's components."""
        ranges = [sort.vertices for sort in self.sorts if sort.term == term]
        too_many = self.room + 1
        return min((each[0] for each in ranges), default=too_many), max((each[-1] for each in ranges), default=0)

    def vertices(self, size: int) -> int:
        counted = enumerate(self.counts(size))
        return min(self.room, sum(self._widths(t)[1] * (self.room if n is None else n) for t, n in counted))

    def fewest_vertices(self, size: int) -> int:
        needed = sum(self._widths(term)[0] * (count or 0) for term, count in enumerate(self.counts(size)))
        return max(needed, self.room if self.spanning else 0)

    def edge_bounds(self, size: int) -> tuple[int, int]:
        """The most is that of arcs, in case direction counts."""
        degrees = [2 if sort.form in ("path", "cycle", "tree") else sort.vertices[-1] - 1 for sort in self.sorts]
        return 0, self.vertices(size) * max(degrees, default=0)

    def size_of(self, vertices: int) -> NoReturn:
        raise AssertionError("the number of components does not follow from that of vertices")

    def key(self) -> object:
        return [sort.key() for sort in self.sorts], self.others, self.room, self.spanning

    def resized(self, sizes: range) -> "Assortment":
        return replace(self, sizes=sizes)

    def widened(self) -> "Assortment":
        return replace(self, sizes=range(self.sizes.stop))

    @property
    def connected(self) -> bool:
        return False

    @property
    def assortment(self) -> "Assortment":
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
