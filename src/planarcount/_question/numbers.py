"""The user's numbers as exact fractions, and the way back."""

from collections.abc import Callable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation
from fractions import Fraction
from functools import lru_cache
from math import lcm
from numbers import Integral, Rational

import numpy as np

from planarcount._arrays import Wholes
from planarcount._errors import InputError
from planarcount._graph.names import Written, is_missing

_LARGEST_EXPONENT = 10_000  # past this, writing a decimal out takes long
_DIGITS = 15  # of a count that is not whole; 12 are promised
_GUARD_DIGITS, _GUARD_BITS = 40, 200  # on the way there


def exact(value: object) -> Fraction | None:
    """None if it is not a finite number. A float is the shortest decimal that reads as it.

    >>> exact(0.1), exact("2.50"), exact("inf")
    (Fraction(1, 10), Fraction(5, 2), None)
    """
    if isinstance(value, Integral | np.bool_):
        return Fraction(int(value))
    if isinstance(value, Rational):
        return Fraction(value)
    if not isinstance(value, str | float | np.floating | Decimal):
        return None
    try:
        number = Decimal(value.text if isinstance(value, Written) else str(value))
    except InvalidOperation:
        return None
    return Fraction(number) if number.is_finite() and abs(number.adjusted()) <= _LARGEST_EXPONENT else None


# The molecules of a file have a few bond orders between them.
_exact_again = lru_cache(256, typed=True)(exact)


def column(values: Sequence[object], item: Callable[[int], str], what: str) -> tuple[Wholes, int]:
    """The values as Python ints over one denominator. `item` names the owner of each, and `what` the attribute."""
    if set(map(type, values)) <= {int}:
        return np.array(values, object), 1
    ratios = []
    for place, value in enumerate(values):
        if (number := _exact_again(value) if type(value) in (int, float) else exact(value)) is None:
            if value is None or (np.ndim(value) == 0 and is_missing(value)):  # type: ignore[arg-type]
                raise InputError(f"{item(place)} has no {what}; give it one")
            raise InputError(f"{item(place)} has {value!r:.40} as its {what}; give it a finite number")
        ratios.append(number.as_integer_ratio())
    denominator = lcm(*{below for _, below in ratios})
    return np.array([above * (denominator // below) for above, below in ratios], object), denominator


def as_weight(units: int, unit: Fraction) -> int | Decimal | Fraction:
    """Exactly. All the weights with one unit have one type.

    >>> as_weight(3, Fraction(2)), as_weight(6, Fraction(1, 4)), as_weight(1, Fraction(1, 3))
    (6, Decimal('1.5'), Fraction(1, 3))
    """
    weight = units * unit
    if unit.denominator == 1:
        return weight.numerator
    if pow(10, unit.denominator.bit_length(), unit.denominator):
        return weight
    digits = weight.numerator.bit_length() + weight.denominator.bit_length()
    return Context(prec=digits).divide(weight.numerator, weight.denominator)


def as_decimal(numerator: int, denominator: int) -> Decimal:
    """Rounded, however large or small.

    >>> as_decimal(1, 8), as_decimal(1, 3 * 10**5000)
    (Decimal('0.125'), Decimal('3.33333333333333E-5001'))
    """
    wide, narrow = (Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX) for digits in (_GUARD_DIGITS, _DIGITS))
    above, below = (max(number.bit_length() - _GUARD_BITS, 0) for number in (numerator, denominator))
    leading = wide.divide(numerator >> above, denominator >> below)
    rounded = narrow.normalize(wide.multiply(leading, wide.power(2, above - below)))
    return Decimal(int(rounded)) if 0 <= rounded.adjusted() < _DIGITS and rounded == int(rounded) else rounded
