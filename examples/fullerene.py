"""Buckminsterfullerene, C60: its Kekule structures and Pauling bond orders, and two of its polynomials."""

from collections import Counter

import networkx as nx
from matplotlib.figure import Figure

import planarcount as pc

# Cutting the corners off an icosahedron leaves an atom for each of its arcs.
solid = nx.icosahedral_graph()
bonds = [((u, v), (v, u)) for u, v in solid.edges]
bonds += [((u, v), (u, w)) for u in solid for v, w in solid.subgraph(solid[u]).edges]
c60 = pc.Graph(bonds)

# A bond's Pauling order is the share of the structures in which it is double.
structures = pc.count(c60, "matching", spanning=True)
double_in = pc.count_by_edge(c60, "matching", spanning=True)
print("Kekule structures:", structures)
for count, number in Counter(double_in.values()).most_common():
    print(f"{number} bonds of Pauling order {count / structures}")

# A Clar cover has some hexagons, and double bonds on all the other atoms. In a fullerene every 6-cycle is a face.
covers = pc.count_by_size(c60, "any*cycle:6+matching", spanning=True)
print("Zhang-Zhang polynomial:", " + ".join(f"{count} x^{k}" for k, count in covers.items()))

matchings = pc.count_by_size(c60, "matching")
terms = [f"{(-1) ** k * count:+} x^{60 - 2 * k}" for k, count in matchings.items()]
print("matching polynomial:", *terms[:3], "...", terms[-1])
print("Hosoya index:", sum(matchings.values()))

figure = Figure((10, 4.6), layout="constrained")
left, right = figure.subplots(1, 2)
pc.draw(c60, "matching", left, spanning=True, seed=1).set_title(f"One of {structures:,} Kekulé structures")
pc.draw(c60, "matching", right, spanning=True, by_edge=True).set_title("Pauling bond orders: 0.44 (dark) and 0.28")
figure.savefig("fullerene.png", dpi=90)
print("drew fullerene.png")
