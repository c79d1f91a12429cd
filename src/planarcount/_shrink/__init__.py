"""Drops from a query's host what no copy can use. `shrink` is the way in, and `Shrunk` the way back."""

from planarcount._shrink.rules import shrink
from planarcount._shrink.shrunk import Kept, Shrunk

__all__ = ["Kept", "Shrunk", "shrink"]
