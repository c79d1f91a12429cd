"""What one task of `tables` does: solve a window."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from planarcount._arrays import Wholes
from planarcount._goals import BY_EDGE
from planarcount._host import Host
from planarcount._job import Plain
from planarcount._methods.limbs import limbs_for, signed, to_ints, to_words
from planarcount._methods.series import Box
from planarcount._methods.tables.counters import common_colours
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.rounding import ROUNDED_WORDS, to_rounded
from planarcount._methods.tables.scoring import Decomposition
from planarcount._methods.tables.solved import Final, Solved, count_finals
from planarcount._methods.tables.spec import Spec
from planarcount._methods.tables.weighing import WEIGHT_GOALS
from planarcount._methods.tables.windows import Cover
from planarcount._native import Control, Tangled


def answer_key(spec: Spec, final: Final) -> tuple[int, tuple[int, ...]] | None:
    """A coefficient's size and region counts, if it counts whole copies."""
    counters = spec.counters
    others = counters.type_counts[1:].tolist()
    if final.final < 0 or final.size < counters.low or final.counters[: len(others)] != others:
        return None
    if (wanted := spec.query.weight_range) and not wanted[0] <= final.weight <= wanted[1]:
        return None
    sizes = spec.query.family.sizes
    size = sizes[-1] if spec.weighing.scaled else final.size + spec.shift if counters.sized else sizes[0]
    return size, tuple(final.counters[len(others) :])


def weight_of(spec: Spec, final: Final) -> int:
    key = answer_key(spec, final)
    return spec.query.weight(key[0]) * final.multiplier if key and spec.query.regions.accepts(key[1]) else 0


@dataclass(frozen=True)
class Work:
    """A task names a window. It gives a row for each coefficient: its powers, then its value.
    For a goal by weight, a row is a weight and its count.

    If `by_vertex`, it gives limbs and counts by vertex instead: of whole copies, or else weighted by the task's seeds.
    Counts by edge take the same way. Where counts are by edge, signed or rounded, it gives 0 and a list of ints.
    """

    spec: Spec
    cover: Cover
    box: Box | None  # None if only whole copies matter
    by_vertex: bool = False
    planned: list[Decomposition] = field(default_factory=list)

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"planned": []}

    def solve(self, where: Plain, control: Control, keep: bool) -> Solved | None:
        """None if the window plainly holds no copy."""
        found = self._decomposition(where, control, keep)
        return None if found is None else Solved(self.spec, found, control, keep)

    def _decomposition(self, where: Plain, control: Control, keep: bool) -> Decomposition | None:
        host = self.cover.host(where)
        if self.box is None and not (self._has_all_colours(host) and self._has_forced_edges(host)):
            return None
        if (family := self.spec.query.family).unnumbered and host.n < family.fewest_vertices(family.sizes[0]):
            return None
        if self.planned:
            return self.planned[0]
        found = decompose(self.spec, host, control, keep, orders=self.cover.orders(where))
        if found is None:
            raise MemoryError("a window is too wide for its tables")
        return found

    def _has_all_colours(self, host: Host) -> bool:
        present = np.flatnonzero(np.bincount(host.colour)) if len(host.colour) else [0]
        return all(self.spec.query.rules.vertex[colour, present].any() for colour in common_colours(self.spec.query))

    def _has_forced_edges(self, host: Host) -> bool:
        query = self.spec.query
        return not query.forced or int(host.forced.sum()) == query.forced * (1 if query.directed else 2)

    def __call__(self, args: Plain, control: Control) -> Plain:
        where, *seeds = args
        if self.by_vertex:
            found = self._decomposition(where, control, keep=True)
            if found and found.dense and found.setting.dense:
                with suppress(Tangled):
                    weight = partial(self._weight_of_size, seeds)
                    return [0, found.setting.dense.spread(found.order, found.schedule, control, weight).tolist()]
            return self._count_by_vertex(Solved(self.spec, found, control, True), seeds, control) if found else []
        found = self._decomposition(where, control, keep=False)
        finals = count_finals(self.spec, found, control) if found else []
        if self.box is not None:
            return [[final.size, *final.counters, final.copies] for final in finals]
        if self.spec.query.goal in WEIGHT_GOALS:
            return [[final.weight, final.copies * weight_of(self.spec, final)] for final in finals if final.copies]
        keyed = ((answer_key(self.spec, final), final) for final in finals)
        return [[key[0], *key[1], final.copies * final.multiplier] for key, final in keyed if key]

    def _weight_of_size(self, given: Plain, size: int) -> int:
        if self.box is None:
            return weight_of(self.spec, Final(0, 0, size, [], 1))
        limbs, by_monomial = given
        return int(by_monomial[self.box.number([size])] % (1 << 64 * limbs))

    def _count_by_vertex(self, solved: Solved, given: Plain, control: Control) -> Plain:
        query, weighing, host = self.spec.query, self.spec.weighing, solved.setting.host
        if self.box is None:
            seeds = [weight_of(self.spec, final) * (-1 if final.copies < 0 else 1) for final in solved.finals]
            most = sum(seed * final.copies for seed, final in zip(seeds, solved.finals, strict=True))
            limbs = ROUNDED_WORDS if weighing.rounded else limbs_for(most << weighing.signed)
        else:
            limbs, by_monomial = given
            seeds = [by_monomial[self.box.number([final.size, *final.counters])] for final in solved.finals]
        parts = self.spec.parts(solved.setting) if query.goal == BY_EDGE else None
        seed_words = to_rounded(seeds) if weighing.rounded else to_words(seeds, limbs)
        words = solved.outcome.by_vertex(control, seed_words, limbs, len(parts or ()))
        if parts is None and not weighing.rounded and not weighing.signed:
            return [limbs, words]
        counts = weighing.read(words if parts is None else words[host.n * limbs :], limbs)
        if weighing.signed:
            counts = signed(counts, limbs)
        if parts is not None:
            counts = parts.spread(counts, len(host.target))
            counts = counts if query.directed else counts + counts[host.opposite]
        return [0, counts.tolist()]


def counts_in(result: Plain) -> Wholes:
    """Of a task by vertex or by edge, whose window may hold a copy."""
    limbs, numbers = result
    return to_ints(numbers, limbs) if limbs else np.array(numbers, object)
