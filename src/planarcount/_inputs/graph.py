"""The public, immutable graph."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from planarcount._graph.graph import OUT, Stored
from planarcount._inputs.load import Loaded, load


class Graph(Loaded):
    """An immutable graph, ready for many queries.

    `source` is anything that serves as a host: a name, a path, a graph of another library, a sparse matrix, or
    a list or array of edges. `vertices` adds vertices that may have no edge. `directed=True` takes listed edges as
    arcs, and `directed=False` forgets any direction.

    >>> graph = Graph([("a", "b"), ("b", "c")], vertices=["d"])
    >>> graph
    <Graph with 4 vertices and 2 edges>
    >>> list(graph.vertices), graph.edges
    (['a', 'b', 'c', 'd'], [('a', 'b'), ('b', 'c')])
    """

    __module__ = "planarcount"
    __slots__ = ()

    def __init__(self, source: Any = (), *, vertices: Iterable[Hashable] = (), directed: bool | None = None) -> None:
        self._stored = load(source, directed=directed, vertices=vertices)

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The vertices' names."""
        return self._stored.names

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Each edge once, or each arc if the graph is directed."""
        csr, names = self._stored.csr, self._stored.names
        tails = csr.sources()
        listed = self._stored.arcs & OUT > 0 if self.directed else tails < csr.target
        return [(names[u], names[v]) for u, v in zip(tails[listed].tolist(), csr.target[listed].tolist(), strict=True)]

    @property
    def directed(self) -> bool:
        return self._stored.listing.directed

    def __repr__(self) -> str:
        csr = self._stored.csr
        return f"<{'directed ' * self.directed}Graph with {csr.n} vertices and {csr.m} edges>"


def as_public(stored: Stored) -> Graph:
    graph = object.__new__(Graph)
    graph._stored = stored
    return graph


def stored_in(graph: Graph) -> Stored:
    return graph._stored
