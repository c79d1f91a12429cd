"""How long a series in the weight must be, and what to say if that is too long."""

from planarcount._goals import BY_WEIGHT
from planarcount._methods.base import Unsuited
from planarcount._query import Query

LONGEST_SERIES = 100_000  # terms, in each entry of a table


def series_length(query: Query) -> int:
    """The weights that a part of a copy may have, and that must be told apart. It is 1 if none must."""
    if query.goal != BY_WEIGHT and (query.weight_range is None or query.extreme):
        return 1
    least, most = query.weight_bounds
    high = query.weight_range[1] if query.weight_range else most
    # The rest of a copy can take no more off than the negative weights add up to.
    lowest, highest = query.partial_weight_bounds
    return max(min(highest, high - lowest) - min(lowest, least) + 1, 1)


def too_long(query: Query, most: int = LONGEST_SERIES) -> str | None:
    """If it has more terms than that, the fault and the mend, as the end of "the method cannot ..."."""
    if (length := series_length(query)) <= most:
        return None
    from decimal import ROUND_UP, Context

    above, below = query.weight_unit
    unit = Context(prec=1, rounding=ROUND_UP).divide(length * above, most * below)
    mend = f"round them with weight_unit={unit:f} (--weight-unit {unit:f}) or more"
    return f"tell {length:,} weights apart in one series; {mend}"


def require_short_series(query: Query, most: int = LONGEST_SERIES) -> None:
    if fault := too_long(query, most):
        raise Unsuited(fault)
