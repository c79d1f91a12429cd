"""What a method gives the planner."""

from dataclasses import dataclass, field

from planarcount._job import Plain, Recipe
from planarcount._query import Tally


class Unsuited(Exception):
    """A method cannot serve this query. The message says why, as the end of "the method cannot ..."."""


@dataclass(frozen=True)
class Proposal:
    """A method's way to answer a query, with its estimated single-core seconds and peak bytes."""

    recipe: Recipe
    seconds: float
    memory: float
    tasks: int
    details: dict[str, Plain] = field(default_factory=dict)  # shown by `plan`


@dataclass(frozen=True)
class Counted:
    """The answer to the goals "count" and "by_size"."""

    tally: Tally
    reductions: dict[str, int] | None = None
