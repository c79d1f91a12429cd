"""A user's question, checked and turned into queries."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, Generic, cast

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import InputError, warn
from planarcount._goals import BY_SIZE, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL
from planarcount._graph import named
from planarcount._graph.graph import IN, Stored
from planarcount._graph.named import Term
from planarcount._host import Host, Rules
from planarcount._inputs.load import is_name
from planarcount._pattern.components import Part
from planarcount._pattern.family import Family, Union, chain_of, family_of
from planarcount._pattern.pattern import Pattern
from planarcount._planner import Planner
from planarcount._query import A, Goal, Query, Regions, Tally
from planarcount._question import marks
from planarcount._question.copy import Copy as NamedCopy
from planarcount._question.describing import Description
from planarcount._question.edges import named_slots, with_slots, without_slots
from planarcount._question.monitor import Monitor, vertex_set
from planarcount._question.options import checked, load_within, settings_of
from planarcount._runtime import supervised
from planarcount._samplers import Copy

if TYPE_CHECKING:
    from planarcount._question.weights import Factors, Weights

_LONG_CHAIN = 100  # vertices; such a path or cycle is not built only to be recognised again
_FIRST_SIZE = {"path": 2, "cycle": 3, "clique": 1, "star": 1}


# For a size, the user's pattern vertices in the user's order, and each one's number in that member if it has another.
_Listed = Callable[[int], tuple[Iterable[Hashable], Sequence[int] | None]]


class Question(Generic[A]):
    """One call, checked: its `queries`, the `planner` and `settings` to run them with, and the way back to its names.

    There is mostly one query. A family that no method takes whole, such as stars, is one query for each size, in
    ascending order. With `only`, the question first seeks the size that is meant, which can take long.

    `goal` is that of the queries. It differs from the one `asked` where another gives the answer for less: counts by
    size for weights that are sizes, and the best weight with its count for `only`. Counts are in units of
    1 / `denominator`.

    `sizes` are those that `count_by_size` reports, and `endless` says that the pattern was a name with no size.
    The first `_own_regions` of each query's regions are the user's; the others are monitors. If `_implied`, the user
    has one more, which holds the rest of the host and so the rest of each copy.
    """

    def __init__(
        self,
        host: object,
        pattern: object,
        options: Mapping[str, Any],
        goal: Goal[A],
        regions: Iterable[Iterable[Hashable]] = (),
        finding: bool = False,
    ) -> None:
        """If `finding`, the search that `only` needs goes on until it has a `witness`, where it can."""
        self._options, self.asked = checked(options), goal
        self.goal: Goal[Any] = goal
        self.only = self._options.get("only")
        if self.only not in (None, "max", "min"):
            raise InputError(f"only is 'max', 'min' or None, not {self.only!r:.60}")
        self.planner = Planner(options)
        self.settings = settings_of(options)  # before the graphs are read, as the time limit runs from here
        directed = self._options.get("directed")
        if directed not in (None, True, False):
            raise InputError(f"directed is True, False or None, not {directed!r}")
        terms = named.parse(str(pattern)) if is_name(pattern) else []
        given = None if terms else load_within(self.settings, pattern, directed, pattern=True)
        self.host = load_within(self.settings, host, directed)
        self.induced = bool(self._options.get("induced")) or any(term.kind == "independent-set" for term in terms)
        named.check_direction(terms, str(pattern) if terms else "", bool(directed))
        self.directed = self._direction(given)
        self.endless = bool(terms) and not terms[0].size
        least = terms[0].least if terms else None
        self._read_regions(regions, one_size=not self.endless and least is None)
        self.sizes = range(0)
        self._source = str(pattern) if terms else "the pattern"
        self.queries: list[Query] = []
        self._listed: dict[Query, _Listed] = {}
        self._offset: dict[Query, int] = {}  # the size as the user counts it, less the query's
        if least is not None:
            self._add_range(terms[0], range(least, terms[0].size[0] + 1))
        elif len(terms) == 1:
            self._add_named(terms[0])
        else:
            self._add_single(given or self._build(*terms), widen=goal.sized)
        if not self.endless and not goal.sized:
            smallest = terms if least is None else [terms[0].at(least)]
            self._warn_if_swapped(*((given.csr.n, given.csr.m) if given else named.dimensions(smallest)))
        self.witness: Copy | None = None  # a copy for the first query, if one is known
        self.refutation = "the host is too small, or the pattern lacks a pinned vertex"  # holds if there is no query
        self._descriptions: dict[Query, Description] = {}
        if not self.endless and least is None and not goal.sized:
            for query in self.queries:
                self._offset[query] = _size_of(terms, query) - query.family.sizes[0]
        self.weights, factors = self._read_numbers(finding)
        self._restrict()
        self._choose_goal(finding, plain=factors is None)
        self.denominator = 1
        if factors:
            scale = factors.scale(self.queries)
            self._change(lambda query: factors.put_on(query, scale))
            self.denominator = scale.denominator if scale else 1
        self.whole = factors is None or factors.whole  # whether counts are

    def _change(self, changed: Callable[[Query], Query | None]) -> None:
        """Replaces each query, or drops it for None."""
        queries, self.queries = self.queries, []
        for query in queries:
            if (new := changed(query)) is not None:
                self._add(new, self._listed[query], self._offset[query])

    def _read_numbers(self, finding: bool) -> "tuple[Weights | None, Factors | None]":
        given = {name for name, value in self._options.items() if value is not None}
        weighted, multiplied = given & {"vertex_weight", "edge_weight"}, given & {"vertex_factor", "edge_factor"}
        if "weight_unit" in given and not weighted:
            raise InputError("weight_unit rounds weights, and none are named; add vertex_weight or edge_weight")
        if not weighted and not multiplied:
            return None, None
        from planarcount._question.weights import Factors, Weights

        weights = Weights(self.host, self._options, self.directed) if weighted else None
        factors = Factors(self.host, self._options, self.directed) if multiplied else None
        if factors and finding:
            warn("factors change counts and samples, but not which copies are found or listed")
            return weights, None
        if factors and factors.negative and self.asked == SAMPLE:
            raise InputError("a negative factor gives no chance to sample by; count instead, or use factors from 0 up")
        return weights, factors

    def _restrict(self) -> None:
        """Applies the options that exclude copies."""
        options, n = self._options, self.host.csr.n
        if (barred := named_slots(self.host, options.get("without_edges"), "without_edges", self.directed)) is not None:
            self._change(lambda query: without_slots(query, barred))
        if (forced := named_slots(self.host, options.get("with_edges"), "with_edges", self.directed)) is not None:
            self._change(lambda query: with_slots(query, forced))
        if options.get("spanning"):
            self._keep_sizes(lambda query, size: query.family.vertices(size), n, n)
            self._refute(f"no size of the pattern has the host's {n:,} vertices")
        if self.weights:
            self._change(self.weights.limited)
        elif (weight_range := options.get("weight_range")) is not None:
            from planarcount._question.weights import sizes_within

            self._keep_sizes(lambda query, size: size + self._offset[query], *sizes_within(weight_range))
        if options.get("weight_range") is not None and not options.get("spanning"):
            self._refute("no copy can have a weight in that range")

    def _refute(self, reason: str) -> None:
        if not self.queries:
            self.refutation = reason

    def _keep_sizes(self, measure: Callable[[Query, int], int], low: float, high: float) -> None:
        """`measure` rises with the size."""
        from planarcount._finding.site import with_sizes

        def kept(query: Query) -> Query | None:
            sizes, key = query.family.sizes, partial(measure, query)
            sizes = sizes[bisect_left(sizes, low, key=key) : bisect_right(sizes, high, key=key)]
            return with_sizes(query, sizes) if sizes else None

        self._change(kept)

    def _choose_goal(self, finding: bool, plain: bool) -> None:
        """Settles `only`. If `plain`, there are no factors."""
        by_weight, largest = self.asked == BY_WEIGHT, self.only == "max"
        if self.weights is None:
            self.goal = BY_SIZE if by_weight else self.goal
            if self.only and sum(len(query.family.sizes) for query in self.queries) > 1:
                self._keep_extreme(largest, finding)
        elif self.only and plain and (by_weight or (self.asked == TOTAL and not self._by_region)):
            self.goal = HEAVIEST if largest else LIGHTEST
        elif self.only:
            self._keep_best(largest)
        elif not by_weight:
            self._change(lambda query: query if query.weight_range else query.unweighted())
        if self.goal != self.asked:
            self._change(lambda query: replace(query, goal=self.goal))

    def _keep_best(self, heaviest: bool) -> None:
        from planarcount._question.best import best_weight, within

        planner = self.planner if self.planner.automatic else Planner({})
        best = supervised(self.settings, partial(best_weight, self.queries, heaviest, planner))

        def narrowed(query: Query) -> Query | None:
            if best is None or (part := within(query, best, best)) is None:
                return None
            return replace(part, extreme=self.only if query.unlimited(heaviest) else None)

        if self.queries and best is None:
            self.refutation = "an exact count gives 0"
        self._change(narrowed)

    def offset(self, query: Query) -> int:
        """The size as the user counts it, less the query's."""
        return self._offset[query]

    def _keep_extreme(self, largest: bool, finding: bool) -> None:
        """Leaves one query, for the one size that is wanted, or none if there is no copy."""
        from planarcount._question.extremes import extreme

        queries, self.queries = self.queries, []
        for query in queries[:: -1 if largest else 1]:
            found = extreme(query, largest, finding, self._offset[query], self.planner, self.settings)
            if isinstance(found, str):
                self.refutation = found
                continue
            narrowed, self.witness = found
            self._add(narrowed, self._listed[query], self._offset[query])
            return

    def named_copy(self, query: Query, copy: Copy, automorphism: int = 0) -> NamedCopy:
        """A copy for one of the queries, or the embedding with this number, in the user's names."""
        size, images = copy
        if automorphism:
            images = [images[p] for p in query.family.automorphism(size, automorphism)]
        keys, places = self._listed[query](size)
        ordered = images if places is None else map(images.__getitem__, places)
        named = NamedCopy(zip(keys, map(self.host.names.__getitem__, ordered), strict=True))
        if query not in self._descriptions:
            self._descriptions[query] = Description.of(query, self.host.names, self.weights, self._offset[query])
        named._describer, named._numbers = self._descriptions[query], (size, images)
        return named

    def restated(self, query: Query, tally: Tally) -> Tally:
        """A tally for one of the queries, as the user wants it: monitored, weighted, and by their sizes and regions."""
        restated: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for (size, inside), copies in tally.items():
            if copies and query.regions.accepts(inside):
                own = inside[: self._own_regions]
                if self._implied:
                    own += (query.family.vertices(size) - sum(own),)
                restated[size + self._offset[query], own] += copies * query.weight(size)
        return restated

    def _direction(self, pattern: Stored | None) -> bool:
        if (directed := self._options.get("directed")) is not None:
            return bool(directed)
        if pattern is not None and pattern.listing.directed and self.host.listing.directed:
            return True
        choose = "choose with directed=True or False (--directed or --undirected)"
        marks.warn_of_one_way_arcs(self.host, f"their direction is ignored; {choose}")
        if pattern is not None:
            marks.warn_of_one_way_arcs(pattern, f"their direction is ignored, as the host is not directed; {choose}")
        return False

    def _warn_if_swapped(self, vertices: int, edges: int) -> None:
        host = self.host.csr
        if vertices > host.n > 0 or (vertices == host.n > 2 and edges > host.m):
            warn("the pattern is larger than the host, so it has no copy; if they are swapped, give the host first")

    def _read_regions(self, regions: Iterable[Iterable[Hashable]], one_size: bool) -> None:
        monitors = self._options.get("monitors") or ()
        monitors = list(monitors) if isinstance(monitors, Iterable) else [monitors]
        if not all(isinstance(monitor, Monitor) for monitor in monitors):
            raise InputError("monitors is a list of planarcount.Monitor(vertices, low, high)")
        if not isinstance(regions, Iterable) or isinstance(regions, Mapping):
            raise InputError("regions is a list of collections of host vertices, such as [[1, 2], [3, 4]]")
        every = [Monitor(vertex_set(region, "a region")) for region in regions] + monitors
        self._own_regions = len(every) - len(monitors)
        self._by_region = self._own_regions > 0
        sets = [ints(sorted({self.host.index(v, "region or monitor") for v in each.vertices})) for each in every]
        own = np.concatenate([ints([]), *sets[: self._own_regions]])
        self._implied = self._own_regions > 1 and one_size and len(own) == len(np.unique(own)) == self.host.csr.n
        if self._implied:
            self._own_regions -= 1
            del every[self._own_regions], sets[self._own_regions]
        self._zone, member = marks.zones(self.host.csr.n, sets)
        highs = (len(s) if each.high is None else min(each.high, len(s)) for each, s in zip(every, sets, strict=True))
        self._regions = Regions(member, tuple(min(each.low, self.host.csr.n + 1) for each in every), tuple(highs))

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

    def _add(self, query: Query, listed: _Listed, offset: int = 0) -> None:
        self.queries.append(query)
        self._listed[query] = listed
        self._offset[query] = offset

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
        width = self._build(replace(term, times=1)).csr.n
        top = term.times // width if self.endless else term.times
        held = sorted({p // width for p in pinned}) if width else []
        least = max(held, default=-1) + 1
        if not width or (least > top and not self.endless):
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
