"""Names of vertices and values of attributes: which are missing, and which are one thing spelled in two ways."""

import re
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from planarcount._arrays import Longs

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
# Without a point the exponent needs its sign, as codes such as 2E10 are no numbers.
DECIMAL = re.compile(
    r"-?(?:(?:(?:0|[1-9][0-9]{0,99})\.[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?|[1-9][eE][-+][0-9]{1,3})"
)
# Controls, line separators, halves of surrogate pairs, and the two letters that XML forbids.
_UNPRINTABLE = re.compile(r"[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
FLOAT_DIGITS = 15  # a decimal of so many survives as a float
_LONGEST_TUPLE = 200  # letters; parsing a longer text is not worth its risk of deep nesting


class Written(float):
    """A decimal from a file that may have more digits than a float holds. Weights and factors go by its text."""

    __slots__ = ("text",)  # a dict for each number would double the cost of keeping the text
    text: str


def real(text: str) -> float:
    """A float, which keeps its text if that may say more."""
    if len(text) <= FLOAT_DIGITS and "e" not in text and "E" not in text:
        return float(text)
    written = Written(text)
    written.text = text
    return written


def is_missing(value: object) -> bool:
    """None, NaN, NaT and pandas' NA, which cannot even say whether it equals itself."""
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True


def is_name(value: object) -> bool:
    """NaN is no name: it differs from itself, so each use would make a new vertex."""
    try:
        hash(value)
    except TypeError:
        return False
    return not is_missing(value)


def typed(text: str) -> Hashable:
    """An attribute from a format without types. Each value is judged alone, so that two files agree on it.

    >>> typed("2"), typed("2.50"), typed("007"), typed("")
    (2, 2.5, '007', None)
    """
    if INTEGER.fullmatch(text):
        return int(text)
    return real(text) if DECIMAL.fullmatch(text) else text or None


def frozen(value: object) -> object:
    """JSON writes a tuple as a list."""
    return tuple(map(frozen, value)) if isinstance(value, list) else value


def spellings(name: object) -> Iterator[object]:
    """The name, and then what it may stand for in a graph that lacks it.

    >>> list(dict.fromkeys(map(repr, spellings("(0,1)"))))
    ["'(0,1)'", '(0, 1)', "'(0, 1)'"]
    """
    if isinstance(name, np.generic):
        name = name.item()
    yield name
    value = _value_of(name) if isinstance(name, str) else frozen(name)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int | float | tuple):
        yield value
        yield str(value)
    if isinstance(value, int):
        yield f"{value}.0"
    if isinstance(value, tuple):
        yield str(value).replace(" ", "")


def _value_of(text: str) -> object:
    if not text.startswith(("(", "[")) or len(text) > _LONGEST_TUPLE:
        return typed(text)

    from ast import literal_eval

    try:
        return frozen(literal_eval(text))
    except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
        return text


def twins(names: Sequence[Hashable] | Longs) -> list[Hashable]:
    """The names that are not text, yet are written like one that is, as 1 is beside "1"."""
    kinds = set() if isinstance(names, range | np.ndarray) else set(map(type, names))
    if len(kinds) < 2 or not any(issubclass(kind, str) for kind in kinds):
        return []
    texts = {name for name in names if isinstance(name, str)}
    return [name for name in names if not isinstance(name, str) and not texts.isdisjoint(spellings(name))]


def is_plain(text: str, encoding: str = "utf-8") -> bool:
    """Whether the text can stand as it is in a line of output or in a picture."""
    if text.isascii() and text.isprintable():
        return True
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return _UNPRINTABLE.search(text) is None


def escaped(text: str, encoding: str = "utf-8") -> str:
    r"""The text with JSON's escape for each letter that is not plain.

    >>> print(escaped("Łódź\t", "cp1252"))
    \u0141ód\u017a\t
    """
    if is_plain(text, encoding):
        return text

    import json

    return "".join(letter if is_plain(letter, encoding) else json.dumps(letter)[1:-1] for letter in text)
