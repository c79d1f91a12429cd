"""From a name with `tree`, `connected`, `any*` or open sizes in a union, to its family."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any, NoReturn, cast

from planarcount._errors import InputError
from planarcount._graph import named
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH, IN, OUT, Stored
from planarcount._graph.named import CLIQUES, SHAPELESS, Term
from planarcount._pattern.components import Part
from planarcount._pattern.family import Assortment, Connected, Family, Union
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.sorts import Form, Sort

_SHORTEST = {"path": 2, "cycle": 3, "tree": 1, "connected": 1}  # vertices, of what the bare name stands for
_MOST_SHAPES = 64  # in a range of stars or cliques, as each is built, and listed in the host


class OpenName:
    def __init__(self, terms: list[Term], source: str, host: Csr, directed: bool) -> None:
        self._source, self._host, self._directed = source, host, directed
        self._terms = terms
        self._shapeless = next((term.kind for term in terms if term.kind in SHAPELESS), None)
        if self._shapeless and directed:
            self._refuse(f"{self._shapeless} takes no direction; give directed=False (--undirected)")

    def _refuse(self, reason: str) -> NoReturn:
        raise InputError(f"{self._source}: {reason}")

    def numbered(self) -> tuple[list[Term], Term] | None:
        """If it ends with any number of one graph, and each term before is one graph too: those terms, and that graph.

        Each vertex then has the same number in every member.
        """
        *fixed, last = self._terms
        is_any_number = last.free or (last.kind in CLIQUES and not last.size)
        if not is_any_number or not all(term.is_one_graph for term in fixed):
            return None
        unit = self._unit(last, len(fixed))[0]
        if not unit.is_one_graph:
            return None
        self._shape(unit)
        return fixed, unit

    def family(self, by_size: bool) -> tuple[Family, range]:
        """With the sizes that `count_by_size` reports. If `by_size`, one size stands for all up to it."""
        n, first = self._host.n, self._terms[0]
        if len(self._terms) == 1 and first.times == 1 and not first.free:
            sizes = self._vertices(first)
            sizes = range(1, sizes.stop) if by_size and first.least is None else sizes
            return Connected(first.kind == "tree", range(sizes.start, min(sizes.stop, n + 1))), sizes
        units, counts = zip(*(self._unit(term, place) for place, term in enumerate(self._terms)), strict=True)
        others = tuple(None if count is None else count[0] for count in counts[1:])
        sorts = tuple(sort for place, unit in enumerate(units) for sort in self._sorts(place, unit))
        self._check_apart(sorts)
        room = n // min((sort.vertices[0] for sort in sorts if not sort.term), default=n + 1)
        sizes = range(room + 1) if counts[0] is None else counts[0]
        if by_size and not (first.kind in CLIQUES and first.least is not None):
            sizes = range(sizes.stop)
        fitting = range(sizes.start, min(sizes.stop, room + 1))
        shapes = [sort.shape for sort in sorts if sort.shape]
        if None not in others and fitting and len(shapes) == len(sorts) == len({s.term for s in sorts}) == len(units):
            numbers = (fitting[-1], *cast(tuple[int, ...], others))
            parts = [Part(shape, number) for shape, number in zip(shapes, numbers, strict=True)]
            return Union((parts[0], *(part for part in parts[1:] if part.count)), fitting), sizes
        return Assortment(sorts, others, fitting, n), sizes

    def check(self, options: Mapping[str, Any], family: Family) -> None:
        """Refuses the options that need numbered vertices."""
        who = self._shapeless or "a pattern of many shapes"
        if self.numbered() and (options.get("pin") or options.get("embeddings")):
            self._refuse(
                "by size, its vertices have no fixed numbers for pins or embeddings; count each size on its own"
            )
        if options.get("pin") or options.get("between") is not None:
            mend = "to hold a vertex, monitor it: Monitor([v], 1, 1), or --monitor"
            if all(self._unit(term, place)[0].is_one_graph for place, term in enumerate(self._terms)):
                mend = f"leave only the number of the last term open, or {mend}"
            self._refuse(f"its vertices have no fixed numbers, so it takes no pins; {mend}")
        if options.get("embeddings") and family.unnumbered:
            self._refuse(f"{who} has no numbered vertices, and so no embeddings; count its copies")
        if self._shapeless and any(options.get(name) not in (None, (), []) for name in ("vertex_label", "edge_label")):
            self._refuse(f"{who} has no labels; to keep to some vertices, monitor the others with a most of 0")

    def _unit(self, term: Term, place: int) -> tuple[Term, range | None]:
        """One of a term's components, and how many it has: None for any number."""
        if term.kind not in CLIQUES:
            return replace(term, times=1, free=False), None if term.free else range(term.times, term.times + 1)
        unit, kind = Term(1, "clique", (CLIQUES[term.kind],)), term.kind
        if (term.free and term.size and term.size != (1,)) or (term.times != 1 and not term.is_one_graph):
            self._refuse(f"{kind} is a number of components itself; write {kind} for any number, or {kind}:4 for 4")
        if term.free or not term.size:
            return unit, None
        if term.least is not None and place:
            self._refuse(f"only the first term has a range of components, as that is the size; put {kind} first")
        most = term.times * term.size[0]
        return unit, range(most if term.least is None else term.least, most + 1)

    def _vertices(self, term: Term) -> range:
        if not term.size:
            return range(_SHORTEST[term.kind], max(self._host.n, _SHORTEST[term.kind]) + 1)
        return range(term.size[0] if term.least is None else term.least, term.size[0] + 1)

    def _sorts(self, place: int, unit: Term) -> Iterator[Sort]:
        """Those that fit in the host."""
        n, single = self._host.n, [unit]
        if not unit.is_one_graph:
            sizes = self._vertices(unit)
            if unit.kind in _SHORTEST:
                first = max(sizes.start, _SHORTEST[unit.kind])
                if vertices := range(first, min(sizes.stop, n + 1)):
                    arcs = (OUT, IN) if self._directed else (BOTH, BOTH)
                    yield Sort(place, cast(Form, unit.kind), vertices, None, *arcs)
                sizes = range(sizes.start, min(first, sizes.stop))
            else:
                sizes = range(sizes.start, min(sizes.stop, int(self._host.degrees().max(initial=0)) + 2))
            if len(sizes) > _MOST_SHAPES:
                self._refuse(f"the range has over {_MOST_SHAPES} shapes that may fit in the host; narrow it")
            single = list(map(unit.at, sizes))
        for term in single:
            if named.dimensions([term])[0] <= n:
                shape = self._shape(term)
                yield Sort(place, "shape", range(shape.n, shape.n + 1), shape)

    def _shape(self, term: Term) -> Pattern:
        graph = Stored(named.build([term], self._source))
        csr = graph.csr
        kinds = graph.arcs.tolist() if self._directed else [BOTH] * len(csr.target)
        slots, start = list(zip(csr.target.tolist(), kinds, strict=True)), csr.start.tolist()
        shape = Pattern((0,) * csr.n, tuple(dict(slots[start[p] : start[p + 1]]) for p in range(csr.n)))
        if len(shape.components()) != 1:
            name = f"{term.kind}:{'x'.join(map(str, term.size))}"
            self._refuse(f"here each term must be one connected graph, and {name} is not; give it another size")
        return shape

    def _check_apart(self, sorts: tuple[Sort, ...]) -> None:
        texts = [part.strip() for part in self._source.split("+")]
        for one, other in combinations(sorts, 2):
            if one.term != other.term and one.overlaps(other):
                fault = f"{texts[one.term]} and {texts[other.term]} have a graph in common"
                mend = "give them sizes that differ, or write them as one term"
                self._refuse(f"{fault}, so a component could belong to either; {mend}")
