"""From whatever a user gives as a graph to a stored graph."""

import os
import re
from collections.abc import Generator, Hashable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, TypedDict, Unpack

import numpy as np

from planarcount._errors import InputError
from planarcount._graph import named
from planarcount._graph.attributes import Lazy, padded
from planarcount._graph.bundle import Bundle
from planarcount._graph.graph import Stored
from planarcount._graph.listing import Listing

Columns = str | Sequence[str | int] | None


class Loaded:
    """The base of the public `Graph`, which calls `load` and so cannot be known here."""

    __slots__ = ("_stored",)
    _stored: Stored


class Reading(TypedDict, total=False):
    """What the user says of a file. It is ignored for other sources, but `hydrogens` holds for every molecule."""

    format: str | None
    columns: Columns
    header: bool | None
    encoding: str | None
    hydrogens: bool


def load(
    source: Any,
    *,
    directed: bool | None = None,
    vertices: Iterable[Hashable] = (),
    pattern: bool = False,
    **reading: Unpack[Reading],
) -> Stored:
    """The one graph that `source` holds."""
    with closing(_graphs(source, reading, pattern, directed)) as graphs:
        first = next(graphs, None)
        if first is None:
            raise InputError(f"{source} holds no graph")
        if next(graphs, None) is not None:
            mend = "put the pattern in a file of its own" if pattern else "take them one at a time"
            name = "standard input" if source == "-" else getattr(source, "name", source)
            raise InputError(f"{name} holds several graphs where one is needed; {mend}, or use planarcount.read_all")
    return _finish(first, directed, _as_tuple(vertices), pattern)


def load_all(source: Any, *, directed: bool | None = None, **reading: Unpack[Reading]) -> Iterator[Stored]:
    """Each graph that `source` holds, read as it is asked for."""
    with closing(_graphs(source, reading, False, directed)) as graphs:
        for graph in graphs:
            yield _finish(graph, directed, (), pattern=False)


def load_pieces(source: Any, *, directed: bool | None = None, **reading: Unpack[Reading]) -> Iterator[Stored | Bundle]:
    """The same, but graphs that were read together stay together."""
    with closing(_pieces(source, reading, False, directed)) as pieces:
        for piece in pieces:
            yield piece if isinstance(piece, Bundle) else _finish(piece, directed, (), pattern=False)


def is_name(source: object) -> bool:
    """Whether `source` stands for a named graph, be it well written or not. A file of that name wins."""
    if not isinstance(source, str) or source == "-" or (os.path.exists(source) and not os.path.isdir(source)):
        return False
    return named.looks_like_name(source) and not re.search(r"[/\\]|\.[a-zA-Z]", source)


def is_smiles(source: object) -> bool:
    """Whether `source` is the name of a molecule, as in smiles:CCO. A file of that name wins."""
    return isinstance(source, str) and source.lstrip()[:7].lower() == "smiles:" and not os.path.isfile(source)


def is_mol(source: object) -> bool:
    return hasattr(source, "GetBondBetweenAtoms")


def is_file(source: object) -> bool:
    return (isinstance(source, str | os.PathLike) and not is_name(source)) or hasattr(source, "readline")


def _graphs(
    source: Any, reading: Reading, pattern: bool, directed: bool | None
) -> Generator[Listing | Stored, None, None]:
    with closing(_pieces(source, reading, pattern, directed)) as pieces:
        for piece in pieces:
            yield from piece.listings() if isinstance(piece, Bundle) else (piece,)


def _pieces(
    source: Any, reading: Reading, pattern: bool, directed: bool | None
) -> Generator[Listing | Stored | Bundle, None, None]:
    if isinstance(source, Loaded | Stored):
        yield source._stored if isinstance(source, Loaded) else source
    elif is_name(source):
        terms = named.parse(source)
        named.check_direction(terms, source, bool(directed))
        yield named.build(terms, source)
    elif is_smiles(source):
        from planarcount._formats.smiles import from_name

        yield from_name(source, reading.get("hydrogens", False), pattern)
    elif is_mol(source):
        from planarcount._formats.molecule import from_mol

        yield from_mol(source, reading.get("hydrogens", False))
    elif is_file(source):
        from planarcount._formats.detect import listings
        from planarcount._formats.source import Options

        said: dict[str, Any] = {**reading, "columns": _as_pair(reading.get("columns"))}
        yield from listings(source, Options(pattern=pattern, **said))
    else:
        from planarcount._inputs.objects import listing_of

        yield listing_of(source)


def _as_pair(columns: Columns) -> tuple[str | int, ...] | None:
    if columns is None:
        return None
    pair = tuple(columns.split(",") if isinstance(columns, str) else columns if isinstance(columns, Iterable) else ())
    if len(pair) != 2 or pair[0] == pair[1]:
        raise InputError(f"columns is {columns!r}; name two different columns, as in --columns from,to or 2,3")
    return pair


def _as_tuple(vertices: Iterable[Hashable]) -> tuple[Hashable, ...]:
    try:
        return tuple(dict.fromkeys(vertices.tolist() if isinstance(vertices, np.ndarray) else vertices))
    except TypeError:
        raise InputError(f"vertices is {vertices!r:.60}; give a list of hashable names, such as range(10)") from None


def _finish(graph: Listing | Stored, directed: bool | None, vertices: tuple[Hashable, ...], pattern: bool) -> Stored:
    if isinstance(graph, Listing):
        stored = Stored(_with_vertices(graph, vertices))
    else:
        stored = Stored(_with_vertices(graph.listing, vertices)) if vertices else graph
    if pattern and stored.loops:
        listing = stored.listing
        name = stored.names[listing.tails[np.argmax(listing.tails == listing.heads)]]
        raise InputError(f"{listing.source} has a loop at vertex {name!r}, and a pattern may have none; remove it")
    if isinstance(graph, Listing):
        stored.warn_of_changes(directed)
    return stored if directed is None else stored.with_direction(directed)


def _with_vertices(listing: Listing, vertices: tuple[Hashable, ...]) -> Listing:
    if not vertices:
        return listing
    names = listing.names.tolist() if isinstance(listing.names, np.ndarray) else list(listing.names)
    known = set(names)
    added = [name for name in vertices if name not in known]
    if not added:
        return listing
    data = Lazy({key: partial(padded, listing.vertex_data, key, len(added)) for key in listing.vertex_data})
    return replace(listing, names=names + added, vertex_data=data, positions=None)
