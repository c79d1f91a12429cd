"""The connected graphs on a few vertices, with their graph6 and readable names."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

from planarcount import _native

SIZES = range(3, 8)

Edge = tuple[int, int]


@dataclass(frozen=True)
class Shape:
    """A graph on 0..k-1. `code` holds the bits of its graph6 form: the pairs of `_pairs`, from the highest bit down."""

    k: int
    code: int

    @staticmethod
    def with_edges(k: int, edges: Iterable[Edge]) -> "Shape":
        present = {(min(edge), max(edge)) for edge in edges}
        return Shape(k, sum(1 << bit for bit, pair in enumerate(reversed(_pairs(k))) if pair in present))

    @property
    def edges(self) -> list[Edge]:
        pairs = _pairs(self.k)
        return [pair for place, pair in enumerate(pairs, 1) if self.code >> (len(pairs) - place) & 1]

    @property
    def name(self) -> str:
        bits = len(_pairs(self.k))
        padded = self.code << -bits % 6
        return chr(63 + self.k) + "".join(chr(63 + (padded >> shift & 63)) for shift in reversed(range(0, bits, 6)))

    @property
    def index(self) -> int:
        """The place of its isomorphism class in the kernel's results."""
        return _native.shape_index(self.k, self.code)

    @property
    def connected(self) -> bool:
        reached, edges = {0}, self.edges
        while more := {v for edge in edges if not reached.isdisjoint(edge) for v in edge} - reached:
            reached |= more
        return len(reached) == self.k


@cache
def _pairs(k: int) -> list[Edge]:
    return [(a, b) for b in range(k) for a in range(b)]


@cache
def connected_shapes(k: int) -> tuple[Shape, ...]:
    """One of each class, numbered so that its graph6 name is the greatest; by number of edges, then by name.

    >>> [shape.name for shape in connected_shapes(4)]
    ['Cq', 'Cs', 'Cr', 'C{', 'C}', 'C~']
    """
    shapes = (Shape(k, code) for code in _native.shape_codes(k).tolist())
    return tuple(sorted((s for s in shapes if s.connected), key=lambda s: (s.code.bit_count(), s.code)))


# Each word is a walk, whose steps are edges.
_WALKS = {
    "triangle": "0120",
    "paw": "01203",
    "diamond": "012032",
    "fork": "012 134",
    "bull": "0120 03 14",
    "cricket": "01203 04",
    "tadpole": "012034",
    "banner": "012304",
    "butterfly": "0120340",
    "house": "0123041",
    "dart": "012032 04",
    "kite": "012032 14",
    "gem": "012340 203",
    "net": "0120 03 14 25",
    "domino": "0123450 03",
    "sun": "0120 0314250",
    "prism": "0120 3453 03 14 25",
    "octahedron": "0120 3453 0415230",
}


@cache
def _readable_names(k: int) -> dict[str, str]:
    """Where a shape has several names, the later one wins."""
    path = [(v, v + 1) for v in range(k - 1)]
    named = {
        **{f"K{a},{k - a}": [(u, v) for u in range(a) for v in range(a, k)] for a in range(2, k // 2 + 1)},
        f"wheel with {k - 1} spokes": [*path[1:], (1, k - 1), *((0, v) for v in range(1, k))],
        f"star:{k - 1}": [(0, v) for v in range(1, k)],
        f"path:{k}": path,
        f"cycle:{k}": [*path, (0, k - 1)],
        f"clique:{k}": list(combinations(range(k), 2)),
    }
    for name, walks in _WALKS.items():
        if int(max(walks)) == k - 1:
            named[name] = [edge for walk in walks.split() for edge in pairwise(map(int, walk))]
    by_index = {Shape.with_edges(k, edges).index: name for name, edges in named.items()}
    return {shape.name: by_index[shape.index] for shape in connected_shapes(k) if shape.index in by_index}


def readable(name: str) -> str | None:
    """The usual name of the shape that `census` calls `name`, if it has one.

    >>> readable("Cr"), readable("C}"), readable("Esa?"), readable("E~~o")
    ('cycle:4', 'diamond', 'star:5', None)
    """
    k = ord(name[0]) - 63 if name else 0
    return _readable_names(k).get(name) if k in SIZES else None
