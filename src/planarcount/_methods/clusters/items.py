"""Items: the copies of each component type, listed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints, Wholes, ints, offsets
from planarcount._extras import Extra
from planarcount._graph.csr import Csr
from planarcount._job import Plain
from planarcount._methods.base import ENDLESS
from planarcount._methods.search.listing import lister, next_copies
from planarcount._methods.search.program import Compiler
from planarcount._native import Control
from planarcount._pattern.components import Part
from planarcount._pattern.family import Union
from planarcount._query import Query, Regions
from planarcount._weighing import Scales

_MOST_PROBES = 2000


@dataclass(frozen=True, eq=False)
class Items:
    """For each type, a row for each copy: the images of its shape's vertices. Items are numbered type by type."""

    by_type: list[Ints]

    @cached_property
    def starts(self) -> list[int]:
        return [int(start) for start in offsets([len(rows) for rows in self.by_type])]

    @cached_property
    def types(self) -> Ints:
        return ints(np.repeat(np.arange(len(self.by_type)), np.diff(self.starts)))

    @cached_property
    def vertices(self) -> Csr:
        widths = np.array([rows.shape[1] for rows in self.by_type])
        return Csr(offsets(widths[self.types]), np.concatenate([rows.ravel() for rows in self.by_type]))

    def __len__(self) -> int:
        return self.starts[-1]

    def images(self, chosen: list[int]) -> list[int]:
        """The member that these items form, as each of its vertices' image."""
        return [v for item in sorted(chosen) for v in self.vertices.row(item).tolist()]


class ItemLister:
    """Lists the items that alone overfill no region. `orders` spares it choosing how to search."""

    def __init__(self, query: Query, family: Union, orders: Plain = None) -> None:
        regions = query.regions
        loose = replace(query, regions=Regions(regions.member, (0,) * len(regions), regions.high))
        compiler = Compiler(loose)
        singles = [[Part(part.shape, 1)] for part in family.parts]
        self.orders = orders or [compiler.orders(single, 1)[0] for single in singles]
        self._searches = [lister(loose, compiler, *pair) for pair in zip(singles, self.orders, strict=True)]
        self._estimates: tuple[float, float] | None = None
        self._items: Items | None = None
        self.crowding: list[float] = []  # once estimated: for each type, its items at a host vertex, on average

    def estimate(self, control: Control) -> tuple[float, float]:
        """The seconds that listing takes, and the vertices in all the items."""
        if self._estimates is None:
            seconds = vertices = 0.0
            for search in self._searches:
                listing, _, copies = search.estimate(control, min(100 + search.host.n, _MOST_PROBES))
                seconds, vertices = seconds + listing, vertices + copies * len(search.program.steps)
                self.crowding.append(copies * len(search.program.steps) / max(search.host.n, 1))
            self._estimates = seconds + _rates.ITEM_VERTEX_SECONDS * vertices, vertices
        return self._estimates

    def items(self, control: Control) -> Items:
        if self._items is None:
            self._items = Items([next_copies(s, s.kernel(), control, ENDLESS, ENDLESS) for s in self._searches])
            if sum(rows.size for rows in self._items.by_type) >> 31:
                raise MemoryError
        return self._items


def single_queries(query: Query) -> list[Query]:
    """For each type, the query whose copies of size 1 are its items."""
    return [replace(query, family=Union((Part(part.shape, 1),), range(1, 2))) for part in query.family.as_union().parts]


def item_factors(query: Query, items: Items) -> Wholes | None:
    """The product of the host's factors for each of the query's items, if it has any."""

    def build() -> Wholes:
        scales = map(Scales, single_queries(query))
        return np.concatenate([each.counts(1, rows) for each, rows in zip(scales, items.by_type, strict=True)])

    return query.remember("factors of items", build) if Extra.FACTORS in query.extras else None


def item_lister(query: Query, family: Union, orders: Plain = None) -> ItemLister:
    return query.remember("items", lambda: ItemLister(query, family, orders))
