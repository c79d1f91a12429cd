"""The step that Algorithms 1, 2 and 3 share: apply menger+, and then the reduction that fits its output."""

from collections.abc import Callable
from functools import partial

from planarcount._methods.nederlof.annotation import Annotation
from planarcount._methods.nederlof.bundle import bundle, chords_for_a_bundle
from planarcount._methods.nederlof.cycles import Alignment, Chord
from planarcount._methods.nederlof.disjoint_paths import disjoint_paths
from planarcount._methods.nederlof.separator_set import Proceed, separator_set
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Monitor, Solve, Subproblem, Table, bounded, branch
from planarcount._methods.nederlof.triangulation import Triangulation

WithChord = Callable[[Chord, Annotation, Subproblem], Table]


def sparse_chord(
    setting: Setting,
    problem: Subproblem,
    triangulation: Triangulation,
    alignment: Alignment,
    annotation: Annotation,
    solve: Solve,
    proceed: WithChord,
    *,
    keep_balance: bool,
) -> Table:
    """Reduce to children that have a chord with few pattern vertices (`proceed`), and smaller ones (`solve`).

    With `keep_balance`, the children that proceed keep the problem's lower bounds, less at most delta - 1.
    """
    setting.control.check()

    def annotate(chord: Chord, child: Subproblem) -> Table:
        crossed = annotation.crossed(chord, child)
        return bounded(child, crossed.light, crossed.light_bound, partial(proceed, chord, crossed))

    # The printed q is always enough. A smaller one is raised, by an amount that does not depend on the host.
    q = max(setting.constants.q, chords_for_a_bundle(alignment, annotation.heavy, problem.total))
    disjoint, chords = setting.menger_plus(triangulation, alignment, setting.constants.p, q)
    if disjoint:
        return separator_set(setting, problem, chords, annotate)
    chosen = bundle(chords, alignment, annotation.heavy, problem.total)
    outside = partial(_restore_bounds, setting, problem, solve, annotate) if keep_balance else annotate
    return disjoint_paths(setting, problem, triangulation, alignment.cycle, chosen, solve, outside)


def _restore_bounds(
    setting: Setting, parent: Subproblem, solve: Solve, proceed: Proceed, chord: Chord, outer: Subproblem
) -> Table:
    """Split the child outside a ring: either it has lost delta pattern vertices, or its parent's bounds nearly hold.

    The result lacks entries that break the restored bounds. None of those extends to an entry of the parent.
    """
    delta = setting.constants.delta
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
