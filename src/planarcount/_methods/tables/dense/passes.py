"""Runs the steps of dense tables: forward for a count, and then back over the same links for counts by entry."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Floats, Ints, Wholes
from planarcount._methods.tables.dense import base, keeping
from planarcount._methods.tables.dense.base import Dense, DenseCost
from planarcount._methods.tables.dense.numbers import Ratio, nearest, numbers_in, table_of
from planarcount._methods.tables.dense.tolls import Entries, Tolls
from planarcount._native import Control, DenseTable, DenseWiring

_FACTOR_SLOWDOWN = 1.6  # of a word's sums, if it is multiplied too
_CREDITS_AGAINST_SUMS = 1.5  # the products of the way back, for values of a few limbs
_MOST_TOLLS = 1 << 14  # in a step; each has a factor and a credit in Python

_Tables = dict[int, DenseTable]


class Step(NamedTuple):
    """The table `left` takes in the table `right`, if any. A table that is not there yet has nothing eliminated."""

    rule: object
    left: int
    right: int | None
    window: tuple[int, int]  # the powers that can still lead to a size that is wanted
    taken: Mapping[int, Entries]  # empty if there are no tolls, as in any join
    states: float  # an estimate
    words: float  # for each state, likewise
    usual: int = 0  # the toll that most links pay. Its credit is what the others leave, and so takes no product

    @property
    def is_read_again(self) -> bool:
        """Whether the way back needs the values of its tables."""
        return self.right is not None or bool(self.taken)


class Effort(NamedTuple):
    """The estimated seconds of a pass."""

    wiring: float = 0  # and whatever else goes by the steps
    sums: float = 0
    products: float = 0


def within_reach(tolls: int) -> None:
    if tolls > _MOST_TOLLS:
        raise _native.Tangled


class Stepped(Dense):
    """Dense tables that follow a list of steps. The last one's left table is the answer."""

    tolls: Tolls | None

    @abstractmethod
    def steps(self, order: Ints, schedule: _native.Schedule, control: Control) -> list[Step]: ...

    @abstractmethod
    def wire(self, control: Control, rule: object, left: DenseTable, right: DenseTable | None) -> DenseWiring: ...

    @abstractmethod
    def size_at(self, power: int) -> int: ...

    @property
    def goes_back(self) -> bool:
        return self.tolls is not None and (self.tolls.by_vertex or self.tolls.by_edge)

    @property
    def multiplies(self) -> bool:
        return self.tolls is not None and self.tolls.multiplies

    @property
    def entries(self) -> int:
        """Those that the steps take, and that `by_entry` gets credits for."""
        assert self.tolls is not None
        return self.tolls.entries

    def factor(self, entries: Entries) -> Ratio:
        assert self.tolls is not None
        return self.tolls.factor(entries)

    def factors(self, taken: Mapping[int, Entries], rounded: bool) -> DenseTable:
        """A state for each of a step's tolls."""
        factors = [(0, 1)] * (max(taken) + 1)
        for toll, entries in taken.items():
            factors[toll] = self.factor(entries)
        return table_of(factors, rounded)

    def limbs(self, bits: Floats, share: Floats) -> Floats:
        return self.tolls.limbs(bits, share) if self.tolls else base.limbs_of(bits)

    def rest_limbs(self, limbs: Floats) -> Floats:
        """Those of the completions of tables with these."""
        return limbs if self.tolls and self.tolls.rounded else limbs.max() + 1 - limbs

    def priced(self, wiring: float, summing: float, states: Floats, words: Floats, control: Control) -> DenseCost:
        """From the seconds of a plain forward pass alone."""
        back = Effort(wiring, summing, _CREDITS_AGAINST_SUMS * summing)
        return self.priced_by_pass(Effort(wiring, summing), back, states, words, 1, control)

    def priced_by_pass(
        self, forward: Effort, back: Effort, states: Floats, words: Floats, kept: float, control: Control
    ) -> DenseCost:
        """The tables have so many states and words, and the way back reads the share `kept` of them."""
        slowdown = _FACTOR_SLOWDOWN if self.tolls and self.tolls.multiplies else 1
        arithmetic = slowdown * forward.sums + forward.products
        if not self.goes_back:
            return base.total_cost(forward.wiring + arithmetic, states, words)
        sizes = 8 * states * words
        demand = keeping.Demand(kept * float(sizes.sum()), float(sizes.sum()), float(sizes.max()))
        passes, peak = keeping.passes_and_peak(demand, control.memory_limit)
        seconds = forward.wiring + passes * arithmetic + back.wiring + slowdown * back.sums + back.products
        return base.with_memory(seconds, peak)

    def run(self, order: Ints, schedule: _native.Schedule, control: Control) -> dict[int, int]:
        steps = self.steps(order, schedule, control)
        passes, tables = _Passes(self, steps, control), _Tables()
        for step in base.with_progress(steps, [step.states for step in steps], control):
            passes.advance(step, passes.wired(step, tables), tables)
        series = {self.size_at(power): copies for power, copies in passes.series(tables).items()}
        return self.tolls.reported(series) if self.tolls else series

    def spread(self, order: Ints, schedule: _native.Schedule, control: Control, weight: Callable[[int], int]) -> Wholes:
        assert self.tolls is not None
        passes = _PassesAndBack(self, self.steps(order, schedule, control), control)
        return self.tolls.answer(self.by_entry(passes.credits(weight)))

    def by_entry(self, credits: Wholes) -> Wholes:
        return credits


class _Passes:
    def __init__(self, dense: Stepped, steps: Sequence[Step], control: Control) -> None:
        self._dense, self._steps, self._control, self._tolls = dense, steps, control, dense.tolls
        self._rounded = self._tolls is not None and self._tolls.rounded
        self._engine = _native.DenseEngine()
        self._start = table_of([(1, 1)], self._rounded)

    def _left(self, step: Step, tables: _Tables) -> DenseTable:
        if step.left not in tables:
            tables[step.left] = self._start.shared()
        return tables[step.left]

    def _right(self, step: Step, tables: _Tables) -> DenseTable | None:
        """For a step, the factors of its tolls."""
        if step.right is not None:
            return tables.pop(step.right)
        return self._dense.factors(step.taken, self._rounded) if step.taken and self._dense.multiplies else None

    def wired(self, step: Step, tables: _Tables) -> DenseWiring:
        right = None if step.right is None else tables[step.right]
        return self._dense.wire(self._control, step.rule, self._left(step, tables), right)

    def advance(self, step: Step, wiring: DenseWiring, tables: _Tables) -> DenseTable | None:
        """Returns the right table."""
        right = self._right(step, tables)
        self._engine.advance(self._control, wiring, self._left(step, tables), right, *step.window)
        return right

    def series(self, tables: _Tables) -> dict[int, int]:
        """By power, after the last step, and without zeros."""
        last, unit = self._steps[-1], self._tolls.unit if self._tolls else 1
        first, numbers = numbers_in(tables[last.left], self._rounded)
        low, high = last.window
        return {p: nearest(number, unit) for p, number in enumerate(numbers, first) if number[0] and low <= p <= high}


class _Stretch(NamedTuple):
    """Steps that are yet to be gone back over, with the tables before them, and the bytes that they may keep."""

    first: int
    end: int
    tables: _Tables
    room: float


class _PassesAndBack(_Passes):
    """All steps are wired first, and once. That also gives the exact number of states in each table."""

    def __init__(self, dense: Stepped, steps: Sequence[Step], control: Control) -> None:
        super().__init__(dense, steps, control)
        languages = _Tables()
        self._wirings, self._sizes, self._needed, self._live = [], [], [], [0.0]
        held: dict[int | None, float] = {}
        for step in steps:
            self._wirings.append(self.wired(step, languages))
            if step.right is not None:
                del languages[step.right]
            self._sizes.append(8 * self._wirings[-1].states * step.words)
            read = held.pop(step.left, 0) + held.pop(step.right, 0)
            self._needed.append(read if step.is_read_again else 0)
            self._live.append(self._live[-1] + self._sizes[-1] - read)
            held[step.left] = self._sizes[-1]
        self._completions = _Tables()
        self._total = 0  # of the copies, each by its weight. Only for exact values

    def credits(self, weight: Callable[[int], int]) -> Wholes:
        """For each entry, the copies that take it. Each counts as the weight of its size."""
        control = self._control
        credits = np.zeros(self._dense.entries, object)
        plan = keeping.Keeping(self._needed, self._sizes, control.memory_limit - control.memory_used)
        stretches = [_Stretch(0, len(self._steps), {}, plan.room)]
        total, done = sum(self._sizes) or 1, 0.0
        while stretches:
            first, end, tables, room = stretches.pop()
            if (cut := plan.cut(first, end, room)) is not None:
                later = {number: table.shared() for number, table in tables.items()}
                for i in range(first, cut):
                    self.advance(self._steps[i], self._wirings[i], later)
                stretches += [_Stretch(first, cut, tables, room), _Stretch(cut, end, later, room - self._live[cut])]
                continue
            is_last = end == len(self._steps)
            kept = [self._keep(i, tables, advances=is_last or i + 1 < end) for i in range(first, end)]
            if is_last and not self._seed(self.series(tables), weight):
                break
            tables.clear()
            for i in reversed(range(first, end)):
                self._go_back(self._steps[i], self._wirings.pop(), *kept.pop(), credits)
                done += self._sizes[i]
                control.progress = done / total
        return credits

    def _keep(self, i: int, tables: _Tables, advances: bool) -> tuple[DenseTable, DenseTable | None]:
        """The left and right tables of a step, for the way back."""
        step = self._steps[i]
        left = self._left(step, tables)
        kept = left.shared() if step.is_read_again else left.outline()
        return kept, self.advance(step, self._wirings[i], tables) if advances else self._right(step, tables)

    def _seed(self, series: dict[int, int], weight: Callable[[int], int]) -> bool:
        """False if there is no copy."""
        assert self._tolls is not None
        if not series:
            return False
        powers = range(max(series), min(series) - 1, -1)
        weights = {p: 1 if self._tolls.absorbs_scale else weight(self._dense.size_at(p)) for p in series}
        self._total = sum(weights[p] * copies for p, copies in series.items())
        seeds = [(weights.get(p, 0), 1) for p in powers]
        self._completions[self._steps[-1].left] = table_of(seeds, self._rounded, -powers[0], len(seeds))
        return True

    def _go_back(
        self, step: Step, wiring: DenseWiring, left: DenseTable, right: DenseTable | None, credits: Wholes
    ) -> None:
        completions, control, tolls = self._completions[step.left], self._control, self._tolls
        assert tolls is not None
        if step.right is not None and right is not None:
            self._completions[step.right] = left.shared()
            self._engine.branch(control, wiring, self._completions[step.right], completions, right)
        count = max(step.taken, default=-1) + 1
        # A difference of rounded numbers could lose all its digits, so then only a toll that takes nothing is spared.
        spared = count if self._rounded and step.taken.get(step.usual) else step.usual
        paid = self._engine.retreat(control, wiring, completions, right, left, count, spared)
        if not count:
            return
        rest = self._total
        for place, number in enumerate(numbers_in(paid, self._rounded)[1]):
            if number[0]:
                entries = step.taken[place % count]
                above, below = self._dense.factor(entries)
                copies = nearest(number, above * tolls.unit, below)
                for entry in entries:
                    credits[entry] += copies
                rest -= copies
        for entry in step.taken.get(spared, ()):
            credits[entry] += rest
