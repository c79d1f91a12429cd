"""The `ranks` method: what it offers, and its jobs. A task is one run of the engine, under four primes, on a window."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from planarcount._arrays import Longs
from planarcount._extras import Extra
from planarcount._goals import BY_SIZE, BY_VERTEX, TOTAL, ByVertex, Counted
from planarcount._job import Job, Plain, Task
from planarcount._methods.base import Offer
from planarcount._methods.ranks.meeting import Targets, residues_for
from planarcount._methods.ranks.network import Network
from planarcount._methods.ranks.planning import (
    RanksRecipe,
    model_for,
    paid_sizes,
    propose,
    sweeps_for,
    targets_for,
    windows_for,
)
from planarcount._methods.ranks.primes import LANES, Numbers, recovered
from planarcount._methods.ranks.program import compile_sweep
from planarcount._methods.ranks.sweeps import Sweep
from planarcount._methods.series import Box, Series
from planarcount._methods.tables.windows import Layers
from planarcount._native import Control
from planarcount._query import Query


def offers() -> list[Offer]:
    handles = Extra.FACTORS | Extra.SIGNS
    return [
        Offer(TOTAL, propose, _counting_job, handles),
        Offer(BY_SIZE, propose, _counting_job, handles),
        Offer(BY_VERTEX, partial(propose, by_vertex=True), _by_vertex_job, handles),
    ]


@dataclass(frozen=True)
class _Work:
    """A task gives a column of residues for each of its primes: a row for each size, or for each host vertex."""

    network: Network
    sweep: Sweep
    targets: Targets
    layers: Layers | None
    host_vertices: int

    def __call__(self, args: Plain, control: Control) -> Longs:
        primes, where = args
        network, sweep, by_vertex = self.network, self.sweep, self.targets.weights is not None
        if self.layers:
            kept = np.zeros(network.graph.n, bool)
            kept[self.layers.vertices(where)] = True
            sweep = sweep.within(kept)
        program = compile_sweep(network, sweep, by_vertex, control)
        residues = residues_for(program, self.targets, primes, control)
        if not by_vertex:
            return residues
        in_host = program.events < len(network.owners)
        spread = np.zeros((self.host_vertices, len(primes)), np.int64)
        spread[network.owners[program.events[in_host]]] = residues[in_host]
        return spread


def _tasks(query: Query, recipe: RanksRecipe, control: Control, by_vertex: bool) -> tuple[_Work, list[Task], list[int]]:
    """The tasks come window by window. The last list has each window's sign."""
    network, primes = model_for(query, control).network, recipe["primes"]
    layers = windows_for(network, recipe)
    targets = targets_for(query, network, recipe["power_sums"], by_vertex)
    work = _Work(network, sweeps_for(query, control).named(recipe["sweep"], control), targets, layers, query.host.n)
    windows = layers.signed() if layers else [([], 1)]
    tasks = [
        Task(
            "-".join(map(str, [primes[i], *where])), [primes[i : i + LANES], where], layers.size(where) if layers else 1
        )
        for where, _ in windows
        for i in range(0, len(primes), LANES)
    ]
    return work, tasks, [sign for _, sign in windows]


def _by_window(results: list[Plain], windows: int) -> list[Numbers]:
    """For each window, a row of residues for each prime."""
    runs = len(results) // windows
    return [np.hstack(results[i : i + runs]).T.astype(object) for i in range(0, len(results), runs)]


def _signed_sum(windows: list[Numbers], signs: list[int]) -> Numbers:
    return np.tensordot(np.array(signs, object), np.array(windows), 1)


def _counting_job(query: Query, recipe: RanksRecipe, control: Control) -> Job[Counted]:
    work, tasks, signs = _tasks(query, recipe, control, by_vertex=False)
    network, primes = work.network, recipe["primes"]
    paid, signed = paid_sizes(query, network, recipe["power_sums"]), Extra.SIGNS in query.extras

    def combine(results: list[Plain]) -> Counted:
        windows = _by_window(results, len(signs))
        if recipe["power_sums"]:
            counts = dict(enumerate(_through_power_sums(windows, signs, primes, network.shift, signed)))
        else:
            residues = _signed_sum(windows, signs)
            counts = {0: int(not network.required.any())}
            counts |= {
                size - network.shift: count
                for size, count in zip(paid, recovered(primes, residues, signed), strict=True)
            }
        # Each region is one that a copy has none of, or all of.
        inside = query.regions.high
        return Counted({(size, inside): counts[size] for size in query.family.sizes})

    return Job(work, tasks, combine)


def _through_power_sums(
    windows: list[Numbers], signs: list[int], primes: list[int], shift: int, signed: bool
) -> Series:
    """The counting series, from each window's residues of it. They lack its constant term 1, unless that is shifted."""
    series = [[[1, *row] if not shift else list(row) for row in window] for window in windows]
    box = Box([len(series[0][0]) - 1], 1)
    if not series[0][0][0]:  # the pinned components clash
        return [0] * box.size
    # The power sums alternate in sign.
    alternating = np.array([(-1) ** (power + 1) for power in range(box.size)], object)
    sums = _signed_sum([np.array([box.power_sums(row) for row in own], object) for own in series], signs)
    return box.from_power_sums((recovered(primes, sums * alternating, signed) * alternating).tolist())


def _by_vertex_job(query: Query, recipe: RanksRecipe, control: Control) -> Job[ByVertex]:
    work, tasks, _ = _tasks(query, recipe, control, by_vertex=True)
    possible, signed = query.regions.accepts(query.regions.high), Extra.SIGNS in query.extras
    return Job(work, tasks, lambda results: recovered(recipe["primes"], _by_window(results, 1)[0], signed) * possible)
