"""The public constraint on where a copy lies."""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from planarcount._errors import InputError, warn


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
            return frozenset(_members(vertices, role))
    except TypeError:
        pass
    raise InputError(f"{role} is a collection of host vertices, such as [1, 2, 3], not {vertices!r:.60}")


def _members(vertices: Any, role: str) -> Iterable[Hashable]:
    """True and False would pass for the vertices 1 and 0, and a dict for all its keys."""
    if isinstance(vertices, Mapping):
        values = list(vertices.values())
        if _is_mask(values):
            return [vertex for vertex, inside in vertices.items() if inside]
        if all(isinstance(value, Real | str) for value in values) and values:
            warn(f"{role} is a dict, whose keys are all taken and whose values are ignored; list the vertices meant")
        return list(vertices)
    listed = list(vertices)
    mend = "list its vertices, as in [v for v, inside in zip(vertices, mask) if inside]"
    if _is_mask(listed) and not isinstance(vertices, Set):
        # A series says whose each value is, unless its index only counts the rows.
        if hasattr(vertices, "iloc") and list(vertices.index) != list(range(len(listed))):
            return list(vertices.index[vertices])
        raise InputError(f"{role} is a mask of True and False, which does not say in what order; {mend}")
    if len(listed) > 2 and set(listed) <= {0, 1}:
        warn(f"{role} names only the vertices 0 and 1, again and again; if it is a mask, {mend}")
    return listed


def _is_mask(values: list[Any]) -> bool:
    return bool(values) and all(isinstance(value, bool | np.bool_) for value in values)
