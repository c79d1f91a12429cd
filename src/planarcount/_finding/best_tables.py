"""The table engine with best values in place of counts. A state then holds one word, and not a series in the size."""

from dataclasses import replace

import numpy as np

from planarcount._finding.events import VISIT_SECONDS, Attempt, Bound, Means, Target, none
from planarcount._goals import TOTAL
from planarcount._host import Host
from planarcount._methods.base import Unsuited
from planarcount._methods.tables.chains import Chains
from planarcount._methods.tables.costs import HOPELESS
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.packings import Packings
from planarcount._methods.tables.scoring import Decomposition, scored
from planarcount._methods.tables.solved import Final, finals_of
from planarcount._methods.tables.spec import Setting, Spec
from planarcount._methods.tables.work import weight_of
from planarcount._native import Control, Outcome
from planarcount._query import Query
from planarcount._samplers import Copy

ORDERING_VISITS = 200  # for each vertex, about
_ORDERING_SECONDS = 3.0  # the most that is spent on the search for an order
_MEMORY_DOUBT = 2  # an estimate within this factor of the limit gets a try


def visits(seconds: float) -> int:
    return int(min(seconds, HOPELESS) / VISIT_SECONDS)


def _of_all_sizes(query: Query) -> Query:
    family, n = query.family, query.host.n
    if family.chain:
        family = replace(family.chain, sizes=range(2 + family.chain.closed, max(n, 3) + 1))
    else:
        assert family.union is not None
        family = replace(family.union, sizes=range(n // family.union.parts[0].shape.n + 1))
    return replace(query, family=family, goal=TOTAL, embeddings=False)


def _sparse(setting: Setting) -> Setting:
    """Dense tables hold only counts, so their cost must not choose the order."""
    setting.dense = None
    return setting


class _SparseChains(Chains):
    def setting(self, host: Host, control: Control) -> Setting:
        return _sparse(super().setting(host, control))


class _SparsePackings(Packings):
    def setting(self, host: Host, control: Control) -> Setting:
        return _sparse(super().setting(host, control))


class BestTables:
    """For a query's family with all its sizes. `found` is None if the host is too wide."""

    def __init__(self, query: Query, means: Means) -> None:
        self._means = means
        self.found: Decomposition | None = None
        query = _of_all_sizes(query)
        try:
            self._spec: Spec = (_SparseChains if query.family.chain else _SparsePackings)(query, True)
        except Unsuited:
            return
        assert not self._spec.counters.sized
        self.found = decompose(self._spec, query.host, means.run.control, False, budget=_ORDERING_SECONDS)

    def work(self, keep: bool) -> int | None:
        """None if the tables would not fit."""
        found = self._decomposition(keep) if self.found else None
        if found is None or found.cost.memory > _MEMORY_DOUBT * self._means.run.memory:
            return None
        return visits(found.cost.seconds)

    def _decomposition(self, keep: bool) -> Decomposition | None:
        found, spec = self.found, self._spec
        assert found is not None
        if not keep:
            return found
        model, control = spec.model(spec.query.host), self._means.run.control
        return scored(found.setting, model, found.order, spec.most_width, keep, control)

    def _run(self, keep: bool) -> tuple[Outcome, Final | None]:
        found, spec = self._decomposition(keep), self._spec
        assert found is not None
        problem = replace(found.problem(spec, keep), best=True)
        outcome = spec.run(found.setting, found.order, problem, self._means.run.control)
        whole = [final for final in finals_of(spec, outcome) if final.copies and weight_of(spec, final)]
        return outcome, max(whole, key=lambda final: final.copies, default=None)

    def size(self) -> int | None:
        """That of the largest copy, if there is one."""
        final = self._run(False)[1]
        return self._spec.query.family.size_of(final.copies - 1) if final else None

    def copy(self) -> Copy:
        """A largest one. There must be one."""
        outcome, final = self._run(True)
        assert final is not None and self.found is not None
        choices = outcome.select(self._means.run.control, final.state, final.size, np.zeros(1, np.uint64))
        images = self._spec.images(self.found.setting, choices)
        return self._spec.query.family.size_of(len(images)), images


def largest_by_tables(query: Query, target: Target, means: Means) -> Attempt:
    """The size comes first: a heuristic often has the copy by then, and tracing one takes far more memory."""
    yield min(2 * ORDERING_VISITS * query.host.n, visits(_ORDERING_SECONDS))  # a host is wider than a kernel
    tables = BestTables(query, means)
    if (work := tables.work(False)) is None:
        return
    yield work
    size = tables.size()
    if size is None:
        yield none("tables over the whole host hold no copy")
        return
    yield Bound(range(size + 1), f"by tables over the whole host, the largest copy has the size {size:,}", met=size)
    if size in target.sizes and (work := tables.work(True)) is not None:
        yield work
        yield tables.copy()
