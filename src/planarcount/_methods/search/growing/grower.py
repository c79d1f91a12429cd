"""The kernel of native/growing/counting.cpp, and its estimate."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from planarcount import _native, _rates
from planarcount._arrays import Ints, Words, offsets
from planarcount._errors import LimitReached
from planarcount._graph.csr import Csr
from planarcount._methods.base import ASTRONOMICAL
from planarcount._methods.search.growing.seedbed import Seedbed
from planarcount._methods.search.probing import draw_roots, finite
from planarcount._native import Control

LIMBS, _BLOCK = 2, 4  # as the kernel has them
_EVEN_SHARE = 0.7  # of the rows; if fewer are longer than a block, padding all to two costs more than it saves
_MOST_COPIES = 1e33  # as estimated; five digits short of what the limbs hold
_MOST_CREDITED = 1e18  # the same for counts by edge, whose tasks have one limb each
_PILOT_PROBES, _MOST_PROBES = 40, 4000
_PROBING_SHARE, _MOST_PROBING = 0.01, 0.02  # of the run, and in seconds
_PATCHED_DEGREE = 32  # around a vertex with more, connected sets seldom fit in a patch
_NO_INDICES = np.zeros(0, np.uint64)


class Yield(IntEnum):
    """See `Yield` in native/growing/growing.hpp."""

    BY_ROOT = 0
    BY_VERTEX = 1
    SELECT = 2
    PROBE = 3
    BY_EDGE = 4


def padded(graph: Csr) -> Csr:
    """Most rows get one length."""
    degrees = np.append(graph.degrees(), 0)
    usual = np.searchsorted(np.cumsum(np.bincount(degrees)), _EVEN_SHARE * graph.n)
    start = offsets(-(-np.maximum(degrees, min(max(int(usual), 1), 2 * _BLOCK)) // _BLOCK) * _BLOCK)
    target = np.full(start[-1], graph.n, np.int32)
    target[np.arange(len(graph.target)) + np.repeat(start[:-1] - graph.start, degrees)] = graph.target
    return Csr(start, target)


@dataclass(frozen=True, eq=False)
class Grower:
    """For one size, on a `padded` graph. The seedbed begins with so many `banned` vertices, which are in no copy."""

    graph: Csr
    seedbed: Seedbed
    banned: int

    @property
    def roots(self) -> Ints:
        return self.seedbed.roots[self.banned :]

    def run(self, control: Control, what: Yield, places: Ints, indices: Words = _NO_INDICES) -> Words:
        try:
            return _native.count_grown(control, self.graph, self.seedbed, what, places + self.banned, indices)
        except OverflowError as error:
            raise LimitReached(f"{error}, which is too many for search; try the method tables") from None

    def estimate(self, control: Control, roots: int | None = None, by_edge: bool = False) -> tuple[float, float]:
        """The seconds for the first so many roots, and for the root of a random copy.

        They are astronomical if the count may overflow.
        """
        degrees, step, bed = self.graph.degrees()[self.roots[:roots]], _rates.GROWING_SLOT_SECONDS, self.seedbed
        if bed.induced and not bed.acyclic and degrees.max() <= _PATCHED_DEGREE:
            step *= _rates.GROWING_PATCH_FACTOR
        probes = _PILOT_PROBES
        while True:
            places, stands_for = draw_roots(degrees, probes)
            order = np.argsort(places, kind="stable")
            found = self.run(control, Yield.PROBE, places[order]).view(np.float64).reshape(-1, 2)
            with np.errstate(all="ignore"):
                work, copies = (stands_for[order] @ found).tolist()
                typical = (stands_for[order] * found[:, 1]) @ found[:, 0] / max(copies, 1)
            if not copies < (_MOST_CREDITED if by_edge else _MOST_COPIES):
                return ASTRONOMICAL, ASTRONOMICAL
            seconds = finite(work * step)
            # At each depth, a probe passes twice over the rows of a frontier, which is as long as a few rows.
            each = step * 2 * bed.most**2 * float(degrees[places].mean() + 1) ** 2
            affordable = min(int(min(_PROBING_SHARE * seconds, _MOST_PROBING) / each), _MOST_PROBES)
            if roots or affordable < 2 * probes:
                return seconds, min(finite(typical * step), seconds)
            probes = affordable
