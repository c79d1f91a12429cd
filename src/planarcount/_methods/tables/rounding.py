"""To and from the kernels' rounded numbers. See `Rounded` in native/tables/values/numbers.hpp."""

from collections.abc import Iterable

import numpy as np

from planarcount._arrays import Wholes, Words
from planarcount._methods.limbs import to_words

ROUNDED_WORDS = 2
_MANTISSA_BITS = 64


def to_rounded(numerators: Iterable[int], denominator: int = 1) -> Words:
    """None may be negative."""
    return to_words((word for above in numerators for word in _rounded(above, denominator)), 1)


def _rounded(above: int, below: int) -> tuple[int, int]:
    if not above:
        return 0, 0
    exponent = above.bit_length() - below.bit_length() - _MANTISSA_BITS
    while (mantissa := _nearest(above << max(-exponent, 0), below << max(exponent, 0))) >> _MANTISSA_BITS:
        exponent += 1
    return mantissa, exponent


def _nearest(above: int, below: int) -> int:
    return (2 * above + below) // (2 * below)


def from_rounded(words: Words, times: int) -> Wholes:
    """The ints nearest to so many times each number."""
    words = np.asarray(words, np.uint64)
    pairs = zip(words[::2].tolist(), words[1::2].astype(np.int64).tolist(), strict=True)
    doubled = (m * times << e + 1 if e >= 0 else m * times >> -e - 1 for m, e in pairs)
    return np.array([number + 1 >> 1 for number in doubled], object)
