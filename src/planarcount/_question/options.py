"""The keyword options that the public functions share."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any, Literal, TypedDict, cast

from planarcount._graph.graph import Stored
from planarcount._inputs.load import is_file, load
from planarcount._question.monitor import Monitor
from planarcount._runtime import Settings, read_within

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

    from planarcount._methods.nederlof.thresholds import Thresholds

    Number = int | float | str | Decimal | Fraction


class Options(TypedDict, total=False):
    """`count` describes them."""

    induced: bool
    embeddings: bool
    directed: bool | None
    vertex_label: str | Sequence[str] | None
    edge_label: str | Sequence[str] | None
    pin: Mapping[Any, Any] | None
    between: Sequence[Any] | None
    monitors: Iterable[Monitor] | None
    spanning: bool
    with_edges: Iterable[Sequence[Any]] | None
    without_edges: Iterable[Sequence[Any]] | None
    vertex_weight: str | None
    edge_weight: str | None
    weight_range: "Sequence[Number | None] | None"
    weight_unit: "Number | None"
    vertex_factor: "Number | None"
    edge_factor: "Number | None"
    only: Literal["max", "min"] | None
    method: str
    thresholds: "str | Thresholds | None"
    workers: int | None
    executor: Any
    time_limit: float | None
    memory_limit: int | float | str | None
    checkpoint: str | os.PathLike[str] | None
    progress: bool | None


_OF_OTHERS = {
    "order": "matches takes it, and only='max' or 'min' keeps just the best copies",
    **dict.fromkeys(("format", "columns", "header", "encoding", "hydrogens"), "give it to read, and pass that graph"),
}


def checked(options: Mapping[str, Any]) -> Options:
    """Checks the names. Each value is checked by the part that reads it."""
    for name in options.keys() - Options.__optional_keys__:
        if name in _OF_OTHERS:
            raise TypeError(f"there is no option {name!r} here; {_OF_OTHERS[name]}")
        import difflib

        close = difflib.get_close_matches(name, Options.__optional_keys__, 1)
        raise TypeError(f"there is no option {name!r}" + (f"; did you mean {close[0]!r}?" if close else ""))
    return cast(Options, options)


def settings_of(options: Mapping[str, Any]) -> Settings:
    """The options that say how a call runs."""
    return Settings(**{field.name: options[field.name] for field in fields(Settings) if field.name in options})


def load_within(settings: Settings, source: Any, directed: bool | None, pattern: bool = False) -> Stored:
    """A graph, under the limits if it must be read or built. Other objects may be tied to the caller's thread."""
    if is_file(source) or (settings.is_limited and isinstance(source, str)):
        return read_within(settings, lambda: load(source, directed=directed, pattern=pattern))
    return load(source, directed=directed, pattern=pattern)
