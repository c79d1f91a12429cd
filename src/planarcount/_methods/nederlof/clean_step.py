"""The Clean Step Reduction (lem:cleanstep, Algorithm 3).

The loop of the main reduction, for a set W that is known: it picks the heavier side, and has no need to branch.
"""

from collections.abc import Callable

from planarcount._methods.nederlof.annotation import Annotation
from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.cycles import Chord, by_quarters, halves
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_chord import sparse_chord
from planarcount._methods.nederlof.sparse_separation import sparse_separation
from planarcount._methods.nederlof.subproblem import Subproblem, Table, Vertices, carried
from planarcount._methods.nederlof.triangulation import Cycle


def clean_step(
    setting: Setting, problem: Subproblem, waste: Vertices, solve: Callable[[Subproblem, Vertices], Table]
) -> Table:
    """Split `waste`, the paper's W, which has four or more vertices.

    `solve` gets each child with what is left of W in it: at most 3/4, as vertices on the separator no longer count.
    """
    triangulation = setting.triangulate(problem.vertices)

    def weight(cycle: Cycle) -> int:
        return len(triangulation.interior(cycle) & waste)

    def sparsify(case: Subproblem, cycle: Cycle, annotation: Annotation) -> Table:
        def finish(child: Subproblem) -> Table:
            left = (waste & child.vertices).difference(cycle)
            # The boundary outside W consists of this clean-up's separators, whose bounds add up.
            before, after = problem.boundary - waste, child.boundary - left
            return carried(problem, before, child, after, lambda recorded: solve(recorded, left))

        if len(annotation.heavy) < 4:
            return sparse_separation(
                setting, case, triangulation.interior(cycle), triangulation.exterior(cycle), finish
            )
        side = max(cycle, cycle[::-1], key=weight)

        def proceed(chord: Chord, crossed: Annotation, child: Subproblem) -> Table:
            # The heavier half of the heavier side holds a quarter of W, so neither strict side has more than 3/4.
            half = max(halves(side, chord), key=weight)
            return sparsify(child, half, crossed.on(half))

        alignment = by_quarters(side, annotation.heavy)
        return sparse_chord(setting, case, triangulation, alignment, annotation, finish, proceed, keep_balance=False)

    start = balanced_cycle(triangulation, waste)
    return sparsify(problem, start, Annotation(frozenset(start)))
