"""Where any connected pattern can lie."""

from functools import cached_property

import numpy as np

from planarcount._arrays import Bools, ints
from planarcount._graph.csr import Csr
from planarcount._graph.structure import Blocks, blocks, core, distances
from planarcount._pattern.pattern import Pattern
from planarcount._shrink.groups import in_blocks, in_components
from planarcount._shrink.room import Room

# What a pattern vertex asks of its image: its colour and its degree.
_Role = tuple[int, int]

_MOST_PASSES = 24  # over the host, for the sorts of pattern edge; with more, the degrees are left out of the roles
_MOST_ANCHORS = 4  # each costs a search, and the rarest few decide nearly all
_RARE = 1 / 8  # of the vertices; a larger set is near to nearly all of them


class Shape:
    """What a connected pattern with an edge needs of its room."""

    def __init__(self, pattern: Pattern) -> None:
        self._pattern = pattern
        self._least_degree = min(map(len, pattern.adjacent))
        self._roles = [(colour, len(row)) for colour, row in zip(pattern.colour, pattern.adjacent, strict=True)]
        if len(self._sorts()) > _MOST_PASSES:
            self._roles = [(colour, self._least_degree) for colour in pattern.colour]

    def narrowed(self, room: Room) -> Room:
        """One round of the rules."""
        room = room.within(self._near_anchors(room))
        room = room.along_arcs(self._arcs(room))
        pattern, own = self._pattern, self._blocks
        if self._least_degree > 1:
            room = room.within(core(room.graph, self._least_degree))
        fewest, colours = int(own.vertices().min()), set(pattern.colour)
        if fewest > 2:
            room = in_blocks(room, fewest, colours if len(own) == 1 else (), odd=not own.bipartite().any())
        return room if fewest == pattern.n else in_components(room, pattern.n, colours)

    @cached_property
    def _blocks(self) -> Blocks:
        tails, heads = map(ints, zip(*self._pattern.edges(), strict=True))
        return blocks(Csr.from_edges(self._pattern.n, tails, heads))

    def _sorts(self) -> set[tuple[_Role, int, _Role]]:
        """The pattern's edges, each from one of its ends, as two roles and the kind between them."""
        roles = self._roles
        seen = ((roles[p], kind, roles[q]) for p, row in enumerate(self._pattern.adjacent) for q, kind in row.items())
        return {(tail, kind, head) for tail, kind, head in seen if tail <= head}

    def _domains(self, room: Room) -> dict[_Role, Bools]:
        degrees = room.graph.degrees()
        return {(colour, degree): room.fitting(colour) & (degrees >= degree) for colour, degree in set(self._roles)}

    def _arcs(self, room: Room) -> Bools:
        domains, found = self._domains(room), np.zeros(len(room.slots), bool)
        for tail, kind, head in self._sorts():
            found |= room.arcs(domains[tail], kind, domains[head])
        return found

    def _near_anchors(self, room: Room) -> Bools:
        """An anchor is a pattern vertex with few places, such as a pin. No vertex is further from it in the host."""
        pattern, domains = self._pattern, self._domains(room)
        places = {role: np.count_nonzero(domain) for role, domain in domains.items()}
        rare = [p for p, role in enumerate(self._roles) if places[role] <= max(1, _RARE * room.graph.n)]
        anchors = sorted(rare, key=lambda p: places[self._roles[p]])[:_MOST_ANCHORS]
        if not anchors:
            return np.ones(room.graph.n, bool)
        reaches = np.array([[reach[q] for q in range(pattern.n)] for reach in map(pattern.distances, anchors)]).T
        sources = (ints(np.flatnonzero(domains[self._roles[p]])) for p in anchors)
        away = np.array([distances(room.graph, own, pattern.n) for own in sources]).T
        candidates = np.flatnonzero((away <= reaches.max(axis=0)).all(axis=1))
        near = np.zeros(room.graph.n, bool)
        places_in_pattern = set(zip(self._roles, map(tuple, reaches.tolist()), strict=True))
        # The furthest come first, as they leave the fewest candidates to the others.
        for role, reach in sorted(places_in_pattern, key=lambda place: -sum(place[1])):
            fits = domains[role][candidates] & (away[candidates] <= reach).all(axis=1)
            near[candidates[fits]] = True
            candidates = candidates[~fits]
        return near
