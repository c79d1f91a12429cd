"""The census in one pass, by growing connected sets. Each set is counted at its least vertex."""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Ints, ints
from planarcount._census.shapes import connected_shapes
from planarcount._graph.csr import Csr
from planarcount._job import Job, Recipe, Task

_HUB_DEGREE = 16  # above this, a vertex's sets can outweigh a whole task
_STEP_GROWTH = 1.5  # in the cost of a set, with each vertex beyond 3
_TASK_SECONDS = 0.05  # long enough to hide a task's overhead
_MOST_TASKS = 1024


class GrowingRecipe(Recipe):
    hubs: Ints  # they are numbered first
    cuts: list[int]  # where each task's roots begin, and where the last one's end
    costs: list[float]


def seconds(host: Csr, k: int) -> Floats:
    """Roughly, the time spent on the sets around each vertex."""
    degrees, sets = host.degrees(), np.full(host.n, _rates.CENSUS_STEP_SECONDS * _STEP_GROWTH ** (k - 3))
    for size in range(1, k - 1):
        sets *= (degrees + size) / size
    return sets


def plan(host: Csr, k: int, costs: Floats) -> GrowingRecipe:
    """Hubs are numbered first, so that their many sets fall to tasks of their own. The rest keep their locality."""
    degrees = host.degrees()
    hubs = ints(np.flatnonzero(degrees > _HUB_DEGREE))
    hubs = ints(hubs[np.argsort(-degrees[hubs], kind="stable")])
    before = np.append(0.0, np.cumsum(costs[_order(host, hubs)]))
    tasks = int(min(before[-1] / _TASK_SECONDS + 1, _MOST_TASKS))
    inner = np.searchsorted(before, before[-1] * np.arange(1, tasks) / tasks)
    cuts = sorted({0, *inner.tolist(), host.n})
    return {"method": "growing", "hubs": hubs, "cuts": cuts, "costs": np.diff(before[cuts]).tolist()}


def job(host: Csr, k: int, recipe: GrowingRecipe) -> Job[list[int]]:
    if len(recipe["hubs"]):
        host = Csr(*_native.subgraph(host, _order(host, recipe["hubs"]))[:2])
    ranges = zip(pairwise(recipe["cuts"]), recipe["costs"], strict=True)
    tasks = [Task(f"roots {first}-{last}", [first, last], cost) for (first, last), cost in ranges]
    return Job(_Grow(host, k), tasks, partial(_add, k))


def _order(host: Csr, hubs: Ints) -> Ints:
    return ints(np.concatenate((hubs, np.delete(np.arange(host.n), hubs))))


@dataclass(frozen=True)
class _Grow:
    host: Csr
    k: int

    def __call__(self, roots: list[int], control: _native.Control) -> list[int]:
        limbs = _native.census(control, self.host, self.k, roots[0], roots[1]).reshape(-1, 2).tolist()
        counts = [low | high << 64 for low, high in limbs]
        return [counts[shape.index] for shape in connected_shapes(self.k)]


def _add(k: int, results: list[list[int]]) -> list[int]:
    return [sum(column) for column in zip([0] * len(connected_shapes(k)), *results, strict=True)]
