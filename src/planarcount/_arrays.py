"""Names for the array types that the kernels take, and a few helpers on them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Words = NDArray[np.uint64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Wholes = NDArray[Any]  # int64, or Python ints


def ints(values: ArrayLike) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int32)


def offsets(lengths: ArrayLike) -> Ints:
    """Where each of some consecutive rows starts, and where the last one ends."""
    return ints(np.concatenate(([0], np.cumsum(lengths, dtype=np.int64))))


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As `np.unique`, whose first call imports `numpy.ma`. That takes longer than many whole counts.

    >>> distinct(np.array([3, 1, 3])).tolist(), distinct(ints([])).tolist()
    ([1, 3], [])
    """
    ordered = np.sort(values, axis=None)
    is_first = np.ones(len(ordered), bool)
    is_first[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_first]
