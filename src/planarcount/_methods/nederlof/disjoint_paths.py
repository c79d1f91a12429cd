"""The reduction for a set of nearly disjoint paths (lem:dispathred).

The chords of a bundle, paired from the outside in and closed along the cycle, make nested rings. There are more rings
than pattern vertices, so an embedding misses the private vertices of one, and the count is an inclusion-exclusion over
the rings so missed. Without its private vertices a ring is a sparse separator, which makes each term a chain of joins.
"""

from collections.abc import Sequence
from typing import NamedTuple

from planarcount._methods.nederlof.chain_sum import chain_sums
from planarcount._methods.nederlof.cycles import Chord, halves
from planarcount._methods.nederlof.menger import public
from planarcount._methods.nederlof.separator_set import Proceed
from planarcount._methods.nederlof.setting import Setting
from planarcount._methods.nederlof.sparse_separation import join, restrict
from planarcount._methods.nederlof.subproblem import Solve, Subproblem, Table, Vertices, add
from planarcount._methods.nederlof.triangulation import Cycle, Triangulation


class Ring(NamedTuple):
    """The paper's cycle C_i. Its two chords may touch, so it is kept as sets of vertices."""

    chord: Chord
    public: Vertices  # shared with another chord, or on the cycle between the two
    private: Vertices
    enclosed: Vertices  # on or between the two chords


def rings_of(triangulation: Triangulation, cycle: Cycle, chords: Sequence[Chord], vertices: Vertices) -> list[Ring]:
    """The rings, outermost first, as far as they lie in `vertices`."""
    shared, rings = public(chords), []
    for left, right in zip(chords[: len(chords) // 2], reversed(chords), strict=False):
        between = triangulation.interior(halves(cycle, left)[1]) & triangulation.interior(halves(cycle, right)[0])
        enclosed = between & vertices
        on_chords = vertices.intersection(left + right)
        kept = (on_chords & shared) | enclosed.intersection(cycle)
        rings.append(Ring(left, kept, on_chords - kept, enclosed))
    return rings


def disjoint_paths(
    setting: Setting,
    problem: Subproblem,
    triangulation: Triangulation,
    cycle: Cycle,
    chords: Sequence[Chord],
    solve: Solve,
    proceed: Proceed,
) -> Table:
    """Reduce along a `bundle` of the cycle's chords.

    The children inside a ring and between two rings (the paper's set I) go to `solve`. Those outside a ring (its set O)
    go to `proceed`, with a chord of which they keep only the public vertices.
    """
    setting.ran["disjoint_paths"] += 1
    rings = rings_of(triangulation, cycle, chords, problem.vertices)
    # Every embedding misses an empty private set, so that one term is then the whole union.
    rings = [ring for ring in rings if not ring.private][:1] or rings
    inner = [restrict(problem, ring.enclosed - ring.private, ring.public) for ring in rings]

    def step(i: int, j: int, within: Table) -> Table:
        between = (rings[i].enclosed - rings[j].enclosed - rings[i].private) | rings[j].public
        annulus = restrict(problem, between, rings[i].public | rings[j].public)
        return join(setting, inner[i], annulus, solve(annulus), inner[j], within)

    answer: Table = {}
    sums = chain_sums(range(len(rings)), step, lambda i: solve(inner[i]))
    for i, within in setting.each(list(sums.items())):
        outer = restrict(problem, (problem.vertices - rings[i].enclosed) | rings[i].public, rings[i].public)
        add(answer, join(setting, problem, outer, proceed(rings[i].chord, outer), inner[i], within))
    return answer
