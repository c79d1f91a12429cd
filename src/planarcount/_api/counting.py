"""The public functions that count."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any, Unpack

from planarcount._api.solving import solve
from planarcount._goals import BY_SIZE, BY_VERTEX, TOTAL, ByVertex, Counted
from planarcount._query import A, Tally
from planarcount._question.options import Options
from planarcount._question.question import Question
from planarcount._runtime import supervised


def _answers(question: Question[A]) -> tuple[list[A], str]:
    return supervised(question.settings, lambda run: solve(question.planner, question.goal, question.queries, run))


def counted(question: Question[Counted]) -> tuple[Counted, str]:
    """The count in the user's sizes and regions, and the method's name."""
    answers, method = _answers(question)
    restated = [
        Counted(question.restated(query, answer.tally), answer.reductions)
        for query, answer in zip(question.queries, answers, strict=True)
    ]
    return question.goal.merge(restated or [Counted({})]), method


def counted_by_vertex(question: Question[ByVertex]) -> tuple[dict[Hashable, int], str]:
    """The counts by the user's names, and the method's name."""
    answers, method = _answers(question)
    counts = question.goal.merge(answers).tolist() if answers else [0] * question.host.csr.n
    return dict(zip(question.host.names, counts, strict=True)), method


def by_size(question: Question[Counted], tally: Tally) -> dict[int, int]:
    found: Counter[int] = Counter()
    for (size, _), number in tally.items():
        found[size] += number
    sizes = question.sizes
    if question.endless:
        sizes = range(sizes.start, max(found, default=sizes.start) + 1)
    return {size: found[size] for size in sizes}


def count(host: Any, pattern: Any, **options: Unpack[Options]) -> int:
    """The number of copies of `pattern` in `host`, exactly.

    An embedding is an injective map from pattern vertices to host vertices that keeps edges, and a copy is an
    embedding up to the pattern's automorphisms. A host or pattern is a `Graph`, a name such as "grid:20x20", a path,
    a networkx, igraph or rustworkx graph, a SciPy sparse matrix, or a list or array of edges.

    Options, which every function with a pattern takes:

    - `induced`: non-edges must be kept too. `embeddings`: count embeddings, not copies.
    - `directed`: whether direction counts. By default it does if both graphs are directed.
    - `vertex_label`, `edge_label`: an attribute, or a list of them, that must be equal where the pattern has it.
    - `pin={p: h}`: pattern vertex p lands on host vertex h. `between=(s, t)`: a path's two ends.
    - `monitors`: a list of `Monitor`.
    - `method`: "auto", "search", "clusters", "tables", "ranks", "tiles" or "nederlof".
    - `thresholds`: the constants of "nederlof".
    - `workers`, `executor`, `time_limit`, `memory_limit`, `checkpoint`, `progress`: how the run goes.

    >>> count("grid:10x10", "cycle:12")
    6046
    >>> count("grid:5x5", "path", between=(0, 24))
    8512
    >>> count([("a", "b"), ("b", "c")], "path:2", embeddings=True)
    4
    """
    answer, _ = counted(Question(host, pattern, options, TOTAL))
    return sum(answer.tally.values())


def count_by_size(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[int, int]:
    """The count for every size up to the pattern's, or up to the largest that occurs if the name has no size.

    The size is the number in the name: a path's or cycle's vertices, a matching's edges, the 6 of "6*cycle:4".
    For a range such as "cycle:4-6", it gives just those sizes.

    >>> count_by_size("cycle:6", "matching")
    {0: 1, 1: 6, 2: 9, 3: 2}
    >>> count_by_size("grid:3x3", "cycle:6")
    {3: 0, 4: 4, 5: 0, 6: 4}
    """
    question = Question(host, pattern, options, BY_SIZE)
    answer, _ = counted(question)
    return by_size(question, answer.tally)


def count_by_vertex(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[Hashable, int]:
    """For each host vertex, the number of copies that contain it.

    >>> count_by_vertex("path:4", "independent-set:2")
    {0: 2, 1: 1, 2: 1, 3: 2}
    """
    counts, _ = counted_by_vertex(Question(host, pattern, options, BY_VERTEX))
    return counts


def count_by_region(
    host: Any, pattern: Any, regions: Iterable[Iterable[Hashable]], **options: Unpack[Options]
) -> dict[tuple[int, ...], int]:
    """The copies, by how many of their vertices lie in each of these sets of host vertices. Zeros are left out.

    Regions may overlap, and need not cover the host.

    >>> count_by_region("path:4", "independent-set:2", [[0, 1], [2, 3]])
    {(1, 1): 3}
    """
    answer = counted(Question(host, pattern, options, TOTAL, regions))[0]
    found: Counter[tuple[int, ...]] = Counter()
    for (_, inside), number in answer.tally.items():
        found[inside] += number
    return dict(sorted(found.items()))
