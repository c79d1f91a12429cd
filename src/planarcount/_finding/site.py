"""The part of the host that is still open to a copy, in the forms that Python loops want."""

from dataclasses import replace
from random import Random

import numpy as np

from planarcount._arrays import Bools, Ints, ints, offsets
from planarcount._finding.events import Means
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH
from planarcount._host import UNMARKED
from planarcount._pattern.family import Chain
from planarcount._query import Query, Regions


class Rows(dict[int, list[int]]):
    """A graph's rows as lists, each made when it is first read. A large host is then paid for only where it is seen."""

    def __init__(self, graph: Csr) -> None:
        self.graph = graph
        self._start, self._target = graph.start.data, graph.target.data

    def __missing__(self, v: int) -> list[int]:
        row = self[v] = self._target[self._start[v] : self._start[v + 1]].tolist()
        return row


def slots_for(query: Query, kind: int) -> Bools:
    """The host's slots on which an edge of this kind may land."""
    host, fitting = query.host, query.rules.edge[kind]
    return fitting[host.kind] if len(host.kind) else np.full(len(host.target), fitting[BOTH])


def arcs_for(query: Query, kind: int) -> Csr:
    """The same, as rows."""

    def build() -> Csr:
        slots = slots_for(query, kind)
        return query.host if slots.all() else query.host.keeping(slots)

    return query.remember(f"arcs {kind}", build)


def vertices_for(query: Query, colour: int) -> Bools:
    """The host's vertices on which this colour may land, less those that a monitor bars."""

    def build() -> Bools:
        host, fitting = query.host, query.rules.vertex[colour]
        allowed = fitting[host.colour] if len(host.colour) else np.full(host.n, fitting[0])
        if 0 in query.regions.high:
            barring = query.regions.member[:, np.equal(query.regions.high, 0)]
            allowed &= ~barring[host.zone].any(axis=1)
        return allowed

    return query.remember(f"vertices {colour}", build)


def arcs_between(query: Query, tails: Bools, kind: int, heads: Bools) -> Csr:
    arcs = arcs_for(query, kind)
    if tails.all() and heads.all():
        return arcs
    return arcs.keeping(np.repeat(tails, arcs.degrees()) & heads[arcs.target])


def chain_arcs(query: Query, chain: Chain) -> Csr:
    """The arcs that a walk along the chain may take."""
    inner, first, last = (vertices_for(query, colour) for colour in (chain.inner, *chain.ends))
    return arcs_between(query, first | inner, chain.forward, inner | (first if chain.closed else last))


def transposed(arcs: Csr) -> Csr:
    by_head = np.argsort(arcs.target, kind="stable")
    return Csr(offsets(np.bincount(arcs.target, minlength=arcs.n)), arcs.sources()[by_head])


def with_sizes(query: Query, sizes: range) -> Query:
    """The query for the sizes from the first of these to the last, which are some of its own."""
    family, sizes = query.family, range(sizes[0], sizes[-1] + 1)
    if sizes == family.sizes:
        return query
    family = family.resized(sizes)
    highs = tuple(min(high, family.vertices(sizes[-1])) for high in query.regions.high)
    return replace(query, family=family, regions=replace(query.regions, high=highs))


def is_unrestricted(query: Query) -> bool:
    """Whether no label, pin or monitor keeps a copy from a part of the host."""
    return not (len(query.host.colour) or query.regions) and len(query.rules.edge) == BOTH + 1


def without_monitors(query: Query) -> Query:
    if not query.regions:
        return query
    return replace(query, host=replace(query.host, zone=UNMARKED), regions=Regions())


def within(graph: Csr, vertices: Bools) -> Csr:
    """The graph without the edges at other vertices. The numbers stay."""
    return graph if vertices.all() else graph.keeping(np.repeat(vertices, graph.degrees()) & vertices[graph.target])


def shuffled(count: int, rng: Random) -> Ints:
    keys = np.frombuffer(rng.randbytes(4 * count), "<u4").astype(np.uint64) << np.uint64(32)
    return ints(np.sort(keys | np.arange(count, dtype=np.uint64)) & np.uint64(0xFFFFFFFF))


class Site:
    """One try at placing a copy. `open` has the vertices that no component has used or, if induced, touched.

    Monitors steer the try and promise nothing. Of a region that a copy could overfill, only as much as it may have
    is open, and `wanted` has the vertices of the regions that it must enter.
    """

    def __init__(self, query: Query, means: Means) -> None:
        self.query, self.means, self.rng = query, means, means.rng
        self.induced = query.rules.induced
        self.open = np.ones(query.host.n, bool)
        self.wanted = np.zeros(query.host.n, bool)
        self.around = self._rows_of(query.host)
        most = query.family.vertices(query.family.sizes[-1])
        for region, (low, high) in enumerate(zip(query.regions.low, query.regions.high, strict=True)):
            vertices = query.region_vertices(region)
            self.wanted[vertices] |= low > 0
            if high < min(most, len(vertices)):
                order = self.sweep(self.rng.choice(vertices.tolist()))
                self.open[order[np.isin(order, vertices)][high:]] = False

    def _rows_of(self, graph: Csr) -> Rows:
        return self.query.remember(f"rows {id(graph)}", lambda: Rows(graph))

    def rows(self, kind: int) -> Rows:
        """Where an edge of this kind can lead from each vertex."""
        return self._rows_of(arcs_for(self.query, kind))

    def places(self, colour: int) -> Bools:
        return self.open & vertices_for(self.query, colour)

    def take(self, vertices: list[int]) -> None:
        is_open = self.open.data
        for v in vertices:
            is_open[v] = False
            for w in self.around[v] if self.induced else ():
                is_open[w] = False

    def take_many(self, vertices: Ints) -> None:
        self.open[vertices] = False
        if self.induced:
            self.open[self.query.host.rows(vertices).target] = False

    def pick(self, among: Bools) -> int | None:
        """One of these vertices at random, and a wanted one if there is one."""
        preferred = among & self.wanted
        choices = np.flatnonzero(preferred if preferred.any() else among)
        return int(choices[self.rng.randrange(len(choices))]) if len(choices) else None

    def sweep(self, first: int) -> Ints:
        """All the host's vertices, breadth first from this one."""
        host = self.query.host
        return host.breadth_first(ints(np.append(first, np.arange(host.n))))[0]
