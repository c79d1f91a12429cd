"""Monitors, subproblems and their answers (Section 3.1)."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from planarcount._pattern.separations import Separation

K = TypeVar("K", bound=Hashable)

Vertices = frozenset[int]
Placement = frozenset[tuple[int, int]]  # the paper's f, as pairs (pattern vertex, boundary vertex)

# The answer a[r, X, f] counts the embeddings g of P[X] that extend f, put no other vertex on the boundary, and have
# r[i] vertices in monitor i. X is a class of separations whose separator is the domain of f. Zeros are left out.
Entry = tuple[tuple[int, ...], Separation, Placement]
Table = dict[Entry, int]


class Monitor(NamedTuple):
    """An embedding has from `low` to `upp` vertices in this set.

    `small` marks the monitors on cycles and chords, which clean-up removes. The paper tells them by size, but on a
    host of feasible size even V(G) would pass.
    """

    vertices: Vertices
    low: int
    upp: int
    small: bool = False


@dataclass(frozen=True)
class Subproblem:
    """(G, B, M), where G is the subgraph of the host that `vertices` induce.

    No two monitors have the same set, and the first is on V(G). `make` sees to both.
    """

    vertices: Vertices
    boundary: Vertices
    monitors: tuple[Monitor, ...]

    @staticmethod
    def make(vertices: Vertices, boundary: Vertices, total: int, monitors: Iterable[Monitor] = ()) -> "Subproblem":
        """The subproblem with at most `total` pattern vertices, with boundary and monitors cut down to `vertices`."""
        merged = {vertices: Monitor(vertices, 0, min(total, len(vertices)))}
        for monitor in monitors:
            watched = monitor.vertices & vertices
            known = merged.get(watched, Monitor(watched, 0, len(watched), small=True))
            merged[watched] = Monitor(
                watched, max(known.low, monitor.low), min(known.upp, monitor.upp), known.small and monitor.small
            )
        whole = merged.pop(vertices)
        others = [m._replace(upp=min(m.upp, whole.upp)) for m in merged.values() if m.vertices or m.low > m.upp]
        return Subproblem(vertices, boundary & vertices, (whole, *sorted(others, key=lambda m: sorted(m.vertices))))

    @property
    def total(self) -> int:
        """upp(V(G)): the most pattern vertices that an embedding has."""
        return self.monitors[0].upp

    @cached_property
    def free(self) -> Vertices:
        """The non-boundary vertices."""
        return self.vertices - self.boundary

    @property
    def load(self) -> int:
        """The exponent of a table's size, but for large monitors. f already fixes the count within the boundary."""
        counted = {m.vertices - self.boundary for m in self.monitors if m.small} - {frozenset()}
        return self.upp(self.boundary) + len(counted)

    def upp(self, vertices: Vertices) -> int:
        """The most pattern vertices in this set, by covering it greedily with monitors.

        It is never more than one monitor's bound plus the vertices that this monitor misses.
        """
        rest = vertices & self.vertices
        spent, best = 0, len(rest)
        while useful := [m for m in self.monitors if m.upp < len(m.vertices & rest)]:
            best = min(best, *(spent + m.upp + len(rest - m.vertices) for m in useful))
            cheapest = min(useful, key=lambda m: m.upp / len(m.vertices & rest))
            spent, rest = spent + cheapest.upp, rest - cheapest.vertices
        return best

    def low(self, vertices: Vertices) -> int:
        """The fewest pattern vertices in this set: what monitors ask for and cannot find elsewhere."""
        forced = [(m.low - self.upp(m.vertices - vertices), m.vertices & vertices) for m in self.monitors if m.low]
        packed, used = 0, frozenset[int]()
        for count, part in sorted(forced, key=lambda pair: len(pair[1])):
            if count > 0 and used.isdisjoint(part):
                packed, used = packed + count, used | part
        return max([packed, *(count for count, _ in forced)])

    @cached_property
    def contradictory(self) -> bool:
        """True only if no embedding can satisfy the monitors."""
        if any(m.low > m.upp for m in self.monitors):
            return True
        return any(m.low > self.upp(m.vertices) for m in self.monitors if m.low) or self.low(self.vertices) > self.total

    def monitored(self, monitors: Iterable[Monitor]) -> "Subproblem":
        return Subproblem.make(self.vertices, self.boundary, self.total, (*self.monitors, *monitors))

    def implied(self, vertices: Vertices) -> Monitor:
        """A monitor that excludes nothing, and keeps a derived lower bound for later derivations."""
        return Monitor(vertices, self.low(vertices), self.total)

    def reader(self, sets: Iterable[Vertices]) -> Callable[[tuple[int, ...]], tuple[int, ...]]:
        """A function from this subproblem's r to the counts in these sets, which it monitors as far as it has them."""
        place = {m.vertices: i for i, m in enumerate(self.monitors)}
        places = [place[part] if (part := watched & self.vertices) else None for watched in sets]
        return lambda r: tuple([0 if i is None else r[i] for i in places])


Solve = Callable[[Subproblem], Table]


def add(total: dict[K, int], terms: Mapping[K, int], sign: int = 1) -> None:
    """total += sign * terms, leaving out zeros."""
    for key, value in terms.items():
        if value := total.pop(key, 0) + sign * value:
            total[key] = value


def branch(problem: Subproblem, cases: Iterable[tuple[Iterable[Monitor], Solve]]) -> Table:
    """The answer as a sum of cases, each with more monitors. Every embedding must satisfy exactly one case."""
    answer: Table = {}
    for monitors, solve in cases:
        case = problem.monitored(monitors)
        if case.contradictory:
            continue
        read = case.reader(m.vertices for m in problem.monitors)
        for (r, x, f), value in solve(case).items():
            entry = read(r), x, f
            answer[entry] = answer.get(entry, 0) + value
    return answer


def bounded(problem: Subproblem, vertices: Vertices, most: int, solve: Solve) -> Table:
    """The answer, with a small monitor that records an implied bound, which `upp` might not find again by itself."""
    if most >= min(len(vertices & problem.vertices), problem.total):
        return solve(problem)
    return branch(problem, [([Monitor(vertices, 0, most, small=True)], solve)])


def carried(parent: Subproblem, known: Vertices, child: Subproblem, vertices: Vertices, solve: Solve) -> Table:
    """The child's answer, with `vertices` bounded by the parent's bound on `known` plus the child's on the rest."""
    return bounded(child, vertices, parent.upp(known) + child.upp(vertices - known), solve)
