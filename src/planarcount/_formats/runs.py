"""Runs of plain items, read by one regular expression in place of a parser's loop.

Large files are made of millions of items of the simplest form. A reader tries for a run wherever an item may start,
and leaves all else to its parser, which alone reports errors. An expression accepts only what that parser would.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice, takewhile
from operator import attrgetter, itemgetter

_LONGEST = 500  # items; with more matches alive at once, the garbage collector takes most of the time


@dataclass(frozen=True)
class Run:
    """`columns` has, for each group of the expression, its text in each item."""

    item: "Item"
    text: str
    start: int
    stop: int
    columns: list[list[str]]

    def lines(self, first: int) -> list[Callable[[int], int]]:
        """For each item, the same function from an item's place in the run to its line. Only errors need it."""
        return [partial(self.item.line, self.text, self.start, first)] * len(self.columns[0])


class Item:
    """A form of item. Its expression has groups, and takes in the blanks that follow."""

    def __init__(self, expression: str) -> None:
        # The empty alternative matches where no item does, so that the search never skips anything.
        self._pattern = re.compile(f"{expression}|")

    def starts(self, text: str, start: int) -> bool:
        found = self._pattern.match(text, start)
        return found is not None and found.lastindex is not None

    def run(self, text: str, start: int) -> Run | None:
        if not (matches := self._matches(text, start)):
            return None
        columns = [list(map(itemgetter(group + 1), matches)) for group in range(self._pattern.groups)]
        return Run(self, text, start, matches[-1].end(), columns)

    def line(self, text: str, start: int, first: int, place: int) -> int:
        return first + text.count("\n", start, self._matches(text, start)[place].start())

    def _matches(self, text: str, start: int) -> list[re.Match[str]]:
        return list(takewhile(attrgetter("lastindex"), islice(self._pattern.finditer(text, start), _LONGEST)))
