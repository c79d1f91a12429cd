"""The order in which self-reduction pins a pattern's vertices.

A pinned vertex is *active* while it has a neighbour that is not pinned. The active ones are a separator, whose size
adds to the order of the separations in all later counts. So few must be active at any time.
"""

from itertools import accumulate
from math import isqrt

from planarcount._arrays import ints
from planarcount._graph.csr import Csr
from planarcount._methods.nederlof.balanced_cycle import balanced_cycle
from planarcount._methods.nederlof.layering import Layering
from planarcount._methods.nederlof.subproblem import Vertices
from planarcount._methods.nederlof.triangulation import Drawing
from planarcount._pattern.pattern import Pattern


def pinning_order(pattern: Pattern) -> list[int]:
    """For a planar pattern, an order with O(sqrt(k) log k) active vertices.

    Depth first is the cheapest where it will do, as each vertex then has only a neighbour's neighbours to choose from.
    """
    root = isqrt(pattern.n) + 1
    order = _depth_first(pattern)
    return order if most_active(pattern, order) <= 2 * root else _dissection(pattern, root)


def most_active(pattern: Pattern, order: list[int]) -> int:
    time = {p: i for i, p in enumerate(order)}
    change = [0] * pattern.n
    for p, row in enumerate(pattern.adjacent):
        change[time[p]] += 1
        change[max(time[q] for q in (p, *row))] -= 1
    return max(accumulate(change), default=0)


def _depth_first(pattern: Pattern) -> list[int]:
    order: dict[int, None] = {}
    stack = list(reversed(range(pattern.n)))
    while stack:
        if (p := stack.pop()) not in order:
            order[p] = None
            stack += pattern.adjacent[p]
    return list(order)


def _dissection(pattern: Pattern, layers: int) -> list[int]:
    """First the smallest residue of the layers, which leaves a shallow graph. Then balanced cycles, side after side."""
    tails, heads = ints(pattern.edges()).reshape(-1, 2).T
    graph = Csr.from_edges(pattern.n, ints(tails), ints(heads))
    layering = Layering(graph, layers)
    kept, rim = max((layering.between(i, i) for i in layering.cuts), key=lambda band: len(band[0]))
    drawing = Drawing(graph.induced_slots(kept)[0], rim.tolist())

    def dissected(vertices: Vertices) -> list[int]:
        if len(vertices) < 4:
            return sorted(vertices)
        triangulation = drawing.triangulate(vertices)
        cycle = balanced_cycle(triangulation, vertices)
        inside, outside = (triangulation.interior(side).difference(cycle) for side in (cycle, cycle[::-1]))
        return [*cycle, *dissected(inside), *dissected(outside)]

    rest = kept[dissected(frozenset(range(len(kept))))].tolist()
    return [*sorted(set(range(pattern.n)).difference(rest)), *rest]
