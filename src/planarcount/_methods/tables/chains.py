"""The spec for paths and cycles: a state pairs up the loose ends."""

from functools import partial

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints
from planarcount._host import Host
from planarcount._methods.base import Unsuited
from planarcount._methods.tables import costs
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.counters import Counters
from planarcount._methods.tables.dense.chains import DenseChains
from planarcount._methods.tables.dense.tolls import serves, tolls_for
from planarcount._methods.tables.spec import MEAN_LENGTH, Problem, Setting, Spec
from planarcount._methods.tables.tariff import Parts
from planarcount._native import Control, Outcome
from planarcount._query import Query

_STRAND_VERTICES = 5  # that a strand uses up, with what joins it to the next
_WALK_BITS = 1.4  # for each step of a self-avoiding walk, as in the square lattice
# Of the pairs of states in a join, for each common vertex. Strands that end anywhere clash less, and make many more.
_FITTING, _FITTING_WITH_FREE_END = 0.6, 0.85


class Chains(Spec):
    name = "chains"

    def __init__(self, query: Query, exact: bool) -> None:
        super().__init__(query, exact)
        chain = query.family.chain
        if chain is None:
            raise Unsuited("take this pattern as a path or a cycle")
        self.chain = chain
        singles = [domain for colour in chain.ends if len(domain := query.domain(colour)) <= 1]
        self._pinned = bool(singles)
        self._has_free_end = not chain.closed and len(singles) < len(chain.ends)
        if chain.closed and not chain.turning and len(query.domain(chain.ends[0])) > 1:
            raise Unsuited("take a cycle with one vertex labelled apart as a chain")
        # An end that only one vertex can be, a vertex that cannot lie inside, tells the path's two ends apart.
        marked = any(not np.isin(domain, query.domain(chain.inner)).any() for domain in singles)
        self.oriented = not (chain.reversible or (chain.forward == chain.backward and marked))
        unbounded = chain.sizes[0] <= 2 + chain.closed and chain.sizes[-1] >= query.host.n
        self.counters = Counters.of(query, chain.sizes, (), self.weighing.sized or not unbounded, True, self.weighing)

    def setting(self, host: Host, control: Control) -> Setting:
        setting = Setting(host, host)
        if serves(self):
            bits, tolls = self._plain_model(host).value_bits, tolls_for(self, setting)
            setting.dense = DenseChains(host, self.query.rules, self.chain, self.counters, bits, tolls, self.oriented)
        return setting

    def _plain_model(self, host: Host) -> Model:
        longest = self.chain.sizes[-1]
        strands = longest // _STRAND_VERTICES + 1
        tails = 0 if self.chain.closed else 2
        bits = partial(costs.strand_bits, strands, tails, self._pinned, self.oriented)
        tally = self.tally_bits()
        # A count is bounded by the walks of that length, and by the host's cycle space.
        bound = min(longest * _WALK_BITS + 10, host.m - host.n + 10)
        return Model(
            log_states=lambda width: bits(width) + tally,
            per_double=0.42,
            per_vertex=3 + tally,
            link_seconds=_rates.CHAINS_LINK_SECONDS,
            pair_seconds=_rates.CHAINS_PAIR_SECONDS,
            fitting=_FITTING_WITH_FREE_END if self._has_free_end else _FITTING,
            state_bytes=_rates.CHAINS_STATE_BYTES,
            coefficients=self.coefficients(host, 1),
            unit=1,
            value_bits=bound * MEAN_LENGTH,
        )

    def parts(self, setting: Setting) -> Parts:
        return Parts.of_edges(setting.host, self.query.directed, [self.chain.backward, self.chain.forward])

    def run(self, setting: Setting, order: Ints, problem: Problem, control: Control) -> Outcome:
        chain = self.chain
        kinds = chain.forward, chain.backward
        return _native.run_chains(control, problem, chain.closed, self.oriented, *kinds, chain.inner, *chain.ends)

    def images(self, setting: Setting, choices: Ints) -> list[int]:
        onward: dict[int, list[int]] = {v: [] for v in choices.tolist()}
        for u, v in choices.reshape(-1, 2).tolist():
            onward[u].append(v)
            if not self.oriented:
                onward[v].append(u)
        host, chain, allowed = setting.host, self.chain, self.query.rules.vertex
        if chain.closed:
            starts = list(onward)
        elif self.oriented:
            starts = list(onward.keys() - choices[1::2].tolist())
        else:
            starts = [v for v, row in onward.items() if len(row) == 1]
        if len(host.colour):
            ends = dict(zip(starts, reversed(starts), strict=True))
            fits = allowed[chain.ends[0]][host.colour].__getitem__, allowed[chain.ends[1]][host.colour].__getitem__
            starts = [v for v in starts if fits[0](v) and (chain.closed or self.oriented or fits[1](ends[v]))]
        walk = [min(starts)]
        while len(walk) < len(onward):
            walk.append(min(v for v in onward[walk[-1]] if v not in walk[-2:]))
        return walk
