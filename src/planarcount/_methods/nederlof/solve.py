"""solveSubproblem (Algorithm 5), with the guards that make it end for any thresholds."""

from functools import lru_cache

from planarcount._methods.nederlof.base_case import base_case
from planarcount._methods.nederlof.clean_up import clean_up, waste_of
from planarcount._methods.nederlof.main_reduce import main_reduce
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Subproblem, Table

REMEMBERED = 2048  # answers kept for branches that meet the same child again


def solve_subproblem(setting: Setting, problem: Subproblem) -> Table:
    """The answer to a subproblem.

    No reduction raises a child's `_measure`. It falls with each main reduction, and one of those follows each clean-up.
    """
    constants = setting.constants

    @lru_cache(REMEMBERED)
    def leaf(problem: Subproblem) -> Table:
        return base_case(setting, problem)

    @lru_cache(REMEMBERED)
    def solve(problem: Subproblem, cleaned: bool) -> Table:
        setting.control.check()
        if problem.contradictory:
            return {}
        if min(problem.total, len(problem.free)) <= constants.base_case or len(problem.vertices) < 4:
            return leaf(problem)
        load = problem.upp(problem.boundary) + sum(m.small for m in problem.monitors)
        if not cleaned and (len(problem.boundary) >= constants.boundary or load >= constants.load):
            return clean_up(setting, problem, waste_of(problem), lambda child: solve(child, True))
        # With small thresholds, a child of the main reduction can be its parent again.
        measure = _measure(problem)
        return main_reduce(
            setting, problem, lambda child: solve(child, False) if _measure(child) < measure else leaf(child)
        )

    return solve(problem, False)


def _measure(problem: Subproblem) -> int:
    return problem.total + len(problem.free)
