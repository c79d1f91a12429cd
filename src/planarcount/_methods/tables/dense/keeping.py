"""Which tables to keep for the way back, and which to compute again."""

from bisect import bisect_right
from itertools import accumulate
from math import ceil, log2, sqrt
from typing import NamedTuple

from planarcount import _rates

_SHARE_OF_LIMIT = 0.5  # of the memory that is left; the sizes are estimates
_AMPLE_BYTES = 1 << 25  # so many are always taken; small tables cost more to compute again than their bytes say
_LEAST_TABLES = 3  # beside those that are kept: one from each pass, and what their steps overhang


class Demand(NamedTuple):
    """In bytes."""

    needed: float  # the tables that the way back reads
    written: float  # all the tables
    largest: float


def room_for(demand: Demand, memory: float) -> float:
    """The bytes to spend on tables, if there is so much memory. Fresh memory may well cost more than a second pass."""
    room = max(_AMPLE_BYTES, _room_for_one_level(demand.needed, demand.largest))
    second_pass = (_rates.DENSE_STATE_SECONDS + _rates.DENSE_WORD_SECONDS) * demand.written / 8
    keeps_all = _rates.DENSE_FRESH_BYTE_SECONDS * (demand.needed - room) < second_pass
    most = _SHARE_OF_LIMIT * memory
    return demand.needed if keeps_all and demand.needed <= most else min(room, most)


def _room_for_one_level(needed: float, largest: float) -> float:
    """Each stretch takes the room that the checkpoints before it have left."""
    return sqrt(2 * needed * largest) + largest


def passes_and_peak(demand: Demand, memory: float) -> tuple[float, float]:
    """How often the forward pass is made, and the most bytes that are held."""
    (needed, _, largest), room = demand, room_for(demand, memory)
    if needed <= room or _room_for_one_level(needed, largest) <= room:
        return 2 - room / max(needed, room, 1), room + _LEAST_TABLES * largest
    halvings = ceil(log2(needed / max(room * room / largest / 2, largest) + 1))
    return 2 + halvings / 2, max(room, halvings * largest) + _LEAST_TABLES * largest


class Keeping:
    """`needed` has the bytes that the way back reads at each step."""

    def __init__(self, needed: list[float], written: list[float], memory: float) -> None:
        self._written, self._before = written, list(accumulate(needed, initial=0.0))
        self.room = room_for(Demand(self._before[-1], sum(written), max(written)), memory)

    def cut(self, first: int, end: int, room: float) -> int | None:
        """The step of the next checkpoint, or None if all that these steps need is to be kept."""
        needed = self._before[end] - self._before[first]
        if needed <= max(room, 0) or end - first == 1:
            return None
        one_level = _room_for_one_level(needed, max(self._written[first:end])) <= room
        cut = bisect_right(self._before, self._before[first] + (room if one_level else needed / 2)) - 1
        return min(max(cut, first + 1), end - 1)
