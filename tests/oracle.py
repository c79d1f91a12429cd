"""The one brute-force oracle. It follows the definitions on networkx graphs, and shares no code with the package."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations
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


def _is_a(kind, size, vertices, arcs, directed):
    """Whether a connected graph, with both arcs for each edge unless direction counts, is such a named graph."""
    n, out, into = len(vertices), Counter(u for u, _ in arcs), Counter(v for _, v in arcs)
    two_way = all((v, u) in arcs for u, v in arcs)
    edges, thin = len(arcs) // (1 if directed else 2), max([0, *out.values(), *into.values()]) <= (1 if directed else 2)
    return (
        n == size + (kind == "star")
        and {
            "path": thin and edges == n - 1,
            "cycle": thin and edges == n,
            "star": two_way and len(arcs) == 2 * size and max([0, *out.values()]) == size,
            "clique": len(arcs) == n * (n - 1),
            "tree": edges == n - 1,
            "connected": True,
        }[kind]
    )


def subgraphs(host, terms, induced=False, directed=False, monitors=(), **_):
    """(vertices, edges as in `edges_of`, components of the first term) for each subgraph that is a union of the terms.

    A term is (the numbers of components allowed, kind, the sizes allowed). It tries every set of edges.
    """
    every = list(host_edges(host, directed))

    @cache
    def term_of(vertices, edges):
        arcs = edges if directed else {arc for u, v in edges for arc in ((u, v), (v, u))}
        fits = (any(_is_a(kind, size, vertices, arcs, directed) for size in sizes) for _, kind, sizes in terms)
        return next((place for place, fit in enumerate(fits) if fit), None)

    single = term_of(frozenset([None]), frozenset())
    for edges in _subsets(every):
        counts, ends = Counter(term_of(*part) for part in _components(edges)), set().union(*edges)
        if None in counts:
            continue
        for lone in _subsets([] if single is None else [v for v in host if v not in ends]):
            vertices, numbers = ends.union(lone), counts + Counter({single: len(lone)})
            if (
                all(numbers[place] in allowed for place, (allowed, _, _) in enumerate(terms))
                and not (induced and sum(set(edge) <= vertices for edge in every) != len(edges))
                and all(low <= len(vertices & set(inside)) <= high for inside, low, high in monitors)
            ):
                yield frozenset(vertices), frozenset(edges), numbers[0]


def _components(edges):
    """The vertices and the edges of each."""
    parts = []
    for edge in edges:
        vertices, own = frozenset(edge), frozenset([edge])
        for part in [part for part in parts if not part[0].isdisjoint(edge)]:
            parts.remove(part)
            vertices, own = vertices | part[0], own | part[1]
        parts.append((vertices, own))
    return parts


def _subsets(items):
    return (subset for size in range(len(items) + 1) for subset in combinations(items, size))
