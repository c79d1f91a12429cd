"""One run of the engine: the future backward, and then the past forward to meet it. See native/ranks/meeting.hpp."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planarcount._arrays import Floats, Ints, Longs, Wholes, ints
from planarcount._methods.ranks.primes import LANES
from planarcount._methods.ranks.program import Program
from planarcount._methods.ranks.rules import FUTURE, PAST
from planarcount._methods.ranks.targets import Targets
from planarcount._native import Control, Stretch, Train

MOST_ORDER = 255  # of a train; see native/ranks/sparse.hpp
# The future is kept for the past up to so many bytes, or this share of the limit. The rest of it is run a second time.
MOST_KEPT_BYTES, _KEPT_SHARE = 400e6, 0.2
_STRETCHES = 64  # in a run; memory and progress are looked at after each
# Steps. Below the first, the calls would cost more than the steps; above the second, one stretch could be too large.
_LEAST_STRETCH, _LONGEST_STRETCH = 200, 20_000
_FUTURE_SHARE = 0.2  # of a run's time, for its progress


class Met(NamedTuple):
    """The residues are those that the targets ask for. Those of lost primes are void."""

    residues: Longs
    lost: set[int]
    effort: Floats  # see `Effort` in native/ranks/effort.hpp
    kept_bytes: float  # of the whole future
    working_bytes: float


class Unproven(Exception):
    """Under tolls, a run may have dropped too much. Without them none does. See native/ranks/tolls.hpp."""


def residues_for(program: Program, targets: Targets, primes: Sequence[int], control: Control) -> Longs:
    """A run gives up a prime under which a pivot vanishes while it does not under another. Those get a further run.

    Raises `Unproven`, as `meet` does.
    """
    found: dict[int, Longs] = {}
    while waiting := [p for p in primes if p not in found]:
        lanes = (waiting * LANES)[:LANES]
        met = meet(program, targets, lanes, control)
        found |= {p: met.residues[:, lane] for lane, p in enumerate(lanes) if p not in met.lost}
        # Past and future may each have lost what the other kept. A prime that runs alone is never lost.
        if met.lost == set(lanes):
            found[lanes[0]] = meet(program, targets, lanes[:1] * LANES, control).residues[:, 0]
    return np.column_stack([found[p] * pow(program.repeats, -1, p) % p for p in primes])


class _Modulus(NamedTuple):
    """The primes of one run, and for each factor its residue under each."""

    primes: Ints
    factors: NDArray[np.float32]

    @staticmethod
    def of(primes: Sequence[int], factors: Wholes) -> "_Modulus":
        nearest_zero = [(factors + p // 2) % p - p // 2 for p in primes]
        return _Modulus(ints(primes), np.column_stack(nearest_zero).astype(np.float32))


def meet(program: Program, targets: Targets, primes: Sequence[int], control: Control, most_terms: float = inf) -> Met:
    """A run may raise `Unproven`. A trial has `most_terms`, and raises `TooCostly` once a train has read so many."""
    steps = len(program.steps)
    modulus = _Modulus.of(primes, program.factors)
    past = Train(program.steps, modulus, targets.order(PAST), False, most_terms)
    future = Train(program.future_steps, modulus, targets.order(FUTURE), True, most_terms)
    threads = min(control.threads, steps // (_STRETCHES * _LEAST_STRETCH // 4) + 1)
    room = min(MOST_KEPT_BYTES, _KEPT_SHARE * control.memory_limit) / threads
    piece = _Piece(targets, primes, room, control, is_trial=most_terms < inf)
    if threads == 1:
        return piece.run(past, future)

    # Each thread takes a piece of the sweep, from where a past and a future that ran ahead have left a copy.
    cuts = [steps * i // threads for i in range(threads + 1)]
    with ThreadPoolExecutor(threads, "planarcount") as pool:
        pasts = pool.submit(_copies_at, past, cuts[:-1], control)
        futures = _copies_at(future, cuts[:0:-1], control)[::-1]
        pieces = list(pool.map(piece.run, pasts.result(), futures))
    return pieces[-1]._replace(
        residues=targets.joined([each.residues for each in pieces], primes),
        lost=set().union(*(each.lost for each in pieces)),
    )


def _copies_at(train: Train, positions: Sequence[int], control: Control) -> list[Train]:
    copies = []
    for position in positions:
        train.run_to(control, position)
        copies.append(train.copy())
    return copies


@dataclass(frozen=True)
class _Piece:
    """The steps from a past to a future."""

    targets: Targets
    primes: Sequence[int]
    room: float
    control: Control
    is_trial: bool

    def run(self, past: Train, future: Train) -> Met:
        begin, end = past.position, future.position
        length = min(max((end - begin) // _STRETCHES, _LEAST_STRETCH), _LONGEST_STRETCH)
        cuts = [*range(begin, end, length), end]
        kept, restarts, kept_bytes = self._record(future, cuts)
        meeting, parts = self.targets.meeting(past, future), []
        while kept or restarts:
            if not kept:
                again = restarts.pop()
                kept = [again.record(self.control, cut) for cut in cuts[::-1] if past.position <= cut < again.position]
            found = meeting.advance(self.control, kept.pop()).astype(np.int64).reshape(-1, LANES)
            parts.append(self.targets.kept(found, self.primes))
            self.control.progress = _FUTURE_SHARE + (1 - _FUTURE_SHARE) * (past.position - begin) / (end - begin)
        residues = self.targets.joined(parts, self.primes)
        survivors = np.minimum(past.primes(), future.primes())
        lost = {p for p, left in zip(self.primes, survivors, strict=True) if left != p}
        return Met(residues, lost, past.effort() + future.effort(), kept_bytes, meeting.most_bytes)

    def _record(self, future: Train, cuts: list[int]) -> tuple[list[Stretch], list[Train], float]:
        """The earliest stretches that fit, the futures from which the others can be had, and the bytes of all."""
        kept: list[Stretch] = []
        restarts, start, total = [], future.copy(), 0
        for end, begin in pairwise(reversed(cuts)):
            if sum(stretch.bytes for stretch in kept) > self.room:
                restarts.append(start)
                kept, start = [], future.copy()
            kept.append(future.record(self.control, begin))
            if not self.is_trial and not future.exact_with(self.targets.order(PAST)):
                raise Unproven
            total += kept[-1].bytes
            self.control.progress = _FUTURE_SHARE * (cuts[-1] - end) / (cuts[-1] - cuts[0])
        return kept, restarts, total
