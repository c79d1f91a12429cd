"""The public constraint on where a copy lies."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from numbers import Integral

from planarcount._errors import InputError


@dataclass(frozen=True, init=False)
class Monitor:
    """Keep only the copies with `low` to `high` of their vertices among these host vertices.

    >>> import planarcount as pc
    >>> pc.count("grid:3x3", "path:3", monitors=[pc.Monitor([4], 0, 0)])  # avoiding the centre
    8
    """

    __module__ = "planarcount"
    vertices: frozenset[Hashable]
    low: int
    high: int | None

    def __init__(self, vertices: Iterable[Hashable], low: int = 0, high: int | None = None) -> None:
        bounds = (low, low if high is None else high)
        if not all(isinstance(bound, Integral) for bound in bounds) or not 0 <= bounds[0] <= bounds[1]:
            raise InputError(f"a monitor's bounds are whole numbers with 0 <= low <= high, not {low!r} and {high!r}")
        object.__setattr__(self, "vertices", vertex_set(vertices, "a monitor"))
        object.__setattr__(self, "low", int(low))
        object.__setattr__(self, "high", None if high is None else int(high))


def vertex_set(vertices: Iterable[Hashable], role: str) -> frozenset[Hashable]:
    try:
        if not isinstance(vertices, str | bytes):
            return frozenset(vertices)
    except TypeError:
        pass
    raise InputError(f"{role} is a collection of host vertices, such as [1, 2, 3], not {vertices!r:.60}")
