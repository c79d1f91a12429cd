"""The tasks of `ranks`. Each is one run of the engine, under four primes, on a window."""

from dataclasses import dataclass

import numpy as np

from planarcount._job import Plain, Task
from planarcount._methods.ranks.network import Network
from planarcount._methods.ranks.planning import RanksRecipe, model_for, sweeps_for, windows_for
from planarcount._methods.ranks.primes import LANES, Numbers, recovered
from planarcount._methods.ranks.program import Program, compile_sweep
from planarcount._methods.ranks.rules import Marks
from planarcount._methods.ranks.sweeps import Sweep
from planarcount._methods.series import Box, Series
from planarcount._methods.tables.windows import Layers
from planarcount._native import Control
from planarcount._query import Query


@dataclass(frozen=True)
class Runs:
    network: Network
    sweep: Sweep
    layers: Layers | None

    @staticmethod
    def of(query: Query, recipe: RanksRecipe, control: Control) -> "Runs":
        network = model_for(query, control).network
        return Runs(network, sweeps_for(query, control).named(recipe["sweep"], control), windows_for(network, recipe))

    def tasks(self, primes: list[int]) -> tuple[list[Task], list[int]]:
        """The tasks come window by window. The second list has each window's sign."""
        windows = self.layers.signed() if self.layers else [([], 1)]
        tasks = []
        for where, _ in windows:
            cost = self.layers.size(where) if self.layers else 1
            for i in range(0, len(primes), LANES):
                tasks.append(Task("-".join(map(str, [primes[i], *where])), [primes[i : i + LANES], where], cost))
        return tasks, [sign for _, sign in windows]

    def program(self, where: Plain, marks: Marks, control: Control) -> Program:
        sweep = self.sweep
        if self.layers:
            kept = np.zeros(self.network.graph.n, bool)
            kept[self.layers.vertices(where)] = True
            sweep = sweep.within(kept)
        return compile_sweep(self.network, sweep, marks, control)


def by_window(results: list[Plain], windows: int) -> list[Numbers]:
    """For each window, a row of residues for each prime."""
    runs = len(results) // windows
    return [np.hstack(results[i : i + runs]).T.astype(object) for i in range(0, len(results), runs)]


def signed_sum(windows: list[Numbers], signs: list[int]) -> Numbers:
    return np.tensordot(np.array(signs, object), np.array(windows), 1)


def through_power_sums(results: list[Plain], signs: list[int], primes: list[int], signed: bool) -> Series:
    """The counting series, from each task's residues of it. They begin with 1, unless the pinned components clash."""
    windows = by_window(results, len(signs))
    box = Box([len(results[0]) - 1], 1)
    if not results[0][0][0]:
        return [0] * box.size
    # The power sums alternate in sign.
    alternating = np.array([(-1) ** (power + 1) for power in range(box.size)], object)
    sums = signed_sum([np.array([box.power_sums(list(row)) for row in own], object) for own in windows], signs)
    return box.from_power_sums((recovered(primes, sums * alternating, signed) * alternating).tolist())
