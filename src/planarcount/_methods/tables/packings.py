"""The spec for independent sets, matchings and other packings: a state marks the vertices that are taken."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from planarcount import _native, _rates
from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.base import Unsuited
from planarcount._methods.clusters.items import item_lister
from planarcount._methods.tables import costs
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.dense.packings import DensePackings
from planarcount._methods.tables.dense.tolls import serves, tolls_for
from planarcount._methods.tables.listed import Listed
from planarcount._methods.tables.spec import Core, Problem, Setting, Spec, union_counters
from planarcount._methods.tables.tariff import Parts
from planarcount._native import Control, Outcome
from planarcount._pattern.components import Part
from planarcount._query import Query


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
        setting = Listed(host, items, induced, control)
        if serves(self) and (not induced or (rows.shape[1] == 1 and not self.query.forced)):
            tolls = tolls_for(self, setting)
            setting.dense = DensePackings(host, rows, induced, self.counters, self.value_bits(host), tolls)
        return setting

    def folded(self, setting: Setting) -> Core | None:
        from planarcount._methods.tables.dense.folded import folded_packings

        dense = folded_packings(setting.dense) if isinstance(setting.dense, DensePackings) else None
        return Core(setting, dense.graph, dense.gone, dense.staying, dense) if dense else None

    def _plain_model(self, host: Host) -> Model:
        return packings_model(self, host, self.family.parts, self.family.parts[0].shape.n)

    def parts(self, setting: Setting) -> Parts:
        assert isinstance(setting, Listed)
        shapes = [part.shape for part in self.family.parts]
        return Parts(setting.slots(shapes, self.query.directed), setting.items.by_type)

    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome:
        assert isinstance(setting, Listed)
        return _native.run_packings(control, problem, setting.placed(order, setting.items.types), setting.thin)

    def images(self, setting: Setting, choices: Ints) -> list[int]:
        assert isinstance(setting, Listed)
        return setting.items.images(choices.tolist())


def packings_model(spec: Spec, host: Host, parts: Sequence[Part], unit: int) -> Model:
    """A copy has at most these parts, and `unit` vertices add one to its size."""
    induced = spec.query.rules.induced
    largest, spread = max(part.shape.n for part in parts), host.m / max(host.n, 1)
    marked = sum(part.count * (part.shape.n * (1 + induced * spread) - 1) for part in parts)
    # The bits for each boundary vertex, as not all sets of them can be taken at once.
    bits_each = {1: 0.8, 2: 1.3 if induced else 1.0}.get(largest, 0.9)
    bits = partial(costs.subset_bits, int(marked), bits_each)
    tally = spec.tally_bits()
    return Model(
        log_states=lambda width: bits(width) + tally,
        per_double=0.0,
        per_vertex=largest + tally,
        link_seconds=_rates.PACKINGS_LINK_SECONDS,
        pair_seconds=_rates.PACKINGS_PAIR_SECONDS,
        fitting=1.0 if largest == 1 else 0.7,  # single vertices never clash in a join
        state_bytes=_rates.PACKINGS_STATE_BYTES,
        coefficients=spec.coefficients(host, unit),
        unit=unit,
        value_bits=spec.value_bits(host),
    )
