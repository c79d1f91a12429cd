"""Tries sweeps, and then higher orders of the best one, for a share of the work ahead."""

from math import exp, inf, sqrt
from typing import NamedTuple

from planarcount import _rates
from planarcount._graph.csr import Csr
from planarcount._methods.base import Unsuited
from planarcount._methods.ranks.network import Network
from planarcount._methods.ranks.sweeps import OUTWARD, Sweeps
from planarcount._methods.ranks.targets import Targets
from planarcount._methods.ranks.trial import Trial
from planarcount._methods.sample import share_of
from planarcount._native import Control, TooCostly

FIRST_ACROSS, *_OTHERS_ACROSS = ("0", "0.25", "0.125", "0.375")
_LOADING_SECONDS = 0.4  # for the sparse solver that a sweep across a wide network needs
_THIN_NETWORK = 6000  # vertices; a mesh of that size takes as long without that solver, and the time goes by the square
_RIVAL_SHARE = 0.3  # the most of a rival's time that tuning may take
_OWN_SHARE = 0.06  # of its own run; other poles seldom gain more
# A sweep is suspect if its work grows faster than this with the root of the order. Another may then gain far more, and
# is worth the larger share.
_SUSPECT_GROWTH, _SUSPECT_SHARE = 5.0, 0.5
_MOST_TRIAL_SECONDS = 4.0
_MOST_TUNING_SECONDS = 20.0
_QUICK_SECONDS = 0.2  # for the trials of a quick look
_GLANCED_SWEEPS = 2  # one across, and the one outward
_TRIED_VERTICES, _TRIED_ORDER = 2000, 3  # about what those take in
_GUIDE_SECONDS = 0.16  # enough for a path in a triangulation to reach order 5
_GUIDE_SHARE = 0.06  # of a rival's seconds, which at one second still lets that path reach order 3
_GUIDE_ORDER = 7  # past this, the ball's rim holds its work down
# The guide's ball has about so many faces, within these numbers of vertices. Its work for each vertex is then within a
# fifth of a large ball's, at low orders.
_GUIDE_FACES, _LEAST_GUIDE, _LARGEST_GUIDE = 240, 120, 500
_GUIDED_BALLS = 2  # a network that is smaller than so many balls can afford high orders itself


class Guide(NamedTuple):
    """A trial on one small ball, and the ball's share of the network."""

    trial: Trial
    share: float


def sweep_seconds(graph: Csr) -> float:
    return _rates.RANKS_SLOT_SECONDS * (graph.n + len(graph.target))


def setup_seconds(graph: Csr) -> float:
    """Until the first trial can start."""
    return sweep_seconds(graph) + _solver_seconds(graph)


def _solver_seconds(graph: Csr) -> float:
    return _LOADING_SECONDS * min(graph.n / _THIN_NETWORK, 1) ** 2


def guide_for(network: Network, targets: Targets, control: Control, rival: float) -> Guide | None:
    graph = network.graph
    vertices = min(max(_GUIDE_FACES * graph.n // max(graph.m - graph.n, 1), _LEAST_GUIDE), _LARGEST_GUIDE)
    vertices = min(vertices, graph.n // _GUIDED_BALLS)
    if vertices < _LEAST_GUIDE:
        return None
    ball = network.sample(1, vertices)
    if ball.graph.n < vertices // 2:  # it fell into a small component
        return None
    try:
        trial = Trial(ball, Sweeps(ball.graph, control).named(FIRST_ACROSS, control), targets, control)
    except TooCostly:
        return None
    trial.glance(min(_GUIDE_SECONDS, _GUIDE_SHARE * rival), _GUIDE_ORDER)
    return Guide(trial, share_of(ball.graph, graph)) if trial.has_estimate else None


class Tuning:
    """All its seconds are estimates from counted work, so the same sweep is chosen on any machine."""

    def __init__(
        self, network: Network, sweeps: Sweeps, targets: Targets, control: Control, rival: float, guide: Guide | None
    ) -> None:
        self._network, self._sweeps, self._targets, self._control = network, sweeps, targets, control
        self._rival, self._guide = rival, guide.trial if guide else None
        self._patience = _RIVAL_SHARE * rival
        self._spent = 0.0
        self._glanced: dict[str, Trial] = {}
        self._best: tuple[str, Trial] | None = None

    def quick_look(self) -> tuple[str, Trial] | None:
        """The first sweep that gives an estimate, if one does in time. `best` goes on with its trial."""
        left = min(_QUICK_SECONDS, self._patience)
        for name in self._candidates()[:_GLANCED_SWEEPS]:
            try:
                self._glanced[name] = trial = self._trial(name)
            except TooCostly:
                continue
            trial.glance(left)
            if trial.has_estimate:
                return name, trial
            left -= trial.spent
        return None

    def floor(self) -> float:
        """A guess at the least seconds of a run, if a quick look gave no estimate."""
        growth = exp(_SUSPECT_GROWTH * max(sqrt(self._targets.level + 1) - sqrt(_TRIED_ORDER + 1), 0))
        return _QUICK_SECONDS * max(self._network.graph.n / _TRIED_VERTICES, 1) * growth

    def best(self) -> tuple[str, Trial]:
        for name in self._candidates():
            price = (setup_seconds if name == FIRST_ACROSS else sweep_seconds)(self._network.graph)
            if name not in self._glanced and not self._is_worth_trying(name, price):
                break
            self._spent += price
            self._try(name)
        if self._best is None:
            raise Unsuited("find a sweep of this host whose ranks stay small" + " in time" * (self._rival < inf))
        self._refine(self._best[1])
        return self._best

    def _candidates(self) -> list[str]:
        return [OUTWARD] if self._sweeps.plane is None else [FIRST_ACROSS, OUTWARD, *_OTHERS_ACROSS]

    def _is_worth_trying(self, name: str, price: float) -> bool:
        if self._spent + price > self._patience:
            return False
        if self._best is None:
            return self._spent < _MOST_TUNING_SECONDS + setup_seconds(self._network.graph)
        trial = self._best[1]
        share = _SUSPECT_SHARE if trial.growth() > _SUSPECT_GROWTH else _OWN_SHARE
        return self._spent + price + trial.spent < min(share * trial.cost().seconds, _MOST_TUNING_SECONDS)

    def _trial(self, name: str) -> Trial:
        sweep = self._sweeps.named(name, self._control)
        return Trial(self._network, sweep, self._targets, self._control, self._guide)

    def _try(self, name: str) -> None:
        most_seconds = min(_MOST_TRIAL_SECONDS, _RIVAL_SHARE * self._rival / 2)
        if self._best:  # a sweep whose trial takes twice as long will not win
            most_seconds = min(most_seconds, 2 * self._best[1].spent)
        try:
            trial = self._glanced.get(name) or self._trial(name)
            trial.unblock()
            trial.start(most_seconds)
        except TooCostly:
            self._spent += most_seconds
            return
        self._spent += trial.spent
        if self._best is None or trial.cost().seconds < self._best[1].cost().seconds:
            self._best = name, trial

    def _refine(self, trial: Trial) -> None:
        while not trial.finished and _RIVAL_SHARE * trial.cost().seconds < self._rival:
            price, allowed = trial.next_seconds(), min(_MOST_TRIAL_SECONDS, self._patience - self._spent)
            is_cheap = self._spent + price < _OWN_SHARE * trial.cost().seconds
            if price > allowed or (trial.trusted and not is_cheap):
                return
            trial.climb(allowed)
            self._spent += price
