"""Where the copies of one query come from, for `find` and `matches`.

A cursor gives copies at once where they are plentiful, and can wander for ever where they are few or none.
So it runs for as long as counting would take; if it has not delivered by then, counting settles the matter.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from random import Random

from planarcount import _rates
from planarcount._errors import LimitReached
from planarcount._goals import LIST, SAMPLE, TOTAL
from planarcount._job import Recipe, Run
from planarcount._methods.base import ENDLESS, Cursor, Proposal
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._samplers import Copy, NumberedSampler

# The cursor's steps before anything is planned: about what planning would cost.
_HEAD_START, _HEAD_START_A_VERTEX = 2e6, 20
_BATCH_STEPS = 10**6  # after so many, the copies at hand are passed on
_TRACING_DEAR = 3  # counting goes first only if tracing, which settles the matter too, costs this many times as much
_FLOW_SECONDS = 10  # a list that flows, however slowly it started, is not held up for longer than this


def _steps(proposal: Proposal[Recipe]) -> float:
    """What a cursor does in the time that this would take."""
    return proposal.seconds / _rates.CURSOR_STEP_SECONDS


class _Source(ABC):
    def __init__(self, query: Query, planner: Planner) -> None:
        self._query, self._planner = replace(query, embeddings=False), planner
        self._cursor = planner.cursor(self._query)
        self._started = self.finished = False

    def more(self, run: Run, most: int) -> list[Copy]:
        """Some further copies, at most `most`; none only if there are no more."""
        if not self._started:
            self._started = True
            copies = self._start(run, most)
            if copies or self.finished:
                return copies
        return self._go_on(run, most)

    @abstractmethod
    def _switch(self, run: Run, proposal: Proposal[Recipe]) -> list[Copy]:
        """Leaves the cursor for this proposal's answer. Returns the copies that are then at hand."""

    def _go_on(self, run: Run, most: int) -> list[Copy]:
        cursor = self._cursor
        assert cursor is not None, "a source with no cursor switches at its start"
        copies = cursor.advance(run.control, most, _BATCH_STEPS) or cursor.advance(run.control, 1, ENDLESS)
        self.finished = cursor.finished
        return copies

    def _start(self, run: Run, most: int) -> list[Copy]:
        if self._cursor is None:
            return self._switch(run, self._planner.choose(self._query, run))
        return self._race(self._cursor, run, most) if self._planner.automatic else []

    def _race(self, cursor: Cursor, run: Run, most: int) -> list[Copy]:
        query = self._query
        copies: list[Copy] = []

        def delivers(effort: float) -> bool:
            copies.extend(cursor.advance(run.control, most - len(copies), int(min(effort, ENDLESS))))
            self.finished = cursor.finished
            return self.finished or len(copies) == most

        if delivers(_HEAD_START + _HEAD_START_A_VERTEX * query.host.n):
            return copies
        counting_query = replace(query, goal=TOTAL)
        counting, tracing = self._proposal(counting_query, run), self._proposal(query, run)
        if counting and not copies and not (tracing and tracing.seconds < _TRACING_DEAR * counting.seconds):
            if delivers(_steps(counting)):
                return copies
            if not copies and not query.total(self._planner.answer(TOTAL, counting_query, counting, run).tally):
                self.finished = True
                return []
        if tracing is None or (copies and tracing.seconds > _FLOW_SECONDS):
            return copies
        return copies if delivers(_steps(tracing)) else self._switch(run, tracing)

    def _proposal(self, query: Query, run: Run) -> Proposal[Recipe] | None:
        try:
            proposal = self._planner.choose(query, run)
        except LimitReached:
            return None
        return proposal if proposal.memory <= run.memory else None


class OneCopy(_Source):
    """For a query with the goal `SAMPLE`."""

    def _switch(self, run: Run, proposal: Proposal[Recipe]) -> list[Copy]:
        sampler = self._planner.answer(SAMPLE, self._query, proposal, run)
        self.finished = True
        return sampler.draw(run, Random(0), 1)


class AllCopies(_Source):
    """For a query with the goal `LIST`."""

    _numbered: NumberedSampler | None = None
    _next = 0

    def _switch(self, run: Run, proposal: Proposal[Recipe]) -> list[Copy]:
        self._numbered = self._planner.answer(LIST, self._query, proposal, run)
        return []

    def _go_on(self, run: Run, most: int) -> list[Copy]:
        if self._numbered is None:
            return super()._go_on(run, most)
        indices = range(self._next, min(self._next + most, self._numbered.total(run)))
        self._next = indices.stop
        self.finished = len(indices) < most
        return self._numbered.select(run, indices)
