"""The primes that the engine works under, and the way back from residues to whole numbers."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import isqrt, prod

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.object_]  # of Python ints

LANES = 4  # the engine takes so many primes in one run, at the cost of one
_LIMIT = 1 << 25  # see native/ranks/residues.hpp
_SEGMENT = 1 << 13  # numbers that are sieved together; more than the largest divisor that is tried


def primes_above(bound: int) -> list[int]:
    """The largest primes, in whole runs, until their product passes the bound."""
    primes: list[int] = []
    modulus, supply = 1, descending_primes()
    while len(primes) % LANES or not primes or modulus <= bound:
        primes.append(next(supply))
        modulus *= primes[-1]
    return primes


def descending_primes() -> Iterator[int]:
    """Those that the engine can take, from the largest down."""
    for end in range(_LIMIT, _SEGMENT, -_SEGMENT):
        yield from _primes_in_segment(end)


@cache
def _primes_in_segment(end: int) -> list[int]:
    """A sieve, whose place i stands for end - 1 - i."""
    divisors = np.arange(3, isqrt(end) + 1, 2)
    multiples = _SEGMENT // divisors + 1
    steps = np.arange(multiples.sum()) - np.repeat(np.cumsum(multiples) - multiples, multiples)
    places = np.repeat((end - 1) % divisors, multiples) + steps * np.repeat(divisors, multiples)
    is_prime = np.arange(_SEGMENT) % 2 == 0
    is_prime[places[places < _SEGMENT]] = False
    primes: list[int] = (end - 1 - np.flatnonzero(is_prime)).tolist()
    return primes


def recovered(primes: Sequence[int], residues: Numbers, signed: bool = False) -> Numbers:
    """The least numbers, or if `signed` those nearest 0, that have these residues. Each prime has a row."""
    modulus = prod(primes)
    units = np.array([modulus // p * pow(modulus // p, -1, p) for p in primes], object)
    below_zero = modulus // 2 if signed else 0
    numbers: Numbers = (units @ residues + below_zero) % modulus - below_zero
    return numbers
