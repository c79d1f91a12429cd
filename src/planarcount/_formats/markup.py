"""Walking an XML file without building its tree, and without expanding any entity that it defines."""

import re
from collections.abc import Callable
from typing import NoReturn
from xml.parsers import expat

from planarcount._formats.source import MAX_DEPTH, Source
from planarcount._graph.listing import Listing
from planarcount._graph.names import real

Attributes = dict[str, str]


class Walker:
    """A subclass gives `root`, `start` and `end`, and fills `graphs`. Tags come without their namespace prefix."""

    root: str

    def __init__(self, source: Source) -> None:
        self.source = source
        self.graphs: list[Listing] = []
        self.path: list[str] = []
        self._pieces: list[str] = []
        self._parser = expat.ParserCreate("utf-8")
        self.skipped_lines = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        """`path` holds the open elements around this one."""
        raise NotImplementedError

    def end(self, tag: str, text: str) -> None:
        """`text` is what stands between the end tag and the tag before it."""
        raise NotImplementedError

    def feed(self, text: str) -> None:
        """Give the parser the whole text, or all of it that is not read in another way."""
        self.parse(text)

    def parse(self, text: str) -> None:
        self._parser.Parse(text, False)

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self.skipped_lines

    def refuse(self, cause: str) -> NoReturn:
        raise self.source.error(self.line, cause)

    def walk(self) -> list[Listing]:
        parser, text = self._parser, self.source.text.lstrip()
        self.skipped_lines = self.source.text.count(b"\n", 0, len(self.source.text) - len(text))
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._pieces.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._entity
        try:
            self.feed(text.decode())
            parser.Parse("", True)
        except expat.ExpatError as error:
            cut = self.path and not re.search(rb"</(?:\w+:)?%s\s*>\s*$" % self.root.encode(), text[-200:])
            mend = "the file is cut off" if cut else "mend it, or export it again"
            cause = f"broken XML ({expat.ErrorString(error.code)}); {mend}"
            raise self.source.error(error.lineno + self.skipped_lines, cause) from None
        if not self.graphs:
            raise self.source.error(None, "it has no <graph> element, so there is no graph to read")
        return self.graphs

    def _start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if not 0 < len(self.path) < MAX_DEPTH:
            self._check_depth(tag)
        self._pieces.clear()
        self.start(tag, attributes)
        self.path.append(tag)

    def _check_depth(self, tag: str) -> None:
        if not self.path and tag != self.root:
            self.refuse(f"expected <{self.root}>, but found <{tag:.40}>; name the right --format")
        if len(self.path) >= MAX_DEPTH:
            self.refuse(f"elements nest more than {MAX_DEPTH} deep, which is the limit; flatten the graph")

    def _end(self, _: str) -> None:
        self.end(self.path.pop(), "".join(self._pieces))
        self._pieces.clear()

    def _entity(self, name: str, *_: object) -> None:
        self.refuse(
            f"the XML entity {name!r:.40} is not expanded, as entities can grow without bound; write its text out"
        )


def _truth(text: str) -> bool:
    return ("false", "0", "true", "1").index(text.strip().lower()) > 1


_CONVERTERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte"), int),
    **dict.fromkeys(("float", "double"), real),
    "boolean": _truth,
}


def converted(text: str, kind: str) -> object:
    """An attribute's value. One that does not fit its declared type cannot change the graph, and stays text."""
    if len(text) > 600:  # no real number is as long, and converting takes time quadratic in the digits
        return text
    try:
        return _CONVERTERS.get(kind, str)(text) if text else None
    except ValueError:
        return text
