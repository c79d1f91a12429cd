"""Ordered partitions of a pattern's vertices, refined until equitable."""

from collections import defaultdict
from itertools import groupby

from planarcount._pattern.pattern import Pattern


class Partition:
    """A cell is named by its place: the number of vertices in the cells before it.

    Places depend on no vertex number, so an isomorphism carries each cell onto the cell with the same place.
    """

    def __init__(self, pattern: Pattern, cells: dict[int, frozenset[int]], place: list[int]) -> None:
        self.pattern, self.cells, self.place = pattern, cells, place

    @staticmethod
    def by_colour(pattern: Pattern) -> "Partition":
        partition = Partition(pattern, {}, [0] * pattern.n)
        colour = pattern.colour.__getitem__
        groups = [frozenset(group) for _, group in groupby(sorted(range(pattern.n), key=colour), colour)]
        partition._refine(partition._lay(0, groups))
        return partition

    def fixing(self, p: int) -> "Partition":
        """The refinement in which p is alone."""
        finer = Partition(self.pattern, dict(self.cells), list(self.place))
        start = self.place[p]
        finer._refine(finer._lay(start, [self.cells[start] - {p}, frozenset((p,))])[1:])
        return finer

    def open_cell(self) -> frozenset[int]:
        """The first of the smallest cells with several vertices; empty if every vertex is alone."""
        open_cells = [(len(cell), start) for start, cell in self.cells.items() if len(cell) > 1]
        return self.cells[min(open_cells)[1]] if open_cells else frozenset()

    def _lay(self, start: int, groups: list[frozenset[int]]) -> list[int]:
        """Put these groups where one cell began. The first keeps that place."""
        starts: list[int] = []
        for group in groups:
            self.cells[start] = group
            if starts:
                for p in group:
                    self.place[p] = start
            starts.append(start)
            start += len(group)
        return starts

    def _refine(self, queue: list[int]) -> None:
        waiting = set(queue)
        for splitter in queue:
            waiting.discard(splitter)
            seen: dict[int, list[int]] = defaultdict(list)
            for p in self.cells[splitter]:
                for q, kind in self.pattern.adjacent[p].items():
                    seen[q].append(kind)
            touched: dict[int, dict[tuple[int, ...], list[int]]] = defaultdict(lambda: defaultdict(list))
            for q, kinds in seen.items():
                if len(self.cells[self.place[q]]) > 1:
                    touched[self.place[q]][tuple(sorted(kinds))].append(q)
            for start in sorted(touched):
                groups = [frozenset(group) for _, group in sorted(touched[start].items())]
                if rest := self.cells[start].difference(*groups):
                    groups.insert(0, rest)
                starts = self._lay(start, groups)
                # Counts into the largest piece follow from those into the others and into the whole.
                starts.remove(start if start in waiting else max(starts, key=lambda s: len(self.cells[s])))
                queue += starts
                waiting.update(starts)
