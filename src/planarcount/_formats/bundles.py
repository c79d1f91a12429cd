"""Decodes many small graphs at once. It takes only what is plainly right; the readers explain the rest."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Bools, Ints, Longs, ints, offsets
from planarcount._graph.builder import unanswered
from planarcount._graph.bundle import FEWEST_GRAPHS, MOST_GRAPHS, Bundle

Place = Callable[[int], str]
# The lines that are wrong, and for each edge its line and its ends.
_Decoded = tuple[Longs, Longs, Longs, Longs]

_MOST_VERTICES = 512  # a larger graph repays a decoding of its own
_MOST_LETTERS = 1 << 15  # as does a longer line
_WINDOW = 1 << 17  # bytes of planar_code
_FIRST_LETTER, _FULL = ord("?"), 63
_COLON = (ord(":") - _FIRST_LETTER) % 256
_BITS = np.unpackbits(np.arange(64, dtype=np.uint8)[:, None], axis=1)[:, 2:].astype(bool)


def six_bit_runs(codes: list[bytes], place: Place) -> Iterator[Bundle | int]:
    """Lines of graph6 and sparse6, none empty, as bundles; and in their order, the numbers of those left out."""
    if len(codes) < FEWEST_GRAPHS:
        yield from range(len(codes))
        return
    right, orders, sizes, tails, heads = _six_bit_graphs(codes)
    first_edge, begin = offsets(sizes), 0
    for end in [*np.flatnonzero(~right).tolist(), len(codes)]:
        if begin < end:
            edges, own = slice(first_edge[begin], first_edge[end]), partial(_shifted, place, begin)
            yield Bundle(orders[begin:end], sizes[begin:end], tails[edges], heads[edges], 0, own)
        if end < len(codes):
            yield end
        begin = end + 1


def _shifted(place: Place, by: int, i: int) -> str:
    return place(by + i)


def _six_bit_graphs(codes: list[bytes]) -> tuple[Bools, Longs, Longs, Ints, Ints]:
    """Which lines are right, their vertices and edges, and the edges' ends, line after line."""
    bounds = offsets(np.fromiter(map(len, codes), np.int64, len(codes))).astype(np.int64)
    sixes = np.frombuffer(b"".join(codes) + b"????", np.uint8) - np.uint8(_FIRST_LETTER)
    sparse = sixes[bounds[:-1]] == _COLON
    size = sixes[(bounds[:-1] + sparse)[:, None] + np.arange(4)].astype(np.int64)
    is_long = size[:, 0] == _FULL
    orders = np.where(is_long, size[:, 1] << 12 | size[:, 2] << 6 | size[:, 3], size[:, 0])
    body = bounds[:-1] + sparse + 1 + 3 * is_long
    letters = bounds[1:] - body
    right = np.add.reduceat(sixes > _FULL, bounds[:-1], dtype=np.int64) == sparse
    right &= (orders <= _MOST_VERTICES) & (letters >= 0) & (letters <= _MOST_LETTERS)
    right &= sparse | (letters == (orders * (orders - 1) // 2 + 5) // 6)
    found = [_dense(sixes, bounds, body, orders, right & ~sparse)]
    # Lines of sparse6 are decoded as the rows of a matrix, if their numbers are as wide and their lengths alike.
    groups = np.maximum(np.frexp(np.maximum(orders - 1, 0))[1], 1) << 8 | np.frexp(letters)[1]
    for group in set(groups[right & sparse].tolist()):
        rows = np.flatnonzero(right & sparse & (groups == group))
        places = np.minimum(body[rows, None] + np.arange(letters[rows].max()), len(sixes) - 1)
        bits = np.take(_BITS, sixes[places], axis=0, mode="clip").reshape(len(rows), -1)
        wrong, lines, tails, heads = _sparse(bits, orders[rows], letters[rows], group >> 8)
        found.append((rows[wrong], rows[lines], tails, heads))
    wrong, lines, tails, heads = map(np.concatenate, zip(*found, strict=True))
    right[wrong] = False
    in_order = np.argsort(lines, kind="stable") if len(found) > 1 else slice(None)
    return right, orders, np.bincount(lines, minlength=len(codes)), ints(tails[in_order]), ints(heads[in_order])


def _dense(sixes: NDArray[np.uint8], bounds: Longs, body: Longs, orders: Longs, chosen: Bools) -> _Decoded:
    """The `chosen` lines of graph6, whose edges start at `body`."""
    filled = np.flatnonzero(sixes[: bounds[-1]])
    line = np.repeat(np.arange(len(body)), np.diff(np.searchsorted(filled, bounds)))
    kept = chosen[line] & (filled >= body[line])
    filled, line = filled[kept], line[kept]
    ones = np.flatnonzero(np.unpackbits(sixes[filled] << np.uint8(2)).view(bool))
    letter = ones >> 3
    lines, places = line[letter], (6 * (filled - body[line]))[letter] + (ones & 7)
    most = int(orders[chosen].max(initial=0)) + 4  # the last letter may have bits past the end of the graph
    heads, tails = np.nonzero(np.tri(most, k=-1, dtype=bool))
    heads = heads[places]
    return lines[heads >= orders[lines]], lines, tails[places], heads


def _sparse(bits: Bools, orders: Longs, letters: Longs, width: int) -> _Decoded:
    """As the reader's `_sparse`, for a matrix of lines. What follows a line in its row is ignored."""
    most = bits.shape[1] // (width + 1)
    pairs = bits[:, : most * (width + 1)].reshape(len(bits), most, width + 1)
    x = np.zeros(pairs.shape[:2], np.int64)
    for column in range(1, width + 1):
        x = 2 * x + pairs[:, :, column]
    steps = np.cumsum(pairs[:, :, 0], axis=1, dtype=np.int64)
    jumps = np.concatenate((np.zeros((len(bits), 1), np.int64), x - steps), axis=1)
    v = steps + np.maximum.accumulate(jumps, axis=1)[:, :-1]
    used = (np.maximum(v, x) < orders[:, None]) & (np.arange(most) < (6 * letters // (width + 1))[:, None])
    edges = used & (x <= v)
    wrong = np.flatnonzero(6 * letters - used.sum(axis=1) * (width + 1) >= 6)
    return wrong, np.nonzero(edges)[0], x[edges], v[edges]


def planar_code_run(data: bytearray, place: Place) -> Bundle | None:
    """Takes from the start of `data` the whole graphs that have one byte for each number, if there are several."""
    window = bytes(data[:_WINDOW]) if data[0] else b""
    numbers = np.frombuffer(window, np.uint8)
    zeros, starts, closed = np.flatnonzero(numbers == 0).tolist(), [0], 0
    while len(starts) <= MOST_GRAPHS and (at := starts[-1]) < len(window):
        closed += window[at]
        if not window[at] or closed > len(zeros) or window.startswith(b">>p", at):
            break
        starts.append(zeros[closed - 1] + 1)
    if len(starts) <= FEWEST_GRAPHS:
        return None
    orders = numbers[starts[:-1]].astype(np.int64)
    lists = np.delete(numbers[: starts[-1]], starts[:-1])
    tails, heads = ints(np.cumsum(lists == 0)[lists > 0]), ints(lists[lists > 0]) - 1
    graphs = np.repeat(np.arange(len(orders)), orders)[tails]
    first = offsets(orders)[graphs]
    wrong = heads >= orders[graphs]
    wrong |= unanswered(tails, np.where(wrong, tails, heads + first))
    count = int(graphs[wrong].min(initial=len(orders)))
    if not count:
        return None
    tails -= first
    kept = (tails <= heads) & (graphs < count)
    del data[: starts[count]]
    return Bundle(orders[:count], np.bincount(graphs[kept], minlength=count), tails[kept], heads[kept], 1, place)
