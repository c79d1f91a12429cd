"""The two kernels for weights, factors and forced edges, behind one face."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, Longs, ints
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._host import Host, Rules
from planarcount._methods.search.probing import draw_roots, finite
from planarcount._methods.search.program import Program, compiler_for
from planarcount._methods.search.terms import NO_INTS, NO_LONGS, Booking, Sums, Terms, marks_for
from planarcount._native import Control
from planarcount._pattern.family import Chain
from planarcount._query import Query
from planarcount._samplers import Copy

_PASSES, _ENDS = 1, 2
_FARTHEST = 60_000  # steps; the kernel's balls have 16 bits
_PILOT_PROBES, _MOST_PROBES = 8, 20_000
_PROBES_A_VERTEX = 10  # of the host; a small host is soon counted instead
# Probing takes this share of the run, kept between these seconds.
_PROBING_SHARE, _LEAST_PROBING, _MOST_PROBING = 0.02, 0.003, 0.03
_NODE_BYTES, _ENDING_BYTES = 64, 160


@dataclass(frozen=True, eq=False)
class Steps:
    """See `WeighedSteps` in native/search/weighed.hpp."""

    program: Program
    weights: Longs
    forced: Ints


@dataclass(frozen=True, eq=False)
class Course:
    """See `Course` in native/search/course.hpp. If `flipped`, a path is searched from its last vertex."""

    closed: bool
    reversible: bool
    induced: bool
    kind: int
    fewest: int
    most: int
    target: int
    radius: int
    limited: bool
    uses: Ints
    weights: Longs
    root_weights: Longs
    shift: int
    opposite: Ints
    forced: Ints
    forced_at: Ints
    rank: Ints
    flipped: bool
    spread: int = 1
    shares: int = 1
    endings: int = 0


@dataclass(frozen=True, eq=False)
class WeighedSearch:
    """For one member of a family, or for some sizes of a path or cycle."""

    host: Host
    rules: Rules
    terms: Terms
    way: Steps | Course | None  # None for a subclass with a kernel of its own
    size: int  # the largest

    def kernel(self) -> _native.Weighed:
        return _native.weighed_steps(self) if isinstance(self.way, Steps) else _native.weighed_trails(self)

    @property
    def roots(self) -> int:
        return len(self.terms.roots)

    @property
    def shares(self) -> int:
        return self.way.shares if isinstance(self.way, Course) else 1

    def booking(self, goal: Booking) -> "WeighedSearch":
        return replace(self, terms=replace(self.terms, goal=goal))

    def up_to(self, weight: int) -> "WeighedSearch":
        return replace(self, terms=replace(self.terms, high=weight))

    @property
    def may_list_endings(self) -> bool:
        """Where trails make for one vertex, and only grow heavier, towards a limit."""
        way = self.way
        if not isinstance(way, Course) or self.terms.goal == Booking.LIGHTEST:
            return False
        return way.limited and (way.closed or way.target >= 0) and not way.induced and not way.shift

    def with_endings(self, number: int) -> "WeighedSearch":
        return replace(self, way=replace(self.way, endings=number)) if isinstance(self.way, Course) else self

    def copies(self, listed: Ints) -> Iterator[Copy]:
        """From the kernel's rows."""
        numbers, at = listed.tolist(), 0
        while at < len(numbers):
            placed = numbers[at + 1 : at + 1 + numbers[at]]
            at += 1 + len(placed)
            if isinstance(self.way, Steps):
                yield self.size, [placed[step] for step in self.way.program.step_of]
            else:
                yield len(placed), placed[::-1] if isinstance(self.way, Course) and self.way.flipped else placed

    def seconds(self, control: Control) -> float:
        """A probe may survey the whole host, so their number goes by what the first few cost."""
        if not self.roots:
            return 0.0
        roots = self.way.program.roots[self.terms.roots] if isinstance(self.way, Steps) else self.terms.roots
        kernel, degrees, step = self.kernel(), self.host.degrees()[roots], _rates.SEARCH_WEIGHED_STEP_SECONDS
        ranks = self.way.rank[roots] if isinstance(self.way, Course) and len(self.way.rank) else None
        most = min(_MOST_PROBES, _PROBES_A_VERTEX * self.host.n)
        kernel.probe(control, ints([0]))  # what is made once for a target is no part of a probe's cost
        probes = _PILOT_PROBES
        while True:
            before = kernel.work
            places, stands_for = draw_roots(degrees, probes, ranks)
            with np.errstate(all="ignore"):
                work, copies = stands_for @ kernel.probe(control, places).reshape(-1, 2)
                seconds = finite(work * step + copies * self.terms.limbs * _rates.SEARCH_WEIGHED_COPY_SECONDS)
            allowed = min(max(_PROBING_SHARE * seconds, _LEAST_PROBING), _MOST_PROBING)
            affordable = min(int(allowed * probes / (step * (kernel.work - before + 1))), most)
            if affordable < 2 * probes:
                return seconds
            probes = affordable

    def memory(self) -> float:
        host, number = self.host, 8 * self.terms.limbs
        placed = len(self.terms.least_rest)
        credits = (host.n + len(host.target)) * number if self.terms.goal == Booking.BY_ELEMENT else 0
        endings = self.way.endings * _ENDING_BYTES if isinstance(self.way, Course) else 0
        own = placed * (_NODE_BYTES + 6 * number) + credits + endings
        return _rates.SEARCH_VERTEX_BYTES * (host.n + len(host.target)) + own


def by_steps(query: Query, goal: Booking, size: int, orders: list[list[int]]) -> WeighedSearch:
    marks, host = marks_for(query), query.host
    program = compiler_for(query).program(query.family.parts_at(size), orders, tail=False)

    def items(kind: int) -> int:
        return (kind & (OUT | IN)).bit_count() if query.directed else 1

    vertices_left = np.arange(len(program.steps), -1, -1)
    slots_left = np.cumsum([0] + [sum(map(items, step.kind)) for step in reversed(program.steps)])[::-1]
    on_vertices = marks.sums[0].between(vertices_left, vertices_left)
    on_slots = marks.sums[1].between(slots_left, slots_left)
    rest = on_vertices[0] + on_slots[0], on_vertices[1] + on_slots[1]
    roots = marks.may_be_roots(program.roots, len(program.steps) - 1 if query.family.connected else None)
    weights = np.concatenate((marks.vertex_weights, marks.slot_weights)) if marks.sign else NO_LONGS
    forced = ints(np.concatenate((np.zeros(host.n, bool), host.forced))) if len(host.forced) else NO_INTS
    terms = marks.terms(goal, range(size, size + 1), roots, rest)
    return WeighedSearch(host, query.rules, terms, Steps(program, weights, forced), size)


def _uses(query: Query, kind: int, inner: int, last: int) -> Ints:
    host, rules = query.host, query.rules
    colours = host.colour[host.target] if len(host.colour) else np.zeros(len(host.target), np.int32)
    by_colour = _PASSES * rules.vertex[inner] + _ENDS * rules.vertex[last]
    return ints(by_colour[colours] * rules.edge[kind][host.kind if len(host.kind) else BOTH])


def _forced_at(query: Query) -> Ints:
    host = query.host
    if not len(host.forced):
        return NO_INTS
    heads = np.bincount(host.target[host.forced], minlength=host.n)
    return ints(heads + np.bincount(host.sources()[host.forced], minlength=host.n) if query.directed else heads)


def by_trails(query: Query, goal: Booking, chain: Chain, sizes: range) -> WeighedSearch | None:
    """None if none of the sizes is light enough."""
    marks, host, closed = marks_for(query), query.host, chain.closed
    domains = compiler_for(query).domains
    flipped = not closed and len(domains.row(chain.ends[1])) < len(domains.row(chain.ends[0]))
    first, last = (chain.ends[0], chain.ends[0]) if closed else chain.ends[:: -1 if flipped else 1]
    kind = chain.backward if flipped else chain.forward
    uses = _uses(query, kind, chain.inner, last)
    weights = marks.signed(query.edge_weights(kind), len(host.target)) + marks.vertex_weights[host.target]
    # A cycle's root is weighed in its last step.
    root_weights = NO_LONGS if closed else marks.vertex_weights
    sums = Sums(weights[uses > 0])
    light_enough = np.flatnonzero(sums.lightest + root_weights.min(initial=0) <= marks.high)
    most = min(sizes[-1], host.n, int(light_enough.max(initial=0)) + (not closed))
    if most < sizes[0]:
        return None
    target = int(domains.row(last)[0]) if not closed and len(domains.row(last)) == 1 else -1
    steps_matter = most == sizes[-1] < min(host.n, _FARTHEST) and (closed or target >= 0)
    radius = 0 if not steps_matter else most // 2 if closed else most - 1
    roots, rank = domains.row(first), NO_INTS
    if chain.turning and marks.forced_vertex is not None:
        roots = roots[roots == marks.forced_vertex]
    else:
        roots = roots[marks.may_be_roots(roots, most - 1)]
        rank = compiler_for(query).rank if chain.turning else NO_INTS
    course = Course(
        closed=closed,
        reversible=chain.reversible,
        induced=query.rules.induced,
        kind=kind,
        fewest=sizes[0],
        most=most,
        target=target,
        radius=radius,
        limited=marks.limited and not radius,
        uses=uses,
        weights=weights,
        root_weights=root_weights,
        shift=int(weights.min(initial=0)),
        opposite=marks.opposite,
        forced=ints(query.edges_forced(kind)),
        forced_at=_forced_at(query),
        rank=rank,
        flipped=flipped,
    )
    placed = np.arange(most + 1)
    rest = sums.between(np.maximum(sizes[0] + closed - placed, 1), np.maximum(most + closed - placed, 1))
    return WeighedSearch(host, query.rules, marks.terms(goal, range(sizes[0], most + 1), roots, rest), course, most)
