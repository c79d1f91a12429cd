"""plantri's planar_code: for each graph its size, then each vertex's neighbours from 1, closed by a zero."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Ints, ints
from planarcount._formats.bundles import planar_code_run
from planarcount._formats.source import Source
from planarcount._graph.builder import unanswered
from planarcount._graph.bundle import Bundle
from planarcount._graph.listing import Listing

_BANNER = re.compile(rb">>planar_code(?: (le|be))?<<")
# Under the plain banner nauty writes big-endian numbers, and most other programs little-endian ones.
_ORDERS = {b"le": "<", b"be": ">", None: "<>"}


class _Buffer:
    """The bytes that have arrived and are not yet used."""

    def __init__(self, source: Source) -> None:
        self._source, self._chunks = source, source.chunks()
        self.data = bytearray()

    def fill(self, size: int) -> bool:
        while len(self.data) < size and (chunk := next(self._chunks, None)):
            self.data += chunk
            self._source.check_length(len(self.data))
        return len(self.data) >= size


def read_planar_code(source: Source) -> Iterator[Listing | Bundle]:
    buffer, orders, graphs = _Buffer(source), "<>", 0
    while buffer.fill(1):
        # Joined files repeat the banner. No graph starts like it, since "p" is past the 62 vertices of ">".
        if buffer.data[0] == ord(">"):
            buffer.fill(len(b">>planar_code le<<"))
            if banner := _BANNER.match(bytes(buffer.data[:20])):
                orders = _ORDERS[banner[1]]
                del buffer.data[: banner.end()]
                continue
        bundle = planar_code_run(buffer.data, partial(_place, source.name, graphs))
        yield bundle or _next_graph(buffer, orders, source, graphs + 1)
        graphs += len(bundle) if bundle else 1
    if not graphs:
        raise source.error(None, "it is empty, so there is no graph to read")


def _place(name: str, before: int, i: int) -> str:
    return f"{name}, graph {before + i + 1}" if before + i else name


def _next_graph(buffer: _Buffer, orders: str, source: Source, number: int) -> Listing:
    # One zero byte announces two bytes for each number, and three announce four.
    width = 1 if buffer.data[0] else 4 if buffer.fill(3) and not any(buffer.data[:3]) else 2
    skip = 2 * width - 1
    cause = f"it ends inside graph {number}; the file is cut off, or is not planar_code"
    if not buffer.fill(skip):
        raise source.error(None, cause)
    kinds = dict.fromkeys(np.dtype(f"{order}u{width}") for order in orders)
    sizes = {kind: int(np.frombuffer(buffer.data[width - 1 : skip], kind)[0]) for kind in kinds}
    # Writers take wide numbers only when they must, so a size that narrower ones could hold is the less likely.
    narrow = 256 ** (width // 2)
    causes = []
    for kind, n in sorted(sizes.items(), key=lambda item: (item[1] < narrow, item[1])):
        numbers = _lists(buffer, skip, kind, n)
        if numbers is None:
            causes.append(cause)
        elif (arcs := _arcs(numbers, n)) is None:
            wrong = f"the lists of neighbours in graph {number} do not describe a graph with {n} vertices"
            causes.append(f"{wrong}; the file is damaged, or is not planar_code")
        else:
            del buffer.data[: skip + numbers.nbytes]
            tails, heads = arcs
            name = _place(source.name, number - 1, 0)
            return Listing(range(1, n + 1), tails[tails <= heads], heads[tails <= heads], source=name)
    raise source.error(None, causes[0])


def _lists(buffer: _Buffer, skip: int, kind: np.dtype[Any], n: int) -> NDArray[Any] | None:
    """The numbers up to the n-th zero, or as far as one that is no vertex. None if the file ends first."""
    window = 8 * n
    while True:
        held = min((len(buffer.data) - skip) // kind.itemsize, window)
        numbers = np.frombuffer(buffer.data[skip : skip + held * kind.itemsize], kind)
        ends = np.flatnonzero(numbers == 0)[:n]
        if len(ends) == n:
            return numbers[: ends[-1] + 1 if n else 0]
        if numbers.max(initial=0) > n:
            return numbers
        if not buffer.fill(skip + (held + 1) * kind.itemsize):
            return None
        window = max(window, 2 * held)


def _arcs(numbers: NDArray[Any], n: int) -> tuple[Ints, Ints] | None:
    if not n or numbers.max() > n:
        return None
    tails, heads = ints(np.cumsum(numbers == 0)[numbers > 0]), ints(numbers[numbers > 0]) - 1
    return None if unanswered(tails, heads).any() else (tails, heads)
