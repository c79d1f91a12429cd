"""One host's cells for one pattern of a table, by the ordinary route."""

from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from operator import itemgetter
from typing import Any

import numpy as np

from planarcount._api.copies import all_copies, first_copy
from planarcount._api.counting import as_count, counted, counted_by_edge, counted_by_vertex
from planarcount._arrays import Wholes
from planarcount._batches import kernel
from planarcount._batches.marking import marked
from planarcount._batches.orbits import Item, orbits_of
from planarcount._errors import InputError
from planarcount._goals import BY_EDGE, BY_VERTEX, LIST, SAMPLE, TOTAL
from planarcount._graph import named
from planarcount._graph.graph import OUT, Stored, may_be_swapped
from planarcount._inputs.load import load
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import Group
from planarcount._question.copy import Copy
from planarcount._question.numbers import as_decimal
from planarcount._question.question import Question

_COPIES_A_COUNT = 1000  # so many are listed in the time of the smallest count
_MOST_MEMBERS = 1000
_NO_FACTORS = {"vertex_factor": None, "edge_factor": None}

Options = dict[str, Any]


def cells_for(host: Stored, pattern: str | Stored, goal: int, orbits: bool, options: Options) -> Wholes:
    """Python numbers: a row for the host or for each vertex or edge, and a column for the pattern or each orbit."""
    if goal == kernel.TOTAL:
        question = Question(host, pattern, options, TOTAL)
        return np.array([[as_count(question, sum(counted(question)[0].tally.values()))]], object)
    by_edge = goal == kernel.BY_EDGE
    if not orbits:
        return np.array(list(_by_item(host, pattern, options, by_edge)[1].values()), object).reshape(-1, 1)
    members: list[str | Stored] = [*members_of(pattern)] if isinstance(pattern, str) else [pattern]
    if options.get("only") is not None:
        best = _first(host, pattern, options)
        options = options | {"only": None} | ({} if best is None else {"weight_range": (best.weight, best.weight)})
    if len(members) == 1:
        return _Orbits(host, members[0], options, by_edge).cells()
    directed = Question(host, pattern, options, TOTAL).directed  # it checks the pins
    columns = []
    for member in members:
        graph = load(member, directed=directed)
        if not _has_pinned_vertices(graph, options):
            continue
        # A question about a member that is too large would warn of that, though smaller ones fit.
        if may_be_swapped((graph.csr.n, graph.csr.m), host.csr.n, host.csr.m):
            edges = np.count_nonzero(host.arcs & OUT) if directed else host.csr.m
            own = orbits_of(_shape(host, graph, options, directed), by_edge, directed)
            columns.append(np.zeros((edges if by_edge else host.csr.n, len(set(own.values()))), object))
        else:
            columns.append(_Orbits(host, member, options, by_edge).cells())
    return np.hstack(columns)


def members_of(text: str) -> list[str]:
    """The graphs that a name stands for, whose orbits come one after another."""
    terms = named.parse(text)
    kind, least, size = terms[0].kind, terms[0].least, terms[0].size
    if named.is_open(terms) or not size:
        raise InputError(f"{text} stands for many graphs, so it has no orbits; list the graphs, or give it sizes")
    if least is not None and size[0] - least >= _MOST_MEMBERS:
        raise InputError(f"{text} has too many sizes to give each its orbits; give a shorter range")
    return [text] if least is None else [f"{kind}:{each}" for each in range(least, size[0] + 1)]


def _has_pinned_vertices(member: Stored, options: Options) -> bool:
    has_ends = member.csr.n > 1 or options.get("between") is None
    return has_ends and all(member.find(p) is not None for p in options.get("pin") or ())


def _by_item(
    host: Stored, pattern: str | Stored, options: Options, by_edge: bool
) -> tuple[Question[Any], Mapping[Any, Any]]:
    question: Question[Any] = Question(host, pattern, options, BY_EDGE if by_edge else BY_VERTEX)
    return question, (counted_by_edge if by_edge else counted_by_vertex)(question)[0]


def _first(host: Stored, pattern: str | Stored, options: Options) -> Copy | None:
    return first_copy(Question(host, pattern, options | _NO_FACTORS | {"method": "auto"}, SAMPLE, finding=True))[0]


def _label_names(labels: Any, data: Mapping[Any, object]) -> list[str]:
    is_one = not isinstance(labels, list | tuple | set | frozenset) or (isinstance(labels, tuple) and labels in data)
    return [] if labels is None else [labels] if is_one else sorted(labels, key=str)


def _pinned(pattern: Stored, options: Options) -> set[int]:
    pinned = {pattern.index(p, "pin") for p in options.get("pin") or ()}
    if options.get("between") is not None:
        pinned.update(np.flatnonzero(pattern.csr.degrees() == 1).tolist())
    return pinned


def _shape(host: Stored, pattern: Stored, options: Options, directed: bool) -> Pattern:
    """With the marks that its automorphisms must keep."""
    vertex_labels = _label_names(options.get("vertex_label"), host.listing.vertex_data)
    edge_labels = _label_names(options.get("edge_label"), host.listing.edge_data)
    return marked(pattern, vertex_labels, edge_labels, directed, sorted(_pinned(pattern, options)))


class _Orbits:
    """Splits one graph's counts by vertex or by edge: by listing its copies if they are few, and else by pins."""

    def __init__(self, host: Stored, pattern: str | Stored, options: Options, by_edge: bool) -> None:
        self._question, self._counts = _by_item(host, pattern, options, by_edge)
        self._host, self._pattern, self._options, self._by_edge = host, pattern, options, by_edge
        self._directed = directed = self._question.directed
        graph = load(pattern, directed=directed)
        self._names = graph.names
        self._pinned = _pinned(graph, options)
        shape = _shape(host, graph, options, directed)
        self._automorphisms = Group(shape).order
        self._orbits: dict[int, list[Item]] = {}
        for item, orbit in orbits_of(shape, by_edge, directed).items():
            self._orbits.setdefault(orbit, []).append(item)

    def cells(self) -> Wholes:
        counts, orbits = self._counts, list(self._orbits.values())
        cells = np.zeros((len(counts), len(orbits)), object)
        has_factors = any(self._options.get(name) is not None for name in _NO_FACTORS)
        if len(orbits) <= 1 or not (has_factors or any(counts.values())):
            cells[:] = np.array(list(counts.values()), object)[:, None]
            return cells
        each = self._automorphisms if self._options.get("embeddings") else 1
        if not has_factors and self._question.planner.automatic:
            copies = sum(counts.values()) // (each * sum(map(len, orbits)))
            if copies <= _COPIES_A_COUNT * len(orbits) * sum(map(bool, counts.values())):
                return self._listed(orbits) * each
        witness = _first(self._host, self._pattern, self._options)
        for row, place in enumerate(counts):
            for column, items in enumerate(orbits):
                embeddings = self._embeddings_at(items[0], place, witness) if has_factors or counts[place] else 0
                number = Fraction(embeddings * len(items) * each, self._automorphisms)
                cells[row, column] = int(number) if self._question.whole else as_decimal(*number.as_integer_ratio())
        return cells

    def _listed(self, orbits: list[list[Item]]) -> Wholes:
        found: list[Counter[Hashable]] = [Counter() for _ in orbits]
        question = Question(self._host, self._pattern, self._options | {"embeddings": False}, LIST, finding=True)
        for copies in all_copies(question):
            for tally, items in zip(found, orbits, strict=True):
                for p, q in items:
                    keys = (self._names[p], self._names[q]) if self._by_edge else (self._names[p],)
                    tally.update(map(itemgetter(*keys), copies))
        turned = self._by_edge and not self._directed
        rows = [[tally[place] + (tally[place[::-1]] if turned else 0) for tally in found] for place in self._counts]
        return np.array(rows, object)

    def _embeddings_at(self, item: Item, place: Any, witness: Copy | None) -> Fraction:
        """Those that take the item to this vertex or edge. `witness` is any copy, which shows the user's pins."""
        if witness is None:
            return Fraction(0)
        options = self._options | {"embeddings": True}
        if self._question.weights is None:  # then all copies weigh the same, but a pin may change what a size is
            options["weight_range"] = None
        total = Fraction(0)
        for images in [(place, place)] if not self._by_edge else [place] if self._directed else [place, place[::-1]]:
            pins = {self._names[p]: v for p, v in zip(item, images, strict=True) if p not in self._pinned}
            fixed = [(witness[self._names[p]], v) for p, v in zip(item, images, strict=True) if p in self._pinned]
            if all(own == v for own, v in fixed):
                pins |= self._options.get("pin") or {}
                question = Question(self._host, self._pattern, options | {"pin": pins}, TOTAL)
                total += Fraction(sum(counted(question)[0].tally.values()), question.denominator)
        return total
