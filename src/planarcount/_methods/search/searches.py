"""The two kernels for one member of a family, behind one face: roots, counts at roots, and selection."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import comb
from random import Random
from typing import NamedTuple

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Floats, Wholes, Words
from planarcount._graph.csr import Csr
from planarcount._graph.graph import IN, OUT
from planarcount._host import Host, Rules
from planarcount._job import Plain
from planarcount._methods.limbs import sum_of, to_ints, to_words
from planarcount._methods.search.probing import draw_roots, finite
from planarcount._methods.search.program import Program
from planarcount._methods.search.shapes import Shape
from planarcount._native import Control
from planarcount._pattern.family import Chain
from planarcount._samplers import draw_places

_PROBES_A_ROOT = 8  # for halves, whose pairs go by the product of two means
_GOLDEN_RATIO = 0.618034
_LONGEST_HALVES = 2000  # vertices of the path or cycle


@dataclass(frozen=True, eq=False)
class Search(ABC):
    """It meets each copy `repeats` times in all. Roots are numbered from 0."""

    host: Host
    rules: Rules

    @property
    def repeats(self) -> int:
        return 1

    @property
    @abstractmethod
    def roots(self) -> int: ...

    @abstractmethod
    def count(self, control: Control, begin: int, end: int) -> Plain:
        """Pairs of region counts and meetings."""

    @abstractmethod
    def count_by_root(self, control: Control, begin: int, end: int) -> tuple[Words, int]:
        """The counts, and the limbs of each."""

    @abstractmethod
    def count_by_vertex(self, control: Control, begin: int, end: int) -> tuple[Words, int]: ...

    @abstractmethod
    def count_by_edge(self, control: Control, begin: int, end: int, directed: bool) -> tuple[Words, int]:
        """For each slot, in a form that adds up over tasks. `arcs` makes the meetings of that."""

    def arcs(self, counts: Wholes, directed: bool) -> Wholes:
        """If direction counts, the meetings with each slot's arc. Otherwise an edge's are split between its slots."""
        return counts

    @abstractmethod
    def select(self, control: Control, rng: Random, wanted: dict[int, list[int]]) -> list[list[int]]:
        """A copy for each root and each of its ascending indices. Uniform indices give uniform copies."""

    @abstractmethod
    def estimate(self, control: Control, probes: int) -> tuple[float, float, float]:
        """Seconds, bytes and copies."""


def _step_seconds(rules: Rules) -> float:
    return _rates.SEARCH_INDUCED_STEP_SECONDS if rules.induced else _rates.SEARCH_STEP_SECONDS


@dataclass(frozen=True, eq=False)
class Backtracking(Search):
    program: Program

    def kernel(self) -> _native.Backtrack:
        return _native.Backtrack(self.host, self.rules, self.program)

    @property
    def roots(self) -> int:
        return len(self.program.roots)

    def count(self, control: Control, begin: int, end: int) -> Plain:
        found = self.kernel().count(control, begin, end)
        return [[counts, to_ints(np.array(limbs, np.uint64), len(limbs))[0]] for counts, limbs in found]

    def count_by_root(self, control: Control, begin: int, end: int) -> tuple[Words, int]:
        return self.kernel().count_by_root(control, begin, end), self.program.limbs

    def count_by_vertex(self, control: Control, begin: int, end: int) -> tuple[Words, int]:
        return self.kernel().count_by_vertex(control, begin, end), self.program.limbs

    def count_by_edge(self, control: Control, begin: int, end: int, directed: bool) -> tuple[Words, int]:
        return self.kernel().count_by_edge(control, begin, end, directed), self.program.limbs

    def select(self, control: Control, rng: Random, wanted: dict[int, list[int]]) -> list[list[int]]:
        kernel, copies = self.kernel(), []
        for root, indices in wanted.items():
            rows = Csr(*kernel.select(control, root, to_words(indices, self.program.limbs)))
            for i in range(0, rows.n, 3):
                placed, first, second = (rows.row(i + j).tolist() for j in range(3))
                if len(placed) < len(self.program.steps):
                    placed += self._draw_tail(rng, first, second)
                copies.append([placed[step] for step in self.program.step_of])
        return copies

    def _draw_tail(self, rng: Random, first: list[int], second: list[int]) -> list[int]:
        a, b = self.program.second - self.program.core, len(self.program.steps) - self.program.second
        shared, own = sorted(set(first) & set(second)), sorted(set(first) - set(second))
        splits = range(min(a, len(shared)) + 1)
        ways = [comb(len(shared), i) * comb(len(own), a - i) * comb(len(second) - i, b) for i in splits]
        taken = rng.sample(shared, draw_places(rng, ways, 1)[0])
        return taken + rng.sample(own, a - len(taken)) + rng.sample(sorted(set(second) - set(taken)), b)

    def estimate(self, control: Control, probes: int) -> tuple[float, float, float]:
        if not self.roots:
            return 0.0, 0.0, 0.0
        roots, stands_for = draw_roots(self.host.degrees()[self.program.roots], probes, self.program.root_ranks)
        # The first probes have little room to split, so they must not be those of all the best roots.
        mixed = np.argsort(np.arange(1, probes + 1) * _GOLDEN_RATIO % 1)
        roots, stands_for = roots[mixed], stands_for[mixed]
        with np.errstate(all="ignore"):
            work, copies = stands_for @ self.kernel().probe(control, roots).reshape(-1, 2)
            return finite(work * _step_seconds(self.rules)), _rates.SEARCH_VERTEX_BYTES * self.host.n, finite(copies)


class Probed(NamedTuple):
    """At some roots: how many each stands for, the steps that list its halves, and the halves of each side."""

    stands_for: Floats
    work: Floats
    first: Floats
    second: Floats

    @staticmethod
    def of(host: Host, rules: Rules, shape: Shape, control: Control, probes: int) -> "Probed":
        degrees = host.degrees() if shape.roots is None else host.degrees()[shape.roots]
        if not len(degrees):
            return Probed(*np.zeros((4, 0)))
        drawn, stands_for = draw_roots(degrees, max(probes // _PROBES_A_ROOT, 1), shape.root_ranks)
        roots = drawn if shape.roots is None else shape.roots[drawn]
        kernel, repeated = _native.Halves(host, rules, shape), np.repeat(roots, _PROBES_A_ROOT)

        def probe(side: int) -> Floats:
            found: Floats = kernel.probe(control, repeated, side).reshape(-1, _PROBES_A_ROOT, 2).mean(axis=1).T
            return found

        with np.errstate(all="ignore"):
            work, first = probe(0)
            more_work, second = probe(1)
            if shape.has_middle_edge:
                more_work, second = more_work / 2, second / 2  # it is taken in one direction only
            return Probed(stands_for, work if shape.mirrored else work + more_work, first, second)


def halves_cost(
    host: Host, rules: Rules, probed: Probed, pairs: Floats, size: int, closed: bool
) -> tuple[float, float]:
    """The seconds and bytes of listing the halves, and testing so many pairs at each root."""
    halves = probed.first + probed.second
    storing = halves * _rates.HALVES_VERTEX_SECONDS
    testing = pairs * (_rates.HALVES_CYCLE_PAIR_SECONDS if closed else _rates.HALVES_PATH_PAIR_SECONDS)
    seconds = probed.stands_for @ (probed.work * _step_seconds(rules) + (storing + testing) * size / 2)
    memory = _rates.SEARCH_VERTEX_BYTES * host.n + _rates.HALVES_VERTEX_BYTES * size * halves.max(initial=0)
    return finite(seconds), finite(memory)


def chain_arcs(host: Host, chain: Chain, counts: Wholes) -> Wholes:
    """The meetings with each slot's arc, from those that run forward along each slot."""
    if not chain.forward & IN:
        return counts
    inward: Wholes = counts[host.opposite]
    return counts + inward if chain.forward & OUT else inward


@dataclass(frozen=True, eq=False)
class JoinedHalves(Search):
    """See native/search/halves.hpp."""

    chain: Chain
    size: int
    shape: Shape

    @staticmethod
    def suits(chain: Chain, size: int) -> bool:
        """Each half needs a vertex of its own."""
        return (4 if chain.closed else 3) <= size <= _LONGEST_HALVES

    def kernel(self) -> _native.Halves:
        return _native.Halves(self.host, self.rules, self.shape)

    @property
    def repeats(self) -> int:
        return 2 if self.chain.reversible and (self.chain.closed or self.size % 2) else 1

    @property
    def roots(self) -> int:
        return self.host.n

    def count(self, control: Control, begin: int, end: int) -> Plain:
        return [[[], sum_of(*self.count_by_root(control, begin, end))]]

    def count_by_root(self, control: Control, begin: int, end: int) -> tuple[Words, int]:
        return self.kernel().count_by_root(control, begin, end), 1

    def count_by_vertex(self, control: Control, begin: int, end: int) -> tuple[Words, int]:
        return self.kernel().count_by_vertex(control, begin, end), 2

    def count_by_edge(self, control: Control, begin: int, end: int, directed: bool) -> tuple[Words, int]:
        return self.kernel().count_by_edge(control, begin, end), 2

    def arcs(self, counts: Wholes, directed: bool) -> Wholes:
        return chain_arcs(self.host, self.chain, counts) if directed else counts

    def select(self, control: Control, rng: Random, wanted: dict[int, list[int]]) -> list[list[int]]:
        kernel, first = self.kernel(), self.shape.first.length
        found = [kernel.select(control, root, to_words(indices, 1)) for root, indices in wanted.items()]
        rows = np.concatenate(found).reshape(-1, 1 + first + self.shape.second.length).tolist()
        if self.chain.closed and not self.chain.turning:
            return [[row[0], *row[first + 1 :], *row[first - 1 : 0 : -1]] for row in rows]
        return [(row[first::-1] + row[first + 1 :])[: self.size] for row in rows]

    def estimate(self, control: Control, probes: int) -> tuple[float, float, float]:
        probed, closed = Probed.of(self.host, self.rules, self.shape, control, probes), self.chain.closed
        with np.errstate(all="ignore"):
            pairs = probed.first * probed.second / (self.size if closed else 1)
            seconds, memory = halves_cost(self.host, self.rules, probed, pairs, self.size, closed)
            return seconds, memory, finite(probed.stands_for @ pairs)
