"""From a pattern, or the name of a family, to queries."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError
from planarcount._graph import named
from planarcount._graph.graph import IN, Stored
from planarcount._graph.named import Term
from planarcount._graph.names import spellings
from planarcount._host import Host, Rules
from planarcount._pattern.components import Part, parts_of
from planarcount._pattern.family import Family, Union, chain_of, family_of
from planarcount._pattern.pattern import Pattern
from planarcount._query import Goal, Query
from planarcount._question import marks
from planarcount._question.regions import Zoning
from planarcount._question.sizing import Sizing

_LONG_CHAIN = 100  # vertices; such a path or cycle is not built only to be recognised again
_FIRST_SIZE = {"path": 2, "cycle": 3, "clique": 1, "star": 1}
_NO_PATH = "between needs a path as the pattern, such as path or path:10; for other patterns use pins"


# For a size, the user's pattern vertices in the user's order, and each one's number in that member if it has another.
Listed = Callable[[int], tuple[Iterable[Hashable], Sequence[int] | None]]


@dataclass(eq=False)
class Members:
    """`found` gets each query, with its way back to the user's names and sizes.

    `sizes` are those that `count_by_size` reports, and `endless` says that the pattern is a name with no size.
    """

    host: Stored
    _options: Mapping[str, Any]
    goal: Goal[Any]
    directed: bool
    induced: bool
    endless: bool
    _zoning: Zoning
    _source: str
    sizes: range = range(0)
    found: list[tuple[Query, Listed, Sizing]] = field(default_factory=list)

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
            self.found = [(q, way, Sizing(_size_of(terms, q) - q.family.sizes[0])) for q, way, _ in self.found]

    def _add_open(self, terms: list[Term]) -> None:
        from planarcount._question.open_names import OpenName

        name = OpenName(terms, self._source, self.host.csr, self.directed)
        numbered = name.numbered()
        if numbered and self._options.get("between") is not None:
            raise InputError(_NO_PATH)
        if numbered and len(terms) == 1:
            self.sizes = self._add_any_number(*numbered)
            return
        family, self.sizes = name.family(self.goal.sized)
        if numbered and not self.goal.sized and (self._pin or self._options.get("embeddings")):
            self._add_any_number(*numbered)
            return
        name.check(self._options, family)
        self._add(self._mark(self._build(Term(1, "path", (2,))))[1](family), partial(_in_order, family))

    def _add_any_number(self, fixed: list[Term], unit: Term) -> range:
        """Gives the numbers of `unit` that the host has room for."""
        room = max(self.host.csr.n - named.dimensions(fixed)[0], 0)
        numbers = range(room // named.dimensions([unit])[0] + 1)
        self._add_components(unit, numbers, fixed)
        return numbers

    def _build(self, *terms: Term) -> Stored:
        return Stored(named.build(list(terms), self._source))

    @cached_property
    def _pin(self) -> Mapping[Hashable, Hashable]:
        pin = self._options.get("pin") or {}
        if not isinstance(pin, Mapping):
            raise InputError("pin is a dict from pattern vertices to host vertices, such as {0: 17}")
        return pin

    @cached_property
    def _pinned(self) -> list[int]:
        """The vertices of a named pattern that `pin` names. One that no pattern has is negative."""
        return [next((int(each) for each in spellings(p) if isinstance(each, int)), -1) for p in self._pin]

    def _pins(self, pattern: Stored) -> dict[int, int]:
        pairs = [(pattern.index(p, "pin"), self.host.index(v, "pin")) for p, v in self._pin.items()]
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
        marked = Host(host.csr.start, host.csr.target, host_colour, host_kind, self._zoning.zone)

        def query(family: Family) -> Query:
            most = family.vertices(family.sizes[-1]) if family.sizes else 0
            regions = self._zoning.regions
            regions = replace(regions, high=tuple(min(high, most) for high in regions.high))
            rules = Rules(vertex, edge, self.induced)
            return Query(
                marked, family, rules, self.goal, regions, bool(options.get("embeddings")), directed=self.directed
            )

        return Pattern(tuple(colour.tolist()), rows), query

    def _add(self, query: Query, listed: Listed, offset: int = 0) -> None:
        self.found.append((query, listed, Sizing(offset)))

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
        n, pinned = self.host.csr.n, self._pinned
        several = self.endless or self.goal.sized
        sized = term if term.size else replace(term, size=(n,))
        repeated = sized.unit() != sized or term.times != 1
        if repeated and self._options.get("between") is None and min(pinned, default=0) >= 0:
            self._add_repeated(sized.unit(), several)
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
            self._add_each(term, self.sizes[: n + 1])

    def _add_each(self, term: Term, sizes: range) -> None:
        """A query for each member that can meet the pins and the ends. The others have no copy."""
        needed, ruled_out = max(self._pinned, default=-1) + 1, set()  # in vertices
        if self._options.get("between") is not None and term.kind == "path":
            needed, last = max(needed, 2), self._between()[1]
            images = (self.host.index(v, "pin") for v in self._pin.values())
            ruled_out = {p + 1 for p, image in zip(self._pinned, images, strict=True) if image != last}
        for size in sizes:
            if named.dimensions([term.at(size)])[0] >= needed and size not in ruled_out:
                self._add_single(self._build(term.at(size)), size=size)

    def _add_chain(self, term: Term, sizes: range) -> None:
        """Paths or cycles of these sizes, with no pin but at their ends."""
        pattern, query = self._mark(self._build(term.at(3)))
        found = chain_of(pattern)
        assert found is not None and found[1] == [0, 1, 2]
        self._add(query(replace(found[0], sizes=sizes)), lambda size: (range(size), None))

    def _add_range(self, term: Term, sizes: range) -> None:
        """The members that fit in the host and have all the pinned vertices. The others have no copy."""
        self._check_range(term)
        pinned = self._pinned
        fitting = range(sizes.start, min(sizes.stop, term.with_vertices(self.host.csr.n).size[0] + 1))
        singles, together = fitting, range(0)
        if term.kind in ("path", "cycle") and not any(pinned):
            first = max(fitting.start, _FIRST_SIZE[term.kind])
            singles, together = range(fitting.start, min(first, fitting.stop)), range(first, fitting.stop)
        elif term.unit() != term:
            singles = range(0)
            if fitting and named.dimensions([term.at(fitting[-1])])[0] > max(pinned, default=-1):
                self._add_components(term.at(1).unit(), fitting)
        self._add_each(term, singles)
        if together:
            self._add_chain(term, together)
        self.sizes = sizes

    def _check_range(self, term: Term) -> None:
        """Checks the pins and the ends against a member that has them all, if one has."""
        has_ends = self._options.get("between") is not None
        if has_ends and (term.kind != "path" or term.size[0] < 2):
            raise InputError("between needs paths as the pattern, such as path:2-10; for other patterns use pins")
        if self._pin or has_ends:
            enough = max([self.host.csr.n, *self._pinned]) + 2  # so that no pin falls on an end of only this member
            self._pins(self._build(term.at(min(term.size[0], enough))))

    def _add_repeated(self, term: Term, several: bool) -> None:
        """`term.times` equal graphs. If `several`, also fewer; if the name is endless, as many as the host can hold."""
        one = replace(term, times=1)
        unit = self._build(one).csr
        most = term.times // unit.n if self.endless else term.times
        lacks_a_pin = not self.endless and max(self._pinned, default=-1) >= most * unit.n
        if not unit.n or unit.components().any() or lacks_a_pin or (most == 1 and not several):
            self._add_single(self._build(term), widen=several)
            return
        self.sizes = range(most + 1)
        self._add_components(one, range(0 if several else most, most + 1))

    def _add_components(self, unit: Term, numbers: range, fixed: Sequence[Term] = ()) -> None:
        """The `fixed` terms, and then each of these numbers of the connected graph `unit`. The whole is never built.

        The query's size is the number of units with no pin. The rest is *held*: it is the same at every size.
        """
        before, width = named.dimensions(list(fixed))[0], named.dimensions([unit])[0]
        pinned_units = sorted({(p - before) // width for p in self._pinned if p >= before})
        least = max(pinned_units, default=-1) + 1
        pattern, query = self._mark(self._build(*fixed, replace(unit, times=least + 1)))
        held = [*range(before), *(before + i * width + p for i in pinned_units for p in range(width))]
        held_parts, order = parts_of(pattern.induced(held))
        held = [held[i] for i in order]
        sizes = range(max(least, numbers.start) - len(pinned_units), numbers.stop - len(pinned_units))
        free = Part(pattern.induced(range(pattern.n - width, pattern.n)), max(sizes.stop - 1, 0))

        @lru_cache(maxsize=4)
        def listed(size: int) -> tuple[range, list[int] | None]:
            vertices = range(len(held) + size * width)
            if not held:
                return vertices, None
            as_in_member = np.append(np.delete(np.arange(len(vertices)), held), held)
            return vertices, np.argsort(as_in_member).tolist()

        sizing = Sizing(fixed[0].unit().times, grows=False) if fixed else Sizing(len(pinned_units))
        self.found.append((query(Union((free, *held_parts), sizes)), listed, sizing))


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
        raise InputError(_NO_PATH)
    inward = [directed and pattern.arcs[csr.start[p]] == IN for p in ends]
    return ends[::-1] if inward[0] and not inward[1] else ends
