"""Graphs that the first release pickled name this module, and this one function in it."""

from planarcount._graph.attributes import padded as _padded

__all__ = ["_padded"]
