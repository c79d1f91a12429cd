"""GraphML, as networkx, OSMnx, igraph, Gephi and yEd write it. Nested graphs are flattened into their parent."""

from collections.abc import Iterator

from planarcount._formats.declared import Declared
from planarcount._formats.markup import Attributes, Walker, converted
from planarcount._formats.source import Source
from planarcount._graph.listing import Listing


def read_graphml(source: Source) -> Iterator[Listing]:
    return iter(_Graphml(source).walk())


class _Graphml(Walker):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.keys: dict[str, tuple[str, str]] = {}  # id: title and type
        self.defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self.key: Attributes = {}
        self.graph = Declared(source)
        self.directed: list[bool] = []  # the default of each open graph
        self.items: list[tuple[Attributes, dict[str, object], int]] = []  # each open node or edge
        self.data_key = ""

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
                self.graph = Declared(self.source, self.directed[0])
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
                self.graphs.append(self.graph.listing())
        elif tag == "default" and self.path[-1] == "key":
            title, kind = self.keys[self.key.get("id", "")]
            for owner, defaults in self.defaults.items():
                if self.key.get("for", "all") in (owner, "all"):
                    defaults[title] = converted(text, kind)
