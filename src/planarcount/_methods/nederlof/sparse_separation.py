"""The Sparse Separation Reduction (lem:sparsesepform, cor:sparsereduction)."""

from collections import defaultdict
from operator import add, le, sub

from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.subproblem import Placement, Solve, Subproblem, Table, Vertices
from planarcount._pattern.separations import Separation

# An answer's entries by the part of f on the separator, and then by (X, f): a list of (r, value).
_Grouped = dict[Placement, dict[tuple[Separation, Placement], list[tuple[tuple[int, ...], int]]]]


def sparse_separation(setting: Setting, problem: Subproblem, side1: Vertices, side2: Vertices, solve: Solve) -> Table:
    """Reduce to the two sides of a separation of G. Their tables are small if few pattern vertices lie on both."""
    setting.ran["sparse_separation"] += 1
    child1, child2 = (restrict(problem, side, side1 & side2) for side in (side1, side2))
    return join(setting, problem, child1, solve(child1), child2, solve(child2))


def restrict(problem: Subproblem, side: Vertices, separator: Vertices) -> Subproblem:
    """The child on one side. It has no lower bounds, as the other side may meet them."""
    total = problem.total - problem.low(problem.vertices - side)
    monitors = (m._replace(low=0) for m in problem.monitors)
    return Subproblem.make(problem.vertices & side, problem.boundary | separator, total, monitors)


def join(
    setting: Setting, parent: Subproblem, child1: Subproblem, answer1: Table, child2: Subproblem, answer2: Table
) -> Table:
    """The parent's entries for the embeddings into the two children's graphs, which share only boundary vertices."""
    separator = child1.vertices & child2.vertices
    lows, upps = [m.low for m in parent.monitors], [m.upp for m in parent.monitors]
    groups2 = _grouped(parent, child2, answer2, separator)
    answer: Table = {}
    for shared, group1 in _grouped(parent, child1, answer1, separator).items():
        # The paper's r': both children count the pattern vertices on the separator.
        twice = [sum(v in m.vertices for _, v in shared) for m in parent.monitors]
        for (x1, f1), entries1 in group1.items():
            setting.control.check()
            own1 = [(tuple(map(sub, r1, twice)), value1) for r1, value1 in entries1]
            size1 = own1[0][0][0]
            for (x2, f2), entries2 in groups2.get(shared, {}).items():
                if not lows[0] <= size1 + entries2[0][0][0] <= upps[0]:
                    continue
                if len(x1.separator & x2.separator) > len(shared):  # a pattern vertex with two images
                    continue
                if (united := setting.union(x1, x2)) is None:
                    continue
                wide, mu = united
                f = frozenset([pair for pair in f1 | f2 if pair[1] in parent.boundary])
                if (x := setting.narrowed(wide, frozenset([p for p, _ in f]))) is None:
                    continue
                for r1, value1 in own1:
                    for r2, value2 in entries2:
                        r = tuple(map(add, r1, r2))
                        if all(map(le, r, upps)) and all(map(le, lows, r)):
                            answer[r, x, f] = answer.get((r, x, f), 0) + mu * value1 * value2
    return answer


def _grouped(parent: Subproblem, child: Subproblem, answer: Table, separator: Vertices) -> _Grouped:
    """The child's entries, with r in the parent's coordinates. The first of those is |X|, and so equal in a list."""
    read = child.reader(m.vertices for m in parent.monitors)
    groups: _Grouped = defaultdict(lambda: defaultdict(list))
    for (r, x, f), value in answer.items():
        groups[frozenset([pair for pair in f if pair[1] in separator])][x, f].append((read(r), value))
    return groups
