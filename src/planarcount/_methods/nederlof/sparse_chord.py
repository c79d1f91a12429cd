"""The step that Algorithms 1, 2 and 3 share: apply menger+, and then the reduction that fits its output."""

from functools import partial

from planarcount._methods.nederlof.cycles import Alignment, Chord
from planarcount._methods.nederlof.disjoint_paths import bundle, disjoint_paths
from planarcount._methods.nederlof.separator_set import Proceed, separator_set
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Monitor, Solve, Subproblem, Table, branch
from planarcount._methods.nederlof.triangulation import Triangulation


def sparse_chord(
    setting: Setting,
    problem: Subproblem,
    triangulation: Triangulation,
    alignment: Alignment,
    solve: Solve,
    proceed: Proceed,
    *,
    keep_balance: bool,
) -> Table:
    """Reduce to children that have a chord with few pattern vertices (`proceed`), and smaller ones (`solve`).

    With `keep_balance`, the children that proceed keep the problem's lower bounds, less at most delta - 1.
    """
    q = setting.constants.q
    while True:
        setting.control.check()
        disjoint, chords = setting.menger_plus(triangulation, alignment, setting.constants.p, q)
        if disjoint:
            return separator_set(setting, problem, chords, proceed)
        if chosen := bundle(chords, problem.total):
            if keep_balance:
                proceed = partial(_restore_bounds, problem, setting.constants.delta, solve, proceed)
            return disjoint_paths(setting, problem, triangulation, alignment.cycle, chosen, solve, proceed)
        # Sorted chords have fewer pairs of ends than the cycle has vertices, so some q is enough.
        q *= 2


def _restore_bounds(
    parent: Subproblem, delta: int, solve: Solve, proceed: Proceed, chord: Chord, outer: Subproblem
) -> Table:
    """Split the child outside a ring: either it has lost delta pattern vertices, or its parent's bounds nearly hold.

    The result lacks entries that break the restored bounds. None of those extends to an entry of the parent.
    """
    few = parent.total - delta
    restored = [
        m._replace(low=m.low - min(delta - 1, parent.upp(m.vertices - outer.vertices)))
        for m in parent.monitors
        if m.low
    ]
    cases: list[tuple[list[Monitor], Solve]] = [
        ([Monitor(outer.vertices, 0, few)], solve),
        ([Monitor(outer.vertices, few + 1, parent.total), *restored], partial(proceed, chord)),
    ]
    return branch(outer, cases)
