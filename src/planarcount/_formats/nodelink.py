"""Documents of nodes and links, as networkx, D3, Cytoscape, graphology and GerryChain keep them in JSON."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import chain
from operator import itemgetter
from typing import Any

from planarcount._errors import warn
from planarcount._formats.declared import Declared
from planarcount._formats.headers import either, known_ends, rival_ends
from planarcount._formats.shapes import SAMPLE_ROWS
from planarcount._formats.source import error_in
from planarcount._graph.listing import Listing
from planarcount._graph.names import frozen, is_name

Record = dict[str, Any]

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"))
_LISTS = ("edges", "links", "adjacency")
_WRAPPERS = ("elements", "graph")
_NESTED = ("data", "attributes", "position")  # where Cytoscape and graphology keep attributes


def is_document(value: Any) -> bool:
    """Whether this is a list of records, or has the keys of a document, rather than vertices that are named so."""
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], Mapping)
    keys = {key.lower(): key for key in value if isinstance(key, str)} if len(value) < 50 else {}
    parts = [value[keys[key]] for key in ("nodes", "elements", *_LISTS) if key in keys]
    if isinstance(value.get(keys.get("graph")), Mapping) and is_document(value[keys["graph"]]):
        return True
    if isinstance(value.get(keys.get("elements")), Mapping) and is_document(value[keys["elements"]]):
        return True
    lists = [part for part in parts if isinstance(part, list)]
    return any(not part or isinstance(part[0], Mapping | list | tuple) for part in lists)


def from_document(document: Any, name: str) -> Listing:
    parts = _parts(document)
    listed = [key for key in _LISTS if key in parts]
    if len(listed) != 1:
        keys = ", ".join(map(repr, list(document)[:6])) or "none"
        cause = f"expected one of the keys 'edges', 'links' and 'adjacency', but the keys are {keys:.200}"
        raise error_in(name, None, cause)
    directed, nodes, edges = parts.get("directed"), parts.get("nodes", parts.get("vertices", [])), parts[listed[0]]
    if isinstance(nodes, dict):
        nodes = [{**(data if isinstance(data, dict) else {}), "id": key} for key, data in nodes.items()]
    if not isinstance(nodes, list) or not isinstance(edges, list) or directed not in (None, True, False):
        raise error_in(name, None, f"'nodes' and '{listed[0]}' must be lists, and 'directed' true or false")
    graph = Declared(name, directed is not False)
    records = _flattened([node if isinstance(node, dict) else {"id": node} for node in nodes])
    ids = _column(records, "id") or _column(records, "key")
    hidden: tuple[str, ...] = ()
    if listed == ["adjacency"]:
        _add_adjacency(graph, ids or list(range(len(nodes))), edges, bool(directed), name)
    else:
        hidden = _add_links(graph, edges, name)
    graph.vertex_records = list(records)
    graph.ids = ids or _names_or_places(records, graph)
    _match_ends(graph, name, may_go_by_place=bool(hidden) or listed == ["adjacency"])
    # Without the key, the links are like the rows of an edge list: arcs only on request.
    return replace(graph.listing(hidden), directed=bool(directed))


def _parts(document: Any) -> Record:
    if isinstance(document, list):
        return _elements(document)
    parts = _lowered(document)
    for wrapper in _WRAPPERS:
        inner = None if parts.keys() & {"nodes", "edges", "links"} else parts.get(wrapper)
        if isinstance(inner, dict):
            parts |= _lowered(inner)
        elif isinstance(inner, list) and wrapper == "elements":
            parts |= _elements(inner)
        if inner and wrapper == "elements" and "nodes" in parts:
            parts.setdefault("edges", [])
    return parts


def _elements(items: list[Any]) -> Record:
    """Cytoscape's flat list mixes nodes with edges. Any other list holds edges alone."""
    parts: Record = {"nodes": [], "edges": []}
    for item in items:
        data = item.get("data") if isinstance(item, dict) else None
        is_node = isinstance(data, dict) and item.get("group") != "edges" and "id" in data
        if is_node and item.get("group") != "nodes":
            is_node = "source" not in item["data"] or "target" not in item["data"]
        parts["nodes" if is_node else "edges"].append(item)
    return parts


def _lowered(record: Mapping[Any, Any]) -> Record:
    return {str(key).lower(): value for key, value in record.items()} | dict(record)


def _flattened(records: list[Record]) -> list[Record]:
    for key in set(chain.from_iterable(records)).intersection(_NESTED):
        flat = [record[key] | record if isinstance(record.get(key), dict) else record for record in records]
        for record, whole in zip(flat, records, strict=True):
            if record is not whole and key not in whole[key]:
                del record[key]
        records = flat
    return records


def _as_names(values: list[Any]) -> list[Hashable]:
    """After a layout, D3's links hold their nodes in place of the nodes' ids."""
    if set(map(type, values)) <= {int, str}:
        return values
    values = [value.get("id", value.get("index")) if isinstance(value, dict) else value for value in values]
    return [value if is_name(value) else None for value in map(frozen, values)]


def _column(records: list[Record], key: str) -> list[Hashable]:
    """Each record's value for this key in any letter case, or nothing if none has it."""
    try:
        return _as_names(list(map(itemgetter(key), records)))
    except KeyError:
        keys = [other for other in dict.fromkeys(chain.from_iterable(records)) if str(other).lower() == key]
        return _as_names([_lowered(record).get(key) for record in records]) if keys else []


def _names_or_places(records: list[Record], graph: Declared) -> list[Hashable]:
    """Nodes without ids go by their names or, as in D3, by their places in the list."""
    names = _column(records, "name") or _column(records, "label")
    texts = {end for end in chain(graph.tails, graph.heads) if not isinstance(end, int | float)}
    return names if not texts.isdisjoint(names) else list(range(len(records)))


def _end_keys(keys: tuple[str, ...], records: list[Record], name: str) -> tuple[str, ...]:
    """Which two of the keys of some links hold their ends."""
    titles = list(map(str, keys))
    lowered = [title.lower() for title in titles]
    usual = ((lowered.index(tail), lowered.index(head)) for tail, head in _ENDS if {tail, head} <= set(lowered))
    ends = next(usual, None) or known_ends(titles)
    if ends is None:
        return ()
    sample = records[:SAMPLE_ROWS]
    # In JSON, source and target are a convention, not a guess.
    if lowered[ends[0]] != "source" and (
        rival := rival_ends(titles, ends, lambda place: [str(record.get(keys[place], "")) for record in sample])
    ):
        raise error_in(name, None, f"{either(titles, ends, rival)}; call the right two 'source' and 'target'")
    return keys[ends[0]], keys[ends[1]]


def _add_links(graph: Declared, edges: list[Any], name: str) -> tuple[str, ...]:
    """Returns the keys that hold the ends."""
    records = _flattened([edge if isinstance(edge, dict) else {} for edge in edges])
    graph.edge_records = list(records)
    keys = {layout: _end_keys(layout, records, name) for layout in set(map(tuple, records))}
    if len(pairs := set(keys.values())) == 1 and () not in pairs:
        ends = [list(map(itemgetter(key), records)) for key in next(iter(pairs))]
    else:
        ends = [[], []]
        for place, (edge, record) in enumerate(zip(edges, records, strict=True)):
            cells = list(edge) if isinstance(edge, list | tuple) else [record[key] for key in keys[tuple(record)]]
            if len(cells) == 3 and isinstance(cells[2], dict):
                graph.edge_records[place] = cells.pop()
            if len(cells) != 2:
                mend = "write [u, v], or give it 'source' and 'target'"
                raise error_in(name, None, f"edge {place + 1} is {edge!r:.60}; {mend}")
            ends[0].append(cells[0])
            ends[1].append(cells[1])
    graph.tails, graph.heads = map(_as_names, ends)
    return tuple(chain(*pairs))


def _add_adjacency(graph: Declared, ids: list[Hashable], rows: list[Any], directed: bool, name: str) -> None:
    if len(rows) != len(ids) or not all(isinstance(row, list) for row in rows):
        raise error_in(name, None, f"'adjacency' must have a list for each of the {len(ids)} nodes")
    seen: set[tuple[Hashable, Hashable]] = set()
    for tail, row in zip(ids, rows, strict=True):
        records = [dict(other) if isinstance(other, dict) else {"id": other} for other in row]
        for head, data in zip(_as_names([data.pop("id", None) for data in records]), records, strict=True):
            if directed or (head, tail) not in seen:
                seen.add((tail, head))
                graph.tails.append(tail)
                graph.heads.append(head)
                graph.edge_records.append(data)


def _match_ends(graph: Declared, name: str, may_go_by_place: bool) -> None:
    """Links may spell an id as a number or as text, or, as in D3 up to version 3, give the node's place."""
    ids, ends = set(graph.ids), {*graph.tails, *graph.heads}
    if ends <= ids or not ids:
        return
    spelled: dict[Hashable, Hashable] = {str(key): key for key in graph.ids}
    meant = {end: end if end in ids else spelled.get(str(end), end) for end in ends}
    if may_go_by_place and all(type(end) is int and 0 <= end < len(graph.ids) for end in ends):
        by_place = dict(enumerate(graph.ids))
        differ = any(by_place[end] != meant[end] for end in ends)
        if ids.issuperset(meant.values()):
            if differ:
                warn(
                    f"{name}: the links' numbers are read as ids, though those are text; if they are places, write ids"
                )
        else:
            if not ids.isdisjoint(meant.values()):
                warn(f"{name}: not all the links' numbers are ids, so all are read as places in the list of nodes")
            meant = by_place
    graph.tails, graph.heads = ([meant[end] for end in column] for column in (graph.tails, graph.heads))
