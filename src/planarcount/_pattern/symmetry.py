"""Automorphism groups and canonical forms, by individualisation and refinement."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from math import prod

from planarcount._pattern.partition import Partition
from planarcount._pattern.pattern import Pattern

Permutation = dict[int, int]  # only the vertices that move


class Group:
    """A pattern's automorphisms, as a stabiliser chain along `base` and then the other vertices.

    `orbits[p]` holds the images of p under the automorphisms that fix every base vertex before p.
    Vertices whose orbit is p alone are left out.
    """

    def __init__(self, pattern: Pattern, base: Iterable[int] = (), partition: Partition | None = None) -> None:
        self._n = pattern.n
        partition = partition or Partition.by_colour(pattern)
        levels = []
        for p in chain(base, range(pattern.n)):
            if len(partition.cells[partition.place[p]]) > 1:
                levels.append((p, partition, partition := partition.fixing(p)))
        self._generators: list[Permutation] = []
        self._levels: list[tuple[int, int]] = []  # a base vertex, and how many generators fix those before it
        self.orbit_of = {p: {p} for p in range(pattern.n)}
        self.orbits: dict[int, frozenset[int]] = {}
        for p, before, after in reversed(levels):
            self._complete_orbit(p, before, after)
            if len(self.orbit_of[p]) > 1:
                self.orbits[p] = frozenset(self.orbit_of[p])
                self._levels.append((p, len(self._generators)))
        self.order = prod(map(len, self.orbits.values()))

    def _complete_orbit(self, p: int, before: Partition, after: Partition) -> None:
        apart: list[int] = []
        for q in sorted(before.cells[before.place[p]] - self.orbit_of[p]):
            if q in self.orbit_of[p] or any(q in self.orbit_of[other] for other in apart):
                continue
            swap = {p: q, q: p}
            found = swap if _keeps_edges(before.pattern, swap) else _carrying(after, before.fixing(q))
            if found is None:
                apart.append(q)
                continue
            self._generators.append(found)
            for u, v in found.items():
                small, large = sorted((self.orbit_of[u], self.orbit_of[v]), key=len)
                if small is not large:
                    large |= small
                    self.orbit_of.update(dict.fromkeys(small, large))

    def element(self, index: int) -> list[int]:
        """The automorphism with this number below `order`: a product of one coset representative from each level."""
        image = list(range(self._n))
        for steps in self._schreier_trees:
            index, choice = divmod(index, len(steps))
            route = []
            while choice:
                choice, generator = steps[choice]
                route.append(generator)
            for generator in reversed(route):
                image = list(map(generator.get, image, image))
        return image

    @cached_property
    def _schreier_trees(self) -> list[list[tuple[int, Permutation]]]:
        """For each level and each vertex of its orbit: an earlier one, and the generator that leads here from it."""
        trees = []
        for p, usable in self._levels:
            reached, seen = [p], {p}
            steps: list[tuple[int, Permutation]] = [(0, {})]
            for i, u in enumerate(reached):
                for generator in self._generators[:usable] if len(seen) < len(self.orbits[p]) else ():
                    if (v := generator.get(u, u)) not in seen:
                        seen.add(v)
                        reached.append(v)
                        steps.append((i, generator))
            trees.append(steps)
        return trees


def _keeps_edges(pattern: Pattern, moved: Permutation) -> bool:
    rows = pattern.adjacent
    return all({moved.get(r, r): kind for r, kind in rows[p].items()} == rows[q] for p, q in moved.items())


def _carrying(source: Partition, target: Partition) -> Permutation | None:
    """An automorphism that carries each cell of `source` onto the same cell of `target`."""
    stack: list[tuple[Partition, Iterator[Partition]]] = [(source, iter([target]))]
    while stack:
        left, options = stack[-1]
        right = next(options, None)
        if right is None:
            stack.pop()
        elif left.cells.keys() == right.cells.keys():
            # Most symmetries move few vertices, so first try leaving all that can stay.
            guess: Permutation = {}
            for start, cell in left.cells.items():
                if cell is not (other := right.cells[start]):
                    guess.update(zip(sorted(cell - other), sorted(other - cell), strict=True))
            if _keeps_edges(left.pattern, guess):
                return guess
            if cell := left.open_cell():
                p = min(cell)
                stack.append((left.fixing(p), map(right.fixing, sorted(right.cells[left.place[p]]))))
    return None


def canonical_order(pattern: Pattern) -> list[int]:
    """An order of the vertices under which isomorphic patterns, and only those, become equal."""
    leaves = []
    pending = [Partition.by_colour(pattern)]
    while pending:
        partitions, base = [pending.pop()], []
        while cell := partitions[-1].open_cell():
            base.append(min(cell))
            partitions.append(partitions[-1].fixing(base[-1]))
        leaves.append(sorted(range(pattern.n), key=partitions[-1].place.__getitem__))
        orbits = Group(pattern, base, partitions[0]).orbits if base else {}
        for p, partition in zip(base, partitions, strict=False):
            if others := partition.open_cell() - orbits.get(p, {p}):
                orbit_of = Group(pattern, partition=partition).orbit_of
                pending += [partition.fixing(q) for q in others if q == min(orbit_of[q])]
    return min(leaves, key=lambda order: pattern.induced(order).key())
