"""The order in which a connected pattern's vertices are placed."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from planarcount._pattern.pattern import Pattern


def placing_orders(shape: Pattern, domain_sizes: Sequence[int], most: int) -> list[list[int]]:
    """Up to `most` promising orders, the likeliest first."""
    freedom = [domain_sizes[colour] for colour in shape.colour]
    if pinned := [p for p in range(shape.n) if freedom[p] <= 1]:
        return [_grow(shape, pinned)]
    cyclic = _spine(shape, [])
    starts = sorted(range(shape.n), key=lambda p: (freedom[p], p not in cyclic, -len(shape.adjacent[p])))
    return [_grow(shape, [p]) for p in starts[:most]]


def _spine(shape: Pattern, kept: list[int]) -> set[int]:
    """What is left when leaves, except those kept, are cut off again and again."""
    degree = [len(row) for row in shape.adjacent]
    for p in kept:
        degree[p] += 2
    cut = [p for p in range(shape.n) if degree[p] <= 1]
    for p in cut:
        for q in shape.adjacent[p]:
            degree[q] -= 1
            if degree[q] == 1:
                cut.append(q)
    return set(range(shape.n)).difference(cut)


def _grow(shape: Pattern, first: list[int]) -> list[int]:
    """Cycles close as early as they can, as they prune. Leaves come last, twins together, as they are counted."""
    adjacent = shape.adjacent
    order: list[int] = []
    links: Counter[int] = Counter()  # for each open spine vertex next to a placed one, to how many
    spine = _spine(shape, first)
    ear = first
    while ear:
        order += ear
        spine.difference_update(ear)
        for p in ear:
            links.pop(p, None)
            links.update(q for q in adjacent[p] if q in spine)
        best = max(reversed(links), key=links.__getitem__, default=None)
        ear = [] if best is None else [best] if links[best] > 1 else _shortest_ear(shape, list(links), spine)
        if len(ear) > 1 and ear[-1] in links:
            ear = max(ear, ear[::-1], key=partial(_merit, shape, order))
    placed = set(order)
    twins: dict[tuple[int, int, int], list[int]] = {}
    for p in order:
        for q in sorted(adjacent[p].keys() - placed, key=lambda q: (-len(adjacent[q]), q)):
            placed.add(q)
            if len(adjacent[q]) > 1:
                order.append(q)
            else:
                twins.setdefault((p, shape.colour[q], adjacent[p][q]), []).append(q)
    return order + [q for leaves in sorted(twins.values(), key=len) for q in leaves]


def _merit(shape: Pattern, order: list[int], ear: list[int]) -> tuple[int, list[int]]:
    """An ear had best run toward the earlier of its ends, whose distances change less often, and branch early."""
    attached = max(i for i, q in enumerate(order) if q in shape.adjacent[ear[0]])
    return attached, [len(shape.adjacent[p]) for p in ear]


def _shortest_ear(shape: Pattern, starts: list[int], unplaced: set[int]) -> list[int]:
    """A short path of unplaced vertices that leaves the placed ones and closes a cycle."""
    before: dict[int, int | None] = dict.fromkeys(reversed(starts))
    queue = list(before)

    def way_back(p: int | None) -> list[int]:
        way = []
        while p is not None:
            way.append(p)
            p = before[p]
        return way

    for p in queue:
        for q in shape.adjacent[p]:
            if q in before and q != before[p]:
                return list(dict.fromkeys(way_back(p)[::-1] + way_back(q)))
            if q in unplaced and q not in before:
                before[q] = p
                queue.append(q)
    return starts[-1:]
