"""Places any connected shape, by backtracking with random choices that gives up early."""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._finding.events import SLOTS_A_VISIT, Working
from planarcount._finding.refinement import graph_of, is_as_large, refined
from planarcount._finding.site import Rows, Site, vertices_for
from planarcount._graph.csr import Csr
from planarcount._pattern.pattern import Pattern

_SMALL_BRANCH = 3  # vertices; a larger branch needs room, and a smaller one should leave it to others
_STUCK_STEPS = 40  # without getting further, after which the latest choices are all dropped
_REPORT_VISITS = 2000
_BALL_A_VERTEX = 50  # host vertices whose distance from the root is measured, for each vertex of the shape
_BALL_SLOTS = 5  # what a vertex of that ball costs, and how many of the host's are cleared for as much as a slot


class _Step(NamedTuple):
    allowed: Sequence[int]
    digest: int
    parent: int  # the step in whose row the candidates are
    rows: Rows
    others: list[tuple[int, Rows]]  # the further earlier steps that it is joined to
    ahead: int  # its neighbours that are placed later
    heavy: bool  # whether a large branch hangs on it


def _digests(shape: Pattern, host: Csr) -> tuple[list[int], Ints]:
    """What a vertex of the shape and its image have in common. That is nothing, unless the two graphs are as large."""
    if is_as_large(shape, host):
        return refined(graph_of(shape)).tolist(), refined(host)
    return [0] * shape.n, np.zeros(host.n, np.int32)


def _branch_sizes(shape: Pattern, root: int) -> dict[int, int]:
    """The vertices below each one in a breadth-first tree."""
    distance = shape.distances(root)
    sizes = dict.fromkeys(distance, 1)
    for p in reversed(distance):
        if p != root:
            sizes[min(shape.adjacent[p], key=distance.__getitem__)] += sizes[p]
    return sizes


def _placing_order(shape: Pattern, root: int, sizes: dict[int, int]) -> list[int]:
    """Next comes the vertex with the most placed neighbours.

    In a tree, a vertex's children come together and then the smaller branches, so that a failure is near its cause.
    With cycles, the order is breadth first, which closes them early.
    """
    is_tree = len(shape.edges()) < shape.n
    if is_tree:
        order, seen, stack = [root], {root}, [root]
        while stack:
            children = sorted((q for q in shape.adjacent[stack.pop()] if q not in seen), key=lambda q: -sizes[q])
            seen.update(children)
            order += children
            stack += children
        return order
    links = [0] * shape.n
    placed: dict[int, None] = {}
    heap = [(0, 0, root)]
    while heap:
        if (p := heappop(heap)[2]) not in placed:
            placed[p] = None
            for q in (q for q in shape.adjacent[p] if q not in placed):
                links[q] += 1
                heappush(heap, (-links[q], len(placed), q))
    return list(placed)


class Embedder:
    """For one shape at one site."""

    def __init__(self, site: Site, shape: Pattern) -> None:
        self._site = site
        allowed = {colour: vertices_for(site.query, colour) for colour in set(shape.colour)}
        choices = {colour: int(mask.sum()) for colour, mask in allowed.items()}
        own, present = _digests(shape, site.query.host)
        self._digests, frequency = present.data, Counter(own)
        root = min(range(shape.n), key=lambda p: (choices[shape.colour[p]], frequency[own[p]], -len(shape.adjacent[p])))
        self._roots: Bools = allowed[shape.colour[root]] & (present == own[root])
        sizes = _branch_sizes(shape, root)
        rows = {kind: site.rows(kind) for kind in {kind for row in shape.adjacent for kind in row.values()}}
        self._steps: list[_Step] = []
        self._step_of: dict[int, int] = {}
        for p in _placing_order(shape, root, sizes):
            earlier = [q for q in shape.adjacent[p] if q in self._step_of]
            back = [(self._step_of[q], rows[shape.adjacent[q][p]]) for q in earlier] or [(0, site.around)]
            ahead, heavy = len(shape.adjacent[p]) - len(earlier), sizes[p] > _SMALL_BRANCH
            self._step_of[p] = len(self._steps)
            self._steps.append(_Step(allowed[shape.colour[p]].data, own[p], *back[0], back[1:], ahead, heavy))

    def roots(self) -> Bools:
        """Where the vertex that it places first may land."""
        return self._roots & self._site.open

    def place(self, root: int, effort: int, spread: bool) -> Working[list[int] | None]:
        """The image of each vertex of the shape, if `effort` steps find them.

        If `spread`, large branches head away from the root. If not, the copy keeps to the edge of what is open.
        """
        site, steps = self._site, self._steps
        if len(site.around[root]) < steps[0].ahead:
            yield 1
            return None
        distance = None
        if spread:
            ball, distances = site.query.host.breadth_first(ints([root]), _BALL_A_VERTEX * len(steps))
            distance = distances.data
            yield (_BALL_SLOTS * len(ball) + len(distances) // _BALL_SLOTS) // SLOTS_A_VISIT
        images, used = [root], {root}
        options: list[list[int]] = []  # for each step after the first, its untried candidates
        record = stuck = jumps = work = 0
        for _ in range(effort):
            if not 0 < len(images) < len(steps):
                break
            if len(options) < len(images):
                options.append(self._candidates(steps[len(images)], images, used, distance))
                work += 6 + 3 * len(options[-1])
            if options[-1]:
                images.append(options[-1].pop())
                used.add(images[-1])
            else:
                options.pop()
                used.remove(images.pop())
            stuck += 1
            if len(images) > record:
                record, stuck, jumps = len(images), 0, 0
            elif stuck > _STUCK_STEPS and len(images) > 1:
                jumps, stuck = jumps + 1, 0
                kept = max(len(images) - site.rng.randint(1, 4 * jumps), 1)
                used.difference_update(images[kept:])
                del images[kept:], options[kept - 1 :]
            if work > _REPORT_VISITS:
                yield work
                work = 0
        yield work + 10
        return [images[self._step_of[p]] for p in range(len(steps))] if len(images) == len(steps) else None

    def _candidates(self, step: _Step, images: list[int], used: set[int], distance: Sequence[int] | None) -> list[int]:
        """The best comes last."""
        site = self._site
        is_open, around, random = site.open.data, site.around, site.rng.random
        scored = []
        for v in step.rows[images[step.parent]]:
            if v in used or not (is_open[v] and step.allowed[v]) or self._digests[v] != step.digest:
                continue
            if step.others and not all(v in rows[images[other]] for other, rows in step.others):
                continue
            ways_out = len([w for w in around[v] if is_open[w] and w not in used])
            if ways_out < step.ahead:
                continue
            if site.induced and len(used.intersection(around[v])) > 1 + len(step.others):
                continue
            merit = ways_out + 2 * distance[v] if distance and step.heavy else -ways_out
            scored.append((merit + 2 * random(), v))
        return [v for _, v in sorted(scored)]
