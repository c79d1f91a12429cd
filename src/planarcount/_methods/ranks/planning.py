"""Chooses the primes and the windows for `ranks`, and has its sweep chosen."""

from dataclasses import replace
from functools import cached_property
from math import inf
from typing import NotRequired

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_VERTEX
from planarcount._graph.csr import Csr
from planarcount._graph.planarity import is_planar
from planarcount._host import Host
from planarcount._job import Hurried, Plain, Recipe, Run
from planarcount._methods.base import Proposal, Unsuited, outclassed
from planarcount._methods.clusters.items import item_lister
from planarcount._methods.ranks.chains import Chains
from planarcount._methods.ranks.meeting import MOST_ORDER
from planarcount._methods.ranks.network import Credits, Model, Network
from planarcount._methods.ranks.packings import Packings, check_types
from planarcount._methods.ranks.primes import LANES, primes_above
from planarcount._methods.ranks.program import Program
from planarcount._methods.ranks.rules import Marks
from planarcount._methods.ranks.sweeps import OUTWARD, Sweeps
from planarcount._methods.ranks.targets import Marginals, Targets, Totals
from planarcount._methods.ranks.trial import Cost
from planarcount._methods.ranks.tuning import FIRST_ACROSS, Guide, Tuning, guide_for, setup_seconds, sweep_seconds
from planarcount._methods.sample import sample_for, share_of
from planarcount._methods.tables.windows import Layers
from planarcount._native import Control
from planarcount._query import Query

_STEPS_A_SLOT = 3  # of past and future together, at the least
_SAFE_LEAD = 3  # planning costs about as much as the least run, so a rival within this factor of that is left to win
_MOST_ITEM_VERTICES = 1000  # for each host vertex; past this, items are not even listed
_LONG_RUN_SECONDS = 120.0  # a run that is longer is cut into windows, for checkpoints and for more workers
_QUICK_SWEEP_SECONDS = 0.11  # a quick look at a host whose sweep takes longer to lay out makes do with a sample
_BALLS, _BALL = 3, 300  # the sample: so many balls of so many vertices, whose radius is well above a trial's order
# A guide alone is believed if it is so many times the rival's seconds, or over a month. The host is seldom easier.
_CLEARLY_LOST, _FAR_OFF = 3, 3e6
_SHORT_RIVAL = 2.0  # seconds; against less, a further look costs as much as it is likely to gain
_RATIOS_SHARE = 0.3  # of the memory; past that, marginals take more primes in place of a residue for each power
_RESIDUE_BYTES, _RUNNING_RESIDUE_BYTES = 4, 24  # in a task's result, and on the way there
_LEAST_STRIDE = 12  # spans; with their overlaps, windows then cost a sixth more at most


class RanksRecipe(Recipe):
    """A task's result depends on its primes and its window alone, so `sweep` need not mean the same for ever."""

    sweep: str
    primes: list[int]
    power_sums: bool  # whether the primes suffice only for those
    layer: NotRequired[Ints]
    span: NotRequired[int]
    stride: NotRequired[int]


def model_for(query: Query, control: Control) -> Model:
    def build() -> Model:
        if chain := query.family.chain:
            return Chains(query, chain)
        family = query.family.as_union()
        return Packings(query, family, item_lister(query, family).items(control), control)

    return query.remember("ranks model", build)


def sweeps_for(query: Query, control: Control) -> Sweeps:
    return query.remember("ranks sweeps", lambda: Sweeps(model_for(query, control).network.graph, control))


def paid_sizes(query: Query, network: Network, power_sums: bool) -> range:
    """The powers of z whose coefficients are needed. The empty copy is met at no event, and needs none."""
    sizes = query.family.sizes
    return range(max((0 if power_sums else sizes[0]) + network.shift, 1), sizes[-1] + network.shift + 1)


def credits_for(query: Query, control: Control) -> Credits:
    def build() -> Credits:
        model = model_for(query, control)
        credits = model.by_edge() if query.goal == BY_EDGE else model.by_vertex()
        if query.goal == BY_EDGE and not query.directed:  # so that a task's result does not depend on the sweep
            credits = replace(credits, elements=np.minimum(credits.elements, query.host.opposite[credits.elements]))
        # Pinned components are in every copy, so their marginals need the counting series up to its last power.
        return replace(credits, marks=replace(credits.marks, pays=credits.marks.pays and not model.network.shift))

    return query.remember("ranks credits", build)


def totals_for(query: Query, network: Network, power_sums: bool) -> Totals:
    return Totals.of([size - 1 for size in paid_sizes(query, network, power_sums)])


def marginals_for(query: Query, network: Network, marks: Marks, power_sums: bool) -> Marginals:
    marks, sizes = replace(marks, closing=True), paid_sizes(query, network, power_sums)
    if power_sums:
        return Marginals(marks, range(network.shift, sizes.stop - marks.pays))
    weights = [query.weight(size - network.shift) for size in sizes]
    return Marginals(marks, range(sizes.start - marks.pays, sizes.stop - marks.pays), weights)


def windows_for(network: Network, recipe: RanksRecipe) -> Layers | None:
    if "layer" not in recipe:
        return None
    return Layers(Host.plain(network.graph), recipe["layer"], recipe["span"], recipe["stride"])


def propose(query: Query, run: Run, rival: float) -> Proposal[RanksRecipe]:
    """A quick look, at a sample if the host is large."""
    _check(query, run, rival)
    part, share = sample_for(query, run) or (query, 1.0)
    network = model_for(part, run.control).network
    outclassed(_SAFE_LEAD * _least_seconds(network.graph, network.rule.letters - 1) / share, rival)
    return _Planning(part, run, rival, share).quick_look()


def propose_untried(query: Query, run: Run, cost: Cost | None) -> Proposal[RanksRecipe] | None:
    """For a flat piece of a lattice, which any sweep across suits. A run's cost is given, or else one ball's guess."""
    _check(query, run, inf)
    return _Planning(query, run, inf, 1.0).untried(cost)


class _Planning:
    """Costs are for a host of which the query's is this share."""

    def __init__(self, query: Query, run: Run, rival: float, share: float) -> None:
        self._share = share
        self._query, self._control, self._memory, self._rival = query, run.control, run.memory, rival
        self._hurried = isinstance(run, Hurried)
        self._model = model_for(query, run.control)
        self._network = self._model.network
        self._primes = self._choose_primes(thorough=False)
        self._targets: Targets = totals_for(query, self._network, self._primes[1])
        if _has_marginals(query):
            self._targets = marginals_for(query, self._network, credits_for(query, run.control).marks, self._primes[1])

    def _choose_primes(self, thorough: bool) -> tuple[list[int], bool]:
        """The fewest that a proven bound allows, and whether they are for the power sums."""
        query, model, marginals = self._query, self._model, _has_marginals(self._query)
        room = model.largest_product() * (2 if Extra.SIGNS in query.extras else 1)
        weights = sum(map(query.weight, query.family.sizes)) if marginals else 1
        most = model.bound() if thorough else model.quick_bound()
        best = primes_above(room * most * weights), False
        for effort in (False, True)[: 1 + thorough]:
            bound = model.power_sum_bound(effort) if len(best[0]) > LANES else None
            if bound is None:
                continue
            primes = primes_above(room * bound << marginals)  # the ratios are recovered with their signs
            if len(primes) <= len(best[0]) and self._reading(primes, True).memory <= _RATIOS_SHARE * self._memory:
                best = primes, True
        return best

    def _reading(self, primes: list[int], power_sums: bool) -> Cost:
        """Of turning the runs' marginals into counts."""
        query = self._query
        if not _has_marginals(query):
            return Cost(0.0, 0.0)
        powers = query.family.sizes.stop if power_sums else 1
        residues = len(credits_for(query, self._control).sources) * powers / self._share
        memory = residues * (_RESIDUE_BYTES * len(primes) + _RUNNING_RESIDUE_BYTES * LANES)
        return Cost(_rates.RANKS_RESIDUE_SECONDS * residues * len(primes), memory)

    @cached_property
    def _guide(self) -> Guide | None:
        return guide_for(self._network, self._targets, self._control, self._rival)

    @cached_property
    def _tuning(self) -> Tuning:
        return self._tuning_for(self._network, sweeps_for(self._query, self._control))

    def _tuning_for(self, network: Network, sweeps: Sweeps) -> Tuning:
        return Tuning(network, sweeps, self._targets, self._control, self._rival, self._guide)

    def quick_look(self) -> Proposal[RanksRecipe]:
        return replace(self._by_guide() or self._by_glance(), closer=self._closer_look)

    def untried(self, cost: Cost | None) -> Proposal[RanksRecipe] | None:
        if cost is None and self._guide:
            cost = self._guide.trial.cost(self._guide.share)
        return cost and self._proposal(FIRST_ACROSS, cost, None, thorough=True)

    def _by_guide(self) -> Proposal[RanksRecipe] | None:
        """If one small ball shows that no better estimate is needed."""
        if self._guide is None:
            return None
        cost = self._guide.trial.cost(self._guide.share * self._share)
        proposal = self._proposal(OUTWARD, cost, None, thorough=False)
        margin = 1 if self._rival < _SHORT_RIVAL else _CLEARLY_LOST
        return proposal if proposal.seconds > min(margin * self._rival, _FAR_OFF) else None

    def _by_glance(self) -> Proposal[RanksRecipe]:
        graph, share = self._network.graph, self._share
        if self._is_slow_to_lay_out():
            sample = self._network.sample(_BALLS, _BALL)
            share *= share_of(sample.graph, graph)
            tuning = self._tuning_for(sample, Sweeps(sample.graph, self._control))
        else:
            tuning = self._tuning
        if found := tuning.quick_look():
            return self._proposal(found[0], found[1].cost(share), found[1].program, thorough=share == 1)
        return self._proposal(OUTWARD, Cost(tuning.floor() / share, 0.0), None, thorough=False)

    def _is_slow_to_lay_out(self) -> bool:
        graph = self._network.graph
        if sweep_seconds(graph) > _QUICK_SWEEP_SECONDS:
            return True
        # Finding the crossings takes some tenths of a second, which only a run gains back.
        return self._hurried and graph.n > _BALLS * _BALL and not is_planar(graph)

    def _closer_look(self) -> Proposal[RanksRecipe]:
        name, trial = self._tuning.best()
        return self._proposal(name, trial.cost(), trial.program, thorough=True)

    @cached_property
    def _fewest_primes(self) -> tuple[list[int], bool]:
        return self._choose_primes(thorough=True)

    def _proposal(self, sweep: str, cost: Cost, program: Program | None, thorough: bool) -> Proposal[RanksRecipe]:
        network, seconds = self._network, cost.seconds
        primes, power_sums = self._fewest_primes if thorough and seconds < self._rival else self._primes
        recipe = RanksRecipe(method="ranks", sweep=sweep, primes=primes, power_sums=power_sums)
        tasks = len(primes) // LANES
        seconds *= tasks
        adds_up = not network.required.any() and (power_sums or self._query.family.connected)
        if adds_up and _LONG_RUN_SECONDS < seconds < self._rival and (layers := _cut(network, recipe)):
            windows = [where for where, _ in layers.signed()]
            seconds *= sum(map(layers.size, windows)) / max(network.graph.n, 1)
            tasks *= len(windows)
        details: dict[str, Plain] = {"sweep": sweep, "primes": len(primes)}
        if program:
            details |= {"sites": program.most_sites, "crossings": program.crossings}
        reading = self._reading(primes, power_sums)
        return Proposal(recipe, seconds + reading.seconds, cost.memory + reading.memory, tasks, details)


def _has_marginals(query: Query) -> bool:
    return query.goal in (BY_VERTEX, BY_EDGE)


def _check(query: Query, run: Run, rival: float) -> None:
    """What can be told before anything is built."""
    family = query.family
    if not family.chain and not family.nested:
        raise Unsuited("take this family")
    pinned = 0 if family.chain else len(family.as_union().parts) - 1
    most = (MOST_ORDER if _has_marginals(query) else 2 * MOST_ORDER) - pinned
    if family.sizes[-1] > most:
        raise Unsuited(f"take sizes above {most}")
    outclassed(_SAFE_LEAD * _least_seconds(query.host), rival)
    if not family.chain:
        union = family.as_union()
        check_types(union)
        seconds, vertices = item_lister(query, union).estimate(run.control)
        if vertices > _MOST_ITEM_VERTICES * query.host.n:
            raise Unsuited("take components whose copies overlap so much")
        outclassed(_SAFE_LEAD * (seconds + _rates.RANKS_SLOT_SECONDS * vertices), rival)


def _least_seconds(graph: Csr, kinds_of_strand: int = 1) -> float:
    return setup_seconds(graph) + _STEPS_A_SLOT * kinds_of_strand * len(graph.target) * _rates.RANKS_STEP_SECONDS


def _cut(network: Network, recipe: RanksRecipe) -> Layers | None:
    """Puts windows into the recipe, if the network is deep enough for several."""
    layer = network.graph.from_afar()[1]
    depth = int(layer.max(initial=0)) + 1
    pieces = int(depth / (_LEAST_STRIDE * network.span))
    if pieces > 1:
        recipe.update({"layer": layer, "span": network.span, "stride": depth // pieces + 1})
    return windows_for(network, recipe)
