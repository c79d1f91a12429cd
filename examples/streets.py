"""Motifs in a street network: blocks, one-way loops, and a pattern with labels."""

import random

import networkx as nx

import planarcount as pc

# A town of 40 x 40 crossings. Some streets are missing, every fifth is an avenue, and a third of the rest are one-way.
rng = random.Random(1)
town = nx.DiGraph()
for u, v in nx.grid_2d_graph(40, 40).edges:
    avenue = u[0] % 5 == v[0] % 5 == 0 or u[1] % 5 == v[1] % 5 == 0
    if avenue or rng.random() < 0.85:
        ways = [(u, v), (v, u)]
        one_way = not avenue and rng.random() < 1 / 3
        town.add_edges_from([rng.choice(ways)] if one_way else ways, road="avenue" if avenue else "lane")
town = pc.Graph(town)  # convert once, ask many times

walks = pc.count_by_size(town, "cycle:12", directed=False)
drives = pc.count_by_size(town, "cycle:12", directed=True)
for length in (4, 8, 12):
    print(f"loops of {length} streets: {walks[length]} on foot, {drives[length]} by car (each direction apart)")

corner_block = nx.cycle_graph(4)
corner_block.edges[0, 1]["road"] = corner_block.edges[1, 2]["road"] = "avenue"
print("blocks at the corner of two avenues:", pc.count(town, corner_block, edge_label="road", directed=False))

loops_at = pc.count_by_vertex(town, "cycle:12", directed=True)
busiest = max(loops_at, key=loops_at.get)
print(f"crossing {busiest} is on {loops_at[busiest]} of the 12-street drives")
