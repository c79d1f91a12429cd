"""The best weight within a range, on which `only` and listing in order are built."""

from collections.abc import Sequence
from dataclasses import replace

from planarcount._arrays import ints
from planarcount._finding.spanning import best_spanning, is_greedy
from planarcount._goals import HEAVIEST, LIGHTEST
from planarcount._job import Run
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._samplers import Copy
from planarcount._weighing import scales_for


def best_weight(queries: Sequence[Query], heaviest: bool, planner: Planner, run: Run) -> int | None:
    """Among all their copies; None if there is none."""
    goal, answers = HEAVIEST if heaviest else LIGHTEST, []
    for query in queries:
        asked = replace(query, goal=goal, embeddings=False)
        answers.append(planner.answer(goal, asked, planner.choose(asked, run), run))
    return next(iter(goal.merge(answers)), None)


def best_copy(queries: Sequence[Query], heaviest: bool, planner: Planner, run: Run) -> tuple[int | None, Copy | None]:
    """The best weight, and a copy that has it if one comes along."""
    if len(queries) != 1 or not is_greedy(queries[0]):
        return best_weight(queries, heaviest, planner, run), None
    if (copy := best_spanning(queries[0], heaviest, run.control)) is None:
        return None, None
    return int(scales_for(queries[0]).weights(copy[0], ints([copy[1]]))[0]), copy


def within(query: Query, low: int, high: int) -> Query | None:
    """Those of its copies that have such a weight; None if the ranges do not meet."""
    least, most = query.weight_range or query.weight_bounds
    low, high = max(low, least), min(high, most)
    return replace(query, weight_range=(low, high)) if low <= high else None
