"""Python integers to and from the kernels' runs of 64-bit limbs."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Words


def limbs_for(bound: int) -> int:
    """How many limbs hold every number from 0 to `bound`."""
    return max(1, -(-bound.bit_length() // 64))


def to_words(numbers: Iterable[int], limbs: int) -> Words:
    """Each number modulo 2 ** (64 * limbs), one after another."""
    mask = (1 << 64 * limbs) - 1
    data = b"".join((number & mask).to_bytes(8 * limbs, "little") for number in numbers)
    return np.frombuffer(data, "<u8").astype(np.uint64)


def to_ints(words: Words, limbs: int) -> NDArray[np.object_]:
    rows = np.asarray(words, np.uint64).reshape(-1, limbs)
    if not rows[:, 1:].any():
        return rows[:, 0].astype(object)
    data, step = rows.astype("<u8").tobytes(), 8 * limbs
    return np.array([int.from_bytes(data[at : at + step], "little") for at in range(0, len(data), step)], object)


def signed(numbers: NDArray[np.object_], limbs: int) -> NDArray[np.object_]:
    """Reads the top bit as a sign."""
    return np.asarray(numbers - (numbers >> 64 * limbs - 1 << 64 * limbs), object)


def sum_of(words: Words, limbs: int) -> int:
    """The sum of fewer than 2 ** 32 numbers."""
    halves = words.astype("<u8", copy=False).view("<u4").reshape(-1, 2 * limbs).sum(axis=0, dtype=np.uint64)
    return sum(half << 32 * i for i, half in enumerate(halves.tolist()))


def sparse(words: Words, limbs: int) -> list[NDArray[np.integer]]:
    """The places of the numbers that are not zero, and those numbers."""
    rows = words.reshape(-1, limbs)
    present = rows[:, 0] != 0
    for i in range(1, limbs):
        present |= rows[:, i] != 0
    places = np.flatnonzero(present)
    return [places, rows[places].ravel()]
