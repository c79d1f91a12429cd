"""Hosts end to end, as the kernel takes them."""

import time
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, Longs, ints, offsets
from planarcount._batches import kernel
from planarcount._batches.marking import NO_MARKS, Marking
from planarcount._graph.bundle import MOST_GRAPHS, Bundle
from planarcount._graph.csr import Csr
from planarcount._graph.graph import OUT, Stored

_GATHERING_SECONDS = 0.05  # of reading, after which the graphs at hand are answered
_MOST_GATHERED = 1 << 16  # vertices


def is_small(graph: Stored) -> bool:
    return len(graph.csr.start) <= kernel.MOST_VERTICES + 1 and len(graph.csr.target) <= 2 * kernel.MOST_EDGES


def small_host(graph: Stored, marking: Marking, factors: Longs = kernel.NO_FACTORS) -> _native.SmallHosts | None:
    """One graph for the kernel; None if its marks need a `Question`."""
    marks, csr = marking.of_graph(graph), graph.csr
    return marks and _native.SmallHosts(kernel.Arrays(ints([0, csr.n]), csr.start, csr.target, *marks, factors))


class Batch(ABC):
    """Graph i has the rows from `first[i]` to `first[i + 1]`, whose targets count from its own first vertex.

    `small` says whether the kernel may take any of them.
    """

    def __init__(self, first: Ints, start: Ints, target: Ints, small: bool) -> None:
        self.first, self.start, self.target, self.small = first, start, target, small
        self.orders, self.sizes = np.diff(first), np.diff(start[first]) // 2
        self._marked: dict[Marking, tuple[_native.SmallHosts, Bools]] = {}
        self._listed_slots: dict[bool, Bools] = {}

    def __len__(self) -> int:
        return len(self.orders)

    @abstractmethod
    def stored(self, i: int) -> Stored:
        """One of them alone. Any warning about reading it comes now, if it has not yet."""

    @abstractmethod
    def names(self, i: int) -> Sequence[Hashable]: ...

    @abstractmethod
    def _marks(self, marking: Marking) -> tuple[Ints, Ints, Bools]: ...

    @abstractmethod
    def _arcs(self) -> Bools:
        """The slots whose arc leaves their row."""

    def listed_slots(self, directed: bool) -> Bools:
        """Those that stand for the edges, or for the arcs."""
        if directed not in self._listed_slots:
            self._listed_slots[directed] = self._arcs() if directed else self.tails < self.target
        return self._listed_slots[directed]

    def marked(self, marking: Marking) -> tuple[_native.SmallHosts, Bools]:
        """The hosts for the kernel, and which of them it may answer."""
        if marking not in self._marked:
            colours, kinds, suited = self._marks(marking)
            arrays = kernel.Arrays(self.first, self.start, self.target, colours, kinds)
            self._marked[marking] = _native.SmallHosts(arrays), suited
        return self._marked[marking]

    @cached_property
    def tails(self) -> Ints:
        """Each slot's row, counted as its target is."""
        own = np.arange(self.first[-1], dtype=np.int32) - np.repeat(self.first[:-1], self.orders)
        return np.repeat(own, np.diff(self.start))


class Bundled(Batch):
    def __init__(self, bundle: Bundle, directed: bool | None) -> None:
        self._bundle, self._directed = bundle, directed
        first, self._listed = bundle.first, np.diff(bundle.first_edge)
        shift = np.repeat(first[:-1], self._listed)
        whole = Csr.from_edges(int(first[-1]), bundle.tails + shift, bundle.heads + shift)
        super().__init__(first, whole.start, whole.target - np.repeat(first[:-1], np.diff(whole.start[first])), True)
        self._names = [range(bundle.lowest, bundle.lowest + n) for n in range(int(self.orders.max()) + 1)]
        self._orders: list[int] = self.orders.tolist()

    def stored(self, i: int) -> Stored:
        graph = Stored(self._bundle.listing(i))
        graph.warn_of_changes(self._directed)
        return graph if self._directed is None else graph.with_direction(self._directed)

    def names(self, i: int) -> Sequence[Hashable]:
        return self._names[self._orders[i]]

    def _marks(self, marking: Marking) -> tuple[Ints, Ints, Bools]:
        kinds = marking.of_plain_slots(len(self.target))
        if kinds is None:
            return NO_MARKS, NO_MARKS, np.zeros(len(self), bool)
        # Loops and parallel edges draw a warning, so such a graph is loaded alone.
        return NO_MARKS, kinds, self._listed == self.sizes

    def _arcs(self) -> Bools:
        return np.ones(len(self.target), bool)


class Gathered(Batch):
    def __init__(self, graphs: list[Stored]) -> None:
        """They are all small, or there is one."""
        self.graphs = graphs
        rows = [graph.csr for graph in graphs]
        if len(rows) == 1:
            super().__init__(ints([0, rows[0].n]), rows[0].start, rows[0].target, is_small(graphs[0]))
            return
        orders, slots = [csr.n for csr in rows], offsets([len(csr.target) for csr in rows])
        start = np.concatenate([*(csr.start[:-1] for csr in rows), slots[-1:]])
        start[:-1] += np.repeat(slots[:-1], orders)
        super().__init__(offsets(orders), start, np.concatenate([csr.target for csr in rows]), True)

    def stored(self, i: int) -> Stored:
        return self.graphs[i]

    def names(self, i: int) -> Sequence[Hashable]:
        return self.graphs[i].names

    def _marks(self, marking: Marking) -> tuple[Ints, Ints, Bools]:
        if not marking.has_marks:
            return NO_MARKS, NO_MARKS, np.array([marking.settles_direction(graph) for graph in self.graphs])
        found = list(map(marking.of_graph, self.graphs))
        suited = np.array([marks is not None for marks in found])
        colours, kinds = (
            _joined([NO_MARKS if marks is None else marks[i] for marks in found], lengths)
            for i, lengths in enumerate((self.orders, 2 * self.sizes))
        )
        return colours, kinds, suited

    def _arcs(self) -> Bools:
        return np.concatenate([graph.arcs for graph in self.graphs]) & OUT > 0


def _joined(parts: list[Ints], lengths: Ints) -> Ints:
    """A graph without marks, among others that have them, is not answered."""
    if not any(map(len, parts)):
        return NO_MARKS
    whole = [part if len(part) else np.zeros(n, np.int32) for part, n in zip(parts, lengths.tolist(), strict=True)]
    return np.concatenate(whole)


def batches(pieces: Iterator[Stored | Bundle], directed: bool | None, ahead: bool) -> Iterator[Batch]:
    """The graphs in order. Unless it may read `ahead`, it answers for each piece before it waits for the next.

    What `pieces` raises comes after the graphs before it.
    """
    held: list[Stored] = []
    vertices, due = 0, time.monotonic() + _GATHERING_SECONDS
    while True:
        try:
            piece = next(pieces, None)
        except Exception:
            if held:
                yield Gathered(held)
            raise
        joins = isinstance(piece, Stored) and is_small(piece)
        if isinstance(piece, Stored) and joins:
            held.append(piece)
            vertices += piece.csr.n
        is_full = len(held) >= MOST_GRAPHS or vertices >= _MOST_GATHERED or time.monotonic() >= due
        if held and (is_full or not joins or not ahead):
            yield Gathered(held)
            held, vertices, due = [], 0, time.monotonic() + _GATHERING_SECONDS
        if piece is None:
            return
        if not joins:
            yield Bundled(piece, directed) if isinstance(piece, Bundle) else Gathered([piece])
