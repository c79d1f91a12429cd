"""Whether to shrink. Most queries are quick or lose nothing, so the rules are loaded only for the others."""

from math import inf, isqrt

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints, ints
from planarcount._extras import Extra
from planarcount._host import Host
from planarcount._query import Query
from planarcount._shrink.folding import foldable, has_lengths, may_fold
from planarcount._shrink.shrunk import Kept, Shrunk

_PATIENCE = 30  # a count must take so many times as long as shrinking, which then costs 3% at most if it gains nothing
_LEAST_SHARE = 0.03  # of the vertices and edges; dropping fewer does not repay planning again
_LEAST_SHARE_OF_GRID = 1 / 3  # a perfect grid has covers and orders that the rest of it lacks
# With lengths for sizes, a chain loses the kernels that go by its number of vertices. Those win unless it is so long,
# and this share of the vertices is folded.
_LONG_CHAIN, _SHARE_FOR_LENGTHS = 60, 0.4
_MOST_SIZES = 60  # a series over more of them is about four times as fast on dense tables, which take no lengths
_PRUNED_SHARE = 0.5  # of the host; a pinned chain that is shorter gains more from being pruned by distance
_LARGE = 20_000  # slots; in a smaller host, estimates cost little more than in the ball around a pin

# The rules drop only what no copy of the relaxed query can use, and the host's marks follow.
_HANDLED = Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FACTORS | Extra.SIGNS | Extra.FORCED


def shrink(query: Query) -> Shrunk:
    """The same query on a part of the host that has all its copies. The part is empty if that proves there is none."""
    from planarcount._shrink.rules import kept_for

    return query.remember("shrunk", lambda: Shrunk(query, kept_for(query)))


def restored(query: Query, kept: Kept) -> Shrunk:
    """For a recipe. If it was planned in this run, the query is the one that planning saw, with all it remembers."""
    known = query.remember("folded" if "folded" in kept else "shrunk", lambda: Shrunk(query, kept))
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
    if not _worth_trying(query, seconds):
        return None
    shrunk = shrink(query)
    if query.family.chain and not has_lengths(shrunk.query):
        shrunk = _folded(query)
    part = shrunk.query.host
    dropped = 1 - (part.n + part.m) / (host.n + host.m)
    return shrunk if dropped >= (_LEAST_SHARE_OF_GRID if _may_be_grid(host) else _LEAST_SHARE) else None


def with_lengths_if_worth_it(query: Query) -> Shrunk | None:
    """For a long path or cycle whose size matters, the query with runs as weighted edges, if there are many."""
    chain = query.family.chain
    if chain is None or not _worth_trying(query, inf) or chain.sizes[-1] < _LONG_CHAIN or not has_lengths(query):
        return None
    if len(chain.sizes) > _MOST_SIZES:
        return None
    if not may_fold(query) or np.mean(query.host.degrees() <= 2) < _SHARE_FOR_LENGTHS:
        return None
    part = shrink(query).query
    is_pruned = not chain.turning and chain.sizes[-1] < _PRUNED_SHARE * part.host.n
    if is_pruned or not has_lengths(part):
        return None
    shrunk = _folded(query)
    return shrunk if len(shrunk.kept.get("folded", ())) > _SHARE_FOR_LENGTHS * part.host.n else None


def _worth_trying(query: Query, seconds: float) -> bool:
    possible = query.within(_HANDLED) and not query.trivial and Shrunk.serves(query.goal)
    return possible and seconds >= _PATIENCE * _seconds(query.host)


def _folded(query: Query) -> Shrunk:
    """`shrink` itself does not fold, as its callers may ask for one size after all. A grid keeps its corners."""

    def build() -> Shrunk:
        shrunk = shrink(query)
        if shrunk.empty or _may_be_grid(shrunk.query.host) or not len(vertices := foldable(shrunk.query)):
            return shrunk
        return Shrunk(query, {**shrunk.kept, "folded": vertices})

    return query.remember("folded", build)


def _seconds(host: Host) -> float:
    return _rates.SHRINK_SECONDS + _rates.SHRINK_SLOT_SECONDS * len(host.target)


def _may_be_grid(host: Host) -> bool:
    """Whether it has the numbers of vertices, edges and corners of a rectangular grid."""
    sides = 2 * host.n - host.m  # rows + columns
    square = sides * sides - 4 * host.n  # (rows - columns)^2
    if sides <= 0 or square < 0 or isqrt(square) ** 2 != square:
        return False
    return np.array_equal(np.bincount(host.degrees(), minlength=3)[:3], [0, 0, 4])
