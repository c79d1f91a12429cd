"""Items are the copies of one small component. A packing takes items that claim no vertex or edge twice."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints, offsets
from planarcount._finding.events import (
    VISIT_SECONDS,
    Means,
    Proofs,
    Working,
    at_most,
    none,
    pass_over,
    so_many,
    work_to_compile,
)
from planarcount._finding.site import vertices_for, without_monitors
from planarcount._graph.csr import Csr
from planarcount._pattern.components import Part
from planarcount._pattern.family import Union
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

_LARGEST_LISTED = 10  # vertices; larger components have too many copies, or take too long to rule out
_MOST_ENTRIES, _ENTRIES_A_VERTEX = 500_000, 10  # for all of a component's items; no more of them are listed
_LISTING_VISITS = 5000  # between two reports
_CLAIMS_A_VISIT = 80  # that a sweep of trades gets through
_HEATS = (0.0, 3e-5, 1e-3)  # cold search is mostly the quickest, but a packing can jam


def items_of(query: Query, part: Part, means: Means) -> Working[Ints | None]:
    """A row for each item, or None if they are too many."""
    known: dict[Part, Ints | None] = query.remember("items by part", dict)
    if part not in known:
        known[part] = yield from _listed(query, part, means)
    return known[part]


def _batches(query: Query, shape: Pattern, most: int, means: Means) -> Iterator[int | Ints]:
    """Work, and up to `most` copies of the component at a time, until there are no more. Monitors are ignored."""
    from planarcount._methods.search.listing import lister, next_copies
    from planarcount._methods.search.program import Compiler

    yield _LISTING_VISITS + 3 * pass_over(query.host) + work_to_compile([Part(shape, 1)])
    loose = without_monitors(query)
    search = lister(loose, Compiler(loose), [Part(shape, 1)])
    kernel, steps = search.kernel(), int(_LISTING_VISITS * VISIT_SECONDS / _rates.CURSOR_STEP_SECONDS)
    while not kernel.finished:
        yield next_copies(search, kernel, means.run.control, most, steps)
        yield 0 if kernel.finished else _LISTING_VISITS


def _listed(query: Query, part: Part, means: Means) -> Working[Ints | None]:
    shape = part.shape
    if shape.n == 1:
        return ints(np.flatnonzero(vertices_for(query, shape.colour[0]))).reshape(-1, 1)
    if shape.n > _LARGEST_LISTED:
        return None
    room = (_MOST_ENTRIES + _ENTRIES_A_VERTEX * query.host.n) // shape.n
    batches = [ints([]).reshape(0, shape.n)]
    for event in _batches(query, shape, room, means):
        if isinstance(event, int):
            yield event
            continue
        batches.append(event)
        room -= len(event)
        if room <= 0:
            return None
    rows = np.concatenate(batches)
    allowed = [vertices_for(query, colour)[rows[:, p]] for p, colour in enumerate(shape.colour)]
    return rows[np.all(allowed, axis=0)]


def absent_components(query: Query, union: Union, means: Means) -> Proofs:
    """Searches for each type of component alone, the smallest first."""
    for part in sorted(union.parts, key=lambda part: part.shape.n):
        shape = part.shape
        for event in _batches(query, shape, 1, means):
            if isinstance(event, int):
                yield event
            elif len(event):
                break
        else:
            size = f"{so_many(shape.n, 'vertex')} and {so_many(len(shape.edges()), 'edge')}"
            reason = f"a component with {size} has no copy, even alone"
            yield at_most(0, reason) if part is union.parts[0] else none(reason)


def claims_of(host: Csr, rows: Ints, induced: bool) -> Csr:
    """What each item claims: its vertices and, if induced, every edge that touches them, numbered after those."""
    vertices = Csr(ints(np.arange(len(rows) + 1) * rows.shape[1]), rows.ravel())
    if not induced:
        return vertices
    edge = np.minimum(np.arange(len(host.target), dtype=np.int32), _native.twin_slots(host))
    own = ints(np.insert(host.n + edge, host.start[:-1], np.arange(host.n)))
    touched = Csr(ints(host.start + np.arange(host.n + 1)), own).rows(vertices.target)
    return Csr(touched.start[vertices.start], touched.target)


def joined(pieces: list[Csr]) -> Csr:
    lengths = np.concatenate([piece.degrees() for piece in pieces])
    return Csr(offsets(lengths), np.concatenate([piece.target for piece in pieces]))


@dataclass(frozen=True, eq=False)
class Packing:
    """See `PackingProblem` in native/finding/finding.hpp."""

    claims: Csr
    types: Ints
    quotas: Ints
    weights: Ints

    @cached_property
    def resources(self) -> int:
        return int(self.claims.target.max(initial=-1)) + 1

    @cached_property
    def contention(self) -> Ints:
        """For each item, the claims of all items on what it claims."""
        demand = np.bincount(self.claims.target)[self.claims.target]
        return ints(np.diff(np.append(0, np.cumsum(demand))[self.claims.start]))

    def conflicts(self) -> Csr:
        """The graph whose independent sets are the packings."""
        claims = self.claims
        by_resource = np.argsort(claims.target, kind="stable")
        holders = Csr(offsets(np.bincount(claims.target)), claims.sources()[by_resource])
        rivals = holders.rows(claims.target)
        return Csr.from_edges(claims.n, np.repeat(claims.sources(), rivals.degrees()), rivals.target)

    def traded(self, first: Ints, sweeps: int, turn: int, means: Means) -> Working[Ints]:
        """The items of a packing that starts with what fits of `first`. Each `turn` has another heat."""
        effort, heat = sweeps * len(self.claims.target), _HEATS[turn % len(_HEATS)]
        yield pass_over(self.claims) + effort // _CLAIMS_A_VISIT
        return _native.improve_packing(means.run.control, self, first, effort, heat, means.rng.getrandbits(64))
