"""The size that `only` means: that of the largest copy, or of the smallest. It is proven, or a limit is raised."""

from dataclasses import replace

import numpy as np

from planarcount import _rates
from planarcount._errors import LimitReached
from planarcount._finding.check import Checker
from planarcount._finding.events import Means, so_many
from planarcount._finding.hunt import Hunt
from planarcount._finding.site import arcs_between, vertices_for, with_sizes
from planarcount._finding.subgraphs import SubgraphChecker
from planarcount._goals import BY_SIZE
from planarcount._graph.graph import BOTH
from planarcount._job import Recipe, Run
from planarcount._methods.base import Proposal
from planarcount._planner import Planner
from planarcount._query import Query
from planarcount._question.sizing import Sizing
from planarcount._runtime import Settings, supervised
from planarcount._runtime.units import duration_text
from planarcount._samplers import Copy

_SLICE_SECONDS = 0.01
_BACKTRACKING_SECONDS, _BACKTRACKED_VERTICES = 0.02, 20  # for the smallest copy, which mostly is small
_STEPS_AN_EDGE = 5  # of a cursor; enough to grow a copy through the whole host
_LAST_CHANCE_SECONDS = 2.0  # for the heuristics to meet the bound, where nothing else can
_LONGEST_WAIT = 24 * 3600  # seconds; past this, the best size and the bound are of more use than a run


def extreme(
    query: Query,
    largest: bool,
    sizing: Sizing,
    planner: Planner,
    settings: Settings,
    finding: bool = False,
    may_leave_open: bool = False,
) -> tuple[Query, Copy | None] | str:
    """The query for that one size, with a copy if one was met; or else why there is no copy.

    If `may_leave_open` and only a count by size can tell, the query keeps its sizes.
    """
    search = _Search(replace(query, embeddings=False), largest, finding, may_leave_open, planner)
    try:
        found = supervised(settings, search.size)
    except LimitReached as error:
        raise LimitReached(f"{error}; {search.standing(sizing)}") from None
    if found is None:
        return query, None
    if isinstance(found, str):
        return found
    narrowed = replace(with_sizes(query, range(found, found + 1)), largest=largest and _is_unsurpassed(query, found))
    return narrowed, search.best if search.best and search.best[0] == found else None


def _is_unsurpassed(query: Query, size: int) -> bool:
    """Whether the largest of the query's sizes that has a copy is also the largest of all, beyond its range."""
    family = query.family
    if query.extras:
        return False
    if family.vertices(family.sizes[-1] + 1) > query.host.n:
        return len(family.sizes) > 1
    # A copy with more components has one with fewer in it, unless a monitor needs them.
    return family.union is not None and size < family.sizes[-1] and not any(query.regions.low)


class _Search:
    def __init__(self, query: Query, largest: bool, finding: bool, may_leave_open: bool, planner: Planner) -> None:
        self._query, self._largest, self._planner = query, largest, planner
        self._finding, self._may_leave_open = finding, may_leave_open
        self._hunt: Hunt | None = None
        self.best: Copy | None = None

    def standing(self, sizing: Sizing) -> str:
        sizes = self._hunt.sizes if self._hunt else self._query.family.sizes
        extreme, beyond = ("largest", "larger") if self._largest else ("smallest", "smaller")
        found = f"the {extreme} copy found has the size {sizing(self.best[0]):,}" if self.best else "no copy was found"
        if not sizes:
            return found
        return f"{found}, and it is proven that none is {beyond} than {sizing(sizes[-1 if self._largest else 0]):,}"

    def size(self, run: Run) -> int | str | None:
        """Or why there is no copy, or None if it is left open."""
        if self._query.family.unnumbered and (found := self._at_the_end(run)) is not None:
            return found
        if self._query.extras:
            return self._size_by_size(run)
        if not self._largest and (size := self._backtracked(run)) is not None:
            return size
        hunt = self._hunt = Hunt(self._query, Means(run), self._largest, improving=True)
        self._hunt_for(hunt, 0.0)
        if not self._settled(hunt):
            self._hunt_for(hunt, hunt.patience)
        if not self._settled(hunt) and (size := self._counted(hunt, run)) is not None:
            return size
        if self.best and not self._finding:
            Checker(self._query).verify([self.best])  # the size rests on it, and it is not checked on its way out
        return hunt.met if hunt.met is not None else self.best[0] if self.best else hunt.reason

    def _at_the_end(self, run: Run) -> int | str | None:
        """For an unnumbered family: the best size that the host has room for, if a cursor soon finds a copy of it."""
        query, sizes = self._query, self._query.family.sizes
        if query.family.piece:
            free = vertices_for(query, 0)
            component = arcs_between(query, free, BOTH, free).components()
            most = int(np.bincount(component[free]).max(initial=0))
            if not (sizes := range(sizes.start, min(sizes.stop, most + 1))):
                return f"the largest connected part of the host that it may use has {so_many(most, 'vertex')}"
            self._query = with_sizes(query, sizes)
        elif self._largest or query.family.fewest_vertices(sizes[0]) > _BACKTRACKED_VERTICES:
            return None
        query = with_sizes(query, sizes[-1:] if self._largest else sizes[:1])
        steps = int(_BACKTRACKING_SECONDS / _rates.CURSOR_STEP_SECONDS) + _STEPS_AN_EDGE * query.host.m
        cursor = self._planner.cursor(query)
        try:
            copies = cursor.advance(run.control, 1, steps) if cursor else []
        except LimitReached:  # of the cursor
            return None
        SubgraphChecker(query).verify(copies)
        self.best = copies[0] if copies else None
        return self.best[0] if self.best else None

    def _size_by_size(self, run: Run) -> int | str | None:
        """A hunt knows no extras, so this counts."""
        query = replace(self._query, goal=BY_SIZE)
        if self._largest and self._is_known_to_span(query, run):
            return query.family.sizes[-1]
        if self._may_leave_open:
            return None
        tally = self._planner.answer(BY_SIZE, query, self._planner.choose(query, run), run).tally
        sizes = [size for (size, inside), copies in tally.items() if copies and query.regions.accepts(inside)]
        sizes = [size for size in sizes if size in query.family.sizes]
        return (max if self._largest else min)(sizes) if sizes else "an exact count gives 0"

    def _is_known_to_span(self, query: Query, run: Run) -> bool:
        """Perfect matchings and spanning trees are far easier to count than the sizes below them."""
        spanning = with_sizes(query, query.family.sizes[-1:])
        if not self._planner.is_claimed(spanning) or (proposal := self._proposal(spanning, run)) is None:
            return False
        return spanning.total(self._planner.answer(BY_SIZE, spanning, proposal, run).tally) != 0

    def _backtracked(self, run: Run) -> int | None:
        """A cursor takes the smallest size first."""
        family = self._query.family
        if not family.sizes or family.vertices(family.sizes[0]) > _BACKTRACKED_VERTICES:
            return None
        cursor = self._planner.cursor(self._query)
        copies = (
            cursor.advance(run.control, 1, int(_BACKTRACKING_SECONDS / _rates.CURSOR_STEP_SECONDS)) if cursor else []
        )
        self.best = copies[0] if copies else None
        return self.best[0] if self.best else None

    def _settled(self, hunt: Hunt) -> bool:
        return not hunt.sizes or (hunt.met is not None and not (self._finding and hunt.proving))

    def _hunt_for(self, hunt: Hunt, seconds: float) -> None:
        """Until the proofs are over, and the hunt has had so long in all."""
        while not self._settled(hunt) and (hunt.proving or hunt.seconds < seconds):
            self.best = hunt.advance(_SLICE_SECONDS) or self.best

    def _counted(self, hunt: Hunt, run: Run) -> int | None:
        """Counts the sizes that are still open. None if none of them has a copy, or if the hunt ends first."""
        query = replace(with_sizes(self._query, hunt.sizes), goal=BY_SIZE)
        proposal = self._proposal(query, run)
        in_reach = proposal is not None and proposal.seconds < _LONGEST_WAIT
        self._hunt_for(hunt, hunt.seconds + (proposal.seconds if proposal and in_reach else _LAST_CHANCE_SECONDS))
        if self._settled(hunt):
            return None
        if proposal is None or not in_reach:
            cost = f"take {duration_text(proposal.seconds)}" if proposal else "need more memory than is allowed"
            raise LimitReached(f"the best size is not proven, as that would {cost}; ask for one size, or try a part")
        tally = self._planner.answer(BY_SIZE, query, proposal, run).tally
        sizes = [size for (size, inside), copies in tally.items() if copies and query.regions.accepts(inside)]
        hunt.reason = "an exact count gives 0"
        return (max if self._largest else min)((size for size in sizes if size in hunt.sizes), default=None)

    def _proposal(self, query: Query, run: Run) -> Proposal[Recipe] | None:
        try:
            return self._planner.choose(query, run)
        except LimitReached:
            return None
