"""plantri's planar_code: for each graph its size, then each vertex's neighbours from 1, closed by a zero."""

import re
from collections.abc import Iterator

import numpy as np

from planarcount._arrays import ints
from planarcount._formats.source import Source
from planarcount._graph.builder import unanswered
from planarcount._graph.listing import Listing

_BANNER = re.compile(rb">>planar_code(?: (le|be))?<<")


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


def read_planar_code(source: Source) -> Iterator[Listing]:
    buffer, order, graphs = _Buffer(source), "<", 0
    while buffer.fill(1):
        # Joined files repeat the banner. No graph starts like it, since "p" is past the 62 vertices of ">".
        if buffer.data[0] == ord(">"):
            buffer.fill(len(b">>planar_code le<<"))
            if banner := _BANNER.match(bytes(buffer.data[:20])):
                order = ">" if banner[1] == b"be" else "<"
                del buffer.data[: banner.end()]
                continue
        graphs += 1
        yield _next_graph(buffer, order, source, graphs)
    if not graphs:
        raise source.error(None, "it is empty, so there is no graph to read")


def _next_graph(buffer: _Buffer, order: str, source: Source, number: int) -> Listing:
    wide = buffer.data[0] == 0  # a zero announces two bytes for each number
    kind, skip = np.dtype(f"{order}u2" if wide else "u1"), int(wide)
    cut_off = source.error(None, f"it ends inside graph {number}; the file is cut off, or is not planar_code")
    if not buffer.fill(skip + kind.itemsize):
        raise cut_off
    n = int(np.frombuffer(buffer.data[skip : skip + kind.itemsize], kind)[0])
    skip += kind.itemsize
    window = 8 * n
    while True:
        held = min((len(buffer.data) - skip) // kind.itemsize, window)
        numbers = np.frombuffer(buffer.data[skip : skip + held * kind.itemsize], kind)
        ends = np.flatnonzero(numbers == 0)[:n]
        if len(ends) == n:
            break
        if not buffer.fill(skip + (held + 1) * kind.itemsize):
            raise cut_off
        window = max(window, 2 * held)
    numbers = numbers[: ends[-1] + 1 if n else 0]
    del buffer.data[: skip + numbers.nbytes]
    tails, heads = ints(np.cumsum(numbers == 0)[numbers > 0]), ints(numbers[numbers > 0]) - 1
    if not n or heads.max(initial=0) >= n or unanswered(tails, heads).any():
        cause = f"the lists of neighbours in graph {number} do not describe a graph with {n} vertices"
        raise source.error(None, f"{cause}; the file is damaged, or is not planar_code")
    kept = tails <= heads
    name = source.name if number == 1 else f"{source.name}, graph {number}"
    return Listing(range(1, n + 1), tails[kept], heads[kept], source=name)
