"""The hosts and patterns that the suite builds. A host's name is its kind and size, as in `apollonian-9`.

Any host's name may end in a defect, as in `grid:9x9~edge`.
"""

from collections.abc import Callable
from itertools import combinations, pairwise, product
from math import isqrt
from pathlib import Path
from random import Random

Edges = list[tuple[int, int]]


def lattice(side: int) -> Edges:
    """The square grid, row by row."""
    cells = list(product(range(side), range(side - 1)))
    return [(r * side + c, r * side + c + 1) for r, c in cells] + [(r * side + c, (r + 1) * side + c) for c, r in cells]


def shuffled(side: int) -> Edges:
    """The square grid, numbered at random."""
    number = Random(side).sample(range(side * side), side * side)
    return [(number[u], number[v]) for u, v in lattice(side)]


def holed(side: int) -> Edges:
    """The square grid, less an edge at its centre."""
    centre = side // 2 * side + side // 2
    return [edge for edge in lattice(side) if edge != (centre - 1, centre)]


def triangular(side: int) -> Edges:
    """A triangle cut into small ones, with `side` vertices along each side."""
    number = {cell: v for v, cell in enumerate((r, c) for r in range(side) for c in range(r + 1))}
    steps = product(number, ((0, 1), (1, 0), (1, 1)))
    return [(number[r, c], number[r + down, c + on]) for (r, c), (down, on) in steps if (r + down, c + on) in number]


def apollonian(levels: int) -> Edges:
    """A triangulation with hubs: each level puts a vertex into every inner face."""
    edges, faces = list(combinations(range(3), 2)), [(0, 1, 2)]
    for parent in range((3**levels - 1) // 2):
        centre = parent + 3
        edges += [(corner, centre) for corner in faces[parent]]
        faces += [(a, b, centre) for a, b in combinations(faces[parent], 2)]
    return edges


def dgm(levels: int) -> Edges:
    """The Dorogovtsev-Goltsev-Mendes graph: each level puts a triangle on every edge."""
    edges = [(0, 1)]
    for _ in range(levels):
        edges += [(end, apex) for apex, edge in enumerate(edges, (len(edges) + 3) // 2) for end in edge]
    return edges


def delaunay(points: int) -> Edges:
    """The triangulation of seeded random points in a square."""
    import numpy as np
    from scipy.spatial import Delaunay

    triangles = Delaunay(np.random.default_rng(1).random((points, 2))).simplices.tolist()
    return [edge for triangle in triangles for edge in combinations(triangle, 2)]


def fullerene(atoms: int) -> Edges:
    """Buckminsterfullerene, as the icosahedron with its corners cut off."""
    import networkx as nx

    if atoms != 60:
        raise ValueError("the only fullerene here is fullerene-60")
    solid = nx.icosahedral_graph()
    atom = {arc: v for v, arc in enumerate(solid.to_directed().edges)}
    pentagons = [(atom[u, v], atom[u, w]) for u, v in atom for w in nx.common_neighbors(solid, u, v)]
    return pentagons + [(atom[u, v], atom[v, u]) for u, v in atom]


def tree(n: int) -> Edges:
    """Each vertex hangs from a random earlier one."""
    rng = Random(n)
    return [(rng.randrange(v), v) for v in range(1, n)]


def retree(n: int) -> Edges:
    """The same tree, numbered at random."""
    number = Random(n).sample(range(n), n)
    return [(number[u], number[v]) for u, v in tree(n)]


KINDS: dict[str, Callable[[int], Edges]] = {
    "grid": lattice,
    "tree": tree,
    "retree": retree,
    **{build.__name__: build for build in (shuffled, holed, triangular, apollonian, dgm, delaunay, fullerene)},
}


def _walks(*walks: list[int]) -> Edges:
    return [edge for walk in walks for edge in pairwise(walk)]


PATTERNS = {
    "tree7": [((v - 1) // 2, v) for v in range(1, 7)],  # the complete binary tree
    "tree11": _walks([0, 1, 2, 3, 4], [1, 5], [3, 6], [2, 7, 8, 9], [7, 10]),
    "theta10": _walks([0, 2, 3, 1], [0, 4, 5, 6, 1], [0, 7, 8, 9, 1]),  # three paths with the same ends
}


def less_an_edge(edges: Edges) -> Edges:
    """Without an edge near the centre of a square that is numbered row by row."""
    n = max(map(max, edges)) + 1
    side = isqrt(n)
    centre = side // 2 * (side + 1)
    lost = min(edges, key=lambda edge: abs(edge[0] - centre))
    return [edge for edge in edges if edge != lost]


def thinned(edges: Edges) -> Edges:
    """Without 5% of the vertices, at random. The first and last keep their neighbours, and all keep their order."""
    n = max(map(max, edges)) + 1
    spared = {v for edge in edges if 0 in edge or n - 1 in edge for v in edge}
    lost = set(Random(n).sample(sorted(set(range(n)) - spared), round(n / 20)))
    kept = [edge for edge in edges if lost.isdisjoint(edge)]
    number = {v: i for i, v in enumerate(sorted({v for edge in kept for v in edge}))}
    return [(number[u], number[v]) for u, v in kept]


DEFECTS = {"edge": less_an_edge, "thinned": thinned}


def is_lattice(name: str) -> bool:
    return name.startswith(("grid", "triangular", "honeycomb", "cylinder", "torus", "aztec")) and "~" not in name


def is_built(name: str) -> bool:
    kind, _, size = name.partition("-")
    return name in PATTERNS or (kind in KINDS and size.isdecimal()) or name.partition("~")[2] in DEFECTS


def write(name: str, path: Path) -> None:
    """Write a graph of this module, or any that planarcount reads, as sorted edges on 0..n-1."""
    whole, _, defect = name.rpartition("~")
    edges = DEFECTS[defect](_edges(whole)) if whole and defect in DEFECTS else _edges(name)
    path.write_text("".join(f"{u} {v}\n" for u, v in edges))


def _edges(name: str) -> Edges:
    if is_built(name):
        kind, _, size = name.partition("-")
        edges = PATTERNS.get(name) or KINDS[kind](int(size))
    else:
        import planarcount as pc

        graph = pc.Graph(name, directed=False)
        number = {vertex: v for v, vertex in enumerate(graph.vertices)}
        edges = [(number[u], number[v]) for u, v in graph.edges]
    return sorted({(min(edge), max(edge)) for edge in edges})
