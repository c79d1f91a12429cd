"""Attributes of vertices and edges, whose columns are built only when a query asks for them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from planarcount._arrays import Floats

Data = Mapping[str, Sequence[object]]

_AXES = (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))
_POINTS = ("pos", "position", "coords", "coordinates")


class Records(Data):
    """The columns of a list that has a dict for each item."""

    def __init__(self, records: Sequence[Mapping[Any, object]]) -> None:
        self._records = records

    @cached_property
    def _keys(self) -> dict[Any, None]:
        return dict.fromkeys(chain.from_iterable(self._records))

    def __getitem__(self, key: str) -> Sequence[object]:
        if key not in self._keys:
            raise KeyError(key)
        return [record.get(key) for record in self._records]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


class Lazy(Data):
    """Columns that functions make. Give it `functools.partial` objects, so that a graph can be pickled."""

    def __init__(self, makers: Mapping[str, Callable[[], Sequence[object]]]) -> None:
        self._makers = makers

    def __getitem__(self, key: str) -> Sequence[object]:
        return self._makers[key]()

    def __contains__(self, key: object) -> bool:
        return key in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)


def positions_in(data: Data) -> Floats | None:
    """A point in the plane for each vertex, if the attributes hold one for all of them."""
    keys = {key.lower(): key for key in data if isinstance(key, str)}
    for x, y in _AXES:
        if (
            x in keys
            and y in keys
            and (points := as_points([*zip(data[keys[x]], data[keys[y]], strict=True)])) is not None
        ):
            return points
    for name in _POINTS:
        if name in keys:
            values = [v.strip("()[]! ").split(",") if isinstance(v, str) else v for v in data[keys[name]]]
            if (points := as_points(values)) is not None:
                return points
    return None


def as_points(values: Any) -> Floats | None:
    """Rows of two or three finite numbers as points in the plane: of three axes, the two that spread most."""
    try:
        points = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    if points.ndim != 2 or points.shape[1] not in (2, 3) or not len(points) or not (np.abs(points) < 1e100).all():
        return None
    if points.shape[1] == 3:
        points = np.delete(points, 2 - int(np.argmin(np.ptp(points, axis=0)[::-1])), axis=1)
    return points
