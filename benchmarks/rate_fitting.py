"""Fits rates to measurements, knowing nothing of the formulas that use them.

An estimate is taken to be a sum of terms, each in proportion to one rate, times the factors. Nudging a rate shows its
share of the estimate. The fit then makes the logarithms of the estimates match those of the measurements.
"""

import ctypes
import gc
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import exp, log, prod
from pathlib import Path
from types import ModuleType
from unittest.mock import patch

import numpy as np

from planarcount import _rates
from planarcount._runtime import machine

SECONDS, BYTES, FACTOR = UNITS = ("SECONDS", "BYTES", "FACTOR")
_NUDGE = 1e-6  # too small to change a choice of plan, and far above rounding
_RESTRAINT = 0.15  # the cost of moving a rate apart from the others, against that of missing a case by as much
_LEAST_SHARE = 0.05  # smaller ones are all restrained alike
_LEAST_BYTES = 2e6  # a smaller growth of the process is lost in the allocator's slack
_WATCH_SECONDS = 0.002


@dataclass(frozen=True)
class Case:
    """`estimate()` gives the seconds and the bytes of `run()` under the rates of the moment. 0 stands for no claim."""

    name: str
    estimate: Callable[[], tuple[float, float]]
    run: Callable[[], object]


@dataclass(frozen=True)
class Observation:
    case: str
    unit: str
    measured: float
    estimate: float
    shares: dict[str, float]  # by how many percent the estimate grows with one percent of each rate

    def refitted(self, ratios: Mapping[str, float]) -> float:
        """The estimate, with each rate multiplied by its ratio."""
        moved = [(unit_of(name), share, ratios.get(name, 1.0)) for name, share in self.shares.items()]
        terms = [(share, ratio) for unit, share, ratio in moved if unit != FACTOR]
        fixed = max(1 - sum(share for share, _ in terms), 0.0)
        factor = prod(ratio**share for unit, share, ratio in moved if unit == FACTOR)
        return self.estimate * (fixed + sum(share * ratio for share, ratio in terms)) * factor


def table() -> dict[str, float]:
    return {name: value for name, value in vars(_rates).items() if name.isupper()}


def unit_of(rate: str) -> str:
    unit = rate.rpartition("_")[2]
    if unit not in UNITS:
        raise ValueError(f"the name of the rate {rate} must end in its unit, one of {', '.join(UNITS)}")
    return unit


def observe(case: Case) -> Iterator[Observation]:
    """One for the case's time, and one for its memory, if it claims them and they can be measured."""
    estimates, read = _traced(case.estimate)
    measurements = _measure(case.run)
    nudged = {}
    for name in read:
        with patch.object(_rates, name, getattr(_rates, name) * (1 + _NUDGE)):
            nudged[name] = case.estimate()
    for i, unit in enumerate((SECONDS, BYTES)):
        estimate, measured = estimates[i], measurements[i]
        if not estimate or (unit == BYTES and measured < _LEAST_BYTES):
            continue
        shares = {name: (moved[i] / estimate - 1) / _NUDGE for name, moved in nudged.items()}
        # A share outside 0 to 1 is a jump: the rate stood on the edge of a choice.
        smooth = {name: share for name, share in shares.items() if 0 < share < 1.001}
        yield Observation(case.name, unit, measured, estimate, smooth)


def _traced(estimate: Callable[[], tuple[float, float]]) -> tuple[tuple[float, float], list[str]]:
    """The estimate, and the rates that it read."""
    read = set()

    class Traced(ModuleType):
        def __getattribute__(self, name: str) -> object:
            read.add(name)
            return super().__getattribute__(name)

    _rates.__class__ = Traced
    try:
        found = estimate()
    finally:
        _rates.__class__ = ModuleType
    return found, [name for name in table() if name in read]


def _measure(run: Callable[[], object]) -> tuple[float, float]:
    """This thread's CPU seconds, and the most that the process grew by."""
    gc.collect()
    # Freed memory that the allocator still holds would be used again unseen.
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)
    sizes, done = [machine.resident()], threading.Event()

    def watch() -> None:
        while not done.wait(_WATCH_SECONDS):
            sizes.append(machine.resident())

    watcher = threading.Thread(target=watch)
    watcher.start()
    began = time.thread_time()
    try:
        run()
        return time.thread_time() - began, max(sizes) - sizes[0]
    finally:
        done.set()
        watcher.join()


def _misses(observations: Sequence[Observation], ratios: Mapping[str, float]) -> list[float]:
    return [log(seen.refitted(ratios) / seen.measured) for seen in observations]


def typical_error(observations: Sequence[Observation], ratios: Mapping[str, float]) -> float:
    """The geometric mean of the factors by which the estimates miss."""
    return exp(float(np.abs(_misses(observations, ratios)).mean()))


def largest_share(observations: Sequence[Observation], rate: str) -> float:
    return max(seen.shares.get(rate, 0.0) for seen in observations)


def fit(observations: Sequence[Observation]) -> dict[str, float]:
    """The new value over the old, for each rate that some estimate depends on.

    A machine may be slower in everything, so rates in seconds are restrained toward their mean, the others toward 1.
    """
    from scipy.optimize import least_squares

    names = sorted({name for seen in observations for name in seen.shares})
    timed = np.array([unit_of(name) == SECONDS for name in names])

    # A rate that makes up little of any estimate must not swing widely to mend one.
    shares = np.array([largest_share(observations, name) for name in names])
    restraints = _RESTRAINT / np.maximum(shares, _LEAST_SHARE)

    def residuals(logs: np.ndarray) -> np.ndarray:
        common = logs[timed].mean() if timed.any() else 0.0
        misses = _misses(observations, dict(zip(names, np.exp(logs), strict=True)))
        return np.concatenate((misses, restraints * (logs - common * timed)))

    # With this loss, a case whose formula is far off does not drag its rates away from the other cases.
    logs = least_squares(residuals, np.zeros(len(names)), loss="soft_l1").x
    return dict(zip(names, np.exp(logs).tolist(), strict=True))


def rewrite(values: Mapping[str, float], path: Path = Path(_rates.__file__)) -> Path:
    text = path.read_text()
    for name, value in values.items():
        literal = repr(value) if value >= 0.01 else np.format_float_scientific(value, trim="-", exp_digits=1)
        text, lines = re.subn(rf"^{name} = \S+", f"{name} = {literal}", text, flags=re.MULTILINE)
        if lines != 1:
            raise ValueError(f"{path} must have one line that begins with '{name} = '")
    path.write_text(text)
    return path
