"""What a method is to the planner. docs/architecture.md says how to add one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from math import inf
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar, cast, final

from planarcount._extras import Extra
from planarcount._job import Job, Plain, R, Recipe, Run
from planarcount._native import Control
from planarcount._query import A, Goal, Query
from planarcount._samplers import Copy

R_co = TypeVar("R_co", bound=Recipe, covariant=True)

ENDLESS = 1 << 62  # as an effort or a number of copies: no limit
ASTRONOMICAL = 1e300  # estimates are cut off here, so that sums of them stay finite
_HUB_DEGREE = 200  # from here on, probes that scan whole rows are slow


class Unsuited(Exception):
    """A method cannot serve this query. The message says why, as the end of "the method cannot ..."."""


@dataclass(frozen=True)
class Proposal(Generic[R_co]):
    """A method's way to answer a query, with its estimated single-core seconds and peak bytes."""

    recipe: R_co
    seconds: float
    memory: float
    tasks: int
    details: dict[str, Plain] = field(default_factory=dict)  # shown by `plan`
    # Where planning in full would take seconds, this is a quick look. Before it is run, a closer one takes its place.
    # That may raise `Unsuited`.
    closer: "Callable[[], Proposal[R_co]] | None" = None
    decisive: bool = False  # from a method that `claims` the query: no other can be much faster, so none is asked


class Offer:
    """How a method reaches one goal. The constructor's types tie the job to the recipe and to the goal.

    `propose(query, run, rival)` estimates, or raises `Unsuited`; `rival` is the seconds to beat.
    `job(query, recipe, control)` must work from the recipe alone, as a checkpoint's comes without a `propose`.
    `handles` has the extras that both take into account. They are given no query that has another.
    """

    def __init__(
        self,
        goal: Goal[A],
        propose: Callable[[Query, Run, float], Proposal[R]],
        job: Callable[[Query, R, Control], Job[A]],
        handles: Extra = Extra.NONE,
    ) -> None:
        self.handles = handles
        self.goal: Goal[Any] = goal
        self.propose: Callable[[Query, Run, float], Proposal[Recipe]] = propose
        self._job: Callable[..., Job[object]] = job

    def job(self, goal: Goal[A], query: Query, recipe: Recipe, control: Control) -> Job[A]:
        """The recipe must be one that names this method, and so has the fields that its `propose` gave it."""
        assert goal == self.goal == query.goal
        return cast(Job[A], self._job(query, recipe, control))


class When(IntEnum):
    """How early a method is asked. First come the estimates that are cheap, and likely to spare the others theirs."""

    BEFORE_ALL = -1
    FIRST = 0
    EARLY = 1
    MIDDLE = 2
    LATE = 3
    LAST = 4


class Turn(NamedTuple):
    """A time at which `auto` is to ask a method. Among equals, the order of the registry holds."""

    when: When
    worth_above: float = 0.0  # the turn is passed over if the best estimate so far is under so many seconds
    most: float = inf  # only an estimate under so many seconds is of interest; failing that, a later turn is taken


class Cursor(ABC):
    """A place in the list of a query's copies, which come one by one with no counting beforehand."""

    @property
    @abstractmethod
    def finished(self) -> bool: ...

    @abstractmethod
    def advance(self, control: Control, most: int, effort: int) -> list[Copy]:
        """Up to `most` further copies, found within about `effort` steps."""


class Method(ABC):
    """The face of a method, in its folder's `__init__.py` or `face.py`.

    Every call loads every method's face. So only `offers`, `refusal` and `cursor` may import the rest of the folder.
    """

    name: ClassVar[str]
    does: ClassVar[str]  # for `plan`, in a user's words, as the end of "the method, which ..."
    automatic: ClassVar[bool] = True  # whether `auto` may pick it
    # One that only cuts the host up for the others has no public name. Users are told the method that is `credited`.
    public: ClassVar[bool] = True
    gains_from_lengths: ClassVar[bool] = False  # whether a long chain's runs of degree 2 should become weighted edges
    runs_trivial: ClassVar[bool] = False  # whether it is given the trivial queries too
    cursor_handles: ClassVar[Extra] = Extra.NONE  # as `Offer.handles`
    # The keyword options that only this method takes, each with what is said of it: "... of one method".
    own_options: ClassVar[Mapping[str, str]] = {}

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.options = {name: options.get(name) for name in self.own_options}

    def claims(self, query: Query) -> bool:
        """Whether `auto` is to ask it even before shortcuts and shrinking, in the hope of a `decisive` proposal."""
        return False

    def turns(self, query: Query) -> Sequence[Turn]:
        """When `auto` is to ask about this query. With no turn it is asked only by name, and for `plan`'s table."""
        return ()

    @abstractmethod
    def offers(self) -> Sequence[Offer]:
        """For each goal that it serves. Of several for one goal, the first that handles a query's extras is taken."""

    @final
    def offer(self, query: Query) -> Offer:
        offers = [offer for offer in self.offers() if offer.goal == query.goal]
        if not offers:
            raise Unsuited(self.refusal(query))
        offer = next((offer for offer in offers if query.within(offer.handles)), offers[-1])
        require(query, offer.handles)
        return offer

    def refusal(self, query: Query) -> str:
        """What it cannot do, for a query whose goal it does not offer."""
        return query.goal.action

    def cursor(self, query: Query) -> Cursor | None:
        return None

    @classmethod
    def credited(cls, recipe: Recipe) -> str:
        """The public method that does most of the work of one of its recipes."""
        return cls.name


def require(query: Query, handles: Extra) -> None:
    """For a kernel, spec or cover that handles fewer extras than its method does."""
    if not query.within(handles):
        raise Unsuited((query.extras & ~handles).action)


def has_hubs(query: Query) -> bool:
    return query.remember("hubs", lambda: bool(query.host.degrees().max(initial=0) > _HUB_DEGREE))


def outclassed(seconds: float, rival: float) -> None:
    """Give up on planning that would take longer than another method's whole run."""
    if seconds > rival:
        raise Unsuited("even be planned in the time that another method needs")
