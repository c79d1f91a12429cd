"""A pattern compiled into steps for the backtracking kernel."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from math import comb, prod

import numpy as np

from planarcount._arrays import Ints, Words, ints, offsets
from planarcount._graph.csr import Csr
from planarcount._methods.limbs import limbs_for, to_words
from planarcount._methods.root_order import ranks
from planarcount._methods.search.order import placing_orders
from planarcount._pattern.components import Part
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import Group
from planarcount._query import Query

_FARTHEST = 60_000  # distances have 16 bits in the kernel
_ANCHOR_EFFORT = 30_000  # for all the steps together
_LEAST_ANCHOR_REACH = 12  # is looked through even in a large pattern
_BRANCHING = 3  # the candidates of a free step, in a typical planar host
_BALL_AREA = 1.5  # its vertices, over the square of its radius
_MOST_CLASSES = 8  # as native/search/leaves.hpp has it
MANY_OUTRANKING = 12  # vertices; with fewer, the work is spread widely enough over the roots for an even draw
_LOOK_BACK = 20  # steps; so many free ones pay for any ball


@dataclass
class Step:
    """See `Step` in native/search/program.hpp."""

    colour: int
    degree: int
    back: list[int]
    kind: list[int]
    above: list[int] = field(default_factory=list)
    after: int = -1
    anchor: int = -1
    reach: int = 0
    ball: int = 0
    radius: int = 0


@dataclass(frozen=True, eq=False)
class Program:
    """See `Program` in native/search/program.hpp. Pattern vertex p is placed in step `step_of[p]`."""

    steps: list[Step]
    step_of: list[int]
    core: int
    second: int
    classes: Ints
    limbs: int
    ways: Words
    domains: Csr
    rank: Ints
    zone_regions: Csr
    low: Ints
    high: Ints

    @property
    def roots(self) -> Ints:
        return self.domains.row(self.steps[0].colour)

    @property
    def root_ranks(self) -> Ints | None:
        """Only if the root must rank below a good many of a copy's vertices, as on a long cycle."""
        outranking = sum(0 in step.above for step in self.steps)
        return self.rank[self.roots] if outranking >= MANY_OUTRANKING else None


class Compiler:
    """Makes programs for one query's host, sharing what does not depend on the pattern."""

    def __init__(self, query: Query) -> None:
        self._query = replace(query)  # a copy, so that the original's memory of this holds no cycle
        self.degree = int(query.host.degrees().max(initial=0))

    @cached_property
    def rank(self) -> Ints:
        return ranks(self._query.host)

    @cached_property
    def domains(self) -> Csr:
        rows = [self._query.domain(colour) for colour in range(len(self._query.rules.vertex))]
        return Csr(offsets([len(row) for row in rows]), np.concatenate(rows))

    def orders(self, parts: Sequence[Part], most: int) -> list[list[list[int]]]:
        """Up to `most` choices of a placing order for each type."""
        domain_sizes = self.domains.degrees().tolist()
        each = [placing_orders(part.shape, domain_sizes, most if len(parts) == 1 else 1) for part in parts]
        return [list(orders) for orders in zip(*each, strict=True)]

    def program(self, parts: Sequence[Part], orders: Sequence[Sequence[int]], tail: bool) -> Program:
        """A program that meets each copy once. With `tail`, its last twins are counted and not placed."""
        steps: list[Step] = []
        step_of: list[int] = []
        for part, order in zip(parts, orders, strict=True):
            own = _steps(part.shape, order)
            places = sorted(range(len(order)), key=order.__getitem__)
            for copy in range(part.count):
                shift = len(steps)
                step_of += [shift + place for place in places]
                steps += [_shifted(step, shift) for step in own]
                if copy:
                    steps[shift].after = shift - len(own)
        regions = self._query.regions
        core, second = self._tail(steps) if tail and not regions else (len(steps), len(steps))
        sizes = [size for size in (second - core, len(steps) - second) if size]
        largest = prod(comb(self.degree, size) for size in sizes)
        counts = range(self.degree + 1) if sizes else ()
        # No run lasts for 2 ** 64 placements of the core.
        placements = prod(self.degree if step.back else self._query.host.n for step in steps[: min(core, 64)])
        limbs = limbs_for(largest * (min(placements, 1 << 64) if core <= 64 else 1 << 64))
        if len(sizes) == 2:
            ways = to_words((comb(c, j) for c in counts for j in range(max(sizes) + 1)), 1)
        else:
            ways = to_words((comb(c, sizes[0]) for c in counts), limbs)
        rank = self.rank if any(step.above for step in steps) else ints([])
        zone_regions = Csr(offsets(regions.member.sum(axis=1)), ints(np.nonzero(regions.member)[1]))
        bounds = ints(regions.low), ints(regions.high)
        return Program(steps, step_of, core, second, ints([]), limbs, ways, self.domains, rank, zone_regions, *bounds)

    def _tail(self, steps: list[Step]) -> tuple[int, int]:
        """Where the last two runs of twins begin; the second is the end if only one run can be used."""
        end = len(steps)
        second = _run_start(steps, end)
        core = _run_start(steps, second)
        separate = core < second < end and all(step < core for step in steps[second].above)
        fits_word = comb(self.degree, second - core) * comb(self.degree, end - second) < 1 << 64
        return (core, second) if separate and fits_word and not self._query.rules.induced else (second, end)

    def only_counting(self, program: Program) -> Program:
        """The same, with three or more runs of twins counted at once if it has them. That tells of no copy."""
        steps, starts, ways = program.steps, [len(program.steps)], 1
        while program.core < program.second < len(steps) and len(starts) <= _MOST_CLASSES:
            start = _run_start(steps, starts[0])
            ways *= comb(self.degree, starts[0] - start)
            is_tied = any(earlier >= start for later in starts[:-1] for earlier in steps[later].above)
            if start == starts[0] or is_tied or not 0 < ways < 1 << 64:
                break
            starts.insert(0, start)
        return replace(program, classes=ints(starts)) if starts[0] < program.core else program


def _run_start(steps: list[Step], end: int) -> int:
    """Of the twins that come just before this step, if no later step is adjacent to them."""
    last, start = steps[end - 1], end
    twin = (last.colour, last.degree, last.back, last.kind)
    while last.back and last.degree == len(last.back):
        step = steps[start - 1]
        if (step.colour, step.degree, step.back, step.kind) != twin:
            break
        start -= 1
    return start


def compiler_for(query: Query) -> Compiler:
    return query.remember("compiler", lambda: Compiler(query))


def possible_sizes(query: Query) -> range:
    """The family's sizes, less those of paths too short to join their two pinned ends."""
    family = query.family.chain
    if family is None or family.closed or len(family.sizes) < 2:
        return query.family.sizes
    first, last = map(query.domain, family.ends)
    if len(first) != 1 or len(last) != 1:
        return family.sizes
    distance = int(query.host.breadth_first(first)[1][last[0]])
    return range(max(family.sizes.start, distance + 1), family.sizes.stop) if distance >= 0 else range(0)


def _shifted(step: Step, shift: int) -> Step:
    back, above = [i + shift for i in step.back], [i + shift for i in step.above]
    anchor = step.anchor + shift if step.anchor >= 0 else -1
    return Step(step.colour, step.degree, back, step.kind, above, -1, anchor, step.reach, step.ball, step.radius)


def _steps(shape: Pattern, order: Sequence[int]) -> list[Step]:
    pattern = shape.induced(order)
    steps = []
    for p, row in enumerate(pattern.adjacent):
        back = sorted((q for q in row if q < p), reverse=True)
        steps.append(Step(pattern.colour[p], len(row), back, [pattern.adjacent[q][p] for q in back]))
    # Of each copy's embeddings, just one puts every base vertex below the rest of its orbit. Orbits nest,
    # so the last constraint on a vertex implies the earlier ones.
    for p, orbit in sorted(Group(pattern).orbits.items()):
        for q in orbit - {p}:
            steps[q].above = [p]
    radius: dict[int, int] = {}
    closing = max((p for p, step in enumerate(steps) if len(step.back) > 1), default=0)
    is_chain = all(step.degree <= 2 for step in steps) and all(
        steps[p].back[:1] == [p - 1] for p in range(3, closing + 1)
    )
    for p in range(1, closing):
        found = _chain_anchor(steps, p, closing) if is_chain else _anchor(pattern, p)
        if len(steps[p].back) == 1 and found:
            anchor, reach = found
            # A ball costs about its area, and pays only if the free steps since its centre bring more candidates.
            free = sum(
                len(step.back) == 1 and step.anchor < 0 for step in steps[max(anchor + 1, p - _LOOK_BACK) : p + 1]
            )
            pinned = len(steps) > 1 and not steps[1].back and not steps[anchor].back
            at_hand = reach <= radius.get(anchor, 0)
            if pinned or at_hand or _BRANCHING**free >= _BALL_AREA * reach**2:
                steps[p].anchor, steps[p].reach = found
                radius[anchor] = max(radius.get(anchor, 0), reach)
    balls = {anchor: ball for ball, anchor in enumerate(radius)}
    for before, step in pairwise(steps):
        if before.anchor in step.back[1:]:
            step.anchor, step.reach = before.anchor, 1  # the ball is at hand, and quicker to ask than the edge lists
        step.ball, step.radius = balls.get(step.anchor, 0), radius.get(step.anchor, 0)
    return steps


def _chain_anchor(steps: list[Step], p: int, closing: int) -> tuple[int, int] | None:
    """`_anchor` for a chain that is placed in its own order, up to the step that closes it."""
    anchor, reach = steps[closing].back[-1], closing - p + 1
    around = p - anchor if steps[1].back else _FARTHEST
    return (anchor, reach) if p > 1 and reach < min(around, _FARTHEST) else None


def _anchor(pattern: Pattern, p: int) -> tuple[int, int] | None:
    """An earlier vertex that later ones will join to p more closely than earlier ones do, and how closely."""
    ahead, behind = {p}, {p}
    seen_ahead, seen_behind = {p}, {p}
    for distance in range(1, max(_LEAST_ANCHOR_REACH, _ANCHOR_EFFORT // pattern.n)):
        behind = {r for q in behind for r in pattern.adjacent[q] if r < p} - seen_behind
        seen_behind |= behind
        ahead = {r for q in ahead for r in pattern.adjacent[q]} - seen_ahead
        seen_ahead |= ahead
        if met := [q for q in ahead if q < p and q not in seen_behind]:
            return min(met), distance
        ahead = {q for q in ahead if q > p}
        if not ahead:
            break
    return None
