"""Drops from a query's host what no copy can use. `shrink` is the way in, and its `Shrunk` the way back."""

from planarcount._shrink.entry import pays_at_once, restored, shrink, shrunk_if_worth_it, with_lengths_if_worth_it
from planarcount._shrink.shrunk import Kept, Shrunk

__all__ = ["Kept", "Shrunk", "pays_at_once", "restored", "shrink", "shrunk_if_worth_it", "with_lengths_if_worth_it"]
