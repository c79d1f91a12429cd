"""The spec for any pattern: a state is an isomorphism class of its separations. See native/tables/classes.hpp."""

from functools import cached_property, partial

from planarcount import _native, _rates
from planarcount._arrays import Ints
from planarcount._graph.graph import BOTH, IN, OUT
from planarcount._host import Host
from planarcount._methods.base import Unsuited
from planarcount._methods.tables import costs
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.spec import Problem, Setting, Spec, union_counters
from planarcount._methods.tables.tariff import Parts
from planarcount._native import Control, Outcome
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.symmetry import canonical_order
from planarcount._query import Query

_VARIETY = (1.0, 1.0, 1.6, 2.5)  # the fragments that may hang from a port, by the pattern's greatest degree
_MOST_KEPT_CLASSES = 2_000_000  # more would hold too much memory between windows


class Separations(Spec):
    name = "separations"
    most_width = 1 << 20

    def __init__(self, query: Query, exact: bool, counters: Counters | None = None) -> None:
        super().__init__(query, exact)
        if not query.family.nested:
            raise Unsuited("take paths or cycles of several lengths on so wide a host")
        self.family = query.family.as_union()
        self.shift = query.family.sizes[0] - self.family.sizes[0]
        self.counters = counters or union_counters(query, self.family, exact, self.weighing)
        self._idle: list[_native.Classes] = []

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_idle": []}

    @cached_property
    def _opposite(self) -> list[int]:
        """Each kind of edge as its other end sees it, or -1 if the pattern has none."""
        opposite = [-1] * len(self.query.rules.edge)
        for rows in (part.shape.adjacent for part in self.family.parts):
            for p, row in enumerate(rows):
                for q, kind in row.items():
                    opposite[kind] = rows[q][p]
        return opposite

    def classes(self) -> _native.Classes:
        counts = self.family.counts(self.family.sizes[-1])
        return _native.Classes([part.shape for part in self.family.parts], counts, self._opposite, self.query.rules)

    def _plain_model(self, host: Host) -> Model:
        parts = self.family.parts
        degree = max(len(row) for part in parts for row in part.shape.adjacent)
        marks = len({mark for part in parts for mark in part.shape.colour}) * (1 + (len(host.kind) > 0))
        variety = _VARIETY[min(degree, 3)] * marks**0.5
        vertices, largest = self.family.vertices(self.family.sizes[-1]), max(part.shape.n for part in parts)
        vertices = min(vertices, self.counters.most_vertices)
        bits = partial(costs.separation_bits, vertices, largest, variety, self.query.rules.induced)
        tally, unit = self.tally_bits(), parts[0].shape.n
        return Model(
            log_states=lambda width: bits(width) + tally,
            per_double=0.1,
            per_vertex=4 + tally,
            link_seconds=_rates.SEPARATIONS_LINK_SECONDS,
            pair_seconds=_rates.SEPARATIONS_PAIR_SECONDS,
            fitting=0.25,
            state_bytes=_rates.SEPARATIONS_STATE_BYTES,
            coefficients=self.coefficients(host, unit),
            unit=unit,
            value_bits=self.value_bits(host),
        )

    def parts(self, setting: Setting) -> Parts:
        return Parts.of_edges(setting.host, self.query.directed, [OUT, IN, BOTH])

    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome:
        """Classes serve one run at a time. Later runs reuse their transitions, unless one failed midway."""
        try:
            classes = self._idle.pop()
        except IndexError:
            classes = self.classes()
        outcome = _native.run_separations(control, problem, classes)
        if len(classes) < _MOST_KEPT_CLASSES:
            self._idle.append(classes)
        return outcome

    def images(self, setting: Setting, choices: Ints) -> list[int]:
        triples = choices.reshape(-1, 3).tolist()
        colour = {v: mark for v, other, mark in triples if other < 0}
        vertices, place = list(colour), {v: i for i, v in enumerate(colour)}
        adjacent: tuple[dict[int, int], ...] = tuple({} for _ in vertices)
        for v, other, kind in triples:
            if other >= 0:
                adjacent[place[v]][place[other]], adjacent[place[other]][place[v]] = kind, self._opposite[kind]
        found = Pattern(tuple(colour.values()), adjacent)
        by_type: list[list[int]] = [[] for _ in self.family.parts]
        for component in found.components():
            shape = found.induced(component)
            order = canonical_order(shape)
            index, places = self._forms[shape.induced(order).key()]
            by_type[index] += [vertices[component[order[i]]] for i in places]
        return [v for images in by_type for v in images]

    @cached_property
    def _forms(self) -> dict[object, tuple[int, list[int]]]:
        """For each type's canonical form: its number, and each of its vertices' place in that form."""
        orders = [canonical_order(part.shape) for part in self.family.parts]
        return {
            part.shape.induced(order).key(): (i, sorted(range(len(order)), key=order.__getitem__))
            for i, (part, order) in enumerate(zip(self.family.parts, orders, strict=True))
        }
