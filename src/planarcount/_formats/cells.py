"""A table's cells, whatever separates and quotes them.

The text is rewritten so that each cell is one blank-separated token. Control bytes, which no text file holds,
stand in for what would split a cell or hide a row.
"""

import re
import unicodedata
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Longs
from planarcount._formats.headers import known_ends
from planarcount._formats.rows import Rows, shown
from planarcount._formats.source import Source
from planarcount._graph.attributes import Records

_SPECIAL, _STAND_INS = b' \t\n,;|#%"', b"\x01\x02\x03\x04\x05\x06\x07\x08\x0e"
_HIDE, _REVEAL = bytes.maketrans(_SPECIAL, _STAND_INS), bytes.maketrans(_STAND_INS, _SPECIAL)
_EMPTY = b"\x01"
_NUMBER = rb"-?\d++(?:[.,]\d++)*+"
# Rows in which a comma or tab is not what parts the two ends: "1 2 0,5", "0,0 0,1" and "a b 0,5".
_BLANK_PARTED = re.compile(rb"%s +%s(?:\s|$)|[^\s,;]+ +[^\s,;]+ +-?\d+,\d+$" % (_NUMBER, _NUMBER))
# R quotes every title and the name of every row, and leaves out the corner above those names.
_R_TABLE = re.compile(rb'\s*(?:"[^"\n]*"[ \t,;|]?){2,}+\n"[^"\n]*"[ \t,;|]')
_WHOLE_FLOAT = re.compile(r"[0-9]{1,15}\.0*|[0-9]\.[0-9]+[eE]\+(?:0[0-9]|1[0-4])")


class Cells(Rows):
    """The rows that are neither blank nor comments. `separator` is empty if blanks part the cells."""

    def __init__(self, source: Source) -> None:
        text = normalised(source.text)
        if declared := re.match(rb'(?i)"?sep=([,;|\t])"?[,;\t]*(?=\n)', text):
            text = text[declared.end() :]
        self.separator = declared[1] if declared else _separator(text, source.options.columns is not None)
        if b"//" in text:
            text = re.sub(rb"(?m)^[ \t]*//", b"#", text)
        if b"{" in text:
            text = _with_whole_dicts(text, self.separator)
        as_from_r = _R_TABLE.match(text)
        if b'"' in text:
            text = _unquoted(source, text, self.separator)
        text = _parted(text, self.separator) if self.separator else _without_remarks(text)
        super().__init__(source, b"#%", text=text)
        if as_from_r and len(self) > 1 and (self.widths[1:] == self.widths[0] + 1).all():
            super().__init__(source, b"#%", text=re.sub(rb"\A\s*", rb"\g<0>%s " % _EMPTY, text))

    def line(self, row: int) -> int:
        line = super().line(row)
        if b"\x03" not in self.text:
            return line
        return line + sum(earlier.count(b"\x03") for earlier in self.text.split(b"\n", line - 1)[:-1])

    def words(self, row: int) -> list[str]:
        return [revealed(word.encode()) for word in super().words(row)]

    def integers_in(self, column: int) -> Longs:
        """The values in this column, of the rows that reach it."""
        reach = self.widths > column
        return self.values[column:].take(self.starts if reach.all() else self.starts[reach])

    def integers(self, columns: tuple[int, int]) -> bool:
        """Whether these columns hold plain integers alone."""
        return all(self.integers_in(column).min(initial=0) >= 0 for column in columns)

    def column(self, column: int) -> list[str]:
        """The text in this column, which is empty in the rows that do not reach it."""
        needed = int((self.starts + self.widths).max(initial=0))  # a sample of rows needs only the start of the text
        if len(self._shared.get("cells", ())) <= needed:
            self._shared["cells"] = _first_cells(self.text, needed)
        cells: list[str] = self._shared["cells"][np.where(self.widths > column, self.starts + column, -1)].tolist()
        return cells

    def with_whole_floats(self) -> Self:
        """NumPy writes integers as floats. If the first two columns are so, all such columns get their values."""
        if self.widths.min() < 2 or self.values[self.starts[0]] >= 0 or not _WHOLE_FLOAT.fullmatch(self.words(0)[0]):
            return self
        whole = self.part(slice(None))
        whole.values = self.values.copy()
        for column in range(int(self.widths.min())):
            cells = self.column(column)
            numbers = np.array(cells, np.float64) if all(map(_WHOLE_FLOAT.fullmatch, cells)) else None
            if numbers is not None and not (numbers % 1).any():
                whole.values[self.starts + column] = numbers
            elif column < 2:
                return self
        return whole

    def table(self, width: int) -> Longs:
        """The values in the first columns, which every row must reach."""
        table: Longs = self.values[self.starts[:, None] + np.arange(width)]
        return table


def normalised(text: bytes) -> bytes:
    """Names that look the same are the same."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.decode()).replace("\N{NO-BREAK SPACE}", " ").encode()


def revealed(token: bytes) -> str:
    return token.translate(_REVEAL).decode().strip()


def _first_cells(text: bytes, number: int) -> NDArray[Any]:
    """So many cells of a table's `text`, and then an empty one."""
    cells = b"\0".join([*text.split(None, number)[:number], b""]).translate(_REVEAL).decode().split("\0")
    return np.array(list(map(str.strip, cells)), dtype=object)


def _separator(text: bytes, by_column: bool) -> bytes:
    sample = re.match(rb"(?:\s++|[#%].*+)*+((?:.*\n?){0,200})", text)
    assert sample is not None
    plain = re.sub(rb"""(?m)"[^"\n]*"|(?<=[ \t,;|])\{'.*|[ \t]#\s.*""", _masked, sample[1][: 1 << 15])
    lines = [line for line in map(bytes.strip, plain.split(b"\n")) if line and not line.startswith((b"#", b"%", b"//"))]
    for line in lines[:20]:
        for separator in (b"\t", b";", b"|", b","):
            if separator in line and known_ends([revealed(cell) for cell in line.split(separator)]):
                return separator
    if 2 * sum(_BLANK_PARTED.match(line) is not None for line in lines) > len(lines):
        return b""
    # Among equals the earlier wins: a comma is the likeliest to be part of a name or a number.
    separator = max((b"\t", b";", b"|", b","), key=lambda mark: sum(mark in line for line in lines))
    parted = [line for line in lines if separator in line]
    if not parted or len(parted) < sum(
        len(line.split()) > 1 for line in lines[-len(lines) // 2 :] if separator not in line
    ):
        return b""
    if separator == b"\t" and not by_column and not re.search(rb"\w>\w", plain):
        # Tabs that only line up columns may come in runs, or mixed with blanks. Glasgow's rows have empty cells.
        return separator if any(b" " in cell.strip() for line in parted for cell in line.split(b"\t")) else b""
    return separator


def _masked(found: re.Match[bytes]) -> bytes:
    return found[0][1:-1].translate(_HIDE) or _EMPTY if found[0].startswith(b'"') else b""


def _with_whole_dicts(text: bytes, separator: bytes) -> bytes:
    """networkx ends a row with a Python dict, which is one cell whatever it holds."""
    dicts = rb"(?m)(?<=[%s])\{'.*\}(?=[ \t]*$)" % re.escape(separator) if separator else rb"(?m)(?<=[ \t])\{'.*"
    return re.sub(dicts, lambda data: data[0].translate(_HIDE), text)


def _unquoted(source: Source, text: bytes, separator: bytes) -> bytes:
    edge = re.escape(separator) if separator else rb" \t"
    padding = b" *+" if separator else b""
    remark = rb"^[ \t]*+[#%].*" + (b"" if separator else rb"|(?<=[ \t])#.*")
    cell = rb'(?<![^%s\n])%s"((?:[^"]++|"")*+)("%s(?![^%s\n]))?' % (edge, padding, padding, edge)

    def hidden(found: re.Match[bytes]) -> bytes:
        if found[1] is None:
            return found[0]
        if found[2] is None:
            cause = f"the quote that opens {shown(found[0][:99].decode(errors='ignore'))} does not close with its cell"
            raise source.error(text.count(b"\n", 0, found.start()) + 1, f'{cause}; close it, and double any " within')
        return found[1].replace(b'""', b'"').translate(_HIDE) or (b"" if separator else _EMPTY)

    return re.sub(rb"(?m)%s|%s" % (remark, cell), hidden, text)


def _parted(text: bytes, separator: bytes) -> bytes:
    blanks = b" \t\v\f".replace(separator, b"")
    if any(blank in text for blank in blanks) and _is_padded(text, separator, blanks):
        padding = rb"[%s]" % blanks
        text = re.sub(
            rb"(?m)(?<![^%s\n])%s++|(?<!%s)%s++(?![^%s\n])" % (separator, *[padding] * 3, separator), b"", text
        )
    if separator + b"\n" in text or text.endswith(separator):
        text = re.sub(rb"(?m)(?<![%s])[%s]++$" % (separator, separator), b"", text)
    for _ in range(2):
        text = text.replace(separator * 2, separator + _EMPTY + separator)
    text = (_EMPTY if text.startswith(separator) else b"") + text.replace(b"\n" + separator, b"\n" + _EMPTY + separator)
    return text.translate(
        bytes.maketrans(blanks + separator, blanks.translate(_HIDE).replace(b"\v\f", b"\x01\x01") + b" ")
    )


def _is_padded(text: bytes, separator: bytes, blanks: bytes) -> bool:
    """Whether a cell starts or ends with a blank."""
    plain = b"\n" + text.translate(bytes.maketrans(blanks + separator, b" " * len(blanks) + b"\n")) + b"\n"
    return b" \n" in plain or b"\n " in plain


def _without_remarks(text: bytes) -> bytes:
    """Drop a comment that ends a row. In second place, `#name` could be a vertex, and is left to be judged."""
    if b" #" not in text and b"\t#" not in text:
        return text
    return re.sub(rb"(?m)^([ \t]*+[^\s#]\S*+(?:(?:[ \t]++[^\s#]\S*+)++|(?=[ \t]++#\s)))[ \t]++#.*", rb"\1", text)


def attribute_dicts(column: list[str]) -> Records:
    """networkx ends each row with the edge's attributes as a Python dict."""
    from ast import literal_eval

    def parsed(cell: str) -> dict[object, object]:
        try:
            value = literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", cell[:10_000]))
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            value = None
        return value if isinstance(value, dict) else {"label": cell}

    values = {cell: parsed(cell) for cell in set(column)}
    return Records(list(map(values.__getitem__, column)))
