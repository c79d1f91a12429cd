"""Graphviz's DOT, with subgraphs as ends of edges, ports, and default attributes."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, filterfalse, pairwise, product
from operator import methodcaller
from typing import NoReturn

from planarcount._formats.declared import Declared
from planarcount._formats.rows import shown
from planarcount._formats.runs import Item
from planarcount._formats.source import MAX_DEPTH, Source
from planarcount._graph.attributes import Record
from planarcount._graph.listing import Listing
from planarcount._graph.names import typed

# Two subgraphs joined by an edge stand for all their pairs, so a short text can mean a vast graph.
MAX_IMPLIED_EDGES = 1_000_000

_TOKEN = re.compile(
    r"""(?:\s++|\#.*+|//.*+|/\*(?s:.*?)\*/)*+
    (?: (?P<mark>--|->|[][{}=;,:+<])
      | "(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
      | (?P<bare>-?(?:\.\d++|\d++(?:\.\d*+)?)(?![\w.])|(?:\w|[^\0-\x7f\s])++)
      | (?P<other>.|\Z) )""",
    re.VERBOSE,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}

_KEYWORD = rf"(?=[degnsDEGNS])(?i:{'|'.join(sorted(_KEYWORDS))})\b"
# A numeral or a word must not run on into what the parser would take as more of it.
_ID = rf'(?:-?[0-9]++(?:\.[0-9]++)?+(?=[\s,;=\][}}>-])|"[^"\\]*+"|(?!{_KEYWORD})[a-zA-Z_]\w*+(?![^\0-\x7f]))'
# The list of attributes, and then what shows that the statement is over.
_REST = rf"\s*+((?:\[\s*+(?:{_ID}\s*+=\s*+{_ID}\s*+[,;]?+\s*+)*+\])?+)\s*+(?:;\s*+|(?=[\w\"}}]))"
_NODE = Item(f"({_ID}){_REST}")
_EDGES = {directed: Item(rf"({_ID})\s*+{mark}\s*+({_ID}){_REST}") for directed, mark in ((False, "--"), (True, "->"))}
_SETTING = re.compile(rf"({_ID})\s*+=\s*+({_ID})")
_ANGLE = re.compile("[<>]")
_NAME, _END = "a name", "the end of the file"

Data = dict[str, object]


def read_dot(source: Source) -> Iterator[Listing]:
    parser = _Parser(source)
    graphs = [parser.graph()]
    while parser.kind != _END:
        graphs.append(parser.graph())
    return iter(graphs)


class _Tokens:
    """`kind` is the next token: a mark, a keyword, `_NAME` with its `value`, or `_END`."""

    def __init__(self, source: Source) -> None:
        self.source, self.text = source, source.text.decode()
        self.start = self.stop = 0
        self.kind = self.value = ""
        self.advance()

    def refuse(self, cause: str) -> NoReturn:
        raise self.source.error(self.text.count("\n", 0, min(self.start, len(self.text.rstrip()))) + 1, cause)

    def advance(self) -> None:
        found = _TOKEN.match(self.text, self.stop)
        assert found is not None and found.lastgroup is not None
        group = found.lastgroup
        self.start, self.stop, self.value = found.start(group), found.end(), found[group]
        if group == "quoted":
            self.kind = _NAME
            self.value = re.sub(r"\\(?s:.)", lambda pair: {'\\"': '"', "\\\n": ""}.get(pair[0], pair[0]), self.value)
        elif group == "bare":
            self.kind = self.value.lower() if self.value.lower() in _KEYWORDS else _NAME
        elif self.value == "<":
            self._markup()
        elif group == "mark" or not self.value:
            self.kind = self.value or _END
        elif self.value == '"':
            self.refuse("this quote never closes; the file is cut off, or a quote is missing")
        else:
            self.refuse(f"{shown(self.value)} is not DOT; put a name that has it in double quotes")

    def _markup(self) -> None:
        depth = 0
        for angle in _ANGLE.finditer(self.text, self.start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self.kind, self.value, self.stop = _NAME, self.text[self.start + 1 : angle.start()], angle.end()
                return
        self.refuse("this < never closes; the file is cut off, or a > is missing")

    def accept(self, *kinds: str) -> bool:
        if found := self.kind in kinds:
            self.advance()
        return found

    def expect(self, kind: str) -> str:
        value = self.value
        if not self.accept(kind):
            found = f"{_END}; it is cut off" if self.kind == _END else f"{shown(value)}; correct the statement"
            self.refuse(f"expected {kind if kind == _NAME else repr(kind)}, but found {found}")
        return value

    def name(self) -> str:
        pieces = [self.expect(_NAME)]
        while self.accept("+"):
            pieces.append(self.expect(_NAME))
        return "".join(pieces)


class _Parser(_Tokens):
    def graph(self) -> Listing:
        self.strict, self.directed = self.accept("strict"), self.accept("digraph")
        if not self.directed:
            self.expect("graph")
        if self.kind == _NAME:
            self.name()
        self.vertices: dict[str, Data | str] = {}  # attributes are text until they are needed
        self.edges, self.implied = Declared(self.source.name, self.directed), 0
        self.subgraphs: dict[str, dict[str, None]] = {}
        self.strict_edges: dict[object, int] = {}
        self._block({}, {}, 1)
        self.accept(";")
        self.edges.ids, self.edges.vertex_records = list(self.vertices), list(self.vertices.values())
        return self.edges.listing(parsers=(_record, _record))

    def _block(self, node: Data, edge: Data, depth: int) -> dict[str, None]:
        """The vertices in a pair of braces. Defaults that are set inside them end with them."""
        if depth > MAX_DEPTH:
            self.refuse(f"braces nest more than {MAX_DEPTH} deep, which is the limit; flatten the subgraphs")
        self.expect("{")
        node, edge = dict(node), dict(edge)
        members: dict[str, None] = {}
        while not self.accept("}"):
            if self.kind == _NAME and (names := self._run(node, edge)):
                members |= names if depth > 1 else {}
            elif self.kind in ("graph", "node", "edge"):
                defaults = {"node": node, "edge": edge}.get(self.kind, {})
                self.advance()
                defaults |= self._attributes()
            elif not self.accept(";"):
                members |= self._statement(node, edge, depth)
        return members

    def _run(self, node: Data, edge: Data) -> dict[str, None]:
        """Take the plain statements that start here, and return the vertices that they name."""
        start = self.start - (self.text[self.stop - 1] == '"')  # a token's start is past its quote
        if run := _EDGES[self.directed].run(self.text, start):
            tails, heads, texts = *map(_unquoted, run.columns[:2]), run.columns[2]
            ends = [*tails, *heads]
            ends[::2], ends[1::2] = tails, heads
            names = dict.fromkeys(ends)
            defaults = dict(node)
            self.vertices |= dict.fromkeys(filterfalse(self.vertices.__contains__, names), defaults)
            if self.strict or edge:
                for tail, head, text in zip(tails, heads, texts, strict=True):
                    self._edge(tail, head, edge, text)
            else:
                self.edges.tails += tails
                self.edges.heads += heads
                self.edges.edge_records += texts
        elif run := _NODE.run(self.text, start):
            listed = _unquoted(run.columns[0])
            names, statements = dict.fromkeys(listed), zip(listed, run.columns[1], strict=True)
            if not node and len(names) == len(listed) and self.vertices.keys().isdisjoint(names):
                self.vertices.update(statements)
            else:
                for name, text in statements:
                    self.vertices[name] = _updated(self.vertices.get(name, node), text)
        else:
            return {}
        self.stop = run.stop
        self.advance()
        return names

    def _statement(self, node: Data, edge: Data, depth: int) -> dict[str, None]:
        first = self.name() if self.kind == _NAME else None
        if first is not None and self.accept("="):
            self.name()
            return {}
        ends = [self._end(first, node, edge, depth)]
        while self.kind in ("--", "->"):
            if (self.kind == "->") != self.directed:
                self.refuse(
                    f"{self.kind} is for {'a graph' if self.directed else 'a digraph'}; change it, or the first word"
                )
            self.advance()
            ends.append(self._end(self.name() if self.kind == _NAME else None, node, edge, depth))
        data = self._attributes()
        if len(ends) == 1 and first is not None:
            for name in ends[0]:
                self.vertices[name] = _updated(self.vertices[name], data)
        for tails, heads in pairwise(ends):
            self.implied += max(len(tails) * len(heads) - 1, 0)
            if self.implied > MAX_IMPLIED_EDGES:
                self.refuse(
                    f"subgraphs stand for over {MAX_IMPLIED_EDGES:,} edges, which is the limit; use an edge list"
                )
            for tail, head in product(tails, heads):
                self._edge(tail, head, edge, data)
        return dict.fromkeys(chain.from_iterable(ends))

    def _edge(self, tail: str, head: str, defaults: Data, data: Data | str) -> None:
        records = self.edges.edge_records
        if self.strict:
            key = (tail, head) if self.directed or tail < head else (head, tail)
            place = self.strict_edges.setdefault(key, len(records))
            if place < len(records):
                records[place] = _updated(records[place], data)
                return
        self.edges.tails.append(tail)
        self.edges.heads.append(head)
        records.append(_updated(defaults, data) if defaults else data)

    def _end(self, name: str | None, node: Data, edge: Data, depth: int) -> list[str]:
        """The vertices at one end of an edge: a subgraph, or the names that start with `name`."""
        if name is None:
            title = self.name() if self.accept("subgraph") and self.kind == _NAME else None
            members = {} if title is None else self.subgraphs.setdefault(title, {})
            if self.kind == "{" or title is None:
                if self.kind != "{":
                    self.expect(_NAME)
                members |= self._block(node, edge, depth + 1)
            return list(members)
        names = []
        while True:
            names.append(name)
            self.vertices.setdefault(name, dict(node))
            while self.accept(":"):  # a port and a compass point only place the line's end
                self.name()
            if not self.accept(","):
                return names
            name = self.name()

    def _attributes(self) -> Data:
        data: Data = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                data[key] = typed(self.name()) if self.accept("=") else True
                self.accept(",", ";")
        return data


def _unquoted(names: Sequence[str]) -> Sequence[str]:
    return list(map(methodcaller("strip", '"'), names)) if '"' in "".join(names) else names


def _record(text: str) -> Data:
    return {key.strip('"'): typed(value.strip('"')) for key, value in _SETTING.findall(text)}


def _updated(old: Record | str, new: Data | str) -> Data | str:
    if not old:
        return new
    return {**(_record(old) if isinstance(old, str) else old), **(_record(new) if isinstance(new, str) else new)}
