"""Reading graphs from files."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from planarcount._errors import InputError
from planarcount._inputs.graph import Graph, as_public
from planarcount._inputs.load import Columns, Reading, is_mol, is_smiles, load, load_all

File = str | os.PathLike[str] | IO[Any]


def read(
    path: File,
    *,
    format: str | None = None,
    columns: Columns = None,
    header: bool | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    hydrogens: bool = False,
) -> Graph:
    r"""The graph in a file, which may be compressed with gzip, bzip2 or xz.

    `path` may also be an open file, or "-" for standard input. The format is told from content and extension,
    unless `format` names it. For a table, `columns` gives the two columns that hold the edges' ends, by title or by
    number from 1, and `header` says whether the first row is a header. `encoding` names a legacy code page.
    `directed=True` takes the rows of an edge list as arcs, and `directed=False` forgets any direction.
    A molecule's hydrogens are left out, unless `hydrogens=True`; so `path` may also be an RDKit `Mol`, or a name
    such as `smiles:CCO`.

    >>> import io
    >>> graph = read(io.StringIO("From;To;km\nOslo;Bergen;463\nOslo;Mo i Rana;970\n"))
    >>> graph.edges
    [('Oslo', 'Bergen'), ('Oslo', 'Mo i Rana')]
    """
    reading = Reading(format=format, columns=columns, header=header, encoding=encoding, hydrogens=hydrogens)
    return as_public(load(_as_file(path), directed=directed, **reading))


def read_all(
    path: File,
    *,
    format: str | None = None,
    columns: Columns = None,
    header: bool | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    hydrogens: bool = False,
) -> Iterator[Graph]:
    r"""Each graph of a file, in order. The options are those of `read`.

    Files in graph6, sparse6, digraph6, planar_code, SMILES and SDF are read only as far as the graphs are asked for.

    >>> import io
    >>> list(read_all(io.StringIO("Bw\nCF\n")))
    [<Graph with 3 vertices and 3 edges>, <Graph with 4 vertices and 3 edges>]
    """
    reading = Reading(format=format, columns=columns, header=header, encoding=encoding, hydrogens=hydrogens)
    graphs = load_all(_as_file(path), directed=directed, **reading)
    return map(as_public, graphs)


def _as_file(path: File) -> File:
    """A `Path` is never taken for a named graph."""
    if is_smiles(path) or is_mol(path):
        return path
    if isinstance(path, str):
        return path if path == "-" else Path(path)
    if not isinstance(path, os.PathLike) and not hasattr(path, "readline"):
        raise InputError(
            f"an object of type {type(path).__name__} is not a path or an open file; use planarcount.Graph"
        )
    return path
