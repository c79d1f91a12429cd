"""The Clean-Up Reduction (lem:shrinkboundred, Algorithm 4)."""

from planarcount._methods.nederlof.clean_step import clean_step
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Solve, Subproblem, Table, Vertices


def waste_of(problem: Subproblem) -> Vertices:
    """The paper's W: the vertices that make tables large."""
    return problem.boundary.union(*(m.vertices for m in problem.monitors if m.small))


def clean_up(setting: Setting, problem: Subproblem, waste: Vertices, solve: Solve) -> Table:
    """Reduce to children that have at most three vertices of `waste` off the new separators."""
    setting.ran["clean_up"] += 1

    def repeat(child: Subproblem, left: Vertices) -> Table:
        # No balanced cycle need exist for fewer than four vertices.
        return solve(child) if len(left) < 4 else clean_step(setting, child, left, repeat)

    return repeat(problem, waste)
