"""What a run is to find. See native/ranks/totals.hpp and marginals.hpp."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planarcount import _native
from planarcount._arrays import Longs, ints
from planarcount._methods.ranks.primes import LANES
from planarcount._methods.ranks.rules import FUTURE, PAST, Marks
from planarcount._native import Meeting, Train


class Targets(ABC):
    """Residues have a column for each prime."""

    marks: Marks

    @abstractmethod
    def order(self, side: int) -> int: ...

    @property
    @abstractmethod
    def level(self) -> float:
        """One order for both trains, by which their work grows."""

    @abstractmethod
    def lowered(self, level: int) -> "Targets":
        """Like targets for a trial."""

    @abstractmethod
    def meeting(self, past: Train, future: Train) -> Meeting: ...

    def kept(self, residues: Longs, primes: Sequence[int]) -> Longs:
        """What is needed of a stretch's."""
        return residues

    @abstractmethod
    def joined(self, parts: list[Longs], primes: Sequence[int]) -> Longs:
        """From those of successive parts of the sweep."""


@dataclass(frozen=True)
class Totals(Targets):
    """The powers of past and future whose coefficients are wanted. The residues have a row for each."""

    powers: Sequence[tuple[int, int]]
    marks = Marks()

    @staticmethod
    def of(totals: Sequence[int]) -> "Totals":
        """For each total one split. The largest is split evenly, as the ranks grow with the larger part."""
        future = max(totals, default=0) // 2
        return Totals([(max(total - future, 0), min(total, future)) for total in totals])

    def order(self, side: int) -> int:
        return max((powers[side] for powers in self.powers), default=0)

    @property
    def level(self) -> float:
        return (self.order(PAST) + self.order(FUTURE)) / 2

    def lowered(self, level: int) -> "Totals":
        return Totals.of(range(2 * level + 1)[-len(self.powers) :]) if self.powers else self

    def meeting(self, past: Train, future: Train) -> Meeting:
        return _native.meet_for_totals(past, future, ints(self.powers))

    def joined(self, parts: list[Longs], primes: Sequence[int]) -> Longs:
        summed: Longs = sum(filter(len, parts), np.zeros((len(self.powers), LANES), np.int64)) % np.array(primes)
        return summed


@dataclass(frozen=True)
class Marginals(Targets):
    """For each event, a row for each of these powers. With `weights`, just one for their weighted sum."""

    marks: Marks
    powers: range
    weights: Sequence[int] | None = None

    @property
    def rows(self) -> int:
        """For each event."""
        return 1 if self.weights else len(self.powers)

    def order(self, side: int) -> int:
        return max(self.powers[-1] - self.marks.paid_beyond[side], 0)

    @property
    def level(self) -> float:
        return max(self.order(PAST), self.order(FUTURE))

    def lowered(self, level: int) -> "Marginals":
        powers = range(level + min(self.marks.paid_beyond) + 1)[-len(self.powers) :]
        return replace(self, powers=powers, weights=[1] * len(powers))

    def meeting(self, past: Train, future: Train) -> Meeting:
        return _native.meet_for_marginals(past, future, self.powers[0], self.powers[-1])

    def kept(self, residues: Longs, primes: Sequence[int]) -> Longs:
        if not self.weights:
            return residues
        factors = np.array([[weight % p for p in primes] for weight in self.weights], np.int64)
        summed: Longs = (residues.reshape(-1, len(factors), LANES) * factors).sum(axis=1) % np.array(primes)
        return summed

    def joined(self, parts: list[Longs], primes: Sequence[int]) -> Longs:
        return np.concatenate([np.zeros((0, LANES), np.int64), *parts])
