"""The Main Reduction (lem:mainred, Algorithm 2).

It trades a cycle that is balanced for the pattern, a quarter at a time, for one that is also sparse. The annotation
of a cycle is its set of heavy vertices: the others are light, as monitors or their small number bound the pattern
vertices on them, or discarded, and then no longer in the subproblem.
"""

from functools import partial

from planarcount._methods.nederlof.acquire_balance import WithCycle, acquire_balance, quarter
from planarcount._methods.nederlof.cycles import Chord, by_quarters, halves
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_chord import sparse_chord
from planarcount._methods.nederlof.sparse_separation import sparse_separation
from planarcount._methods.nederlof.subproblem import Monitor, Solve, Subproblem, Table, Vertices, branch
from planarcount._methods.nederlof.triangulation import Cycle, Triangulation


def main_reduce(setting: Setting, problem: Subproblem, solve: Solve) -> Table:
    """Reduce to two children with at most 3/4 of the non-boundary vertices, and others with fewer pattern vertices."""
    setting.ran["main_reduce"] += 1
    triangulation = setting.triangulate(problem.vertices)

    def proceed(cycle: Cycle, child: Subproblem) -> Table:
        return sparsify(setting, triangulation, solve, child.vertices, cycle, child)

    return acquire_balance(setting, problem, triangulation, solve, proceed)


def sparsify(
    setting: Setting, triangulation: Triangulation, solve: Solve, heavy: Vertices, cycle: Cycle, problem: Subproblem
) -> Table:
    """One round of the loop, and by recursion the rest. Both closed sides of the cycle keep beta pattern vertices."""
    heavy = heavy.intersection(cycle)
    if len(heavy) < 4:
        return sparse_separation(setting, problem, triangulation.interior(cycle), triangulation.exterior(cycle), solve)
    beta = quarter(setting.constants.theta)

    def choose(case: Subproblem, first: Cycle, least: int, second: Cycle, go_on: WithCycle) -> Table:
        """Go on with `first` if its interior holds `least` pattern vertices, and otherwise with `second`."""
        inside = triangulation.interior(first)
        scarce = Monitor(inside, 0, least - 1)
        # The cases must be complementary, so the second may only record a lower bound that it implies.
        elsewhere = case.monitored([scarce]).implied(triangulation.interior(second))
        plenty = Monitor(inside, least, case.total)
        return branch(case, [([plenty], partial(go_on, first)), ([scarce, elsewhere], partial(go_on, second))])

    def cross(side: Cycle, case: Subproblem) -> Table:
        alignment = by_quarters(side, heavy)
        proceed = partial(choose_half, side)
        return sparse_chord(setting, case, triangulation, alignment, solve, proceed, keep_balance=True)

    def choose_half(side: Cycle, chord: Chord, child: Subproblem) -> Table:
        first, second = halves(side, chord)
        return choose(child, first, beta, second, partial(sparsify, setting, triangulation, solve, heavy))

    return choose(problem, cycle, 2 * beta, cycle[::-1], cross)
