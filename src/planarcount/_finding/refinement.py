"""For a pattern with as many vertices and edges as the host, whose copies are isomorphisms."""

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._pattern.pattern import Pattern

MOST_ROUNDS = 12  # so far around a vertex tells most apart, and lattices would need as many as they are wide
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def graph_of(shape: Pattern) -> Csr:
    return Csr.from_edges(shape.n, *(ints(column) for column in ints(shape.edges()).reshape(-1, 2).T))


def is_as_large(shape: Pattern, host: Csr) -> bool:
    return shape.n == host.n and sum(map(len, shape.adjacent)) == len(host.target)


def refined(graph: Csr) -> Ints:
    """For each vertex, a digest of the degrees around it. An isomorphism keeps it, whether or not digests collide."""
    digest = graph.degrees().astype(np.uint64)
    for _ in range(MOST_ROUNDS):
        mixed = (digest ^ digest >> np.uint64(29)) * _MIXER
        mixed ^= mixed >> np.uint64(32)
        digest += np.diff(np.append(np.uint64(0), np.cumsum(mixed[graph.target]))[graph.start])
        digest *= _MIXER
    return ints(digest >> np.uint64(33))
