"""Finds the room for each type of component, and keeps what any of them can use."""

from collections.abc import Callable
from functools import partial

import numpy as np

from planarcount._arrays import Bools, ints
from planarcount._graph.csr import Csr
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query
from planarcount._shrink.chains import narrowed_for_chain
from planarcount._shrink.room import Room
from planarcount._shrink.shapes import Shape
from planarcount._shrink.shrunk import Kept

# One rule's drops feed the others, so all run again if no more than this share of the slots is left.
_ROUND_SHARE = 0.75


def kept_for(query: Query) -> Kept:
    host = query.host
    vertices, slots = np.zeros(host.n, bool), np.zeros(len(host.target), bool)
    for room in _rooms(query):
        vertices[room.vertices] = True
        slots[room.slots] = True
    if not _may_hold_a_copy(query, vertices):
        vertices[:] = False
    # An edge that no copy has still keeps its two ends from being in one induced copy.
    idle = ints([]) if query.rules.induced or slots.all() else ints(np.flatnonzero(~slots))
    if len(idle):
        idle = idle[vertices[host.sources()[idle]] & vertices[host.target[idle]]]
    return {"vertices": ints(np.flatnonzero(vertices)), "idle": idle}


def _rooms(query: Query) -> list[Room]:
    """One for each type of component, or none if a type that every member has finds no room."""
    if query.trivial:
        return []
    family, start = query.family, Room.whole(query).within(_allowed_by_regions(query))
    if family.chain:
        return [_settled(start, partial(narrowed_for_chain, chain=family.chain))]
    if family.union is None:
        return [start]
    rooms = []
    for part, fewest in zip(family.union.parts, family.union.counts(family.sizes[0]), strict=True):
        rooms.append(_room_for(part.shape, start))
        if rooms[-1].graph.n < fewest * part.shape.n:
            return []
    return rooms


def _room_for(shape: Pattern, start: Room) -> Room:
    if shape.n > 1:
        return _settled(start, Shape(shape).narrowed)
    vertices = start.vertices[start.fitting(shape.colour[0])]
    return Room(start.query, Csr(np.zeros(len(vertices) + 1, np.int32), ints([])), vertices, ints([]))


def _settled(room: Room, narrowed: Callable[[Room], Room]) -> Room:
    while True:
        before, room = len(room.slots), narrowed(room)
        if not 0 < len(room.slots) <= _ROUND_SHARE * before:
            return room


def _allowed_by_regions(query: Query) -> Bools:
    allowed = np.ones(query.host.n, bool)
    for region, high in enumerate(query.regions.high):
        if not high:
            allowed[query.region_vertices(region)] = False
    return allowed


def _may_hold_a_copy(query: Query, vertices: Bools) -> bool:
    if not vertices.any() or vertices.sum() < query.family.vertices(query.family.sizes[0]):
        return False
    return all(vertices[query.region_vertices(region)].sum() >= low for region, low in enumerate(query.regions.low))
