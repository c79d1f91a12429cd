"""solveSubproblem (Algorithm 5), with the guards that make it end for any thresholds."""

from collections.abc import Callable
from functools import lru_cache

from planarcount._methods.nederlof.base_case import base_case
from planarcount._methods.nederlof.clean_up import clean_up, waste_of
from planarcount._methods.nederlof.main_reduce import main_reduce
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Solve, Subproblem, Table

REMEMBERED = 2048  # answers kept for branches that meet the same child again

Recurse = Callable[[Subproblem, bool], Table]  # answers a child, given whether it comes from a clean-up


def solve_subproblem(setting: Setting, problem: Subproblem) -> Table:
    """The answer to a subproblem."""

    @lru_cache(REMEMBERED)
    def leaf(problem: Subproblem) -> Table:
        return base_case(setting, problem)

    @lru_cache(REMEMBERED)
    def solve(problem: Subproblem, cleaned: bool) -> Table:
        return reduce_once(setting, problem, cleaned, solve, leaf)

    return solve(problem, False)


def reduce_once(setting: Setting, problem: Subproblem, cleaned: bool, solve: Recurse, leaf: Solve) -> Table:
    """One level of the recursion. Which children it has does not depend on their answers.

    No reduction raises a child's `_measure`. It falls with each main reduction, and one of those follows each clean-up.
    """
    setting.control.check()
    constants = setting.constants
    if problem.contradictory:
        return {}
    if is_leaf(setting, problem):
        return leaf(problem)
    if not cleaned and (len(problem.boundary) >= constants.boundary or problem.load >= constants.load):
        return clean_up(setting, problem, waste_of(problem), lambda child: solve(child, True))
    # With small thresholds, a child of the main reduction can be its parent again.
    measure = _measure(problem)
    return main_reduce(
        setting, problem, lambda child: solve(child, False) if _measure(child) < measure else leaf(child)
    )


def is_leaf(setting: Setting, problem: Subproblem) -> bool:
    return min(problem.total, len(problem.free)) <= setting.constants.base_case or len(problem.vertices) < 4


def _measure(problem: Subproblem) -> int:
    return problem.total + len(problem.free)
