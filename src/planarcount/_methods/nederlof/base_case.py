"""The Base Case (lem:basecase): dynamic programming over a tree decomposition, by the compiled table engine.

The engine eliminates the non-boundary vertices, and tells what pieces of the pattern can hang from the boundary. What
is left to do here is to place the separator on the boundary in every way, and to name each result's class.
It is exact for every subproblem, so the recursion can always fall back on it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from math import factorial, prod
from operator import add, le
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.graph import BOTH
from planarcount._host import UNMARKED, Host
from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.engine import Fallback, OpenHost, Room
from planarcount._methods.nederlof.root_paths import root_path_order
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_separation import sparse_separation
from planarcount._methods.nederlof.subproblem import Solve, Subproblem, Table, Vertices, bounded
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.separations import Type
from planarcount._query import Regions

COUNTER_BITS = 64  # what the engine has for the counts in all its regions


class _State(NamedTuple):
    """Subgraphs on the non-boundary vertices, in the host's numbering. `r` counts their vertices in each monitor."""

    fragments: list[tuple[Pattern, tuple[int, ...]]]
    blocked: Vertices
    r: tuple[int, ...]
    copies: int


def counters_fit(highs: Sequence[int]) -> bool:
    return sum(high.bit_length() + 1 for high in highs) <= COUNTER_BITS


def base_case(setting: Setting, problem: Subproblem) -> Table:
    if problem.contradictory:
        return {}
    if overflows(setting, problem):
        return halved(setting, problem, partial(base_case, setting))
    setting.ran["base_case"] += 1
    separations, type_of = setting.separations, cache(setting.separations.type_of)
    lows, upps = [m.low for m in problem.monitors], [m.upp for m in problem.monitors]
    states = _states(setting, problem)
    answer: Table = {}
    for preimage, on_boundary in _placements(setting, problem):
        f, separator = frozenset([(p, v) for v, p in preimage.items()]), frozenset(preimage.values())
        for ports, alike in states.items():
            if not ports <= preimage.keys():
                continue
            for state in alike:
                setting.control.check()
                r = tuple(map(add, on_boundary, state.r))
                if not (all(map(le, r, upps)) and all(map(le, lows, r)) and state.blocked.isdisjoint(preimage)):
                    continue
                types = Counter(type_of(graph, tuple([preimage[v] for v in at])) for graph, at in state.fragments)
                if (x := separations.taking(separator, types)) is not None:
                    answer[r, x, f] = answer.get((r, x, f), 0) + state.copies * _embeddings_per_copy(types)
    return answer


def overflows(setting: Setting, problem: Subproblem) -> bool:
    """Whether the engine has too few counters. It has enough for any monitors on three vertices."""
    return not counters_fit(list(_regions(setting, problem).values()))


def halved(setting: Setting, problem: Subproblem, solve: Solve) -> Table:
    """Separate along a balanced cycle. Boundary vertices need no counter, so after a few of these the rest fit."""
    triangulation = setting.triangulate(problem.vertices)
    cycle = balanced_cycle(triangulation, problem.free)

    def separate(case: Subproblem) -> Table:
        return sparse_separation(setting, case, triangulation.interior(cycle), triangulation.exterior(cycle), solve)

    return bounded(problem, problem.vertices, _room(problem).vertices, separate)


def open_host(setting: Setting, problem: Subproblem) -> OpenHost | None:
    """The engine's input, with the vertices in the order of `_numbered`. None if it has nothing to place."""
    if not problem.free or not problem.total:
        return None
    vertices, regions = _numbered(problem), _regions(setting, problem)
    zones: dict[tuple[bool, ...], int] = {}
    zone = [zones.setdefault(tuple([v in region for region in regions]), len(zones)) for v in vertices]
    graph = setting.host.induced(ints(vertices))

    def by_root_paths() -> Ints:
        number = {v: i for i, v in enumerate(vertices)}
        order = root_path_order(setting.triangulate(problem.vertices)) if len(vertices) >= 3 else vertices
        return ints([number[v] for v in order if v in problem.free])

    return OpenHost(
        Host(graph.start, graph.target, graph.colour, graph.kind, ints(zone) if regions else UNMARKED),
        len(problem.free),
        setting.pattern,
        setting.rules,
        Regions(np.array(list(zones), bool), (0,) * len(regions), tuple(regions.values())),
        _room(problem),
        Fallback(3 * setting.pattern.n + len(problem.boundary), by_root_paths),  # layering left G k-outerplanar
    )


def _numbered(problem: Subproblem) -> list[int]:
    return [*sorted(problem.free), *sorted(problem.boundary)]


def _room(problem: Subproblem) -> Room:
    """Its vertices are few in either kind of base case: if u is small, and if G is little more than its boundary."""
    on_boundary = problem.upp(problem.boundary)
    return Room(min(problem.total, len(problem.free) + on_boundary), on_boundary)


def _embeddings_per_copy(types: Counter[Type]) -> int:
    return prod(factorial(count) * kind.automorphisms**count for kind, count in types.items())


def _regions(setting: Setting, problem: Subproblem) -> dict[Vertices, int]:
    """The sets in which the engine must count, each with its upper bound."""
    regions: dict[Vertices, int] = {}
    for monitor in problem.monitors:
        if vertices := monitor.vertices - problem.boundary:
            regions[vertices] = min(monitor.upp, regions.get(vertices, len(vertices)))
    # A state's fragments tell its size, so a counter for that is only of use to prune.
    if regions and regions[problem.free] >= min(setting.pattern.n, len(problem.free)):
        del regions[problem.free]
    return regions


def _states(setting: Setting, problem: Subproblem) -> dict[Vertices, list[_State]]:
    """The engine's table, by the boundary vertices that a state hangs from."""
    opened = open_host(setting, problem)
    if opened is None:
        return {frozenset(): [_State([], frozenset(), (0,) * len(problem.monitors), 1)]}
    vertices, regions = _numbered(problem), _regions(setting, problem)
    # Places in a state's counts, followed by its size and by 0.
    place = {problem.free: -2, frozenset(): -1} | {region: i for i, region in enumerate(regions)}
    places = [place[m.vertices - problem.boundary] for m in problem.monitors]
    states = defaultdict(list)
    for state in opened.states(setting.control):
        setting.control.check()
        fragments = [(fragment.graph, tuple(vertices[i] for i in fragment.ports)) for fragment in state.fragments]
        counts = (*state.counts, sum(graph.n - len(ports) for graph, ports in fragments), 0)
        blocked = frozenset(vertices[i] for i in state.blocked)
        states[frozenset(v for _, ports in fragments for v in ports)].append(
            _State(fragments, blocked, tuple(counts[i] for i in places), state.copies)
        )
    return states


def _placements(setting: Setting, problem: Subproblem) -> Iterator[tuple[dict[int, int], tuple[int, ...]]]:
    """Each embedding f of part of the pattern into the boundary, as its inverse, with its count in each monitor."""
    host, pattern, rules = setting.host, setting.pattern, setting.rules
    boundary = sorted(problem.boundary)
    upps = [m.upp for m in problem.monitors]
    member = {v: [int(v in m.vertices) for m in problem.monitors] for v in boundary}
    kinds = {v: _kinds(host, v) for v in boundary}
    fits = {v: rules.vertex[list(pattern.colour), host.colour[v] if len(host.colour) else 0].tolist() for v in boundary}
    edge_fits = rules.edge.tolist()

    def agrees(p: int, v: int, q: int, w: int) -> bool:
        wanted, found = pattern.adjacent[p].get(q), kinds[v].get(w)
        if wanted is None:
            return p != q and (found is None or not rules.induced)
        return found is not None and edge_fits[wanted][found]

    stack: list[tuple[dict[int, int], tuple[int, ...], int]] = [({}, (0,) * len(upps), 0)]
    while stack:
        setting.control.check()
        preimage, r, start = stack.pop()
        yield preimage, r
        for after, v in enumerate(boundary[start:], start + 1):
            more = tuple(map(add, r, member[v]))
            if all(map(le, more, upps)):
                for p in range(pattern.n):
                    if fits[v][p] and all(agrees(p, v, q, w) for w, q in preimage.items()):
                        stack.append((preimage | {v: p}, more, after))


def _kinds(host: Host, v: int) -> dict[int, int]:
    row = host.row(v).tolist()
    kinds = host.kind[host.start[v] : host.start[v + 1]].tolist() if len(host.kind) else [BOTH] * len(row)
    return dict(zip(row, kinds, strict=True))
