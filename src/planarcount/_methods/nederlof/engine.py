"""The compiled table engine, run on a host whose boundary is left open."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import inf
from typing import NamedTuple

from planarcount import _native
from planarcount._arrays import Ints
from planarcount._goals import BY_SIZE
from planarcount._host import Host, Rules
from planarcount._methods.base import Unsuited
from planarcount._methods.tables.counters import Counters, terms_of
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.packings import Packings
from planarcount._methods.tables.scoring import Decomposition, scored
from planarcount._methods.tables.separations import Separations
from planarcount._methods.tables.solved import count_finals, finals_of
from planarcount._methods.tables.weighing import Weighing
from planarcount._native import Control
from planarcount._pattern.family import union_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query, Regions

_MOST_PACKED_TYPES = 4  # of component; with more, the general spec is the faster


class Fragment(NamedTuple):
    """A placed component of the pattern less the boundary. The first vertices of `graph` stand for `ports`."""

    graph: Pattern
    ports: tuple[int, ...]


class OpenState(NamedTuple):
    """`copies` subgraphs outside the boundary consist of these fragments, and have these vertices in the regions.

    If induced, `blocked` holds the boundary vertices that are next to such a subgraph without being ports.
    """

    fragments: Sequence[Fragment]
    blocked: frozenset[int]
    counts: tuple[int, ...]
    copies: int


class Room(NamedTuple):
    """What a state may hold. The engine drops any other as it arises."""

    vertices: int  # placed ones and ports together
    boundary_ports: int


class Fallback(NamedTuple):
    """An elimination order of at most this width. It is dear, and made only if the heuristics find none as narrow."""

    width: int
    order: Callable[[], Ints]


@dataclass(frozen=True, eq=False)
class OpenHost:
    """The engine eliminates the first `free` vertices of `host`. The others are the boundary."""

    host: Host
    free: int
    pattern: Pattern
    rules: Rules
    regions: Regions
    room: Room
    fallback: Fallback

    def decomposed(self, control: Control, budget: float = inf) -> tuple[Packings | Separations, Decomposition]:
        """A spec and an order, searched for at most about `budget` seconds."""
        family = union_of(self.pattern)[0]
        query = Query(self.host, family, self.rules, BY_SIZE, self.regions)
        if packings := self._packings(query):
            found = decompose(packings, self.host, control, False, budget=budget)
            if found and found.cost.width <= self.fallback.width:
                return packings, found
        terms, weighing = terms_of(family), Weighing(query, False)
        counters = Counters.of(query, family.sizes, terms, sized=True, exact=False, weighing=weighing, types=False)
        counters = replace(
            counters, most_vertices=self.room.vertices, first_open=self.free, most_open_ports=self.room.boundary_ports
        )
        spec = Separations(query, exact=False, counters=counters)
        found = decompose(spec, self.host, control, False, budget=budget, movable=self.free)
        if found is None or found.cost.width > self.fallback.width:
            setting, model = spec.setting(self.host, control), spec.model(self.host)
            found = scored(setting, model, self.fallback.order(), self.host.n, False, control)
            assert found is not None, "no order is wider than the host"
        return spec, found

    def states(self, control: Control) -> list[OpenState]:
        """Isomorphic states may come apart, and some may fit no separation of the pattern."""
        spec, found = self.decomposed(control)
        if isinstance(spec, Packings):
            return _packed_states(spec, found, control)
        return _separated_states(spec, found, control)

    def _packings(self, query: Query) -> Packings | None:
        """The packing spec, where that is the faster: without a boundary, for components of one or two vertices."""
        parts = query.family.as_union().parts
        largest = 1 if self.rules.induced else 2
        if self.free < self.host.n or len(parts) > _MOST_PACKED_TYPES or any(p.shape.n > largest for p in parts):
            return None
        try:
            return Packings(query, exact=False)
        except Unsuited:  # its counters for the types of component leave the regions too few bits
            return None


def _separated_states(spec: Separations, found: Decomposition, control: Control) -> list[OpenState]:
    classes = spec.classes()
    outcome = _native.run_separations(control, found.problem(spec, False), classes)
    at = found.schedule.layout(len(found.cost.shares) - 1).tolist()

    @cache
    def graph(number: int) -> Pattern:
        colour, arcs = classes.fragment(number)
        adjacent: tuple[dict[int, int], ...] = tuple({} for _ in colour)
        for p, q, kind in arcs:
            adjacent[p][q] = kind
        return Pattern(tuple(colour), adjacent)

    states = []
    for final in finals_of(spec, outcome):
        if not final.copies:
            continue
        # A piece is a fragment's number and its ports, or -1 and a blocked position. The size counts fragment 0.
        pieces = classes.pieces(final.final) + [[0]] * final.size
        fragments = [Fragment(graph(number), tuple(at[p] for p in ports)) for number, *ports in pieces if number >= 0]
        blocked = frozenset(at[piece[1]] for piece in pieces if piece[0] < 0)
        states.append(OpenState(fragments, blocked, tuple(final.counters), final.copies))
    return states


def _packed_states(spec: Packings, found: Decomposition, control: Control) -> list[OpenState]:
    wholes = [Fragment(part.shape, ()) for part in spec.family.parts]
    others = len(wholes) - 1
    states = []
    for final in count_finals(spec, found, control):
        if final.copies:
            taken = zip(wholes, [final.size, *final.counters[:others]], strict=True)
            fragments = [whole for whole, count in taken for _ in range(count)]
            states.append(OpenState(fragments, frozenset(), tuple(final.counters[others:]), final.copies))
    return states
