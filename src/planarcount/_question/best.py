"""The best weight within a range, on which `only` and listing in order are built."""

from collections.abc import Sequence
from dataclasses import replace

from planarcount._goals import HEAVIEST, LIGHTEST
from planarcount._job import Run
from planarcount._planner import Planner
from planarcount._query import Query


def best_weight(queries: Sequence[Query], heaviest: bool, planner: Planner, run: Run) -> int | None:
    """Among all their copies; None if there is none."""
    goal, answers = HEAVIEST if heaviest else LIGHTEST, []
    for query in queries:
        asked = replace(query, goal=goal, embeddings=False)
        answers.append(planner.answer(goal, asked, planner.choose(asked, run), run))
    return next(iter(goal.merge(answers)), None)


def within(query: Query, low: int, high: int) -> Query | None:
    """Those of its copies that have such a weight; None if the ranges do not meet."""
    least, most = query.weight_range or query.weight_bounds
    low, high = max(low, least), min(high, most)
    return replace(query, weight_range=(low, high)) if low <= high else None
