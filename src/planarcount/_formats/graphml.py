"""GraphML, as networkx, OSMnx, igraph, Gephi and yEd write it. Nested graphs are flattened into their parent."""

import re
from collections.abc import Iterator
from functools import partial

from planarcount._formats.declared import Declared
from planarcount._formats.markup import Attributes, Walker, converted
from planarcount._formats.runs import Item
from planarcount._formats.source import Source
from planarcount._graph.attributes import Record
from planarcount._graph.listing import Listing

_WORD = r'[^"&<\t-\r\ufffe\uffff]*+'  # an attribute's value that stands for itself
_BLANKS = r"[ \t\n]*+"
_DATA = rf'{_BLANKS}<data key="{_WORD}">[^&<>\v\f\ufffe\uffff]*+</data>'
_CONTENT = rf"{_BLANKS}[/>]((?:(?<=>){_DATA})*+)(?:(?<=/)|(?<=>){_BLANKS}</%s)>{_BLANKS}"
_NODE = Item(f'<node id="({_WORD})"' + _CONTENT % "node")
_EDGE = Item(
    f'<edge(?: id="{_WORD}"(?! source="[^<>]* id=))? source="({_WORD})" target="({_WORD})"(?: id="{_WORD}")?'
    + _CONTENT % "edge"
)
_ITEM_OR_ASIDE = re.compile(r"(?s)<(?:node |edge |!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:]]>|\Z)|\?.*?(?:\?>|\Z))")
_WHOLE_TAG = re.compile(r"""<(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>\s*""")  # a > within quotes ends no tag
_DATUM = re.compile(r'<data key="([^"]*)">([^<]*)')


def read_graphml(source: Source) -> Iterator[Listing]:
    return iter(_Graphml(source).walk())


class _Graphml(Walker):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.keys: dict[str, tuple[str, str]] = {}  # id: title and type
        self.defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self.key: Attributes = {}
        self.graph = Declared(source.name)
        self.directed: list[bool] = []  # the default of each open graph
        self.items: list[tuple[Attributes, dict[str, object], int]] = []  # each open node or edge
        self.data_key = ""

    def feed(self, text: str) -> None:
        fed = looked = 0
        plain = "<!ATTLIST" not in text  # which gives elements attributes that their tags do not show
        while plain and (found := _ITEM_OR_ASIDE.search(text, looked)):
            looked = found.end()
            if _NODE.starts(text, found.start()) or _EDGE.starts(text, found.start()):
                before = text[fed : found.start()]
                self.parse(before)
                between_items = self.path == ["graphml", "graph"] and _WHOLE_TAG.fullmatch(before, before.rfind("<"))
                fed = self._take_runs(text, found.start()) if between_items else found.start()
                looked = max(looked, fed)
        self.parse(text[fed:])

    def _take_runs(self, text: str, start: int) -> int:
        while True:
            if run := _NODE.run(text, start):
                self.graph.vertex_run(run, self.line)
            elif run := _EDGE.run(text, start):
                self.graph.edge_run(run, self.line)
            else:
                return start
            self.skipped_lines += text.count("\n", start, run.stop)
            start = run.stop

    def start(self, tag: str, attributes: Attributes) -> None:
        if "data" in self.path or "default" in self.path:
            if tag == "Geometry" and self.items:  # yEd's y axis points down
                x, y = (converted(attributes.get(axis, ""), "double") for axis in "xy")
                self.items[-1][1].setdefault("pos", (x, -y if isinstance(y, float) else None))
        elif tag == "data":
            self.data_key = attributes.get("key", "")
        elif tag in ("node", "edge"):
            if self.path[-1] != "graph":
                self.refuse(f"<{tag}> stands outside a <graph>; move it into one")
            self.items.append((attributes, dict(self.defaults[tag]), self.line))
            if tag == "node":
                self.graph.vertex(attributes.get("id"), self.items[-1][1], self.line)
        elif tag == "graph":
            default = attributes.get("edgedefault", "undirected").lower()
            if default not in ("directed", "undirected"):
                self.refuse(f"edgedefault is {default!r:.40}; write directed or undirected")
            self.directed.append(default == "directed")
            if len(self.directed) == 1:
                self.graph = Declared(self.source.name, self.directed[0])
        elif tag == "key":
            self.key = attributes
            name = attributes.get("id", "")
            self.keys[name] = attributes.get("attr.name", name), attributes.get("attr.type", "string")
        elif tag in ("hyperedge", "locator"):
            self.refuse(f"<{tag}> cannot be read as edges; write each edge as an <edge> in this file")
        elif self.path[-1:] == ["graph"] and tag != "desc":
            self.refuse(f"<{tag:.40}> is not a part of a GraphML graph; write <node> or <edge>")

    def end(self, tag: str, text: str) -> None:
        if "data" in self.path or "default" in self.path:
            if tag in ("NodeLabel", "EdgeLabel") and self.items and text.strip():
                self.items[-1][1].setdefault("label", text.strip())
        elif tag == "data":
            if self.path[-1] in ("node", "edge") and text.strip():
                title, kind = self.keys.get(self.data_key, (self.data_key, "string"))
                self.items[-1][1][title] = converted(text, kind)
        elif tag == "node":
            self.items.pop()
        elif tag == "edge":
            attributes, data, line = self.items.pop()
            one_way = attributes["directed"].lower() in ("true", "1") if "directed" in attributes else self.directed[-1]
            self.graph.edge(attributes.get("source"), attributes.get("target"), one_way, data, line)
        elif tag == "graph":
            self.directed.pop()
            if not self.directed:
                node, edge = (partial(_data, dict(self.keys), dict(self.defaults[item])) for item in ("node", "edge"))
                self.graphs.append(self.graph.listing(parsers=(node, edge)))
        elif tag == "default" and self.path[-1] == "key":
            title, kind = self.keys[self.key.get("id", "")]
            for owner, defaults in self.defaults.items():
                if self.key.get("for", "all") in (owner, "all"):
                    defaults[title] = converted(text, kind)


def _data(keys: dict[str, tuple[str, str]], defaults: dict[str, object], text: str) -> Record:
    record = dict(defaults)
    for key, value in _DATUM.findall(text):
        if value.strip():
            title, kind = keys.get(key, (key, "string"))
            record[title] = converted(value, kind)
    return record
