"""Count, find and uniformly sample the copies of a pattern graph in a planar host graph, exactly."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from planarcount._errors import Error, InputError, InputWarning, LimitReached

if _TYPE_CHECKING:
    from planarcount._formats import read, read_all
    from planarcount._graph.graph import Graph

__version__ = "0.1.0"

__all__ = [
    "Error",
    "Graph",
    "InputError",
    "InputWarning",
    "LimitReached",
    "read",
    "read_all",
]

# Loaded on first use, so that the command starts quickly and can configure NumPy before importing it.
_HOMES = {
    "Graph": "_graph.graph",
    "read": "_formats",
    "read_all": "_formats",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'planarcount' has no attribute {name!r}")
    globals()[name] = getattr(_import_module(f"planarcount.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
