"""Where the probes of all the kernels start. native/search/probe.hpp says how they go on."""

from math import isnan
from typing import SupportsFloat

import numpy as np

from planarcount._arrays import Floats, Ints, ints
from planarcount._methods.base import ASTRONOMICAL

_WEIGHED_ROOTS = 20_000  # in a larger host, probes are drawn among about so many, and the hubs
_FIRST_ROOTS = 200  # and so many of the lowest ranks


def draw_roots(degrees: Ints, probes: int, ranks: Ints | None = None) -> tuple[Ints, Floats]:
    """Evenly spaced roots, with hubs more often, and the number of roots that each stands for.

    With `ranks`, a copy has no root of a lower rank than its own, so the first few have nearly all the large copies.
    """
    stride = max(1, len(degrees) // _WEIGHED_ROOTS)
    places = np.arange(0, len(degrees), stride)
    if stride > 1:
        hub = degrees > 4 * degrees[places].mean() + 8  # so far above the mean that the stride must not miss it
        if ranks is not None:
            hub |= ranks <= np.partition(ranks, _FIRST_ROOTS)[_FIRST_ROOTS]
        places = np.concatenate((places[~hub[places]], np.flatnonzero(hub)))
        stands_for = np.where(hub[places], 1.0, stride)
    else:
        stands_for = np.ones(len(places))
    # Half go by degree and half evenly, as the work may as well lie beside a hub.
    shares = (degrees[places] + 1.0) ** 2
    shares += shares @ stands_for / len(degrees)
    if ranks is not None:  # as many again go evenly by the logarithm of the root's turn
        order = np.argsort(ranks[places])
        early = 1 / np.cumsum(stands_for[order])
        shares[order] += early * (shares @ stands_for) / (early @ stands_for[order])
    ends = np.cumsum(shares * stands_for)
    drawn = np.searchsorted(ends, (np.arange(probes) + 0.5) * ends[-1] / probes)
    return ints(places[drawn]), ends[-1] / probes / shares[drawn]


def finite(value: SupportsFloat) -> float:
    """Probes overflow to infinity, or to NaN, where the work is beyond all measure."""
    return ASTRONOMICAL if isnan(value) else min(float(value), ASTRONOMICAL)
