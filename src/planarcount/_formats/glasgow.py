"""The Glasgow Subgraph Solver's rows: an edge `a,b`, an arc `a>b`, and labels as in `a,b,x` and `a,,x`."""

from planarcount._formats.rows import shown, typed, typed_names
from planarcount._formats.source import Source
from planarcount._graph.builder import Builder
from planarcount._graph.listing import Listing


def read_glasgow(source: Source) -> Listing:
    builder = Builder(source.name)
    for number, line in enumerate(source.text.decode().split("\n"), 1):
        if not line.strip(", \t") or line.lstrip().startswith("#"):
            continue
        one_way = ">" in line.partition(",")[0]
        cells = [cell.strip() for cell in (line.replace(">", ",", 1) if one_way else line).split(",")]
        if len(cells) not in (2, 3) or not cells[0] or (one_way and not cells[1]) or '"' in line:
            cause = f"expected 'a,b', 'a>b', 'a,b,label' or 'a,,label', but found {shown(line)}"
            raise source.error(number, f"{cause}; for an ordinary table, give --format csv")
        data = {"label": typed(cells[2])} if cells[2:] else None
        if cells[1]:
            builder.edge(cells[0], cells[1], one_way, data)
        else:
            builder.vertex(cells[0], data)
    if not builder.places:
        raise source.error(None, "it has no rows, so there is no graph to read")
    return builder.listing(any(builder.one_way), typed_names(list(builder.places)))
