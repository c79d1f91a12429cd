"""The table of a host with its boundary left open: the base case of the paper's algorithm."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from planarcount import _native
from planarcount._arrays import ints
from planarcount._goals import BY_SIZE
from planarcount._host import Host, Rules
from planarcount._methods.base import Unsuited
from planarcount._methods.tables.counters import Counters, terms_of
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.packings import Packings
from planarcount._methods.tables.separations import Separations
from planarcount._methods.tables.solved import count_finals, finals_of
from planarcount._methods.tables.weighing import Weighing
from planarcount._native import Control
from planarcount._pattern.family import Union, union_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query, Regions


@dataclass(frozen=True, eq=False)
class Fragment:
    """A placed component of the pattern less the boundary. The first vertices of `graph` stand for `ports`."""

    graph: Pattern
    ports: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class OpenState:
    """`copies` subgraphs outside the boundary consist of these fragments, and have these vertices in the regions.

    If induced, `blocked` holds the boundary vertices that are next to such a subgraph without being ports.
    """

    fragments: tuple[Fragment, ...]
    blocked: frozenset[int]
    counts: tuple[int, ...]
    copies: int


def open_table(
    host: Host, pattern: Pattern, rules: Rules, regions: Regions, boundary: Sequence[int], control: Control
) -> list[OpenState]:
    """Isomorphic states may come apart, and some may fit no separation of the pattern."""
    if not pattern.n:
        return [OpenState((), frozenset(), (0,) * len(regions), 1)]
    family = union_of(pattern)[0]
    vertices = ints([*np.delete(np.arange(host.n), list(boundary)), *boundary])
    query = Query(host.induced(vertices), family, rules, BY_SIZE, regions)
    if not boundary and (states := _closed_table(query, family, control)) is not None:
        return states
    counters = Counters.of(
        query, family.sizes, terms_of(family), sized=True, exact=False, weighing=Weighing(query, False), types=False
    )
    spec = Separations(query, exact=False, counters=counters)
    found = decompose(spec, query.host, control, False, movable=host.n - len(boundary))
    if found is None:
        raise MemoryError
    classes = spec.classes()
    outcome = _native.run_separations(control, found.problem(spec, False), classes)
    at = vertices[found.schedule.layout(len(found.cost.shares) - 1)].tolist() if len(found.order) else []

    @cache
    def graph(number: int) -> Pattern:
        colour, arcs = classes.fragment(number)
        adjacent: tuple[dict[int, int], ...] = tuple({} for _ in colour)
        for p, q, kind in arcs:
            adjacent[p][q] = kind
        return Pattern(tuple(colour), adjacent)

    states = []
    for final in filter(lambda final: final.copies, finals_of(spec, outcome)):
        pieces = classes.pieces(final.final) + [[0]] * final.size
        fragments = tuple(
            Fragment(graph(number), tuple(at[p] for p in ports)) for number, *ports in pieces if number >= 0
        )
        blocked = frozenset(at[piece[1]] for piece in pieces if piece[0] < 0)
        states.append(OpenState(fragments, blocked, tuple(final.counters), final.copies))
    return states


def _closed_table(query: Query, family: Union, control: Control) -> list[OpenState] | None:
    """By the packing spec, where that is the faster: for components of one or two vertices."""
    if max(part.shape.n for part in family.parts) > 2 - query.rules.induced or len(family.parts) > 4:
        return None
    try:
        spec = Packings(replace(query), exact=False)
    except Unsuited:  # its counters for the types of component leave the regions too few bits
        return None
    found = decompose(spec, query.host, control, False)
    if found is None:
        return None
    others, wholes = len(family.parts) - 1, [Fragment(part.shape, ()) for part in family.parts]
    return [
        OpenState(
            tuple(whole for whole, count in zip(wholes, [f.size, *f.counters], strict=False) for _ in range(count)),
            frozenset(),
            tuple(f.counters[others:]),
            f.copies,
        )
        for f in count_finals(spec, found, control)
        if f.copies
    ]
