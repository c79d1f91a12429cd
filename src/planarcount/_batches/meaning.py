"""The options that the quick route takes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from planarcount._batches import kernel
from planarcount._question.options import Options
from planarcount._runtime import Settings

RUN_OPTIONS = frozenset(("workers", "progress", "time_limit", "memory_limit"))
_SWITCHES = ("induced", "embeddings", "spanning", "directed")
_LABELS = ("vertex_label", "edge_label")
_WEIGHTS, _FACTORS = ("vertex_weight", "edge_weight"), ("vertex_factor", "edge_factor")
_ON_WEIGHTS = ("weight_range", "weight_unit")
_TAKEN = RUN_OPTIONS.union(_SWITCHES, _LABELS, _WEIGHTS, _FACTORS, _ON_WEIGHTS, ("only", "method"))
_MAY_BE_EMPTY = {"pin": dict, "monitors": list}
_LEAST_SECONDS = 0.1  # the kernel watches no clock, so it takes only a time limit that is far above its budget

ENABLED = True  # tests of the planner and the methods turn it off, as their hosts are small


class Meaning(NamedTuple):
    induced: bool
    embeddings: bool
    spanning: bool
    directed: bool | None
    vertex_labels: tuple[str, ...]
    edge_labels: tuple[str, ...]
    only: str | None
    weighted: bool
    multiplied: bool


def meaning_of(options: Mapping[str, Any]) -> Meaning | None:
    """None if an option needs a `Question`, if only to be refused."""
    if not ENABLED or not all(_is_unset(name, options[name]) for name in options.keys() - _TAKEN):
        return None
    induced, embeddings, spanning, directed = switches = [options.get(name) for name in _SWITCHES]
    vertex_labels, edge_labels = (_names(options.get(name)) for name in _LABELS)
    method, only = options.get("method", "auto"), options.get("only")
    if not all(switch is None or isinstance(switch, bool) for switch in switches):
        return None
    if vertex_labels is None or edge_labels is None or method != "auto" or only not in (None, "max", "min"):
        return None
    weighted, multiplied = _any_given(options, _WEIGHTS), _any_given(options, _FACTORS)
    if _any_given(options, _ON_WEIGHTS) and not weighted:
        return None
    return Meaning(
        bool(induced),
        bool(embeddings),
        bool(spanning),
        directed,
        vertex_labels,
        edge_labels,
        only,
        weighted,
        multiplied,
    )


def _any_given(options: Mapping[str, Any], names: tuple[str, str]) -> bool:
    return options.get(names[0]) is not None or options.get(names[1]) is not None


def _is_unset(name: str, value: Any) -> bool:
    return name in Options.__optional_keys__ and (
        value is None or (type(value) is _MAY_BE_EMPTY.get(name) and not value)
    )


def _names(labels: object) -> tuple[str, ...] | None:
    names = () if labels is None else labels if isinstance(labels, list | tuple) else (labels,)
    return tuple(names) if all(isinstance(name, str) for name in names) else None


def budget_under(settings: Settings) -> int:
    """The steps for a host; 0 if the limits are too tight for the quick route."""
    if settings.time_limit is not None and settings.time_limit < _LEAST_SECONDS:
        return 0
    return min(kernel.BUDGET, settings.memory // kernel.BYTES_A_STEP)


def threads_under(settings: Settings) -> int:
    return max(min(settings.threads, settings.memory // (kernel.BUDGET * kernel.BYTES_A_STEP)), 1)
