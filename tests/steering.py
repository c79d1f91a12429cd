"""Steers `ranks` down ways that its planner would take only on large hosts, or never."""

from contextlib import ExitStack, contextmanager
from math import prod
from unittest.mock import patch

import numpy as np

from planarcount._arrays import ints
from planarcount._methods.ranks import meeting, planning
from planarcount._methods.ranks.primes import LANES
from planarcount._methods.ranks.sweeps import OUTWARD, Sweep, Sweeps
from planarcount._methods.ranks.tuning import Tuning

SMALL_PRIMES = [p for p in range(3, 2000) if all(p % q for q in range(2, p))]


def _random_sweep(sweeps):
    graph = sweeps.graph
    rng = np.random.default_rng(graph.m)
    order, places = ints(rng.permutation(graph.n)), ints(rng.permutation(graph.n))
    # A vertex's edges start beside it, in any order.
    spread = 4 * graph.n
    return Sweep(
        order, places * spread, ints(places[graph.sources()] * spread + rng.integers(spread, size=2 * graph.m))
    )


def _small_primes(bound):
    runs = next(runs for runs in range(1, 70) if prod(SMALL_PRIMES[: runs * LANES]) > bound)
    return SMALL_PRIMES[: runs * LANES]


def _only(name):
    return patch.object(Tuning, "_candidates", lambda _: [name])


STEERINGS = {
    "across": lambda: [_only("0.125")],
    "any-order": lambda: [_only(OUTWARD), patch.object(Sweeps, "outward", _random_sweep)],
    # With these, counts need several runs, power sums save some, and pivots vanish by chance.
    "small-primes": lambda: [patch.object(planning, "primes_above", _small_primes)],
    "windows": lambda: [
        patch.object(planning, "_LONG_RUN_SECONDS", -1),
        patch.object(planning, "_LEAST_STRIDE", 0.25),
    ],
    # Nothing of the future is kept, and every thread that there is gets a piece.
    "pieces": lambda: [patch.object(meeting, "MOST_KEPT_BYTES", 0), patch.object(meeting, "_LEAST_STRETCH", 1)],
}


@contextmanager
def steered(*names):
    with ExitStack() as stack:
        for name in names:
            for steering in STEERINGS[name]():
                stack.enter_context(steering)
        yield
