"""DIMACS (edges for colouring and cliques, arcs for shortest paths and flows) and PACE, which share a `p` line."""

from functools import partial

import numpy as np

from planarcount._arrays import Ints
from planarcount._formats.rows import Rows, shown, typed_tokens
from planarcount._formats.source import Source
from planarcount._graph.attributes import Data, Lazy
from planarcount._graph.builder import unanswered
from planarcount._graph.listing import Listing, check_size

_FORM = "'p KIND VERTICES EDGES'"
# Lines for vertex values, terminals, lengths and geometry, none of which changes the graph.
_ASIDES = list(b"ntldvxs")


def read_dimacs(source: Source) -> Listing:
    rows = Rows(source, b"cC#%")
    has_kind = not (len(rows) and rows.widths[0] == 3 and rows.values[rows.starts[0] + 1] >= 0)
    n, m = rows.header(0, 1 + has_kind, 2, 3, _FORM)[:2]
    mark, kind = (word.lower() for word in rows.words(0)[:2])
    if mark != "p" or kind in ("cnf", "wcnf", "hs"):
        raise rows.error(0, f"expected a graph's header {_FORM}, but found {shown(' '.join(rows.words(0)))}")
    check_size(f"{source.name}, line {rows.line(0)}: the header", n, m)
    if kind == "ocr":
        n, m = n + m, rows.header(0, 2, 3, 3, "'p ocr LEFT RIGHT EDGES'")[2]
    body = rows.part(slice(1, None))
    letters = body.leads | 32
    if np.isin(letters, list(b"ea")).any():
        return _lettered(body, n, m)
    body.require(body.widths == 2, "the two ends of an edge")
    body.require_count(m, "edges")
    tails, heads = body.vertices(body.starts, n, 1), body.vertices(body.starts + 1, n, 1)
    return Listing(range(1, n + 1), tails, heads, source=source.name)


read_pace = read_dimacs


def _lettered(body: Rows, n: int, m: int) -> Listing:
    letters = body.leads | 32
    directed = bool((letters == ord("a")).any())
    letter = "a" if directed else "e"
    listed = letters == ord(letter)
    body.require(np.where(listed, body.widths >= 3, np.isin(letters, _ASIDES)), f"a line '{letter} FROM TO'")
    edges = body.part(listed)
    tails, heads = edges.vertices(edges.starts + 1, n, 1), edges.vertices(edges.starts + 2, n, 1)
    # Some files list each edge from both ends, and their headers count either lines or edges.
    doubled = not directed and (tails > heads).any() and not unanswered(tails, heads).any()
    kept = tails <= heads if doubled else np.ones(len(edges), bool)
    if np.count_nonzero(kept) != m:
        edges.require_count(m, "arcs" if directed else "edges")
    weights = np.where(edges.widths > 3, edges.starts + 3, -1)[kept]
    return Listing(
        range(1, n + 1),
        tails[kept],
        heads[kept],
        one_way=directed,
        directed=directed,
        vertex_data=_vertex_values(body.part((letters == ord("n")) & (body.widths > 2)), n),
        edge_data=Lazy({"weight": partial(typed_tokens, body.text, weights)} if (weights >= 0).any() else {}),
        source=body.source.name,
    )


def _vertex_values(rows: Rows, n: int) -> Data:
    if not len(rows):
        return {}
    vertices: Ints = rows.vertices(rows.starts + 1, n, 1)
    places = np.full(n, -1, np.int64)
    places[vertices] = rows.starts + 2
    return Lazy({"label": partial(typed_tokens, rows.text, places)})
