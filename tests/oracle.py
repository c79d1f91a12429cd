"""The one brute-force oracle. It follows the definitions on networkx graphs, and shares no code with the package."""

from collections import Counter
from fractions import Fraction
from math import prod


def _arcs(graph, directed, label):
    """{(u, v): the labels on the arcs from u to v}"""
    arcs = {}
    for u, v, data in graph.edges(data=True):
        for pair in [(u, v)] if directed and graph.is_directed() else [(u, v), (v, u)]:
            if u != v:
                arcs.setdefault(pair, set()).update({data.get(label)} - {None})
    return arcs


def embeddings(host, pattern, induced=False, directed=False, vertex_label=None, edge_label=None, pin=None, monitors=()):
    """Every embedding, as a dict. A monitor is (vertices, low, high)."""
    host_arcs, pattern_arcs = _arcs(host, directed, edge_label), _arcs(pattern, directed, edge_label)

    def keeps(p, q, u, v):
        if (p, q) in pattern_arcs:
            return (u, v) in host_arcs and pattern_arcs[p, q] <= host_arcs[u, v]
        return not (induced and (u, v) in host_arcs)

    maps = [{}]
    for p, label in pattern.nodes(data=True):
        label = label.get(vertex_label)
        places = [v for v in host if label in (None, host.nodes[v].get(vertex_label)) and (pin or {}).get(p, v) == v]
        maps = [
            {**f, p: v}
            for f in maps
            for v in places
            if v not in f.values() and all(keeps(p, q, v, u) and keeps(q, p, u, v) for q, u in f.items())
        ]
    return [f for f in maps if all(low <= len(set(f.values()) & set(inside)) <= high for inside, low, high in monitors)]


def copy_of(f, pattern, directed=False, vertex_label=None, edge_label=None, pin=None, **_):
    """Equal for two embeddings exactly when they differ by an automorphism."""
    vertices = {(f[p], data.get(vertex_label), p in (pin or {})) for p, data in pattern.nodes(data=True)}
    arcs = {(f[p], f[q], frozenset(labels)) for (p, q), labels in _arcs(pattern, directed, edge_label).items()}
    return frozenset(vertices), frozenset(arcs)


def copies(host, pattern, **options):
    """One embedding of each copy."""
    return list({copy_of(f, pattern, **options): f for f in embeddings(host, pattern, **options)}.values())


def count(host, pattern, **options):
    every = embeddings if options.pop("embeddings", False) else copies
    return len(every(host, pattern, **options))


def by_region(maps, regions):
    return dict(Counter(tuple(len(set(f.values()) & set(region)) for region in regions) for f in maps))


def by_vertex(maps, host):
    return {v: sum(v in f.values() for f in maps) for v in host}


def edges_of(f, pattern, directed):
    """The host's arcs that a map uses or, unless direction counts, its edges as sets."""
    return {(tuple if directed else frozenset)((f[p], f[q])) for p, q in _arcs(pattern, directed, None)}


def host_edges(host, directed):
    """{each edge, in the form of `edges_of`: the attributes of its parallel parts}"""
    parts = {}
    for u, v, data in host.edges(data=True):
        keys = [frozenset((u, v))] if not directed else [(u, v)] if host.is_directed() else [(u, v), (v, u)]
        for key in keys if u != v else ():
            parts.setdefault(key, []).append(data)
    return parts


def weight(host, vertices, edges, parts, vertex_weight=None, edge_weight=None, weight_unit=None, **_):
    """`parts` is from `host_edges`."""

    def read(value):
        value, unit = Fraction(str(value)), Fraction(str(weight_unit or 1))
        return round(value / unit) * unit if weight_unit else value

    weights = [read(host.nodes[v][vertex_weight]) for v in vertices if vertex_weight]
    return sum(weights) + sum(min(read(part[edge_weight]) for part in parts[edge]) for edge in edges if edge_weight)


def product(host, vertices, edges, parts, vertex_factor=1, edge_factor=1, **_):
    def read(factor, items):
        return sum(Fraction(str(data[factor])) for data in items) if isinstance(factor, str) else Fraction(str(factor))

    factors = [read(vertex_factor, [host.nodes[v]]) for v in vertices]
    return prod(factors) * prod(read(edge_factor, parts[edge]) for edge in edges)
