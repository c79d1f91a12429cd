"""Python's numbers to and from dense tables. See native/dense/values.hpp."""

from collections.abc import Sequence
from math import frexp, ldexp

import numpy as np

from planarcount import _native
from planarcount._arrays import Words

Ratio = tuple[int, int]  # above and below
Binary = tuple[int, int]  # a whole number, and the power of 2 by which it is multiplied

_LIMB_BYTES = _native.DENSE_LIMB_BITS // 8
_DOUBLE_BITS = 53
_ROUNDED_BITS = 2 * (_DOUBLE_BITS - 1)
_MOST_SPREAD = 800  # bits between the least and the greatest number in a rounded table; doubles have little more


def table_of(ratios: Sequence[Ratio], rounded: bool, low: int = 0, coefficients: int = 1) -> _native.DenseTable:
    """Each state has so many of these. Unless they are to be rounded, all have 1 below."""
    if rounded:
        doubles, exponent = _doubles(ratios)
        return _native.dense_table(np.array(doubles).view(np.uint64), low, coefficients, 2, True, exponent)
    shifts = range(0, max(ratios)[0].bit_length() or 1, _native.DENSE_LIMB_BITS)
    mask = (1 << _native.DENSE_LIMB_BITS) - 1
    words = np.array([above >> shift & mask for above, _ in ratios for shift in shifts], np.uint64)
    return _native.dense_table(words, low, coefficients, len(shifts), False, 0)


def _doubles(ratios: Sequence[Ratio]) -> tuple[list[float], int]:
    """Two for each, and the power of 2 that they all share."""
    greatest = max((above.bit_length() - below.bit_length() for above, below in ratios if above), default=0)
    doubles = []
    for above, below in ratios:
        own = above.bit_length() - below.bit_length() if above else greatest
        if greatest - own > _MOST_SPREAD:
            raise _native.Tangled
        power = own - _ROUNDED_BITS
        whole = (above << max(-power, 0)) // (below << max(power, 0))
        leading = float(whole)
        doubles += [ldexp(leading, power - greatest), ldexp(whole - int(leading), power - greatest)]
    return doubles, greatest


def numbers_in(table: _native.DenseTable, rounded: bool) -> tuple[int, list[Binary]]:
    """The size of a state's first coefficient, and all the coefficients, state by state."""
    low, limbs, words, exponent = table.values()
    if rounded:
        return low, [_binary(leading, rest, exponent) for leading, rest in words.view(float).reshape(-1, 2).tolist()]
    return low, [(number, 0) for number in _wholes(words, limbs)]


def _wholes(words: Words, limbs: int) -> list[int]:
    """A word's last byte is a carry that has yet to go into the next limb."""
    cells = words.astype("<u8", copy=False).view(np.uint8).reshape(-1, 8)
    carries = np.zeros((len(cells), _LIMB_BYTES), np.uint8)
    carries[1:, 0] = cells[:-1, _LIMB_BYTES]
    own, carried, step = cells[:, :_LIMB_BYTES].tobytes(), carries.tobytes(), limbs * _LIMB_BYTES
    return [
        int.from_bytes(own[at : at + step], "little") + int.from_bytes(carried[at : at + step], "little")
        for at in range(0, len(own), step)
    ]


def _binary(leading: float, rest: float, exponent: int) -> Binary:
    power = frexp(leading)[1] - _ROUNDED_BITS
    return int(ldexp(leading, -power)) + int(ldexp(rest, -power)), power + exponent


def nearest(number: Binary, above: int = 1, below: int = 1) -> int:
    """The whole number nearest to this multiple of it."""
    whole, power = number
    return ((2 * whole * above << max(power, 0)) // below >> max(-power, 0)) + 1 >> 1
