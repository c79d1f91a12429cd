"""What a spec offers if it can run on dense tables."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints, Wholes
from planarcount._native import Control

T = TypeVar("T")

MOST_LAYERS = 56  # a machine's sets of layers are bits of a word, and its open strands take two bits each
MOST_STATE_BITS = 32  # ranks have so many
_LIVE_TABLES = 1.3  # the peak, in largest tables: what is written takes the place of what has been read, a little late


@dataclass(frozen=True)
class DenseCost:
    seconds: float
    memory: float


class Dense(ABC):
    """One host or window. The tables have no tallies."""

    @abstractmethod
    def cost(self, order: Ints, schedule: _native.Schedule, control: Control) -> DenseCost | None:
        """None if the tables would be too wide."""

    @abstractmethod
    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        """The copies by size, as the spec's counters have it. Raises `Tangled` if the states do not suit."""

    @property
    def goes_back(self) -> bool:
        """Whether it is asked for `spread`, which its cost then includes."""
        return False

    def spread(self, order: Ints, schedule: _native.Schedule, control: Control, weight: Callable[[int], int]) -> Wholes:
        """The counts by vertex or by slot, where a copy counts as the weight of its size. May raise `Tangled`."""
        raise _native.Tangled


def limbs_of(bits: Floats) -> Floats:
    return np.floor(bits / _native.DENSE_LIMB_BITS) + 1


def summing_seconds(states: Floats, words: Floats) -> Floats:
    """For steps whose values have so many words."""
    return states * (_rates.DENSE_STATE_SECONDS + _rates.DENSE_WORD_SECONDS * words)


def multiplying_seconds(products: Floats, limb_products: Floats) -> float:
    return float((products * (_rates.DENSE_PRODUCT_SECONDS + _rates.DENSE_LIMB_PRODUCT_SECONDS * limb_products)).sum())


def total_cost(seconds: float, states: Floats, words: Floats) -> DenseCost:
    """Adds what the largest tables cost."""
    return with_memory(seconds, _LIVE_TABLES * 8 * float((states * words).max(initial=0)))


def with_memory(seconds: float, memory: float) -> DenseCost:
    return DenseCost(seconds + _rates.DENSE_FRESH_BYTE_SECONDS * memory, memory)


def with_progress(steps: Iterable[T], weights: list[float], control: Control) -> Iterator[T]:
    total, done = sum(weights), 0.0
    for step, weight in zip(steps, weights, strict=True):
        yield step
        done += weight
        control.progress = done / total
