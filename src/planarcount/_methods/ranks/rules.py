"""Site rules: what an edge on the frontier can say, and what a vertex does with what its edges say.

An edge's letter is a *strand* if the copy has the edge, and otherwise empty. For induced copies there is one more, the
*shadow* that a vertex of the copy casts along its other edges, and that keeps their far ends out of the copy. In each
train, the vertices that it has passed cast the shadows.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

EMPTY = 0
PAST, FUTURE = range(2)

Strands = tuple[int, ...]  # from left to right


@dataclass(frozen=True)
class Passage:
    """One way for a copy to have a vertex: the strands on its edges from the past, and on those to the future."""

    arriving: Strands
    leaving: Strands
    paid: bool = True  # whether it adds one to the size
    register: tuple[int, int] | None = None  # its value before and after; None leaves any value as it is
    weight: int = 1
    twisted: bool = False  # whether the weight changes its sign in odd sectors
    marked: bool = True  # whether past and future may meet through it
    scaled: bool = True  # whether the vertex's factor applies, if the network has factors


@dataclass(frozen=True)
class Sectors:
    """A grading that the rule conserves: for each sector, the one after each strand, and whether it is odd."""

    after: Sequence[Sequence[int]]
    odd: Sequence[bool]


@dataclass(frozen=True)
class Rule:
    """Strands are the letters from 1. The *register* is one number for the whole copy, which runs from 0 to its last.

    `edge_weights[c][s - 1]` is the number of ways in which an edge of class c, as its earlier end sees it, is strand s.
    Where an edge has a factor for each direction, the odd strands take the first and the even ones the second.
    """

    passages: Sequence[Sequence[Passage]]  # for each class of vertex
    edge_weights: Sequence[Sequence[int]]
    induced: bool
    sectors: Sectors | None = None
    last_register: int = 0
    fermions: frozenset[int] = field(default_factory=frozenset)  # two of these strands weigh -1 where they cross
    repeats: int = 1  # how often each copy is counted

    @property
    def strands(self) -> int:
        return len(self.edge_weights[0])

    @property
    def shadow(self) -> int:
        return self.strands + 1

    @property
    def letters(self) -> int:
        return 1 + self.strands + self.induced

    @property
    def marked_strands(self) -> set[int]:
        return {s for own in self.passages for each in own if each.marked for s in each.arriving + each.leaving}


class At(Enum):
    PAYMENTS = auto()  # the vertices at which a copy pays
    VERTICES = auto()  # all its vertices
    EDGES = auto()
    BARE_EDGES = auto()  # without the marked edge's own weight and factor
    ARCS = auto()  # the odd strands apart from the even

    @property
    def edges(self) -> bool:
        return self not in (At.PAYMENTS, At.VERTICES)


@dataclass(frozen=True)
class Marks:
    """Where past and future meet.

    If `tolled`, a copy pays for its strands in place of the vertices that have any, and both trains pay for those on
    the frontier. So each drops sooner what the other could not afford. See native/ranks/tolls.hpp.
    """

    at: At = At.PAYMENTS
    pays: bool = True  # whether a mark stands for one power of z, which the trains are then spared
    closing: bool = False  # whether all the copies are met once more, in an event at one end of the sweep
    paid_beyond: tuple[int, int] = (0, 0)  # the least that a marked copy pays outside the past, and outside the future
    tolled: bool = False
