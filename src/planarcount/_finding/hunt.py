"""Shares the time between the heuristics, which seek a copy, and the proofs, which rule out sizes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from planarcount._arrays import ints
from planarcount._extras import Extra
from planarcount._finding import facts
from planarcount._finding.check import Checker
from planarcount._finding.events import VISIT_SECONDS, Attempt, Bound, Means, Target, common, pass_over
from planarcount._finding.site import with_sizes
from planarcount._query import Query
from planarcount._samplers import Copy

if TYPE_CHECKING:
    from planarcount._shrink import Shrunk

_Start = Callable[[Query, Target, Means], Attempt]

_SHRINKING_PASSES = 20
_LOADING_VISITS = 5000  # to import the modules of a further attempt
_ROTATING_SHARE, _PATCHING_SHARE = 0.5, 0.8  # of the host's vertices; a shorter chain has room to grow
_PROVING_PACE = 0.5  # proofs get twice the time of all the heuristics together, as they come to an end
_WORTH_SHRINKING = 0.95  # if more of the edges are left, the heuristics go on as they are
_FIRST_PATIENCE, _PATIENCE_A_VERTEX, _PATIENCE_PASSES = 30_000, 500, 30  # visits, before counting is even planned


@dataclass(eq=False)
class _Runner:
    attempt: Attempt
    pace: float = 1.0  # what a visit adds to its clock. The one whose clock is behind goes next
    clock: float = 0.0
    way_back: "Shrunk | None" = None


def _heuristics(query: Query, target: Target) -> list[_Start]:
    chain, union = query.family.chain, query.family.union
    if chain:
        from planarcount._finding import chains

        share = target.aim / query.host.n
        rotates = share > _ROTATING_SHARE and chains.can_rotate(query, chain)
        patches = share > _PATCHING_SHARE and chains.can_patch(query, chain)
        return [chains.by_growing, *[chains.by_rotating] * rotates, *[chains.by_patching] * patches]
    from planarcount._finding import packings

    return packings.attempts(query, union, target) if union else []


def _passes_to_shrink(query: Query) -> int:
    """Around pins, each vertex of a component takes a pass of its own."""
    union = query.family.union
    pinned = sum(part.shape.n for part in union.parts) if union and len(query.host.colour) else 0
    return _SHRINKING_PASSES + pinned


class Hunt:
    """`sizes` are those that a copy may still have, and `reason` is the last proof that narrowed them.

    It aims at the smallest size, or else at the `largest`. If `improving`, each copy rules out all that are no better.
    """

    def __init__(self, query: Query, means: Means, largest: bool = False, improving: bool = False) -> None:
        assert query.within(Extra.NONE), "a hunt takes the relaxed query, and its copies are sifted"
        self._query, self._means, self._largest, self._improving = query, means, largest, improving
        self._checker = Checker(query)
        self.sizes, self.reason = query.family.sizes, "the pattern is larger than the host"
        self.met: int | None = None  # a size that some copy is proven to have
        self._clock = 0.0
        self._shrunk: Shrunk | None = None
        self._prover = _Runner(self._proofs(), _PROVING_PACE)
        self._runners = [self._prover, _Runner(self._absent_components())]
        self._seekers: list[_Runner] = []
        self._sought: tuple[int, Shrunk | None] | None = None

    @property
    def seconds(self) -> float:
        """The time that it has had, by estimate."""
        return self._clock * VISIT_SECONDS

    @property
    def proving(self) -> bool:
        """Whether proofs are still to come. They come to an end, as heuristics do not."""
        return self._prover in self._runners

    @property
    def patience(self) -> float:
        """The seconds within which the heuristics mostly succeed, if they do."""
        query = self._query
        vertices = min(query.family.vertices(self._target.aim), query.host.n) if self.sizes else 0
        return VISIT_SECONDS * (
            _FIRST_PATIENCE + _PATIENCE_A_VERTEX * vertices + _PATIENCE_PASSES * pass_over(query.host)
        )

    @property
    def _target(self) -> Target:
        return Target(self.sizes, self.sizes[-1 if self._largest else 0])

    def advance(self, seconds: float) -> Copy | None:
        """The next copy, if one comes within this time. It also returns when a proof narrows the sizes."""
        end, sizes = self._clock + seconds / VISIT_SECONDS, self.sizes
        while sizes and self.sizes == sizes:
            self._means.run.control.check()
            runner = min(self._runners, key=lambda each: each.clock, default=None)
            if (runner is None or runner.clock > self._clock) and self._aim_anew():
                continue
            if runner is None or runner.clock > end:
                self._clock = end
                break
            self._clock = max(self._clock, runner.clock)
            if copy := self._step(runner):
                return copy
        return None

    def _step(self, runner: _Runner) -> Copy | None:
        event = next(runner.attempt, None)
        if event is None:
            self._runners.remove(runner)
        elif isinstance(event, int):
            runner.clock += event * runner.pace
        elif isinstance(event, Bound):
            self._narrow(event)
        else:
            runner.clock += (1 + len(event[1]) // 10) * runner.pace
            return self._accepted(runner.way_back.copies([event])[0] if runner.way_back else event)
        return None

    def _narrow(self, bound: Bound) -> None:
        sizes = common(self.sizes, bound.sizes)
        if sizes != self.sizes:
            self.sizes, self.reason = sizes, bound.reason
        if bound.met is not None and bound.met in sizes:
            self.met = bound.met

    def _accepted(self, copy: Copy) -> Copy | None:
        size, images = copy
        if size not in self.sizes or (self._query.regions and not self._checker.monitored(ints([images]))[0]):
            return None
        if self._improving:
            place = self.sizes.index(size)
            self.sizes = self.sizes[place + 1 :] if self._largest else self.sizes[:place]
        return copy

    def _aim_anew(self) -> bool:
        """Starts the heuristics afresh, if the size to aim at or the host has changed."""
        target, shrunk = self._target, self._shrunk
        if self._sought == (target.aim, shrunk):
            return False
        self._sought = target.aim, shrunk
        query = shrunk.query if shrunk else self._query
        starts = _heuristics(query, target) if 0 < query.family.vertices(target.aim) <= query.host.n else []
        pace = len(starts)
        others = [runner for runner in self._runners if runner not in self._seekers]
        self._seekers = [_Runner(start(query, target, self._means), pace, self._clock, shrunk) for start in starts]
        self._runners = others + self._seekers
        return True

    def _proofs(self) -> Attempt:
        query = self._query
        if query.family.has_empty_member:
            yield 0, []
        yield from facts.proofs(query, self._means)
        yield _LOADING_VISITS
        if decide := self._decider():
            yield from decide(query, self._target, self._means)
        yield _LOADING_VISITS + _passes_to_shrink(query) * pass_over(query.host)
        yield from self._in_shrunk_host()

    def _decider(self) -> _Start | None:
        """An exact method for this kind of pattern and host, which needs no counting."""
        query = self._query
        family, chain, union = query.family, query.family.chain, query.family.union
        if chain and not chain.closed and chain.forward != chain.backward:
            from planarcount._finding.acyclic import by_walks, walks_of

            if walks_of(query):
                return by_walks
        if chain and chain.closed:
            from planarcount._finding.chains import shortest_cycle

            return shortest_cycle if self._improving and not self._largest else None
        if family.connected:
            from planarcount._finding.trees import in_forest

            return in_forest
        if union and union.parts and (query.rules.induced or union.parts[0].shape.n > 2):
            from planarcount._finding.independent import largest_packing

            return largest_packing
        return None

    def _in_shrunk_host(self) -> Attempt:
        from planarcount._shrink import shrink

        whole = with_sizes(self._query, self.sizes)
        shrunk = shrink(whole)
        if shrunk.empty:
            reason = "no part of the host has the degrees, the blocks and the distances that the pattern needs"
            yield Bound(range(whole.family.has_empty_member), reason)
            return
        query = shrunk.query
        if query is not whole:
            if query.host.m <= _WORTH_SHRINKING * whole.host.m:
                self._shrunk = shrunk
            for event in facts.proofs(query, self._means):
                lead = "without what no copy can use,"
                yield replace(event, reason=f"{lead} {event.reason}") if isinstance(event, Bound) else event
        if self._improving and self._largest:
            from planarcount._finding.best_tables import largest_by_tables

            for step in largest_by_tables(query, self._target, self._means):
                yield shrunk.copies([step])[0] if isinstance(step, tuple) else step

    def _absent_components(self) -> Attempt:
        union = self._query.family.union
        if union and union.parts and not union.connected:
            yield _LOADING_VISITS
            from planarcount._finding.items import absent_components

            yield from absent_components(self._query, union, self._means)
