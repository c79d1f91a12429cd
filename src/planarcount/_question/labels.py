"""The attributes that must be equal in host and pattern, reduced to classes of vertices or of edges."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planarcount._arrays import Bools, Ints, ints
from planarcount._errors import InputError, warn
from planarcount._graph.attributes import Data
from planarcount._graph.names import is_missing, is_name, typed

Names = str | Sequence[str] | None


@dataclass(frozen=True)
class Labels:
    """Each item's class. `fits[c, d]` says that a pattern item of class c may land on a host item of class d.

    Class 0 has no label. The pattern's classes come first, as they appear, which checkpoints rely on.
    """

    host: Ints
    pattern: Ints
    fits: Bools


def labels(host: Data, pattern: Data, names: Names, item: str, items: int) -> Labels | None:
    """The classes, if any of the pattern's `items` has a label. Each name that an item lacks matches anything."""
    columns = [found for name in _listed(names, host, item) if (found := _numbers(host, pattern, name, item, items))]
    if not columns:
        return None
    present, host_rows = _distinct_rows([column for column, _ in columns])
    rows = list(zip(*(column.tolist() for _, column in columns), strict=True))
    classes = {row: number for number, row in enumerate(dict.fromkeys([(0,) * len(columns), *rows]))}
    wanted = np.array(list(classes))
    # Host items that suit the same classes of the pattern are one class.
    suited: dict[bytes, int] = {}
    numbers = [
        suited.setdefault(((wanted == 0) | (wanted == row)).all(axis=1).tobytes(), len(suited))
        for row in (*wanted, *present)
    ]
    fits = np.zeros((len(suited),) * 2, bool)
    fits[: len(wanted)] = np.frombuffer(b"".join(suited), bool).reshape(len(suited), -1).T
    return Labels(ints(numbers[len(wanted) :])[host_rows], ints([classes[row] for row in rows]), fits)


def _distinct_rows(columns: list[Ints]) -> tuple[Ints, Ints]:
    """The distinct rows of a table, and the place of each row among them."""
    places = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        _, first, places = np.unique(places << 32 | column, return_index=True, return_inverse=True)
    return np.column_stack(columns)[first], ints(places)


def _listed(names: Any, host: Data, item: str) -> list[str]:
    if names is None:
        return []
    is_one = is_name(names) and names in host  # a tuple may be the name of one attribute
    several = not is_one and isinstance(names, list | tuple | set | frozenset)
    listed: list[str] = sorted(names, key=str) if several else [names]
    for name in listed:
        if not is_name(name):
            raise InputError(f"{item}_label is the name of an attribute, or a list of such names, not {names!r:.60}")
        if name not in host:
            raise InputError(f"no {item} of the host has the attribute {name!r}; {_known(host)}")
    return listed


def _known(data: Data) -> str:
    return f"it has {', '.join(map(repr, data))}" if data else "it has none"


def _numbers(host: Data, pattern: Data, name: str, item: str, items: int) -> tuple[Ints, Ints] | None:
    """The host's and the pattern's labels, numbered from 1, with 0 for one that is missing or not in the pattern."""
    wanted = list(map(_hashable, pattern.get(name, ())))
    if all(value is None for value in wanted):
        if items:
            mend = f"give the pattern that attribute ({_known(pattern)}), or leave the label out"
            warn(f"no {item} of the pattern has the attribute {name!r}, so it matches anything; {mend}")
        return None
    present = list(map(_hashable, host[name]))
    meant = _counterparts(set(wanted) - {None}, set(present) - {None})
    wanted = [meant.get(value, value) for value in wanted]
    numbers = {value: i for i, value in enumerate(dict.fromkeys(v for v in wanted if v is not None), 1)}
    return ints([numbers.get(value, 0) for value in present]), ints([numbers.get(value, 0) for value in wanted])


def _counterparts(wanted: set[Hashable], present: set[Hashable]) -> dict[Hashable, Hashable]:
    """For a label that the host lacks, the host's label that is the same decimal, be it text or another float."""
    absent = wanted - present
    read = {typed(str(value)): value for value in sorted(present, key=str)} if absent else {}
    meant = {}
    for value in absent:
        other = read.get(typed(str(value)))
        if other is None:
            continue
        if any(isinstance(typed(str(label)), float) for label in (value, other)):
            meant[value] = other
        else:
            warn(f"the pattern's label {value!r} does not equal the host's {other!r}; give them one type")
    return meant


def _hashable(value: object) -> Hashable:
    """A label as a key, or None if it is missing."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return tuple(map(_hashable, value))
    if isinstance(value, set):
        return frozenset(value)
    if isinstance(value, dict):
        return frozenset((key, _hashable(item)) for key, item in value.items())
    if not isinstance(value, Hashable):
        raise InputError(f"the label {value!r:.60} cannot be compared; use text or numbers")
    return None if is_missing(value) else value
