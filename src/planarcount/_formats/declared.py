"""A graph whose file declares each vertex, and may name one in an edge before it does."""

from collections.abc import Hashable, Mapping

from planarcount._formats.rows import typed_names
from planarcount._formats.source import Source
from planarcount._graph.builder import Builder
from planarcount._graph.listing import Listing

Line = int | None


class Declared:
    def __init__(self, source: Source, directed: bool = False) -> None:
        self.directed = directed
        self._source = source
        self._builder = Builder(source.name)
        self._edges: list[tuple[Hashable, Hashable, bool | None, Mapping[str, object], Line]] = []

    def vertex(self, name: Hashable, data: Mapping[str, object], line: Line) -> None:
        if name is None:
            raise self._source.error(line, "a node has no id; give each one")
        if name in self._builder.places:
            raise self._source.error(line, f"two nodes have the id {name!r:.60}; give each its own")
        self._builder.vertex_records[self._builder.vertex(name)] = data

    def edge(
        self, tail: Hashable, head: Hashable, one_way: bool | None, data: Mapping[str, object], line: Line
    ) -> None:
        """`one_way` is None for an edge that follows the graph's default."""
        if tail is None or head is None:
            raise self._source.error(line, "an edge lacks its source or its target; give it both")
        self._edges.append((tail, head, one_way, data, line))

    def listing(self) -> Listing:
        builder = self._builder
        # A file that declares no vertex at all is a plain list of edges.
        declared = bool(builder.places)
        for tail, head, one_way, data, line in self._edges:
            for end in (tail, head):
                if declared and end not in builder.places:
                    cause = f"an edge ends at {end!r:.60}, and no node has that id"
                    raise self._source.error(line, f"{cause}; add the node, or correct the edge")
            builder.edge(tail, head, self.directed if one_way is None else one_way, data)
        names = list(builder.places)
        as_text = all(isinstance(name, str) for name in names)
        directed = any(builder.one_way) or (self.directed and not builder.one_way)
        return builder.listing(directed, typed_names(names) if as_text else names)
