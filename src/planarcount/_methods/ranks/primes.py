"""The primes that the engine works under, and the way back from residues to whole numbers."""

from collections.abc import Sequence
from functools import cache
from math import isqrt, prod

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.object_]  # of Python ints

LANES = 4  # the engine takes so many primes in one run, at the cost of one
_LIMIT = 1 << 25  # see native/ranks/residues.hpp


def primes_above(bound: int) -> list[int]:
    """The largest primes, in whole runs, until their product passes the bound."""
    primes: list[int] = []
    while len(primes) % LANES or not primes or prod(primes) <= bound:
        primes.append(_prime_below(primes[-1] if primes else _LIMIT))
    return primes


@cache
def _prime_below(limit: int) -> int:
    factors = np.arange(2, isqrt(limit) + 1)
    return next(number for number in range(limit - 1, 0, -1) if (number % factors).all())


def recovered(primes: Sequence[int], residues: Numbers) -> Numbers:
    """The numbers from 0 to below the primes' product that have these rows of residues, one row for each prime."""
    modulus = prod(primes)
    units = np.array([modulus // p * pow(modulus // p, -1, p) for p in primes], object)
    numbers: Numbers = units @ residues % modulus
    return numbers
