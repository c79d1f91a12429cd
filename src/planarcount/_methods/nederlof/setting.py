"""What stays fixed while one subproblem of the layering is solved."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from typing import TypeVar

from planarcount._host import Host, Rules
from planarcount._methods.nederlof.menger import menger_plus
from planarcount._methods.nederlof.thresholds import Thresholds
from planarcount._methods.nederlof.triangulation import Drawing, Triangulation
from planarcount._native import Control
from planarcount._pattern.pattern import Pattern
from planarcount._pattern.separations import Separations

T = TypeVar("T")

REDUCTIONS = (
    "layering",
    "sparse_separation",
    "base_case",
    "separator_set",
    "disjoint_paths",
    "acquire_balance",
    "main_reduce",
    "clean_up",
)


class Setting:
    """The host, the pattern and the constants, with the work that sibling subproblems share. For one thread.

    `rim` holds host vertices that can all be drawn on the outer face. `ran` counts the calls of each reduction.
    """

    def __init__(
        self,
        host: Host,
        pattern: Pattern,
        rules: Rules,
        thresholds: Thresholds,
        control: Control,
        rim: Sequence[int] = (),
    ) -> None:
        self.host, self.pattern, self.rules, self.control, self._rim = host, pattern, rules, control, rim
        self.constants = thresholds.at(pattern.n)
        self.ran: Counter[str] = Counter()
        self.separations = Separations(pattern)
        self.union, self.narrowed = cache(self.separations.union), cache(self.separations.narrowed)
        self.triangulate = lru_cache(256)(self._triangulate)
        self.menger_plus = lru_cache(4096)(menger_plus)

    def each(self, branches: Sequence[T]) -> Iterable[T]:
        """The branches to follow: all of them, except in an estimate."""
        return branches

    @cached_property
    def _drawing(self) -> Drawing:
        return Drawing(self.host, self._rim)

    def _triangulate(self, vertices: frozenset[int]) -> Triangulation:
        return self._drawing.triangulate(vertices)
