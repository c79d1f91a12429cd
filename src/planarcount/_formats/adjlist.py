"""Adjacency lists: a vertex and its neighbours on one line, or networkx's form with a line for each neighbour."""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._errors import warn
from planarcount._formats.cells import attribute_dicts, normalised
from planarcount._formats.names import one_spelling
from planarcount._formats.rows import Rows, is_real, shown, typed_names
from planarcount._formats.source import Source
from planarcount._graph.builder import from_neighbours
from planarcount._graph.listing import Listing

Lists = list[list[str]]

# networkx starts with the command, the time and the graph's name. It gives each vertex one row.
_NETWORKX = re.compile(rb"\s*#.*\n\s*# GMT .*\n")
_COMMENT = r"(?:^|(?<=\s))#.*|^%.*"
_WHOLE = r'"(?:[^"\n]|"")*+"|\((?:[^()\n]|\([^()\n]*+\))*+\)'  # a name in quotes, or a tuple
# What may part the names of a row. The first takes any mixture.
_ANY, _BLANK = r"\s,;", r"\s"
_SEPARATORS = (_ANY, r"\t", ";", "|", ",", _BLANK)
_AFTER_VERTEX = rf"^((?:{_WHOLE}|[^:\n])+?)(?::(?=\s|$|\[)|\s+-+>)\s*(?:[\[{{](.*)[\]}}],?\s*$)?"

_OWNER = re.compile(r"(.+?)[\s,;|]+([0-9]{1,9})")
_NEIGHBOUR = re.compile(r"(.+?)(?:[\s,;|]+(\{.*\}))?")


def read_adjlist(source: Source) -> Listing:
    if listing := _multiline(source):
        return listing
    text = source.text
    only_blanks_part = text.isascii() and not re.search(rb'["(\[{|,;:>]', text) and not (b"\t" in text and b" " in text)
    if not only_blanks_part:
        lists = _split(source)
        names = list(dict.fromkeys(chain((row[0] for row in lists), *lists)))
        places = {name: place for place, name in enumerate(names)}
        owners = ints([places[row[0]] for row in lists])
        tails = np.repeat(owners, [len(row) - 1 for row in lists])
        heads = ints([places[name] for row in lists for name in row[1:]])
    else:
        rows = Rows(source, b"", text=re.sub(f"(?m){_COMMENT}".encode(), b" ", text))
        lines, tokens = rows.spans(1, rows.widths - 1)
        names, numbers = rows.distinct(np.concatenate((rows.starts, tokens)))
        owners, tails, heads = numbers[: len(rows)], numbers[lines], numbers[len(rows) :]
    if not names:
        raise source.error(None, "it has no rows, so there is no graph to read")
    _refuse_strays(source, names, owners)
    typed, places_of = _typed(names, source)
    return from_neighbours(typed, places_of[tails], places_of[heads], source.name)


def networkx_lists(source: Source) -> Listing | None:
    """The graph in a file without a telling extension, if networkx wrote it as lists of neighbours."""
    return read_adjlist(source) if _NETWORKX.match(source.text) else _multiline(source)


def _typed(names: list[str], source: Source) -> tuple[Sequence[Hashable], Ints]:
    """The vertices, and the place among them of each name as it was written."""
    places: dict[str, int] = {}
    numbers = ints([places.setdefault(name, len(places)) for name in one_spelling(names, source.name)])
    return typed_names(list(places)), numbers


def _refuse_strays(source: Source, names: list[str], owners: Ints) -> None:
    """`names` starts with those that have a row."""
    listed = int(owners.max()) + 1
    if _NETWORKX.match(source.text) and not listed == len(owners) == len(names):
        cause = (
            "networkx gives each vertex one row, and these rows do not fit that: names have blanks, or it is cut off"
        )
        mend = "write it with delimiter='\\t', or remove the comment 'GMT' if the rows are right"
        raise source.error(None, f"{cause}; {mend}")
    known = set(names[:listed])
    for name in names[listed:]:
        weighted = re.fullmatch(r"\(?([^,:()]+)[,:(]\s*([^,:()]+)\)?", name)
        if weighted and weighted[1].strip("'") in known and is_real(weighted[2]):
            mend = "list the neighbours alone, or write an edge list with the weights in a third column"
            raise source.error(None, f"{shown(name)} looks like a neighbour with a weight; {mend}")


def _split(source: Source) -> Lists:
    """The rows, parted in the way that gives each vertex one row. Names may hold what does not part them."""
    text = re.sub(f'(?m)("[^"\\n]*")|{_COMMENT}', lambda found: found[1] or "", normalised(source.text).decode())
    lines = [line for line in map(str.strip, text.split("\n")) if line]
    used = [mark for mark in _SEPARATORS if mark in (_ANY, _BLANK) or re.search(f"[{mark}]", re.sub(_WHOLE, "", text))]
    readings = {}
    for separator in used:
        readings[separator] = lists = list(_parted(lines, separator))
        owners = {row[0] for row in lists}
        if len(owners) == len(lists) and any(row[1:] for row in lists) and all(map(owners.issuperset, lists)):
            return lists
    words = readings[_ANY]
    if len(used) == 2:
        return words
    cells = readings[used[1]]
    if used[1] == "|" or cells == words:
        return cells
    spaced = {name for name in chain(*cells) if len(name.split()) > 1}
    alone = set(chain(*cells)) - spaced
    if all(is_real(name) for name in chain(*words)) or any(word in alone for name in spaced for word in name.split()):
        return words
    if max(map(len, cells)) > 2:  # a mark that only follows the vertex says nothing of what parts its neighbours
        return cells
    warn(f"{source.name}: blanks part the names, as well as other marks; put a name that has blanks in double quotes")
    return words


def _parted(lines: list[str], separator: str) -> Iterator[list[str]]:
    name, after_vertex = re.compile(rf"(?:{_WHOLE}|[^{separator}])++"), re.compile(_AFTER_VERTEX)
    for line in lines:
        head = after_vertex.match(line)
        if head:
            cells = name.findall(head[1]) + name.findall(line[head.end() :] if head[2] is None else head[2])
        else:
            cells = name.findall(line)
        if row := [_unquoted(cell) for cell in map(str.strip, cells) if cell]:
            yield row


def _unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'":
        return cell[1:-1].replace('""', '"')
    return cell


def _lines(text: bytes) -> Iterator[str]:
    return (line[1].decode().rstrip() for line in re.finditer(rb"(?m)^[ \t]*([^\s#].*)", text))


def _multiline(source: Source) -> Listing | None:
    """A line has a vertex and its number of neighbours, and each of those has a line, with its attributes."""
    lines = _lines(source.text)
    owners: dict[str, None] = {}
    arcs: list[tuple[str, str, str]] = []
    for line in lines:
        owner = _OWNER.fullmatch(line)
        if owner is None or owner[1] in owners:
            return None
        owners[owner[1]] = None
        for _ in range(int(owner[2])):
            other = _NEIGHBOUR.fullmatch(next(lines, ""))
            if other is None and arcs and arcs[-1][2] and _NETWORKX.match(source.text):
                raise source.error(None, f"it ends before all the neighbours of {shown(owner[1])}; it is cut off")
            if other is None or (other[2] is None and re.search(r"[\s,;|]", other[1])):
                return None
            arcs.append((owner[1], other[1], other[2] or ""))
    # An edge list may keep these rules by chance, but then names vertices that have no line of their own.
    if not (arcs or (owners and _NETWORKX.match(source.text))) or not all(head in owners for _, head, _ in arcs):
        return None
    places = {name: place for place, name in enumerate(owners)}
    names, places_of = _typed(list(owners), source)
    tails, heads = (places_of[ints([places[arc[side]] for arc in arcs])] for side in (0, 1))
    data = attribute_dicts([cell or "{}" for _, _, cell in arcs])
    return Listing(names, tails, heads, one_way=True, edge_data=data, source=source.name)
