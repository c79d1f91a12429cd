"""A pattern's orbits, numbered as their first vertices, or their first edges in `Graph.edges`, come."""

from collections.abc import Hashable, Iterable

from planarcount._graph.graph import OUT
from planarcount._pattern.pattern import Pattern

# A vertex, given twice, or an edge or arc.
Item = tuple[int, int]


def items_of(pattern: Pattern, by_edge: bool, directed: bool) -> list[Item]:
    if not by_edge:
        return [(p, p) for p in range(pattern.n)]
    rows = enumerate(pattern.adjacent)
    return [(p, q) for p, row in rows for q in sorted(row) if (row[q] & OUT if directed else p < q)]


def orbits_of(pattern: Pattern, by_edge: bool, directed: bool) -> dict[Item, int]:
    """Each item's orbit.

    >>> orbits_of(Pattern.plain(4, [(0, 1), (1, 2), (2, 3)]), by_edge=True, directed=False)
    {(0, 1): 0, (1, 2): 1, (2, 3): 0}
    """
    from planarcount._pattern.symmetry import Group

    group = Group(pattern)
    items = items_of(pattern, by_edge, directed)
    if not by_edge:
        return _numbered(items, (min(group.orbit_of[p]) for p, _ in items))
    # The elements that differ from the identity at one level of the stabiliser chain generate the group.
    generators, stride = [], 1
    for orbit in group.orbits.values():
        generators += [group.element(stride * choice) for choice in range(1, len(orbit))]
        stride *= len(orbit)
    first = {item: item for item in items}
    for item in items:
        reached = [item] if first[item] == item else []
        for p, q in reached:
            for image in generators:
                moved = (image[p], image[q]) if (image[p], image[q]) in first else (image[q], image[p])
                if first[moved] != item:
                    first[moved] = item
                    reached.append(moved)
    return _numbered(items, first.values())


def _numbered(items: list[Item], keys: Iterable[Hashable]) -> dict[Item, int]:
    numbers: dict[Hashable, int] = {}
    return {item: numbers.setdefault(key, len(numbers)) for item, key in zip(items, keys, strict=True)}
