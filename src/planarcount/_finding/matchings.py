"""Largest matchings, and the largest independent sets that they give in bipartite graphs."""

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._finding.events import Means, Working, pass_over
from planarcount._finding.site import Site, shuffled, slots_for
from planarcount._graph.csr import Csr
from planarcount._graph.structure import distances
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

_MATCHING_PASSES = 8


def work_to_match(graph: Csr) -> int:
    return _MATCHING_PASSES * pass_over(graph)


def mates(graph: Csr, control: Control) -> Ints:
    """Each vertex's mate in a largest matching, or -1. A sweep leaves the greedy start few gaps, however numbered."""
    return _native.largest_matching(control, graph, graph.breadth_first()[0])


def matching_number(graph: Csr, control: Control) -> int:
    return int((mates(graph, control) >= 0).sum()) // 2


def mates_within(query: Query, graph: Csr, means: Means) -> Working[Ints]:
    """For the query's host or a part of it. Those of the whole host are kept, as both a bound and a copy need them."""
    known: dict[Csr, Ints] = query.remember("mates", dict)
    if graph not in known:
        yield work_to_match(graph)
    found = known[graph] if graph in known else mates(graph, means.run.control)
    if graph is query.host:
        known[graph] = found
    return found


def matched_edges(site: Site, edge: Pattern, vary: bool) -> Working[Ints]:
    """As many disjoint copies of this edge as the site has room for, a row for each. The wanted ones come first."""
    host = site.query.host
    tails, heads = map(site.places, edge.colour)
    arcs = slots_for(site.query, edge.adjacent[0][1])
    graph: Csr = host
    if not (arcs.all() and tails.all() and heads.all()):
        arcs &= np.repeat(tails, host.degrees()) & heads[host.target]
        graph = Csr.from_edges(host.n, host.sources()[arcs], host.target[arcs])
    if vary:
        yield 2 * work_to_match(graph)
        order = shuffled(host.n, site.rng)
        mate = _native.largest_matching(site.means.run.control, graph, order)
    else:
        order, mate = np.arange(host.n, dtype=np.int32), (yield from mates_within(site.query, graph, site.means))
    lower = order[mate[order] > order]
    pairs = np.column_stack((lower, mate[lower]))
    if graph is not host:
        backward = ~arcs[host.slots(pairs[:, 0], pairs[:, 1])]
        pairs[backward] = pairs[backward, ::-1]
    return pairs[np.argsort(~site.wanted[pairs].any(axis=1), kind="stable")] if site.wanted.any() else pairs


def independent_in_bipartite(graph: Csr, side: Bools, control: Control) -> Ints:
    """A largest independent set, by Kőnig's theorem: alternating paths from one side's unmatched vertices part it."""
    mate, sources = mates(graph, control), graph.sources()
    alternating = graph.keeping(side[sources] | (mate[sources] == graph.target))
    reached = distances(alternating, ints(np.flatnonzero(side & (mate < 0))), graph.n) <= graph.n
    return ints(np.flatnonzero(reached == side))


def certainly_independent(graph: Csr, control: Control) -> Ints:
    """Vertices that some largest independent set has all of: those with the value 1 in the linear relaxation.

    Its solution is a largest independent set of the bipartite double cover, so no rounding comes in.
    """
    n = graph.n
    start, target = np.append(graph.start, graph.start[1:] + graph.start[-1]), np.append(graph.target + n, graph.target)
    doubled = independent_in_bipartite(Csr(ints(start), ints(target)), np.arange(2 * n) < n, control)
    return ints(np.flatnonzero(np.bincount(doubled % n, minlength=n) == 2))
