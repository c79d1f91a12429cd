"""Turns patterns into the steps by which the kernel places them."""

from collections.abc import Mapping

from planarcount._batches import kernel
from planarcount._batches.orbits import Item
from planarcount._pattern.pattern import Pattern


class Program:
    """The rows of the kernel's `Member`, `Step`, `Test` and `Credit`.

    `colours` and `kinds` give the bit of each colour and kind. Without `kinds`, an edge may land on any.
    """

    def __init__(self, induced: bool, colours: Mapping[int, int], kinds: Mapping[int, int]) -> None:
        self._induced, self._colours, self._kinds = induced, colours, kinds
        self.members: list[tuple[int, int, int]] = []
        self.steps: list[tuple[int, ...]] = []
        self.tests: list[tuple[int, int]] = []
        self.credits: list[tuple[int, int, int]] = []

    def add(self, pattern: Pattern, size: int, columns: Mapping[Item, int]) -> int:
        """Adds a member whose copies count in these columns for their items. Gives the number of its automorphisms."""
        order = _order(pattern)
        automorphisms, below = _symmetry(pattern, order)
        place = {p: i for i, p in enumerate(order)}
        due: dict[int, list[tuple[int, int, int]]] = {p: [] for p in order}
        for item, column in columns.items():
            due[max(item, key=place.__getitem__)].append((*item, column))
        self.members.append((size, len(self.steps), pattern.n))
        for i, p in enumerate(order):
            first_test, first_credit = len(self.tests), len(self.credits)
            for q in order[:i]:
                if (kind := pattern.adjacent[q].get(p)) is not None:
                    self.tests.append((kernel.FIRST_KIND + self._kinds[kind] if self._kinds else kernel.ADJACENT, q))
                elif self._induced:
                    self.tests.append((kernel.APART, q))
            if p in below:
                self.tests.append((kernel.ABOVE, below[p]))
            self.credits += due[p]
            colour, degree = self._colours[pattern.colour[p]], len(pattern.adjacent[p])
            self.steps.append((p, colour, degree, first_test, len(self.tests), first_credit, len(self.credits)))
        return automorphisms


def _order(pattern: Pattern) -> list[int]:
    """The most placed neighbours come first; then a high degree, a rare colour, and a recent neighbour."""
    placed, recent = [0] * pattern.n, [0] * pattern.n
    rarity = [-pattern.colour.count(colour) for colour in pattern.colour]
    left, order = list(range(pattern.n)), []
    while left:
        p = max(left, key=lambda q: (placed[q], len(pattern.adjacent[q]), rarity[q], recent[q]))
        left.remove(p)
        order.append(p)
        for q in pattern.adjacent[p]:
            placed[q] += 1
            recent[q] = len(order)
    return order


def _symmetry(pattern: Pattern, order: list[int]) -> tuple[int, dict[int, int]]:
    """The automorphisms, and for some vertices an earlier one whose image must be lower, so that a copy is met once.

    Each vertex is the lowest of its orbit under what fixes those before it. The last such condition implies the others.
    """
    if pattern.n < 2:
        return 1, {}
    from planarcount._pattern.symmetry import Group

    group = Group(pattern, order)
    return group.order, {q: p for p in order for q in group.orbits.get(p, ()) if q != p}
