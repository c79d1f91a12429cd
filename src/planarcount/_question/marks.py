"""Labels, pins, direction and regions, turned into the colours, kinds and zones that the methods see."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Bools, Ints, ints
from planarcount._errors import InputError, warn
from planarcount._graph.graph import BOTH, Stored
from planarcount._host import UNMARKED

Attributes = Mapping[str, Sequence[object]]


def _hashable(value: object) -> Hashable:
    """A label as a key. None and NaN both mean that there is none."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return tuple(map(_hashable, value))
    if isinstance(value, set):
        return frozenset(value)
    if isinstance(value, dict):
        return frozenset((key, _hashable(item)) for key, item in value.items())
    if not isinstance(value, Hashable):
        raise InputError(f"the label {value!r:.60} cannot be compared; use text or numbers")
    return None if value != value else value


def _label_numbers(host: Attributes, pattern: Attributes, name: str | None, item: str) -> tuple[Ints, Ints] | None:
    """The host's and the pattern's labels, numbered from 1, with 0 for one that is missing or not in the pattern."""
    if name is None:
        return None
    if name not in host:
        known = f"it has {', '.join(map(repr, host))}" if host else "it has none"
        raise InputError(f"no {item} of the host has the attribute {name!r}; {known}")
    wanted = [_hashable(value) for value in pattern.get(name, ())]
    numbers = {value: i for i, value in enumerate(dict.fromkeys(v for v in wanted if v is not None), 1)}
    if not numbers:
        return None
    present = list(map(_hashable, host[name]))
    distinct = set(present) - {None}
    spelled = {str(value): value for value in distinct}
    for value in numbers:
        if value not in distinct and str(value) in spelled:
            warn(f"the pattern's label {value!r} does not equal the host's {spelled[str(value)]!r}; give them one type")
    return ints([numbers.get(value, 0) for value in present]), ints([numbers.get(value, 0) for value in wanted])


def colours(host: Stored, pattern: Stored, label: str | None, pins: dict[int, int]) -> tuple[Ints, Ints, Bools]:
    """The host's colours, the pattern's, and which may land on which."""
    numbers = _label_numbers(host.listing.vertex_data, pattern.listing.vertex_data, label, "vertex")
    if numbers is None and not pins:
        return UNMARKED, np.zeros(pattern.csr.n, np.int32), np.ones((1, 1), bool)
    host_colour, pattern_colour = numbers or (np.zeros(host.csr.n, np.int32), np.zeros(pattern.csr.n, np.int32))
    labels = int(pattern_colour.max()) + 1
    allowed = np.zeros((labels + len(pins),) * 2, bool)
    allowed[0, :labels] = allowed[np.arange(labels), np.arange(labels)] = True
    # A pinned host vertex gets a colour of its own, which no other pattern vertex may take.
    fitting = {p: pattern_colour[p] in (0, host_colour[v]) for p, v in pins.items()}
    for colour, (p, v) in enumerate(sorted(pins.items()), labels):
        pattern_colour[p] = host_colour[v] = colour
        allowed[colour, colour] = fitting[p]
    return host_colour, pattern_colour, allowed


def warn_of_one_way_arcs(host: Stored, consequence: str) -> None:
    """For a call that is about to ignore direction without having been told to."""
    if host.listing.directed and (host.arcs != BOTH).any():
        warn(f"{host.listing.source} has one-way arcs, and {consequence}")


def _kinds(graph: Stored, labels: Ints | None, directed: bool) -> tuple[Ints, list[tuple[int, int]]]:
    """Each slot's kind, which is its arcs + 4 * class, and each class's labels out and in, as bit sets."""
    arcs = graph.arcs if directed else np.full(len(graph.csr.target), BOTH, np.int32)
    listing, csr = graph.listing, graph.csr
    if labels is None:
        return arcs, [(0, 0)]
    kept = (labels > 0) & (listing.tails != listing.heads)
    tails, heads = listing.tails[kept], listing.heads[kept]
    bits: NDArray[Any] = 1 << labels[kept].astype(np.int64 if labels.max(initial=0) < 63 else object)
    two_way = ~np.broadcast_to(listing.one_way if directed else False, kept.shape)[kept]
    outward = np.zeros(len(csr.target), bits.dtype)
    np.bitwise_or.at(outward, csr.slots(tails, heads), bits)
    np.bitwise_or.at(outward, csr.slots(heads[two_way], tails[two_way]), bits[two_way])
    sets, out = np.unique(outward, return_inverse=True)
    pairs, classes = np.unique(out * len(sets) + out[csr.slots(csr.target, csr.sources())], return_inverse=True)
    return ints(arcs + 4 * classes), [(int(sets[i // len(sets)]), int(sets[i % len(sets)])) for i in pairs] or [(0, 0)]


def kinds(host: Stored, pattern: Stored, label: str | None, directed: bool, induced: bool) -> tuple[Ints, Ints, Bools]:
    """The kinds of the host's slots, of the pattern's, and which may land on which."""
    numbers = _label_numbers(host.listing.edge_data, pattern.listing.edge_data, label, "edge")
    host_labels, pattern_labels = numbers or (None, None)
    host_kind, present = _kinds(host, host_labels, directed) if directed or numbers else (UNMARKED, [(0, 0)])
    pattern_kind, wanted = _kinds(pattern, pattern_labels, directed)
    arcs = np.arange(4)
    arcs_fit = arcs[:, None] == (arcs if induced else arcs[:, None] & arcs)
    labels_fit = np.array([[not (a & ~c or b & ~d) for c, d in present] for a, b in wanted])
    return host_kind, pattern_kind, np.ascontiguousarray(np.kron(labels_fit, arcs_fit), dtype=bool)


def zones(n: int, regions: Sequence[Ints]) -> tuple[Ints, Bools]:
    """Each vertex's zone, and the regions that each zone lies in."""
    if not regions:
        return UNMARKED, np.zeros((1, 0), bool)
    zone, member = np.zeros(n, np.int32), np.zeros((1, 0), bool)
    for vertices in regions:
        split = 2 * zone
        split[vertices] += 1
        occurring, inverse = np.unique(split, return_inverse=True)
        zone, member = ints(inverse), np.column_stack((member[occurring // 2], occurring % 2 == 1))
    return zone, np.ascontiguousarray(member)
