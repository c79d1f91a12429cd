"""A connected pattern lies within one component of the host, and each of its blocks within one block."""

from collections.abc import Iterable

import numpy as np

from planarcount._graph.structure import blocks
from planarcount._shrink.room import Room


def in_components(room: Room, vertices: int, colours: Iterable[int]) -> Room:
    """Keeps the components that have so many vertices, and one for each of these pattern colours."""
    component = room.graph.components()
    ample = np.bincount(component) >= vertices
    for colour in colours:
        ample &= np.bincount(component[room.fitting(colour)], minlength=len(ample)) > 0
    return room.within(ample[component])


def in_blocks(room: Room, vertices: int, colours: Iterable[int], odd: bool) -> Room:
    """The same for blocks. If `odd`, they must have an odd cycle too."""
    found = blocks(room.graph)
    ample = found.vertices() >= vertices
    for colour in colours:
        ample &= found.vertices(room.fitting(colour)) > 0
    if odd:
        ample &= ~found.bipartite()
    return room.along(ample[found.of_slot])
