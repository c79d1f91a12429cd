"""One pattern's answers for batch after batch, in order."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from planarcount._arrays import Longs
from planarcount._batches import alone, kernel
from planarcount._batches.batch import Batch, is_small
from planarcount._batches.meaning import budget_under, threads_under
from planarcount._batches.prepared import Asked, Prepared, prepare
from planarcount._graph.graph import Stored, may_be_swapped, warn_of_swap
from planarcount._question.copy import Copy
from planarcount._runtime import Settings

if TYPE_CHECKING:
    from planarcount._batches.weighing import Weighed


class Answered(NamedTuple):
    """Some successive graphs of a batch, with each one's route, and their rows of the kernel's answers."""

    batch: Batch
    graphs: range
    prepared: Prepared
    routes: list[int]
    cells: Longs

    def edges(self) -> tuple[list[int], Longs, Longs, Longs]:
        """By edge: the number of edges that each graph has, and all their tails, heads and rows."""
        batch = self.batch
        bounds = batch.start[batch.first[self.graphs.start : self.graphs.stop + 1]]
        slots = np.flatnonzero(batch.listed_slots(self.prepared.directed)[bounds[0] : bounds[-1]])
        lengths = np.diff(np.searchsorted(slots, bounds - bounds[0])).tolist()
        tails, heads = (ends[bounds[0] + slots].astype(np.int64) for ends in (batch.tails, batch.target))
        return lengths, tails, heads, self.cells[slots]


class Stream:
    """With nothing `asked`, it leaves every graph to a `Question`."""

    def __init__(self, pattern: str | Stored, asked: Asked | None, settings: Settings) -> None:
        self._pattern, self._asked = pattern, asked
        self._budget, self._threads = budget_under(settings), threads_under(settings)
        self._warned_of_swap = self._warned_of_labels = False

    @cached_property
    def prepared(self) -> Prepared | None:
        return prepare(self._pattern, self._asked) if self._asked and self._budget else None

    def answers(self, batch: Batch) -> Iterator[Answered | int]:
        """Runs of graphs as they are answered, a fraction of a second apart; and between them those that are not."""
        prepared = self.prepared if batch.small else None
        if prepared is None or prepared.alone:
            yield from range(len(batch))
            return
        hosts, suited = batch.marked(prepared.marking)
        if prepared.unlabelled and not self._warned_of_labels:
            self._warned_of_labels, suited = True, suited & (np.arange(len(batch)) > 0)
        if not suited.any():
            yield from range(len(batch))
            return
        rows = {kernel.BY_VERTEX: batch.first, kernel.BY_EDGE: batch.start[batch.first]}.get(prepared.goal)
        bounds = np.arange(len(batch) + 1) if rows is None else rows
        cells = np.zeros((bounds[-1], prepared.columns(int(batch.orders.max()))), np.int64)
        routes, begin = np.zeros(len(batch), np.uint8), 0
        while begin < len(batch):
            end = prepared.kernel.answer(hosts, begin, cells, routes, self._budget, self._threads)
            left = begin + np.flatnonzero((routes[begin:end] == kernel.GIVEN_UP) | ~suited[begin:end])
            for stop in [*left.tolist(), end]:
                if begin < stop:
                    self._warn_if_swapped(prepared, batch, slice(begin, stop))
                    own = cells[bounds[begin] : bounds[stop]]
                    yield Answered(batch, range(begin, stop), prepared, routes[begin:stop].tolist(), own)
                if stop < end:
                    yield stop
                begin = min(stop + 1, end)

    def weighed(self, host: Stored, options: Mapping[str, Any]) -> "Weighed | None":
        """For a graph that `answers` has left: its counts, if they have weights or factors and need no `Question`."""
        prepared = self._alone(host)
        return alone.weighed(host, prepared, options, self._budget) if prepared else None

    def listed(self, host: Stored) -> Iterator[Copy] | None:
        """The same for its copies."""
        prepared, keys = self._alone(host), None if isinstance(self._pattern, str) else self._pattern.names
        return alone.listed(host, prepared, keys, self._budget) if prepared else None

    def _alone(self, host: Stored) -> Prepared | None:
        return self.prepared if is_small(host) and self.prepared and self.prepared.alone else None

    def _warn_if_swapped(self, prepared: Prepared, batch: Batch, graphs: slice) -> None:
        if self._warned_of_swap:
            return
        if may_be_swapped(prepared.sized.smallest, batch.orders[graphs], batch.sizes[graphs]).any():
            self._warned_of_swap = True
            warn_of_swap()
