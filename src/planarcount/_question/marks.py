"""Labels, pins and direction, turned into the colours and kinds that the methods see."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Bools, Ints, ints
from planarcount._errors import warn
from planarcount._graph.graph import BOTH, Stored
from planarcount._host import UNMARKED
from planarcount._question.labels import Labels, Names, labels


def colours(host: Stored, pattern: Stored, names: Names, pins: dict[int, int]) -> tuple[Ints, Ints, Bools]:
    """The host's colours, the pattern's, and which may land on which."""
    found = labels(host.listing.vertex_data, pattern.listing.vertex_data, names, "vertex", pattern.csr.n)
    if found is None and not pins:
        return UNMARKED, np.zeros(pattern.csr.n, np.int32), np.ones((1, 1), bool)
    found = found or Labels(np.zeros(host.csr.n, np.int32), np.zeros(pattern.csr.n, np.int32), np.ones((1, 1), bool))
    host_colour, pattern_colour = found.host, found.pattern
    allowed = np.pad(found.fits, (0, len(pins)))
    # A pinned host vertex gets a colour of its own, which no other pattern vertex may take.
    fitting = {p: found.fits[pattern_colour[p], host_colour[v]] for p, v in pins.items()}
    for colour, (p, v) in enumerate(sorted(pins.items()), len(found.fits)):
        pattern_colour[p] = host_colour[v] = colour
        allowed[colour, colour] = fitting[p]
    return host_colour, pattern_colour, allowed


def warn_of_one_way_arcs(graph: Stored, consequence: str) -> None:
    """For a call that is about to ignore direction without having been told to."""
    if graph.listing.directed and (graph.arcs != BOTH).any():
        warn(f"{graph.listing.source} has one-way arcs, and {consequence}")


def _kinds(graph: Stored, label_sets: NDArray[Any] | None, directed: bool) -> tuple[Ints, list[tuple[int, int]]]:
    """Each slot's kind, which is its arcs + 4 * class, and each class's labels out and in, as bit sets."""
    arcs = graph.arcs if directed else np.full(len(graph.csr.target), BOTH, np.int32)
    listing, csr = graph.listing, graph.csr
    if label_sets is None:
        return arcs, [(0, 0)]
    kept = (label_sets > 0) & (listing.tails != listing.heads)
    tails, heads = listing.tails[kept], listing.heads[kept]
    bits = label_sets[kept]
    two_way = ~np.broadcast_to(listing.one_way if directed else False, kept.shape)[kept]
    outward = np.zeros(len(csr.target), bits.dtype)
    np.bitwise_or.at(outward, csr.slots(tails, heads), bits)
    np.bitwise_or.at(outward, csr.slots(heads[two_way], tails[two_way]), bits[two_way])
    sets, out = np.unique(outward, return_inverse=True)
    pairs, classes = np.unique(out * len(sets) + out[csr.slots(csr.target, csr.sources())], return_inverse=True)
    return ints(arcs + 4 * classes), [(int(sets[i // len(sets)]), int(sets[i % len(sets)])) for i in pairs] or [(0, 0)]


def _label_sets(found: Labels) -> tuple[NDArray[Any], NDArray[Any]]:
    """As bit sets: the pattern's classes that each listed edge of the host suits, and each pattern edge's own."""
    classes = int(found.pattern.max()) + 1
    bits = np.array([0, *(1 << label for label in range(1, classes))], np.int64 if classes < 64 else object)
    suited = np.array([bits[column].sum() for column in found.fits[:classes].T], bits.dtype)
    return suited[found.host], bits[found.pattern]


def kinds(host: Stored, pattern: Stored, names: Names, directed: bool, induced: bool) -> tuple[Ints, Ints, Bools]:
    """The kinds of the host's slots, of the pattern's, and which may land on which."""
    found = labels(host.listing.edge_data, pattern.listing.edge_data, names, "edge", pattern.csr.m)
    host_labels, pattern_labels = _label_sets(found) if found else (None, None)
    host_kind, present = _kinds(host, host_labels, directed) if directed or found else (UNMARKED, [(0, 0)])
    pattern_kind, wanted = _kinds(pattern, pattern_labels, directed)
    arcs = np.arange(4)
    arcs_fit = arcs[:, None] == (arcs if induced else arcs[:, None] & arcs)
    labels_fit = np.array([[not (a & ~c or b & ~d) for c, d in present] for a, b in wanted])
    return host_kind, pattern_kind, np.ascontiguousarray(np.kron(labels_fit, arcs_fit), dtype=bool)
