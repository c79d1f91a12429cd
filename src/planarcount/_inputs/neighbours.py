"""The spatial weights of PySAL, and the graphs of GerryChain."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError
from planarcount._graph.builder import Builder, from_matrix, from_neighbours
from planarcount._graph.listing import Listing

_OWN_KEY = "__networkx_node__"  # left among the attributes by GerryChain's conversion


def from_pysal(weights: Any) -> Listing:
    """From a `W`, `WSP` or `Graph`. The weights are kept if each pair has one, which standardised rows undo."""
    source = "the PySAL weights"
    names, entries = _entries(weights)
    places = {name: place for place, name in enumerate(names)}
    # A Graph marks a region without neighbours by a weight of 0 with itself.
    entries = [(tail, head, weight) for tail, head, weight in entries if weight or tail != head]
    for tail, head, _ in entries:
        if head not in places:
            raise InputError(f"{source}: {tail!r} has the neighbour {head!r}, which is not among the ids; add it")
    tails, heads = (ints([places[entry[end]] for entry in entries]) for end in (0, 1))
    listing = from_matrix(names, tails, heads, np.array([weight for _, _, weight in entries]), source)
    return from_neighbours(names, tails, heads, source) if listing.directed else listing


def _entries(weights: Any) -> tuple[list[Hashable], list[tuple[Hashable, Hashable, Any]]]:
    if hasattr(weights, "unique_ids"):
        return weights.unique_ids.to_list(), [(*pair, weight) for pair, weight in weights.adjacency.items()]
    order = range(weights.n) if weights.id_order is None else weights.id_order
    names = [name.item() if isinstance(name, np.generic) else name for name in order]
    if hasattr(weights, "neighbors"):
        rows = ((name, zip(weights.neighbors[name], weights.weights[name], strict=True)) for name in names)
        return names, [(name, other, weight) for name, row in rows for other, weight in row]
    matrix = weights.sparse.tocoo()
    cells = zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True)
    return names, [(names[row], names[column], weight) for row, column, weight in cells if weight]


def from_gerrychain(graph: Any) -> Listing:
    """Since version 1, its graphs are not those of networkx, and a partition numbers their vertices anew.

    They get their first names back. GerryChain's own conversion would lose the vertices without neighbours.
    """
    builder, name_of = Builder("the GerryChain graph"), graph.original_nx_node_id_for_internal_node_id
    for node in graph.nodes:
        builder.vertex(name_of(node), {key: value for key, value in graph.node_data(node).items() if key != _OWN_KEY})
    for tail in graph.nodes:
        for head in graph.neighbors(tail):
            if builder.places[name_of(tail)] <= builder.places[name_of(head)]:
                data = graph.edge_data(graph.get_edge_id_from_edge((tail, head)))
                builder.edge(name_of(tail), name_of(head), False, data)
    return builder.listing(False)
