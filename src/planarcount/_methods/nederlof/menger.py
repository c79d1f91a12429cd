"""menger+: chords of an aligned cycle, one way across it or the other (lem:chaineitherway)."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from planarcount._methods.nederlof.cycles import Alignment, Chord
from planarcount._methods.nederlof.duality import Flow, duality
from planarcount._methods.nederlof.triangulation import Dart, Triangulation
from planarcount._methods.nederlof.uncrossing import uncross


class Chords(NamedTuple):
    """Chords in order, none crossing another.

    If `disjoint`, they run from the left arc to the right, and share no inner vertex: p chords with at most 2q inner
    vertices each, or one with none. Otherwise they are q chords from the lower arc to the upper, each with at most 4p
    inner vertices that another has too.
    """

    disjoint: bool
    chords: list[Chord]


def menger_plus(triangulation: Triangulation, alignment: Alignment, p: int, q: int) -> Chords:
    disc = triangulation.disc(alignment.cycle)
    inside = sorted((u, v) for u, v in disc if (v, u) in disc)
    # Without the side arcs, no path can touch the cycle midway.
    sides = {*alignment.left, *alignment.right}
    found = duality((arc for arc in inside if sides.isdisjoint(arc)), alignment.down, alignment.up, p, q)
    if isinstance(found, Flow):
        return Chords(False, _least_public(uncross(triangulation, alignment, found), q))
    # If nothing can flow, the empty set separates: an edge joins the side arcs.
    chain = [frozenset[int]()] if found is None else found.chain
    return Chords(True, [_chord_through(inside, alignment, separator) for separator in chain])


def public(chords: Sequence[Chord]) -> frozenset[int]:
    """The vertices that lie on two of the chords. A chord that is listed twice has no others."""
    return frozenset(v for v, count in Counter(v for chord in chords for v in chord).items() if count > 1)


def _least_public(chords: list[Chord], q: int) -> list[Chord]:
    """The best q, still in order. Choosing before uncrossing would lose the bound on public vertices."""
    shared = public(chords)
    best = sorted(range(len(chords)), key=lambda i: len(shared.intersection(chords[i][1:-1])))[:q]
    return [chords[i] for i in sorted(best)]


def _chord_through(inside: list[Dart], alignment: Alignment, separator: frozenset[int]) -> Chord:
    """In a triangulated disc, a set that separates the lower arc from the upper holds a path from side to side."""
    tails, heads = separator.union(alignment.left), separator.union(alignment.right)
    graph = nx.DiGraph((u, v) for u, v in inside if u in tails and v in heads)
    graph.add_edges_from(("left", v) for v in alignment.left)
    graph.add_edges_from((v, "right") for v in alignment.right)
    return tuple(nx.shortest_path(graph, "left", "right")[1:-1])
