"""Queries on built hosts, and the case that times a method's whole job against its proposal."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from random import Random
from typing import Any

import networkx as nx

import planarcount as pc
from benchmarks import hosts
from benchmarks.rate_fitting import Case
from planarcount._goals import TOTAL
from planarcount._job import InlineRun
from planarcount._methods.tables.planning import SPECS, whole_decomposition
from planarcount._native import Control
from planarcount._planner import Planner
from planarcount._query import Goal, Query
from planarcount._question.question import Question
from planarcount._samplers import Sampler

RUN = InlineRun(Control(), 16 << 30)
_LONG_BITS = 1000


def _weighted(name: str) -> pc.Graph:
    """A built host whose edges have a small `whole` number and a `long` one."""
    kind, _, size = name.partition("-")
    host, rng = nx.Graph(list(hosts.KINDS[kind](int(size)))), Random(0)
    for edge in host.edges:
        host.edges[edge].update(whole=rng.randint(1, 20), long=rng.getrandbits(_LONG_BITS))
    return pc.Graph(host)


@cache
def graph_named(name: str) -> pc.Graph | str:
    """A built host or pattern, or else a name that planarcount knows."""
    if name.startswith("weighted-"):
        return _weighted(name.removeprefix("weighted-"))
    if not hosts.is_built(name):
        return name
    kind, _, size = name.partition("-")
    edges = hosts.PATTERNS.get(name) or hosts.KINDS[kind](int(size))
    return pc.Graph(sorted({(min(edge), max(edge)) for edge in edges}))


def query_for(words: str, goal: Goal[Any] = TOTAL, **options: Any) -> Query:
    """The words are a host, a pattern, and any options that are to be true."""
    host, pattern, *flags = words.split()
    (query,) = Question(graph_named(host), graph_named(pattern), dict.fromkeys(flags, True) | options, goal).queries
    return query


def whole(
    method: str, words: str, goal: Goal[Any] = TOTAL, draws: int = 1, afresh: bool = False, **options: Any
) -> Callable[[], Case]:
    """`afresh` is for a method whose estimate includes what its planning builds: the job must then build it again."""

    def case() -> Case:
        asked = dict(options)
        planner = Planner({"method": method, "thresholds": asked.pop("thresholds", None)})
        query = replace(query_for(words, goal, **asked), draws=draws)
        proposal = planner.choose(query, RUN)

        def estimate() -> tuple[float, float]:
            for spec in SPECS:  # a plan that is held from before has its cost under the rates of that time
                whole_decomposition(query, spec).clear()
            again = planner.choose(query, RUN)
            return again.seconds, again.memory

        def run() -> None:
            answer = planner.answer(goal, replace(query) if afresh else query, proposal, RUN)
            if isinstance(answer, Sampler):
                answer.draw(RUN, Random(0), draws)

        details = "".join(f", {key} {value}" for key, value in proposal.details.items())
        return Case(f"`{words}`, {goal.name}{details}", estimate, run)

    return case
