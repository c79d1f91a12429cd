"""Covers: windows of the host whose answers, each taken a whole number of times, make up the host's.

For a connected pattern the counts add. Otherwise the counting series multiply, so their logarithms add. Either way
the answer is a sum over connected clusters of the host, and a cover must count each cluster that matters once.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from planarcount._arrays import Ints, ints, offsets
from planarcount._goals import ByEdge, ByVertex
from planarcount._host import Host
from planarcount._job import Plain


@dataclass(frozen=True)
class Window:
    """`where` is plain data that the cover understands, and `places` lists it with the windows equal to it."""

    where: list[int]
    times: int
    vertices: int
    cost: float
    places: list[tuple[list[int], int]] = field(default_factory=list)

    @property
    def key(self) -> str:
        return "-".join(map(str, self.where))


class Cover(ABC):
    def __init__(self, host: Host) -> None:
        self.whole = host

    @abstractmethod
    def windows(self) -> list[Window]: ...

    @abstractmethod
    def host(self, where: Plain) -> Host: ...

    def orders(self, where: Plain) -> list[Ints] | None:
        """The elimination orders to try, if the cover knows better than the general search."""
        return None

    @abstractmethod
    def spread(self, windows: list[Window], counts: list[ByVertex]) -> ByVertex:
        """The host's counts by vertex, from those of the windows."""

    @abstractmethod
    def spread_edges(self, windows: list[Window], counts: list[ByEdge]) -> ByEdge:
        """The same by slot."""


class Whole(Cover):
    def windows(self) -> list[Window]:
        return [Window([0], 1, self.whole.n, 1.0)]

    def host(self, where: Plain) -> Host:
        return self.whole

    def spread(self, windows: list[Window], counts: list[ByVertex]) -> ByVertex:
        return counts[0]

    def spread_edges(self, windows: list[Window], counts: list[ByEdge]) -> ByEdge:
        return counts[0]


class Layers(Cover):
    """The paper's efficient inclusion-exclusion: windows `stride` layers apart, less their overlaps of span - 1 layers.

    Edges join equal or adjacent layers. The windows that hold a cluster are consecutive, so they outnumber the
    overlaps that hold it by one.
    """

    def __init__(self, host: Host, layer: Ints, span: int, stride: int) -> None:
        super().__init__(host)
        self._layer, self._span, self._stride = layer, span, stride
        self._starts = offsets(np.bincount(layer))

    @cached_property
    def _by_layer(self) -> Ints:
        return ints(np.argsort(self._layer, kind="stable"))

    def with_stride(self, stride: int) -> "Layers":
        other = Layers(self.whole, self._layer, self._span, stride)
        other._by_layer = self._by_layer
        return other

    def vertices(self, where: Plain) -> Ints:
        return self._by_layer[self._starts[where[0]] : self._starts[where[1]]]

    def host(self, where: Plain) -> Host:
        return self.whole.induced(self.vertices(where))

    def signed(self) -> list[tuple[list[int], int]]:
        """Each window as its first layer and the one past its last, with sign 1; and each overlap, with sign -1."""
        layers, overlap, found = len(self._starts) - 1, self._span - 1, []
        for first in range(0, max(layers - overlap, 1), self._stride):
            if first and overlap:
                found.append(([first, first + overlap], -1))
            found.append(([first, min(first + overlap + self._stride, layers)], 1))
        return found

    def size(self, where: Plain) -> int:
        return int(self._starts[where[1]] - self._starts[where[0]])

    def windows(self) -> list[Window]:
        alike: dict[bytes, list[tuple[list[int], int]]] = defaultdict(list)
        for where, sign in self.signed():
            alike[np.diff(self._starts[where[0] : where[1] + 1]).tobytes()].append((where, sign))
        equal: dict[object, list[tuple[list[int], int]]] = defaultdict(list)
        for profile, places in alike.items():
            for where, sign in places:
                equal[_digest(self.host(where)) if len(places) > 1 else (profile,)].append((where, sign))
        windows = []
        for places in equal.values():
            where, size = places[0][0], self.size(places[0][0])
            windows.append(Window(where, sum(sign for _, sign in places), size, size * (1.5 + places[0][1]), places))
        return windows

    def spread(self, windows: list[Window], counts: list[ByVertex]) -> ByVertex:
        total = np.zeros(self.whole.n, object)
        for window, own in zip(windows, counts, strict=True):
            for where, sign in window.places:
                total[self.vertices(where)] += own * sign
        return total

    def spread_edges(self, windows: list[Window], counts: list[ByEdge]) -> ByEdge:
        total = np.zeros(len(self.whole.target), object)
        for window, own in zip(windows, counts, strict=True):
            for where, sign in window.places:
                total[self.whole.induced_slots(self.vertices(where))[1]] += own * sign
        return total


def _digest(host: Host) -> bytes:
    from hashlib import sha256

    arrays = host.start, host.target, host.colour, host.kind, host.zone, host.forced
    numbers = host.vertex_weight, host.slot_weight, host.vertex_factor, host.slot_factor
    # The bytes of an array of Python ints are their addresses.
    spelled = [" ".join(map(hex, array.tolist())).encode() for array in numbers]
    return b"".join(sha256(data).digest() for data in [*(array.tobytes() for array in arrays), *spelled])
