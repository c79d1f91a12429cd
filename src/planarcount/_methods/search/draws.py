"""Uniform draws among copies that are numbered part by part."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def drawn(
    rng: Random, starts: list[int], number: int, select: Callable[[dict[int, list[int]]], Sequence[T]]
) -> list[T]:
    """`starts` has the copies before each part, and then all. `select` gives those at some parts' ascending indices."""
    if not starts[-1] or not number:
        return []
    indices = [rng.randrange(starts[-1]) for _ in range(number)]
    turns = sorted(range(number), key=indices.__getitem__)
    wanted: dict[int, list[int]] = defaultdict(list)
    for turn in turns:
        part = bisect_right(starts, indices[turn]) - 1
        wanted[part].append(indices[turn] - starts[part])
    found = dict(zip(turns, select(wanted), strict=True))
    return [found[turn] for turn in range(number)]
