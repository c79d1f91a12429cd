"""Keeps `plan` from running the long count that `only` may need first."""

from planarcount._errors import LimitReached
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal
from planarcount._planner import Planner
from planarcount._query import Query

_LONGEST_SECONDS = 1.0  # a plan comes in about this time


class TooLong(Exception):
    """Its `query` is the one to plan."""

    def __init__(self, query: Query) -> None:
        self.query = query


class Hurried(Planner):
    """Proposes only what is soon done."""

    def choose(self, query: Query, run: Run) -> Proposal[Recipe]:
        try:
            proposal = super().choose(query, run)
        except LimitReached:
            raise TooLong(query) from None
        if proposal.seconds > _LONGEST_SECONDS:
            raise TooLong(query)
        return proposal
