"""Where the copies of one query come from, for `find` and `matches`.

A cursor gives a small pattern's copies at once where they are plentiful. A hunt does so for large patterns, or proves
that there is none. Both can wander for ever. So they run for as long as counting would take, and if they have not
delivered by then, counting settles the matter.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import cache, partial
from math import inf
from random import Random
from typing import TYPE_CHECKING

from planarcount import _rates
from planarcount._errors import LimitReached
from planarcount._finding.check import Checker
from planarcount._finding.events import VISIT_SECONDS, Means, work_to_compile
from planarcount._goals import LIST, SAMPLE, TOTAL
from planarcount._job import Recipe, Run
from planarcount._methods.base import ENDLESS, Cursor, Proposal
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._samplers import Copy

if TYPE_CHECKING:
    from planarcount._finding.hunt import Hunt

_Batches = Iterator[list[Copy]]

_SMALL_PATTERN = 16  # vertices; up to here the cursor goes first, alone
# Its steps then: about what loading and starting a hunt would cost.
_HEAD_START, _HEAD_START_A_VERTEX = 2e6, 20
_BATCH_STEPS = 10**6  # after so many, the copies at hand are passed on
_STEPS_AN_EDGE = 5  # enough to grow a copy through the whole host
_TURN_SECONDS = 0.005  # of the hunt, and then of the cursor
_SPARE_TURNS = 5  # the cursor gets one of so many, while the hunt delivers or is far the likelier to
_BACKTRACKED_VERTICES = 40
_FLOWING = 64  # copies in one turn, after which the cursor goes on alone
_TRACING_DEAR = 3  # counting goes first only if tracing, which settles the matter too, costs this many times as much
_FLOW_SECONDS = 2.0  # a list that flows is not held up for planning until it has run so long
_REMEMBERED = 50_000  # copies; then the hunt ends, so that memory does not grow with the list
_REASON_SECONDS = 0.01  # for a better reason than that a search or a count found nothing


def checker_for(query: Query) -> Checker:
    if query.family.unnumbered:
        from planarcount._finding.subgraphs import SubgraphChecker

        return SubgraphChecker(query)
    return Checker(query)


class _Given:
    """The copies that a list gave before a source took over that has them all, and so would repeat them."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._identities: set[bytes] = set()
        self._sums: set[int] = set()  # of their vertices, which tell most other copies apart at little cost

    def __len__(self) -> int:
        return len(self._identities)

    def new(self, copies: list[Copy]) -> list[Copy]:
        if not self._identities:
            return copies
        identity = self._checker.identity
        return [copy for copy in copies if sum(copy[1]) not in self._sums or identity(copy) not in self._identities]

    def add(self, copies: list[Copy]) -> None:
        self._identities.update(map(self._checker.identity, copies))
        self._sums.update(sum(images) for _, images in copies)


class Copies:
    """Each copy once for a query with the goal `LIST`, and at least one for `SAMPLE`, if there is one.

    A `witness` is a copy that is known already.
    """

    def __init__(self, query: Query, planner: Planner, witness: Copy | None = None) -> None:
        self._query, self._planner = replace(query, embeddings=False), planner
        self._witness = witness if planner.automatic else None
        self._checker = checker_for(self._query)
        self._given = _Given(self._checker)
        self._cursor: Cursor | None = None
        self._batches: _Batches | None = None
        self._proof = self._unexplained = ""
        self.finished = False

    def more(self, run: Run, most: int) -> list[Copy]:
        """Some further copies, at most `most`; none only if there are no more."""
        if self._batches is None:
            self._means, self._batches = Means(run), self._all()
        self._means.run, self._most = run, most
        copies = next(filter(None, self._batches), [])
        self.finished = not copies
        self._checker.verify(copies)
        return copies

    def _all(self) -> _Batches:
        query, planner = self._query, self._planner
        if not planner.automatic:
            cursor = planner.cursor(query)
            yield from self._drained(cursor) if cursor else self._traced(planner.choose(query, self._means.run))
            return
        if self._witness:
            yield from self._noted([self._witness])
        if query.family.unnumbered:
            yield from self._subgraphs()
            return
        if query.trivial or query.family.vertices(query.family.sizes[0]) <= _SMALL_PATTERN:
            cursor = self._open_cursor()
            steps = int(_HEAD_START + _HEAD_START_A_VERTEX * query.host.n)
            copies = cursor.advance(self._means.run.control, self._most, steps)
            if cursor.finished or len(copies) == self._most:
                yield self._given.new(copies)
                yield from self._drained(cursor)
                return
            yield from self._noted(copies)
        yield from self._hunted()

    def _subgraphs(self) -> _Batches:
        """For an unnumbered family. Once the cursor has stalled for half the time of tracing, that takes over."""
        if not self._witness and (yield from self._first_subgraph()):
            return
        cursor, stalled = self._open_cursor(), 0.0
        tracing = cache(partial(self._proposal, self._query))
        while not cursor.finished and len(self._given) < _REMEMBERED:
            most = self._most
            try:
                copies = cursor.advance(
                    self._means.run.control, most, _BATCH_STEPS + self._query.host.m * _STEPS_AN_EDGE
                )
            except LimitReached:  # of the cursor
                yield from self._traced(tracing() or self._planner.choose(self._query, self._means.run))
                return
            yield from self._noted(copies)
            if len(copies) < most and not cursor.finished:
                stalled += _BATCH_STEPS * _rates.CURSOR_STEP_SECONDS
                if (proposal := tracing()) and stalled >= proposal.seconds / 2:
                    yield from self._traced(proposal)
                    return
        yield from self._drained(cursor)

    def _first_subgraph(self) -> Generator[list[Copy], None, bool]:
        """Gives a copy where that is quicker than by the cursor. Says whether there is none."""
        from planarcount._finding.spanning import best_spanning, is_greedy

        query, family = self._query, self._query.family
        if query.trivial:
            return False
        if is_greedy(query):
            if (copy := best_spanning(query, False, self._means.run.control)) is None:
                self._proof = "the edges that it may have leave the host in parts, or those that it must have clash"
                return True
            yield from self._noted([copy])
        elif family.assortment and family.fewest_vertices(family.sizes[0]) > _SMALL_PATTERN:
            from planarcount._finding.assorted import tried_copy

            tried = tried_copy(query, family.assortment, self._means)
            if isinstance(tried, str):
                self._proof = tried
                return True
            yield from self._noted([tried] if tried else [])
        return False

    def _open_cursor(self) -> Cursor:
        self._cursor = self._cursor or self._planner.cursor(self._query)
        assert self._cursor is not None, "auto has a method with a cursor"
        return self._cursor

    def _noted(self, copies: list[Copy]) -> _Batches:
        """Gives those that are new, and remembers them if more are asked for."""
        copies = self._given.new(copies)
        yield copies
        self._given.add(copies)

    def _hunted(self) -> _Batches:
        from planarcount._finding.hunt import Hunt

        hunt = Hunt(self._query.relaxed(), self._means)
        if (yield from self._race(hunt, hunt.patience)):
            return
        if self._given and (yield from self._race(hunt, _FLOW_SECONDS)):
            return
        counting_query = replace(self._query, goal=TOTAL)
        counting = None if self._given else self._proposal(counting_query)
        tracing = self._proposal(self._query)
        if counting and not (tracing and tracing.seconds < _TRACING_DEAR * counting.seconds):
            if (yield from self._race(hunt, counting.seconds / 2)):
                return
            run = self._means.run
            if not self._given and not self._query.total(
                self._planner.answer(TOTAL, counting_query, counting, run).tally
            ):
                self._unexplained = "an exact count gives 0"
                return
        if not (yield from self._race(hunt, tracing.seconds / 2 if tracing else inf)):
            yield from self._traced(tracing) if tracing else self._drained(self._open_cursor())

    def _race(self, hunt: "Hunt", seconds: float) -> Generator[list[Copy], None, bool]:
        """Gives the hunt and the cursor so long each, and the proofs all that they need. Says whether it is over."""
        end = hunt.seconds + seconds
        family, size = self._query.family, self._query.family.sizes[0]
        # Backtracking suits patterns that are small or rigid. Long chains and many components are neither.
        is_loose = family.vertices(size) > _BACKTRACKED_VERTICES and (family.chain or not family.connected)
        compiling = VISIT_SECONDS * work_to_compile(family.parts_at(size)) * (_SPARE_TURNS if is_loose else 1)
        turns, delivered = int(hunt.seconds / _TURN_SECONDS), -inf
        while (hunt.seconds < end or (hunt.proving and not self._given)) and len(self._given) < _REMEMBERED:
            if copy := hunt.advance(_TURN_SECONDS):
                known = len(self._given)
                yield from self._noted(self._checker.scales.sifted([copy]) if self._query.extras else [copy])
                delivered = hunt.seconds if len(self._given) > known else delivered
            if not hunt.sizes:
                self._proof = hunt.reason
                return True
            if hunt.seconds < (turns + 1) * _TURN_SECONDS:
                continue
            turns += 1
            is_spare = is_loose or hunt.seconds <= delivered + _SPARE_TURNS * _TURN_SECONDS
            is_due = not is_spare or turns % _SPARE_TURNS == 0
            if is_due and (self._cursor or hunt.seconds >= compiling):
                cursor, most = self._open_cursor(), min(self._most, _FLOWING)
                copies = cursor.advance(self._means.run.control, most, int(_TURN_SECONDS / _rates.CURSOR_STEP_SECONDS))
                yield from self._noted(copies)
                if cursor.finished or len(copies) == _FLOWING:
                    yield from self._drained(cursor)
                    return True
        return False

    def _drained(self, cursor: Cursor) -> _Batches:
        while not cursor.finished:
            control = self._means.run.control
            yield self._given.new(
                cursor.advance(control, self._most, _BATCH_STEPS) or cursor.advance(control, 1, ENDLESS)
            )
        self._unexplained = "a complete search finds none"

    def _traced(self, proposal: Proposal[Recipe]) -> _Batches:
        query, planner, means = self._query, self._planner, self._means
        if query.goal == SAMPLE:
            yield planner.answer(SAMPLE, query, proposal, means.run).draw(means.run, Random(0), 1)
            self._unexplained = "an exact count gives 0"
            return
        numbered, begin = planner.answer(LIST, query, proposal, means.run), 0
        while indices := range(begin, min(begin + self._most, numbered.total(means.run))):
            begin = indices.stop
            yield self._given.new(numbered.select(means.run, indices))

    def reason(self, run: Run) -> str:
        """Why there is no copy. A fact about the host says more than that a search or a count found none."""
        from planarcount._finding.facts import refuted

        if self._query.family.unnumbered:
            return self._proof or self._unexplained
        return self._proof or refuted(self._query.relaxed(), run, _REASON_SECONDS) or self._unexplained

    def _proposal(self, query: Query) -> Proposal[Recipe] | None:
        run = self._means.run
        try:
            proposal = self._planner.choose(query, run)
        except LimitReached:
            return None
        return proposal if proposal.memory <= run.memory else None
