"""The public functions that count."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, Unpack, cast

import numpy as np

from planarcount._api.solving import solve
from planarcount._batches import kernel
from planarcount._batches.single import UNANSWERED, count_again, quickly
from planarcount._goals import (
    BY_EDGE,
    BY_SIZE,
    BY_VERTEX,
    BY_WEIGHT,
    HEAVIEST,
    LIGHTEST,
    TOTAL,
    ByEdge,
    ByVertex,
    ByWeight,
    Counted,
)
from planarcount._graph.graph import OUT
from planarcount._query import A, Query, Tally
from planarcount._question.copy import Edge, Weight
from planarcount._question.options import Options
from planarcount._question.question import Question
from planarcount._runtime import supervised

if TYPE_CHECKING:
    from decimal import Decimal

# An int, unless some factor is not whole. Typed programs that use no such factor need not narrow it.
Count: TypeAlias = "int | Any"
K = TypeVar("K")


def as_count(question: Question[A], number: int) -> "int | Decimal":
    if question.whole:
        return number
    from planarcount._question.numbers import as_decimal

    return as_decimal(number, question.denominator)


def _as_counts(question: Question[A], table: Mapping[K, int]) -> dict[K, Count]:
    return dict(table) if question.whole else {key: as_count(question, number) for key, number in table.items()}


def _answers(question: Question[A]) -> tuple[list[Any], str]:
    return supervised(question.settings, lambda run: solve(question.planner, question.goal, question.queries, run))


def counted(question: Question[Any]) -> tuple[Counted, str]:
    """The count in the user's sizes and regions, and the method's name."""
    answers, method = _answers(question)
    if question.goal in (LIGHTEST, HEAVIEST):
        return Counted({(0, ()): sum(question.goal.merge(answers).values())}), method
    restated = [
        Counted(question.restated(query, answer.tally), answer.reductions)
        for query, answer in zip(question.queries, answers, strict=True)
    ]
    return TOTAL.merge(restated or [Counted({})]), method


def counted_by_vertex(question: Question[ByVertex]) -> tuple[dict[Hashable, Count], str]:
    """The counts by the user's names, and the method's name."""
    answers, method = _answers(question)
    counts = question.goal.merge(answers).tolist() if answers else [0] * question.host.csr.n
    return _as_counts(question, dict(zip(question.host.names, counts, strict=True))), method


def counted_by_edge(question: Question[ByEdge]) -> tuple[dict[Edge, Count], str]:
    rows, method = rows_by_edge(question)
    return {(u, v): number for u, v, number in rows}, method


def _may_have_edges(query: Query) -> bool:
    union = query.family.union
    return union is None or any(part.shape.n > 1 for part in union.parts)


def rows_by_edge(question: Question[ByEdge]) -> tuple[Iterator[tuple[Hashable, Hashable, Count]], str]:
    """The ends and the count of each edge, or each arc if direction counts; and the method's name."""
    queries = [query for query in question.queries if _may_have_edges(query)]
    answers, method = supervised(question.settings, lambda run: solve(question.planner, BY_EDGE, queries, run))
    host, csr = question.host, question.host.csr
    counts = BY_EDGE.merge(answers) if answers else np.zeros(len(csr.target), object)
    tails = csr.sources()
    listed = host.arcs & OUT > 0 if question.directed or host.listing.directed else tails < csr.target
    if host.listing.directed and not question.directed:
        listed &= (tails < csr.target) | ~listed[csr.opposite]
    ends = (map(host.names.__getitem__, column[listed].tolist()) for column in (tails, csr.target))
    numbers = counts[listed].tolist()
    if not question.whole:
        numbers = [as_count(question, number) for number in numbers]
    return zip(next(ends), next(ends), numbers, strict=True), method


def counted_by_weight(question: Question[ByWeight]) -> tuple[dict[Weight, Count], Count, str]:
    """The counts that are not 0, their sum, and the method's name."""
    found: Counter[int] = Counter()
    if question.weights is None:
        answer, method = counted(question)
        for (size, _), number in answer.tally.items():
            found[size] += number
    else:
        answers, method = _answers(question)
        found.update(question.goal.merge(answers))
    named = question.weights.named if question.weights else int
    table = {named(weight): number for weight, number in sorted(found.items()) if number}
    return _as_counts(question, table), as_count(question, sum(found.values())), method


def by_size(question: Question[Counted], tally: Tally) -> dict[int, Count]:
    found: Counter[int] = Counter()
    for (size, _), number in tally.items():
        found[size] += number
    sizes = question.sizes
    if question.endless:
        sizes = range(sizes.start, max((size for size in found if found[size]), default=sizes.start) + 1)
    return _as_counts(question, {size: found[size] for size in sizes})


def count(host: Any, pattern: Any, **options: Unpack[Options]) -> Count:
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
    - `spanning`: the copy has every host vertex. `with_edges`, `without_edges`: host edges that it must have, or not.
    - `vertex_weight`, `edge_weight`: attributes whose sum is a copy's weight; with neither, that is its size.
    - `weight_range=(low, high)`: only such weights. `weight_unit`: first round each weight to a multiple of this.
    - `only`: "max" or "min", for only the heaviest copies or the lightest.
    - `vertex_factor`, `edge_factor`: an attribute or one number. A copy counts as the product of its factors, and the
      result is a `Decimal` unless they are whole.
    - `method`: "auto", "search", "clusters", "tables", "ranks", "determinant" or "nederlof".
    - `thresholds`: the constants of "nederlof".
    - `workers`, `executor`, `time_limit`, `memory_limit`, `checkpoint`, `progress`: how the run goes.

    >>> count("grid:10x10", "cycle:12")
    6046
    >>> count("grid:5x5", "path", between=(0, 24))
    8512
    >>> count([("a", "b"), ("b", "c")], "path:2", embeddings=True)
    4
    """
    if (total := count_again(host, pattern, options)) >= 0:
        return total
    quick, host, pattern = quickly(host, pattern, options, kernel.TOTAL)
    if quick is not UNANSWERED:
        return quick
    question = Question(host, pattern, options, TOTAL)
    return as_count(question, sum(counted(question)[0].tally.values()))


def count_by_size(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[int, Count]:
    """The count for every size up to the pattern's, or up to the largest that occurs if the name has no size.

    The size is the number in the name: a path's or cycle's vertices, a matching's edges, the 6 of "6*cycle:4".
    For a range such as "cycle:4-6", it gives just those sizes.

    >>> count_by_size("cycle:6", "matching")
    {0: 1, 1: 6, 2: 9, 3: 2}
    >>> count_by_size("grid:3x3", "cycle:6")
    {3: 0, 4: 4, 5: 0, 6: 4}
    """
    quick, host, pattern = quickly(host, pattern, options, kernel.BY_SIZE)
    if quick is not UNANSWERED:
        return cast("dict[int, Count]", quick)
    question = Question(host, pattern, options, BY_SIZE)
    answer, _ = counted(question)
    return by_size(question, answer.tally)


def count_by_vertex(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[Hashable, Count]:
    """For each host vertex, the number of copies that contain it.

    >>> count_by_vertex("path:4", "independent-set:2")
    {0: 2, 1: 1, 2: 1, 3: 2}
    """
    quick, host, pattern = quickly(host, pattern, options, kernel.BY_VERTEX)
    if quick is not UNANSWERED:
        return cast("dict[Hashable, Count]", quick)
    counts, _ = counted_by_vertex(Question(host, pattern, options, BY_VERTEX))
    return counts


def count_by_edge(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[Edge, Count]:
    """For each host edge, or each arc if direction counts, the number of copies that have it.

    >>> count_by_edge("path:4", "matching")
    {(0, 1): 2, (1, 2): 1, (2, 3): 2}
    """
    quick, host, pattern = quickly(host, pattern, options, kernel.BY_EDGE)
    if quick is not UNANSWERED:
        return cast("dict[Edge, Count]", quick)
    return counted_by_edge(Question(host, pattern, options, BY_EDGE))[0]


def count_by_weight(host: Any, pattern: Any, **options: Unpack[Options]) -> dict[Weight, Count]:
    """The count for each weight, ascending. Zeros are left out.

    >>> count_by_weight([("a", "b", 2), ("b", "c", 3)], "path", edge_weight="weight")
    {2: 1, 3: 1, 5: 1}
    """
    quick, host, pattern = quickly(host, pattern, options, kernel.BY_WEIGHT)
    if quick is not UNANSWERED:
        return cast("dict[Weight, Count]", quick)
    return counted_by_weight(Question(host, pattern, options, BY_WEIGHT))[0]


def count_by_region(
    host: Any, pattern: Any, regions: Iterable[Iterable[Hashable]], **options: Unpack[Options]
) -> dict[tuple[int, ...], Count]:
    """The copies, by how many of their vertices lie in each of these sets of host vertices. Zeros are left out.

    Regions may overlap, and need not cover the host.

    >>> count_by_region("path:4", "independent-set:2", [[0, 1], [2, 3]])
    {(1, 1): 3}
    """
    question = Question(host, pattern, options, TOTAL, regions)
    answer = counted(question)[0]
    found: Counter[tuple[int, ...]] = Counter()
    for (_, inside), number in answer.tally.items():
        found[inside] += number
    return _as_counts(question, {inside: number for inside, number in sorted(found.items()) if number})
