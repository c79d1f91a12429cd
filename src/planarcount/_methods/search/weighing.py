"""Lists the copies, and weighs each. That is slow, but serves numbers that are too long for the kernels."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints, Wholes
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL, Counted
from planarcount._job import Job, Plain, Recipe, Run, Task
from planarcount._methods.base import ASTRONOMICAL, ENDLESS, Cursor, Offer, Proposal, outclassed
from planarcount._methods.search.listing import BacktrackingCursor, lister
from planarcount._methods.search.program import compiler_for, possible_sizes
from planarcount._native import Control
from planarcount._query import A, Goal, Query
from planarcount._samplers import Copy, Sampler
from planarcount._weighing import Scales, by_size

HANDLED = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FACTORS | Extra.SIGNS | Extra.FORCED

_BATCH = 2000  # copies; enough to hide the cost of a call to NumPy
_PROBED_SIZES, _PROBES = 6, 100  # a rough estimate will do, as this is a last resort
_STEPS_A_VERTEX = 30  # of the cursor, that take as long as handing over and weighing one vertex of a copy


class _WeighingRecipe(Recipe):
    weighing: bool


class SiftingCursor(Cursor):
    """Passes on the copies that the range and the forced edges allow."""

    def __init__(self, query: Query) -> None:
        self._all, self._scales = BacktrackingCursor(query.relaxed()), Scales(query)
        self._ready: list[Copy] = []

    @property
    def finished(self) -> bool:
        return self._all.finished and not self._ready

    def advance(self, control: Control, most: int, effort: int) -> list[Copy]:
        while not self._ready and not self._all.finished and effort > 0:
            copies = self._all.advance(control, _BATCH, effort)
            self._ready = self._scales.sifted(copies)
            effort = effort - _STEPS_A_VERTEX * _BATCH * len(copies[-1][1]) if len(copies) == _BATCH else 0
        copies, self._ready = self._ready[:most], self._ready[most:]
        return copies


def offers() -> list[Offer]:
    return [
        _offer(TOTAL, _tally, _counted),
        _offer(BY_SIZE, _tally, _counted),
        _offer(BY_VERTEX, _by_vertex, _array),
        _offer(BY_EDGE, _by_edge, _array),
        _offer(SAMPLE, _total, _sampler),
        *(_offer(goal, _by_weight, lambda _, rows: dict(rows)) for goal in (BY_WEIGHT, LIGHTEST, HEAVIEST)),
    ]


def _offer(goal: Goal[A], work: Callable[[Query, Plain, Control], Plain], answer: Callable[[Query, Plain], A]) -> Offer:
    def job(query: Query, recipe: _WeighingRecipe, control: Control) -> Job[A]:
        return Job(partial(work, replace(query)), [Task("all", None)], lambda results: answer(query, results[0]))

    return Offer(goal, _propose, job, HANDLED)


def _propose(query: Query, run: Run, rival: float) -> Proposal[_WeighingRecipe]:
    every, family = query.relaxed(), query.family
    sizes = [size for size in possible_sizes(every) if 0 < family.vertices(size) <= query.host.n]
    probed = sizes[:: -max(len(sizes) // _PROBED_SIZES, 1)][::-1]
    seconds = memory = 0.0
    for size in probed:
        outclassed(seconds + _rates.SEARCH_COMPILING_SECONDS * family.vertices(size), rival)
        search = lister(every, compiler_for(every), family.parts_at(size))
        searching, memory, copies = search.estimate(run.control, _PROBES)
        weighing = copies * family.vertices(size) * _STEPS_A_VERTEX * _rates.CURSOR_STEP_SECONDS
        seconds = min(seconds + (searching + weighing) * len(sizes) / len(probed), ASTRONOMICAL)
    return Proposal(_WeighingRecipe(method="search", weighing=True), seconds, memory, 1, {"kernel": "listing"})


def _batches(query: Query, control: Control) -> Iterator[tuple[Scales, int, Ints]]:
    """All the query's copies, always in the same order."""
    cursor, scales = BacktrackingCursor(query.relaxed()), Scales(query)
    while not cursor.finished:
        control.check()
        for size, images in by_size(cursor.advance(control, _BATCH, ENDLESS)):
            yield scales, size, images[scales.accepted(size, images)]


def _counted_batches(query: Query, control: Control) -> Iterator[tuple[Scales, int, Ints, Wholes]]:
    """With what each copy adds to the answer."""
    for scales, size, images in _batches(query, control):
        yield scales, size, images, scales.counts(size, images) * query.weight(size)


def _tally(query: Query, _: Plain, control: Control) -> Plain:
    zone = query.host.zone if len(query.host.zone) else np.zeros(query.host.n, np.int32)
    tally: Counter[tuple[int, ...]] = Counter()
    for scales, size, images in _batches(query, control):
        insides = query.regions.member[zone[images]].sum(axis=1).tolist()
        for inside, count in zip(insides, scales.counts(size, images).tolist(), strict=True):
            tally[size, *inside] += count
    return list(tally.items())


def _counted(query: Query, rows: Plain) -> Counted:
    return Counted({(size, tuple(inside)): count for (size, *inside), count in rows})


def _by_vertex(query: Query, _: Plain, control: Control) -> Plain:
    totals = np.zeros(query.host.n, object)
    for *_batch, images, counts in _counted_batches(query, control):
        np.add.at(totals, images, counts[:, None])
    return totals.tolist()


def _by_edge(query: Query, _: Plain, control: Control) -> Plain:
    totals = np.zeros(len(query.host.target), object)
    for scales, size, images, counts in _counted_batches(query, control):
        np.add.at(totals, scales.slots(size, images), counts[:, None])
    return (totals if query.directed else totals + totals[query.host.opposite]).tolist()


def _array(query: Query, numbers: Plain) -> Any:
    return np.array(numbers, object)


def _by_weight(query: Query, _: Plain, control: Control) -> Plain:
    totals: dict[int, int] = {}
    for scales, size, images, counts in _counted_batches(query, control):
        for weight, count in zip(scales.weights(size, images).tolist(), counts.tolist(), strict=True):
            totals[weight] = totals.get(weight, 0) + count
        if query.goal != BY_WEIGHT:
            totals = query.goal.merge([totals])
    return list(totals.items())


def _total(query: Query, _: Plain, control: Control) -> Plain:
    return sum(sum(counts.tolist()) for *_batch, counts in _counted_batches(query, control))


def _sampler(query: Query, total: Plain) -> Sampler:
    return _SecondPass(query, total)


@dataclass(frozen=True)
class _SecondPass(Sampler):
    """Draws numbers below the total, and lists the copies again to see on which they fall."""

    query: Query
    count: int

    def total(self, run: Run) -> int:
        return self.count

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        if not self.count or not number:
            return []
        waiting = sorted(((rng.randrange(self.count), turn) for turn in range(number)), reverse=True)
        drawn: dict[int, Copy] = {}
        passed = 0
        for _, size, images, counts in _counted_batches(self.query, run.control):
            for row, count in enumerate(counts.tolist()):
                passed += count
                while waiting and waiting[-1][0] < passed:
                    drawn[waiting.pop()[1]] = size, images[row].tolist()
            if not waiting:
                break
        return [drawn[turn] for turn in range(number)]
