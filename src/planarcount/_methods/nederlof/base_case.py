"""The Base Case (lem:basecase): dynamic programming over a tree decomposition, by the compiled table engine.

The engine eliminates the non-boundary vertices, and tells what pieces of the pattern can hang from the boundary. What
is left to do here is to place the separator on the boundary in every way, and to name each result's class.
It is exact for every subproblem, so the recursion can always fall back on it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import factorial, prod
from operator import add, le
from typing import NamedTuple

import numpy as np

from planarcount._arrays import ints
from planarcount._graph.graph import BOTH
from planarcount._host import UNMARKED, Host
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_separation import join
from planarcount._methods.nederlof.subproblem import Subproblem, Table, Vertices
from planarcount._methods.tables.boundary import open_table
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
    regions = _regions(setting, problem)
    if not counters_fit(list(regions.values())):
        # Boundary vertices need no counter: put the smallest region there, and sum it out by a join with nothing.
        wider = Subproblem(problem.vertices, problem.boundary | min(regions, key=len), problem.monitors)
        nothing = Subproblem.make(frozenset(), frozenset(), 0)
        return join(setting, problem, wider, base_case(setting, wider), nothing, base_case(setting, nothing))
    setting.ran["base_case"] += 1
    separations = setting.separations
    lows, upps = [m.low for m in problem.monitors], [m.upp for m in problem.monitors]
    states = _states(setting, problem, regions)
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
                types = Counter(separations.type_of(graph, [preimage[v] for v in at]) for graph, at in state.fragments)
                if (x := separations.taking(separator, types)) is not None:
                    answer[r, x, f] = answer.get((r, x, f), 0) + state.copies * _embeddings_per_copy(types)
    return answer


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


def _states(setting: Setting, problem: Subproblem, regions: dict[Vertices, int]) -> dict[Vertices, list[_State]]:
    """The engine's table, by the boundary vertices that a state hangs from."""
    if not problem.free:
        return {frozenset(): [_State([], frozenset(), (0,) * len(problem.monitors), 1)]}
    vertices = sorted(problem.vertices)
    zones: dict[tuple[bool, ...], int] = {}
    zone = [zones.setdefault(tuple([v in region for region in regions]), len(zones)) for v in vertices]
    graph = setting.host.induced(ints(vertices))
    table = open_table(
        Host(graph.start, graph.target, graph.colour, graph.kind, ints(zone) if regions else UNMARKED),
        setting.pattern,
        setting.rules,
        Regions(np.array(list(zones), bool), (0,) * len(regions), tuple(regions.values())),
        [i for i, v in enumerate(vertices) if v in problem.boundary],
        setting.control,
    )
    # Places in a state's counts, followed by its size and by 0.
    place = {problem.free: -2, frozenset(): -1} | {region: i for i, region in enumerate(regions)}
    places = [place[m.vertices - problem.boundary] for m in problem.monitors]
    states = defaultdict(list)
    for state in table:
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
