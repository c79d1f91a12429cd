"""One call on one small host. A repeated call costs a few look-ups and the kernel."""

import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from planarcount import _native
from planarcount._batches import alone, kernel
from planarcount._batches.batch import is_small, small_host
from planarcount._batches.copies import copy_in
from planarcount._batches.marking import Marking
from planarcount._batches.meaning import RUN_OPTIONS, budget_under, meaning_of
from planarcount._batches.prepared import REMEMBERED, Asked, Prepared, prepare
from planarcount._graph import named
from planarcount._graph.graph import OUT, Stored
from planarcount._inputs.load import Loaded, is_file, is_name, is_smiles, load
from planarcount._question.options import load_within, settings_of

UNANSWERED: Any = object()
_MOST_KEPT = 64  # of each thing that is kept for a host


class _Call(NamedTuple):
    prepared: Prepared
    keys: Sequence[Hashable] | None  # the pattern's vertices, unless it is a name
    directed: bool | None
    has_settings: bool
    given: object = None  # the pattern
    key: object = None  # for `count_again`, if the call is fit for that


class _Host:
    """What is kept for a small graph while that lives."""

    __slots__ = ("counted", "hard", "marked")

    def __init__(self) -> None:
        self.marked: dict[Marking, _native.SmallHosts] = {}
        self.hard: set[Prepared] = set()
        self.counted: dict[object, tuple[Callable[..., int], _native.SmallHosts, bool]] = {}


# By the arguments as they are given. Only those that cannot change are entered: names, `Graph`s and plain options.
_calls: dict[tuple[object, ...], _Call] = {}


def forget() -> None:
    _calls.clear()


def count_again(host: Any, pattern: Any, options: Mapping[str, Any]) -> int:
    """Runs the kernel for a count that `quickly` has given before, with no check or warning. Else it gives -1."""
    try:
        total, small, by_name = host._stored.kept.counted[(pattern, *options.items()) if options else pattern]
    except (AttributeError, KeyError, TypeError):
        return -1
    return -1 if by_name and os.access(pattern, os.F_OK) else total(small, kernel.BUDGET)


def quickly(host: Any, pattern: Any, options: Mapping[str, Any], goal: int) -> tuple[Any, Any, Any]:
    """The result of the public function for this goal, or `UNANSWERED`; and the host and pattern for a `Question`.

    Those may be loaded by then, as some can be read only once, and their warnings are given.
    """
    try:
        call = _calls.get((pattern, goal, *options.items()))
    except TypeError:  # something has no hash
        call = None
    # A file of the pattern's name wins over that name, even if it is new.
    if call is None or not isinstance(host, Loaded) or (isinstance(pattern, str) and os.access(pattern, os.F_OK)):
        call, host, pattern = _begin(host, pattern, options, goal, call)
        if call is None:
            return UNANSWERED, host, pattern
    graph = host._stored if isinstance(host, Loaded) else host
    budget = budget_under(settings_of(options)) if call.has_settings else kernel.BUDGET
    if not budget:
        return UNANSWERED, host, pattern
    found = _answer_alone(graph, call, options, budget) if call.prepared.alone else _answer(graph, call, budget)
    return found, host, pattern


def _begin(
    host: Any, pattern: Any, options: Mapping[str, Any], goal: int, known: _Call | None
) -> tuple[_Call | None, Any, Any]:
    """Checks and loads in the order in which a `Question` does."""
    meaning, by_name = meaning_of(options), is_name(pattern)
    is_limited = options.get("time_limit") is not None or options.get("memory_limit") is not None
    is_fixed = by_name or is_smiles(pattern) or isinstance(pattern, Loaded)
    # A limit's clock must run through both reading and counting, so under one nothing is read here.
    if meaning is None or (
        is_limited and (isinstance(host, str) or is_file(host) or (not is_fixed and is_file(pattern)))
    ):
        return None, host, pattern
    has_settings = not RUN_OPTIONS.isdisjoint(options)
    if has_settings:
        settings_of(options)
    given = pattern
    known = known if is_fixed else None
    if by_name:
        named.parse(pattern)
    elif known is None:
        pattern = _loaded(pattern, options, meaning.directed, pattern=True)
    graph = host._stored if isinstance(host, Loaded) else _loaded(host, options, meaning.directed)
    if not is_small(graph):
        return None, graph, pattern
    if known:
        return known, graph, pattern
    prepared = prepare(pattern, Asked(goal, meaning))
    if prepared is None or prepared.unlabelled:
        return None, graph, pattern
    call = _Call(prepared, None if by_name else pattern.names, meaning.directed, has_settings)
    if is_fixed and all(map(_is_constant, options.values())):
        if len(_calls) >= REMEMBERED:
            _calls.clear()
        if goal == kernel.TOTAL and not has_settings and not prepared.alone:
            call = call._replace(given=given, key=(given, *options.items()) if options else given)
        _calls[given, goal, *options.items()] = call
    return call, graph, pattern


def _is_constant(value: object) -> bool:
    """Whether an option's value can be part of a key."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _loaded(source: Any, options: Mapping[str, Any], directed: bool | None, pattern: bool = False) -> Stored:
    if is_file(source):
        return load_within(settings_of(options), source, directed, pattern)
    return load(source, directed=directed, pattern=pattern)


def _answer(graph: Stored, call: _Call, budget: int) -> Any:
    prepared = call.prepared
    host: _Host | None = graph.kept
    if host is None:
        if not is_small(graph):
            return UNANSWERED
        host = graph.kept = _Host()
    small = host.marked.get(prepared.marking) or _mark(graph, host, call)
    if small is None or prepared in host.hard:
        return UNANSWERED
    if prepared.goal == kernel.TOTAL:
        total = prepared.kernel.total(small, budget)
        result = UNANSWERED if total < 0 else total
    else:
        result = _table(graph, small, call, budget)
    if len(host.hard) + len(host.counted) >= _MOST_KEPT:
        host.hard.clear()
        host.counted.clear()
    if result is UNANSWERED:
        if budget == kernel.BUDGET:
            host.hard.add(prepared)
    elif not prepared.warn_if_larger(graph) and call.key is not None:
        host.counted[call.key] = prepared.kernel.total, small, isinstance(call.given, str)
    return result


def _answer_alone(graph: Stored, call: _Call, options: Mapping[str, Any], budget: int) -> Any:
    if call.prepared.goal == kernel.LIST:
        return alone.listed(_directed(graph, call), call.prepared, call.keys, budget) or UNANSWERED
    found = alone.weighed(_directed(graph, call), call.prepared, options, budget)
    return UNANSWERED if found is None else found.result


def _directed(graph: Stored, call: _Call) -> Stored:
    return graph if call.directed is None else graph.with_direction(call.directed)


def _mark(graph: Stored, host: _Host, call: _Call) -> _native.SmallHosts | None:
    small = small_host(_directed(graph, call), call.prepared.marking)
    if small is None:
        return None
    if len(host.marked) >= _MOST_KEPT:
        host.marked.clear()
    host.marked[call.prepared.marking] = small
    return small


def _table(graph: Stored, small: _native.SmallHosts, call: _Call, budget: int) -> Any:
    prepared, csr, names = call.prepared, graph.csr, graph.names
    rows = csr.n if prepared.goal == kernel.BY_VERTEX else len(csr.target) if prepared.goal == kernel.BY_EDGE else 1
    cells, route = np.zeros((rows, prepared.columns(csr.n)), np.int64), np.zeros(1, np.uint8)
    prepared.kernel.answer(small, 0, cells, route, budget, 1)
    if route[0] == kernel.GIVEN_UP:
        return UNANSWERED
    if prepared.goal == kernel.FIND:
        return copy_in(cells[0].tolist(), prepared, call.keys, names)
    if prepared.goal == kernel.BY_SIZE:
        return prepared.by_size(cells[0].tolist())
    if prepared.goal == kernel.BY_VERTEX:
        return dict(zip(names, cells[:, 0].tolist(), strict=True))
    tails = csr.sources()
    listed = _directed(graph, call).arcs & OUT > 0 if prepared.directed else tails < csr.target
    rows_by_edge = zip(tails[listed].tolist(), csr.target[listed].tolist(), cells[listed, 0].tolist(), strict=True)
    return {(names[u], names[v]): copies for u, v, copies in rows_by_edge}
