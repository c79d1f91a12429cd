"""From a pattern, or the name of a family, to queries."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import Any, cast

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._errors import InputError
from planarcount._graph import named
from planarcount._graph.graph import IN, Stored
from planarcount._graph.named import Term
from planarcount._host import Host, Rules
from planarcount._pattern.components import Part
from planarcount._pattern.family import Family, Union, chain_of, family_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Goal, Query, Regions
from planarcount._question import marks

_LONG_CHAIN = 100  # vertices; such a path or cycle is not built only to be recognised again
_FIRST_SIZE = {"path": 2, "cycle": 3, "clique": 1, "star": 1}


# For a size, the user's pattern vertices in the user's order, and each one's number in that member if it has another.
Listed = Callable[[int], tuple[Iterable[Hashable], Sequence[int] | None]]


@dataclass(eq=False)
class Members:
    """`found` gets each query, with its way back to the user's names, and the user's size less the query's.

    `sizes` are those that `count_by_size` reports, and `endless` says that the pattern is a name with no size.
    """

    host: Stored
    _options: Mapping[str, Any]
    goal: Goal[Any]
    directed: bool
    induced: bool
    endless: bool
    _zone: Ints
    _regions: Regions
    _source: str
    sizes: range = range(0)
    found: list[tuple[Query, Listed, int]] = field(default_factory=list)

    def add(self, terms: list[Term], given: Stored | None) -> None:
        """The pattern is the terms of a name, or else the given graph."""
        if named.is_open(terms):
            self._add_open(terms)
            return
        if terms and (least := terms[0].least) is not None:
            self._add_range(terms[0], range(least, terms[0].size[0] + 1))
            return
        if len(terms) == 1:
            self._add_named(terms[0])
        else:
            self._add_single(given or self._build(*terms), widen=self.goal.sized)
        if not self.endless and not self.goal.sized:
            self.found = [(q, listed, _size_of(terms, q) - q.family.sizes[0]) for q, listed, _ in self.found]

    def _add_open(self, terms: list[Term]) -> None:
        from planarcount._question.open_names import OpenName

        name = OpenName(terms, self._source, self.host.csr, self.directed)
        if unit := name.repeated():
            self._add_named(unit)
            return
        family, self.sizes = name.family(self.goal.sized)
        name.check(self._options, family)
        self._add(self._mark(self._build(Term(1, "path", (2,))))[1](family), partial(_in_order, family))

    def _build(self, *terms: Term) -> Stored:
        return Stored(named.build(list(terms), self._source))

    def _pins(self, pattern: Stored) -> dict[int, int]:
        pin = self._options.get("pin") or {}
        if not isinstance(pin, Mapping):
            raise InputError("pin is a dict from pattern vertices to host vertices, such as {0: 17}")
        pairs = [(pattern.index(p, "pin"), self.host.index(v, "pin")) for p, v in pin.items()]
        if self._options.get("between") is not None:
            pairs += zip(_path_ends(pattern, self.directed), self._between(), strict=True)
        pins = dict(pairs)
        for p, v in pairs:
            if pins[p] != v:
                raise InputError(f"pattern vertex {pattern.names[p]!r} is pinned to two host vertices; keep one pin")
        return pins

    def _between(self) -> list[int]:
        between = self._options.get("between")
        if isinstance(between, str) or not isinstance(between, Sequence | np.ndarray) or len(between) != 2:
            raise InputError(f"between is a pair of host vertices, such as (0, 99), not {between!r:.60}")
        ends = [self.host.index(v, "between") for v in between]
        if ends[0] == ends[1]:
            raise InputError("between needs two different ends; for cycles through a vertex, pin a cycle to it")
        return ends

    def _mark(self, pattern: Stored) -> tuple[Pattern, Callable[[Family], Query]]:
        """The pattern with its marks, and what makes a query for a family that is marked like it."""
        options, host = self._options, self.host
        host_colour, colour, vertex = marks.colours(host, pattern, options.get("vertex_label"), self._pins(pattern))
        host_kind, kind, edge = marks.kinds(host, pattern, options.get("edge_label"), self.directed, self.induced)
        start, slots = pattern.csr.start.tolist(), list(zip(pattern.csr.target.tolist(), kind.tolist(), strict=True))
        rows = tuple(dict(slots[start[p] : start[p + 1]]) for p in range(pattern.csr.n))
        marked = Host(host.csr.start, host.csr.target, host_colour, host_kind, self._zone)

        def query(family: Family) -> Query:
            most = family.vertices(family.sizes[-1]) if family.sizes else 0
            regions = replace(self._regions, high=tuple(min(high, most) for high in self._regions.high))
            rules = Rules(vertex, edge, self.induced)
            return Query(
                marked, family, rules, self.goal, regions, bool(options.get("embeddings")), directed=self.directed
            )

        return Pattern(tuple(colour.tolist()), rows), query

    def _add(self, query: Query, listed: Listed, offset: int = 0) -> None:
        self.found.append((query, listed, offset))

    def _add_single(self, given: Stored, widen: bool = False, size: int | None = None) -> None:
        pattern, query = self._mark(given)
        family, order = family_of(pattern)
        if widen:
            widened = family.widened()
            if widened is None:
                raise self._not_a_family()
            family, self.sizes = widened, widened.sizes
        listed = list(given.names), np.argsort(order).tolist()
        self._add(query(family), lambda _: listed, 0 if size is None else size - family.sizes[0])

    def _not_a_family(self) -> InputError:
        return InputError(
            f"{self._source} has no smaller sizes; counting by size takes a path, a cycle, a star, a clique, "
            "or equal components as in matching:10 or 6*cycle:4"
        )

    def _add_named(self, term: Term) -> None:
        n = self.host.csr.n
        pinned = [int(p) if str(p).isdecimal() else -1 for p in self._options.get("pin") or ()]
        several = self.endless or self.goal.sized
        sized = term if term.size else replace(term, size=(n,))
        repeated = sized.unit() != sized or term.times != 1
        if repeated and self._options.get("between") is None and min(pinned, default=0) >= 0:
            self._add_repeated(sized.unit(), pinned, several)
        elif (
            not several
            and term.kind in ("path", "cycle")
            and sized.size[0] >= _LONG_CHAIN
            and not (repeated or any(pinned))
        ):
            self._add_chain(term, range(sized.size[0], sized.size[0] + 1))
        elif not several or repeated:
            self._add_single(self._build(sized))
        elif term.kind not in _FIRST_SIZE:
            raise self._not_a_family()
        else:
            self.sizes = range(min(_FIRST_SIZE[term.kind], sized.size[0] if term.size else 3), sized.size[0] + 1)
            if term.kind in ("path", "cycle") and not any(pinned) and self.sizes.start >= _FIRST_SIZE[term.kind]:
                self._add_chain(term, self.sizes)
                return
            self._pins(self._build(replace(sized, size=(max(sized.size[0], self.sizes.start),))))
            for size in self.sizes[: n + 1]:
                if (member := self._build(Term(1, term.kind, (size,)))).csr.n > max(pinned, default=-1):
                    self._add_single(member, size=size)

    def _add_chain(self, term: Term, sizes: range) -> None:
        """Paths or cycles of these sizes, with no pin but at their ends."""
        pattern, query = self._mark(self._build(term.at(3)))
        found = chain_of(pattern)
        assert found is not None and found[1] == [0, 1, 2]
        self._add(query(replace(found[0], sizes=sizes)), lambda size: (range(size), None))

    def _add_range(self, term: Term, sizes: range) -> None:
        """The members that fit in the host and have all the pinned vertices. The others have no copy."""
        pinned = self._pinned_in_range(term)
        needed = max(pinned, default=-1) + 1  # vertices
        if self._options.get("between") is not None:
            needed = max(needed, 2)
        fitting = range(sizes.start, min(sizes.stop, term.with_vertices(self.host.csr.n).size[0] + 1))
        singles, together = fitting, range(0)
        if term.kind in ("path", "cycle") and not any(pinned):
            first = max(fitting.start, _FIRST_SIZE[term.kind])
            singles, together = range(fitting.start, min(first, fitting.stop)), range(first, fitting.stop)
        elif term.unit() != term:
            singles = range(0)
            if fitting and (largest := term.at(fitting[-1]).unit()).times * largest.size[0] >= needed:
                self._add_repeated(largest, pinned, several=True, fewest=fitting.start)
        for size in singles:
            if named.dimensions([term.at(size)])[0] >= needed:
                self._add_single(self._build(term.at(size)), size=size)
        if together:
            self._add_chain(term, together)
        self.sizes = sizes

    def _pinned_in_range(self, term: Term) -> list[int]:
        """The vertices that `pin` names, checked against a member that has them all, if one has."""
        pin, between = self._options.get("pin") or {}, self._options.get("between")
        if between is not None and (term.kind != "path" or term.size[0] < 2):
            raise InputError("between needs paths as the pattern, such as path:2-10; for other patterns use pins")
        if not pin and between is None:
            return []
        numbers = [int(p) for p in pin if str(p).isdecimal()] if isinstance(pin, Mapping) else []
        enough = max([self.host.csr.n, *numbers]) + 2  # so that no pin falls on an end that only this member has
        member = self._build(term.at(min(term.size[0], enough)))
        self._pins(member)
        return [member.index(p, "pin") for p in pin]

    def _add_repeated(self, term: Term, pinned: list[int], several: bool, fewest: int = 0) -> None:
        """Equal components, of which those with pins become types of their own. The whole is never built.

        If `several`, their number runs from `fewest`.
        """
        unit = self._build(replace(term, times=1)).csr
        width = unit.n
        top = term.times // width if self.endless else term.times
        held = sorted({p // width for p in pinned}) if width else []
        least = max(held, default=-1) + 1
        if not width or unit.components().any() or (least > top and not self.endless):
            self._add_single(self._build(term), widen=several)
            return
        self.sizes = range(top + 1)
        pattern, query = self._mark(self._build(replace(term, times=least + 1)))
        shapes = [pattern.induced(range(i * width, (i + 1) * width)) for i in (least, *held)]
        sizes = range((max(least, fewest) if several else top) - len(held), top - len(held) + 1)
        parts = (Part(shapes[0], max(top - len(held), 0)), *(Part(shape, 1) for shape in shapes[1:]))

        @lru_cache(maxsize=4)
        def places(size: int) -> list[int] | None:
            if not held:
                return None
            components = np.append(np.delete(np.arange(size + len(held)), held), held)
            return cast(list[int], np.argsort((width * components[:, None] + np.arange(width)).ravel()).tolist())

        if not several and top == 1:
            self._add_single(self._build(term))
        else:
            self._add(
                query(Union(parts, sizes)), lambda size: (range((size + len(held)) * width), places(size)), len(held)
            )


def _in_order(family: Family, size: int) -> tuple[range, None]:
    return range(family.vertices(size)), None


def _size_of(terms: list[Term], query: Query) -> int:
    """For a pattern of one size: the number in its name, or what that would be. Failing that, its vertices."""
    family, size = query.family, query.family.sizes[0]
    if terms and (len(terms) > 1 or terms[0].times != 1 or terms[0].unit() != terms[0]):
        return terms[0].unit().times
    if terms and terms[0].kind in _FIRST_SIZE:
        return terms[0].size[0]
    return size if family.widened() else family.vertices(size)


def _path_ends(pattern: Stored, directed: bool) -> list[int]:
    csr = pattern.csr
    ends: list[int] = np.flatnonzero(csr.degrees() == 1).tolist()
    if len(ends) != 2 or csr.degrees().max() > 2 or csr.breadth_first(ints(ends[:1]))[1].min() < 0:
        raise InputError("between needs a path as the pattern, such as path or path:10; for other patterns use pins")
    inward = [directed and pattern.arcs[csr.start[p]] == IN for p in ends]
    return ends[::-1] if inward[0] and not inward[1] else ends
