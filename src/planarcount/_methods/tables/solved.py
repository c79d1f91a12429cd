"""Runs the engine on a decomposition, and reads the root's table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planarcount._methods.limbs import to_ints
from planarcount._methods.tables.scoring import Decomposition
from planarcount._methods.tables.spec import Spec
from planarcount._native import Control, Outcome


@dataclass(frozen=True, eq=False)
class Final:
    """One coefficient of the root's table."""

    state: int
    final: int  # -1 if the state is no copy
    size: int  # as the engine counts it
    counters: list[int]
    copies: int


class Solved:
    """The engine's run on one host."""

    def __init__(self, spec: Spec, decomposition: Decomposition, control: Control, keep: bool) -> None:
        self.spec, self.setting = spec, decomposition.setting
        self.outcome = spec.run(self.setting, decomposition.order, decomposition.problem(spec, keep), control)
        self.finals = list(finals_of(spec, self.outcome))


def finals_of(spec: Spec, outcome: Outcome) -> Iterator[Final]:
    finals, tallies, sizes, words, limbs = outcome.root()
    values = iter(to_ints(words, limbs).tolist())
    for state, (low, high) in enumerate(np.reshape(sizes, (-1, 2)).tolist()):
        counters = spec.counters.read(int(tallies[state]))
        for size in range(low, high + 1):
            yield Final(state, int(finals[state]), size, counters, next(values))
