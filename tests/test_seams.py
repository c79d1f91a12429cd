"""What a new method or goal may rely on."""

from math import inf
from typing import ClassVar

import pytest

import planarcount as pc
from planarcount import _planner
from planarcount._goals import LIST, TOTAL, Counted
from planarcount._job import InlineRun
from planarcount._methods.base import Method, Offer, Proposal, Turn, Unsuited, When
from planarcount._methods.jobs import finished
from planarcount._native import Control
from planarcount._question.question import Question


@pytest.fixture
def asked():
    """Each method that was asked, with the seconds that it had to beat."""
    return []


@pytest.fixture
def toy(asked):
    def make(label, seconds, *own_turns, **attributes):
        """A method that takes so many seconds to count, and counts that many copies."""

        class Toy(Method):
            name: ClassVar = label

            def turns(self, query):
                return own_turns

            def offers(self):
                return [Offer(TOTAL, self.propose, self.job)]

            def propose(self, query, run, rival):
                asked.append((label, rival))
                if seconds > rival:
                    raise Unsuited("keep up")
                return Proposal({"method": label, "copies": seconds}, seconds, 0, 1, self.options)

            def job(self, query, recipe, control):
                return finished(Counted({(4, ()): recipe["copies"]}))

        return type(label, (Toy,), attributes)

    return make


@pytest.fixture
def register(monkeypatch):
    def replace_registry(*methods):
        monkeypatch.setattr(_planner, "METHODS", methods)
        monkeypatch.setattr(_planner, "CHOICES", ("auto", *(method.name for method in methods)))

    return replace_registry


def test_methods_are_asked_in_their_turns_and_only_where_it_is_worth_it(toy, register, asked):
    register(
        toy("dear", 1, Turn(When.LAST, worth_above=5)),
        toy("resort", 1, Turn(When.LATE, worth_above=50)),
        toy("twice", 7, Turn(When.FIRST, most=2), Turn(When.MIDDLE)),
        toy("once", 9, Turn(When.EARLY, most=10), Turn(When.MIDDLE)),
        toy("never", 0),
        toy("named", 0, Turn(When.FIRST), automatic=False),
    )
    assert pc.count("grid:3x3", "cycle:4") == 1
    assert asked == [("twice", 2), ("once", 10), ("twice", 9), ("dear", 7)]
    assert pc.plan("grid:3x3", "cycle:4").methods.keys() == {"dear", "resort", "twice", "once", "never"}
    assert pc.count("grid:3x3", "cycle:4", method="named") == 0
    assert asked[-1] == ("named", inf)


@pytest.mark.parametrize(("truth", "expected"), [(2, 2), (50, 9), (inf, 9)])
def test_a_quick_look_gives_way_to_a_closer_one(toy, register, truth, expected):
    def quick_look(self, query, run, rival):
        def closer():
            if truth == inf:
                raise Unsuited("take this after all")
            return Proposal({"method": self.name, "copies": truth}, truth, 0, 1)

        return Proposal({"method": self.name}, 1, 0, 1, closer=closer)

    hasty = [toy(name, 1, Turn(When.FIRST), propose=quick_look) for name in ("hasty", "as hasty")]
    register(*hasty, toy("steady", 9, Turn(When.LAST)))
    assert pc.plan("grid:3x3", "cycle:4").seconds == 1
    assert pc.count("grid:3x3", "cycle:4") == expected


def test_messages_and_options_come_from_the_registry(toy, register):
    register(toy("plain", 1, Turn(When.FIRST)), toy("tuned", 2, own_options={"thresholds": "are the knobs"}))
    assert pc.plan("grid:3x3", "cycle:4", method="tuned", thresholds="low").methods["tuned"]["thresholds"] == "low"
    with pytest.raises(pc.InputError, match="thresholds are the knobs of one method; add method='tuned'"):
        pc.count("grid:3x3", "cycle:4", thresholds="low")
    with pytest.raises(pc.InputError, match=r"choose from auto, plain, tuned$"):
        pc.count("grid:3x3", "cycle:4", method="search")
    with pytest.raises(pc.InputError, match="plain cannot count by vertex"):
        pc.count_by_vertex("grid:3x3", "cycle:4", method="plain")
    with pytest.raises(pc.InputError, match="plain cannot find or sample copies"):
        pc.find("grid:3x3", "cycle:4", method="plain")


def test_numbered_lists_merge_one_after_another():
    run, lists = InlineRun(Control(), 1 << 30), []
    for pattern in ("cycle:4", "cycle:5", "matching:0", "cycle:6"):
        question = Question("grid:3x3", pattern, {"method": "tables"}, LIST)
        (query,) = question.queries
        lists.append(question.planner.answer(LIST, query, question.planner.choose(query, run), run))
    copies = [copy for own in lists for copy in own.select(run, range(own.total(run)))]
    merged = LIST.merge(lists)
    assert merged.total(run) == len(copies) == 4 + 0 + 1 + 4
    indices = [8, 0, 4, 5, 3, 8]
    assert merged.select(run, indices) == [copies[i] for i in indices]
