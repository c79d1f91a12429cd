"""The chance that a network stays connected when its links fail independently, and the link that matters most."""

from fractions import Fraction
from math import prod

import networkx as nx

import planarcount as pc

# Links along the rows work 99% of the time, and those across 90%. A link's factor is its odds of working.
network = nx.grid_2d_graph(6, 6)
for u, v, link in network.edges(data=True):
    link["odds"] = 99 if u[0] == v[0] else 9
every_state = prod(1 + odds for *_, odds in network.edges(data="odds"))

ask = {"spanning": True, "edge_factor": "odds"}
connected = pc.count(network, "connected", **ask)
print(f"reliability: {connected / every_state:.9f}")

# The chance of being connected while a link is down.
with_link = pc.count_by_edge(network, "connected", **ask)
without = {e: Fraction(connected - n, every_state) * (1 + network.edges[e]["odds"]) for e, n in with_link.items()}
worst = min(sorted(without), key=without.get)
print(f"with the link from {worst[0]} to {worst[1]} down: {float(without[worst]):.9f}")
print("spanning trees:", pc.count(network, "tree", spanning=True))
