"""Edge lists and tables: an edge a row, parted by blanks, commas, semicolons, bars or tabs."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, ints
from planarcount._errors import warn
from planarcount._formats import lookalikes
from planarcount._formats.cells import Cells, column_of
from planarcount._formats.layout import Layout, find_layout
from planarcount._formats.remarks import with_remarks
from planarcount._formats.rows import shown, typed, typed_names
from planarcount._formats.source import Source
from planarcount._graph.attributes import Lazy, Records
from planarcount._graph.builder import number_integers, plainest
from planarcount._graph.listing import Listing


def read_edgelist(source: Source) -> Listing:
    cells = Cells(source)
    if not len(cells):
        raise source.error(None, "it has no rows, so there is no graph to read")
    if source.options.columns is None and lookalikes.is_titled_matrix(cells):
        from planarcount._formats.matrix import matrix_in

        return matrix_in(cells)
    layout = find_layout(cells)
    body = cells.part(slice(layout.first, None))
    if not len(body):
        raise cells.error(len(cells) - 1, "the table has a header but no rows, so there is no graph to read")
    body = _without_repeated_header(body, layout)
    lookalikes.refuse_other_shapes(body, layout)
    names, firsts, seconds = _ends(body, layout)
    is_edge = (firsts >= 0) & (seconds >= 0)
    lookalikes.refuse_stray_names(body, names, firsts, seconds)
    listing = Listing(names, firsts[is_edge], seconds[is_edge], one_way=True, source=source.name)
    listing = _with_attributes(listing, body, layout, is_edge, np.maximum(firsts, seconds))
    return with_remarks(listing, source)


read_csv = read_tsv = read_edgelist


def _without_repeated_header(body: Cells, layout: Layout) -> Cells:
    """Files that were joined end to end repeat their header."""
    if not layout.titles or body.integers(layout.ends):
        return body
    tails, heads = (np.array(body.column(end), dtype=object) == title for end, title in layout.end_titles())
    return body.part(~(tails & heads))


def _ends(body: Cells, layout: Layout) -> tuple[Sequence[Hashable] | Longs, Ints, Ints]:
    """The names, and each row's two ends as places among them, with -1 for an empty cell."""
    if body.integers(layout.ends):
        filled = [body.widths > end for end in layout.ends]
        names, places = number_integers(*map(body.integers_in, layout.ends))
        ends = np.full((2, len(body)), -1, np.int32)
        ends[0, filled[0]], ends[1, filled[1]] = places
        return names, ends[0], ends[1]
    words = list(chain.from_iterable(zip(*map(body.column, layout.ends), strict=True)))
    distinct = [word for word in dict.fromkeys(words) if word]
    spelling = _one_spelling(distinct, body.source.name)
    numbers = {name: number for number, name in enumerate(dict.fromkeys(spelling))}
    lookup = {"": -1, **dict(zip(distinct, map(numbers.__getitem__, spelling), strict=True))}
    pairs = ints(list(map(lookup.__getitem__, words))).reshape(-1, 2)
    return typed_names(list(numbers)), pairs[:, 0], pairs[:, 1]


def _one_spelling(names: list[str], source: str) -> list[str]:
    """Spreadsheets and data frames write 7 as 7.0 in a column that has a gap, and as 7 in the next."""
    if not all(re.fullmatch(r"-?[0-9]+(?:[.,]0{1,2})?", name) for name in names):
        return names
    whole = [re.split("[.,]", name)[0] for name in names]
    if len(set(whole)) == len(names):
        return names
    example = next(name for name, number in zip(names, whole, strict=True) if name != number)
    warn(f"{source}: whole numbers are written in two ways, so {shown(example)} and its like lose their decimals")
    return whole


def _with_attributes(listing: Listing, body: Cells, layout: Layout, is_edge: Bools, vertices: Ints) -> Listing:
    """The other columns describe a row's edge, or its vertex if it has only one end."""
    others = [column for column in range(min(int(body.widths.max(initial=0)), 500)) if column not in layout.ends]
    if not layout.titles and layout.ends == (0, 2):
        others = others[1:]
    titles = {title: c for c in others if (title := layout.titles[c] if c < len(layout.titles) else str(c + 1))}
    if others and not layout.titles:
        titles |= {"label": others[0], "weight": others[0]}
    edges, lone = body.part(is_edge), body.part(~is_edge & (vertices >= 0))
    if others and not layout.titles and len(edges) and re.match(r"\{(?:'|\}$)", "".join(edges.words(0)[2:3])):
        return replace(listing, edge_data=_dicts(edges))
    edge_data = Lazy({title: partial(_column, body.text, edges.starts, edges.widths, c) for title, c in titles.items()})
    listing = replace(listing, edge_data=edge_data)
    if (lone.widths > min(others, default=0)).any() and others:
        starts, widths = np.zeros(len(listing.names), np.int64), np.zeros(len(listing.names), np.int32)
        owners = vertices[~is_edge & (vertices >= 0)]
        starts[owners], widths[owners] = lone.starts, lone.widths
        vertex_data = Lazy({title: partial(_column, body.text, starts, widths, c) for title, c in titles.items()})
        listing = replace(listing, vertex_data=vertex_data)
    for title, column in titles.items():
        if title.lower() == "type" and len(edges):
            kinds = list(map(str.lower, edges.column(column)))
            if {""} != set(kinds) <= {"directed", "undirected", "mutual", ""}:
                # Gephi's tables: an edge without a type is directed.
                one_way = plainest(np.isin(kinds, ("directed", "")))
                listing = replace(listing, one_way=one_way, directed=one_way is not False)
    return listing


def _column(text: bytes, starts: Longs, widths: Ints, column: int) -> list[object]:
    return list(map(typed, column_of(text, np.where(widths > column, starts + column, -1))))


def _dicts(edges: Cells) -> Records:
    """networkx ends each row with the edge's attributes as a Python dict."""
    from ast import literal_eval

    def parsed(cell: str) -> dict[object, object]:
        try:
            value = literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", cell[:10_000]))
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            value = None
        return value if isinstance(value, dict) else {"label": cell}

    column = edges.column(2)
    values = {cell: parsed(cell) for cell in set(column)}
    return Records(list(map(values.__getitem__, column)))
