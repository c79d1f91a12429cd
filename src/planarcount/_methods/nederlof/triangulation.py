"""Embedding, and a triangulation that adds at most one to the outerplanarity (lem:outerplanar, after Biedl)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

import networkx as nx

from planarcount._graph.csr import Csr

Dart = tuple[int, int]  # an edge with a direction; it stands for the face on its left
Cycle = tuple[int, ...]  # its interior is on its left, so reversing it swaps interior and exterior
Face = list[int]  # a closed walk, which may repeat vertices

_OUTSIDE = -1  # an extra vertex in the outer face


def darts(cycle: Sequence[int]) -> Iterator[Dart]:
    return zip(cycle, (*cycle[1:], cycle[0]), strict=True)


class Triangulation:
    """A simple plane graph whose faces are all triangles. `third[u, v]` completes the face left of a dart."""

    def __init__(self, root: int, triangles: list[Face]) -> None:
        self.root = root
        self.third: dict[Dart, int] = {}
        self.adjacent: dict[int, list[int]] = defaultdict(list)
        for a, b, c in triangles:
            for u, v, w in ((a, b, c), (b, c, a), (c, a, b)):
                self.third[u, v] = w
                self.adjacent[u].append(v)
        self.interior = cache(self._interior)

    @cached_property
    def parent(self) -> dict[int, int]:
        """A breadth-first tree. The root is its own parent."""
        parent, queue = {self.root: self.root}, [self.root]
        for u in queue:
            for v in self.adjacent[u]:
                if v not in parent:
                    parent[v] = u
                    queue.append(v)
        return parent

    def face(self, dart: Dart) -> tuple[Dart, Dart, Dart]:
        (u, v), w = dart, self.third[dart]
        return (u, v), (v, w), (w, u)

    def disc(self, cycle: Cycle) -> set[Dart]:
        """The darts of the faces inside a simple cycle."""
        found = set(queue := list(darts(cycle)))
        walls = {(v, u) for u, v in queue}
        for u, v in queue:
            for dart in (*self.face((u, v)), (v, u)):
                if dart not in found and dart not in walls:
                    found.add(dart)
                    queue.append(dart)
        return found

    def _interior(self, cycle: Cycle) -> frozenset[int]:
        """The vertices on and inside a simple cycle."""
        return frozenset(u for u, _ in self.disc(cycle))

    def exterior(self, cycle: Cycle) -> frozenset[int]:
        return self.interior(cycle[::-1])


class Drawing:
    """A plane embedding with `rim` on the outer face. Subgraphs inherit it, so their outerplanarity never rises."""

    def __init__(self, host: Csr, rim: Sequence[int] = ()) -> None:
        graph = nx.empty_graph(range(_OUTSIDE, host.n))
        graph.add_edges_from(zip(host.sources().tolist(), host.target.tolist(), strict=True))
        graph.add_edges_from((_OUTSIDE, v) for v in rim)
        graph.add_edges_from([(_OUTSIDE, min(c)) for c in nx.connected_components(graph) if _OUTSIDE not in c])
        planar, embedding = nx.check_planarity(graph)
        assert planar, "the host is planar, and its rim fits on one face"
        # Each rotation starts with a step towards the outer face, and vertices come nearest first.
        self._around: dict[int, list[int]] = {}
        for parent, v in nx.bfs_edges(graph, _OUTSIDE):
            around = list(embedding.neighbors_cw_order(v))
            start = around.index(parent)
            self._around[v] = around[start:] + around[:start]

    def faces(self, vertices: frozenset[int]) -> list[Face]:
        """The faces of the subgraph on two or more vertices, made connected. The first is the outer face."""
        around = {v: [w for w in row if w in vertices] for v, row in self._around.items() if v in vertices}
        # A component's first vertex has lost its step outwards, so its rotation ends in the component's outer face.
        graph = nx.Graph(around)
        root = next(iter(around))
        seen = nx.node_connected_component(graph, root)
        for v in around:
            if v not in seen:
                seen |= nx.node_connected_component(graph, v)
                around[root].append(v)
                around[v].append(root)
        following = {(u, v): (v, w) for v, row in around.items() for u, w in darts(row)}
        faces = []
        for dart in [(root, around[root][0]), *following]:
            face = []
            while dart in following:
                face.append(dart[0])
                dart = following.pop(dart)
            if face:
                faces.append(face)
        return faces

    def triangulate(self, vertices: frozenset[int]) -> Triangulation:
        """Triangulate the subgraph on three or more vertices.

        If it is k-outerplanar, every vertex ends within k steps of the root. With the root on the outer triangle, the
        result is (k + 1)-outerplanar.
        """
        faces = self.faces(vertices)
        edges = {dart for face in faces for dart in darts(face)}
        unopened: dict[int, Face] = dict(enumerate(faces))
        faces_at = defaultdict(list)
        for number, face in unopened.items():
            for v in face:
                faces_at[v].append(number)
        # The first vertex to reach a face becomes a neighbour of all the rest, so a step crosses a whole face.
        root = faces[0][0]
        queue, seen, triangles = [root], {root}, []
        pieces: list[Face] = []
        for v in queue:
            for number in faces_at[v]:
                if face := unopened.pop(number, []):
                    pieces += _fan(face, v, edges)
                    queue += [w for w in dict.fromkeys(face) if w not in seen]
                    seen.update(face)
        for piece in pieces:
            triangles += _ears(piece, edges)
        return Triangulation(root, triangles)


def _fan(face: Face, hub: int, edges: set[Dart]) -> list[Face]:
    """Cut the face by edges from `hub` to each of its vertices that is not a neighbour yet."""
    start = face.index(hub)
    pieces = [[hub]]
    for v in face[start + 1 :] + face[:start]:
        pieces[-1].append(v)
        if v != hub and (hub, v) not in edges:
            edges.update(((hub, v), (v, hub)))
            pieces.append([hub, v])
    return pieces


def _ears(face: Face, edges: set[Dart]) -> list[Face]:
    """Cut the face into triangles without doubling an edge.

    An ear always exists: beside a repeated vertex, or else because two crossing diagonals cannot both run outside.
    """
    face, triangles = list(face), []
    while len(face) > 3:
        i = next(i for i in range(len(face)) if face[i - 2] != face[i] and (face[i - 2], face[i]) not in edges)
        edges.update(((face[i - 2], face[i]), (face[i], face[i - 2])))
        triangles.append([face[i - 2], face[i - 1], face[i]])
        del face[i - 1]
    return [*triangles, face]
