"""A block of a matrix's inverse under many primes, kept up to date as a sampler decides on one edge after another."""

from collections import defaultdict
from collections.abc import Sequence
from operator import mul
from random import Random

import numpy as np

from planarcount._arrays import Ints, Longs, ints
from planarcount._job import InlineRun, Run
from planarcount._methods.determinant.matrix import Form, Matrix, Sketch
from planarcount._methods.determinant.remainders import BITS_A_RUN, enough_primes, recovered_rows, residue_job, units_of
from planarcount._methods.ranks.primes import LANES
from planarcount._samplers import draw_places

# Of a block under all its primes. So it has under 2^12 rows, and their products of residues add up within 63 bits.
_MOST_CELLS = 1 << 23
_BYTES_A_CELL = 40  # the block, the two sides of its corrections, and copies on the way
_LINES_A_SEPARATOR = 2  # the rows of a block, with those of its neighbours
_SHARED_RUNS = 16  # fewer are not worth handing to the workers


def most_places(bits: int) -> int:
    """How many a block may have, for a count of so many bits."""
    return _MOST_CELLS // (LANES * (bits // BITS_A_RUN + 1))


def block_bytes(matrix: Sketch) -> float:
    """A separator is about as long as the largest front."""
    places = (_LINES_A_SEPARATOR * matrix.width) ** 2
    return _BYTES_A_CELL * _MOST_CELLS * min(1, places / most_places(matrix.bits))


def inverse_block(form: Form, rows: Ints, columns: Ints, run: Run) -> tuple[int, list[int], Longs]:
    """The count, which must be positive; primes that do not divide it, and whose product is larger; and for each of
    them the cofactors in these lines, over the count."""
    last = ints(np.unique(form.vertex[np.append(rows, columns)]))
    matrix = Matrix(form.with_block(rows, columns), len(form.values), run.control, last)

    def finish(primes: list[int], table: Ints) -> tuple[int, list[int], Longs]:
        (count,) = recovered_rows(primes, table[:1], run.control)
        enough = enough_primes(primes, count)
        primes = primes[:enough]
        inverses = np.array([pow(count % p, -1, p) for p in primes])
        block = np.ascontiguousarray(table[1:, :enough].T) * inverses[:, None] % np.array(primes)[:, None]
        return count, primes, block.reshape(-1, len(rows), len(columns))

    runner = run if form.bits > _SHARED_RUNS * BITS_A_RUN else InlineRun(run.control, run.memory)
    return runner.execute(residue_job(matrix, form.bits + 1, 1, finish, regular=True))


class Inverse:
    """A block, less its first `depth` corrections of rank one. Lowering `depth` undoes the later ones.

    All arrays have a row for each prime.
    """

    def __init__(self, primes: list[int], block: Longs, most_depth: int) -> None:
        self._primes, self._block = primes, block
        self.moduli = np.array(primes)[:, None]
        self._units, self._modulus = units_of(primes)
        self._columns = np.empty((len(primes), most_depth, block.shape[1]), np.int64)
        self._rows = np.empty((len(primes), most_depth, block.shape[2]), np.int64)
        self.depth = 0

    def row(self, i: int) -> Longs:
        return self._corrected(self._block[:, i], self._columns[:, : self.depth, i], self._rows)

    def column(self, j: int) -> Longs:
        return self._corrected(self._block[:, :, j], self._rows[:, : self.depth, j], self._columns)

    def _corrected(self, line: Longs, weights: Longs, lines: Longs) -> Longs:
        corrected: Longs = (line - np.einsum("pd,pdk->pk", weights, lines[:, : self.depth])) % self.moduli
        return corrected

    def subtract(self, column: Longs, row: Longs, above: int, below: int) -> None:
        """Takes off their product, times this fraction."""
        fraction = np.array([above * pow(below, -1, p) % p for p in self._primes])
        self._columns[:, self.depth] = column
        self._rows[:, self.depth] = row * fraction[:, None] % self.moduli
        self.depth += 1

    def can_divide(self, number: int) -> bool:
        return all(number % p for p in self._primes)

    def counts(self, shares: Longs, count: int) -> list[int]:
        """For each column of shares, that share of the count. It must be a whole number from 0 up to the count."""
        return [sum(map(mul, self._units, share)) * count % self._modulus for share in shares.T.tolist()]


def parted(rng: Random, weights: Sequence[int], group: list[int]) -> list[tuple[int, list[int]]]:
    """Each sample of the group draws a place by these weights. Those that agree go on together."""
    groups: dict[int, list[int]] = defaultdict(list)
    for sample, place in zip(group, draw_places(rng, weights, len(group)), strict=True):
        groups[place].append(sample)
    return list(groups.items())
