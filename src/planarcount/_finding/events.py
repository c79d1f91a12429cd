"""What an attempt is given, and what it reports as it goes.

Attempts are generators, so that several can share the time. They count work and not seconds, and so the same call
always gives the same copy. Work that cannot pause is reported before it is done, which lets cheaper attempts go first.
"""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, field
from math import lcm
from random import Random
from typing import NamedTuple, TypeVar

from planarcount._graph.csr import Csr
from planarcount._job import Run
from planarcount._pattern.components import Part
from planarcount._samplers import Copy

T = TypeVar("T")

# Work is counted in visits. A Python loop visits a vertex and its row in about a microsecond.
VISIT_SECONDS = 1e-6
SLOTS_A_VISIT = 100  # what a pass of a kernel or of NumPy gets through in that time
_COMPILING_VISITS = 50  # for each pattern vertex
_CALL_VISITS = 20  # what a few calls into NumPy cost, however small the arrays


@dataclass
class Means:
    """`run` is replaced for each batch of a list, so attempts must not keep it."""

    run: Run
    rng: Random = field(default_factory=lambda: Random(0))


class Target(NamedTuple):
    """A copy of any of these sizes is welcome, and one of the size `aim` is sought."""

    sizes: range
    aim: int


@dataclass(frozen=True)
class Bound:
    """A proof that every copy has one of these sizes. It may also prove that some copy has the size `met`."""

    sizes: range
    reason: str
    met: int | None = None


def at_most(size: int, reason: str) -> Bound:
    return Bound(range(size + 1), reason)


def at_least(size: int, reason: str, step: int = 1) -> Bound:
    return Bound(range(size, 1 << 62, step), reason)


def none(reason: str) -> Bound:
    return Bound(range(0), reason)


def so_many(number: int, noun: str) -> str:
    """For a reason.

    >>> so_many(1, "vertex"), so_many(2000, "vertex"), so_many(0, "edge")
    ('1 vertex', '2,000 vertices', '0 edges')
    """
    return f"1 {noun}" if number == 1 else f"{number:,} {noun.replace('vertex', 'vertice')}s"


def common(first: range, second: range) -> range:
    """The sizes in both."""
    start, step = max(first.start, second.start), lcm(first.step, second.step)
    least = next((size for size in range(start, start + step) if size in first and size in second), None)
    return range(0) if least is None else range(least, min(first.stop, second.stop), step)


def pass_over(graph: Csr) -> int:
    """The work of a kernel's or NumPy's pass over a graph."""
    return _CALL_VISITS + (graph.n + len(graph.target)) // SLOTS_A_VISIT


def work_to_compile(parts: Iterable[Part]) -> int:
    """The work before backtracking can start. A component's symmetries take about the square of its size."""
    return sum(_COMPILING_VISITS * part.count * part.shape.n + part.shape.n**2 // 10 for part in parts)


Attempt = Iterator[int | Copy | Bound]  # work, copies and proofs
Proofs = Iterator[int | Bound]
Working = Generator[int, None, T]  # reports its work, and returns a T
