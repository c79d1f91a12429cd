"""Turns a rule into a table for each of the window's moves."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import product
from typing import NamedTuple

import numpy as np

from planarcount import _native
from planarcount._arrays import Bools, Ints, ints
from planarcount._methods.ranks.rules import EMPTY, At, Marks, Passage, Rule, Strands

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
    """Edges on one side of a vertex. If `shadow`, one of the edges in is a shadow, or all other edges out are."""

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
    letters: int
    next: Ints
    odd: Ints


def _runs(wholes: Iterable[Strands]) -> list[Strands]:
    """All that can be left of these as strands are taken from either end, the empty one first."""
    found = {whole[begin:end] for whole in wholes for end in range(len(whole) + 1) for begin in range(end + 1)}
    return sorted(found | {()})


class Tables:
    """The window holds nothing, a letter, two letters, or a bundle of edges. Each kind is numbered from 0."""

    def __init__(self, rule: Rule, marks: Marks, has_factors: bool = False) -> None:
        self.rule, self._marks, self._has_factors = rule, marks, has_factors
        passages = [passage for own in rule.passages for passage in own]
        arriving = [_Bundle(strands, False) for strands in _runs(passage.arriving for passage in passages)]
        leaving = [_Bundle(strands, rule.induced) for strands in _runs(passage.leaving for passage in passages)]
        # A vertex that lies in a shadow has no strands, and only one outside the copy casts no shadows.
        self._arriving = {bundle: i for i, bundle in enumerate(arriving + [_Bundle((), True)] * rule.induced)}
        self._leaving = {bundle: i for i, bundle in enumerate([_Bundle((), False)] * rule.induced + leaving)}

    def program(self, moves: Ints, classes: Ints, factors: Ints) -> tuple[_native.Program, Bools]:
        """The steps, and which are events.

        `classes` has the class of each move's edge, or twice its vertex's, plus 1 if that is required.
        """
        rule = self.rule
        keys = classes * len(Move) * 2 + moves
        used = np.flatnonzero(np.bincount(keys, minlength=1))
        tables = [self._table(*divmod(key, len(Move) * 2)) for key in used.tolist()]
        steps, has_marks = ints(np.searchsorted(used, keys)), np.array([len(each.marks) for each in tables], bool)
        return _native.Program(self._sectors(), tables, steps, factors, rule.last_register), has_marks[steps]

    def _sectors(self) -> _Sectors:
        rule = self.rule
        after, odd = (rule.sectors.after, rule.sectors.odd) if rule.sectors else ([[0] * rule.strands], [False])
        rows = [[sector, *onward, sector][: rule.letters] for sector, onward in enumerate(after)]
        return _Sectors(rule.letters, ints(rows), ints(odd))

    def _table(self, subject: int, number: int) -> _Table:
        side = number % 2 if number < Move.BEGIN or number >= Move.CHOOSE else _LEFT
        letters, count = range(self.rule.letters), self.rule.letters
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
                return self._packed(_ACT, side, [_Entry(0, 0)])
            case Move.FIRST:
                firsts = (entry for entry in self._gathering(subject, side) if entry.before == 0)
                return self._packed(_ACT, side, (_Entry(entry.letter, entry.after) for entry in firsts))
            case Move.VERTEX:
                return self._vertex_table(*divmod(subject, 2))
            case Move.LAST:
                lasts = (entry for entry in self._giving(subject, side) if entry.after in self._exhausted())
                return self._packed(
                    _ACT, side, (_Entry(e.before, e.letter, weight=e.weight, scaled=e.scaled) for e in lasts)
                )
            case Move.END:
                return self._packed(_ACT, side, (_Entry(state, 0) for state in self._exhausted()))
            case Move.CLOSE:
                return _Table(_ACT, side, self._with_register([_Entry(0, 0)]), self._with_register([_Entry(0, 0)]))
            case Move.CHOOSE:
                return self._choice_table(subject, side, looking=False)
            case Move.LOOK:
                return self._choice_table(subject, side, looking=True)

    def _exhausted(self) -> list[int]:
        return [state for bundle, state in self._leaving.items() if not bundle.strands]

    def _crossings(self) -> Iterator[_Entry]:
        letters, fermions = self.rule.letters, self.rule.fermions
        for held, met in product(range(letters), repeat=2):
            yield _Entry(held * letters + met, held, met, -1 if {held, met} <= fermions else 1)

    def _gathering(self, edge_class: int, side: int) -> Iterator[_Entry]:
        rule = self.rule
        possible = [strand for strand, ways in enumerate(rule.edge_weights[edge_class], 1) if ways]
        for bundle, state in self._arriving.items():
            grown = {EMPTY: bundle, rule.shadow: _Bundle(bundle.strands, True)}
            for strand in possible:
                strands = (strand, *bundle.strands) if side == _LEFT else (*bundle.strands, strand)
                grown[strand] = _Bundle(strands, bundle.shadow)
            for letter, onward in grown.items():
                if onward in self._arriving:
                    yield _Entry(state, self._arriving[onward], letter)

    def _spreading(self, edge_class: int, side: int) -> Iterator[_Entry]:
        rule = self.rule
        for (strands, shadow), state in self._leaving.items():
            yield _Entry(state, state, rule.shadow if shadow else EMPTY)
            if strands:
                strand, rest = (strands[0], strands[1:]) if side == _LEFT else (strands[-1], strands[:-1])
                if ways := rule.edge_weights[edge_class][strand - 1]:
                    scaled = self._has_factors * (2 - strand % 2)
                    yield _Entry(state, self._leaving[_Bundle(rest, shadow)], strand, ways, scaled=scaled)

    def _giving(self, edge_class: int, side: int) -> Iterator[_Entry]:
        """Once a letter is chosen, the window's state is the number of that choice, and has its weight."""
        for choice, entry in enumerate(self._spreading(edge_class, side)):
            yield _Entry(choice, entry.after, entry.letter) if self._marks.at.edges else entry

    def _choice_table(self, edge_class: int, side: int, looking: bool) -> _Table:
        entries = [
            _Entry(choice, choice, entry.letter) if looking else entry._replace(after=choice)
            for choice, entry in enumerate(self._spreading(edge_class, side))
        ]
        at = self._marks.at
        strands = {strand for strand in self.rule.marked_strands if at != At.ARCS or strand % 2 != looking}
        marks = [entry for entry in entries if entry.letter in strands]
        if at == At.BARE_EDGES:
            marks = [_Entry(entry.before, entry.after) for entry in marks]
        return _Table(_ACT, side, self._with_register(entries), self._with_register(marks))

    def _vertex_table(self, vertex_class: int, required: int) -> _Table:
        skips = [_Entry(state, 0) for bundle, state in self._arriving.items() if not bundle.strands and not required]
        entries = [*skips, *map(self._passing, self.rule.passages[vertex_class])]
        at, marks = self._marks.at, []
        for each in self.rule.passages[vertex_class]:
            if each.marked and (at == At.VERTICES or (at == At.PAYMENTS and each.paid)):
                marks.append(self._passing(each)._replace(power=each.paid - self._marks.pays))
        return _Table(_ACT, _LEFT, self._with_register(entries), self._with_register(marks))

    def _passing(self, passage: Passage) -> _Entry:
        before = self._arriving[_Bundle(passage.arriving, False)]
        after = self._leaving[_Bundle(passage.leaving, self.rule.induced)]
        scaled = self._has_factors and passage.scaled
        return _Entry(before, after, 0, passage.weight, passage.paid, passage.twisted, scaled, passage.register)

    def _packed(self, kind: int, side: int, entries: Iterable[_Entry]) -> _Table:
        return _Table(kind, side, self._with_register(entries))

    def _with_register(self, entries: Iterable[_Entry]) -> Ints:
        values = self.rule.last_register + 1
        unchanged = [(value, value) for value in range(values)]
        rows = []
        for before, after, *rest, register in entries:
            for old, new in [register] if register else unchanged:
                rows.append([before * values + old, after * values + new, *rest])
        return ints(rows)
