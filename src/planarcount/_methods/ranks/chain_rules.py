"""The rules for paths and cycles.

Local rules cannot tell one loop from several. So every loop comes in two colours, which weigh 1 and -1, and closed
loops cancel. What is left is a path, or the one loop that is forced into the first colour: by its anchor, or by the
vertex at which past and future meet.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from planarcount._methods.ranks.rules import Passage, Rule, Sectors
from planarcount._pattern.family import Chain

# A vertex's class has a bit for each part of the chain that it can be. A cycle's anchor is its first vertex.
INNER, FIRST, LAST = 1, 2, 4
# An edge's class has a bit for each way in which the chain can run along it, seen from its earlier end.
AWAY, BACK = 1, 2

_PLUS, _MINUS = 1, 2
_UP, _DOWN, _MINUS_UP, _MINUS_DOWN = 1, 2, 3, 4
# Sectors wrap round at these sizes. That only merges blocks of states with very many strands, which are rare.
_HEIGHTS, _FLUXES = 12, 5


def plane_rule(chain: Chain, induced: bool) -> Rule:
    """Two strands, for undirected chains where no edges cross.

    A loop of the second colour turns up as often as down. Weighing each turn by the parity of the strands on its left,
    with opposite signs for the two, gives every loop -1, whatever its shape.
    """
    plus = list(_through(_PLUS, _PLUS))
    minus = [
        Passage((_MINUS,), (_MINUS,)),
        Passage((), (_MINUS, _MINUS), weight=-1, twisted=True),
        Passage((_MINUS, _MINUS), (), twisted=True),
    ]
    end = [Passage((), (_PLUS,)), Passage((_PLUS,), ())]
    if chain.closed:
        # Each colour reflects the height, in a mirror of its own. So two strands of a colour undo each other.
        after = [[h ^ 1, (h + 1 if h % 2 else h - 1) % _HEIGHTS] for h in range(_HEIGHTS)]
        sectors = Sectors(after, [h % 2 == 1 for h in range(_HEIGHTS)])
    else:
        sectors = Sectors([[h ^ _PLUS, h ^ _MINUS] for h in range(4)], [h & _MINUS != 0 for h in range(4)])
    roles, last_register = _roles(chain, plus, minus, end, end, alike_ends=chain.reversible)
    edges = [[int(ways == AWAY | BACK)] * 2 for ways in range(4)]
    return Rule(roles, edges, induced, sectors, last_register)


def oriented_rule(chain: Chain, induced: bool) -> Rule:
    """Four strands, for directed chains and for edges that cross. The second colour's strands are fermions."""
    plus = list(_through(_UP, _DOWN))
    negative = {((), (_MINUS_DOWN, _MINUS_UP)), ((_MINUS_UP, _MINUS_DOWN), ())}
    minus = [
        replace(passage, weight=-1 if (passage.arriving, passage.leaving) in negative else 1)
        for passage in _through(_MINUS_UP, _MINUS_DOWN)
    ]
    source = [Passage((), (_UP,)), Passage((_DOWN,), ())]
    sink = [Passage((_UP,), ()), Passage((), (_DOWN,))]
    roles, last_register = _roles(chain, plus, minus, source, sink, alike_ends=False)
    edges = [[int(ways & AWAY != 0), int(ways & BACK != 0)] * 2 for ways in range(4)]
    # A sector is the net flow of each colour.
    flows = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    fluxes = list(product(range(_FLUXES), repeat=2))
    after = [[fluxes.index(((a + x) % _FLUXES, (b + y) % _FLUXES)) for x, y in flows] for a, b in fluxes]
    sectors = Sectors(after, [False] * len(after))
    fermions = frozenset((_MINUS_UP, _MINUS_DOWN))
    return Rule(roles, edges, induced, sectors, last_register, fermions, 1 + chain.reversible)


def _through(up: int, down: int) -> Iterator[Passage]:
    """The ways for one line to run through a vertex."""
    for strand, other in sorted({(up, down), (down, up)}):
        yield Passage((strand,), (strand,))
        yield Passage((), (strand, other))
        yield Passage((strand, other), ())


def _roles(
    chain: Chain, plus: list[Passage], minus: list[Passage], first: list[Passage], last: list[Passage], alike_ends: bool
) -> tuple[list[list[Passage]], int]:
    """Each class's passages, and the register's last value. It counts alike ends, and has a bit for each unlike one."""

    def stepping(passages: list[Passage], *steps: tuple[int, int]) -> list[Passage]:
        return [replace(passage, register=step) for passage in passages for step in steps]

    parts = {INNER: plus + minus}
    if chain.turning:
        parts[INNER] = plus + [replace(passage, marked=False) for passage in minus]
        last_register = 0
    elif chain.closed:
        parts[FIRST] = stepping(plus, (0, 1))
        last_register = 1
    elif alike_ends:
        parts[FIRST] = stepping(first, (0, 1), (1, 2))
        last_register = 2
    else:
        parts[FIRST] = stepping(first, (0, 1), (2, 3))
        parts[LAST] = stepping(last, (0, 2), (1, 3))
        last_register = 3
    roles = [[passage for part, own in parts.items() if bits & part for passage in own] for bits in range(8)]
    return roles, last_register
