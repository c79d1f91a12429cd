"""A file being read: opened, unpacked and decoded in this one place."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

from planarcount._errors import InputError, warn
from planarcount._graph import named

MAX_BYTES = 2 << 30
MAX_DEPTH = 100
# Graphs pack some tenfold, so a file that unpacks this far past this size holds something else.
MAX_EXPANSION, EXPANSION_FREE_BYTES = 200, 32 << 20

FENCE = re.compile(rb"(?m)^```[\w-]{0,20}\s*?$")  # around a file that was pasted from Markdown

_CHUNK = 1 << 20
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TEXT_BYTES = bytes([*range(9, 14), *range(32, 256)])
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file; save the sheet as CSV",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or pipe it in with zstdcat",
    b"\x93NUMPY": "a NumPy array; in Python, pass numpy.load(path)",
    b"%PDF-": "a PDF document, not a graph",
    b"\x89PNG": "a picture, not a graph",
    b"{\\rtf": "rich text; save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer; fetch the file itself with git lfs pull",
}


@dataclass(frozen=True)
class Options:
    """What the user said of a file. One `columns` serves host and pattern, so a pattern need not have them."""

    format: str | None = None
    columns: tuple[str | int, ...] | None = None
    header: bool | None = None
    encoding: str | None = None
    pattern: bool = False
    hydrogens: bool = False


def error_in(name: str, line: int | None, cause: str) -> InputError:
    return InputError(f"{name}{'' if line is None else f', line {line}'}: {cause}")


class _Stream(io.RawIOBase):
    """Bytes that can be looked at before they are read, even from a pipe."""

    def __init__(self, file: Any) -> None:
        self._read = getattr(file, "read1", file.read)
        self._ahead = b""
        self.taken = 0

    def readable(self) -> bool:
        return True

    def look(self, size: int) -> bytes:
        """All that has arrived, which is at least `size` bytes unless the file is shorter."""
        while len(self._ahead) < size and (more := self._read(_CHUNK)):
            self._ahead += more.encode(errors="surrogateescape") if isinstance(more, str) else more
        return self._ahead

    def read(self, size: int = -1) -> bytes:
        ahead = self.look(1)
        size = len(ahead) if size < 0 else min(size, len(ahead))
        self._ahead = ahead[size:]
        self.taken += size
        return ahead[:size]


class Source:
    """A reader takes one of `chunks`, `lines`, `data` and `text`."""

    def __init__(self, file: Any, name: str, options: Options, size: int = 0) -> None:
        self._file = file
        self.name, self.options, self._size = name, options, size
        self._given_as_text = isinstance(file, io.TextIOBase)
        self._packed = self._stream = _Stream(file)
        if options.encoding is not None:
            try:
                b"a".decode(options.encoding, "ignore")
            except (LookupError, ValueError, TypeError):
                raise InputError(f"unknown encoding {options.encoding!r}; try utf-8, cp1252 or shift_jis") from None
        for magic, module in _PACKERS.items():
            if self.head(1)[:1] == magic[:1] and self.head(len(magic)).startswith(magic):
                self._stream = _Stream(import_module(module).open(self._packed))
                break
        for magic, kind in _FOREIGN.items():
            if self.head(1).startswith(magic):
                raise InputError(f"{name} is {kind}")

    @property
    def suffix(self) -> str:
        stem, suffix = os.path.splitext(self.name.lower())
        return os.path.splitext(stem)[1] if suffix in _PACKED_SUFFIXES else suffix

    @property
    def path(self) -> str | None:
        """Where the bytes lie as they are read, for a library that opens files itself."""
        name = getattr(self._file, "name", None)
        is_plain = isinstance(self._file, io.BufferedReader) and self._stream is self._packed
        return os.path.abspath(name) if is_plain and isinstance(name, str) and os.path.isfile(name) else None

    @property
    def is_decoded(self) -> bool:
        """Whether `text` has taken the bytes."""
        return "text" in vars(self)

    def error(self, line: int | None, cause: str) -> InputError:
        return error_in(self.name, line, cause)

    def error_at(self, offset: int, cause: str) -> InputError:
        """An error at this byte of `text`."""
        return self.error(self.text.count(b"\n", 0, offset) + 1, cause)

    def head(self, size: int) -> bytes:
        with self._reading():
            return self._stream.look(size)

    def first_line(self, limit: int) -> bytes:
        """All that has arrived, once that holds a line end or `limit` bytes."""
        head = self.head(1)
        while b"\n" not in head and len(head) < limit and len(more := self.head(len(head) + 1)) > len(head):
            head = more
        return head

    def chunks(self) -> Iterator[bytes]:
        """The unpacked bytes, as they arrive."""
        while True:
            with self._reading():
                chunk = self._stream.read()
            if not chunk:
                return
            yield chunk

    def lines(self) -> Iterator[bytes]:
        """The lines, as they arrive. They are decoded only if the file's marks or the options ask for it."""
        if self.is_decoded or self.options.encoding or self.wide_encoding() or FENCE.match(self.head(1)):
            yield from self.text.split(b"\n")
            return
        begun = bytearray()
        for chunk in self.chunks():
            *ended, rest = chunk.split(b"\n")
            for line in ended:
                yield from (bytes(begun) + line).rstrip(b"\r").split(b"\r")
                begun.clear()
            begun += rest
            self.check_length(len(begun))
        yield from bytes(begun).removesuffix(b"\x1a").split(b"\r")

    def check_length(self, length: int) -> None:
        """Refuse to hold this many bytes at once, if they are too many."""
        self._check_size(length)
        if length > max(EXPANSION_FREE_BYTES, MAX_EXPANSION * self._packed.taken):
            cause = f"it unpacks to over {MAX_EXPANSION} times its size, which is the limit"
            raise self.error(None, f"{cause}; if it is a graph, unpack it first")

    def _check_size(self, size: int) -> None:
        if size > MAX_BYTES:
            raise self.error(None, f"it is larger than the limit of {MAX_BYTES >> 30} GiB; use a part")

    def data(self) -> bytes:
        self._check_size(self._size)
        whole = io.BytesIO()
        for chunk in self.chunks():
            whole.write(chunk)
            self.check_length(whole.tell())
        return whole.getvalue()

    @cached_property
    def text(self) -> bytes:
        """The whole file as UTF-8, with no byte-order mark, and with lines that end in a line feed alone."""
        encoding = self.wide_encoding()
        if encoding is None and self.options.encoding is None:
            self._refuse_binary(self.head(1)[:4096].replace(b"\x1a", b""))
        data = self.data()
        if encoding or self.options.encoding or not data.isascii():
            data = self._decode(data, encoding).replace("\ufeff", "").encode(errors="replace")
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        data = data.removesuffix(b"\x1a")
        self._refuse_binary(data)
        if FENCE.match(data):
            data = FENCE.sub(b"", data)
        return data

    def wide_encoding(self) -> str | None:
        """UTF-16 or UTF-32, if a byte-order mark or the zero bytes among the first letters show it."""
        head = self.head(2)[:64]
        for mark, encoding in _MARKS.items():
            if head.startswith(mark):
                return encoding
        for encoding, letters in (("utf-16-le", rb"([\t-\xff]\0){3}"), ("utf-16-be", rb"(\0[\t-\xff]){3}")):
            if re.match(letters, head):
                return encoding
        return None

    def _decode(self, data: bytes, marked: str | None) -> str:
        declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", data[:200])
        encoding = marked or self.options.encoding or (declared[1].decode() if declared else None)
        # A declaration that could be read as ASCII is wrong if it claims a wide encoding.
        stale = declared and not self.options.encoding and declared[1].lower().startswith(b"utf")
        if self._given_as_text or stale or data.startswith(codecs.BOM_UTF8):
            encoding = None
        try:
            return data.decode(encoding or "utf-8")
        except LookupError:
            raise self.error(1, f"unknown encoding {encoding!r}; name the right one with --encoding") from None
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding:
            raise self.error(line, f"this is not {encoding} text; the file is cut off, or needs another --encoding")
        self._refuse_binary(data)
        # Every single-byte code page gives the same graph; only the spelling of names depends on the guess.
        warn(f"{self.name}, line {line}: not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")
        table = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
        return data.decode(errors="surrogateescape").translate(table)

    def _refuse_binary(self, data: bytes) -> None:
        if stray := data.translate(None, _TEXT_BYTES):
            line = data.count(b"\n", 0, data.index(stray[0])) + 1
            cause = f"byte {stray[0]:#04x} is not text, so this is a binary or damaged file"
            raise self.error(line, f"{cause}; save the graph in a text format, such as an edge list")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except EOFError:
            raise self.error(None, "the compressed file is cut off; fetch or pack it again") from None
        except Exception as error:
            # The unpackers' errors have no base in common, and their modules load only on need.
            if not isinstance(error, OSError | UnicodeError) and type(error).__module__ not in ("zlib", "_lzma"):
                raise
            raise self.error(None, f"it cannot be read ({error}); the file may be damaged") from None


@contextmanager
def opened(file: Any, options: Options) -> Iterator[Source]:
    """The source for a path, "-" or an open file. Only a file that is opened here is closed here."""
    with ExitStack() as stack:
        if isinstance(file, str) and file == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed; give a file")
            yield Source(getattr(sys.stdin, "buffer", sys.stdin), "standard input", options)
        elif hasattr(file, "readline"):
            name = getattr(file, "name", None)
            yield Source(file, name if isinstance(name, str) and name else "the file", options)
        else:
            name = os.fsdecode(file)
            try:
                handle = stack.enter_context(open(os.path.expanduser(name), "rb"))
            except FileNotFoundError:
                raise InputError(_missing(name, may_be_named=isinstance(file, str))) from None
            except IsADirectoryError:
                raise InputError(f"{name} is a folder; give one of the files in it") from None
            except (OSError, ValueError) as error:
                raise InputError(f"{name:.200} cannot be opened: {getattr(error, 'strerror', error)}") from None
            yield Source(handle, name, options, os.fstat(handle.fileno()).st_size)


def _missing(name: str, may_be_named: bool) -> str:
    import difflib
    from pathlib import Path

    if "://" in name:
        return f"{name} is an address, not a file; download it first"
    path = Path(name)
    try:
        siblings = os.listdir(path.parent)
    except OSError:
        return f"{name}: no such file, and no folder {path.parent}"
    close = [other for other in siblings if other.lower().startswith(path.name.lower() + ".")]
    close = close or difflib.get_close_matches(path.name, siblings, 1, 0.75)
    if may_be_named and not re.search(r"[/\\.]", name) and (":" in name or not close):
        return f"{name}: no such file or named graph; {named.suggestion(name)}"
    return f"{name}: no such file" + (f"; did you mean {path.parent / min(close)}?" if close else "")
