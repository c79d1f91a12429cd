"""GML: nested lists of keys and values. Vertices are named by their ids, and `label` is an attribute."""

import html
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace

from planarcount._formats.declared import Declared
from planarcount._formats.rows import shown
from planarcount._formats.runs import Item
from planarcount._formats.source import MAX_DEPTH, Source
from planarcount._graph.attributes import Record
from planarcount._graph.listing import Listing, warn_of_aliases
from planarcount._graph.names import real

_TOKEN = re.compile(r'(?:\s++|#.*+)*+("[^"]*+"|[][]|[^\s"\][]++|"|\Z)')
_WHOLE = re.compile("[-+]?[0-9]{1,99}")
_KEY = re.compile(r"[^\W\d][\w.-]*")

_ID = r"(0|-?[1-9][0-9]{0,17})(?=[\s\]])"
_NAME = r"(?!(?i:node|edge|graph%s)[\s\[\"])[a-zA-Z]\w*+"
_PLAIN = r'(?:\s*+"[^"]*+"|\s++[^\s"\][#]++(?!#))'
# Plain values, and lists of plain values, under any keys but those of the graph's structure.
_ENTRIES = rf"((?:\s*+{_NAME}(?:{_PLAIN}|\s*+\[(?:\s*+{_NAME % ''}{_PLAIN})*+\s*+\]))*+)\s*+\]\s*+"
_ITEMS = {
    "node": Item(rf"node\s*+\[\s*+id\s++{_ID}" + _ENTRIES % "|id"),
    "edge": Item(rf"edge\s*+\[\s*+source\s++{_ID}\s++target\s++{_ID}" + _ENTRIES % "|source|target"),
}
_ENTRY = re.compile(r'(\w++)\s*+("[^"]*+"|\[(?:"[^"]*+"|[^]"]++)*+\]|[^\s"]++)')


@dataclass
class _List:
    line: int
    entries: list[tuple[str, object]] = field(default_factory=list)
    graph: Declared | None = None  # of a graph: the nodes and edges so far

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
    return iter([_listing(source, graph) for graph in top.lists("graph")])


def _parse(source: Source) -> _List:
    text = source.text.decode()
    stack, key, line, counted, done = [_List(1)], None, 1, 0, 0
    while (found := _TOKEN.match(text, done)) and (token := found[1]):
        line, counted, done = line + text.count("\n", counted, found.start(1)), found.start(1), found.end()
        graph = stack[-1].graph
        if key is None and graph and token in _ITEMS and (run := _ITEMS[token].run(text, counted)):
            (graph.vertex_run if token == "node" else graph.edge_run)(run, line)
            done = run.stop
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
            if stack[-1].graph:
                _add_item(source, stack[-1], stack[-1].graph)
        elif key is None and _KEY.fullmatch(token):
            key = token
        elif key is None or token in ("]", '"'):
            wanted = "a key" if key is None else f"a value for {shown(key)}"
            raise source.error(line, f"expected {wanted}, but found {shown(token)}; check the quotes and brackets")
        elif token == "[":
            is_graph = len(stack) == 1 and key.lower() == "graph"
            stack.append(_List(line, graph=Declared(source.name) if is_graph else None))
            stack[-2].entries.append((key, stack[-1]))
            key = None
            if len(stack) > MAX_DEPTH:
                raise source.error(line, f"brackets nest more than {MAX_DEPTH} deep, which is the limit")
        else:
            stack[-1].entries.append((key, _value(token)))
            key = None
    if key is not None or len(stack) > 1:
        unfinished = f"the bracket of line {stack[-1].line} closes" if key is None else f"{shown(key)} has a value"
        raise source.error(text.rstrip().count("\n") + 1, f"the file ends before {unfinished}; it is cut off")
    return stack[0]


def _value(token: str) -> object:
    if token[0] == '"':
        text = token[1:-1]
        return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text) if "&" in text else text
    if _WHOLE.fullmatch(token):
        return int(token)
    try:
        return real(token)
    except ValueError:
        return token


def _record(text: str) -> dict[str, object]:
    """The plain values of an item of a run."""
    return {key: _value(token) for key, token in _ENTRY.findall(text) if token[0] != "["}


def _node_record(text: str) -> Record:
    record = _record(text)
    for key, token in _ENTRY.findall(text) if "[" in text else ():
        if token[0] == "[" and key.lower() == "graphics":
            record.setdefault("pos", tuple(map(_record(token[1:-1]).get, "xy")))
    return record


def _take(source: Source, item: _List, data: dict[str, object], key: str) -> Hashable:
    found = [(name, value) for name, value in item.entries if name.lower() == key]
    exact = [entry for entry in found if entry[0] == key] or found
    if len(exact) > 1 or any(isinstance(value, _List) for _, value in exact):
        raise source.error(item.line, f"this list needs one plain value for '{key}'; check its brackets")
    # As text, so that the id 7 and the source "7" meet.
    return str(data.pop(exact[0][0])) if exact else None


def _add_item(source: Source, block: _List, graph: Declared) -> None:
    """Move the list that has just closed into the graph, if it is a node or an edge."""
    key, item = block.entries[-1][0].lower(), block.entries[-1][1]
    if key not in _ITEMS or not isinstance(item, _List):
        return
    block.entries.pop()
    if inner := item.lists("node") + item.lists("edge") + item.lists("graph"):
        raise source.error(inner[0].line, f"this stands inside the {key} of line {item.line}; close that first")
    data = item.values()
    if key == "node":
        for graphics in item.lists("graphics"):
            data.setdefault("pos", tuple(map(graphics.values().get, "xy")))
        graph.vertex(_take(source, item, data, "id"), data, item.line)
    else:
        tail, head = (_take(source, item, data, end) for end in ("source", "target"))
        graph.edge(tail, head, graph.directed, data, item.line)


def _listing(source: Source, block: _List) -> Listing:
    assert block.graph is not None
    block.graph.directed = str(_take(source, block, block.values(), "directed")).lower() in ("1", "true")
    listing = block.graph.listing(parsers=(_node_record, _record))
    # networkx names its vertices by their labels, so even results by vertex would be misread.
    warn_of_aliases(listing)
    return replace(listing, aliases=())
