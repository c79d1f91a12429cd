"""The patterns of an unnumbered family, each once, lazily, and the query for each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, count, pairwise

from planarcount._goals import BY_SIZE, TOTAL
from planarcount._methods.base import Unsuited
from planarcount._native import Control
from planarcount._pattern.family import Chain, family_of
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.sorts import Sort
from planarcount._pattern.symmetry import canonical_order
from planarcount._query import Query
from planarcount._samplers import Copy, subgraph_copy
from planarcount._weighing import Scales

_MOST_VERTICES = 200  # of a pattern; each component is a level of recursion

Components = tuple[Pattern, ...]


class _Stock:
    """What an iterator gives, kept so that it can be gone through many times, each only as far as is needed."""

    def __init__(self, source: Iterator[Pattern]) -> None:
        self._source = source
        self._known: list[Pattern] = []

    def starting(self, first: int) -> Iterator[tuple[int, Pattern]]:
        for place in count(first):
            if place == len(self._known):
                if (shape := next(self._source, None)) is None:
                    return
                self._known.append(shape)
            yield place, self._known[place]


class Members:
    """They come by their vertices, the fewest first. Shapes with too many edges for the host are left out."""

    def __init__(self, query: Query) -> None:
        family = query.family
        self._query, self._degree = query, int(query.host.degrees().max(initial=0))
        if piece := family.piece:
            self.sorts: tuple[Sort, ...] = (Sort(0, "tree" if piece.acyclic else "connected", family.sizes),)
            self._counts = [range(1, 2)]
        else:
            assert family.assortment is not None
            self.sorts = family.assortment.sorts
            others = (range(query.host.n + 1) if n is None else range(n, n + 1) for n in family.assortment.others)
            self._counts = [family.sizes, *others]
        self._stocks: dict[tuple[object, int], _Stock] = {}
        self._control = Control()

    def each(self, control: Control) -> Iterator[tuple[int, Components]]:
        """With its size. It raises `Unsuited` on coming to patterns that are too large."""
        family, self._control = self._query.family, control
        if not family.sizes:
            return
        most = min(family.vertices(family.sizes[-1]), self._query.host.n)
        for vertices in range(family.fewest_vertices(family.sizes[0]), most + 1):
            if vertices > _MOST_VERTICES:
                raise Unsuited(f"go through patterns of over {_MOST_VERTICES} vertices")
            for first, components in self._from_term(0, vertices):
                yield vertices if family.piece else first, components

    def first_shape(self, term: int) -> Pattern | None:
        """One with the fewest vertices, if the term has any. For a tree or a connected graph, that is the path."""
        sort = min((sort for sort in self.sorts if sort.term == term), key=lambda sort: sort.vertices[0], default=None)
        if sort is None or sort.form not in ("tree", "connected"):
            return next(self._shapes(sort, sort.vertices[0])) if sort else None
        return Pattern.plain(sort.vertices[0], pairwise(range(sort.vertices[0])))

    def watch(self, control: Control) -> None:
        self._control = control

    def _widths(self, term: int) -> range:
        """The sorts of one term have successive numbers of vertices."""
        ranges = [sort.vertices for sort in self.sorts if sort.term == term]
        return range(min(each[0] for each in ranges), max(each[-1] for each in ranges) + 1) if ranges else range(0)

    def _from_term(self, term: int, vertices: int) -> Iterator[tuple[int, Components]]:
        """The number of this term's components, and those of all the terms from it on."""
        widths, is_last = self._widths(term), term + 1 == len(self._counts)
        fewest, most = (widths[0], widths[-1]) if widths else (vertices + 1, 0)
        for number in self._counts[term]:
            if number * fewest > vertices:
                return
            for own in range(max(number * fewest, vertices * is_last), min(number * most, vertices) + 1):
                self._control.check()
                for _, rest in [(0, ())] if is_last else self._from_term(term + 1, vertices - own):
                    for components in self._multisets(term, number, own, fewest, 0):
                        yield number, components + rest

    def _multisets(self, term: int, number: int, vertices: int, width: int, place: int) -> Iterator[Components]:
        """Of shapes in order, from the one with this width and this place on."""
        if not number:
            yield ()
            return
        most = self._widths(term)[-1]
        for own in range(max(width, vertices - (number - 1) * most), min(most, vertices // number) + 1):
            sort = next(sort for sort in self.sorts if sort.term == term and own in sort.vertices)
            for at, shape in self._stock(sort, own).starting(place if own == width else 0):
                for rest in self._multisets(term, number - 1, vertices - own, own, at):
                    yield shape, *rest

    def _stock(self, sort: Sort, vertices: int) -> _Stock:
        if (sort, vertices) not in self._stocks:
            self._stocks[sort, vertices] = _Stock(self._shapes(sort, vertices))
        return self._stocks[sort, vertices]

    def _shapes(self, sort: Sort, vertices: int) -> Iterator[Pattern]:
        if sort.shape:
            yield sort.shape
        elif sort.form in ("path", "cycle"):
            yield Chain(sort.form == "cycle", sort.vertices, sort.forward, sort.backward, 0, (0, 0)).member(vertices)
        elif vertices == 1:
            yield Pattern.plain(1, [])
        else:
            yield from self._grown(sort, vertices)

    def _grown(self, sort: Sort, vertices: int) -> Iterator[Pattern]:
        """Every connected graph has a vertex that it stays connected without. The path comes first."""
        seen, last = set(), vertices - 1
        for _, smaller in self._stock(sort, last).starting(0):
            edges = smaller.edges()
            spare = [p for p in reversed(range(last)) if len(smaller.adjacent[p]) < self._degree]
            most = min(1 if sort.form == "tree" else self._degree, self._query.host.m - len(edges))
            for ends in (ends for number in range(1, most + 1) for ends in combinations(spare, number)):
                self._control.check()
                shape = Pattern.plain(vertices, [*edges, *((p, last) for p in ends)])
                if (form := shape.induced(canonical_order(shape)).key()) not in seen:
                    seen.add(form)
                    yield shape


@dataclass(frozen=True, eq=False)
class Member:
    """One pattern of the `whole` query's family, where it has this `size`."""

    whole: Query
    size: int
    pattern: Pattern

    @staticmethod
    def of_rows(whole: Query, size: int, rows: list[list[list[int]]]) -> "Member":
        adjacent = tuple({pair[0]: pair[1] for pair in row} for row in rows)
        return Member(whole, size, Pattern((0,) * len(rows), adjacent))

    @property
    def rows(self) -> list[list[list[int]]]:
        """As plain data."""
        return [[[q, kind] for q, kind in row.items()] for row in self.pattern.adjacent]

    @cached_property
    def query(self) -> Query | None:
        """None if its weights are out of range. Its counts lack `Query.weight` and the divisors."""
        whole, vertices = self.whole, self.pattern.n
        query = replace(
            whole,
            family=family_of(self.pattern)[0],
            goal=TOTAL if whole.goal == BY_SIZE else whole.goal,
            regions=replace(whole.regions, high=tuple(min(high, vertices) for high in whole.regions.high)),
            scale=None,
            divisors=None,
            largest=False,
        )
        if whole.weight_range is None:
            return query
        (low, high), (least, most) = whole.weight_range, query.weight_bounds
        low, high = max(low, least), min(high, most)
        return replace(query, weight_range=(low, high)) if low <= high else None

    @cached_property
    def _edges(self) -> list[list[int]]:
        """Of the query's member; arcs if direction counts."""
        assert self.query is not None
        family = self.query.family
        ends: list[list[int]] = Scales(self.query).ends(family.sizes[0]).tolist() if self.pattern.n else []
        return ends

    @property
    def divided(self) -> int:
        """What the divisors make of each copy."""
        divisors = self.whole.divisors
        return divisors.numerator(self.pattern.n, len(self._edges)) if divisors else 1

    def subgraphs(self, copies: list[Copy]) -> list[Copy]:
        edges = self._edges
        return [subgraph_copy(self.size, row, [(row[p], row[q]) for p, q in edges]) for _, row in copies]
