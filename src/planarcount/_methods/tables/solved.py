"""Runs the engine on a decomposition, and reads the root's table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from planarcount._methods.limbs import to_ints
from planarcount._methods.tables.scoring import Decomposition
from planarcount._methods.tables.spec import Spec
from planarcount._native import Control, Outcome, Tangled


@dataclass(frozen=True, eq=False)
class Final:
    """One coefficient of the root's table."""

    state: int
    final: int  # -1 if the state is no copy
    size: int  # as the engine counts it
    counters: list[int]
    copies: int


class Solved:
    """The sparse engine's run on one host."""

    def __init__(self, spec: Spec, decomposition: Decomposition, control: Control, keep: bool) -> None:
        self.spec, self.setting = spec, decomposition.setting
        self.outcome = spec.run(self.setting, decomposition.order, decomposition.problem(spec, keep), control)
        self.finals = list(finals_of(spec, self.outcome))


def count_finals(spec: Spec, decomposition: Decomposition, control: Control) -> list[Final]:
    """The root's table alone, by the engine that the decomposition was chosen for."""
    dense = decomposition.setting.dense
    if dense and decomposition.dense:
        with suppress(Tangled):
            series = dense.run(decomposition.order, decomposition.schedule, control)
            return [Final(0, 0, size, [], copies) for size, copies in series.items()]
    return Solved(spec, decomposition, control, keep=False).finals


def finals_of(spec: Spec, outcome: Outcome) -> Iterator[Final]:
    finals, tallies, sizes, words, limbs = outcome.root()
    values = iter(to_ints(words, limbs).tolist())
    for state, (low, high) in enumerate(np.reshape(sizes, (-1, 2)).tolist()):
        counters = spec.counters.read(int(tallies[state]))
        for size in range(low, high + 1):
            yield Final(state, int(finals[state]), size, counters, next(values))
