"""What one task of `tables` does: solve a window."""

from dataclasses import dataclass, field

import numpy as np

from planarcount._host import Host
from planarcount._job import Plain
from planarcount._methods.limbs import limbs_for, to_words
from planarcount._methods.series import Box
from planarcount._methods.tables.counters import common_colours
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.scoring import Decomposition
from planarcount._methods.tables.solved import Final, Solved, count_finals
from planarcount._methods.tables.spec import Spec
from planarcount._methods.tables.windows import Cover
from planarcount._native import Control


def answer_key(spec: Spec, final: Final) -> tuple[int, tuple[int, ...]] | None:
    """A coefficient's size and region counts, if it counts whole copies."""
    counters = spec.counters
    others = counters.type_counts[1:].tolist()
    if final.final < 0 or final.size < counters.low or final.counters[: len(others)] != others:
        return None
    size = final.size + spec.shift if counters.sized else spec.query.family.sizes[0]
    return size, tuple(final.counters[len(others) :])


def weight_of(spec: Spec, final: Final) -> int:
    key = answer_key(spec, final)
    return spec.query.weight(key[0]) if key and spec.query.regions.accepts(key[1]) else 0


@dataclass(frozen=True)
class Work:
    """A task names a window. It gives a row for each coefficient: its powers, then its value.

    If `by_vertex`, it gives limbs and counts by vertex instead: of whole copies, or else weighted by the task's seeds.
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
        if self.box is None and not self._has_all_colours(host):
            return None
        if self.planned:
            return self.planned[0]
        found = decompose(self.spec, host, control, keep, orders=self.cover.orders(where))
        if found is None:
            raise MemoryError("a window is too wide for its tables")
        return found

    def _has_all_colours(self, host: Host) -> bool:
        present = np.unique(host.colour) if len(host.colour) else [0]
        return all(self.spec.query.rules.vertex[colour, present].any() for colour in common_colours(self.spec.query))

    def __call__(self, args: Plain, control: Control) -> Plain:
        where, *seeds = args
        if self.by_vertex:
            solved = self.solve(where, control, keep=True)
            return self._count_by_vertex(solved, seeds, control) if solved else []
        found = self._decomposition(where, control, keep=False)
        finals = count_finals(self.spec, found, control) if found else []
        if self.box is not None:
            return [[final.size, *final.counters, final.copies] for final in finals]
        return [[key[0], *key[1], final.copies] for final in finals if (key := answer_key(self.spec, final))]

    def _count_by_vertex(self, solved: Solved, given: Plain, control: Control) -> Plain:
        if self.box is None:
            seeds = [weight_of(self.spec, final) for final in solved.finals]
            limbs = limbs_for(sum(seed * final.copies for seed, final in zip(seeds, solved.finals, strict=True)))
        else:
            limbs, by_monomial = given
            seeds = [by_monomial[self.box.number([final.size, *final.counters])] for final in solved.finals]
        return [limbs, solved.outcome.by_vertex(control, to_words(seeds, limbs), limbs)]
