"""Choosing the chords of the reduction for nearly disjoint paths (lem:dispathred).

The print asks for chords with the same two ends. But the cycle may be as long as the host, and no q that depends on k
alone gives those. It is enough that the cycle is sparse between their ends, so chords are grouped by *slots*: a
vertex's slot is the number of heavy vertices up to and including it. A slot holds at most one heavy vertex.
"""

from collections.abc import Sequence
from itertools import accumulate, groupby

from planarcount._methods.nederlof.cycles import Alignment, Chord
from planarcount._methods.nederlof.subproblem import Vertices


def chords_for_a_bundle(alignment: Alignment, heavy: Vertices, total: int) -> int:
    """Among so many sorted chords there is a bundle. Both their ends move one way, so a group never comes back."""
    slot = _slots(alignment, heavy)
    changes = sum(slot[arc[-1]] - slot[arc[0]] for arc in (alignment.down, alignment.up))
    return (2 * total + 1) * (changes + 1) + 1


def bundle(chords: Sequence[Chord], alignment: Alignment, heavy: Vertices, total: int) -> list[Chord]:
    """2 * total + 2 consecutive chords that all start in one slot, and all end in one slot."""
    slot, wanted = _slots(alignment, heavy), 2 * total + 2
    groups = (list(group) for _, group in groupby(chords, key=lambda chord: (slot[chord[0]], slot[chord[-1]])))
    return next(group[:wanted] for group in groups if len(group) >= wanted)


def _slots(alignment: Alignment, heavy: Vertices) -> dict[int, int]:
    cycle = alignment.cycle
    return dict(zip(cycle, accumulate(int(v in heavy) for v in cycle), strict=True))
