"""The copies of unnumbered families: their check, from the definition, and the order of their vertices."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from planarcount._arrays import Ints, distinct, ints
from planarcount._finding.check import Checker, slots_of
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._pattern.family import Assortment, Connected
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query
from planarcount._samplers import Copy

_KEPT_SHAPES = 1024  # most components are small, and come in few numberings
_Rows = tuple[tuple[tuple[int, int], ...], ...]  # for each vertex, its neighbours with their kinds


@lru_cache(_KEPT_SHAPES)
def _recognised(family: Assortment, rows: _Rows) -> tuple[int, list[int]] | None:
    graph = Pattern((0,) * len(rows), tuple(map(dict, rows)))
    return next(((sort.term, order) for sort in family.sorts if (order := sort.order_of(graph))), None)


def _components(family: Assortment, directed: bool, images: list[int]) -> Iterator[tuple[int, list[int]] | None]:
    """Each one's term and its vertices in order, or None if it is of no sort."""
    pairs = list(zip(images[::2], images[1::2], strict=True))
    adjacent: dict[int, dict[int, int]] = {u: {} for u, v in sorted(pairs) if u == v}
    for u, v in pairs:
        if u != v:
            adjacent[u][v] = adjacent[u].get(v, 0) | (OUT if directed else BOTH)
            adjacent[v][u] = adjacent[v].get(u, 0) | (IN if directed else BOTH)
    place: dict[int, int] = {}
    for first in adjacent:
        if first in place:
            continue
        place[first], vertices = 0, [first]
        for u in vertices:
            for v in sorted(v for v in adjacent[u] if v not in place):
                place[v] = len(vertices)
                vertices.append(v)
        rows = tuple(tuple(sorted((place[v], kind) for v, kind in adjacent[u].items())) for u in vertices)
        found = _recognised(family, rows)
        yield found and (found[0], [vertices[p] for p in found[1]])


def vertices_in_order(query: Query, images: list[int]) -> list[int]:
    """Term by term, and component by component, each as its name would number it."""
    if family := query.family.assortment:
        components = sorted(filter(None, _components(family, query.directed, images)))
        return [v for _, vertices in components for v in vertices]
    return sorted(u for u, v in zip(images[::2], images[1::2], strict=True) if u == v)


class SubgraphChecker(Checker):
    """All the rows of a batch are checked together, as one graph in so many copies of the host."""

    def fault(self, size: int, images: Ints) -> str | None:
        query = self._query
        host, family = query.host, query.family
        if size not in family.sizes:
            return "the size is wrong"
        if images.size and not 0 <= images.min() <= images.max() < host.n:
            return "a vertex is not the host's"
        tails, heads = images[:, ::2], images[:, 1::2]
        is_edge, row = tails != heads, np.indices(tails.shape)[0]
        vertices = np.sort(host.n * row[~is_edge] + tails[~is_edge])
        ends = np.stack([host.n * row[is_edge] + column[is_edge] for column in (tails, heads)])
        if (vertices[1:] == vertices[:-1]).any() or not np.isin(ends, vertices).all():
            return "a vertex is used twice, or an edge lacks an end"
        places = ints(np.searchsorted(vertices, ends))
        graph = Csr.from_edges(len(vertices), *places)
        if fault := self._edge_fault(graph, places, ints(vertices % host.n), vertices - vertices % host.n):
            return fault
        orders = (~is_edge).sum(axis=1)
        if family.piece and not _is_piece(family.piece, size, graph, orders):
            return "the shape is wrong"
        if family.assortment and not self._are_assorted(family.assortment, size, images, orders):
            return "a component, or their number, is wrong"
        if not self.scales.accepted(size, images).all():
            return "the weight is out of range, or a forced edge is missing"
        if query.regions:
            inside = (query.regions.member[host.zone[tails]] & ~is_edge[:, :, None]).sum(axis=1)
            if not ((query.regions.low <= inside) & (inside <= query.regions.high)).all():
                return "a monitor is not kept"
        return None

    def _edge_fault(self, graph: Csr, places: Ints, images: Ints, shifts: Ints) -> str | None:
        """`places` has the listed edges of `graph`, whose vertex p is `images[p]` in the copy at `shifts[p]`."""
        host, rules, directed = self._query.host, self._query.rules, self._query.directed
        listed = graph.slots(*places)
        if (len(distinct(listed)) if directed else graph.m) != len(listed):
            return "an edge is listed twice"
        kinds = np.full(len(graph.target), 0 if directed else BOTH)
        kinds[listed] |= OUT
        kinds[graph.opposite[listed]] |= IN
        slots = slots_of(host, images[graph.sources()], images[graph.target])
        if slots is None:
            return "an edge is missing"
        if not rules.edge[kinds, host.kind[slots] if len(host.kind) else BOTH].all():
            return "an edge is barred, or its direction is not kept"
        if rules.induced:
            rows = host.rows(images)
            if np.isin(np.repeat(shifts, rows.degrees()) + rows.target, shifts + images).sum() != len(slots):
                return "a non-edge is not kept"
        return None

    def _are_assorted(self, family: Assortment, size: int, images: Ints, orders: Ints) -> bool:
        for row in images.tolist():
            terms = Counter(found and found[0] for found in _components(family, self._query.directed, row))
            if terms[None] or any(count not in (None, terms[t]) for t, count in enumerate(family.counts(size))):
                return False
        return not family.spanning or bool((orders == family.room).all())

    def identity(self, copy: Copy) -> bytes:
        from hashlib import blake2b

        pairs = ints(copy[1]).reshape(-1, 2)
        pairs = pairs if self._query.directed else np.sort(pairs, axis=1)
        return blake2b(pairs[np.lexsort(pairs.T)].tobytes(), digest_size=16).digest()


def _is_piece(family: Connected, size: int, graph: Csr, orders: Ints) -> bool:
    copies = len(orders)
    if (orders != size).any() or graph.components().max() + 1 != copies:
        return False
    return not family.acyclic or graph.m == graph.n - copies
