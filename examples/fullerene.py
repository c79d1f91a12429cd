"""The matching polynomial and the Clar covers of buckminsterfullerene, C60."""

import networkx as nx

import planarcount as pc

# Cutting the corners off an icosahedron leaves an atom for each of its arcs.
solid = nx.icosahedral_graph()
bonds = [((u, v), (v, u)) for u, v in solid.edges]
bonds += [((u, v), (u, w)) for u in solid for v, w in solid.subgraph(solid[u]).edges]
c60 = pc.Graph(bonds)

matchings = pc.count_by_size(c60, "matching")
terms = [f"{(-1) ** k * count:+} x^{60 - 2 * k}" for k, count in matchings.items()]
print("matching polynomial:", *terms[:3], "...", terms[-1])
print("Hosoya index:", sum(matchings.values()))
print("Kekule structures:", matchings[30])

# A Clar cover has k hexagons, and double bonds on all the other atoms.
covers = [pc.count(c60, f"{k}*cycle:6+matching:{30 - 3 * k}") for k in range(11)]
print("Clar covers with 0, 1, 2, ... hexagons:", *covers)
print("Clar number:", max(k for k, count in enumerate(covers) if count))
