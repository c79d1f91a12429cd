"""The user's numbers as exact fractions, and the way back."""

from collections.abc import Callable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation
from fractions import Fraction
from math import gcd, lcm
from numbers import Integral, Rational

import numpy as np

from planarcount._arrays import Wholes
from planarcount._errors import InputError
from planarcount._graph.names import FLOAT_DIGITS, Written, is_missing

_DECIMAL_TYPES = (float, str, np.floating, Decimal)
_LARGEST_EXPONENT = 10_000  # past this, writing a decimal out takes long
_DIGITS = 15  # of a count that is not whole; 12 are promised
_GUARD_DIGITS, _GUARD_BITS = 40, 200  # on the way there


def exact(value: object) -> Fraction | None:
    """None if it is not a finite number. A float is the shortest decimal that reads as it.

    >>> exact(0.1), exact("2.50"), exact("inf")
    (Fraction(1, 10), Fraction(5, 2), None)
    """
    return None if (ratio := _ratio(value)) is None else Fraction(*ratio)


def _ratio(value: object) -> tuple[int, int] | None:
    """The same as two integers, which is several times as fast."""
    if isinstance(value, _DECIMAL_TYPES):
        try:
            number = Decimal(value.text if isinstance(value, Written) else str(value))
        except InvalidOperation:
            return None
        return number.as_integer_ratio() if number.is_finite() and abs(number.adjusted()) <= _LARGEST_EXPONENT else None
    if isinstance(value, Integral | np.bool_):
        return int(value), 1
    return (int(value.numerator), int(value.denominator)) if isinstance(value, Rational) else None


def _short_decimals(values: Sequence[object]) -> tuple[Wholes, int] | None:
    """As `column`, for ints and floats that are all decimals of few digits. No two of those are one float.

    >>> _short_decimals([0.25, -2, 1.5]), _short_decimals([0.1 + 0.2])
    ((array([1, -8, 6], dtype=object), 4), None)
    """
    try:
        floats = np.array(values, np.float64)
    except OverflowError:
        return None
    largest = float(np.abs(floats).max())
    for denominator in (10**places for places in range(FLOAT_DIGITS)):
        if not largest * denominator < 10**FLOAT_DIGITS:
            break
        wholes = np.rint(floats * denominator).astype(np.int64)
        if np.array_equal(wholes / denominator, floats):
            common = gcd(int(np.gcd.reduce(wholes)), denominator)
            return (wholes // common).astype(object), denominator // common
    return None


def column(values: Sequence[object], item: Callable[[int], str], what: str) -> tuple[Wholes, int]:
    """The values as Python ints over one denominator. `item` names the owner of each, and `what` the attribute."""
    kinds = set(map(type, values))
    if kinds <= {int}:
        return np.array(values, object), 1
    if kinds <= {int, float, np.float64} and (short := _short_decimals(values)):
        return short
    ratios = []
    for place, value in enumerate(values):
        if (ratio := _ratio(value)) is None:
            if value is None or (np.ndim(value) == 0 and is_missing(value)):  # type: ignore[arg-type]
                raise InputError(f"{item(place)} has no {what}; give it one")
            raise InputError(f"{item(place)} has {value!r:.40} as its {what}; give it a finite number")
        ratios.append(ratio)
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
