"""Real numbers in the formats that have types, kept as exactly as the file writes them."""

from planarcount._graph.names import Written

_FLOAT_DIGITS = 15  # a decimal of so many survives as a float
_SHAPES = bytes.maketrans(b"123456789E", b"000000000e")


class _Slim(Written):
    __slots__ = ("text",)  # a dict for each number would double the cost of keeping the text


def real(text: str) -> float:
    """A float, which keeps its text if that may say more."""
    if len(text) <= _FLOAT_DIGITS and "e" not in text and "E" not in text:
        return float(text)
    written = _Slim(text)
    written.text = text
    return written


def floats_suffice(text: bytes) -> bool:
    """Whether no number in a file can have more digits than a float, or an exponent past its range."""
    shapes = text.translate(_SHAPES, b"+-.")
    return b"0" * (_FLOAT_DIGITS + 1) not in shapes and b"0e000" not in shapes
