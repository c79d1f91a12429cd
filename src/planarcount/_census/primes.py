"""Counts at each arc that take linear time, and whose products count every graphlet there.

Take an arc u-v of a graphlet, and remove u and v. Each component that is left, with its edges to u and v, is a *prime*.
The ways to map the graphlet onto an arc of the host are the product of the ways to map its primes. Those ways need not
be induced, nor even one to one: `equations.py` works out what else they count.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Longs
from planarcount._census.ranked import Ranked

# How a prime's values are indexed for an arc, as the kernel numbers these.
SLOT, OPPOSITE, TAIL, HEAD = range(4)

# The ways in which a prime can sit on an arc.
_AT_VERTEX, _AT_EDGE, _AT_ARC = (TAIL, HEAD), (SLOT,), (SLOT, OPPOSITE)


class Prime(NamedTuple):
    size: int  # its vertices, beside u and v
    vias: tuple[int, ...]
    make: Callable[["Primes"], Longs]


class Primes(dict[str, Longs]):
    """A host's counts, each made when it is first asked for."""

    def __init__(self, host: Ranked, control: _native.Control) -> None:
        self.host, self._control = host, control
        self._zeros, self.ones = np.zeros(len(host.target), np.int64), np.ones(len(host.target), np.int64)
        self._triangles = _native.list_triangles(control, host)
        self._pairs: Longs | None = None

    def __missing__(self, name: str) -> Longs:
        self._control.check()
        self[name] = PRIMES[name].make(self)
        return self[name]

    def at(self, name: str, via: int) -> Longs:
        """For each slot."""
        if via == SLOT:
            return self[name]
        return self[name][{OPPOSITE: self.host.twins, TAIL: self.host.tails, HEAD: self.host.target}[via]]

    def around(self, values: Longs) -> Longs:
        """For each vertex, the sum over the arcs from it."""
        running = np.zeros(len(values) + 1, np.int64)
        np.cumsum(values, out=running[1:])  # which may wrap around, to no harm for the differences
        return np.diff(running[self.host.start])

    def cliques(self, size: int) -> Longs:
        """For each arc, those of 4 or 5 vertices that have it."""
        if not len(self._triangles) or (size > 4 and self["clique"] is self._zeros):
            return self._zeros
        counts = _native.count_cliques(self._control, self.host, size)
        return counts if counts.any() else self._zeros

    def apex(self, near: Longs, far: Longs | None = None) -> Longs:
        """For each arc u-v, the sum of near(u, w) * far(v, w) over the triangles u, v, w."""
        if not len(self._triangles) or near is self._zeros:
            return self._zeros
        return _native.over_triangles(
            self._control, self.host, self._triangles, near, self.ones if far is None else far
        )

    def of_pairs(self, kind: int) -> Longs:
        if self._pairs is None:
            weights = self["triangle"], self["clique"]
            self._pairs = _native.over_pairs(self._control, self.host, *weights).reshape(-1, len(self._zeros))
        counts: Longs = self._pairs[kind]
        return counts


# What one pass over the pairs of vertices with common neighbours counts, in the order of the kernel's PairCount.
_OF_PAIRS = {
    "square": (2, _AT_EDGE),
    "square, far side roofed": (3, _AT_EDGE),
    "pentagon": (3, _AT_EDGE),
    "biclique, between members": (3, _AT_EDGE),
    "clique with a leaf": (3, _AT_EDGE),
    "clique, far side roofed": (3, _AT_EDGE),
    "two cliques, on their common face": (3, _AT_EDGE),
    "square with a leaf": (3, _AT_ARC),
    "square, near side roofed": (3, _AT_ARC),
    "clique, near side roofed": (3, _AT_ARC),
    "two cliques, off their common face": (3, _AT_ARC),
    "biclique": (3, _AT_ARC),
    "biclique, beside an edge": (3, _AT_ARC),
    "biclique, to an edge": (3, _AT_ARC),
    "wheel, on the rim": (3, _AT_ARC),
    "wheel, on a spoke": (3, _AT_ARC),
}

# Where two products would serve, the one of earlier primes is taken; so the cheaper come first.
PRIMES = {
    "nothing": Prime(0, (TAIL,), lambda p: np.ones(p.host.n, np.int64)),
    "leaf": Prime(1, _AT_VERTEX, lambda p: p.host.degrees().astype(np.int64)),
    "triangle": Prime(1, _AT_EDGE, lambda p: p.apex(p.ones)),
    # Hung from one end of the arc.
    "tail": Prime(2, _AT_VERTEX, lambda p: p.around(p.at("leaf", HEAD))),
    "hung triangle": Prime(2, _AT_VERTEX, lambda p: p.around(p["triangle"])),
    "long tail": Prime(3, _AT_VERTEX, lambda p: p.around(p.at("tail", HEAD))),
    "fork": Prime(3, _AT_VERTEX, lambda p: p.around(p.at("leaf", HEAD) ** 2)),
    "paw by its leaf": Prime(3, _AT_VERTEX, lambda p: p.around(p.at("hung triangle", HEAD))),
    "paw by a corner": Prime(3, _AT_VERTEX, lambda p: p.around(p["apex with a leaf"])),
    "hung square": Prime(3, _AT_VERTEX, lambda p: p.around(p["square"])),
    "diamond by its spine": Prime(3, _AT_VERTEX, lambda p: p.around(p["triangle"] ** 2)),
    "diamond by a tip": Prime(3, _AT_VERTEX, lambda p: p.around(p.at("diamond", OPPOSITE))),
    "hung clique": Prime(3, _AT_VERTEX, lambda p: p.around(p["clique"])),
    "clique": Prime(2, _AT_EDGE, lambda p: p.cliques(4)),
    **{
        name: Prime(*shape, partial(Primes.of_pairs, kind=kind)) for kind, (name, shape) in enumerate(_OF_PAIRS.items())
    },
    # A triangle on the arc, with more at its apex or on its sides.
    "apex with a leaf": Prime(2, _AT_EDGE, lambda p: p.apex(p.at("leaf", HEAD))),
    "diamond": Prime(2, _AT_ARC, lambda p: p.apex(p["triangle"])),
    "apex with two leaves": Prime(3, _AT_EDGE, lambda p: p.apex(p.at("leaf", HEAD) ** 2)),
    "apex with a tail": Prime(3, _AT_EDGE, lambda p: p.apex(p.at("tail", HEAD))),
    "apex with a triangle": Prime(3, _AT_EDGE, lambda p: p.apex(p.at("hung triangle", HEAD))),
    "both sides roofed": Prime(3, _AT_EDGE, lambda p: p.apex(p["triangle"], p["triangle"])),
    "diamond, leaf at the apex": Prime(3, _AT_ARC, lambda p: p.apex(p["triangle"], p.at("leaf", HEAD))),
    "diamond, leaf at the tip": Prime(3, _AT_ARC, lambda p: p.apex(p["apex with a leaf"])),
    "side roofed twice": Prime(3, _AT_ARC, lambda p: p.apex(p["triangle"] ** 2)),
    "square on a side": Prime(3, _AT_ARC, lambda p: p.apex(p["square"])),
    "fan about an end": Prime(3, _AT_ARC, lambda p: p.apex(p["diamond"])),
    "fan about the apex": Prime(3, _AT_ARC, lambda p: p.apex(p.at("diamond", OPPOSITE))),
    "clique on a side": Prime(3, _AT_ARC, lambda p: p.apex(p["clique"])),
    "large clique": Prime(3, _AT_EDGE, lambda p: p.cliques(5)),
}
