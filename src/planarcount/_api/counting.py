"""The public functions that count."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from planarcount._api.options import Call, Options
from planarcount._api.solving import Solution, solve
from planarcount._query import Goal
from planarcount._question.question import Question
from planarcount._runtime import supervised


@dataclass(frozen=True)
class Report:
    """A finished count, in all the forms that it can take."""

    question: Question
    solution: Solution

    @staticmethod
    def of(host: Any, pattern: Any, call: Call, goal: Goal, regions: Iterable[Iterable[Hashable]] = ()) -> "Report":
        question = Question(host, pattern, call.meaning, goal, regions)
        queries = [piece.query for piece in question.pieces]
        return Report(question, supervised(call.settings, lambda run: solve(queries, run, call.wish)))

    def _entries(self) -> Iterator[tuple[int, tuple[int, ...], int]]:
        for piece, counted in zip(self.question.pieces, self.solution.answers, strict=True):
            for (size, inside), copies in counted.tally.items():
                if copies and piece.query.regions.accepts(inside):
                    own = inside[: self.question.regions]
                    if self.question.implied:
                        own += (piece.query.family.vertices(size) - sum(own),)
                    yield size + piece.offset, own, copies * piece.query.weight(size)

    def total(self) -> int:
        return sum(number for _, _, number in self._entries())

    def by_size(self) -> dict[int, int]:
        found: Counter[int] = Counter()
        for size, _, number in self._entries():
            found[size] += number
        sizes = self.question.sizes
        if self.question.endless:
            sizes = range(sizes.start, max(found, default=sizes.start) + 1)
        return {size: found[size] for size in sizes}

    def by_region(self) -> dict[tuple[int, ...], int]:
        found: Counter[tuple[int, ...]] = Counter()
        for _, inside, number in self._entries():
            found[inside] += number
        return dict(sorted(found.items()))

    def by_vertex(self) -> dict[Hashable, int]:
        first, *others = self.solution.answers or [np.zeros(self.question.host.csr.n, object)]
        return dict(zip(self.question.host.names, sum(others, first).tolist(), strict=True))


def count(host: Any, pattern: Any, **options: Unpack[Options]) -> int:
    """The number of copies of `pattern` in `host`, exactly.

    An embedding is an injective map from pattern vertices to host vertices that keeps edges, and a copy is an
    embedding up to the pattern's automorphisms. A host or pattern is a `Graph`, a name such as "grid:20x20", a path,
    a networkx, igraph or rustworkx graph, a SciPy sparse matrix, or a list or array of edges.

    Options, which every function with a pattern takes:

    - `induced`: non-edges must be kept too. `embeddings`: count embeddings, not copies.
    - `directed`: whether direction counts. By default it does if both graphs are directed.
    - `vertex_label`, `edge_label`: an attribute that must be equal where the pattern has it.
    - `pin={p: h}`: pattern vertex p lands on host vertex h. `between=(s, t)`: a path's two ends.
    - `monitors`: a list of `Monitor`.
    - `method`: "auto", "search", "clusters", "tables" or "nederlof". `thresholds`: the constants of the last.
    - `workers`, `executor`, `time_limit`, `memory_limit`, `checkpoint`, `progress`: how the run goes.

    >>> count("grid:10x10", "cycle:12")
    6046
    >>> count("grid:5x5", "path", between=(0, 24))
    8512
    >>> count([("a", "b"), ("b", "c")], "path:2", embeddings=True)
    4
    """
    return Report.of(host, pattern, Call.of(options), "count").total()


def count_by_size(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[int, int]:
    """The count for every size up to the pattern's, or up to the largest that occurs if the name has no size.

    The size is the number in the name: a path's or cycle's vertices, a matching's edges, the 6 of "6*cycle:4".

    >>> count_by_size("cycle:6", "matching")
    {0: 1, 1: 6, 2: 9, 3: 2}
    >>> count_by_size("grid:3x3", "cycle:6")
    {3: 0, 4: 4, 5: 0, 6: 4}
    """
    return Report.of(host, pattern, Call.of(options), "by_size").by_size()


def count_by_vertex(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[Hashable, int]:
    """For each host vertex, the number of copies that contain it.

    >>> count_by_vertex("path:4", "independent-set:2")
    {0: 2, 1: 1, 2: 1, 3: 2}
    """
    return Report.of(host, pattern, Call.of(options), "by_vertex").by_vertex()


def count_by_region(
    host: Any, pattern: Any, regions: Iterable[Iterable[Hashable]], **options: Unpack[Options]
) -> dict[tuple[int, ...], int]:
    """The copies, by how many of their vertices lie in each of these sets of host vertices. Zeros are left out.

    Regions may overlap, and need not cover the host.

    >>> count_by_region("path:4", "independent-set:2", [[0, 1], [2, 3]])
    {(1, 1): 3}
    """
    return Report.of(host, pattern, Call.of(options), "count", regions).by_region()
