"""A tree decomposition of width 3k for a k-outerplanar graph (lem:twkout).

Take a breadth-first tree of the triangulation. The other edges join the faces in a tree, and a face's bag is the three
paths from its corners to the root.
"""

from planarcount._methods.nederlof.triangulation import Triangulation


def root_path_order(triangulation: Triangulation) -> list[int]:
    """The decomposition as an elimination order: a vertex goes when the highest bag that holds it is reached."""
    parent, root = triangulation.parent, triangulation.root
    met = {root: None}  # in the order of their highest bags, from the top down
    entrances = [(root, triangulation.adjacent[root][0])]
    for entrance in entrances:
        for u, v in triangulation.face(entrance):
            if (u, v) != entrance and parent[u] != v and parent[v] != u:
                entrances.append((v, u))
            while u not in met:
                met[u] = None
                u = parent[u]
    return list(reversed(met))
