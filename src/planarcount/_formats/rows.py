"""A text as rows of blank-separated tokens, held in arrays so that no reader loops over edges in Python."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from planarcount import _native
from planarcount._arrays import Bools, Floats, Ints, Longs, ints
from planarcount._errors import InputError
from planarcount._formats.source import Source
from planarcount._graph.names import FLOAT_DIGITS, INTEGER, real, typed

CUT_OFF = "the file is cut off, or the header is wrong"
_PADDED = -2
_IS_BLANK = bytes(bytes([byte]).isspace() for byte in range(256))  # a table for `translate`
# Lines that `typed` would each take for a number, and that have no exponent.
_PLAIN_NUMBERS = rb"(?:(?!-0\n)-?(?:0|[1-9][0-9]{0,99}+)(?:\.[0-9]*+)?+\n)*+"


class Rows:
    """Row i is line `lines[i]`, counted from 0, and has the `widths[i]` tokens from `starts[i]` on.

    `values` has each token's number, or a negative one if it is not plain digits. Rows whose first byte is one of
    `comments` are left out, and so are blank ones unless `blanks` is set.
    """

    def __init__(self, source: Source, comments: bytes, *, text: bytes | None = None, blanks: bool = False) -> None:
        self.source = source
        self._shared: dict[str, NDArray[Any]] = {}  # with every part
        self.text = source.text if text is None else text
        self.values, first, leads = _native.scan(self.text)
        skipped = np.zeros(256, bool)
        skipped[list(comments)] = True
        skipped[0] = not blanks
        kept = ~skipped[leads]
        self.lines = ints(np.flatnonzero(kept))
        self.starts: Longs = first[:-1][kept]
        self.widths = ints(np.diff(first)[kept])
        self.leads = leads[kept]

    def __len__(self) -> int:
        return len(self.lines)

    def part(self, which: slice | Bools | Longs) -> Self:
        part = object.__new__(type(self))
        vars(part).update(vars(self))
        part.lines, part.starts = self.lines[which], self.starts[which]
        part.widths, part.leads = self.widths[which], self.leads[which]
        return part

    @property
    def tokens(self) -> NDArray[Any]:
        """Every token as bytes. This is slow and large, so readers of plain numbers never ask for it."""
        if "tokens" not in self._shared:
            self._shared["tokens"] = np.array(self.text.split(), dtype=object)
        return self._shared["tokens"]

    def line(self, row: int) -> int:
        return int(self.lines[row]) + 1

    def words(self, row: int) -> list[str]:
        """The tokens of one row. It takes time in proportion to the row's place in the file."""
        line, size = int(self.lines[row]), 1 << 12
        while size < len(self.text) and self.text.count(b"\n", 0, size) <= line:
            size *= 8
        return [word.decode() for word in self.text[:size].split(b"\n", line + 1)[line].split()]

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(self.line(row), cause)

    def require(self, good: Bools, expected: str) -> None:
        """Refuse the first row that is not good."""
        if not good.all():
            row = int(np.argmin(good))
            raise self.error(row, f"expected {expected}, but found {shown(' '.join(self.words(row)))}")

    def require_count(self, promised: int, what: str) -> None:
        """Refuse any other number of rows than the header gave."""
        if len(self) > promised:
            cause = f"the header promises {promised:,} {what}, but there are {len(self):,}"
            raise self.error(promised, f"{cause}; correct the header, or remove the rest")
        if len(self) < promised:
            cause = f"the header promises {promised:,} {what}, but the file ends after {len(self):,}"
            raise self.source.error(self.text.rstrip().count(b"\n") + 1, f"{cause}; {CUT_OFF}")

    def header(self, row: int, skip: int, least: int, most: int, form: str) -> list[int]:
        """The whole numbers that follow the first `skip` words of a row."""
        if row >= len(self):
            raise self.source.error(self.text.rstrip().count(b"\n") + 1, f"the file ends before its header {form}")
        words = self.words(row)
        numbers = words[skip:]
        if not least <= len(numbers) <= most or not all(re.fullmatch("[0-9]{1,99}", word) for word in numbers):
            raise self.error(row, f"expected the header {form}, but found {shown(' '.join(words))}")
        return [int(word) for word in numbers]

    def numbers(self, places: Longs, what: str) -> Longs:
        """The whole numbers at these tokens, which may have leading zeros."""
        numbers = self.values[places]
        if len(numbers) and numbers.min() < 0:
            padded = numbers == _PADDED
            if padded.any():
                numbers[padded] = self.tokens[places[padded]].astype(np.int64)
            if numbers.min() < 0:
                row, word = self.locate(int(places[np.argmax(numbers < 0)]))
                raise self.error(row, f"expected {what}, but found {shown(word)}")
        return numbers

    def vertices(self, places: Longs, n: int, base: int) -> Ints:
        """The vertices at these tokens, which count from `base`, as numbers from 0."""
        span = f"from {base} to {n - 1 + base}"
        numbers = self.numbers(places, f"a vertex {span}")
        numbers -= base
        if len(numbers) and (numbers.min() < 0 or numbers.max() >= n):
            row, word = self.locate(int(places[np.argmax((numbers < 0) | (numbers >= n))]))
            cause = f"vertex {word} is out of range: the file has {n:,} vertices, numbered {span}"
            raise self.error(row, f"{cause}; correct the vertex or the header")
        return ints(numbers)

    def reals(self, places: Longs) -> Floats:
        numbers = self.values[places.ravel()].astype(np.float64)
        if (numbers < 0).any():
            words = tokens_at(self.text, places.ravel()).split()
            try:
                numbers = np.fromiter(map(float, words), np.float64, len(words))
            except ValueError:
                row, word = self.locate(int(places.flat[next(i for i, w in enumerate(words) if not is_real(w))]))
                raise self.error(row, f"expected a number, but found {shown(word)}") from None
        return numbers.reshape(places.shape)

    def spans(self, skip: int | Longs, lengths: Any, step: int = 1) -> tuple[Ints, Longs]:
        """From each row, `lengths` tokens `step` apart after the first `skip`: the row and the place of each."""
        owners = np.repeat(np.arange(len(self), dtype=np.int32), lengths)
        before = np.cumsum(lengths, dtype=np.int64) - lengths
        return owners, (self.starts + skip - step * before)[owners] + step * np.arange(len(owners))

    def distinct(self, places: Longs) -> tuple[list[str], Ints]:
        """The distinct tokens at these places as they first appear, and each place's number among them."""
        words = self.tokens[places].tolist()
        numbers = {word: number for number, word in enumerate(dict.fromkeys(words))}
        return [word.decode() for word in numbers], ints(list(map(numbers.__getitem__, words)))

    def locate(self, place: int) -> tuple[int, str]:
        """The row and the text of a token."""
        row = int(np.searchsorted(self.starts, place, "right")) - 1
        return row, self.words(row)[place - int(self.starts[row])]


def shown(text: str) -> str:
    """A piece of a file, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...") if text else "nothing"


def is_real(text: str | bytes) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def typed_names(names: Sequence[str]) -> Sequence[Hashable]:
    """Integers if every name is one, written in the one way that gives it back: 007 stays text."""
    return list(map(int, names)) if all(map(INTEGER.fullmatch, names)) else names


def plain_integers(texts: Sequence[Any]) -> Longs | None:
    """The numbers, if each text is plain digits with no leading zero. Much faster than a look at each."""
    try:
        joined = "\n".join(texts).encode("ascii")
    except (TypeError, UnicodeError):
        return None
    if joined.translate(None, b"0123456789") != b"\n" * (len(texts) - 1):
        return None
    values: Longs = _native.scan(joined)[0]
    return values if len(values) == len(texts) and values.min(initial=0) >= 0 else None


def typed_tokens(text: bytes, places: Longs, read: Callable[[bytes], str] = bytes.decode) -> list[object]:
    """The attribute at each of these tokens, where -1 stands for none. `read` must leave a plain number as it is.

    >>> typed_tokens(b"a 2.50\\n007 -3", np.array([3, 1])), typed_tokens(b"a 2.50\\n007 -3", np.array([2, -1, 1]))
    ([-3, 2.5], ['007', None, 2.5])
    """
    lines = tokens_at(text, places)
    if re.fullmatch(_PLAIN_NUMBERS, lines):
        numbers = lines.decode().split()
        decimal = float if max(map(len, numbers), default=0) <= FLOAT_DIGITS else real
        return [decimal(number) if "." in number else int(number) for number in numbers]
    tokens = lines.split(b"\n")[:-1]
    values = {token: typed(read(token)) for token in set(tokens)}
    return list(map(values.__getitem__, tokens))


def tokens_at(text: bytes, places: Longs) -> bytes:
    """A line for each of these tokens, where -1 stands for an empty one. The others never become objects."""
    padded = b" " + text + b" "
    blank = np.frombuffer(padded.translate(_IS_BLANK), bool)
    bounds = np.append(np.flatnonzero(blank[:-1] != blank[1:]), [0, 0])
    ends = bounds[1::2][places] + 1  # past the blank that follows
    sizes = ends - bounds[::2][places]
    stops = np.cumsum(sizes)
    letters = np.frombuffer(padded, np.uint8)[1:][np.arange(sizes.sum()) + np.repeat(ends - stops, sizes)]
    letters[stops - 1] = ord("\n")
    return bytes(letters)
