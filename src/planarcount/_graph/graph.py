"""A graph as the package holds it."""

from collections.abc import Hashable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from planarcount._arrays import Ints, distinct
from planarcount._errors import InputError, warn
from planarcount._graph.csr import Csr
from planarcount._graph.listing import Listing, check_size, warn_of_aliases
from planarcount._graph.names import is_name, spellings, twins

OUT, IN, BOTH = 1, 2, 3  # the arcs of an edge, as seen from the row that holds its slot


def may_be_swapped(pattern: tuple[int, int], n: Any, m: Any) -> Any:
    """Whether a pattern with so many vertices and edges is larger than a host, or than each of an array of hosts."""
    vertices, edges = pattern
    return ((n < vertices) & (n > 0)) | ((n == vertices) & (n > 2) & (m < edges))


def warn_of_swap() -> None:
    warn("the pattern is larger than the host, so it has no copy; if they are swapped, give the host first")


class Stored:
    """A listing with its simple graph: all that the package knows of a `Graph`."""

    kept: Any = None  # what the quick route remembers of it, which is no part of a copy or a pickle
    _aliases_checked = False

    def __init__(self, listing: Listing) -> None:
        check_size(listing.source, len(listing.names), len(listing.tails))
        self.listing = listing
        self.csr = Csr.from_edges(len(listing.names), listing.tails, listing.heads)
        self.loops = int(np.count_nonzero(listing.tails == listing.heads))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "kept"}

    @cached_property
    def arcs(self) -> Ints:
        """OUT, IN or BOTH for each slot."""
        listing = self.listing
        if listing.one_way is False:
            return np.full(len(self.csr.target), BOTH, np.int32)
        proper = listing.tails != listing.heads
        tails, heads = listing.tails[proper], listing.heads[proper]
        two_way = ~np.broadcast_to(listing.one_way, proper.shape)[proper]
        forward, backward = self.csr.slots(tails, heads), self.csr.slots(heads, tails)
        arcs = np.zeros(len(self.csr.target), np.int32)
        arcs[forward] |= OUT
        arcs[backward] |= IN
        arcs[forward[two_way]] = arcs[backward[two_way]] = BOTH
        return arcs

    @cached_property
    def names(self) -> Sequence[Hashable]:
        names = self.listing.names
        return names if isinstance(names, range) else tuple(names.tolist() if isinstance(names, np.ndarray) else names)

    @cached_property
    def _places(self) -> dict[object, int]:
        return dict(zip(self.names, range(self.csr.n), strict=True))

    def find(self, name: object) -> int | None:
        """The number of the vertex with this name. Failing that, 7, 7.0 and "7" stand for each other."""
        names = self.names
        for spelling in spellings(name):
            if isinstance(names, range):
                if isinstance(spelling, int) and spelling in names:
                    return names.index(spelling)
            elif is_name(spelling) and spelling in self._places:
                return self._places[spelling]
        return None

    def index(self, name: object, role: str) -> int:
        """The same, for a vertex that the user names in an option."""
        if not self._aliases_checked:
            self._aliases_checked = True
            warn_of_aliases(self.listing)
        if (place := self.find(name)) is not None:
            return place
        names = self.names
        known = ", ".join(map(repr, names[:3])) + (f", ... {names[-1]!r}" if len(names) > 3 else "")
        raise InputError(f"{role}: {self.listing.source} has no vertex {name!r}; its vertices are {known or 'none'}")

    def with_direction(self, directed: bool) -> "Stored":
        """This graph with its one-way edges taken as arcs, or with all direction forgotten. The rows are shared."""
        listing = self.listing
        has_arcs = listing.one_way is not False
        if (listing.directed or not has_arcs) if directed else not (listing.directed or has_arcs):
            return self
        other = copy(self)
        other.listing = replace(listing, directed=directed, one_way=listing.one_way if directed else False)
        vars(other).pop("arcs", None)
        return other

    def warn_of_changes(self, directed: bool | None) -> None:
        """Say how many loops were dropped and parallel edges merged. Opposite arcs are not parallel.

        Names that differ in type alone are left apart, but seldom meant so.
        """
        listing = self.listing
        merged = len(listing.tails) - self.loops - self.csr.m
        if merged and (listing.directed or directed) and listing.one_way is not False:
            arcs = np.broadcast_to(listing.one_way, listing.tails.shape) & (listing.tails != listing.heads)
            tails, heads = listing.tails[arcs].astype(np.int64), listing.heads[arcs].astype(np.int64)
            forward, backward = distinct(tails * self.csr.n + heads), distinct(heads * self.csr.n + tails)
            opposite = np.intersect1d(forward, backward, assume_unique=True)
            merged -= len(opposite) // 2
        changes = [
            f"{verb} {number} {noun}{'s' * (number > 1)}"
            for verb, number, noun in (("dropped", self.loops, "loop"), ("merged", merged, "parallel edge"))
            if number
        ]
        if changes:
            warn(f"{listing.source}: {' and '.join(changes)}")
        if doubled := twins(listing.names):
            cause = f"{doubled[0]!r} and the text {str(doubled[0])!r} are two vertices"
            warn(f"{listing.source}: {cause}; if they are one, give all names one type")
