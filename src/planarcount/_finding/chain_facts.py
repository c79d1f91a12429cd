"""What rules out sizes of a path or a cycle. Each rule reads only the edges that the chain may take."""

from functools import cached_property

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._finding.events import Bound, Means, Proofs, at_least, at_most, none, pass_over, so_many
from planarcount._finding.matchings import mates_within
from planarcount._finding.site import chain_arcs, is_unrestricted, vertices_for
from planarcount._graph.csr import Csr
from planarcount._graph.structure import Blocks, blocks, distances, strong_components, two_colouring
from planarcount._pattern.family import Chain
from planarcount._query import Query


class ChainFacts:
    def __init__(self, query: Query, chain: Chain, means: Means) -> None:
        self._query, self._chain, self._means = query, chain, means
        self._first, self._last = (vertices_for(query, colour) for colour in chain.ends)
        self._noun = "cycle" if chain.closed else "path"
        self._host = "the host" if is_unrestricted(query) else f"the part of the host that the {self._noun} may use"

    @cached_property
    def _arcs(self) -> Csr:
        return chain_arcs(self._query, self._chain)

    @cached_property
    def _graph(self) -> Csr:
        arcs = self._arcs
        return arcs if arcs is self._query.host else Csr.from_edges(arcs.n, arcs.sources(), arcs.target)

    def proofs(self, all_or_none: bool = False) -> Proofs:
        """The cheapest first."""
        chain, one_pass = self._chain, pass_over(self._query.host)
        yield 2 * one_pass
        if chain.closed and chain.forward != chain.backward:
            yield from self._strong_components()
        if not chain.closed and chain.inner not in chain.ends:
            yield self._distance()
        yield from self._sides()
        yield 4 * one_pass
        found = blocks(self._graph)
        if chain.closed:
            yield from self._largest_block(found)
        else:
            yield 2 * len(found)
            yield self._route_of_blocks(found)
        aim = chain.sizes[:2][-1] if all_or_none else chain.sizes[-1]  # parity may rule out the first size
        if may_outgrow_matching(self._graph, aim // 2):
            mate = yield from mates_within(self._query, self._graph, self._means)
            edges = int((mate >= 0).sum()) // 2
            yield at_most(
                2 * edges + 1, f"a largest matching has {so_many(edges, 'edge')}, fewer than the {self._noun} holds"
            )
        if chain.closed and aim >= self._arcs.n > 2:
            from planarcount._finding.covers import cover_of

            if (yield from cover_of(self._arcs, chain.forward != chain.backward, self._means)) is None:
                yield at_most(self._arcs.n - 1, "not even several disjoint cycles can cover all the vertices")

    def _strong_components(self) -> Proofs:
        arcs, component = self._arcs, strong_components(self._arcs)
        sizes = np.bincount(component)
        if sizes.max() == 1:
            yield none(f"{self._host} is acyclic")
            return
        most = int(sizes[component[self._first]].max(initial=0))
        yield at_most(
            most, f"a cycle lies in one strong component, and the largest that it can has {so_many(most, 'vertex')}"
        )
        # Round a cycle the changes in depth cancel, so its length is the sum of its arcs' shortfalls from a step down.
        inner = arcs.keeping(np.repeat(component, arcs.degrees()) == component[arcs.target])
        depth = distances(inner, ints(np.flatnonzero(component == np.arange(arcs.n))), arcs.n)
        period = int(np.gcd.reduce(np.repeat(depth, inner.degrees()) + 1 - depth[inner.target]))
        yield at_least(0, f"the length of every directed cycle is a multiple of {period:,}", step=period)

    def _distance(self) -> Bound:
        n = self._arcs.n
        edges = int(distances(self._arcs, ints(np.flatnonzero(self._first)), n)[self._last].min(initial=n + 1))
        if edges > n:
            return none("no path leads from one end to the other")
        return at_least(edges + 1, f"the ends are {so_many(edges, 'edge')} apart")

    def _sides(self) -> Proofs:
        """A path or cycle in a bipartite graph changes sides at each step."""
        side = two_colouring(self._graph)
        if side is None:
            return
        chain, lead = self._chain, f"{self._host} is bipartite, and"
        if chain.closed:
            yield at_least(0, f"{lead} the cycle is odd", step=2)
        group = 2 * self._graph.components() + side
        sizes = np.bincount(group, minlength=2 * self._graph.n)
        most = self._graph.n
        for ends in (self._first, self._last):
            own, other = sizes[group[ends]], sizes[group[ends] ^ 1]
            most = min(most, int(np.minimum(2 * own, 2 * other + (not chain.closed)).max(initial=0)))
        yield at_most(most, f"{lead} its sides leave room for a {self._noun} of at most {so_many(most, 'vertex')}")
        first, last = group[self._first], group[self._last]
        if not chain.closed and len(first) and len(last) and np.ptp(first) == np.ptp(last) == 0:
            same = bool(first[0] == last[0])
            ends_lie = "on one side, so a path has an odd" if same else "on opposite sides, so a path has an even"
            yield at_least(int(same), f"{lead} the ends lie {ends_lie} number of vertices", step=2)

    def _largest_block(self, found: Blocks) -> Proofs:
        sizes, bipartite = found.vertices(), found.bipartite()
        usable = (sizes > 2) & (found.vertices(self._first) > 0)
        if not usable.any():
            yield none(f"{self._host} has no cycle" + " through that vertex" * (not self._chain.turning))
            return
        most = int(sizes[usable].max())
        yield at_most(
            most, f"a cycle lies in one biconnected block, and the largest that it can has {so_many(most, 'vertex')}"
        )
        odd = found.vertices(found.depth % 2 == 1)
        most = int(np.where(bipartite, 2 * np.minimum(odd, sizes - odd), sizes)[usable].max())
        yield at_most(
            most, f"the sides of the bipartite blocks leave room for a cycle of at most {so_many(most, 'vertex')}"
        )
        if sizes[usable & ~bipartite].max(initial=0) < self._chain.sizes[0]:
            yield at_least(0, "each block that is large enough is bipartite, and the cycle is odd", step=2)

    def _route_of_blocks(self, found: Blocks) -> Bound:
        """A path that leaves a block never comes back, so it keeps to one route through the tree of blocks."""
        most = _heaviest_route(found.vertices(), found.top, found.own[found.top])
        return at_most(most, f"the blocks along any one route through the host have at most {so_many(most, 'vertex')}")


def _heaviest_route(sizes: Ints, top: Ints, parent: Ints) -> int:
    """Blocks come after those that hang from them. `parent` has the block that owns each one's top, or -1."""
    at_vertex: dict[int, int] = {}  # the most vertices that a route can add below it
    in_block: dict[int, tuple[int, int, int]] = {}  # the most below one vertex, that vertex, and the most below another
    most = 1
    for block, (size, v, above) in enumerate(zip(sizes.tolist(), top.tolist(), parent.tolist(), strict=True)):
        first, _, second = in_block.pop(block, (0, -1, 0))
        down, other = size - 1 + first, at_vertex.get(v, 0)
        most = max(most, size + first + second, down + 1 + other)
        at_vertex[v] = max(down, other)
        first, holder, second = in_block.get(above, (0, -1, 0))
        if holder == v:
            in_block[above] = max(first, down), v, second
        else:
            in_block[above] = (down, v, first) if down > first else (first, holder, max(second, down))
    return most


def may_outgrow_matching(graph: Csr, edges: int) -> bool:
    """By Vizing's theorem the edges part into one matching more than the highest degree, so few edges always fit."""
    return edges * (int(graph.degrees().max(initial=0)) + 1) > graph.m
