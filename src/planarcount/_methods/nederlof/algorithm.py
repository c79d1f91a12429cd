"""The Main Theorem (thm:main) as a job, in three stages: list the layering's subproblems, solve them, and sum.

One pass of the algorithm counts a pattern and every union of its components. A family of unions therefore needs one
pass, for its largest size. Other families need one for each size.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from hashlib import sha256
from itertools import product
from typing import TypeVar

import numpy as np

from planarcount._goals import Counted
from planarcount._host import Host
from planarcount._job import Job, Plain, Task
from planarcount._methods.nederlof.gadgets import INDUCED, Gadget, gadget_for, rewrite_host, rewrite_pattern
from planarcount._methods.nederlof.layering import Layering
from planarcount._methods.nederlof.setting import REDUCTIONS, Setting
from planarcount._methods.nederlof.solve import solve_subproblem
from planarcount._methods.nederlof.subproblem import Monitor, Subproblem, Vertices
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.separations import Separations
from planarcount._query import Query

S = TypeVar("S", bound=Setting)


def counting_job(query: Query, thresholds: Thresholds) -> Job[Counted]:
    algorithm = Algorithm.of(query, thresholds)
    tasks = [Task(f"nederlof/{size}/layers", size) for size in algorithm.passes]
    return Job(algorithm.list_subproblems, tasks, partial(_solving, algorithm))


def _solving(algorithm: "Algorithm", listed: list[Plain]) -> Job[Counted]:
    subproblems = [(size, group) for size, groups in zip(algorithm.passes, listed, strict=True) for group in groups]
    tasks = []
    for size, group in subproblems:
        i, j = group["places"][0]
        tasks.append(Task(f"nederlof/{size}/{i}-{j}", [size, i, j], group["vertices"] + 1))
    return Job(algorithm.solve, tasks, partial(_summing, algorithm, subproblems))


def _summing(algorithm: "Algorithm", subproblems: list[tuple[int, Plain]], solved: list[Plain]) -> Job[Counted]:
    ran = Counter(layering=len(algorithm.passes))
    answers: dict[int, dict[tuple[int, int], Plain]] = defaultdict(dict)
    for (size, group), result in zip(subproblems, solved, strict=True):
        ran.update(result["ran"])
        answers[size] |= dict.fromkeys(map(tuple, group["places"]), result["series"])

    def counted(results: list[Plain]) -> Counted:
        tally = {(size, tuple(r)): copies for rows in results for size, r, copies in rows}
        return Counted(tally, {name: ran[name] for name in REDUCTIONS})

    tasks = [Task(f"nederlof/{size}/sum", size) for size in algorithm.passes]
    return Job(partial(algorithm.count, answers), tasks, counted)


@dataclass(frozen=True, eq=False)
class Algorithm:
    """The work of each stage. A pass is named by the largest size that it counts. `host` is after the gadget."""

    query: Query
    thresholds: Thresholds
    gadget: Gadget | None
    host: Host

    @staticmethod
    def of(query: Query, thresholds: Thresholds) -> "Algorithm":
        gadget = gadget_for(query) if thresholds.gadgets else None
        return Algorithm(query, thresholds, gadget, rewrite_host(query.host, gadget) if gadget else query.host)

    @property
    def passes(self) -> range:
        family = self.query.family
        return family.sizes[-1:] if family.nested and not self.gadget else family.sizes

    def pattern(self, size: int) -> tuple[Pattern, Fraction]:
        """The pattern to look for, and what one of its embeddings is worth in embeddings of the family's member."""
        member = self.query.family.member(size)
        return rewrite_pattern(member, self.gadget, self.query.host.n) if self.gadget else (member, Fraction(1))

    def vertices(self, size: int) -> int:
        """Those of `pattern`, which need not be built unless there is a gadget."""
        return self.pattern(size)[0].n if self.gadget else self.query.family.vertices(size)

    def list_subproblems(self, size: int, control: Control) -> Plain:
        """The graphs G[i, j], with equal ones in one group."""
        layering = Layering(self.host, self.pattern(size)[0].n)
        groups: dict[bytes, Plain] = {}
        for i, j in product(layering.cuts, repeat=2):
            control.check()
            graph = self.host.induced(layering.between(i, j)[0])
            arrays = (graph.start, graph.target, graph.colour, graph.kind, graph.zone)
            digest = b"".join(sha256(array.tobytes()).digest() for array in arrays)
            groups.setdefault(digest, {"vertices": graph.n, "places": []})["places"].append([i, j])
        return list(groups.values())

    def subproblem(
        self, size: int, place: tuple[int, int], control: Control, kind: type[S]
    ) -> tuple[S, Subproblem, list[Vertices]]:
        """G[i, j] as the recursion's root, and its part of each region."""
        pattern, regions = self.pattern(size)[0], self.query.regions
        vertices, rim = Layering(self.host, pattern.n).between(*place)
        graph = self.host.induced(vertices)
        member = regions.member[graph.zone if len(graph.zone) else np.zeros(graph.n, int)]
        watched = [frozenset(np.flatnonzero(column).tolist()) for column in member.T]
        monitors = [Monitor(region, 0, high) for region, high in zip(watched, regions.high, strict=True)]
        problem = Subproblem.make(frozenset(range(graph.n)), frozenset(), pattern.n, monitors)
        rules = INDUCED if self.gadget else self.query.rules
        return kind(graph, pattern, rules, self.thresholds, control, rim.tolist()), problem, watched

    def solve(self, args: Plain, control: Control) -> Plain:
        """The answer to one G[i, j], as the rows of a series, and how often each reduction ran."""
        size, i, j = args
        setting, problem, watched = self.subproblem(size, (i, j), control, Setting)
        read = problem.reader(watched)
        rows = [[x.taken, read(r), value] for (r, x, _), value in solve_subproblem(setting, problem).items()]
        return {"series": rows, "ran": dict(setting.ran)}

    def count(self, answers: dict[int, dict[tuple[int, int], Plain]], largest: int, control: Control) -> Plain:
        """Rows of size, vertices in each region, and copies."""
        pattern, family = self.pattern(largest)[0], self.query.family
        separations = Separations(pattern)
        series = Layering(self.host, pattern.n).combine(
            {
                at: {(tuple(taken), tuple(r)): value for taken, r, value in rows}
                for at, rows in answers[largest].items()
            },
            separations.class_of(pattern).taken,
            self.query.regions.high,
            control,
        )
        rows = []
        for size in family.sizes if len(self.passes) == 1 else [largest]:
            control.check()
            member, worth = self.pattern(size)
            wanted = separations.class_of(member).taken
            for (taken, r), embeddings in series.items():
                if taken == wanted:
                    copies = embeddings * worth / family.automorphisms(size)
                    assert copies.denominator == 1, "automorphisms act freely on embeddings"
                    rows.append([size, r, copies.numerator])
        return rows
