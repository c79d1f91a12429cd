"""The algorithm's constants. They steer the recursion, and never change a count."""

from dataclasses import dataclass
from math import ceil, log, log2, sqrt
from typing import NamedTuple

from planarcount._errors import InputError


class Constants(NamedTuple):
    """The thresholds for one size of pattern."""

    base_case: int
    theta: int
    p: int
    q: int
    delta: int
    boundary: int
    load: int


_LEAST = {"base_case": None, "theta": 3, "p": 1, "q": 1, "delta": 1, "boundary": 0, "load": 0}


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    """The constants of `method="nederlof"`. None stands for the paper's formula in k, the pattern's size.

    Counts are exact for any values.

    base_case: a subproblem with at most this many pattern vertices, or non-boundary vertices, is not reduced further.
        A negative value counts down from k.
    theta: a cycle with at most this many pattern vertices is used as a separator. At least 3.
    p, q: how many separators, and how many paths, to ask of menger+. A q that is too small for a bundle of paths is
        raised to the least that is sure to hold one.
    delta: a subproblem that has lost this many pattern vertices needs no more sparsifying.
    boundary: clean up when the boundary has this many vertices.
    load: clean up when the pattern vertices on the boundary and the small monitors that reach beyond it are this many
        together.
    gadgets: turn direction and non-induced counting into induced counting, as the paper does, instead of testing
        edges directly. It is much slower, and takes no labels, pins or monitors.

    >>> Thresholds.small().at(4).base_case, Thresholds.paper().at(4).base_case
    (2, 64)
    """

    base_case: int | None = None
    theta: int | None = None
    p: int | None = None
    q: int | None = None
    delta: int | None = None
    boundary: int | None = None
    load: int | None = None
    gadgets: bool = False

    def __post_init__(self) -> None:
        for name, least in _LEAST.items():
            value = getattr(self, name)
            if value is not None and (type(value) is not int or (least is not None and value < least)):
                wanted = "an integer" if least is None else f"an integer of at least {least}"
                raise InputError(f"the threshold {name} is {value!r}; give {wanted}, or None for the paper's value")
        if type(self.gadgets) is not bool:
            raise InputError(f"gadgets is {self.gadgets!r}; give True or False")

    @staticmethod
    def paper() -> "Thresholds":
        """The printed constants. Every feasible input is then layering and the base case."""
        return Thresholds()

    @staticmethod
    def small() -> "Thresholds":
        """Constants under which every reduction runs on hosts of 8 to 15 vertices. They are for study, not speed."""
        return Thresholds(base_case=-2, theta=3, p=2, q=2, delta=1, boundary=6, load=6)

    def at(self, k: int) -> Constants:
        """The values for a pattern of k vertices."""
        size = max(k, 3)  # below 3 the printed base case is smaller than the pattern
        root = sqrt(size)
        polylog = int(root * log2(size) ** 5)
        printed = Constants(
            base_case=polylog,
            theta=int(100 * root * log(size, 4 / 3)),
            p=ceil(root),
            q=3 * size**3,
            delta=ceil(root),
            boundary=size**4,
            load=polylog,
        )
        chosen = printed._replace(**{name: value for name in _LEAST if (value := getattr(self, name)) is not None})
        return chosen if chosen.base_case >= 0 else chosen._replace(base_case=max(k + chosen.base_case, 0))


def resolve(value: str | Thresholds | None) -> Thresholds:
    if isinstance(value, Thresholds):
        return value
    if value is None:
        return Thresholds.paper()
    presets = {"paper": Thresholds.paper, "small": Thresholds.small}
    if not isinstance(value, str) or value not in presets:
        raise InputError(f"thresholds is {value!r}; give 'paper', 'small' or a Thresholds object")
    return presets[value]()
