"""Acquiring Balance (lem:acqbal, Algorithm 1).

A cycle that is balanced for the host either holds few pattern vertices, and is a good separator, or holds many, which
tells where they are. A chord then makes a cycle that is balanced for the pattern.
"""

from collections.abc import Callable, Iterator
from functools import partial

from planarcount._methods.nederlof.annotation import Annotation
from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.cycles import Alignment, Chord, alignments, halves
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_chord import sparse_chord
from planarcount._methods.nederlof.sparse_separation import sparse_separation
from planarcount._methods.nederlof.subproblem import Monitor, Solve, Subproblem, Table, branch
from planarcount._methods.nederlof.triangulation import Cycle, Triangulation

WithCycle = Callable[[Cycle, Annotation, Subproblem], Table]  # answers a child that comes with a cycle


def quarter(theta: int) -> int:
    """The pattern vertices that each arc of a crowded cycle is sure to hold: the paper's theta / 4."""
    return (theta + 1) // 4


def acquire_balance(
    setting: Setting,
    problem: Subproblem,
    triangulation: Triangulation,
    solve: Solve,
    proceed: WithCycle,
) -> Table:
    """Reduce to children with fewer non-boundary or pattern vertices (`solve`), and children with a cycle (`proceed`).

    Those have `quarter(theta)` pattern vertices on each closed side of their cycle.
    """
    setting.ran["acquire_balance"] += 1
    theta = setting.constants.theta
    cycle = balanced_cycle(triangulation, problem.free)

    def separate(case: Subproblem) -> Table:
        return sparse_separation(setting, case, triangulation.interior(cycle), triangulation.exterior(cycle), solve)

    def cross(alignment: Alignment, case: Subproblem) -> Table:
        all_heavy = Annotation(frozenset(cycle))
        return sparse_chord(setting, case, triangulation, alignment, all_heavy, solve, with_chord, keep_balance=True)

    def with_chord(chord: Chord, annotation: Annotation, child: Subproblem) -> Table:
        # Either half has a whole arc on each side, so there is nothing to branch on.
        half = halves(cycle, chord)[0]
        sides = [child.implied(triangulation.interior(half)), child.implied(triangulation.exterior(half))]
        return branch(child, [(sides, partial(proceed, half, annotation.on(half)))])

    def cases() -> Iterator[tuple[list[Monitor], Solve]]:
        yield [Monitor(frozenset(cycle), 0, theta, small=True)], separate
        if problem.upp(frozenset(cycle)) > theta:
            for alignment in alignments(cycle, quarter(theta), setting.each):
                setting.control.check()
                yield aligned(alignment, theta, problem.total), partial(cross, alignment)

    return branch(problem, cases())


def aligned(alignment: Alignment, theta: int, total: int) -> list[Monitor]:
    """Monitors that an embedding with more than theta vertices on the cycle satisfies for exactly one alignment."""
    t = quarter(theta)
    bounds = [(alignment.cycle, theta + 1, total), (alignment.up, theta + 1 - 3 * t, total)]
    for arc in alignment[:3]:
        # Unless each arc ends at a pattern vertex, several alignments fit one embedding.
        bounds += [(arc, t, t), (arc[-1:], 1, 1)]
    return [Monitor(frozenset(vertices), low, upp, small=True) for vertices, low, upp in bounds]
