"""Where the copies of one query come from, for `find` and `matches`.

Backtracking gives copies at once where they are plentiful, and can wander for ever where they are few or none.
So it runs for as long as counting would take; if it has not delivered by then, counting settles the matter.
"""

from dataclasses import replace
from random import Random
from typing import Any

from planarcount._api.solving import run_proposal
from planarcount._errors import LimitReached
from planarcount._job import Run
from planarcount._methods.base import Copy, Proposal
from planarcount._methods.search.listing import ENDLESS, Cursor
from planarcount._planner import Wish, choose
from planarcount._query import Query

_STEPS_A_SECOND = 1e8


class Source:
    """The query's goal is "sample" if one copy is enough, and "list" if all are wanted."""

    def __init__(self, query: Query, wish: Wish) -> None:
        self._query, self._wish = replace(query, embeddings=False), wish
        self._cursor = Cursor(self._query)
        self._numbered: Any = None
        self._next = 0
        self._started = self.finished = False

    def more(self, run: Run, most: int) -> list[Copy]:
        """Some further copies, at most `most`; none only if there are no more."""
        if not self._started:
            self._started = True
            if (copies := self._start(run, most)) or self.finished:
                return copies
        if self._numbered is not None:
            indices = range(self._next, min(self._next + most, self._numbered.total(run)))
            self._next, self.finished = indices.stop, len(indices) < most
            return list(self._numbered.select(run, indices))
        copies = self._cursor.advance(run.control, most, 10**6) or self._cursor.advance(run.control, 1, ENDLESS)
        self.finished = self._cursor.finished
        return copies

    def _start(self, run: Run, most: int) -> list[Copy]:
        query = self._query
        if self._wish.method != "auto":
            return [] if self._wish.method == "search" else self._switch(run, choose(query, run, self._wish))
        copies: list[Copy] = []

        def delivers(effort: float) -> bool:
            copies.extend(self._cursor.advance(run.control, most - len(copies), int(min(effort, ENDLESS))))
            self.finished = self._cursor.finished
            return self.finished or len(copies) == most

        if delivers(2e6 + 20 * query.host.n):
            return copies
        counting_query = replace(query, goal="count")
        counting, tracing = self._proposal(counting_query, run), self._proposal(query, run)
        if counting and not copies and not (tracing and tracing.seconds < 3 * counting.seconds):
            if delivers(counting.seconds * _STEPS_A_SECOND):
                return copies
            if not copies and not query.total(run_proposal(counting_query, counting, run).tally):
                self.finished = True
                return []
        # A list that flows is left alone, however slowly it started.
        if tracing and not (copies and tracing.seconds > 10) and not delivers(tracing.seconds * _STEPS_A_SECOND):
            return self._switch(run, tracing)
        return copies

    def _proposal(self, query: Query, run: Run) -> Proposal | None:
        try:
            proposal = choose(query, run, self._wish)
        except LimitReached:
            return None
        return proposal if proposal.memory <= run.memory else None

    def _switch(self, run: Run, proposal: Proposal) -> list[Copy]:
        sampler = run_proposal(self._query, proposal, run)
        if self._query.goal == "list":
            self._numbered = sampler
            return []
        self.finished = True
        return list(sampler.draw(run, Random(0), 1))
