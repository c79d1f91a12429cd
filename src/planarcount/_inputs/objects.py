"""Graphs held in Python objects. Other libraries' objects are known by their classes, and never imported."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError, warn
from planarcount._graph.attributes import positions_in
from planarcount._graph.builder import Builder, from_lists, from_matrix, number_integers
from planarcount._graph.listing import Listing, check_size

_AS_MATRIX = "for an adjacency matrix with weights, pass scipy.sparse.csr_array(matrix)"


def listing_of(source: Any, columns: Sequence[str | int] | None) -> Listing:
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if "networkx" in libraries and hasattr(source, "adj"):
        return _from_networkx(source)
    if "igraph" in libraries and hasattr(source, "get_edgelist"):
        return _from_igraph(source)
    if "rustworkx" in libraries and hasattr(source, "weighted_edge_list"):
        return _from_rustworkx(source)
    if "scipy" in libraries and hasattr(source, "tocoo"):
        return _from_sparse(source)
    if "networkx" in libraries and hasattr(source, "isdisjoint"):  # a view of edges is a mapping too
        return _from_edges(list(source))
    if libraries & {"pandas", "polars"} and hasattr(source, "columns"):
        return _from_frame(source, columns)
    if isinstance(source, Mapping):
        return _from_mapping(source)
    if hasattr(source, "__array__") and "rustworkx" not in libraries:
        return _from_array(np.asarray(source))
    if isinstance(source, bytes | bytearray) or not (isinstance(source, Iterable) or hasattr(source, "__getitem__")):
        raise InputError(
            f"an object of type {type(source).__name__} is not a graph; give a name such as 'cycle:6', a path, "
            "a list of edges, a sparse matrix, or a graph of networkx, igraph or rustworkx"
        )
    return _from_edges(list(source))


def _from_networkx(graph: Any) -> Listing:
    builder, directed = Builder("the networkx graph"), bool(graph.is_directed())
    for name, data in graph.nodes(data=True):
        builder.vertex(name, data)
    for tail, head, data in graph.edges(data=True):
        builder.edge(tail, head, directed, data)
    return builder.listing(directed)


def _from_igraph(graph: Any) -> Listing:
    vertex_data = {key: graph.vs[key] for key in graph.vs.attributes()}
    names = vertex_data.get("name", ())
    usable = all(isinstance(name, Hashable) and name is not None for name in names)
    if not usable or len(set(names)) != graph.vcount():
        names = range(graph.vcount())
    ends, directed = ints(graph.get_edgelist()).reshape(-1, 2), bool(graph.is_directed())
    return Listing(
        names,
        ints(ends[:, 0]),
        ints(ends[:, 1]),
        one_way=directed,
        directed=directed,
        vertex_data=vertex_data,
        edge_data={key: graph.es[key] for key in graph.es.attributes()},
        positions=positions_in(vertex_data),
        source="the igraph graph",
    )


def _from_rustworkx(graph: Any) -> Listing:
    builder, directed = Builder("the rustworkx graph"), hasattr(graph, "in_degree")
    for index in graph.node_indices():
        builder.vertex(index, _as_attributes(graph[index]))
    for tail, head, payload in graph.weighted_edge_list():
        builder.edge(tail, head, directed, _as_attributes(payload))
    return builder.listing(directed)


def _as_attributes(payload: object) -> Mapping[str, object] | None:
    if payload is None or isinstance(payload, Mapping):
        return payload
    return {"label": payload, "weight": payload}


def _from_sparse(matrix: Any) -> Listing:
    source = "the sparse matrix"
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{source} has shape {matrix.shape}, and an adjacency matrix is square")
    check_size(source, matrix.shape[0], matrix.nnz)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    kept = entries.data != 0
    # Block and diagonal storage pad with zeros that the user never set.
    if not kept.all() and matrix.format not in ("bsr", "dia"):
        warn(f"{source}: stored zeros are not edges, and it has {np.count_nonzero(~kept)}")
    rows, columns = ints(entries.row[kept]), ints(entries.col[kept])
    return from_matrix(range(matrix.shape[0]), rows, columns, entries.data[kept], source)


def _from_frame(frame: Any, columns: Sequence[str | int] | None) -> Listing:
    from planarcount._formats.headers import chosen_ends, known_ends

    titles = [str(title) for title in frame.columns]
    ends = chosen_ends(titles, columns) if columns else known_ends(titles) or ((0, 1) if len(titles) == 2 else None)
    if ends is None:
        raise InputError(f"the table has the columns {', '.join(titles)}; pass only the two that hold the edges' ends")
    cells = [frame[title].to_list() for title in frame.columns]
    edges = _from_edges(list(zip(cells[ends[0]], cells[ends[1]], strict=True)))
    return replace(edges, edge_data={title: cells[i] for i, title in enumerate(titles) if i not in ends})


def _from_mapping(neighbours: Mapping[Any, Any]) -> Listing:
    source, lists = "the dict of neighbours", {}
    for name, row in neighbours.items():
        lists[name] = list(row) if isinstance(row, Iterable) and not isinstance(row, str | bytes) else [None]
        if not all(map(_is_name, lists[name])):
            raise InputError(f"{source} maps {name!r} to {row!r:.60}; map each vertex to a list of neighbours")
    return from_lists(lists, source)


def _from_array(array: Any) -> Listing:
    source = "the array"
    if array.ndim == 1:
        return _from_edges(array.tolist())
    if array.ndim == 2 and array.shape[0] == array.shape[1] and (len(array) != 2 or array.dtype == bool):
        if array.dtype.kind in "biuf" and ((array == 0) | (array == 1)).all():
            rows, columns = np.nonzero(array)
            return from_matrix(range(len(array)), ints(rows), ints(columns), array[rows, columns], source)
        raise InputError(f"{source} is square, but not all 0 and 1; {_AS_MATRIX}, and for edges, array[:, :2]")
    if array.ndim != 2 or array.shape[1] != 2:
        mend = "array.T" if array.ndim == 2 and len(array) == 2 else "only those columns, as in array[:, :2]"
        raise InputError(f"{source} has shape {array.shape}, and edges need two columns, their ends; pass {mend}")
    if array.dtype.kind in "iuf" and (np.abs(array) < 2**53).all() and (array % 1 == 0).all():
        names, (tails, heads) = number_integers(array[:, 0].astype(np.int64), array[:, 1].astype(np.int64))
        return Listing(names, tails, heads, one_way=True, source=source)
    return _from_edges(array.tolist())


def _from_edges(edges: list[Any]) -> Listing:
    if len(edges) > 2 and all(_is_row_of_numbers(row, len(edges)) for row in edges):
        square = np.array(edges)
        if len(edges) > 3 or ((square == 0) | (square == 1)).all() or not square.diagonal().any():
            return _from_array(square)
    builder = Builder("the list of edges")
    for place, edge in enumerate(edges):
        items = edge.tolist() if isinstance(edge, np.ndarray) else edge
        items = tuple(items) if isinstance(items, Iterable) and not isinstance(items, str | bytes | Mapping) else ()
        if len(items) not in (2, 3) or not (_is_name(items[0]) and _is_name(items[1])):
            raise InputError(
                f"item {place} of {builder.source} is {edge!r:.60}; an edge is (u, v) or (u, v, attributes), "
                "and its ends are hashable and not missing"
            )
        tail, head = (end.item() if isinstance(end, np.generic) else end for end in items[:2])
        builder.edge(tail, head, not isinstance(edge, set | frozenset), _as_attributes(items[2]) if items[2:] else None)
    return builder.listing(directed=False)


def _is_row_of_numbers(row: object, length: int) -> bool:
    return (
        isinstance(row, list | tuple | np.ndarray)
        and len(row) == length
        and all(isinstance(value, int | float | np.number | np.bool_) for value in row)
    )


def _is_name(name: object) -> bool:
    """NaN is no name: it differs from itself, so each use would make a new vertex."""
    try:
        hash(name)
        return name is not None and bool(name == name)
    except TypeError:
        return False
