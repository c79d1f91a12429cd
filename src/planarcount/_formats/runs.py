"""Runs of plain items, read by one regular expression in place of a parser's loop.

Large files are made of millions of items of the simplest form. A reader tries for a run wherever an item may start,
and leaves all else to its parser, which alone reports errors. An expression accepts only what that parser would.
"""

import re
from dataclasses import dataclass
from itertools import accumulate, islice, takewhile
from operator import attrgetter, itemgetter, methodcaller

_LONGEST = 500  # items; with more matches alive at once, the garbage collector takes most of the time


@dataclass(frozen=True)
class Run:
    matches: list[re.Match[str]]

    @property
    def stop(self) -> int:
        return self.matches[-1].end()

    def column(self, group: int) -> list[str]:
        return list(map(itemgetter(group), self.matches))

    def lines(self, first: int) -> list[int]:
        """The line on which each item starts."""
        return list(accumulate(map(methodcaller("count", "\n"), self.column(0)[:-1]), initial=first))


class Item:
    """A form of item. Its expression has groups, and takes in the blanks that follow."""

    def __init__(self, expression: str) -> None:
        # The empty alternative matches where no item does, so that the search never skips anything.
        self._pattern = re.compile(f"{expression}|")

    def starts(self, text: str, start: int) -> bool:
        found = self._pattern.match(text, start)
        return found is not None and found.lastindex is not None

    def run(self, text: str, start: int) -> Run | None:
        matches = list(takewhile(attrgetter("lastindex"), islice(self._pattern.finditer(text, start), _LONGEST)))
        return Run(matches) if matches else None
