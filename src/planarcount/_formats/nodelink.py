"""JSON: node-link (networkx, D3), adjacency (networkx, GerryChain), Cytoscape's, and a bare list of edges."""

import json
import re
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from planarcount._formats.declared import Declared
from planarcount._formats.rows import typed_names
from planarcount._formats.source import MAX_DEPTH, Source
from planarcount._graph.builder import from_lists
from planarcount._graph.listing import Listing

_MARK = re.compile(r"\S|\Z")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))


def read_json(source: Source) -> Iterator[Listing]:
    """Several documents, one after the other, are several graphs."""
    _check_limits(source)
    text, decoder, at = source.text.decode().rstrip(), json.JSONDecoder(strict=False), 0
    graphs: list[Listing] = []
    while at < len(text) or not graphs:
        try:
            document, at = decoder.raw_decode(text, next(_MARK.finditer(text, at)).start())
        except json.JSONDecodeError as error:
            cut = error.msg.startswith("Unterminated") or not re.search(r"[]}]", text[error.pos :])
            mend = "the file is cut off" if cut else "mend it, or export it again"
            raise source.error(error.lineno, f"broken JSON at column {error.colno} ({error.msg}); {mend}") from None
        graphs.append(_graph(source, document))
    return iter(graphs)


def _check_limits(source: Source) -> None:
    bare = re.sub(rb'"(?:[^"\\]++|\\.)*+"?', b"", source.text)
    if long := re.search(rb"(?<!\d)\d{600}", bare):  # converting takes time quadratic in the digits
        line = bare.count(b"\n", 0, long.start()) + 1
        raise source.error(line, "a number has 600 digits or more, which is past the limit; put it in quotes")
    codes = np.frombuffer(bare.translate(bytes.maketrans(b"[]", b"{}")), np.uint8)
    places = np.flatnonzero((codes == ord("{")) | (codes == ord("}")))
    deep = places[np.cumsum(np.where(codes[places] == ord("{"), 1, -1)) > MAX_DEPTH]
    if len(deep):
        line = bare.count(b"\n", 0, int(deep[0])) + 1
        raise source.error(line, f"brackets nest more than {MAX_DEPTH} deep, which is the limit")


def _graph(source: Source, document: Any) -> Listing:
    if isinstance(document, list):
        document = {"edges": document}
    if not isinstance(document, dict):
        raise source.error(None, "it holds a single value, not a graph")
    parts = _lowered(document)
    for wrapper in ("elements", "graph"):
        if not parts.keys() & {"nodes", "edges", "links"} and isinstance(parts.get(wrapper), dict):
            parts |= _lowered(parts[wrapper])
    listed = [key for key in ("edges", "links", "adjacency") if key in parts]
    if len(listed) != 1:
        if document and not listed and "nodes" not in parts and all(map(_is_flat_list, document.values())):
            return _from_lists_of_neighbours(source, document)
        keys = ", ".join(map(repr, list(document)[:6])) or "none"
        raise source.error(
            None, f"expected one of the keys 'edges', 'links' and 'adjacency', but the keys are {keys:.200}"
        )
    directed, nodes, edges = parts.get("directed"), parts.get("nodes", parts.get("vertices", [])), parts[listed[0]]
    if isinstance(nodes, dict):
        nodes = [{**(data if isinstance(data, dict) else {}), "id": name} for name, data in nodes.items()]
    if not isinstance(nodes, list) or not isinstance(edges, list) or directed not in (None, True, False):
        raise source.error(None, f"'nodes' and '{listed[0]}' must be lists, and 'directed' true or false")
    records = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    if listed == ["adjacency"]:
        links = _adjacency(source, records, edges, bool(directed))
    else:
        links = [_link(source, edge, place) for place, edge in enumerate(edges)]
    graph = Declared(source, directed is not False)
    names = _names(records, {end for link in links for end in link[:2]})
    spelling = {str(name): name for name in names} | {name: name for name in names}
    for name, record in zip(names, records, strict=True):
        graph.vertex(name, record, None)
    for tail, head, data in links:
        ends = [spelling.get(end, spelling.get(str(end), end)) for end in (tail, head)]
        graph.edge(ends[0], ends[1], None, data, None)
    # Without the key, the links are like the rows of an edge list: arcs only on request.
    return replace(graph.listing(), directed=bool(directed))


def _lowered(record: dict[str, Any]) -> dict[str, Any]:
    return {key.lower(): value for key, value in record.items()} | record


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape and graphology keep the attributes one level down."""
    for key in ("data", "attributes", "position"):
        if isinstance(record.get(key), dict):
            record = record[key] | {other: value for other, value in record.items() if other != key}
    return record


def _is_flat_list(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, int | str) for item in value)


def _name(value: object) -> Hashable:
    """JSON writes a tuple as a list."""
    if isinstance(value, list):
        return tuple(map(_name, value))
    return None if isinstance(value, dict) or value != value else value


def _names(records: list[dict[str, Any]], ends: set[Hashable]) -> list[Hashable]:
    """Links name nodes by id or, as in D3, by their place in the list."""
    lowered = list(map(_lowered, records))
    for key in ("id", "key"):
        if any(key in record for record in lowered):
            return [_name(record.get(key)) for record in lowered]
    names = [_name(record.get("name", record.get("label"))) for record in lowered]
    texts = {end for end in ends if not isinstance(end, int | float)}
    return names if texts & set(names) else list(range(len(records)))


def _link(source: Source, edge: object, place: int) -> tuple[Hashable, Hashable, dict[str, Any]]:
    if isinstance(edge, list) and len(edge) == 2:
        return _name(edge[0]), _name(edge[1]), {}
    if isinstance(edge, list) and len(edge) == 3 and isinstance(edge[2], dict):
        return _name(edge[0]), _name(edge[1]), edge[2]
    if isinstance(edge, dict):
        data = _flat(edge)
        keys = _lowered(data)
        for pair in _ENDS:
            if pair[0] in keys and pair[1] in keys:
                tail, head = (keys[end].get("id") if isinstance(keys[end], dict) else keys[end] for end in pair)
                return _name(tail), _name(head), {key: value for key, value in data.items() if key not in pair}
    raise source.error(
        None, f"edge {place + 1} is {json.dumps(edge):.60}; write [u, v], or give it 'source' and 'target'"
    )


def _adjacency(
    source: Source, records: list[dict[str, Any]], rows: list[Any], directed: bool
) -> list[tuple[Hashable, Hashable, dict[str, Any]]]:
    if len(rows) != len(records) or not all(isinstance(row, list) for row in rows):
        raise source.error(None, f"'adjacency' must have a list for each of the {len(records)} nodes")
    links = []
    seen: set[tuple[Hashable, Hashable]] = set()
    for tail, row in zip(_names(records, set()), rows, strict=True):
        for other in row:
            data = dict(other) if isinstance(other, dict) else {"id": other}
            head = _name(data.pop("id", None))
            if directed or (head, tail) not in seen:
                links.append((tail, head, data))
                seen.add((tail, head))
    return links


def _from_lists_of_neighbours(source: Source, document: dict[str, list[int | str]]) -> Listing:
    """Keys are always text in JSON, so the neighbours are compared as text too."""
    listing = from_lists({name: list(map(str, row)) for name, row in document.items()}, source.name)
    if len(listing.names) > len(document):
        raise source.error(
            None, f"the neighbour {listing.names[len(document)]!r:.60} is not a key; add it, with a list"
        )
    return replace(listing, names=typed_names(list(document)))
