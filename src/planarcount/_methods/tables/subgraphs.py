"""The two specs for trees, connected graphs and unions of free components, whose copies are subgraphs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, TOTAL
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._host import Host
from planarcount._methods.base import Unsuited
from planarcount._methods.tables.block_costs import blocks_model
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.counters import Counters, Term
from planarcount._methods.tables.dense.base import Dense
from planarcount._methods.tables.dense.tolls import Tolls
from planarcount._methods.tables.growth import LEAF, UNCOUNTED, Growth
from planarcount._methods.tables.listed import Listed, Placed, edges_of
from planarcount._methods.tables.shapes import can_be_listed, shapes_of
from planarcount._methods.tables.spec import Problem, Setting, Spec
from planarcount._methods.tables.tariff import Parts
from planarcount._native import Control, Outcome
from planarcount._pattern.components import Part
from planarcount._pattern.family import Union
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.sorts import Sort
from planarcount._query import Query
from planarcount._samplers import subgraph_copy

if TYPE_CHECKING:
    from planarcount._methods.clusters.items import ItemLister

_DENSE_HANDLES = Extra.UNNUMBERED | Extra.FACTORS | Extra.DIVISORS
_DENSE_GOALS = (TOTAL, BY_SIZE, BY_VERTEX, BY_EDGE)
_ITEM = -1  # in a description: the next number is an item's
_VERTEX_BITS, _ITEM_BITS = 0.9, 0.75  # of a state: for a boundary vertex, and for each item that there is to a vertex
_DENIED_BITS = 0.2  # for one that only induced items reach, which keep far apart


def sorts_of(query: Query) -> Sequence[Sort]:
    """The size of a single tree or connected graph is the engine's to keep, so its sort has all sizes."""
    if piece := query.family.piece:
        return [Sort(0, "tree" if piece.acyclic else "connected", range(1, query.host.n + 1))]
    if assortment := query.family.assortment:
        return assortment.sorts
    raise Unsuited("take this pattern as a subgraph of any shape")


class _Subgraphs(Spec):
    """The `listed` sorts come as items."""

    def __init__(self, query: Query, exact: bool, listed: Sequence[Sort]) -> None:
        super().__init__(query, exact)
        family, sizes, n = query.family, query.family.sizes, query.host.n
        if assortment := family.assortment:
            counts = assortment.counts(sizes[-1])
            terms = {term: Term(self._narrowest(term), count) for term, count in enumerate(counts) if count is not None}
            self.spanning, least = assortment.spanning, 0
        else:
            terms = {0: Term(1, sizes[-1])}
            self.spanning, least = sizes[0] == n, 1
        none_smaller = sizes[0] == least or (self.spanning and family.vertices(sizes[0] - 1) < n)
        none_larger = family.fewest_vertices(sizes[-1] + 1) > n
        sized = self.weighing.sized or not (none_smaller and none_larger)
        counters = Counters.of(query, sizes, list(terms.values()), sized, True, self.weighing)
        self.counters = replace(counters, required=counters.required | self.spanning)
        self._types = {term: number for number, term in enumerate(terms) if number or sized}
        typed = [(shape, self._type_of(sort)) for sort in listed for shape in shapes_of(sort)]
        self._shapes, self._shape_types = [shape for shape, _ in typed], ints([number for _, number in typed])
        self.lister = self._lister(query.host) if typed else None

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"lister": None}

    def _narrowest(self, term: int) -> int:
        sizes = [sort.vertices[0] for sort in sorts_of(self.query) if sort.term == term]
        return min(sizes, default=self.query.host.n + 1)

    def _type_of(self, sort: Sort) -> int:
        return self._types.get(sort.term, UNCOUNTED)

    def _lister(self, host: Host) -> "ItemLister":
        from planarcount._methods.clusters.items import item_lister

        union = Union(tuple(Part(shape, 1) for shape in self._shapes), range(1, 2))
        return item_lister(replace(self.query.relaxed(), host=_bare(host), family=union), union)

    @cached_property
    def _per_deep(self) -> float:
        """A vertex that only items reach has few states if few items hold it."""
        if not self._shapes or max(shape.n for shape in self._shapes) <= 2:
            return 0.0
        if self.query.rules.induced:
            return _VERTEX_BITS - _DENIED_BITS
        lister = self.lister or self._lister(self.query.host)
        lister.estimate(Control())
        starting = sum(each / shape.n for each, shape in zip(lister.crowding, self._shapes, strict=True) if shape.n > 2)
        return _VERTEX_BITS - min(_ITEM_BITS * starting, _VERTEX_BITS)

    def _listed(self, host: Host, control: Control, beside_edges: bool) -> Listed:
        lister = self.lister if self.lister and host is self.query.host else self._lister(host)
        return Listed(host, lister.items(control), self.query.rules.induced, control, beside_edges)

    def _placed(self, setting: Setting, order: Ints) -> Placed:
        if not isinstance(setting, Listed):
            return Placed.none(setting.host)
        return setting.placed(order, self._shape_types[setting.items.types])

    @property
    def _may_be_dense(self) -> bool:
        query = self.query
        return not self.counters.fields and query.within(_DENSE_HANDLES) and query.goal in _DENSE_GOALS

    def _tolls(self, setting: Setting) -> Tolls | None:
        plain = not self.weighing.applies and not self.weighing.scaled and self.query.goal in (TOTAL, BY_SIZE)
        return None if plain else Tolls(self, setting)

    def _dense_loads(self, setting: Setting, slots: Ints | None) -> Dense:
        """`slots` are those of the edges that cycles may take, if there are any."""
        from planarcount._methods.tables.dense.loads import DenseLoads, Load

        host, loads, full, first_item = setting.host, [], 1, 0
        if slots is not None:
            loads.append(Load(np.column_stack((host.sources(), host.target))[slots], 1, False, slots))
            full, first_item = 2, 2 * len(host.target)
        if isinstance(setting, Listed):
            for shape, rows in enumerate(setting.items.by_type):
                parts = ints(np.arange(len(rows)) + first_item + setting.items.starts[shape])
                loads.append(Load(rows, full, self._shape_types[shape] == 0, parts))
        return DenseLoads(host, loads, full, self.counters, self.spanning, self._per_deep, self._tolls(setting))

    def _images(self, setting: Setting, pairs: list[list[int]]) -> list[int]:
        """From a vertex with itself, an edge in its direction, or an item."""
        vertices = [u for u, v in pairs if u == v]
        edges = [(u, v) for u, v in pairs if u not in (v, _ITEM)]
        for item in (v for u, v in pairs if u == _ITEM):
            assert isinstance(setting, Listed)
            row, shape = setting.items.vertices.row(item).tolist(), self._shapes[setting.items.types[item]]
            vertices += row
            edges += [(row[p], row[q]) for p, q in edges_of(shape, self.query.directed)]
        return subgraph_copy(0, vertices, edges)[1]

    def size_of(self, images: list[int]) -> int:
        pairs = list(zip(images[::2], images[1::2], strict=True))
        vertices = [u for u, v in pairs if u == v]
        if self.query.family.connected:
            return len(vertices)
        place = {v: p for p, v in enumerate(vertices)}
        ahead, behind = (OUT, IN) if self.query.directed else (BOTH, BOTH)
        adjacent: tuple[dict[int, int], ...] = tuple({} for _ in vertices)
        for p, q in ((place[u], place[v]) for u, v in pairs if u != v):
            adjacent[p][q] = adjacent[p].get(q, 0) | ahead
            adjacent[q][p] = adjacent[q].get(p, 0) | behind
        copy, first = Pattern((0,) * len(vertices), adjacent), [sort for sort in sorts_of(self.query) if not sort.term]
        return sum(any(sort.order_of(copy.induced(each)) for sort in first) for each in copy.components())


class Assorted(_Subgraphs):
    """Where all the components are small enough to list, a state marks the vertices that are taken."""

    name = "assorted"

    def __init__(self, query: Query, exact: bool) -> None:
        if not Assorted.suits(query):
            raise Unsuited("list components of so many shapes")
        super().__init__(query, exact, sorts_of(query))

    @staticmethod
    def suits(query: Query) -> bool:
        assortment = query.family.assortment
        return assortment is not None and bool(assortment.sorts) and all(map(can_be_listed, assortment.sorts))

    def setting(self, host: Host, control: Control) -> Setting:
        setting = self._listed(host, control, beside_edges=False)
        if self._may_be_dense and not self.query.rules.induced:
            setting.dense = self._dense_loads(setting, None)
        return setting

    def _plain_model(self, host: Host) -> Model:
        from planarcount._methods.tables.packings import packings_model

        parts = [Part(shape, host.n // shape.n) for shape in self._shapes]
        if self.counters.sized and UNCOUNTED not in self._shape_types:
            largest = max(self._shapes, key=lambda shape: shape.n)
            parts = [Part(largest, int(self.counters.type_counts.sum()))]
        model = packings_model(self, host, parts, int(self.counters.type_vertices[0]))
        return replace(model, per_deep=self._per_deep)

    def parts(self, setting: Setting) -> Parts:
        assert isinstance(setting, Listed)
        return Parts(setting.slots(self._shapes, self.query.directed), setting.items.by_type)

    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome:
        assert isinstance(setting, Listed)
        return _native.run_packings(control, problem, self._placed(setting, order), setting.thin)

    def images(self, setting: Setting, choices: Ints) -> list[int]:
        return self._images(setting, [[_ITEM, item] for item in choices.tolist()])


class Components(_Subgraphs):
    """A state says which boundary vertices are connected so far. Only fixed shapes are listed."""

    name = "components"

    def __init__(self, query: Query, exact: bool) -> None:
        sorts = sorts_of(query)
        grown = [sort for sort in sorts if sort.shape is None]
        if not grown:
            raise Unsuited("list so many components")
        super().__init__(query, exact, [sort for sort in sorts if sort.shape is not None])
        self.growth = Growth.of(query, grown, list(map(self._type_of, grown)), self.spanning, bool(self._shapes))
        self.most_width = self.growth.most_width

    def setting(self, host: Host, control: Control) -> Setting:
        setting = self._listed(host, control, beside_edges=True) if self._shapes else Setting(host, host)
        if self._may_be_dense and not self.query.directed and self.query.rules.vertex[0].all():
            setting.dense = self._dense(setting)
        return setting

    def _dense(self, setting: Setting) -> Dense | None:
        growth, host, rules = self.growth, setting.host, self.query.rules
        kinds = host.kind if len(host.kind) else np.full(len(host.target), BOTH)
        usable = rules.edge[growth.forward][kinds]
        if growth.fatal & LEAF and not growth.connects and not rules.induced:
            return self._dense_loads(setting, ints(np.flatnonzero(usable & (host.sources() < host.target))))
        first, *others = sorts_of(self.query)
        is_any = not others and first.form in ("tree", "connected") and first.vertices[0] == 1 and not growth.cap
        if is_any and growth.connects and (first.term == 0 or not self.counters.sized):
            from planarcount._methods.tables.dense.blocks import DenseBlocks

            return DenseBlocks(host, usable, growth, self.counters, self._plain_model(host), self._tolls(setting))
        return None

    def _plain_model(self, host: Host) -> Model:
        coefficients = self.coefficients(host, int(self.counters.type_vertices[0]))
        model = blocks_model(self.query, host, self.growth, self.counters, coefficients, self.tally_bits())
        return replace(model, per_deep=self._per_deep)

    def parts(self, setting: Setting) -> Parts:
        host, directed = setting.host, self.query.directed
        edges = Parts.of_edges(host, directed, [self.growth.backward, self.growth.forward])
        if not isinstance(setting, Listed):
            return edges
        places = np.zeros((host.n, 0), np.int64)
        return Parts([*edges.blocks, *setting.slots(self._shapes, directed), places], setting.items.by_type, mixed=True)

    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome:
        return _native.run_components(control, problem, self._placed(setting, order), self.growth)

    def images(self, setting: Setting, choices: Ints) -> list[int]:
        pairs = choices.reshape(-1, 2).tolist()
        if self.query.directed and not self.growth.oriented:
            pairs += [[v, u] for u, v in pairs if u not in (v, _ITEM)]
        return self._images(setting, pairs)


def _bare(host: Host) -> Host:
    return Host(host.start, host.target, host.colour, host.kind, host.zone)
