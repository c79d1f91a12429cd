"""Graphs held in Python objects. Other libraries' objects are known by their classes, and never imported."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError, warn
from planarcount._formats.columns import entries, from_columns, matrix_under
from planarcount._formats.headers import known_ends, names_ends
from planarcount._formats.held_dicts import from_mapping
from planarcount._formats.held_rows import from_array, from_rows
from planarcount._formats.maps.marks import is_map
from planarcount._formats.nodelink import from_document, is_document
from planarcount._formats.shapes import column_order, may_be_matrix
from planarcount._graph.attributes import as_attributes, listed, positions_in
from planarcount._graph.builder import Builder, from_dense, from_matrix
from planarcount._graph.listing import Listing, check_size
from planarcount._graph.names import is_name
from planarcount._inputs.neighbours import from_gerrychain, from_pysal


def listing_of(source: Any) -> Listing:
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if "networkx" in libraries and hasattr(source, "adj"):
        return _from_networkx(source)
    if "gerrychain" in libraries and hasattr(source, "node_data"):
        return from_gerrychain(source)
    if libraries & {"libpysal", "pysal"} and (hasattr(type(source), "id_order") or hasattr(source, "unique_ids")):
        return from_pysal(source)
    if "geopandas" in libraries and hasattr(source, "iloc"):
        from planarcount._formats.maps import frames

        return (
            _from_frame(frames.with_lengths(source)) if frames.is_table_of_edges(source) else frames.from_frame(source)
        )
    if "igraph" in libraries and hasattr(source, "get_edgelist"):
        return _from_igraph(source)
    if "rustworkx" in libraries and hasattr(source, "weighted_edge_list"):
        return _from_rustworkx(source)
    if "scipy" in libraries and hasattr(source, "tocoo"):
        return _from_sparse(source)
    if "networkx" in libraries and hasattr(source, "isdisjoint"):  # a view of edges is a mapping too
        return from_rows(list(source), "the list of edges")
    if libraries & {"pandas", "polars"} and hasattr(source, "columns"):
        return _from_frame(source)
    if "pandas" in libraries and hasattr(source, "iloc"):
        return _from_series(source)
    if is_map(source):
        from planarcount._formats.maps.geojson import from_geojson

        return from_geojson(source, "the GeoJSON")
    if isinstance(source, Mapping | list) and is_document(source):
        return from_document(deepcopy(source), f"the {type(source).__name__}")
    if isinstance(source, Mapping):
        return from_mapping(source, "the dict of neighbours")
    if hasattr(source, "__array__") and "rustworkx" not in libraries:
        return _from_array(np.asarray(source))
    if isinstance(source, bytes | bytearray) or not (isinstance(source, Iterable) or hasattr(source, "__getitem__")):
        raise InputError(
            f"an object of type {type(source).__name__} is not a graph; give a name such as 'cycle:6', a path, "
            "a list of edges, a sparse matrix, or a graph of networkx, igraph or rustworkx"
        )
    return from_rows(list(source), "the list of edges")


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
    if not all(map(is_name, names)) or len(set(names)) != graph.vcount():
        if names:
            mend = "to use names, give each vertex its own"
            warn(f"the igraph graph: some names are repeated or missing, so vertices go by their indices; {mend}")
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
        builder.vertex(index, as_attributes(graph[index]))
    for tail, head, payload in graph.weighted_edge_list():
        builder.edge(tail, head, directed, as_attributes(payload))
    return builder.listing(directed)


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


def _from_array(array: Any) -> Listing:
    titles = array.dtype.names
    if titles and known_ends(titles):
        return from_columns(titles, [listed(array[title]) for title in titles], "the array")
    return from_array(array, "the array")


def _from_series(series: Any) -> Listing:
    """Lists under an index of their own, as `groupby` makes them, are neighbours. Anything else is a list of edges."""
    index, rows = series.index.to_list(), series.to_list()
    are_lists = all(isinstance(row, list | set | np.ndarray) for row in rows)
    grouped = series.index.name is not None or any(isinstance(key, str) for key in index)
    if are_lists and grouped and series.index.is_unique:
        cells = {cell for row in rows for cell in row if is_name(cell)}
        if any(len(row) != 2 for row in rows) or cells == set(index):
            return from_mapping(dict(zip(index, rows, strict=True)), "the series")
    return from_rows(rows, "the series")


def _from_frame(frame: Any) -> Listing:
    source, titles = "the table", list(frame.columns)
    if len(set(titles)) < len(titles):
        raise InputError(f"{source} has two columns with one title; give each its own")
    columns = [listed(frame[title]) for title in titles]
    index: Any = getattr(frame, "index", None)  # polars has none
    untitled = titles == list(range(len(titles)))
    keys = [] if index is None else index.to_list()
    # A cross table names both axes, and its index holds vertices even if they count from 0.
    crossed = index is not None and index.name is not None and frame.columns.name is not None
    by_place = not crossed and keys == list(range(len(keys)))
    if matrix := _matrix_in_frame(keys, by_place, titles, columns, source):
        return matrix
    if index is not None and len(index) <= 4 and names_ends(keys):
        raise InputError(
            f"the titles of the ends are in the index of {source}; if each column is an edge, pass frame.T"
        )
    levels = [] if index is None else list(map(str, index.names))
    if len(levels) > 1 and known_ends(list(map(str, titles))) is None:
        ends = [index.get_level_values(level).to_list() for level in range(len(levels))]
        if known_ends(levels):
            return from_columns([*levels, *titles], [*ends, *columns], source)
        mend = "if they are the edges' ends, call them source and target; if not, pass frame.reset_index(drop=True)"
        raise InputError(f"the index of {source} has several levels; {mend}")
    if untitled and len(titles) > 2:
        return from_rows(list(zip(*columns, strict=True)), source)
    if len(levels) == 1 and known_ends([*levels, *map(str, titles)]) and not known_ends(list(map(str, titles))):
        return from_columns([*levels, *titles], [keys, *columns], source)
    return from_columns(titles, columns, source)


def _matrix_in_frame(
    index: list[Any], by_place: bool, titles: list[Any], columns: list[list[Any]], source: str
) -> Listing | None:
    """The vertices are in the index, or in a first column if the frame was read without one, or in the titles alone."""
    if by_place and len(titles) > 3 and len(columns[0]) == len(titles) - 1:
        index, titles, columns, by_place = columns[0], titles[1:], columns[1:], False
        if not all(map(is_name, index)) or sorted(map(str, index)) != sorted(map(str, titles)):
            return None
    if by_place and (len(titles) < 4 or list(map(str, titles)) != list(map(str, index))):
        return matrix_under(titles, columns, source)
    order = column_order(list(map(str, index)), list(map(str, titles)))
    values = None if order is None or len(set(index)) < len(index) else entries(columns)
    if values is None or (by_place and not may_be_matrix(values)):
        return None
    return from_dense(index, values[:, order], source)
