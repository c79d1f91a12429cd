"""Count, find and uniformly sample the copies of a pattern graph in a planar host graph, exactly."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from planarcount._errors import Error, InputError, InputWarning, LimitReached
from planarcount._version import VERSION as _VERSION

if _TYPE_CHECKING:
    from planarcount._api.copies import find, matches, sample
    from planarcount._api.counting import (
        count,
        count_by_edge,
        count_by_region,
        count_by_size,
        count_by_vertex,
        count_by_weight,
    )
    from planarcount._api.plan import Plan, plan
    from planarcount._api.tabulate import tabulate
    from planarcount._census.api import census
    from planarcount._census.graphlets import graphlets
    from planarcount._drawing.api import draw
    from planarcount._inputs.graph import Graph
    from planarcount._inputs.read import read, read_all
    from planarcount._methods.nederlof.thresholds import Thresholds
    from planarcount._question.copy import Copy
    from planarcount._question.monitor import Monitor

__version__ = _VERSION

__all__ = [
    "Copy",
    "Error",
    "Graph",
    "InputError",
    "InputWarning",
    "LimitReached",
    "Monitor",
    "Plan",
    "Thresholds",
    "census",
    "count",
    "count_by_edge",
    "count_by_region",
    "count_by_size",
    "count_by_vertex",
    "count_by_weight",
    "draw",
    "find",
    "graphlets",
    "matches",
    "plan",
    "read",
    "read_all",
    "sample",
    "tabulate",
]

# Loaded on first use, so that the command starts quickly and can configure NumPy before importing it.
_HOMES = {
    "count": "_api.counting",
    "count_by_size": "_api.counting",
    "count_by_vertex": "_api.counting",
    "count_by_region": "_api.counting",
    "count_by_edge": "_api.counting",
    "count_by_weight": "_api.counting",
    "Copy": "_question.copy",
    "find": "_api.copies",
    "matches": "_api.copies",
    "sample": "_api.copies",
    "tabulate": "_api.tabulate",
    "plan": "_api.plan",
    "Plan": "_api.plan",
    "Monitor": "_question.monitor",
    "Thresholds": "_methods.nederlof.thresholds",
    "Graph": "_inputs.graph",
    "census": "_census.api",
    "graphlets": "_census.graphlets",
    "draw": "_drawing.api",
    "read": "_inputs.read",
    "read_all": "_inputs.read",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'planarcount' has no attribute {name!r}")
    globals()[name] = getattr(_import_module(f"planarcount.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
