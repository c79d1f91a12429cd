"""GML: nested lists of keys and values. Vertices are named by their ids, and `label` is an attribute."""

import html
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from planarcount._formats.declared import Declared
from planarcount._formats.rows import is_real, shown
from planarcount._formats.source import MAX_DEPTH, Source
from planarcount._graph.listing import Listing

_TOKEN = re.compile(r'(?:\s++|#.*+)*+("[^"]*+"|[][]|[^\s"\][]++|"|\Z)')
_KEY = re.compile(r"[^\W\d][\w.-]*")


@dataclass
class _List:
    line: int
    entries: list[tuple[str, object]] = field(default_factory=list)

    def lists(self, key: str) -> list["_List"]:
        return [value for name, value in self.entries if name.lower() == key and isinstance(value, _List)]

    def values(self) -> dict[str, object]:
        return {name: value for name, value in self.entries if not isinstance(value, _List)}


def read_gml(source: Source) -> Iterator[Listing]:
    top = _parse(source)
    if stray := top.lists("node") + top.lists("edge"):
        raise source.error(stray[0].line, "a node or edge stands outside 'graph [ ... ]'; a bracket above is misplaced")
    if not top.lists("graph"):
        raise source.error(1, "there is no 'graph [ ... ]', so this is not GML; name the right --format")
    return iter([_graph(source, graph) for graph in top.lists("graph")])


def _parse(source: Source) -> _List:
    text = source.text.decode()
    stack, key, line, counted = [_List(1)], None, 1, 0
    for found in _TOKEN.finditer(text):
        token = found[1]
        if not token:
            break
        line, counted = line + text.count("\n", counted, found.start(1)), found.start(1)
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token
        elif key is None or token in ("]", '"'):
            wanted = "a key" if key is None else f"a value for {shown(key)}"
            raise source.error(line, f"expected {wanted}, but found {shown(token)}; check the quotes and brackets")
        else:
            value = _List(line) if token == "[" else _value(token)
            stack[-1].entries.append((key, value))
            key = None
            if isinstance(value, _List):
                stack.append(value)
                if len(stack) > MAX_DEPTH:
                    raise source.error(line, f"brackets nest more than {MAX_DEPTH} deep, which is the limit")
    if key is not None or len(stack) > 1:
        unfinished = f"the bracket of line {stack[-1].line} closes" if key is None else f"{shown(key)} has a value"
        raise source.error(line, f"the file ends before {unfinished}; it is cut off")
    return stack[0]


def _value(token: str) -> object:
    if token[0] == '"':
        return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), token[1:-1])
    if re.fullmatch("[-+]?[0-9]{1,99}", token):
        return int(token)
    return float(token) if is_real(token) else token


def _graph(source: Source, block: _List) -> Listing:
    def take(item: _List, data: dict[str, object], key: str) -> Hashable:
        found = [(name, value) for name, value in item.entries if name.lower() == key]
        exact = [entry for entry in found if entry[0] == key] or found
        if len(exact) > 1 or any(isinstance(value, _List) for _, value in exact):
            raise source.error(item.line, f"this list needs one plain value for '{key}'; check its brackets")
        # As text, so that the id 7 and the source "7" meet.
        return str(data.pop(exact[0][0])) if exact else None

    graph = Declared(source, str(take(block, block.values(), "directed")).lower() in ("1", "true"))
    for key in ("node", "edge"):
        for item in block.lists(key):
            if inner := item.lists("node") + item.lists("edge") + item.lists("graph"):
                raise source.error(inner[0].line, f"this stands inside the {key} of line {item.line}; close that first")
            data = item.values()
            if key == "edge":
                graph.edge(take(item, data, "source"), take(item, data, "target"), None, data, item.line)
                continue
            for graphics in item.lists("graphics"):
                data.setdefault("pos", tuple(map(graphics.values().get, "xy")))
            graph.vertex(take(item, data, "id"), data, item.line)
    return graph.listing()
