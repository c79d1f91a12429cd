"""Planar hosts that tests build."""

import random
from itertools import combinations

import networkx as nx


def apollonian(levels):
    """A triangle, in every inner face of which a vertex is put so many times."""
    graph, faces = nx.complete_graph(3), [(0, 1, 2)]
    for _ in range(levels):
        centres = range(len(graph), len(graph) + len(faces))
        graph.add_edges_from((v, corner) for v, face in zip(centres, faces, strict=True) for corner in face)
        faces = [(*side, v) for v, face in zip(centres, faces, strict=True) for side in combinations(face, 2)]
    return graph


def dgm(levels):
    return nx.dorogovtsev_goltsev_mendes_graph(levels)


def triangular(side):
    points = [(x, y) for x in range(side) for y in range(side - x)]
    graph = nx.empty_graph(points)
    steps = ((x, y, x + dx, y + dy) for x, y in points for dx, dy in ((1, 0), (0, 1), (1, -1)))
    graph.add_edges_from(((x, y), (u, v)) for x, y, u, v in steps if (u, v) in graph)
    return nx.convert_node_labels_to_integers(graph)


def buckyball():
    """The icosahedron with its corners cut off: a vertex for each of its arcs."""
    solid = nx.icosahedral_graph()
    graph = nx.Graph(((u, v), (v, u)) for u, v in solid.edges)
    graph.add_edges_from(((u, v), (u, w)) for u in solid for v, w in solid.subgraph(solid[u]).edges)
    return nx.convert_node_labels_to_integers(graph)


def shuffled(graph, seed):
    nodes = random.Random(seed).sample(list(graph), len(graph))
    other = nx.empty_graph(len(nodes), type(graph))
    other.add_edges_from((nodes.index(u), nodes.index(v)) for u, v in graph.edges)
    return other


def streets(rows, columns, seed, missing=0.2, diagonals=0.15):
    """A grid that lacks some edges and has some diagonals."""
    rng = random.Random(seed)
    graph = nx.grid_2d_graph(rows, columns)
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < missing])
    cells = ((r, c) for r in range(rows - 1) for c in range(columns - 1))
    graph.add_edges_from(((r, c), (r + 1, c + 1)) for r, c in cells if rng.random() < diagonals)
    return nx.convert_node_labels_to_integers(graph, ordering="sorted")
