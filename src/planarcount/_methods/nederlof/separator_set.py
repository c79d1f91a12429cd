"""The reduction for a set of disjoint separators (lem:sepsred)."""

from collections.abc import Callable, Sequence
from functools import partial

from planarcount._methods.nederlof.cycles import Chord
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem, Table, branch

Proceed = Callable[[Chord, Subproblem], Table]  # answers a child in which the chord holds few pattern vertices


def separator_set(setting: Setting, problem: Subproblem, chords: Sequence[Chord], proceed: Proceed) -> Table:
    """Branch on the first chord whose inner vertices hold no more than their share of the pattern."""
    setting.ran["separator_set"] += 1
    share = problem.total // len(chords)
    inner = [frozenset(chord[1:-1]) for chord in chords]
    crowded = [Monitor(vertices, share + 1, problem.total, small=True) for vertices in inner]
    cases = [
        ([*crowded[:i], Monitor(inner[i], 0, share, small=True)], partial(proceed, chord))
        for i, chord in enumerate(chords)
    ]
    return branch(problem, setting.each(cases))
