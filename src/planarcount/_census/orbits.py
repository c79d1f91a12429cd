"""The graphlets, which are the connected graphs on 2 to 5 vertices, with ORCA's numbers for their orbits."""

from typing import NamedTuple

MOST_VERTICES = 5
NO_ORBIT = -1  # a single edge has no column of its own by edge, as its count is always 1


class Graphlet(NamedTuple):
    pairs: str
    vertex_orbits: tuple[int, ...]
    edge_orbits: tuple[int, ...]

    @property
    def edges(self) -> list[tuple[int, int]]:
        return [(int(pair[0]), int(pair[1])) for pair in self.pairs.split()]

    @property
    def size(self) -> int:
        return len(self.vertex_orbits)


GRAPHLETS = (
    Graphlet("01", (0, 0), (NO_ORBIT,)),
    Graphlet("01 02", (2, 1, 1), (0, 0)),
    Graphlet("01 02 12", (3, 3, 3), (1, 1, 1)),
    Graphlet("01 02 13", (5, 5, 4, 4), (3, 2, 2)),
    Graphlet("01 02 03", (7, 6, 6, 6), (4, 4, 4)),
    Graphlet("01 02 13 23", (8, 8, 8, 8), (5, 5, 5, 5)),
    Graphlet("01 02 03 23", (11, 9, 10, 10), (6, 8, 8, 7)),
    Graphlet("01 02 03 12 23", (13, 12, 13, 12), (9, 10, 9, 9, 9)),
    Graphlet("01 02 03 12 13 23", (14, 14, 14, 14), (11, 11, 11, 11, 11, 11)),
    Graphlet("01 02 13 34", (16, 17, 15, 16, 15), (13, 12, 13, 12)),
    Graphlet("01 02 03 34", (21, 19, 19, 20, 18), (15, 15, 16, 14)),
    Graphlet("01 02 03 04", (23, 22, 22, 22, 22), (17, 17, 17, 17)),
    Graphlet("01 02 03 12 24", (26, 25, 26, 24, 24), (19, 20, 18, 19, 18)),
    Graphlet("01 02 03 12 34", (30, 29, 29, 28, 27), (24, 24, 22, 23, 21)),
    Graphlet("01 02 03 04 34", (33, 31, 31, 32, 32), (25, 25, 27, 27, 26)),
    Graphlet("01 02 13 24 34", (34, 34, 34, 34, 34), (28, 28, 28, 28, 28)),
    Graphlet("01 02 03 24 34", (38, 35, 37, 37, 36), (29, 31, 31, 30, 30)),
    Graphlet("01 02 03 04 23 24", (42, 39, 41, 40, 40), (32, 35, 34, 34, 33, 33)),
    Graphlet("01 02 03 04 12 34", (44, 43, 43, 43, 43), (37, 37, 37, 37, 36, 36)),
    Graphlet("01 02 03 23 24 34", (47, 45, 48, 48, 46), (38, 40, 40, 41, 39, 39)),
    Graphlet("01 02 03 14 24 34", (50, 49, 49, 49, 50), (42, 42, 42, 42, 42, 42)),
    Graphlet("01 02 03 14 23 24", (53, 51, 53, 52, 51), (44, 46, 45, 43, 45, 44)),
    Graphlet("01 02 03 04 14 24 34", (55, 54, 54, 54, 55), (47, 47, 47, 48, 47, 47, 47)),
    Graphlet("01 02 03 04 23 24 34", (58, 56, 57, 57, 57), (49, 51, 51, 51, 50, 50, 50)),
    Graphlet("01 02 03 04 14 23 34", (61, 59, 59, 60, 60), (53, 53, 55, 55, 52, 52, 54)),
    Graphlet("01 02 03 13 14 24 34", (63, 64, 62, 64, 63), (57, 56, 57, 58, 57, 56, 57)),
    Graphlet("01 02 03 04 12 14 24 34", (67, 66, 66, 65, 67), (61, 61, 59, 62, 60, 61, 61, 59)),
    Graphlet("01 02 03 04 12 14 23 34", (69, 68, 68, 68, 68), (64, 64, 64, 64, 63, 63, 63, 63)),
    Graphlet("01 02 03 04 13 14 23 24 34", (71, 70, 70, 71, 71), (65, 65, 66, 66, 65, 65, 65, 65, 66)),
    Graphlet("01 02 03 04 12 13 14 23 24 34", (72, 72, 72, 72, 72), (67, 67, 67, 67, 67, 67, 67, 67, 67, 67)),
)


def columns_of(k: int, by_edge: bool) -> int:
    """The number of orbits in the graphlets of up to `k` vertices."""
    return 1 + max(max(each.edge_orbits if by_edge else each.vertex_orbits) for each in GRAPHLETS if each.size <= k)
