"""Integers of either sign to and from the kernels' limbs, in two's complement."""

import numpy as np

from planarcount._arrays import Wholes, Words
from planarcount._methods.limbs import limbs_for, to_ints, to_words


def signed_words(numbers: Wholes) -> tuple[Words, int]:
    """One number after another, and the limbs that each takes."""
    try:
        return numbers.astype(np.int64).view(np.uint64), 1
    except OverflowError:
        limbs = limbs_for(2 * int(np.abs(numbers).max()))
        return to_words(numbers.tolist(), limbs), limbs


def signed_ints(words: Words, limbs: int) -> Wholes:
    numbers = to_ints(words, limbs)
    numbers[words[limbs - 1 :: limbs] >= 1 << 63] -= 1 << 64 * limbs
    return numbers
