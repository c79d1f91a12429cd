"""Runs the engine on a decomposition, and reads the root's table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from planarcount._methods.limbs import signed, to_ints
from planarcount._methods.tables.counters import SIGN_BIT
from planarcount._methods.tables.scoring import Decomposition, scored
from planarcount._methods.tables.spec import Core, Spec
from planarcount._native import Control, Outcome, Tangled


@dataclass(frozen=True, eq=False)
class Final:
    """One coefficient of the root's table."""

    state: int
    final: int  # -1 if the state is no copy
    size: int  # as the engine counts it
    counters: list[int]
    copies: int  # with its sign
    place: int = 0  # in the state's series
    weight: int = 0
    multiplier: int = 1  # of each copy, for the query's divisors


class Solved:
    """The sparse engine's run on one host."""

    def __init__(self, spec: Spec, decomposition: Decomposition, control: Control, keep: bool) -> None:
        decomposition = _unfolded(spec, decomposition, control, keep)
        self.spec, self.setting = spec, decomposition.setting
        if decomposition.first_pass:
            self.outcome = decomposition.first_pass.pop()
        else:
            self.outcome = spec.run(self.setting, decomposition.order, decomposition.problem(spec, keep), control)
        if spec.weighing.surveyed:
            self.outcome.fill(control)
        self.nodes = len(decomposition.cost.shares)
        self.finals = list(finals_of(spec, self.outcome))


def _unfolded(spec: Spec, found: Decomposition, control: Control, keep: bool) -> Decomposition:
    core = found.setting
    if not isinstance(core, Core):
        return found
    whole = scored(core.whole, spec.model(core.host), core.unfolded(found.order), spec.most_width, keep, control)
    if whole is None:
        raise MemoryError("a window is too wide for its tables")
    return whole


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
    weighing, offsets = spec.weighing, _long_weights(outcome, len(finals))
    values = iter(weighing.read(words, limbs).tolist())
    for state, (low, high) in enumerate(np.reshape(sizes, (-1, 2)).tolist()):
        tally = int(tallies[state])
        counters, sign = spec.counters.read(tally), -1 if weighing.signed and tally >> SIGN_BIT else 1
        final, multiplier = int(finals[state]), spec.counters.multiplier(tally, spec.query.divisors)
        for place in range(low, high + 1):
            size, weight = (spec.counters.size_in(tally), place + offsets[state]) if weighing.weighed else (place, 0)
            copies = sign * next(values)
            yield Final(state, final, size, counters, copies, place, weight * weighing.direction, multiplier)


def _long_weights(outcome: Outcome, states: int) -> list[int]:
    """For each state of the root; 0 if its weights are in its row."""
    words = outcome.long_weights()
    if not len(words):
        return [0] * states
    limbs = len(words) // states
    return list(signed(to_ints(words, limbs), limbs))
