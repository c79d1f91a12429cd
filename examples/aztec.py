"""An exactly uniform domino tiling of the Aztec diamond, which freezes outside its arctic circle."""

from itertools import product

from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import planarcount as pc

ORDER = 50
HOST = f"aztec:{ORDER}"
COLOURS = ["#d1495b", "#edae49", "#00798c", "#30508e"]

print(f"tilings: 2^{pc.count(HOST, 'matching', spanning=True).bit_length() - 1}")
(tiling,) = pc.sample(HOST, "matching", spanning=True, seed=1)

# The cells are numbered row by row. A domino's colour tells its direction, and where it lies on a chessboard.
cells = [(x, y) for y, x in product(range(-ORDER, ORDER), repeat=2) if abs(x + 0.5) + abs(y + 0.5) <= ORDER]
outlines, colours = [], []
for domino in tiling.edges:
    (x, y), (x2, y2) = (cells[v] for v in sorted(domino))
    outlines.append([(x, y), (x2 + 1, y), (x2 + 1, y2 + 1), (x, y2 + 1)])
    colours.append(COLOURS[2 * (x == x2) + (x + y) % 2])

figure = Figure((7, 7), layout="constrained")
ax = figure.subplots()
ax.add_collection(PolyCollection(outlines, facecolors=colours, edgecolors="white", linewidths=0.3))
ax.add_patch(Circle((0, 0), ORDER / 2**0.5, fill=False, linewidth=2))
ax.set(xlim=(-ORDER, ORDER), ylim=(-ORDER, ORDER), aspect=1)
ax.axis("off")
figure.savefig("aztec.png", dpi=100)
print(f"drew {len(outlines)} dominoes in aztec.png")
