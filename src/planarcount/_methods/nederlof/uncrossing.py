"""Splitting a flow across a disc into sorted paths that do not cross (def:cross, and the paper's `sort`)."""

from collections import defaultdict

from planarcount._methods.nederlof.cycles import Alignment, Chord
from planarcount._methods.nederlof.duality import Flow
from planarcount._methods.nederlof.triangulation import Triangulation, darts


def uncross(triangulation: Triangulation, alignment: Alignment, flow: Flow) -> list[Chord]:
    """One path for each unit that flows from the lower arc to the upper, from left to right. Paths may repeat.

    A face's level is the flow that passes on its left. Path i runs between the faces of level at most i and the rest.
    """
    walls = set(darts(alignment.cycle))
    corner = (alignment.left[-1], alignment.down[0])
    level = dict.fromkeys(queue := list(triangulation.face(corner)), 0)
    for u, v in queue:
        if (u, v) not in walls and (v, u) not in level:
            queue += (across := triangulation.face((v, u)))
            level |= dict.fromkeys(across, level[u, v] + flow.amount.get((u, v), 0) - flow.amount.get((v, u), 0))

    steps: dict[int, dict[int, int]] = defaultdict(dict)
    for u, v in flow.amount:
        for i in range(level[u, v], level[v, u]):
            steps[i][u] = v
    paths = []
    for _, step in sorted(steps.items()):
        path = [v for v in alignment.down if v in step]
        while path[-1] in step:
            path.append(step[path[-1]])
        paths.append(tuple(path))
    return paths
