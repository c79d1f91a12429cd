"""The Glasgow Subgraph Solver's rows: an edge `a,b`, an arc `a>b`, and labels as in `a,b,x` and `a,,x`."""

import re

from planarcount._formats.cells import Cells
from planarcount._formats.rows import shown, typed_names
from planarcount._formats.source import Source
from planarcount._graph.builder import Builder
from planarcount._graph.listing import Listing
from planarcount._graph.names import typed

_ARC = re.compile(r"([^<>]*[^\s<>-])\s*-*>\s*([^<>]+)")


def read_glasgow(source: Source) -> Listing:
    return glasgow_in(Cells(source))


def has_arcs(cells: Cells) -> bool:
    """Without arcs, these files are ordinary tables."""
    return b">" in cells.text and any(map(_ARC.fullmatch, cells.column(0)))


def glasgow_in(cells: Cells) -> Listing:
    builder = Builder(cells.source.name)
    if not len(cells):
        raise cells.source.error(None, "it has no rows, so there is no graph to read")
    most = 3 if cells.separator else 2  # blanks may be parts of a name
    for row, (first, second, third) in enumerate(zip(*map(cells.column, range(3)), strict=True)):
        arc = _ARC.fullmatch(first)
        tail, head, label = (arc[1], arc[2], second) if arc else (first, second, third)
        width = cells.widths[row] + bool(arc)
        if not tail or not 2 <= width <= most:
            cause = f"expected 'a,b', 'a>b', 'a,b,label' or 'a,,label', but found {shown(' '.join(cells.words(row)))}"
            raise cells.error(row, f"{cause}; if > is a part of a name, give --format csv")
        data = {"label": typed(label)} if label else None
        if head:
            builder.edge(tail, head, bool(arc), data)
        else:
            builder.vertex(tail, data)
    return builder.listing(any(builder.one_way), typed_names(list(builder.places)))
