"""Whether to shrink. Most queries are quick or lose nothing, so the rules are loaded only for the others."""

from math import isqrt

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints, ints
from planarcount._extras import Extra
from planarcount._host import Host
from planarcount._query import Query
from planarcount._shrink.folding import foldable
from planarcount._shrink.shrunk import Kept, Shrunk

_PATIENCE = 30  # a count must take so many times as long as shrinking, which then costs 3% at most if it gains nothing
_LEAST_SHARE = 0.03  # of the vertices and edges; dropping fewer does not repay planning again
_LEAST_SHARE_OF_GRID = 1 / 3  # a perfect grid has covers and orders that the rest of it lacks
_LARGE = 20_000  # slots; in a smaller host, estimates cost little more than in the ball around a pin

# The rules drop only what no copy of the relaxed query can use, and the host's marks follow.
_HANDLED = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FACTORS | Extra.SIGNS | Extra.FORCED


def shrink(query: Query) -> Shrunk:
    """The same query on a part of the host that has all its copies. The part is empty if that proves there is none."""
    from planarcount._shrink.rules import kept_for

    return query.remember("shrunk", lambda: Shrunk(query, kept_for(query)))


def restored(query: Query, kept: Kept) -> Shrunk:
    """For a recipe. If it was planned in this run, the query is the one that planning saw, with all it remembers."""
    known = query.remember("folded", lambda: Shrunk(query, kept))
    same = all(map(np.array_equal, _arrays(known.kept), _arrays(kept)))
    return known if same else Shrunk(query, kept)


def _arrays(kept: Kept) -> tuple[Ints, ...]:
    return kept["vertices"], kept["idle"], kept.get("folded", ints([]))


def pays_at_once(query: Query, planning_seconds: float) -> bool:
    """Whether to shrink before any estimate is made, given what the first estimates may cost."""
    host = query.host
    if len(host.target) > _LARGE and query.family.connected and (np.bincount(host.colour) == 1).any():
        return True  # a pin, which leaves only the ball around it
    return planning_seconds > _PATIENCE * _seconds(host) and not _may_be_grid(host)


def shrunk_if_worth_it(query: Query, seconds: float) -> Shrunk | None:
    """None if a count of so many seconds is too quick for that, or if too little is dropped."""
    host = query.host
    if not query.within(_HANDLED):
        return None
    if query.trivial or not Shrunk.serves(query.goal) or seconds < _PATIENCE * _seconds(host):
        return None
    shrunk = query.remember("folded", lambda: _folded(shrink(query)))
    part = shrunk.query.host
    dropped = 1 - (part.n + part.m) / (host.n + host.m)
    return shrunk if dropped >= (_LEAST_SHARE_OF_GRID if _may_be_grid(host) else _LEAST_SHARE) else None


def _folded(shrunk: Shrunk) -> Shrunk:
    """`shrink` itself does not fold, as its callers may ask for one size after all. A grid keeps its corners."""
    if shrunk.empty or _may_be_grid(shrunk.query.host) or not len(vertices := foldable(shrunk.query)):
        return shrunk
    return Shrunk(shrunk.whole, {**shrunk.kept, "folded": vertices})


def _seconds(host: Host) -> float:
    return _rates.SHRINK_SECONDS + _rates.SHRINK_SLOT_SECONDS * len(host.target)


def _may_be_grid(host: Host) -> bool:
    """Whether it has the numbers of vertices, edges and corners of a rectangular grid."""
    sides = 2 * host.n - host.m  # rows + columns
    square = sides * sides - 4 * host.n  # (rows - columns)^2
    if sides <= 0 or square < 0 or isqrt(square) ** 2 != square:
        return False
    return np.array_equal(np.bincount(host.degrees(), minlength=3)[:3], [0, 0, 4])
