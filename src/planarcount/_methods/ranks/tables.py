"""Turns a rule into a table for each of the window's moves."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import product
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._methods.ranks.rules import EMPTY, FUTURE, PAST, At, Marks, Passage, Rule, Strands

_LEFT, _RIGHT = range(2)
_TAKE, _GIVE, _ACT = range(3)


class Move(IntEnum):
    """See `Move` in native/ranks/moves.hpp. Those below BEGIN have a twin for the right side, at the next number.

    So do CHOOSE and LOOK. Where edges are marked, CHOOSE settles the next letter out, and then LOOK may mark it too.
    """

    LIFT = 0
    DROP = 2
    MEET = 4
    PART = 6
    GATHER = 8
    SPREAD = 10
    BEGIN = 12
    FIRST = 13
    VERTEX = 14
    LAST = 15
    END = 16
    CLOSE = 17
    CHOOSE = 18
    LOOK = 20

    @staticmethod
    def of_edges() -> list[int]:
        return [Move.GATHER, Move.GATHER + _RIGHT, Move.SPREAD, Move.SPREAD + _RIGHT, Move.FIRST, Move.LAST]


class _Bundle(NamedTuple):
    """Edges on one side of a vertex. If `shadow`, it casts one along all that are no strands, or one falls on it."""

    strands: Strands
    shadow: bool


class _Entry(NamedTuple):
    """See `Entry` in native/ranks/program.hpp. The states here lack the register."""

    before: int
    after: int
    letter: int = 0
    weight: int = 1
    power: int = 0
    twisted: bool = False
    scaled: int = 0
    register: tuple[int, int] | None = None


@dataclass(frozen=True, eq=False)
class _Table:
    kind: int
    side: int
    entries: Ints
    marks: Ints = field(default_factory=lambda: ints([]))


@dataclass(frozen=True, eq=False)
class _Sectors:
    """See `Sectors` in native/ranks/program.hpp."""

    letters: int
    next: Ints
    odd: Ints
    shadow: int
    tolled: int


def _runs(wholes: Iterable[Strands]) -> list[Strands]:
    """All that can be left of these as strands are taken from either end, the empty one first."""
    found = {whole[begin:end] for whole in wholes for end in range(len(whole) + 1) for begin in range(end + 1)}
    return sorted(found | {()})


class _Growth(NamedTuple):
    """A bundle's state without and with one more edge."""

    without: int
    within: int
    letter: int
    other_strands: Strands


class _Bundles:
    """The states of the edges on one side of a vertex. Those that a vertex of the copy can have come first."""

    def __init__(self, rule: Rule, wholes: Iterable[Strands], casts: bool) -> None:
        self._rule, self._casts = rule, casts and rule.induced
        # A vertex that lies in a shadow has no strands, and only one outside the copy casts no shadows.
        bundles = [_Bundle(strands, self._casts) for strands in _runs(wholes)]
        bundles += [_Bundle((), not self._casts)] * rule.induced
        self._states = {bundle: state for state, bundle in enumerate(bundles)}
        bare = {bundle.shadow: state for bundle, state in self._states.items() if not bundle.strands}
        self.edgeless = list(bare.values()) if self._casts else [bare[False]]
        self.outside_copy = [bare[False]] if self._casts else list(bare.values())

    def in_copy(self, strands: Strands) -> int:
        return self._states[_Bundle(strands, self._casts)]

    def growths(self, edge_class: int, side: int) -> Iterator[_Growth]:
        """By an edge on this side. Those by a strand come first, and are the same whether or not the bundle casts."""
        for (strands, shadow), state in self._states.items():
            if strands:
                strand, rest = (strands[0], strands[1:]) if side == _LEFT else (strands[-1], strands[:-1])
                if self._rule.edge_weights[edge_class][strand - 1]:
                    yield _Growth(self._states[_Bundle(rest, shadow)], state, strand, rest)
        for (strands, shadow), state in self._states.items():
            yield _Growth(state, state, self._rule.shadow if self._casts and shadow else EMPTY, strands)
            if not self._casts and (shaded := self._states.get(_Bundle(strands, True))) is not None:
                yield _Growth(state, shaded, self._rule.shadow, strands)


class Tables:
    """The window holds nothing, a letter, two letters, or a bundle of edges. Each kind is numbered from 0.

    The future's tables are written forward too. They differ from the past's only by shadows and tolls, and number the
    states that have marks alike.
    """

    def __init__(self, rule: Rule, marks: Marks, has_factors: bool, time: int) -> None:
        self._rule, self._marks, self._has_factors, self._time = rule, marks, has_factors, time
        passages = [passage for own in rule.passages for passage in own]
        self._arriving = _Bundles(rule, (passage.arriving for passage in passages), casts=time == FUTURE)
        self._leaving = _Bundles(rule, (passage.leaving for passage in passages), casts=time == PAST)

    def program(self, moves: Ints, classes: Ints, factors: Ints) -> tuple[_native.Program, Bools]:
        """The steps, and which are events.

        `classes` has the class of each move's edge, or twice its vertex's, plus 1 if that is required.
        """
        rule = self._rule
        keys = classes * len(Move) * 2 + moves
        used = np.flatnonzero(np.bincount(keys, minlength=1))
        tables = [self._table(*divmod(key, len(Move) * 2)) for key in used.tolist()]
        steps, has_marks = ints(np.searchsorted(used, keys)), np.array([len(each.marks) for each in tables], bool)
        return _native.Program(self._sectors(), tables, steps, factors, rule.last_register), has_marks[steps]

    def _sectors(self) -> _Sectors:
        rule = self._rule
        after, odd = (rule.sectors.after, rule.sectors.odd) if rule.sectors else ([[0] * rule.strands], [False])
        rows = [[sector, *onward, sector][: rule.letters] for sector, onward in enumerate(after)]
        if self._time == PAST:
            return _Sectors(rule.letters, ints(rows), ints(odd), 0, 0)
        tolled = rule.strands * self._marks.tolled
        return _Sectors(rule.letters, ints(rows), ints(odd), rule.shadow * rule.induced, tolled)

    def _table(self, subject: int, number: int) -> _Table:
        side = number % 2 if number < Move.BEGIN or number >= Move.CHOOSE else _LEFT
        letters, count = range(self._rule.letters), self._rule.letters
        match Move(number - side):
            case Move.LIFT:
                return self._packed(_TAKE, side, (_Entry(0, letter, letter) for letter in letters))
            case Move.DROP:
                return self._packed(_GIVE, side, (_Entry(letter, 0, letter) for letter in letters))
            case Move.MEET:
                return self._packed(_TAKE, side, (_Entry(a, a * count + b, b) for a, b in product(letters, repeat=2)))
            case Move.PART:
                return self._packed(_GIVE, side, self._crossings())
            case Move.GATHER:
                return self._packed(_TAKE, side, self._gathering(subject, side))
            case Move.SPREAD:
                return self._packed(_GIVE, side, self._giving(subject, side))
            case Move.BEGIN:
                return self._packed(_ACT, side, (_Entry(0, state) for state in self._arriving.edgeless))
            case Move.FIRST:
                firsts = (entry for entry in self._gathering(subject, side) if entry.before in self._arriving.edgeless)
                return self._packed(_ACT, side, (_Entry(entry.letter, entry.after) for entry in firsts))
            case Move.VERTEX:
                return self._vertex_table(*divmod(subject, 2))
            case Move.LAST:
                lasts = (entry for entry in self._giving(subject, side) if entry.after in self._leaving.edgeless)
                return self._packed(
                    _ACT, side, (_Entry(e.before, e.letter, weight=e.weight, scaled=e.scaled) for e in lasts)
                )
            case Move.END:
                return self._packed(_ACT, side, (_Entry(state, 0) for state in self._leaving.edgeless))
            case Move.CLOSE:
                return _Table(_ACT, side, self._with_register([_Entry(0, 0)]), self._with_register([_Entry(0, 0)]))
            case Move.CHOOSE:
                return self._choice_table(subject, side, looking=False)
            case Move.LOOK:
                return self._choice_table(subject, side, looking=True)

    def _crossings(self) -> Iterator[_Entry]:
        letters, fermions = self._rule.letters, self._rule.fermions
        for held, met in product(range(letters), repeat=2):
            yield _Entry(held * letters + met, held, met, -1 if {held, met} <= fermions else 1)

    def _gathering(self, edge_class: int, side: int) -> Iterator[_Entry]:
        return (_Entry(each.without, each.within, each.letter) for each in self._arriving.growths(edge_class, side))

    def _spreading(self, edge_class: int, growth: _Growth) -> _Entry:
        entry = _Entry(growth.within, growth.without, growth.letter)
        if not self._is_strand(growth.letter):
            return entry
        weight = self._rule.edge_weights[edge_class][growth.letter - 1]
        return entry._replace(weight=weight, scaled=self._has_factors * (2 - growth.letter % 2))

    def _is_strand(self, letter: int) -> bool:
        return EMPTY < letter <= self._rule.strands

    def _giving(self, edge_class: int, side: int) -> Iterator[_Entry]:
        """Once a letter is chosen, the window's state is the number of that choice, and has its weight."""
        for choice, growth in enumerate(self._leaving.growths(edge_class, side)):
            chosen = _Entry(choice, growth.without, growth.letter)
            yield chosen if self._marks.at.edges else self._spreading(edge_class, growth)

    def _choice_table(self, edge_class: int, side: int, looking: bool) -> _Table:
        """Under tolls, the past pays for a vertex's last strand only here, so no mark finds it at the whole order."""
        at, tolled = self._marks.at, self._marks.tolled
        marked = {strand for strand in self._rule.marked_strands if at != At.ARCS or strand % 2 != looking}
        pays_last = tolled and self._time == PAST and looking == (at == At.ARCS)
        entries, marks = [], []
        for choice, growth in enumerate(self._leaving.growths(edge_class, side)):
            entry = _Entry(choice, choice) if looking else self._spreading(edge_class, growth)
            entry = entry._replace(after=choice)
            is_last = self._is_strand(growth.letter) and not growth.other_strands
            entries.append(entry._replace(power=pays_last and is_last))
            if growth.letter in marked:
                mark = _Entry(entry.before, choice) if at == At.BARE_EDGES else entry
                paid_twice = len(growth.other_strands) if tolled else 0
                marks.append(mark._replace(power=-paid_twice))
        return _Table(_ACT, side, self._with_register(entries), self._with_register(marks))

    def _vertex_table(self, vertex_class: int, required: int) -> _Table:
        skips = [] if required else product(self._arriving.outside_copy, self._leaving.outside_copy)
        entries, marks, at = [_Entry(before, after) for before, after in skips], [], self._marks.at
        for passage in self._rule.passages[vertex_class]:
            entries.append(self._passing(passage, self._payment(passage)))
            if passage.marked and (at == At.VERTICES or (at == At.PAYMENTS and passage.paid)):
                power = _pays_alone(passage) if self._marks.tolled else passage.paid - self._marks.pays
                marks.append(self._passing(passage, power))
        return _Table(_ACT, _LEFT, self._with_register(entries), self._with_register(marks))

    def _payment(self, passage: Passage) -> int:
        if not self._marks.tolled:
            return passage.paid
        if self._time == FUTURE:
            return _pays_alone(passage) + len(passage.arriving)
        put_off = self._marks.at.edges and bool(passage.leaving)
        return _pays_alone(passage) + len(passage.leaving) - put_off

    def _passing(self, passage: Passage, power: int) -> _Entry:
        before, after = self._arriving.in_copy(passage.arriving), self._leaving.in_copy(passage.leaving)
        scaled = self._has_factors and passage.scaled
        return _Entry(before, after, 0, passage.weight, power, passage.twisted, scaled, passage.register)

    def _packed(self, kind: int, side: int, entries: Iterable[_Entry]) -> _Table:
        return _Table(kind, side, self._with_register(entries))

    def _with_register(self, entries: Iterable[_Entry]) -> Ints:
        values = self._rule.last_register + 1
        unchanged = [(value, value) for value in range(values)]
        rows = []
        for before, after, *rest, register in entries:
            for old, new in [register] if register else unchanged:
                rows.append([before * values + old, after * values + new, *rest])
        return ints(rows)


def _pays_alone(passage: Passage) -> bool:
    return passage.paid and not passage.arriving and not passage.leaving
