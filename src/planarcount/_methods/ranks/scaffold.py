"""A plane graph made into a triangulation that a frontier can cross smoothly.

Each long face gets a star: a new vertex with a spoke into every corner. A component's outer face gets two, the source
for one half of its rim and the sink for the other. A corner is named by the slot that follows it clockwise.
"""

from dataclasses import dataclass

import numpy as np

from planarcount._arrays import Bools, Floats, Ints, ints, offsets
from planarcount._graph.csr import Csr
from planarcount._graph.planarity import Plane, best_in_rows, faces_of

_TREE_WIDTH = 1e-3  # of a bridge, against any other edge: a tree that reaches into a face hardly makes it wider
_ARC = 0.35  # the share of the rim that each pole conducts to; from 0.2 to 0.45 the work on meshes hardly changes
_LEAK = 1e-5  # the conductance of a pole's other spokes; it gives a slope to what hangs on one vertex
_STAR = 0.1  # that of all an inner star's spokes together: more would let a long face short its sides


@dataclass(frozen=True, eq=False)
class Scaffold:
    """See `Triangulation` in native/ranks/passes.hpp. The plane graph's slot s has become `slots[s]`."""

    graph: Csr
    twin: Ints
    first_slots: Ints
    real_vertices: int
    slots: Ints
    conductances: Floats  # for each slot

    @property
    def sinks(self) -> Ints:
        return self.graph.target[self.first_slots]

    @property
    def sources(self) -> Ints:
        return self.graph.target[self.twin[self.first_slots]]

    def with_stars(self, corners: Csr, conductances: Floats) -> "Scaffold":
        """With a star for each row, which lists some corners of one face in their order."""
        old = self.graph
        has_spoke = np.zeros(len(old.target), bool)
        has_spoke[corners.target] = True
        ends = offsets(1 + has_spoke)
        moved = ends[1:] - 1
        # Faces run anticlockwise, so a star's row is its corners' in reverse.
        star = corners.sources()
        outward = ends[-1] + corners.start[star] + corners.start[star + 1] - 1 - np.arange(len(star), dtype=np.int32)
        inward = moved[corners.target] - 1
        places = np.concatenate((moved, inward, outward))
        target, twin = np.empty((2, len(places)), np.int32)
        target[places] = np.concatenate((old.target, old.n + star, old.sources()[corners.target]))
        twin[places] = np.concatenate((moved[self.twin], outward, inward))
        every = np.empty(len(places))
        every[places] = np.concatenate((self.conductances, conductances, conductances))
        graph = Csr(np.concatenate((ends[old.start], ends[-1] + corners.start[1:])), target)
        return Scaffold(graph, twin, moved[self.first_slots], self.real_vertices, moved[self.slots], every)


def scaffold_for(plane: Plane, turn: float) -> Scaffold:
    """The source's half of each rim begins at this share of the way round."""
    graph, around = plane.graph, plane.around
    slots = np.empty_like(around)
    slots[around] = np.arange(len(around))
    rotated = Csr(graph.start, graph.target[around])
    bare = Scaffold(rotated, slots[plane.twin[around]], ints([]), graph.n, slots, np.ones(len(slots)))
    widths = np.where(plane.bridge[around], _TREE_WIDTH, 1.0)
    rims = _rims(bare, widths)
    high, pole_conductances = _halves(rims, widths, turn)
    sunk = bare.with_stars(high, pole_conductances[high.target])

    # What is left of an outer face has the corner between its sink's last spoke and its first.
    faces = _faces(sunk)
    face_of = np.empty(len(faces.target), np.int32)
    face_of[faces.target] = faces.sources()
    sink_corners = sunk.graph.start[graph.n : -1]
    is_outer = np.zeros(faces.n, bool)
    is_outer[face_of[sink_corners]] = True
    spokes = _STAR / faces.degrees() * _has_cut_vertex(faces, sunk.graph)
    conductances = np.where(is_outer, _LEAK * _TREE_WIDTH, spokes)[face_of]
    is_low = np.bincount(high.target, minlength=len(around))[rims.target] == 0
    conductances[sunk.slots[around[rims.target[is_low]]]] = pole_conductances[rims.target[is_low]]
    starred = faces.rows(ints(np.flatnonzero(is_outer | (faces.degrees() > 3))))
    whole = sunk.with_stars(starred, conductances[starred.target])
    # The spoke into a sink's first corner has become the first slot of its row.
    first_slots = whole.twin[whole.graph.start[graph.n : sunk.graph.n]]
    return Scaffold(whole.graph, whole.twin, first_slots, graph.n, whole.slots, whole.conductances)


def _faces(scaffold: Scaffold) -> Csr:
    return faces_of(np.arange(len(scaffold.twin), dtype=np.int32), scaffold.graph.start, scaffold.twin)


def _has_cut_vertex(faces: Csr, graph: Csr) -> Bools:
    """Whether each face meets some vertex twice. Only then does its star need to conduct, and the rest solve faster."""
    visits = np.sort(faces.sources().astype(np.int64) * graph.n + graph.target[faces.target])
    return np.bincount(visits[1:][np.diff(visits) == 0] // graph.n, minlength=faces.n) > 0


def _rims(bare: Scaffold, widths: Floats) -> Csr:
    """The corners of the widest face of each component that has an edge."""
    faces = _faces(bare)
    component = bare.graph.components()[bare.graph.target[faces.target[faces.start[:-1]]]]
    by_component = ints(np.argsort(component, kind="stable"))
    counts = np.bincount(component)
    face_widths = np.bincount(faces.sources(), widths[faces.target])
    return faces.rows(by_component[best_in_rows(offsets(counts[counts > 0]), face_widths[by_component])])


def _halves(rims: Csr, widths: Floats, turn: float) -> tuple[Csr, Floats]:
    """The sink's corners of each rim, and each slot's conductance to its pole if it is a corner of a rim."""
    rim, own = rims.sources(), widths[rims.target]
    before = np.cumsum(own) - own
    share = ((before - before[rims.start[rim]]) / np.bincount(rim, own)[rim] - turn) % 1
    conductances = np.zeros(len(widths))
    conductances[rims.target] = np.where(share % 0.5 < _ARC, own, _LEAK * own)
    by_share = np.lexsort((share, rim))
    is_high: Bools = share[by_share] >= 0.5
    # However the shares fall, each pole needs a spoke.
    is_high[rims.start[:-1]] = False
    is_high[rims.start[1:] - 1] = True
    return Csr(rims.start, rims.target[by_share]).keeping(is_high), conductances
