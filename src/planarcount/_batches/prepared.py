"""A pattern, made ready for the kernel once and then remembered."""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from math import factorial
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import ints
from planarcount._batches import kernel, sizes
from planarcount._batches.marking import Labeller, Marking, Wanted, held_names, is_plain, marked, wanted_by
from planarcount._batches.meaning import Meaning
from planarcount._batches.orbits import items_of, orbits_of
from planarcount._batches.program import Program
from planarcount._batches.sizes import Sized
from planarcount._errors import InputError
from planarcount._graph import named
from planarcount._graph.graph import BOTH, IN, OUT, Stored, may_be_swapped, warn_of_swap
from planarcount._pattern.pattern import Pattern

REMEMBERED = 1024  # patterns
SEARCHING = True  # tests turn it off, so that the sweep gets hosts that the oracle can check

_MOST_PLACED = 64  # vertices of a member that is placed step by step; the symmetries of more take long to find
_MOST_PLACED_IN_ALL = 256
_MOST_PLACED_APART = 12  # of a packing that is counted; with more, a search seldom beats the sweep
_MOST_PLACED_WEIGHT = 1 << 31  # so that no sum in a search can overflow
_MOST_WEIGHT = (1 << 63) - 1
_ARC_BITS = {OUT: 0, IN: 1, BOTH: 2}


class Asked(NamedTuple):
    """All that a preparation depends on, beside the pattern."""

    goal: int
    meaning: Meaning
    orbits: bool = False


class _Labels(NamedTuple):
    """The pattern's colours and kinds in the order of their bits, and the labels of each. No names, no labels."""

    colours: tuple[int, ...] = (0,)
    vertices: Wanted = ()
    kinds: tuple[int, ...] = ()
    edges: Wanted = ()
    lacking: bool = False  # whether a label is named that the pattern does not have


class _Unready(Exception):
    """The quick route does not take this."""


class Prepared:
    """If `unlabelled`, a `Question` would warn that the pattern lacks a label. `orbits` are its columns.

    If `alone`, it is for the functions of `alone.py`, which get the `goal` from the kernel's answer to `kernel_goal`.
    """

    def __init__(self, sized: Sized, asked: Asked, directed: bool, induced: bool, labels: _Labels) -> None:
        self.sized, self.goal, self.directed, self.induced = sized, asked.goal, directed, induced
        self.unlabelled, self.orbits = labels.lacking, 0
        self._asked, self.meaning = asked, asked.meaning
        meaning = asked.meaning
        self.alone = asked.goal == kernel.LIST or meaning.weighted or meaning.multiplied
        self.kernel_goal = _kernel_goal(asked, sized.shape, directed)
        self.marking = _marking(meaning, directed, induced, labels)
        kinds = _ARC_BITS if directed else {kind: bit for bit, kind in enumerate(labels.kinds)}
        self._program = Program(induced, {colour: bit for bit, colour in enumerate(labels.colours)}, kinds)
        shape = kernel.OTHER if asked.orbits else sized.shape
        counted = sized.sizes
        if counted.stop > kernel.MOST_VERTICES + 1 or (self.alone and self.unlabelled):
            raise _Unready
        self.automorphisms = self._compile(shape, counted)
        counts_embeddings = meaning.embeddings and asked.goal != kernel.FIND and not self.alone
        program = self._program
        form = kernel.Form(
            self.kernel_goal,
            shape,
            counted.start,
            counted.stop - 1,
            induced,
            meaning.spanning,
            directed,
            SEARCHING,
            {None: 0, "max": 1, "min": -1}[None if meaning.weighted else meaning.only],
            max(len(kinds), bool(meaning.edge_labels)),
            ints(program.members),
            ints(program.steps),
            ints(program.tests),
            ints(program.credits),
            np.array(self.automorphisms if counts_embeddings else [], np.int64),
        )
        self.kernel = _native.QuickPlan(form)

    def _compile(self, shape: int, counted: range) -> list[int]:
        """Adds the members to the program, and gives each size's automorphisms."""
        if shape in (kernel.TREES, kernel.CONNECTED):
            meaning = self.meaning
            is_labelled = meaning.vertex_labels or meaning.edge_labels
            if self.goal == kernel.FIND or self.alone or meaning.embeddings or self.directed or is_labelled:
                raise _Unready
            return []
        if shape == kernel.PATHS:
            return [2] * counted.stop
        if shape == kernel.CYCLES:
            return [2 * size for size in range(counted.stop)]
        if shape == kernel.PACKINGS:
            return self._compile_packing(counted)
        orders = list(map(self.sized.vertices, counted[: _MOST_PLACED + 2]))
        if max(orders) > _MOST_PLACED or sum(orders) > _MOST_PLACED_IN_ALL:
            raise _Unready
        weights = [0] * counted.start + [self._place(size) for size in counted]
        if self.meaning.embeddings and max(weights) > _MOST_PLACED_WEIGHT:
            raise _Unready
        return weights

    def _compile_packing(self, counted: range) -> list[int]:
        meaning, finding = self.meaning, self.goal == kernel.FIND
        if not 0 < self.sized.vertices(1) <= _MOST_PLACED or len(self.sized.member(1).components()) != 1:
            raise _Unready
        each = self._place(1)
        weights = [factorial(size) * each**size for size in range(counted.stop if meaning.embeddings else 0)]
        # A packing holds all smaller ones, so the smallest is the one to find.
        placed = counted[:1] if finding and not meaning.only and not meaning.spanning else counted
        is_light = max(weights, default=1) <= _MOST_PLACED_WEIGHT
        most = _MOST_PLACED if finding and len(placed) == 1 else _MOST_PLACED_APART
        sweeps_factors = self.alone and self.kernel_goal == kernel.BY_SIZE  # a search would not multiply them
        if self.sized.vertices(placed[-1]) <= most and is_light and not sweeps_factors:
            for size in placed:
                self._place(size)
        elif self.kernel_goal == kernel.LIST:
            raise _Unready
        return [weight if weight <= _MOST_WEIGHT else -1 for weight in weights]

    def _place(self, size: int) -> int:
        member, by_edge = self.sized.member(size), self.goal == kernel.BY_EDGE or self.alone
        columns = {}
        if self._asked.orbits:
            columns = {item: self.orbits + i for item, i in orbits_of(member, by_edge, self.directed).items()}
            self.orbits += len(set(columns.values()))
        elif by_edge or self.goal == kernel.BY_VERTEX:
            columns = dict.fromkeys(items_of(member, by_edge, self.directed), 0)
        return self._program.add(member, size, columns)

    def columns(self, vertices: int) -> int:
        """Of the answers for hosts of at most so many vertices."""
        if self.goal == kernel.FIND:
            return 1 + vertices
        if self.kernel_goal == kernel.BY_SIZE:
            return min(self.sized.sizes.stop, vertices + 1)
        return self.orbits if self._asked.orbits else 1

    def warn_if_larger(self, host: Stored) -> bool:
        """As a `Question` does."""
        if is_larger := may_be_swapped(self.sized.smallest, host.csr.n, host.csr.m):
            warn_of_swap()
        return bool(is_larger)

    def by_size(self, row: list[int]) -> dict[int, int]:
        """A row of answers, as `count_by_size` gives it."""
        first, stop = self.sized.sizes.start, self.sized.sizes.stop
        if self.sized.endless:
            stop = len(row)
            while stop > first + 1 and not row[stop - 1]:
                stop -= 1
            stop = max(stop, first + 1)
        return dict(zip(range(first, stop), row[first:] + [0] * (stop - min(first, len(row))), strict=False))


def _kernel_goal(asked: Asked, shape: int, directed: bool) -> int:
    goal, meaning = asked.goal, asked.meaning
    if (goal == kernel.BY_WEIGHT and not meaning.weighted) or (goal == kernel.LIST and meaning.embeddings):
        raise _Unready
    if not meaning.weighted and not meaning.multiplied:
        return goal
    if goal in (kernel.FIND, kernel.LIST) or asked.orbits or directed:
        raise _Unready
    sums_products = goal in (kernel.TOTAL, kernel.BY_SIZE) and not meaning.weighted and not meaning.embeddings
    return kernel.BY_SIZE if sums_products and shape == kernel.PACKINGS else kernel.LIST


def _marking(meaning: Meaning, directed: bool, induced: bool, labels: _Labels) -> Marking:
    told = meaning.directed is not None
    if not meaning.vertex_labels and not meaning.edge_labels:
        return _unlabelled_marking(directed, told, induced and directed)
    vertices = _labeller(meaning.vertex_labels, labels.vertices, of_edges=False)
    return Marking(directed, told, induced, vertices, _labeller(meaning.edge_labels, labels.edges, of_edges=True))


def _labeller(names: tuple[str, ...], wanted: Wanted, of_edges: bool) -> Labeller | None:
    """A pattern with nothing `wanted` has one class, which takes any label."""
    return Labeller(names, wanted or ((None,) * len(names),), of_edges) if names else None


@lru_cache
def _unlabelled_marking(directed: bool, told: bool, induced: bool) -> Marking:
    """Shared, so that a host is marked once for all such patterns."""
    return Marking(directed, told, induced, None, None)


def prepare(pattern: str | Stored, asked: Asked) -> Prepared | None:
    """For a name or a graph; None if the quick route does not take it."""
    meaning = asked.meaning
    if isinstance(pattern, str):
        return _prepare_name(pattern, asked)
    directed = pattern.listing.directed if meaning.directed is None else meaning.directed
    if pattern.csr.n > _MOST_PLACED or asked.goal == kernel.BY_SIZE or (directed and meaning.edge_labels):
        return None
    try:
        shape = marked(pattern, meaning.vertex_labels, meaning.edge_labels, directed)
        labels = _labels_of(pattern, shape, meaning)
    except InputError:
        return None
    if labels is None:
        return None
    types = tuple(type(value).__name__ for row in labels.vertices + labels.edges for value in row)
    return _prepare_graph(shape.key(), asked, directed, labels, types)


def _labels_of(graph: Stored, shape: Pattern, meaning: Meaning) -> _Labels | None:
    listing, vertex_names, edge_names = graph.listing, meaning.vertex_labels, meaning.edge_labels
    if not vertex_names and not edge_names:
        return _Labels()
    if edge_names and len(listing.tails) != graph.csr.m:
        return None
    colours = {colour: p for p, colour in enumerate(shape.colour)}
    ends = zip(listing.tails.tolist(), listing.heads.tolist(), strict=True) if edge_names else ()
    kinds = {shape.adjacent[p][q]: i for i, (p, q) in enumerate(ends)}
    vertices = wanted_by(colours, vertex_names, listing.vertex_data)
    edges = wanted_by(kinds, edge_names, listing.edge_data)
    if max(len(colours), len(kinds)) > kernel.MOST_CLASSES or not is_plain(vertices + edges):
        return None
    held = len(held_names(vertex_names, listing.vertex_data) + held_names(edge_names, listing.edge_data))
    return _Labels(tuple(colours), vertices, tuple(kinds), edges, held < len(vertex_names + edge_names))


@lru_cache(REMEMBERED)
def _prepare_name(text: str, asked: Asked) -> Prepared | None:
    meaning, terms = asked.meaning, named.parse(text)
    directed = bool(meaning.directed)
    induced = meaning.induced or any(term.kind == "independent-set" for term in terms)
    try:
        named.check_direction(terms, text, directed)
        sized = sizes.of_name(terms, asked.goal == kernel.BY_SIZE, directed)
        if sized is None or (directed and meaning.edge_labels):
            return None
        return Prepared(
            sized, asked, directed, induced, _Labels(lacking=bool(meaning.vertex_labels + meaning.edge_labels))
        )
    except (_Unready, InputError):
        return None


@lru_cache(REMEMBERED)
def _prepare_graph(
    key: tuple[tuple[int, ...], Sequence[Sequence[tuple[int, int]]]],
    asked: Asked,
    directed: bool,
    labels: _Labels,
    _types: Hashable,
) -> Prepared | None:
    """It is remembered by its content, as the object that it came from may change. Equal labels may differ in type."""
    shape = Pattern(key[0], tuple(map(dict, key[1])))
    try:
        return Prepared(sizes.of_graph(shape), asked, directed, asked.meaning.induced, labels)
    except _Unready:
        return None


def forget() -> None:
    _prepare_name.cache_clear()
    _prepare_graph.cache_clear()
