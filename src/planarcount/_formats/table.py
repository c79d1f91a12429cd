"""Edge lists and tables: an edge a row, parted by blanks, commas, semicolons, bars or tabs."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount._arrays import Bools, Ints, Longs
from planarcount._errors import warn
from planarcount._formats.adjlist import networkx_lists
from planarcount._formats.cells import Cells, attribute_dicts, revealed
from planarcount._formats.glasgow import glasgow_in, has_arcs
from planarcount._formats.headers import known_ends
from planarcount._formats.layout import Layout, find_layout, without_repeats
from planarcount._formats.lookalikes import refuse_atoms, refuse_other_shapes, refuse_titles_on_the_side
from planarcount._formats.names import read_ends
from planarcount._formats.remarks import with_remarks
from planarcount._formats.rows import shown, tokens_at, typed_tokens
from planarcount._formats.shapes import lists_by_place, refuse_stacked_matrix
from planarcount._formats.source import Source
from planarcount._formats.square import titled_matrix
from planarcount._graph.attributes import Lazy
from planarcount._graph.builder import plainest
from planarcount._graph.listing import Listing

_WITH_COMMA = re.compile(r"-?(?:0|[1-9][0-9]*),[0-9]+")  # a decimal, where semicolons part the cells
_IN_THOUSANDS = r"-?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?"  # as such files may write whole numbers


def read_edgelist(source: Source) -> Listing:
    cells = Cells(source)
    if not len(cells):
        raise source.error(None, "it has no rows, so there is no graph to read")
    untold = source.options.format is None and (source.options.columns is None or source.options.pattern)
    if source.options.columns is None and (matrix := titled_matrix(cells)):
        return matrix
    numbers = cells.with_whole_floats()
    if untold and (lists := _lists_of_neighbours(numbers)):
        return lists
    if untold and not known_ends(cells.words(0)) and has_arcs(cells):
        return glasgow_in(cells)
    if untold:
        refuse_titles_on_the_side(cells)
        refuse_atoms(cells)
    layout = find_layout(cells)
    body = without_repeats(numbers.part(slice(layout.first, None)), layout.ends, layout.titles)
    if not len(body):
        raise cells.error(len(cells) - 1, "the table has a header but no rows, so there is no graph to read")
    body = body.with_whole_floats()
    refuse_other_shapes(body, layout)
    names, (firsts, seconds) = read_ends(body, layout)
    is_edge = (firsts >= 0) & (seconds >= 0)
    _check_lone_rows(body, layout, is_edge)
    listing = Listing(names, firsts[is_edge], seconds[is_edge], one_way=True, source=source.name)
    listing = _with_attributes(listing, body, layout, is_edge, np.maximum(firsts, seconds))
    if untold:
        refuse_stacked_matrix(listing)
    return with_remarks(listing, source)


read_csv = read_tsv = read_edgelist


def _lists_of_neighbours(cells: Cells) -> Listing | None:
    """The kinds of lists that no table of edges resembles."""
    if listing := networkx_lists(cells.source):
        return listing
    # The first row's neighbours must be rows too, and one that lists itself is no list of neighbours.
    if cells.source.options.header is not None or cells.widths.max() > len(cells):
        return None
    first = cells.values[cells.starts[0] : cells.starts[0] + cells.widths[0]]
    if first.min() < 1 or first.max() > len(cells):
        return None
    return lists_by_place(cells.widths, cells.values[cells.spans(0, cells.widths)[1]], cells.source.name)


def _check_lone_rows(body: Cells, layout: Layout, is_edge: Bools) -> None:
    """A row with one end is a vertex, unless it shows that the rows were not understood."""
    if not is_edge.any() and body.source.options.format is None:
        cause = f"found {shown(' '.join(body.words(0)))}, and no row has the two ends of an edge"
        mend = "part them with a blank or comma, or name the --format (edgelist, if these are lone vertices)"
        raise body.error(0, f"{cause}; {mend}")
    if layout.titles and not is_edge.all():
        line, count = body.line(int(np.argmin(is_edge))), np.count_nonzero(~is_edge)
        warn(f"{body.source.name}, line {line}: a row with one end is read as a vertex ({count} in all)")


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
        return replace(listing, edge_data=attribute_dicts(edges.column(2)))
    values = (
        partial(_column_with_commas, body.source.name, body.text)
        if body.separator == b";"
        else partial(_column, body.text)
    )
    edge_data = Lazy({title: partial(values, edges.starts, edges.widths, c) for title, c in titles.items()})
    listing = replace(listing, edge_data=edge_data)
    if (lone.widths > min(others, default=0)).any() and others:
        starts, widths = np.zeros(len(listing.names), np.int64), np.zeros(len(listing.names), np.int32)
        owners = vertices[~is_edge & (vertices >= 0)]
        starts[owners], widths[owners] = lone.starts, lone.widths
        vertex_data = Lazy({title: partial(values, starts, widths, c) for title, c in titles.items()})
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
    return typed_tokens(text, _places(starts, widths, column), revealed)


def _column_with_commas(source: str, text: bytes, starts: Longs, widths: Ints, column: int) -> list[object]:
    """Where a comma marks decimals, a point may part thousands."""
    places = _places(starts, widths, column)
    pointed = [revealed(token) for token in tokens_at(text, places).split() if b"." in token]
    if pointed and all(re.fullmatch(_IN_THOUSANDS, cell) for cell in pointed):
        cause = f"in column {column + 1}, the point of {shown(pointed[0])} is not taken to part thousands"
        warn(f"{source}: {cause}; if it does, save the numbers without it")
    return typed_tokens(text, places, _with_point)


def _places(starts: Longs, widths: Ints, column: int) -> Longs:
    return np.where(widths > column, starts + column, -1)


def _with_point(token: bytes) -> str:
    cell = revealed(token)
    return cell.replace(",", ".") if _WITH_COMMA.fullmatch(cell) else cell
