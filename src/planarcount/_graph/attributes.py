"""Attributes of vertices and edges, whose columns are built only when a query asks for them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import Any

import numpy as np

from planarcount._arrays import Floats

Data = Mapping[str, Sequence[object]]
Record = Mapping[Any, object]
Parser = Callable[[str], Record]

_AXES = (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("longitude", "latitude"))
_POINTS = ("pos", "position", "coords", "coordinates")
_SHORT_FLOATS = {"float16": np.float16, "float32": np.float32}


class Records(Data):
    """The columns of a list that has a dict for each item, but for the `hidden` keys.

    An item may still be the text that `parse` makes a dict of. That function must pickle, as a graph does.
    """

    _hidden: tuple[str, ...] = ()  # pickles of the first release have only `_records`

    def __init__(
        self, items: Sequence[Record | str], hidden: tuple[str, ...] = (), parse: Parser | None = None
    ) -> None:
        self._items, self._hidden, self._parse = items, hidden, parse

    @cached_property
    def _records(self) -> Sequence[Any]:
        if self._parse is None:
            return self._items
        parse, items = cache(self._parse), self._items
        all_text = set(map(type, items)) == {str}
        self._items = list(map(parse, items)) if all_text else [parse(x) if type(x) is str else x for x in items]
        return self._items

    @cached_property
    def _keys(self) -> dict[Any, None]:
        return {key: None for key in dict.fromkeys(chain.from_iterable(self._records)) if key not in self._hidden}

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __getitem__(self, key: str) -> Sequence[object]:
        if key not in self._keys:
            raise KeyError(key)
        return [record.get(key) for record in self._records]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


class Lazy(Data):
    """Columns that functions make. Give it `functools.partial` objects, so that a graph can be pickled.

    Stored pickles hold those functions' names and the order of their arguments, so neither may change.
    """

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


def padded(data: Data, key: str, missing: int) -> list[object]:
    return [*data[key], *[None] * missing]


def as_attributes(payload: object) -> Mapping[str, object] | None:
    """A value without a name serves as a label and as a weight."""
    if payload is None or isinstance(payload, Mapping):
        return payload
    return {"label": payload, "weight": payload}


def listed(column: Any) -> list[Any]:
    """The values of an array, or of a frame's column. A short float stays the decimal that it prints as.

    >>> listed(np.array([0.1, 2], np.float32))
    [0.1, 2.0]
    """
    values: list[Any] = column.tolist() if isinstance(column, np.ndarray) else column.to_list()
    if (short := _SHORT_FLOATS.get(str(getattr(column, "dtype", "")).lower())) is None:
        return values
    return [float(str(short(value))) if isinstance(value, float) and value % 1 else value for value in values]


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
