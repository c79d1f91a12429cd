"""Chooses the sweep, the primes and the windows for `ranks`."""

from math import inf
from typing import NotRequired

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._graph.csr import Csr
from planarcount._host import Host
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal, Unsuited, outclassed
from planarcount._methods.clusters.items import item_lister
from planarcount._methods.ranks.chains import Chains
from planarcount._methods.ranks.meeting import MOST_ORDER, Targets
from planarcount._methods.ranks.network import Model, Network
from planarcount._methods.ranks.packings import Packings, check_types
from planarcount._methods.ranks.primes import LANES, primes_above
from planarcount._methods.ranks.sweeps import Sweep, Sweeps
from planarcount._methods.ranks.trial import Trial
from planarcount._methods.tables.windows import Layers
from planarcount._native import Control, TooCostly
from planarcount._query import Query

# Sweeps by name. A number is where on the rim a sweep across begins.
OUTWARD = "outward"
_ACROSS = ("0", "0.25", "0.125", "0.375")
_SMALL_NETWORK = 500  # vertices; up to here, a sweep outward may be done before the solver for one across has loaded
_LOADING_SECONDS = 0.4  # for that solver
_STEPS_A_SLOT = 3  # of past and future together, at the least
_SAFE_LEAD = 3  # planning costs about as much as the least run, so a rival within this factor of that is left to win
_RIVAL_SHARE = 0.3  # the most of a rival's time that planning may take
_OWN_SHARE = 0.06  # of its own run, for better sweeps and estimates; other poles seldom gain more
_MOST_TRIAL_SECONDS = 4.0  # for one trial run
_MOST_TUNING_SECONDS = 20.0
# If the work grows faster than this with the root of the order, the sweep is likely a bad one. Another may gain much.
_SUSPECT_GROWTH, _SUSPECT_SHARE = 5.0, 0.5
_MOST_ITEM_VERTICES = 1000  # for each host vertex; past this, items are not even listed
_LONG_RUN_SECONDS = 120.0  # a run that is longer is cut into windows, for checkpoints and for more workers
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


def sweep_for(query: Query, name: str, control: Control) -> Sweep:
    def build() -> Sweep:
        sweeps = _sweeps(query, control)
        return sweeps.outward() if name == OUTWARD or not sweeps.plane else sweeps.across(float(name), control)

    return query.remember(f"ranks sweep {name}", build)


def _sweeps(query: Query, control: Control) -> Sweeps:
    return query.remember("ranks sweeps", lambda: Sweeps(model_for(query, control).network.graph, control))


def paid_sizes(query: Query, network: Network, power_sums: bool) -> range:
    """The powers of z whose coefficients are needed. The empty copy is met at no event, and needs none."""
    sizes = query.family.sizes
    return range(max((0 if power_sums else sizes[0]) + network.shift, 1), sizes[-1] + network.shift + 1)


def targets_for(query: Query, network: Network, power_sums: bool, by_vertex: bool) -> Targets:
    sizes = paid_sizes(query, network, power_sums)
    if not by_vertex:
        return Targets.once([size - 1 for size in sizes])
    return Targets.everywhere({size - network.rule.always_pays: query.weight(size - network.shift) for size in sizes})


def windows_for(network: Network, recipe: RanksRecipe) -> Layers | None:
    if "layer" not in recipe:
        return None
    return Layers(Host.plain(network.graph), recipe["layer"], recipe["span"], recipe["stride"])


def propose(query: Query, run: Run, rival: float, by_vertex: bool = False) -> Proposal[RanksRecipe]:
    _check(query, run, rival, by_vertex)
    model = model_for(query, run.control)
    network = model.network
    outclassed(_SAFE_LEAD * _least_seconds(network.graph) * (network.rule.letters - 1), rival)
    primes, power_sums = _primes(query, model, by_vertex, thorough=False)
    name, trial = _best_trial(query, targets_for(query, network, power_sums, by_vertex), run.control, rival)
    seconds, memory = trial.cost()
    if seconds < rival:
        primes, power_sums = _primes(query, model, by_vertex, thorough=True)
    recipe = RanksRecipe(method="ranks", sweep=name, primes=primes, power_sums=power_sums)
    tasks = len(primes) // LANES
    seconds *= tasks
    adds_up = not by_vertex and not network.required.any() and (power_sums or query.family.connected)
    if adds_up and _LONG_RUN_SECONDS < seconds < rival and (layers := _cut(network, recipe)):
        windows = [where for where, _ in layers.signed()]
        seconds *= sum(map(layers.size, windows)) / network.graph.n
        tasks *= len(windows)
    program = trial.program
    details = {"sweep": name, "sites": program.most_sites, "crossings": program.crossings, "primes": len(primes)}
    return Proposal(recipe, seconds, memory, tasks, details)


def _check(query: Query, run: Run, rival: float, by_vertex: bool) -> None:
    """What can be told before anything is built."""
    family = query.family
    if not family.chain and not family.nested:
        raise Unsuited("take this family")
    most = MOST_ORDER if by_vertex else 2 * MOST_ORDER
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


def _sweep_seconds(graph: Csr) -> float:
    return _rates.RANKS_SLOT_SECONDS * (graph.n + len(graph.target))


def _least_seconds(graph: Csr) -> float:
    loading = _LOADING_SECONDS * (graph.n > _SMALL_NETWORK)
    return loading + _sweep_seconds(graph) + _STEPS_A_SLOT * len(graph.target) * _rates.RANKS_STEP_SECONDS


def _primes(query: Query, model: Model, by_vertex: bool, thorough: bool) -> tuple[list[int], bool]:
    """The fewest that a proven bound allows, and whether they are for the power sums."""
    if by_vertex:
        return primes_above(model.bound() * sum(map(query.weight, query.family.sizes))), False
    best = primes_above(model.bound()), False
    for effort in (False, True)[: 1 + thorough]:
        bound = model.power_sum_bound(effort) if len(best[0]) > LANES else None
        if bound is not None and len(primes := primes_above(bound)) <= len(best[0]):
            best = primes, True
    return best


def _best_trial(query: Query, targets: Targets, control: Control, rival: float) -> tuple[str, Trial]:
    """Tries sweeps, and then higher orders of the best, for a share of the work ahead."""
    network = model_for(query, control).network
    graph, patience = network.graph, _RIVAL_SHARE * rival
    best: tuple[str, Trial] | None = None
    spent = 0.0
    for name in _sweep_names(_sweeps(query, control)):
        price = _sweep_seconds(graph) + _LOADING_SECONDS * (name == _ACROSS[0])
        if spent + price > patience or (best and not _worth_more(best[1], spent, price)):
            break
        most_seconds = min(_MOST_TRIAL_SECONDS, patience / 2, 2 * best[1].spent if best else inf)
        try:
            trial = Trial(network, sweep_for(query, name, control), targets, control)
            trial.start(most_seconds)
        except TooCostly:
            spent += price + most_seconds
            continue
        spent += price + trial.spent
        if best is None or trial.cost().seconds < best[1].cost().seconds:
            best = name, trial
    if best is None:
        raise Unsuited("find a sweep of this host whose ranks stay small" + " in time" * (rival < inf))

    trial = best[1]
    while not trial.finished and trial.cost().seconds < rival / _RIVAL_SHARE:
        allowed = min(_MOST_TRIAL_SECONDS, patience - spent)
        wanted = not trial.trusted or spent + trial.next_seconds() < _OWN_SHARE * trial.cost().seconds
        if not wanted or trial.next_seconds() > allowed:
            break
        spent -= trial.spent
        trial.climb(allowed)
        spent += trial.spent
    return best


def _sweep_names(sweeps: Sweeps) -> list[str]:
    if sweeps.plane is None:
        return [OUTWARD]
    first, *others = _ACROSS
    return [OUTWARD, first, *others] if sweeps.graph.n <= _SMALL_NETWORK else [first, OUTWARD, *others]


def _worth_more(best: Trial, spent: float, price: float) -> bool:
    """Whether to try one more sweep, which takes so long to lay out."""
    ahead = best.cost().seconds
    share = _SUSPECT_SHARE if best.growth() > _SUSPECT_GROWTH else _OWN_SHARE
    return spent + price + best.spent < min(share * ahead, _MOST_TUNING_SECONDS)


def _cut(network: Network, recipe: RanksRecipe) -> Layers | None:
    """Puts windows into the recipe, if the network is deep enough for several."""
    layer = network.graph.from_afar()[1]
    depth = int(layer.max(initial=0)) + 1
    pieces = int(depth / (_LEAST_STRIDE * network.span))
    if pieces > 1:
        recipe.update({"layer": layer, "span": network.span, "stride": depth // pieces + 1})
    return windows_for(network, recipe)
