"""Runs a matrix under enough primes, and recovers whole numbers from their residues."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import fsum, log2, prod
from typing import TypeVar

import numpy as np

from planarcount._arrays import Ints
from planarcount._errors import LimitReached
from planarcount._job import Job, Plain, Task
from planarcount._methods.determinant.matrix import Matrix
from planarcount._methods.ranks.primes import LANES, descending_primes
from planarcount._native import Control

T = TypeVar("T")

BITS_A_RUN = 25 * LANES  # nearly
MOST_BITS = 40_000_000  # all the primes together have 48 million
_FEW_RESIDUES = 2000  # beyond these, a product of matrices beats a loop over Python's integers
# Residues times limbs of 16 bits, summed over so many primes, are exact in doubles.
_EXACT_TERMS = 1 << 12
_CELLS_AT_ONCE = 1 << 17  # of that product, so that it stays in the cache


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
    """For each prime the number that is 1 under it and 0 under the others; and their product."""
    modulus = prod(primes)
    others = (modulus // p for p in primes)
    return [other * pow(other % p, -1, p) for other, p in zip(others, primes, strict=True)], modulus


def recovered_rows(primes: list[int], table: Ints, control: Control) -> list[int]:
    """For each row of residues, the number nearest 0 that has them."""
    few = len(table) == 1 or table.size <= _FEW_RESIDUES
    numbers, modulus = (_prime_by_prime if few else _by_product)(primes, table, control)
    half = modulus // 2
    return [(number + half) % modulus - half for number in numbers]


def _prime_by_prime(primes: list[int], table: Ints, control: Control) -> tuple[list[int], int]:
    """Garner's algorithm."""
    numbers, modulus = [0] * len(table), 1
    for p, residues in zip(primes, table.T.tolist(), strict=True):
        control.check()
        inverse = pow(modulus % p, -1, p)
        numbers = [x + modulus * ((r - x % p) * inverse % p) for x, r in zip(numbers, residues, strict=True)]
        modulus *= p
    return numbers, modulus


def _by_product(primes: list[int], table: Ints, control: Control) -> tuple[list[int], int]:
    """Sums of the units, limb by limb. Every fourth of those sums makes a run of words without overlap."""
    units, modulus = units_of(primes)
    words = modulus.bit_length() // 64 + 1
    data = b"".join(unit.to_bytes(8 * words, "little") for unit in units)
    limbs = np.frombuffer(data, "<u2").reshape(len(primes), -1).astype(np.float64)
    numbers, rows = [], max(_CELLS_AT_ONCE // limbs.shape[1], 1)
    for first in range(0, len(table), rows):
        control.check()
        residues = (table[first : first + rows] % np.array(primes, np.int32)).astype(np.float64)
        sums = np.zeros((len(residues), limbs.shape[1]), np.int64)
        for at in range(0, len(primes), _EXACT_TERMS):
            sums += (residues[:, at : at + _EXACT_TERMS] @ limbs[at : at + _EXACT_TERMS]).astype(np.int64)
        for runs in np.ascontiguousarray(sums.reshape(-1, words, 4).transpose(0, 2, 1), "<i8"):
            numbers.append(sum(int.from_bytes(run.data, "little") << 16 * i for i, run in enumerate(runs)))
    return numbers, modulus
