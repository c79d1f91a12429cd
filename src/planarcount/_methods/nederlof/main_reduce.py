"""The Main Reduction (lem:mainred, Algorithm 2).

It trades a cycle that is balanced for the pattern, a quarter at a time, for one that is also sparse.
"""

from collections.abc import Callable
from functools import partial

from planarcount._methods.nederlof.acquire_balance import acquire_balance, quarter
from planarcount._methods.nederlof.annotation import Annotation
from planarcount._methods.nederlof.cycles import Chord, by_quarters, halves
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_chord import sparse_chord
from planarcount._methods.nederlof.sparse_separation import sparse_separation
from planarcount._methods.nederlof.subproblem import Monitor, Solve, Subproblem, Table, branch, carried
from planarcount._methods.nederlof.triangulation import Cycle, Triangulation

_GoOn = Callable[[Cycle, Subproblem], Table]


def main_reduce(setting: Setting, problem: Subproblem, solve: Solve) -> Table:
    """Reduce to two children with at most 3/4 of the non-boundary vertices, and others with fewer pattern vertices."""
    setting.ran["main_reduce"] += 1
    triangulation = setting.triangulate(problem.vertices)

    def finish(child: Subproblem) -> Table:
        return carried(problem, problem.boundary, child, child.boundary, solve)

    return acquire_balance(setting, problem, triangulation, finish, partial(sparsify, setting, triangulation, finish))


def sparsify(
    setting: Setting,
    triangulation: Triangulation,
    solve: Solve,
    cycle: Cycle,
    annotation: Annotation,
    problem: Subproblem,
) -> Table:
    """One round of the loop, and by recursion the rest.

    Both closed sides of the cycle keep beta pattern vertices, less delta - 1 for each round.
    """
    if len(annotation.heavy) < 4:
        return sparse_separation(setting, problem, triangulation.interior(cycle), triangulation.exterior(cycle), solve)
    beta = quarter(setting.constants.theta)

    def choose(case: Subproblem, first: Cycle, least: int, second: Cycle, go_on: _GoOn) -> Table:
        """Go on with `first` if its interior holds `least` pattern vertices, and otherwise with `second`."""
        inside = triangulation.interior(first)
        scarce = Monitor(inside, 0, least - 1)
        # The cases must be complementary, so the second may only record a lower bound that it implies.
        elsewhere = case.monitored([scarce]).implied(triangulation.interior(second))
        plenty = Monitor(inside, least, case.total)
        cases = [([plenty], partial(go_on, first)), ([scarce, elsewhere], partial(go_on, second))]
        return branch(case, setting.each(cases))

    def cross(side: Cycle, case: Subproblem) -> Table:
        alignment = by_quarters(side, annotation.heavy)
        proceed = partial(choose_half, side)
        return sparse_chord(setting, case, triangulation, alignment, annotation, solve, proceed, keep_balance=True)

    def choose_half(side: Cycle, chord: Chord, crossed: Annotation, child: Subproblem) -> Table:
        def next_round(half: Cycle, case: Subproblem) -> Table:
            return sparsify(setting, triangulation, solve, half, crossed.on(half), case)

        first, second = halves(side, chord)
        return choose(child, first, beta, second, next_round)

    return choose(problem, cycle, 2 * beta, cycle[::-1], cross)
