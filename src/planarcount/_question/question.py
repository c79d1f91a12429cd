"""A user's question, checked and turned into queries."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from math import inf, prod
from typing import TYPE_CHECKING, Any, Generic

from planarcount._errors import InputError, warn
from planarcount._goals import BY_SIZE, BY_WEIGHT, HEAVIEST, LIGHTEST, SAMPLE, TOTAL
from planarcount._graph import named
from planarcount._graph.graph import Stored, may_be_swapped, warn_of_swap
from planarcount._inputs.load import is_name
from planarcount._planner import Planner
from planarcount._query import A, Goal, Query, Tally
from planarcount._question import marks
from planarcount._question.copy import Copy as NamedCopy
from planarcount._question.describing import Description
from planarcount._question.edges import named_slots, with_slots, without_slots
from planarcount._question.hurried import Hurried, TooLong
from planarcount._question.members import Listed, Members
from planarcount._question.options import checked, load_within, settings_of
from planarcount._question.regions import zoning_of
from planarcount._question.sizing import Sizing
from planarcount._runtime import read_within, supervised
from planarcount._samplers import Copy

if TYPE_CHECKING:
    from planarcount._question.weights import Factors, Weights


class Question(Generic[A]):
    """One call, checked: its `queries`, the `planner` and `settings` to run them with, and the way back to its names.

    There is mostly one query. A family that no method takes whole, such as stars, is one query for each size, in
    ascending order. With `only`, the question first seeks the size that is meant, which can take long.

    `goal` is that of the queries. It differs from the one `asked` where another gives the answer for less: counts by
    size for weights that are sizes, and for `only` those or the best weight with its count. Counts are in units of
    1 / `denominator`.

    `sizes` are those that `count_by_size` reports, and `endless` says that the pattern was a name with no size.
    """

    def __init__(
        self,
        host: object,
        pattern: object,
        options: Mapping[str, Any],
        goal: Goal[A],
        regions: Iterable[Iterable[Hashable]] = (),
        finding: bool = False,
        planning: bool = False,
    ) -> None:
        """If `finding`, the search that `only` needs goes on until it has a `witness`, where it can.

        If `planning`, it runs no long count. The question is then `preliminary`: its one query is that count.
        """
        self._options, self.asked = checked(options), goal
        self.goal: Goal[Any] = goal
        self.only = self._options.get("only")
        if self.only not in (None, "max", "min"):
            raise InputError(f"only is 'max', 'min' or None, not {self.only!r:.60}")
        self.planner = Planner(options)
        self.settings = settings_of(options)  # before the graphs are read, as the time limit runs from here
        self.queries: list[Query] = []
        self.sizing: dict[Query, Sizing] = {}
        self._listed: dict[Query, Listed] = {}
        self._read_graphs(host, pattern, regions)
        self.witness: Copy | None = None  # a copy for the first query, if one is known
        self.refutation = "the host is too small, or the pattern lacks a pinned vertex"  # holds if there is no query
        self._descriptions: dict[Query, Description] = {}
        self.weights, factors = self._read_numbers(finding)
        self._restrict()
        self.denominator, self.whole = 1, factors is None or factors.whole  # `whole` says whether counts are
        self.preliminary = self._picks_size = False
        try:
            self._choose_goal(Hurried if planning else Planner, finding, plain=factors is None)
        except TooLong as long:
            self.queries, self.goal, self.preliminary = [long.query], long.query.goal, True
            self.planner = Planner({})
            return
        if factors:
            scale, divisors = factors.scales(self.queries)
            self._change(lambda query: factors.put_on(query, scale, divisors))
            self.denominator = prod(each.denominator for each in (scale, divisors) if each)

    def _read_graphs(self, host: object, pattern: object, regions: Iterable[Iterable[Hashable]]) -> None:
        """Makes the queries, with no weights, factors or restrictions yet."""
        options, directed = self._options, self._options.get("directed")
        if directed not in (None, True, False):
            raise InputError(f"directed is True, False or None, not {directed!r}")
        terms = named.parse(str(pattern)) if is_name(pattern) else []
        source = str(pattern) if terms else "the pattern"
        given = None if terms else load_within(self.settings, pattern, directed, pattern=True)
        self.host = load_within(self.settings, host, directed)
        self.induced = bool(options.get("induced")) or any(term.kind == "independent-set" for term in terms)
        named.check_direction(terms, source, bool(directed))
        self.directed = self._direction(given)
        self.endless = bool(terms) and named.is_endless(terms)
        one_size = all(term.is_one_graph for term in terms)
        self._zoning = zoning_of(self.host, regions, options.get("monitors"), one_size)
        members = Members(
            self.host, options, self.goal, self.directed, self.induced, self.endless, self._zoning, source
        )
        if self.settings.is_limited and terms:  # a name may stand for thousands of patterns, each to be built
            read_within(self.settings, partial(members.add, terms, given))
        else:
            members.add(terms, given)
        self.sizes = members.sizes
        for found in members.found:
            self._add(*found)
        if not self.endless and not self.goal.sized and not named.is_open(terms):
            self._warn_if_swapped(terms, given)

    @property
    def has_several_sizes(self) -> bool:
        """As the user counts them."""
        return sum(len(query.family.sizes) if self.sizing[query].grows else 1 for query in self.queries) > 1

    def _change(self, changed: Callable[[Query], Query | None]) -> None:
        """Replaces each query, or drops it for None."""
        queries, self.queries = self.queries, []
        for query in queries:
            if (new := changed(query)) is not None:
                self._add(new, self._listed[query], self.sizing[query])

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
            self._change(_made_spanning)
            self._keep_sizes(lambda query, size: query.family.vertices(size), n, inf)
            self._keep_sizes(lambda query, size: query.family.fewest_vertices(size), 0, n)
            self._refute(f"no size of the pattern has the host's {n:,} vertices")
        if self.weights:
            self._change(self.weights.limited)
        elif (weight_range := options.get("weight_range")) is not None:
            from planarcount._question.weights import sizes_within

            self._keep_sizes(lambda query, size: self.sizing[query](size), *sizes_within(weight_range))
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

    def _choose_goal(self, seeker: type[Planner], finding: bool, plain: bool) -> None:
        """Settles `only`, with a planner of the class `seeker`. If `plain`, there are no factors."""
        by_weight = self.asked == BY_WEIGHT
        if self.weights is None:
            self.goal = BY_SIZE if by_weight else self.goal
            if self.only and self.has_several_sizes:
                by_size_will_do = plain and self.goal in (TOTAL, BY_SIZE) and self.planner.automatic
                self._keep_extreme(seeker({}), finding, may_leave_open=by_size_will_do and len(self.queries) == 1)
        elif self.only and plain and (by_weight or (self.asked == TOTAL and not self._zoning.own)):
            self.goal = HEAVIEST if self.only == "max" else LIGHTEST
        elif self.only:
            self._keep_best(seeker({}))
        elif not by_weight:
            self._change(lambda query: query if query.weight_range else query.unweighted())
        if self.goal != self.asked:
            self._change(lambda query: replace(query, goal=self.goal))

    def _keep_best(self, planner: Planner) -> None:
        from planarcount._question.best import best_copy, within

        heaviest = self.only == "max"
        best, self.witness = supervised(self.settings, partial(best_copy, self.queries, heaviest, planner))

        def narrowed(query: Query) -> Query | None:
            if best is None or (part := within(query, best, best)) is None:
                return None
            return replace(part, extreme=self.only if query.unlimited(heaviest) else None)

        if self.queries and best is None:
            self.refutation = "an exact count gives 0"
        self._change(narrowed)

    def _keep_extreme(self, planner: Planner, finding: bool, may_leave_open: bool) -> None:
        """Leaves one query, for the one size that is wanted, or none if there is no copy.

        If `may_leave_open` and only a count by size can tell the size, that count is the one to run.
        """
        from planarcount._question.extremes import extreme

        largest, queries, self.queries = self.only == "max", self.queries, []
        for query in queries[:: -1 if largest else 1]:
            found = extreme(query, largest, self.sizing[query], planner, self.settings, finding, may_leave_open)
            if isinstance(found, str):
                self.refutation = found
                continue
            narrowed, self.witness = found
            self._add(narrowed, self._listed[query], self.sizing[query])
            if len(narrowed.family.sizes) > 1:
                self.goal, self._picks_size = BY_SIZE, True
            return

    def named_copy(self, query: Query, copy: Copy, automorphism: int = 0) -> NamedCopy:
        """A copy for one of the queries, or the embedding with this number, in the user's names."""
        size, images = copy
        if automorphism:
            images = [images[p] for p in query.family.automorphism(size, automorphism)]
        if query.family.unnumbered:
            from planarcount._finding.subgraphs import vertices_in_order

            named = NamedCopy(enumerate(map(self.host.names.__getitem__, vertices_in_order(query, images))))
        else:
            keys, places = self._listed[query](size)
            ordered = images if places is None else map(images.__getitem__, places)
            named = NamedCopy(zip(keys, map(self.host.names.__getitem__, ordered), strict=True))
        if query not in self._descriptions:
            self._descriptions[query] = Description.of(query, self.host.names, self.weights, self.sizing[query])
        named._describer, named._numbers = self._descriptions[query], (size, images)
        return named

    def restated(self, query: Query, tally: Tally) -> Tally:
        """A tally for one of the queries, as the user wants it: monitored, weighted, and by their sizes and regions."""
        restated: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for (size, inside), copies in tally.items():
            if copies and query.regions.accepts(inside):
                own = self._zoning.as_asked(inside, query.family.vertices(size))
                restated[self.sizing[query](size), own] += copies * query.weight(size)
        if self._picks_size and restated:
            best = (max if self.only == "max" else min)(size for size, _ in restated)
            return {key: copies for key, copies in restated.items() if key[0] == best}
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

    def _warn_if_swapped(self, terms: list[named.Term], given: Stored | None) -> None:
        smallest = [term if term.least is None else term.at(term.least) for term in terms]
        dimensions = (given.csr.n, given.csr.m) if given else named.dimensions(smallest)
        if may_be_swapped(dimensions, self.host.csr.n, self.host.csr.m):
            warn_of_swap()

    def _add(self, query: Query, listed: Listed, sizing: Sizing) -> None:
        self.queries.append(query)
        self._listed[query] = listed
        self.sizing[query] = sizing


def _made_spanning(query: Query) -> Query:
    """For any other family, the sizes say it all."""
    family = query.family.assortment
    return replace(query, family=replace(family, spanning=True)) if family else query
