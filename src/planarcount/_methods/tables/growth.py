"""How little a state need hold to grow components of some sorts. See `ComponentRules` in native/tables/specs.hpp."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_, or_

from planarcount._arrays import Ints, ints
from planarcount._methods.base import Unsuited
from planarcount._pattern.sorts import Sort
from planarcount._query import Query

UNCOUNTED = -1  # the type of a component whose term takes any number

# A component's features, as native/tables/blocks.hpp has them.
CYCLE, BRANCH, LEAF = 1 << 15, 1 << 14, 1 << 13
_FORBIDDEN = {"connected": 0, "tree": CYCLE, "path": CYCLE | BRANCH, "cycle": LEAF | BRANCH}

_ANY_SIZE = 1 << 30
_MOST_CAP = 2047  # a note holds the sum of two such
_WIDEST, _WIDEST_WITH_NOTES = 30, 15


@dataclass(frozen=True, eq=False)
class Growth:
    sorts: Ints
    forward: int
    backward: int
    single: bool
    grows_first_term: bool
    widest: int
    other_vertices: int
    fatal: int
    noted: int
    cap: int
    connects: bool
    adopts: bool
    decides_early: bool

    @property
    def oriented(self) -> bool:
        return self.forward != self.backward

    @property
    def most_width(self) -> int:
        return _WIDEST_WITH_NOTES if self.cap or self.noted else _WIDEST

    @staticmethod
    def of(query: Query, sorts: Sequence[Sort], types: Sequence[int], spanning: bool, has_items: bool) -> "Growth":
        """`types` has one for each sort. No sort is a shape."""
        (forward, backward), *other_kinds = {(sort.forward, sort.backward) for sort in sorts}
        if other_kinds:
            raise Unsuited("grow components with different kinds of edge")
        forbidden = [_FORBIDDEN[sort.form] for sort in sorts]
        fatal = reduce(and_, forbidden)
        noted = reduce(or_, forbidden) & ~fatal
        only_connections = not has_items and not (fatal | noted) & BRANCH
        decides_early = query.rules.induced and only_connections and not noted
        adopts = spanning and only_connections and (decides_early or not query.rules.induced)

        lows = [1 if sort.form == "cycle" and sort.vertices[0] <= 3 else sort.vertices[0] for sort in sorts]
        highs = [sort.vertices[-1] if sort.vertices[-1] < query.host.n else _ANY_SIZE for sort in sorts]
        # Where only edges make members, a vertex that stays alone is known without counting.
        known_low = 1 if decides_early or adopts else 2
        bounds = [low for low in lows if low > known_low] + [high + 1 for high in highs if high < _ANY_SIZE]
        cap = max(bounds, default=0)
        if cap > _MOST_CAP:
            raise Unsuited(f"keep several components to sizes above {_MOST_CAP - 1}")

        single, counted = query.family.connected, any(each != UNCOUNTED for each in types)
        every = query.family.assortment.sorts if query.family.assortment else sorts
        return Growth(
            sorts=ints(list(zip(types, forbidden, lows, highs, strict=True))).ravel(),
            forward=forward,
            backward=backward,
            single=single,
            grows_first_term=not any(types),
            widest=max((sort.vertices[-1] for sort in every if not sort.term), default=1),
            other_vertices=query.family.vertices(0),
            fatal=fatal,
            noted=noted,
            cap=cap,
            connects=bool(single or counted or noted or cap or fatal & CYCLE),
            adopts=adopts,
            decides_early=decides_early,
        )
