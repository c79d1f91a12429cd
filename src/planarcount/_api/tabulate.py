"""Many hosts and many patterns, as arrays."""

import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import accumulate, pairwise
from typing import Any, Literal, Unpack, overload

import numpy as np

from planarcount._api.table_cells import cells_for, members_of
from planarcount._arrays import Wholes
from planarcount._batches import kernel
from planarcount._batches.batch import Batch, batches
from planarcount._batches.meaning import meaning_of
from planarcount._batches.prepared import Asked
from planarcount._batches.stream import Answered, Stream
from planarcount._errors import Error, InputError, LimitReached
from planarcount._graph import named
from planarcount._graph.bundle import Bundle
from planarcount._graph.graph import Stored
from planarcount._inputs.load import Loaded, is_file, is_name, load_pieces
from planarcount._planner import Planner
from planarcount._question.options import Options, checked, load_within, settings_of
from planarcount._runtime import CheckpointPart, RunningLimit, read_within

_GOALS = {"host": kernel.TOTAL, "vertex": kernel.BY_VERTEX, "edge": kernel.BY_EDGE}


@overload
def tabulate(
    hosts: Any, patterns: Iterable[Any], by: Literal["host"] = "host", orbits: bool = False, **options: Unpack[Options]
) -> Wholes: ...


@overload
def tabulate(
    hosts: Any, patterns: Iterable[Any], by: Literal["vertex", "edge"], orbits: bool = False, **options: Unpack[Options]
) -> list[Wholes]: ...


def tabulate(
    hosts: Any, patterns: Iterable[Any], by: str = "host", orbits: bool = False, **options: Unpack[Options]
) -> Wholes | list[Wholes]:
    """The counts as an array, with a row for each host and a column for each pattern. The options are those of `count`.

    `hosts` is an iterable of graphs, or a file of them. By "vertex" or "edge", the result is a list with an array for
    each host, whose rows follow `Graph.vertices` or `Graph.edges`. `orbits` then splits each pattern's column by the
    orbits of its vertices or edges, in the order of their first members.

    Arrays are int64, or of Python numbers where a count needs it. A time limit is for the whole call.

    >>> tabulate(["grid:3x3", "clique:4"], ["cycle:3", "cycle:4", "matching"]).tolist()
    [[0, 4, 131], [4, 3, 10]]
    >>> tabulate(["path:4"], ["path:3"], by="vertex", orbits=True)[0].tolist()
    [[1, 0], [1, 1], [1, 1], [1, 0]]
    """
    if not isinstance(by, str) or by not in _GOALS:
        raise InputError(f"by is 'host', 'vertex' or 'edge', not {by!r:.60}")
    if orbits and by == "host":
        raise InputError("orbits tell a copy's vertices or edges apart; add by='vertex' or by='edge'")
    table = _Table(patterns, _GOALS[by], bool(orbits), checked(options))
    arrays = [array for batch in table.batches(hosts) for array in table.arrays(batch)]
    if by != "host":
        return arrays
    return np.concatenate([np.zeros((0, len(table.patterns)), np.int64), *arrays])


class _Table:
    def __init__(self, patterns: Iterable[Any], goal: int, orbits: bool, options: Mapping[str, Any]) -> None:
        Planner(options)
        self._goal, self._orbits, self._settings = goal, orbits, settings_of(options)
        # Each host's run takes the options anew, and all share one clock.
        self._options = {name: list(value) if isinstance(value, Iterator) else value for name, value in options.items()}
        if self._settings.time_limit is not None:
            self._options["time_limit"] = RunningLimit(self._settings.time_limit)
        self._directed = options.get("directed")
        if self._directed not in (None, True, False):
            raise InputError(f"directed is True, False or None, not {self._directed!r}")
        if orbits and self._settings.checkpoint is not None:
            raise InputError("counts by orbit keep no checkpoint; leave it out")
        if _is_one_graph(patterns) or not isinstance(patterns, Iterable):
            raise InputError("patterns is a list of patterns; for one, write [pattern]")
        self.patterns = list(map(self._pattern, patterns))
        if not self.patterns:
            raise InputError("patterns is empty; give at least one")
        meaning = meaning_of(self._options)
        asked = None if meaning is None else Asked(goal, meaning, orbits)
        self._streams = [Stream(pattern, asked, self._settings) for pattern in self.patterns]
        self._done = 0  # hosts

    def _pattern(self, pattern: Any) -> str | Stored:
        if not is_name(pattern):
            return load_within(self._settings, pattern, self._directed, pattern=True)
        named.parse(pattern)
        if self._orbits:
            members_of(pattern)
        return str(pattern)

    def batches(self, hosts: Any) -> Iterator[Batch]:
        if not isinstance(hosts, str) and not is_file(hosts):
            if _is_one_graph(hosts) or not isinstance(hosts, Iterable):
                raise InputError("hosts is a list or another iterable of graphs, or a file; for one, write [host]")
            if isinstance(hosts, Mapping):
                raise InputError("hosts is a dict, whose keys would be taken as the graphs; give its values()")
            return batches(self._loaded(hosts), self._directed, ahead=True)
        return batches(self._read(load_pieces(hosts, directed=self._directed)), self._directed, ahead=True)

    def _loaded(self, hosts: Iterable[Any]) -> Iterator[Stored]:
        for number, host in enumerate(hosts):
            if isinstance(host, Loaded) and self._directed is None:
                yield host._stored
                continue
            with _placed(f"hosts[{number}]"):
                graph = load_within(self._settings, host, self._directed)
            yield graph

    def _read(self, pieces: Iterator[Stored | Bundle]) -> Iterator[Stored | Bundle]:
        """As elsewhere, a file's first graph is read under watch, and the others if there are limits."""
        settings = self._settings
        piece = read_within(settings, lambda: next(pieces, None))
        is_limited = settings.time_limit is not None or settings.memory_limit is not None
        while piece is not None:
            yield piece
            piece = read_within(settings, lambda: next(pieces, None)) if is_limited else next(pieces, None)

    def arrays(self, batch: Batch) -> list[Wholes]:
        """One for each host; or by host, one for them all."""
        columns = [self._column(batch, j) for j in range(len(self.patterns))]
        lengths = columns[0][0]
        for others, _ in columns:
            if others != lengths:
                number = self._done + next(i for i, length in enumerate(lengths) if length != others[i])
                cause = "direction counts for some patterns and not for others, so they have different edges"
                raise InputError(f"hosts[{number}]: {cause}; give directed=True or False")
        self._done += len(batch)
        whole = np.hstack([cells for _, cells in columns])
        if self._goal == kernel.TOTAL:
            return [whole]
        parts = [whole[begin:end] for begin, end in pairwise(accumulate(lengths, initial=0))]
        return list(map(_narrowed, parts)) if whole.dtype == object else parts

    def _column(self, batch: Batch, j: int) -> tuple[list[int], Wholes]:
        """Each host's number of rows, and all the rows, for one pattern."""
        lengths: list[int] = []
        blocks: list[Wholes] = []
        for turn in self._streams[j].answers(batch):
            own, cells = self._alone(batch, turn, j) if isinstance(turn, int) else self._rows(turn)
            lengths += own
            blocks.append(cells)
            if time.monotonic() >= self._settings.deadline:
                limit = f"the time limit of {float(self._settings.time_limit or 0):g} s was reached"
                raise LimitReached(f"{limit} after {self._done:,} hosts, so the table is unknown; allow more time")
        if len({block.shape[1] for block in blocks}) > 1:
            raise InputError(f"patterns[{j}] has other orbits where direction counts; give directed=True or False")
        return lengths, np.concatenate(blocks)

    def _rows(self, answered: Answered) -> tuple[list[int], Wholes]:
        graphs = answered.graphs
        if self._goal == kernel.BY_EDGE:
            lengths, _, _, cells = answered.edges()
            return lengths, cells
        if self._goal == kernel.TOTAL:
            return [1] * len(graphs), answered.cells
        return answered.batch.orders[graphs.start : graphs.stop].tolist(), answered.cells

    def _alone(self, batch: Batch, i: int, j: int) -> tuple[list[int], Wholes]:
        number, options, host = self._done + i, self._options, batch.stored(i)
        if weighed := self._streams[j].weighed(host, options):
            counts = [weighed.result] if self._goal == kernel.TOTAL else list(weighed.result.values())
            return [len(counts)], _narrowed(np.array(counts, object).reshape(-1, 1))
        if (path := self._settings.checkpoint) is not None:
            options = options | {"checkpoint": CheckpointPart(path, number * len(self.patterns) + j)}
        with _placed(f"hosts[{number}], patterns[{j}]"):
            cells = _narrowed(cells_for(host, self.patterns[j], self._goal, self._orbits, options))
        return [len(cells)], cells


@contextmanager
def _placed(place: str) -> Iterator[None]:
    try:
        yield
    except Error as error:
        raise type(error)(f"{place}: {error}") from None


def _is_one_graph(source: object) -> bool:
    """Those that could be taken for a list, or that are the likely slip."""
    return isinstance(source, str | Loaded) or is_file(source) or hasattr(source, "adj") or hasattr(source, "vcount")


def _narrowed(cells: Wholes) -> Wholes:
    """As int64, if every number is a whole one that fits."""
    fits = cells.dtype != object or all(type(number) is int and -(2**63) <= number < 2**63 for number in cells.flat)
    return cells.astype(np.int64) if fits else cells
