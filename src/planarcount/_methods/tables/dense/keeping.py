"""Which tables to keep for the way back, and which to compute again."""

from bisect import bisect_right
from itertools import accumulate
from math import ceil, log2, sqrt

_SHARE_OF_LIMIT = 0.5  # of the memory that is left; the sizes are estimates
_AMPLE_BYTES = 1 << 28  # tables are kept up to here in any case, and beyond only to spare a second recomputation
_LEAST_TABLES = 4  # beside the checkpoints: one from each pass, and a step's overhang


def room_for(total: float, largest: float, memory: float) -> float:
    """The bytes to spend on tables of this total size, if there is so much memory."""
    return min(total, max(_AMPLE_BYTES, _room_for_one_level(total, largest)), _SHARE_OF_LIMIT * memory)


def _room_for_one_level(total: float, largest: float) -> float:
    """Each stretch takes the room that the checkpoints before it have left."""
    return sqrt(2 * total * largest) + largest


def passes_and_peak(total: float, largest: float, memory: float) -> tuple[float, float]:
    """How often the forward pass is made, and the most bytes that are held."""
    room = room_for(total, largest, memory)
    if total <= room:
        return 1, total + largest
    if _room_for_one_level(total, largest) <= room:
        return 2 - room / total, room + _LEAST_TABLES * largest
    halvings = ceil(log2(total / max(room * room / largest / 2, largest) + 1))
    return 2 + halvings / 2, max(room, halvings * largest) + _LEAST_TABLES * largest


class Keeping:
    """`sizes` has the bytes of each step's table."""

    def __init__(self, sizes: list[float], memory: float) -> None:
        self._sizes, self._before = sizes, list(accumulate(sizes, initial=0.0))
        self.room = room_for(self._before[-1], max(sizes), memory)

    def cut(self, first: int, end: int, room: float) -> int | None:
        """The step of the next checkpoint, or None if all the tables of these steps are to be kept."""
        total = self._before[end] - self._before[first]
        if total <= room or end - first == 1:
            return None
        one_level = _room_for_one_level(total, max(self._sizes[first:end])) <= room
        cut = bisect_right(self._before, self._before[first] + (room if one_level else total / 2)) - 1
        return min(max(cut, first + 1), end - 1)
