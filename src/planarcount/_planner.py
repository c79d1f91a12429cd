"""Asks the methods for their costs, and picks. It knows them only through the registry."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any, cast

from planarcount._errors import InputError, LimitReached
from planarcount._finding.shortcuts import shortcut_after_planning, shortcut_answer, shortcut_before_planning
from planarcount._job import Job, Recipe, Run
from planarcount._methods.base import Cursor, Method, Proposal, Turn, Unsuited, When, has_hubs
from planarcount._methods.jobs import finished, gathered
from planarcount._methods.registry import AUTO, CHOICES, METHODS
from planarcount._methods.weight_series import too_long
from planarcount._native import Control
from planarcount._query import A, Goal, Query
from planarcount._runtime.units import duration_text, size_text
from planarcount._shrink import Kept, Shrunk, pays_at_once, restored, shrunk_if_worth_it, with_lengths_if_worth_it

_QUICK = 0.02  # seconds; below this, loading another method costs more than it could save
_QUICK_WITH_HUBS = 0.22  # hubs make every estimate slow
# `plan` shows a losing method's estimate if it is within this factor and these seconds of the best.
_SHOWN_FACTOR, _SHOWN_SECONDS = 30, 20
_PLANNING_SHARE = 0.1  # of the time to beat, that an estimate may take
_HIGHER_BAR = 2  # a method is asked again only if it has so many times as long as before
_SURPRISE = 3  # a quick look is seldom off by more than this factor
_FOREVER = 3e9  # seconds: a century
_WORTH_ROUNDING = 24 * 3600  # seconds; past this, a series that is too long is refused and not worked around
_MEMORY_DOUBT = 4  # how far above the truth a memory estimate may well be
# A plan that may not fit is worth the risk if the safe one is slower by this factor and these seconds.
_RISK_FACTOR, _RISK_SECONDS = 1000, 3600

# Each method that was asked, with its proposal or with what it cannot do.
Survey = dict[str, Proposal[Recipe] | str]
_MethodTurn = tuple[Method, Turn]


class _TrivialRecipe(Recipe):
    trivial: bool


class _ShrunkRecipe(Recipe):
    """The part of the host that is kept, and the method's recipe for that."""

    kept: Kept
    within: Recipe


class _Inquiry:
    """The methods' answers about one query so far. If `thorough`, a method is asked even if it cannot win."""

    def __init__(self, query: Query, run: Run, thorough: bool = False) -> None:
        self._query, self._run, self._thorough = query, run, thorough
        self._found: Survey = {}
        self._settled: set[str] = set()
        self._bars: dict[str, float] = {}  # the time to beat with which each method was last asked
        self.best = inf  # seconds

    def ask(self, turns: Sequence[_MethodTurn]) -> Survey:
        quick = _QUICK_WITH_HUBS if has_hubs(self._query) else _QUICK
        for method, turn in turns:
            worth_asking = self._thorough or self.best >= max(quick, turn.worth_above)
            if method.name in self._settled or not worth_asking:
                continue
            rival = _SHOWN_FACTOR * self.best + _SHOWN_SECONDS if self._thorough else self.best
            bar = min(rival, turn.most)
            if method.name in self._bars and bar <= _HIGHER_BAR * self._bars[method.name]:
                continue
            self._bars[method.name] = bar
            try:
                proposal = _propose(method, self._query, self._run, bar)
            except Unsuited as reason:
                if method.public or len(turns) == 1:
                    self._found.setdefault(method.name, str(reason))
            else:
                self.note(method.name, proposal, settled=proposal.seconds < turn.most)
        return self._found

    def note(self, name: str, proposal: Proposal[Recipe], settled: bool) -> None:
        self._found[name] = proposal
        if settled:
            self._settled.add(name)
        if proposal.memory <= self._run.memory:
            self.best = min(self.best, proposal.seconds)


class Planner:
    """Chooses among the methods that a call's options allow."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        choice = options.get("method", AUTO)
        if choice not in CHOICES:
            raise InputError(f"there is no method {choice!r}; choose from {', '.join(CHOICES)}")
        _check_own_options(choice, options)
        self.automatic: bool = choice == AUTO
        self._methods = {method.name: method(options) for method in METHODS}
        if self.automatic:
            self._allowed = [method for method in self._methods.values() if method.automatic]
        else:
            self._allowed = [self._methods[choice]]

    def choose(self, query: Query, run: Run) -> Proposal[Recipe]:
        found = self.survey(query, run)
        closer_looks: Survey = {}
        while (best := pick(found | closer_looks, run)).closer:
            name = best.recipe["method"]
            try:
                closer_looks[name] = closer = best.closer()
                surprise = closer.seconds > _SURPRISE * best.seconds
            except Unsuited as reason:
                closer_looks[name], surprise = str(reason), True
            others = [method for method in self._allowed if method.name not in closer_looks]
            if surprise and others:  # they had a time to beat that was far too short
                found = self._survey(query, run, others)
        if best.seconds > _WORTH_ROUNDING and self.automatic and (fault := too_long(query)):
            raise LimitReached(f"this would take {duration_text(best.seconds)}, as no faster method can {fault}")
        return best

    def is_claimed(self, query: Query) -> bool:
        """Whether a method is made for just such a query."""
        return any(method.claims(query) for method in self._allowed)

    def survey(self, query: Query, run: Run) -> Survey:
        """The methods' proposals, or a shortcut in their place."""
        return self._survey(query, run, self._allowed)

    def _survey(self, query: Query, run: Run, methods: Sequence[Method]) -> Survey:
        if not self.automatic:
            return self._ask_methods(query, run, methods)
        if decided := _decided(query, run, methods):
            return decided
        shortcut = shortcut_before_planning(query, run)
        if shortcut is None:
            found = self._ask_methods(query, run, methods)
            best = _time_to_beat(found, run)
            if (shortcut := shortcut_after_planning(query, run, best)) is None:
                return found
        return {shortcut.recipe["method"]: shortcut}

    def _ask_methods(self, query: Query, run: Run, methods: Sequence[Method]) -> Survey:
        """A long path or cycle may have weighted edges for its runs. Only some methods gain by that."""
        gaining = [method for method in methods if method.gains_from_lengths]
        folded = with_lengths_if_worth_it(query) if gaining else None
        if folded is None or not (weighing := [method for method in gaining if _offers(method, folded.query)]):
            return self._ask_about_part(query, run, methods)
        others = [method for method in methods if method not in weighing]
        found = self._ask_about_part(query, run, others) if others else {}
        inquiry = _Inquiry(folded.query, run)
        inquiry.best = _time_to_beat(found, run)
        found |= _restated(inquiry.ask(self._turns(folded.query, weighing)), folded)
        return found if proposals_in(found) else self._ask_about_part(query, run, methods)

    def _ask_about_part(self, query: Query, run: Run, methods: Sequence[Method]) -> Survey:
        """Asks the methods that are worth asking, each with the time to beat. The host is shrunk where that pays."""
        turns = self._turns(query, methods)
        whole = _Inquiry(query, run)
        # The cheap estimates come first, as they may show that the count takes less time than shrinking would.
        cheap = 0 if pays_at_once(query, _planning_seconds(turns)) else sum(map(_is_cheap, turns))
        whole.ask(turns[:cheap])
        if shrunk := shrunk_if_worth_it(query, whole.best):
            found = _Inquiry(shrunk.query, run).ask(self._turns(shrunk.query, methods))
            # A method's own limits go by the size of the host, so it may take the whole and not the part.
            if self.automatic or proposals_in(found):
                return _restated(found, shrunk)
        return whole.ask(turns[cheap:])

    def compare(self, query: Query, chosen: Proposal[Recipe], surveyed: Survey, run: Run) -> Survey:
        """What each allowed method would cost in the place of the chosen one, on the same part of the host.

        One that came near it in the survey is not asked again.
        """
        shrunk = _shrunk_for(query, chosen.recipe)
        part = shrunk.query if shrunk else query
        turns = self._turns(part, self._allowed)
        asked = {method for method, _ in turns}
        turns += [(method, Turn(When.LAST)) for method in self._allowed if method not in asked]
        near = [each for each in proposals_in(surveyed) if each.seconds < _SURPRISE * chosen.seconds]
        known = {each.recipe["method"]: each for each in (*near, chosen)}
        inquiry = _Inquiry(part, run, thorough=True)
        for name, proposal in known.items():
            inquiry.note(name, proposal, settled=True)
        found = inquiry.ask(turns)
        return (_restated(found, shrunk) if shrunk else found) | known

    def _turns(self, query: Query, methods: Sequence[Method]) -> list[_MethodTurn]:
        if self.automatic and not query.trivial:
            turns = [(method, turn) for method in methods for turn in method.turns(query)]
            return sorted(turns, key=lambda pair: pair[1].when)
        return [(methods[0], Turn(When.FIRST))]

    def job(self, goal: Goal[A], query: Query, recipe: Recipe, control: Control) -> Job[A]:
        """`goal` is the query's own, and gives the answer its type."""
        if shrunk := _shrunk_for(query, recipe):
            own = self.job(shrunk.query.goal, shrunk.query, cast(_ShrunkRecipe, recipe)["within"], control)
            return gathered([own], lambda answers: shrunk.answer(goal, answers[0]))
        if "shortcut" in recipe:
            return finished(shortcut_answer(goal, query, recipe))
        if recipe.get("trivial"):
            return finished(goal.empty(query))
        return self._methods[recipe["method"]].offer(query).job(goal, query, recipe, control)

    def answer(self, goal: Goal[A], query: Query, proposal: Proposal[Recipe], run: Run) -> A:
        """Runs a proposal, outside any checkpoint."""
        return run.execute(self.job(goal, query, proposal.recipe, run.control))

    def cursor(self, query: Query) -> Cursor | None:
        """That of the first allowed method that has one."""
        able = [method for method in self._allowed if query.within(method.cursor_handles)]
        return next(filter(None, (method.cursor(query) for method in able)), None)

    def method_name(self, recipes: Sequence[Recipe]) -> str:
        """With several queries, the last and largest speaks for all."""
        return credited(recipes[-1]) if recipes else self._allowed[0].name


def credited(recipe: Recipe) -> str:
    """The method that users are told of."""
    own = cast(_ShrunkRecipe, recipe)["within"] if "kept" in recipe else recipe
    method = next(method for method in METHODS if method.name == own["method"])
    return method.credited(own)


def _decided(query: Query, run: Run, methods: Sequence[Method]) -> Survey | None:
    """A proposal that spares all other estimates."""
    for method in methods:
        if method.claims(query):
            with suppress(Unsuited):
                proposal = _propose(method, query, run, inf)
                if proposal.decisive and proposal.memory <= run.memory:
                    return {method.name: proposal}
    return None


def _offers(method: Method, query: Query) -> bool:
    with suppress(Unsuited):
        method.offer(query)
        return True
    return False


def _is_cheap(pair: _MethodTurn) -> bool:
    return pair[1].when <= When.EARLY


def _planning_seconds(turns: Sequence[_MethodTurn]) -> float:
    """What the cheap turns may cost. A method that asks to be first has a dear estimate, bounded only by its bar."""
    return sum(turn.most * _PLANNING_SHARE for _, turn in turns if turn.when == When.FIRST)


def _shrunk_for(query: Query, recipe: Recipe) -> Shrunk | None:
    return restored(query, cast(_ShrunkRecipe, recipe)["kept"]) if "kept" in recipe else None


def _restated(found: Survey, shrunk: Shrunk) -> Survey:
    """The proposals for a shrunk query, as proposals for the whole one."""

    def restate(proposal: Proposal[Recipe]) -> Proposal[Recipe]:
        recipe = _ShrunkRecipe(method=proposal.recipe["method"], kept=shrunk.kept, within=proposal.recipe)
        left = {"vertices_left": shrunk.query.host.n, "edges_left": shrunk.query.host.m}
        look = proposal.closer
        closer = None if look is None else lambda: restate(look())
        return replace(proposal, recipe=recipe, details=proposal.details | left, closer=closer)

    return {name: each if isinstance(each, str) else restate(each) for name, each in found.items()}


def _check_own_options(choice: str, options: Mapping[str, Any]) -> None:
    taken = {name for method in METHODS if method.name == choice for name in method.own_options}
    for method in METHODS:
        for name, said in method.own_options.items():
            if options.get(name) is not None and name not in taken:
                raise InputError(f"{name} {said} of one method; add method={method.name!r} (--method {method.name})")


def _propose(method: Method, query: Query, run: Run, rival: float) -> Proposal[Recipe]:
    if query.trivial and not method.runs_trivial:
        return Proposal(_TrivialRecipe(method=method.name, trivial=True), 0.0, 0.0, 0)
    return method.offer(query).propose(query, run, rival)


def proposals_in(found: Survey) -> list[Proposal[Recipe]]:
    """The fastest first."""
    return sorted((each for each in found.values() if isinstance(each, Proposal)), key=lambda each: each.seconds)


def _time_to_beat(found: Survey, run: Run) -> float:
    return min((each.seconds for each in proposals_in(found) if each.memory <= run.memory), default=inf)


def pick(found: Survey, run: Run) -> Proposal[Recipe]:
    """The fastest proposal that fits in memory, unless one that only may fit is vastly faster."""
    proposals = proposals_in(found)
    if not proposals:
        reasons = "; ".join(f"{method} cannot {reason}" for method, reason in found.items())
        if len(found) > 1:
            raise LimitReached(f"no method can take this query: {reasons}; try a smaller pattern, or give it a size")
        raise InputError(f"the method {reasons}; use the method auto")
    best = proposals[0]
    fitting = next((p for p in proposals if p.memory <= run.memory), None)
    doubtful = next((p for p in proposals if p.memory <= _MEMORY_DOUBT * run.memory), None)
    if fitting and (fitting is best or fitting.seconds < _FOREVER):
        if doubtful and fitting.seconds > _RISK_FACTOR * doubtful.seconds + _RISK_SECONDS:
            return doubtful
        return fitting
    if doubtful and doubtful.seconds < (fitting.seconds if fitting else inf):
        return doubtful
    others = f", and {credited(fitting.recipe)} would take {duration_text(fitting.seconds)}" if fitting else ""
    raise LimitReached(
        f"{credited(best.recipe)} needs about {size_text(best.memory)} of memory where {size_text(run.memory)} is "
        f"allowed{others}; try a higher memory limit, a smaller pattern or "
        f"{'a part of the host' if len(found) > 1 else 'the method auto'}"
    )
