"""Copies one by one, within a range of weights and with the forced edges."""

from collections.abc import Iterator

from planarcount._methods.base import Cursor
from planarcount._methods.search.listing import COMPILING_STEPS
from planarcount._methods.search.program import compiler_for
from planarcount._methods.search.terms import Booking, marks_for
from planarcount._methods.search.weighed import WeighedSearch, by_steps, by_trails
from planarcount._methods.search.weighed_planning import searchable_sizes
from planarcount._native import Control, Weighed
from planarcount._query import Query
from planarcount._samplers import Copy


def _searches(query: Query) -> Iterator[WeighedSearch | None]:
    """Where no weight keeps a trail from wandering off, its sizes come in bands that grow by half."""
    sizes, chain = searchable_sizes(query), query.family.chain
    while sizes:
        if chain:
            band = sizes if marks_for(query).limited else sizes[: sizes[0] // 2]
            yield by_trails(query, Booking.LIST, chain, band)
        else:
            band = sizes[:1]
            orders = compiler_for(query).orders(query.family.parts_at(sizes[0]), 1)[0]
            yield by_steps(query, Booking.LIST, sizes[0], orders)
        sizes = sizes[len(band) :]


class WeighedCursor(Cursor):
    def __init__(self, query: Query) -> None:
        self._searches = filter(None, _searches(query))
        self._open: tuple[WeighedSearch, Weighed] | None = None
        self._exhausted = False
        empty_copy = query.has_empty_copy and query.regions.accepts((0,) * len(query.regions))
        self._ready: list[Copy] = [(0, [])] if empty_copy else []

    @property
    def finished(self) -> bool:
        return self._exhausted and not self._ready

    def advance(self, control: Control, most: int, effort: int) -> list[Copy]:
        while not self._exhausted and len(self._ready) < most and effort > 0:
            if self._open is None:
                if (search := next(self._searches, None)) is None:
                    self._exhausted = True
                    break
                self._open = search, search.kernel()
                self._open[1].start(0, search.roots, 0, 1)
                effort -= COMPILING_STEPS * len(search.terms.least_rest)
            search, kernel = self._open
            before = kernel.work
            if kernel.run(control, most - len(self._ready), max(effort, 0)):
                self._open = None
            self._ready += search.copies(kernel.take()[2])
            effort -= kernel.work - before
        copies, self._ready = self._ready[:most], self._ready[most:]
        return copies
