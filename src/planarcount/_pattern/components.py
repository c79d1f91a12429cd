"""A pattern's components, sorted into isomorphism types."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import Group, canonical_order


@dataclass(frozen=True, eq=False)
class Part:
    """`count` components isomorphic to the connected pattern `shape`."""

    shape: Pattern
    count: int

    @cached_property
    def group(self) -> Group:
        return Group(self.shape)

    @cached_property
    def diameter(self) -> int:
        return max(max(self.shape.distances(p).values()) for p in range(self.shape.n))


def parts_of(pattern: Pattern) -> tuple[tuple[Part, ...], list[int]]:
    """The types, most frequent first, and the pattern's vertices in the order of their disjoint union.

    Shapes are numbered as their first component is, and ties keep the pattern's order, so that the result does not
    depend on how canonical forms are chosen.
    """
    components = pattern.components()
    if len(components) == 1:
        return (Part(pattern, 1),), components[0]
    forms: dict[object, tuple[object, list[int]]] = {}
    types: dict[object, list[list[int]]] = defaultdict(list)
    for vertices in components:
        component = pattern.induced(vertices)
        key = component.key()
        if key not in forms:
            order = canonical_order(component)
            forms[key] = (component.induced(order).key(), order)
        form, order = forms[key]
        types[form].append([vertices[i] for i in order])
    parts, listed = [], []
    for members in sorted(types.values(), key=len, reverse=True):
        places = sorted(range(len(members[0])), key=members[0].__getitem__)
        parts.append(Part(pattern.induced(sorted(members[0])), len(members)))
        listed += [member[i] for member in members for i in places]
    return tuple(parts), listed
