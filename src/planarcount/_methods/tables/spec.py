"""What the table engine needs from a state spec."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import log2, prod
from typing import TYPE_CHECKING

import numpy as np

from planarcount import _native
from planarcount._arrays import Floats, Ints, ints
from planarcount._graph.csr import Csr
from planarcount._host import Host, Rules
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.counters import Counters, terms_of
from planarcount._methods.tables.dense.base import Dense
from planarcount._methods.tables.tariff import Parts, Tariff, tariff_for
from planarcount._methods.tables.weighing import Weighing
from planarcount._native import Control, Outcome
from planarcount._pattern.family import Union
from planarcount._query import Query

if TYPE_CHECKING:
    from planarcount._methods.clusters.items import ItemLister

MEAN_LENGTH = 0.8  # of a count, against a bound on it
_LARGEST_BITS_A_VERTEX = 0.15  # of the number of largest copies, which are far fewer than all
_TALLY_BITS_USED = 0.7  # not every tally occurs with every state


@dataclass(frozen=True, eq=False)
class Problem:
    """See `Problem` in native/tables/problem.hpp."""

    host: Host
    rules: Rules
    counters: Counters
    schedule: _native.Schedule
    shares: Floats
    keep: bool
    tariff: Tariff | None
    best: bool = False  # whether a state holds the most vertices of a copy, in place of a count


class Setting:
    """A spec on one host or window: the graph to decompose, and what each eliminated vertex reaches."""

    def __init__(self, host: Host, graph: Csr) -> None:
        self.host, self.graph = host, graph
        self.dense: Dense | None = None  # the same count on dense tables, if it has such a form

    def reach(self, order: Ints) -> Csr:
        return self.graph


class Core(Setting):
    """What folding leaves of a setting: vertex v of its graph is `staying[v]`. Only its dense tables can run on it."""

    def __init__(self, whole: Setting, graph: Csr, gone: Ints, staying: Ints, dense: Dense) -> None:
        super().__init__(whole.host, graph)
        self.whole, self._gone, self._staying, self.dense = whole, gone, staying, dense

    def unfolded(self, order: Ints) -> Ints:
        """An order of the whole host, which is no wider, unless this one is narrower than 2."""
        return np.concatenate((self._gone, self._staying[order]))

    def restricted(self, order: Ints) -> Ints:
        """The other way."""
        return ints(np.argsort(np.argsort(order)[self._staying]))

    def model(self, whole: Model) -> Model:
        each = self.host.n / self.graph.n
        return replace(whole, unit=whole.unit / each, bits_a_vertex=whole.bits_a_vertex * each, has_twins=False)


class Spec(ABC):
    """`exact` says that only whole copies matter. Otherwise the whole counting series is wanted."""

    name: str
    most_width = 63
    counters: Counters
    shift = 0  # the query's size, less the engine's
    lister: "ItemLister | None" = None  # of the whole host's items, if planning has yet to check their number

    def __init__(self, query: Query, exact: bool) -> None:
        self.query = replace(query)
        self.weighing = Weighing(self.query, exact)

    def setting(self, host: Host, control: Control) -> Setting:
        return Setting(host, host)

    def folded(self, setting: Setting) -> "Core | None":
        """The same with its leaves and runs folded, if dense tables can take that and gain by it."""
        return None

    def model(self, host: Host) -> Model:
        return self.weighing.priced(self._plain_model(host))

    @abstractmethod
    def _plain_model(self, host: Host) -> Model: ...

    @abstractmethod
    def parts(self, setting: Setting) -> Parts:
        """As the kernel numbers them."""

    def tariff(self, setting: Setting, order: Ints) -> Tariff | None:
        if not self.weighing.applies:
            return None
        window = replace(self.query, host=setting.host)
        return tariff_for(window, self.weighing, self.counters, self.parts(setting), order)

    @abstractmethod
    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome: ...

    @abstractmethod
    def images(self, setting: Setting, choices: Ints) -> list[int]:
        """The copy that the engine's choices describe, as a `Copy` lists it."""

    def size_of(self, images: list[int]) -> int:
        """The tables need not have kept it."""
        return self.query.family.size_of(len(images))

    def coefficients(self, host: Host, unit: int) -> float:
        """The longest series, if `unit` vertices add one to the size."""
        counters = self.counters
        if counters.largest:
            return 1
        slack = host.n / unit - counters.low if counters.exact else counters.high
        return 1 + max(min(counters.high, slack), 0)

    def value_bits(self, host: Host) -> float:
        """The longest coefficient, from the bound (e n / k) ** k on the ways to choose k places."""
        if self.counters.largest:
            return _LARGEST_BITS_A_VERTEX * host.n
        high = self.counters.high if self.counters.sized else host.n
        return high * log2(2.7 * (host.n + 1) / (high + 1) + 2) * MEAN_LENGTH

    def tally_bits(self) -> float:
        return _TALLY_BITS_USED * log2(prod(limit + 1 for _, limit in self.counters.fields))


def union_counters(query: Query, family: Union, exact: bool, weighing: Weighing) -> Counters:
    unbounded = family.sizes[0] == 0 and family.vertices(family.sizes[-1] + 1) > query.host.n
    sized = weighing.sized or not unbounded or not exact
    return Counters.of(query, family.sizes, terms_of(family), sized, exact, weighing)
