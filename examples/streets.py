"""Round trips of a given length from one door: counted, drawn uniformly at random, and mapped by street."""

import math
import random
from itertools import pairwise

import networkx as nx
from matplotlib.figure import Figure

import planarcount as pc

HOME, METRES = (4, 3), (1950, 2050)


def place(x, y):
    """In metres. Blocks are about 125 m long, and the streets wind."""
    return 130 * x + 45 * math.sin(0.9 * y + 0.3 * x), 115 * y + 40 * math.sin(0.8 * x)


# A town with the attributes that OSMnx gives: x and y, and each street's length and geometry. Some are missing.
rng = random.Random(3)
town = nx.grid_2d_graph(10, 7)
town.remove_edges_from([street for street in town.edges if rng.random() < 0.15])
for crossing, data in town.nodes(data=True):
    data["x"], data["y"] = place(*crossing)
for (x, y), (x2, y2), data in town.edges(data=True):
    line = [place(x + (x2 - x) * i / 6, y + (y2 - y) * i / 6) for i in range(7)]
    data["length"] = round(sum(math.dist(*piece) for piece in pairwise(line)), 1)
    data["geometry"] = f"LINESTRING ({', '.join(f'{east} {north}' for east, north in line)})"
town = pc.Graph(town)  # convert once, ask many times

walk = {"pin": {0: HOME}, "edge_weight": "length", "weight_range": METRES}
loops = pc.count(town, "cycle", **walk)
print(f"loops of {METRES[0]} to {METRES[1]} m through {HOME}: {loops}")
print(f"the longest of them: {pc.find(town, 'cycle', only='max', **walk).weight} m")
loops_on = pc.count_by_edge(town, "cycle", **walk)
busiest = max(loops_on, key=loops_on.get)
print(f"the street from {busiest[0]} to {busiest[1]} is on {loops_on[busiest]}")

figure = Figure((11, 4.2), layout="constrained")
left, right = figure.subplots(1, 2)
pc.draw(town, "cycle", left, n=3, seed=1, **walk).set_title(f"3 of the {loops:,} loops of about 2 km, at random")
pc.draw(town, "cycle", right, by_edge=True, **walk).set_title("All of them, by street")
figure.savefig("loops.png", dpi=100)
print("drew loops.png")
