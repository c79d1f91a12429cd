"""Gephi's GEXF. A hierarchy is flattened, and a dynamic graph is the union over its times."""

from collections.abc import Iterator

from planarcount._errors import warn
from planarcount._formats.declared import Declared
from planarcount._formats.markup import Attributes, Walker, converted
from planarcount._formats.source import Source
from planarcount._graph.listing import Listing

_ONE_WAY = {"directed": True, "undirected": False, "mutual": False}


def read_gexf(source: Source) -> Iterator[Listing]:
    return iter(_Gexf(source).walk())


class _Gexf(Walker):
    root = "gexf"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.keys: dict[tuple[str, str], tuple[str, str]] = {}  # class and id: title and type
        self.defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self.owner, self.key = "node", ("", "")
        self.graph = Declared(source.name)
        self.items: list[tuple[str, Attributes, dict[str, object], int]] = []  # each open node or edge

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("node", "edge"):
            if "graph" not in self.path:
                self.refuse(f"<{tag}> stands outside a <graph>; move it into one")
            data = dict(self.defaults[tag])
            for title, kind in (("label", "string"), ("kind", "string"), ("weight", "double")):
                if title in attributes:
                    data[title] = converted(attributes[title], kind)
            self.items.append((tag, attributes, data, self.line))
            if tag == "node":
                self.graph.vertex(attributes.get("id"), data, self.line)
        elif tag == "attvalue" and self.items:
            name = attributes.get("for", attributes.get("id", ""))
            title, kind = self.keys.get((self.items[-1][0], name), (name, "string"))
            self.items[-1][2][title] = converted(attributes.get("value", ""), kind)
        elif tag == "position" and self.items:
            self.items[-1][2]["pos"] = tuple(converted(attributes.get(axis, ""), "double") for axis in "xy")
        elif tag == "attributes":
            self.owner = attributes.get("class", "node")
        elif tag == "attribute":
            name = attributes.get("id", "")
            self.key = self.keys[self.owner, name] = attributes.get("title", name), attributes.get("type", "string")
        elif tag == "graph":
            if "graph" in self.path:
                self.refuse("a <graph> stands inside another; close the first one before it")
            self.graph = Declared(self.source.name, self._one_way(attributes.get("defaultedgetype", "undirected")))
            if attributes.get("mode") == "dynamic":
                warn(f"{self.source.name}: the graph is dynamic, and its edges of all times are taken together")
        elif self.path[-1:] in (["nodes"], ["edges"]):
            self.refuse(f"<{tag:.40}> is not a part of a GEXF graph; write <node> or <edge>")

    def end(self, tag: str, text: str) -> None:
        if tag in ("node", "edge"):
            _, attributes, data, line = self.items.pop()
            if tag == "edge":
                one_way = self._one_way(attributes["type"]) if "type" in attributes else self.graph.directed
                self.graph.edge(attributes.get("source"), attributes.get("target"), one_way, data, line)
        elif tag == "default" and self.owner in self.defaults:
            self.defaults[self.owner][self.key[0]] = converted(text, self.key[1])
        elif tag == "graph":
            self.graphs.append(self.graph.listing())

    def _one_way(self, kind: str) -> bool:
        if kind.lower() not in _ONE_WAY:
            self.refuse(f"the edge type is {kind!r:.40}; write directed, undirected or mutual")
        return _ONE_WAY[kind.lower()]
