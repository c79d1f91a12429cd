"""Draws the README's picture: round trips through 18 crossings of a made-up town.

python examples/picture.py docs/images/cycles.png
"""

import math
import random
import sys

from matplotlib.figure import Figure
from PIL import Image

import planarcount as pc

SIDE, PATTERN = 26, "cycle:18"


def town(rng):
    """A bent grid of streets on a round island, with a river, three bridges and a few streets missing."""

    def bank(x, y):
        return y > SIDE / 2 + 2.5 * math.sin(x / 3.5)

    places = {
        (x, y): (x + 0.8 * math.sin(y / 4) + rng.gauss(0, 0.1), y + 0.9 * bank(x, y) + rng.gauss(0, 0.1))
        for x in range(SIDE + 1)
        for y in range(SIDE + 1)
        if math.hypot(x - SIDE / 2, y - SIDE / 2) < SIDE / 2 + 0.4
    }
    streets = []
    for x, y in places:
        for other in ((x + 1, y), (x, y + 1)):
            is_bridge = other[0] == x and x in (5, 13, 20)
            if other in places and (rng.random() < 0.88 if bank(x, y) == bank(*other) else is_bridge):
                streets.append(((x, y), other))
    return pc.Graph(streets), places


host, places = town(random.Random(4))
total = pc.count(host, PATTERN)
print(f"{total:,} copies of {PATTERN}")

figure = Figure((10, 4.7), layout="constrained")
left, right = figure.subplots(1, 2)
pc.draw(host, PATTERN, left, n=6, seed=2, positions=places).set_title(
    f"6 of the {total:,} cycles of length 18, at random"
)
pc.draw(host, PATTERN, right, by_vertex=True, positions=places).set_title("Exact counts by vertex")
path = sys.argv[1] if len(sys.argv) > 1 else "cycles.png"
figure.savefig(path, dpi=110)
# A palette makes the file much smaller.
Image.open(path).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
