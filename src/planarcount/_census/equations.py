"""From products of primes to the induced counts of orbits. The equations are read off the graphlets themselves.

A *statistic* is a product of primes, summed over the arcs from a vertex, or over both arcs of an edge. Each map that it
counts covers a connected set of at most five vertices. So it is the sum of the orbits' counts, each times the maps that
cover just that graphlet. Those multiples follow from the statistic's values on the graphlet's induced subgraphs, by
inclusion-exclusion. A statistic's own graphlet can cover only graphlets with fewer vertices or more edges, so in that
order the system is triangular.
"""

from dataclasses import dataclass
from functools import cache
from itertools import chain

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, Longs, ints, offsets
from planarcount._census.orbits import GRAPHLETS, MOST_VERTICES, Graphlet
from planarcount._census.primes import PRIMES, TAIL, Primes
from planarcount._census.ranked import Ranked
from planarcount._graph.csr import Csr

Factor = tuple[str, int]  # a prime, and how it sits on the arc

_NOTHING = ("nothing", TAIL)
_FACTORS = MOST_VERTICES - 2  # of each statistic, with _NOTHING to fill up
_SUBSETS = 1 << MOST_VERTICES


@dataclass(frozen=True)
class Equations:
    """As the kernel's OrbitSystem. `primes` names each factor's values."""

    primes: list[str]
    via: Ints
    products: Ints
    diagonal: Ints
    orbit: Ints
    later: Csr
    multiple: Ints
    columns: int


@cache
def equations(by_edge: bool) -> Equations:
    graphlets = sorted(GRAPHLETS, key=lambda g: (g.size, -len(g.edge_orbits)))
    orbits, roots = _roots(graphlets, by_edge)
    sittings = [(name, via) for name, prime in PRIMES.items() if prime.size for via in prime.vias]
    statistics = [(*product, *[_NOTHING] * _FACTORS)[:_FACTORS] for product in _products(sittings, MOST_VERTICES - 2)]
    multiples = _multiples(statistics, graphlets, roots)
    own_orbit = len(orbits) - 1 - np.argmax(multiples[:, ::-1] != 0, axis=1)
    chosen = list(map(own_orbit.tolist().index, range(len(orbits))))
    products = list(chain.from_iterable(statistics[number] for number in chosen))
    factors = {factor: place for place, factor in enumerate(dict.fromkeys(products))}
    square = multiples[chosen]
    below = np.tril(square, -1).T
    return Equations(
        primes=[name for name, _ in factors],
        via=ints([via for _, via in factors]),
        products=ints([factors[factor] for factor in products]),
        diagonal=ints(square.diagonal()),
        orbit=ints(orbits),
        later=Csr(offsets(np.count_nonzero(below, axis=1)), ints(below.nonzero()[1])),
        multiple=ints(below[below != 0]),
        columns=max(orbits) + 1,
    )


def _products(factors: list[Factor], room: int) -> list[tuple[Factor, ...]]:
    """Every multiset of these that has at most so many vertices. Those of earlier factors come first."""
    products: list[tuple[Factor, ...]] = [()]
    for place, factor in enumerate(factors):
        left = room - PRIMES[factor[0]].size
        if left >= 0:
            products += [(factor, *rest) for rest in _products(factors[: place + 1] if left else [], left)]
    return products


def _roots(graphlets: list[Graphlet], by_edge: bool) -> tuple[list[int], Longs]:
    """The orbits in order. And by graphlet, tail and head, the place of the orbit that the arc stands for, or -1."""
    orbits: list[int] = []
    roots = np.full((len(graphlets), MOST_VERTICES, MOST_VERTICES), -1)
    for arcs, graphlet in zip(roots, graphlets, strict=True):
        own = graphlet.edge_orbits if by_edge else graphlet.vertex_orbits
        for orbit in dict.fromkeys(own):
            if by_edge:
                u, v = graphlet.edges[own.index(orbit)]
                arcs[u, v] = arcs[v, u] = len(orbits)
            else:
                arcs[own.index(orbit)] = len(orbits)
            orbits.append(orbit)
    return orbits, roots


def _multiples(statistics: list[tuple[Factor, ...]], graphlets: list[Graphlet], roots: Longs) -> Longs:
    """For each statistic and orbit, the maps that cover the orbit's whole graphlet."""
    sizes = np.array([graphlet.size for graphlet in graphlets])
    host = _all_subgraphs(graphlets, sizes)
    graphlet, subset, tail = np.unravel_index(host.tails, (len(graphlets), _SUBSETS, MOST_VERTICES))
    orbit = roots[graphlet, tail, host.target % MOST_VERTICES]
    slots = np.argsort(orbit, kind="stable")[np.count_nonzero(orbit < 0) :]
    signs = (1 - 2 * ((sizes[graphlet] - np.bitwise_count(subset)) % 2))[slots]
    primes = Primes(host, _native.Control())
    values = {factor: primes.at(*factor)[slots] for factor in set(chain.from_iterable(statistics))}
    terms = [values[first] * values[second] * values[third] * signs for first, second, third in statistics]
    return np.add.reduceat(terms, offsets(np.bincount(orbit[slots]))[:-1], axis=1)


def _all_subgraphs(graphlets: list[Graphlet], sizes: Longs) -> Ranked:
    """One host with each graphlet's induced subgraphs. A vertex's number tells its graphlet, subset and place."""
    owners, tails, heads = np.array([(i, *edge) for i, graphlet in enumerate(graphlets) for edge in graphlet.edges]).T
    subsets = np.arange(_SUBSETS)[:, None]
    subset, edge = np.nonzero(subsets >> tails & subsets >> heads & (subsets >> sizes[owners] == 0))
    first = (owners[edge] * _SUBSETS + subset) * MOST_VERTICES
    n = len(graphlets) * _SUBSETS * MOST_VERTICES
    return Ranked.of(Csr.from_edges(n, ints(first + tails[edge]), ints(first + heads[edge])))
