"""A pattern's sizes and members, whatever the host."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, NoReturn

from planarcount._batches import kernel
from planarcount._batches.marking import marked
from planarcount._graph import named
from planarcount._graph.graph import Stored
from planarcount._graph.named import Term
from planarcount._pattern.pattern import Pattern

_BEYOND = kernel.MOST_VERTICES + 1  # a size that no small host has a copy of
_FIRST_SIZE = {"path": 2, "cycle": 3, "clique": 1, "star": 1, "tree": 1, "connected": 1}
_CHAINS = {"path": kernel.PATHS, "cycle": kernel.CYCLES}
_GROWN = {"tree": kernel.TREES, "connected": kernel.CONNECTED}
_UNITS = ("independent-set", "matching", "triangles")
_KEPT_MEMBERS = 8


class Sized(NamedTuple):
    """`sizes` are counted, and reported by size: up to the largest that occurs, if `endless`.

    `member` builds one, and `vertices` and `edges` count its items without that. A packing's component is its member
    of size 1. `smallest` has the vertices and edges that a host is expected to have. If `nameless`, the size is only
    a number for the one member, and not the user's.
    """

    shape: int
    sizes: range
    member: Callable[[int], Pattern]
    vertices: Callable[[int], int]
    edges: Callable[[int], int]
    smallest: tuple[int, int]
    endless: bool = False
    nameless: bool = False


def of_graph(pattern: Pattern) -> Sized:
    n, m = pattern.n, len(pattern.edges())
    return Sized(kernel.OTHER, range(1), lambda _: pattern, lambda _: n, lambda _: m, (n, m), nameless=True)


def of_name(terms: list[Term], by_size: bool, directed: bool) -> Sized | None:
    """None for a name that the quick route does not take."""
    first = terms[0]
    if len(terms) == 1 and first.free and first.size and first.least is None and first.kind not in _GROWN:
        unit = first.at(first.size[0]).unit() if first.kind in _UNITS else Term(1, first.kind, first.size)
        return _packing(unit, range(_BEYOND), directed, by_size)._replace(endless=True) if unit.times == 1 else None
    if len(terms) == 1 and first.times == 1 and not first.free and first.kind in (*_FIRST_SIZE, *_UNITS):
        return _of_kind(first, by_size, directed)
    if named.is_open(terms):
        return None
    times = first.unit().times
    if len(terms) == 1 and times != 1:
        return _packing(first.unit(), range(0 if by_size else times, times + 1), directed, by_size)
    if by_size:
        return None
    sized = _family(kernel.OTHER, range(times, times + 1), lambda _: terms, directed, by_size)
    return sized._replace(nameless=len(terms) == 1)


def _of_kind(term: Term, by_size: bool, directed: bool) -> Sized:
    most = term.size[0] if term.size else _BEYOND - 1
    least = min(_FIRST_SIZE.get(term.kind, 0), most) if by_size or not term.size else most
    sizes = range(least if term.least is None else term.least, most + 1)
    if term.kind in _GROWN:
        return Sized(_GROWN[term.kind], sizes, _no_member, _no_member, _no_member, (0, 0), endless=not term.size)
    if term.kind in _UNITS:
        shape = kernel.PACKINGS
    else:
        is_chain = term.kind in _CHAINS and sizes.start >= _FIRST_SIZE[term.kind] and not directed
        shape = _CHAINS[term.kind] if is_chain else kernel.OTHER
    sized = _family(shape, sizes, lambda size: [term.at(size)], directed, by_size)
    return sized if term.size else sized._replace(endless=True, smallest=(0, 0))


def _packing(unit: Term, sizes: range, directed: bool, by_size: bool) -> Sized:
    return _family(kernel.PACKINGS, sizes, lambda size: [Term(size, unit.kind, unit.size)], directed, by_size)


def _family(shape: int, sizes: range, terms: Callable[[int], list[Term]], directed: bool, by_size: bool) -> Sized:
    @lru_cache(_KEPT_MEMBERS)
    def member(size: int) -> Pattern:
        return marked(Stored(named.build(terms(size), "the pattern")), (), (), directed)

    vertices = lru_cache(_BEYOND)(lambda size: named.dimensions(terms(size))[0])
    edges = lru_cache(_BEYOND)(lambda size: named.dimensions(terms(size))[1])
    return Sized(shape, sizes, member, vertices, edges, (0, 0) if by_size else named.dimensions(terms(sizes.start)))


def _no_member(size: int) -> NoReturn:
    raise AssertionError("trees and connected graphs are grown, not placed")
