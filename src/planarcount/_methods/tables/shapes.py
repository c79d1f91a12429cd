"""The shapes of a sort of small components, so that its copies can be listed as items."""

from functools import cache

from planarcount._pattern.family import Chain
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.sorts import Sort
from planarcount._pattern.symmetry import canonical_order

# Larger ones have too many shapes, or too many copies of each, for a list to beat growing them.
_MOST_LISTED = {"path": 8, "cycle": 14, "tree": 6, "connected": 5}


def can_be_listed(sort: Sort) -> bool:
    return sort.shape is not None or sort.vertices[-1] <= _MOST_LISTED[sort.form]


def shapes_of(sort: Sort) -> list[Pattern]:
    if sort.shape is not None:
        return [sort.shape]
    if sort.form in ("path", "cycle"):
        chain = Chain(sort.form == "cycle", sort.vertices, sort.forward, sort.backward, 0, (0, 0))
        return [chain.member(size) for size in sort.vertices]
    return [shape for size in sort.vertices for shape in _connected_shapes(size, sort.form == "tree")]


@cache
def _connected_shapes(size: int, acyclic: bool) -> list[Pattern]:
    """Each has a vertex without which it is still connected."""
    if size == 1:
        return [Pattern.plain(1, [])]
    last = size - 1
    choices = [1 << p for p in range(last)] if acyclic else range(1, 1 << last)
    shapes = {}
    for smaller in _connected_shapes(last, acyclic):
        for neighbours in choices:
            shape = Pattern.plain(size, smaller.edges() + [(p, last) for p in range(last) if neighbours >> p & 1])
            shapes[shape.induced(canonical_order(shape)).key()] = shape
    return list(shapes.values())
