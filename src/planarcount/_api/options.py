"""The keyword options that the public functions share."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypedDict

from planarcount._planner import Wish
from planarcount._question.monitor import Monitor
from planarcount._question.question import Meaning
from planarcount._runtime import Settings

if TYPE_CHECKING:
    from planarcount._methods.nederlof.thresholds import Thresholds


class Options(TypedDict, total=False):
    """`count` describes them."""

    induced: bool
    embeddings: bool
    directed: bool | None
    vertex_label: str | None
    edge_label: str | None
    pin: Mapping[Any, Any] | None
    between: Sequence[Any] | None
    monitors: Iterable[Monitor] | None
    method: str
    thresholds: "str | Thresholds | None"
    workers: int | None
    executor: Any
    time_limit: float | None
    memory_limit: int | float | str | None
    checkpoint: str | os.PathLike[str] | None
    progress: bool | None


@dataclass(frozen=True)
class Call:
    """The options, sorted into what is counted, by which method, and how it runs."""

    meaning: Meaning
    wish: Wish
    settings: Settings

    @staticmethod
    def of(options: Mapping[str, Any]) -> "Call":
        for name in options.keys() - Options.__optional_keys__:
            import difflib

            close = difflib.get_close_matches(name, Options.__optional_keys__, 1)
            raise TypeError(f"there is no option {name!r}" + (f"; did you mean {close[0]!r}?" if close else ""))

        def among(kind: Any) -> Any:
            return kind(**{field.name: options[field.name] for field in fields(kind) if field.name in options})

        return Call(among(Meaning), among(Wish), among(Settings))
