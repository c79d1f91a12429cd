"""Where paths and cycles can run, whatever their sizes."""

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._graph.structure import blocks, distances, strong_components
from planarcount._pattern.family import Chain
from planarcount._shrink.groups import in_blocks, in_components
from planarcount._shrink.room import Room


def narrowed_for_chain(room: Room, chain: Chain) -> Room:
    """One round of the rules. Distance goes first, as it can leave very little for the others to look at."""
    marked = chain.ends != (chain.inner, chain.inner)
    if marked:
        room = room.within(_near_ends(room, chain))
    arcs = _arcs(room, chain)
    if marked:
        arcs &= _short_enough(room, chain, arcs)
    if chain.closed and chain.forward != chain.backward:
        component = strong_components(room.graph.keeping(arcs))
        arcs &= component[room.graph.sources()] == component[room.graph.target]
    room = room.along_arcs(arcs)
    fewest, apart = chain.sizes[0], set(chain.ends) - {chain.inner}
    if chain.closed:
        return in_blocks(room, fewest, apart, odd=len(chain.sizes) == 1 and fewest % 2 == 1)
    if chain.inner not in chain.ends:
        room = _between(room, room.fitting(chain.ends[0]), room.fitting(chain.ends[1]))
    return in_components(room, fewest, apart)


def _ends(chain: Chain) -> tuple[int, int]:
    """The colours at which a walk along the chain starts and stops. A cycle comes back to its anchor."""
    return chain.ends[0], chain.ends[0 if chain.closed else 1]


def _arcs(room: Room, chain: Chain) -> Bools:
    """The slots that such a walk may take."""
    first, last = map(room.fitting, _ends(chain))
    inner = room.fitting(chain.inner)
    arcs = room.arcs(first | inner, chain.forward, inner | last)
    if chain.sizes[0] > 2 and chain.inner not in chain.ends:
        arcs &= room.at_tails(inner) | inner[room.graph.target]
    return arcs


def _places_of_ends(room: Room, chain: Chain) -> list[Ints]:
    return [ints(np.flatnonzero(room.fitting(colour))) for colour in _ends(chain)]


def _most_edges(room: Room, chain: Chain) -> int:
    return min(chain.sizes[-1], room.graph.n) - (not chain.closed)


def _near_ends(room: Room, chain: Chain) -> Bools:
    """The vertices v for which d(first, v) + d(v, last) is within the longest chain's edges. No far slot is read."""
    most = _most_edges(room, chain)
    behind, ahead = (distances(room.graph, places, most) for places in _places_of_ends(room, chain))
    near: Bools = behind + ahead <= most
    return near


def _short_enough(room: Room, chain: Chain, arcs: Bools) -> Bools:
    """The same for slots u -> v, by d(first, u) + 1 + d(v, last), and along these arcs alone."""
    graph, rest = room.graph, _most_edges(room, chain) - 1
    first, last = _places_of_ends(room, chain)
    behind = distances(graph.keeping(arcs), first, rest)
    ahead = distances(graph.keeping(arcs[room.twins]), last, rest)
    short: Bools = np.repeat(behind, graph.degrees()) + ahead[graph.target] <= rest
    return short


def _between(room: Room, first: Bools, last: Bools) -> Room:
    """An edge is on a path from the first set to the last just if it shares a block with a detour that joins them."""
    graph, n = room.graph, room.graph.n
    tails = np.concatenate((graph.sources(), np.flatnonzero(first), np.flatnonzero(last), [n]))
    heads = np.concatenate((graph.target, np.repeat([n, n + 1, n + 1], [first.sum(), last.sum(), 1])))
    onward = tails < heads
    joined = Csr.from_edges(n + 2, ints(tails[onward]), ints(heads[onward]))
    block = blocks(joined).of_slot
    # Rows are sorted, so the detour's middle edge has the last slot, and the room's slots keep their order.
    own = np.maximum(joined.sources(), joined.target) < n
    return room.along(block[own] == block[-1])
