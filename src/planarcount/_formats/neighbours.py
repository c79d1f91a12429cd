"""Formats with a row of neighbours for each vertex: METIS, LAD and GAL."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from planarcount._errors import InputError, warn
from planarcount._formats.rows import CUT_OFF, Rows, shown, typed_names, typed_tokens
from planarcount._formats.source import Source
from planarcount._graph.attributes import Lazy
from planarcount._graph.builder import from_neighbours, unanswered
from planarcount._graph.listing import Listing, check_size


def read_if_neighbours(source: Source) -> Listing | None:
    """The graph in a file that no mark or extension names, if it keeps all the rules of one of these formats."""
    start = re.match(rb"(?:\s++|[%#].*+)*+(.*)\n?((?:.*\n?){0,200})", source.text)
    assert start is not None
    first, widths = start[1].split(), {len(line.split()) for line in start[2].splitlines()} - {0}
    numeric = all(word.isdigit() for word in first)
    candidates: list[Callable[[Source], Listing]] = []
    if numeric and len(first) == 1:
        candidates = [read_lad, read_gal]
    elif len(first) == 4 and first[0] == b"0" and not numeric:
        candidates = [read_gal]
    elif numeric and len(first) <= 4 and (widths != {2} or len(first) > 2 or source.suffix == ".graph"):
        candidates = [read_metis]
    elif numeric and len(first) == 2 and first[0] == first[1]:
        candidates = [read_metis]  # a union of cycles has two numbers in every row
    for read in candidates:
        with suppress(InputError):
            if len((listing := read(source)).tails):
                return listing
    # A broken file must meet its own reader's message, and never pass for an edge list.
    return read_metis(source) if source.suffix == ".graph" and numeric else None


def read_metis(source: Source) -> Listing:
    rows = Rows(source, b"%#", blanks=True)
    rows = rows.part(slice(int(np.argmax(rows.widths > 0)) if len(rows) else 0, None))
    n, m, *rest = rows.header(0, 0, 2, 4, "'VERTICES EDGES [FORMAT [WEIGHTS]]'")
    check_size(f"{source.name}, line {rows.line(0)}: the header", n, m)
    code = f"{rest[0] if rest else 0:03}"
    if not re.fullmatch("[01]{3}", code) or (rest[1:] and rest[1] > 10**6):
        raise rows.error(0, "a METIS header's third number is up to three digits 0 or 1, and its fourth is small")
    skip, step = int(code[0]) + int(code[1]) * (rest[1] if rest[1:] else 1), 1 + int(code[2])
    body = rows.part(slice(1, None))
    # A blank row is a vertex without neighbours, unless the other rows are already all the vertices.
    if np.count_nonzero(body.widths) >= n:
        body = body.part(body.widths > 0)
    elif not body.widths[n:].any():
        body = body.part(slice(n))
    body.require_count(n, "rows of neighbours (METIS; for an edge list, give --format edgelist)")
    body.require((body.widths >= skip) & ((body.widths - skip) % step == 0), f"the weights that format {code} promises")
    tails, places = body.spans(skip, (body.widths - skip) // step, step)
    heads = body.vertices(places, n, 1)
    if (lone := unanswered(tails, heads)).any():
        u, v = int(tails[np.argmax(lone)]), int(heads[np.argmax(lone)])
        raise body.error(u, f"vertex {u + 1} lists {v + 1}, but {v + 1} does not list {u + 1}; METIS needs both")
    kept = tails <= heads
    if m not in (np.count_nonzero(kept), len(tails) / 2):
        raise rows.error(0, f"the header promises {m:,} edges, but the rows hold {np.count_nonzero(kept):,}; {CUT_OFF}")
    vertex_weights = partial(typed_tokens, rows.text, body.starts + int(code[0]))
    return Listing(
        range(1, n + 1),
        tails[kept],
        heads[kept],
        vertex_data=Lazy({"weight": vertex_weights} if skip > int(code[0]) else {}),
        edge_data=Lazy({"weight": partial(typed_tokens, rows.text, places[kept] + 1)} if step == 2 else {}),
        source=source.name,
    )


def read_lad(source: Source) -> Listing:
    """Plain LAD, and its forms with a label before each degree, and also after each neighbour."""
    rows = Rows(source, b"%#")
    (n,) = rows.header(0, 0, 1, 1, "with the number of vertices")
    check_size(f"{source.name}, line {rows.line(0)}: the header", n, 0)
    body = rows.part(slice(1, None))
    body.require_count(n, "rows of neighbours")
    skip, step, degrees = 1, 1, body.numbers(body.starts, "a number of neighbours")
    if (body.widths != degrees + 1).any():
        second = body.values[body.starts + (body.widths > 1)]
        steps = [step for step in (1, 2) if (body.widths == 2 + step * second).all()]
        if not steps:
            body.require(body.widths == degrees + 1, "a number of neighbours and then that many vertices")
        skip, step, degrees = 2, steps[0], second
    tails, places = body.spans(skip, degrees, step)
    heads = body.vertices(places, n, 0)
    # Patterns of the standard LAD benchmarks list a vertex among its own neighbours, and must not be refused for it.
    if loops := int(np.count_nonzero(tails == heads)):
        warn(f"{source.name}: dropped {loops} loop{'s' * (loops > 1)}")
        tails, heads, places = (column[tails != heads] for column in (tails, heads, places))
    listing = from_neighbours(range(n), tails, heads, source.name)
    if step == 2:
        labels = Lazy({"label": partial(typed_tokens, rows.text, places + 1)})
        listing = Listing(range(n), tails, heads, one_way=True, directed=True, edge_data=labels, source=source.name)
    if skip == 2:
        listing = replace(listing, vertex_data=Lazy({"label": partial(typed_tokens, rows.text, body.starts)}))
    return listing


def read_gal(source: Source) -> Listing:
    rows = Rows(source, b"")
    first = rows.words(0) if len(rows) else []
    count = first[1] if len(first) > 1 and first[0] == "0" else " ".join(first)
    if not re.fullmatch("[1-9][0-9]{0,99}", count):
        raise source.error(1, f"expected the header 'REGIONS' or '0 REGIONS FILE KEY', but found {shown(count)}")
    check_size(f"{source.name}, line {rows.line(0)}: the header", int(count), 0)
    body = rows.part(slice(1, None))
    widths, degrees = body.widths.tolist(), body.values[body.starts + (body.widths > 1)].tolist()
    titles, row = [], 0
    while row < len(body):
        if widths[row] != 2 or degrees[row] < 0:
            raise body.error(
                row, f"expected a region and its number of neighbours, not {shown(' '.join(body.words(row)))}"
            )
        if degrees[row] and widths[row + 1 : row + 2] != [degrees[row]]:
            raise body.error(row, f"the next line should list {degrees[row]} neighbours; it is cut off, or wrong")
        titles.append(row)
        row += 2 if degrees[row] else 1
    regions = body.part(np.array(titles, np.int64))
    regions.require_count(int(count), "regions")
    tails, places = regions.spans(2, regions.values[regions.starts + 1])
    names, numbers = body.distinct(np.concatenate((regions.starts, places)))
    regions.require(numbers[: len(regions)] == np.arange(len(regions)), "a region not listed before")
    if len(names) > len(regions):
        row, word = body.locate(int(places[np.argmax(numbers[len(regions) :] >= len(regions))]))
        raise body.error(row, f"the neighbour {shown(word)} is not a region of this file; add it, or correct it")
    return from_neighbours(typed_names(names), tails, numbers[len(regions) :], source.name)
