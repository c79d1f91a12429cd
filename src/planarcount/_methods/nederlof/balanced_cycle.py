"""Balanced fundamental-cycle separators (lem:balcyc)."""

from itertools import accumulate

from planarcount._methods.nederlof.triangulation import Cycle, Dart, Triangulation


def balanced_cycle(triangulation: Triangulation, weighted: frozenset[int]) -> Cycle:
    """The fundamental cycle of a breadth-first tree that leaves the fewest weighted vertices strictly on one side.

    With four or more weighted vertices, that is at most 3/4 of them. The cycle has at most 2 * depth + 1 vertices.
    """
    root, parent = triangulation.root, triangulation.parent
    # The other edges join the faces in a tree. In depth-first order, the faces inside a cycle are then a range.
    ranges: dict[Dart, range] = {}
    home: dict[int, int] = {}  # a face at each vertex, which carries its weight
    first = (root, triangulation.adjacent[root][0])
    faces, stack = 0, [(first, -1)]
    while stack:
        dart, start = stack.pop()
        if start >= 0:
            ranges[dart] = range(start, faces)
            continue
        stack.append((dart, faces))
        for u, v in triangulation.face(dart):
            home.setdefault(u, faces)
            if (u, v) != dart and parent[u] != v and parent[v] != u:
                stack.append(((v, u), -1))
        faces += 1
    del ranges[first]  # a tree edge, which closes no cycle
    weights = [0] * faces
    for v in weighted:
        weights[home[v]] += 1
    before = [0, *accumulate(weights)]

    def larger_side(dart: Dart) -> int:
        inside, on_cycle = ranges[dart], weighted.intersection(_fundamental_cycle(parent, dart))
        strictly = before[inside.stop] - before[inside.start] - sum(home[v] in inside for v in on_cycle)
        return max(strictly, len(weighted) - len(on_cycle) - strictly)

    return _fundamental_cycle(parent, min(ranges, key=larger_side))


def _fundamental_cycle(parent: dict[int, int], dart: Dart) -> Cycle:
    """From the ends' lowest common ancestor down to the dart's tail, and from its head back up."""
    down, up = [dart[0]], [dart[1]]
    for path in (down, up):
        while parent[path[-1]] != path[-1]:
            path.append(parent[path[-1]])
    while down and up and down[-1] == up[-1]:
        top, _ = down.pop(), up.pop()
    return (top, *reversed(down), *up)
