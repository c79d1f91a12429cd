"""What some models need to know of a schedule's nodes, beyond their widths."""

import numpy as np

from planarcount import _native
from planarcount._arrays import Ints, ints
from planarcount._graph.csr import Csr
from planarcount._methods.tables.costs import Details, Model
from planarcount._native import Control

_USUAL_LATER_EDGES = 2  # as in a sweep of a grid


def details_of(host: Csr, model: Model, order: Ints, schedule: _native.Schedule, control: Control) -> Details:
    """Each array has a last 0, for the missing child."""
    details = Details()
    if model.per_gap:
        widths = schedule.nodes()[3::5]
        gaps = np.maximum(widths - 1 - schedule.inner_edges(control, host), 0)
        details = details._replace(gaps=np.append(gaps, 0))
    if model.per_deep:
        details = details._replace(deep=np.append(deep_vertices(host, order, schedule, control), 0))
    if model.per_later_edge:
        time = np.argsort(order)
        own = time[host.sources()]
        later = np.bincount(own[own < time[host.target]], minlength=host.n)
        further = np.maximum(later - _USUAL_LATER_EDGES, 0)[_steps_at_or_after(schedule)]
        details = details._replace(later_edges=np.append(further, 0))
    return details


def deep_vertices(host: Csr, order: Ints, schedule: _native.Schedule, control: Control) -> Ints:
    """By how much each node is wider than the host's edges alone would make it. A join is taken to be like its step."""
    plain = _native.Schedule(control, host, order, host.n).nodes().reshape(-1, 5)
    nodes = schedule.nodes().reshape(-1, 5)
    deep = nodes[nodes[:, 1] < 0, 3] - plain[plain[:, 1] < 0, 3]
    return ints(np.clip(deep[_steps_at_or_after(schedule)], 0, nodes[:, 3]))


def _steps_at_or_after(schedule: _native.Schedule) -> Ints:
    """For each node, the number of the first such step, or of the last of all."""
    is_step = schedule.nodes()[1::5] < 0
    return ints(np.minimum(np.cumsum(is_step) - is_step, is_step.sum() - 1))
