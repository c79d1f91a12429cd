"""The census of a host with hubs, where connected sets are too many to grow: the planner counts each shape.

It counts non-induced copies, which have closed forms at hubs. The induced ones follow by inclusion-exclusion.
"""

from dataclasses import dataclass
from functools import partial

from planarcount._census.shapes import Shape, connected_shapes
from planarcount._goals import TOTAL
from planarcount._graph.graph import Stored
from planarcount._job import InlineRun, Job, Task
from planarcount._native import Control
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._question.question import Question


def job(host: Stored, k: int) -> Job[list[int]]:
    shapes = connected_shapes(k)
    queries = [Question(host, shape.edges, {"directed": False}, TOTAL).queries[0] for shape in shapes]
    tasks = [Task(f"shape {shape.name}", place) for place, shape in enumerate(shapes)]
    return Job(_Count(queries), tasks, partial(induced_counts, k))


def induced_counts(k: int, copies: list[int]) -> list[int]:
    """From the copies of each connected shape, its induced copies.

    Deleting j edges, one after another, reaches each spanning subgraph of a shape in j! ways. So `term` holds, for
    each shape, its copies together with j more host edges among their vertices, and these alternate in sign.

    >>> induced_counts(3, [12, 4])  # in clique:4
    [0, 4]
    """
    shapes = connected_shapes(k)
    places = {shape.index: place for place, shape in enumerate(shapes)}
    deletions = [
        (place, places[smaller])
        for place, shape in enumerate(shapes)
        for bit in range(shape.code.bit_length())
        if shape.code >> bit & 1 and (smaller := Shape(k, shape.code ^ 1 << bit).index) in places
    ]
    induced, term, j = list(copies), copies, 0
    while any(term):
        ordered, j = [0] * len(shapes), j + 1
        for larger, smaller in deletions:
            ordered[smaller] -= term[larger]
        term = [number // j for number in ordered]
        induced = [total + number for total, number in zip(induced, term, strict=True)]
    return induced


@dataclass(frozen=True)
class _Count:
    queries: list[Query]

    def __call__(self, place: int, control: Control) -> int:
        query, run = self.queries[place], InlineRun(control, control.memory_limit)
        planner = Planner({})
        return query.total(planner.answer(TOTAL, query, planner.choose(query, run), run).tally)
