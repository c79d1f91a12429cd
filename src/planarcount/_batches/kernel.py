"""The numbers and arrays that `native/quick/` takes."""

from typing import NamedTuple

import numpy as np

from planarcount._arrays import Ints, Longs

MOST_VERTICES, MOST_EDGES = 512, 4096  # of a small host
MOST_CLASSES = 31  # of a pattern's vertices, and of its edges: each is a bit of an int32
# The steps that a host may take: some milliseconds, which is what the planned route would cost.
BUDGET = 2_000_000
BYTES_A_STEP = 64  # the most memory that a step can add

TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE, FIND, LIST = range(6)
BY_WEIGHT = LIST + 1  # follows from a list, so the kernel has no such goal
OTHER, PATHS, CYCLES, PACKINGS, TREES, CONNECTED = range(6)
GIVEN_UP, SEARCHED, SWEPT = range(3)
METHODS = ("", "search", "tables")  # that each route is the small form of
ADJACENT, APART, ABOVE, FIRST_KIND = range(4)
NO_FACTORS = np.zeros(0, np.int64)


class Form(NamedTuple):
    """The kernel's `Plan`."""

    goal: int
    shape: int
    low: int
    high: int
    induced: bool
    spanning: bool
    directed: bool
    searching: bool
    only: int
    kinds: int
    members: Ints
    steps: Ints
    tests: Ints
    credits: Ints
    weights: Longs


class Arrays(NamedTuple):
    """The kernel's `Hosts`."""

    first: Ints
    start: Ints
    target: Ints
    colours: Ints
    kinds: Ints
    factors: Longs = NO_FACTORS
