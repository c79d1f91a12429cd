"""Takes the graphs of the HOST argument by the quick route where it can, and singles out the rest."""

import os
import stat
import sys
import time
from collections.abc import Iterator
from typing import NamedTuple

from planarcount._batches.batch import Batch, Gathered, batches
from planarcount._batches.meaning import meaning_of
from planarcount._batches.prepared import Asked
from planarcount._batches.stream import Answered, Stream
from planarcount._cli.options import (
    Asking,
    Flags,
    each_within_limits,
    file_options,
    fresh_limits,
    note_place,
    run_options,
)
from planarcount._cli.spelling import Spelling
from planarcount._graph.bundle import Bundle
from planarcount._graph.graph import Stored
from planarcount._inputs.graph import Graph, as_public, stored_in
from planarcount._inputs.load import load_pieces
from planarcount._question.options import settings_of

_BY_NUMBER = Spelling("")


class Run(NamedTuple):
    """Successive graphs with their answers, and the seconds that each took on average."""

    answered: Answered
    seconds: float

    def spelling(self, i: int) -> Spelling:
        batch = self.answered.batch
        is_numbered = not isinstance(batch, Gathered) or isinstance(batch.names(i), range)
        return _BY_NUMBER if is_numbered else Spelling(as_public(batch.stored(i)))


class Single(NamedTuple):
    """The arguments for a graph that is answered alone, mostly by a `Question`."""

    host: Graph
    pattern: Graph | str
    options: Flags


class Turns:
    """The graphs in order, for one goal of the kernel, or for None if it has none such."""

    def __init__(self, flags: Flags, goal: int | None) -> None:
        self._flags, self._asking = flags, Asking(flags)
        self.pattern = self._asking.pattern
        is_plain = not (
            self._asking.names_vertices or flags["scheduler"] is not None or flags["checkpoint"] is not None
        )
        meaning = meaning_of(self._asking.common) if is_plain else None
        self._asked = None if goal is None or meaning is None else Asked(goal, meaning)
        self._limits: Flags = {}  # that have run since the last piece began to be read
        self._number = 0  # of the graphs before the batch

    def __iter__(self) -> Iterator[Run | Single]:
        flags = self._flags
        pattern = self.pattern if isinstance(self.pattern, str) else stored_in(self.pattern)
        # Limits hold for each graph from its reading on, so with them none is read early.
        ahead = _never_waits(flags["host"]) and flags["time_limit"] is None
        with run_options(flags) as self._run_options:
            self.stream = Stream(pattern, self._asked, settings_of(self._run_options(0) | fresh_limits(flags)))
            for batch in batches(self._pieces(), flags["directed"], ahead):
                started = time.monotonic()
                for turn in self.stream.answers(batch):
                    if isinstance(turn, int):
                        yield self._single(batch, turn)
                        note_place(None)
                    else:
                        yield Run(turn, (time.monotonic() - started) / len(turn.graphs))
                    started = time.monotonic()
                self._number += len(batch)

    def _pieces(self) -> Iterator[Stored | Bundle]:
        pieces = load_pieces(self._flags["host"], **file_options(self._flags))
        for piece, limits in each_within_limits(self._flags, pieces):
            self._limits = limits
            yield piece

    def single(self, run: Run, i: int) -> Single:
        """For a graph of the latest run that is to have a `Question` after all."""
        return self._single(run.answered.batch, i)

    def _single(self, batch: Batch, i: int) -> Single:
        host, number = as_public(batch.stored(i)), self._number + i
        note_place(host, number)
        limits = fresh_limits(self._flags) if i else self._limits
        return Single(host, self.pattern, self._asking.options(host) | self._run_options(number) | limits)


def _never_waits(host: str) -> bool:
    """Whether it is no pipe or terminal, on which the next graph may be long in coming."""
    try:
        return stat.S_ISREG((os.fstat(sys.stdin.fileno()) if host == "-" else os.stat(host)).st_mode)
    except (AttributeError, OSError, ValueError):
        return False
