"""Copies one by one, by backtracking that can pause."""

import numpy as np

from planarcount._arrays import Ints
from planarcount._job import Plain
from planarcount._methods.base import Cursor
from planarcount._methods.search.program import Compiler, compiler_for, possible_sizes
from planarcount._methods.search.searches import Backtracking
from planarcount._native import Backtrack, Control
from planarcount._pattern.components import Part
from planarcount._query import Query
from planarcount._samplers import Copy

COMPILING_STEPS = 5000  # what compiling a program costs, for each pattern vertex


def lister(query: Query, compiler: Compiler, parts: list[Part], orders: Plain = None) -> Backtracking:
    program = compiler.program(parts, orders or compiler.orders(parts, 1)[0], tail=False)
    return Backtracking(query.host, query.rules, program)


def next_copies(search: Backtracking, kernel: Backtrack, control: Control, most: int, effort: int) -> Ints:
    """A row for each copy. They come in the lexicographic order of their steps' images."""
    step_of = search.program.step_of
    return np.ascontiguousarray(kernel.copies(control, most, effort).reshape(-1, len(step_of))[:, step_of])


class BacktrackingCursor(Cursor):
    """The smallest size comes first."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._sizes = possible_sizes(query)[: 1 if query.trivial else None]
        self._open: tuple[Backtracking, Backtrack] | None = None

    @property
    def finished(self) -> bool:
        return not self._sizes or self._query.family.vertices(self._sizes[0]) > self._query.host.n

    def advance(self, control: Control, most: int, effort: int) -> list[Copy]:
        query = self._query
        copies: list[Copy] = []
        while not self.finished and len(copies) < most and effort > 0:
            size = self._sizes[0]
            if not query.family.vertices(size):
                empty: Copy = (size, [])
                copies += [empty] * query.regions.accepts((0,) * len(query.regions))
                self._sizes = self._sizes[1:]
                continue
            if self._open is None:
                search = lister(query, compiler_for(query), query.family.parts_at(size))
                self._open = search, search.kernel()
                effort -= COMPILING_STEPS * query.family.vertices(size)
            before = self._open[1].work
            copies += [
                (size, row) for row in next_copies(*self._open, control, most - len(copies), max(effort, 0)).tolist()
            ]
            effort -= self._open[1].work - before
            if self._open[1].finished:
                self._sizes, self._open = self._sizes[1:], None
        return copies
