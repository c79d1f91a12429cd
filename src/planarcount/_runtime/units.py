"""Sizes and durations as people write them."""

import math
import re
from numbers import Real

from planarcount._errors import InputError

_PREFIXES = "KMGT"
_LARGEST = 1 << 62  # kernels hold the limit in a signed word


def parse_size(size: object) -> int:
    """Bytes, from a number or from text. Prefixes are powers of 1024.

    >>> parse_size("1.5k"), parse_size("4 GiB"), parse_size(1e6)
    (1536, 4294967296, 1000000)
    """
    amount = math.nan
    if isinstance(size, str):
        if match := re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) *(?:([KMGT])I?)?B?", size.strip().upper()):
            amount = float(match[1]) * 1024 ** (_PREFIXES.index(match[2]) + 1 if match[2] else 0)
    elif isinstance(size, Real) and not isinstance(size, bool):
        amount = _LARGEST if not size < _LARGEST and size == size else float(size)
    if not amount >= 1:
        raise InputError(f"the memory limit must be a positive number of bytes, or a size such as 4G, not {size!r}")
    return int(min(amount, _LARGEST))


def size_text(size: float) -> str:
    """
    >>> size_text(500), size_text(300 << 20), size_text(1.5 * 2**30)
    ('500 bytes', '300 MB', '1.5 GB')
    """
    unit = "bytes"
    for prefix in _PREFIXES:
        if size >= 1024:
            size, unit = size / 1024, f"{prefix}B"
    return f"{size:.0f} {unit}" if 100 <= size < 1e5 else f"{size:.3g} {unit}"


def duration_text(seconds: float) -> str:
    """
    >>> duration_text(0.5), duration_text(42.4), duration_text(600), duration_text(9000)
    ('0.5 s', '42 s', '10 min', '2.5 h')
    """
    if seconds > 3e10:
        return f"{seconds / 3.156e7:.0e} years"
    units = ((3.156e7, "years"), (86400, "days"), (3600, "h"), (60, "min"))
    length, unit = next((pair for pair in units if seconds >= 2 * pair[0]), (1, "s"))
    amount = seconds / length
    return f"{amount:,.0f} {unit}" if amount >= 10 else f"{amount:.2g} {unit}"
