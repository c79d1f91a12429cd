"""A user's question, checked and turned into queries."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError, warn
from planarcount._graph import named
from planarcount._graph.graph import BOTH, IN, Stored
from planarcount._graph.named import Term
from planarcount._host import Host, Rules
from planarcount._inputs.load import is_name, load
from planarcount._pattern.components import Part
from planarcount._pattern.family import Chain, Family, Union, chain_of, family_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Goal, Query, Regions
from planarcount._question import marks
from planarcount._question.monitor import Monitor, vertex_set

_FIRST_SIZE = {"path": 2, "cycle": 3, "clique": 1, "star": 1}


@dataclass(frozen=True)
class Meaning:
    """The options that say what is counted."""

    induced: bool = False
    embeddings: bool = False
    directed: bool | None = None
    vertex_label: str | None = None
    edge_label: str | None = None
    pin: Mapping[Any, Any] | None = None
    between: Sequence[Any] | None = None
    monitors: Iterable[Monitor] | None = None


@dataclass(frozen=True)
class Piece:
    """One query of a question. Users call its size s `s + offset`.

    `listed(s)` has the user's pattern vertices in the user's order, each with its number in that member.
    """

    query: Query
    listed: Callable[[int], Iterable[tuple[Hashable, int]]]
    offset: int = 0


class Question:
    """Mostly one query. A family that no method takes whole, such as stars, is one query for each size.

    `sizes` are those that `count_by_size` reports, and `endless` says that the pattern was a name with no size.
    The first `regions` of each query's regions are the user's; the others are monitors. If `implied`, the user has one
    more, which holds the rest of the host and so the rest of each copy.
    """

    def __init__(
        self, host: object, pattern: object, meaning: Meaning, goal: Goal, regions: Iterable[Iterable[Hashable]] = ()
    ) -> None:
        if meaning.directed not in (None, True, False):
            raise InputError(f"directed is True, False or None, not {meaning.directed!r}")
        terms = named.parse(str(pattern)) if is_name(pattern) else []
        given = None if terms else load(pattern, directed=meaning.directed, pattern=True)
        self.host = load(host, directed=meaning.directed)
        self._meaning, self._goal = meaning, goal
        self.induced = bool(meaning.induced) or any(term.kind == "independent-set" for term in terms)
        self.directed = self._direction(given is not None and given.listing.directed)
        self.endless = bool(terms) and not terms[0].size
        self._read_regions(regions)
        self.sizes = range(0)
        self._source = str(pattern) if terms else "the pattern"
        if len(terms) == 1:
            self.pieces = list(self._named_pieces(terms[0]))
        else:
            self.pieces = [self._single_piece(given or self._build(*terms), widen=goal == "by_size")]

    def _direction(self, pattern_directed: bool) -> bool:
        if self._meaning.directed is not None:
            return bool(self._meaning.directed)
        if self.host.listing.directed and not pattern_directed and (self.host.arcs != BOTH).any():
            warn(
                f"{self.host.listing.source} has one-way arcs, and their direction is ignored; "
                "choose with directed=True or False (--directed or --undirected)"
            )
        return self.host.listing.directed and pattern_directed

    def _read_regions(self, regions: Iterable[Iterable[Hashable]]) -> None:
        monitors = self._meaning.monitors or ()
        monitors = list(monitors) if isinstance(monitors, Iterable) else [monitors]
        if not all(isinstance(monitor, Monitor) for monitor in monitors):
            raise InputError("monitors is a list of planarcount.Monitor(vertices, low, high)")
        if not isinstance(regions, Iterable) or isinstance(regions, Mapping):
            raise InputError("regions is a list of collections of host vertices, such as [[1, 2], [3, 4]]")
        every = [Monitor(vertex_set(region, "a region")) for region in regions] + monitors
        self.regions = len(every) - len(monitors)
        sets = [ints(sorted({self.host.index(v, "region or monitor") for v in each.vertices})) for each in every]
        own = np.concatenate([ints([]), *sets[: self.regions]])
        self.implied = self.regions > 1 and not self.endless and len(own) == len(np.unique(own)) == self.host.csr.n
        if self.implied:
            self.regions -= 1
            del every[self.regions], sets[self.regions]
        self._zone, member = marks.zones(self.host.csr.n, sets)
        highs = (len(s) if each.high is None else min(each.high, len(s)) for each, s in zip(every, sets, strict=True))
        self._regions = Regions(member, tuple(min(each.low, self.host.csr.n + 1) for each in every), tuple(highs))

    def _build(self, *terms: Term) -> Stored:
        return Stored(named.build(list(terms), self._source))

    def _pins(self, pattern: Stored) -> dict[int, int]:
        pin = self._meaning.pin or {}
        if not isinstance(pin, Mapping):
            raise InputError("pin is a dict from pattern vertices to host vertices, such as {0: 17}")
        pairs = [(pattern.index(p, "pin"), self.host.index(v, "pin")) for p, v in pin.items()]
        if self._meaning.between is not None:
            pairs += zip(_path_ends(pattern, self.directed), self._between(), strict=True)
        pins = dict(pairs)
        for p, v in pairs:
            if pins[p] != v:
                raise InputError(f"pattern vertex {pattern.names[p]!r} is pinned to two host vertices; keep one pin")
        return pins

    def _between(self) -> list[int]:
        between = self._meaning.between
        if isinstance(between, str) or not isinstance(between, Sequence | np.ndarray) or len(between) != 2:
            raise InputError(f"between is a pair of host vertices, such as (0, 99), not {between!r:.60}")
        ends = [self.host.index(v, "between") for v in between]
        if ends[0] == ends[1]:
            raise InputError("between needs two different ends; for cycles through a vertex, pin a cycle to it")
        return ends

    def _mark(self, pattern: Stored) -> tuple[Pattern, Callable[[Family], Query]]:
        """The pattern with its marks, and what makes a query for a family that is marked like it."""
        meaning, host = self._meaning, self.host
        host_colour, colour, vertex = marks.colours(host, pattern, meaning.vertex_label, self._pins(pattern))
        host_kind, kind, edge = marks.kinds(host, pattern, meaning.edge_label, self.directed, self.induced)
        start, slots = pattern.csr.start.tolist(), list(zip(pattern.csr.target.tolist(), kind.tolist(), strict=True))
        rows = tuple(dict(slots[start[p] : start[p + 1]]) for p in range(pattern.csr.n))
        marked = Host(host.csr.start, host.csr.target, host_colour, host_kind, self._zone)

        def query(family: Family) -> Query:
            most = family.vertices(family.sizes[-1]) if family.sizes else 0
            regions = replace(self._regions, high=tuple(min(high, most) for high in self._regions.high))
            rules = Rules(vertex, edge, self.induced)
            return Query(marked, family, rules, regions, bool(meaning.embeddings), self._goal)

        return Pattern(tuple(colour.tolist()), rows), query

    def _single_piece(self, given: Stored, widen: bool = False, size: int | None = None) -> Piece:
        pattern, query = self._mark(given)
        family, order = family_of(pattern)
        if widen:
            if isinstance(family, Chain):
                family = replace(family, sizes=range(3 if family.closed else 2, pattern.n + 1))
            elif isinstance(family, Union) and len(family.parts) == 1 and family.sizes[0] > 1:
                family = replace(family, sizes=range(family.sizes.stop))
            else:
                raise self._not_a_family()
            self.sizes = family.sizes
        listed = list(zip(given.names, np.argsort(order).tolist(), strict=True))
        return Piece(query(family), lambda _: listed, 0 if size is None else size - family.sizes[0])

    def _not_a_family(self) -> InputError:
        return InputError(
            f"{self._source} has no smaller sizes; counting by size takes a path, a cycle, a star, a clique, "
            "or equal components as in matching:10 or 6*cycle:4"
        )

    def _named_pieces(self, term: Term) -> Iterator[Piece]:
        n = self.host.csr.n
        pinned = [int(p) if str(p).isdecimal() else -1 for p in self._meaning.pin or ()]
        several = self.endless or self._goal == "by_size"
        sized = term if term.size else replace(term, size=(n,))
        repeated = sized.unit() != sized or term.times != 1
        if repeated and self._meaning.between is None and min(pinned, default=0) >= 0:
            yield from self._repeated_pieces(sized.unit(), pinned, several)
        elif not several or repeated:
            yield self._single_piece(self._build(sized))
        elif term.kind not in _FIRST_SIZE:
            raise self._not_a_family()
        else:
            self.sizes = range(min(_FIRST_SIZE[term.kind], sized.size[0] if term.size else 3), sized.size[0] + 1)
            if term.kind in ("path", "cycle") and not any(pinned) and self.sizes.start > 1:
                pattern, query = self._mark(self._build(Term(1, term.kind, (3,))))
                found = chain_of(pattern)
                assert found is not None and found[1] == [0, 1, 2]
                yield Piece(query(replace(found[0], sizes=self.sizes)), lambda size: enumerate(range(size)))
                return
            self._pins(self._build(replace(sized, size=(max(sized.size[0], self.sizes.start),))))
            for size in self.sizes[: n + 1]:
                if (member := self._build(Term(1, term.kind, (size,)))).csr.n > max(pinned, default=-1):
                    yield self._single_piece(member, size=size)

    def _repeated_pieces(self, term: Term, pinned: list[int], several: bool) -> Iterator[Piece]:
        """Equal components, of which those with pins become types of their own. The whole is never built."""
        width = self._build(replace(term, times=1)).csr.n
        top = term.times // width if self.endless else term.times
        held = sorted({p // width for p in pinned}) if width else []
        least = max(held, default=-1) + 1
        if not width or (least > top and not self.endless):
            yield self._single_piece(self._build(term), widen=several)
            return
        self.sizes = range(top + 1)
        pattern, query = self._mark(self._build(replace(term, times=least + 1)))
        shapes = [pattern.induced(range(i * width, (i + 1) * width)) for i in (least, *held)]
        sizes = range((least if several else top) - len(held), top - len(held) + 1)
        parts = (Part(shapes[0], max(top - len(held), 0)), *(Part(shape, 1) for shape in shapes[1:]))

        @lru_cache(maxsize=4)
        def listed(size: int) -> list[tuple[int, int]]:
            free = [i for i in range(size + len(held)) if i not in held]
            return list(enumerate(np.argsort([i * width + p for i in free + held for p in range(width)]).tolist()))

        if not several and top == 1:
            yield self._single_piece(self._build(term))
        else:
            yield Piece(query(Union(parts, sizes)), listed, len(held))


def _path_ends(pattern: Stored, directed: bool) -> list[int]:
    csr = pattern.csr
    ends: list[int] = np.flatnonzero(csr.degrees() == 1).tolist()
    if len(ends) != 2 or csr.degrees().max() > 2 or csr.breadth_first(ints(ends[:1]))[1].min() < 0:
        raise InputError("between needs a path as the pattern, such as path or path:10; for other patterns use pins")
    inward = [directed and pattern.arcs[csr.start[p]] == IN for p in ends]
    return ends[::-1] if inward[0] and not inward[1] else ends
