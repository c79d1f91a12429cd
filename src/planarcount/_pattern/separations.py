"""Separations of a pattern, up to the automorphisms that fix the separator pointwise (Nederlof, Section 2).

A separation (X, Y) is its separator D = X & Y and the components of P - D that X takes. Components of one type can be
swapped, so a class of separations is D and a count for each type.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import comb, prod
from typing import NamedTuple

from planarcount._pattern.chain_separations import chain_classes_by_order, is_chain
from planarcount._pattern.components import parts_of
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import Group, canonical_order

Vertices = frozenset[int]

SIGMA_WORK = 200_000  # vertices visited; a fraction of a second


@dataclass(frozen=True, eq=False)
class Type:
    """An isomorphism class of components, with the separator vertices they hang from (`ports`) fixed pointwise.

    `Separations` makes one object for each class, so types compare by identity.
    """

    graph: Pattern
    ports: Vertices

    @cached_property
    def automorphisms(self) -> int:
        return Group(self.graph).order


class Separation(NamedTuple):
    """A class of separations. `taken` follows the order of `Separations.components(separator)`."""

    separator: Vertices
    taken: tuple[int, ...]


class Separations:
    """The classes of one pattern's separations, found as they are asked for. Not to be shared between threads."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        self._types: dict[object, Type] = {}
        self._components: dict[Vertices, dict[Type, list[Vertices]]] = {}

    def type_of(self, graph: Pattern, ports: Sequence[int] = ()) -> Type:
        """The type of a component, given as a graph whose first vertices stand for the pattern vertices `ports`."""
        fixed = len(ports)
        # A colour of its own pins each port. Edges among ports belong to the separator, not to the component.
        graph = Pattern(
            (*(-1 - p for p in ports), *graph.colour[fixed:]),
            tuple({q: kind for q, kind in row.items() if max(p, q) >= fixed} for p, row in enumerate(graph.adjacent)),
        )
        key = graph.key()
        if key not in self._types:
            form = graph.induced(canonical_order(graph)).key()
            self._types[key] = self._types.setdefault(form, Type(graph, frozenset(ports)))
        return self._types[key]

    def type_in_pattern(self, component: Vertices, ports: Vertices) -> Type:
        return self.type_of(self.pattern.induced([*sorted(ports), *sorted(component)]), sorted(ports))

    def components(self, separator: Vertices) -> dict[Type, list[Vertices]]:
        """The components of P - separator by type, in the order of their least vertices."""
        if separator not in self._components:
            found: dict[Type, list[Vertices]] = {}
            for component, ports in _components(self.pattern, separator):
                found.setdefault(self.type_in_pattern(component, ports), []).append(component)
            self._components[separator] = found
        return self._components[separator]

    def taking(self, separator: Vertices, counts: Mapping[Type, int]) -> Separation | None:
        """The class that takes so many components of each type; None if P - separator has too few."""
        components = self.components(separator)
        if any(count > len(components.get(kind, ())) for kind, count in counts.items()):
            return None
        return Separation(separator, tuple(counts.get(kind, 0) for kind in components))

    def class_of(self, whole_components: Pattern) -> Separation:
        """The class of order 0 whose side is isomorphic to this union of components of the pattern."""
        types = Counter(self.type_of(whole_components.induced(vertices)) for vertices in whole_components.components())
        return Separation(frozenset(), tuple(types[kind] for kind in self.components(frozenset())))

    def counts(self, x: Separation) -> Counter[Type]:
        return Counter(dict(zip(self.components(x.separator), x.taken, strict=True)))

    def representative(self, x: Separation) -> Vertices:
        """The side X that stands for the class: it takes the first components of each type."""
        by_type = zip(self.components(x.separator).values(), x.taken, strict=True)
        return x.separator.union(*(component for members, count in by_type for component in members[:count]))

    def union(self, x1: Separation, x2: Separation) -> tuple[Separation, int] | None:
        """The class of X1 | X2, and mu: the ways to split one such side into an X1 and an X2.

        The two sides share only the vertices that both separators have, and no edge joins the rest of one to the rest
        of the other. None if the pattern has no two such sides.
        """
        only1, only2 = x1.separator - x2.separator, x2.separator - x1.separator
        if any(not only2.isdisjoint(self.pattern.adjacent[p]) for p in only1):
            return None
        first = self.counts(x1)
        both = first + self.counts(x2)
        x = self.taking(x1.separator | x2.separator, both)
        return None if x is None else (x, prod(comb(count, first[kind]) for kind, count in both.items()))

    def narrowed(self, x: Separation, separator: Vertices) -> Separation | None:
        """The class under a smaller separator whose representative is a side of class x, if there is one.

        Asking for the representative makes a sum over all x count one side of each class, and needs no division.
        """
        dropped = x.separator - separator
        counts = self.counts(x)
        for kind, members in self.components(x.separator).items():
            # A vertex may leave the separator only if the side holds all its neighbours.
            if not dropped.isdisjoint(kind.ports) and counts.pop(kind) < len(members):
                return None
        for kind, members in self.components(separator).items():
            counts[kind] += sum(not dropped.isdisjoint(component) for component in members)
        narrow = self.taking(separator, counts)
        return narrow if narrow is not None and dropped <= self.representative(narrow) else None


def _components(pattern: Pattern, separator: Vertices) -> Iterator[tuple[Vertices, Vertices]]:
    """Each component of P - separator, with its neighbours."""
    seen = set(separator)
    for start in range(pattern.n):
        if start in seen:
            continue
        seen.add(start)
        component, ports = [start], set()
        for p in component:
            for q in pattern.adjacent[p]:
                if q in separator:
                    ports.add(q)
                elif q not in seen:
                    seen.add(q)
                    component.append(q)
        yield frozenset(component), frozenset(ports)


def sigma(pattern: Pattern, order: int, work: int = SIGMA_WORK) -> int | None:
    """The number of classes of separations with at most `order` separator vertices.

    Paths and cycles have a formula, and equal components cost no more than one. None if the separators of the other
    components are too many to list: each costs its component's size, out of `work`.

    >>> sigma(Pattern.plain(3, [(0, 1), (1, 2)]), 1)
    9
    """
    order = min(order, pattern.n)
    parts = parts_of(pattern)[0]
    for part in parts:
        if is_chain(part.shape):
            continue
        for size in range(1, min(order, part.shape.n) + 1):
            work -= comb(part.shape.n, size) * part.shape.n
            if work < 0:
                return None
    # Series in the separator's size. A component that the separator meets shares no type with any other component.
    total = [1]
    for part in parts:
        classes_by_order = chain_classes_by_order if is_chain(part.shape) else _classes_by_order
        cut = classes_by_order(part.shape, order)
        series, power = [0] * (order + 1), [1]
        for met in range(min(order, part.count) + 1):
            for size, classes in enumerate(power):
                series[size] += comb(part.count, met) * (part.count - met + 1) * classes
            power = _times(power, cut, order)
        total = _times(total, series, order)
    return sum(total)


def _classes_by_order(connected: Pattern, order: int) -> list[int]:
    """For each size of separator but 0, the number of classes."""
    separations = Separations(connected)
    classes = [0] * (min(order, connected.n) + 1)
    for size in range(1, len(classes)):
        for separator in combinations(range(connected.n), size):
            # Canonical forms are dear, and needed only among components with the same size and neighbours.
            alike = defaultdict(list)
            for component, ports in _components(connected, frozenset(separator)):
                alike[len(component), ports].append(component)
            choices = 1
            for (vertices, ports), members in alike.items():
                if len(members) == 1:
                    choices *= 2
                    continue
                types = Counter(
                    _vertex_type(connected, min(c)) if vertices == 1 else separations.type_in_pattern(c, ports)
                    for c in members
                )
                choices *= prod(count + 1 for count in types.values())
            classes[size] += choices
    return classes


def _vertex_type(pattern: Pattern, p: int) -> object:
    return pattern.colour[p], frozenset(pattern.adjacent[p].items())


def _times(a: list[int], b: list[int], order: int) -> list[int]:
    product = [0] * min(order + 1, len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b[: len(product) - i]):
            product[i + j] += x * y
    return product
