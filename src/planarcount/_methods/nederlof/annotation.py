"""Annotated cycles (Section 4.1)."""

from typing import NamedTuple

from planarcount._methods.nederlof.cycles import Chord
from planarcount._methods.nederlof.subproblem import Subproblem, Vertices
from planarcount._methods.nederlof.triangulation import Cycle


class Annotation(NamedTuple):
    """What is known of a cycle that is being traded, chord by chord, for a sparse one.

    `heavy` has the vertices of the first cycle that are still on it; nothing bounds the pattern vertices there. Its
    other vertices came with chords. They are discarded, and so no longer in the subproblem, or `light`. All the light
    ones so far hold at most `light_bound` pattern vertices.
    """

    heavy: Vertices
    light: Vertices = frozenset()
    light_bound: int = 0

    def crossed(self, chord: Chord, child: Subproblem) -> "Annotation":
        """With the inner vertices of a chord that is sparse in the child."""
        new = child.vertices.intersection(chord[1:-1]) - self.light
        return Annotation(self.heavy, self.light | new, self.light_bound + child.upp(new))

    def on(self, cycle: Cycle) -> "Annotation":
        return self._replace(heavy=self.heavy.intersection(cycle))
