"""The spec for independent sets, matchings and other packings: a state marks the vertices that are taken."""

from dataclasses import replace
from functools import partial

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints, offsets
from planarcount._graph.csr import Csr
from planarcount._graph.graph import OUT
from planarcount._host import Host
from planarcount._methods.base import Unsuited
from planarcount._methods.clusters.items import Items, item_lister
from planarcount._methods.tables import costs
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.dense.packings import DensePackings
from planarcount._methods.tables.spec import Problem, Setting, Spec, union_counters
from planarcount._methods.tables.tariff import Parts
from planarcount._native import Control, Outcome
from planarcount._query import Query


class _Packed(Setting):
    """An item is chosen at its first vertex, which must therefore reach all that the item denies to others."""

    def __init__(self, host: Host, items: Items, induced: bool, control: Control) -> None:
        self.items = items
        # With so small items the kernel gets by on the host's own edges.
        self._thin = all(rows.shape[1] <= 2 for rows in items.by_type)
        if self._thin and induced:
            super().__init__(host, host)
            return
        denied = Csr(*_native.footprints(control, host, items.vertices, induced)[1])
        listed = np.delete(np.arange(len(denied.target)), denied.start[:-1])
        self._owners, self._denied = denied.sources()[listed], denied.target[listed]
        ends = [(rows[:, i], rows[:, j]) for rows in items.by_type for i in range(rows.shape[1]) for j in range(i)]
        ends.append((items.vertices.target[items.vertices.start[self._owners]], self._denied))
        tails, heads = (ints(np.concatenate([pair[side] for pair in ends])) for side in (0, 1))
        super().__init__(host, Csr.from_edges(host.n, tails, heads))

    def firsts(self, order: Ints) -> tuple[Ints, Ints]:
        """When each vertex is eliminated, and each item's first vertex."""
        time = np.empty(len(order), np.int32)
        time[order] = np.arange(len(order))
        return time, order[np.concatenate([time[rows].min(axis=1) for rows in self.items.by_type])]

    def reach(self, order: Ints) -> Csr:
        if self._thin:
            return self.graph
        time, first = self.firsts(order)
        tails = first[self._owners]
        later = time[self._denied] > time[tails]
        return Csr.from_edges(self.host.n, tails[later], self._denied[later])


class Packings(Spec):
    name = "packings"

    def __init__(self, query: Query, exact: bool) -> None:
        super().__init__(query, exact)
        family = query.family.union
        if family is None:
            raise Unsuited("pack a path or a cycle")
        self.family = family
        self.counters = union_counters(query, self.family, exact, self.weighing)
        self._orders = item_lister(query.relaxed(), self.family).orders

    def setting(self, host: Host, control: Control) -> Setting:
        items = item_lister(replace(self.query, host=host).relaxed(), self.family, self._orders).items(control)
        induced, rows = self.query.rules.induced, items.by_type[0]
        setting = _Packed(host, items, induced, control)
        if self._may_be_dense and (not induced or rows.shape[1] == 1):
            setting.dense = DensePackings(host, rows, induced, self.counters, self._value_bits(host))
        return setting

    def _plain_model(self, host: Host) -> Model:
        parts, induced = self.family.parts, self.query.rules.induced
        largest, spread = max(part.shape.n for part in parts), host.m / max(host.n, 1)
        marked = sum(part.count * (part.shape.n * (1 + induced * spread) - 1) for part in parts)
        # The bits for each boundary vertex, as not all sets of them can be taken at once.
        bits_each = {1: 0.8, 2: 1.3 if induced else 0.93}.get(largest, 0.9)
        bits = partial(costs.subset_bits, int(marked), bits_each)
        tally, unit = self._tally_bits(), parts[0].shape.n
        return Model(
            log_states=lambda width: bits(width) + tally,
            per_double=0.0,
            per_vertex=largest + tally,
            link_seconds=_rates.PACKINGS_LINK_SECONDS,
            pair_seconds=_rates.PACKINGS_PAIR_SECONDS,
            fitting=1.0 if largest == 1 else 0.7,  # single vertices never clash in a join
            state_bytes=_rates.PACKINGS_STATE_BYTES,
            coefficients=self._coefficients(host, unit),
            unit=unit,
            value_bits=self._value_bits(host),
        )

    def parts(self, setting: Setting) -> Parts:
        assert isinstance(setting, _Packed)
        directed, blocks = self.query.directed, []
        for part, rows in zip(self.family.parts, setting.items.by_type, strict=True):
            adjacent = enumerate(part.shape.adjacent)
            ends = [(p, q) for p, row in adjacent for q, kind in row.items() if (kind & OUT if directed else p < q)]
            tails, heads = (rows[:, column].ravel() for column in ints(ends).reshape(-1, 2).T)
            blocks.append(setting.host.slots(tails, heads).reshape(len(rows), len(ends)))
        return Parts(blocks, setting.items.by_type)

    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome:
        assert isinstance(setting, _Packed)
        first = setting.firsts(order)[1]
        starting = Csr(offsets(np.bincount(first, minlength=setting.host.n)), ints(np.argsort(first, kind="stable")))
        return _native.run_packings(control, problem, setting.items.vertices, setting.items.types, starting)

    def images(self, setting: Setting, choices: Ints) -> list[int]:
        assert isinstance(setting, _Packed)
        return setting.items.images(choices.tolist())
