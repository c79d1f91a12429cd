"""Elimination orders with cheap trees: nested dissections, and annealing."""

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.costs import Model
from planarcount._native import Control

_POLE_TRIES = 3  # for each separator; more make the dissections better on average, but alike
_EVENNESS = (1.0, 0.7)  # each wins on some hosts
_MOST_CUTTING = 3000  # looks at each slot; a dissection that needs more is peeling its host
_HEAT = 0.25  # hotter annealing forgets the separators that it starts from
_HEADROOM = 4  # annealing may pass through bags so much wider than it should end with
_MOST_BITS = 900  # sums of so many states still fit a float


class Core:
    """What is left of a graph once the vertices of low degree are eliminated. Those from `movable` on come last."""

    def __init__(self, graph: Csr, movable: int, degree: int, control: Control) -> None:
        self._first, rest = _native.eliminate_greedily(control, graph, movable, degree, False, 0)
        self._kept = ints(np.delete(np.arange(graph.n), self._first))
        self.graph = Csr(*_native.subgraph(Csr(*rest), self._kept)[:2])
        self.movable = movable - len(self._first)

    def completed(self, order: Ints) -> Ints:
        """An order of the whole graph, from one of the core."""
        return ints(np.concatenate((self._first, self._kept[order[order < self.movable]])))

    def restricted(self, order: Ints) -> Ints:
        """An order of the core, from one of the whole graph."""
        return ints(np.searchsorted(self._kept, order[np.isin(order, self._kept)]))


def dissected(core: Core, most_width: int, seconds: float, seed: int, control: Control) -> tuple[Ints | None, float]:
    """An order of the core, unless it would be too wide or take over `seconds`; and the estimated seconds spent."""
    evenness = _EVENNESS[seed % len(_EVENNESS)]
    most_work = int(min(_MOST_CUTTING * len(core.graph.target), max(seconds, 0) / _rates.TABLES_CUTTING_SECONDS))
    order, work = _native.dissect(control, core.graph, core.movable, most_width, _POLE_TRIES, evenness, most_work, seed)
    return order if len(order) == core.movable else None, work * _rates.TABLES_CUTTING_SECONDS


def annealed(core: Core, order: Ints, model: Model, width: int, seconds: float, seed: int, control: Control) -> Ints:
    """A cheaper order of the core, if one is found in about so many seconds. `order` must be within `width`."""
    bits = np.minimum([model.log_states(bag) for bag in range(width + 2 + _HEADROOM)], _MOST_BITS)
    # A join that tests pairs of states pays for each shared vertex twice. One that multiplies arrays does not.
    growth = 2 ** ((bits[width + 1] - bits[1]) / max(width, 1))
    sharing = max(growth * model.fitting, 1.0) if seed // len(_EVENNESS) % 2 else 1.0
    work = int(seconds / _rates.TABLES_ANNEALING_SECONDS)
    return _native.anneal(control, core.graph, order, np.exp2(bits), sharing, _HEAT, work, seed)
