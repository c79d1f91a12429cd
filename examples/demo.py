"""A few counts on built-in graphs, each far past what listing the copies could reach."""

import time

import planarcount as pc

QUESTIONS = [
    ("Ways to place 30 non-adjacent pieces on a 100 x 100 board", "grid:100x100", "independent-set:30", {}),
    ("Corner-to-corner paths in a 13 x 13 grid", "grid:13x13", "path", {"between": (0, 168)}),
    ("Hamiltonian cycles of a 12 x 12 grid", "grid:12x12", "cycle:144", {}),
    ("Domino tilings of a 16 x 16 board", "grid:16x16", "matching:128", {}),
    ("24-cycles in a grid of a million vertices", "grid:1000x1000", "cycle:24", {}),
    ("Three squares and two 3-vertex paths, all apart, in a 30 x 30 grid", "grid:30x30", "3*cycle:4+2*path:3", {}),
]

for title, host, pattern, options in QUESTIONS:
    started = time.perf_counter()
    count = pc.count(host, pattern, **options)
    print(f"{title} ({time.perf_counter() - started:.1f} s):\n  {count}")

SIDE = 8
(tour,) = pc.sample(f"grid:{SIDE}x{SIDE}", f"cycle:{SIDE * SIDE}", seed=1)
picture = [[" "] * (4 * SIDE - 3) for _ in range(2 * SIDE - 1)]
for p, v in tour.items():
    (row, column), (next_row, next_column) = divmod(v, SIDE), divmod(tour[(p + 1) % len(tour)], SIDE)
    picture[2 * row][4 * column] = "o"
    middle = 2 * (column + next_column)
    if row == next_row:
        picture[2 * row][middle - 1 : middle + 2] = "---"
    else:
        picture[row + next_row][middle] = "|"
print(f"A uniformly random Hamiltonian cycle of the {SIDE} x {SIDE} grid:")
print("\n".join("  " + "".join(line) for line in picture))
