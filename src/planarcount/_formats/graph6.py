"""nauty's graph6, sparse6 and digraph6: a graph a line, six bits a letter. One file may mix them."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Longs, ints
from planarcount._formats.bundles import six_bit_runs
from planarcount._formats.source import FENCE, Source
from planarcount._graph.bundle import MOST_GRAPHS, Bundle
from planarcount._graph.listing import Listing, check_size

_BANNER = re.compile(rb"(?:\xef\xbb\xbf)?(?:>>(?:graph|sparse|digraph)6<<)?")
_LINE = re.compile(rb"([:&]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def read_graph6(source: Source) -> Iterator[Listing | Bundle]:
    first = 0  # the line of the first graph
    for numbers, codes in _codes(source):
        first = first or numbers[0]
        place = partial(_place, source.name, numbers, first)
        for run in six_bit_runs(codes, place):
            yield _decode(codes[run], source, numbers[run], place(run)) if isinstance(run, int) else run
    if not first:
        raise source.error(None, "it is empty, so there is no graph to read")


read_sparse6 = read_digraph6 = read_graph6


def has_right_length(line: bytes, whole: bool) -> bool:
    """Whether the line is as long as the size at its start demands; or, if more of it may follow, no longer."""
    parts = _LINE.fullmatch(_BANNER.sub(b"", line, 1))
    if parts is None or parts[1] == b":":
        return parts is not None
    letters = _letters(parts[1], _order(parts[2]))
    return len(parts[3]) == letters or (not whole and len(parts[3]) < letters)


def _place(name: str, numbers: Sequence[int], first: int, i: int) -> str:
    return name if numbers[i] == first else f"{name}, line {numbers[i]}"


def _codes(source: Source) -> Iterator[tuple[Sequence[int], list[bytes]]]:
    """Some lines' numbers, and their graphs. Never none, and never more than have arrived."""
    read = 0
    for lines in _lines(source):
        for begin in range(0, len(lines), MOST_GRAPHS):
            codes = list(map(bytes.strip, lines[begin : begin + MOST_GRAPHS]))
            numbers: Sequence[int] = range(read + begin + 1, read + begin + len(codes) + 1)
            joined = b"".join(codes)
            if b">" in joined or not joined.isascii() or not all(codes):
                codes = [_BANNER.sub(b"", code, 1) for code in codes]
                numbers, codes = list(compress(numbers, codes)), list(filter(None, codes))
            if codes:
                yield numbers, codes
        read += len(lines)


def _lines(source: Source) -> Iterator[list[bytes]]:
    if source.is_decoded or source.wide_encoding() or FENCE.match(source.head(1)):
        yield source.text.split(b"\n")
        return
    begun = bytearray()
    for chunk in source.chunks():
        ended, is_ended, rest = chunk.rpartition(b"\n")
        if is_ended:
            ended = bytes(begun) + ended
            begun.clear()
            lines = ended.split(b"\n")
            yield [part for line in lines for part in line.rstrip().split(b"\r")] if b"\r" in ended else lines
        begun += rest
        source.check_length(len(begun))
    yield bytes(begun).removesuffix(b"\x1a").split(b"\r")


def _order(size: bytes) -> int:
    digits = size[{1: 0, 4: 1, 8: 2}[len(size)] :]
    return sum((digit - 63) << 6 * place for place, digit in enumerate(reversed(digits)))


def _letters(kind: bytes, n: int) -> int:
    return -(-(n * n if kind else n * (n - 1) // 2) // 6)


def _decode(code: bytes, source: Source, number: int, name: str) -> Listing:
    parts = _LINE.fullmatch(code)
    if parts is None:
        from planarcount._formats.rows import shown

        found = shown(code[:99].decode(errors="replace"))
        mend = "write whole graphs, without -i" if code.startswith(b";") else "give each graph a line to itself"
        raise source.error(number, f"expected graph6, sparse6 or digraph6, but found {found}; {mend}")
    kind, n, sixes = parts[1], _order(parts[2]), np.frombuffer(parts[3], np.uint8) - 63
    check_size(f"{source.name}, line {number}: the graph", n, 0)
    if kind == b":":
        if (edges := _sparse(n, sixes)) is None:
            raise source.error(
                number, f"the edges do not fit a graph with {n:,} vertices; the line is cut off or damaged"
            )
        return Listing(range(n), ints(edges[0]), ints(edges[1]), source=name)
    if len(sixes) != _letters(kind, n):
        cause = f"a graph with {n:,} vertices takes {_letters(kind, n):,} letters after its size, not {len(sixes):,}"
        raise source.error(number, f"{cause}; the line is cut off or damaged")
    filled = np.flatnonzero(sixes)
    letter, bit = np.nonzero(np.unpackbits(sixes[filled, None], axis=1)[:, 2:])
    places = 6 * filled[letter] + bit
    if len(places) and places[-1] >= (n * n if kind else n * (n - 1) // 2):
        raise source.error(number, "the last letter has bits past the end of the graph; the line is damaged")
    if kind:
        return Listing(range(n), ints(places // max(n, 1)), ints(places % max(n, 1)), True, True, source=name)
    columns = np.arange(n, dtype=np.int64)
    columns = columns * (columns - 1) // 2
    heads = np.searchsorted(columns, places, "right") - 1
    return Listing(range(n), ints(places - columns[heads]), ints(heads), source=name)


def _sparse(n: int, sixes: NDArray[np.uint8]) -> tuple[Longs, Longs] | None:
    """Each pair (b, x) adds b to the current vertex v, then moves v up to x or else gives the edge x, v."""
    width = max((n - 1).bit_length(), 1)
    bits = np.unpackbits(sixes[:, None], axis=1)[:, 2:].ravel()
    pairs = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    x = np.zeros(len(pairs), np.int64)
    for column in range(1, width + 1):
        x = 2 * x + pairs[:, column]
    # With the steps so far taken out, the current vertex is a running maximum.
    steps = np.cumsum(pairs[:, 0], dtype=np.int64)
    v = steps + np.maximum.accumulate(np.append(0, x - steps))[:-1]
    used = int(np.count_nonzero(np.maximum(v, x) < n))
    # Only padding may be left over: the rest of the last letter, or else ones, which may follow a single zero.
    rest = bits[used * (width + 1) :]
    if len(rest) >= 6 and not rest[1:].all():
        return None
    edges = x[:used] <= v[:used]
    return x[:used][edges], v[:used][edges]
