"""Copies one by one, from the cursor of `search` for each pattern in turn."""

from collections.abc import Iterator

from planarcount._errors import LimitReached
from planarcount._methods.base import Cursor, Unsuited
from planarcount._methods.members import Components, Member, Members
from planarcount._methods.search import routing
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query
from planarcount._samplers import Copy

_OPENING_STEPS = 100_000  # what it costs to make a pattern and its program


class ShapesCursor(Cursor):
    """`advance` raises `LimitReached` once the patterns that are left are too large."""

    def __init__(self, query: Query) -> None:
        self._query, self._members = query, Members(query)
        self._left: Iterator[tuple[int, Components]] | None = None
        self._open: tuple[Member, Cursor] | None = None
        self._finished = False
        self._limit = ""

    @property
    def finished(self) -> bool:
        return self._finished

    def advance(self, control: Control, most: int, effort: int) -> list[Copy]:
        copies: list[Copy] = []
        while len(copies) < most and effort > 0 and not self._finished and not self._limit:
            if self._open is None:
                self._open_next(control)
                effort -= _OPENING_STEPS + self._query.host.m
                continue
            member, cursor = self._open
            copies += member.subgraphs(cursor.advance(control, most - len(copies), effort))
            if not cursor.finished:
                break
            self._open = None
        if self._limit and not copies:
            raise LimitReached(f"listing cannot {self._limit}; try a smaller pattern, or a narrower host")
        return copies

    def _open_next(self, control: Control) -> None:
        self._members.watch(control)
        self._left = self._left or self._members.each(control)
        try:
            size, components = next(self._left)
        except StopIteration:
            self._finished = True
        except Unsuited as reason:
            self._limit = str(reason)
        else:
            member = Member(self._query, size, Pattern.union(components))
            self._open = (member, routing.cursor(member.query)) if member.query else None
