"""A sweep with one frontier, whose vertices are kept in their order round the swept part of a drawing.

Strands of a path or cycle then seldom cross, and the words that pair them up have a small automaton.
"""

from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.crossings import planar_subgraph
from planarcount._graph.csr import Csr
from planarcount._graph.planarity import embed
from planarcount._native import Control, Schedule


def sweep_for(rows: list[list[int]], order: Ints, schedule: Schedule) -> Ints:
    """The order with one frontier that is most like this one."""
    return connected_order(rows, order, heaviest_start(order, schedule.nodes().reshape(-1, 5)))


def heaviest_start(order: Ints, nodes: Ints) -> int:
    """The vertex at the foot of the schedule's heaviest path, where a sweep with side branches starts."""
    left, right, size = nodes.T[:3].tolist()
    node = len(nodes) - 1
    while left[node] >= 0:
        node = right[node] if right[node] >= 0 and size[right[node]] > size[left[node]] else left[node]
    return int(order[np.count_nonzero(nodes[:node, 1] < 0)])


def connected_order(rows: list[list[int]], order: Ints, start: int) -> Ints:
    """It always takes the frontier's vertex that comes first in `order`."""
    time, vertices = np.argsort(order).tolist(), order.tolist()
    seen = [False] * len(vertices)
    swept = []
    for first in (start, *vertices):
        frontier = [] if seen[first] else [time[first]]
        seen[first] = True
        while frontier:
            vertex = vertices[heappop(frontier)]
            swept.append(vertex)
            for other in rows[vertex]:
                if not seen[other]:
                    seen[other] = True
                    heappush(frontier, time[other])
    return ints(swept)


def frontier_sizes(host: Csr, order: Ints) -> tuple[Ints, Ints]:
    """After each step, the vertices on the frontier, and those of them that are reached more than once."""
    time = np.argsort(order)
    own, others = time[host.sources()], time[host.target]
    keys = np.sort((own * host.n + others)[others < own])
    own, others = np.divmod(keys, host.n)
    is_first = np.diff(own, prepend=-1) > 0
    is_second = ~is_first & np.roll(is_first, 1)

    def waiting(reached: Ints) -> Ints:
        return ints(np.cumsum(np.bincount(others[reached], minlength=host.n) - np.bincount(own[reached], None, host.n)))

    return waiting(ints(np.flatnonzero(is_first))), waiting(ints(np.flatnonzero(is_second)))


def rotations(host: Csr, control: Control) -> list[list[int]] | None:
    """Each vertex's neighbours in clockwise order, and then any across a crossing. None if crossings abound."""
    drawn = planar_subgraph(host, control)
    plane = None if drawn is None else embed(drawn)
    if plane is None:
        return None
    around = rows_of(Csr(plane.graph.start, plane.graph.target[plane.around]))
    if plane.graph.m == host.m:
        return around
    return [row + sorted(set(whole) - set(row)) for row, whole in zip(around, rows_of(host), strict=True)]


def rows_of(graph: Csr) -> list[list[int]]:
    start, target = graph.start.tolist(), graph.target.tolist()
    return [target[start[v] : start[v + 1]] for v in range(graph.n)]


def frontiers(around: list[list[int]], order: Ints) -> Iterator[tuple[int, list[int], list[int]]]:
    """For each step: its vertex, the frontier with that vertex and all its later neighbours, and those that are new."""
    parent = [-1] * len(around)
    seen = [False] * len(around)
    frontier: list[int] = []
    for vertex in order.tolist():
        row = around[vertex]
        starts = not seen[vertex]
        if starts:
            seen[vertex] = True
            frontier.append(vertex)
        else:
            turn = row.index(parent[vertex])
            row = row[turn:] + row[:turn]
        new = [other for other in row if not seen[other]]
        for other in new:
            seen[other] = True
            parent[other] = vertex
        place = frontier.index(vertex)
        frontier[place + 1 : place + 1] = new
        yield vertex, frontier, [vertex, *new] if starts else new
        del frontier[place]
