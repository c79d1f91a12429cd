"""Runs a matrix under enough primes, and recovers whole numbers from their residues."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import fsum, log2, prod
from operator import mul
from typing import TypeVar

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints
from planarcount._errors import LimitReached
from planarcount._job import Job, Plain, Task
from planarcount._methods.determinant.matrix import Matrix
from planarcount._methods.ranks.primes import LANES, descending_primes
from planarcount._native import Control

T = TypeVar("T")

BITS_A_RUN = 25 * LANES  # nearly
MOST_BITS = 40_000_000  # all the primes together have 48 million
_FEW_RESIDUES = 2000  # beyond these, the kernel beats a loop over Python's integers
_PAIR_BITS = 50  # the kernel takes residues under the product of two primes
_RESIDUES_AT_ONCE = 1 << 16  # so that they stay in the cache
_LEAST_ROWS = 16  # at once, however long; they share a pass over the units


@dataclass(frozen=True)
class _Work:
    """A task's result has a column for each prime that it kept. That depends on the order, but the column does not."""

    matrix: Matrix
    regular: bool

    def __call__(self, primes: Plain, control: Control) -> Ints:
        runs = [self.matrix.residues(primes[at : at + LANES], control) for at in range(0, len(primes), LANES)]
        table = np.hstack(runs)
        return table[:, table[1] != 0] if self.regular else table


def residue_job(
    matrix: Matrix, bits: int, runs_a_task: int, finish: Callable[[list[int], Ints], T], regular: bool = False
) -> Job[T]:
    """`finish` gets primes whose product has more than so many bits, and the count's and derivatives' rows of residues.

    A prime that is given up is replaced by a further one. If `regular`, so is one that divides the count.
    """
    work = _Work(matrix, regular)

    def job(tables: list[Ints], lacking: float, used: int) -> Job[T]:
        fresh = _runs_for(lacking, islice(descending_primes(), used, None))
        step = LANES * runs_a_task
        batches = [fresh[at : at + step] for at in range(0, len(fresh), step)]

        def combine(results: list[Plain]) -> T | Job[T]:
            table = np.hstack(tables + results)
            kept = table[0].tolist()
            still_lacking = bits - fsum(map(log2, kept))
            return finish(kept, table[1:]) if still_lacking < 0 else job([table], still_lacking, used + len(fresh))

        return Job(work, [Task(f"{own[0]}-{own[-1]}", own, len(own)) for own in batches], combine)

    return job([], bits, 0)


def _runs_for(bits: float, supply: Iterator[int]) -> list[int]:
    primes: list[int] = []
    while bits >= 0:
        if len(run := list(islice(supply, LANES))) < LANES:
            raise LimitReached("the count has more digits than the method determinant has primes for")
        primes += run
        bits -= log2(prod(run))
    return primes


def units_of(primes: list[int]) -> tuple[list[int], int]:
    """For each prime, or product of primes, the number that is 1 under it and 0 under the others; and their product."""
    modulus = prod(primes)
    others = (modulus // p for p in primes)
    return [other * pow(other % p, -1, p) for other, p in zip(others, primes, strict=True)], modulus


def recovered_rows(primes: list[int], table: Ints, control: Control) -> list[int]:
    """For each row of residues, the number nearest 0 that has them."""
    few = len(table) == 1 or table.size <= _FEW_RESIDUES
    numbers, modulus = (_prime_by_prime if few else _by_units)(primes, table, control)
    half = modulus // 2
    least = (number % modulus for number in numbers)
    return [number - modulus if number > half else number for number in least]


def enough_primes(primes: list[int], bound: int) -> int:
    """How many of the first of them tell apart the numbers up to this bound, of either sign. At most all."""
    return min(int(np.searchsorted(np.cumsum(np.log2(primes)), bound.bit_length() + 2)) + 1, len(primes))


def _prime_by_prime(primes: list[int], table: Ints, control: Control) -> tuple[list[int], int]:
    """Garner's algorithm."""
    numbers, modulus = [0] * len(table), 1
    for p, residues in zip(primes, table.T.tolist(), strict=True):
        control.check()
        inverse = pow(modulus % p, -1, p)
        numbers = [x + modulus * ((r - x % p) * inverse % p) for x, r in zip(numbers, residues, strict=True)]
        modulus *= p
    return numbers, modulus


def _by_units(primes: list[int], table: Ints, control: Control) -> tuple[list[int], int]:
    """Each number is the sum of its residues times the units, and so may be far above the modulus."""
    odd = len(primes) % 2  # a modulus of 1 then fills the last pair
    firsts, seconds = primes[::2], primes[1::2] + [1] * odd
    inverses = np.array([pow(p, -1, q) for p, q in zip(firsts, seconds, strict=True)])
    units, modulus = units_of(list(map(mul, firsts, seconds)))
    size = 8 * (sum(units).bit_length() + _PAIR_BITS + 63 >> 6)
    by_unit = np.frombuffer(b"".join(unit.to_bytes(size, "little") for unit in units), "<u8").reshape(len(units), -1)
    by_word, p, q = np.ascontiguousarray(by_unit.T, np.uint64), np.array(firsts), np.array(seconds)
    numbers, rows = [], max(_RESIDUES_AT_ONCE // len(primes), _LEAST_ROWS)
    for first in range(0, len(table), rows):
        some = np.pad(table[first : first + rows], ((0, 0), (0, odd)))
        low = some[:, ::2] + p  # a residue may be negative
        paired = np.ascontiguousarray(low + (some[:, 1::2] - low) * inverses % q * p, np.uint64)
        data = _native.sums_of_units(control, paired, by_word).astype("<u8", copy=False).tobytes()
        numbers += [int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size)]
    return numbers, modulus
