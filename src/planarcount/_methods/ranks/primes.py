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
    modulus = 1
    while len(primes) % LANES or not primes or modulus <= bound:
        primes.append(_prime_below(primes[-1] if primes else _LIMIT))
        modulus *= primes[-1]
    return primes


@cache
def _prime_below(limit: int) -> int:
    factors = np.arange(2, isqrt(limit) + 1)
    return next(number for number in range(limit - 1, 0, -1) if (number % factors).all())


def recovered(primes: Sequence[int], residues: Numbers, signed: bool = False) -> Numbers:
    """The least numbers, or if `signed` those nearest 0, that have these residues. Each prime has a row."""
    modulus = prod(primes)
    units = np.array([modulus // p * pow(modulus // p, -1, p) for p in primes], object)
    below_zero = modulus // 2 if signed else 0
    numbers: Numbers = (units @ residues + below_zero) % modulus - below_zero
    return numbers
